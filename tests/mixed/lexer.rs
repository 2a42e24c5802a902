//! The lexer of one reading, as the manual describes it: each entry is a regex, and no search is remembered.

use crate::entries::{Entry, Switch};
use crate::model::Model;
use regex::Regex;
use std::cell::RefCell;
use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

pub const END: &str = "$end";
pub const INVALID: &str = "$invalid";
pub const MISALIGNED: &str = "$misaligned";

/// Where a reading stands in the text.
#[derive(Clone, Default)]
pub struct Place {
    /// Where its last token ends.
    pub offset: usize,
    /// Each open mode, with what its opening captured.
    modes: Vec<(&'static str, String)>,
    brackets: usize,
    /// For each open pair of `blocks`, the brackets around it.
    braces: Vec<usize>,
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
    /// The guards that hold before it, the stronger first.
    pub guards: &'static [&'static str],
    pub after: Place,
}

pub struct Lexer<'m> {
    model: &'m Model,
    regexes: RefCell<HashMap<String, Rc<Regex>>>,
}

/// Whether the parser takes a token before which these guards hold.
type Accepts<'a> = &'a dyn Fn(&str, &[&str]) -> bool;

impl<'m> Lexer<'m> {
    pub fn new(model: &'m Model) -> Self {
        Self { model, regexes: RefCell::default() }
    }

    /// The regex for `pattern`, with the `captured` text in place of its `\k`.
    fn regex(&self, pattern: &str, captured: &str) -> Rc<Regex> {
        let pattern = pattern.replace(r"\k<t>", &regex::escape(captured));
        self.regexes.borrow_mut().entry(pattern).or_insert_with_key(|it| Regex::new(it).unwrap().into()).clone()
    }

    /// The entry that wins at `start`, where it ends, and what it captures. A soft one that is refused wins only if no other matches.
    fn longest(
        &self,
        text: &str,
        start: usize,
        place: &Place,
        accepts: &dyn Fn(&str) -> bool,
    ) -> Option<(&'m Entry, usize, String)> {
        let (mode, remembered) = place.modes.last().cloned().unwrap_or(("Main", String::new()));
        let is_listed =
            |entry: &&Entry| entry.mode == mode || (mode, entry.mode) == ("Inner", "Main") && entry.text != ";";
        let is_placed = |entry: &&Entry| match entry.anchor {
            Some(anchor) => start == 0 || anchor == "line_start" && text[..start].ends_with('\n'),
            None => true,
        };
        let matches = self.model.entries.iter().filter(is_listed).filter(is_placed).filter_map(|entry| {
            let regex = |pattern: &str| self.regex(&format!("^(?:{pattern})"), &remembered);
            let pattern = if entry.is_literal { regex::escape(entry.text) } else { entry.text.into() };
            let found = regex(&pattern).captures(&text[start..])?;
            let end = start + found[0].len();
            let follows = |pattern: &str| regex(pattern).is_match(&text[end..]);
            let counts = entry.before.is_none_or(follows) && !entry.not_before.is_some_and(follows);
            counts.then(|| (entry, end, found.name("t").map_or("", |it| it.as_str()).to_owned()))
        });
        matches.rev().max_by_key(|&(entry, end, _)| {
            let looks = entry.is_literal && entry.before.or(entry.not_before).is_some();
            let kind = (entry.anchor == Some("input_start"), entry.anchor.is_some(), entry.is_literal, looks);
            (!entry.is_soft || accepts(&entry.name), end, kind, entry.priority, entry.is_soft)
        })
    }

    /// Where the token of `entry` ends, given where its opening does.
    fn close(&self, text: &str, entry: &Entry, mut end: usize, captured: &str) -> Option<usize> {
        let Some((closing, nests)) = entry.closing else { return Some(end) };
        let regex = self.regex(&if nests { format!("{closing}|({})", entry.text) } else { closing.into() }, captured);
        let mut depth = 1;
        while depth > 0 {
            let found = regex.captures(&text[end..])?;
            (depth, end) = (if found.get(1).is_some() { depth + 1 } else { depth - 1 }, end + found.get(0)?.end());
        }
        Some(end)
    }

    /// The next token of the text, and the leading space of the last line that starts before it, if one does.
    fn next_of_text(&self, text: &str, place: &Place, accepts: Accepts<'_>) -> (Token, Option<Range<usize>>) {
        let mut after = Place { has_indented: false, ..place.clone() };
        let mut line = (place.offset == 0).then_some(0);
        let mut guards: &[&str] = &["no_space", "same_line"];
        let (name, start) = loop {
            let start = after.offset;
            let found = self.longest(text, start, &after, &|name| accepts(name, guards));
            let closed = found
                .and_then(|(entry, end, captured)| Some((entry, self.close(text, entry, end, &captured)?, captured)));
            let Some((entry, end, captured)) = closed else {
                let is_in_note = after.modes.last().is_some_and(|(mode, _)| *mode == "Note");
                break (if start == text.len() && !is_in_note { END } else { INVALID }, start);
            };
            after.offset = end;
            if let Switch::Leave | Switch::Replace(_) = entry.switch {
                after.modes.pop();
            }
            if let Switch::Enter(mode) | Switch::Replace(mode) = entry.switch {
                after.modes.push((mode, captured));
            }
            if !entry.name.is_empty() {
                break (&entry.name, start);
            } else if !entry.joins {
                line = text[start..end].rfind('\n').map(|index| start + index + 1).or(line);
            }
            guards = if line.is_some_and(|line| line > 0) { &[] } else { &["same_line"] };
        };
        let layout = &self.model.layout;
        match name {
            "\"d\"" if layout.brace.is_some() => after.braces.push(std::mem::take(&mut after.brackets)),
            "\"(\"" if layout.brackets => after.brackets += 1,
            "\")\"" if after.brackets > 0 => after.brackets -= 1,
            _ if layout.brace == Some(name) => after.brackets = after.braces.pop().unwrap_or(after.brackets),
            _ => {}
        }
        after.last = Some(name.into());
        let space = line.map(|line| line..start - text[line..start].trim_start_matches(' ').len());
        (
            Token { name: name.into(), span: start..after.offset, is_layout: false, is_from_end: false, guards, after },
            space,
        )
    }

    /// What comes after `place`, with no regard to its guards. If more `may_follow`, the end of the text ends no line and closes no block.
    pub fn next(&self, text: &str, place: &Place, may_follow: bool, accepts: Accepts<'_>) -> Token {
        let (next, space) = self.next_of_text(text, place, accepts);
        let guards = next.guards;
        let accepts = |name: &str| accepts(name, guards);
        let (layout, is_last) = (&self.model.layout, next.name == END);
        let closes_all = is_last && !may_follow;
        let is_in_comment = next.name == INVALID && next.span.start == text.len();
        if place.brackets > 0 || is_in_comment || place.has_indented && !closes_all {
            return next;
        }
        let made = |name: &str, is_from_end| {
            let after = Place { last: None, ..place.clone() };
            Token { name: name.into(), span: place.offset..place.offset, is_layout: true, is_from_end, guards, after }
        };
        let ends_line = space.is_some() || closes_all;
        let allows = |list: &[String], name: &String| list.is_empty() || list.contains(name);
        if layout.first_before.contains(&next.name)
            && ends_line
            && place.last.is_some()
            && (!layout.is_first_soft || accepts("First"))
        {
            return made("First", false);
        }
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
