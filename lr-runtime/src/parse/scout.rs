//! A parse that runs no action, at the driver's speed, to find out what is open where an input fails.

use super::driver::{Driver, Exit, Seen, Watch};
use super::dry::Dry;
use super::hooks::{Failed, Forks, Hooks};
use super::nesting::{Nesting, indentation};
use super::source::Source;
use crate::lex::Cursor;
use crate::machine::Shortcuts;
use crate::stack::Stack;
use core::ops::ControlFlow::Break;
use lr_tables::{Move, State};

/// Where a scout starts, and then where it has stopped.
pub struct Scout<'a> {
    /// The states under the symbols of its parser, and the move after the top one.
    pub states: &'a [State],
    pub next: Move,
    pub cursor: Cursor,
    pub max_depth: usize,
    pub nesting: Nesting,
    /// From this offset on, it stops as soon as no pair is in doubt.
    pub stops_from: usize,
}

/// How a scout ends.
pub enum Scouted<E> {
    /// No pair is in doubt any more.
    Cleared,
    Accepted,
    Failed(E),
}

impl Watch for Scout<'_> {
    #[inline(always)]
    fn cursor(&mut self) -> Option<&mut Cursor> {
        Some(&mut self.cursor)
    }

    #[inline(always)]
    fn allows(&mut self, next: Seen<'_>, _: bool) -> bool {
        if next.span.start >= self.stops_from && !self.nesting.has_doubt() {
            return false;
        } else if let Some(indent) = indentation(next.text, next.span) {
            self.nesting.keep(next.depth);
            self.nesting.start_line(indent, next.pairing, next.span.start);
        }
        true
    }

    #[inline(always)]
    fn shifts(&mut self, next: Seen<'_>) {
        self.nesting.take(next.pairing, next.span, next.depth);
    }
}

impl Scout<'_> {
    /// Parses on in `source`, with `N` entries inline. The source is left wherever it stops.
    #[inline(never)]
    pub fn run<'g, 'h, H: Hooks<'g>, const N: usize>(
        &mut self,
        hooks: &'h H,
        source: &mut impl Source<'g, Dry<'h, H>>,
    ) -> Scouted<Failed<'g, H>> {
        let mut store: Stack<(), (), N> = Stack::with_states(self.max_depth, self.states);
        let mut shortcuts: Option<Shortcuts> = source.asks().then(|| Shortcuts::new(N));
        let (first, hooks, forks) = (self.next, &mut Dry(hooks), &mut Forks::<H>::default());
        source.go_to(self.cursor);
        let (stack, state, shortcuts) = (store.open(), State(first.0), shortcuts.as_mut());
        let mut driver = Driver { hooks, source, stack, state, forks, shortcuts, watch: self };
        match driver.run(first) {
            Break(Exit::Paused) => Scouted::Cleared,
            Break(exit) => driver.result(exit).map_or_else(Scouted::Failed, |()| Scouted::Accepted),
        }
    }
}
