//! Sentences that a table accepts: a shortest one, and random ones.
//!
//! They are derived from the grammar and then parsed, since a settled conflict can take sentences away.

use super::trace::{Follow, MAX_MOVES, Trace};
use crate::grammar::{Grammar, Shortest};
use crate::support::{Choices, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::table::{Action, Interpreter, Outcome, Table};
use std::collections::BTreeSet;

/// The most tokens of a sentence.
pub const MAX_SAMPLE_TOKENS: usize = 10_000;

/// How many derivations are tried for one sentence.
const ATTEMPTS: usize = 500;

/// How many free choices a derivation has for each spare token. Cycles and empty rules use up choices but no tokens.
const CHOICES_PER_TOKEN: usize = 50;

/// How much likelier a production is if it can grow, and if it is wanted.
const GROWING_WEIGHT: usize = 3;
const WANTED_WEIGHT: usize = 200;

/// How many tokens a sentence may have beyond those of the shortest, unless a length is asked for.
pub const SPARE_TOKENS: usize = 20;
/// The same for the one sentence that stands as an example.
const EXAMPLE_SPARE_TOKENS: usize = 6;
/// How many random sentences an example is picked from.
const CANDIDATES: usize = 20;

/// A source of sentences of one entry point.
#[derive(Debug)]
pub struct Sentences<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) table: &'a Table,
    pub(super) entry: usize,
    /// The lengths of the shortest sentences, in tokens.
    pub(super) shortest: Shortest,
}

/// What a derivation is steered towards.
#[derive(Clone, Copy)]
pub(super) struct Aim<'a> {
    /// The productions that it must use, from the entry point down. Each has the position of the symbol that the next expands.
    pub path: &'a [(ProductionId, usize)],
    /// Says which others it should use where it can.
    pub is_wanted: &'a dyn Fn(ProductionId) -> bool,
}

impl Aim<'_> {
    const NONE: Self = Self { path: &[], is_wanted: &|_| false };
}

impl<'a> Sentences<'a> {
    /// The sentences of entry point number `entry` that are made of `usable` terminals, and have no `error`.
    pub fn new(grammar: &'a Grammar, table: &'a Table, entry: usize, usable: &dyn Fn(TerminalId) -> bool) -> Self {
        let price = |id: TerminalId| (!grammar.terminals[id.index()].is_error && usable(id)).then_some(1);
        Self { grammar, table, entry, shortest: Shortest::new(grammar, 0, &price, MAX_SAMPLE_TOKENS) }
    }

    /// The length of the grammar's shortest sentence, whether or not the table accepts it.
    pub fn least(&self) -> Option<usize> {
        self.shortest.costs[self.entry]
    }

    /// A short sentence with many different terminals, to show what the grammar is about.
    pub fn example(&self) -> Option<Vec<TerminalId>> {
        let mut choices = Choices::seeded(0);
        let length: usize = self.least()? + EXAMPLE_SPARE_TOKENS;
        let candidates = (0..CANDIDATES).map_while(|_| self.random(&mut choices, length));
        let variety = |sentence: &Vec<TerminalId>| (BTreeSet::from_iter(sentence).len(), sentence.len());
        candidates.max_by_key(variety).or_else(|| self.shortest_accepted())
    }

    /// The grammar's shortest sentence. If the table rejects that, the shortest of a few random ones.
    fn shortest_accepted(&self) -> Option<Vec<TerminalId>> {
        let mut choices = Choices::seeded(0);
        let shortest: Option<Vec<TerminalId>> =
            self.derive(&mut choices, 0, Aim::NONE).filter(|tokens| self.parse(tokens, &mut 0).is_some());
        let length: usize = self.least()? + SPARE_TOKENS;
        shortest.or_else(|| (0..CANDIDATES).map_while(|_| self.random(&mut choices, length)).min_by_key(Vec::len))
    }

    /// A sentence of at most `length` tokens, or as few as the grammar allows. `None` if the table rejects every try.
    pub fn random(&self, choices: &mut Choices<'_>, length: usize) -> Option<Vec<TerminalId>> {
        let most: usize = length.min(MAX_SAMPLE_TOKENS).saturating_sub(self.least()?);
        let mut work: usize = 0;
        for attempt in 0..ATTEMPTS {
            let is_last: bool = choices.is_spent();
            // A long sentence is the likelier to be rejected, so later tries are often shorter.
            let spare: usize = choices.below((most >> (attempt / 10 % 8)) + 1);
            let tokens: Vec<TerminalId> = self.derive(choices, spare, Aim::NONE)?;
            if self.parse(&tokens, &mut work).is_some() {
                return Some(tokens);
            } else if is_last || work >= MAX_MOVES {
                break;
            }
        }
        None
    }

