//! Scanners for the tokens of a `.lalrpop` file that no pattern can match.

/// The rest of a comment after its `/*`. Comments nest.
pub fn block_comment(_: &str, rest: &str) -> Option<usize> {
    let mut depth: usize = 1;
    let mut at: usize = 0;
    while depth > 0 {
        match rest.as_bytes().get(at..at + 2)? {
            b"/*" => (depth, at) = (depth + 1, at + 2),
            b"*/" => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
    Some(at)
}

/// The rest of a raw string after an `opening` such as `r#"`.
pub fn raw_string(opening: &str, rest: &str) -> Option<usize> {
    let closing: String = format!("\"{}", opening.trim_matches(['r', '"']));
    Some(rest.find(&closing)? + closing.len())
}

/// Rust code, up to a `,`, a `;` or a closing bracket that is not its own. Comments at its end are left out.
pub fn code(_: &str, rest: &str) -> Option<usize> {
    let mut depth: usize = 0;
    let mut at: usize = 0;
    let mut end: usize = 0;
    while at < rest.len() {
        let (length, is_code): (usize, bool) = piece(&rest[at..])?;
        match rest.as_bytes()[at] {
            b',' | b';' | b')' | b']' | b'}' if depth == 0 => break,
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth -= 1,
            _ => {}
        }
        at += length;
        end = if is_code { at } else { end };
    }
    (depth == 0).then_some(end)
}

/// The length of the comment, literal or character that starts `text`, and whether it is code and not space.
fn piece(text: &str) -> Option<(usize, bool)> {
    let first: char = text.chars().next()?;
    let rest: &str = &text[first.len_utf8()..];
    let more: usize = match first {
        '/' if rest.starts_with('/') => return Some((text.find('\n').unwrap_or(text.len()), false)),
        '/' if rest.starts_with('*') => return Some((2 + block_comment("", &text[2..])?, false)),
        '"' => quoted(rest, b'"')?,
        // Otherwise it starts a lifetime.
        '\'' if rest.starts_with('\\') || rest.chars().nth(1) == Some('\'') => quoted(rest, b'\'')?,
        'r' if rest.trim_start_matches('#').starts_with('"') => {
            let (opening, inside): (&str, &str) = text.split_at(text.find('"')? + 1);
            opening.len() - 1 + raw_string(opening, inside)?
        }
        _ => 0,
    };
    Some((first.len_utf8() + more, !first.is_whitespace()))
}

/// The length of `rest` up to and with the first `quote` that is not escaped.
fn quoted(rest: &str, quote: u8) -> Option<usize> {
    let mut at: usize = 0;
    while *rest.as_bytes().get(at)? != quote {
        at += if rest.as_bytes()[at] == b'\\' { 2 } else { 1 };
    }
    Some(at + 1)
}
