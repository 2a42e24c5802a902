//! The parser's stack: uninitialised inline entries that move to the heap when they run out.
//!
//! An entry holds a symbol's value and the state *below* it. So a reduction writes no state, and the states as they were
//! when the lookahead was read can be had back after an error, which makes the expected tokens exact.
//!
//! A [`Stack`] owns the entries, and a [`Cursor`] works on them through offsets that stay in registers. Both are sound
//! for any sequence of safe calls, with a panic at any point; the worst outcome is a leak.

use crate::machine::{Machine, Shortcuts};
use crate::span::{Span, SpanSlot};
use crate::tables::{Tables, corrupt};
use core::marker::PhantomData;
use core::mem::{MaybeUninit, needs_drop};

/// The start of a symbol that matched nothing. Its end is that of the text before it.
const NOWHERE: usize = usize::MAX;

struct Entry<V, P> {
    value: V,
    span: P,
    below: u32,
    /// A copy of `below`, made before an empty reduction overwrites it.
    saved: MaybeUninit<u32>,
}

impl<V, P> Entry<V, P> {
    const SIZE: usize = size_of::<Self>();
}

/// The stack would pass its limit.
#[derive(Clone, Copy, Debug)]
pub struct Full;

/// The part of a stack whose type does not depend on how many entries are inline.
struct Store<V, P> {
    /// The bytes at the start of the buffer that are whole entries, owned by the stack.
    live: usize,
    /// As [`Cursor::unchanged`], when the last cursor was parked.
    unchanged: usize,
    max_depth: usize,
    /// The buffer, once it has any capacity. Its length stays 0.
    #[cfg(feature = "alloc")]
    heap: alloc::vec::Vec<Entry<V, P>>,
    #[cfg(not(feature = "alloc"))]
    heap: PhantomData<Entry<V, P>>,
}

impl<V, P> Store<V, P> {
    /// The buffer in use, and how many entries it has room for.
    #[inline(always)]
    fn buffer(&mut self, inline: &mut [MaybeUninit<Entry<V, P>>]) -> (*mut Entry<V, P>, usize) {
        #[cfg(feature = "alloc")]
        if self.heap.capacity() > 0 {
            return (self.heap.as_mut_ptr(), self.heap.capacity());
        }
        (inline.as_mut_ptr().cast(), inline.len())
    }

    /// Moves the `len` entries at `base` to a larger buffer. Returns it, and how many entries may go in it.
    ///
    /// # Safety
    /// `base` is the buffer in use, and has room for `len` entries.
    #[cfg(feature = "alloc")]
    #[cold]
    #[inline(never)]
    unsafe fn grow(&mut self, base: *const Entry<V, P>, len: usize) -> Option<(*mut Entry<V, P>, usize)> {
        if len >= self.max_depth {
            return None;
        }
        let room: usize = len.saturating_mul(4).max(64).min(self.max_depth);
        let mut heap: alloc::vec::Vec<Entry<V, P>> = alloc::vec::Vec::new();
        heap.try_reserve_exact(room).ok()?;
        // SAFETY: the caller vouches for the source, and the new buffer has room for more than `len`.
        unsafe { base.copy_to_nonoverlapping(heap.as_mut_ptr(), len) };
        self.heap = heap;
        Some((self.heap.as_mut_ptr(), room))
    }

    /// # Safety
    /// None is needed; the signature is that of the version that can grow.
    #[cfg(not(feature = "alloc"))]
    #[inline(always)]
    unsafe fn grow(&mut self, _: *const Entry<V, P>, _: usize) -> Option<(*mut Entry<V, P>, usize)> {
        None
    }
}

/// Owns the entries, `N` of them inline.
pub struct Stack<V, P, const N: usize> {
    store: Store<V, P>,
    inline: [MaybeUninit<Entry<V, P>>; N],
}

impl<V, P, const N: usize> Stack<V, P, N> {
    /// An empty stack that may hold `max_depth` entries.
    #[inline(always)]
    pub fn new(max_depth: usize) -> Self {
        Self {
            store: Store { live: 0, unchanged: 0, max_depth, heap: Default::default() },
            inline: [const { MaybeUninit::uninit() }; N],
        }
    }

