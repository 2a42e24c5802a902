//! What the grammar's actions build with: an arena, and the faults that they find.

use crate::tree::Node;
use bumpalo::Bump;
use lr_runtime::Span;
use std::cell::RefCell;
use std::collections::BTreeSet;

/// A list that grows in the arena.
pub type List<'a, T> = bumpalo::collections::Vec<'a, T>;

/// Something wrong with a program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    pub span: Span,
    pub message: String,
}

/// What must be around some text for it to be right. A parser that works from the inside out learns that later.
#[derive(Clone, Copy)]
pub enum Need {
    /// Any function, for `return`, and for `using` at the top of a script.
    Function,
    /// A function that is no arrow, or a class, for `new.target`.
    OwnThis,
    /// A method or a class, for `super`.
    Method,
    /// A pattern, for `{ a = 1 }`.
    Pattern,
    /// A tag, for a template with a bad escape.
    Tag,
    /// Nothing that makes its code strict.
    Sloppy,
}

/// The one parameter of the grammars. An action that finds a fault logs it and goes on, so that all are found.
pub struct Builder<'a> {
    pub arena: &'a Bump,
    pub source: &'a str,
    pub is_module: bool,
    pub is_typed: bool,
    faults: RefCell<Vec<Fault>>,
    /// For each [`Need`], the text that waits for it, and what is wrong if it is not met.
    waiting: [RefCell<Vec<(Span, &'static str)>>; Need::Sloppy as usize + 1],
    /// Where each `let[` starts, and each literal that has a comma after a last `...`. The tree shows neither at a glance.
    pub oddities: RefCell<BTreeSet<usize>>,
    /// Each `await` and `yield` whose function has yet to end.
    pub pauses: RefCell<Vec<Span>>,
}

impl<'a> Builder<'a> {
    pub fn new(arena: &'a Bump, source: &'a str, is_module: bool, is_typed: bool) -> Self {
        let (faults, waiting, oddities, pauses) = Default::default();
        Self { arena, source, is_module, is_typed, faults, waiting, oddities, pauses }
    }

    /// Puts a node in the arena.
    #[inline]
    pub fn node<Kind>(&self, span: Span, kind: Kind) -> &'a Node<Kind> {
        self.keep(Node { kind, span })
    }

    /// Puts any other value in the arena.
    #[inline]
    pub fn keep<T>(&self, value: T) -> &'a T {
        self.arena.alloc(value)
    }

    /// `list` with one more item, or a list of that item alone.
    #[inline]
    pub fn push<T>(&self, list: Option<List<'a, T>>, item: T) -> List<'a, T> {
        let mut list: List<'a, T> = list.unwrap_or_else(|| List::with_capacity_in(2, self.arena));
        list.push(item);
        list
    }

    /// The items of `list`, and then any `last`.
    pub fn finish<T>(&self, list: Option<List<'a, T>>, last: Option<T>) -> &'a [T] {
        let all: Option<List<'a, T>> = if let Some(last) = last { Some(self.push(list, last)) } else { list };
        all.map_or(&[], List::into_bump_slice)
    }

    #[cold]
    pub fn fault(&self, span: Span, message: impl Into<String>) {
        self.faults.borrow_mut().push(Fault { span, message: message.into() });
    }

    /// Logs a fault unless `holds`.
    #[inline]
    pub fn require(&self, holds: bool, span: Span, message: &str) {
        if !holds {
            self.fault(span, message);
        }
    }

    /// Notes that the text at `span` is wrong unless `need` is met.
    pub fn wait(&self, need: Need, span: Span, message: &'static str) {
        self.waiting[need as usize].borrow_mut().push((span, message));
    }

    /// Meets `need` for all that is in `span`, which has just been read.
    pub fn meet(&self, need: Need, span: Span) {
        let mut waiting = self.waiting[need as usize].borrow_mut();
        while waiting.pop_if(|(inner, _)| inner.start >= span.start).is_some() {}
    }

    /// Meets `need` for what is at exactly `span`.
    pub fn meet_only(&self, need: Need, span: Span) {
        let mut waiting = self.waiting[need as usize].borrow_mut();
        if let Some(index) = waiting.iter().rposition(|&(inner, _)| inner == span) {
            waiting.remove(index);
        }
    }

    /// Makes strict the code in `span`, which has just been read. TypeScript leaves these faults to its checker.
    pub fn make_strict(&self, span: Span) {
        let mut waiting = self.waiting[Need::Sloppy as usize].borrow_mut();
        while let Some((inner, message)) = waiting.pop_if(|(inner, _)| inner.start >= span.start) {
            self.require(self.is_typed, inner, message);
        }
    }

    /// All the faults, once the program has been read.
    pub fn into_faults(self) -> Vec<Fault> {
        let unmet = self.waiting.into_iter().take(Need::Sloppy as usize).flat_map(RefCell::into_inner);
        let mut faults: Vec<Fault> = self.faults.into_inner();
        faults.extend(unmet.map(|(span, message)| Fault { span, message: message.into() }));
        faults
    }
}
