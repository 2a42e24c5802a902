//! Earley's parser ("An Efficient Context-Free Parsing Algorithm", 1970), on the model. It uses nothing of lr-core.
//!
//! Each group and repetition is a nonterminal of its own, and `#[inline]` means nothing. Of several trees it gives one.

mod forest;

pub use forest::{Forest, Move};

use crate::model::{END, ERROR, Model, Term, Yields, node_name};
use crate::value::{Value, Verdict};
use fastrand::Rng;
use forest::Stretch;
use std::collections::{BTreeSet, HashSet};

#[derive(Clone, Copy, PartialEq)]
enum Symbol {
    Token(char),
    Rule(usize),
}

enum Make {
    Node { name: String, spanned: bool, typed: bool },
    Symbol(usize),
    Unit,
    Option,
    List,
    Push,
}

struct Production {
    lhs: usize,
    rhs: Vec<Symbol>,
    make: Make,
}

#[derive(Clone)]
struct Item {
    production: usize,
    origin: usize,
    /// One for each symbol before the dot.
    values: Vec<Value>,
}

pub struct Earley {
    productions: Vec<Production>,
    rules: usize,
    literals: Vec<char>,
}

impl Earley {
    pub fn new(model: &Model) -> Self {
        let mut earley = Self { productions: Vec::new(), rules: model.rules.len(), literals: model.literals.clone() };
        for (lhs, rule) in model.rules.iter().enumerate() {
            for (number, alternative) in rule.alternatives.iter().enumerate() {
                let rhs = alternative.terms.iter().map(|term| earley.symbol(term)).collect();
                let name = node_name(lhs, number, alternative);
                let make = match alternative.yields {
                    Yields::Node { spanned } => Make::Node { name, spanned, typed: rule.typed },
                    Yields::Term(position) => Make::Symbol(position),
                    Yields::Nothing => Make::Unit,
                };
                earley.productions.push(Production { lhs, rhs, make });
            }
        }
        earley
    }

    fn symbol(&mut self, term: &Term) -> Symbol {
        let (lhs, this) = (self.rules, Symbol::Rule(self.rules));
        self.rules += 1;
        let ways = match *term {
            Term::Token(letter) => return Symbol::Token(letter),
            Term::Rule(index) => return Symbol::Rule(index),
            Term::Either(left, right) => [left, right].map(|side| (vec![Symbol::Token(side)], Make::Symbol(0))).into(),
            Term::After(letter, index) => vec![(vec![Symbol::Token(letter), Symbol::Rule(index)], Make::Symbol(1))],
            Term::Repeat(ref inner, mark) => match (self.symbol(inner), mark) {
                (inner, '?') => vec![(vec![], Make::Option), (vec![inner], Make::Option)],
                (inner, '*') => vec![(vec![], Make::List), (vec![this, inner], Make::Push)],
                (inner, _) => vec![(vec![inner], Make::List), (vec![this, inner], Make::Push)],
            },
        };
        self.productions.extend(ways.into_iter().map(|(rhs, make)| Production { lhs, rhs, make }));
        this
    }

    pub fn parse(&self, entry: usize, input: &[char]) -> Verdict {
        let mut sets: Vec<Vec<Item>> = Vec::new();
        let mut kernel: Vec<Item> = self.predict(entry, 0).collect();
        loop {
            let at = sets.len();
            let set = self.close(kernel, &sets);
            let whole = set.iter().find(|item| item.origin == 0 && self.finishes(item) == Some(entry));
            if let Some(item) = whole.filter(|_| at == input.len()) {
                return Verdict::Tree(format!("{:?}", self.value(item, at)));
            }
            let letter = input.get(at).copied().unwrap_or(END);
            let value = Value::token(letter, self.literals.contains(&letter));
            kernel = self.advance(&set, Symbol::Token(letter), &value);
            if kernel.is_empty() {
                let letters = set.iter().filter_map(|item| match self.next(item) {
                    Some(Symbol::Token(letter)) if letter != ERROR => Some(letter),
                    _ => None,
                });
                let expected: BTreeSet<char> = letters.chain(whole.map(|_| END)).collect();
                return Verdict::Refused(at, expected.into_iter().collect());
            }
            sets.push(set);
        }
    }

