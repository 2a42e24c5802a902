//! The lexer of one reading, as the manual describes it: each entry is a regex, and nothing is remembered.

use crate::model::{Entry, Model, Switch};
use regex::Regex;
use std::ops::Range;

pub const END: &str = "$end";
pub const INVALID: &str = "$invalid";
pub const MISALIGNED: &str = "$misaligned";

/// Where a reading stands in the text.
#[derive(Clone, Default)]
pub struct Place {
    /// Where its last token ends.
    pub offset: usize,
    modes: Vec<&'static str>,
    brackets: usize,
    /// The leading space of each open block.
    blocks: Vec<usize>,
    /// The last token of the text, until a layout token follows it.
    last: Option<String>,
    /// Whether the next token's line has opened its block.
    has_indented: bool,
}

pub struct Token {
    /// As the rules spell it, or one of the constants above.
    pub name: String,
    pub span: Range<usize>,
    pub is_layout: bool,
    /// Whether only the end of input follows it.
    pub is_from_end: bool,
    pub after: Place,
}

struct Matcher<'m> {
    entry: &'m Entry,
    whole: Regex,
    before: Option<Regex>,
    not_before: Option<Regex>,
}

pub struct Lexer<'m> {
    model: &'m Model,
    matchers: Vec<Matcher<'m>>,
}

type Accepts<'a> = &'a dyn Fn(&str) -> bool;

impl<'m> Lexer<'m> {
    pub fn new(model: &'m Model) -> Self {
        let regex = |pattern: &str| Regex::new(&format!("^(?:{pattern})")).unwrap();
        let matcher = |entry: &'m Entry| Matcher {
            entry,
            whole: regex(&if entry.is_literal { regex::escape(entry.text) } else { entry.text.into() }),
            before: entry.before.map(regex),
            not_before: entry.not_before.map(regex),
        };
        Self { model, matchers: model.entries.iter().map(matcher).collect() }
    }

    /// The entry that wins at the start of `text`, and its length. A soft one that is refused wins only if no other matches.
    fn longest(&self, text: &str, mode: &str, accepts: Accepts<'_>) -> Option<(&'m Entry, usize)> {
        let matches = self.matchers.iter().filter(|matcher| matcher.entry.mode == mode).filter_map(|matcher| {
            let length = matcher.whole.find(text)?.end();
            let follows = |regex: &Regex| regex.is_match(&text[length..]);
            let counts =
                matcher.before.as_ref().is_none_or(follows) && !matcher.not_before.as_ref().is_some_and(follows);
            counts.then_some((matcher.entry, length))
        });
        matches.rev().max_by_key(|&(entry, length)| {
            let looks = entry.is_literal && entry.before.or(entry.not_before).is_some();
            (!entry.is_soft || accepts(&entry.name), length, entry.is_literal, looks, entry.priority, entry.is_soft)
        })
    }

    /// The next token of the text, and the leading space of the last line that starts before it, if one does.
    fn next_of_text(&self, text: &str, place: &Place, accepts: Accepts<'_>) -> (Token, Option<Range<usize>>) {
        let mut after = Place { has_indented: false, ..place.clone() };
        let mut line = (place.offset == 0).then_some(0);
        let (name, start) = loop {
            let (start, mode) = (after.offset, after.modes.last().copied().unwrap_or("Main"));
            let Some((entry, length)) = self.longest(&text[start..], mode, accepts) else {
                break (if start == text.len() && mode != "Note" { END } else { INVALID }, start);
            };
            after.offset += length;
            match entry.switch {
                Switch::Stay => {}
                Switch::Enter(mode) => after.modes.push(mode),
                Switch::Leave => drop(after.modes.pop()),
            }
            if !entry.name.is_empty() {
                break (&entry.name, start);
            } else if !entry.joins {
                line = text[start..after.offset].rfind('\n').map(|index| start + index + 1).or(line);
            }
        };
        match name {
            "\"(\"" if self.model.layout.brackets => after.brackets += 1,
            "\")\"" => after.brackets = after.brackets.saturating_sub(1),
            _ => {}
        }
        after.last = Some(name.into());
        let space = line.map(|line| line..start - text[line..start].trim_start_matches(' ').len());
        (Token { name: name.into(), span: start..after.offset, is_layout: false, is_from_end: false, after }, space)
    }

    /// What comes after `place`. If more `may_follow`, the end of the text ends no line and closes no block.
    pub fn next(&self, text: &str, place: &Place, may_follow: bool, accepts: Accepts<'_>) -> Token {
        let (next, space) = self.next_of_text(text, place, accepts);
        let (layout, is_last) = (&self.model.layout, next.name == END);
        let closes_all = is_last && !may_follow;
        let is_in_comment = next.name == INVALID && next.span.start == text.len();
        if place.brackets > 0 || is_in_comment || place.has_indented && !closes_all {
            return next;
        }
        let made = |name: &str, is_from_end| {
            let after = Place { last: None, ..place.clone() };
            Token { name: name.into(), span: place.offset..place.offset, is_layout: true, is_from_end, after }
        };
        let ends_line = space.is_some() || closes_all;
        let allows = |list: &[String], name: &String| list.is_empty() || list.contains(name);
        if layout.newline
            && ends_line
            && place.last.as_ref().is_some_and(|last| allows(&layout.after, last))
            && allows(&layout.before, &next.name)
            && (!layout.is_soft || accepts("Nl"))
        {
            return made("Nl", space.is_none());
        }
        let may_imply = ends_line || layout.implied_before.contains(&next.name);
        let innermost = place.blocks.last().copied().unwrap_or(0);
        let next = match if closes_all { Some(0..0) } else { space }.filter(|_| layout.indent) {
            Some(space) if space.len() > innermost => {
                let mut token = made("In", is_last);
                token.after.blocks.push(space.len());
                token.after.has_indented = true;
                token
            }
            Some(space) if space.len() < innermost && (space.is_empty() || place.blocks.contains(&space.len())) => {
                let mut token = made("De", is_last);
                token.after.blocks.pop();
                token
            }
            Some(span) if span.len() < innermost && !is_last => Token { name: MISALIGNED.into(), span, ..next },
            _ => next,
        };
        let is_token = !next.name.starts_with('$') || closes_all;
        if layout.implied && place.last.is_some() && may_imply && is_token && !accepts(&next.name) && accepts("Semi") {
            return made("Semi", is_last);
        }
        next
    }
}
