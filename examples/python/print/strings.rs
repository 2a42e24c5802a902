//! Prints string literals from their values.
//!
//! A field of an f-string can hold neither a backslash nor the quotes around it. So each literal keeps its quotes, and
//! one inside a field, which had no escapes, gets none.

use super::expressions::Level;
use super::{Piece, Printer};
use crate::tree::{Node, Part, Str, StrValue};

/// Where text stands, which decides how it is escaped.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Text,
    Bytes,
    Formatted,
    /// After the `:` of a field.
    Format,
}

impl<'a> Printer<'a> {
    pub(super) fn string(&mut self, string: Str<'a>) -> &mut Self {
        let quotes: &str = string.kind.quotes;
        match string.kind.value {
            StrValue::Text { text, has_u_prefix } => {
                self.put(if has_u_prefix { "u" } else { "" }).put(quotes).text(text, quotes, Place::Text)
            }
            StrValue::Bytes(bytes) => self.put("b").put(quotes).text(bytes, quotes, Place::Bytes),
            StrValue::Formatted(parts) => self.put("f").put(quotes).parts(parts, quotes, Place::Formatted),
        };
        self.put(quotes)
    }

    fn parts(&mut self, parts: &[Node<Part<'a>>], quotes: &str, place: Place) -> &mut Self {
        for part in parts {
            match part.kind {
                Part::Text(text) => self.text(text, quotes, place),
                Part::Field { value, echo, conversion, format } => {
                    // An echo is part of the string's value, so it must stay as it was written.
                    let shown: Piece<'a> = echo.map_or(Piece::Expr(value, Level::Or), Piece::Text);
                    self.put("{").put(Piece::OpenField).put(shown).put(Piece::CloseField);
                    self.maybe("!", conversion.map(|letter| Piece::Made(letter.into())));
                    if let Some(format) = format {
                        self.put(":").parts(format, quotes, Place::Format);
                    }
                    self.put("}")
                }
            };
        }
        self
    }

    fn text(&mut self, value: &[u8], quotes: &str, place: Place) -> &mut Self {
        let mut text: String = String::with_capacity(value.len());
        for code in code_points(value, place == Place::Bytes) {
            match char::from_u32(code) {
                Some(brace @ ('{' | '}')) if place == Place::Formatted => text.extend([brace, brace]),
                Some(c) if self.fields > 0 => text.push(c),
                Some('\n') => text += if quotes.len() == 3 { "\n" } else { r"\n" },
                Some('\r') => text += r"\r",
                Some('\t') => text += r"\t",
                Some(c) if c == '\\' || quotes.starts_with(c) => text.extend(['\\', c]),
                Some('{' | '}') if place == Place::Format => text += &format!(r"\x{code:02x}"),
                Some(c) if c.is_control() || place == Place::Bytes && !c.is_ascii() => {
                    text += &format!(r"\x{code:02x}")
                }
                Some(c) => text.push(c),
                None => text += &format!(r"\u{code:04x}"),
            }
        }
        self.put(Piece::Made(text))
    }
}

/// The bytes of a value, or else the code points of its UTF-8, in which there may be surrogates.
fn code_points(mut value: &[u8], is_bytes: bool) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let first: u8 = *value.first()?;
        // The first byte of a wide character starts with a one for each of its bytes.
        let ones: u32 = if is_bytes { 0 } else { first.leading_ones() };
        let character: &[u8] = value.split_off(..ones.max(1) as usize)?;
        Some(
            character[1..]
                .iter()
                .fold(u32::from(first & 0xFF >> ones), |code, &byte| code << 6 | u32::from(byte & 0x3F)),
        )
    })
}
