//! The packed parse table.
//!
//! A *cell* is a number. In rising order it means: 0, an error; 1, accept; reduce by a hook; shift and then reduce by a
//! hook; enter a state. A state is known by its cell. Rows have one of three layouts:
//!
//! - *Dense*: a state's row has a cell for each terminal, and then for each varied goto column.
//! - *Paged*: a terminal's column names a page of cells for each [`PAGE`] states, and equal pages are stored once. The
//!   cells of the busiest states come first, column by column, and are read without that step. Goto columns overlap, each
//!   known by where it starts. They need no checks, as a goto that is asked for exists.
//! - *Displaced*: only the cells that differ from a default are stored, in rows that overlap.
//!
//! Every read is checked, so a wrong table can give a wrong parse or a panic, and nothing worse.

/// The cell of a syntax error.
pub const ERROR: usize = 0;
/// The cell that ends a parse.
pub const ACCEPT: usize = 1;
/// The cell of the first hook.
pub const FIRST_HOOK: usize = 2;

/// How many cells a page has.
const PAGE: usize = 32;

/// Unsigned numbers, little-endian, each of `width` bytes: 1, 2 or 4.
#[derive(Clone, Copy, Debug)]
pub struct Array<'a> {
    /// The numbers.
    pub bytes: &'a [u8],
    /// The bytes of each.
    pub width: usize,
}

impl Array<'_> {
    const EMPTY: Self = Self { bytes: &[], width: 1 };

    #[inline(always)]
    fn len(&self) -> usize {
        self.bytes.len() / self.width
    }

    #[inline(always)]
    fn get(&self, index: usize) -> Option<usize> {
        Some(match self.width {
            1 => *self.bytes.get(index)? as usize,
            2 => u16::from_le_bytes(*self.bytes.as_chunks().0.get(index)?) as usize,
            _ => u32::from_le_bytes(*self.bytes.as_chunks().0.get(index)?) as usize,
        })
    }

    #[inline(always)]
    pub(crate) fn at(&self, index: usize) -> usize {
        match self.get(index) {
            Some(number) => number,
            None => corrupt(),
        }
    }
}

/// Sparse rows, displaced so that they overlap. Arrays that a layout does not use are empty.
#[derive(Clone, Copy, Debug)]
pub struct Rows<'a> {
    /// The cell for a key is at its row's base plus that key, if the check there is right.
    pub cells: Array<'a>,
    /// For each cell, whose it is.
    pub checks: Array<'a>,
    /// For each row, where it starts.
    pub bases: Array<'a>,
    /// For each row, its cell for all other keys.
    pub defaults: Array<'a>,
}

impl Rows<'_> {
    /// No rows.
    pub const EMPTY: Self =
        Self { cells: Array::EMPTY, checks: Array::EMPTY, bases: Array::EMPTY, defaults: Array::EMPTY };

    #[inline(always)]
    fn at(&self, row: usize, key: usize, check: usize) -> usize {
        let index: usize = self.bases.at(row) + key;
        if self.checks.get(index) == Some(check) { self.cells.at(index) } else { self.defaults.at(row) }
    }
}

/// The cells that have several moves. In the rows they are errors, so the loop that takes one move never asks.
#[derive(Clone, Copy, Debug)]
pub struct Forks<'a> {
    /// How far apart the cells of two states are.
    pub step: usize,
    /// Two numbers for each state: where its forks start in `cells`, and its row of `symbols`.
    pub rows: Array<'a>,
    /// Pairs of a terminal and its first rival, rising. A number past all terminals ends those of a state.
    pub cells: Array<'a>,
    /// The move of each rival. An error ends those of a fork, of which the earliest is taken if readings meet.
    pub rivals: Array<'a>,
    /// For each rival, what the marks make of it.
    pub standings: Array<'a>,
    /// Rows with a number for each terminal: that of the rule on top, after the unit rules that packing took out.
    pub symbols: Array<'a>,
}

/// Stops a parser whose tables and hooks disagree, which generated ones never do.
#[inline(always)]
pub fn corrupt() -> ! {
    /// Being generic, it is compiled with its caller. Linking this crate's own code would add all of its unwind tables.
    #[cold]
    #[inline(never)]
    fn stop<const UNUSED: bool>() -> ! {
        panic!("the parser's tables are corrupt")
    }
    stop::<true>()
}

