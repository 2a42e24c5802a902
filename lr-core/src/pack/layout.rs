//! The three ways to store a table's rows. lr-tables documents them, and reads them.

use super::displace::displace;
use super::forks::forks;
use super::machine::{Move, State};
use super::numbering::{Column, Numbering};
use super::packed::Packed;
use crate::support::{Numbers, Set};
use lr_tables::{Forks, PAGE, Rows, Tables};

/// A row for each state with all its cells, so that an action is one load.
pub fn dense(mut numbering: Numbering<'_>) -> Packed {
    let terminals: usize = numbering.grammar.terminals.len();
    let width: usize = terminals + numbering.varied;
    // A state's cell is where its row starts, scaled down to fit in two bytes. These scales cost the processor nothing.
    let fits =
        |scale: &usize| -> bool { numbering.first_state + numbering.states.len() * width.div_ceil(*scale) <= 1 << 16 };
    let scale: usize = [1, 2, 4, 8].into_iter().find(fits).unwrap_or(1);
    numbering.step = width.div_ceil(scale);
    let stride: usize = numbering.step * scale;
    let padding: usize = numbering.first_state * scale;
    let varied: &[Column] = &numbering.columns[..numbering.varied];
    let gotos: Vec<u32> = varied.iter().map(|column| numbering.cell(column.default)).collect();
    let mut cells: Vec<u32> = vec![0; padding + numbering.states.len() * stride];
    for (state, row) in numbering.states.iter().zip(cells[padding..].chunks_mut(stride)) {
        fill(&mut row[..terminals], state, &numbering);
        row[terminals..width].copy_from_slice(&gotos);
    }
    for (number, column) in varied.iter().enumerate() {
        for &(state, goto) in &column.exceptions {
            let row: usize = numbering.state_numbers[state as usize] as usize;
            cells[padding + row * stride + terminals + number] = numbering.cell(goto);
        }
    }
    let (cells, forks) = (Numbers::new(&cells), forks(&numbering));
    let actions = Rows { cells: cells.array(), ..Rows::default() };
    numbering.finish(Tables { scale, actions, forks: Forks::read(&forks), ..Tables::default() }, None)
}

/// Writes the action of `state` on each terminal.
fn fill(row: &mut [u32], state: &State, numbering: &Numbering<'_>) {
    // Doubling a filled part is a few calls of `memcpy`, which unlike a loop is fast in an unoptimised build.
    row[0] = numbering.cell(state.default);
    let mut filled: usize = 1;
    while filled < row.len() {
        row.copy_within(..filled.min(row.len() - filled), filled);
        filled *= 2;
    }
    let numbers: &[usize] = &numbering.terminal_numbers;
    state.moves.iter().for_each(|&(terminal, step)| row[numbers[terminal.index()]] = numbering.cell(step));
}

/// A column for each terminal, cut into pages of which equal ones are stored once, so that an action is two loads.
///
/// The busiest states, up to half of them and `whole_cells` in all, have their cells in order, and need only one load.
pub fn paged(numbering: Numbering<'_>, whole_cells: usize) -> Packed {
    let terminals: usize = numbering.grammar.terminals.len();
    // If columns had an even number of pages, they would compete for few places in the processor's cache.
    let most: usize = (whole_cells / terminals).min(numbering.states.len() / 2) / PAGE;
    let whole_pages: usize = most.saturating_sub(1 - most % 2);
    let numbering: &Numbering<'_> = &numbering.with_like_states_together(whole_pages * PAGE);
    let scale: usize = (numbering.states.len().div_ceil(PAGE) - whole_pages) | 1;
    // As in a dense table, padding lets a state's cell serve as its index.
    let padding: usize = numbering.first_state;
    let first_shared: usize = padding.div_ceil(PAGE) + terminals * whole_pages;
    let mut cells: Vec<u32> = vec![0; first_shared * PAGE];
    let mut pages: Vec<u32> = vec![0; terminals * scale];
    let mut distinct: Set<Vec<u32>> = Set::default();
    for (number, states) in numbering.states.chunks(PAGE).enumerate() {
        let mut defaults: [u32; PAGE] = [0; PAGE];
        states.iter().zip(&mut defaults).for_each(|(state, cell)| *cell = numbering.cell(state.default));
        let mut own: Vec<Option<[u32; PAGE]>> = vec![None; terminals];
        for (row, state) in states.iter().enumerate() {
            for &(terminal, step) in &state.moves {
                own.as_mut_slice()[terminal.index()].get_or_insert(defaults)[row] = numbering.cell(step);
            }
        }
        let columns = own.iter().zip(&numbering.terminal_numbers);
        if number < whole_pages {
            for (page, &terminal) in columns {
                let page: &[u32; PAGE] = page.as_ref().unwrap_or(&defaults);
                cells[padding + (terminal * whole_pages + number) * PAGE..][..PAGE].copy_from_slice(page);
            }
            continue;
        }
        let plain: usize = distinct.insert_full(defaults.to_vec()).0;
        for (page, &terminal) in columns {
            let page: usize = page.as_ref().map_or(plain, |page| distinct.insert_full(page.to_vec()).0);
            pages[terminal * scale + number - whole_pages] = (first_shared + page) as u32;
        }
    }
    distinct.iter().for_each(|page| cells.extend_from_slice(page));
    let columns: Sparse =
        Sparse::gotos(numbering, &numbering.columns, |column| &numbering.machine.gotos[column.nonterminal]);
    let [bases, gotos, _] = columns.overlap(0, |_, _| 0);
    let [pages, cells, gotos] = [pages, cells, [vec![0; padding], gotos].concat()].map(|all| Numbers::new(&all));
    let forks: Vec<u8> = forks(numbering);
    let tables = Tables {
        scale,
        whole_rows: whole_pages * PAGE,
        pages: pages.array(),
        actions: Rows { cells: cells.array(), ..Rows::default() },
        gotos: Rows { cells: gotos.array(), ..Rows::default() },
        forks: Forks::read(&forks),
        ..Tables::default()
    };
    numbering.finish(tables, Some(&bases))
}

