//! The LR loop. All of it is inlined into each `parse`, so that the stack's top, the state and the lookahead stay in
//! registers. Whatever happens at most once, or only at a fork, is in `exit`.

mod exit;
mod watch;

pub use exit::Exit;
pub use watch::{Seen, Watch};

use super::hooks::{Failed, Forks, Hooks, Language, When};
use super::source::{Lookahead, Source};
use crate::error::Stop;
use crate::lex::Fault;
use crate::machine::{Base, Forking, Halt, Shortcuts};
use crate::span::Span;
use crate::stack::StackMut;
use core::convert::Infallible;
use core::ops::ControlFlow::{self, Break, Continue};
use exit::leave;
use lr_tables::{Hook, Move, State, Tables, TerminalIdx, corrupt};

/// A parse that runs to its end. Whatever may have its address taken is borrowed, so that this need not be in memory.
pub struct Driver<'a, 'g, H: Hooks<'g>, S, F, W> {
    pub hooks: &'a mut H,
    pub source: &'a mut S,
    pub stack: StackMut<'a, H::Value, H::SpanSlot>,
    pub state: State,
    pub forks: &'a mut F,
    /// They are kept only if the source asks often.
    pub shortcuts: Option<&'a mut Shortcuts>,
    pub watch: &'a mut W,
}

