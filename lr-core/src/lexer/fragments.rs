//! Writes each fragment out in the patterns that use it.
//!
//! The parser of patterns finds the uses: it stops at each `(?&` that stands where a group could open. It stops at each `\k`
//! too, which is handed on as a group with a name that no capture has.

use super::pattern::{self, Written};
use crate::grammar::lexer_spec::{Fragment, Matcher, Rule, Spec};
use crate::support::{Diagnostic, Place};
use regex_syntax::ast::parse::Parser;
use regex_syntax::ast::{Error, ErrorKind};
use regex_syntax::hir::Hir;
use std::ops::Range;

/// The most bytes of a pattern, with its fragments written out.
const MAX_LENGTH: usize = 200_000;
/// How deeply fragments may use one another.
const MAX_DEPTH: usize = 60;

/// What stands before the name of a fragment, and before that of a capture which is recalled.
const FRAGMENT: &str = "(?&";
const RECALL: &str = r"\k<";

/// What the name of the group for a `\k` has before that of its capture.
const RECALLED: &str = "[recalled]";

#[derive(Clone)]
enum State {
    Unseen,
    /// It is being written out.
    Open,
    /// Its text, unless it has an error.
    Done(Option<String>),
}

pub(super) struct Fragments<'a> {
    spec: &'a Spec,
    states: Vec<State>,
    used: Vec<bool>,
    depth: usize,
}

impl<'a> Fragments<'a> {
    /// Writes out every fragment, and reports those that are wrong.
    pub(super) fn new(spec: &'a Spec, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let count: usize = spec.fragments.len();
        let mut fragments = Self { spec, states: vec![State::Unseen; count], used: vec![false; count], depth: 0 };
        for (index, Fragment { name, place, .. }) in spec.fragments.iter().enumerate() {
            if let Some(first) = spec.fragments[..index].iter().find(|other| other.name == *name) {
                let problem = Diagnostic::error(*place, format!("the fragment `{name}` is defined twice"));
                diagnostics.push(problem.label(first.place, "first defined").help("rename one of them"));
            }
            fragments.text(index, diagnostics);
        }
        fragments
    }

    /// The syntax tree of the pattern of `rule`, or `None` after reporting why there is none.
    pub(super) fn parse(&mut self, rule: &Rule, diagnostics: &mut Vec<Diagnostic>) -> Option<Hir> {
        let Matcher::Pattern(text) = &rule.matcher else { return None };
        let mut whole: String = self.expand(text, rule.place, diagnostics)?;
        for (number, name) in uses(&whole, RECALL).unwrap_or_default().into_iter().enumerate().rev() {
            let group: String = format!("(?<_{number}{RECALLED}{}>k)", &whole[name.clone()]);
            whole.replace_range(name.start - RECALL.len()..=name.end, &group);
        }
        pattern::parse(self.spec.bytes, rule, &whole, &written(text, rule.place), diagnostics)
    }

    /// Whether `pattern`, which is at `place`, or a fragment in it has a `\k`.
    pub(super) fn recalls(&mut self, pattern: &str, place: Place, diagnostics: &mut Vec<Diagnostic>) -> bool {
        let mut others = self.spec.fragments.iter().flat_map(|fragment| &fragment.pattern);
        (pattern.contains(RECALL) || others.any(|(other, _)| other.contains(RECALL)))
            && self
                .expand(pattern, place, diagnostics)
                .is_some_and(|whole| uses(&whole, RECALL).is_ok_and(|all| !all.is_empty()))
    }

    /// `pattern`, which is at `place`, with a group for each fragment. `None` if there is an error.
    fn expand(&mut self, pattern: &str, place: Place, diagnostics: &mut Vec<Diagnostic>) -> Option<String> {
        let mut out = String::new();
        let mut done: usize = 0;
        let mut is_sound: bool = true;
        for name in uses(pattern, FRAGMENT).map_err(|at| diagnostics.push(unnamed(&pattern[at..], place))).ok()? {
            let text: Option<String> = self.used_text(&pattern[name.clone()], place, diagnostics);
            is_sound &= text.is_some();
            // Under `(?x)` the fragment may end in a comment, which the line break ends. Elsewhere the flag hides that break.
            out += &format!("{}:{}(?x)\n", &pattern[done..name.start - 1], text.unwrap_or_default());
            done = name.end;
            if out.len() > MAX_LENGTH {
                let message: String =
                    format!("with its fragments, this pattern passes the limit of {MAX_LENGTH} bytes");
                diagnostics.push(Diagnostic::error(place, message).help("use `+` or `*` in place of many copies"));
                return None;
            }
        }
        is_sound.then(|| out + &pattern[done..])
    }

    /// Warnings for the fragments that no pattern has used.
    pub(super) fn unused(&self) -> impl Iterator<Item = Diagnostic> {
        let all = self.spec.fragments.iter().zip(&self.used);
        all.filter(|(fragment, used)| !**used && !fragment.name.starts_with('_')).map(|(fragment, _)| {
            Diagnostic::warning(fragment.place, format!("the fragment `{}` is never used", fragment.name))
        })
    }

