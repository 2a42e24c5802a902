//! The names in a grammar, for messages and trees, and what a repair may do.

use crate::ids::TerminalIdx;
use crate::record::{Bytes, Text, record};
use crate::twins::Twins;

record! {
    /// A list of strings. It is one string, so that a binary needs no relocation for each.
    pub struct Strings<'a> {
        /// All of them, end to end.
        pub text: Text<'a>,
        /// Where each ends, in 32 bits.
        pub ends: Bytes<'a>,
    }
}

impl<'a> Strings<'a> {
    /// How many there are.
    #[inline]
    pub const fn count(&self) -> usize {
        self.ends.len() / 4
    }

    /// The one at `index`, or past the last an empty one.
    #[inline]
    pub const fn get(&self, index: usize) -> &'a str {
        let ends: &[[u8; 4]] = self.ends.as_chunks().0;
        if index >= ends.len() {
            return "";
        }
        let start: usize = if index == 0 { 0 } else { u32::from_le_bytes(ends[index - 1]) as usize };
        self.text.split_at(u32::from_le_bytes(ends[index]) as usize).0.split_at(start).1
    }
}

record! {
    /// What a grammar's terminals and rules are called.
    pub struct Vocabulary<'a> {
        /// How many terminals there are, with the end of input.
        pub count: usize,
        /// For each terminal but the end of input: its text if it is a literal, and else its name.
        pub terminals: Strings<'a>,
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
        pub rules: Strings<'a>,
        /// For each of those rules, a bit for each terminal that can start it, in whole bytes.
        pub starts: Bytes<'a>,
        /// Whether `recover` may repair, as it does unless the grammar says `#[recover(no_repair)]`.
        pub repairs: bool,
        /// A bit for each terminal that a repair may insert.
        pub insertable: Bytes<'a>,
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

    /// Each rule's label, and the set of terminals that can start it.
    #[inline]
    pub fn labelled_rules(&self) -> impl Iterator<Item = (&'a str, &'a [u8])> + Clone {
        let starts = self.starts.chunks(self.count.div_ceil(8).max(1));
        starts.enumerate().map(|(index, starts)| (self.rules.get(index), starts))
    }
}
