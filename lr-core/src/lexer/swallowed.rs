//! Warns of a skip that swallows a token, as `\s+` does a line break that follows a space.
//!
//! Any comment can hold the text of a token, so only two cases count. Either the skip matches the token's own text and can
//! go on from there, or it takes a line break after text that it would have skipped anyway.

use super::alphabet::Alphabet;
use super::dfa::{DEAD, Dfa, contenders};
use super::witness::{Paths, quote};
use crate::grammar::lexer_spec::{Matcher, Rule, Spec};
use crate::support::{Diagnostic, Map};

/// `dfa` is not yet minimised, so it still lists the losers.
pub(super) fn report(spec: &Spec, alphabet: &Alphabet, dfa: &Dfa, diagnostics: &mut Vec<Diagnostic>) {
    let search = Search { spec, alphabet, dfa };
    // For each token and skip, a text that shows it.
    let mut found: Map<(usize, usize), Vec<u8>> = Map::default();
    for &start in &dfa.starts {
        search.line_breaks(start, &mut found);
    }
    for state in 0..dfa.len() {
        search.outruns(state, &mut found);
    }
    for ((token, skip), text) in found {
        let [token, skip]: [&Rule; 2] = [token, skip].map(|rule| &spec.rules[rule]);
        if skip.looks_ahead() {
            continue;
        }
        diagnostics.push(
            Diagnostic::pitfall(skip.place, format!("`{}` can swallow `{}`", skip.name, token.name))
                .label(token.place, format!("`{}` is a token", token.name))
                .note(format!("the longest match wins, so all of {} is skipped", quote(&text)))
                .help(r#"leave the token's text out of the skip, as `r"[ \t]+"` leaves out line breaks"#),
        );
    }
}

struct Search<'a> {
    spec: &'a Spec,
    alphabet: &'a Alphabet,
    dfa: &'a Dfa,
}

impl Search<'_> {
    /// The rule that takes the text that leads to `state`, if it is a token or else a skip, as `is_token` says.
    fn winner(&self, state: usize, is_token: bool) -> Option<usize> {
        let best: usize = *contenders(self.spec, self.dfa.matches.get(state)?).first()?;
        (self.spec.rules[best].terminal.is_some() == is_token).then_some(best)
    }

    fn after(&self, state: usize, text: &str) -> usize {
        let step = |state: usize, byte: u8| -> usize {
            if state == DEAD { DEAD } else { self.dfa.row(state)[self.alphabet.class(byte.into())] }
        };
        text.bytes().fold(state, step)
    }

    /// Finds the skips of the mode with this `start` that end in a line break, which is a token there.
    fn line_breaks(&self, start: usize, found: &mut Map<(usize, usize), Vec<u8>>) {
        for line_break in ["\n", "\r\n"] {
            let Some(token) = self.winner(self.after(start, line_break), true) else { continue };
            let paths = Paths::new(self.dfa, self.alphabet, &[start]);
            for &state in &paths.order {
                // A comment takes any letters before its line break. A backslash that joins two lines does not.
                let in_comment: bool = self.after(state, "a") == state;
                if let Some(skip) = self.winner(self.after(state, line_break), false)
                    && (in_comment || self.winner(state, false).is_some())
                {
                    let text = || [&paths.trace(self.spec, state).1, line_break.as_bytes()].concat();
                    found.entry((token, skip)).or_insert_with(text);
                }
            }
        }
    }

    /// Finds the skips that lose to a token in `state`, and win with more text.
    fn outruns(&self, state: usize, found: &mut Map<(usize, usize), Vec<u8>>) {
        let Some(token) = self.winner(state, true) else { return };
        for &skip in self.dfa.matches[state].iter().filter(|&&rule| self.spec.rules[rule].terminal.is_none()) {
            if found.contains_key(&(token, skip)) {
                continue;
            }
            let text: Vec<u8> = Paths::new(self.dfa, self.alphabet, &self.dfa.starts).trace(self.spec, state).1;
            // A longer pattern, such as that of a doc comment, is meant to pick some of the skip's matches.
            let is_literal: bool = matches!(self.spec.rules[token].matcher, Matcher::Literal(_));
            if is_literal || text.len() == 1 || text.trim_ascii().is_empty() {
                let onward = Paths::new(self.dfa, self.alphabet, &[state]);
                if let Some(&end) = onward.order.iter().find(|&&end| self.winner(end, false) == Some(skip)) {
                    found.insert((token, skip), [text, onward.trace(self.spec, end).1].concat());
                }
            }
        }
    }
}
