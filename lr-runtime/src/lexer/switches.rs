//! The change of mode that each token makes, for a token that repair inserts and so has no text to match.

use super::Memory;
use super::tables::{ACTION, Choice, DECODE, LexerTables};
use alloc::collections::BTreeMap;
use alloc::vec::Vec;

/// For each mode that has been asked about, its tokens that are not plain, by terminal.
#[derive(Default)]
pub struct Switches(BTreeMap<usize, BTreeMap<usize, Choice>>);

impl Switches {
    /// Changes the mode as `terminal` would, if it were read now.
    pub fn apply(&mut self, tables: &LexerTables, terminal: usize, memory: &mut Memory<0>) {
        let mode: usize = memory.mode();
        if let Some(&choice) = self.0.entry(mode).or_insert_with(|| choices(tables, mode)).get(&terminal) {
            memory.switch(choice, usize::MAX);
        }
    }
}

/// The choices that the DFA can reach from the first state of `mode`.
fn choices(tables: &LexerTables, mode: usize) -> BTreeMap<usize, Choice> {
    let mut found: BTreeMap<usize, Choice> = BTreeMap::new();
    let mut seen: Vec<bool> = alloc::vec![false; tables.states];
    let mut cells: Vec<usize> = alloc::vec![tables.start(mode)];
    while let Some(cell) = cells.pop() {
        if let Some(seen) = seen.get_mut(cell) {
            if !core::mem::replace(seen, true) {
                cells.extend((0..tables.width).map(|column| tables.cell(cell, column)));
            }
        } else if cell < DECODE && cell & ACTION > tables.end {
            for choice in (cell & ACTION..ACTION).map(|action| tables.choice(action)) {
                found.entry(choice.terminal).or_insert(choice);
                if !choice.has_next {
                    break;
                }
            }
        }
    }
    found
}
