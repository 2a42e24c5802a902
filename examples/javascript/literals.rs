//! From the text of a token to its value.

use crate::builder::{Builder, Need};
use crate::regexp;
use crate::tree::{Literal, Node, TemplateText};
use lr_runtime::Span;
use std::str::Chars;
use unicode_id_start::{is_id_continue, is_id_start};

/// Whether `c` can be in a name: as its first character, or else later.
pub fn is_in_name(c: char, is_first: bool) -> bool {
    matches!(c, '$' | '_')
        || if is_first { is_id_start(c) } else { is_id_continue(c) || matches!(c, '\u{200c}' | '\u{200d}') }
}

/// The number that the next `count` hexadecimal digits make.
pub fn hexadecimal(chars: &mut Chars<'_>, count: usize) -> Option<u32> {
    (0..count).try_fold(0_u32, |value, _| value.checked_mul(16)?.checked_add(chars.next()?.to_digit(16)?))
}

/// Reads what follows a `\u`.
pub fn code_point(chars: &mut Chars<'_>) -> Option<u32> {
    let Some(rest) = chars.as_str().strip_prefix('{') else { return hexadecimal(chars, 4) };
    let length: usize = rest.bytes().take_while(u8::is_ascii_hexdigit).count();
    *chars = rest.chars();
    hexadecimal(chars, length).filter(|&code| length > 0 && code <= 0x10_ffff && chars.next() == Some('}'))
}

/// `text` with its escapes decoded, and whether one of those is of the old octal kind; or `None` if one is bad.
fn unescape(text: &str) -> Option<(String, bool)> {
    let mut units: Vec<u16> = Vec::with_capacity(text.len());
    let mut has_octal: bool = false;
    let mut chars: Chars<'_> = text.chars();
    while let Some(c) = chars.next() {
        let code: u32 = match if c == '\\' { chars.next() } else { None } {
            None => c.into(),
            Some('\r') => {
                chars = chars.as_str().strip_prefix('\n').map_or(chars.clone(), str::chars);
                continue;
            }
            Some('\n' | '\u{2028}' | '\u{2029}') => continue,
            Some('x') => hexadecimal(&mut chars, 2)?,
            Some('u') => code_point(&mut chars)?,
            Some(first @ '0'..='7') => {
                has_octal |= first != '0' || chars.as_str().starts_with(|next: char| next.is_ascii_digit());
                let more = chars.as_str().bytes().take(if first < '4' { 2 } else { 1 });
                let count: usize = more.take_while(|digit| (b'0'..=b'7').contains(digit)).count();
                let digits = [first].into_iter().chain(chars.by_ref().take(count));
                digits.fold(0, |value, digit| value * 8 + (digit as u32 - '0' as u32))
            }
            Some(other) => {
                has_octal |= other.is_ascii_digit();
                "btnvfr".find(other).map_or(other.into(), |index| 8 + index as u32)
            }
        };
        match char::from_u32(code) {
            Some(c) => units.extend_from_slice(c.encode_utf16(&mut [0; 2])),
            None => units.push(code as u16),
        }
    }
    Some((String::from_utf16_lossy(&units), has_octal))
}

impl<'a> Builder<'a> {
    /// A name that has a `\u` in it.
    pub fn escaped_name(&self, text: &str, span: Span) -> &'a str {
        let mut name = String::new();
        let mut chars: Chars<'_> = text.chars();
        while let Some(c) = chars.next() {
            let meant: Option<char> =
                if c == '\\' { chars.next().and_then(|_| char::from_u32(code_point(&mut chars)?)) } else { Some(c) };
            self.require(
                meant.is_some_and(|c| is_in_name(c, name.is_empty())),
                span,
                "this escape cannot be in a name",
            );
            name.extend(meant);
        }
        self.arena.alloc_str(&name)
    }

    /// A name after its `#`.
    pub fn private_name(&self, text: &'a str, span: Span) -> &'a str {
        if text.contains('\\') { self.escaped_name(&text[1..], span) } else { &text[1..] }
    }

    pub fn number(&self, text: &'a str, span: Span) -> Literal<'a> {
        if let Some(digits) = text.strip_suffix('n') {
            return Literal::BigInt(digits);
        }
        let (radix, digits): (u32, &str) = match text.as_bytes() {
            [b'0', b'x' | b'X', ..] => (16, &text[2..]),
            [b'0', b'o' | b'O', ..] => (8, &text[2..]),
            [b'0', b'b' | b'B', ..] => (2, &text[2..]),
            [b'0', b'0'..=b'9', ..] => {
                self.wait(Need::Sloppy, span, "in strict code, a number cannot start with 0");
                (if text.contains(['8', '9']) { 10 } else { 8 }, text)
            }
            _ => (10, text),
        };
        let exact = |value: u128, digit: u32| value.checked_mul(radix.into())?.checked_add(digit.into());
        let rounded = |value: f64, digit: u32| value * f64::from(radix) + f64::from(digit);
        let mut values = digits.chars().filter_map(|digit| digit.to_digit(radix));
        Literal::Number(if radix == 10 {
            digits.parse().or_else(|_| digits.replace('_', "").parse()).unwrap_or(f64::NAN)
        } else {
            values.clone().try_fold(0, exact).map_or_else(|| values.by_ref().fold(0.0, rounded), |value| value as f64)
        })
    }

    pub fn string(&self, quoted: &'a str, span: Span) -> &'a str {
        let text: &str = &quoted[1..quoted.len() - 1];
        if !text.contains('\\') {
            return text;
        }
        let Some((value, has_octal)) = unescape(text) else {
            self.fault(span, "this string has a bad escape");
            return text;
        };
        if has_octal {
            self.wait(Need::Sloppy, span, "in strict code, a string cannot have an octal escape");
        }
        self.arena.alloc_str(&value)
    }

    /// The text of a template's token, which has one mark before it and one or two after.
    pub fn template_text(&self, token: &'a str, span: Span) -> &'a Node<TemplateText<'a>> {
        let mut raw: &str = &token[1..token.len() - if token.ends_with('`') { 1 } else { 2 }];
        if raw.contains('\r') {
            raw = self.arena.alloc_str(&raw.replace("\r\n", "\n").replace('\r', "\n"));
        }
        let cooked: Option<&str> = match raw.contains('\\').then(|| unescape(raw)) {
            None => Some(raw),
            Some(Some((value, false))) => Some(self.arena.alloc_str(&value)),
            Some(_) => None,
        };
        if cooked.is_none() {
            self.wait(Need::Tag, span, "this template has a bad escape");
        }
        self.node(span, TemplateText { raw, cooked })
    }

    pub fn regular_expression(&self, text: &'a str, span: Span) -> Literal<'a> {
        let (pattern, flags): (&str, &str) = text[1..].rsplit_once('/').unwrap_or_default();
        if let Err(message) = regexp::check(pattern, flags) {
            self.fault(span, message);
        }
        Literal::RegExp { pattern, flags }
    }
}