    /// The text of the fragment that the pattern at `place` calls `name`.
    fn used_text(&mut self, name: &str, place: Place, diagnostics: &mut Vec<Diagnostic>) -> Option<String> {
        let known = self.spec.fragments.iter().map(|fragment| &*fragment.name);
        let problem: Diagnostic = match known.clone().position(|other| other == name) {
            None => {
                let problem = Diagnostic::error(place, format!("there is no fragment `{name}`")).suggest(name, known);
                if problem.helps.is_empty() { problem.help(format!("add `let {name} = r\"…\",`")) } else { problem }
            }
            Some(index) if matches!(self.states[index], State::Open) => {
                Diagnostic::error(place, format!("the fragment `{name}` leads back to itself"))
                    .help("repeat with `*` or `+`; for what nests, use a rule or `#[nested]`")
            }
            Some(_) if self.depth >= MAX_DEPTH => {
                Diagnostic::error(place, format!("fragments nest beyond the limit of {MAX_DEPTH} levels here"))
                    .help("write some of them out")
            }
            Some(index) => {
                self.used[index] = true;
                return self.text(index, diagnostics);
            }
        };
        diagnostics.push(problem);
        None
    }

    fn text(&mut self, index: usize, diagnostics: &mut Vec<Diagnostic>) -> Option<String> {
        if let State::Done(text) = &self.states[index] {
            return text.clone();
        }
        let Fragment { name, pattern, .. } = &self.spec.fragments[index];
        self.states[index] = State::Open;
        self.depth += 1;
        let text: Option<String> = pattern.as_ref().and_then(|(pattern, place)| {
            let text: String = self.expand(pattern, *place, diagnostics)?;
            pattern::check_fragment(name, &written(pattern, *place), self.spec.bytes, diagnostics).then_some(text)
        });
        self.depth -= 1;
        self.states[index] = State::Done(text.clone());
        text
    }
}

/// The capture that the group with this name recalls, if it stands for a `\k`.
pub(super) fn recalled(group: &str) -> Option<&str> {
    Some(group.split_once(RECALLED)?.1)
}

/// The pattern `text`, in a form in which its own mistakes can be found and shown.
fn written(text: &str, place: Place) -> Written<'_> {
    let mut plain: String = text.to_owned();
    for name in [FRAGMENT, RECALL].into_iter().flat_map(|form| uses(text, form).unwrap_or_default()) {
        make_group(&mut plain, name);
    }
    Written { text, plain, place }
}

/// Turns the use of `name` into `(?:name)`, which is as long.
fn make_group(text: &mut String, name: Range<usize>) {
    text.replace_range(name.start - FRAGMENT.len()..name.start, "(?:");
    text.replace_range(name.end..=name.end, ")");
}

/// Where each name is that comes after `form`; or else the offset of a use, in either form, that has none.
fn uses(pattern: &str, form: &str) -> Result<Vec<Range<usize>>, usize> {
    let mut names: Vec<Range<usize>> = Vec::new();
    let mut text: String = pattern.to_owned();
    while (text.contains(FRAGMENT) || text.contains(r"\k"))
        && let Some(at) = Parser::new().parse(&text).err().as_ref().and_then(|error| start_of_use(&text, error))
    {
        let (rest, last) = match text[at..].strip_prefix(FRAGMENT) {
            Some(rest) => (rest, ')'),
            None => (text[at..].strip_prefix(RECALL).ok_or(at)?, '>'),
        };
        let length: usize = rest.find(|letter: char| !letter.is_alphanumeric() && letter != '_').unwrap_or(rest.len());
        if length == 0 || !rest[length..].starts_with(last) {
            return Err(at);
        }
        let start: usize = text.len() - rest.len();
        names.extend(text[at..].starts_with(form).then_some(start..start + length));
        make_group(&mut text, start..start + length);
    }
    Ok(names)
}

/// The offset of the `(?&` or `\k` that the parser of patterns stopped at in `text`.
fn start_of_use(text: &str, error: &Error) -> Option<usize> {
    let at: usize = error.span().start.offset;
    let (start, form): (usize, &str) = match error.kind() {
        ErrorKind::FlagUnrecognized => (at.checked_sub(2)?, FRAGMENT),
        ErrorKind::EscapeUnrecognized => (at, r"\k"),
        _ => return None,
    };
    text.get(start..)?.starts_with(form).then_some(start)
}

fn unnamed(from: &str, place: Place) -> Diagnostic {
    let shown: String = from.chars().take(16).collect();
    let (what, form): (&str, &str) =
        if from.starts_with(FRAGMENT) { ("fragment", "(?&name)") } else { ("capture", r"\k<name>") };
    Diagnostic::error(place, format!("invalid pattern: `{shown}` does not name a {what}"))
        .help(format!("a {what} is used as `{form}`"))
}
