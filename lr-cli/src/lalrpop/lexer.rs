//! Turns a `match`, and the literals and patterns in the rules, into a `tokens` block that splits text alike.

use super::ast::{Alternative, Attribute, File, Kind, MatchEntry, Terminal};
use super::guards::{Guard, Presence, guard};
use super::instances::{Instance, Instances};
use super::names::Names;
use super::package::Package;
use super::patterns::{loses_option, matches_space, matches_whole, without_empty};
use super::preferred::{LARGEST, TooLarge, narrowed};
use super::rust::{raw_string, words};
use super::version::{LONGEST_MATCH, Versions};
use super::vocabulary::{Entry, Token, Vocabulary, shown};
use lr_core::__private::{Diagnostic, Place};
use std::collections::{BTreeSet, HashMap, HashSet};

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
    /// When LALRPOP's lexer has it.
    present: Presence,
}

impl Matched {
    fn new(place: Place, rank: usize, text: Terminal, terminal: Option<Terminal>, is_listed: bool) -> Self {
        Self { place, rank, text, narrowed: None, terminal, is_listed, present: Presence(vec![Guard::new()]) }
    }

    /// Its entry in the block, which reads as `text`.
    fn entry(&self, text: String, priority: usize) -> Entry {
        let mut attributes: Vec<String> = Vec::from_iter(self.present.cfg().map(|cfg| format!("#[{cfg}]")));
        attributes.extend((priority > 0).then(|| format!("#[priority({priority})]")));
        let note: Option<String> = match (&self.text, &self.narrowed) {
            (Terminal::Regex(old), Some(_)) => {
                Some(format!("// What LALRPOP up to 0.20.0 matches of {}", raw_string(old).replace('\n', "\\n")))
            }
            _ => None,
        };
        Entry { place: self.place, is_listed: self.is_listed, note, attributes, text }
    }
}

/// For each terminal that LALRPOP finds in the rules, when it does, and whether a `pub` rule then always leads to it.
pub type Used = HashMap<Terminal, (Presence, bool)>;

/// The terminals among `instances`.
pub fn used(instances: &Instances<'_>) -> Used {
    let all = instances.all.values().zip(&instances.present).zip(&instances.reached);
    let entry = |((instance, present), reached): ((&Instance<'_>, &Presence), &Presence)| {
        let is_reached: bool = present.0.iter().all(|guard| reached.covers(guard));
        Some((instance.terminal?.clone(), (present.clone(), is_reached)))
    };
    all.filter_map(entry).collect()
}

/// The `tokens` block of `file`, which reads text.
pub fn vocabulary(
    file: &File,
    package: &Package,
    used: &Used,
    names: &mut Names<'_>,
    errors: &mut Vec<Diagnostic>,
) -> Vocabulary {
    let versions: &Versions = &package.versions;
    if package.lacks_unicode {
        let warning = Diagnostic::warning(file.header.place, "patterns and white space will no longer be ASCII alone");
        let note: &str = r"this crate builds LALRPOP without `unicode`, which changes `\d`, `\s`, `\w` and `(?i)`";
        errors.push(warning.note(note).help(r"where that matters, write `(?-u:\w)` and the like in the output"));
    }
    let mut all: Vec<Matched> = gather(file, used, errors);
    if !versions.surely_has(&LONGEST_MATCH) {
        all.iter_mut().for_each(|matched| narrow(matched, versions, errors));
    }
    let regexes: Vec<&Matched> = all.iter().filter(|matched| matches!(matched.text, Terminal::Regex(_))).collect();
    let patterns: Vec<Option<String>> = all.iter().map(|matched| pattern(matched, &regexes, errors)).collect();
    let ranks: BTreeSet<usize> =
        all.iter().zip(&patterns).filter(|(_, it)| it.is_some()).map(|(it, _)| it.rank).collect();
    let is_numbered = |it: &&Matched| -> bool { it.is_listed || it.terminal.is_some() && !it.present.is_never() };
    let mut numbered: Vec<&Matched> = all.iter().filter(is_numbered).collect();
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
        // A literal needs no entry if a `pub` rule leads to it. If none does, it must still be reserved.
        let is_reached: bool = used.get(&matched.text).is_some_and(|&(_, is_reached)| is_reached);
        if (matched.is_listed || pattern.is_some() || !is_reached) && !matched.present.is_never() {
            let priority: usize = if pattern.is_some() { ranks.range(..matched.rank).count() } else { 0 };
            vocabulary.entries.push(matched.entry(text, priority));
        }
        let Some(terminal) = &matched.terminal else { continue };
        if let Some(name) = name.as_ref().filter(|_| is_named_when_absent(file, terminal, &matched.present)) {
            vocabulary.entries.push(Entry::impossible(name, matched.place, matched.present.cfg_not(), true));
        }
        let spelling: String = name.unwrap_or(written);
        let shown: String = match (&matched.text, pattern) {
            (Terminal::Quoted(literal), None) => shown(literal),
            _ => spelling.clone(),
        };
        let number: usize = numbered.partition_point(|other| (other.rank, &other.text) < (matched.rank, &matched.text));
        if !matched.present.is_never() {
            let absent: Option<Attribute> = matched.present.cfg().and(matched.present.cfg_not());
            vocabulary.tokens.push(Token { shown, terminal: terminal.clone(), number, absent });
        }
        vocabulary.silent.extend(pattern.is_none().then(|| terminal.clone()));
        if vocabulary.spellings.insert(terminal.clone(), spelling).is_some() {
            errors.push(Diagnostic::error(matched.place, format!("another entry is called `{terminal}` already")));
        }
    }
    vocabulary.tokens.sort_by_key(|token| token.number);
    vocabulary
}

