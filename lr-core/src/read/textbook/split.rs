//! Where each symbol ends, and which spellings mean the empty string. Afterwards each atom of a body is one symbol.

use super::alternatives::{Alternative, bodies};
use super::atom::{Atom, Kind, is_short, join, span, spell, starts_with, words};
use super::{Log, Symbols};
use crate::support::Place;
use std::collections::{BTreeSet, HashSet};

/// These are empty wherever they stand.
const EMPTY: [&str; 3] = ["ε", "epsilon", "%empty"];

/// These are empty where they are a whole alternative, unless a longer one shows them to be terminals.
const MAYBE_EMPTY: [&str; 14] =
    ["λ", "e", "eps", "Epsilon", "EPSILON", "empty", "<empty>", "<epsilon>", "lambda", "Λ", "∈", "∊", "€", "є"];

/// The names that are known before any word is split.
pub struct Names {
    /// Those with rules.
    pub heads: HashSet<String>,
    /// Those that a directive makes terminals.
    pub tokens: HashSet<String>,
}

impl Names {
    pub fn contains(&self, name: &str) -> bool {
        self.heads.contains(name) || self.tokens.contains(name)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Words,
    /// Words, with punctuation split from them: `(expr)`.
    Pieces,
    Letters,
}

/// Splits every body. If words were cut up on a guess, gives the first that led to it.
pub fn split(alternatives: &mut [Alternative], names: &Names, symbols: Option<Symbols>, log: &mut Log) -> Option<Atom> {
    let splitter: Splitter<'_> = Splitter::new(alternatives, names);
    let (mode, mut cause): (Mode, Option<Atom>) = match symbols {
        Some(Symbols::Words) => (Mode::Words, None),
        Some(Symbols::Letters) => (Mode::Letters, None),
        None => splitter.guess(alternatives, log),
    };
    for alternative in alternatives.iter_mut() {
        let is_alone: bool = words(&alternative.body).count() == 1;
        let symbols = words(&alternative.body).flat_map(|word| splitter.word(word, mode, is_alone));
        alternative.body = symbols.collect();
    }
    if symbols.is_none() && mode == Mode::Words && splitter.all_short {
        cause = split_known_letters(alternatives, names);
        if cause.is_none() && !splitter.is_spaced {
            note_unsplit(alternatives, &splitter, log);
        }
    }
    drop_empties(alternatives, names, log);
    cause
}

struct Splitter<'a> {
    names: &'a Names,
    /// The lengths, in characters, of the names that are never split.
    lengths: BTreeSet<usize>,
    /// Whether every nonterminal is one letter.
    all_short: bool,
    /// Whether some alternative has a space in it.
    is_spaced: bool,
}

impl<'a> Splitter<'a> {
    fn new(alternatives: &[Alternative], names: &'a Names) -> Self {
        Self {
            names,
            lengths: names.heads.iter().chain(&names.tokens).map(|name| name.chars().count()).chain([2, 3]).collect(),
            all_short: names.heads.iter().all(|head| is_short(head)),
            is_spaced: alternatives.iter().any(|alternative| alternative.body.iter().skip(1).any(|atom| atom.gap > 0)),
        }
    }

    fn is_head(&self, atoms: &[Atom]) -> bool {
        self.names.heads.contains(&spell(atoms))
    }

    fn is_known(&self, name: &str) -> bool {
        self.names.contains(name) || matches!(name, "id" | "num")
    }

    fn is_whole(&self, word: &[Atom], is_alone: bool) -> bool {
        let text: String = spell(word);
        word[0].kind != Kind::Plain
            || self.is_known(&text)
            || EMPTY.contains(&&*text)
            || is_alone && MAYBE_EMPTY.contains(&&*text)
    }

