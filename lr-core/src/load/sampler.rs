//! Texts that a loaded parser accepts.
//!
//! A sentence is derived from the grammar, spelled with random texts for its tokens, and then given some skips. The real
//! parser checks each of the last two steps, and a step that it refuses is made more plainly or left out.

use super::coverage::Coverage;
use super::events::sentence;
use super::language::{Language, Shared};
use crate::course::cover::Cover;
use crate::course::readings::Readings;
use crate::course::sample::{MAX_SAMPLE_TOKENS, SPARE_TOKENS, Sentences};
use crate::course::spell::{Speller, Spelling};
use crate::lexer::draw::Patterns;
use crate::lexer::modes::Modes;
use crate::support::{Choices, Place, TerminalId};
use lr_tables::TerminalIdx;
use std::fmt;

/// How many sentences are drawn in search of one that has a text.
const ATTEMPTS: usize = 200;

/// One in so many samples has only the plainest texts, and no skips but those that it needs.
const PLAIN_ODDS: usize = 3;

/// The most skips that are added to a sample.
const MOST_SKIPS: usize = 3;

/// How many times a skip is tried that a cover has yet to show.
const SKIP_ATTEMPTS: usize = 40;

/// Writes texts that a [`Language`] accepts, from [`Language::sampler`]. It is `Send`, `Sync` and `'static`.
///
/// No action runs, so one that can fail may still refuse a sample. A seed gives the same text on every machine, but another
/// release may give another.
///
/// ```
/// let sum = lr_core::Language::new(r#"grammar Sum; tokens { Number = r"[0-9]+" } pub sum { Number, sum "+" Number }"#)?;
/// let sampler = sum.sampler();
/// assert!(sum.tree(&sampler.sample(7).unwrap()).errors().is_empty());
/// assert_eq!(sampler.sample_from(&[]).unwrap(), "1");
/// # Ok::<(), lr_core::Diagnostics>(())
/// ```
pub struct Sampler {
    prepared: Prepared,
    max_tokens: usize,
    is_single_line: bool,
}

struct Tools<'a> {
    sentences: Sentences<'a>,
    speller: Speller<'a>,
    patterns: Patterns<'a>,
}

self_cell::self_cell!(
    /// A language, and what has been worked out from it.
    struct Prepared {
        owner: Language,
        #[covariant]
        dependent: Tools,
    }
);

/// A text, with the terminals that the parser finds in it.
struct Sample {
    spelling: Spelling,
    terminals: Vec<TerminalIdx>,
}

impl Language {
    /// Prepares to write texts that it accepts. Keep the result, as that takes longer than a sample does.
    pub fn sampler(&self) -> Sampler {
        let prepared = Prepared::new(self.clone(), |language| {
            let Shared { grammar, built, lexer, .. } = &*language.shared;
            let speller = Speller::new(lexer, Readings::new(grammar, &built.table, language.entry));
            let sentences = Sentences::new(grammar, &built.table, language.entry, &|id| speller.knows(id));
            Tools { sentences, speller, patterns: Patterns::new(lexer) }
        });
        let max_tokens: usize = prepared.borrow_dependent().sentences.least().unwrap_or(0) + SPARE_TOKENS;
        Sampler { prepared, max_tokens, is_single_line: false }
    }
}

impl Sampler {
    /// Lets a sample have up to `count` tokens, those of layout too, in place of 20 more than the shortest has. The limit is 10,000.
    #[must_use]
    pub fn max_tokens(self, count: usize) -> Self {
        Self { max_tokens: count.min(MAX_SAMPLE_TOKENS), ..self }
    }

    /// Gives a sample no line break but those that its tokens need.
    #[must_use]
    pub fn single_line(self) -> Self {
        Self { is_single_line: true, ..self }
    }

    /// How many tokens the shortest sentence has. `None` if each has over 10,000, or needs `error`, a `#[scan]` function or
    /// bytes that are not UTF-8.
    pub fn min_tokens(&self) -> Option<usize> {
        self.tools().sentences.least()
    }

    /// The random text for `seed`, unless none can be found.
    pub fn sample(&self, seed: u64) -> Option<String> {
        let choices: &mut Choices<'_> = &mut Choices::seeded(seed);
        (0..ATTEMPTS).map_while(|_| self.draw(choices)).flatten().next()
    }

    /// The text that a fuzzer's `bytes` stand for, unless none can be found.
    ///
    /// Each decision takes a byte or two, so a small change to them tends to make a small change to the text. Once they run
    /// out, the text is finished in the shortest way.
    pub fn sample_from(&self, bytes: &[u8]) -> Option<String> {
        let seed = || bytes.iter().fold(0, |seed: u64, &byte| seed.wrapping_mul(257).wrapping_add(byte.into()));
        self.draw(&mut Choices::Bytes(bytes)).flatten().or_else(|| self.sample(seed()))
    }

    /// Few texts that together use every alternative, token and skip for which one can be found. Each is as long as that needs.
    pub fn cover(&self, seed: u64) -> Vec<String> {
        self.cover_in_full(seed).sentences
    }

