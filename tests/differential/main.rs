//! Random grammars go through the real macro, and their parsers are held against two oracles on valid and damaged input.
//!
//! `LR_GRAMMARS` says how many grammars, and `LR_SEED` the seed of the first. A failure names its grammar's seed, so
//! `LR_GRAMMARS=1` with that seed repeats it. `--nocapture` shows how much was covered.

mod compare;
mod earley;
mod fixes;
mod forks;
mod model;
mod plain;
mod random;
mod scratch;
#[path = "../random/tally.rs"]
mod tally;
mod value;

use compare::Comparison;
use earley::Earley;
use fastrand::Rng;
use model::{FOREIGN, Model};
use plain::Plain;
use scratch::Case;
use std::collections::{BTreeMap, BTreeSet};
use tally::{Tally, check_seeds, setting};

const GRAMMARS: u64 = 25;
const GRAMMARS_PER_CRATE: usize = 25;
const SENTENCES_PER_ENTRY: usize = 10;

/// Sentences, each also cut short and with one, two and three edits; and noise.
fn inputs(model: &Model, earley: &Earley, entry: usize, rng: &mut Rng) -> BTreeSet<Vec<char>> {
    let letters = model.letters();
    let letter = |rng: &mut Rng| if rng.usize(..20) == 0 { FOREIGN } else { letters[rng.usize(..letters.len())] };
    let mut sentences: BTreeSet<Vec<char>> = BTreeSet::new();
    for _ in 0..20 * SENTENCES_PER_ENTRY {
        if sentences.len() < SENTENCES_PER_ENTRY {
            sentences.extend(earley.sentence(entry, rng, &mut 30));
        }
    }
    let mut inputs: BTreeSet<Vec<char>> = (0..8).map(|size| (0..2 * size).map(|_| letter(rng)).collect()).collect();
    for mut input in sentences {
        inputs.extend([input.clone(), input[..rng.usize(..=input.len())].to_vec()]);
        for _ in 0..3 {
            let at = rng.usize(..=input.len());
            let (removed, added) = [(0, 1), (1, 0), (1, 1)][rng.usize(..3)];
            input.splice(at..input.len().min(at + removed), (0..added).map(|_| letter(rng)));
            inputs.insert(input.clone());
        }
    }
    inputs
}

/// The first disagreement on each grammar that has one.
fn check(seeds: &[u64], tally: &mut Tally) -> Vec<String> {
    let models: Vec<Model> = seeds.iter().map(|&seed| random::grammar(seed)).collect();
    let oracles: Vec<(Plain, Earley)> = models.iter().map(|model| (Plain::new(model), Earley::new(model))).collect();
    let mut cases = Vec::new();
    for (grammar, (model, (plain, earley))) in models.iter().zip(&oracles).enumerate() {
        tally.count(model.algorithm, true);
        tally.count("grammars with settled conflicts", plain.settled);
        tally.count("grammars with displaced tables", plain.displaced);
        tally.count("grammars with `tokens for`", model.external);
        let mut rng = Rng::with_seed(seeds[grammar]);
        for entry in 0..model.entries {
            cases.extend(inputs(model, earley, entry, &mut rng).into_iter().map(|input| Case {
                grammar,
                entry,
                input,
            }));
        }
    }
    let mut failures = BTreeMap::new();
    for (&Case { grammar, entry, ref input }, answer) in
        cases.iter().zip(&scratch::run("differential", &models, &cases))
    {
        let (model, (plain, earley)) = (&models[grammar], &oracles[grammar]);
        if let Err(problem) = (Comparison { model, plain, earley, entry, input, answer }).check(tally) {
            let (seed, input, answer) = (seeds[grammar], String::from_iter(input), answer.replace('\t', "\n  "));
            let text = Model { unused_tokens: model.unused_tokens.min(1), ..model.clone() }.text();
            let report = format!("seed {seed}, r{entry} on {input:?}: {problem}\n{text}The parser said:\n  {answer}");
            failures.entry(grammar).or_insert(report);
        }
    }
    failures.into_values().collect()
}

#[test]
fn compiled_parsers_agree_with_the_oracles() {
    check_seeds(0, GRAMMARS, |seeds, tally| {
        let failures: Vec<String> = seeds.chunks(GRAMMARS_PER_CRATE).flat_map(|batch| check(batch, tally)).collect();
        assert!(failures.is_empty(), "some parsers disagree with an oracle:\n{}", failures.join("\n\n"));
        if setting("LR_SEED").or(setting("LR_GRAMMARS")).is_none() {
            let empty = tally.0.remove("recoveries with no value, and no sentence to insert");
            assert_eq!(empty, Some(0), "some recoveries that had a value have none");
        }
    });
}
