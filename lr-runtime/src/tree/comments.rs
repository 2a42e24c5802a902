//! Finds the comments that belong to a node. A comment is a skip that has a name.

use super::node::Node;
use super::store::NodeKind;
use crate::terminal::Names;

impl<S: AsRef<[u8]> + ?Sized> Node<'_, '_, S, Names<'_>> {
    /// The comments on the lines above it, in order, if it starts its line. A comment is a skip that has a name.
    ///
    /// They reach up to a blank line, or to a line that has a token on it.
    pub fn comments_before(self) -> impl Iterator<Item = Self> + Clone {
        // The leaves of whole lines so far, and where the line before those ends.
        let (mut first, mut end): (u32, Option<u32>) = (0, None);
        let mut is_line_blank: bool = false;
        let mut index: u32 = self.leaf_range().start;
        loop {
            let leaf: Option<Self> = index.checked_sub(1).map(|before| self.leaf(before));
            // The input starts as if after a line break.
            let bytes: &[u8] = leaf.as_ref().map_or(b"\n", Self::bytes);
            let (text, space): (&[u8], &[u8]) = bytes.split_at(bytes.trim_ascii_end().len());
            for _ in space.iter().filter(|&&byte| byte == b'\n') {
                if !is_line_blank {
                    first = index;
                }
                end.get_or_insert(index);
                if core::mem::replace(&mut is_line_blank, true) {
                    return self.comments_among(first, end);
                }
            }
            match leaf {
                Some(leaf) if text.is_empty() || leaf.kind() == NodeKind::Skipped => is_line_blank &= text.is_empty(),
                _ => return self.comments_among(first, end),
            }
            index -= 1;
        }
    }

    /// The comment that follows it on its last line, with at most a `,` or a `;` between.
    pub fn comment_after(self) -> Option<Self> {
        let rest = (self.leaf_range().end..self.tree.store.leaves.len() as u32).map(|index| self.leaf(index));
        let is_passed = |leaf: &Self| match leaf.kind() {
            NodeKind::Skipped => !leaf.is_comment() && !leaf.bytes().contains(&b'\n'),
            _ => matches!(leaf.bytes(), b"," | b";"),
        };
        let next: Self = { rest }.find(|leaf| !is_passed(leaf))?;
        (next.is_comment() && !self.bytes().ends_with(b"\n")).then_some(next)
    }

    fn is_comment(self) -> bool {
        self.kind() == NodeKind::Skipped && !self.name().is_empty()
    }

    /// The comments among the leaves from `first` up to `end`.
    fn comments_among(self, first: u32, end: Option<u32>) -> impl Iterator<Item = Self> + Clone {
        (first..end.unwrap_or(first)).map(move |index| self.leaf(index)).filter(|leaf| leaf.is_comment())
    }
}
