//! Grows a random grammar an alternative at a time, keeping each change that the generator accepts.

use crate::model::{Alternative, ERROR, Model, Rule, Term, Yields};
use fastrand::Rng;
use lr_core::__private::{Algorithm, Built, Source, has_errors};

const CHANGES: usize = 40;
const MOST_PRODUCTIONS: usize = 40;
/// With many more, so little is left of the language that hardly any input is valid.
const MOST_CONFLICTS: usize = 12;

/// What the alternatives of one grammar may use.
struct Grower {
    rng: Rng,
    model: Model,
    prefers: bool,
    shorthand: bool,
    recovers: bool,
}

pub fn grammar(seed: u64) -> Model {
    let mut rng = Rng::with_seed(seed);
    let mut model = skeleton(&mut rng, Algorithm::ALL[seed as usize % Algorithm::ALL.len()]);
    model.compact = seed.is_multiple_of(2);
    model.fails = seed.is_multiple_of(3);
    if rng.usize(..5) < 2 {
        model.precedence = precedence(&mut rng, &model);
    }
    model.conflicts = (rng.usize(..5) == 0).then_some((0, 0));
    let (prefers, shorthand, recovers) = (rng.usize(..5) == 0, rng.bool(), rng.usize(..4) == 0);
    let mut grower = Grower { rng, model, prefers, shorthand, recovers };
    let mut size = 0;
    for _ in 0..CHANGES {
        let mut changed = grower.change();
        if let Some(productions) = accept(&mut changed).filter(|count| (size..=MOST_PRODUCTIONS).contains(count)) {
            (grower.model, size) = (changed, productions);
        }
    }
    // These make the table too wide for dense rows, if it is compact. The larger count is also too many for an inline `expected` set.
    let mut wide = Model { unused_tokens: if grower.rng.bool() { 450 } else { 700 }, ..grower.model.clone() };
    if grower.rng.usize(..6) == 0 && accept(&mut wide).is_some() { wide } else { grower.model }
}

/// A grammar in which each rule is a token and the next rule.
fn skeleton(rng: &mut Rng, algorithm: Algorithm) -> Model {
    let (count, entries, keeps_leaves) = (rng.usize(3..8), rng.usize(1..4), rng.usize(..3) == 0);
    let literals: Vec<char> = ('a'..='f').take(rng.usize(2..7)).collect();
    let rule = |index: usize| {
        let mut terms = vec![Term::Token(literals[rng.usize(..literals.len())])];
        terms.extend((index + 1 < count).then_some(Term::Rule(index + 1)));
        let first = Alternative { attribute: String::new(), terms, yields: Yields::Node { spanned: false } };
        let inline = index >= entries && rng.usize(..6) == 0;
        Rule { typed: keeps_leaves || rng.usize(..5) > 0, inline, alternatives: vec![first] }
    };
    Model {
        algorithm: algorithm.name(),
        rules: (0..count).map(rule).collect(),
        named: ('m'..='n').take(rng.usize(..3)).map(|letter| (letter, rng.bool())).collect(),
        external: rng.bool(),
        inline_stack: [0, 1, 2, 5, 64][rng.usize(..5)],
        literals,
        entries,
        keeps_leaves,
        ..Model::default()
    }
}

fn precedence(rng: &mut Rng, model: &Model) -> String {
    let mut names: Vec<String> = model.letters().into_iter().map(|letter| model.token(letter)).collect();
    names.retain(|_| rng.usize(..6) > 0);
    names.push("LEVEL".into());
    rng.shuffle(&mut names);
    let levels = names.chunks(rng.usize(1..3));
    let keywords = ["left", "left", "right", "right", "nonassoc", "nonassoc", "level"];
    levels.map(|level| format!("{} {}; ", keywords[rng.usize(..keywords.len())], level.join(" "))).collect()
}

