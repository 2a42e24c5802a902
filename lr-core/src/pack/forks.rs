//! Stores the rivals of each fork, and what tells when readings meet.

use super::machine::Move;
use super::numbering::Numbering;
use crate::grammar::{Associativity, Precedence};
use crate::support::{Numbers, ProductionId, Set, written};
use lr_tables::Forks;

/// The bytes of the [`Forks`] of a machine. There are none if it has no fork.
pub fn forks(numbering: &Numbering<'_>) -> Vec<u8> {
    if numbering.machine.forks.is_empty() {
        return Vec::new();
    }
    let mut starts: Vec<u32> = Vec::new();
    let mut rivals: Vec<u32> = Vec::new();
    let mut standings: Vec<u32> = Vec::new();
    for fork in &numbering.machine.forks {
        starts.push(rivals.len() as u32);
        for &(step, standing) in fork.iter().flatten() {
            rivals.push(numbering.cell(step));
            standings.push(standing as u32);
        }
        rivals.push(numbering.cell(Move::Error));
        standings.push(0);
    }
    // Many states have the same forks, or none, and many have the same symbols.
    let mut lists: Set<Vec<u32>> = Set::default();
    let mut distinct: Set<Vec<u32>> = Set::default();
    let mut list_starts: Vec<u32> = Vec::new();
    let mut cells: Vec<u32> = Vec::new();
    let mut rows: Vec<u32> = Vec::new();
    for state in &numbering.states {
        let mut pairs: Vec<[u32; 2]> = Vec::new();
        for &(terminal, step) in &state.moves {
            if let Move::Fork(fork) = step {
                pairs.push([numbering.terminal_numbers[terminal.index()] as u32, starts[fork as usize]]);
            }
        }
        pairs.sort_unstable();
        let mut list: Vec<u32> = pairs.concat();
        list.push(numbering.grammar.terminals.len() as u32);
        let (number, is_new): (usize, bool) = lists.insert_full(list.to_vec());
        if is_new {
            list_starts.push(cells.len() as u32);
            cells.extend(list);
        }
        rows.extend([list_starts[number], distinct.insert_full(state.symbols.to_vec()).0 as u32]);
    }
    let mut symbols: Vec<u32> = Vec::new();
    for row in &distinct {
        let start: usize = symbols.len();
        symbols.extend(row);
        row.iter().zip(&numbering.terminal_numbers).for_each(|(&symbol, number)| symbols[start + number] = symbol);
    }
    let operators: Vec<Option<&Precedence>> = numbering.grammar.operators();
    let precedence = |&id: &ProductionId| -> u32 {
        let Some(Precedence { level, associativity, .. }) = operators[id.index()] else { return 0 };
        let grouping: u32 = match associativity {
            Associativity::Left => 1,
            Associativity::Right => 2,
            Associativity::Nonassoc | Associativity::Level => 0,
        };
        4 * (*level as u32 + 1) + grouping
    };
    let precedences: Vec<u32> = numbering.hooks.iter().map(precedence).collect();
    let numbers: [Numbers; 6] = [rows, cells, rivals, standings, precedences, symbols].map(|all| Numbers::new(&all));
    let [rows, cells, rivals, standings, precedences, rules] = numbers.each_ref().map(Numbers::array);
    written(|sink| Forks { step: numbering.step, rows, cells, rivals, standings, precedences, rules }.write(sink))
}
