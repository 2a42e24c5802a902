//! Random plain BNF with `#[fork]` on its header.

use crate::Tally;
use crate::model::{Alternative, ERROR, Model, Rule, Term, Yields};
use fastrand::Rng;
use lr_core::__private::{Algorithm, Built, Source, has_errors};

/// The first grammar from `seed` that the macro takes, and that has conflicts under canonical LR(1).
pub fn grammar(seed: u64, tally: &mut Tally) -> Model {
    let mut rng = Rng::with_seed(seed);
    loop {
        let model = attempt(seed, &mut rng);
        let mut diagnostics = Vec::new();
        let source = Source::read(model.text().parse().unwrap(), &mut diagnostics);
        let Some(grammar) = source.lowered.grammar.as_ref().filter(|_| !has_errors(&diagnostics)) else { continue };
        let built = Built::new(grammar, Algorithm::Lr1).unwrap();
        if !built.table.forks.is_empty() && built.objections(grammar, None).is_none() {
            tally.count("grammars", true);
            tally.count("grammars with empty rules", grammar.productions.iter().any(|it| it.rhs.is_empty()));
            tally.count("grammars with hidden left recursion", !built.table.has_defaults);
            // So many make the rows of a compact table displaced.
            return Model { unused_tokens: if seed.is_multiple_of(20) { 450 } else { 0 }, ..model };
        }
    }
}

fn attempt(seed: u64, rng: &mut Rng) -> Model {
    let count = rng.usize(2..6);
    let literals: Vec<char> = ('a'..='e').take(rng.usize(2..6)).collect();
    let (ranks, recovers) = (seed.is_multiple_of(3), seed.is_multiple_of(7));
    let alternative = |rng: &mut Rng| {
        let length = [0, 1, 1, 1, 2, 2, 3, 3, 4][rng.usize(..9)];
        let term = |_| match rng.usize(..12) {
            0 if recovers => Term::Token(ERROR),
            ..6 => Term::Token(literals[rng.usize(..literals.len())]),
            _ => Term::Rule(rng.usize(..count)),
        };
        let terms: Vec<Term> = (0..length).map(term).collect();
        let passes = matches!(terms[..], [Term::Rule(_)]) && rng.usize(..4) > 0;
        let marks = ["#[fork(shift)] ", "#[fork(shift)] ", "#[fork(reduce)] ", ""];
        Alternative {
            attribute: if ranks { marks[rng.usize(..4)] } else { "" }.into(),
            terms,
            yields: if passes { Yields::Term(0) } else { Yields::Node { spanned: rng.bool() } },
        }
    };
    let rule =
        |_| Rule { typed: true, inline: false, alternatives: (0..rng.usize(1..5)).map(|_| alternative(rng)).collect() };
    Model {
        rules: (0..count).map(rule).collect(),
        algorithm: Algorithm::ALL[[3, 3, 2, 3, 4, 0, 3, 1][seed as usize / 2 % 8]].name(),
        forks: true,
        compact: seed.is_multiple_of(4),
        external: seed.is_multiple_of(2),
        inline_stack: 2,
        entries: 1,
        literals,
        ..Model::default()
    }
}
