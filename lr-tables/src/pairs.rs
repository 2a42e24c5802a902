//! What each terminal does to the nesting of an input, as lr-core has learnt it from the grammar.

/// How many kinds of pair can be told apart. Further ones share a number.
const KINDS: usize = 16;

/// What a terminal is to the *pairs* of its grammar, such as `(` and `)`, or `do` and `end`. The default is nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Pairing(pub u8);

impl Pairing {
    /// It opens a pair.
    pub const OPENS: Self = Self(1);
    /// It closes one. A terminal that does both, such as a quote, closes its pair if that is the innermost.
    pub const CLOSES: Self = Self(2);
    /// It does either.
    pub const EITHER: Self = Self(Self::OPENS.0 | Self::CLOSES.0);
    /// It starts no rule, so a line that starts with it goes on with something, as `else` does.
    pub const CONTINUES: Self = Self(4);
    /// It opens text, such as that of a heredoc, whose lines may have any indentation.
    pub const OPENS_TEXT: Self = Self(8);

    /// The bits for the kind of pair with this number.
    #[must_use]
    pub fn of_kind(number: usize) -> Self {
        Self(((number % KINDS) << 4) as u8)
    }

    /// Whether it has any bit of `other`.
    #[inline(always)]
    pub fn has(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    /// Whether it closes the pair that `opening` opens.
    #[inline(always)]
    pub fn closes(self, opening: Self) -> bool {
        self.has(Self::CLOSES) && opening.has(Self::OPENS) && self.0 >> 4 == opening.0 >> 4
    }
}
