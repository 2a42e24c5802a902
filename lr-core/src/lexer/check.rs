//! Finds the rules that get in each other's way, and shows a text on which they do.

use super::alphabet::Alphabet;
use super::dfa::{Dfa, contenders, is_soft, rank, reach};
use super::nfa::Nfa;
use super::witness::{Paths, quote};
use crate::grammar::lexer_spec::{Matcher, Rule, Spec};
use crate::support::{Diagnostic, Set};
use std::cell::LazyCell;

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
            let mut reported: Set<usize> = Set::default();
            for &state in &paths.order {
                let Some((rival, _)) = ties(spec, &dfa.matches[state]).find(|tie| tie.1 == index) else { continue };
                if reported.insert(rival) {
                    diagnostics.push(tie(&spec.rules[rival], rule, &text(state)));
                }
            }
        } else if !wins[index] && rule.inherited == 0 && nfa.starts[index].is_some() {
            let lost: Option<&usize> = paths.order.iter().find(|&&state| dfa.matches[state].contains(&index));
            let winner = |state: usize| contenders(spec, &dfa.matches[state]).last().map(|&rule| &spec.rules[rule]);
            diagnostics.push(never_wins(rule, lost.and_then(|&state| Some((winner(state)?, text(state))))));
        }
    }
}

/// Each rule that could take the text, paired with each later one that has as good a claim.
fn ties(spec: &Spec, matches: &[usize]) -> impl Iterator<Item = (usize, usize)> {
    let mut found: Vec<(usize, usize)> = Vec::new();
    for (at, &first) in contenders(spec, matches).iter().enumerate() {
        let rule: &Rule = &spec.rules[first];
        let equals = matches[at + 1..].iter().take_while(|&&other| rank(&spec.rules[other]) == rank(rule));
        let rivals = equals.filter(|&&other| !is_soft(rule) && !told_apart(rule, &spec.rules[other]));
        found.extend(rivals.map(|&other| (first, other)));
    }
    found.into_iter()
}

/// Whether look-aheads choose between two rules of one rank. Literals are tried in the order written.
fn told_apart(first: &Rule, second: &Rule) -> bool {
    let excludes = |one: &Rule, other: &Rule| -> bool { one.before.is_some() && one.before == other.not_before };
    let differ: bool = (first.before, first.not_before) != (second.before, second.not_before);
    excludes(first, second) || excludes(second, first) || differ && matches!(first.matcher, Matcher::Literal(_))
}

fn tie(first: &Rule, second: &Rule, text: &str) -> Diagnostic {
    let help: &str = match second.matcher {
        Matcher::Literal(_) => "keep only one of them",
        _ if first.terminal.is_none() && second.terminal.is_none() => {
            "join them with `|`, or give one `#[priority(1)]`"
        }
        _ => "give the one that should win `#[priority(1)]`, or make it `soft` to let the parser choose",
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

/// Warns of each opening that a pattern can outrun. A longer literal or opening is taken to be meant.
pub(super) fn openings(spec: &Spec, alphabet: &Alphabet, dfa: &Dfa, diagnostics: &mut Vec<Diagnostic>) {
    let is_plain =
        |rule: &&Rule| !rule.is_opening() && !rule.looks_ahead() && matches!(rule.matcher, Matcher::Pattern(_));
    for (index, rule) in spec.rules.iter().enumerate().filter(|(_, rule)| rule.is_opening()) {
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
                .note("only the opening competes for the longest match, so its end would not be looked for")
                .help(format!("change `{}` so that it cannot start with the opening", rival.name)),
        );
    }
}

/// Warns of a `layout` block that can see no line break, because no skip takes one.
pub(super) fn line_breaks(spec: &Spec, nfa: &Nfa, alphabet: &Alphabet, dfa: &Dfa, diagnostics: &mut Vec<Diagnostic>) {
    let is_whole: bool =
        spec.rules.iter().zip(&nfa.starts).all(|(rule, start)| start.is_some() || rule.recalls || spec.is_helper(rule));
    let Some(layout) = spec.layout.as_ref().filter(|_| is_whole) else { return };
    let counts = |rule: &Rule| -> bool { rule.terminal.is_none() && !rule.joins && !spec.is_helper(rule) };
    let skipping: Vec<usize> =
        (0..dfa.len()).filter(|&state| dfa.matches[state].iter().any(|&rule| counts(&spec.rules[rule]))).collect();
    let toward: Set<usize> = reach(&dfa.predecessors(), skipping.clone()).into_iter().chain(skipping).collect();
    let breaks: [usize; 2] = [b'\n', b'\r'].map(|byte| alphabet.class(byte.into()));
    let mut targets = dfa.starts.iter().flat_map(|&start| breaks.map(|class| dfa.row(start)[class]));
    if !targets.any(|target| toward.contains(&target)) {
        let warning =
            Diagnostic::pitfall(layout.place, "`layout` sees only skipped line breaks, and no skip starts with one");
        diagnostics.push(warning.help(r#"skip them, as `skip r"[ \t\r\n]+"` does, and have no token for them"#));
    }
}
