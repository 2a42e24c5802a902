//! What every part of the expansion shares: the grammar's types, and the enum that holds them on the stack.

use crate::report;
use crate::signature::Signature;
use crate::spell::local;
use lr_core::__private::lower::{Build, Lowered, TokenValue, Type, TypeId};
use lr_core::__private::syntax::rust::{Ast, Code, Header, Kind, Token};
use lr_core::__private::{Source, sorted};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use std::rc::Rc;

pub struct Context<'a> {
    pub source: &'a Source,
    pub ast: &'a Ast,
    pub header: &'a Header,
    pub lowered: &'a Lowered,
    pub signature: Signature,
    /// The path of lr-runtime.
    pub runtime: TokenStream,
    /// The type of errors.
    pub error: TokenStream,
    /// The type of the input: `str` or `[u8]`.
    pub input: TokenStream,
    /// The type of the driver's tokens.
    pub token: TokenStream,
    /// What the stack remembers of where a symbol is.
    pub place: TokenStream,
    pub conversion: TokenStream,
    /// For each action, whether it returns a `Result`.
    pub fallible: Vec<bool>,
    /// Indexed by [`TypeId`].
    types: Vec<TokenStream>,
    /// The types that the stack holds, `()` aside.
    stored: Vec<TypeId>,
}

