//! Random grammars that are not LR(1), with empty rules and hidden left recursion, against Earley's parser.
//!
//! Most run in this process, on packed tables with hooks that only log. `LR_GRAMMARS` and `LR_SEED` work as in `main.rs`.

mod compare;
mod loaded;
mod random;

use crate::earley::Earley;
use crate::model::Model;
use crate::scratch::{self, Case};
use crate::{GRAMMARS_PER_CRATE, check_seeds, inputs};
use compare::{Comparison, OTHER_READING, REPLAYED};
use fastrand::Rng;

/// Longer inputs can have too many trees to list.
const LONGEST: usize = 9;

/// Checks `count` grammars from the seed `first` on, on one in `sparsity` of their inputs. `run` gives the answer to each case.
fn check(first: u64, count: u64, sparsity: usize, run: fn(&[Model], &[Case]) -> Vec<String>) {
    check_seeds(first, count, |seeds, tally| {
        for batch in seeds.chunks(GRAMMARS_PER_CRATE) {
            let models: Vec<Model> = batch.iter().map(|&seed| random::grammar(seed, tally)).collect();
            let oracles: Vec<Earley> = models.iter().map(Earley::new).collect();
            let mut cases = Vec::new();
            for (grammar, (model, earley)) in models.iter().zip(&oracles).enumerate() {
                let mut rng = Rng::with_seed(batch[grammar]);
                let all = inputs(model, earley, 0, &mut rng).into_iter().filter(|input| input.len() <= LONGEST);
                cases.extend(all.step_by(sparsity).map(|input| Case { grammar, entry: 0, input }));
            }
            for (Case { grammar, input, .. }, answer) in cases.iter().zip(&run(&models, &cases)) {
                let (model, earley) = (&models[*grammar], &oracles[*grammar]);
                if let Err(problem) = (Comparison { model, earley, input, answer }).check(tally) {
                    let (seed, input, answer) =
                        (batch[*grammar], String::from_iter(input), answer.replace('\t', "\n  "));
                    let text = Model { unused_tokens: 0, ..model.clone() }.text();
                    panic!("seed {seed}, on {input:?}: {problem}\n{text}The parser said:\n  {answer}");
                }
            }
        }
        let times = |what| tally.0.get(what).copied().unwrap_or(0);
        assert!(1000 * times(OTHER_READING) <= times(REPLAYED).max(1000));
    });
}

#[test]
fn packed_tables_agree_with_earley() {
    check(0, 150, 3, loaded::run);
}

#[test]
#[ignore = "takes over a minute"]
fn thousands_of_packed_tables_agree_with_earley() {
    check(1_000, 2_000, 4, loaded::run);
}

#[test]
#[ignore = "compiles hundreds of grammars"]
fn compiled_parsers_agree_with_earley() {
    check(10_000, 200, 2, |models, cases| scratch::run("forks", models, cases));
}
