//! The `.tree` files of `lr test`. docs/testing.md describes them.
//!
//! Users keep these, so what is written for a tree must never change within a version of the format. That is why none of
//! it is left to `Display` or to `escape_debug`, which follows the compiler's version of Unicode. A new version gets a
//! number of its own, and every earlier one must still be compared as it is here.

use lr_core::{Node, Tree};
use lr_runtime::{NodeKind, Visit};
use std::borrow::Cow;

/// What every snapshot starts with, before its version.
const MAGIC: &str = "lr snapshot ";

/// Indentation starts again after this many levels, so that the snapshot of a deep tree is not quadratic.
const LEVELS: usize = 40;

/// The line ends that an input had when its snapshot was first written. Git may since have given it the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineEnds {
    Lf,
    Crlf,
}

impl LineEnds {
    /// Those of `input`, unless it has none or both.
    fn only(input: &[u8]) -> Option<Self> {
        let feeds: usize = input.iter().filter(|&&byte| byte == b'\n').count();
        match input.windows(2).filter(|pair| pair == b"\r\n").count() {
            0 if feeds > 0 => Some(Self::Lf),
            pairs if pairs > 0 && pairs == feeds => Some(Self::Crlf),
            _ => None,
        }
    }

    /// Those to record for an `input` that has no snapshot.
    pub fn of(input: &[u8]) -> Self {
        Self::only(input).unwrap_or(Self::Lf)
    }

    /// Those that `snapshot` records, or why it cannot be read.
    pub fn recorded(snapshot: &str) -> Result<Self, String> {
        let first: &str = snapshot.lines().next().unwrap_or_default().trim_end();
        let is_later =
            |rest: &str| rest.split(' ').next().and_then(|it| it.parse::<u64>().ok()).is_some_and(|it| it > 1);
        match [Self::Lf, Self::Crlf].into_iter().find(|ends| ends.header() == first) {
            Some(ends) => Ok(ends),
            None if first.strip_prefix(MAGIC).is_some_and(is_later) => Err("a later release of `lr` wrote it".into()),
            None => Err(format!("its first line is not `{}`; delete it to have it written anew", Self::Lf.header())),
        }
    }

    fn header(self) -> String {
        format!("{MAGIC}1{}", if self == Self::Crlf { " crlf" } else { "" })
    }

    /// `input` with these line ends, if all of its own are the others.
    pub fn restore(self, input: &[u8]) -> Cow<'_, [u8]> {
        if Self::only(input).is_none_or(|own| own == self) {
            return input.into();
        }
        let end: &[u8] = if self == Self::Lf { b"\n" } else { b"\r\n" };
        let lines = input.split_inclusive(|&byte| byte == b'\n');
        let pieces = lines.flat_map(|line| match line {
            [text @ .., b'\r', b'\n'] | [text @ .., b'\n'] => [text, end],
            last => [last, b""],
        });
        pieces.flatten().copied().collect()
    }
}

/// The snapshot of `tree`, whose input has these line `ends`.
pub fn write(tree: &Tree<'_, '_, [u8]>, ends: LineEnds) -> String {
    let mut text: String = ends.header() + "\n";
    let mut add = |depth: usize, line: &str| {
        if depth >= LEVELS {
            text += &format!("[+{}] ", depth - depth % LEVELS);
        }
        text.extend([&"  ".repeat(depth % LEVELS), line.trim_end_matches(' '), "\n"]);
    };
    let mut errors: Vec<(usize, String)> = Vec::new();
    for error in tree.errors() {
        let message: String = escape(error.to_string().as_bytes(), &[]);
        errors.push((error.span().start, format!("(error) {:?}: {message}", error.kind())));
    }
    errors.sort_by_key(|&(start, _)| start);
    let mut errors = errors.into_iter().peekable();
    let mut depth: usize = 0;
    for visit in tree.root().walk() {
        match visit {
            Visit::Enter(node) => {
                add(depth, &describe(node));
                depth += 1;
            }
            Visit::Leave(_) => depth -= 1,
            Visit::Leaf(node) if node.kind() == NodeKind::Skipped && node.text().trim_ascii().is_empty() => {}
            Visit::Leaf(node) => {
                let span = node.span();
                while let Some((_, error)) = errors.next_if(|&(start, _)| start <= span.start || start < span.end) {
                    add(depth, &error);
                }
                add(depth, &describe(node));
            }
        }
    }
    errors.for_each(|(_, error)| add(0, &error));
    text
}

/// The line for `node`, which may end in a space.
fn describe(node: Node<'_, [u8]>) -> String {
    let (mark, text): (&str, &[u8]) = match node.kind() {
        NodeKind::Rule => ("", b""),
        NodeKind::Skipped => ("(skipped) ", node.text().trim_ascii()),
        NodeKind::Missing => ("(missing) ", b""),
        NodeKind::Damaged => ("(damaged) ", node.text()),
        _ => ("", node.text()),
    };
    let mut line: String = node.field_names().map(|name| format!("{name}: ")).chain([mark.into()]).collect();
    let name: &str = node.name();
    if !name.is_empty() && name.as_bytes() != text {
        let is_word = |it: char| it.is_ascii_alphanumeric() || it == '_' || !it.is_ascii() && !is_hidden(it);
        line += &if name.chars().all(is_word) { name.into() } else { quote(name.as_bytes()) };
        line += " ";
    }
    if !text.is_empty() {
        line += &quote(text);
    }
    line
}

fn quote(text: &[u8]) -> String {
    format!("\"{}\"", escape(text, &['"', '\\']))
}

/// `text` on one line, with a backslash before each of `marked`.
fn escape(text: &[u8], marked: &[char]) -> String {
    let mut escaped = String::new();
    for chunk in text.utf8_chunks() {
        for character in chunk.valid().chars() {
            match character {
                '\n' => escaped += "\\n",
                '\r' => escaped += "\\r",
                '\t' => escaped += "\\t",
                _ if is_hidden(character) => escaped += &format!("\\u{{{:x}}}", u32::from(character)),
                _ if marked.contains(&character) => escaped.extend(['\\', character]),
                _ => escaped.push(character),
            }
        }
        escaped.extend(chunk.invalid().iter().map(|byte| format!("\\x{byte:02x}")));
    }
    escaped
}

/// Whether it controls a terminal, ends a line, turns text round or cannot be seen.
fn is_hidden(character: char) -> bool {
    matches!(u32::from(character), 0..=0x1f | 0x7f..=0xa0 | 0x2000..=0x200f | 0x2028..=0x202f | 0x205f..=0x206f | 0xfeff)
}
