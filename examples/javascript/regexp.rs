//! Checks the syntax of a regular expression: section 22.2.1 of ECMA-262, and without the flag `u` or `v`, its Annex B.
//!
//! It does not look up the names of Unicode properties, nor check the set operations of the flag `v`.

use crate::literals::{code_point, hexadecimal, is_in_name};
use std::str::Chars;

type Checked<T = ()> = Result<T, &'static str>;

const BAD_ESCAPE: &str = "this regular expression has a bad escape";
const UNMATCHED: &str = "this regular expression has an unmatched bracket";
const BAD_GROUP: &str = "this regular expression has a bad group";
const BAD_RANGE: &str = "this regular expression has a bad range";

pub fn check(pattern: &str, flags: &str) -> Checked {
    let is_sound = |(at, flag): (usize, char)| "dgimsuvy".contains(flag) && !flags[..at].contains(flag);
    if !flags.char_indices().all(is_sound) || flags.contains('u') && flags.contains('v') {
        return Err("this regular expression has bad flags");
    }
    let (is_strict, has_sets): (bool, bool) = (flags.contains(['u', 'v']), flags.contains('v'));
    Checker {
        chars: pattern.chars(),
        is_strict,
        has_sets,
        groups: 0,
        highest: 0,
        names: Vec::new(),
        recalled: Vec::new(),
    }
    .pattern()
}

struct Checker<'a> {
    chars: Chars<'a>,
    is_strict: bool,
    has_sets: bool,
    /// How many groups capture, and the highest number after a `\`.
    groups: usize,
    highest: usize,
    /// The names of groups, and those after a `\k`.
    names: Vec<&'a str>,
    recalled: Vec<Option<&'a str>>,
}

impl<'a> Checker<'a> {
    fn eat(&mut self, text: &str) -> bool {
        self.chars.as_str().strip_prefix(text).map(|rest| self.chars = rest.chars()).is_some()
    }

