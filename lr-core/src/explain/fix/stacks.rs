//! Runs a table that still has conflicts, by keeping a stack for every way through them.

use crate::automaton::lookup;
use crate::grammar::{Grammar, Production};
use crate::support::{BitSet, ProductionId, StateId, TerminalId};
use crate::table::{Row, Table};

/// A parse is given up when it has more stacks than this.
const MOST_STACKS: usize = 400;

/// Empty rules can pile up without end. On one token, they may push the same state this many times, or in
/// [`OpenParser::accepts`] once more than there are tokens, which is all that a parse can need.
const MOST_PILED: usize = 3;

/// States, with the start state first.
pub type Stack = Vec<StateId>;

/// A stack that reductions have led to, and the lookaheads on which they do.
pub type Reduced = (Stack, BitSet);

/// The parser that may take any action of a conflict.
pub struct OpenParser<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    /// [`Table::open_reductions`] of each state that has been met.
    reductions: Vec<Option<Vec<(ProductionId, BitSet)>>>,
    most_piled: usize,
    /// Whether a pile has been cut short, so that some parses were not followed.
    pub has_cut: bool,
    /// The stacks made so far, which count towards a budget.
    pub steps: usize,
}

impl<'a> OpenParser<'a> {
    pub fn new(grammar: &'a Grammar, table: &'a Table) -> Self {
        Self {
            grammar,
            table,
            reductions: vec![None; table.rows.len()],
            most_piled: MOST_PILED,
            has_cut: false,
            steps: 0,
        }
    }

    /// All that `stacks` can be reduced to before one of `lookaheads`, unless that is too many.
    pub fn reduce(&mut self, stacks: &[Stack], lookaheads: &BitSet) -> Option<Vec<Reduced>> {
        let mut done: Vec<Reduced> = Vec::new();
        // Each comes with the number of states at its bottom that were there before these reductions.
        let mut work: Vec<(Reduced, usize)> =
            stacks.iter().map(|stack| ((stack.clone(), lookaheads.clone()), stack.len())).collect();
        while let Some(((stack, mut allowed), old)) = work.pop() {
            self.steps += 1 + done.len() / 32;
            let top: StateId = stack[stack.len() - 1];
            let at: usize = match position(&done, &stack) {
                Some(at) if !done[at].1.union(&allowed) => continue,
                Some(at) => at,
                None if done.len() == MOST_STACKS => return None,
                None => {
                    done.push((stack, std::mem::take(&mut allowed)));
                    done.len() - 1
                }
            };
            let (stack, allowed) = &done[at];
            for (id, lookaheads) in self.reductions[top.index()].get_or_insert_with(|| self.table.open_reductions(top))
            {
                let mut next: BitSet = allowed.clone();
                next.intersect(lookaheads);
                if next.is_empty() {
                    continue;
                }
                let Production { lhs, rhs, .. } = self.grammar.production(*id);
                let kept: usize = stack.len() - rhs.len();
                let to: StateId = self.table.goto(stack[kept - 1], *lhs)?;
                let old: usize = old.min(kept);
                if kept - old < self.most_piled
                    || stack[old..kept].iter().filter(|&&state| state == to).count() < self.most_piled
                {
                    work.push(((pushed(&stack[..kept], to), next), old));
                } else {
                    self.has_cut = true;
                }
            }
        }
        Some(done)
    }

    /// The terminals that one of `reduced` can shift, with the end of input if one accepts.
    pub fn next_terminals(&self, reduced: &[Reduced]) -> BitSet {
        let mut next = BitSet::new(self.grammar.terminals.len());
        for (stack, allowed) in reduced {
            let row: &Row = &self.table.rows[stack[stack.len() - 1].index()];
            for terminal in row.shifts.iter().map(|shift| shift.0).chain(row.accepts.then_some(self.grammar.end())) {
                if allowed.contains(terminal.index()) {
                    next.insert(terminal.index());
                }
            }
        }
        next
    }

    /// The stacks after `terminal` is shifted, sorted.
    pub fn shift(&self, reduced: &[Reduced], terminal: TerminalId) -> Vec<Stack> {
        let shift = |(stack, _): &Reduced| -> Option<Stack> {
            Some(pushed(stack, lookup(&self.table.rows[stack[stack.len() - 1].index()].shifts, terminal)?))
        };
        let mut stacks: Vec<Stack> =
            reduced.iter().filter(|(_, allowed)| allowed.contains(terminal.index())).filter_map(shift).collect();
        stacks.sort_unstable();
        stacks
    }

    /// The stacks after `input` from the start state `entry`, unless there were too many.
    pub fn run(&mut self, entry: StateId, input: &[TerminalId]) -> Option<Vec<Stack>> {
        input.iter().try_fold(vec![vec![entry]], |stacks, &terminal| {
            let reduced: Vec<Reduced> = self.reduce_before(&stacks, terminal)?;
            Some(self.shift(&reduced, terminal))
        })
    }

    /// Whether `input` is a sentence, unless there were too many stacks to tell.
    pub fn accepts(&mut self, entry: StateId, input: &[TerminalId]) -> Option<bool> {
        self.most_piled = input.len() + 1;
        let stacks: Option<Vec<Stack>> = self.run(entry, input);
        let reduced: Option<Vec<Reduced>> = stacks.and_then(|stacks| self.reduce_before(&stacks, self.grammar.end()));
        self.most_piled = MOST_PILED;
        Some(!self.next_terminals(&reduced?).is_empty())
    }

    fn reduce_before(&mut self, stacks: &[Stack], terminal: TerminalId) -> Option<Vec<Reduced>> {
        self.reduce(stacks, &BitSet::of(self.grammar.terminals.len(), [terminal.index()]))
    }
}

fn pushed(below: &[StateId], top: StateId) -> Stack {
    let mut stack: Stack = Vec::with_capacity(below.len() + 1);
    stack.extend_from_slice(below);
    stack.push(top);
    stack
}

/// Where `stack` is among `known`. Most differ in height or at the top, which is quick to see.
fn position(known: &[Reduced], stack: &[StateId]) -> Option<usize> {
    let top: usize = stack.len() - 1;
    let mut at: usize = 0;
    while at < known.len() {
        let other: &[StateId] = known[at].0.as_slice();
        if other.len() == stack.len() && other[top].0 == stack[top].0 && other == stack {
            return Some(at);
        }
        at += 1;
    }
    None
}
