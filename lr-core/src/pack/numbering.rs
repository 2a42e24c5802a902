//! Numbers the machine's hooks, states and goto columns, which gives each move its cell.

use super::machine::{Machine, Move, State};
use super::packed::{Packed, PackedHook};
use crate::grammar::{Effect, Grammar};
use crate::support::{Numbers, ProductionId, written};
use lr_tables::{Hook, LEAVES, Rows, Tables, TerminalIdx};
use std::cmp::Reverse;

/// The cell of the first hook.
const FIRST_HOOK: usize = Hook::nth(0).0;

/// How many of all `hooks` count as hot. The macro puts the code of those in the driver's loop, which is slow to optimise.
fn hot_hooks(hooks: usize) -> usize {
    (hooks / 6).clamp(160, 500).min(hooks)
}

/// A goto column: its commonest cell, and the states that have another.
pub struct Column {
    pub nonterminal: usize,
    pub default: Move,
    pub exceptions: Vec<(u32, Move)>,
}

/// The order of hooks, states and goto columns, which gives each move its cell.
pub struct Numbering<'a> {
    pub grammar: &'a Grammar,
    pub machine: &'a Machine,
    pub terminal_numbers: Vec<usize>,
    pub hooks: Vec<ProductionId>,
    hook_numbers: Vec<u32>,
    /// The busiest first, and eager ones last.
    pub states: Vec<&'a State>,
    pub state_numbers: Vec<u32>,
    /// Those with exceptions first.
    pub columns: Vec<Column>,
    pub varied: usize,
    pub first_state: usize,
    /// The difference between the cells of two states in a row.
    pub step: usize,
}

impl<'a> Numbering<'a> {
    pub fn new(grammar: &'a Grammar, machine: &'a Machine, weights: &[f64], effects: &[Effect]) -> Self {
        let hooks: Vec<usize> = order_hooks(machine, weights, effects);
        let mut states: Vec<usize> = (0..machine.states.len()).collect();
        states.sort_by_cached_key(|&state| (machine.states[state].is_eager(), machine.states[state].rank));
        let mut columns: Vec<Column> = Vec::new();
        for (nonterminal, gotos) in machine.gotos.iter().enumerate() {
            let mut moves: Vec<Move> = gotos.iter().map(|&(_, goto)| goto).collect();
            moves.sort_unstable();
            if let Some(&[default, ..]) = moves.chunk_by(Move::eq).max_by_key(|run| run.len()) {
                let exceptions: Vec<(u32, Move)> = gotos.iter().copied().filter(|&(_, goto)| goto != default).collect();
                columns.push(Column { nonterminal, default, exceptions });
            }
        }
        columns.sort_by_cached_key(|column| usize::from(column.exceptions.is_empty()));
        Self {
            grammar,
            machine,
            terminal_numbers: grammar.terminals.iter().zip(0..).map(|(it, own)| it.packed_as.unwrap_or(own)).collect(),
            step: 1,
            hook_numbers: positions(&hooks, machine.reduced.len()),
            state_numbers: positions(&states, states.len()),
            first_state: FIRST_HOOK
                + hooks.len()
                + hooks.iter().rposition(|&id| machine.fused[id]).map_or(0, |last| last + 1),
            hooks: hooks.into_iter().map(ProductionId::new).collect(),
            states: states.into_iter().map(|state| &machine.states[state]).collect(),
            varied: columns.partition_point(|column| !column.exceptions.is_empty()),
            columns,
        }
    }

    pub fn cell(&self, step: Move) -> u32 {
        match step {
            Move::Error | Move::Fork(_) => lr_tables::Move::ERROR.0 as u32,
            Move::Accept => lr_tables::Move::ACCEPT.0 as u32,
            Move::Reduce(id) => FIRST_HOOK as u32 + self.hook_numbers.as_slice()[id.index()],
            Move::ShiftReduce(id) => (FIRST_HOOK + self.hooks.len()) as u32 + self.hook_numbers.as_slice()[id.index()],
            Move::Enter(state) => {
                self.first_state as u32 + self.state_numbers.as_slice()[state as usize] * self.step as u32
            }
        }
    }

    /// Stores every goto column, even one that is always the same, so that the parser need not ask which it is.
    pub fn with_all_columns(self) -> Self {
        Self { varied: self.columns.len(), ..self }
    }

    /// Leaves the first `kept` states where they are, and puts others together that probably have the same moves.
    pub fn with_like_states_together(mut self, kept: usize) -> Self {
        let states: &[State] = &self.machine.states;
        let mut order: Vec<usize> = (0..states.len()).collect();
        order.sort_by_cached_key(|&state| self.state_numbers[state]);
        order[kept..].sort_by_cached_key(|&number| {
            let state @ State { moves, default, .. } = &states[number];
            (state.is_eager(), moves.len(), moves.get(moves.len() / 2), *default)
        });
        self.state_numbers = positions(&order, order.len());
        self.states = order.into_iter().map(|state| &states[state]).collect();
        self
    }

