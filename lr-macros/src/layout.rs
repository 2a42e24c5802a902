//! Emits what the runtime needs to make tokens out of line ends. lr-runtime's `Layout` documents the format.

use crate::spell::number;
use lr_core::__private::lexer::{Layout, Spec};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// `Lexicon::LAYOUT` and `Lexicon::JOINS`, if there is a `layout` block.
pub fn items(spec: &Spec) -> Option<TokenStream> {
    let layout: &Layout = spec.layout.as_ref()?;
    let roles = Literal::byte_string(&spec.roles());
    let joins = Literal::byte_string(&spec.joins());
    let [newline, implied]: [TokenStream; 2] = [layout.newline, layout.implied].map(|terminal| {
        terminal.map(number).map_or_else(|| quote!(__lr::None), |terminal| quote!(__lr::Some(#terminal)))
    });
    let indent: TokenStream = match layout.indent.map(|pair| pair.map(number)) {
        Some([open, close]) => quote!(__lr::Some((#open, #close))),
        None => quote!(__lr::None),
    };
    let soft_newline: bool = layout.soft_newline;
    Some(quote! {
        const JOINS: &'static [__lr::u8] = #joins;
        const LAYOUT: __lr::lexer::Layout = __lr::lexer::Layout {
            roles: #roles,
            newline: #newline,
            soft_newline: #soft_newline,
            implied: #implied,
            indent: #indent,
        };
    })
}
