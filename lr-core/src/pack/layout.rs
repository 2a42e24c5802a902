//! Numbers the machine's moves and stores them. lr-runtime's `Tables` documents the format, and reads it.

use super::displace::displace;
use super::machine::{Machine, Move, State};
use crate::grammar::Grammar;
use crate::support::{Interner, ProductionId};

/// The cell of the first hook; 0 is an error and 1 accepts.
const FIRST_HOOK: usize = 2;

/// How many leaves the driver has a direct path for.
const LEAVES: usize = 3;

/// Unsigned numbers, little-endian, in the narrowest width that fits them all.
#[derive(Clone, Debug)]
pub struct Array {
    /// The numbers.
    pub bytes: Vec<u8>,
    /// The bytes of each: 1, 2 or 4.
    pub width: usize,
}

impl Array {
    fn new(numbers: &[u32]) -> Self {
        let width: usize = match numbers.iter().fold(0, |bits, number| bits | number) {
            ..0x100 => 1,
            0x100..0x1_0000 => 2,
            _ => 4,
        };
        let mut bytes: Vec<u8> = vec![0; numbers.len() * width];
        let (out, mut i): (&mut [u8], usize) = (&mut bytes, numbers.len() * width);
        while i > 0 {
            i -= 1;
            out[i] = (numbers[i / width] >> (i % width * 8)) as u8;
        }
        Self { bytes, width }
    }
}

/// The fields of lr-runtime's `Tables`, and what the macro needs to use them.
#[derive(Clone, Debug)]
pub struct Packed {
    /// Whether rows are dense, as opposed to displaced.
    pub dense: bool,
    /// The numbers, by field name.
    pub numbers: Vec<(&'static str, usize)>,
    /// The arrays, by field name.
    pub arrays: Vec<(&'static str, Array)>,
    /// For each entry point, the cell of its start state.
    pub starts: Vec<usize>,
    /// For each hook its cell, a production that it reduces by, and the number of its goto column.
    pub hooks: Vec<(usize, ProductionId, usize)>,
}

impl Packed {
    /// The size of all arrays.
    pub fn bytes(&self) -> usize {
        self.arrays.iter().map(|(_, array)| array.bytes.len()).sum()
    }
}

/// A goto column: its commonest cell, and the states that have another.
struct Column {
    nonterminal: usize,
    default: Move,
    exceptions: Vec<(u32, Move)>,
}

/// The order of hooks, states and goto columns, which gives each move its cell.
struct Numbering<'a> {
    machine: &'a Machine,
    /// Fused ones first, and of those the leaves.
    hooks: Vec<ProductionId>,
    hook_numbers: Vec<u32>,
    /// Eager ones last.
    states: Vec<&'a State>,
    state_numbers: Vec<u32>,
    /// Those with exceptions first.
    columns: Vec<Column>,
    varied: usize,
    first_state: usize,
    stride: usize,
}

impl<'a> Numbering<'a> {
    fn new(machine: &'a Machine) -> Self {
        let mut hooks: Vec<usize> = (0..machine.reduced.len()).filter(|&id| machine.reduced[id]).collect();
        hooks.sort_by_key(|&id| (!machine.fused[id], machine.leaves[id].is_none()));
        let mut states: Vec<usize> = (0..machine.states.len()).collect();
        states.sort_by_key(|&state| machine.states[state].is_eager());
        let positions = |order: &[usize], count: usize| -> Vec<u32> {
            let mut numbers: Vec<u32> = vec![0; count];
            order.iter().enumerate().for_each(|(number, &index)| numbers[index] = number as u32);
            numbers
        };
        let mut columns: Vec<Column> = Vec::new();
        for (nonterminal, gotos) in machine.gotos.iter().enumerate() {
            let mut moves: Vec<Move> = gotos.iter().map(|&(_, goto)| goto).collect();
            moves.sort_unstable();
            if let Some(&[default, ..]) = moves.chunk_by(Move::eq).max_by_key(|run| run.len()) {
                let exceptions: Vec<(u32, Move)> = gotos.iter().copied().filter(|&(_, goto)| goto != default).collect();
                columns.push(Column { nonterminal, default, exceptions });
            }
        }
        columns.sort_by_key(|column| column.exceptions.is_empty());
        Self {
            machine,
            hook_numbers: positions(&hooks, machine.reduced.len()),
            state_numbers: positions(&states, states.len()),
            first_state: FIRST_HOOK + hooks.len() + hooks.iter().filter(|&&id| machine.fused[id]).count(),
            hooks: hooks.into_iter().map(ProductionId::new).collect(),
            states: states.into_iter().map(|state| &machine.states[state]).collect(),
            varied: columns.partition_point(|column| !column.exceptions.is_empty()),
            columns,
            stride: 1,
        }
    }