    fn take_while(&mut self, holds: impl Fn(char) -> bool) -> &'a str {
        let all: &'a str = self.chars.as_str();
        let (taken, rest): (&str, &str) = all.split_at(all.find(|c| !holds(c)).unwrap_or(all.len()));
        self.chars = rest.chars();
        taken
    }

    fn number(&mut self) -> Option<usize> {
        let digits: &str = self.take_while(|c| c.is_ascii_digit());
        (!digits.is_empty()).then(|| digits.parse().unwrap_or(usize::MAX))
    }

    fn pattern(&mut self) -> Checked {
        // For each open group, whether it can be repeated.
        let mut open: Vec<bool> = Vec::new();
        let mut can_repeat: bool = false;
        while let Some(c) = self.chars.next() {
            let repeats: bool = matches!(c, '*' | '+' | '?') || c == '{' && self.count()?;
            can_repeat = match c {
                _ if repeats && !can_repeat => return Err("this regular expression repeats nothing"),
                _ if repeats => {
                    self.eat("?");
                    false
                }
                '{' | '}' | ']' if self.is_strict => return Err(UNMATCHED),
                '|' | '^' | '$' => false,
                '(' => {
                    open.push(self.group()?);
                    false
                }
                ')' => open.pop().ok_or(UNMATCHED)?,
                '[' => self.class().map(|()| true)?,
                '\\' if self.eat("b") || self.eat("B") => false,
                '\\' => self.escape(false).map(|_| true)?,
                _ => true,
            };
        }
        let recalls_names: bool = self.is_strict || !self.names.is_empty();
        let is_known = |name: &Option<&str>| name.is_some_and(|name| name.contains('\\') || self.names.contains(&name));
        if self.is_strict && self.highest > self.groups || recalls_names && !self.recalled.iter().all(is_known) {
            return Err("this regular expression refers to a group that it does not have");
        }
        if open.is_empty() { Ok(()) } else { Err(UNMATCHED) }
    }

    /// Reads what follows a `{` if that is a count, and says whether it is.
    fn count(&mut self) -> Checked<bool> {
        let start: Chars<'a> = self.chars.clone();
        let least: Option<usize> = self.number();
        let most: Option<usize> = if self.eat(",") { self.number() } else { least };
        if least.is_none() || !self.eat("}") {
            self.chars = start;
            return Ok(false);
        }
        if most.is_some() && most < least { Err(BAD_RANGE) } else { Ok(true) }
    }

    /// Reads what follows a `(`, and says whether the group can be repeated.
    fn group(&mut self) -> Checked<bool> {
        if self.eat("?=") || self.eat("?!") {
            return Ok(!self.is_strict);
        } else if self.eat("?<=") || self.eat("?<!") {
            return Ok(false);
        } else if self.eat("?") {
            let Some(name) = self.name() else {
                self.take_while(|c| "ims-".contains(c));
                return if self.eat(":") { Ok(true) } else { Err(BAD_GROUP) };
            };
            self.names.push(name);
        }
        self.groups += 1;
        Ok(true)
    }

    /// Reads `<name>`, if that is next.
    fn name(&mut self) -> Option<&'a str> {
        let rest: &'a str = self.chars.as_str().strip_prefix('<')?;
        let length: usize = rest.find(|c| !is_in_name(c, false) && !"\\{}".contains(c))?;
        let after: &'a str = rest[length..].strip_prefix('>')?;
        let is_name: bool = rest.starts_with(|c| c == '\\' || is_in_name(c, true));
        is_name.then(|| {
            self.chars = after.chars();
            &rest[..length]
        })
    }

    /// Reads what follows a `[`.
    fn class(&mut self) -> Checked {
        self.eat("^");
        let mut depth: usize = 1;
        while depth > 0 {
            if self.eat("]") {
                depth -= 1;
            } else if self.has_sets && self.eat("[") {
                depth += 1;
            } else if let low = self.member()?
                && !self.has_sets
                && !self.chars.as_str().starts_with("-]")
                && self.eat("-")
            {
                match (low, self.member()?) {
                    // Without `u`, a character past U+FFFF is two.
                    (Some(low), Some(high)) if low > high && (self.is_strict || low <= 0xffff) => {
                        return Err(BAD_RANGE);
                    }
                    (None, _) | (_, None) if self.is_strict => return Err(BAD_RANGE),
                    _ => {}
                }
            }
        }
        Ok(())
    }

    /// The next character of a class, or `None` for a class of its own.
    fn member(&mut self) -> Checked<Option<u32>> {
        match self.chars.next().ok_or(UNMATCHED)? {
            '\\' => self.escape(true),
            c => Ok(Some(c.into())),
        }
    }

    /// Reads what follows a `\`, and gives its character if it stands for one that is known.
    fn escape(&mut self, in_class: bool) -> Checked<Option<u32>> {
        if !in_class && self.chars.as_str().starts_with(|c| matches!(c, '1'..='9')) {
            self.highest = self.highest.max(self.number().unwrap_or(0));
            return Ok(None);
        }
        let c: char = self.chars.next().ok_or(BAD_ESCAPE)?;
        let after: Chars<'a> = self.chars.clone();
        let code: Option<u32> = match c {
            'd' | 'D' | 's' | 'S' | 'w' | 'W' => return Ok(None),
            'k' if !in_class => {
                let name: Option<&'a str> = self.name();
                self.recalled.push(name);
                return Ok(None);
            }
            'p' | 'P' | 'q' if self.is_strict && (c != 'q' || self.has_sets) && self.eat("{") => {
                self.take_while(|c| c != '}');
                return if self.eat("}") { Ok(None) } else { Err(BAD_ESCAPE) };
            }
            'b' | 't' | 'n' | 'v' | 'f' | 'r' => "btnvfr".find(c).map(|index| 8 + index as u32),
            'c' => self.chars.next().filter(char::is_ascii_alphabetic).map(|letter| letter as u32 % 32),
            'x' => hexadecimal(&mut self.chars, 2),
            'u' if self.is_strict => self.pair(),
            'u' => hexadecimal(&mut self.chars, 4),
            '0' if !self.chars.as_str().starts_with(|next: char| next.is_ascii_digit()) => Some(0),
            '0'..='9' if !self.is_strict => {
                self.number();
                return Ok(None);
            }
            _ => ("^$\\.*+?()[]{}|/".contains(c)
                || in_class && (c == '-' || self.has_sets && c.is_ascii_punctuation()))
            .then_some(c.into()),
        };
        if code.is_none() && self.is_strict {
            return Err(BAD_ESCAPE);
        } else if code.is_none() {
            self.chars = after;
        }
        Ok(code.or(Some(c.into())))
    }

    /// Reads what follows a `\u`, and any second half of a surrogate pair.
    fn pair(&mut self) -> Option<u32> {
        let first: u32 = code_point(&mut self.chars)?;
        let mut rest: Chars<'a> = self.chars.as_str().strip_prefix("\\u").unwrap_or_default().chars();
        let (0xd800..0xdc00, Some(second @ 0xdc00..0xe000)) = (first, hexadecimal(&mut rest, 4)) else {
            return Some(first);
        };
        self.chars = rest;
        Some(0x1_0000 + ((first - 0xd800) << 10) + (second - 0xdc00))
    }
}
