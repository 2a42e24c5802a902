//! The grammar's generics and parameters, in each form that the expansion needs.
//!
//! Every bound moves to one `where` clause, since it may mention `'input`, which the grammar's type does not have.

use crate::parameters::{Named, held_type};
use crate::spell::{identifier, lifetime};
use lr_core::__private::syntax::rust::{Ast, Code, Generic, GenericKind, Header, Name, Token};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

fn argument(generic: &Generic) -> TokenStream {
    if generic.kind == GenericKind::Lifetime {
        lifetime(&generic.name.text, generic.name.span)
    } else {
        identifier(&generic.name).into_token_stream()
    }
}

pub struct Signature {
    /// The generics of the grammar's type, with their defaults.
    pub declared: TokenStream,
    /// Those of an `impl` for it.
    pub plain: TokenStream,
    /// The same after `'input`.
    pub with_input: TokenStream,
    /// The same with the `elided` ones too.
    pub with_args: TokenStream,
    /// The lifetimes and types that the user left unnamed in the parameters' types, each with a comma.
    pub elided: TokenStream,
    /// The grammar's type, with its arguments.
    pub grammar: TokenStream,
    /// The stack's enum, with its arguments.
    pub value: TokenStream,
    /// That enum, for text of whatever lifetime fits.
    pub any_value: TokenStream,
    /// A type that uses every generic and holds nothing.
    pub phantom: TokenStream,
    /// The predicates of `where`.
    pub bounds: TokenStream,
    /// The type of each parameter, with every lifetime named.
    pub parameter_types: Vec<TokenStream>,
    /// The tuple that holds them.
    pub args_type: TokenStream,
}

impl Signature {
    pub fn new(ast: &Ast, header: &Header) -> Self {
        let generics: Vec<&Generic> = header
            .generics
            .iter()
            .filter(|generic| generic.kind != GenericKind::Lifetime || &*generic.name.text != "input")
            .collect();
        let arguments: Vec<TokenStream> = generics.iter().map(|generic| argument(generic)).collect();
        let (mut declared, mut plain, mut used): (TokenStream, TokenStream, TokenStream) = Default::default();
        for (generic, name) in generics.iter().zip(&arguments) {
            let bounds: Option<TokenStream> = generic.bounds.as_ref().map(Code::stream);
            let is_unsized: bool = generic.bounds.iter().any(|bounds| bounds.0.iter().any(|token| token.is_mark('?')));
            let head: TokenStream = match generic.kind {
                GenericKind::Constant => quote!(const #name: #bounds),
                GenericKind::Type if is_unsized => quote!(#name: ?::core::marker::Sized),
                _ => name.clone(),
            };
            let default = generic.default.iter().map(Code::stream);
            declared.extend(quote!(#head #(= #default)*,));
            plain.extend(quote!(#head,));
            used.extend(match generic.kind {
                GenericKind::Lifetime => quote!(&#name (),),
                GenericKind::Type => quote!(*const #name,),
                GenericKind::Constant => quote!(),
            });
        }
        let Named { lifetimes, generics: anonymous, types: parameter_types, .. } = Named::new(header);
        let held = header.parameters.iter().zip(&parameter_types).map(|(parameter, ty)| held_type(parameter, ty));
        let name: Ident = identifier(&header.name);
        Self {
            declared,
            with_input: quote!('input, #plain),
            with_args: quote!('input, #lifetimes #plain #anonymous),
            plain,
            elided: quote!(#lifetimes #anonymous),
            grammar: quote!(#name<#(#arguments),*>),
            value: quote!(__Value<'input, #(#arguments),*>),
            any_value: quote!(__Value<'_, #(#arguments),*>),
            phantom: quote!(::core::marker::PhantomData<fn() -> (#used)>),
            bounds: bounds(ast, header),
            args_type: quote!((#(#held,)*)),
            parameter_types,
        }
    }
}

/// The written bounds, and those that types such as `&'a Expr<'input>` need, which an `impl` does not infer.
fn bounds(ast: &Ast, header: &Header) -> TokenStream {
    let mut bounds: TokenStream =
        header.predicates.iter().map(Code::stream).map(|predicate| quote!(#predicate,)).collect();
    for generic in header.generics.iter().filter(|generic| generic.kind != GenericKind::Constant) {
        let written: &[Token] = generic.bounds.as_ref().map_or(&[], |bounds| &bounds.0);
        let parts = written
            .split(|token| token.is_mark('+'))
            .filter(|part| part.first().is_some_and(|first| !first.is_mark('?')));
        let (name, parts): (TokenStream, Vec<TokenStream>) =
            (argument(generic), parts.map(|part| Code(part.into()).stream()).collect());
        bounds.extend((!parts.is_empty()).then(|| quote!(#name: #(#parts)+*,)));
    }
    let rules = ast.rules.iter().filter_map(|rule| rule.ty.as_ref());
    let tokens = ast.tokens.declarations.iter().filter_map(|token| token.ty.as_ref()).chain(&ast.tokens.external);
    let types: Vec<&Code> =
        rules.chain(tokens).chain(&ast.error).chain(header.parameters.iter().map(|parameter| &parameter.ty)).collect();
    let input: Generic = Generic {
        kind: GenericKind::Lifetime,
        name: Name { text: "input".into(), ..header.name.clone() },
        bounds: None,
        default: None,
    };
    let all: Vec<&Generic> =
        header.generics.iter().chain([&input]).filter(|generic| generic.kind != GenericKind::Constant).collect();
    for short in all.iter().filter(|generic| generic.kind == GenericKind::Lifetime) {
        for long in all.iter().filter(|long| long.name.text != short.name.text) {
            if types.iter().any(|ty| must_outlive(ty, long, &short.name.text)) {
                let (long, short): (TokenStream, TokenStream) = (argument(long), argument(short));
                bounds.extend(quote!(#long: #short,));
            }
        }
    }
    bounds
}

/// Whether `ty` has `long` inside a reference, or a type, whose first lifetime is `short`.
///
/// A type `Node<'a, T>` is taken to hold a `&'a T`, unless `'a` is `'input`.
fn must_outlive(ty: &Code, long: &Generic, short: &str) -> bool {
    ty.any(&mut |tokens| {
        let [open, tick, name, rest @ ..] = tokens else { return false };
        if !tick.is_mark('\'') || !name.is_word(short) || !(open.is_mark('&') || open.is_mark('<') && short != "input")
        {
            return false;
        }
        let length: usize =
            lr_core::__private::syntax::rust::type_length(rest, &|token| open.is_mark('&') && token.is_mark(','));
        let inside: Code = Code(rest[..length].into());
        if long.kind == GenericKind::Lifetime {
            inside.mentions_lifetime(&long.name.text)
        } else {
            inside.mentions(&long.name.text)
        }
    })
}