    /// The states of the entries that the last cursor left.
    pub fn states(&self) -> States<'_, V, P> {
        let base: *const Entry<V, P> = self.inline.as_ptr().cast();
        #[cfg(feature = "alloc")]
        let base: *const Entry<V, P> = if self.store.heap.capacity() > 0 { self.store.heap.as_ptr() } else { base };
        States { base, mark: self.store.live, saved: self.store.live, borrow: PhantomData }
    }

    /// Starts work. Unless [`Cursor::park`] ends it, entries that need no drop are forgotten.
    #[inline(always)]
    pub fn cursor(&mut self) -> Cursor<'_, V, P> {
        let (base, room): (*mut Entry<V, P>, usize) = self.store.buffer(&mut self.inline);
        let top: usize = self.store.live;
        let limit: usize = room.min(self.store.max_depth) * Entry::<V, P>::SIZE;
        if !needs_drop::<V>() {
            self.store.live = 0;
        }
        Cursor { base, top, limit, mark: top, saved: top, unchanged: self.store.unchanged, store: &mut self.store }
    }
}

impl<V, P, const N: usize> Drop for Stack<V, P, N> {
    #[inline(always)]
    fn drop(&mut self) {
        if needs_drop::<V>() {
            let base: *mut Entry<V, P> = self.store.buffer(&mut self.inline).0;
            let len: usize = self.store.live / Entry::<V, P>::SIZE;
            // SAFETY: these entries are whole, and nothing else owns them: a cursor gives up an entry before it moves a
            // value out.
            unsafe { core::ptr::slice_from_raw_parts_mut(base, len).drop_in_place() };
        }
    }
}

/// Pushes and reduces.
///
/// Positions are in bytes from `base`, the buffer in use; they are whole entries, and at most `limit`. Entries under `top`
/// are whole. Those under `mark` have their `below`, and those from `saved` up to `mark` their `saved`.
pub struct Cursor<'s, V, P> {
    base: *mut Entry<V, P>,
    top: usize,
    limit: usize,
    mark: usize,
    saved: usize,
    /// No entry under this has had its `below` written since the last mark.
    unchanged: usize,
    store: &'s mut Store<V, P>,
}

impl<'s, V, P: SpanSlot> Cursor<'s, V, P> {
    const SIZE: usize = Entry::<V, P>::SIZE;

    /// Moves the top. If values need dropping the owner hears of it at once, as the next call may unwind.
    #[inline(always)]
    fn set_top(&mut self, top: usize) {
        self.top = top;
        if needs_drop::<V>() {
            self.store.live = top;
        }
    }

    /// The entry `index` places above the top, which only a caller that knows it to exist may use.
    #[inline(always)]
    fn above(&self, index: usize) -> *mut Entry<V, P> {
        self.base.wrapping_byte_add(self.top).wrapping_add(index)
    }

    /// Makes the entry at the top whole, and raises the top over it.
    ///
    /// # Safety
    /// `top` is less than `limit`, and the entry there has its `below`.
    #[inline(always)]
    unsafe fn complete(&mut self, value: V, span: P) {
        // SAFETY: the caller vouches that there is room, and so the sum is at most `limit`.
        unsafe {
            (&raw mut (*self.above(0)).value).write(value);
            (&raw mut (*self.above(0)).span).write(span);
            self.set_top(self.top.unchecked_add(Self::SIZE));
        }
    }

    /// Ends work, and leaves the entries to the next cursor.
    #[inline(always)]
    pub fn park(self) {
        self.store.live = self.top;
        self.store.unchanged = self.unchanged;
    }

    /// How many entries there are.
    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.top / Self::SIZE
    }

    /// Prepares for a new entry: makes `top` less than `limit`.
    #[inline(always)]
    fn make_room(&mut self) -> Result<(), Full> {
        self.unchanged = self.unchanged.min(self.top);
        if self.top == self.limit {
            // SAFETY: `base` is the buffer in use, and `top` is in it.
            let (base, room): (*mut Entry<V, P>, usize) =
                unsafe { self.store.grow(self.base, self.depth()) }.ok_or(Full)?;
            (self.base, self.limit) = (base, room * Self::SIZE);
        }
        Ok(())
    }

    /// Shifts a token's value over `state`.
    #[inline(always)]
    pub fn push(&mut self, state: usize, value: V, span: Span) -> Result<(), Full> {
        self.make_room()?;
        // SAFETY: `top` is less than `limit`.
        unsafe {
            (&raw mut (*self.above(0)).below).write(state as u32);
            self.complete(value, P::keep(span));
        }
        Ok(())
    }

    /// Starts a reduction of the top `len` symbols, which are at least one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reduce(&mut self, len: usize) -> Reduction<'_, 's, V, P> {
        let Some(bytes @ 1..) = len.checked_mul(Self::SIZE) else { corrupt() };
        let Some(top) = self.top.checked_sub(bytes) else { corrupt() };
        self.set_top(top);
        Reduction { cursor: self, len, next: 0 }
    }

    /// Starts a reduction of no symbols in `state`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reduce_empty(&mut self, state: usize) -> Result<Reduction<'_, 's, V, P>, Full> {
        self.make_room()?;
        // SAFETY: `saved` is at most `mark`, under which `below` is set; and `top` is less than `limit`.
        unsafe {
            while self.saved > self.top {
                self.saved -= Self::SIZE;
                let entry: *mut Entry<V, P> = self.base.byte_add(self.saved);
                (&raw mut (*entry).saved).write(MaybeUninit::new((*entry).below));
            }
            (&raw mut (*self.above(0)).below).write(state as u32);
        }
        Ok(Reduction { cursor: self, len: 0, next: 0 })
    }

    /// Remembers the states, as a lookahead is about to be read. Returns how many entries have kept their states since
    /// the mark before.
    #[inline(always)]
    pub fn mark(&mut self) -> usize {
        (self.mark, self.saved) = (self.top, self.top);
        core::mem::replace(&mut self.unchanged, self.top).min(self.top) / Self::SIZE
    }

    /// The states as they were at the last [`mark`](Self::mark), if nothing was shifted since.
    #[inline(always)]
    pub fn marked(&self) -> States<'_, V, P> {
        States { base: self.base, mark: self.mark, saved: self.saved, borrow: PhantomData }
    }
}

