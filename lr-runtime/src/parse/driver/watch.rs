//! What looks over the driver's shoulder, and may stop it between two tokens.

use crate::lex::Cursor;
use crate::parse::hooks::{Hooks, Language};
use crate::parse::source::Source;
use crate::span::Span;
use lr_tables::{Pairing, TerminalIdx};

/// Hears of each token that the driver reads. A plain parse has `()`, and no code for any of this.
pub trait Watch {
    /// Whether the parse must be able to go on from where the driver stops. The driver then runs no action for a token that
    /// is not allowed, and leaves that token in the source.
    const RESUMES: bool = false;

    /// Where the driver keeps the cursor before each token, if anywhere.
    #[inline(always)]
    fn cursor(&mut self) -> Option<&mut Cursor> {
        None
    }

    /// Hears that only the lowest entries of the stack, so many, are as they were.
    #[inline(always)]
    fn keep(&mut self, _unchanged: usize) {}

    /// Whether the driver, if it resumes, must find out that a token is taken before it reduces for it.
    #[inline(always)]
    fn asks_first(&self) -> bool {
        false
    }

    /// Whether the driver may go on with a token. In a fork, which is only settled for the tokens as they are, it `is_bound` to.
    #[inline(always)]
    fn allows(&mut self, _next: Seen<'_>, _is_bound: bool) -> bool {
        true
    }

    /// Hears that the token is shifted.
    #[inline(always)]
    fn shifts(&mut self, _next: Seen<'_>) {}
}

impl Watch for () {}

/// A token, as a [`Watch`] sees it.
#[derive(Clone, Copy)]
pub struct Seen<'a> {
    pub terminal: TerminalIdx,
    pub pairing: Pairing,
    pub span: Span,
    /// All of the input, if that is text.
    pub text: &'a [u8],
    /// How many symbols the parser has.
    pub depth: usize,
    /// Whether the lexer has modes or layout.
    pub has_context: bool,
}

impl<'a> Seen<'a> {
    /// A `terminal` of `language` at this `span` of `source`, for a parser of this `depth`.
    #[inline(always)]
    pub fn new<'g, H: Hooks<'g>>(
        language: H::Language,
        source: &'a impl Source<'g, H>,
        terminal: TerminalIdx,
        span: Span,
        depth: usize,
    ) -> Self {
        let has_context: bool = source.lexer().is_some_and(|lexer| lexer.has_modes || lexer.layout.is_used());
        Self { terminal, pairing: language.names().pairing(terminal), span, text: source.text(), depth, has_context }
    }
}
