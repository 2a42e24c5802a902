//! The result of packing.

use crate::support::ProductionId;

/// The number that stands for a move in a packed table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CellCode(pub u32);

/// A reduction that the packed table makes.
#[derive(Clone, Copy, Debug)]
pub struct Hook {
    /// The move that calls it.
    pub code: CellCode,
    /// The first of the productions that it reduces by.
    pub production: ProductionId,
    /// Its goto column.
    pub column: usize,
    /// Its goto, if that is the same in every state.
    pub goto: Option<CellCode>,
    /// Whether it is among the few that are likely to run most, which are numbered first.
    pub is_hot: bool,
    /// Whether it can run before the next token is read.
    pub runs_at_once: bool,
    /// Whether it can run once that token has been read.
    pub runs_on_lookahead: bool,
}

/// Unsigned numbers, little-endian, in the narrowest width that fits them all.
#[derive(Clone, Debug, Default)]
pub struct Array {
    /// The numbers.
    pub bytes: Vec<u8>,
    /// The bytes of each: 1, 2 or 4.
    pub width: usize,
}

impl Array {
    pub(super) fn new(numbers: &[u32]) -> Self {
        let width: usize = match numbers.iter().fold(0, |bits, number| bits | number) {
            ..0x100 => 1,
            0x100..0x1_0000 => 2,
            _ => 4,
        };
        let mut bytes: Vec<u8> = vec![0; numbers.len() * width];
        let out: &mut [u8] = &mut bytes;
        let mut i: usize = out.len();
        while i > 0 {
            i -= 1;
            out[i] = (numbers[i / width] >> (i % width * 8)) as u8;
        }
        Self { bytes, width }
    }

    /// How many numbers there are.
    #[expect(clippy::len_without_is_empty, reason = "nothing asks")]
    pub fn len(&self) -> usize {
        self.bytes.len() / self.width
    }
}

impl FromIterator<u32> for Array {
    fn from_iter<I: IntoIterator<Item = u32>>(numbers: I) -> Self {
        Self::new(&numbers.into_iter().collect::<Vec<u32>>())
    }
}

/// What the macro needs to call the tables, and then the fields of lr-runtime's `Tables`, which documents them.
#[derive(Clone, Debug, Default)]
#[allow(missing_docs)]
pub struct Packed {
    /// For each entry point, its start state.
    pub starts: Vec<CellCode>,
    pub hooks: Vec<Hook>,
    pub scale: usize,
    pub pages: Array,
    pub whole_rows: usize,
    pub terminals: usize,
    pub first_fused: usize,
    pub first_state: usize,
    pub first_eager: usize,
    pub varied: usize,
    pub empty_hooks: usize,
    pub leaves: Array,
    pub actions: Rows,
    pub gotos: Rows,
    pub lengths: Array,
    pub columns: Array,
    pub forks: Option<Forks>,
}

/// The fields of lr-runtime's `Forks`.
#[derive(Clone, Debug, Default)]
#[allow(missing_docs)]
pub struct Forks {
    pub step: usize,
    pub rows: Array,
    pub cells: Array,
    pub rivals: Array,
    pub standings: Array,
    pub symbols: Array,
}

/// The fields of lr-runtime's `Rows`.
#[derive(Clone, Debug, Default)]
#[allow(missing_docs)]
pub struct Rows {
    pub cells: Array,
    pub checks: Array,
    pub bases: Array,
    pub defaults: Array,
}

impl Packed {
    /// The size of all arrays.
    pub fn bytes(&self) -> usize {
        let rows = [&self.actions, &self.gotos].map(|rows| [&rows.cells, &rows.checks, &rows.bases, &rows.defaults]);
        let arrays = rows.into_iter().flatten().chain([&self.pages, &self.leaves, &self.lengths, &self.columns]);
        let forks = self.forks.iter().flat_map(|it| [&it.rows, &it.cells, &it.rivals, &it.standings, &it.symbols]);
        arrays.chain(forks).map(|array| array.bytes.len()).sum()
    }
}
