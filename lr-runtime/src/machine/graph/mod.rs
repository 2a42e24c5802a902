//! Any number of stacks of states, which share their lower entries with each other and with the real parser.
//!
//! It is the graph-structured stack of Tomita, "Efficient Parsing for Natural Language" (1986). An *entry* is a symbol and
//! the state after it, and lies on a *node*: one or more sibling entries that have the same state. Feeding a terminal to
//! some stacks gives new ones and changes no others, so that repair can try many terminals on the same.

mod alone;
mod collect;
mod derivation;
mod question;
mod round;
mod split;

pub use derivation::Tie;
pub use question::base_accepts;

use super::base::Base;
use crate::span::{NOWHERE, Span};
use alloc::vec::Vec;
use alone::Alone;
use derivation::{Derivation, Derivations};
use lr_tables::{Move, Rival, State, TerminalIdx, corrupt, step};

/// The most steps that one terminal may take.
pub const MOST_STEPS: usize = 1 << 24;

/// The most entries, and the most derivations, that there may be before a terminal is fed. It keeps their numbers in range.
const MOST_ITEMS: usize = 1 << 30;

/// Where stacks branch more widely than this, only so many are popped.
const MOST_POPPED: usize = 4;

/// The work has passed its bound.
pub struct Spent;

/// The number of an entry, which also stands for the node that it is the first entry of. The states of the base come first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct EntryId(u32);

impl EntryId {
    /// What lies under the start state, and comes after the last sibling.
    const NONE: Self = Self(0);
}

/// One or more stacks, known by their top entries. Those are siblings, whatever their states.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stacks(EntryId);

/// A symbol on a node.
#[derive(Clone, Copy)]
struct Symbol {
    below: EntryId,
    /// The rivals that were taken to make it.
    derivation: Derivation,
    /// Where its first token since the base starts, or `NOWHERE`.
    start: usize,
}

impl Symbol {
    /// One that has no token and took no rival.
    fn on(below: EntryId) -> Self {
        Self { below, derivation: Derivation::PLAIN, start: NOWHERE }
    }
}

#[derive(Clone, Copy)]
struct Entry {
    symbol: Symbol,
    /// The state after it. On top it may be a hook instead, which runs with the next terminal: so two readings that make
    /// one rule make it in the same round, and meet there.
    next: Move,
    sibling: EntryId,
    // These three sum up what lies under it, following the first entry of each node.
    /// How many states there are, with its own.
    height: u32,
    /// Equal for equal states, and seldom otherwise.
    hash: u64,
    /// Whether any of those nodes has several entries.
    is_shared: bool,
}

impl Entry {
    /// The state after it, unless it is on top.
    fn state(&self) -> State {
        State(self.next.0)
    }
}

/// A terminal to feed.
#[derive(Clone, Copy)]
pub struct Token {
    pub terminal: TerminalIdx,
    /// Where it is, and where the token before it ends. They serve only to place a tie.
    pub span: Span,
    pub last_end: usize,
}

/// How much a graph held at some time.
#[derive(Clone, Copy)]
pub struct Size {
    entries: usize,
    derivations: derivation::Size,
}

/// The entries that lie on a base. Every method must be given the base that it was started with.
#[derive(Default)]
pub struct Graph {
    /// The top state of the base.
    base_top: EntryId,
    entries: Vec<Entry>,
    derivations: Derivations,
    round: round::Scratch,
    /// How many entries the last collection left.
    live: usize,
    /// All the work done.
    pub steps: usize,
}

