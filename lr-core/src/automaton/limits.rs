//! The limits that keep the building of a table within seconds and a gigabyte. docs/limits.md lists them.

use super::State;
use super::contested::contested_terminals;
use crate::grammar::{Algorithm, Grammar};
use crate::support::{BitSet, Diagnostic, Place};

/// The most tokens of a grammar. The runtime's error holds the number of one in 16 bits.
const MAX_TERMINALS: usize = 16_000;
/// The most rules of a grammar. Explaining a conflict takes a bit for each pair of symbols.
const MAX_RULES: usize = 30_000;
/// The most states that an automaton may have.
const MAX_STATES: usize = 250_000;
/// The most kernel items and transitions that an automaton may have in all.
const MAX_SIZE: usize = 10_000_000;
/// The most steps that finding an automaton's lookaheads may take.
const MAX_LOOKAHEAD_STEPS: usize = 50_000_000;
/// The most reductions that may compete with another action, over all cells.
const MAX_RIVALS: usize = 500_000;
/// The most steps that each half of IELR(1) may take.
pub const MAX_SPLIT_STEPS: usize = 20_000_000;

/// The steps charged for making a set of terminals, on top of one for each of its words.
const SET_STEPS: usize = 8;

/// The limit that an automaton passed.
#[derive(Clone, Copy, Debug)]
pub enum Limit {
    States,
    Size,
    LookaheadSteps,
    Rivals,
    SplitSteps,
}

impl Limit {
    /// The error for the user.
    pub fn refusal(self, grammar: &Grammar, algorithm: Algorithm) -> Diagnostic {
        let limit: String = match self {
            Self::States => format!("{MAX_STATES} states"),
            Self::Size => format!("{MAX_SIZE} items and transitions"),
            Self::LookaheadSteps => format!("{MAX_LOOKAHEAD_STEPS} steps to find its lookaheads"),
            Self::Rivals => format!("{MAX_RIVALS} competing reductions"),
            Self::SplitSteps => format!("{MAX_SPLIT_STEPS} steps to split its states"),
        };
        let help: &str = match (self, algorithm) {
            (_, Algorithm::Lr1) => "use `ielr`, which accepts the same inputs with about as many states as LALR(1)",
            (Self::SplitSteps, _) => "with `lalr`, no state is split",
            (Self::Rivals, _) => "gather the operators of one level in a rule, and remove alternatives that repeat",
            _ => "give what many alternatives share a rule of its own, or split the grammar",
        };
        let message: String = format!("the {algorithm} parser passes the limit of {limit}");
        Diagnostic::error(grammar.productions[0].place, message).help(help)
    }
}

/// Refuses a grammar with too many tokens or rules, at the first one too many.
pub fn check_symbols(grammar: &Grammar) -> Result<(), Box<Diagnostic>> {
    let refuse = |place: Place, limit: String| {
        Err(Box::new(Diagnostic::error(place, format!("the grammar passes the limit of {limit}"))))
    };
    if grammar.end().index() > MAX_TERMINALS {
        refuse(grammar.terminals[MAX_TERMINALS].place, format!("{MAX_TERMINALS} tokens"))
    } else if grammar.nonterminals.len() - grammar.entries > MAX_RULES {
        refuse(grammar.nonterminals[MAX_RULES].place, format!("{MAX_RULES} rules"))
    } else {
        Ok(())
    }
}

/// Refuses states with too many contested cells, before any is listed.
pub fn check_rivals(grammar: &Grammar, states: &[State]) -> Result<(), Limit> {
    let mut rivals: usize = 0;
    for state in states {
        let Some(contested) = contested_terminals(grammar, state) else { continue };
        for (_, lookaheads) in &state.reductions {
            let mut competing: BitSet = lookaheads.clone();
            competing.intersect(&contested);
            rivals += competing.len();
        }
    }
    if rivals > MAX_RIVALS { Err(Limit::Rivals) } else { Ok(()) }
}

/// Adds up the states of an automaton as they are made.
pub struct Meter {
    /// For each nonterminal, the steps that a goto on it costs: its set, and a walk along each of its productions.
    goto_steps: Vec<usize>,
    /// The words of one set of terminals.
    words: usize,
    size: usize,
    steps: usize,
}

impl Meter {
    pub fn new(grammar: &Grammar) -> Self {
        let words: usize = grammar.terminals.len().div_ceil(64);
        let mut goto_steps: Vec<usize> = vec![words + SET_STEPS; grammar.nonterminals.len()];
        for production in &grammar.productions {
            goto_steps[production.lhs.index()] += 1 + production.rhs.len() + words / 32;
        }
        Self { goto_steps, words, size: 0, steps: 0 }
    }

    /// Counts `state`, which is one of `count` that are known so far.
    pub fn add(&mut self, state: &State, count: usize) -> Result<(), Limit> {
        self.size += state.kernel.len() + state.gotos.len() + state.shifts.len();
        self.steps += (self.words + SET_STEPS) * (1 + state.reductions.len());
        for (nonterminal, _) in &state.gotos {
            self.steps += self.goto_steps[nonterminal.index()];
        }
        if count > MAX_STATES {
            Err(Limit::States)
        } else if self.size > MAX_SIZE {
            Err(Limit::Size)
        } else if self.steps > MAX_LOOKAHEAD_STEPS {
            Err(Limit::LookaheadSteps)
        } else {
            Ok(())
        }
    }
}
