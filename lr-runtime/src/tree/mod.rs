//! Lossless trees: every byte of the input, under the rules that read it.

mod build;
mod comments;
mod hooks;
mod name;
mod neighbours;
mod node;
mod outline;
mod owned;
mod siblings;
mod store;
mod text;
mod tokens;
mod walk;

pub use name::NameId;
pub use node::{Bound, Node};
pub use owned::OwnedTree;
pub use store::NodeKind;
pub use walk::Visit;

use crate::error::Error;
use crate::lex::{Lexer, Memory, Patterns};
use crate::machine::Forking;
use crate::parse::{Job, Language, Text};
use crate::span::Span;
use crate::terminal::Names;
use alloc::vec::Vec;
use build::Builder;
use core::convert::Infallible;
use core::ops::{Index, Range};
use hooks::Building;
use lr_tables::State;
use siblings::Place;
use store::Store;

/// What [`Parser::tree`](crate::Parser::tree) returns. `S` is `str`, or `[u8]` for a grammar with `#[bytes]`.
///
/// It displays as an indented outline.
///
/// ```
/// lr_macros::grammar! {
///     grammar List;
///     tokens { skip " ", Word = r"[a-z]+" }
///     pub list { "[" sep<Word, ","> "]" }
/// }
///
/// let tree: lr_runtime::Tree<'_> = List::list().tree("[to be]");
/// assert_eq!(tree.root().children().map(|child| child.name()).collect::<Vec<&str>>(), ["[", "Word", ",", "Word", "]"]);
/// assert_eq!(tree.root().leaves().map(|leaf| leaf.text()).collect::<String>(), "[to be]");
/// assert_eq!(tree.errors()[0].to_string(), "expected `]` or `,`, found Word; inserted `,`");
/// ```
pub struct Tree<'input, S: ?Sized = str, V = Names<'static>> {
    input: &'input S,
    body: Body<V>,
}

/// All of a tree but its text.
#[derive(Clone)]
struct Body<V> {
    names: V,
    store: Store,
    errors: Vec<Error<Infallible, V>>,
}

/// What a parse leaves: the tree so far, whether the input was accepted, and its errors.
type Parsed<'g> = (Builder<'g>, bool, Vec<Error<Infallible, Names<'g>>>);

impl<'g> Body<Names<'g>> {
    /// The tree that `parse` builds from the state `start`, of an input with this `length`.
    fn new(language: impl Language<'g>, start: State, length: usize, parse: impl FnOnce() -> Parsed<'g>) -> Self {
        let (names, shapes) = (language.names(), language.shapes());
        let finish = |(builder, is_accepted, errors): Parsed<'g>| -> Option<Self> {
            Some(Self { names, store: builder.finish(names, shapes, start, is_accepted)?, errors })
        };
        let refuse = |reason: &'static str| -> Self {
            finish((Builder::new(length), false, alloc::vec![Error::past_limit(names, Span::default(), reason)]))
                .expect("a tree of one leaf has few rules")
        };
        if u32::try_from(length).is_err() {
            return refuse("a tree cannot hold 4 GiB of input");
        }
        finish(parse()).unwrap_or_else(|| refuse("a tree cannot hold more than 500000000 nodes of rules"))
    }

    fn root<'input, S: ?Sized>(&self, input: &'input S) -> Node<'_, 'input, S, Names<'g>> {
        Node { tree: self, input, place: Place::Branch(self.store.branches.len() as u32 - 1) }
    }

    fn node_at<'input, S: ?Sized>(&self, input: &'input S, offset: usize) -> Option<Node<'_, 'input, S, Names<'g>>> {
        let after: usize = self.store.leaves.partition_point(|leaf| leaf.start as usize <= offset);
        (offset < self.store.length).then(|| self.root(input).leaf(after as u32 - 1))
    }
}

#[doc(hidden)]
impl Tree<'_> {
    /// How many names of fields a node has room to tell apart. Several on one child count as one more.
    pub const MOST_FIELDS: usize = store::MOST_ROLES - 1;

    /// Whether a tree has room for the fields of a grammar. Only a call of `tree` asks, so one with more can still parse.
    pub const fn has_room_for(names: Names<'_>) -> bool {
        names.fields.count() <= store::MOST_ROLES
    }
}

impl<'input, 'g, S: ?Sized> Tree<'input, S, Names<'g>> {
    /// The tree of `input` from the state `start`, by a parser with `N` entries inline. It is not promised.
    #[doc(hidden)]
    pub fn parse<L, const N: usize>(language: L, start: State, max_depth: usize, input: &'input S) -> Self
    where
        L: Language<'g> + Patterns<Input = S>,
        S: AsRef<[u8]> + Index<Range<usize>, Output = S>,
    {
        let length: usize = input.as_ref().len();
        let parse = || -> Parsed<'g> {
            // No action runs, so a tree can start again after an error. Valid input then need not pay for recovery's notes.
            let mut job: Job<Building<'g, L, Text<'input, S>, ()>, N> =
                Job { start, max_depth, hooks: Building::new(language, length) };
            if job.parse(Lexer::new(language, input, &mut Memory::<N>::new(max_depth))).is_ok() {
                return (job.hooks.builder, true, Vec::new());
            }
            drop(job);
            let hooks: Building<'g, L, Text<'input, S>, <L::Forking as Forking>::SpanSlot> =
                Building::new(language, length);
            let (value, errors, hooks) = Job::<_, N> { start, max_depth, hooks }.recover_text(input);
            (hooks.builder, value.is_some(), errors)
        };
        Self { input, body: Body::new(language, start, length, parse) }
    }

    /// The node of the entry rule. Its span is all of the input.
    pub fn root(&self) -> Node<'_, 'input, S, Names<'g>> {
        self.body.root(self.input)
    }

    /// The leaf that holds the byte at `offset`, if the input is that long.
    pub fn node_at(&self, offset: usize) -> Option<Node<'_, 'input, S, Names<'g>>> {
        self.body.node_at(self.input, offset)
    }

    /// The errors that [`recover`](crate::Parser::recover) gives if no action fails. Empty if the input is valid.
    ///
    /// Under `#[syntax]` the repairs may differ, as a tree can also insert a token whose value an action would need.
    pub fn errors(&self) -> &[Error<Infallible, Names<'g>>] {
        &self.body.errors
    }
}

impl<S: ?Sized, V: Copy> Clone for Tree<'_, S, V> {
    fn clone(&self) -> Self {
        Self { input: self.input, body: self.body.clone() }
    }
}
