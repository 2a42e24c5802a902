//! Short, readable texts that lead to the states of a DFA, for examples and messages.

use super::Lexer;
use super::alphabet::{Alphabet, readability_rank};
use super::dfa::{DEAD, Dfa, is_soft};
use super::interpret::Outcome;
use crate::grammar::lexer_spec::{Matcher, Rule, Spec};
use crate::support::Set;

/// A breadth-first search, which tries the more readable classes first.
pub(super) struct Paths {
    /// The states reached, nearest first.
    pub(super) order: Vec<usize>,
    /// The state and unit before each; none for those where the search began.
    parents: Vec<Option<(usize, u32)>>,
}

impl Paths {
    pub(super) fn new(dfa: &Dfa, alphabet: &Alphabet, from: &[usize]) -> Self {
        let classes: Vec<usize> = readable_first(alphabet);
        let mut paths: Self = Self { order: from.to_vec(), parents: vec![None; dfa.len()] };
        let mut seen: Vec<bool> = vec![false; dfa.len()];
        for &state in from {
            seen[state] = true;
        }
        let mut done: usize = 0;
        while let Some(&state) = paths.order.get(done) {
            let row: &[usize] = dfa.row(state);
            for &class in &classes {
                let target: usize = row[class];
                if target != DEAD && !std::mem::replace(&mut seen[target], true) {
                    paths.parents[target] = Some((state, alphabet.samples[class]));
                    paths.order.push(target);
                }
            }
            done += 1;
        }
        paths
    }

    /// Where the path to `state` began, and its text.
    pub(super) fn trace(&self, spec: &Spec, mut state: usize) -> (usize, Vec<u8>) {
        let mut units: Vec<u32> = Vec::new();
        while let Some((parent, unit)) = self.parents[state] {
            units.push(unit);
            state = parent;
        }
        units.reverse();
        (state, text(spec, &units))
    }
}

/// Every class, the most readable first.
pub(super) fn readable_first(alphabet: &Alphabet) -> Vec<usize> {
    let mut classes: Vec<usize> = (0..alphabet.len()).collect();
    classes.sort_by_cached_key(|&class| readability_rank(alphabet.samples[class]));
    classes
}

/// The bytes of `units`.
pub(super) fn text(spec: &Spec, units: &[u32]) -> Vec<u8> {
    if spec.bytes {
        return units.iter().map(|&unit| unit as u8).collect();
    }
    units.iter().copied().filter_map(char::from_u32).collect::<String>().into_bytes()
}

/// `text` as Rust would write it.
pub(super) fn quote(text: &[u8]) -> String {
    str::from_utf8(text).map_or_else(|_| format!("b\"{}\"", text.escape_ascii()), |text| format!("{text:?}"))
}

impl Lexer {
    /// Each two soft tokens that match one text with nothing but their order to rank them: the winner, the loser and the text.
    pub fn soft_ties(&self) -> Vec<(&Rule, &Rule, String)> {
        let rules: &[Rule] = &self.spec.rules;
        let mut ties: Vec<(&Rule, &Rule, String)> = Vec::new();
        if rules.iter().filter(|rule| is_soft(rule)).count() < 2 {
            return ties;
        }
        let paths = Paths::new(&self.dfa, &self.alphabet, &self.dfa.starts);
        let mut seen: Set<(usize, usize)> = Set::default();
        for &state in &paths.order {
            let soft: Vec<&Rule> =
                self.dfa.matches[state].iter().map(|&rule| &rules[rule]).filter(|rule| is_soft(rule)).collect();
            for (at, &winner) in soft.iter().enumerate().filter(|(_, winner)| !winner.looks_ahead()) {
                for &loser in soft[at + 1..].iter().filter(|loser| loser.priority >= winner.priority) {
                    if let (Some(first), Some(second)) = (winner.terminal, loser.terminal)
                        && first != second
                        && seen.insert((first, second))
                    {
                        ties.push((winner, loser, quote(&paths.trace(&self.spec, state).1)));
                    }
                }
            }
        }
        ties
    }

    /// A short, readable text that lexes as `terminal` in its mode, where the parser accepts nothing else.
    ///
    /// Of a token with a closing or a scanner it is only the opening.
    pub fn example(&self, terminal: usize) -> Option<String> {
        let yields = |rule: &usize| -> bool { self.spec.rules[*rule].terminal == Some(terminal) };
        for rule in self.spec.rules.iter().filter(|rule| rule.terminal == Some(terminal)) {
            if let Matcher::Literal(text) = &rule.matcher
                && let Outcome::Match { rule, .. } =
                    self.next(text.as_bytes(), 0, self.spec.line_start_of(rule.mode), &|other| other == terminal)
                && yields(&rule)
            {
                return Some(text.clone());
            }
        }
        let paths: Paths = Paths::new(&self.dfa, &self.alphabet, &self.dfa.starts);
        let outright = paths.order.iter().filter(|&&state| self.dfa.matches[state].first().is_some_and(yields));
        let contested = paths.order.iter().filter(|&&state| self.dfa.matches[state].iter().any(yields));
        outright.chain(contested).find_map(|&state| String::from_utf8(paths.trace(&self.spec, state).1).ok())
    }
}
