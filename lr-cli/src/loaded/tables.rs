//! lr-core's tables, as lr-runtime borrows them. The tests of both crates include this file too.

use lr_core::__private::{self as core, Packed};
use lr_runtime::__private::lexer::LexerTables;
use lr_runtime::__private::{Array, Forks, Rows, Tables};

/// The parse table.
pub fn of_parser(packed: &'static Packed) -> Tables<'static> {
    Tables {
        scale: packed.scale,
        pages: array(&packed.pages),
        whole_rows: packed.whole_rows,
        terminals: packed.terminals,
        first_fused: packed.first_fused,
        first_state: packed.first_state,
        first_eager: packed.first_eager,
        varied: packed.varied,
        empty_hooks: packed.empty_hooks,
        leaves: array(&packed.leaves),
        actions: rows(&packed.actions),
        gotos: rows(&packed.gotos),
        lengths: array(&packed.lengths),
        columns: array(&packed.columns),
        forks: packed.forks.as_ref().map(forks),
    }
}

/// The lexer's tables.
pub fn of_lexer(packed: &'static core::lexer::Packed) -> LexerTables {
    LexerTables {
        text: packed.text,
        has_modes: packed.has_modes,
        has_soft: packed.has_soft,
        has_scanners: packed.has_scanners,
        backs_up: packed.backs_up,
        rescans: packed.rescans,
        end: packed.end,
        states: packed.states,
        width: packed.width,
        run_ranges: packed.run_ranges,
        columns: packed.columns.first_chunk().expect("each byte has a column"),
        starts: &packed.starts,
        first: &packed.first,
        cells: &packed.cells,
        wide: &packed.wide,
        runs: &packed.runs,
        choices: &packed.choices,
        lookaheads: &packed.lookaheads,
        futures: &packed.futures,
    }
}

fn array(array: &'static core::Array) -> Array<'static> {
    Array { bytes: &array.bytes, width: array.width }
}

fn rows(core::Rows { cells, checks, bases, defaults }: &'static core::Rows) -> Rows<'static> {
    Rows { cells: array(cells), checks: array(checks), bases: array(bases), defaults: array(defaults) }
}

fn forks(
    core::Forks { step, rows, cells, rivals, standings, symbols }: &'static core::Forks,
) -> &'static Forks<'static> {
    let [rows, cells, rivals, standings, symbols]: [Array<'_>; 5] =
        [rows, cells, rivals, standings, symbols].map(array);
    Box::leak(Box::new(Forks { step: *step, rows, cells, rivals, standings, symbols }))
}
