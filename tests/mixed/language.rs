//! `lr_core::Language` on the text of each grammar: its trees and completions, its coverage and its samples.

use crate::probe::{log, names, tree};
use crate::tally::check_seeds;
use crate::{Reference, grammar, inputs};
use fastrand::Rng;
use lr_core::__private::load::Coverage;
use lr_core::Language;
use std::collections::BTreeSet;

/// The labels of the alternatives that coverage finds in `text`, as their actions log them.
fn covered(coverage: &mut Coverage<'_>, text: &str) -> BTreeSet<String> {
    let used = coverage.add(text.as_bytes());
    let goals: Vec<_> = coverage.goals().map(|(goal, ..)| goal).collect();
    let label = |&index: &usize| {
        let number = goals[..index].iter().filter(|goal| goal.name == goals[index].name).count();
        format!("{}.{number}", &goals[index].name[1..])
    };
    used.iter().filter(|&&index| !goals[index].is_token).map(label).collect()
}

/// Its seeds are those of `compiled_parsers_answer_as_loaded_ones`, which holds `parser` to the macro's on the same inputs.
#[test]
fn a_language_answers_as_the_parser_and_accepts_its_samples() {
    check_seeds(10_048, 64, |seeds, tally| {
        // Every third still has each of the features that the low bits choose.
        for &seed in seeds.iter().step_by(3) {
            let rng = &mut Rng::with_seed(seed);
            let (model, source, parser) = grammar(seed, rng);
            let reference = Reference::new(&model, &source);
            // The probe takes names that are `'static`.
            let language: &Language = Box::leak(Box::new(Language::new(&model.text()).unwrap()));
            let mut coverage = Coverage::new(language);
            for text in inputs(&model, rng, 2) {
                let context = format!("seed {seed}, on {text:?}\n{}", model.text());
                assert_eq!(tree(&language.tree(&text)), tree(&parser.tree(&text)), "{context}");
                let found = [language.expected_after(&text), language.expected_at(&text, text.len())];
                let wanted = [parser.expected_after(&text), parser.expected_at(&text, text.len())];
                assert_eq!(found.map(names), wanted.map(names), "{context}");
                log();
                let (is_valid, actions, used) = (parser.parse(&text).is_ok(), log(), covered(&mut coverage, &text));
                tally.count("valid inputs", is_valid);
                assert!(
                    !is_valid || used == actions.split_whitespace().map(String::from).collect(),
                    "{used:?}: {context}"
                );
            }
            tally.count("grammars whose forks opened", coverage.forks.values().any(|&count| count > 0));
            let sampler = language.sampler().max_tokens(8);
            for text in sampler.sample(seed).into_iter().chain(sampler.sample_from(&rng.u128(..).to_le_bytes())) {
                tally.count("samples", true);
                let run = reference.run(&text, false);
                assert!(parser.parse(&text).is_ok(), "seed {seed}, on {text:?}\n{}", model.text());
                assert!(run.is_none_or(|run| run.accepted.len() == 1), "seed {seed}, on {text:?}\n{}", model.text());
            }
            for text in if seed % 7 == 0 { sampler.cover(seed) } else { vec![] } {
                tally.count("sentences of covers", true);
                assert!(parser.parse(&text).is_ok(), "seed {seed}, on {text:?}\n{}", model.text());
            }
        }
    });
}