/// Adds `number` to a hash.
#[inline]
pub fn mix(hash: u64, number: usize) -> u64 {
    (hash ^ hash >> 32 ^ number as u64).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

impl Graph {
    /// Starts again, and returns the one stack that is the base as it stands.
    pub fn start(&mut self, base: Base<'_>) -> Stacks {
        self.base_top = EntryId(u32::try_from(base.height()).unwrap_or_else(|_| corrupt()));
        self.entries.clear();
        self.derivations.clear();
        self.live = 0;
        Stacks(self.base_top)
    }

    /// Where `id` is among the graph's own entries, unless it is the base's.
    #[inline(always)]
    fn index(&self, id: EntryId) -> Option<usize> {
        id.0.checked_sub(self.base_top.0 + 1).map(|index| index as usize)
    }

    #[inline(always)]
    fn own(&self, id: EntryId) -> Option<&Entry> {
        step();
        self.entries.get(self.index(id)?)
    }

    /// The entry `id`, which is not `NONE`.
    #[inline(always)]
    fn entry(&self, base: &Base<'_>, id: EntryId) -> Entry {
        match self.own(id) {
            Some(&entry) => entry,
            None => Entry {
                symbol: Symbol::on(EntryId(id.0 - 1)),
                next: base.state(id.0 as usize).enter(),
                sibling: EntryId::NONE,
                height: id.0,
                hash: mix(0, id.0 as usize),
                is_shared: false,
            },
        }
    }

    /// `first` and the siblings after it.
    #[inline]
    fn siblings(&self, base: Base<'_>, first: EntryId) -> impl Iterator<Item = Entry> {
        let get = move |id: EntryId| -> Option<Entry> { (id != EntryId::NONE).then(|| self.entry(&base, id)) };
        core::iter::successors(get(first), move |entry| get(entry.sibling))
    }

    #[inline(always)]
    fn summed_up(&self, symbol: Symbol, next: Move, sibling: EntryId) -> Entry {
        let (height, hash, is_shared) = match self.own(symbol.below) {
            Some(under) => (under.height, under.hash, under.is_shared || under.sibling != EntryId::NONE),
            None => (symbol.below.0, mix(0, symbol.below.0 as usize), false),
        };
        Entry { symbol, next, sibling, height: height + 1, hash: mix(hash, next.0), is_shared }
    }

    #[inline(always)]
    fn push(&mut self, symbol: Symbol, next: Move, sibling: EntryId) -> EntryId {
        self.entries.push(self.summed_up(symbol, next, sibling));
        EntryId(self.base_top.0 + self.entries.len() as u32)
    }

    /// The stacks that have these top entries, in this order, if there are any.
    fn gather(&mut self, tops: impl DoubleEndedIterator<Item = (Symbol, Move)>) -> Option<Stacks> {
        let first: EntryId = tops.rfold(EntryId::NONE, |sibling, (symbol, next)| self.push(symbol, next, sibling));
        (first != EntryId::NONE).then_some(Stacks(first))
    }

    /// How much it holds.
    #[inline]
    pub fn size(&self) -> Size {
        Size { entries: self.entries.len(), derivations: self.derivations.size() }
    }

    /// Frees all the stacks that were made since it had this `size`.
    #[inline]
    pub fn truncate(&mut self, size: Size) {
        self.entries.truncate(size.entries);
        self.derivations.truncate(size.derivations);
    }

    /// Those of `stacks` that take `token`, after it; if any do.
    pub fn feed(&mut self, base: &Base<'_>, stacks: Stacks, token: Token) -> Result<Option<Stacks>, Spent> {
        let size: Size = self.size();
        if size.entries.max(size.derivations.count()) > MOST_ITEMS {
            return Err(Spent);
        }
        let is_one: bool = self.own(stacks.0).is_none_or(|top| top.sibling == EntryId::NONE);
        let fed: Result<Option<Stacks>, Spent> = match is_one.then(|| self.feed_alone(base, stacks.0, token)) {
            Some(Alone::Takes(top)) => return Ok(Some(Stacks(top))),
            Some(Alone::Refuses) => Ok(None),
            Some(Alone::Forks) | None => {
                self.truncate(size);
                self.feed_each(base, stacks, token).map(Ok).unwrap_or_else(|| {
                    self.truncate(size);
                    self.feed_all(*base, stacks, token)
                })
            }
        };
        if !matches!(fed, Ok(Some(_))) {
            self.truncate(size);
        }
        fed
    }

    /// The stacks of both.
    pub fn union(&mut self, base: Base<'_>, one: Stacks, other: Stacks) -> Stacks {
        let tops = self.siblings(base, one.0).chain(self.siblings(base, other.0));
        let tops: Vec<(Symbol, Move)> = tops.map(|top| (top.symbol, top.next)).collect();
        self.steps += tops.len();
        self.gather(tops.into_iter()).unwrap_or(one)
    }

    /// Some of `stacks` that have `count` symbols, without them. They keep the rivals that those symbols took.
    pub fn pop(&mut self, base: Base<'_>, mut stacks: Stacks, count: usize) -> Option<Stacks> {
        if self.is_base(stacks) {
            return Some(Stacks(EntryId(stacks.0.0.checked_sub(u32::try_from(count).ok()?).filter(|&id| id > 0)?)));
        }
        for _ in 0..count {
            let mut tops: Vec<(Symbol, Move)> = Vec::new();
            for top in self.siblings(base, stacks.0).take(MOST_POPPED).collect::<Vec<Entry>>() {
                for Entry { symbol, next, .. } in
                    self.siblings(base, top.symbol.below).take(MOST_POPPED).collect::<Vec<Entry>>()
                {
                    self.steps += tops.len() + 1;
                    if !tops.iter().any(|known| (known.0.below, known.1) == (symbol.below, next)) {
                        let derivation: Derivation = self.derivations.join(symbol.derivation, top.symbol.derivation);
                        tops.push((Symbol { derivation, ..symbol }, next));
                    }
                }
            }
            stacks = self.gather(tops.into_iter())?;
        }
        Some(stacks)
    }

    /// Whether `stacks` is the base, or a lower part of it.
    pub fn is_base(&self, stacks: Stacks) -> bool {
        stacks.0 <= self.base_top
    }

    /// Whether `stacks` is just one stack.
    pub fn is_single(&self, stacks: Stacks) -> bool {
        self.own(stacks.0).is_none_or(|top| top.sibling == EntryId::NONE && !top.is_shared)
    }

    /// The move after the top symbol of the first of `stacks`.
    pub fn next(&self, base: Base<'_>, stacks: Stacks) -> Move {
        self.entry(&base, stacks.0).next
    }

    /// The states under the symbols of the first of `stacks`, from the bottom up, and the move after the top one.
    pub fn states(&self, base: Base<'_>, stacks: Stacks) -> (Vec<State>, Move) {
        let top: Entry = self.entry(&base, stacks.0);
        let under =
            |entry: &Entry| (entry.symbol.below != EntryId::NONE).then(|| self.entry(&base, entry.symbol.below));
        let mut states: Vec<State> = core::iter::successors(under(&top), under).map(|entry| entry.state()).collect();
        states.reverse();
        (states, top.next)
    }

    /// How many symbols the first of `stacks` has.
    pub fn depth(&self, stacks: Stacks) -> usize {
        self.own(stacks.0).map_or(stacks.0.0, |top| top.height) as usize - 1
    }

    /// The one of `stacks` that has the fewest symbols, or some of them with that one first.
    pub fn lowest(&mut self, base: Base<'_>, stacks: Stacks) -> Stacks {
        match self.siblings(base, stacks.0).min_by_key(|top| top.height) {
            Some(top) if !self.is_single(stacks) => Stacks(self.push(top.symbol, top.next, EntryId::NONE)),
            _ => stacks,
        }
    }

    /// Equal for equal stacks, and seldom otherwise.
    pub fn hash(&self, base: Base<'_>, stacks: Stacks) -> u64 {
        self.siblings(base, stacks.0).fold(0, |sum, top| sum.wrapping_add(top.hash))
    }

    /// Adds the rivals that the first of `stacks` took, and the innermost ties among them, both last first.
    pub fn choices(&mut self, stacks: Stacks, choices: &mut Vec<Rival>, ties: &mut Vec<Tie>) {
        let mut id: EntryId = stacks.0;
        while let Some(&Entry { symbol, .. }) = self.own(id) {
            self.derivations.list(symbol.derivation, choices, ties);
            id = symbol.below;
        }
    }
}
