//! Has the compiler decide `#[cfg]`, which a macro cannot.
//!
//! The expansion is two more calls of `grammar!`, one under the predicate and one under its negation. Each starts with the
//! answers so far, as in `@[true false]`. The compiler drops one call, so the grammar is still compiled only once.

use lr_core::__private::syntax::rust::{Ast, Code};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::quote;

/// What is in the `@[…]` or `@{…}` at the start of `input`, if it has one with this `delimiter`; and the rest.
pub fn prefix(input: TokenStream, delimiter: Delimiter) -> (Option<TokenStream>, TokenStream) {
    let mut trees = input.clone().into_iter();
    match (trees.next(), trees.next()) {
        (Some(TokenTree::Punct(mark)), Some(TokenTree::Group(list)))
            if mark.as_char() == '@' && list.delimiter() == delimiter =>
        {
            (Some(list.stream()), trees.collect())
        }
        _ => (None, input),
    }
}

/// The answers at the start of `input`, and the grammar after them.
pub fn answers(input: TokenStream) -> (Vec<bool>, TokenStream) {
    let (list, grammar): (Option<TokenStream>, TokenStream) = prefix(input, Delimiter::Bracket);
    (list.into_iter().flatten().map(|answer| answer.to_string() == "true").collect(), grammar)
}

/// The path of this crate.
pub fn macros(ast: &Ast) -> TokenStream {
    ast.macros.as_ref().map_or_else(|| quote!(::lr_macros), Code::stream)
}

/// Asks about the first predicate of `ast` that has no answer yet. `grammar` is what it was read from.
pub fn ask(ast: &Ast, answers: &[bool], grammar: &TokenStream) -> TokenStream {
    let predicate: TokenStream = ast.cfgs[answers.len()].predicate.stream();
    let macros: TokenStream = macros(ast);
    quote! {
        #[cfg(#predicate)]
        #macros::grammar! { @[#(#answers)* true] #grammar }
        #[cfg(not(#predicate))]
        #macros::grammar! { @[#(#answers)* false] #grammar }
    }
}
