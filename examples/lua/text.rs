//! What Lua's strings mean. Section 3.1 of the Lua 5.4 Reference Manual has the rules.

use bumpalo::Bump;
use memchr::memchr;
use std::fmt;

/// The value of a string in long brackets: a first line end is dropped, and the others become `\n`.
pub fn long_string<'a>(arena: &'a Bump, token: &'a [u8]) -> &'a [u8] {
    let bracket: usize = run(&token[1..], |&byte| byte == b'=') + 2;
    let mut rest: &[u8] = &token[bracket..token.len() - bracket];
    rest = &rest[line_end(rest)..];
    if memchr(b'\r', rest).is_none() {
        return rest;
    }
    let mut value: Vec<u8> = Vec::with_capacity(rest.len());
    while let Some(&byte) = rest.first() {
        value.push(if byte == b'\r' { b'\n' } else { byte });
        rest = &rest[line_end(rest).max(1)..];
    }
    arena.alloc_slice_copy(&value)
}

/// The value of a string in quotes.
#[inline]
pub fn short_string<'a>(arena: &'a Bump, token: &'a [u8]) -> Result<&'a [u8], BadEscape> {
    let inside: &[u8] = &token[1..token.len() - 1];
    if inside.contains(&b'\\') { unescape(arena, inside) } else { Ok(inside) }
}

/// The length of the line end that `text` starts with, or 0.
pub fn line_end(text: &[u8]) -> usize {
    match text {
        [b'\r', b'\n', ..] | [b'\n', b'\r', ..] => 2,
        [b'\r' | b'\n', ..] => 1,
        _ => 0,
    }
}

/// What is wrong with an escape in a string.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BadEscape {
    Unknown(u8),
    Decimal,
    Hexadecimal,
    Unicode,
}

impl fmt::Display for BadEscape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unknown(byte) => write!(f, "`\\` cannot be followed by `{}` in a string", byte.escape_ascii()),
            Self::Decimal => f.write_str("a decimal escape cannot exceed 255"),
            Self::Hexadecimal => f.write_str("`\\x` needs two hexadecimal digits"),
            Self::Unicode => f.write_str("`\\u` needs a hexadecimal number in braces, at most 7FFFFFFF"),
        }
    }
}

fn unescape<'a>(arena: &'a Bump, mut rest: &[u8]) -> Result<&'a [u8], BadEscape> {
    let mut value: Vec<u8> = Vec::with_capacity(rest.len());
    while let Some(at) = memchr(b'\\', rest) {
        value.extend_from_slice(&rest[..at]);
        rest = &rest[at + 1..];
        rest = &rest[escape(rest, &mut value)?..];
    }
    value.extend_from_slice(rest);
    Ok(arena.alloc_slice_copy(&value))
}

/// Appends the meaning of what follows a backslash, which the lexer has seen is not empty, and returns its length.
fn escape(text: &[u8], value: &mut Vec<u8>) -> Result<usize, BadEscape> {
    let (byte, length): (u8, usize) = match text[0] {
        b'a' => (0x07, 1),
        b'b' => (0x08, 1),
        b'f' => (0x0c, 1),
        b'n' => (b'\n', 1),
        b'r' => (b'\r', 1),
        b't' => (b'\t', 1),
        b'v' => (0x0b, 1),
        quoted @ (b'\\' | b'"' | b'\'') => (quoted, 1),
        b'\r' | b'\n' => (b'\n', line_end(text)),
        b'x' => (text.get(1..3).and_then(|digits| number(digits, 16)).ok_or(BadEscape::Hexadecimal)?, 3),
        b'0'..=b'9' => {
            let length: usize = run(text, u8::is_ascii_digit).min(3);
            (number(&text[..length], 10).ok_or(BadEscape::Decimal)?, length)
        }
        b'z' => return Ok(1 + run(&text[1..], |byte| matches!(byte, b' ' | b'\t'..=b'\r'))),
        b'u' => return unicode(text, value).ok_or(BadEscape::Unicode),
        other => return Err(BadEscape::Unknown(other)),
    };
    value.push(byte);
    Ok(length)
}

/// As [`escape`], for `u{…}`. Lua writes UTF-8 as RFC 2279 had it: 31 bits, in up to six bytes.
fn unicode(text: &[u8], value: &mut Vec<u8>) -> Option<usize> {
    let inside: &[u8] = text.strip_prefix(b"u{")?;
    let digits: &[u8] = &inside[..memchr(b'}', inside)?];
    let point: i32 = number(digits, 16)?;
    if point < 0x80 {
        value.push(point as u8);
    } else {
        let trailing: u32 = (point.ilog2() - 1) / 5;
        value.push(!(0x7f >> trailing) | (point >> (6 * trailing)) as u8);
        value.extend((0..trailing).rev().map(|index| 0x80 | ((point >> (6 * index)) as u8 & 0x3f)));
    }
    Some(digits.len() + 3)
}

/// The value of one or more digits, if it fits a `T`.
fn number<T: TryFrom<u32>>(digits: &[u8], radix: u32) -> Option<T> {
    let append = |sum: u32, &digit: &u8| sum.checked_mul(radix)?.checked_add(char::from(digit).to_digit(radix)?);
    digits.iter().try_fold(0, append).filter(|_| !digits.is_empty())?.try_into().ok()
}

/// How many bytes at the start of `text` pass `test`.
fn run(text: &[u8], test: impl Fn(&u8) -> bool) -> usize {
    text.iter().take_while(|byte| test(byte)).count()
}
