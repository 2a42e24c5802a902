//! Longest match, as plainly as it can be written. This is the specification of lr-runtime's lexer.

use super::Lexer;
use super::dfa::{DEAD, is_soft};
use crate::grammar::lexer_spec::Rule;

/// What the text at some offset is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// A token or a skip. Finding its end, if it is an opening, and changing the mode are left to the caller.
    Match {
        /// The index into [`Spec::rules`](super::Spec::rules).
        rule: usize,
        /// The offset after the match.
        end: usize,
    },
    /// Nothing matches.
    Invalid {
        /// The offset after the text that failed, which has at least one character.
        end: usize,
    },
    /// Nothing matches, because the input ends inside a token.
    Unterminated,
    /// There is no text left.
    End,
}

impl Lexer {
    /// The one token or skip that starts at `at`, of those that the DFA has from the first state numbered `mode`.
    ///
    /// `accepts` is asked about the terminals of soft tokens. If it refuses every match, the longest wins anyway.
    pub fn next(&self, input: &[u8], at: usize, mode: usize, accepts: &dyn Fn(usize) -> bool) -> Outcome {
        let counts = |rule: &Rule| -> bool { !is_soft(rule) || rule.terminal.is_some_and(accepts) };
        let (mut matches, failure): (Vec<(usize, usize)>, Outcome) = self.matches(input, at, mode);
        let follows = |mode: usize, end: usize| -> bool { !self.matches(input, end, mode).0.is_empty() };
        // Only the longest match of a rule with a look-ahead can count.
        let mut tested: Vec<usize> = Vec::new();
        matches.retain(|&(index, end)| {
            let rule: &Rule = &self.spec.rules[index];
            if !rule.looks_ahead() || tested.contains(&index) {
                return !rule.looks_ahead();
            }
            tested.push(index);
            rule.before.is_none_or(|mode| follows(mode, end)) && !rule.not_before.is_some_and(|mode| follows(mode, end))
        });
        let best = matches.iter().find(|&&(rule, _)| counts(&self.spec.rules[rule])).or(matches.first());
        best.map_or(failure, |&(rule, end)| Outcome::Match { rule, end })
    }

    /// Each rule that matches at `at` with the end of its match, best first; and the outcome if none of them counts.
    fn matches(&self, input: &[u8], at: usize, mode: usize) -> (Vec<(usize, usize)>, Outcome) {
        let mut matches: Vec<(usize, usize)> = Vec::new();
        let Some((_, first_end)) = self.unit(input, at) else { return (matches, Outcome::End) };
        let mut state: usize = self.dfa.starts[mode];
        let mut end: usize = at;
        let failure: Outcome = loop {
            let next: Option<(usize, usize)> =
                self.unit(input, end).map(|(unit, after)| (self.dfa.row(state)[self.alphabet.class(unit)], after));
            match next {
                None if self.dfa.has_moves(state) => break Outcome::Unterminated,
                None | Some((DEAD, _)) => break Outcome::Invalid { end: end.max(first_end) },
                Some(next) => (state, end) = next,
            }
            matches.extend(self.dfa.matches[state].iter().rev().map(|&rule| (rule, end)));
        };
        matches.reverse();
        (matches, failure)
    }

    /// The unit at `at`, and the offset after it. In text, a byte that is not UTF-8 reads as U+FFFD.
    pub(super) fn unit(&self, input: &[u8], at: usize) -> Option<(u32, usize)> {
        let byte: u8 = *input.get(at)?;
        if self.spec.bytes || byte.is_ascii() {
            return Some((byte.into(), at + 1));
        }
        let character: Option<char> = input[at..input.len().min(at + 4)].utf8_chunks().next()?.valid().chars().next();
        Some(character.map_or((0xFFFD, at + 1), |character| (character.into(), at + character.len_utf8())))
    }
}
