//! Single tokens of the generated code: names, lifetimes and numbers.

use lr_core::__private::syntax::rust::Name;
use proc_macro2::{Ident, Literal, Punct, Spacing, Span, TokenStream};
use quote::quote;

/// In alphabetical order.
#[rustfmt::skip]
const KEYWORDS: &[&str] = &[
    "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "do", "dyn", "else", "enum",
    "extern", "false", "final", "fn", "for", "gen", "if", "impl", "in", "let", "loop", "macro", "match", "mod",
    "move", "mut", "override", "priv", "pub", "ref", "return", "static", "struct", "trait", "true", "try", "type",
    "typeof", "unsafe", "unsized", "use", "virtual", "where", "while", "yield",
];

/// Whether Rust allows a function of this name.
pub fn can_be_function(name: &Name) -> bool {
    !matches!(&*name.text, "self" | "Self" | "super" | "crate" | "_")
}

/// The identifier for `name`, raw if it is a keyword.
pub fn identifier(name: &Name) -> Ident {
    if KEYWORDS.binary_search(&&*name.text).is_ok() {
        Ident::new_raw(&name.text, name.span)
    } else {
        Ident::new(&name.text, name.span)
    }
}

/// The lifetime or label called `name`.
pub fn lifetime(name: &str, span: Span) -> TokenStream {
    let mut tick = Punct::new('\'', Spacing::Joint);
    tick.set_span(span);
    let name = Ident::new(name, span);
    quote!(#tick #name)
}

/// A variable that the user's code cannot see. Hygiene does not keep a constant from capturing it, but the prefix does.
pub fn local(name: &str) -> Ident {
    Ident::new(&format!("__lr_{name}"), Span::mixed_site())
}

/// A number with no suffix.
pub fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}