/// Only the cells that differ from a default, with equal rows shared and all rows overlapped.
pub fn displaced(numbering: &Numbering<'_>) -> Packed {
    let mut distinct: Set<Vec<u32>> = Set::default();
    let mut rows = Sparse::default();
    let mut row_of: Vec<Option<usize>> = Vec::new();
    for state in &numbering.states {
        if state.moves.is_empty() {
            row_of.push(None);
            continue;
        }
        let mut key: Vec<u32> = state.moves.iter().map(|(terminal, _)| terminal.0).collect();
        key.extend(state.moves.iter().map(|&(_, step)| numbering.cell(step)));
        let (row, new): (usize, bool) = distinct.insert_full(key.to_vec());
        if new {
            rows.cells.push(key.split_off(state.moves.len()));
            rows.keys.push(key);
        }
        row_of.push(Some(row));
    }
    let [bases, cells, checks] = rows.overlap(numbering.grammar.terminals.len(), |_, terminal| terminal);
    // A state with no cells of its own has its base past the end.
    let bases: Vec<u32> = row_of.iter().map(|row| row.map_or(cells.len() as u32, |row| bases[row])).collect();
    let defaults: Vec<u32> = numbering.states.iter().map(|state| numbering.cell(state.default)).collect();
    let numbers: [Numbers; 4] = [bases, cells, checks, defaults].map(|all| Numbers::new(&all));
    let [bases, cells, checks, defaults] = numbers.each_ref().map(Numbers::array);
    let actions = Rows { cells, checks, bases, defaults };
    let columns: Sparse = Sparse::gotos(numbering, &numbering.columns[..numbering.varied], |column| &column.exceptions);
    let numbers: [Numbers; 3] = columns.overlap(numbering.varied, |column, _| column).map(|all| Numbers::new(&all));
    let [bases, cells, checks] = numbers.each_ref().map(Numbers::array);
    let gotos = Rows { cells, checks, bases, ..Rows::default() };
    numbering.finish(Tables { actions, gotos, forks: Forks::read(&forks(numbering)), ..Tables::default() }, None)
}

/// Rows as the keys that have a cell, and those cells.
#[derive(Default)]
struct Sparse {
    keys: Vec<Vec<u32>>,
    cells: Vec<Vec<u32>>,
}

impl Sparse {
    /// A row for each of `columns`, keyed by state, with the gotos that `pick` gives.
    fn gotos<'a>(
        numbering: &Numbering<'_>,
        columns: &'a [Column],
        pick: impl Fn(&'a Column) -> &'a Vec<(u32, Move)>,
    ) -> Self {
        let mut rows = Self::default();
        for column in columns {
            let numbered = pick(column).iter().map(|&(state, goto)| (numbering.state_numbers[state as usize], goto));
            let mut numbered: Vec<(u32, Move)> = numbered.collect();
            numbered.sort_by_cached_key(|&(state, _)| state);
            rows.keys.push(numbered.iter().map(|&(state, _)| state).collect());
            rows.cells.push(numbered.iter().map(|&(_, goto)| numbering.cell(goto)).collect());
        }
        rows
    }

    /// The bases, cells and checks. `check` takes a row and a key, and a free cell has the check `free`.
    fn overlap(&self, free: usize, check: fn(u32, u32) -> u32) -> [Vec<u32>; 3] {
        let bases: Vec<usize> = displace(&self.keys);
        let ends = bases.iter().zip(&self.keys).map(|(base, keys)| base + keys[keys.len() - 1] as usize + 1);
        let length: usize = ends.max().unwrap_or(0);
        let mut cells: Vec<u32> = vec![0; length];
        let mut checks: Vec<u32> = vec![free as u32; length];
        for (row, &base) in bases.iter().enumerate() {
            for (&key, &cell) in self.keys[row].iter().zip(&self.cells[row]) {
                cells.as_mut_slice()[base + key as usize] = cell;
                checks.as_mut_slice()[base + key as usize] = check(row as u32, key);
            }
        }
        [bases.into_iter().map(|base| base as u32).collect(), cells, checks]
    }
}
