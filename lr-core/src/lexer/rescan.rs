//! Finds out whether longest match could read the same text again and again, as `a` and `a*b` do on a run of `a`.
//!
//! That takes a cycle of states that need not match, after a state that may. The runtime then remembers the searches
//! that failed, but only so many at once.

use super::alphabet::Alphabet;
use super::dfa::{DEAD, Dfa, is_conditional, reach};
use super::witness::{quote, readable_first, text};
use crate::grammar::lexer_spec::{Anchor, Matcher, Reach, Rule, Spec};
use crate::support::{Diagnostic, Map, Set, sorted};
use std::collections::VecDeque;

/// How many failed searches the runtime remembers, less one for the newest, which may not be in a cycle yet.
const MAX_SEARCHES: usize = 15;
/// The most steps of one look for a text that needs more.
const BUDGET: usize = 200_000;
/// The most patterns that get a look of their own.
const MOST_LOOKS: usize = 8;

/// Whether the runtime must remember failed searches. Warns if it may not be able to remember them all.
pub(super) fn analyse(spec: &Spec, alphabet: &Alphabet, dfa: &Dfa, diagnostics: &mut Vec<Diagnostic>) -> bool {
    let mut onward: Vec<Vec<usize>> = vec![Vec::new(); dfa.len()];
    for (target, sources) in dfa.predecessors().into_iter().enumerate() {
        if dfa.matches[target].iter().all(|&rule| is_conditional(&spec.rules[rule])) {
            sources.into_iter().for_each(|source| onward[source].push(target));
        }
    }
    let is_entry = |&rule: &usize| -> bool { !spec.is_helper(&spec.rules[rule]) };
    let mut matching: Vec<usize> = (0..dfa.len()).filter(|&state| dfa.matches[state].iter().any(is_entry)).collect();
    // A search that has matched nothing yet may back up to an entry with `\k`.
    let recalling =
        spec.rules.iter().filter(|rule| rule.recalls && rule.anchor != Anchor::Input && !spec.is_helper(rule));
    matching.extend(recalling.flat_map(|rule| [rule.mode, spec.line_start_of(rule.mode)]).map(|mode| dfa.starts[mode]));
    let looping: Vec<bool> = cycles(&onward, &reach(&onward, matching));
    let lookaheads: Vec<usize> =
        spec.rules.iter().filter(|rule| rule.reach == Reach::Shortest).map(|rule| dfa.starts[rule.mode]).collect();
    diagnostics.extend(crowding(spec, alphabet, dfa, &looping, &dfa.token_starts(spec)));
    // Look-aheads are remembered in the same way, in room of their own.
    if !lookaheads.is_empty() {
        let looping: Vec<bool> = cycles(&onward, &reach(&onward, lookaheads.clone()));
        diagnostics.extend(crowding(spec, alphabet, dfa, &looping, &lookaheads));
    }
    looping.contains(&true)
}

/// The warning, if searches that begin in `starts` can be in too many `looping` states at once.
fn crowding(spec: &Spec, alphabet: &Alphabet, dfa: &Dfa, looping: &[bool], starts: &[usize]) -> Option<Diagnostic> {
    let can_crowd = |states: &Vec<usize>| states.iter().filter(|&&state| looping[state]).count() > MAX_SEARCHES;
    let all: Vec<usize> = Some((0..dfa.len()).collect()).filter(can_crowd)?;
    // Each pattern is tried alone first, so that harmless ones cannot use up the budget.
    let predecessors: Vec<Vec<usize>> = dfa.predecessors();
    let is_pattern = |&rule: &usize| matches!(spec.rules[rule].matcher, Matcher::Pattern(_));
    let toward = |rule: usize| -> Vec<usize> {
        reach(&predecessors, (0..dfa.len()).filter(|&state| dfa.matches[state].contains(&rule)).collect())
    };
    let mut parts =
        (0..spec.rules.len()).filter(is_pattern).map(toward).filter(can_crowd).take(MOST_LOOKS).chain([all]);
    let (units, states): (Vec<u32>, Vec<usize>) =
        parts.find_map(|part| crowded_text(alphabet, dfa, looping, starts, &part))?;
    let mut shares: Map<usize, usize> = Map::default();
    for rule in states.into_iter().filter_map(|state| nearest_rule(dfa, state)) {
        *shares.entry(rule).or_default() += 1;
    }
    let (&worst, _) = shares.iter().max_by_key(|&(_, &share)| share)?;
    let Rule { name, place, .. } = &spec.rules[worst];
    let mut warning = Diagnostic::pitfall(*place, format!("`{name}` can make lexing take quadratic time"));
    for other in shares.keys().filter(|&&rule| rule != worst).map(|&rule| &spec.rules[rule]) {
        warning = warning.label(other.place, format!("`{}` takes part", other.name));
    }
    let example: String = quote(&text(spec, &units));
    let note: String = format!(
        "it can read far past a shorter token and then fail: after {example}, more such searches are open than the \
         {MAX_SEARCHES} that the lexer remembers"
    );
    Some(warning.note(note).help("simplify what it repeats, or match only its opening and add `#[until(…)]`"))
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

/// A text after which too many `looping` states are occupied, if a search begins in `starts` at each offset; and those states.
///
/// It follows only the states of `part`, and takes turns among the texts that occupy one such state, two, and so on.
fn crowded_text(
    alphabet: &Alphabet,
    dfa: &Dfa,
    looping: &[bool],
    starts: &[usize],
    part: &[usize],
) -> Option<(Vec<u32>, Vec<usize>)> {
    let mut is_followed: Vec<bool> = vec![false; dfa.len()];
    part.iter().for_each(|&state| is_followed[state] = true);
    let classes: Vec<usize> = readable_first(alphabet);
    let mut seen: Set<Vec<usize>> = Set::from_iter([Vec::new()]);
    // For each set of states that was seen, its text.
    let mut texts: Vec<Vec<u32>> = vec![Vec::new()];
    // The sets to go on from, by how many of their states loop.
    let mut pending: [VecDeque<usize>; MAX_SEARCHES + 1] = Default::default();
    pending[0].push_back(0);
    let mut steps: usize = 0;
    let mut level: usize = 0;
    while steps < BUDGET {
        level = (level + 1..pending.len()).chain(0..=level).find(|&level| !pending[level].is_empty())?;
        let from: usize = pending[level].pop_front()?;
        let states: Vec<usize> = [&seen[from], starts].concat();
        steps += dfa.width * states.len();
        for &class in &classes {
            let next: Vec<usize> = sorted(
                states
                    .iter()
                    .map(|&state| dfa.row(state)[class])
                    .filter(|&target| target != DEAD && is_followed[target]),
            );
            let (number, true) = seen.insert_full(next) else { continue };
            texts.push([&texts[from][..], &[alphabet.samples[class]]].concat());
            let crowd: Vec<usize> = seen[number].iter().copied().filter(|&state| looping[state]).collect();
            let Some(queue) = pending.get_mut(crowd.len()) else { return Some((texts.pop()?, crowd)) };
            queue.push_back(number);
        }
    }
    None
}

/// A rule that the least further text can match from `state`.
fn nearest_rule(dfa: &Dfa, state: usize) -> Option<usize> {
    let mut seen: Set<usize> = Set::from_iter([DEAD, state]);
    let mut order: Vec<usize> = vec![state];
    let mut done: usize = 0;
    while dfa.matches[*order.get(done)?].is_empty() {
        order.extend(dfa.row(order[done]).iter().filter(|&&target| seen.insert(target)));
        done += 1;
    }
    Some(dfa.matches[order[done]][0])
}
