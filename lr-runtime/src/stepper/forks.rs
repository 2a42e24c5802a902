//! The stepper at a fork. It keeps the terminals that it is offered, and its caller keeps their tokens.

use super::Stepper;
use crate::fork::{Fed, Fork};
use crate::grammar::{Grammar, Stop};
use crate::machine::{Machine, MaybeShortcuts};
use crate::span::Span;
use crate::stack::States;
use crate::tables::{ERROR, corrupt};
use alloc::vec::Vec;

impl<'input, G: Grammar<'input, K, E, A>, K, E, A, const N: usize, S: MaybeShortcuts>
    Stepper<'input, G, K, E, A, N, S>
{
    /// Whether several readings are alive.
    #[inline(always)]
    pub fn is_forked(&self) -> bool {
        self.fork.get().is_some_and(Fork::is_open)
    }

    /// Gives the readings `terminal`, which one must accept. Once that settles them, each terminal that has been
    /// offered since the last time must be shifted. It is never `Refused`.
    pub fn offer(&mut self, terminal: usize, span: Span) -> Result<Fed, Stop<E>> {
        self.look_at((terminal != G::tables().end()).then_some(span.start));
        let is_plain: bool = !self.is_forked() && self.reduce(self.state, Some(terminal))? != ERROR;
        let Some(fork) = self.fork.get_mut() else { return Ok(Fed::Settled) };
        if is_plain {
            fork.pass(terminal, span);
            return Ok(Fed::Settled);
        }
        let parser: Machine<'_, _> = self.stack.states().machine(G::tables(), self.state, None);
        match fork.feed(parser.erased(), terminal, span) {
            // A terminal is taken to be accepted if it is too much work to find out.
            Fed::Refused => Ok(Fed::Spent),
            fed => Ok(fed),
        }
    }

    /// Shifts those terminals, but for the end of input. `value` makes the value of each.
    pub fn shift_offered(
        &mut self,
        mut value: impl FnMut(usize, &mut A) -> Result<G::Value, E>,
    ) -> Result<(), Stop<E>> {
        for index in 0.. {
            let Some(fork) = self.fork.get() else { corrupt() };
            match fork.tokens.get(index) {
                Some(&(terminal, span)) if terminal != G::tables().end() => {
                    self.shift(terminal, span, |args| value(terminal, args))?;
                }
                _ => break,
            }
        }
        Ok(())
    }

    /// The spans that the reading which has just been left reads in two ways.
    pub fn ties(&mut self) -> Vec<Span> {
        let states: States<'_, G::Value, G::SpanSlot> = self.stack.states();
        self.fork.get_mut().map_or_else(Vec::new, |fork| fork.ties(|entry| states.span(entry)).collect())
    }

    /// If a fork is open, the levels of its spine, and how many entries the lowest leaves on the stack.
    #[inline(always)]
    pub fn spine(&mut self) -> Option<(Vec<usize>, usize)> {
        self.fork.get_mut()?.spine()
    }

    /// How many terminals have been offered since a fork that is open.
    #[inline(always)]
    pub fn tokens_in_fork(&self) -> usize {
        self.fork.get().filter(|fork| fork.is_open()).map_or(0, |fork| fork.tokens.len())
    }

    /// Forgets all but the first `tokens` since the fork.
    pub fn rewind(&mut self, tokens: usize) {
        self.fork.get_mut().into_iter().for_each(|fork| fork.rewind(tokens));
    }
}
