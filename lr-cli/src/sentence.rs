//! Sentences that a table accepts: a shortest one, and random ones.
//!
//! They are derived from the grammar and then parsed, since a settled conflict can take sentences away.

use fastrand::Rng;
use lr_core::__private::trace::MAX_MOVES;
use lr_core::__private::{Grammar, Interpreter, NonterminalId, Outcome, ProductionId, Symbol, Table, TerminalId};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The most tokens of a sentence.
pub const MAX_TOKENS: usize = 10_000;

/// How many derivations are tried for one sentence.
const ATTEMPTS: usize = 500;

/// How many free choices a derivation has for each spare token. Cycles and empty rules use up choices but no tokens.
const CHOICES_PER_TOKEN: usize = 50;

/// A source of sentences of one entry point.
#[derive(Debug)]
pub struct Sentences<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    entry: usize,
    /// For each production, the length of its shortest sentence, if it has one within [`MAX_TOKENS`].
    lengths: Vec<Option<usize>>,
    /// For each nonterminal, the length of its shortest sentence and the production that gives it.
    best: Vec<Option<(usize, ProductionId)>>,
}

impl<'a> Sentences<'a> {
    /// The sentences of entry point number `entry` that are made of `usable` terminals.
    ///
    /// Lengths are found as in Knuth's generalisation of Dijkstra's algorithm, so the best productions have no cycle.
    pub fn new(grammar: &'a Grammar, table: &'a Table, entry: usize, usable: &dyn Fn(TerminalId) -> bool) -> Self {
        let count: usize = grammar.productions.len();
        let (mut sums, mut waiting): (Vec<usize>, Vec<usize>) = (vec![0; count], vec![0; count]);
        let mut uses: Vec<Vec<usize>> = vec![Vec::new(); grammar.nonterminals.len()];
        for (index, production) in grammar.productions.iter().enumerate() {
            for &symbol in &production.rhs {
                match symbol {
                    Symbol::Terminal(id) if usable(id) => sums[index] += 1,
                    Symbol::Terminal(_) => waiting[index] += 1,
                    Symbol::Nonterminal(id) => {
                        waiting[index] += 1;
                        uses[id.index()].push(index);
                    }
                }
            }
        }
        let mut ready: BinaryHeap<Reverse<(usize, usize)>> =
            (0..count).filter(|&index| waiting[index] == 0).map(|index| Reverse((sums[index], index))).collect();
        let mut found: Self = Self { grammar, table, entry, lengths: vec![None; count], best: vec![None; uses.len()] };
        while let Some(Reverse((length @ ..=MAX_TOKENS, index))) = ready.pop() {
            found.lengths[index] = Some(length);
            let lhs: usize = grammar.productions[index].lhs.index();
            found.best[lhs].get_or_insert((length, ProductionId::new(index)));
            for user in std::mem::take(&mut uses[lhs]) {
                sums[user] += length;
                waiting[user] -= 1;
                if waiting[user] == 0 {
                    ready.push(Reverse((sums[user], user)));
                }
            }
        }
        found
    }

    /// The length of the grammar's shortest sentence, whether or not the table accepts it.
    pub fn least(&self) -> Option<usize> {
        self.lengths[self.entry]
    }

    /// The grammar's shortest sentence. If the table rejects that, the shortest of a few random ones.
    pub fn shortest(&self) -> Option<Vec<TerminalId>> {
        let mut rng: Rng = Rng::with_seed(0);
        let shortest: Option<Vec<TerminalId>> = self.derive(&mut rng, 0).filter(|tokens| self.accepts(tokens, &mut 0));
        let length: usize = self.least()? + 20;
        shortest.or_else(|| (0..20).map_while(|_| self.random(&mut rng, length)).min_by_key(Vec::len))
    }

    /// A sentence of at most `length` tokens, or as few as the grammar allows. `None` if the table rejects every try.
    pub fn random(&self, rng: &mut Rng, length: usize) -> Option<Vec<TerminalId>> {
        let most: usize = length.min(MAX_TOKENS).saturating_sub(self.least()?);
        // A long sentence is the likelier to be rejected, so later tries are often shorter.
        let mut reductions: usize = 0;
        (0..ATTEMPTS).find_map(|attempt| {
            let spare: usize = below(rng, (most >> (attempt / 10 % 8)) + 1);
            self.derive(rng, spare).filter(|tokens| reductions < MAX_MOVES && self.accepts(tokens, &mut reductions))
        })
    }

    /// Parses `tokens`, and adds the reductions that this took to `reductions`.
    fn accepts(&self, tokens: &[TerminalId], reductions: &mut usize) -> bool {
        let mut parser: Interpreter<'_> =
            Interpreter::new(self.grammar, self.table, self.entry).bounded(MAX_MOVES / (tokens.len() + 1) + MAX_TOKENS);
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
            let (least, mut production): (usize, ProductionId) = self.best[id.index()]?;
            if choices > 0 {
                choices -= 1;
                production = self.choose(rng, id, least + spare);
                spare = least + spare - self.lengths[production.index()]?;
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
        let fits = |id: &&ProductionId| -> bool { self.lengths[id.index()].is_some_and(|length| length <= room) };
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
