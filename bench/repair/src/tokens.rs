//! Splits Lua into tokens, for damaging it and for lrpar. It assumes that every token is well formed.

use std::ops::Range;

/// The keywords, and then the symbols with the longer first.
const LITERALS: &str = "and break do else elseif end false for function goto if in local nil not or repeat return then \
                        true until while ... .. :: << >> // == ~= <= >= + - * / % ^ # & ~ | < > = ( ) { } [ ] ; : , .";

/// A token, by its name in `lua.y`.
pub struct Token {
    pub kind: &'static str,
    pub range: Range<usize>,
}

/// The text of one token of each kind.
pub fn samples() -> Vec<&'static str> {
    LITERALS.split(' ').chain(["x", "1", "'s'", "[[s]]"]).collect()
}

pub fn split(text: &[u8]) -> Vec<Token> {
    let literals: Vec<&'static str> = LITERALS.split(' ').collect();
    let (mut tokens, mut at): (Vec<Token>, usize) = (Vec::new(), 0);
    while at < text.len() {
        let (kind, length): (Option<&'static str>, usize) = first(&text[at..], &literals);
        tokens.extend(kind.map(|kind| Token { kind, range: at..at + length }));
        at += length;
    }
    // `const` and `close` are names except in `local x <const>`.
    for index in 3..tokens.len() {
        let is_attribute: bool = tokens[index - 1].kind == "<" && tokens[index - 3].kind == "local";
        match &text[tokens[index].range.clone()] {
            b"const" if is_attribute => tokens[index].kind = "const",
            b"close" if is_attribute => tokens[index].kind = "close",
            _ => {}
        }
    }
    tokens
}

/// The kind and length of what `text` starts with. Space and comments have no kind.
fn first(text: &[u8], literals: &[&'static str]) -> (Option<&'static str>, usize) {
    let run = |test: fn(&u8) -> bool| -> usize { text.iter().take_while(|byte| test(byte)).count() };
    if let Some(length) = long(text) {
        return (Some("LongString"), length);
    }
    match text {
        [b' ' | b'\t'..=b'\r', ..] => (None, 1),
        [b'-', b'-', rest @ ..] => (None, long(rest).map_or_else(|| run(|b| !b"\r\n".contains(b)), |n| n + 2)),
        [quote @ (b'"' | b'\''), ..] => {
            let mut at: usize = 1;
            while text[at] != *quote {
                at += if text[at] == b'\\' { 2 } else { 1 };
            }
            (Some("ShortString"), at + 1)
        }
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => {
            let exponent: &[u8] = if matches!(text, [b'0', b'x' | b'X', ..]) { b"pP" } else { b"eE" };
            let goes_on = |pair: &&[u8]| -> bool {
                pair[1].is_ascii_alphanumeric()
                    || pair[1] == b'.'
                    || b"+-".contains(&pair[1]) && exponent.contains(&pair[0])
            };
            (Some("Numeral"), 1 + text.windows(2).take_while(goes_on).count())
        }
        [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => {
            let word: &[u8] = &text[..run(|&byte| byte.is_ascii_alphanumeric() || byte == b'_')];
            (Some(literals.iter().find(|literal| literal.as_bytes() == word).unwrap_or(&"Name")), word.len())
        }
        _ => {
            let symbol: &'static str = literals.iter().find(|l| text.starts_with(l.as_bytes())).expect("a Lua token");
            (Some(symbol), symbol.len())
        }
    }
}

/// The length of the text in long brackets that `text` starts with.
fn long(text: &[u8]) -> Option<usize> {
    let opening: usize = 2 + text.strip_prefix(b"[")?.iter().take_while(|&&byte| byte == b'=').count();
    text.get(opening - 1).filter(|&&byte| byte == b'[')?;
    let closing: String = format!("]{}]", "=".repeat(opening - 2));
    Some(2 * opening + memchr::memmem::find(&text[opening..], closing.as_bytes())?)
}
