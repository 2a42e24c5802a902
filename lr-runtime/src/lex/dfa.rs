//! Runs the DFA by its tables until it stops.

use super::{Patterns, run};
use lr_tables::LexerTables;
use lr_tables::lexer::{ACTION, DECODE, FAIL, STOP};

/// An action or a fault, and where its text ends.
#[derive(Clone, Copy, Debug, Default)]
pub struct Match {
    /// What matched, or `ACTION` if nothing did.
    pub action: usize,
    /// The offset after it.
    pub end: usize,
}

/// Runs it from `start` in `mode`, given the `cell` for the byte there.
#[inline(always)]
pub fn run(patterns: impl Patterns, input: &[u8], start: usize, mode: usize, cell: usize) -> Match {
    let tables: &LexerTables<'_> = patterns.lexer();
    let is_wide: bool = tables.decodes() && cell == DECODE;
    let (cell, at) = if is_wide { step_wide(patterns, input, start, tables.start(mode)) } else { (cell, start + 1) };
    follow(patterns, input, at, cell)
}

/// Runs it on from `at`, given the `cell` that took the text before that.
#[inline(always)]
pub fn follow(patterns: impl Patterns, input: &[u8], mut at: usize, mut cell: usize) -> Match {
    let tables: &LexerTables<'_> = patterns.lexer();
    let runs: usize = tables.run_count();
    while cell < tables.states {
        let state: usize = cell;
        // The first few runs get code of their own, so that testing a block need not wait for the ranges to load.
        (cell, at) = match state {
            0 if runs > 0 => step(tables, input, at, 0),
            1 if runs > 1 => step(tables, input, at, 1),
            2 if runs > 2 => step(tables, input, at, 2),
            3 if runs > 3 => step(tables, input, at, 3),
            _ => step(tables, input, at, state),
        };
        if cell < STOP {
            at += 1;
        } else if tables.decodes() && cell == DECODE {
            (cell, at) = step_wide(patterns, input, at, state);
        } else {
            break;
        }
    }
    Match { action: cell & ACTION, end: at }
}

/// Skips the run of `state`, if it has one, and returns the cell and the offset of what follows.
#[inline(always)]
fn step(tables: &LexerTables<'_>, input: &[u8], at: usize, state: usize) -> (usize, usize) {
    let at: usize = match tables.run(state) {
        Some(ranges) => run::skip(ranges, false, input, at),
        None => at,
    };
    (tables.cell(state, tables.column_of(input.get(at))), at)
}

/// The cell for the non-ASCII character at `at`, and the offset after whatever that cell takes.
#[inline(never)]
fn step_wide(patterns: impl Patterns, input: &[u8], at: usize, state: usize) -> (usize, usize) {
    let Some((column, after)) = patterns.lexer().column(input, at) else { return (FAIL, at) };
    let cell: usize = patterns.lexer().cell(state, column);
    (cell, if cell < STOP { after } else { at })
}
