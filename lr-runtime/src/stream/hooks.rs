//! Hooks whose values outlive the text that they are made of.

use crate::error::{SourceOf, Stop};
use crate::lex::{Patterns, Skips};
use crate::parse::{Hooks, Input, Text, When};
use crate::stack::StackMut;
use core::marker::PhantomData;
use lr_tables::{Hook, LEAVES, Move, State, TerminalIdx};

/// Hooks that see the text of a token only while they run.
pub trait StreamHooks<'g>: Hooks<'g, Language: Patterns> {
    /// [`Hooks::shift`], for text of any lifetime.
    fn shift_text(
        &mut self,
        terminal: TerminalIdx,
        text: Text<'_, Input<'g, Self>>,
    ) -> Result<Self::Value, Self::Error>;

    /// [`Hooks::skip`], for text of any lifetime.
    fn skip_text(&mut self, which: usize, text: Text<'_, Input<'g, Self>>) -> Result<(), Self::Error>;
}

/// The hooks `H`, on a window that lives for `'w`.
pub struct InWindow<'h, 'w, H>(pub &'h mut H, pub PhantomData<&'w ()>);

impl<'g, 'w, H: StreamHooks<'g>> Hooks<'g> for InWindow<'_, 'w, H> {
    type Language = H::Language;
    type Token = Text<'w, Input<'g, H>>;
    type Value = H::Value;
    type Error = H::Error;
    type SpanSlot = H::SpanSlot;
    const SKIPS: Skips = H::SKIPS;
    const ALWAYS_LOOKS_AHEAD: bool = H::ALWAYS_LOOKS_AHEAD;
    const ERROR_SOURCE: SourceOf<H::Error> = H::ERROR_SOURCE;
    const LEAF_RUNS: [usize; LEAVES] = H::LEAF_RUNS;

    #[inline(always)]
    fn language(&self) -> H::Language {
        self.0.language()
    }

    #[inline(always)]
    fn shift(&mut self, terminal: TerminalIdx, token: Self::Token) -> Result<H::Value, H::Error> {
        self.0.shift_text(terminal, token)
    }

    #[inline(always)]
    fn plain(terminal: TerminalIdx) -> Option<H::Value> {
        H::plain(terminal)
    }

    #[inline(always)]
    fn skip(&mut self, which: usize, token: Self::Token) -> Result<(), H::Error> {
        self.0.skip_text(which, token)
    }

    #[inline(always)]
    fn reduce(
        &mut self,
        when: When,
        hook: Hook,
        state: State,
        stack: &mut StackMut<'_, H::Value, H::SpanSlot>,
    ) -> Result<Move, Stop<H::Error>> {
        self.0.reduce(when, hook, state, stack)
    }
}
