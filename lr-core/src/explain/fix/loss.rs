//! Looks for a sentence that a fix loses: one that the table accepts before the edit and not after it.
//!
//! Both tables may take any action of a conflict, so every rival is followed, and what other conflicts would lose does not
//! count. They are run side by side: on every way to go on from the conflict and from the start, on random sentences, and
//! on the ways to finish what each rival has begun.

use super::stacks::{OpenParser, Reduced, Stack};
use crate::automaton::Item;
use crate::explain::{cause::Cause, example::Edges, subject::Subject};
use crate::grammar::Grammar;
use crate::support::{BitSet, Map, Set, StateId, Symbol, TerminalId};
use crate::table::Table;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use std::rc::Rc;

/// The steps that all searches share, and the least and the most that one of them gets.
const BUDGET: usize = 60_000;
const LEAST_STEPS: usize = 1_500;
const MOST_STEPS: usize = 10_000;

/// How many random sentences a fix is tried on, as far as its steps go.
const SAMPLES: u64 = 150;

/// From how many ways to reach a conflict the search starts.
const MOST_APPROACHES: usize = 200;

/// A search takes up this many more of those before it reads one token further.
const APPROACHES_PER_TOKEN: usize = 12;

/// How many ways to finish a parse are tried after each terminal of a conflict.
const MOST_ENDINGS: usize = 40;

/// Input for the entry point with this start state.
type Input = (StateId, Vec<TerminalId>);

/// What a search found.
pub enum Loss {
    /// No sentence that was tried is lost.
    Nothing,
    /// None was found, but empty rules pile up without end, so not even short input could be tried in full.
    Unknown,
    /// This sentence is lost.
    Sentence(Vec<Symbol>),
}

/// What the searches for all fixes share.
pub struct Losses<'a> {
    subject: &'a Subject<'a>,
    edges: &'a Edges<'a>,
    /// The shortest first.
    samples: Vec<Input>,
    /// What one search may take.
    steps: usize,
}

impl<'a> Losses<'a> {
    /// Prepares for the fixes of so many `causes`.
    pub fn new(subject: &'a Subject<'a>, edges: &'a Edges<'a>, causes: usize) -> Self {
        let sample = |seed: u64| -> Option<Input> {
            let entry: usize = seed as usize % subject.grammar.entries;
            Some((StateId::new(entry), subject.sentences.random(entry, seed)?))
        };
        let mut samples: Vec<Input> = (0..SAMPLES).filter_map(sample).collect();
        samples.sort_by_cached_key(|sample| (sample.1.len(), sample.clone()));
        samples.dedup();
        Self { subject, edges, samples, steps: (BUDGET / causes.max(1)).clamp(LEAST_STEPS, MOST_STEPS) }
    }

    /// What is lost if the grammar is `edited` for the sake of `cause`, and so gets this `table`.
    pub fn find(&self, cause: &Cause<'_>, edited: &Grammar, table: &Table) -> Loss {
        let mut both = Both::new(self.subject, edited, table);
        let starts = (0..edited.entries).map(|entry| ((StateId::new(entry), Vec::new()), None));
        let approaches: Vec<(Input, Option<BitSet>)> = self.approaches(cause);
        let nearest: Option<(Input, Option<BitSet>)> = approaches.first().cloned();
        let lost: Option<Vec<TerminalId>> = both
            .search(approaches, self.steps)
            .or_else(|| both.search(starts.collect(), self.steps / 2))
            .or_else(|| both.first_lost(&self.samples, self.steps / 2))
            .or_else(|| nearest.and_then(|(input, next)| both.lost_ending(&input, &next?, 2 * self.steps)));
        match lost {
            Some(input) => Loss::Sentence(input.into_iter().map(Symbol::Terminal).collect()),
            None if both.old.has_cut => Loss::Unknown,
            None => Loss::Nothing,
        }
    }

    /// Inputs that lead to the cells of `cause`, each with the terminals of those cells. What follows a conflict depends on
    /// what came before it, so there is one for each transition on the way, the nearest first.
    fn approaches(&self, cause: &Cause<'_>) -> Vec<(Input, Option<BitSet>)> {
        let mut terminals: Map<StateId, BitSet> = Map::default();
        for cell in &cause.cells {
            let none = || BitSet::new(self.subject.grammar.terminals.len());
            terminals.entry(cell.state).or_insert_with(none).insert(cell.terminal.index());
        }
        // A state, the symbols from there to a conflict, and the state of that conflict.
        let mut work: VecDeque<(StateId, Vec<Symbol>, StateId)> =
            terminals.keys().map(|&state| (state, Vec::new(), state)).collect();
        let mut seen: Set<(StateId, StateId)> = Set::default();
        let mut known: Set<(StateId, Vec<Symbol>)> = Set::default();
        let mut found: Vec<(Input, Option<BitSet>)> = Vec::new();
        while let Some((state, path, conflict)) = work.pop_front().filter(|_| known.len() < MOST_APPROACHES) {
            let entry: StateId = self.edges.entry(state);
            let symbols: Vec<Symbol> = [self.edges.prefix(state), path.clone()].concat();
            if known.insert((entry, symbols.clone())) {
                let input: Option<Vec<TerminalId>> = self.subject.sentences.shortest(&symbols);
                found.extend(input.map(|input| ((entry, input), terminals.get(&conflict).cloned())));
            }
            if let Some((symbol, sources)) = self.edges.sources(state).filter(|_| seen.insert((state, conflict))) {
                let sources = sources.iter().take(MOST_APPROACHES);
                work.extend(sources.map(|&from| (StateId(from), [&[symbol], &path[..]].concat(), conflict)));
            }
        }
        found
    }
}

