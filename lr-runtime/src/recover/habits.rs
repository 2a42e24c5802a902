//! Learns from the input which token tends to follow which, to choose among repairs that are otherwise equal.
//!
//! The model is of pairs of tokens, smoothed with how common each token is. It knows nothing of any language.

use super::notes::Notes;
use alloc::vec::Vec;
use lr_tables::TerminalIdx;

/// A step of a repair.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Edit {
    Insert(TerminalIdx),
    Shift,
    Delete,
    /// Drop this many symbols. It can only be the first.
    Abandon(usize),
}

/// Fewer tokens than this say nothing about an input's habits.
const FEWEST_TOKENS: usize = 50;

/// With more pairs of terminals than this, some share a count.
const MOST_COUNTS: usize = 1 << 14;

/// What follows a token is a guess from how common each token is, until it has been used about this often.
const PRIOR_USES: f64 = 4.0;

/// Counts of what the parser took from the input shortly before each error.
pub struct Habits {
    terminals: usize,
    /// How many tokens had been taken when it last learnt.
    seen: usize,
    /// By terminal.
    pub uses: Vec<usize>,
    pairs: Vec<u16>,
    total: usize,
    last: usize,
}

/// How likely it is that some edits give what the writer meant, beside other edits at the same place.
#[derive(Clone, Copy)]
pub struct Odds {
    pub value: f64,
    /// The last terminal of the input as it is repaired, and as it is written.
    repaired: usize,
    written: usize,
}

impl Habits {
    /// No habits, for a grammar with this many terminals.
    pub fn new(terminals: usize) -> Self {
        // The end of input, which is the last terminal, also stands for its start.
        Self { terminals, uses: Vec::new(), pairs: Vec::new(), seen: 0, total: 0, last: terminals - 1 }
    }

    #[inline]
    fn pair(&self, first: usize, second: usize) -> usize {
        (first * self.uses.len() + second) & (self.pairs.len() - 1)
    }

    /// Counts the tokens that are new in `notes`. It must be called before anything is asked.
    pub fn learn(&mut self, notes: &Notes) {
        self.uses.resize(self.terminals, 0);
        self.pairs.resize(self.terminals.saturating_mul(self.terminals).min(MOST_COUNTS).next_power_of_two(), 0);
        for TerminalIdx(terminal) in notes.since(core::mem::replace(&mut self.seen, notes.count)) {
            let pair: usize = self.pair(self.last, terminal);
            self.pairs[pair] = self.pairs[pair].saturating_add(1);
            self.uses[terminal] += 1;
            self.total += 1;
            self.last = terminal;
        }
    }

    /// The chance that `second` follows `first`.
    fn chance(&self, first: usize, second: usize) -> f64 {
        if self.total < FEWEST_TOKENS {
            return 1.0;
        }
        let share: f64 = (self.uses[second] + 1) as f64 / (self.total + self.uses.len()) as f64;
        (f64::from(self.pairs[self.pair(first, second)]) + PRIOR_USES * share) / (self.uses[first] as f64 + PRIOR_USES)
    }

    /// The odds of no edit.
    pub fn start(&self) -> Odds {
        Odds { value: 1.0, repaired: self.last, written: self.last }
    }

    /// `odds` after one more `edit`, which unless it inserts is of the terminal `read`.
    ///
    /// Repairs read different amounts of input, so each is weighed against the same stretch as it is written.
    pub fn after(&self, odds: Odds, edit: Edit, read: Option<TerminalIdx>) -> Odds {
        let Odds { mut value, mut repaired, mut written } = odds;
        let (taken, passed): (Option<TerminalIdx>, Option<TerminalIdx>) = match edit {
            Edit::Insert(terminal) => (Some(terminal), None),
            Edit::Shift => (read, read),
            Edit::Abandon(_) => (None, None),
            Edit::Delete => {
                // There is one way to leave a token out, and there are many stray tokens to put in.
                value /= self.uses.len() as f64;
                (None, read)
            }
        };
        let mut ratio: f64 = 1.0;
        if let Some(TerminalIdx(terminal)) = taken {
            ratio *= self.chance(core::mem::replace(&mut repaired, terminal), terminal);
        }
        if let Some(TerminalIdx(terminal)) = passed {
            ratio /= self.chance(core::mem::replace(&mut written, terminal), terminal);
        }
        Odds { value: value * ratio, repaired, written }
    }
}

/// Whether `written` may be a slip for `literal`, as `=` is for `==`, `=<` for `<=` and `thne` for `then`.
pub fn is_alike(written: &[u8], literal: &[u8]) -> bool {
    if written.is_empty() || written.len().abs_diff(literal.len()) > 2 {
        return false;
    }
    let lacks = |text: &[u8], other: &[u8]| -> usize {
        other.iter().filter(|byte| !text.iter().any(|own| own.eq_ignore_ascii_case(byte))).count()
    };
    // A long word may have a letter or two that the other lacks, if both start alike.
    let spare: usize = if written.first() == literal.first() { (written.len() + literal.len()) / 4 } else { 0 };
    lacks(written, literal) + lacks(literal, written) <= spare
}
