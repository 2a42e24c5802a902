//! The five ways to build an LR table.

use std::fmt;

/// How states and lookaheads are computed. Each handles every grammar that the one before it does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// LR(0): a finished production is reduced whatever comes next.
    Lr0,
    /// SLR(1): it is reduced on the FOLLOW set of its rule.
    Slr,
    /// LALR(1): the LR(0) states, with the lookaheads of all the LR(1) states that each stands for.
    Lalr,
    /// IELR(1): LALR(1), with a state split wherever merging would change what the parser does.
    Ielr,
    /// Canonical LR(1).
    Lr1,
}

impl Algorithm {
    /// All of them, weakest first.
    pub const ALL: &'static [Self] = &[Self::Lr0, Self::Slr, Self::Lalr, Self::Ielr, Self::Lr1];

    /// Its name in `#[algorithm(…)]` and `lr -a`, such as `lalr`.
    pub fn name(self) -> &'static str {
        ["lr0", "slr", "lalr", "ielr", "lr1"][self as usize]
    }

    /// The algorithm with this [`name`](Self::name).
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|algorithm| algorithm.name() == name)
    }
}

/// Its name in textbooks, such as `LALR(1)`.
impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["LR(0)", "SLR(1)", "LALR(1)", "IELR(1)", "LR(1)"][*self as usize])
    }
}
