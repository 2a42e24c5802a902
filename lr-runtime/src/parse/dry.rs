//! A parse that runs no action, to find out how far an input goes and what could come next.

use super::hooks::{Forks, Hooks, Language, When, reduce_plain};
use super::source::Source;
use super::stepper::Stepper;
use crate::error::{Error, Stop};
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

/// Sees what each reading finds after its cursor, and what it accepts there.
pub type Watch<'a> = &'a mut dyn FnMut(Cursor, &Peeked, Accepts<'_>);

impl<'g, 'h, H: Hooks<'g>, const N: usize> Stepper<'g, Dry<'h, H>, Forks<'g, H>, N> {
    /// Reads `source` to its end or its first error. Readings that meet are no error.
    pub fn read(
        mut self,
        mut source: impl Source<'g, Dry<'h, H>>,
        watch: Watch<'_>,
    ) -> Result<(), Error<H::Error, Names<'g>>> {
        let names: Names<'g> = self.hooks.language().names();
        let mut shortcuts = Shortcuts::new(N);
        let mut at = Cursor::default();
        self.begin().map_err(|stop| Error::stopped(names, stop, Span::default()))?;
        loop {
            let unchanged: usize = self.take_unchanged();
            shortcuts.keep(|| unchanged);
            let accepts: Accepts<'_> = &|terminal| self.accepts(Some(&shortcuts), terminal);
            let next: Peeked = source.peeker(&self.hooks, false)(at, accepts);
            watch(at, &next, accepts);
            let terminal: TerminalIdx = match next.found {
                Ok(terminal) if accepts(terminal) => terminal,
                _ => return Err(source.error(names, &next, accepts)),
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
        let progress: Progress = forks.explore(base, first, &mut |at, accepts| {
            let next: Peeked = peek(at, accepts);
            watch(at, &next, accepts);
            next
        });
        drop(peek);
        match progress {
            Progress::Failed => {
                Err(source.error(names, &forks.failure(), &|terminal| forks.any_accepts(base, terminal)))
            }
            Progress::Spent(span) => Err(Error::spent(names, span)),
            _ => Ok(()),
        }
    }
}