    /// How many cells a dense table would have.
    pub fn dense_cells(&self) -> usize {
        self.states.len() * (self.grammar.terminals.len() + self.varied)
    }

    /// The table that has the rows and forks of `laid_out`. It knows a goto column by its number in `names`, or without
    /// those by its position.
    pub fn finish(&self, laid_out: Tables<'_>, names: Option<&[u32]>) -> Packed {
        let grammar: &Grammar = self.grammar;
        let mut column_of: Vec<usize> = vec![0; self.machine.gotos.len()];
        self.columns.iter().enumerate().for_each(|(number, column)| column_of[column.nonterminal] = number);
        let hook = |(number, &production): (usize, &ProductionId)| -> PackedHook {
            let index: usize = column_of[grammar.production(production).lhs.index()];
            let Column { default, exceptions, .. } = &self.columns[index];
            PackedHook {
                hook: Hook::nth(number),
                production,
                column: names.map_or(index, |names| names[index] as usize),
                goto: exceptions.is_empty().then(|| lr_tables::Move(self.cell(*default) as usize)),
                is_hot: number < hot_hooks(self.hooks.len()),
                runs_at_once: self.machine.at_once[production.index()],
                runs_on_lookahead: self.machine.on_lookahead[production.index()],
            }
        };
        let hooks: Vec<PackedHook> = self.hooks.iter().enumerate().map(hook).collect();
        let lengths: Vec<u32> = self.hooks.iter().map(|&id| grammar.production(id).rhs.len() as u32).collect();
        let mut leaves = self.hooks.iter().map_while(|id| self.machine.leaves[id.index()]).fuse();
        let first_eager: Option<usize> = self.states.iter().position(|state| state.is_eager());
        let defaults: Vec<u32> = self.columns.iter().map(|column| self.cell(column.default)).collect();
        let columns: Vec<u32> = hooks.iter().map(|hook| hook.column as u32).collect();
        let numbers: [Numbers; 3] = [&defaults, &lengths, &columns].map(|list| Numbers::new(list));
        let tables = Tables {
            terminals: grammar.terminals.len(),
            first_fused: FIRST_HOOK + hooks.len(),
            first_state: self.first_state,
            first_eager: first_eager.map_or(0, |number| self.first_state + number * self.step),
            varied: self.varied,
            has_empty_hooks: lengths.contains(&0),
            leaves: [(); LEAVES].map(|()| Some(TerminalIdx(self.terminal_numbers[leaves.next()?.index()]))),
            gotos: Rows { defaults: numbers[0].array(), ..laid_out.gotos },
            lengths: numbers[1].array(),
            columns: numbers[2].array(),
            ..laid_out
        };
        let start = |entry: usize| lr_tables::State(self.cell(Move::Enter(entry as u32)) as usize);
        let rules = self.states.iter().map(|state| state.rules.clone()).collect();
        Packed {
            starts: (0..grammar.entries).map(start).collect(),
            hooks,
            step: self.step,
            rules,
            bytes: written(|sink| tables.write(sink)),
        }
    }
}

/// For each number up to `count`, where it is in `order`.
fn positions(order: &[usize], count: usize) -> Vec<u32> {
    let mut numbers: Vec<u32> = vec![0; count];
    order.iter().enumerate().for_each(|(number, &index)| numbers[index] = number as u32);
    numbers
}

/// The productions that have a hook. The likeliest leaves are first, then the other hot hooks, and then the rest.
///
/// Hooks over the same types are kept together, so that the optimiser can choose among their actions by a lookup.
fn order_hooks(machine: &Machine, weights: &[f64], effects: &[Effect]) -> Vec<usize> {
    let mut hooks: Vec<usize> = (0..machine.reduced.len()).filter(|&id| machine.reduced[id]).collect();
    hooks.sort_by_cached_key(|&id| Reverse(weights[id].to_bits()));
    let leaves: Vec<usize> = hooks.iter().copied().filter(|&id| machine.leaves[id].is_some()).take(LEAVES).collect();
    let other_hot: usize = hot_hooks(hooks.len()) - leaves.len();
    hooks.retain(|id| !leaves.contains(id));
    let (hot, cold) = hooks.split_at_mut(other_hot);
    for part in [hot, cold] {
        part.sort_by_cached_key(|&id| if let Effect::Code(code) = effects[id] { code } else { usize::MAX });
    }
    [leaves, hooks].concat()
}
