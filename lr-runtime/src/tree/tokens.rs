//! The tree of a text that the user's lexer has cut into tokens.

use super::hooks::{Building, Lexeme};
use super::{Body, Parsed, Tree};
use crate::machine::Forking;
use crate::parse::{Held, Job, Language, Token, UnitOnly, token_source};
use crate::span::Span;
use alloc::vec::Vec;
use core::ops::Range;
use lr_tables::{State, TerminalIdx};

/// All that a tree needs of one of the user's tokens.
#[derive(Clone, Copy)]
struct Lexed(TerminalIdx, Span);

impl Lexeme for Token<Lexed> {
    const HAS_GAPS: bool = true;

    fn span(&self) -> Span {
        self.0.1
    }

    fn terminal(&self) -> TerminalIdx {
        self.0.0
    }
}

/// A token, or text that is none.
type Item = (Result<Lexed, ()>, Range<usize>);

impl<'input> Tree<'input> {
    /// The tree of `text` from the state `start`. Each of `tokens` has a terminal, unless the lexer failed there.
    pub(crate) fn of_tokens<L: Language<'static>, const N: usize>(
        language: L,
        start: State,
        max_depth: usize,
        text: &'input str,
        tokens: impl Iterator<Item = (Option<TerminalIdx>, Range<usize>)>,
    ) -> Self {
        let items: Vec<Item> = in_order(text, tokens);
        let parse = || -> Parsed<'static> {
            let hooks: Building<'_, L, Token<Lexed>, <L::Forking as Forking>::SpanSlot> =
                Building::new(language, text.len());
            let (value, errors, Building { mut builder, .. }) = Job::<_, N> { start, max_depth, hooks }
                .recover(token_source::<_, _, _, UnitOnly, _, _>(items.iter().cloned(), &mut Held::default(), ()));
            // What comes after the last token is a gap, unless the parse ended before that.
            if items.iter().rfind(|(_, span)| !span.is_empty()).is_none_or(|(_, last)| last.end <= builder.offset) {
                builder.skip_to(text.len());
            }
            (builder, value.is_some(), errors)
        };
        Self { input: text, body: Body::new(language, start, text.len(), parse) }
    }
}

/// `tokens`, with spans that follow each other through `text`. A token whose span had to be changed for that is invalid.
fn in_order(text: &str, tokens: impl Iterator<Item = (Option<TerminalIdx>, Range<usize>)>) -> Vec<Item> {
    let between = |least: usize, offset: usize| -> usize {
        (least..=offset.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(least)
    };
    let mut items: Vec<Item> = Vec::new();
    for (terminal, given) in tokens {
        let start: usize = between(items.last().map_or(0, |(_, last)| last.end), given.start);
        let span: Range<usize> = start..between(start, given.end);
        let lexed: Option<Lexed> = terminal.map(|terminal| Lexed(terminal, span.clone().into()));
        items.push((if span == given { lexed.ok_or(()) } else { Err(()) }, span));
    }
    items
}
