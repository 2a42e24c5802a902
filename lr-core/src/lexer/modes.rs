//! Longest match from one token to the next, with the modes that they open and what those remember. It is for short texts.

use super::dfa::DEAD;
use super::witness::Paths;
use super::{Anchor, Lexer, Outcome, Rule};
use lr_tables::delimiters::{MAX_CAPTURES, Opening, Recaller, Step};
use lr_tables::lexer::starts_line;

type Captures = [Vec<u8>; MAX_CAPTURES];

/// What to try between an opening and its closing, best first.
const BODIES: [&str; 2] = ["a", ""];

/// What a lexer knows between two tokens. By default it is at the start of an input.
#[derive(Clone, Debug, Default)]
pub struct Modes {
    /// The modes that have been entered and not left.
    open: Vec<(usize, Captures)>,
    /// The strictest anchor that holds, unless no text has been read.
    anchor: Option<Anchor>,
}

impl Modes {
    fn top(&self) -> (usize, Captures) {
        self.open.last().cloned().unwrap_or_default()
    }

    /// The token or skip at `at`, with any closing. Its rule then changes the mode.
    pub fn next(&mut self, lexer: &Lexer, input: &[u8], at: usize, accepts: &dyn Fn(usize) -> bool) -> Outcome {
        let (mode, remembered) = self.top();
        let here: Anchor = self.anchor.unwrap_or(Anchor::Input);
        let entry: usize = if here == Anchor::None { mode } else { lexer.spec.line_start_of(mode) };
        let mut best: Outcome = lexer.next(input, at, entry, accepts);
        for &Recaller { action: rule, anchor, pattern, before, not_before, .. } in lexer.recallers(mode).rev() {
            let follow = |sequence: usize, from: usize| lexer.follow(sequence, input, from, &remembered);
            if let Some(end) = follow(pattern, at).filter(|&end| end > at && anchor <= here)
                && before.is_none_or(|sequence| follow(sequence, end).is_some())
                && not_before.is_none_or(|sequence| follow(sequence, end).is_none())
                && !matches!(best, Outcome::Match { end: other, .. } if other > end)
            {
                best = Outcome::Match { rule, end };
            }
        }
        let Outcome::Match { rule, end } = best else { return best };
        let (opening, captures) = lexer.open(rule, &input[at..end], remembered);
        let Some(end) = opening.closing.map_or(Some(end), |closing| lexer.follow(closing, input, end, &captures))
        else {
            return Outcome::Unterminated;
        };
        let switch = lexer.spec.rules[rule].switch;
        self.open.truncate(self.open.len().saturating_sub(switch.leaves().into()));
        self.open.extend(switch.entered().map(|mode| (mode, captures)));
        self.anchor = Some(if starts_line(input, end, !lexer.spec.bytes) { Anchor::Line } else { Anchor::None });
        Outcome::Match { rule, end }
    }

    /// Whole texts that may be `terminal` here, best first. One that needs a scanner has none.
    pub fn examples(&self, lexer: &Lexer, terminal: usize) -> Vec<String> {
        let (mode, remembered) = self.top();
        let yields = |rule: &Rule| -> bool { rule.terminal == Some(terminal) };
        let recallers = lexer.recallers(mode).filter(|recaller| yields(&lexer.spec.rules[recaller.action]));
        let mut starts: Vec<(usize, Vec<u8>)> =
            recallers.map(|recaller| (recaller.action, lexer.spell(recaller.pattern, &remembered))).collect();
        let rules = (0..lexer.spec.rules.len()).filter(|&rule| yields(&lexer.spec.rules[rule]));
        let nearest: Option<usize> = rules.min_by_key(|&rule| lexer.spec.rules[rule].mode != mode);
        starts.extend(nearest.zip(lexer.example(terminal).map(String::into_bytes)));
        let mut texts: Vec<Vec<u8>> = Vec::new();
        for (rule, start) in starts.into_iter().filter(|&(rule, _)| lexer.spec.rules[rule].scan.is_none()) {
            match self.closing(lexer, rule, &start) {
                Some(closing) => texts.extend(BODIES.map(|body| [&start, body.as_bytes(), &closing].concat())),
                None => texts.push(start),
            }
        }
        texts.into_iter().filter_map(|text| String::from_utf8(text).ok()).collect()
    }

