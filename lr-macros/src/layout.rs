//! Emits what the runtime needs to make tokens out of line ends. lr-runtime's `Layout` documents the format.

use crate::context::number;
use lr_core::__private::lexer::{Layout, Spec};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// `Lexicon::LAYOUT` and `Lexicon::JOINS`, if there is a `layout` block.
pub fn items(spec: &Spec) -> Option<TokenStream> {
    let layout: &Layout = spec.layout.as_ref()?;
    let role = |terminal: usize| -> u8 {
        let bits: [bool; 5] = [
            layout.opening.contains(&terminal),
            layout.closing.contains(&terminal),
            layout.newline_after.is_empty() || layout.newline_after.contains(&terminal),
            layout.newline_before.is_empty() || layout.newline_before.contains(&terminal),
            layout.implied_before.contains(&terminal),
        ];
        bits.iter().rev().fold(0, |byte, &bit| byte << 1 | u8::from(bit))
    };
    let roles = Literal::byte_string(&(0..=spec.end).map(role).collect::<Vec<u8>>());
    let mut joins: Vec<u8> = Vec::new();
    for mark in spec.rules.iter().filter(|rule| rule.joins).filter_map(|rule| rule.mark) {
        joins.resize(joins.len().max(mark / 8 + 1), 0);
        joins[mark / 8] |= 1 << (mark % 8);
    }
    let joins = Literal::byte_string(&joins);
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