/// How many productions `model` has, if it is accepted. Its `#[conflicts]`, if any, is first made to match.
fn accept(model: &mut Model) -> Option<usize> {
    let mut diagnostics = Vec::new();
    let source = Source::read(model.text().parse().unwrap(), &mut diagnostics);
    let grammar = source.lowered.grammar.as_ref().filter(|_| !has_errors(&diagnostics))?;
    let built = Built::new(grammar, source.settings.algorithm).ok()?;
    let counts = built.counts(true);
    model.conflicts = model.conflicts.map(|_| (counts.shift_reduce, counts.reduce_reduce));
    let settled = counts.shift_reduce + counts.reduce_reduce <= model.conflicts.map_or(0, |_| MOST_CONFLICTS);
    (settled && built.table.find_loop(grammar).is_none()).then_some(grammar.productions.len())
}

impl Grower {
    fn change(&mut self) -> Model {
        let mut model = self.model.clone();
        let index = self.rng.usize(..model.rules.len());
        let (alternative, alternatives) = (self.alternative(index), &mut model.rules[index].alternatives);
        match self.rng.usize(..4) {
            slot if slot < alternatives.len() && self.rng.bool() => alternatives[slot] = alternative,
            slot => alternatives.insert(slot.min(alternatives.len()), alternative),
        }
        model
    }

    fn alternative(&mut self, rule: usize) -> Alternative {
        let typed = self.model.rules[rule].typed;
        let mut yields = Yields::Node { spanned: self.rng.usize(..3) == 0 };
        let mut terms: Vec<Term> = match self.rng.usize(..10) {
            0 => vec![],
            1 | 2 => vec![self.rule()],
            3 => vec![Term::Rule(rule), self.token(), self.rule()],
            4..7 if !self.model.precedence.is_empty() => vec![Term::Rule(rule), self.token(), Term::Rule(rule)],
            _ => (0..self.rng.usize(1..5)).map(|_| self.term()).collect(),
        };
        if self.recovers && self.rng.usize(..5) == 0 {
            terms.insert(self.rng.usize(..=terms.len()), Term::Token(ERROR));
        } else if !typed && self.rng.usize(..3) > 0 {
            yields = Yields::Nothing;
        } else if typed && self.rng.usize(..3) > 0 {
            yields = self.passed(&terms).map_or(yields, Yields::Term);
        }
        Alternative { attribute: self.attribute(), terms, yields }
    }

    /// The one term with a tree, if all the others would be left out of the value.
    fn passed(&self, terms: &[Term]) -> Option<usize> {
        let has_tree = |term: &Term| match *term {
            Term::Token(letter) => Some(!self.model.literals.contains(&letter)),
            Term::Rule(index) => Some(self.model.rules[index].typed),
            _ => None,
        };
        let trees: Vec<bool> = terms.iter().map(has_tree).collect::<Option<_>>()?;
        let fits = trees.iter().filter(|&&tree| tree).count() == 1 && (terms.len() == 1 || !self.model.keeps_leaves);
        trees.iter().position(|&tree| tree && fits)
    }

    fn attribute(&mut self) -> String {
        match self.rng.usize(..8) {
            0 if !self.model.precedence.is_empty() => "#[prec(LEVEL)] ".into(),
            1 | 2 if self.prefers => "#[prefer(shift)] ".into(),
            3 | 4 if self.prefers => "#[prefer(reduce)] ".into(),
            5 if self.prefers => format!("#[prefer(shift, \"{}\")] ", self.literal()),
            _ => String::new(),
        }
    }

    fn term(&mut self) -> Term {
        let rule = self.rng.usize(..self.model.rules.len());
        let may_drop_literal = self.model.rules[rule].typed && !self.model.keeps_leaves;
        let term = match self.rng.usize(..10) {
            0 if self.shorthand => Term::Either(self.literal(), self.literal()),
            1 if self.shorthand && may_drop_literal => Term::After(self.literal(), rule),
            0..6 => self.token(),
            _ => Term::Rule(rule),
        };
        match self.rng.usize(..10) {
            mark @ 0..3 if self.shorthand => Term::Repeat(Box::new(term), ['?', '*', '+'][mark]),
            _ => term,
        }
    }

    fn rule(&mut self) -> Term {
        Term::Rule(self.rng.usize(..self.model.rules.len()))
    }

    fn token(&mut self) -> Term {
        Term::Token(self.rng.choice(self.model.letters()).unwrap())
    }

    fn literal(&mut self) -> char {
        *self.rng.choice(&self.model.literals).unwrap()
    }
}
