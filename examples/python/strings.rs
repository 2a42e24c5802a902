//! The values of string literals. Section 2.4.1 of the Language Reference has the rules.

use crate::builder::Builder;
use crate::fstring;
use crate::tree::{Str, StrKind, StrValue};
use bumpalo::collections::Vec as ArenaVec;
use lr_runtime::Span;
use memchr::memchr2;

/// What a literal's prefix says about its text.
#[derive(Clone, Copy, Default)]
pub struct Prefix {
    pub is_raw: bool,
    pub is_bytes: bool,
    pub is_formatted: bool,
}

impl<'a> Builder<'a> {
    /// The node for a string token that has `quotes` quotes at each end.
    pub fn string(&self, token: &'a str, span: Span, quotes: usize) -> Str<'a> {
        let mut prefix: Prefix = Prefix::default();
        let mut opening: usize = quotes;
        for letter in token.bytes().take_while(u8::is_ascii_alphabetic) {
            prefix.is_raw |= letter.eq_ignore_ascii_case(&b'r');
            prefix.is_bytes |= letter.eq_ignore_ascii_case(&b'b');
            prefix.is_formatted |= letter.eq_ignore_ascii_case(&b'f');
            opening += 1;
        }
        let (inside, quotes): (&str, &str) = token[opening..].split_at(token.len() - opening - quotes);
        let start: usize = self.place(span).start + opening;
        let value: StrValue<'a> = if prefix.is_formatted {
            StrValue::Formatted(fstring::parts(self, inside, start, prefix))
        } else if prefix.is_bytes {
            if let Some((at, wide)) = inside.char_indices().find(|(_, c)| !c.is_ascii()) {
                self.fault(
                    Span::from(start + at..start + at + wide.len_utf8()),
                    "bytes can hold only ASCII characters",
                );
            }
            StrValue::Bytes(self.decode(inside, start, prefix))
        } else {
            StrValue::Text { text: self.decode(inside, start, prefix), has_u_prefix: token.starts_with('u') }
        };
        self.node(span, StrKind { quotes, value })
    }

    /// The value of `text`, which is at `start` in the file. Text with no escape and no CR is not copied.
    #[inline]
    pub fn decode(&self, text: &'a str, start: usize, prefix: Prefix) -> &'a [u8] {
        let backslash: u8 = if prefix.is_raw { b'\r' } else { b'\\' };
        let next_special = |from: usize| memchr2(backslash, b'\r', &text.as_bytes()[from..]).map(|at| from + at);
        let mut special: Option<usize> = next_special(0);
        if special.is_none() {
            return text.as_bytes();
        }
        let mut value: ArenaVec<'a, u8> = ArenaVec::with_capacity_in(text.len(), self.arena);
        let mut copied: usize = 0;
        while let Some(at) = special {
            value.extend_from_slice_copy(&text.as_bytes()[copied..at]);
            let (length, meaning): (usize, Meaning) = escape(&text[at..], prefix.is_bytes);
            copied = at + length;
            match meaning {
                Meaning::Nothing => {}
                // Of an octal escape over 255, bytes keep the low bits.
                Meaning::Code(code) if prefix.is_bytes || code < 0x80 => value.push(code as u8),
                Meaning::Code(code) => push_wide(&mut value, code),
                Meaning::Wrong(message) => self.fault(Span::from(start + at..start + copied), message),
            }
            special = next_special(copied);
        }
        value.extend_from_slice_copy(&text.as_bytes()[copied..]);
        value.into_bump_slice()
    }
}

/// What an escape stands for.
enum Meaning {
    Nothing,
    Code(u32),
    Wrong(&'static str),
}

/// The length and the meaning of the escape or the line break that `text` starts with.
fn escape(text: &str, is_bytes: bool) -> (usize, Meaning) {
    let byte = |length: usize, byte: u8| -> (usize, Meaning) { (length, Meaning::Code(byte.into())) };
    match *text.as_bytes() {
        [b'\r', b'\n', ..] => byte(2, b'\n'),
        [b'\r', ..] => byte(1, b'\n'),
        [_, b'\r', b'\n', ..] => (3, Meaning::Nothing),
        [_, b'\r' | b'\n', ..] => (2, Meaning::Nothing),
        [_, same @ (b'\\' | b'\'' | b'"'), ..] => byte(2, same),
        [_, b'a', ..] => byte(2, 0x07),
        [_, b'b', ..] => byte(2, 0x08),
        [_, b'f', ..] => byte(2, 0x0C),
        [_, b'n', ..] => byte(2, b'\n'),
        [_, b'r', ..] => byte(2, b'\r'),
        [_, b't', ..] => byte(2, b'\t'),
        [_, b'v', ..] => byte(2, 0x0B),
        [_, b'0'..=b'7', ..] => {
            let (count, code): (usize, u32) = digits(&text[1..], 8, 3);
            (1 + count, Meaning::Code(code))
        }
        [_, b'x', ..] => hexadecimal(text, 2, r"`\x` needs two hexadecimal digits"),
        [_, b'u', ..] if !is_bytes => hexadecimal(text, 4, r"`\u` needs four hexadecimal digits"),
        [_, b'U', ..] if !is_bytes => hexadecimal(text, 8, r"`\U` needs eight hexadecimal digits"),
        [_, b'N', ..] if !is_bytes => named(text),
        // Any other backslash stands for itself.
        _ => byte(1, b'\\'),
    }
}

/// How many digits `text` starts with, up to `most`, and their value.
fn digits(text: &str, radix: u32, most: usize) -> (usize, u32) {
    let all = text.bytes().take(most).map_while(|byte| char::from(byte).to_digit(radix));
    all.fold((0, 0), |(count, sum), digit| (count + 1, sum * radix + digit))
}

fn hexadecimal(text: &str, needed: usize, too_few: &'static str) -> (usize, Meaning) {
    match digits(&text[2..], 16, needed) {
        (count, _) if count < needed => (2 + count, Meaning::Wrong(too_few)),
        (count, 0x11_0000..) => (2 + count, Meaning::Wrong(r"Unicode ends at `\U0010FFFF`")),
        (count, code) => (2 + count, Meaning::Code(code)),
    }
}

/// The name in the `\N{…}` that `text` starts with.
pub fn character_name(text: &str) -> Option<&str> {
    let rest: &str = text.strip_prefix(r"\N{")?;
    let (name, after): (&str, &str) = rest.split_at(rest.find(['}', '\\'])?);
    after.starts_with('}').then_some(name)
}

fn named(text: &str) -> (usize, Meaning) {
    let Some(name) = character_name(text) else {
        return (2, Meaning::Wrong(r"`\N` needs the name of a character, in braces"));
    };
    let found: Option<char> = unicode_names2::character(name);
    (
        r"\N{}".len() + name.len(),
        found.map_or(Meaning::Wrong("no character has this name"), |c| Meaning::Code(c.into())),
    )
}

/// Adds a code point as UTF-8, even if it is a surrogate.
fn push_wide(value: &mut ArenaVec<'_, u8>, code: u32) {
    match char::from_u32(code) {
        Some(c) => value.extend_from_slice_copy(c.encode_utf8(&mut [0; 4]).as_bytes()),
        None => value.extend_from_slice_copy(&[0xED, 0x80 | (code >> 6 & 0x3F) as u8, 0x80 | (code & 0x3F) as u8]),
    }
}