    /// The mode, and the first word that joins a nonterminal to something else.
    fn guess(&self, alternatives: &[Alternative], log: &mut Log) -> (Mode, Option<Atom>) {
        let all = alternatives.iter().flat_map(|alternative| words(&alternative.body));
        let unknown: Vec<&[Atom]> = all.filter(|word| !self.is_whole(word, true)).collect();
        let joins = |parts: Vec<&[Atom]>| -> bool { parts.len() > 1 && parts.iter().any(|part| self.is_head(part)) };
        let joins_letter = |word: &&[Atom]| -> bool {
            let parts: Vec<&[Atom]> = self.letters(word);
            parts.len() > 1 && parts.iter().any(|part| self.is_head(part) && is_short(&spell(part)))
        };
        if (self.all_short || !self.is_spaced)
            && let Some(word) = unknown.iter().copied().filter(joins_letter).find(|word| !self.is_keyword(word))
        {
            return (Mode::Letters, Some(join(word)));
        }
        if let Some(word) = unknown.iter().copied().filter(joins_letter).find(|word| {
            self.all_short || self.letters(word).iter().any(|part| part[0].is(char::is_uppercase) && self.is_head(part))
        }) {
            log.note_split(span(word), format!("`{}` is not split into letters", spell(word)), Symbols::Letters);
        }
        match unknown.iter().copied().find(|word| joins(self.pieces(word))) {
            Some(word) => (Mode::Pieces, Some(join(word))),
            None => (Mode::Words, None),
        }
    }

    /// Whether `word` is like `ELSE`, which has an `S` only by chance.
    fn is_keyword(&self, word: &[Atom]) -> bool {
        let is_one_case: bool = [char::is_uppercase, char::is_lowercase]
            .iter()
            .any(|case| word.iter().all(|atom| atom.is(case) || atom.is_any("_")));
        let terminals: usize = self.letters(word).iter().filter(|part| !self.is_head(part)).count();
        is_one_case && terminals > 0 && (self.is_spaced || word[0].is(char::is_uppercase) && 2 * terminals > word.len())
    }

    fn word(&self, word: &[Atom], mode: Mode, is_alone: bool) -> Vec<Atom> {
        match mode {
            Mode::Letters if !self.is_whole(word, is_alone) => self.letters(word).into_iter().map(join).collect(),
            Mode::Pieces if !self.is_whole(word, is_alone) => self.pieces(word).into_iter().map(join).collect(),
            _ => vec![join(word)],
        }
    }

    /// The longest known name at each point, or else one character; either with its subscript and primes.
    fn letters<'w>(&self, word: &'w [Atom]) -> Vec<&'w [Atom]> {
        cut(word, |rest| {
            let mut known =
                self.lengths.range(1..=rest.len()).rev().filter(|&&length| self.is_known(&spell(&rest[..length])));
            let mut length: usize = known.next().copied().unwrap_or(1);
            if !rest[0].is(char::is_alphabetic) {
                return length;
            }
            if starts_with(&rest[length..], "_")
                && rest.get(length + 1).is_some_and(|low| low.is(char::is_alphanumeric))
            {
                // What was written as one subscript has one place, or is digits.
                let low: &Atom = &rest[length + 1];
                let is_low = |atom: &&Atom| {
                    atom.place == low.place
                        || low.is(char::is_numeric)
                            && atom.is(char::is_numeric)
                            && width(atom.place) == width(low.place)
                };
                length += 1 + rest[length + 1..].iter().take_while(is_low).count();
            }
            length + rest[length..].iter().take_while(|atom| atom.is_any("'")).count()
        })
    }

    /// Names, brackets and runs of other punctuation.
    fn pieces<'w>(&self, word: &'w [Atom]) -> Vec<&'w [Atom]> {
        let in_name = |atom: &Atom| -> bool { atom.is(|c| c.is_alphanumeric() || "_'".contains(c)) };
        let is_single = |atom: &Atom| -> bool { atom.is_any("()[]{},;") };
        cut(word, |rest| {
            if !in_name(&rest[0]) {
                return rest.iter().take_while(|atom| !in_name(atom) && !is_single(atom)).count().max(1);
            }
            let plain: usize = rest.iter().take_while(|atom| in_name(atom)).count();
            let joins =
                |at: &usize| in_name(&rest[*at]) || rest[*at].is_any("-") && rest.get(at + 1).is_some_and(in_name);
            let hyphenated: &[Atom] = &rest[..(0..rest.len().min(plain + 100)).take_while(joins).count()];
            let is_difference: bool = hyphenated.split(|atom| atom.is_any("-")).all(|part| self.is_known(&spell(part)));
            if is_difference && !self.is_known(&spell(hyphenated)) { plain } else { hyphenated.len() }
        })
    }
}

