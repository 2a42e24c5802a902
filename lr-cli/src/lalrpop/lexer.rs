//! Turns a `match`, and the literals and patterns in the rules, into a `tokens` block that splits text alike.

use super::ast::{Alternative, File, Kind, MatchEntry, Terminal};
use super::names::Names;
use super::patterns::{matches_space, matches_whole, without_empty};
use super::preferred::{LARGEST, TooLarge, narrowed};
use super::rust::{raw_string, words};
use super::uses::{Subject, Use, Uses};
use super::version::{LONGEST_MATCH, Versions};
use super::vocabulary::{Entry, Token, Vocabulary, shown};
use lr_core::__private::{Diagnostic, Place};
use std::collections::{BTreeSet, HashSet};

/// What LALRPOP skips if the grammar skips nothing. It wins every tie.
const SPACE: &str = r"\s+";

/// Something that the lexer matches.
struct Matched {
    place: Place,
    /// Of two that match the same text, the higher wins.
    rank: usize,
    text: Terminal,
    /// The pattern that is to take the place of `text`, if one must.
    narrowed: Option<String>,
    /// `None` for a skip.
    terminal: Option<Terminal>,
    /// Whether the file lists it in its `match`.
    is_listed: bool,
}

pub fn vocabulary(
    file: &File,
    versions: &Versions,
    uses: &Uses,
    names: &mut Names<'_>,
    errors: &mut Vec<Diagnostic>,
) -> Vocabulary {
    let mut all: Vec<Matched> = gather(file, uses, errors);
    if !versions.surely_has(&LONGEST_MATCH) {
        all.iter_mut().for_each(|matched| narrow(matched, versions, errors));
    }
    let regexes: Vec<&Matched> = all.iter().filter(|matched| matches!(matched.text, Terminal::Regex(_))).collect();
    let patterns: Vec<Option<String>> = all.iter().map(|matched| pattern(matched, &regexes, errors)).collect();
    let ranks: BTreeSet<usize> =
        all.iter().zip(&patterns).filter(|(_, it)| it.is_some()).map(|(it, _)| it.rank).collect();
    let mut numbered: Vec<&Matched> =
        all.iter().filter(|matched| matched.is_listed || matched.terminal.is_some()).collect();
    numbered.sort_by_key(|matched| (matched.rank, &matched.text));

    let place: Place = file.matches.first().map_or_else(Place::default, |block| block.place);
    let mut vocabulary = Vocabulary { opening: "tokens".into(), place, ..Vocabulary::default() };
    for (matched, pattern) in all.iter().zip(&patterns) {
        let written: String = pattern.as_deref().map_or_else(|| matched.text.to_string(), raw_string);
        let name: Option<String> = match &matched.terminal {
            Some(terminal @ Terminal::Bare(_)) => Some(names.token(terminal, None)),
            Some(terminal) if pattern.is_some() => Some(names.token(terminal, purpose(file, terminal))),
            _ => None,
        };
        let text: String = match (&matched.terminal, &name) {
            (None, _) => format!("skip {written}"),
            (_, Some(name)) => format!("{name} = {written}"),
            (_, None) => written.clone(),
        };
        if matched.is_listed || pattern.is_some() {
            let priority: usize = if pattern.is_some() { ranks.range(..matched.rank).count() } else { 0 };
            let attributes: Vec<String> = Vec::from_iter((priority > 0).then(|| format!("#[priority({priority})]")));
            let note: Option<String> = match (&matched.text, &matched.narrowed) {
                (Terminal::Regex(old), Some(_)) => {
                    Some(format!("// What LALRPOP up to 0.20.0 matches of {}", raw_string(old).replace('\n', "\\n")))
                }
                _ => None,
            };
            vocabulary.entries.push(Entry {
                place: matched.place,
                is_listed: matched.is_listed,
                note,
                attributes,
                text,
            });
        }
        let Some(terminal) = &matched.terminal else { continue };
        let spelling: String = name.unwrap_or(written);
        let shown: String = match (&matched.text, pattern) {
            (Terminal::Quoted(literal), None) => shown(literal),
            _ => spelling.clone(),
        };
        let number: usize = numbered.partition_point(|other| (other.rank, &other.text) < (matched.rank, &matched.text));
        vocabulary.tokens.push(Token { shown, terminal: terminal.clone(), number });
        vocabulary.silent.extend(pattern.is_none().then(|| terminal.clone()));
        if vocabulary.spellings.insert(terminal.clone(), spelling).is_some() {
            errors.push(Diagnostic::error(matched.place, format!("another entry is called `{terminal}` already")));
        }
    }
    vocabulary.tokens.sort_by_key(|token| token.number);
    vocabulary
}

