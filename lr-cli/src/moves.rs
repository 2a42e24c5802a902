//! A run as the Dragon Book's table of moves, and a sentence on how it ended.

use crate::grid::Grid;
use crate::tokenizer::Token;
use crate::words::{action_words, join};
use lr_core::__private::trace::{Ending, Fate, Follow, MAX_MOVES, Move, Parting, Run, Subtree, actions};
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
        let kind: &str = if self.is_fork(step) { "fork" } else { "conflict" };
        format!("{taken} ({kind} {})", join(actions(&self.built.table, step.state, step.terminal), "/"))
    }

    /// Whether `step` is made at a fork.
    pub fn is_fork(&self, step: &Move) -> bool {
        self.built.table.fork(step.state, step.terminal).is_some()
    }

    /// A row for each reading at each fork of `run`.
    pub fn readings(&self, run: &Run) -> Grid {
        let rivals = run.partings.iter().flat_map(|parting| parting.rivals.iter().map(move |rival| (parting, rival)));
        let rows = rivals.map(|(parting, &(action, fate))| {
            let fate: String = match fate {
                Fate::Wins if parting.is_ambiguous() => "is shown, but no mark lets it win".into(),
                Fate::Wins => "wins".into(),
                Fate::Fails(position) => format!("fails at {}", self.token(position)),
                Fate::Loses => "meets the winner, and loses by a mark or by precedence".into(),
                Fate::Ties => "reads the same tokens in another way".into(),
            };
            vec![format!("({})", parting.line + 1), action_words(self.grammar, action), fate]
        });
        Grid { rows: rows.collect(), ..Grid::new(&["Fork", "Reading", "Outcome"]) }
    }

    /// The token with this index, in words.
    fn token(&self, position: usize) -> String {
        match self.tokens.get(position) {
            Some(token) => format!("token {}, {}", position + 1, token.label(self.grammar)),
            None => "the end of input".into(),
        }
    }

    /// How `run` ended.
    pub fn verdict(&self, run: &Run) -> String {
        let ending: String = self.ending(run);
        let Some(Parting { line, .. }) = run.partings.iter().find(|parting| parting.is_ambiguous()) else {
            return ending;
        };
        let ambiguous: String =
            format!("Ambiguous: readings that part at line ({}) meet, and no mark decides.", line + 1);
        if run.ending == Ending::Accepted { ambiguous } else { format!("{ambiguous} {ending}") }
    }

    fn ending(&self, run: &Run) -> String {
        let last: &Move = match (run.ending, run.moves.last()) {
            (Ending::Accepted, _) => return "Accepted.".into(),
            (Ending::Rejected, Some(last)) => last,
            (Ending::Looped, _) => return "Cut short: these reductions can repeat for ever.".into(),
            _ if run.moves.len() < MAX_MOVES && !self.built.table.forks.is_empty() && self.follow == Follow::Yacc => {
                return "Cut short: its forks take too long to follow.".into();
            }
            _ => return format!("Cut short: the trace has reached {MAX_MOVES} moves."),
        };
        let found: String = self.token(last.position);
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
