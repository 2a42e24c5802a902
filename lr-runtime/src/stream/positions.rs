//! The lines and columns that an error may yet need, of text that a stream has dropped.
//!
//! A syntax error lies in the window, or where the last token ends. That of an action starts or ends where some symbol does.

use super::counter::Counter;
use crate::error::Position;
use crate::lex::{Mark, Nest};
use crate::span::Span;

/// An offset, with its line and column.
type Known = (usize, Position);

pub struct Positions<const N: usize> {
    /// It is at the start of the window.
    counter: Counter,
    /// The start and the end of each symbol that starts before the window. An end that is not dropped yet has the start.
    symbols: Nest<[Known; 2], N>,
    top: Mark,
    /// The end of the last token, as of the last drop; or the start of the window, if that comes first.
    last: Known,
}

/// Where a symbol with this `span` starts. One that matched nothing starts after its end.
fn start_of(span: Span) -> usize {
    span.start.min(span.end)
}

impl<const N: usize> Positions<N> {
    #[inline]
    pub fn new() -> Self {
        let last: Known = (0, Position::new(0, 0));
        Self { counter: Counter::default(), symbols: Nest::new(), top: Mark::default(), last }
    }

    /// The position of `offset`, given the text of the `window`.
    pub fn get(&self, offset: usize, window: &[u8]) -> Option<Position> {
        let mut counter: Counter = self.counter;
        let Some(ahead) = offset.checked_sub(counter.offset) else { return self.recall(offset) };
        counter.pass(window.get(..ahead)?);
        Some(counter.position(window.get(ahead)))
    }

    fn recall(&self, offset: usize) -> Option<Position> {
        let mut known = [self.last].into_iter().chain(self.symbols.iter(self.top).flatten());
        known.find(|&(at, _)| at == offset).map(|(_, position)| position)
    }

    /// Hears that the `window` is dropped up to the offset `to`. The last token ends at `last_end`, and the parser has so
    /// many `symbols` whose `span` it knows.
    pub fn drop_to(&mut self, to: usize, window: &[u8], last_end: usize, symbols: usize, span: &dyn Fn(usize) -> Span) {
        let base: usize = self.counter.offset;
        // Each reduction since the last drop has taken in the symbol that was then on top, so those under it are the same.
        let first: usize = (0..symbols).rfind(|&index| start_of(span(index)) < self.last.0).unwrap_or(0);
        let oldest: Span = if symbols > 0 { span(first) } else { Span::default() };
        let dropped: [Option<Known>; 3] = [start_of(oldest), oldest.end, self.last.0]
            .map(|offset| Some((offset, (offset < base).then(|| self.recall(offset))??)));
        let mut reach = |offset: usize| -> Option<Known> {
            if offset < base {
                return dropped.into_iter().flatten().find(|&(at, _)| at == offset);
            }
            self.counter.pass(window.get(self.counter.offset - base..offset - base)?);
            Some((offset, self.counter.position(window.get(offset - base))))
        };
        while self.top.depth as usize > first {
            self.top = self.symbols.pop(self.top);
        }
        let mut last: Option<Known> = None;
        for span in (first..symbols).map(span).take_while(|&span| start_of(span) < to) {
            let start: Known = reach(start_of(span)).unwrap_or(self.last);
            let end: Known = (span.end < to).then(|| reach(span.end)).flatten().unwrap_or(start);
            self.top = self.symbols.push(self.top, [start, end], usize::MAX, false).unwrap_or(self.top);
            last = Some(end).filter(|&(at, _)| at == last_end).or(last);
        }
        self.last = last.or_else(|| reach(last_end.min(to))).unwrap_or(self.last);
        reach(to);
    }
}