    fn cell(&self, step: Move) -> u32 {
        match step {
            Move::Error => 0,
            Move::Accept => 1,
            Move::Reduce(id) => FIRST_HOOK as u32 + self.hook_numbers.as_slice()[id.index()],
            Move::ShiftReduce(id) => (FIRST_HOOK + self.hooks.len()) as u32 + self.hook_numbers.as_slice()[id.index()],
            Move::Enter(state) => {
                self.first_state as u32 + self.state_numbers.as_slice()[state as usize] * self.stride as u32
            }
        }
    }

    /// Adds what both layouts share to their `arrays`.
    fn finish(&self, grammar: &Grammar, dense: bool, arrays: Vec<(&'static str, Vec<u32>)>) -> Packed {
        let mut column_of: Vec<usize> = vec![0; self.machine.gotos.len()];
        self.columns.iter().enumerate().for_each(|(number, column)| column_of[column.nonterminal] = number);
        let hooks: Vec<(usize, ProductionId, usize)> = (self.hooks.iter().enumerate())
            .map(|(number, &id)| (FIRST_HOOK + number, id, column_of[grammar.production(id).lhs.index()]))
            .collect();
        let lengths: Vec<u32> = self.hooks.iter().map(|&id| grammar.production(id).rhs.len() as u32).collect();
        let patient: usize = self.states.partition_point(|state| !state.is_eager());
        let numbers: Vec<(&'static str, usize)> = vec![
            ("terminals", grammar.terminals.len()),
            ("first_fused", FIRST_HOOK + hooks.len()),
            ("first_state", self.first_state),
            ("first_eager", if patient == self.states.len() { 0 } else { self.first_state + patient * self.stride }),
            ("varied", self.varied),
            ("empty_hooks", lengths.iter().filter(|&&length| length == 0).count()),
        ];
        let shared: [(&'static str, Vec<u32>); 4] = [
            (
                "leaves",
                self.hooks
                    .iter()
                    .map_while(|id| self.machine.leaves[id.index()])
                    .map(|terminal| terminal.0)
                    .take(LEAVES)
                    .collect(),
            ),
            ("goto_defaults", self.columns.iter().map(|column| self.cell(column.default)).collect()),
            ("lengths", lengths),
            ("columns", hooks.iter().map(|&(_, _, column)| column as u32).collect()),
        ];
        Packed {
            dense,
            numbers,
            arrays: arrays.into_iter().chain(shared).map(|(name, numbers)| (name, Array::new(&numbers))).collect(),
            starts: (0..grammar.entries as u32).map(|entry| self.cell(Move::Enter(entry)) as usize).collect(),
            hooks,
        }
    }
}

/// A row for each state with all its cells, so that an action is one load.
pub fn dense(grammar: &Grammar, machine: &Machine) -> Packed {
    let mut numbering: Numbering<'_> = Numbering::new(machine);
    let terminals: usize = grammar.terminals.len();
    numbering.stride = terminals + numbering.varied;
    let varied: &[Column] = &numbering.columns[..numbering.varied];
    let mut cells: Vec<u32> = vec![0; numbering.first_state];
    for state in &numbering.states {
        let row: usize = cells.len();
        cells.resize(row + terminals, numbering.cell(state.default));
        state.moves.iter().for_each(|&(terminal, step)| cells[row + terminal.index()] = numbering.cell(step));
        cells.extend(varied.iter().map(|column| numbering.cell(column.default)));
    }
    for (number, column) in varied.iter().enumerate() {
        for &(state, goto) in &column.exceptions {
            cells[numbering.cell(Move::Enter(state)) as usize + terminals + number] = numbering.cell(goto);
        }
    }
    numbering.finish(grammar, true, vec![("cells", cells)])
}

/// Only the cells that differ from a default, with equal rows shared and all rows overlapped.
pub fn displaced(grammar: &Grammar, machine: &Machine) -> Packed {
    let numbering: Numbering<'_> = Numbering::new(machine);
    let (mut distinct, mut rows): (Interner, Sparse) = Default::default();
    let mut row_of: Vec<Option<usize>> = Vec::new();
    for state in &numbering.states {
        if state.moves.is_empty() {
            row_of.push(None);
            continue;
        }
        let mut key: Vec<u32> = state.moves.iter().map(|(terminal, _)| terminal.0).collect();
        key.extend(state.moves.iter().map(|&(_, step)| numbering.cell(step)));
        let (row, new): (usize, bool) = distinct.intern(&key);
        if new {
            rows.cells.push(key.split_off(state.moves.len()));
            rows.keys.push(key);
        }
        row_of.push(Some(row));
    }
    let [bases, cells, checks] = rows.overlap(grammar.terminals.len(), |_, terminal| terminal);

    let mut columns: Sparse = Sparse::default();
    for column in &numbering.columns[..numbering.varied] {
        let numbered = column.exceptions.iter().map(|&(state, goto)| (numbering.state_numbers[state as usize], goto));
        let mut numbered: Vec<(u32, Move)> = numbered.collect();
        numbered.sort_unstable_by_key(|&(state, _)| state);
        columns.keys.push(numbered.iter().map(|&(state, _)| state).collect());
        columns.cells.push(numbered.iter().map(|&(_, goto)| numbering.cell(goto)).collect());
    }
    let [goto_bases, goto_cells, goto_checks] = columns.overlap(numbering.varied, |column, _| column);

    let arrays: Vec<(&'static str, Vec<u32>)> = vec![
        // A state with no cells of its own has its base past the end.
        ("bases", row_of.iter().map(|row| row.map_or(cells.len() as u32, |row| bases[row])).collect()),
        ("defaults", numbering.states.iter().map(|state| numbering.cell(state.default)).collect()),
        ("cells", cells),
        ("checks", checks),
        ("goto_bases", goto_bases),
        ("goto_cells", goto_cells),
        ("goto_checks", goto_checks),
    ];
    numbering.finish(grammar, false, arrays)
}

/// Rows as the keys that have a cell, and those cells.
#[derive(Default)]
struct Sparse {
    keys: Vec<Vec<u32>>,
    cells: Vec<Vec<u32>>,
}

impl Sparse {
    /// The bases, cells and checks. `check` takes a row and a key, and a free cell has the check `free`.
    fn overlap(&self, free: usize, check: fn(u32, u32) -> u32) -> [Vec<u32>; 3] {
        let bases: Vec<usize> = displace(&self.keys);
        let ends = bases.iter().zip(&self.keys).map(|(base, keys)| base + keys[keys.len() - 1] as usize + 1);
        let length: usize = ends.max().unwrap_or(0);
        let (mut cells, mut checks): (Vec<u32>, Vec<u32>) = (vec![0; length], vec![free as u32; length]);
        for (row, &base) in bases.iter().enumerate() {
            for (&key, &cell) in self.keys[row].iter().zip(&self.cells[row]) {
                cells.as_mut_slice()[base + key as usize] = cell;
                checks.as_mut_slice()[base + key as usize] = check(row as u32, key);
            }
        }
        [bases.into_iter().map(|base| base as u32).collect(), cells, checks]
    }
}
