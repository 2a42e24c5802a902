//! Ten times the input may take at most fifteen times the steps.

use crate::loaded::Parser;
use crate::model::Model;
use crate::probe::{Streamed, log};
use crate::{Checked, Subject, Tally};
use lr_core::__private::compile;
use lr_tables::steps;
use std::collections::BTreeSet;

/// How long the shorter input is. That is more than a repair looks ahead, so that its errors cost what those of any
/// longer input do.
const BYTES: usize = 600;

/// No input is made longer once it has taken this many.
const MOST_STEPS: u64 = 100_000_000;

type Call = fn(Parser, &str);

const CALLS: [(&str, Call); 7] = [
    ("parse", |parser, text| drop(parser.parse(text))),
    ("stream", |parser, text| drop(streamed!(parser, text, 1, usize::MAX, false))),
    ("parse_prefix", |parser, text| drop(parser.parse_prefix(text))),
    ("expected_after", |parser, text| drop(parser.expected_after(text))),
    ("recover", |parser, text| drop(parser.recover(text))),
    ("expected_at", |parser, text| drop(parser.expected_at(text, text.len()))),
    ("tree", |parser, text| drop(parser.tree(text))),
];

/// Whether more copies of `piece` keep more readings alive. That is the case in which forks may take cubic time.
fn crowds(subject: &Subject<'_>, piece: &str) -> bool {
    let most = |copies| subject.reference.run(&piece.repeat(copies), false)?.crowds.into_iter().max();
    most(3).is_none_or(|few| [6, 12].into_iter().any(|copies| most(copies) != Some(few)))
}

/// Whether a rule can end with itself. A fork may then reduce all of a long list, only to fail; and without repair, each
/// error looks at up to 1,000 of its items.
fn is_right_recursive(model: &Model) -> bool {
    let ends = |rule: usize| {
        model.rules[rule].iter().flat_map(|symbols| {
            let mut symbols = symbols.iter().filter(|symbol| !symbol.contains('_'));
            let rules = symbols
                .clone()
                .skip(1)
                .collect::<Vec<_>>()
                .into_iter()
                .rev()
                .map_while(|symbol| symbol.strip_prefix('r'));
            rules
                .chain(symbols.next_back().and_then(|symbol| symbol.strip_prefix('r')))
                .map(|it| it.parse::<usize>().unwrap())
        })
    };
    let all = BTreeSet::from_iter(0..model.rules.len());
    !all.iter().fold(all.clone(), |reached, _| reached.into_iter().flat_map(ends).collect()).is_empty()
}

pub fn check(subject: &Subject<'_>, piece: &str, tally: &mut Tally) -> Checked {
    let walks_lists = subject.model.features[0] || subject.model.header.contains("no_repair");
    if piece.is_empty() || walks_lists && is_right_recursive(subject.model) || crowds(subject, piece) {
        return Ok(());
    }
    let once = piece.repeat(BYTES.div_ceil(piece.len()));
    tally.count("inputs repeated", true);
    tally.count("valid inputs repeated", subject.parser.parse(&once).is_ok());
    let mut warnings = Vec::new();
    compile(subject.source, &|_| 1, &mut warnings).unwrap();
    let is_ambiguous = warnings.iter().any(|warning| warning.message.starts_with("ambig"));
    tally.count("inputs with forks that are recovered from", subject.model.features[0] && !is_ambiguous);
    // Repairs can make an input ambiguous, if any input is.
    for (name, call) in CALLS.into_iter().take(if is_ambiguous { 4 } else { 7 }) {
        let cost = |copies| {
            let before = steps::so_far();
            call(subject.parser, &once.repeat(copies));
            log();
            steps::so_far() - before
        };
        let mut costs = vec![cost(1), cost(10)];
        // Recovery saves up a budget, which a short input may not use. So it is given longer ones too.
        while costs[costs.len() - 1] > 15 * costs[costs.len() - 2] {
            if costs.len() == if ["recover", "expected_at", "tree"].contains(&name) { 4 } else { 2 }
                || costs[costs.len() - 1] > MOST_STEPS
            {
                return Err(format!(
                    "for {} bytes of it and each time ten times more, `{name}` takes {costs:?} steps",
                    once.len()
                ));
            }
            costs.push(cost(10_usize.pow(costs.len() as u32)));
        }
    }
    Ok(())
}
