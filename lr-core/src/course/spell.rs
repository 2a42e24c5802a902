//! From a sentence to texts for a grammar's own lexer, with line ends and indentation in place of layout tokens.
//!
//! The texts are only likely to be read as they were meant: no text gives a line end inside brackets, for example. So the
//! caller must parse each.

use super::readings::Readings;
use crate::grammar::Guard;
use crate::lexer::{self, Anchor, Layout, Lexer, Matcher, Outcome, Reach, Rule, Spec, modes::Modes};
use crate::support::{Choices, TerminalId};
use lr_tables::{TerminalIdx, Twins};

/// The line breaks to try, best first.
const BREAKS: [&str; 3] = ["\n", "\r\n", "\r"];

/// What to try as one level of indentation, best first.
const INDENTS: [&str; 3] = ["    ", "\t", " "];

/// How many bytes a look-ahead is shown while the text before them is chosen.
const REACH: usize = 1000;

/// One in so many of the tokens that could be a line end is written as its literal.
const LITERAL_ODDS: usize = 4;

/// Writes sentences as text.
#[derive(Debug)]
pub struct Speller<'a> {
    lexer: &'a Lexer,
    start: Readings<'a>,
    layout: Layout,
    /// For each terminal, texts that match it where nothing is remembered. It has none if a scanner would have to finish it.
    examples: Vec<Vec<String>>,
    /// The mode of each look-ahead, and a text that it matches.
    hints: Vec<(usize, String)>,
    /// What to try between two tokens of a line, best first.
    separators: Vec<String>,
    /// One level of indentation.
    indent: &'static str,
}

/// A sentence as text.
#[derive(Debug)]
pub struct Spelling {
    /// All of it.
    pub text: String,
    /// Where a skip might be added: at the start, and after each token. Each offset has the modes there.
    pub seams: Vec<(usize, Modes)>,
}

/// Offers a text for a terminal after some modes, to be tried before its plain one.
type Offer<'o> = &'o mut dyn FnMut(&Modes, usize) -> Option<String>;

/// What must stand before a token that has text, or before the end of input.
#[derive(Clone, Copy, Debug, Default)]
pub struct Gap {
    ends_line: bool,
    /// What the rules demand of it.
    guard: Option<Guard>,
    /// How many blocks are open after it.
    depth: usize,
}

/// A token with its text.
struct Word {
    gap: Gap,
    terminal: usize,
    text: String,
    /// The modes in which it is read.
    modes: Modes,
    /// Those that it leaves.
    after: Modes,
}

impl<'a> Speller<'a> {
    /// A speller for the sentences that the parser `start` accepts.
    pub fn new(lexer: &'a Lexer, start: Readings<'a>) -> Self {
        let spec: &Spec = lexer.spec();
        let lookaheads = spec.rules.iter().filter(|rule| rule.reach == Reach::Shortest && !rule.recalls);
        let skipped = spec.rules.iter().filter(|rule| !spec.is_helper(rule)).filter_map(|rule| match &rule.matcher {
            Matcher::Literal(text) if rule.terminal.is_none() => Some(text.clone()),
            _ => None,
        });
        let characters = ('!'..='~').map(String::from);
        let mut speller = Self {
            lexer,
            start,
            layout: spec.layout.clone().unwrap_or_default(),
            examples: (0..=spec.end).map(|terminal| Modes::default().examples(lexer, terminal)).collect(),
            hints: lookaheads.filter_map(|rule| Some((rule.mode, hint(spec, rule)?))).collect(),
            separators: [" ", "", "\t"].map(String::from).into_iter().chain(skipped).chain(characters).collect(),
            indent: INDENTS[0],
        };
        let is_skipped = |text: String| speller.skips(&mut Modes::default(), text.as_bytes(), text.len(), None);
        let can_indent = |indent: &&str| BREAKS.iter().any(|end| is_skipped(format!("{end}{indent}")));
        speller.indent = INDENTS.into_iter().find(can_indent).unwrap_or(INDENTS[0]);
        speller
    }

    /// Whether there is a text for `terminal`, or layout makes it.
    pub fn knows(&self, terminal: TerminalId) -> bool {
        let TerminalIdx(terminal) = self.twins().plain(TerminalIdx(terminal.index()));
        self.has_text(terminal) || self.layout.made().any(|made| made == terminal)
    }

