//! Emits a lexer's tables.

use lr_core::__private::lexer::{Lexer, Packed};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// The items of an `impl Lexicon`, except `scan`. `runtime` is the path of `lr_runtime`.
pub fn items(lexer: &Lexer, runtime: &TokenStream) -> TokenStream {
    let packed: Packed = lexer.pack();
    let Packed { text, has_modes, has_soft, has_scanners, rescans, .. } = packed;
    let [end, states, width, run_ranges]: [Literal; 4] =
        [packed.end, packed.states, packed.width, packed.run_ranges].map(Literal::usize_unsuffixed);
    let [columns, starts, first, cells]: [Literal; 4] =
        [packed.columns, packed.starts, packed.first, packed.cells].map(|bytes| Literal::byte_string(&bytes));
    let [wide, runs, choices, futures]: [Literal; 4] =
        [packed.wide, packed.runs, packed.choices, packed.futures].map(|bytes| Literal::byte_string(&bytes));
    quote! {
        const LEXER: &'static #runtime::__private::lexer::LexerTables = &#runtime::__private::lexer::LexerTables {
            text: #text,
            has_modes: #has_modes,
            has_soft: #has_soft,
            has_scanners: #has_scanners,
            rescans: #rescans,
            end: #end,
            states: #states,
            width: #width,
            run_ranges: #run_ranges,
            columns: #columns,
            starts: #starts,
            first: #first,
            cells: #cells,
            wide: #wide,
            runs: #runs,
            choices: #choices,
            futures: #futures,
        };
    }
}
