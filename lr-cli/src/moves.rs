//! A run as the Dragon Book's table of moves, and a sentence on how it ended.

use crate::grid::Grid;
use crate::tokenizer::Token;
use crate::words::{action_words, join};
use lr_core::__private::trace::{Ending, Follow, MAX_MOVES, Move, Run, Subtree, actions};
use lr_core::__private::{Built, Grammar};
use std::iter::successors;

/// The most symbols of the stack, and of the input, in one row. Without a limit the table would grow quadratically.
const MOST_SHOWN: usize = 30;

/// What the runs on one input have in common.
#[derive(Debug)]
pub struct Moves<'a> {
    /// The grammar.
    pub grammar: &'a Grammar,
    /// Its table.
    pub built: &'a Built,
    /// The input.
    pub tokens: &'a [Token],
    /// What the runs do at a conflict.
    pub follow: Follow,
}

impl Moves<'_> {
    /// A row for each move.
    pub fn grid(&self, run: &Run) -> Grid {
        let rows = (0..run.moves.len()).map(|line| self.row(run, line));
        Grid { rows: rows.collect(), ..Grid::new(&["Line", "Stack", "Symbols", "Input", "Action"]) }
    }

    fn row(&self, run: &Run, line: usize) -> Vec<String> {
        let grammar: &Grammar = self.grammar;
        let nodes = successors(line.checked_sub(1), |&node| run.nodes[node].below).map(|node| &run.nodes[node]);
        let top: Vec<&Subtree> = nodes.take(MOST_SHOWN).collect();
        let is_deeper: bool = top.last().is_some_and(|node| node.below.is_some());
        let bottom: String = if is_deeper { "…".into() } else { run.moves[0].state.0.to_string() };
        let states = [bottom].into_iter().chain(top.iter().rev().map(|node| node.state.0.to_string()));
        let symbols = is_deeper.then_some("…").into_iter().chain(top.iter().rev().map(|it| grammar.name(it.symbol)));
        let rest: &[Token] = &self.tokens[run.moves[line].position..];
        let input = rest.iter().take(MOST_SHOWN).map(|token| grammar.token(token.terminal));
        let input = input.chain((rest.len() > MOST_SHOWN).then_some("…")).chain([grammar.token(grammar.end())]);
        vec![
            format!("({})", line + 1),
            join(states, " "),
            join(symbols, " "),
            join(input, " "),
            self.action(&run.moves[line]),
        ]
    }

    fn action(&self, step: &Move) -> String {
        let taken: String = step.action.map_or("error".into(), |action| action_words(self.grammar, action));
        if !step.conflict {
            return taken;
        }
        format!("{taken} (conflict {})", join(actions(&self.built.table, step.state, step.terminal), "/"))
    }

    /// How `run` ended.
    pub fn verdict(&self, run: &Run) -> String {
        let last: &Move = match (run.ending, run.moves.last()) {
            (Ending::Accepted, _) => return "Accepted.".into(),
            (Ending::Rejected, Some(last)) => last,
            (Ending::Looped, _) => return "Cut short: these reductions can repeat for ever.".into(),
            _ => return format!("Cut short: the trace has reached {MAX_MOVES} moves."),
        };
        let found: String = match self.tokens.get(last.position) {
            Some(token) => format!("token {}, {}", last.position + 1, token.label(self.grammar)),
            None => "the end of input".into(),
        };
        match self.expected(run).as_slice() {
            [] => format!("Rejected at {found}."),
            [only] => format!("Rejected at {found}. Expected: {only}"),
            several => format!("Rejected at {found}. Expected one of: {}", several.join(" ")),
        }
    }

    /// The terminals that a rejected run could have taken instead.
    pub fn expected(&self, run: &Run) -> Vec<&str> {
        run.expected(self.grammar, &self.built.table, self.follow)
            .into_iter()
            .map(|id| self.grammar.token(id))
            .collect()
    }
}