    /// [`Self::cover`], with the goals that it misses. It is not promised.
    #[doc(hidden)]
    pub fn cover_in_full(&self, seed: u64) -> Cover<String> {
        let language: &Language = self.prepared.borrow_owner();
        let (mut coverage, choices) = (Coverage::new(language), &mut Choices::seeded(seed));
        let mut finish = |tokens: Vec<TerminalId>, _, choices: &mut Choices<'_>| -> Option<(Sample, Vec<usize>)> {
            let sample: Sample = self.spell(&tokens, true, choices)?;
            let used: Vec<usize> = coverage.add(sample.spelling.text.as_bytes());
            Some((sample, used))
        };
        let Cover { mut sentences, missed } =
            self.tools().sentences.cover(&language.shared.goals, choices, &mut finish);
        self.show_every_skip(&mut sentences, choices);
        Cover { sentences: sentences.into_iter().map(|sample| sample.spelling.text).collect(), missed }
    }

    fn tools(&self) -> &Tools<'_> {
        self.prepared.borrow_dependent()
    }

    /// One attempt. It is `None` if there is no sentence, and `Some(None)` if the one that was drawn has no text.
    fn draw(&self, choices: &mut Choices<'_>) -> Option<Option<String>> {
        let is_varied: bool = choices.below(PLAIN_ODDS) > 0;
        let tokens: Vec<TerminalId> = self.tools().sentences.random(choices, self.max_tokens)?;
        let sample = self.spell(&tokens, is_varied, choices).filter(|it| it.terminals.len() <= self.max_tokens);
        let Some(mut sample) = sample else { return Some(None) };
        for _ in 0..if is_varied { choices.below(MOST_SKIPS + 1) } else { 0 } {
            let seam: usize = choices.below(sample.spelling.seams.len());
            if let Some(&(rule, _)) = choices.pick(&self.tools().patterns.skips(&sample.spelling.seams[seam].1)) {
                self.add_skip(&mut sample, seam, rule, choices);
            }
        }
        Some(Some(sample.spelling.text))
    }

    /// A text for `tokens` that the parser accepts. If it `is_varied`, random texts for them are tried first.
    fn spell(&self, tokens: &[TerminalId], is_varied: bool, choices: &mut Choices<'_>) -> Option<Sample> {
        let Tools { speller, patterns, .. } = self.tools();
        let tokens = speller.lay_out(tokens, choices);
        let check = |spelling: Spelling| Some(Sample { terminals: self.terminals(&spelling.text)?, spelling });
        let mut offer = |modes: &Modes, terminal: usize| -> Option<String> {
            patterns.token(modes, terminal, choices).filter(|text| self.keeps_lines("a", &format!("a{text}a")))
        };
        let varied: Option<Sample> = if is_varied { speller.texts(&tokens, &mut offer).find_map(check) } else { None };
        varied.or_else(|| speller.texts(&tokens, &mut |_, _| None).find_map(check))
    }

    /// Adds each skip to some sample, where one has a place for it.
    fn show_every_skip(&self, samples: &mut [Sample], choices: &mut Choices<'_>) {
        let mut seams: Vec<(Place, usize, usize, usize)> = Vec::new();
        for (index, sample) in samples.iter().enumerate() {
            for (seam, (_, modes)) in sample.spelling.seams.iter().enumerate() {
                seams.extend(self.tools().patterns.skips(modes).into_iter().map(|(rule, at)| (at, index, seam, rule)));
            }
        }
        seams.sort_unstable();
        for all in seams.chunk_by(|one, other| one.0 == other.0) {
            // Some skips can only start a text, and some only end a line.
            let is_edge = |&&(_, index, seam, _): &&(Place, usize, usize, usize)| {
                [0, samples[index].spelling.seams.len() - 1].contains(&seam)
            };
            let edges: Vec<(Place, usize, usize, usize)> = all.iter().filter(is_edge).copied().collect();
            (0..SKIP_ATTEMPTS).any(|attempt| {
                let seam = choices.pick(if attempt < SKIP_ATTEMPTS / 4 { all } else { &edges });
                seam.is_some_and(|&(_, index, seam, rule)| self.add_skip(&mut samples[index], seam, rule, choices))
            });
        }
    }

    /// Puts a text for the skip `rule` at seam number `seam`, and says so, if that leaves the terminals as they are.
    fn add_skip(&self, sample: &mut Sample, seam: usize, rule: usize, choices: &mut Choices<'_>) -> bool {
        let Spelling { text, seams } = &mut sample.spelling;
        let Some(skip) = self.tools().patterns.skip(&seams[seam].1, rule, choices) else { return false };
        let (before, after): (&str, &str) = text.split_at(seams[seam].0);
        let space: &str = if before.is_empty() { "" } else { " " };
        let texts =
            [(space, ""), (space, "\n"), ("", ""), ("", "\n")].map(|(a, b)| [before, a, &skip, b, after].concat());
        let fits =
            |new: &String| self.keeps_lines(text, new) && self.terminals(new).as_ref() == Some(&sample.terminals);
        let Some(new) = texts.into_iter().find(fits) else { return false };
        seams[seam + 1..].iter_mut().for_each(|(offset, _)| *offset += new.len() - text.len());
        *text = new;
        true
    }

    /// Whether `new` has no more empty lines than `old`, as those stand between samples; or no more lines, if it is to be one.
    fn keeps_lines(&self, old: &str, new: &str) -> bool {
        let count = |text: &str| text.split('\n').filter(|line| self.is_single_line || line.is_empty()).count();
        count(new) <= count(old)
    }

    fn terminals(&self, text: &str) -> Option<Vec<TerminalIdx>> {
        let language: &Language = self.prepared.borrow_owner();
        sentence(language.loaded(), language.start(), text.as_bytes())
    }
}

impl fmt::Debug for Sampler {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let language: &Language = self.prepared.borrow_owner();
        f.debug_struct("Sampler")
            .field("language", language)
            .field("max_tokens", &self.max_tokens)
            .finish_non_exhaustive()
    }
}