/// The entries of the `match`, then what its `_` stands for. Any skip that LALRPOP adds is first.
fn gather(file: &File, uses: &Uses, errors: &mut Vec<Diagnostic>) -> Vec<Matched> {
    let rank = |tier: usize, text: &Terminal| -> usize { 2 * tier + usize::from(matches!(text, Terminal::Quoted(_))) };
    let mut all: Vec<Matched> = Vec::new();
    let mut texts: HashSet<Terminal> = HashSet::new();
    let mut others: Option<usize> = file.matches.is_empty().then_some(0);
    for (tier, entries) in file.matches.iter().flat_map(|block| block.tiers.iter().rev().enumerate().rev()) {
        for MatchEntry { place, text, terminal } in entries.iter().cloned() {
            match text {
                Some(text) if !texts.insert(text.clone()) => {
                    errors.push(Diagnostic::error(place, "this has an entry already"));
                }
                Some(text) => all.push(Matched {
                    place,
                    rank: rank(tier, &text),
                    text,
                    terminal,
                    narrowed: None,
                    is_listed: true,
                }),
                None => others = Some(tier),
            }
        }
    }
    let mut terminals: HashSet<Terminal> = all.iter().filter_map(|matched| matched.terminal.clone()).collect();
    for symbol in file.symbols() {
        if let (Kind::Terminal(text), Some(tier)) = (&symbol.kind, others)
            && uses.has(Subject::Terminal(text.clone()), Use::Matched)
            && terminals.insert(text.clone())
        {
            if texts.contains(text) {
                errors.push(Diagnostic::error(symbol.place, "the `match` skips this text, or gives it another name"));
            }
            let terminal: Option<Terminal> = Some(text.clone());
            all.push(Matched {
                place: symbol.place,
                rank: rank(tier, text),
                text: text.clone(),
                terminal,
                narrowed: None,
                is_listed: false,
            });
        }
    }
    if all.iter().all(|matched| matched.terminal.is_some()) {
        let could_tie = |matched: &Matched| match &matched.text {
            Terminal::Regex(pattern) => matches_space(pattern),
            Terminal::Quoted(text) | Terminal::Bare(text) => text.trim().is_empty(),
        };
        let lowest: Option<usize> =
            all.iter().filter(|it| matches!(it.text, Terminal::Regex(_))).map(|it| it.rank).min();
        let rank: usize = if all.iter().any(could_tie) { usize::MAX } else { lowest.unwrap_or(0) };
        let text = Terminal::Regex(SPACE.into());
        all.insert(
            0,
            Matched { place: Place::default(), rank, text, terminal: None, narrowed: None, is_listed: false },
        );
    }
    all
}

/// Has a pattern match as in a release that takes the match which Perl prefers, or warns if the crate only may have one.
fn narrow(matched: &mut Matched, versions: &Versions, errors: &mut Vec<Diagnostic>) {
    let Terminal::Regex(pattern) = &matched.text else { return };
    match narrowed(pattern) {
        Ok(None) => {}
        _ if versions.has(&LONGEST_MATCH) => {
            let before: &str = "a pattern took the first of its choices that matched, and not the longest";
            errors.extend(versions.doubt(&LONGEST_MATCH, matched.place, before));
        }
        Ok(pattern) => matched.narrowed = pattern,
        Err(TooLarge) => {
            let message: String =
                format!("matching this as LALRPOP up to 0.20.0 does passes the limit of {LARGEST} states or bytes");
            let error = Diagnostic::error(matched.place, message);
            errors.push(error.help("move to LALRPOP 0.20.2 first, which takes the longest match as `grammar!` does"));
        }
    }
}

/// The pattern to write for `matched`, unless it can be a literal. Here a literal wins every tie, so one that loses cannot.
fn pattern(matched: &Matched, regexes: &[&Matched], errors: &mut Vec<Diagnostic>) -> Option<String> {
    match &matched.text {
        Terminal::Regex(pattern) => {
            let pattern: &String = matched.narrowed.as_ref().unwrap_or(pattern);
            let changed: Option<String> = without_empty(pattern);
            if changed.is_some() && matched.terminal.is_some() {
                let warning = Diagnostic::warning(matched.place, "this will no longer match the empty string");
                errors.push(warning.note("where nothing else matches, the error will be `InvalidToken`"));
            }
            Some(changed.unwrap_or_else(|| pattern.clone()))
        }
        Terminal::Quoted(text) | Terminal::Bare(text) => {
            let mut higher = regexes.iter().filter(|other| other.rank > matched.rank);
            let loses: bool = higher.any(|other| matches!(&other.text, Terminal::Regex(it) if matches_whole(other.narrowed.as_ref().unwrap_or(it), text)));
            loses.then(|| regex::escape(text))
        }
    }
}

/// A word for a pattern that has no name: the variant that its action makes, or else the rule that uses it.
fn purpose<'f>(file: &'f File, terminal: &Terminal) -> Option<&'f str> {
    let is_only = |alternative: &Alternative| -> bool {
        matches!(&alternative.parts[..], [only] if matches!(&only.symbol.kind, Kind::Terminal(it) if it == terminal))
    };
    let has = |alternative: &Alternative| -> bool {
        let mut symbols = alternative.parts.iter().flat_map(|part| part.symbol.all());
        symbols.any(|symbol| matches!(&symbol.kind, Kind::Terminal(it) if it == terminal))
    };
    let all =
        || file.rules.iter().flat_map(|rule| rule.alternatives.iter().map(move |alternative| (rule, alternative)));
    let (rule, alternative) = all().find(|(_, it)| is_only(it)).or_else(|| all().find(|(_, it)| has(it)))?;
    let callee: Option<&str> = alternative
        .action
        .as_ref()
        .and_then(|action| action.code.text.split_once('(')?.0.rsplit_once("::"))
        .map(|(_, last)| last);
    let variant: Option<&str> =
        callee.filter(|name| name.starts_with(char::is_uppercase) && words(name).all(|(_, word)| word == *name));
    variant.filter(|_| is_only(alternative)).or(Some(&rule.name.text))
}
