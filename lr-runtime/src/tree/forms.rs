//! Reads a grammar's [`Shapes`].

use crate::shapes::{Shapes, Strings};
use crate::tables::{FIRST_HOOK, corrupt};

/// In place of a node's name: the symbols of a list or a tail go into the node around them.
pub const SPLICE: u32 = u32::MAX;
/// In place of a node's name: the alternative is just one other rule.
pub const ALIAS: u32 = u32::MAX - 1;
/// In place of a symbol: whatever token is there.
const ANY_TOKEN: u32 = u32::MAX;

type Word = [u8; 4];

/// A list of numbers, `N` to a row.
#[inline(always)]
const fn rows<const N: usize>(bytes: &[u8]) -> &[[Word; N]] {
    bytes.as_chunks::<4>().0.as_chunks().0
}

#[inline(always)]
fn numbers<const N: usize>(row: Option<&[Word; N]>) -> [u32; N] {
    let Some(row) = row else { corrupt() };
    row.map(u32::from_le_bytes)
}

/// What a tree knows of a production.
#[derive(Clone, Copy)]
pub struct Form {
    /// Where the next form of the same hook starts.
    pub next: Option<u32>,
    pub symbol: u32,
    /// A name, [`SPLICE`] or [`ALIAS`].
    pub node: u32,
    parts: &'static [[Word; 2]],
}

impl Form {
    #[inline(always)]
    pub fn len(self) -> usize {
        self.parts.len()
    }

    /// The symbol at this position, and its role.
    #[inline(always)]
    pub fn part(self, position: usize) -> [u32; 2] {
        numbers(self.parts.get(position))
    }
}

impl Shapes {
    /// The symbol and the name of a terminal.
    #[inline(always)]
    pub(super) fn terminal(&self, terminal: usize) -> [u32; 2] {
        numbers(rows(self.terminals).get(terminal))
    }

    /// The name of the skip with this number, which is empty if it is not marked.
    #[inline(always)]
    pub(super) fn skip(&self, which: usize) -> u32 {
        rows(self.skips).get(which).map_or(0, |&[name]| u32::from_le_bytes(name))
    }

    /// The symbol and the name of the entry point that starts in this state.
    #[inline]
    pub(super) fn entry(&self, start: usize) -> [u32; 2] {
        let starts_here = |row: &&[Word; 3]| -> bool { u32::from_le_bytes(row[0]) as usize == start };
        let [_, symbol, name]: [u32; 3] = numbers(rows(self.entries).iter().find(starts_here));
        [symbol, name]
    }

    /// The first form of the hook with this cell, unless it is a unit rule's.
    #[inline(always)]
    pub(super) fn hook(&self, cell: usize) -> Option<Form> {
        let [offset]: [u32; 1] = numbers(rows(self.hooks).get(cell - FIRST_HOOK));
        if offset == 0 { None } else { Some(self.form(offset)) }
    }

    #[inline(always)]
    pub(super) fn form(&self, offset: u32) -> Form {
        let words: Option<&'static [Word]> = self.forms.as_chunks().0.get(offset as usize..);
        let Some((head, rest)) = words.and_then(<[Word]>::split_first_chunk) else { corrupt() };
        let [has_next, symbol, node, length]: [u32; 4] = numbers(Some(head));
        let Some(parts) = rest.as_chunks().0.get(..length as usize) else { corrupt() };
        Form { next: (has_next != 0).then_some(offset + 4 + 2 * length), symbol, node, parts }
    }

    /// If unit rules lead from `found` up to `expected`: where the form of the top one that changes the tree starts, or 0.
    #[inline(always)]
    pub(super) fn step(&self, expected: u32, found: u32) -> Option<u32> {
        let bounds: &[Word] = self.first_runs.as_chunks().0.get(expected as usize..)?;
        let [first, end]: [u32; 2] = numbers(Some(bounds.first_chunk()?));
        let runs: &[[Word; 3]] = rows(self.runs).get(first as usize..end as usize)?;
        let run: &[Word; 3] = runs.get(runs.partition_point(|run| u32::from_le_bytes(run[1]) < found))?;
        (u32::from_le_bytes(run[0]) <= found).then_some(u32::from_le_bytes(run[2]))
    }

    /// That form, if there is one.
    #[inline(always)]
    pub(super) fn step_form(&self, expected: u32, found: u32) -> Option<Form> {
        let offset: u32 = if expected == found || expected == ANY_TOKEN { 0 } else { self.step(expected, found)? };
        if offset == 0 { None } else { Some(self.form(offset)) }
    }
}

impl Strings {
    /// How many there are.
    #[inline]
    pub(super) const fn len(&self) -> usize {
        rows::<1>(self.bounds).len().saturating_sub(1)
    }

    #[inline]
    pub(super) const fn get(&self, index: usize) -> &'static str {
        let bounds: &[Word] = self.bounds.as_chunks().0;
        let start: usize = u32::from_le_bytes(bounds[index]) as usize;
        let end: usize = u32::from_le_bytes(bounds[index + 1]) as usize;
        self.text.split_at(end).0.split_at(start).1
    }
}
