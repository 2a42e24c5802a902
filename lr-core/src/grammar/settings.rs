//! What a grammar's file says about its table: the algorithm, and the conflicts that it expects.

use super::Algorithm;
use crate::support::Place;
use std::fmt;

/// Numbers of conflicts, counted as Bison does: one shift/reduce for a cell that has both, and one reduce/reduce for each
/// reduction after a cell's first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    /// Shift/reduce conflicts.
    pub shift_reduce: usize,
    /// Reduce/reduce conflicts.
    pub reduce_reduce: usize,
}

impl fmt::Display for Counts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} shift/reduce and {} reduce/reduce", self.shift_reduce, self.reduce_reduce)
    }
}

/// `#[conflicts(…)]` or `%expect`.
#[derive(Clone, Copy, Debug)]
pub struct Expect {
    /// How many conflicts to settle as Yacc does.
    pub counts: Counts,
    /// Whether states that were split from one LR(0) state count as one.
    pub per_core: bool,
    /// The declaration.
    pub place: Place,
}

/// What a grammar's file says about building its table.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    /// The algorithm that it names, or else the default of its notation.
    pub algorithm: Algorithm,
    /// The conflicts that it expects.
    pub expect: Option<Expect>,
    /// Whether it has `%glr-parser`. Its conflicts are counted as any others, and become forks when it is imported.
    pub is_glr: bool,
}