    /// All that is found in `input`, as far as it is valid.
    pub fn forest(&self, entry: usize, input: &[char]) -> Forest<'_> {
        let mut sets = vec![self.close(self.predict(entry, 0).collect(), &[])];
        for &letter in input {
            let kernel = self.advance(&sets[sets.len() - 1], Symbol::Token(letter), &Value::UNIT);
            sets.push(self.close(kernel, &sets));
        }
        let items = sets.iter().enumerate().flat_map(|(end, set)| {
            set.iter().map(move |it| Stretch {
                production: it.production,
                dot: it.values.len(),
                origin: it.origin,
                end,
            })
        });
        Forest { earley: self, entry, length: input.len(), items: items.collect(), known: Default::default() }
    }

    /// The set that follows `sets`, with all that `work` predicts and completes.
    fn close(&self, mut work: Vec<Item>, sets: &[Vec<Item>]) -> Vec<Item> {
        let (at, mut set, mut seen) = (sets.len(), Vec::new(), HashSet::new());
        while let Some(item) = work.pop() {
            if !seen.insert((item.production, item.origin, item.values.len())) {
                continue;
            }
            if let Some(lhs) = self.finishes(&item) {
                let waiting = sets.get(item.origin).unwrap_or(&set);
                work.extend(self.advance(waiting, Symbol::Rule(lhs), &self.value(&item, at)));
            } else if let Some(next @ Symbol::Rule(rule)) = self.next(&item) {
                work.extend(self.predict(rule, at));
                if let Some(empty) = set.iter().find(|done| done.origin == at && self.finishes(done) == Some(rule)) {
                    work.extend(self.advance(std::slice::from_ref(&item), next, &self.value(empty, at)));
                }
            }
            set.push(item);
        }
        set
    }

    fn predict(&self, rule: usize, origin: usize) -> impl Iterator<Item = Item> {
        let own = (0..self.productions.len()).filter(move |&index| self.productions[index].lhs == rule);
        own.map(move |production| Item { production, origin, values: Vec::new() })
    }

    fn advance(&self, items: &[Item], symbol: Symbol, value: &Value) -> Vec<Item> {
        let mut moved: Vec<Item> = items.iter().filter(|item| self.next(item) == Some(symbol)).cloned().collect();
        moved.iter_mut().for_each(|item| item.values.push(value.clone()));
        moved
    }

    fn next(&self, item: &Item) -> Option<Symbol> {
        self.productions[item.production].rhs.get(item.values.len()).copied()
    }

    fn finishes(&self, item: &Item) -> Option<usize> {
        self.next(item).is_none().then_some(self.productions[item.production].lhs)
    }

    fn value(&self, item: &Item, end: usize) -> Value {
        match &self.productions[item.production].make {
            Make::Unit | Make::Node { typed: false, .. } => Value::UNIT,
            Make::Node { name, spanned, .. } => {
                let span = spanned.then(|| Value::span(item.origin, end));
                Value::node(name, &[span.as_slice(), &item.values].concat())
            }
            Make::Symbol(position) => item.values[*position].clone(),
            Make::Option => Value::option(item.values.first()),
            Make::List => Value::List(item.values.clone()),
            Make::Push => Value::pushed(&item.values),
        }
    }

    /// A shortest sentence of `rule` that has only these `letters`.
    pub fn shortest(&self, rule: usize, letters: &[char]) -> Option<Vec<char>> {
        let mut best: Vec<Option<Vec<char>>> = vec![None; self.rules];
        for Production { lhs, rhs, .. } in (0..self.rules).flat_map(|_| &self.productions) {
            let parts = rhs.iter().map(|symbol| match *symbol {
                Symbol::Token(letter) => letters.contains(&letter).then(|| vec![letter]),
                Symbol::Rule(inner) => best[inner].clone(),
            });
            let sentence = parts.collect::<Option<Vec<_>>>().map(|parts| parts.concat());
            best[*lhs] = [best[*lhs].take(), sentence].into_iter().flatten().min_by_key(Vec::len);
        }
        best.swap_remove(rule)
    }

    /// A random sentence of `rule` with no `error` in it, unless it takes more than `fuel` productions.
    pub fn sentence(&self, rule: usize, rng: &mut Rng, fuel: &mut usize) -> Option<Vec<char>> {
        *fuel = fuel.checked_sub(1)?;
        let choices: Vec<Item> = self.predict(rule, 0).collect();
        let mut sentence = Vec::new();
        for &symbol in &self.productions[rng.choice(choices)?.production].rhs {
            match symbol {
                Symbol::Token(ERROR) => return None,
                Symbol::Token(letter) => sentence.push(letter),
                Symbol::Rule(inner) => sentence.extend(self.sentence(inner, rng, fuel)?),
            }
        }
        Some(sentence)
    }
}
