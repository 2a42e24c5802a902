//! A parser that is handed the user's tokens one by one. `Push` is a thin face on it.

use super::hooks::{Failed, Forks, Hooks, Language};
use super::job::Job;
use super::source::{Held, Item};
use super::stepper::Stepper;
use crate::error::{Error, Expected, Refusal, Stop};
use crate::lex::{Fault, Peeked};
use crate::machine::{Forking, Progress};
use crate::span::Span;
use crate::terminal::Names;
use core::convert::Infallible;
use lr_tables::{Move, State, TerminalIdx, corrupt};

/// The tokens since a fork that is open.
type Waiting<K> = Held<K, Infallible>;

/// A parse between two of the user's tokens.
pub struct Feeder<'g, H: Hooks<'g>, const N: usize> {
    stepper: Stepper<'g, H, Forks<'g, H>, N>,
    held: <Forks<'g, H> as Forking>::Slot<Waiting<H::Token>>,
    /// The end of the last token taken.
    pub at: usize,
    /// Whether an action failed or panicked, or the stack was full.
    ended: bool,
}

impl<'g, H: Hooks<'g>, const N: usize> Feeder<'g, H, N> {
    /// Starts `job`.
    pub fn new(job: Job<H, N>) -> Self {
        Self {
            stepper: Stepper::new(job.start, job.max_depth, job.hooks),
            held: Default::default(),
            at: 0,
            ended: false,
        }
    }

    /// Takes the next token. Without a span, it counts as one unit long.
    ///
    /// # Errors
    /// A refusal changes nothing. Any other error ends the parse.
    pub fn feed(&mut self, token: Result<H::Token, Fault<H::Error>>, span: Option<Span>) -> Result<(), Failed<'g, H>> {
        let span: Span = span.unwrap_or(Span { start: self.at, end: self.at.wrapping_add(1) });
        let token: H::Token = token.map_err(|fault| self.refuse(Err(fault), span))?;
        let Some(terminal) = self.terminal(&token) else { return Err(self.refuse(Err(Fault::Unknown), span)) };
        self.take(terminal, Some(token), span)
    }

    /// Whether [`Self::feed`] would take `token`.
    pub fn accepts(&self, token: &H::Token) -> bool {
        self.terminal(token).is_some_and(|terminal| self.accepts_terminal(terminal))
    }

    /// The tokens that can come next.
    pub fn expected(&self) -> Expected<Names<'g>> {
        let mut expected = Expected::none(self.names());
        expected.add(&|terminal, found| self.takers(terminal, found));
        expected
    }

    /// Ends the input.
    ///
    /// # Errors
    /// As for a parse of the tokens that were taken.
    pub fn finish(mut self) -> Result<H::Value, Failed<'g, H>> {
        self.take(self.stepper.tables().end(), None, Span { start: self.at, end: self.at })?;
        Ok(self.stepper.finish())
    }

    /// Takes a token, or with none the end of input.
    fn take(&mut self, terminal: TerminalIdx, token: Option<H::Token>, span: Span) -> Result<(), Failed<'g, H>> {
        if !self.accepts_terminal(terminal) {
            return Err(self.refuse(Ok(terminal), span));
        }
        self.ended = true;
        let item = Item { found: Ok(terminal), token, span };
        let left: Option<Item<H::Token, Infallible>> =
            if self.stepper.forks.is_open() { Some(item) } else { self.shift(item)? };
        if let Some(item) = left {
            self.hold(item)?;
        }
        (self.at, self.ended) = (span.end, false);
        Ok(())
    }

    /// Runs the actions for `item`. It comes back if they stop at a fork that is not settled.
    fn shift(&mut self, item: Item<H::Token, Infallible>) -> Result<Option<Item<H::Token, Infallible>>, Failed<'g, H>> {
        let Item { found: Ok(terminal), span, .. } = item else { corrupt() };
        let names: Names<'g> = self.names();
        let stopped = |stop: Stop<H::Error>| -> Failed<'g, H> { Error::stopped(names, stop, span) };
        let action: Move =
            self.stepper.reduce(terminal, item.token.is_some().then_some(span.start)).map_err(stopped)?;
        if action == Move::ERROR {
            return Ok(Some(item));
        } else if let Some(token) = item.token {
            self.stepper.shift(action, span, |hooks| hooks.shift(terminal, token)).map_err(stopped)?;
        }
        Ok(None)
    }

    /// Gives `item` to the readings of a fork. Once one is left, it shifts all that is held.
    fn hold(&mut self, item: Item<H::Token, Infallible>) -> Result<(), Failed<'g, H>> {
        let (Some(held), Ok(terminal)) = (self.waiting(), item.found) else { corrupt() };
        let next = Peeked::plain(Ok(terminal), item.span, held.cursor());
        held.push(item);
        let (base, forks, _) = self.stepper.parts(None);
        match forks.step(base, &mut |_, _| next) {
            Progress::Open => return Ok(()),
            Progress::Settled => {}
            // A terminal is taken to be accepted if it is too much work to find out.
            _ => return Err(Error::spent(self.names(), next.span)),
        }
        if let Some(tie) = self.stepper.tie() {
            return Err(Error::ambiguous(self.names(), tie));
        }
        while let Some(item) = self.waiting().and_then(Held::pop) {
            self.shift(item)?;
        }
        Ok(())
    }

    fn waiting(&mut self) -> Option<&mut Waiting<H::Token>> {
        Forks::<H>::slot(&mut self.held)
    }

    fn names(&self) -> Names<'g> {
        self.stepper.hooks.language().names()
    }

    fn terminal(&self, token: &H::Token) -> Option<TerminalIdx> {
        Some(self.stepper.hooks.classify(token)).filter(|&terminal| terminal < self.stepper.tables().end())
    }

    fn accepts_terminal(&self, terminal: TerminalIdx) -> bool {
        !self.ended && self.stepper.accepts(None, terminal)
    }

    fn takers(&self, terminal: TerminalIdx, found: &dyn Fn(State)) {
        if !self.ended {
            self.stepper.takers(None, terminal, found);
        }
    }

    fn refuse(&self, found: Result<TerminalIdx, Fault<H::Error>>, span: Span) -> Failed<'g, H> {
        let refusal = Refusal::new(found, span);
        Error::refused(self.names(), refusal, &|terminal, found| self.takers(terminal, found))
    }
}
