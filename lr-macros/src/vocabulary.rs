//! What syntax errors call the terminals and rules. lr-runtime's `Vocabulary` documents the format.

use crate::spell::number;
use lr_core::__private::lower::Vocabulary;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// `__VOCABULARY`.
pub fn constant(vocabulary: &Vocabulary) -> TokenStream {
    let Vocabulary { terminals, count, order, error, rules, starts, .. } = vocabulary;
    let (count, error, starts): (Literal, Literal, Literal) =
        (number(*count), number(*error), Literal::byte_string(starts));
    let order = order.iter().map(|&terminal| number(terminal.into()));
    quote! {
        static __VOCABULARY: __lr::Vocabulary =
            __lr::Vocabulary {
                terminals: #terminals, count: #count, order: &[#(#order),*], error: #error, rules: #rules, starts: #starts,
            }.checked();
    }
}