fn width(place: Place) -> usize {
    place.end - place.start
}

/// Cuts `word` into parts, each as long as `first` says of what is left.
fn cut(mut word: &[Atom], first: impl Fn(&[Atom]) -> usize) -> Vec<&[Atom]> {
    let mut parts: Vec<&[Atom]> = Vec::new();
    while !word.is_empty() {
        let (part, rest): (&[Atom], &[Atom]) = word.split_at(first(word).max(1));
        parts.push(part);
        word = rest;
    }
    parts
}

/// Splits `01` where `0` and `1` are terminals, and gives the first such word.
fn split_known_letters(alternatives: &mut [Alternative], names: &Names) -> Option<Atom> {
    let singles = bodies(alternatives)
        .filter(|symbol| !names.heads.contains(&symbol.text))
        .filter_map(|symbol| symbol.text.parse().ok());
    let letters: HashSet<char> = singles.filter(|&c: &char| c.is_alphanumeric() || "()[]{}".contains(c)).collect();
    let mut first: Option<Atom> = None;
    for alternative in alternatives {
        for symbol in std::mem::take(&mut alternative.body) {
            let text: &str = &symbol.text;
            let is_name: bool = names.contains(text) || matches!(text, "id" | "num" | "epsilon");
            if symbol.kind == Kind::Plain
                && !is_name
                && text.chars().count() > 1
                && text.chars().all(|c| letters.contains(&c))
            {
                alternative.body.extend(text.chars().map(|c| Atom { text: c.into(), ..symbol }));
                first.get_or_insert(symbol);
            } else {
                alternative.body.push(symbol);
            }
        }
    }
    first
}

/// Points out `ab` in a grammar that has no space to show how its author separates symbols.
fn note_unsplit(alternatives: &[Alternative], splitter: &Splitter<'_>, log: &mut Log) {
    let is_long = |word: &&Atom| word.text.chars().count() > 1 && !splitter.is_whole(std::slice::from_ref(word), true);
    if let Some(word) = bodies(alternatives).find(is_long) {
        log.note_split(word.place, format!("`{}` is read as one terminal", word.text), Symbols::Letters);
    }
}

fn drop_empties(alternatives: &mut [Alternative], names: &Names, log: &mut Log) {
    let is_among = |symbol: &Atom, spellings: &[&str]| -> bool {
        symbol.kind != Kind::Quoted && spellings.contains(&&*symbol.text) && !names.contains(&symbol.text)
    };
    let longer =
        alternatives.iter().filter(|alternative| alternative.body.len() > 1).flat_map(|alternative| &alternative.body);
    let terminals: HashSet<String> =
        longer.filter(|symbol| is_among(symbol, &MAYBE_EMPTY)).map(|symbol| symbol.text.clone()).collect();
    for Alternative { body, .. } in alternatives {
        if let [symbol @ Atom { text, place, .. }] = &body[..]
            && is_among(symbol, &MAYBE_EMPTY)
        {
            if terminals.contains(text) {
                log.note(*place, format!("`{text}` is read as a terminal, since a longer alternative has it; write `ε` for the empty string"));
                continue;
            }
            if text != "λ" {
                log.note(*place, format!("`{text}` is read as the empty string; write `'{text}'` for a terminal"));
            }
            body.clear();
        }
        if let Some(Atom { text, place, .. }) = body.iter().find(|symbol| body.len() > 1 && is_among(symbol, &EMPTY)) {
            log.note(
                *place,
                format!("`{text}` among other symbols is read as nothing; write `'{text}'` for a terminal"),
            );
        }
        body.retain(|symbol| !symbol.text.is_empty() && !is_among(symbol, &EMPTY));
    }
}
