//! What a hook sees of the stack: the symbols of its production.

use super::Entry;
use crate::span::{NOWHERE, Offset, Span, SpanSlot};
use core::marker::PhantomData;
use core::mem::MaybeUninit;
use lr_tables::corrupt;

/// The entries of a production, and room for one even if it has none.
///
/// A hook gets this reference as an argument of its own, which tells the optimiser that no action can change the entries.
/// A large value then goes from the stack to the action's result with no copy between.
pub struct Entries<'r, V, P> {
    pub(super) slots: &'r mut [MaybeUninit<Entry<V, P>>],
    /// Keeps the lifetime from shrinking to that of another [`Setting`].
    pub(super) invariant: PhantomData<Done<'r>>,
}

/// What else a hook knows. Its lifetime ties it to its [`Entries`].
pub struct Setting<'r, P: SpanSlot> {
    /// How many of the entries are whole.
    pub(super) len: usize,
    /// The span of the entry under them, or an empty one at the start of the input.
    pub(super) before: P,
    pub(super) lookahead: P::Lookahead,
    pub(super) proof: Done<'r>,
}

/// The symbols of a production. Values that are not taken are forgotten.
pub struct Symbols<'r, V, P: SpanSlot> {
    first: *mut Entry<V, P>,
    /// The values before this one may be gone.
    next: usize,
    setting: Setting<'r, P>,
}

/// The proof that the symbols with just this lifetime were finished.
pub struct Done<'r>(pub(super) PhantomData<fn(&'r ()) -> &'r ()>);

impl<'r, V, P: SpanSlot> Entries<'r, V, P> {
    /// The symbols in them.
    #[inline(always)]
    pub fn symbols(self, setting: Setting<'r, P>) -> Symbols<'r, V, P> {
        let first: *mut [MaybeUninit<Entry<V, P>>] = self.slots;
        Symbols { first: first.cast(), next: 0, setting }
    }

    /// The same. It checks how many there are, once, so that the optimiser can drop the later checks.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn exactly(self, len: usize, setting: Setting<'r, P>) -> Symbols<'r, V, P> {
        if setting.len != len {
            corrupt();
        }
        self.symbols(Setting { len, ..setting })
    }
}

impl<'r, V, P: SpanSlot> Symbols<'r, V, P> {
    /// Takes the part of symbol number `index` that `view` finds, and forgets the rest of its value. So the payload of an
    /// enum is copied at its own size. Symbols are taken from left to right.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take<T>(&mut self, index: usize, view: fn(&mut V) -> &mut T) -> T {
        if index < self.next || index >= self.setting.len {
            corrupt();
        }
        self.next = index + 1;
        // SAFETY: the entry was whole, its value was not taken, and will not be again. A part that lies within that value
        // has no other owner, as the value is never dropped.
        unsafe {
            let value: *mut V = &raw mut (*self.first.add(index)).value;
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
        if end > self.setting.len {
            corrupt();
        } else if end == 0 {
            return Span { start: NOWHERE, end: self.setting.before.get().end };
        }
        // SAFETY: each entry read is one of the symbols. Spans are `Copy`, and stay when a value is taken.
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
        let rest: Span = self.extent(index, self.setting.len);
        match (rest.start, self.setting.lookahead.get()) {
            (NOWHERE, NOWHERE) => rest.end,
            (NOWHERE, start) | (start, _) => start,
        }
    }

    /// Drops the values that are left, and returns the span of all the symbols.
    pub(super) fn discard(self) -> Span {
        let span: Span = self.span(0, self.setting.len);
        for index in self.next..self.setting.len {
            // SAFETY: the entry was whole, its value was not taken, and `self` is gone afterwards.
            unsafe { (&raw mut (*self.first.add(index)).value).drop_in_place() };
        }
        span
    }

    /// Puts `value` in place of the symbols.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn finish(self, value: V) -> Done<'r> {
        let len: usize = self.setting.len;
        let span: Span = if P::EMPTY_AT_LOOKAHEAD && len == 0 { self.span(0, 0) } else { self.extent(0, len) };
        // SAFETY: there is room for the first entry, and any value in it is taken or forgotten.
        unsafe { Entry::fill(self.first, value, P::keep(span)) };
        self.setting.proof
    }
}
