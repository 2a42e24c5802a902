//! The user's tokens that have been looked at and not yet taken. Text needs no such queue, since it can be lexed again.

use crate::heap::Queue;
use crate::lex::{Cursor, Fault, Peeked};
use crate::span::Span;
use lr_tables::TerminalIdx;

/// An item of the user's lexer, or its end.
pub struct Item<K, E> {
    pub found: Result<TerminalIdx, Fault<E>>,
    /// It has one even if the grammar does not list it.
    pub token: Option<K>,
    pub span: Span,
}

/// Items in order. The offset of a cursor is the number of the item after it. One item needs no allocator.
pub struct Held<K, E> {
    first: Option<Item<K, E>>,
    rest: Queue<Item<K, E>>,
    /// The number of `first`.
    taken: usize,
}

impl<K, E> Default for Held<K, E> {
    #[inline(always)]
    fn default() -> Self {
        Self { first: None, rest: Queue::new(), taken: 0 }
    }
}

impl<K, E> Held<K, E> {
    /// The place before the first.
    #[inline(always)]
    pub fn cursor(&self) -> Cursor {
        Cursor::at(self.taken)
    }

    /// Adds an item at the end.
    pub fn push(&mut self, item: Item<K, E>) {
        match self.first {
            None => self.first = Some(item),
            Some(_) => self.rest.push_back(item),
        }
    }

    /// Takes the first item.
    #[inline(always)]
    pub fn pop(&mut self) -> Option<Item<K, E>> {
        self.first.as_ref()?;
        self.taken += 1;
        core::mem::replace(&mut self.first, self.rest.pop_front())
    }

    /// Counts an item that was taken without being held. Nothing is held.
    #[inline(always)]
    pub fn pass(&mut self) {
        self.taken += 1;
    }

    /// Puts back the item that was taken last.
    pub fn unpop(&mut self, item: Item<K, E>) {
        self.taken -= 1;
        if let Some(second) = self.first.replace(item) {
            self.rest.push_front(second);
        }
    }

    /// The item after `at`, if it is held.
    pub fn get(&mut self, at: Cursor) -> Option<&mut Item<K, E>> {
        match at.offset.checked_sub(self.taken)? {
            0 => self.first.as_mut(),
            index => self.rest.get_mut(index - 1),
        }
    }

    /// What is known of that item.
    pub fn peek(&mut self, at: Cursor) -> Option<Peeked> {
        let Item { found, span, .. } = self.get(at)?;
        let found: Result<TerminalIdx, Fault> =
            found.as_ref().copied().map_err(|fault| fault.with_error(|| Fault::Lexer(())));
        Some(Peeked::plain(found, *span, Cursor::at(at.offset + 1)))
    }

    /// Takes that item, and drops all before it.
    pub fn take(&mut self, at: Cursor) -> Option<Item<K, E>> {
        (self.taken..=at.offset).fold(None, |_, _| self.pop())
    }
}
