//! The parse tables. An array is a byte string: one token, however large.

use crate::spell::number;
use lr_core::__private::{Array, Forks, Packed, Rows};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// `__TABLES`. `packed` is `None` after a mistake.
pub fn constant(packed: Option<&Packed>) -> TokenStream {
    let tables: TokenStream = packed.map_or_else(|| quote!(__lr::Tables::EMPTY), tables);
    quote!(const __TABLES: &__lr::Tables<'static> = &#tables;)
}

fn tables(packed: &Packed) -> TokenStream {
    let &Packed { scale, whole_rows, terminals, first_fused, first_state, first_eager, varied, empty_hooks, .. } =
        packed;
    let [pages, leaves, lengths, columns] =
        [&packed.pages, &packed.leaves, &packed.lengths, &packed.columns].map(array);
    let [actions, gotos] = [&packed.actions, &packed.gotos].map(rows);
    let forks: TokenStream = packed.forks.as_ref().map_or_else(|| quote!(__lr::None), forks);
    quote!(__lr::Tables {
        scale: #scale, pages: #pages, terminals: #terminals, first_fused: #first_fused, first_state: #first_state,
        first_eager: #first_eager, varied: #varied, empty_hooks: #empty_hooks,
        leaves: #leaves, actions: #actions, gotos: #gotos, lengths: #lengths, columns: #columns, forks: #forks,
        whole_rows: #whole_rows,
    })
}

fn forks(forks: &Forks) -> TokenStream {
    let step: usize = forks.step;
    let [rows, cells, rivals, standings, symbols] =
        [&forks.rows, &forks.cells, &forks.rivals, &forks.standings, &forks.symbols].map(array);
    quote!(__lr::Some(&__lr::Forks {
        step: #step, rows: #rows, cells: #cells, rivals: #rivals, standings: #standings, symbols: #symbols,
    }))
}

fn rows(rows: &Rows) -> TokenStream {
    let [cells, checks, bases, defaults] = [&rows.cells, &rows.checks, &rows.bases, &rows.defaults].map(array);
    quote!(__lr::Rows { cells: #cells, checks: #checks, bases: #bases, defaults: #defaults })
}

fn array(array: &Array) -> TokenStream {
    let bytes = Literal::byte_string(&array.bytes);
    let width: Literal = number(array.width);
    quote!(__lr::Array { bytes: #bytes, width: #width })
}
