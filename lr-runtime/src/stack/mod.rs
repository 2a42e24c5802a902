//! The parser's stack: uninitialised inline entries that move to the heap when they run out.
//!
//! An entry holds a symbol's value and the state *below* it. So a reduction writes no state, and the states as they were
//! when the lookahead was read can be had back after an error, which makes the expected tokens exact.
//!
//! A [`Stack`] owns the entries, and a [`StackMut`] works on them through offsets that stay in registers. Both are sound
//! for any sequence of safe calls, with a panic at any point; the worst outcome is a leak.

mod states;
mod symbols;

pub use states::States;
pub use symbols::{Done, Entries, Setting, Symbols};

use crate::span::{NOWHERE, Offset, Span, SpanSlot};
use core::marker::PhantomData;
use core::mem::{MaybeUninit, needs_drop, offset_of};
use core::ptr::NonNull;
use lr_tables::{State, corrupt};
use states::Link;

struct Entry<V, P> {
    value: V,
    span: P,
    link: Link,
}

impl<V, P> Entry<V, P> {
    const SIZE: usize = size_of::<Self>();

    /// The states of the entries at `base`. The other two are as in [`Store`].
    ///
    /// # Safety
    /// What [`Store`] says of `mark` and `saved` holds, and the entries are not changed during `'s`.
    #[inline(always)]
    unsafe fn states<'s>(base: *const Self, mark: usize, saved: usize) -> States<'s> {
        let first: *const Link = base.wrapping_byte_add(offset_of!(Self, link)).cast();
        // SAFETY: the caller vouches for the entries.
        unsafe { States::new(first, Self::SIZE, mark / Self::SIZE, saved / Self::SIZE) }
    }

    /// # Safety
    /// `entry` is in the buffer, and holds no value.
    #[inline(always)]
    unsafe fn fill(entry: *mut Self, value: V, span: P) {
        // SAFETY: the caller vouches for the pointer.
        unsafe {
            (&raw mut (*entry).value).write(value);
            (&raw mut (*entry).span).write(span);
        }
    }
}

/// The stack would pass its limit.
#[derive(Clone, Copy, Debug)]
pub struct Full;

/// The part of a stack whose type does not depend on how many entries are inline.
struct Store<V, P: SpanSlot> {
    /// The bytes at the start of the buffer that are whole entries, owned by the stack.
    live: usize,
    /// The top and the state as of the last [`StackMut::mark`]. They are seldom read, so they take no registers.
    /// Entries under `mark` have their `below`, and those from `saved` up to it their `saved`.
    mark: usize,
    saved: usize,
    state: State,
    /// The state under the symbols whose action has last failed.
    uncovered: State,
    max_depth: usize,
    /// Where the lookahead starts.
    lookahead: P::Lookahead,
    /// The buffer, once it has any capacity. Its length stays 0.
    #[cfg(feature = "alloc")]
    heap: alloc::vec::Vec<Entry<V, P>>,
    #[cfg(not(feature = "alloc"))]
    heap: PhantomData<Entry<V, P>>,
}

impl<V, P: SpanSlot> Store<V, P> {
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
    /// `inline` puts a copy beside the driver, where the optimiser can call it without tying up a register.
    ///
    /// # Safety
    /// `base` is the buffer in use, and has room for `len` entries.
    #[cfg(feature = "alloc")]
    #[cold]
    #[inline]
    unsafe fn grow(&mut self, base: *const Entry<V, P>, len: usize) -> Option<(NonNull<Entry<V, P>>, usize)> {
        if len >= self.max_depth {
            return None;
        }
        let room: usize = len.saturating_mul(4).max(64).min(self.max_depth);
        let mut heap: alloc::vec::Vec<Entry<V, P>> = alloc::vec::Vec::new();
        heap.try_reserve_exact(room).ok()?;
        // SAFETY: the caller vouches for the source, and the new buffer has room for more than `len`.
        unsafe { base.copy_to_nonoverlapping(heap.as_mut_ptr(), len) };
        self.heap = heap;
        Some((NonNull::new(self.heap.as_mut_ptr())?, room))
    }

