//! Tells a string that is not closed from other text that is no token.

use super::{INVALID, Lexer, Patterns};
use crate::span::Span;
use lr_tables::LexerTables;

/// A token that can hold this many spaces in a row is taken for a string or a comment.
const FREE_SPACES: usize = 4;

/// How many letters or signs may stand before the quote of a string, as in `rb"…"`.
const LONGEST_PREFIX: usize = 3;

/// Where the quote is that `text` starts with, after any prefix.
pub fn opening_quote(text: &[u8]) -> Option<usize> {
    text.iter().take(LONGEST_PREFIX + 1).position(|byte| matches!(byte, b'"' | b'\'' | b'`'))
}

/// Whether a token that has led the DFA to `state` can go on with any number of spaces.
fn holds_spaces(tables: &LexerTables<'_>, state: usize) -> bool {
    let after_space = |state: usize, _| -> Option<usize> {
        Some(tables.cell(state, tables.column_of(Some(&b' ')))).filter(|&next| next < tables.states)
    };
    (0..FREE_SPACES).try_fold(state, after_space).is_some()
}

impl<'m, L: Patterns + 'm, const N: usize> Lexer<'_, 'm, L, N> {
    /// Whether the unterminated token at `start` is one that waits to be closed, as a string does. Any other, such as half
    /// of `&&`, would be just as wrong with more of the line after it.
    #[cold]
    #[inline(never)]
    pub(super) fn awaits_closing(mut self, start: usize) -> bool {
        // If there is a match, it is the opening of a token whose end was not found.
        self.search(start, self.mode(), &|_| true).action < INVALID.0
            || self.memory.doubt.open.is_some_and(|open| holds_spaces(self.tables(), open))
    }

    /// Whether the text at `span`, which is no token in `mode`, is a string that the end of its line cuts short.
    #[cold]
    #[inline(never)]
    pub fn is_cut_string(self, span: Span, mode: usize) -> bool {
        let (tables, input) = (self.tables(), self.bytes());
        if !matches!(input.get(span.end), Some(b'\n' | b'\r')) || opening_quote(&input[span]).is_none() {
            return false;
        }
        let (mut state, mut at) = (tables.start_at(mode, input, span.start), span.start);
        while let Some((column, after)) = tables.column(input, at).filter(|_| state < tables.states && at < span.end) {
            (state, at) = (tables.cell(state, column), after);
        }
        state < tables.states && holds_spaces(tables, state)
    }
}
