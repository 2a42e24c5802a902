//! Packs the names of the rules that can start in each state.

use crate::grammar::Grammar;
use crate::pack::Packed;
use crate::support::{Joined, Map, NonterminalId, Numbers, Set, sorted, written};
use lr_tables::Starts;

/// The bytes of the [`Starts`] of `table`. Lists and the like have no names, and the instances of a rule share one.
pub fn pack(grammar: &Grammar, table: &Packed) -> Vec<u8> {
    let mut names: Set<&str> = Set::default();
    let rules = grammar.nonterminals[..grammar.nonterminals.len() - grammar.entries].iter();
    let numbers: Vec<Option<usize>> =
        rules.map(|rule| (!rule.is_made_up).then(|| names.insert_full(rule.written_name()).0)).collect();
    let mut known: Map<&[NonterminalId], u32> = Map::default();
    let mut lists: Vec<u32> = Vec::new();
    let mut offsets: Vec<u32> = Vec::new();
    for rules in &table.rules {
        offsets.push(*known.entry(rules).or_insert_with(|| {
            let list: Vec<usize> = sorted(rules.iter().filter_map(|rule| numbers[rule.index()]));
            let offset: usize = lists.len();
            lists.extend([list.len()].iter().chain(&list).map(|&number| number as u32));
            offset as u32
        }));
    }
    let (names, offsets, lists) = (Joined::new(&mut names.into_iter()), Numbers::new(&offsets), Numbers::new(&lists));
    let (first_state, step) = (table.tables().first_state, table.step);
    written(|sink| {
        Starts { names: names.strings(), first_state, step, offsets: offsets.array(), lists: lists.array() }.write(sink)
    })
}
