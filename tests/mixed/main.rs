//! Random grammars mix every feature of the runtime. A plain reference says what each way to parse must give.
//!
//! `LR_GRAMMARS` says how many grammars, and `LR_SEED` the seed of the first. A failure names its grammar's seed, so
//! `LR_GRAMMARS=1` with that seed repeats it. `--nocapture` shows how much was covered. A new feature of the runtime gets
//! an entry in `entries.rs` or `model.rs`, its plain meaning in `lexer.rs` or `reference.rs`, and a check in `compare.rs`.

#[macro_use]
mod probe;

mod cases;
mod compare;
mod entries;
mod growth;
mod language;
mod lexer;
mod loaded;
mod model;
mod reference;
#[path = "../random/scratch.rs"]
mod scratch;
mod streams;
#[path = "../random/tally.rs"]
mod tally;

use fastrand::Rng;
use loaded::{INLINE, Parser};
use lr_core::__private::{Built, Definition, Source, has_errors};
use model::{FEATURES, Features, Model};
use probe::*;
use reference::Reference;
use tally::{Tally, check_seeds};

type Checked = Result<(), String>;

struct Subject<'m> {
    model: &'m Model,
    source: &'m Source,
    parser: Parser,
    reference: Reference<'m>,
}

/// The first grammar that compiles among those of `seed`, whose low bits say which of the first six features it has.
fn grammar(seed: u64, rng: &mut Rng) -> (Model, Source, Parser) {
    let features: Features = std::array::from_fn(|bit| if bit < 6 { seed >> bit & 1 == 1 } else { rng.bool() });
    loop {
        let (model, mut diagnostics) = (Model::random(rng, features), Vec::new());
        let source = Source::read(model.text().parse().unwrap(), &mut diagnostics);
        let Some(grammar) = source.lowered.grammar.as_ref().filter(|_| !has_errors(&diagnostics)) else { continue };
        let built = Built::new(grammar, source.settings.algorithm).unwrap();
        // It is not `compile`, which would take far longer to explain each conflict.
        let definition =
            Definition { notation: source.notation, grammar, settings: source.settings, source: Some(&source) };
        let is_large = grammar.productions.len() > 6;
        let has_forks = !built.table.forks.is_empty();
        if is_large
            && built.table.conflicts.is_empty()
            && has_forks == features[0]
            && built.objections(grammar, None).is_none()
        {
            let parser = Parser::new(&source, definition.pack(&built));
            return (model, source, parser);
        }
    }
}

/// Sentences, each also cut short and with one and three edits.
fn inputs(model: &Model, rng: &mut Rng, sentences: usize) -> Vec<String> {
    let mut inputs = Vec::new();
    for _ in 0..sentences {
        let sentence = model.sentence(rng);
        let [once, thrice] = [1, 3].map(|edits| (0..edits).fold(sentence.clone(), |text, _| model.damage(rng, &text)));
        inputs.extend([sentence[..rng.usize(..=sentence.len())].into(), once, thrice, sentence]);
    }
    inputs.sort();
    inputs.dedup();
    inputs
}

/// Runs `check` on the inputs of `count` grammars, from the seed `first` on.
fn for_inputs(first: u64, count: u64, sentences: usize, check: fn(&Subject<'_>, &str, &mut Tally) -> Checked) {
    check_seeds(first, count, |seeds, tally| {
        for &seed in seeds {
            let rng = &mut Rng::with_seed(seed);
            let (model, source, parser) = grammar(seed, rng);
            FEATURES.iter().zip(model.features).for_each(|(feature, has_it)| tally.count(feature, has_it));
            let subject =
                Subject { model: &model, source: &source, parser, reference: Reference::new(&model, &source) };
            for text in inputs(&model, rng, sentences) {
                if let Err(problem) = check(&subject, &text, tally) {
                    panic!("seed {seed}, on {text:?}: {problem}\n{}", model.text());
                }
            }
        }
    });
}

fn compare(subject: &Subject<'_>, text: &str, tally: &mut Tally) -> Checked {
    log();
    let answer = answer!(subject.parser, text);
    compare::check(subject, text, &answer, tally).map_err(|problem| format!("{problem}\n{answer:?}"))
}

#[test]
fn every_way_to_parse_agrees_with_the_reference() {
    for_inputs(0, 64, 8, compare);
}

#[test]
#[ignore = "takes a minute"]
fn every_way_to_parse_agrees_on_many_more_grammars() {
    for_inputs(1_000, 128, 8, compare);
}

#[test]
fn work_grows_with_the_input() {
    for_inputs(52, 12, 1, growth::check);
}

#[test]
#[ignore = "compiles dozens of grammars"]
fn compiled_parsers_answer_as_loaded_ones() {
    check_seeds(10_048, 64, |seeds, tally| {
        let (mut modules, mut cases, mut wanted) = (Vec::new(), Vec::new(), Vec::new());
        for (index, &seed) in seeds.iter().enumerate() {
            let rng = &mut Rng::with_seed(seed);
            let (model, _, parser) = grammar(seed, rng);
            let probe =
                format!("format!(\"{{:?}}\", answer!(G::r0().stack::<{INLINE}>(), &text.replace('~', \"\\n\")))");
            modules.push(format!(
                "lr_macros::grammar! {{\n{}}}\npub fn probe(text: &str) -> String {{ {probe} }}",
                model.text()
            ));
            for text in inputs(&model, rng, 8) {
                log();
                wanted.push(format!("{:?}", answer!(parser, &text)));
                cases.push((index, text.replace('\n', "~")));
            }
        }
        let answers = scratch::run("mixed", include_str!("probe.rs"), &modules, &cases);
        for (((index, text), found), wanted) in cases.iter().zip(answers).zip(wanted) {
            tally.count("inputs", true);
            assert_eq!(found, wanted, "seed {}, on {text:?}\n{}", seeds[*index], modules[*index]);
        }
    });
}
