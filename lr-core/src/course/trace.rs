//! The moves of the textbook parser on one input, and the tree that they build.
//!
//! Where a cell has a conflict, a run follows Yacc's choice, or there is one run for each action. Any table will do,
//! even one that loops. At a fork, a run that follows Yacc takes the rival that a compiled parser would.

use super::parting::Parting;
use super::readings::Readings;
use crate::grammar::{Grammar, Rivals};
use crate::support::{StateId, Symbol, TerminalId};
use crate::table::{Action, Interpreter, LoopCheck, Table};

/// The most runs of one trace.
pub const MAX_RUNS: usize = 1000;

/// The most moves of one trace, over all its runs.
pub const MAX_MOVES: usize = 1_000_000;

/// The most steps that following the rivals of forks may take in one trace.
const MAX_FORK_STEPS: usize = 20_000_000;

/// What to do in a cell that has a conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Follow {
    /// Shift rather than reduce, and take the production written first.
    Yacc,
    /// Take each action in a run of its own: the shift first, then the reductions by number.
    All,
}

/// One look at the table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Move {
    /// The state on top of the stack.
    pub state: StateId,
    /// The lookahead.
    pub terminal: TerminalId,
    /// How many tokens have been shifted, which is the index of the lookahead.
    pub position: usize,
    /// What the parser did; `None` is a syntax error.
    pub action: Option<Action>,
    /// Whether the cell has a conflict or is a fork, so that the action is one of several.
    pub conflict: bool,
}

/// A node of the parse tree, with all that is under it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Subtree {
    /// What was shifted, or reduced to.
    pub symbol: Symbol,
    /// The state that was pushed with it.
    pub state: StateId,
    /// Indices into [`Run::nodes`], from left to right.
    pub children: Vec<usize>,
    /// The node under it on the stack.
    pub below: Option<usize>,
}

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// Its last move accepts.
    Accepted,
    /// Its last move is a syntax error.
    Rejected,
    /// It was cut short, because it was repeating reductions without taking input.
    Looped,
    /// It was cut short at [`MAX_MOVES`], or because its forks took too long.
    TooLong,
}

/// One way through the input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Run {
    /// In order. The state of the first is the bottom of the stack.
    pub moves: Vec<Move>,
    /// Node `i` is what move `i` pushed. Accepting and failing push nothing.
    pub nodes: Vec<Subtree>,
    /// The forks that it settled, in order.
    pub partings: Vec<Parting>,
    /// How it ended.
    pub ending: Ending,
}

impl Run {
    /// The nodes on the stack before move number `line`, bottom first.
    pub fn stack(&self, line: usize) -> Vec<usize> {
        let top: Option<usize> = line.min(self.nodes.len()).checked_sub(1);
        let mut stack: Vec<usize> = std::iter::successors(top, |&node| self.nodes[node].below).collect();
        stack.reverse();
        stack
    }

    /// The root of the parse tree, if the run accepts.
    pub fn root(&self) -> Option<usize> {
        self.nodes.len().checked_sub(1).filter(|_| self.ending == Ending::Accepted)
    }

    /// The terminals that this run, which was rejected, could have taken instead.
    ///
    /// They are tried on the stack as it was before the reductions that the wrong token caused, unless one of those is
    /// the choice that sets this run apart.
    pub fn expected(&self, grammar: &Grammar, table: &Table, follow: Follow) -> Vec<TerminalId> {
        let all =
            (0..grammar.terminals.len()).map(TerminalId::new).filter(|id| !grammar.terminals[id.index()].is_error);
        if follow == Follow::Yacc && !table.forks.is_empty() {
            let mut readings = Readings::new(grammar, table, self.moves[0].state.index());
            let shifts = self.moves.iter().filter(|step| matches!(step.action, Some(Action::Shift(_))));
            shifts.for_each(|step| _ = readings.feed(step.terminal));
            return all.filter(|&id| readings.accepts(id)).collect();
        }
        let is_kept =
            |step: &Move| matches!(step.action, Some(Action::Shift(_))) || step.conflict && follow == Follow::All;
        let line: usize = self.moves.iter().rposition(is_kept).map_or(0, |line| line + 1);
        let mut parser = Interpreter::new(grammar, table, self.moves[0].state.index()).bounded(MAX_MOVES);
        parser.stack.extend(self.stack(line).into_iter().map(|node| self.nodes[node].state));
        all.filter(|&id| id != self.moves[line].terminal && parser.accepts(id)).collect()
    }
}

/// The runs of a parser on one input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Trace {
    /// At least one. The first follows Yacc's choices.
    pub runs: Vec<Run>,
    /// Whether there are more runs than `MAX_RUNS` and [`MAX_MOVES`] allow.
    pub has_more: bool,
}

impl Trace {
    /// Parses `input`, which leaves out the end of input, from entry point number `entry`.
    pub fn new(grammar: &Grammar, table: &Table, entry: usize, input: &[TerminalId], follow: Follow) -> Self {
        let mut tracer = Tracer { grammar, table, input, follow, forks: Vec::new(), budget: MAX_MOVES };
        let mut runs: Vec<Run> = Vec::new();
        loop {
            runs.push(tracer.run(entry));
            let has_more: bool = follow == Follow::All && tracer.backtrack();
            if !has_more || runs.len() == MAX_RUNS || tracer.budget == 0 {
                return Self { runs, has_more };
            }
        }
    }

