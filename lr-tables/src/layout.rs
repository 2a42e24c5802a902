//! A `layout` block as data.

use crate::ids::TerminalIdx;
use crate::record::{Bytes, MaybeTerminal, record};

record! {
    /// The tokens that line ends make. The optimiser removes the code for each entry that a compiled grammar lacks.
    pub struct Layout<'a> {
        /// The [`Role`] of each terminal, the end of input included. Empty if there is no `layout` block.
        pub roles: Bytes<'a>,
        /// The terminal of `newline`.
        pub newline: MaybeTerminal,
        /// Whether that is made only where the parser accepts it.
        pub soft_newline: bool,
        /// The terminal of `implied`.
        pub implied: MaybeTerminal,
        /// The terminal that opens a block.
        pub indent: MaybeTerminal,
        /// The terminal that closes one.
        pub dedent: MaybeTerminal,
        /// A bit for each marked skip, set if a line break inside it does not count.
        pub joins: Bytes<'a>,
    }
}

/// What a terminal is to layout, as a set of bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Role(pub u8);

impl Role {
    /// It is an opening bracket.
    pub const OPENS: Self = Self(1);
    /// It is a closing bracket.
    pub const CLOSES: Self = Self(2);
    /// It is either.
    pub const BRACKET: Self = Self(Self::OPENS.0 | Self::CLOSES.0);
    /// The `newline` token may come after it.
    pub const NEWLINE_AFTER: Self = Self(4);
    /// The `newline` token may come before it.
    pub const NEWLINE_BEFORE: Self = Self(8);
    /// The `implied` token may come before it on the same line.
    pub const IMPLIED_BEFORE: Self = Self(16);

    /// Whether it has any bit of `other`.
    #[inline(always)]
    pub fn has(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

impl Layout<'_> {
    /// Whether the grammar has a `layout` block.
    #[inline(always)]
    pub fn is_used(&self) -> bool {
        !self.roles.is_empty()
    }

    /// The role of a terminal. Text that is no token may end a line, and starts one only if every token may.
    #[inline(always)]
    pub fn role(&self, terminal: TerminalIdx) -> Role {
        Role(match self.roles.get(terminal.0) {
            Some(&role) => role,
            None => self.roles.last().map_or(0, |end| end & Role::NEWLINE_BEFORE.0 | Role::NEWLINE_AFTER.0),
        })
    }
}