/// The names of the terminals, without the end of input. No edit changes them.
fn names(grammar: &Grammar) -> impl Iterator<Item = &str> {
    grammar.terminals[..grammar.end().index()].iter().map(|terminal| &*terminal.name)
}

/// Where both parsers stand after some input.
struct Point {
    input: Input,
    /// Before the edit, and after it.
    reduced: [Vec<Reduced>; 2],
}

/// A point that a search has yet to work out.
enum Lead {
    /// After this input, with any limit on the terminal that comes next.
    Start(Input, Option<BitSet>),
    /// One terminal further than another.
    Step(Rc<Point>, TerminalId),
}

/// A stack of the old parser on its way to the end of a parse. Those with less input sort first.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Ending {
    /// The length of `input`.
    length: usize,
    /// How many states are left of the stack that it began with.
    below: usize,
    /// The state on those.
    top: StateId,
    input: Vec<TerminalId>,
}

impl Ending {
    fn new(stack: &[StateId], input: Vec<TerminalId>) -> Self {
        Self { length: input.len(), below: stack.len() - 1, top: stack[stack.len() - 1], input }
    }
}

/// The parsers before and after an edit.
struct Both<'a> {
    subject: &'a Subject<'a>,
    old: OpenParser<'a>,
    new: OpenParser<'a>,
    /// For each terminal, its number after the edit.
    renumbered: Vec<TerminalId>,
}

impl<'a> Both<'a> {
    fn new(subject: &'a Subject<'a>, edited: &'a Grammar, table: &'a Table) -> Self {
        let numbers: Map<&str, TerminalId> = names(edited).zip((0..).map(TerminalId)).collect();
        let renumbered = names(subject.grammar).map(|name| *numbers.get(name).expect("an edit keeps every terminal"));
        Self {
            subject,
            old: OpenParser::new(subject.grammar, &subject.built.table),
            new: OpenParser::new(edited, table),
            renumbered: renumbered.chain([edited.end()]).collect(),
        }
    }

    fn steps(&self) -> usize {
        self.old.steps + self.new.steps
    }

    fn renumber(&self, input: &[TerminalId]) -> Vec<TerminalId> {
        input.iter().map(|id| self.renumbered[id.index()]).collect()
    }

    fn is_lost(&mut self, (entry, input): &Input) -> bool {
        self.new.accepts(*entry, &self.renumber(input)) == Some(false) && self.old.accepts(*entry, input) == Some(true)
    }

    /// The first of `samples` that is lost, within so many `steps`.
    fn first_lost(&mut self, samples: &[Input], steps: usize) -> Option<Vec<TerminalId>> {
        let limit: usize = self.steps() + steps;
        samples.iter().find(|sample| self.steps() < limit && self.is_lost(sample)).map(|sample| sample.1.clone())
    }

    /// Reads on from `starts` in every way, breadth first and within so many `steps`, until the new parser is left behind.
    fn search(&mut self, starts: Vec<(Input, Option<BitSet>)>, steps: usize) -> Option<Vec<TerminalId>> {
        let grammar: &Grammar = self.subject.grammar;
        let limit: usize = self.steps() + steps;
        let all = BitSet::full(grammar.terminals.len());
        let mut starts = starts.into_iter().map(|(input, next)| Lead::Start(input, next));
        let mut seen: Set<[Vec<Stack>; 2]> = Set::default();
        let mut leads: Vec<Lead> = Vec::new();
        loop {
            leads.extend(starts.by_ref().take(APPROACHES_PER_TOKEN));
            if leads.is_empty() {
                return None;
            }
            for lead in std::mem::take(&mut leads) {
                if self.steps() >= limit {
                    return None;
                }
                self.old.steps += 1;
                let Some((input, stacks)) = self.follow(&lead) else { continue };
                let wanted: &BitSet = match &lead {
                    Lead::Start(_, Some(next)) => next,
                    _ if seen.insert(stacks.clone()) => &all,
                    _ => continue,
                };
                let Some(old) = self.old.reduce(&stacks[0], wanted) else { continue };
                let Some(new) = self.new.reduce(&stacks[1], &all) else { continue };
                let kept: BitSet = self.new.next_terminals(&new);
                let point = Rc::new(Point { input, reduced: [old, new] });
                for terminal in self.old.next_terminals(&point.reduced[0]).iter().map(TerminalId::new) {
                    if grammar.terminals[terminal.index()].is_error {
                        continue;
                    }
                    if !kept.contains(self.renumbered[terminal.index()].index())
                        && let Some(sentence) = self.complete(&point, terminal).filter(|input| self.is_lost(input))
                    {
                        return Some(sentence.1);
                    }
                    leads.extend((terminal != grammar.end()).then(|| Lead::Step(point.clone(), terminal)));
                }
            }
        }
    }

