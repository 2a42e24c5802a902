//! Where the tokens of a text end.

use crate::grammar::{Compiled, Lexicon};
use crate::lex::{Lexer, Memory};

/// Where the last token of `text` ends under the lexer of the grammar `G`, or 0. It stops at text that is no token.
///
/// An `UnexpectedEnd` is at the very end of a text, after anything skipped. This is the place to point at instead. It
/// lexes all of the text again, runs no action, takes every soft token, and makes no layout token.
///
/// ```
/// lr_macros::grammar! {
///     grammar Pair;
///     tokens { skip r"\s+|#.*", Word = r"[a-z]+" }
///     pub pair { Word Word }
/// }
///
/// assert_eq!(lr_runtime::last_end::<Pair>("one # and no more"), 3);
/// ```
#[cold]
pub fn last_end<G: Lexicon>(text: &G::Input) -> usize {
    let mut memory: Memory<16> = Memory::new(usize::MAX);
    let mut lexer = Lexer::new(Compiled::<G>::VALUE, text, &mut memory);
    let mut at: usize = 0;
    while lexer.next_of_text(|_| true).terminal < G::LEXER.end {
        at = lexer.offset;
    }
    at
}
