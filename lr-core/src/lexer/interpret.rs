//! Longest match, as plainly as it can be written. This is the specification of lr-runtime's lexer.

use super::Lexer;
use super::dfa::{DEAD, is_soft};
use crate::grammar::lexer_spec::Rule;

/// What the text at some offset is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// A token or a skip. Running its scanner and changing the mode are left to the caller.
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
    /// The one token or skip that starts at `at`.
    ///
    /// `accepts` is asked about the terminals of soft tokens. If it refuses every match, the longest wins anyway.
    pub fn next(&self, input: &[u8], at: usize, mode: usize, accepts: &dyn Fn(usize) -> bool) -> Outcome {
        let counts = |rule: &Rule| -> bool { !is_soft(rule) || rule.terminal.is_some_and(accepts) };
        let Some((_, first_end)) = self.unit(input, at) else { return Outcome::End };
        let mut state: usize = self.dfa.starts[mode];
        let mut end: usize = at;
        let mut best: Option<Outcome> = None;
        let mut longest: Option<Outcome> = None;
        while let Some((unit, after)) = self.unit(input, end) {
            state = self.dfa.row(state)[self.alphabet.class(unit)];
            if state == DEAD {
                return best.or(longest).unwrap_or(Outcome::Invalid { end: end.max(first_end) });
            }
            end = after;
            let matches: &[usize] = &self.dfa.matches[state];
            let found = |&rule: &usize| -> Outcome { Outcome::Match { rule, end } };
            best = matches.iter().find(|&&rule| counts(&self.spec.rules[rule])).map(found).or(best);
            longest = matches.first().map(found).or(longest);
        }
        best.or(longest).unwrap_or(Outcome::Unterminated)
    }

    /// The unit at `at`, and the offset after it. In text, a byte that is not UTF-8 reads as U+FFFD.
    fn unit(&self, input: &[u8], at: usize) -> Option<(u32, usize)> {
        let byte: u8 = *input.get(at)?;
        if self.spec.bytes || byte.is_ascii() {
            return Some((byte.into(), at + 1));
        }
        let character: Option<char> = input[at..input.len().min(at + 4)].utf8_chunks().next()?.valid().chars().next();
        Some(character.map_or((0xFFFD, at + 1), |character| (character.into(), at + character.len_utf8())))
    }
}
