//! Recovery while a fork is open. What would reach the grammar's hooks waits in a queue, until one reading is left.
//!
//! To a plan, the stack is then the fork's spine. To drop symbols of that is to go back to the readings before them.

use super::{Ended, Recovery};
use crate::error::{Error, ErrorInfo};
use crate::fork::Fed;
use crate::grammar::Grammar;
use crate::source::{Ahead, Context};
use crate::span::Span;
use alloc::boxed::Box;
use alloc::vec::Vec;

/// A terminal to shift.
pub struct Shift<K> {
    pub terminal: usize,
    /// `None` if it is not in the input.
    pub token: Option<K>,
    /// The value of `error`, if it has one.
    pub info: Option<Box<ErrorInfo<K>>>,
    pub span: Span,
    /// What is open before it, and after it.
    pub before: Context,
    pub after: Context,
}

/// Something for the hooks to hear.
pub enum Event<K> {
    Shift(Shift<K>),
    /// A marked skip, with its number.
    Skip(usize, K, Span),
    /// Text that is passed over, and its terminal if it has one.
    Lose(Option<usize>, Span),
}

/// What has happened since the fork.
pub struct Held<K> {
    pub events: Vec<Event<K>>,
    /// For each shift among them, its index there and what was open before it.
    shifts: Vec<(usize, Context)>,
}

impl<K> Default for Held<K> {
    fn default() -> Self {
        Self { events: Vec::new(), shifts: Vec::new() }
    }
}

impl<'input, G: Grammar<'input, K, E, A>, S: Ahead<K, E, A>, K, E, A, const N: usize>
    Recovery<'input, G, S, K, E, A, N>
{
    /// Shifts now, or else once it is known how.
    #[inline(always)]
    pub(super) fn shift_or_hold(&mut self, shift: Shift<K>) -> Result<(), Ended> {
        let Some(held) = self.held.get_mut() else { return self.shift_now(shift) };
        let Shift { terminal, span, before, .. } = shift;
        held.shifts.push((held.events.len(), before));
        held.events.push(Event::Shift(shift));
        self.offer(terminal, span, before)
    }

    /// Gives `terminal` to the readings, and if one is left, lets the hooks hear all that is held.
    pub(super) fn offer(&mut self, terminal: usize, span: Span, before: Context) -> Result<(), Ended> {
        let fed: Fed = self.act(span, |stepper| stepper.offer(terminal, span))?;
        if fed == Fed::Spent {
            self.errors.push(Error::spent(G::vocabulary(), span));
            return Err(Ended);
        } else if fed == Fed::Settled {
            let ties: Vec<Span> = self.stepper.ties();
            self.errors.extend(ties.into_iter().map(|tie| Error::ambiguous(G::vocabulary(), tie)));
            return self.release();
        }
        // The reductions before the fork have been made.
        let unchanged: usize = self.take_unchanged();
        if S::has_context() {
            self.contexts.truncate(unchanged);
            self.contexts.resize(self.stepper.machine().depth, before);
        }
        Ok(())
    }

    /// Lets the hooks hear all that is held.
    fn release(&mut self) -> Result<(), Ended> {
        let mut held: Held<K> = self.held.get_mut().map(core::mem::take).unwrap_or_default();
        for event in held.events.drain(..) {
            match event {
                Event::Shift(shift) => self.shift_now(shift)?,
                Event::Skip(which, text, span) => {
                    G::skip(which, text, &mut self.stepper.args).map_err(|error| self.skip_failed(error, span))?;
                }
                Event::Lose(terminal, span) => G::lose(terminal, span, &mut self.stepper.args),
            }
        }
        held.shifts.clear();
        // Its room is used again.
        self.held.get_mut().into_iter().for_each(|kept| core::mem::swap(kept, &mut held));
        Ok(())
    }

    /// Runs `plan` with the `contexts` of a spine that has these `levels`, over `floor` entries.
    pub(super) fn on_spine<T>(&mut self, levels: &[usize], floor: usize, plan: impl FnOnce(&mut Self) -> T) -> T {
        let (true, Some(held)) = (S::has_context(), self.held.get()) else { return plan(self) };
        let covered: Vec<Context> = self.contexts.split_off(floor);
        self.contexts.extend(levels.iter().filter_map(|&level| Some(held.shifts.get(level)?.1)));
        let planned: T = plan(self);
        self.contexts.truncate(floor);
        self.contexts.extend(covered);
        planned
    }

    /// Drops the top `count` symbols of the spine. Returns how many of the parser's own must go too, and the span of
    /// the tokens that are lost.
    pub(super) fn pop_held(&mut self, count: usize) -> Result<(usize, Option<Span>), Ended> {
        let (Some((levels, floor)), Some(held), 1..) = (self.stepper.spine(), self.held.get_mut(), count) else {
            return Ok((count, None));
        };
        let kept: usize = floor + levels.len() - 1 - count;
        let level: usize = kept.checked_sub(floor).map_or(0, |index| levels[index]);
        let first: usize;
        (first, self.at.context) = held.shifts[level];
        held.shifts.truncate(level);
        let mut lost: Option<Span> = None;
        for event in &mut held.events[first..] {
            if let Event::Shift(Shift { terminal, ref token, span, .. }) = *event {
                lost = Some(Span { start: lost.unwrap_or(span).start, ..span });
                // An `error` has the span of text that is lost already.
                *event = Event::Lose(Some(terminal), if token.is_some() { span } else { Span::default() });
            }
        }
        self.stepper.rewind(level);
        if level == 0 {
            self.release()?;
        }
        let own: usize = if kept < floor { self.stepper.machine().depth - kept } else { 0 };
        Ok((own, lost.filter(|span| span.start < span.end)))
    }
}
