//! Where the driver leaves its loop: for the machine at a fork, or for good.
//!
//! These are inlined too, and hand only values to the cold functions that they call, never the driver's address.

use super::{Driver, Watch};
use crate::error::{Error, Stop, Takers, is_taken};
use crate::hint::rarely;
use crate::lex::{Accepts, Cursor, Fault, Peeked};
use crate::machine::{Base, Forking, Progress};
use crate::parse::hooks::{Failed, Forks, Hooks, Language};
use crate::parse::source::Source;
use crate::span::Span;
use crate::stack::States;
use crate::terminal::Names;
use core::cell::Cell;
use core::ops::ControlFlow::{self, Break, Continue};
use lr_tables::{Move, Rival, State, TerminalIdx, corrupt};

/// Why the loop ends.
pub enum Exit<E> {
    Accepted,
    /// Its watch does not allow the next token.
    Paused,
    /// The stack, as of its mark, does not take what was found at this span.
    Refused(Result<TerminalIdx, Fault<E>>, Span),
    /// A hook failed at this span.
    Stopped(Stop<E>, Span),
    /// A reduction failed before this token, for which the stack was marked.
    StoppedBefore(Stop<E>, TerminalIdx, Span),
    /// The fork at this token needs more text than the window has.
    Starved(TerminalIdx, Span),
    /// Every reading of a fork has failed.
    AllFailed,
    /// The one that won reads this span in two ways.
    Ambiguous(Span),
    /// The work of a fork passed its bound at this span.
    Spent(Span),
}

/// Ends the loop. The optimiser is told that this is rare, so that it keeps no register for what only the end needs.
#[inline(always)]
pub fn leave<E, T>(exit: Exit<E>) -> ControlFlow<Exit<E>, T> {
    rarely();
    Break(exit)
}

impl<'g, H: Hooks<'g>, S: Source<'g, H>, F: Forking, W: Watch> Driver<'_, 'g, H, S, F, W> {
    /// The move to make where the table's `action` for `terminal` neither shifts nor reduces. There is one only at a fork.
    #[inline(always)]
    pub(super) fn rival(
        &mut self,
        action: Move,
        terminal: TerminalIdx,
        span: Span,
    ) -> ControlFlow<Exit<H::Error>, Move> {
        if action == Move::ACCEPT {
            return leave(Exit::Accepted);
        }
        let mut rival: Option<Rival> = if Forks::<H>::HAS_FORKS { self.forks.choice() } else { None };
        if Forks::<H>::HAS_FORKS && rival.is_none() {
            self.explore(terminal, span)?;
            rival = self.forks.choice();
        }
        match rival {
            Some(rival) => Continue(self.tables().forks.action(rival)),
            None => leave(Exit::Refused(Ok(terminal), span)),
        }
    }

    /// If the cell is a fork, lets the machine read on until one reading is left, and then comes back to it.
    #[inline(always)]
    fn explore(&mut self, terminal: TerminalIdx, span: Span) -> ControlFlow<Exit<H::Error>> {
        let cursor: Cursor = self.source.cursor();
        let (language, states) = (self.hooks.language(), self.stack.states_on_demand());
        let peek = self.source.peeker(self.hooks, true);
        let progress: Progress = explore(language, self.forks, self.state, states, (terminal, span, &cursor), peek);
        self.source.go_to(cursor);
        match progress {
            Progress::Starved => leave(Exit::Starved(terminal, span)),
            Progress::Failed => leave(Exit::AllFailed),
            Progress::Spent(span) => leave(Exit::Spent(span)),
            _ => self.forks.tie(|entry| self.stack.span(entry)).map_or(Continue(()), |tie| leave(Exit::Ambiguous(tie))),
        }
    }

    /// Parses a window of a stream. If that has too little text, it leaves its `state` and any token to be `put_back`.
    #[inline(always)]
    pub fn parse_window(
        mut self,
        state: &mut State,
        put_back: &Cell<Option<(TerminalIdx, Span)>>,
    ) -> Result<Option<H::Value>, Failed<'g, H>> {
        let Break(exit) = self.run(self.state.enter());
        match exit {
            Exit::Refused(Err(Fault::Unfinished), _) => {}
            Exit::Starved(terminal, span) => put_back.set(Some((terminal, span))),
            exit => return self.result(exit).map(Some),
        }
        if let Some(shortcuts) = &mut self.shortcuts {
            shortcuts.keep(|| self.stack.unchanged());
        }
        *state = self.state;
        self.stack.park();
        Ok(None)
    }

    /// What comes of the parse.
    #[inline(always)]
    pub fn result(mut self, exit: Exit<H::Error>) -> Result<H::Value, Failed<'g, H>> {
        let language: H::Language = self.hooks.language();
        let names: Names<'g> = language.names();
        let (top, states) = self.stack.marked();
        let takers: Takers<'_> = &move |terminal, found| takers(language, top, states, terminal, found);
        let accepts: Accepts<'_> = &move |terminal| is_taken(takers, terminal);
        let (found, span) = match exit {
            Exit::Accepted => return Ok(self.stack.pop()),
            Exit::Paused | Exit::Starved(..) => corrupt(),
            Exit::Refused(found, span) => (found, span),
            Exit::Stopped(stop, span) => return Err(Error::stopped(names, stop, span)),
            // The reduction may have run by default, for a token that cannot come here. The syntax error is then first.
            Exit::StoppedBefore(_, terminal, span) if !H::ALWAYS_LOOKS_AHEAD && !accepts(terminal) => {
                (Ok(terminal), span)
            }
            Exit::StoppedBefore(stop, _, span) => {
                return Err(Error::stopped(names, stop, Span { end: span.start, ..span }));
            }
            Exit::Ambiguous(span) => return Err(Error::ambiguous(names, span)),
            Exit::Spent(span) => return Err(Error::spent(names, span)),
            Exit::AllFailed => {
                let base =
                    Base { tables: language.tables(), top: self.state, states: self.stack.states(), shortcuts: None };
                let (forks, next) = (&*self.forks, self.forks.failure());
                let error =
                    self.source.error(names, &next, &move |terminal, found| forks.all_takers(base, terminal, found));
                let token: Option<H::Token> = self.source.take(&next);
                self.source.give_back(token);
                return Err(error);
            }
        };
        Err(Error::refused(names, self.source.refusal(found, span, names, accepts), takers))
    }
}

/// Follows the readings from a token with this terminal and span, and this cursor after it.
#[cold]
#[inline(never)]
fn explore<'g, 's, L: Language<'g>>(
    language: L,
    forks: &mut impl Forking,
    top: State,
    states: impl Fn() -> States<'s>,
    (terminal, span, cursor): (TerminalIdx, Span, &Cursor),
    mut peek: impl FnMut(Cursor, Accepts<'_>) -> Peeked,
) -> Progress {
    if !language.tables().is_fork(top, terminal) {
        return Progress::Refused;
    }
    let base = Base { tables: language.tables(), top, states: states(), shortcuts: None };
    forks.explore(base, &Peeked::plain(Ok(terminal), span, *cursor), &mut peek)
}

/// Tells `found` of each state in which a parser with these states would take `terminal`.
#[cold]
#[inline(never)]
fn takers<'g, L: Language<'g>>(
    language: L,
    top: State,
    states: States<'_>,
    terminal: TerminalIdx,
    found: &dyn Fn(State),
) {
    L::Forking::takers(Base { tables: language.tables(), top, states, shortcuts: None }, terminal, found);
}
