//! The values of a grammar's own literals. The scanner has seen to it that quotes are paired.

/// The text between the first and the last byte.
pub fn inside(literal: &str) -> &str {
    &literal[1..literal.len() - 1]
}

/// A decimal or hexadecimal number.
pub fn number(literal: &str) -> Option<usize> {
    match literal.strip_prefix("0x").or_else(|| literal.strip_prefix("0X")) {
        Some(digits) => usize::from_str_radix(digits, 16).ok(),
        None => literal.parse().ok(),
    }
}

/// The code of a literal that holds one character, so that `'\n'` and `'\012'` are one token.
pub fn character(literal: &str) -> Option<u32> {
    let only = |text: &str| -> Option<u32> { text.parse::<char>().ok().map(u32::from) };
    let Some(escape) = inside(literal).strip_prefix('\\') else { return only(inside(literal)) };
    match escape.as_bytes() {
        [b'0'..=b'7', ..] => u32::from_str_radix(escape, 8).ok(),
        [b'x' | b'u' | b'U', ..] => u32::from_str_radix(&escape[1..], 16).ok(),
        // C gives these letters the codes from 7 to 13.
        _ => only(escape).map(|code| {
            "abtnvfr".bytes().position(|letter| u32::from(letter) == code).map_or(code, |index| 7 + index as u32)
        }),
    }
}
