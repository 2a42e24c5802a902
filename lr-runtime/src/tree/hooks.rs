//! The hooks that build a tree. The driver and recovery run them as they do a grammar's own actions.

use super::build::Builder;
use super::store::NodeKind;
use crate::error::Stop;
use crate::lex::{Patterns, Skips};
use crate::parse::{Hooks, Language, Text, When, reduce_plain};
use crate::span::{Span, SpanSlot};
use crate::stack::StackMut;
use core::convert::Infallible;
use core::marker::PhantomData;
use lr_tables::{Hook, Move, State, TerminalIdx};

/// Its stack keeps a `P` for each symbol. Only the error for an ambiguity needs that to be a span.
pub struct Building<'input, 'g, L, P> {
    language: L,
    pub builder: Builder<'g>,
    marker: PhantomData<(&'input (), P)>,
}

impl<L, P> Building<'_, '_, L, P> {
    /// For an input of this `length`.
    pub fn new(language: L, length: usize) -> Self {
        Self { language, builder: Builder::new(length), marker: PhantomData }
    }
}

impl<'input, 'g, L: Language<'g> + Patterns<Input: 'input>, P: SpanSlot> Hooks<'g> for Building<'input, 'g, L, P> {
    type Language = L;
    type Token = Text<'input, L::Input>;
    type Value = ();
    type Error = Infallible;
    type SpanSlot = P;
    const SKIPS: Skips = Skips::All;

    #[inline(always)]
    fn language(&self) -> L {
        self.language
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shift(&mut self, terminal: TerminalIdx, token: Self::Token) -> Result<(), Infallible> {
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
        let [symbol, name] = self.language.shapes().terminal(terminal);
        if terminal == self.language.names().error {
            self.builder.shift_error(symbol);
        } else {
            self.builder.shift(NodeKind::Missing, [symbol, name], Span::default());
        }
    }

    fn lose(&mut self, terminal: Option<TerminalIdx>, span: Span) {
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
