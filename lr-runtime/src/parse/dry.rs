//! A parse that runs no action, to find out how far an input goes and what could come next.

use super::hooks::{Forks, Hooks, Language, When, reduce_plain};
use super::source::Source;
use super::stepper::Stepper;
use crate::error::{Error, Stop, Takers, is_taken};
use crate::lex::{Accepts, Cursor, Peeked};
use crate::machine::{Forking, Progress, Shortcuts};
use crate::span::Span;
use crate::stack::StackMut;
use crate::terminal::Names;
use lr_tables::{Hook, Move, State, TerminalIdx};

/// The hooks `H` with no values and no actions.
pub struct Dry<'h, H>(pub &'h H);

impl<'g, H: Hooks<'g>> Hooks<'g> for Dry<'_, H> {
    type Language = H::Language;
    type Token = H::Token;
    type Value = ();
    type Error = H::Error;
    type SpanSlot = ();

    #[inline(always)]
    fn language(&self) -> H::Language {
        self.0.language()
    }

    fn classify(&self, token: &H::Token) -> TerminalIdx {
        self.0.classify(token)
    }

    fn shift(&mut self, _: TerminalIdx, _: H::Token) -> Result<(), H::Error> {
        Ok(())
    }

    fn missing(&mut self, _: TerminalIdx) {}

    #[inline]
    fn reduce(
        &mut self,
        _: When,
        hook: Hook,
        state: State,
        stack: &mut StackMut<'_, (), ()>,
    ) -> Result<Move, Stop<H::Error>> {
        reduce_plain(self.language().tables(), hook, state, stack, || ())
    }
}

/// Sees what each reading finds after its cursor, and what it would take there.
pub type Watch<'a> = &'a mut dyn FnMut(Cursor, &Peeked, Takers<'_>);

impl<'g, 'h, H: Hooks<'g>, const N: usize> Stepper<'g, Dry<'h, H>, Forks<'g, H>, N> {
    /// Reads `source` from `at` to its end or its first error. Readings that meet are no error.
    pub fn read(
        mut self,
        mut source: impl Source<'g, Dry<'h, H>>,
        mut at: Cursor,
        watch: Watch<'_>,
    ) -> Result<(), Error<H::Error, Names<'g>>> {
        let names: Names<'g> = self.hooks.language().names();
        let mut shortcuts = Shortcuts::new(N);
        self.begin().map_err(|stop| Error::stopped(names, stop, Span::default()))?;
        loop {
            let unchanged: usize = self.take_unchanged();
            shortcuts.keep(|| unchanged);
            let accepts: Accepts<'_> = &|terminal| self.accepts(Some(&shortcuts), terminal);
            let next: Peeked = source.peeker(&self.hooks, false)(at, accepts);
            let takers: Takers<'_> = &|terminal, found| self.takers(Some(&shortcuts), terminal, found);
            watch(at, &next, takers);
            let terminal: TerminalIdx = match next.found {
                Ok(terminal) if accepts(terminal) => terminal,
                _ => return Err(source.error(names, &next, takers)),
            };
            source.take(&next);
            let stopped = |stop: Stop<H::Error>| Error::stopped(names, stop, next.span);
            let mut action: Move = self.reduce(terminal, None).map_err(stopped)?;
            if action == Move::ERROR {
                self.explore(&mut source, &next, watch)?;
                action = self.reduce(terminal, None).map_err(stopped)?;
            }
            if action == Move::ACCEPT {
                return Ok(());
            }
            self.shift(action, next.span, |_| Ok(())).map_err(stopped)?;
            at = next.after;
        }
    }

    /// Settles the fork that it is at before `first`.
    fn explore(
        &mut self,
        source: &mut impl Source<'g, Dry<'h, H>>,
        first: &Peeked,
        watch: Watch<'_>,
    ) -> Result<(), Error<H::Error, Names<'g>>> {
        let (base, forks, hooks) = self.parts(None);
        let names: Names<'g> = hooks.language().names();
        let mut peek = source.peeker(hooks, true);
        let mut progress: Progress = forks.step(base, &mut |_, _| *first);
        while let Progress::Open = progress {
            // The stacks of a reading may lex differently. Only a step parts them, and it does not know their states.
            forks.each_reading(base, &mut |at, takers| watch(at, &peek(at, &|it| is_taken(takers, it)), takers));
            progress = forks.step(base, &mut |at, accepts| {
                let next: Peeked = peek(at, accepts);
                watch(at, &next, &|terminal, found| {
                    if accepts(terminal) {
                        found(State::default());
                    }
                });
                next
            });
        }
        drop(peek);
        match progress {
            Progress::Failed => {
                Err(source.error(names, &forks.failure(), &|terminal, found| forks.all_takers(base, terminal, found)))
            }
            Progress::Spent(span) => Err(Error::spent(names, span)),
            _ => Ok(()),
        }
    }
}
