//! The hooks that build a tree. The driver and recovery run them as they do a grammar's own actions.

use super::build::Builder;
use super::store::NodeKind;
use crate::error::Stop;
use crate::lex::Skips;
use crate::parse::{Hooks, Language, Text, When, reduce_plain};
use crate::span::{Span, SpanSlot};
use crate::stack::StackMut;
use core::convert::Infallible;
use core::marker::PhantomData;
use lr_tables::{Hook, Move, State, TerminalIdx, corrupt};

/// A token, as a tree needs it.
pub trait Lexeme {
    /// Whether the text between such tokens is passed over without a call of [`Hooks::skip`].
    const HAS_GAPS: bool = false;

    fn span(&self) -> Span;

    /// See [`Hooks::classify`].
    fn terminal(&self) -> TerminalIdx {
        corrupt()
    }
}

impl<S: ?Sized> Lexeme for Text<'_, S> {
    #[inline(always)]
    fn span(&self) -> Span {
        Text::span(self)
    }
}

/// It takes tokens `K`, and its stack keeps a `P` for each symbol. Only the error for an ambiguity needs that to be a span.
pub struct Building<'g, L, K, P> {
    language: L,
    pub builder: Builder<'g>,
    marker: PhantomData<(K, P)>,
}

impl<L, K, P> Building<'_, L, K, P> {
    /// For an input of this `length`.
    pub fn new(language: L, length: usize) -> Self {
        Self { language, builder: Builder::new(length), marker: PhantomData }
    }
}

impl<'g, L: Language<'g>, K: Lexeme, P: SpanSlot> Hooks<'g> for Building<'g, L, K, P> {
    type Language = L;
    type Token = K;
    type Value = ();
    type Error = Infallible;
    type SpanSlot = P;
    const SKIPS: Skips = Skips::All;
    const BUILDS_TREE: bool = true;

    #[inline(always)]
    fn language(&self) -> L {
        self.language
    }

    #[inline(always)]
    fn classify(&self, token: &K) -> TerminalIdx {
        token.terminal()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shift(&mut self, terminal: TerminalIdx, token: Self::Token) -> Result<(), Infallible> {
        if K::HAS_GAPS {
            self.builder.skip_to(token.span().start);
        }
        self.builder.shift(NodeKind::Token, self.language.shapes().terminal(terminal), token.span());
        Ok(())
    }

    #[inline]
    fn skip(&mut self, which: usize, token: Self::Token) -> Result<(), Infallible> {
        self.builder.skip(self.language.shapes().skip(which), token.span());
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reduce(
        &mut self,
        _: When,
        hook: Hook,
        state: State,
        stack: &mut StackMut<'_, (), P>,
    ) -> Result<Move, Stop<Infallible>> {
        let goto: Move = reduce_plain(self.language.tables(), hook, state, stack, || ())?;
        reduce(self.language, hook, &mut self.builder);
        Ok(goto)
    }

    fn missing(&mut self, terminal: TerminalIdx) {
        self.builder.insert(self.language.names(), self.language.shapes(), terminal);
    }

    fn lose(&mut self, terminal: Option<TerminalIdx>, span: Span) {
        if K::HAS_GAPS {
            self.builder.skip_to(span.start);
        }
        self.builder.lose(terminal.map_or(0, |terminal| self.language.shapes().terminal(terminal)[1]), span);
    }

    fn abandon(&mut self, count: usize) {
        self.builder.abandon(count);
    }
}

/// The driver reduces in several places, which share this.
#[inline(never)]
fn reduce<'g>(language: impl Language<'g>, hook: Hook, builder: &mut Builder<'g>) {
    builder.reduce(language.shapes(), hook);
}
