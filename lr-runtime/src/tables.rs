//! The packed parse table, and questions that the states alone can answer.
//!
//! A *cell* is a number. In rising order it means: 0, an error; 1, accept; reduce by a hook; shift and then reduce by a
//! hook; enter a state. A state is known by its cell, which in a dense table is also where its row starts.
//! Every read is checked, so a wrong table can give a wrong parse or a panic, and nothing worse.

/// The cell of a syntax error.
pub const ERROR: usize = 0;
/// The cell that ends a parse.
pub const ACCEPT: usize = 1;
/// The cell of the first hook.
pub const FIRST_HOOK: usize = 2;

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
    fn get(&self, index: usize) -> Option<usize> {
        Some(match self.width {
            1 => *self.bytes.get(index)? as usize,
            2 => u16::from_le_bytes(*self.bytes.as_chunks().0.get(index)?) as usize,
            _ => u32::from_le_bytes(*self.bytes.as_chunks().0.get(index)?) as usize,
        })
    }

    #[inline(always)]
    fn at(&self, index: usize) -> usize {
        match self.get(index) {
            Some(number) => number,
            None => corrupt(),
        }
    }
}

/// Stops a parser whose tables and hooks disagree, which generated ones never do.
#[cold]
#[inline(never)]
pub fn corrupt() -> ! {
    panic!("the parser's tables are corrupt")
}

/// A grammar's tables. They are a constant, so the optimiser folds away every choice that they make.
#[derive(Clone, Copy, Debug)]
pub struct Tables<'a> {
    /// Dense: a state's row is in `cells`, with a cell for each terminal and then each varied goto column.
    /// Otherwise rows are displaced, and indexed by `state - first_state`.
    pub dense: bool,
    /// How many terminals there are; the last is the end of input.
    pub terminals: usize,
    /// The cell that shifts and then reduces by the first hook.
    pub first_fused: usize,
    /// The cell of the first state.
    pub first_state: usize,
    /// States from this cell on make an empty reduction whatever comes next; 0 if there are none.
    pub first_eager: usize,
    /// How many goto columns depend on the state. The others are always their default.
    pub varied: usize,
    /// How many hooks have no symbols.
    pub empty_hooks: usize,
    /// For each of the first few hooks, the one terminal that it is made of.
    pub leaves: Array<'a>,
    /// The action of a displaced row is at `bases[row] + terminal`, if the check there is that terminal.
    pub cells: Array<'a>,
    /// For each of `cells`, its terminal.
    pub checks: Array<'a>,
    /// For each displaced row, where it starts.
    pub bases: Array<'a>,
    /// For each displaced row, its action on all other terminals.
    pub defaults: Array<'a>,
    /// A displaced goto is at `goto_bases[column] + row`, if the check there is that column.
    pub goto_cells: Array<'a>,
    /// For each of `goto_cells`, its column.
    pub goto_checks: Array<'a>,
    /// For each varied column, where it starts.
    pub goto_bases: Array<'a>,
    /// For each column, its commonest goto.
    pub goto_defaults: Array<'a>,
    /// For each hook, how many symbols it takes off the stack.
    pub lengths: Array<'a>,
    /// For each hook, its goto column.
    pub columns: Array<'a>,
}

/// What a terminal does to the top of a stack, as far as that can be told without the entries below.
enum Trial {
    Accepted(bool),
    /// It takes this many entries off the stack, at least one, and goes on in this column.
    Pops(usize, usize),
}

impl Tables<'_> {
    /// Tables with nothing in them, to fill in the fields that a layout does not use.
    pub const EMPTY: Self = Self {
        dense: true,
        terminals: 0,
        first_fused: 0,
        first_state: 0,
        first_eager: 0,
        varied: 0,
        empty_hooks: 0,
        leaves: Array::EMPTY,
        cells: Array::EMPTY,
        checks: Array::EMPTY,
        bases: Array::EMPTY,
        defaults: Array::EMPTY,
        goto_cells: Array::EMPTY,
        goto_checks: Array::EMPTY,
        goto_bases: Array::EMPTY,
        goto_defaults: Array::EMPTY,
        lengths: Array::EMPTY,
        columns: Array::EMPTY,
    };

    /// The cell for `terminal` in `state`.
    #[inline(always)]
    pub fn action(&self, state: usize, terminal: usize) -> usize {
        if self.dense {
            return self.cells.at(state + terminal);
        }
        let row: usize = state - self.first_state;
        let index: usize = self.bases.at(row) + terminal;
        if self.checks.get(index) == Some(terminal) { self.cells.at(index) } else { self.defaults.at(row) }
    }

    /// What comes after a reduction that uncovers `state`: a state, or another hook.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn goto(&self, state: usize, column: usize) -> usize {
        if column < self.varied {
            if self.dense {
                return self.cells.at(state + self.terminals + column);
            }
            let index: usize = self.goto_bases.at(column) + state - self.first_state;
            if self.goto_checks.get(index) == Some(column) {
                return self.goto_cells.at(index);
            }
        }
        self.goto_defaults.at(column)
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

    /// Whether a parser in `state` would shift or accept `terminal`, after all reductions.
    ///
    /// Its stack has `depth` entries, and `below` gives the state under each.
    #[inline]
    pub fn accepts(&self, state: usize, mut depth: usize, below: impl Fn(usize) -> usize, terminal: usize) -> bool {
        let mut top: usize = state;
        loop {
            match self.try_cell(top, terminal) {
                Trial::Accepted(answer) => return answer,
                Trial::Pops(count, column) => {
                    let Some(kept) = depth.checked_sub(count) else { corrupt() };
                    (depth, top) = (kept + 1, self.goto(below(kept), column));
                }
            }
        }
    }

    /// Inlined, so that a grammar with no empty hooks needs no code for tables that are not known.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn try_cell(&self, top: usize, terminal: usize) -> Trial {
        let cell: usize = if top >= self.first_state { self.action(top, terminal) } else { top };
        if cell < FIRST_HOOK || cell >= self.first_fused {
            return Trial::Accepted(cell != ERROR);
        }
        let (length, column): (usize, usize) = self.hook(cell);
        if self.empty_hooks == 0 || length > 0 {
            Trial::Pops(length, column)
        } else {
            self.try_empty(top, column, terminal)
        }
    }

    /// Entries that empty reductions would push live in this recursion, which needs no allocator. It is no deeper than
    /// the table has states, as lr-core refuses a table that can loop.
    fn try_empty(&self, top: usize, mut column: usize, terminal: usize) -> Trial {
        loop {
            match self.try_cell(self.goto(top, column), terminal) {
                Trial::Pops(1, next) => column = next,
                Trial::Pops(count, next) => return Trial::Pops(count - 1, next),
                accepted @ Trial::Accepted(_) => return accepted,
            }
        }
    }
}