    /// The reductions by which the table accepts `tokens`, if it does. The moves that this takes are added to `work`.
    pub(super) fn parse(&self, tokens: &[TerminalId], work: &mut usize) -> Option<Vec<ProductionId>> {
        if !self.table.forks.is_empty() {
            let trace = Trace::new(self.grammar, self.table, self.entry, tokens, Follow::Yacc);
            *work += if trace.is_cut_short() { MAX_MOVES / 4 } else { trace.runs[0].moves.len() };
            let reduction = |action: Action| if let Action::Reduce(id) = action { Some(id) } else { None };
            return trace
                .accepts()
                .then(|| trace.runs[0].moves.iter().filter_map(|it| reduction(it.action?)).collect());
        }
        let mut parser: Interpreter<'_> = Interpreter::new(self.grammar, self.table, self.entry)
            .bounded(MAX_MOVES / (tokens.len() + 1) + MAX_SAMPLE_TOKENS);
        let outcome: Outcome = parser.run(tokens);
        *work += parser.reductions.len();
        (outcome == Outcome::Accepted).then_some(parser.reductions)
    }

    /// A leftmost derivation with at most `spare` tokens more than the shortest that follows the path of `aim`.
    ///
    /// Each nonterminal gets a share of the spare tokens, and leaves to the next what it does not use.
    pub(super) fn derive(&self, choices: &mut Choices<'_>, mut spare: usize, aim: Aim<'_>) -> Option<Vec<TerminalId>> {
        let mut free: usize = spare * CHOICES_PER_TOKEN;
        // Each symbol has its share, and what is left of the path if it is on that.
        let mut work = vec![(self.grammar.productions[self.entry].rhs[0], 0, aim.path)];
        let mut tokens: Vec<TerminalId> = Vec::new();
        while let Some((symbol, share, path)) = work.pop() {
            spare += share;
            let id: NonterminalId = match symbol {
                Symbol::Nonterminal(id) => id,
                Symbol::Terminal(id) => {
                    tokens.push(id);
                    continue;
                }
            };
            let mut production: ProductionId = self.shortest.best[id.index()]?;
            let least: usize = self.shortest.costs[production.index()]?;
            if let [(next, _), ..] = *path {
                production = next;
            } else if free > 0 && !choices.is_spent() {
                free -= 1;
                production = self.choose(choices, id, least + spare, aim);
                spare = least + spare - self.shortest.costs[production.index()]?;
            } else if least == 0 {
                continue;
            }
            let rhs: &[Symbol] = &self.grammar.production(production).rhs;
            let mut takers: usize = rhs.iter().filter(|symbol| is_rule(symbol)).count();
            for (position, symbol) in rhs.iter().enumerate().rev() {
                takers -= usize::from(is_rule(symbol));
                let share: usize =
                    if is_rule(symbol) && takers > 0 { choices.below(2 * spare / (takers + 1) + 1) } else { 0 };
                spare -= share;
                let is_on_path: bool = path.first() == Some(&(production, position));
                work.push((*symbol, share, if is_on_path { &path[1..] } else { &[] }));
            }
        }
        Some(tokens)
    }

    /// A production of `rule` that fits in `room` tokens.
    fn choose(&self, choices: &mut Choices<'_>, rule: NonterminalId, room: usize, aim: Aim<'_>) -> ProductionId {
        let weight = |id: ProductionId| -> usize {
            match self.shortest.costs[id.index()] {
                Some(length) if length > room => 0,
                None => 0,
                _ if (aim.is_wanted)(id) => WANTED_WEIGHT,
                _ if self.grammar.production(id).rhs.iter().any(is_rule) => GROWING_WEIGHT,
                _ => 1,
            }
        };
        let productions: &[ProductionId] = &self.grammar.nonterminals[rule.index()].productions;
        let mut total: usize = 0;
        let add = |&id: &ProductionId| -> usize {
            total += weight(id);
            total
        };
        let sums: Vec<usize> = productions.iter().map(add).collect();
        let lot: usize = choices.below(total);
        productions[sums.partition_point(|&sum| sum <= lot)]
    }
}

fn is_rule(symbol: &Symbol) -> bool {
    matches!(symbol, Symbol::Nonterminal(_))
}
