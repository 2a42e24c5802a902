//! Follows every reading of an input to its end, one after another. Each has a whole stack and a lexer of its own.

use crate::lexer::{END, Lexer, Place, Token};
use crate::model::Model;
use lr_core::__private::{Action, Algorithm, Built, Grammar, ProductionId, Source, StateId, Table, TerminalId};
use std::cell::Cell;
use std::collections::BTreeSet;

/// An input on which the readings make more moves than this in all is not judged.
const MOST_MOVES: usize = 20_000;
/// Nor is one with a deeper stack than this, beyond its length. Hidden left recursion has no end of those.
const MOST_EMPTY: usize = 24;

#[derive(Clone, Default)]
pub struct Reading {
    states: Vec<StateId>,
    /// The tree of each symbol.
    pub trees: Vec<String>,
    /// Its actions so far.
    pub log: String,
    pub place: Place,
    /// How many layout tokens it has taken since the last of the text.
    made: usize,
}

/// What a reading found next, and what it could have taken.
pub struct Look {
    pub token: Token,
    pub expected: Vec<String>,
    /// Those of them whose guards hold at its token.
    pub next: Vec<String>,
    /// Readings that fail later have the greater rank.
    pub rank: (usize, bool, usize),
    pub is_refused: bool,
}

#[derive(Default)]
pub struct Run {
    pub accepted: Vec<Reading>,
    /// Those that fail, and those that have only the end of input left.
    pub looks: Vec<Look>,
    /// Every token that any reading found.
    pub tokens: BTreeSet<(String, usize, usize)>,
    /// Where the last token ends that any reading took.
    pub length: usize,
    /// For each offset, how many readings took a token that ends there.
    pub crowds: Vec<usize>,
}

pub struct Reference<'m> {
    model: &'m Model,
    source: &'m Source,
    grammar: &'m Grammar,
    pub table: Table,
    lexer: Lexer<'m>,
    moves: Cell<usize>,
}

/// What the action of a production logs.
pub fn label(source: &Source, id: ProductionId) -> Option<String> {
    let origin = source.lowered.grammar.as_ref()?.production(id).origin;
    let action = &source.lowered.actions[source.lowered.recipes[origin].calls.first()?.action];
    Some(action.body.stream().to_string().split('"').nth(1)?.into())
}

impl<'m> Reference<'m> {
    pub fn new(model: &'m Model, source: &'m Source) -> Self {
        let grammar = source.lowered.grammar.as_ref().unwrap();
        let table = Built::new(grammar, Algorithm::Lr1).unwrap().table;
        Self { model, source, grammar, table, lexer: Lexer::new(model), moves: Cell::new(0) }
    }

    fn terminal(&self, name: &str) -> Option<TerminalId> {
        let index = self.grammar.terminals.iter().position(|terminal| terminal.name == name);
        if name == END { Some(self.grammar.end()) } else { index.map(TerminalId::new) }
    }

    /// Each way to take the token `name`, as the stack after it and the reductions before it.
    fn ways(&self, states: &[StateId], name: &str) -> Vec<(Vec<StateId>, Vec<ProductionId>)> {
        let Some(terminal) = self.terminal(name) else { return Vec::new() };
        let (mut ways, mut work) = (Vec::new(), vec![(states.to_vec(), Vec::new())]);
        while let Some((stack, reductions)) = work.pop().filter(|_| self.moves.get() <= MOST_MOVES) {
            self.moves.set(self.moves.get() + if stack.len() > states.len() + MOST_EMPTY { MOST_MOVES } else { 1 });
            for action in self.table.rivals(self.grammar, stack[stack.len() - 1], terminal) {
                match action {
                    Action::Accept => ways.push((stack.clone(), reductions.clone())),
                    Action::Shift(state) => ways.push(([&stack[..], &[state]].concat(), reductions.clone())),
                    Action::Reduce(id) => {
                        let production = self.grammar.production(id);
                        let kept = &stack[..stack.len() - production.rhs.len()];
                        let goto = self.table.goto(kept[kept.len() - 1], production.lhs).unwrap();
                        work.push(([kept, &[goto]].concat(), [&reductions[..], &[id]].concat()));
                    }
                }
            }
        }
        ways
    }

    /// An alternative that is just another rule makes no node, except at the root.
    fn reduce(&self, reading: &mut Reading, id: ProductionId, is_root: bool) {
        let production = self.grammar.production(id);
        let label = label(self.source, id).unwrap();
        let [rule, number] = [0, 1].map(|part| label.split('.').nth(part).unwrap().parse::<usize>().unwrap());
        reading.log += &(label + " ");
        if is_root || !matches!(&self.model.rules[rule][number][..], [only] if only.starts_with('r')) {
            let children = reading.trees.split_off(reading.trees.len() - production.rhs.len());
            reading.trees.push(format!("{}({})", self.grammar.rule(id).name, children.join(" ")));
        }
    }

    /// What becomes of every reading of `text`, unless there are too many. If more `may_follow`, it is a prefix.
    pub fn run(&self, text: &str, may_follow: bool) -> Option<Run> {
        self.moves.set(0);
        let mut run = Run { crowds: vec![0; text.len() + 1], ..Run::default() };
        let mut work = vec![Reading { states: vec![StateId::new(0)], ..Reading::default() }];
        while let Some(reading) = work.pop() {
            let guarded = |name: &str, guards: &[&str]| {
                let names = guards.iter().map(|guard| format!("{guard}({name})")).chain([name.into()]);
                names.map(|name| self.ways(&reading.states, &name)).find(|ways| !ways.is_empty()).unwrap_or_default()
            };
            let accepts = |name: &str, guards: &[&str]| !guarded(name, guards).is_empty();
            let token = self.lexer.next(text, &reading.place, may_follow, &accepts);
            let ways = guarded(&token.name, token.guards);
            let (is_refused, span) = (ways.is_empty(), &token.span);
            run.tokens.insert((token.name.clone(), span.start, span.end));
            run.length = run.length.max(reading.place.offset);
            run.crowds[reading.place.offset] += usize::from(reading.made == 0);
            for (states, reductions) in ways {
                let made = if token.is_layout { reading.made + 1 } else { 0 };
                let mut next = Reading { states, place: token.after.clone(), made, ..reading.clone() };
                for (index, &id) in reductions.iter().enumerate() {
                    self.reduce(&mut next, id, token.name == END && index + 1 == reductions.len());
                }
                if token.name == END {
                    run.accepted.push(next);
                } else {
                    let name = token.name.trim_matches('"');
                    next.trees.push(if span.is_empty() { name.into() } else { format!("{name}@{span:?}") });
                    work.push(next);
                }
            }
            if is_refused || token.name == END || token.is_from_end {
                let names = self
                    .grammar
                    .terminals
                    .iter()
                    .take(self.grammar.end().index())
                    .filter(|it| !it.is_error && it.twin_of.is_none());
                let names = names.map(|it| &*it.name).chain([END]);
                let [expected, next] = [&["no_space", "same_line"], token.guards]
                    .map(|guards| names.clone().filter(|name| accepts(name, guards)).map(String::from).collect());
                let rank = (span.start, !token.is_layout, if token.is_layout { reading.made } else { 0 });
                run.looks.push(Look { expected, next, token, rank, is_refused });
            }
        }
        (self.moves.get() <= MOST_MOVES).then_some(run)
    }
}
