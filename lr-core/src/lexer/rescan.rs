//! Finds out whether longest match could read the same text again and again, as `a` and `a*b` do on a run of `a`.
//!
//! That takes a cycle of states that need not match, after a state that may. The runtime then remembers the searches
//! that failed, but only so many at once.

use super::dfa::{DEAD, Dfa, is_conditional, reach};
use crate::grammar::lexer_spec::{Rule, Spec};
use crate::support::{Diagnostic, Set, sorted};

/// How many failed searches the runtime remembers, less one for the newest, which may not be in a cycle yet.
const MAX_SEARCHES: usize = 15;
/// The most steps spent looking for a text that needs more.
const BUDGET: usize = 500_000;

/// Whether the runtime must remember failed searches. Warns if it may not be able to remember them all.
pub(super) fn analyse(spec: &Spec, dfa: &Dfa, diagnostics: &mut Vec<Diagnostic>) -> bool {
    let mut onward: Vec<Vec<usize>> = vec![Vec::new(); dfa.len()];
    for (target, sources) in dfa.predecessors().into_iter().enumerate() {
        if dfa.matches[target].iter().all(|&rule| is_conditional(&spec.rules[rule])) {
            sources.into_iter().for_each(|source| onward[source].push(target));
        }
    }
    let matching: Vec<usize> = (0..dfa.len()).filter(|&state| !dfa.matches[state].is_empty()).collect();
    let tails: Vec<usize> = reach(&onward, matching.clone());
    let looping: Vec<bool> = cycles(&onward, &tails);
    let rescans: bool = looping.contains(&true);
    warn_if_crowded(spec, dfa, &looping, matching, &tails, diagnostics);
    // Look-aheads are remembered in the same way, in room of their own.
    let starts: Vec<usize> = dfa.starts[spec.modes.len()..].to_vec();
    if !starts.is_empty() {
        let tails: Vec<usize> = reach(&onward, starts.clone());
        warn_if_crowded(spec, dfa, &cycles(&onward, &tails), starts, &tails, diagnostics);
    }
    rescans
}

/// Warns if searches that begin in `sources` and go on through `tails` can be in too many `looping` states at once.
fn warn_if_crowded(
    spec: &Spec,
    dfa: &Dfa,
    looping: &[bool],
    mut sources: Vec<usize>,
    tails: &[usize],
    diagnostics: &mut Vec<Diagnostic>,
) {
    sources.extend(tails.iter().filter(|&&state| !looping[state]));
    if looping.iter().filter(|&&looping| looping).count() > MAX_SEARCHES
        && let Some(state) = overcrowded_state(dfa, looping, &sources)
        && let Some(rule) = nearest_rule(spec, dfa, state)
    {
        diagnostics.push(
            Diagnostic::pitfall(rule.place, format!("`{}` can make lexing take quadratic time", rule.name))
                .note(format!(
                    "it can read far past a shorter token and then fail, in more ways at once than the {MAX_SEARCHES} that \
                     the lexer remembers"
                ))
                .help("simplify what it repeats, or find its end with a `#[scan]` function"),
        );
    }
}

/// Marks those of `states` that are on or between cycles, by peeling away the rest from both sides.
fn cycles(onward: &[Vec<usize>], states: &[usize]) -> Vec<bool> {
    let mut kept: Vec<bool> = vec![false; onward.len()];
    let mut backward: Vec<Vec<usize>> = vec![Vec::new(); onward.len()];
    for &state in states {
        kept[state] = true;
        onward[state].iter().for_each(|&target| backward[target].push(state));
    }
    for (edges, reverse) in [(onward, &backward[..]), (&backward[..], onward)] {
        let mut degrees: Vec<usize> =
            reverse.iter().map(|from| from.iter().filter(|&&from| kept[from]).count()).collect();
        let mut loose: Vec<usize> =
            states.iter().copied().filter(|&state| kept[state] && degrees[state] == 0).collect();
        while let Some(state) = loose.pop() {
            kept[state] = false;
            for &other in edges[state].iter().filter(|&&other| kept[other]) {
                degrees[other] -= 1;
                if degrees[other] == 0 {
                    loose.push(other);
                }
            }
        }
    }
    kept
}

/// One of too many `looping` states that a text may occupy at once, if searches can enter from any of `sources` at
/// any time. Running out of budget counts as finding one.
fn overcrowded_state(dfa: &Dfa, looping: &[bool], sources: &[usize]) -> Option<usize> {
    let step = |states: &[usize], class: usize| -> Vec<usize> {
        states.iter().map(|&state| dfa.row(state)[class]).filter(|&target| target != DEAD && looping[target]).collect()
    };
    let entries: Vec<Vec<usize>> = (0..dfa.width).map(|class| sorted(step(sources, class))).collect();
    let mut seen: Set<Vec<usize>> = Set::default();
    let mut pending: Vec<Vec<usize>> = vec![Vec::new()];
    let mut steps: usize = 0;
    while let Some(states) = pending.pop() {
        steps += dfa.width * (states.len() + 1);
        if states.len() > MAX_SEARCHES || steps > BUDGET {
            return states.last().copied();
        }
        for (class, entering) in entries.iter().enumerate() {
            let next: Vec<usize> = sorted([&step(&states, class), &entering[..]].concat());
            if seen.insert(next.clone()) {
                pending.push(next);
            }
        }
    }
    None
}

/// A rule that the least further text can match from `state`.
fn nearest_rule<'a>(spec: &'a Spec, dfa: &Dfa, state: usize) -> Option<&'a Rule> {
    let mut seen: Set<usize> = Set::from_iter([DEAD, state]);
    let mut order: Vec<usize> = vec![state];
    let mut done: usize = 0;
    while dfa.matches[*order.get(done)?].is_empty() {
        order.extend(dfa.row(order[done]).iter().filter(|&&target| seen.insert(target)));
        done += 1;
    }
    Some(&spec.rules[dfa.matches[order[done]][0]])
}
