//! The tokens of a grammar, as errors name them.

use core::fmt;
use core::hash::{Hash, Hasher};

/// The most terminals, the end of input aside, that need no allocation.
pub const INLINE_TERMINALS: usize = 640;

/// What messages call a grammar's terminals. Lists are single strings, so that a binary needs no relocation for each entry.
#[derive(Debug, PartialEq, Eq)]
pub struct Vocabulary {
    /// For each terminal but the end of input: `"` and a literal's text, or `:` and a name; then any `LABEL` and label;
    /// then `SEPARATOR`.
    pub terminals: &'static str,
    /// How many terminals there are, with the end of input.
    pub count: usize,
    /// The terminals in order of their first use in the grammar. It is empty if they are numbered that way.
    pub order: &'static [u16],
    /// The terminal `error`, which no input has; or a number that is no terminal.
    pub error: usize,
    /// The label of each rule that has one, and `SEPARATOR`. Those that start with the most terminals are first.
    pub rules: &'static str,
    /// For each of those rules, a bit for each terminal that can start it, in whole bytes.
    pub starts: &'static [u8],
}

/// Whether a set of terminals, with a bit for each, has the one numbered `index`.
pub(crate) fn has_bit(bytes: &[u8], index: usize) -> bool {
    bytes.get(index / 8).is_some_and(|byte| byte >> (index % 8) & 1 == 1)
}

/// Noncharacters, which no name holds.
const SEPARATOR: char = '\u{ffff}';
const LABEL: char = '\u{fffe}';

impl Vocabulary {
    /// Fails to compile if errors could not hold so many terminals.
    #[must_use]
    pub const fn checked(self) -> Self {
        assert!(
            cfg!(feature = "alloc") || self.count <= INLINE_TERMINALS + 1,
            "a grammar with more than 640 tokens needs the feature `alloc` of lr-runtime"
        );
        self
    }

    /// The terminal that has this position in the order of first use.
    pub(crate) fn nth(&self, position: usize) -> usize {
        self.order.get(position).map_or(position, |&terminal| terminal.into())
    }

    /// The text of each terminal that is a literal.
    #[cfg(feature = "alloc")]
    pub(crate) fn literals(&self) -> impl Iterator<Item = Option<&'static str>> {
        self.terminals.split(SEPARATOR).map(|entry| entry.split(LABEL).next()?.strip_prefix('"'))
    }

    /// Each rule's label, and the set of terminals that can start it.
    pub(crate) fn labelled_rules(&self) -> impl Iterator<Item = (&'static str, &'static [u8])> + Clone {
        self.rules.split(SEPARATOR).zip(self.starts.chunks(self.count.div_ceil(8).max(1)))
    }
}

/// A kind of token, or the end of input.
///
/// It displays as its `#[label]` if it has one, and otherwise as `` `+` ``, `Num` or `end of input`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Terminal {
    pub(crate) vocabulary: &'static Vocabulary,
    pub(crate) index: usize,
}

impl Terminal {
    /// Its mark and text, and its label.
    fn entry(self) -> (&'static str, Option<&'static str>) {
        let entry: &'static str = self.vocabulary.terminals.split(SEPARATOR).nth(self.index).unwrap_or_default();
        entry.split_once(LABEL).map_or((entry, None), |(text, label)| (text, Some(label)))
    }

    /// Its text, if it is a literal such as `"+"`.
    #[must_use]
    pub fn literal(self) -> Option<&'static str> {
        self.entry().0.strip_prefix('"')
    }

    /// Whether it is the end of input.
    #[must_use]
    pub fn is_end(self) -> bool {
        self.index + 1 == self.vocabulary.count
    }

    pub(crate) fn label(self) -> Option<&'static str> {
        self.entry().1
    }

    /// Writes a literal's text even if it has a label, which says more of a token that is known.
    pub(crate) fn write_exactly(self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.literal(), self.entry()) {
            (Some(text), _) if text.contains(char::is_control) => write!(f, "`{}`", text.escape_debug()),
            (Some(text), _) => write!(f, "`{text}`"),
            (None, (name, label)) => f.write_str(label.or(name.strip_prefix(':')).unwrap_or("end of input")),
        }
    }
}

impl Hash for Terminal {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.index.hash(state);
    }
}

impl fmt::Display for Terminal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.label() {
            Some(label) => f.write_str(label),
            None => self.write_exactly(f),
        }
    }
}

impl fmt::Debug for Terminal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_exactly(f)
    }
}
