//! A tree as text, with a line for each node.

use super::Tree;
use super::node::Node;
use super::store::NodeKind;
use super::walk::Visit;
use crate::span::Span;
use crate::terminal::Names;
use core::fmt::{self, Write};

/// Indentation starts again after this many levels, so that the outline of a deep tree is not quadratic.
const LEVELS: usize = 40;
const SPACES: &str = match str::from_utf8(&[b' '; 2 * LEVELS]) {
    Ok(spaces) => spaces,
    Err(_) => "",
};

/// Writes `text` in quotes, with escapes for control characters and for bytes that are not UTF-8.
#[inline]
fn quote(f: &mut fmt::Formatter<'_>, text: &[u8]) -> fmt::Result {
    f.write_char('"')?;
    for chunk in text.utf8_chunks() {
        for character in chunk.valid().chars() {
            if character == '\'' { f.write_char(character) } else { write!(f, "{}", character.escape_debug()) }?;
        }
        write!(f, "{}", chunk.invalid().escape_ascii())?;
    }
    f.write_char('"')
}

impl<S: AsRef<[u8]> + ?Sized> Node<'_, '_, S, Names<'_>> {
    pub(super) fn bytes(&self) -> &[u8] {
        &self.input.as_ref()[self.span()]
    }

    /// Whether it is white space that a skip with no name took.
    fn is_blank(self) -> bool {
        self.kind() == NodeKind::Skipped && self.name().is_empty() && self.bytes().trim_ascii().is_empty()
    }
}

/// One line, such as `Name "x" 4..5`.
impl<S: AsRef<[u8]> + ?Sized> fmt::Debug for Node<'_, '_, S, Names<'_>> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.kind() {
            NodeKind::Rule | NodeKind::Token => "",
            NodeKind::Skipped => "(skipped) ",
            NodeKind::Missing => "(missing) ",
            NodeKind::Damaged => "(damaged) ",
        })?;
        let name: &str = self.name();
        let text: &[u8] = if self.kind() == NodeKind::Rule { &[] } else { self.bytes() };
        if !name.is_empty() && name.as_bytes() != text {
            if name.chars().all(|character| character.is_alphanumeric() || character == '_') {
                f.write_str(name)?;
            } else {
                quote(f, name.as_bytes())?;
            }
            f.write_char(' ')?;
        }
        if !text.is_empty() {
            quote(f, text)?;
            f.write_char(' ')?;
        }
        let Span { start, end } = self.span();
        write!(f, "{start}..{end}")
    }
}

impl<S: AsRef<[u8]> + ?Sized> fmt::Display for Node<'_, '_, S, Names<'_>> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut depth: usize = 0;
        for visit in self.walk() {
            let node: Self = match visit {
                Visit::Leave(_) => {
                    depth -= 1;
                    continue;
                }
                Visit::Leaf(node) if node.is_blank() && depth > 0 => continue,
                Visit::Enter(node) | Visit::Leaf(node) => node,
            };
            if depth >= LEVELS {
                write!(f, "[+{}] ", depth - depth % LEVELS)?;
            }
            f.write_str(&SPACES[..2 * (depth % LEVELS)])?;
            node.field_names().try_for_each(|name| write!(f, "{name}: "))?;
            writeln!(f, "{node:?}")?;
            depth += usize::from(node.kind() == NodeKind::Rule);
        }
        Ok(())
    }
}

impl<S: AsRef<[u8]> + ?Sized> fmt::Display for Tree<'_, S, Names<'_>> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.root().fmt(f)
    }
}

impl<S: AsRef<[u8]> + ?Sized> fmt::Debug for Tree<'_, S, Names<'_>> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tree").field("root", &self.root()).field("errors", &self.errors()).finish_non_exhaustive()
    }
}
