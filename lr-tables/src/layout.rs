//! A `layout` block as data.

use crate::ids::TerminalIdx;
use crate::record::{Bytes, MaybeTerminal, record};
use crate::twins::Twins;

/// The most `newline` entries of a block.
pub const MAX_NEWLINES: usize = 12;

record! {
    /// What depends on the text between two tokens. The optimiser removes the code for each part that a compiled grammar lacks.
    pub struct Layout<'a> {
        /// The [`Role`] of each terminal, the end of input included, in 32 bits. Empty if there is no block and no twin.
        pub roles: Bytes<'a>,
        /// For each `newline` entry, its terminal and whether it is soft, in 16 bits each.
        pub newlines: Bytes<'a>,
        /// The terminal of `implied`.
        pub implied: MaybeTerminal,
        /// The terminal that opens a block.
        pub indent: MaybeTerminal,
        /// The terminal that closes one.
        pub dedent: MaybeTerminal,
        /// Whether there is a `blocks` entry.
        pub has_braces: bool,
        /// A bit for each marked skip, set if a line break inside it does not count.
        pub joins: Bytes<'a>,
        /// The terminals that come after `same_line` or `no_space`.
        pub twins: Twins<'a>,
    }
}

/// What a terminal is to layout, as a set of bits. The pairs of `blocks` are called *braces*.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Role(pub u32);

impl Role {
    /// It is an opening bracket.
    pub const OPENS: Self = Self(1);
    /// It is a closing bracket.
    pub const CLOSES: Self = Self(2);
    /// It is either.
    pub const BRACKET: Self = Self(Self::OPENS.0 | Self::CLOSES.0);
    /// It is an opening brace.
    pub const OPENS_BRACE: Self = Self(4);
    /// It is a closing brace.
    pub const CLOSES_BRACE: Self = Self(8);
    /// The `implied` token may come before it on the same line.
    pub const IMPLIED_BEFORE: Self = Self(16);

    /// All the bits of [`Self::newline_after`], and those of [`Self::newline_before`].
    const ANY_AFTER: u32 = 0x5555_5500;
    const ANY_BEFORE: u32 = Self::ANY_AFTER << 1;

    /// The token of the `newline` entry with this index may come after it.
    #[inline(always)]
    #[must_use]
    pub fn newline_after(entry: usize) -> Self {
        Self(0x100 << (2 * (entry % MAX_NEWLINES)))
    }

    /// The token of the `newline` entry with this index may come before it.
    #[inline(always)]
    #[must_use]
    pub fn newline_before(entry: usize) -> Self {
        Self(Self::newline_after(entry).0 << 1)
    }

    /// Whether it has any bit of `other`.
    #[inline(always)]
    pub fn has(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

impl Layout<'_> {
    /// Whether the text between tokens matters.
    #[inline(always)]
    pub fn is_used(&self) -> bool {
        !self.roles.is_empty()
    }

    /// The role of a terminal. Text that is no token may end a line, and starts one only if every token may.
    #[inline(always)]
    pub fn role(&self, terminal: TerminalIdx) -> Role {
        let roles: &[[u8; 4]] = self.roles.as_chunks().0;
        Role(match roles.get(terminal.0) {
            Some(&role) => u32::from_le_bytes(role),
            None => roles.last().map_or(0, |&end| u32::from_le_bytes(end) & Role::ANY_BEFORE | Role::ANY_AFTER),
        })
    }

    /// The terminal of each `newline` entry, and whether it is made only where the parser accepts it.
    #[inline(always)]
    pub fn newlines(&self) -> impl Iterator<Item = (TerminalIdx, bool)> {
        let entries = self.newlines.as_chunks::<4>().0.iter();
        entries.map(|&[low, high, soft, _]| (TerminalIdx(u16::from_le_bytes([low, high]).into()), soft != 0))
    }

    /// Whether a `newline` entry makes `terminal`.
    #[inline(always)]
    pub fn is_newline(&self, terminal: TerminalIdx) -> bool {
        self.newlines().any(|(newline, _)| newline == terminal)
    }
}