/// A grammar's tables. They are a constant, so the optimiser folds away every choice that they make.
#[derive(Clone, Copy, Debug)]
pub struct Tables<'a> {
    /// How far apart the rows of two states are whose cells differ by one; 0 if rows are displaced. In a paged table, how
    /// many pages a column names.
    pub scale: usize,
    /// The columns of a paged table. Its pages are the cells of `actions`.
    pub pages: Array<'a>,
    /// How many of its first states need no page. They would fill whole pages.
    pub whole_rows: usize,
    /// How many terminals there are; the last is the end of input.
    pub terminals: usize,
    /// The cell that shifts and then reduces by the first hook.
    pub first_fused: usize,
    /// The cell of the first state.
    pub first_state: usize,
    /// States from this cell on make an empty reduction whatever comes next; 0 if there are none.
    pub first_eager: usize,
    /// How many goto columns are stored. The others are always their default.
    pub varied: usize,
    /// How many hooks have no symbols.
    pub empty_hooks: usize,
    /// For each of the first few hooks, the one terminal that it is made of.
    pub leaves: Array<'a>,
    /// A row for each state, keyed by terminal. A check is the cell's terminal.
    pub actions: Rows<'a>,
    /// A row for each goto column, keyed by state. A check is the cell's column.
    pub gotos: Rows<'a>,
    /// For each hook, how many symbols it takes off the stack.
    pub lengths: Array<'a>,
    /// For each hook, its goto column.
    pub columns: Array<'a>,
    /// Its forks, if it has any.
    pub forks: Option<&'a Forks<'a>>,
}

impl Tables<'_> {
    /// Tables with nothing in them, to fill in the fields that a layout does not use.
    pub const EMPTY: Self = Self {
        scale: 1,
        pages: Array::EMPTY,
        whole_rows: 0,
        terminals: 0,
        first_fused: 0,
        first_state: 0,
        first_eager: 0,
        varied: 0,
        empty_hooks: 0,
        leaves: Array::EMPTY,
        actions: Rows::EMPTY,
        gotos: Rows::EMPTY,
        lengths: Array::EMPTY,
        columns: Array::EMPTY,
        forks: None,
    };

    /// The cell for `terminal` in `state`.
    #[inline(always)]
    pub fn action(&self, state: usize, terminal: usize) -> usize {
        let row: usize = state.wrapping_sub(self.first_state);
        if self.scale == 0 {
            self.actions.at(row, terminal, terminal)
        } else if self.pages.bytes.is_empty() {
            self.actions.cells.at(self.dense_index(state, terminal))
        } else if row < self.whole_rows {
            self.actions.cells.at(terminal * self.whole_rows + state)
        } else {
            let page: usize = self.pages.at(terminal * self.scale + (row - self.whole_rows) / PAGE);
            self.actions.cells.at(page * PAGE + row % PAGE)
        }
    }

    /// What comes after a reduction that uncovers `state`: a state, or another hook.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn goto(&self, state: usize, column: usize) -> usize {
        let row: usize = state.wrapping_sub(self.first_state);
        if !self.pages.bytes.is_empty() {
            self.gotos.cells.at(state.wrapping_add(column))
        } else if self.varied < self.gotos.defaults.len() && column >= self.varied {
            self.gotos.defaults.at(column)
        } else if self.scale == 0 {
            self.gotos.at(column, row, column)
        } else {
            self.actions.cells.at(self.dense_index(state, self.terminals + column))
        }
    }

    /// Where `key` is in the row of `state`. Padding comes before the first row, which saves a subtraction.
    #[inline(always)]
    fn dense_index(&self, state: usize, key: usize) -> usize {
        state.wrapping_mul(self.scale).wrapping_add(key)
    }

    /// The length and the goto column of the hook with this cell.
    #[inline(always)]
    pub fn hook(&self, cell: usize) -> (usize, usize) {
        (self.lengths.at(cell - FIRST_HOOK), self.columns.at(cell - FIRST_HOOK))
    }

    /// The terminal that is all of hook number `hook`, if it is among the leaves.
    #[inline(always)]
    pub fn leaf(&self, hook: usize) -> Option<usize> {
        self.leaves.get(hook)
    }

    /// What is left to do of a cell that shifts, once it has: a state, or a hook.
    #[inline(always)]
    pub fn after_shift(&self, cell: usize) -> usize {
        if cell < self.first_state { cell - self.first_fused + FIRST_HOOK } else { cell }
    }

    /// Whether `cell` is a state whose only move is an empty reduction.
    #[inline(always)]
    pub fn is_eager(&self, cell: usize) -> bool {
        self.first_eager != 0 && cell >= self.first_eager
    }

    /// Whether `cell` is a reduction.
    #[inline(always)]
    pub fn is_hook(&self, cell: usize) -> bool {
        (FIRST_HOOK..self.first_fused).contains(&cell)
    }

    /// The terminal for the end of input.
    #[inline(always)]
    pub fn end(&self) -> usize {
        self.terminals - 1
    }
}
