//! Sentences that a table accepts: a shortest one, and random ones.
//!
//! They are derived from the grammar and then parsed, since a settled conflict can take sentences away.

use super::trace::{Follow, MAX_MOVES, Trace};
use crate::grammar::{Grammar, Shortest};
use crate::support::{NonterminalId, ProductionId, Symbol, TerminalId};
use crate::table::{Interpreter, Outcome, Table};
use fastrand::Rng;
use std::collections::BTreeSet;

/// The most tokens of a sentence.
pub const MAX_SAMPLE_TOKENS: usize = 10_000;

/// How many derivations are tried for one sentence.
const ATTEMPTS: usize = 500;

/// How many free choices a derivation has for each spare token. Cycles and empty rules use up choices but no tokens.
const CHOICES_PER_TOKEN: usize = 50;

/// How many tokens a sentence may have beyond those of the shortest, unless a length is asked for.
pub const SPARE_TOKENS: usize = 20;
/// The same for the one sentence that stands as an example.
const EXAMPLE_SPARE_TOKENS: usize = 6;
/// How many random sentences an example is picked from.
const CANDIDATES: usize = 20;

/// A source of sentences of one entry point.
#[derive(Debug)]
pub struct Sentences<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    entry: usize,
    /// The lengths of the shortest sentences, in tokens.
    shortest: Shortest,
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
        let mut rng = Rng::with_seed(0);
        let length: usize = self.least()? + EXAMPLE_SPARE_TOKENS;
        let candidates = (0..CANDIDATES).map_while(|_| self.random(&mut rng, length));
        let variety = |sentence: &Vec<TerminalId>| (BTreeSet::from_iter(sentence).len(), sentence.len());
        candidates.max_by_key(variety).or_else(|| self.shortest_accepted())
    }

    /// The grammar's shortest sentence. If the table rejects that, the shortest of a few random ones.
    fn shortest_accepted(&self) -> Option<Vec<TerminalId>> {
        let mut rng: Rng = Rng::with_seed(0);
        let shortest: Option<Vec<TerminalId>> = self.derive(&mut rng, 0).filter(|tokens| self.accepts(tokens, &mut 0));
        let length: usize = self.least()? + SPARE_TOKENS;
        shortest.or_else(|| (0..CANDIDATES).map_while(|_| self.random(&mut rng, length)).min_by_key(Vec::len))
    }

    /// A sentence of at most `length` tokens, or as few as the grammar allows. `None` if the table rejects every try.
    pub fn random(&self, rng: &mut Rng, length: usize) -> Option<Vec<TerminalId>> {
        let most: usize = length.min(MAX_SAMPLE_TOKENS).saturating_sub(self.least()?);
        // A long sentence is the likelier to be rejected, so later tries are often shorter.
        let mut reductions: usize = 0;
        (0..ATTEMPTS).find_map(|attempt| {
            let spare: usize = below(rng, (most >> (attempt / 10 % 8)) + 1);
            self.derive(rng, spare).filter(|tokens| reductions < MAX_MOVES && self.accepts(tokens, &mut reductions))
        })
    }

    /// Parses `tokens`, and adds the reductions that this took to `reductions`.
    fn accepts(&self, tokens: &[TerminalId], reductions: &mut usize) -> bool {
        if !self.table.forks.is_empty() {
            let trace = Trace::new(self.grammar, self.table, self.entry, tokens, Follow::Yacc);
            *reductions += if trace.is_cut_short() { MAX_MOVES / 4 } else { trace.runs[0].moves.len() };
            return trace.accepts();
        }
        let mut parser: Interpreter<'_> = Interpreter::new(self.grammar, self.table, self.entry)
            .bounded(MAX_MOVES / (tokens.len() + 1) + MAX_SAMPLE_TOKENS);
        let outcome: Outcome = parser.run(tokens);
        *reductions += parser.reductions.len();
        outcome == Outcome::Accepted
    }

    /// A leftmost derivation with at most `spare` tokens more than the shortest.
    ///
    /// Each nonterminal gets a share of the spare tokens, and leaves to the next what it does not use.
    fn derive(&self, rng: &mut Rng, mut spare: usize) -> Option<Vec<TerminalId>> {
        let mut choices: usize = spare * CHOICES_PER_TOKEN;
        let mut work: Vec<(Symbol, usize)> = vec![(self.grammar.productions[self.entry].rhs[0], 0)];
        let mut tokens: Vec<TerminalId> = Vec::new();
        while let Some((symbol, share)) = work.pop() {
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
            if choices > 0 {
                choices -= 1;
                production = self.choose(rng, id, least + spare);
                spare = least + spare - self.shortest.costs[production.index()]?;
            } else if least == 0 {
                continue;
            }
            let rhs: &[Symbol] = &self.grammar.production(production).rhs;
            let mut takers: usize = rhs.iter().filter(|symbol| is_rule(symbol)).count();
            for symbol in rhs.iter().rev() {
                takers -= usize::from(is_rule(symbol));
                let share: usize =
                    if is_rule(symbol) && takers > 0 { below(rng, 2 * spare / (takers + 1) + 1) } else { 0 };
                spare -= share;
                work.push((*symbol, share));
            }
        }
        Some(tokens)
    }

    /// A production of `rule` that fits in `room` tokens. Those that can grow are the likelier.
    fn choose(&self, rng: &mut Rng, rule: NonterminalId, room: usize) -> ProductionId {
        let fits =
            |id: &&ProductionId| -> bool { self.shortest.costs[id.index()].is_some_and(|length| length <= room) };
        let weight = |id: ProductionId| if self.grammar.production(id).rhs.iter().any(is_rule) { 3 } else { 1 };
        let fitting = self.grammar.nonterminals[rule.index()].productions.iter().filter(fits);
        let lots: Vec<ProductionId> = fitting.flat_map(|&id| std::iter::repeat_n(id, weight(id))).collect();
        lots[below(rng, lots.len())]
    }
}

fn is_rule(symbol: &Symbol) -> bool {
    matches!(symbol, Symbol::Nonterminal(_))
}

/// Draws 64 bits, so that a seed means the same on every machine.
fn below(rng: &mut Rng, bound: usize) -> usize {
    rng.u64(..bound as u64) as usize
}
