//! The moves of a parser on one input.

use super::error::{Error, Lines};
use super::table::{Action, Table};
use crate::course::trace::{self, Ending, Follow, MAX_MOVES, Move, Run};
use crate::grammar::Grammar;
use crate::read::textbook::split_sentence;
use crate::support::TerminalId;
use std::fmt;

/// The moves of the parser, up to acceptance or the first syntax error.
#[derive(Clone)]
pub struct Trace<'a> {
    grammar: &'a Grammar,
    run: Run,
}

impl Table {
    /// Parses `input`, which names terminals, with or without spaces, quotes or a final `$`.
    ///
    /// A conflict is settled as Yacc does, by the cell's first action. A syntax error ends the trace.
    ///
    /// # Errors
    ///
    /// If `input` has something other than terminals, or the parser loops or makes too many moves to hold.
    pub fn trace(&self, input: &str) -> Result<Trace<'_>, Error> {
        let grammar: &Grammar = self.grammar.bnf();
        let terminals: Vec<TerminalId> =
            split_sentence(grammar, input).map_err(|error| Error::at(&Lines::new(input), &error))?;
        let run: Run = trace::Trace::new(grammar, &self.built.table, 0, &terminals, Follow::Yacc).runs.swap_remove(0);
        match run.ending {
            Ending::Accepted | Ending::Rejected => Ok(Trace { grammar, run }),
            Ending::Looped => Err(Error::new("the parser would reduce for ever without taking input")),
            Ending::TooLong => Err(Error::new(format!("the parser makes more than {MAX_MOVES} moves"))),
        }
    }
}

impl<'a> Trace<'a> {
    /// Whether the last move accepts.
    pub fn is_accepted(&self) -> bool {
        self.run.ending == Ending::Accepted
    }

    /// The moves in order.
    pub fn steps(&self) -> impl ExactSizeIterator<Item = Step<'_>> {
        (0..self.run.moves.len()).map(|index| Step { trace: self, index })
    }
}

impl fmt::Debug for Trace<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.steps()).finish()
    }
}

/// One move, with the stack as it was before it.
#[derive(Clone, Copy)]
pub struct Step<'a> {
    trace: &'a Trace<'a>,
    index: usize,
}

impl<'a> Step<'a> {
    /// The states on the stack, from state 0 at the bottom.
    pub fn states(&self) -> Vec<usize> {
        let run: &Run = &self.trace.run;
        [0].into_iter().chain(run.stack(self.index).into_iter().map(|node| run.nodes[node].state.index())).collect()
    }

    /// The symbols on the stack, bottom first: one for each state but the first.
    pub fn symbols(&self) -> Vec<&'a str> {
        let Trace { grammar, run } = self.trace;
        run.stack(self.index).into_iter().map(|node| grammar.name(run.nodes[node].symbol)).collect()
    }

    /// The next terminal of the input.
    pub fn lookahead(&self) -> &'a str {
        self.trace.grammar.token(self.made().terminal)
    }

    /// What the parser did; `None` is a syntax error.
    pub fn action(&self) -> Option<Action> {
        self.made().action.map(Action::new)
    }

    fn made(&self) -> Move {
        self.trace.run.moves[self.index]
    }
}

impl fmt::Debug for Step<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Step")
            .field("states", &self.states())
            .field("lookahead", &self.lookahead())
            .field("action", &self.action())
            .finish()
    }
}