/// Whether a rule can name `terminal` while it is not `present`. A macro that has no instance then does.
fn is_named_when_absent(file: &File, terminal: &Terminal, present: &Presence) -> bool {
    let mut all =
        file.rules.iter().flat_map(|rule| rule.alternatives.iter().map(move |alternative| (rule, alternative)));
    !present.is_always()
        && all.any(|(rule, it)| {
            has(it, terminal) && !present.covers(&guard(rule.attributes.iter().chain(&it.attributes)))
        })
}

fn has(alternative: &Alternative, terminal: &Terminal) -> bool {
    alternative.symbols().any(|symbol| matches!(&symbol.kind, Kind::Terminal(it) if it == terminal))
}

/// The entries of the `match`, then what its `_` stands for. Any skip that LALRPOP adds is first.
fn gather(file: &File, used: &Used, errors: &mut Vec<Diagnostic>) -> Vec<Matched> {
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
                Some(text) => all.push(Matched::new(place, rank(tier, &text), text, terminal, true)),
                None => others = Some(tier),
            }
        }
    }
    let mut terminals: HashSet<Terminal> = all.iter().filter_map(|matched| matched.terminal.clone()).collect();
    for symbol in file.symbols() {
        let Kind::Terminal(text @ (Terminal::Quoted(_) | Terminal::Regex(_))) = &symbol.kind else { continue };
        let present: Presence = used.get(text).map(|(present, _)| present.clone()).unwrap_or_default();
        if let Some(tier) = others.or(present.is_never().then_some(0))
            && terminals.insert(text.clone())
        {
            if texts.contains(text) && !present.is_never() {
                errors.push(Diagnostic::error(symbol.place, "the `match` skips this text, or gives it another name"));
            }
            let matched = Matched::new(symbol.place, rank(tier, text), text.clone(), Some(text.clone()), false);
            all.push(Matched { present, ..matched });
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
        all.insert(0, Matched::new(Place::default(), rank, Terminal::Regex(SPACE.into()), None, false));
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
            if loses_option(pattern) {
                let warning =
                    Diagnostic::warning(matched.place, "this will match as it is written, and in LALRPOP may not");
                errors.push(
                    warning.note("LALRPOP 0.20 and later take `(?:x+)?` for `x+`, so that the part is not optional"),
                );
            }
            let pattern: &String = matched.narrowed.as_ref().unwrap_or(pattern);
            let changed: Option<String> = without_empty(pattern);
            if changed.is_some() && matched.terminal.is_some() {
                let warning = Diagnostic::warning(matched.place, "this will no longer match the empty string");
                errors.push(warning.note("where nothing else matches, the error will be `InvalidToken`"));
            }
            Some(changed.unwrap_or_else(|| pattern.clone()))
        }
        _ if matched.present.is_never() => None,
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
    let all =
        || file.rules.iter().flat_map(|rule| rule.alternatives.iter().map(move |alternative| (rule, alternative)));
    let (rule, alternative) = all().find(|(_, it)| is_only(it)).or_else(|| all().find(|(_, it)| has(it, terminal)))?;
    let callee: Option<&str> = alternative
        .action
        .as_ref()
        .and_then(|action| action.code.text.split_once('(')?.0.rsplit_once("::"))
        .map(|(_, last)| last);
    let variant: Option<&str> =
        callee.filter(|name| name.starts_with(char::is_uppercase) && words(name).all(|(_, word)| word == *name));
    variant.filter(|_| is_only(alternative)).or(Some(&rule.name.text))
}