    fn twins(&self) -> Twins<'_> {
        Twins { table: &self.lexer.spec().twins }
    }

    fn has_text(&self, terminal: usize) -> bool {
        !self.examples[terminal].is_empty() || self.has_rule(terminal, |rule| rule.recalls && rule.scan.is_none())
    }

    /// Whether `test` holds of some rule for `terminal`.
    fn has_rule(&self, terminal: usize, test: fn(&Rule) -> bool) -> bool {
        self.lexer.spec().rules.iter().any(|rule| rule.terminal == Some(terminal) && test(rule))
    }

    /// Texts for `tokens`: one with spaces, and then one that is written to suit the look-aheads.
    pub fn texts(&self, tokens: &[(Gap, usize)], offer: Offer<'_>) -> impl Iterator<Item = Spelling> {
        let styles = [false].into_iter().chain((!self.hints.is_empty()).then_some(true));
        styles.filter_map(move |is_tight| self.write(tokens, is_tight, offer))
    }

    /// The tokens of `sentence` that are to have text, each with the gap that stands for the layout tokens before it.
    pub fn lay_out(&self, sentence: &[TerminalId], choices: &mut Choices<'_>) -> Vec<(Gap, usize)> {
        let layout: &Layout = &self.layout;
        let end = TerminalId::new(self.lexer.spec().end);
        let plain = |id: TerminalId| -> usize { self.twins().plain(TerminalIdx(id.index())).0 };
        let mut parser: Readings<'_> = self.start.clone();
        let mut tokens: Vec<(Gap, usize)> = Vec::new();
        let mut gap = Gap::default();
        // How many brackets are open inside the innermost brace, and around each brace.
        let (mut brackets, mut braces): (usize, Vec<usize>) = (0, Vec::new());
        for (index, id) in sentence.iter().enumerate() {
            let terminal: usize = plain(*id);
            let next: TerminalId = sentence.get(index + 1).copied().unwrap_or(end);
            let is_implied: bool = layout.implied == Some(terminal);
            let may_end_line: bool = tokens.last().is_some_and(|&(_, last)| {
                let mut entries =
                    layout.newlines.iter().filter(|entry| entry.may_follow(last) && entry.may_precede(plain(next)));
                let is_newline: bool = entries.any(|entry| entry.terminal == terminal);
                brackets == 0 && !gap.ends_line && (is_newline || is_implied && !parser.accepts(next))
            });
            // The line ends there anyway, so a literal could be followed by a second token.
            let is_last: bool = next == end || layout.indent.is_some_and(|pair| pair.contains(&next.index()));
            match layout.indent {
                Some([opening, _]) if terminal == opening => gap = Gap { ends_line: true, depth: gap.depth + 1, ..gap },
                Some([_, closing]) if terminal == closing => {
                    gap = Gap { ends_line: true, depth: gap.depth.saturating_sub(1), ..gap };
                }
                _ if !self.has_text(terminal) || may_end_line && (is_last || !choices.one_in(LITERAL_ODDS)) => {
                    gap.ends_line |= !(is_implied && layout.implied_before.contains(&plain(next)));
                }
                _ => {
                    tokens.push((Gap { guard: self.twins().guard(TerminalIdx(id.index())), ..gap }, terminal));
                    gap.ends_line = false;
                    if layout.braces.opening.contains(&terminal) {
                        braces.push(std::mem::take(&mut brackets));
                    } else if layout.brackets.closing.contains(&terminal) && brackets > 0 {
                        brackets -= 1;
                    } else if layout.braces.closing.contains(&terminal) {
                        brackets = braces.pop().unwrap_or(0);
                    }
                    brackets += usize::from(layout.brackets.opening.contains(&terminal));
                }
            }
            parser.feed(*id);
        }
        tokens
    }

    /// The text of `tokens`. It is written from its end, since what a token lexes as depends on the text after it.
    fn write(&self, tokens: &[(Gap, usize)], is_tight: bool, offer: Offer<'_>) -> Option<Spelling> {
        let (margin, words): (String, Vec<Word>) = self.words(tokens, is_tight, offer)?;
        let mut pieces: Vec<String> = Vec::new();
        let mut ahead: Vec<u8> = Vec::new();
        let mut next: Option<&Word> = None;
        for word in words.iter().rev() {
            let gaps = self.gaps(next.map_or(Gap::default(), |next| next.gap), is_tight || next.is_none());
            let piece: String = gaps.map(|gap| format!("{}{gap}", word.text)).find(|piece| {
                let text: Vec<u8> = [piece.as_bytes(), &ahead].concat();
                let rest: &[u8] = &text[word.text.len()..];
                let mut modes: Modes = word.modes.clone();
                self.reads(&mut modes, &text, word)
                    && self.skips(&mut modes, rest, piece.len() - word.text.len(), next)
                    && next.is_none_or(|next| self.reads(&mut modes, &ahead, next))
            })?;
            ahead.truncate(REACH.max(next.map_or(0, |next| next.text.len())));
            ahead.splice(..0, piece.bytes());
            pieces.push(piece);
            next = Some(word);
        }
        let mut spelling = Spelling { text: margin, seams: vec![(0, Modes::default())] };
        for (word, piece) in words.into_iter().zip(pieces.iter().rev()) {
            spelling.seams.push((spelling.text.len() + word.text.len(), word.after));
            spelling.text += piece;
        }
        Some(spelling)
    }

    /// The text before the first of `tokens`, and a text and the modes for each.
    fn words(&self, tokens: &[(Gap, usize)], is_tight: bool, offer: Offer<'_>) -> Option<(String, Vec<Word>)> {
        let mut margin = String::new();
        let mut words: Vec<Word> = Vec::new();
        let mut modes = Modes::default();
        for (index, &(gap, terminal)) in tokens.iter().enumerate() {
            let remembers: bool = self.has_rule(terminal, |rule| rule.recalls || rule.closing.is_some());
            let mut examples: Vec<String> =
                if remembers { modes.examples(self.lexer, terminal) } else { self.examples[terminal].clone() };
            let example: String = examples.first()?.clone();
            examples.splice(..0, offer(&modes, terminal));
            // Where nothing is skipped, only this token can bring the next to the start of a line.
            if tokens.get(index + 1).is_some_and(|&(_, next)| self.has_rule(next, |rule| rule.anchor == Anchor::Line)) {
                examples.splice(..0, [format!("{}\n", examples[0]), format!("{example}\n"), "\n".into()]);
            }
            // The token may be all of what the last one looks for, or a part of it, or start with it.
            let wanted: &str = words.last().filter(|_| is_tight).and_then(|last| self.wanted_after(last)).unwrap_or("");
            let parts = (1..=wanted.len()).rev().filter_map(|length| wanted.get(..length)).map(String::from);
            let mut texts = parts.chain((!wanted.is_empty()).then(|| format!("{wanted}{example}"))).chain(examples);
            let (word, skipped, after): (Word, String, Modes) = texts.find_map(|text: String| {
                let mut word = Word { gap, terminal, text, modes: Modes::default(), after: Modes::default() };
                let first: Option<String> = words.is_empty().then(|| self.indent.repeat(gap.depth));
                let mut gaps = first.into_iter().chain(self.gaps(gap, is_tight));
                let (skipped, after) =
                    gaps.find_map(|gap| self.reach(&modes, &gap, &mut word).map(|after| (gap, after)))?;
                Some((word, skipped, after))
            })?;
            if words.is_empty() {
                margin = skipped;
            }
            words.push(Word { after: after.clone(), ..word });
            modes = after;
        }
        Some((margin, words))
    }

    /// The modes after `word`, if `gap` leads from those `before` to ones that can read it. It gets those.
    fn reach(&self, before: &Modes, gap: &str, word: &mut Word) -> Option<Modes> {
        [""].into_iter().chain(self.hints.iter().map(|(_, hint)| &**hint)).find_map(|tail| {
            let text: Vec<u8> = format!("{gap}{}{tail}", word.text).into_bytes();
            let mut modes: Modes = before.clone();
            self.skips(&mut modes, &text, gap.len(), Some(word)).then(|| word.modes = modes.clone())?;
            self.reads(&mut modes, &text[gap.len()..], word).then_some(modes)
        })
    }

    /// A text that the `#[before]` of `word` matches.
    fn wanted_after(&self, word: &Word) -> Option<&str> {
        let rules = self.lexer.spec().rules.iter();
        let mode: usize = rules.filter(|rule| rule.terminal == Some(word.terminal)).find_map(|rule| rule.before)?;
        self.hints.iter().find(|(own, _)| *own == mode).map(|(_, hint)| &**hint)
    }

    /// The texts to try for `gap`, best first.
    fn gaps(&self, gap: Gap, is_tight: bool) -> impl Iterator<Item = String> {
        let within = (is_tight || gap.guard == Some(Guard::NoSpace))
            .then(String::new)
            .into_iter()
            .chain(self.separators.iter().cloned());
        let breaks = BREAKS.into_iter().map(move |end| format!("{end}{}", self.indent.repeat(gap.depth)));
        let hints = self.hints.iter().map(|(_, hint)| hint.clone());
        within.take_while(move |_| !gap.ends_line).chain(breaks).chain(hints)
    }

    /// Whether `text` starts with just `word`, where the parser accepts nothing else.
    fn reads(&self, modes: &mut Modes, text: &[u8], word: &Word) -> bool {
        matches!(modes.next(self.lexer, text, 0, &|other| other == word.terminal), Outcome::Match { rule, end }
            if end == word.text.len() && self.lexer.spec().rules[rule].terminal == Some(word.terminal))
    }

    /// Whether just the first `length` bytes of `text` are skips, where the parser accepts only `next`.
    fn skips(&self, modes: &mut Modes, text: &[u8], length: usize, next: Option<&Word>) -> bool {
        let is_skip = |rule: &Rule| -> bool { rule.terminal.is_none() && rule.scan.is_none() };
        let mut at: usize = 0;
        while at < length {
            match modes.next(self.lexer, text, at, &|other| next.is_some_and(|next| next.terminal == other)) {
                Outcome::Match { rule, end } if is_skip(&self.lexer.spec().rules[rule]) => at = end,
                _ => return false,
            }
        }
        at == length
    }
}

/// A text that `lookahead` matches: the example of a lexer that has it as its only token.
fn hint(spec: &Spec, lookahead: &Rule) -> Option<String> {
    let rules: Vec<Rule> = vec![Rule { mode: 0, terminal: Some(0), reach: Reach::Longest, ..lookahead.clone() }];
    let alone =
        Spec { rules, modes: spec.modes[..1].to_vec(), end: 1, layout: None, twins: Vec::new(), ..spec.clone() };
    lexer::build(&alone, &mut Vec::new())?.example(0)
}
