//! Finds the rules that get in each other's way, and shows a text on which they do.

use super::alphabet::Alphabet;
use super::dfa::{Dfa, contenders, is_soft, rank};
use super::nfa::Nfa;
use super::witness::{Paths, quote};
use crate::grammar::lexer_spec::{Matcher, Rule, Spec};
use crate::support::Diagnostic;
use std::cell::LazyCell;
use std::collections::BTreeSet;

/// Reports ties, and rules that never win. `dfa` is not yet minimised, so it still lists the losers.
pub(super) fn rivals(spec: &Spec, nfa: &Nfa, alphabet: &Alphabet, dfa: &Dfa, diagnostics: &mut Vec<Diagnostic>) {
    let mut wins: Vec<bool> = vec![false; spec.rules.len()];
    let mut tied: Vec<bool> = vec![false; spec.rules.len()];
    for matches in &dfa.matches {
        contenders(spec, matches).iter().for_each(|&rule| wins[rule] = true);
        ties(spec, matches).for_each(|(_, rule)| tied[rule] = true);
    }
    let paths = LazyCell::new(|| Paths::new(dfa, alphabet, &dfa.starts));
    let text = |state: usize| -> String { quote(&paths.trace(spec, state).1) };
    for (index, rule) in spec.rules.iter().enumerate() {
        if tied[index] {
            let mut reported: BTreeSet<usize> = BTreeSet::new();
            for &state in &paths.order {
                let Some((rival, _)) = ties(spec, &dfa.matches[state]).find(|tie| tie.1 == index) else { continue };
                if reported.insert(rival) {
                    diagnostics.push(tie(&spec.rules[rival], rule, &text(state)));
                }
            }
        } else if !wins[index] && nfa.starts[index].is_some() {
            let lost: Option<&usize> = paths.order.iter().find(|&&state| dfa.matches[state].contains(&index));
            let winner = |state: usize| contenders(spec, &dfa.matches[state]).last().map(|&rule| &spec.rules[rule]);
            diagnostics.push(never_wins(rule, lost.and_then(|&state| Some((winner(state)?, text(state))))));
        }
    }
}

/// The rule that would take the text, paired with each later one that has as good a claim.
fn ties<'a>(spec: &'a Spec, matches: &'a [usize]) -> impl Iterator<Item = (usize, usize)> + 'a {
    let mut firm = matches.iter().copied().filter(|&rule| !is_soft(&spec.rules[rule]));
    let first: usize = firm.next().unwrap_or_default();
    firm.take_while(move |&rule| rank(&spec.rules[rule]) == rank(&spec.rules[first])).map(move |rule| (first, rule))
}

fn tie(first: &Rule, second: &Rule, text: &str) -> Diagnostic {
    let help: &str = match second.matcher {
        Matcher::Literal(_) => "keep only one of them",
        Matcher::Pattern(_) if first.terminal.is_none() && second.terminal.is_none() => {
            "join them with `|`, or give one `#[priority(1)]`"
        }
        Matcher::Pattern(_) => {
            "give the one that should win `#[priority(1)]`, or make it `soft` to let the parser choose"
        }
    };
    Diagnostic::error(second.place, format!("`{}` and `{}` both match {text}", first.name, second.name))
        .label(first.place, format!("`{}` is defined", first.name))
        .help(help)
}

fn never_wins(rule: &Rule, loss: Option<(&Rule, String)>) -> Diagnostic {
    let warning: Diagnostic = Diagnostic::warning(rule.place, format!("`{}` can never match", rule.name));
    let Some((winner, text)) = loss else { return warning.note("no text fits its pattern") };
    warning
        .label(winner.place, format!("`{}` takes {text}", winner.name))
        .note("every text that it matches goes to a literal, or to a pattern of higher priority")
}

/// Warns of each `#[scan]` opening that a pattern can outrun. A longer literal or opening is taken to be meant.
pub(super) fn openings(spec: &Spec, alphabet: &Alphabet, dfa: &Dfa, diagnostics: &mut Vec<Diagnostic>) {
    let is_plain = |rule: &&Rule| rule.scan.is_none() && matches!(rule.matcher, Matcher::Pattern(_));
    for (index, rule) in spec.rules.iter().enumerate().filter(|(_, rule)| rule.scan.is_some()) {
        let opened: Vec<usize> = (0..dfa.len()).filter(|&state| dfa.matches[state].contains(&index)).collect();
        let onward: Paths = Paths::new(dfa, alphabet, &opened);
        let outrun: Option<(usize, &Rule)> = onward.order[opened.len()..]
            .iter()
            .find_map(|&state| Some((state, dfa.matches[state].iter().map(|&rule| &spec.rules[rule]).find(is_plain)?)));
        let Some((state, rival)) = outrun else { continue };
        let (opening, rest): (usize, Vec<u8>) = onward.trace(spec, state);
        let text: Vec<u8> = [Paths::new(dfa, alphabet, &dfa.starts).trace(spec, opening).1, rest].concat();
        diagnostics.push(
            Diagnostic::pitfall(rule.place, format!("`{}` can outrun the opening of `{}`", rival.name, rule.name))
                .label(rival.place, format!("this matches all of {}", quote(&text)))
                .note("only the opening competes for the longest match, so the `#[scan]` function would not be called")
                .help(format!("change `{}` so that it cannot start with the opening", rival.name)),
        );
    }
}
