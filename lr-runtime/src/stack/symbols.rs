//! What a hook sees of the stack: the symbols of its production.

use super::Entry;
use crate::span::{NOWHERE, Offset, Span, SpanSlot};
use crate::tables::corrupt;
use core::marker::PhantomData;

/// The symbols of a production. Values that are not taken are forgotten. It fits in two registers, unless it has
/// the lookahead's start.
pub struct Symbols<'r, V, P: SpanSlot> {
    first: *mut Entry<V, P>,
    len: u32,
    /// The values before this one may be gone.
    next: u16,
    /// No entry lies under the first.
    is_lowest: bool,
    lookahead: P::Lookahead,
    proof: Done<'r>,
}

/// The proof that the [`Symbols`] with just this lifetime were finished.
pub struct Done<'r>(PhantomData<fn(&'r ()) -> &'r ()>);

impl<'r, V, P: SpanSlot> Symbols<'r, V, P> {
    /// # Safety
    /// For `'r`, nothing else uses the `len` whole entries at `first`, and there is room for one even if `len` is 0.
    /// Unless it `is_lowest`, a whole entry lies under them.
    #[inline(always)]
    pub(super) unsafe fn new(first: *mut Entry<V, P>, len: usize, is_lowest: bool, lookahead: P::Lookahead) -> Self {
        let Ok(len) = u32::try_from(len) else { corrupt() };
        Self { first, len, next: 0, is_lowest, lookahead, proof: Done(PhantomData) }
    }

    /// Checks how many there are, once, so that the optimiser can drop the later checks.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn exactly(self, len: u32) -> Self {
        if self.len != len || self.next != 0 {
            corrupt();
        }
        Self { len, next: 0, ..self }
    }

    /// Takes the part of symbol number `index` that `view` finds, and forgets the rest of its value. So the payload of an
    /// enum is copied at its own size. Symbols are taken from left to right.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take<T>(&mut self, index: u16, view: fn(&mut V) -> &mut T) -> T {
        if index < self.next || u32::from(index) >= self.len || index == u16::MAX {
            corrupt();
        }
        self.next = index + 1;
        // SAFETY: the entry was whole, its value was not taken, and will not be again. A part that lies within that value
        // has no other owner, as the value is never dropped.
        unsafe {
            let value: *mut V = &raw mut (*self.first.add(index.into())).value;
            let part: *const T = view(&mut *value);
            if size_of::<V>()
                .checked_sub(part.addr().wrapping_sub(value.addr()))
                .is_none_or(|room| room < size_of::<T>())
            {
                corrupt();
            }
            part.read()
        }
    }

    /// The span of the symbols from `start` up to `end`, which starts `NOWHERE` if they matched nothing. Its end is then
    /// that of the text before them.
    #[inline(always)]
    fn extent(&self, start: usize, end: usize) -> Span {
        if end > self.len as usize {
            corrupt();
        } else if end == 0 && self.is_lowest {
            return Span { start: NOWHERE, end: 0 };
        }
        // SAFETY: each entry read is one of the symbols, or else the one under them, which the test above shows to exist.
        // Spans are `Copy`, and stay when a value is taken.
        unsafe {
            let mut span = Span { start: NOWHERE, end: (*self.first.add(end).sub(1)).span.get().end };
            let mut index: usize = start;
            while span.start == NOWHERE && index < end {
                span.start = (*self.first.add(index)).span.get().start;
                index += 1;
            }
            span
        }
    }

    /// The span of the symbols from `start` up to `end`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn span(&self, start: usize, end: usize) -> Span {
        if P::EMPTY_AT_LOOKAHEAD && end == 0 {
            let at: usize = self.next_start(0);
            return Span { start: at, end: at };
        }
        let span: Span = self.extent(start, end);
        if span.start == NOWHERE { Span { start: span.end, ..span } } else { span }
    }

    /// Where the text before symbol number `index` ends.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn last_end(&self, index: usize) -> usize {
        self.extent(index, index).end
    }

    /// Where the text from symbol number `index` on starts. That may be the lookahead, if the production waited for it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_start(&self, index: usize) -> usize {
        let rest: Span = self.extent(index, self.len as usize);
        match (rest.start, self.lookahead.get()) {
            (NOWHERE, NOWHERE) => rest.end,
            (NOWHERE, start) | (start, _) => start,
        }
    }

    /// Drops the values that are left, and returns the span of all the symbols.
    #[cfg(feature = "alloc")]
    pub fn discard(self) -> Span {
        let span: Span = self.span(0, self.len as usize);
        for index in self.next.into()..self.len as usize {
            // SAFETY: the entry was whole, its value was not taken, and `self` is gone afterwards.
            unsafe { (&raw mut (*self.first.add(index)).value).drop_in_place() };
        }
        span
    }

    /// Puts `value` in place of the symbols.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn finish(self, value: V) -> Done<'r> {
        let len: usize = self.len as usize;
        let span: Span = if P::EMPTY_AT_LOOKAHEAD && len == 0 { self.span(0, 0) } else { self.extent(0, len) };
        // SAFETY: there is room for the first entry, and any value in it is taken or forgotten.
        unsafe { Entry::fill(self.first, value, P::keep(span)) };
        self.proof
    }
}