/// What the stack must remember of where a symbol is. An action that `can_fail` needs the span of its alternative.
fn span_slot(Source { ast, lowered, .. }: &Source, can_fail: bool) -> TokenStream {
    // An ambiguity is reported with its span.
    let mut has_spans: bool = can_fail || lowered.grammar.as_ref().is_some_and(|grammar| grammar.has_marks());
    has_spans |= lowered.tokens.iter().any(|token| token.value == TokenValue::ErrorInfo);
    let mut has_lookahead: bool = ast.positions_inside;
    for recipe in &lowered.recipes {
        recipe.walk(&mut |build| {
            has_spans |= matches!(build, Build::Span(..) | Build::NextStart(_) | Build::LastEnd(_));
            has_lookahead |= matches!(build, Build::NextStart(_));
        });
    }
    let is_inside: bool = ast.positions_inside;
    match (has_spans, has_lookahead) {
        (false, _) => quote!(()),
        (true, false) => quote!(__lr::Span),
        (true, true) => quote!(__lr::Located<#is_inside>),
    }
}

impl<'a> Context<'a> {
    pub fn new(source: &'a Source, header: &'a Header, for_editor: bool) -> Self {
        let Source { ast, lowered, .. } = source;
        let input: TokenStream = if ast.tokens.bytes { quote!([__lr::u8]) } else { quote!(__lr::str) };
        let fallible: Vec<bool> = lowered.actions.iter().map(|action| action.body.may_fail()).collect();
        let is_unit = |code: &Code| -> bool {
            matches!(&*code.0, [Token { kind: Kind::Group(_, inside), .. }] if inside.is_empty())
        };
        let stored = lowered.stored.iter().copied().chain(lowered.tokens.iter().map(|token| token.stored()));
        let mut context: Self = Self {
            source,
            ast,
            header,
            lowered,
            signature: Signature::new(ast, header),
            runtime: ast.runtime.as_ref().map_or_else(|| quote!(::lr_runtime), Code::stream),
            error: ast.error.as_ref().map_or_else(|| quote!(__lr::Infallible), Code::stream),
            token: match ast.tokens.external.as_ref().map(Code::stream) {
                Some(external) => quote!(__lr::Token<#external>),
                None => quote!(__lr::Text<'input, #input>),
            },
            input,
            place: span_slot(source, ast.error.is_some() && fallible.contains(&true)),
            conversion: if ast.error.as_ref().is_some_and(is_unit) {
                quote!(__lr::UnitOnly)
            } else {
                quote!(__lr::Converting)
            },
            fallible,
            types: Vec::new(),
            stored: sorted(stored.filter(|&ty| ty != TypeId::UNIT)),
        };
        for ty in lowered.types.list() {
            // rust-analyzer says nothing about a type that it cannot find, nor about its values.
            let is_left_open: bool = for_editor && matches!(ty, Type::Unknown(_));
            context.types.push(if is_left_open { quote!(__Unknown) } else { context.render(ty) });
        }
        context
    }

    pub fn ty(&self, id: TypeId) -> &TokenStream {
        &self.types[id.0]
    }

    fn render(&self, ty: &Type) -> TokenStream {
        let input: &TokenStream = &self.input;
        let wrap = |outer: TokenStream, inner: &TokenStream| -> TokenStream { quote!(#outer<#inner>) };
        match ty {
            Type::Literal => quote!(&'static __lr::str),
            Type::Text => quote!(&'input #input),
            Type::Span => quote!(__lr::Span),
            Type::Position => quote!(__lr::usize),
            Type::ErrorInfo => {
                let own: Option<TokenStream> = self.ast.tokens.external.as_ref().map(Code::stream);
                wrap(quote!(__lr::ErrorInfo), own.as_ref().unwrap_or(self.ty(TypeId::TEXT)))
            }
            Type::Option(inner) => wrap(quote!(__lr::Option), self.ty(*inner)),
            Type::Vec(inner) => wrap(quote!(__lr::Vec), self.ty(*inner)),
            Type::Tuple(fields) => {
                let fields = fields.iter().map(|&field| self.ty(field));
                quote!((#(#fields,)*))
            }
            Type::Written(code, arguments) if arguments.is_empty() => code.stream(),
            Type::Written(code, arguments) => self.substitute(&code.0, arguments),
            // The same error again is not shown, and the compiler says nothing about values of its type.
            // As a type by itself the error would be `()`, so it stands as a length.
            Type::Unknown(diagnostic) => {
                let error: TokenStream = report::error(diagnostic, &self.source.spans);
                quote!([(); #error])
            }
        }
    }

    /// `tokens` with the type of its argument in place of each of a rule's parameters.
    fn substitute(&self, tokens: &[Token], arguments: &[(Rc<str>, TypeId)]) -> TokenStream {
        let is_colon = |index: usize| -> bool { tokens.get(index).is_some_and(|token| token.is_mark(':')) };
        let part = |(index, token): (usize, &Token)| -> TokenStream {
            let argument = arguments.iter().find(|(name, _)| token.is_word(name) && !is_colon(index.wrapping_sub(1)));
            match (argument.map(|&(_, id)| self.ty(id)), &token.kind) {
                (Some(ty), _) if is_colon(index + 1) => quote!(<#ty>),
                (Some(ty), _) => ty.clone(),
                (None, Kind::Group(_, inside)) => token.with_inside(self.substitute(inside, arguments)).into(),
                (None, _) => token.tree.clone().into(),
            }
        };
        tokens.iter().enumerate().map(part).collect()
    }

    /// The enum with a variant for each type on the stack. With all payloads at one offset, each moves as its own type.
    pub fn value_enum(&self) -> TokenStream {
        let Signature { with_input, bounds, phantom, .. } = &self.signature;
        let names = self.stored.iter().map(|ty| format_ident!("V{}", ty.0));
        let types = self.stored.iter().map(|&ty| self.ty(ty));
        quote! {
            #[doc(hidden)]
            #[repr(C, usize)]
            pub enum __Value<#with_input> where #bounds {
                Nothing,
                // In parentheses, a field is not the user's to lint.
                #(#names((#types)),)*
                Never(__lr::Infallible, __lr::PhantomData<&'input ()>, #phantom),
            }
        }
    }

    /// For each variant, a function that finds its value; and for those of entry points, one that takes it out.
    pub fn accessors(&self) -> TokenStream {
        let [value, inner]: [Ident; 2] = ["value", "inner"].map(local);
        let accessors = |&id: &TypeId| -> TokenStream {
            let [view, take, variant]: [Ident; 3] = [self.view(id), self.accessor(id), format_ident!("V{}", id.0)];
            let ty: &TokenStream = self.ty(id);
            let taker: Option<TokenStream> = self.lowered.entries.iter().any(|entry| entry.1 == id).then(|| quote! {
                #[inline]
                fn #take(#value: Self) -> #ty { match #value { Self::#variant(#inner) => #inner, _ => __lr::mismatch(#value) } }
            });
            quote! {
                #[cfg_attr(not(debug_assertions), inline(always))]
                fn #view(#value: &mut Self) -> &mut #ty { match #value { Self::#variant(#inner) => #inner, _ => __lr::corrupt() } }
                #taker
            }
        };
        self.stored.iter().map(accessors).collect()
    }

    pub fn view(&self, id: TypeId) -> Ident {
        format_ident!("__view{}", id.0)
    }

    pub fn accessor(&self, id: TypeId) -> Ident {
        format_ident!("__take{}", id.0)
    }

    /// The enum's value for `value`, which has the type `id`.
    pub fn store(&self, id: TypeId, value: &TokenStream) -> TokenStream {
        let variant: Ident = format_ident!("V{}", id.0);
        if id == TypeId::UNIT {
            quote!({ let () = #value; __Value::Nothing })
        } else {
            quote!(__Value::#variant(#value))
        }
    }
}
