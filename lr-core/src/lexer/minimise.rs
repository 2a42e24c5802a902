//! Hopcroft's minimisation (1971), for a DFA with missing moves as in Valmari and Lehtinen (2008).
//!
//! Afterwards every state but a mode's first leads to a match, and lists only the rules that can win there.

use super::dfa::{DEAD, Dfa, contenders, reach};
use crate::grammar::lexer_spec::Spec;
use crate::support::Map;

pub(super) fn minimise(spec: &Spec, dfa: &Dfa) -> Dfa {
    let mut live: Vec<bool> = dfa.matches.iter().map(|matches| !matches.is_empty()).collect();
    for state in reach(&dfa.predecessors(), (0..dfa.len()).filter(|&state| live[state]).collect()) {
        live[state] = true;
    }
    let mut groups: Map<(bool, &[usize]), Vec<usize>> = Map::default();
    let mut incoming: Vec<Vec<(usize, usize)>> = vec![Vec::new(); dfa.len()];
    for state in 0..dfa.len() {
        groups.entry((live[state], contenders(spec, &dfa.matches[state]))).or_default().push(state);
        for (class, &target) in dfa.row(state).iter().enumerate() {
            if target != DEAD && live[target] {
                incoming[target].push((class, state));
            }
        }
    }
    let mut partition: Partition = Partition::new(dfa.len(), groups.into_values());
    partition.refine(&incoming, dfa.width);

    // Blocks are numbered as they are first reached, which leaves out the dead ones.
    let mut numbers: Vec<usize> = vec![DEAD; partition.blocks.len()];
    let mut kept: Vec<usize> = Vec::new();
    let mut number = |state: usize, kept: &mut Vec<usize>| -> usize {
        let number: &mut usize = &mut numbers[partition.block_of[state]];
        if *number == DEAD {
            *number = kept.len();
            kept.push(state);
        }
        *number
    };
    let starts: Vec<usize> = dfa.starts.iter().map(|&start| number(start, &mut kept)).collect();
    let mut minimal: Dfa = Dfa { width: dfa.width, starts, ..Dfa::default() };
    while let Some(&state) = kept.get(minimal.len()) {
        minimal.matches.push(contenders(spec, &dfa.matches[state]).to_vec());
        for &target in dfa.row(state) {
            minimal.moves.push(if target != DEAD && live[target] { number(target, &mut kept) } else { DEAD });
        }
    }
    minimal
}

/// A stretch of [`Partition::states`], whose first `marked` states are about to be split from the rest.
#[derive(Clone, Copy)]
struct Block {
    start: usize,
    end: usize,
    marked: usize,
}

struct Partition {
    states: Vec<usize>,
    position: Vec<usize>,
    block_of: Vec<usize>,
    blocks: Vec<Block>,
}

impl Partition {
    fn new(count: usize, groups: impl Iterator<Item = Vec<usize>>) -> Self {
        let mut partition: Self =
            Self { states: Vec::new(), position: vec![0; count], block_of: vec![0; count], blocks: Vec::new() };
        for group in groups {
            let start: usize = partition.states.len();
            for state in group {
                partition.position[state] = partition.states.len();
                partition.block_of[state] = partition.blocks.len();
                partition.states.push(state);
            }
            partition.blocks.push(Block { start, end: partition.states.len(), marked: 0 });
        }
        partition
    }

    /// Splits by each block in turn. `incoming` has the class and source of each move into a state.
    fn refine(&mut self, incoming: &[Vec<(usize, usize)>], width: usize) {
        let mut sources: Vec<Vec<usize>> = vec![Vec::new(); width];
        let mut classes: Vec<usize> = Vec::new();
        let mut splitter: usize = 0;
        while let Some(&Block { start, end, .. }) = self.blocks.get(splitter) {
            for &state in &self.states[start..end] {
                for &(class, source) in &incoming[state] {
                    if sources[class].is_empty() {
                        classes.push(class);
                    }
                    sources[class].push(source);
                }
            }
            while let Some(class) = classes.pop() {
                self.split(&sources[class]);
                sources[class].clear();
            }
            splitter += 1;
        }
    }

    /// Parts `states` from the others of their blocks. The smaller part gets the new number, and so a turn to split.
    fn split(&mut self, states: &[usize]) {
        let mut touched: Vec<usize> = Vec::new();
        for &state in states {
            let index: usize = self.block_of[state];
            let block: &mut Block = &mut self.blocks[index];
            if block.end - block.start == 1 {
                continue;
            }
            if block.marked == 0 {
                touched.push(index);
            }
            let from: usize = self.position[state];
            let to: usize = block.start + block.marked;
            block.marked += 1;
            self.states.swap(from, to);
            self.position.swap(state, self.states[from]);
        }
        for index in touched {
            let Block { start, end, marked } = self.blocks[index];
            let inside: Block = Block { start, end: start + marked, marked: 0 };
            let outside: Block = Block { start: start + marked, end, marked: 0 };
            let (small, large): (Block, Block) =
                if 2 * marked <= end - start { (inside, outside) } else { (outside, inside) };
            self.blocks[index] = large;
            if small.start < small.end {
                for &state in &self.states[small.start..small.end] {
                    self.block_of[state] = self.blocks.len();
                }
                self.blocks.push(small);
            }
        }
    }
}