    /// # Safety
    /// None is needed; the signature is that of the version that can grow.
    #[cfg(not(feature = "alloc"))]
    #[inline(always)]
    unsafe fn grow(&mut self, _: *const Entry<V, P>, _: usize) -> Option<(NonNull<Entry<V, P>>, usize)> {
        None
    }
}

/// Owns the entries, `N` of them inline.
pub struct Stack<V, P: SpanSlot, const N: usize> {
    store: Store<V, P>,
    inline: [MaybeUninit<Entry<V, P>>; N],
}

impl<V, P: SpanSlot, const N: usize> Stack<V, P, N> {
    /// An empty stack that may hold `max_depth` entries.
    #[inline(always)]
    pub fn new(max_depth: usize) -> Self {
        Self {
            store: Store {
                live: 0,
                mark: 0,
                saved: 0,
                state: State(0),
                uncovered: State(0),
                max_depth,
                lookahead: Offset::keep(NOWHERE),
                heap: Default::default(),
            },
            inline: [const { MaybeUninit::uninit() }; N],
        }
    }

    /// The states of the entries that were last parked.
    #[inline]
    pub fn states(&self) -> States<'_> {
        let base: *const Entry<V, P> = self.inline.as_ptr().cast();
        #[cfg(feature = "alloc")]
        let base: *const Entry<V, P> = if self.store.heap.capacity() > 0 { self.store.heap.as_ptr() } else { base };
        // SAFETY: the live entries are whole, and borrowed.
        unsafe { Entry::states(base, self.store.live, self.store.live) }
    }

    /// Starts work. Unless [`StackMut::park`] ends it, entries that need no drop are forgotten.
    #[inline(always)]
    pub fn open(&mut self) -> StackMut<'_, V, P> {
        let (base, room): (*mut Entry<V, P>, usize) = self.store.buffer(&mut self.inline);
        let top: usize = self.store.live;
        let limit: usize = room.min(self.store.max_depth) * Entry::<V, P>::SIZE;
        if !needs_drop::<V>() {
            self.store.live = 0;
        }
        (self.store.mark, self.store.saved) = (top, top);
        StackMut { base, top, limit, store: &mut self.store }
    }
}

impl<const N: usize> Stack<(), (), N> {
    /// A stack with a symbol on each of `states`.
    pub fn with_states(max_depth: usize, states: &[State]) -> Self {
        let mut store = Self::new(max_depth.max(states.len()));
        let mut stack: StackMut<'_, (), ()> = store.open();
        for &state in states {
            stack.push_with::<Full>(state, Span::default(), || Ok(())).unwrap_or_else(|_| corrupt());
        }
        stack.park();
        store
    }
}

impl<V, P: SpanSlot, const N: usize> Drop for Stack<V, P, N> {
    #[inline(always)]
    fn drop(&mut self) {
        if needs_drop::<V>() {
            let base: *mut Entry<V, P> = self.store.buffer(&mut self.inline).0;
            let len: usize = self.store.live / Entry::<V, P>::SIZE;
            // SAFETY: these entries are whole, and nothing else owns them: an entry is given up before its value
            // moves out.
            unsafe { core::ptr::slice_from_raw_parts_mut(base, len).drop_in_place() };
        }
    }
}

/// Pushes and reduces.
///
/// Positions are in bytes from `base`, the buffer in use; they are whole entries, and at most `limit`. Entries under `top`
/// are whole.
pub struct StackMut<'s, V, P: SpanSlot> {
    base: *mut Entry<V, P>,
    top: usize,
    limit: usize,
    store: &'s mut Store<V, P>,
}

impl<'s, V, P: SpanSlot> StackMut<'s, V, P> {
    const SIZE: usize = Entry::<V, P>::SIZE;

    /// Moves the top. If values need dropping the owner hears of it at once, as the next call may unwind.
    #[inline(always)]
    fn set_top(&mut self, top: usize) {
        self.top = top;
        if needs_drop::<V>() {
            self.store.live = top;
        }
    }

    /// The entry at the top, which only a caller that knows it to exist may use.
    #[inline(always)]
    fn above(&self) -> *mut Entry<V, P> {
        self.base.wrapping_byte_add(self.top)
    }

    /// Raises the top over the entry there.
    ///
    /// # Safety
    /// `top` is less than `limit`, and that entry is whole before anything can unwind.
    #[inline(always)]
    unsafe fn raise(&mut self) {
        // SAFETY: the sum is at most `limit`.
        self.set_top(unsafe { self.top.unchecked_add(Self::SIZE) });
    }

