//! Random texts for tokens and skips, drawn from their patterns.
//!
//! Another rule may win such a text, as a keyword does a name, so the caller must lex it.

use super::fragments::Fragments;
use super::modes::Modes;
use super::{Lexer, Matcher, Rule};
use crate::support::{Choices, Map, Place};
use regex_syntax::hir::{Class, Hir, HirKind};

/// The characters to choose from, where a class has any of them. Those beyond ASCII are old in Unicode, so that every
/// version of it gives them the same properties.
const PALETTE: &str =
    "abcdefghijklmnopqrstuvwxyz0123456789 ABCDEFGHIJKLMNOPQRSTUVWXYZ_!\"#$%&'()*+,-./:;<=>?@[\\]^`{|}~\t\néλж字";

/// How many of those, from the first, are chosen from more often.
const COMMON: usize = 37;

/// How many times a repetition may match beyond the least, and how many characters stand before a closing.
const MOST_EXTRA: u32 = 3;

/// Once a text has this many bytes, each repetition matches as few times as it can.
const LONG: usize = 24;

/// How many skips may follow one that enters a mode.
const MOST_INNER_SKIPS: usize = 8;

/// The patterns of a lexer.
#[derive(Debug)]
pub struct Patterns<'a> {
    lexer: &'a Lexer,
    /// By the place of a rule, which all the modes that inherit it share. One with a `\k` or a scanner has none.
    trees: Map<Place, Option<Hir>>,
    /// For each terminal, its rules that have a pattern or a closing.
    varying: Vec<Vec<usize>>,
}

impl<'a> Patterns<'a> {
    /// Those of `lexer`.
    pub fn new(lexer: &'a Lexer) -> Self {
        let mut fragments = Fragments::new(&lexer.spec, &mut Vec::new());
        let mut patterns = Self { lexer, trees: Map::default(), varying: vec![Vec::new(); lexer.spec.end + 1] };
        for (index, rule) in lexer.spec.rules.iter().enumerate() {
            if lexer.spec.is_helper(rule) || rule.scan.is_some() {
                continue;
            }
            patterns.trees.entry(rule.place).or_insert_with(|| match &rule.matcher {
                Matcher::Literal(text) => Some(Hir::literal(text.as_bytes())),
                Matcher::Pattern(text) if fragments.recalls(text, rule.place, &mut Vec::new()) => None,
                _ => fragments.parse(rule, &mut Vec::new()),
            });
            if let Some(terminal) = rule.terminal
                && (rule.closing.is_some() || !matches!(rule.matcher, Matcher::Literal(_)))
            {
                patterns.varying[terminal].push(index);
            }
        }
        patterns
    }

    /// A text for `terminal` after `modes`, every other time that it has several.
    pub fn token(&self, modes: &Modes, terminal: usize, choices: &mut Choices<'_>) -> Option<String> {
        let all: &[usize] = &self.varying[terminal];
        if all.is_empty() || !choices.one_in(2) {
            return None;
        }
        let near: Vec<usize> = all.iter().copied().filter(|&it| self.rule(it).mode == modes.mode()).collect();
        let rule: usize = *choices.pick(if near.is_empty() { all } else { &near })?;
        self.text(modes, rule, choices)
    }

    /// The skips that count after `modes`, each with its place.
    pub fn skips(&self, modes: &Modes) -> Vec<(usize, Place)> {
        let rules = self.lexer.spec.rules.iter().enumerate();
        let skips = rules.filter(|(_, rule)| rule.terminal.is_none() && rule.mode == modes.mode());
        skips.map(|(index, rule)| (index, rule.place)).collect()
    }

    /// A text for the skip `rule` after `modes`. If it enters a mode, more skips follow until that is left.
    pub fn skip(&self, modes: &Modes, mut rule: usize, choices: &mut Choices<'_>) -> Option<String> {
        let (mut text, mut inner) = (String::new(), modes.clone());
        for _ in 0..=MOST_INNER_SKIPS {
            let start: usize = text.len();
            text += &self.text(&inner, rule, choices)?;
            inner.next(self.lexer, text.as_bytes(), start, &|_| false);
            if inner.depth() <= modes.depth() {
                return Some(text);
            }
            (rule, _) = *choices.pick(&self.skips(&inner))?;
        }
        None
    }

    fn rule(&self, index: usize) -> &Rule {
        &self.lexer.spec.rules[index]
    }

    /// A text for `rule`, with any closing. There is none if it would not be UTF-8, or would disturb a terminal.
    fn text(&self, modes: &Modes, rule: usize, choices: &mut Choices<'_>) -> Option<String> {
        let mut text: Vec<u8> = Vec::new();
        write(self.trees.get(&self.rule(rule).place)?.as_ref()?, &mut text, choices)?;
        if let Some(closing) = modes.closing(self.lexer, rule, &text) {
            for _ in 0..choices.below(MOST_EXTRA as usize + 1) {
                text.extend(character(&|it| it.is_ascii(), choices)?.to_string().bytes());
            }
            text.extend(closing);
        }
        String::from_utf8(text).ok().filter(|text| !text.contains(|it: char| it.is_control() && !PALETTE.contains(it)))
    }
}

/// Adds a match of `pattern` to `text`, unless it comes to a class that is empty.
fn write(pattern: &Hir, text: &mut Vec<u8>, choices: &mut Choices<'_>) -> Option<()> {
    match pattern.kind() {
        HirKind::Empty | HirKind::Look(_) => {}
        HirKind::Literal(literal) => text.extend(&literal.0),
        HirKind::Class(Class::Unicode(class)) => {
            let ranges = class.ranges();
            let has = |it: char| ranges.get(ranges.partition_point(|r| r.end() < it)).is_some_and(|r| r.start() <= it);
            text.extend(character(&has, choices).or(ranges.first().map(|range| range.start()))?.to_string().bytes());
        }
        HirKind::Class(Class::Bytes(class)) => {
            let has = |it: char| it.is_ascii() && class.iter().any(|r| (r.start()..=r.end()).contains(&(it as u8)));
            text.push(character(&has, choices).map(|it| it as u8).or(class.iter().next().map(|range| range.start()))?);
        }
        HirKind::Repetition(repetition) => {
            let room: u32 = repetition.max.map_or(MOST_EXTRA, |max| (max - repetition.min).min(MOST_EXTRA));
            let extra: usize = if text.len() < LONG { choices.below(room as usize + 1) } else { 0 };
            for _ in 0..repetition.min as usize + extra {
                let length: usize = text.len();
                write(&repetition.sub, text, choices)?;
                // Nested repetitions of nothing could otherwise take exponential time.
                if text.len() == length {
                    break;
                }
            }
        }
        HirKind::Capture(capture) => write(&capture.sub, text, choices)?,
        HirKind::Concat(parts) => parts.iter().try_for_each(|part| write(part, text, choices))?,
        HirKind::Alternation(branches) => write(choices.pick(branches)?, text, choices)?,
    }
    Some(())
}

/// A character of the palette that a class `has`.
fn character(has: &dyn Fn(char) -> bool, choices: &mut Choices<'_>) -> Option<char> {
    let among = |count: usize| -> Vec<char> { PALETTE.chars().take(count).filter(|&it| has(it)).collect() };
    let common: Vec<char> = if choices.one_in(3) { Vec::new() } else { among(COMMON) };
    choices.pick(&if common.is_empty() { among(usize::MAX) } else { common }).copied()
}
