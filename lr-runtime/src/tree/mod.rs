//! Lossless trees: every byte of the input, under the rules that read it.

mod build;
mod hooks;
mod name;
mod node;
mod outline;
mod siblings;
mod store;
mod walk;

pub use name::NameId;
pub use node::Node;
pub use store::NodeKind;
pub use walk::Visit;

use crate::error::Error;
use crate::lex::Patterns;
use crate::machine::Forking;
use crate::parse::{Job, Language};
use crate::span::Span;
use crate::terminal::Names;
use alloc::vec::Vec;
use build::Builder;
use core::convert::Infallible;
use core::ops::{Index, Range};
use hooks::Building;
use lr_tables::State;
use siblings::{Place, find_leaf};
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
    names: V,
    store: Store,
    errors: Vec<Error<Infallible, V>>,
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
        let (names, shapes, length) = (language.names(), language.shapes(), input.as_ref().len());
        let finish =
            |builder: Builder<'g>, is_accepted: bool, errors: Vec<Error<Infallible, Names<'g>>>| -> Option<Self> {
                Some(Self { input, names, store: builder.finish(shapes, shapes.entry(start), is_accepted)?, errors })
            };
        let refuse = |reason: &'static str| -> Self {
            finish(Builder::new(length), false, alloc::vec![Error::past_limit(names, Span::default(), reason)])
                .expect("a tree of one leaf has one rule")
        };
        if u32::try_from(length).is_err() {
            return refuse("a tree cannot hold 4 GiB of input");
        }
        let hooks: Building<'input, 'g, L, <L::Forking as Forking>::SpanSlot> = Building::new(language, length);
        let (value, errors, hooks) = Job::<_, N> { start, max_depth, hooks }.recover_text(input);
        let tree: Option<Self> = finish(hooks.builder, value.is_some(), errors);
        tree.unwrap_or_else(|| refuse("a tree cannot hold more than 500000000 nodes of rules"))
    }

    /// The node of the entry rule. Its span is all of the input.
    pub fn root(&self) -> Node<'_, 'input, S, Names<'g>> {
        Node::new(self, Place::Branch(self.store.branches.len() as u32 - 1))
    }

    /// The leaf that holds the byte at `offset`, if the input is that long.
    pub fn node_at(&self, offset: usize) -> Option<Node<'_, 'input, S, Names<'g>>> {
        let after: usize = self.store.leaves.partition_point(|leaf| leaf.start as usize <= offset);
        (offset < self.store.length).then(|| Node::new(self, find_leaf(&self.store, after as u32 - 1)))
    }

    /// The errors that [`recover`](crate::Parser::recover) gives if no action fails. Empty if the input is valid.
    pub fn errors(&self) -> &[Error<Infallible, Names<'g>>] {
        &self.errors
    }
}

impl<S: ?Sized, V: Copy> Clone for Tree<'_, S, V> {
    fn clone(&self) -> Self {
        Self { store: self.store.clone(), errors: self.errors.clone(), ..*self }
    }
}