    /// The input of `lead`, and the stacks of both parsers after it.
    fn follow(&mut self, lead: &Lead) -> Option<(Input, [Vec<Stack>; 2])> {
        Some(match lead {
            Lead::Start((entry, input), _) => {
                let new: Vec<Stack> = self.new.run(*entry, &self.renumber(input))?;
                ((*entry, input.clone()), [self.old.run(*entry, input)?, new])
            }
            Lead::Step(point, terminal) => {
                let Point { input: (entry, input), reduced: [old, new] } = &**point;
                let new: Vec<Stack> = self.new.shift(new, self.renumbered[terminal.index()]);
                ((*entry, [input, &[*terminal][..]].concat()), [self.old.shift(old, *terminal), new])
            }
        })
    }

    /// Goes through the conflict that follows `input`, on each of its `terminals`, and finishes the alternatives that are
    /// then open in each way, the innermost first. In a grammar with many tokens, that sees farther than [`Self::search`].
    fn lost_ending(&mut self, (entry, input): &Input, terminals: &BitSet, steps: usize) -> Option<Vec<TerminalId>> {
        let limit: usize = self.steps() + steps;
        let stacks: Vec<Stack> = self.old.run(*entry, input)?;
        let reduced: Vec<Reduced> = self.old.reduce(&stacks, terminals)?;
        let mut tried: Set<Vec<TerminalId>> = Set::default();
        for terminal in terminals.iter().map(TerminalId::new) {
            let stacks: Vec<Stack> = self.old.shift(&reduced, terminal);
            let mut work: VecDeque<(&Stack, Ending)> =
                stacks.iter().map(|stack| (stack, Ending::new(stack, [input, &[terminal][..]].concat()))).collect();
            for _ in 0..MOST_ENDINGS {
                let Some((stack, ending)) = work.pop_front().filter(|_| self.steps() < limit) else { break };
                work.extend(self.onward(stack, &ending).into_iter().map(|next| (stack, next)));
                let Some(sentence) = self.shortest(stack, ending) else { continue };
                if tried.insert(sentence.clone()) && self.is_lost(&(*entry, sentence.clone())) {
                    return Some(sentence);
                }
            }
        }
        None
    }

    /// A sentence of the grammar that goes on from `point` with `terminal`, and then ends as soon as it can.
    fn complete(&mut self, point: &Point, terminal: TerminalId) -> Option<Input> {
        let (entry, input): &Input = &point.input;
        if terminal == self.subject.grammar.end() {
            return Some(point.input.clone());
        }
        let stack: Stack = self.old.shift(&point.reduced[0], terminal).into_iter().min_by_key(Vec::len)?;
        Some((*entry, self.shortest(&stack, Ending::new(&stack, [input, &[terminal][..]].concat()))?))
    }

    /// The shortest sentence that `ending`, which began with `stack`, can lead to. This is Dijkstra's search.
    fn shortest(&mut self, stack: &[StateId], ending: Ending) -> Option<Vec<TerminalId>> {
        let mut work: BinaryHeap<Reverse<Ending>> = BinaryHeap::from([Reverse(ending)]);
        let mut seen: Set<(usize, StateId)> = Set::default();
        while let Some(Reverse(ending)) = work.pop() {
            if self.subject.built.automaton.states[ending.top.index()].accepts {
                return Some(ending.input);
            }
            if seen.insert((ending.below, ending.top)) {
                work.extend(self.onward(stack, &ending).into_iter().map(Reverse));
            }
        }
        None
    }

    /// What `ending` becomes by finishing each alternative that is open in its top state, with the least input.
    fn onward(&mut self, stack: &[StateId], ending: &Ending) -> Vec<Ending> {
        let Subject { grammar, built, sentences, .. } = self.subject;
        let kernel: &[Item] = &built.automaton.states[ending.top.index()].kernel;
        self.old.steps += kernel.len();
        let finish = |item: &Item| -> Option<Ending> {
            let below: usize = ending.below + 1 - item.dot as usize;
            let top: StateId = built.table.goto(stack[below - 1], grammar.production(item.production).lhs)?;
            let input: Vec<TerminalId> = [&ending.input[..], &sentences.shortest(item.rest(grammar))?].concat();
            Some(Ending { length: input.len(), below, top, input })
        };
        kernel.iter().filter(|item| !grammar.is_start(item.production)).filter_map(finish).collect()
    }
}