/// The state under each entry of a stack.
pub struct States<'c, V, P> {
    base: *const Entry<V, P>,
    mark: usize,
    saved: usize,
    borrow: PhantomData<&'c ()>,
}

impl<'c, V, P> States<'c, V, P> {
    /// The machine for a parser that has these entries, and is in `state`.
    #[inline(always)]
    pub fn machine(
        self,
        tables: &'c Tables<'c>,
        state: usize,
        shortcuts: Option<&'c Shortcuts>,
    ) -> Machine<'c, impl Fn(usize) -> usize> {
        Machine { tables, state, depth: self.depth(), below: move |entry: usize| self.below(entry - 1), shortcuts }
    }

    /// How many entries there are.
    #[inline]
    pub fn depth(&self) -> usize {
        self.mark / Entry::<V, P>::SIZE
    }

    /// The state under entry number `index`.
    #[inline]
    pub fn below(&self, index: usize) -> usize {
        if index >= self.depth() {
            corrupt();
        }
        // SAFETY: the entry is under `mark`, so the field that is read is set, and the entries are borrowed.
        unsafe {
            let entry: *const Entry<V, P> = self.base.add(index);
            (if index * Entry::<V, P>::SIZE < self.saved { (*entry).below } else { (*entry).saved.assume_init() })
                as usize
        }
    }
}

/// The symbols of a production, just above the top of the stack. Values that are not taken are forgotten.
///
/// The entry at the top has room for the result, and has its `below`.
pub struct Reduction<'c, 's, V, P> {
    cursor: &'c mut Cursor<'s, V, P>,
    len: usize,
    /// The values before this one may be gone.
    next: usize,
}

impl<V, P: SpanSlot> Reduction<'_, '_, V, P> {
    /// Takes the value of symbol number `index`. Symbols are taken from left to right.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take(&mut self, index: usize) -> V {
        if index < self.next || index >= self.len {
            corrupt();
        }
        self.next = index + 1;
        // SAFETY: the entry was whole when the reduction began, its value was not taken, and will not be again.
        unsafe { (&raw const (*self.cursor.above(index)).value).read() }
    }

    /// The span of the symbols from `start` up to `end`, which starts `NOWHERE` if they matched nothing.
    #[inline(always)]
    fn extent(&self, start: usize, end: usize) -> Span {
        if end > self.len {
            corrupt();
        } else if end == 0 && self.cursor.top == 0 {
            return Span { start: NOWHERE, end: 0 };
        }
        // SAFETY: each entry read is one of the symbols, or else the one under them, which the test above shows to exist.
        // Spans are `Copy`, and stay when a value is taken.
        unsafe {
            let mut span: Span = Span { start: NOWHERE, end: (*self.cursor.above(end).sub(1)).span.get().end };
            let mut index: usize = start;
            while span.start == NOWHERE && index < end {
                span.start = (*self.cursor.above(index)).span.get().start;
                index += 1;
            }
            span
        }
    }

    /// The span of the symbols from `start` up to `end`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn span(&self, start: usize, end: usize) -> Span {
        let span: Span = self.extent(start, end);
        if span.start == NOWHERE { Span { start: span.end, ..span } } else { span }
    }

    /// Puts `value` in place of the symbols, and returns the state under it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn finish(self, value: V) -> usize {
        let span: P = P::keep(self.extent(0, self.len));
        // SAFETY: the entry at the top has room and its `below`.
        unsafe {
            let below: usize = (*self.cursor.above(0)).below as usize;
            self.cursor.complete(value, span);
            below
        }
    }
}
