//! The rules that can start in each state, for completion.

use crate::array::Array;
use crate::ids::State;
use crate::record::record;
use crate::strings::Strings;

record! {
    /// For each state, a list of rules. Equal lists are stored once.
    pub struct Starts<'a> {
        /// The name of each rule.
        pub names: Strings<'a>,
        /// The first state.
        pub first_state: usize,
        /// The difference between two states in a row.
        pub step: usize,
        /// For each state, where its list is.
        pub offsets: Array<'a>,
        /// Each list is its length, and then the numbers of its rules.
        pub lists: Array<'a>,
    }
}

impl Starts<'_> {
    /// The numbers of the rules that can start in `state`.
    #[inline]
    pub fn of(&self, state: State) -> impl Iterator<Item = usize> {
        let row: Option<usize> = state.0.checked_sub(self.first_state).and_then(|it| it.checked_div(self.step));
        let list = row.and_then(|row| self.offsets.get(row)).map_or(0..0, |at| at + 1..at + 1 + self.lists.at(at));
        list.map(|index| self.lists.at(index))
    }
}