    /// Ends work, and leaves the entries to the stack.
    #[inline(always)]
    pub fn park(self) {
        self.store.live = self.top;
    }

    /// How many entries there are.
    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.top / Self::SIZE
    }

    /// Makes `top` less than `limit`.
    #[inline(always)]
    fn make_room(&mut self) -> Result<(), Full> {
        if self.top == self.limit {
            // SAFETY: `base` is the buffer in use, and `top` is in it.
            let (base, room) = unsafe { self.store.grow(self.base, self.depth()) }.ok_or(Full)?;
            (self.base, self.limit) = (base.as_ptr(), room * Self::SIZE);
        }
        Ok(())
    }

    /// Shifts a token over `state`. A large `value` is made once there is room, so that it is built where it will lie.
    #[inline(always)]
    pub fn push_with<X: From<Full>>(
        &mut self,
        state: State,
        span: Span,
        value: impl FnOnce() -> Result<V, X>,
    ) -> Result<(), X> {
        if size_of::<V>() > 2 * size_of::<usize>() && self.make_room().is_ok() {
            // SAFETY: `top` is less than `limit`.
            return value()
                .inspect_err(|_| self.store.uncovered = state)
                .map(|value| unsafe { self.put(state, span, value) });
        }
        let value: V = value().inspect_err(|_| self.store.uncovered = state)?;
        self.make_room()?;
        // SAFETY: `top` is less than `limit`.
        unsafe { self.put(state, span, value) };
        Ok(())
    }

    /// # Safety
    /// `top` is less than `limit`.
    #[inline(always)]
    unsafe fn put(&mut self, state: State, span: Span, value: V) {
        let entry: *mut Entry<V, P> = self.above();
        // SAFETY: the caller vouches for the room, and nothing here can unwind before the entry is whole.
        unsafe {
            // The owner's count is written first, so that the optimiser knows the entry to be unchanged after this.
            self.raise();
            (&raw mut (*entry).link.below).write(state.0 as u32);
            Entry::fill(entry, value, P::keep(span));
        }
    }

    /// Starts a reduction of the top `len` symbols, which are at least one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reduce(&mut self, len: usize) -> Reducing<'_, 's, V, P> {
        let Some(bytes @ 1..) = len.checked_mul(Self::SIZE) else { corrupt() };
        let Some(top) = self.top.checked_sub(bytes) else { corrupt() };
        // SAFETY: the entry is under the top, so it is whole.
        let below = State(unsafe { (*self.base.byte_add(top)).link.below as usize });
        self.set_top(top);
        Reducing { stack: self, len, below }
    }

    /// Starts a reduction of no symbols in `state`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reduce_empty(&mut self, state: State) -> Result<Reducing<'_, 's, V, P>, Full> {
        self.make_room()?;
        // SAFETY: `saved` is at most `mark`, under which `below` is set; and `top` is less than `limit`.
        unsafe {
            while self.store.saved > self.top {
                self.store.saved -= Self::SIZE;
                let entry: *mut Entry<V, P> = self.base.byte_add(self.store.saved);
                (&raw mut (*entry).link.saved).write(MaybeUninit::new((*entry).link.below));
            }
            (&raw mut (*self.above()).link.below).write(state.0 as u32);
        }
        Ok(Reducing { stack: self, len: 0, below: state })
    }

    /// Tells the reductions to come where the lookahead starts, unless it is the end of input.
    #[inline(always)]
    pub fn look_at(&mut self, start: Option<usize>) {
        self.store.lookahead = Offset::keep(start.unwrap_or(NOWHERE));
    }

    /// Remembers the states, with `state` on top, before any reduction is made for a lookahead.
    #[inline(always)]
    pub fn mark(&mut self, state: State) {
        (self.store.mark, self.store.saved, self.store.state) = (self.top, self.top, state);
    }

    /// How many entries have kept their states since the last [`mark`](Self::mark), if nothing was shifted since.
    #[inline(always)]
    pub fn unchanged(&self) -> usize {
        self.top.min(self.store.saved) / Self::SIZE
    }

    /// The states as they are.
    #[inline(always)]
    pub fn states(&self) -> States<'_> {
        self.states_on_demand()()
    }

    /// A function that gives [`Self::states`]. Until it is called, that takes no work.
    #[inline(always)]
    pub fn states_on_demand<'a>(&'a self) -> impl Fn() -> States<'a> + Copy {
        let (base, top) = (self.base, self.top);
        // SAFETY: the entries under the top are whole, and borrowed.
        move || unsafe { Entry::states(base, top, top) }
    }

    /// The top state and those under it at the last [`mark`](Self::mark), if nothing was shifted since.
    #[inline(always)]
    pub fn marked(&self) -> (State, States<'_>) {
        // SAFETY: those are the store's own, and the entries are borrowed.
        (self.store.state, unsafe { Entry::states(self.base, self.store.mark, self.store.saved) })
    }

    /// The top state, after an action has failed and taken its symbols with it.
    #[inline(always)]
    pub fn uncovered(&self) -> State {
        self.store.uncovered
    }

    /// The span of entry number `index`. If its symbol matched nothing, it starts after its end.
    #[inline(always)]
    pub fn span(&self, index: usize) -> Span {
        if index >= self.depth() {
            corrupt();
        }
        // SAFETY: the entry is under the top, so it is whole.
        unsafe { (*self.base.add(index)).span.get() }
    }

    /// Takes the top value off the stack.
    #[inline(always)]
    pub fn pop(&mut self) -> V {
        self.reduce(1).abandon().take(0, |value| value)
    }

    /// Drops the top `count` symbols, which are at least one, and returns their span.
    pub fn discard(&mut self, count: usize) -> Span {
        self.reduce(count).abandon().discard()
    }
}

