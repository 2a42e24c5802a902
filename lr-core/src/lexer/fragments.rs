//! Writes each fragment out in the patterns that use it.
//!
//! The parser of patterns finds the uses: it stops at each `(?&` that stands where a group could open.

use super::pattern::{self, Written};
use crate::grammar::lexer_spec::{Fragment, Spec};
use crate::support::{Diagnostic, Place};
use regex_syntax::ast::parse::Parser;
use regex_syntax::ast::{Error, ErrorKind};
use std::ops::Range;

/// The most bytes of a pattern, with its fragments written out.
const MAX_LENGTH: usize = 200_000;
/// How deeply fragments may use one another.
const MAX_DEPTH: usize = 60;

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

    /// `pattern`, which is at `place`, with a group for each fragment. `None` if there is an error.
    pub(super) fn expand(&mut self, pattern: &str, place: Place, diagnostics: &mut Vec<Diagnostic>) -> Option<String> {
        let mut out = String::new();
        let mut done: usize = 0;
        let mut is_sound: bool = true;
        for name in uses(pattern).map_err(|at| diagnostics.push(unnamed(&pattern[at..], place))).ok()? {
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
                    .help("repeat with `*` or `+`; for what nests, use a rule or a `#[scan]` function")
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

/// The pattern `text`, in a form in which its own mistakes can be found and shown.
pub(super) fn written(text: &str, place: Place) -> Written<'_> {
    let mut plain: String = text.to_owned();
    for name in uses(text).unwrap_or_default() {
        plain.replace_range(name.start - 1..name.start, ":");
    }
    Written { text, plain, place }
}

/// Where each name in a `(?&name)` is; or else the offset of a `(?&` that has none.
fn uses(pattern: &str) -> Result<Vec<Range<usize>>, usize> {
    let mut names: Vec<Range<usize>> = Vec::new();
    let mut text: String = pattern.to_owned();
    while text.contains("(?&")
        && let Some(at) = Parser::new().parse(&text).err().as_ref().and_then(unknown_flag)
        && text[..at].ends_with("(?")
        && text[at..].starts_with('&')
    {
        let rest: &str = &text[at + 1..];
        let length: usize = rest.find(|letter: char| !letter.is_alphanumeric() && letter != '_').unwrap_or(rest.len());
        if length == 0 || !rest[length..].starts_with(')') {
            return Err(at - 2);
        }
        names.push(at + 1..at + 1 + length);
        text.replace_range(at..=at, ":");
    }
    Ok(names)
}

fn unknown_flag(error: &Error) -> Option<usize> {
    (*error.kind() == ErrorKind::FlagUnrecognized).then(|| error.span().start.offset)
}

fn unnamed(from: &str, place: Place) -> Diagnostic {
    let shown: String = from.chars().take(16).collect();
    Diagnostic::error(place, format!("invalid pattern: `{shown}` does not name a fragment"))
        .help("a fragment is used as `(?&name)`")
}
