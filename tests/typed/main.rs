//! Random grammars with `#[syntax]`, through the real macro.
//!
//! On any text, every accessor of every node is called, by code that has the types which the manual promises. On valid text,
//! what they give is what the actions of a twin grammar build. `LR_GRAMMARS` and `LR_SEED` choose other grammars.

mod model;
#[path = "../random/scratch.rs"]
mod scratch;
#[path = "../random/tally.rs"]
mod tally;
mod write;

use fastrand::Rng;
use lr_core::__private::{Built, Source, has_errors};
use model::{Model, Symbol, damage};
use tally::{Tally, check_seeds};

/// What the typed grammars must have between them.
const FEATURES: [&str; 12] = [
    "#[fork]",
    "#[inline] r",
    "#[inline] h",
    "boxed<r",
    "error",
    "same_line",
    "sep1<",
    "{1,2}",
    " | ",
    "=> act()",
    "no_repair",
    "#[node(R0)] r",
];

/// Whether a grammar has no conflict. Its only other mistake may be a node that two variants could hold.
fn is_sound(text: &str) -> bool {
    let mut diagnostics = Vec::new();
    let source = Source::read(text.parse().unwrap(), &mut diagnostics);
    for error in diagnostics.iter().filter(|found| found.is_error()) {
        assert!(["two variants", "holds itself"].iter().any(|it| error.message.contains(it)), "{error:?}\n{text}");
    }
    let Some(grammar) = source.lowered.grammar.as_ref().filter(|_| !has_errors(&diagnostics)) else { return false };
    (12..200).contains(&grammar.productions.len())
        && Built::new(grammar, source.settings.algorithm)
            .is_ok_and(|built| built.table.conflicts.is_empty() && built.objections(grammar, None).is_none())
}

fn module(model: &Model, typed: &str) -> String {
    let (plain, walkers, root) = (write::plain(model), write::walkers(model, typed), &model.rules[0].ty);
    let (structs, enums) = write::types(model, typed);
    let cast = |name: &String| format!("casts += ast::{name}::cast(node).map(|it| {name}(it)).iter().count();");
    let [structs, enums]: [String; 2] = [structs.keys().map(cast).collect(), enums.keys().map(cast).collect()];
    format!(
        r#"lr_macros::grammar! {{ {typed} }}
        lr_macros::grammar! {{ {plain} }}
        {walkers}
        pub fn probe(text: &str) -> String {{
            let text = text.replace('~', "\n");
            let syntax = Typed::r0().syntax(&text);
            assert_eq!(syntax.tree().root().leaves().map(|leaf| leaf.text()).collect::<String>(), text);
            for node in syntax.tree().root().descendants() {{
                let mut casts = 0;
                {structs}
                assert!(casts == usize::from(node.kind() == lr_runtime::NodeKind::Rule) || node.parent().is_none());
                {enums}
            }}
            format!("{{:?}}", syntax.root());
            let plain = Plain::r0().parse(&text).unwrap_or_default();
            format!("{{}}\t{{}}\t{{plain}}", syntax.errors().len(), {root}(syntax.root()))
        }}"#
    )
}

fn check(seeds: &[u64], tally: &mut Tally) {
    let (mut modules, mut cases) = (Vec::new(), Vec::new());
    for (index, &seed) in seeds.iter().enumerate() {
        let rng = &mut Rng::with_seed(seed);
        let mut models = std::iter::repeat_with(|| Model::random(rng)).map(|model| (write::typed(&model), model));
        let (typed, model) = models.find(|(typed, model)| is_sound(typed) && is_sound(&write::plain(model))).unwrap();
        FEATURES.iter().for_each(|feature| tally.count(feature, typed.contains(feature)));
        modules.push(module(&model, &typed));
        for _ in 0..12 {
            let valid = model.sentence(rng, &Symbol::Rule(0), 0);
            let [once, thrice] = [1, 3].map(|edits| (0..edits).fold(valid.clone(), |text, _| damage(rng, &text)));
            let mut shuffled: Vec<char> = valid.chars().take(12).collect();
            rng.shuffle(&mut shuffled);
            let texts = [valid[..rng.usize(..=valid.len())].into(), once, thrice, String::from_iter(shuffled), valid];
            cases.extend(texts.map(|text: String| (index, text.replace('\n', "~"))));
        }
    }
    for ((index, text), answer) in cases.iter().zip(scratch::run("typed", include_str!("support.rs"), &modules, &cases))
    {
        let [errors, typed, plain] = answer.split('\t').collect::<Vec<_>>()[..] else { panic!("{answer}") };
        tally.count("valid", errors == "0");
        tally.count("broken", errors != "0");
        let wanted = if errors == "0" { typed } else { "" };
        assert_eq!(wanted, plain, "seed {}, on {text:?}\n{}", seeds[*index], modules[*index]);
    }
}

#[test]
#[ignore = "compiles dozens of grammars"]
fn accessors_keep_their_promises_and_agree_with_actions() {
    check_seeds(0, 24, check);
}
