//! What the grammar's actions build with: an arena, lists that grow in it, and a log of faults.

use crate::tree::{Context, Node};
use bumpalo::Bump;
use lr_runtime::Span;
use std::cell::{Cell, RefCell};

/// Something wrong with a program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    pub span: Span,
    pub message: String,
    /// Where the text that it depends on starts. For a part that is out of order, that is before its span.
    pub since: usize,
}

impl Fault {
    /// One that depends on nothing before `span`.
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        Self { span, message: message.into(), since: span.start }
    }
}

/// The context that an expression has until it turns out to be a target.
pub const fn load() -> Cell<Context> {
    Cell::new(Context::Load)
}

/// The one parameter of the grammar. An action that finds a fault logs it and goes on, so that all are found.
pub struct Builder<'a> {
    pub arena: &'a Bump,
    /// Where the text being parsed starts in the file. It is 0 except in a field of an f-string.
    pub offset: usize,
    pub faults: RefCell<Vec<Fault>>,
}

impl<'a> Builder<'a> {
    /// A builder for text that starts at `offset`.
    pub fn new(arena: &'a Bump, offset: usize) -> Self {
        Self { arena, offset, faults: RefCell::default() }
    }

    /// The place in the file of a span of the text being parsed.
    #[inline(always)]
    pub fn place(&self, span: Span) -> Span {
        Span { start: self.offset + span.start, end: self.offset + span.end }
    }

    /// Puts a node in the arena.
    #[inline(always)]
    pub fn node<Kind>(&self, span: Span, kind: Kind) -> &'a Node<Kind> {
        self.arena.alloc_with(|| Node { kind, span: self.place(span) })
    }

    /// Puts any other value in the arena.
    #[inline(always)]
    pub fn keep<T>(&self, value: T) -> &'a T {
        self.arena.alloc(value)
    }

    /// Logs a fault at a place in the file.
    #[cold]
    pub fn fault(&self, span: Span, message: impl Into<String>) {
        self.faults.borrow_mut().push(Fault::new(span, message));
    }

    /// Logs that what is at `span` is out of order in a list, counting from the part at `first`.
    #[cold]
    pub fn misplaced(&self, first: Span, span: Span, message: &str) {
        self.faults.borrow_mut().push(Fault { since: first.start, ..Fault::new(span, message) });
    }

    /// A list of one item. Most get no more, so it has no room to spare.
    #[inline(always)]
    pub fn list<T: Copy>(&self, item: T) -> List<'a, T> {
        List { room: self.arena.alloc([item]), length: 1 }
    }

    /// `list` with one more item.
    #[inline(always)]
    pub fn push<T: Copy>(&self, List { mut room, length }: List<'a, T>, item: T) -> List<'a, T> {
        if length == room.len() {
            room = self.grow(room, item);
        }
        room[length] = item;
        List { room, length: length + 1 }
    }

    #[inline(never)]
    fn grow<T: Copy>(&self, full: &[T], filler: T) -> &'a mut [T] {
        if let [only] = *full {
            return self.arena.alloc([only; 4]);
        }
        let room: &mut [T] = self.arena.alloc_slice_fill_copy(full.len() * 3, filler);
        room[..full.len()].copy_from_slice(full);
        room
    }
}

/// A list that grows in the arena. Unlike a `Vec`, it is never freed, so the parser's stack has nothing to drop.
pub struct List<'a, T> {
    room: &'a mut [T],
    length: usize,
}

impl<'a, T> List<'a, T> {
    /// The items.
    #[inline(always)]
    pub fn finish(self) -> &'a [T] {
        &self.room[..self.length]
    }
}
