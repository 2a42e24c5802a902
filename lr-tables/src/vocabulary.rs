//! The names in a grammar, for messages and trees, and what a repair may do.

use crate::ids::TerminalIdx;
use crate::pairs::Pairing;
use crate::record::{Bytes, record};
use crate::starts::Starts;
use crate::strings::Strings;
use crate::twins::Twins;

record! {
    /// What a grammar's terminals and rules are called.
    pub struct Vocabulary<'a> {
        /// How many terminals there are, with the end of input.
        pub count: usize,
        /// For each terminal but the end of input: its text if it is a literal, and else its name.
        pub terminals: Strings<'a>,
        /// For each terminal up to the last literal that has a name too, that name or nothing.
        pub aliases: Strings<'a>,
        /// A bit for each terminal that is a literal.
        pub literals: Bytes<'a>,
        /// For each terminal, its `#[label]` or nothing.
        pub labels: Strings<'a>,
        /// For each terminal, what its look-ahead or its guard demands, in words. It is empty if none has one.
        pub look_aheads: Strings<'a>,
        /// The terminals that stand for another after a guard. Messages list that other.
        pub twins: Twins<'a>,
        /// The terminals in order of their first use, in 16 bits. It is empty if they are numbered that way.
        pub order: Bytes<'a>,
        /// The terminal `error`, which no input has; or a number that is no terminal.
        pub error: TerminalIdx,
        /// The label of each rule that has one. Those that start with the most terminals are first.
        pub rule_labels: Strings<'a>,
        /// For each of those rules, a bit for each terminal that can start it, in whole bytes.
        pub label_starts: Bytes<'a>,
        /// The rules that can start in each state.
        pub rules: Starts<'a>,
        /// Whether `recover` may repair, as it does unless the grammar says `#[recover(no_repair)]`.
        pub repairs: bool,
        /// A bit for each terminal that a repair may insert.
        pub insertable: Bytes<'a>,
        /// A bit for each that it may insert in a tree. Under `#[syntax]`, that is any token of the grammar.
        pub insertable_in_trees: Bytes<'a>,
        /// A bit for each terminal that has a `#[missing]` value.
        pub missing: Bytes<'a>,
        /// The [`Pairing`] of each terminal. It is empty if the grammar has no pairs.
        pub pairings: Bytes<'a>,
        /// The names of the nodes of trees, each once. The first is empty.
        pub nodes: Strings<'a>,
        /// For each set of names that a child is bound to, those names with commas between. The first is empty.
        pub fields: Strings<'a>,
    }
}

impl<'a> Vocabulary<'a> {
    /// The terminal that has this position in the order of first use.
    #[inline]
    pub fn nth(&self, position: usize) -> TerminalIdx {
        TerminalIdx(self.order.as_chunks().0.get(position).map_or(position, |&pair| u16::from_le_bytes(pair).into()))
    }

    /// The text of `terminal`, if it is a literal.
    #[inline]
    pub fn literal(&self, terminal: TerminalIdx) -> Option<&'a str> {
        crate::has_bit(self.literals, terminal.0).then(|| self.terminals.get(terminal.0))
    }

    /// What `terminal` opens or closes.
    #[inline(always)]
    pub fn pairing(&self, terminal: TerminalIdx) -> Pairing {
        Pairing(self.pairings.get(terminal.0).copied().unwrap_or(0))
    }

    /// Each rule's label, and the set of terminals that can start it.
    #[inline]
    pub fn labelled_rules(&self) -> impl Iterator<Item = (&'a str, &'a [u8])> + Clone {
        let starts = self.label_starts.chunks(self.count.div_ceil(8).max(1));
        starts.enumerate().map(|(index, starts)| (self.rule_labels.get(index), starts))
    }
}
