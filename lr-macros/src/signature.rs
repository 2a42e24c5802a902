//! The grammar's generics and parameters, in each form that the expansion needs.
//!
//! Every bound moves to one `where` clause, since it may mention `'input`, which the grammar's type does not have.

use lr_core::__private::syntax::rust::{Ast, Code, Generic, GenericKind, Header, Name, Token};
use proc_macro2::{Ident, Punct, Spacing, Span, TokenStream};
use quote::{ToTokens, quote};

/// The identifier for `name`, raw if it is a keyword.
pub fn identifier(name: &Name) -> Ident {
    const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum extern false final fn for gen if \
        impl in let loop macro match mod move mut override priv pub ref return static struct trait true try type typeof unsafe \
        unsized use virtual where while yield";
    if KEYWORDS.split(' ').any(|keyword| *keyword == *name.text) {
        Ident::new_raw(&name.text, name.span)
    } else {
        Ident::new(&name.text, name.span)
    }
}

fn lifetime(name: &str, span: Span) -> TokenStream {
    let (mut tick, name): (Punct, Ident) = (Punct::new('\'', Spacing::Joint), Ident::new(name, span));
    tick.set_span(span);
    quote!(#tick #name)
}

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
    /// The same after the lifetimes of the parameters too.
    pub with_args: TokenStream,
    /// The lifetimes that the user left out of the parameters' types, each with a comma.
    pub elided: TokenStream,
    /// The grammar's type, with its arguments.
    pub grammar: TokenStream,
    /// The stack's enum, with its arguments.
    pub value: TokenStream,
    /// A type that uses every generic and holds nothing.
    pub phantom: TokenStream,
    /// The predicates of `where`.
    pub bounds: TokenStream,
    /// The type of each parameter, with every lifetime named.
    pub parameter_types: Vec<TokenStream>,
    /// Their tuple.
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
        let (elided, parameter_types): (TokenStream, Vec<TokenStream>) = name_lifetimes(header);
        let name: Ident = identifier(&header.name);
        Self {
            declared,
            with_input: quote!('input, #plain),
            with_args: quote!('input, #elided #plain),
            plain,
            elided,
            grammar: quote!(#name<#(#arguments),*>),
            value: quote!(__Value<'input, #(#arguments),*>),
            phantom: quote!(::core::marker::PhantomData<fn() -> (#used)>),
            bounds: bounds(ast, header),
            args_type: quote!((#(#parameter_types,)*)),
            parameter_types,
        }
    }
}

/// Gives each parameter's outermost reference a lifetime if it has none, named after the parameter.
fn name_lifetimes(header: &Header) -> (TokenStream, Vec<TokenStream>) {
    let (mut elided, mut types): (TokenStream, Vec<TokenStream>) = Default::default();
    let mut taken: Vec<String> =
        header.generics.iter().map(|generic| generic.name.text.to_string()).chain(["input".into()]).collect();
    for (parameter, ty) in &header.parameters {
        let rest: &[Token] = match &*ty.0 {
            [and, tick, name, rest @ ..] if and.is_mark('&') && tick.is_mark('\'') && name.is_word("_") => rest,
            [and, rest @ ..] if and.is_mark('&') && !rest.first().is_some_and(|next| next.is_mark('\'')) => rest,
            _ => {
                types.push(ty.stream());
                continue;
            }
        };
        let mut name: String = format!("{}_ref", parameter.text);
        while taken.contains(&name) {
            name.push('_');
        }
        let (lifetime, rest): (TokenStream, TokenStream) =
            (lifetime(&name, Span::call_site()), Code(rest.into()).stream());
        taken.push(name);
        elided.extend(quote!(#lifetime,));
        types.push(quote!(&#lifetime #rest));
    }
    (elided, types)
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
        rules.chain(tokens).chain(&ast.error).chain(header.parameters.iter().map(|(_, ty)| ty)).collect();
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
