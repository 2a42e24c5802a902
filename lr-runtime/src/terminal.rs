//! The tokens of a grammar, as errors name them.

use core::fmt;

/// The names of a grammar's terminals, as one string so that a binary needs no relocation for each.
#[derive(Debug, PartialEq, Eq)]
pub struct Vocabulary {
    /// For each terminal but the end of input, a mark, its text, and [`SEPARATOR`]. The mark is `"` for a literal and
    /// `:` for a name.
    pub terminals: &'static str,
    /// How many terminals there are, with the end of input.
    pub count: usize,
    /// The terminal `error`, which no input has; or a number that is no terminal.
    pub error: usize,
}

impl Vocabulary {
    /// Fails to compile if errors could not hold so many terminals.
    #[must_use]
    pub const fn new(terminals: &'static str, count: usize, error: usize) -> Self {
        assert!(
            cfg!(feature = "alloc") || count <= crate::error::INLINE_TERMINALS + 1,
            "a grammar with more than 640 tokens needs the feature `alloc` of lr-runtime"
        );
        Self { terminals, count, error }
    }
}

/// Ends each entry of a [`Vocabulary`]: a noncharacter.
pub const SEPARATOR: char = '\u{ffff}';

/// A kind of token, or the end of input.
///
/// It displays as messages name it: `` `+` ``, `Num`, `end of input`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Terminal {
    pub(crate) vocabulary: &'static Vocabulary,
    pub(crate) index: usize,
}

impl Terminal {
    fn entry(self) -> Option<(&'static str, &'static str)> {
        self.vocabulary.terminals.split(SEPARATOR).nth(self.index)?.split_at_checked(1)
    }

    /// Its text, if it is a literal such as `"+"`.
    #[must_use]
    pub fn literal(self) -> Option<&'static str> {
        self.entry().filter(|&(mark, _)| mark == "\"").map(|(_, text)| text)
    }

    /// Whether it is the end of input.
    #[must_use]
    pub fn is_end(self) -> bool {
        self.index + 1 == self.vocabulary.count
    }
}

impl fmt::Display for Terminal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.entry() {
            None => f.write_str("end of input"),
            Some(("\"", text)) if text.contains(char::is_control) => write!(f, "`{}`", text.escape_debug()),
            Some(("\"", text)) => write!(f, "`{text}`"),
            Some((_, name)) => f.write_str(name),
        }
    }
}

impl fmt::Debug for Terminal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