    /// A short text that closes this `opening` of `rule` here, if the rule has a closing.
    pub(super) fn closing(&self, lexer: &Lexer, rule: usize, opening: &[u8]) -> Option<Vec<u8>> {
        let (Opening { closing, .. }, captures) = lexer.open(rule, opening, self.top().1);
        Some(lexer.spell(closing?, &captures))
    }

    /// The mode on top.
    pub(super) fn mode(&self) -> usize {
        self.open.last().map_or(0, |&(mode, _)| mode)
    }

    /// How many modes are open.
    pub(super) fn depth(&self) -> usize {
        self.open.len()
    }
}

impl Lexer {
    fn recallers(&self, mode: usize) -> impl DoubleEndedIterator<Item = &Recaller> {
        self.delimiters.recallers.iter().filter(move |recaller| recaller.mode == mode)
    }

    /// The sequences of `rule`, and what they recall after this `text`: its own captures, or else those `remembered`.
    fn open(&self, rule: usize, text: &[u8], remembered: Captures) -> (Opening, Captures) {
        let opening: Opening = self.delimiters.openings.get(&rule).copied().unwrap_or_default();
        let Some(sequence) = opening.captures else { return (opening, remembered) };
        let (mut captures, mut slot, mut at) = (Captures::default(), None, 0);
        for &step in &self.delimiters.steps[sequence..] {
            match step {
                Step::Capture(number) => slot = Some(number),
                Step::Pattern(mode) => {
                    let end: usize = self.ends(mode, text, at).last().map_or(at, |&(_, end)| end);
                    if let Some(slot) = slot.take() {
                        captures[slot] = text[at..end].into();
                    }
                    at = end;
                }
                _ => break,
            }
        }
        (opening, captures)
    }

    /// Each match of the helpers of `mode` at `at`, the shortest first, with whether it is a nested opening.
    fn ends(&self, mode: usize, input: &[u8], mut at: usize) -> Vec<(bool, usize)> {
        let mut ends: Vec<(bool, usize)> = Vec::new();
        let mut state: usize = self.dfa.starts[mode];
        while state != DEAD {
            ends.extend(self.dfa.matches[state].first().map(|&rule| (self.spec.rules[rule].mark.is_some(), at)));
            let Some((unit, after)) = self.unit(input, at) else { break };
            (state, at) = (self.dfa.row(state)[self.alphabet.class(unit)], after);
        }
        ends
    }

    /// Where the match ends that the steps from number `step` on have at `at`.
    fn follow(&self, step: usize, input: &[u8], mut at: usize, captures: &Captures) -> Option<usize> {
        let rest = |(_, end): (bool, usize)| self.follow(step + 1, input, end, captures);
        match self.delimiters.steps[step] {
            Step::End | Step::Capture(_) => Some(at),
            Step::Pattern(mode) => self.ends(mode, input, at).into_iter().filter_map(rest).max(),
            Step::Search(mode) => self.ends(mode, input, at).into_iter().find_map(rest),
            Step::Recall(slot) => {
                input[at..].starts_with(&captures[slot]).then(|| rest((false, at + captures[slot].len())))?
            }
            Step::Nested(mode) => {
                let mut depth: usize = 1;
                while depth > 0 {
                    let (opens, end) = self.ends(mode, input, at).pop()?;
                    (depth, at) = (if opens { depth + 1 } else { depth - 1 }, end);
                }
                Some(at)
            }
        }
    }

    /// A short text for a sequence.
    fn spell(&self, sequence: usize, captures: &Captures) -> Vec<u8> {
        let mut text: Vec<u8> = Vec::new();
        for &step in self.delimiters.steps[sequence..].iter().take_while(|&&step| step != Step::End) {
            match step {
                Step::Recall(slot) => text.extend(&captures[slot]),
                Step::Pattern(mode) | Step::Search(mode) | Step::Nested(mode) => {
                    let paths = Paths::new(&self.dfa, &self.alphabet, &[self.dfa.starts[mode]]);
                    let closes = |&&state: &&usize| {
                        self.dfa.matches[state].iter().any(|&rule| self.spec.rules[rule].mark.is_none())
                    };
                    text.extend(
                        paths.order.iter().find(closes).into_iter().flat_map(|&state| paths.trace(&self.spec, state).1),
                    );
                }
                Step::End | Step::Capture(_) => {}
            }
        }
        text
    }
}