    /// Whether some run accepts, and finds no ambiguity at a fork.
    pub fn accepts(&self) -> bool {
        self.runs.iter().any(|run| run.ending == Ending::Accepted && !run.partings.iter().any(Parting::is_ambiguous))
    }

    /// Whether a run is unfinished or missing.
    pub fn is_cut_short(&self) -> bool {
        self.has_more || self.runs.iter().any(|run| matches!(run.ending, Ending::Looped | Ending::TooLong))
    }
}

/// Every action that precedence left in a cell: its shift or accept first, then its reductions by number.
pub fn actions(table: &Table, state: StateId, terminal: TerminalId) -> Vec<Action> {
    let Some(first) = table.action(state, terminal) else { return Vec::new() };
    let conflict = table.conflicts.binary_search_by_key(&(state, terminal), |cell| (cell.state, cell.terminal));
    let rivals: Option<&Rivals> = conflict.ok().map(|cell| &table.conflicts[cell].rivals);
    let Some(Rivals { shift, reductions, .. }) = rivals.or(table.fork(state, terminal)) else { return vec![first] };
    shift.then_some(first).into_iter().chain(reductions.iter().map(|&id| Action::Reduce(id))).collect()
}

/// Makes each run from the start, since all its moves are wanted anyway.
struct Tracer<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    input: &'a [TerminalId],
    follow: Follow,
    /// For each conflict of the current run, the actions that are left to try. The run takes the last.
    forks: Vec<Vec<Action>>,
    /// How many moves may still be made.
    budget: usize,
}

impl Tracer<'_> {
    /// Sets `forks` for the next run, and says whether there is one.
    fn backtrack(&mut self) -> bool {
        while self.forks.pop_if(|left| left.len() == 1).is_some() {}
        self.forks.last_mut().and_then(Vec::pop).is_some()
    }

    /// Which of `actions` to take at the run's conflict number `fork`.
    fn choose(&mut self, fork: usize, actions: Vec<Action>) -> Option<Action> {
        if fork == self.forks.len() {
            self.forks.push(actions.into_iter().rev().collect());
        }
        self.forks[fork].last().copied()
    }

    fn run(&mut self, entry: usize) -> Run {
        let mut parser = Interpreter::new(self.grammar, self.table, entry);
        let mut check = LoopCheck::default();
        let mut moves: Vec<Move> = Vec::new();
        let mut nodes: Vec<Subtree> = Vec::new();
        let mut stack: Vec<usize> = Vec::new();
        let mut position: usize = 0;
        let mut forks: usize = 0;
        let mut partings: Vec<Parting> = Vec::new();
        let mut fork_steps: usize = MAX_FORK_STEPS;
        let ending: Ending = loop {
            let Some(budget) = self.budget.checked_sub(1) else { break Ending::TooLong };
            self.budget = budget;
            let terminal: TerminalId = self.input.get(position).copied().unwrap_or(self.grammar.end());
            let actions: Vec<Action> = actions(self.table, parser.top(), terminal);
            let is_fork: bool = self.table.fork(parser.top(), terminal).is_some();
            let conflict: bool = actions.len() > 1 || is_fork;
            let action: Option<Action> = if !conflict {
                actions.first().copied()
            } else if self.follow == Follow::Yacc && is_fork {
                let place: (&[TerminalId], usize) = (self.input, position);
                let parting =
                    Parting::new((self.grammar, self.table), &parser.stack, place, moves.len(), &mut fork_steps);
                let Some(parting) = parting else { break Ending::TooLong };
                partings.push(parting);
                partings.last().and_then(|parting| parting.action(position))
            } else {
                forks += 1;
                self.choose(forks - 1, actions)
            };
            moves.push(Move { state: parser.top(), terminal, position, action, conflict });
            let mut looped: bool = false;
            let symbol: Symbol = match action {
                None => break Ending::Rejected,
                Some(Action::Accept) => break Ending::Accepted,
                Some(Action::Shift(to)) => {
                    parser.shift(to);
                    position += 1;
                    check = LoopCheck::default();
                    Symbol::Terminal(terminal)
                }
                Some(Action::Reduce(id)) => {
                    // A parser with a choice can use a pile of empty symbols for each token that is left.
                    let piles: usize = if self.follow == Follow::All || !self.table.forks.is_empty() {
                        self.input.len().saturating_sub(position)
                    } else {
                        0
                    };
                    looped = check.repeats(parser.reduce(id).expect("a reduction uncovers a goto on its rule"), piles);
                    Symbol::Nonterminal(self.grammar.production(id).lhs)
                }
            };
            // Of the parser's states, the first has no node and the last is about to get one.
            let children: Vec<usize> = stack.split_off(parser.stack.len() - 2);
            nodes.push(Subtree { symbol, state: parser.top(), children, below: stack.last().copied() });
            stack.push(nodes.len() - 1);
            if looped {
                break Ending::Looped;
            }
        };
        Run { moves, nodes, partings, ending }
    }
}