impl<'g, H: Hooks<'g>, S: Source<'g, H>, F: Forking, W: Watch> Driver<'_, 'g, H, S, F, W> {
    /// Parses to the value of the entry point.
    #[inline(always)]
    pub fn parse(mut self) -> Result<H::Value, Failed<'g, H>> {
        let Break(exit) = self.run(self.state.enter());
        self.result(exit)
    }

    /// Makes the move `next`, and parses on until something stops it.
    #[inline(always)]
    pub fn run(&mut self, mut next: Move) -> ControlFlow<Exit<H::Error>, Infallible> {
        loop {
            self.reduce_at_once(next)?;
            // Most shifts just enter a state, and need no reduction before the next token.
            loop {
                let Lookahead { terminal, token, span } = self.read()?;
                next = match self.reduce_before(terminal, span) {
                    Continue(action) => self.shift(action, Lookahead { terminal, token, span })?,
                    Break(exit) if W::RESUMES => {
                        self.unread(Some(Lookahead { terminal, token, span }));
                        return Break(exit);
                    }
                    Break(exit) => {
                        self.source.give_back(token);
                        return Break(exit);
                    }
                };
                match self.tables().state(next) {
                    Some(state) if self.tables().eager(state).is_none() => self.state = state,
                    _ => break,
                }
            }
        }
    }

    #[inline(always)]
    fn tables(&self) -> &'g Tables<'g> {
        self.hooks.language().tables()
    }

    /// Makes the move `next`, and the reductions after it that are the only move. They run before the next token is read.
    #[inline(always)]
    fn reduce_at_once(&mut self, mut next: Move) -> ControlFlow<Exit<H::Error>> {
        loop {
            let mut hook = Hook(next.0);
            if let Some(state) = self.tables().state(next) {
                self.state = state;
                let Some(empty) = self.tables().eager(state) else { return Continue(()) };
                self.watch.keep(self.stack.depth());
                hook = empty;
            }
            next = self.reduce(When::AtOnce, hook, self.source.position())?;
        }
    }

    /// Reads a token. For a soft or implied one, the source asks what the parser would take.
    #[inline(always)]
    fn read(&mut self) -> ControlFlow<Exit<H::Error>, Lookahead<H::Token>> {
        if let Some(shortcuts) = &mut self.shortcuts {
            shortcuts.keep(|| self.stack.unchanged());
            self.stack.mark(self.state);
        }
        let (language, top, states) = (self.hooks.language(), self.state, self.stack.states_on_demand());
        let shortcuts: Option<&Shortcuts> = self.shortcuts.as_deref();
        let accepts = move |terminal: TerminalIdx| -> bool {
            Forks::<H>::accepts(Base { tables: language.tables(), top, states: states(), shortcuts }, terminal)
        };
        if let Some(at) = self.watch.cursor() {
            self.source.save(at);
        }
        if W::RESUMES {
            let Some(Lookahead { terminal, token, span }) = self.source.try_next(self.hooks, accepts) else {
                return self.pause(None);
            };
            let base = Base { tables: language.tables(), top, states: states(), shortcuts };
            let is_taken: bool = !self.watch.asks_first() || is_soon_taken::<Forks<H>>(base, terminal);
            return if is_taken && self.allows(terminal, span) {
                match self.source.run_skips(self.hooks) {
                    Ok(()) => Continue(Lookahead { terminal, token, span }),
                    Err((error, span)) => leave(Exit::Refused(Err(Fault::Lexer(error)), span)),
                }
            } else {
                self.pause(Some(Lookahead { terminal, token, span }))
            };
        }
        match self.source.next(self.hooks, accepts) {
            Ok(next) if self.allows(next.terminal, next.span) => Continue(next),
            Ok(_) => leave(Exit::Paused),
            Err((fault, span)) => {
                self.stack.mark(top);
                leave(Exit::Refused(Err(fault), span))
            }
        }
    }

    /// Whether the watch lets it go on with this token.
    #[inline(always)]
    fn allows(&mut self, terminal: TerminalIdx, span: Span) -> bool {
        let next = Seen::new::<H>(self.hooks.language(), &*self.source, terminal, span, self.stack.depth());
        self.watch.allows(next, Forks::<H>::HAS_FORKS && self.forks.has_choices())
    }

    /// Stops before what was just read.
    #[inline(always)]
    fn pause<T>(&mut self, next: Option<Lookahead<H::Token>>) -> ControlFlow<Exit<H::Error>, T> {
        self.unread(next);
        leave(Exit::Paused)
    }

    /// Puts back what was just read, for a watch that resumes.
    #[inline(always)]
    fn unread(&mut self, next: Option<Lookahead<H::Token>>) {
        let Some(&mut at) = self.watch.cursor() else { corrupt() };
        self.source.unread(at, next);
    }

    /// Makes the reductions before `terminal`, and returns the action that shifts it.
    #[inline(always)]
    fn reduce_before(&mut self, terminal: TerminalIdx, span: Span) -> ControlFlow<Exit<H::Error>, Move> {
        let tables: &Tables<'_> = self.tables();
        self.stack.look_at((terminal != tables.end()).then_some(span.start));
        let mut action: Move = tables.action(self.state, terminal);
        if tables.shifts(action) {
            return Continue(action);
        }
        self.stack.mark(self.state);
        while !tables.shifts(action) {
            let Some(hook) = tables.hook(action) else {
                action = self.rival(action, terminal, span)?;
                continue;
            };
            action = match self.hooks.reduce(When::OnLookahead, hook, self.state, &mut self.stack) {
                Ok(goto) => goto,
                Err(stop) => return leave(Exit::StoppedBefore(stop, terminal, span)),
            };
            if let Some(state) = tables.state(action) {
                (self.state, action) = (state, tables.action(state, terminal));
            }
        }
        self.watch.keep(self.stack.unchanged());
        if let Some(shortcuts) = &mut self.shortcuts {
            shortcuts.keep(|| self.stack.unchanged());
        }
        Continue(action)
    }

    /// Shifts a token, and returns the move after it.
    ///
    /// A *leaf* is a token that is a whole alternative, such as a number or a name. The likeliest are converted and reduced
    /// with no dispatch.
    #[inline(always)]
    fn shift(&mut self, action: Move, next: Lookahead<H::Token>) -> ControlFlow<Exit<H::Error>, Move> {
        self.watch.keep(self.stack.depth());
        self.watch.shifts(Seen::new::<H>(
            self.hooks.language(),
            &*self.source,
            next.terminal,
            next.span,
            self.stack.depth(),
        ));
        if self.tables().state(action).is_some() {
            self.push(next)?;
            Continue(action)
        } else if self.is_leaf::<0>(action) {
            self.shift_leaf::<0>(action, next)
        } else if self.is_leaf::<1>(action) {
            self.shift_leaf::<1>(action, next)
        } else if self.is_leaf::<2>(action) {
            self.shift_leaf::<2>(action, next)
        } else {
            self.push(next)?;
            Continue(self.tables().after_shift(action))
        }
    }

    /// Whether `action` is of leaf number `LEAF`. Those that are alike share a path, since which comes is hard to predict.
    #[inline(always)]
    fn is_leaf<const LEAF: usize>(&self, action: Move) -> bool {
        let tables: &Tables<'_> = self.tables();
        tables.leaves[LEAF].is_some() && action.0.wrapping_sub(tables.first_fused + LEAF) < H::LEAF_RUNS[LEAF]
    }

    #[inline(always)]
    fn shift_leaf<const LEAF: usize>(
        &mut self,
        action: Move,
        next: Lookahead<H::Token>,
    ) -> ControlFlow<Exit<H::Error>, Move> {
        let (terminal, hook) = match self.tables().leaves[LEAF] {
            Some(terminal) if const { H::LEAF_RUNS[LEAF] == 1 } => (terminal, Hook::nth(LEAF)),
            _ => (next.terminal, Hook(self.tables().after_shift(action).0)),
        };
        let end: usize = next.span.end;
        self.push(Lookahead { terminal, ..next })?;
        self.reduce(When::Leaf(Hook::nth(LEAF)), hook, end)
    }

    /// Unoptimised, each copy of it would have room in the frame for many values.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push(&mut self, Lookahead { terminal, token, span }: Lookahead<H::Token>) -> ControlFlow<Exit<H::Error>> {
        let pushed: Result<(), Stop<H::Error>> = self.stack.push_with(
            self.state,
            span,
            #[inline(always)]
            || match (H::plain(terminal), { token }) {
                (Some(value), _) => Ok(value),
                (None, Some(token)) => self.hooks.shift(terminal, token).map_err(|error| Stop::Action(error, span)),
                (None, None) => corrupt(),
            },
        );
        match pushed {
            Ok(()) => Continue(()),
            Err(stop) => leave(Exit::Stopped(stop, span)),
        }
    }

    /// Reduces with no lookahead, after the token that ends `at`.
    #[inline(always)]
    fn reduce(&mut self, when: When, hook: Hook, at: usize) -> ControlFlow<Exit<H::Error>, Move> {
        match self.hooks.reduce(when, hook, self.state, &mut self.stack) {
            Ok(goto) => Continue(goto),
            Err(stop) => leave(Exit::Stopped(stop, Span { start: at, end: at })),
        }
    }
}

/// Whether `base` takes `terminal`, with few reductions. Whoever resumes the parse looks into the others, and has shortcuts for
/// that. Without them, many errors after a long right-recursive list would each walk down all of it.
#[inline(always)]
fn is_soon_taken<F: Forking>(base: Base<'_>, terminal: TerminalIdx) -> bool {
    const MOST_SYMBOLS: usize = 64;
    if base.tables.shifts(base.tables.action(base.top, terminal)) {
        return true;
    }
    let Halt { state, action } = base.halt_within(terminal, MOST_SYMBOLS);
    action != Move::ERROR || F::HAS_FORKS && base.tables.is_fork(state, terminal) && F::accepts(base, terminal)
}
