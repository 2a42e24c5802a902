//! The tokens of a grammar, as errors name them.

use core::fmt;
use core::hash::{Hash, Hasher};
use lr_tables::{TerminalIdx, Vocabulary};

/// The names in a grammar that lives for `'g`. That is `'static` for one that `grammar!` made.
pub type Names<'g> = &'g Vocabulary<'g>;

/// A kind of token, or the end of input.
///
/// It displays as its `#[label]` if it has one, and otherwise as `` `+` ``, `Num` or `end of input`. Leave `V` as it is: it
/// says how long the grammar's names live.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Terminal<V = Names<'static>> {
    pub(crate) names: V,
    pub(crate) index: TerminalIdx,
}

impl<'g> Terminal<Names<'g>> {
    /// The token that was written for the terminal with this `index`.
    #[cfg(feature = "alloc")]
    pub(crate) fn new(names: Names<'g>, index: TerminalIdx) -> Self {
        Self { names, index: names.twins.plain(index) }
    }

    /// Its name in the grammar, or its text if it is a literal with no name, whatever its label. That of the end of input is empty.
    #[must_use]
    pub fn name(self) -> &'g str {
        Some(self.names.aliases.get(self.index.0))
            .filter(|it| !it.is_empty())
            .unwrap_or(self.names.terminals.get(self.index.0))
    }

    /// Its text, if it is a literal such as `"+"`.
    #[must_use]
    pub fn literal(self) -> Option<&'g str> {
        self.names.literal(self.index)
    }

    /// Whether it is the end of input.
    #[must_use]
    pub fn is_end(self) -> bool {
        self.index.0 + 1 == self.names.count
    }

    pub(crate) fn label(self) -> Option<&'g str> {
        Some(self.names.labels.get(self.index.0)).filter(|label| !label.is_empty())
    }

    /// Writes a literal's text even if it has a label, which says more of a token that is known.
    pub(crate) fn write_exactly(self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.literal() {
            Some(text) if text.contains('`') => write!(f, "{text:?}"),
            Some(text) if text.contains(char::is_control) => write!(f, "`{}`", text.escape_debug()),
            Some(text) => write!(f, "`{text}`"),
            None if self.is_end() => f.write_str("end of input"),
            None => f.write_str(self.label().unwrap_or(self.names.terminals.get(self.index.0))),
        }
    }
}

impl<V> Hash for Terminal<V> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.index.hash(state);
    }
}

impl fmt::Display for Terminal<Names<'_>> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.label() {
            Some(label) => f.write_str(label),
            None => self.write_exactly(f),
        }
    }
}

impl fmt::Debug for Terminal<Names<'_>> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_exactly(f)
    }
}
