//! What each reduction adds to a lossless tree.
//!
//! Trees run the very table that `parse` does. That has no reductions for most unit rules, and one hook for productions
//! that do the same to values. So a tree finds out what was reduced from the symbols on its stack.
//!
//! A *form* is what a tree knows of a production. Its numbers are: 1 if its hook has another form after it; the symbol
//! that it makes; the name of its node; its length; and for each of its symbols, that symbol and its fields. Names and
//! fields are indices into the [`Vocabulary`](crate::Vocabulary). Numbers are little-endian, and 32 bits wide.

use crate::corrupt;
use crate::ids::{Hook, State, TerminalIdx};
use crate::record::{Bytes, record};

record! {
    /// The shapes of one grammar. They are in no binary that builds no tree.
    pub struct Shapes<'a> {
        /// For each terminal, its symbol and its name.
        pub terminals: Bytes<'a>,
        /// For each marked skip, its name.
        pub skips: Bytes<'a>,
        /// For each entry point, its start state, its symbol and its name.
        pub entries: Bytes<'a>,
        /// For each hook, where its forms start; 0 if it is a unit rule's, and so no different from one that is taken out.
        pub hooks: Bytes<'a>,
        /// The forms, from number 1 on.
        pub forms: Bytes<'a>,
        /// For each symbol, the index of its first run; and then how many runs there are.
        pub first_runs: Bytes<'a>,
        /// The first and the last of some symbols from which unit rules lead up to another. Then the form of the top one
        /// of those rules that changes the tree, or 0.
        pub runs: Bytes<'a>,
        /// Under `#[syntax]`, the steps that build the smallest tree of each entry point. Each is that one's start state, and
        /// then a form to reduce by, or else 0 and a terminal to shift.
        pub smallest: Bytes<'a>,
    }
}

type Word = [u8; 4];

/// A list of numbers, `N` to a row.
#[inline(always)]
fn rows<const N: usize>(bytes: &[u8]) -> &[[Word; N]] {
    bytes.as_chunks::<4>().0.as_chunks().0
}

#[inline(always)]
fn numbers<const N: usize>(row: Option<&[Word; N]>) -> [u32; N] {
    let Some(row) = row else { corrupt() };
    row.map(u32::from_le_bytes)
}

/// What a tree knows of a production.
#[derive(Clone, Copy)]
pub struct Form<'a> {
    /// Where the next form of the same hook starts.
    pub next: Option<u32>,
    /// The symbol that it makes.
    pub symbol: u32,
    /// A name, [`Self::SPLICE`] or [`Self::ALIAS`].
    pub node: u32,
    parts: &'a [[Word; 2]],
}

impl Form<'_> {
    /// In place of a node's name: the symbols of a list or a tail go into the node around them.
    pub const SPLICE: u32 = u32::MAX;
    /// In place of a node's name: the alternative is just one other rule.
    pub const ALIAS: u32 = u32::MAX - 1;
    /// In place of a symbol: whatever token is there.
    pub const ANY_TOKEN: u32 = u32::MAX;

    /// In place of a symbol's fields: the children that it gives with the role `old`, which is not 0, get the role `new`.
    #[inline]
    pub const fn replacing(old: u32, new: u32) -> u32 {
        old << 16 | new
    }

    /// The two roles of [`Self::replacing`]. The first is 0 if `fields` are a plain role.
    #[inline(always)]
    pub const fn roles(fields: u32) -> [u32; 2] {
        [fields >> 16, fields & 0xffff]
    }

    /// How many symbols it has.
    #[inline(always)]
    pub fn length(self) -> usize {
        self.parts.len()
    }

    /// The symbol at this position, and its fields.
    #[inline(always)]
    pub fn part(self, position: usize) -> [u32; 2] {
        numbers(self.parts.get(position))
    }
}

/// One step in building a tree.
#[derive(Clone, Copy)]
pub enum Step<'a> {
    /// Takes this terminal.
    Shift(TerminalIdx),
    /// Reduces by this form.
    Reduce(Form<'a>),
}

impl<'a> Shapes<'a> {
    /// The symbol and the name of a terminal.
    #[inline(always)]
    pub fn terminal(&self, terminal: TerminalIdx) -> [u32; 2] {
        numbers(rows(self.terminals).get(terminal.0))
    }

    /// The name of the skip with this number, which is empty if it is not marked.
    #[inline(always)]
    pub fn skip(&self, which: usize) -> u32 {
        rows(self.skips).get(which).map_or(0, |&[name]| u32::from_le_bytes(name))
    }

    /// The symbol and the name of the entry point that starts in this state.
    #[inline]
    pub fn entry(&self, start: State) -> [u32; 2] {
        let starts_here = |row: &&[Word; 3]| -> bool { u32::from_le_bytes(row[0]) as usize == start.0 };
        let [_, symbol, name] = numbers(rows(self.entries).iter().find(starts_here));
        [symbol, name]
    }

    /// The steps of [`Self::smallest`] for the entry point that starts in this state.
    #[inline]
    pub fn smallest_tree(&self, start: State) -> impl Iterator<Item = Step<'a>> {
        let steps = rows(self.smallest).iter().map(|row| numbers(Some(row)));
        steps.filter(move |&[state, _, _]| state as usize == start.0).map(|[_, form, terminal]| match form {
            0 => Step::Shift(TerminalIdx(terminal as usize)),
            _ => Step::Reduce(self.form(form)),
        })
    }

    /// The first form of `hook`, unless it is a unit rule's.
    #[inline(always)]
    pub fn hook(&self, hook: Hook) -> Option<Form<'a>> {
        let [offset] = numbers(rows(self.hooks).get(hook.index()));
        if offset == 0 { None } else { Some(self.form(offset)) }
    }

    /// The form that starts at `offset`.
    #[inline(always)]
    pub fn form(&self, offset: u32) -> Form<'a> {
        let words: &'a [Word] = self.forms.as_chunks().0;
        let start: usize = offset as usize + 4;
        let [has_next, symbol, node, length] = numbers(words.get(start - 4..start).and_then(<[Word]>::first_chunk));
        let Some((parts, _)) = words.get(start..start + 2 * length as usize).map(<[Word]>::as_chunks) else {
            corrupt()
        };
        Form { next: (has_next != 0).then_some(offset + 4 + 2 * length), symbol, node, parts }
    }

    /// If unit rules lead from `found` up to `expected`: where the form of the top one that changes the tree starts, or 0.
    #[inline(always)]
    pub fn step(&self, expected: u32, found: u32) -> Option<u32> {
        let bounds: &[Word] = self.first_runs.as_chunks().0.get(expected as usize..)?;
        let [first, end] = numbers(Some(bounds.first_chunk()?));
        let runs: &[[Word; 3]] = rows(self.runs).get(first as usize..end as usize)?;
        let run: &[Word; 3] = runs.get(runs.partition_point(|run| u32::from_le_bytes(run[1]) < found))?;
        (u32::from_le_bytes(run[0]) <= found).then_some(u32::from_le_bytes(run[2]))
    }

    /// The form that [`step`](Self::step) finds, if there is one.
    #[inline(always)]
    pub fn step_form(&self, expected: u32, found: u32) -> Option<Form<'a>> {
        let offset: u32 =
            if expected == found || expected == Form::ANY_TOKEN { 0 } else { self.step(expected, found)? };
        if offset == 0 { None } else { Some(self.form(offset)) }
    }
}
