//! Frees the entries that no reading can reach, so that a long fork takes little more memory than its choices do.

use super::{Entry, EntryId, Graph, Stacks};
use alloc::vec::Vec;

/// With fewer entries than this, there is too little to gain.
const FEWEST: usize = 1024;

impl Graph {
    /// Whether it has doubled since the last collection, so that all of them together take linear time.
    pub fn is_worth_collecting(&self) -> bool {
        self.entries.len() > 2 * self.live + FEWEST
    }

    /// Frees all but `roots`, and gives those their new numbers.
    pub fn collect(&mut self, roots: Vec<&mut Stacks>) {
        let mut is_live: Vec<bool> = alloc::vec![false; self.entries.len()];
        let mut work: Vec<EntryId> = roots.iter().map(|stacks| stacks.0).collect();
        while let Some(id) = work.pop() {
            if let Some(index) = self.index(id)
                && !core::mem::replace(&mut is_live[index], true)
            {
                work.extend([self.entries[index].symbol.below, self.entries[index].sibling]);
            }
        }
        let mut last: EntryId = self.base_top;
        let number = |&is_live: &bool| -> EntryId {
            last.0 += u32::from(is_live);
            last
        };
        let numbers: Vec<EntryId> = is_live.iter().map(number).collect();
        let mut entries: Vec<Entry> = core::mem::take(&mut self.entries);
        let renumber = |id: &mut EntryId| *id = self.index(*id).map_or(*id, |index| numbers[index]);
        let mut is_live = is_live.into_iter();
        entries.retain_mut(|entry| {
            renumber(&mut entry.symbol.below);
            renumber(&mut entry.sibling);
            is_live.next() == Some(true)
        });
        roots.into_iter().for_each(|stacks| renumber(&mut stacks.0));
        self.live = entries.len();
        self.entries = entries;
    }
}