/// A reduction that has begun: its symbols lie just above the top, and the entry there has its `below`.
pub struct Reducing<'c, 's, V, P: SpanSlot> {
    stack: &'c mut StackMut<'s, V, P>,
    len: usize,
    below: State,
}

impl<'c, V, P: SpanSlot> Reducing<'c, '_, V, P> {
    /// The state under the symbols.
    #[inline(always)]
    pub fn below(&self) -> State {
        self.below
    }

    /// Lets `hook` put a value in place of the symbols.
    #[inline(always)]
    pub fn run<X>(
        mut self,
        hook: impl for<'r> FnOnce(Entries<'r, V, P>, Setting<'r, P>) -> Result<Done<'r>, X>,
    ) -> Result<(), X> {
        // SAFETY: `hook` works for any lifetime, so it can join these two only with each other. Its `Done` came from
        // finishing them, which filled the entry.
        unsafe {
            let (entries, setting): (Entries<'_, V, P>, Setting<'_, P>) = self.parts();
            hook(entries, setting).inspect_err(|_| self.stack.store.uncovered = self.below)?;
            self.stack.raise();
        }
        Ok(())
    }

    /// The symbols, which leave the stack with nothing in their place. It is private, since to finish them would give a
    /// proof with a lifetime of the caller's choice.
    #[inline(always)]
    fn abandon(mut self) -> Symbols<'c, V, P> {
        // SAFETY: the two are joined at once, and the stack is borrowed for `'c`.
        let (entries, setting): (Entries<'c, V, P>, Setting<'c, P>) = unsafe { self.parts() };
        entries.symbols(setting)
    }

    /// # Safety
    /// It is called once, the stack is not used during `'r`, and the results are joined only with each other.
    #[inline(always)]
    unsafe fn parts<'r>(&mut self) -> (Entries<'r, V, P>, Setting<'r, P>) {
        let (first, len): (*mut Entry<V, P>, usize) = (self.stack.above(), self.len);
        // SAFETY: the entries are in the buffer and no longer the stack's. Those under the top are whole.
        let (slots, before): (&mut [MaybeUninit<Entry<V, P>>], P) = unsafe {
            let before: P = if self.stack.top == 0 { P::keep(Span { start: 0, end: 0 }) } else { (*first.sub(1)).span };
            (&mut *core::ptr::slice_from_raw_parts_mut(first.cast(), if len == 0 { 1 } else { len }), before)
        };
        let setting = Setting { len, before, lookahead: self.stack.store.lookahead, proof: Done(PhantomData) };
        (Entries { slots, invariant: PhantomData }, setting)
    }
}
