//! What a DFA alone cannot match: the closing of `#[until]` and `#[nested]`, captures, and patterns with `\k`.
//!
//! Each of those is a *sequence* of [`Step`]s, and is known by the number of its first.

use crate::numbers::{NONE, number, optional};
use crate::record::{Bytes, record};

/// The most captures of one opening.
pub const MAX_CAPTURES: usize = 3;
/// How many bytes after the start of its opening a capture may end. It bounds the work of comparing one.
pub const MAX_CAPTURE_END: usize = 4096;

record! {
    /// The sequences of a lexer, in numbers of 16 bits. All are empty if it has none.
    pub struct Delimiters<'a> {
        /// Each [`Step`].
        pub steps: Bytes<'a>,
        /// For each of the lexer's choices, its [`Opening`].
        pub openings: Bytes<'a>,
        /// Each [`Recaller`], best first.
        pub recallers: Bytes<'a>,
    }
}

/// A part of a sequence. Those that run the DFA have the state to start in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// The sequence is over.
    End,
    /// Any match that lets the rest match. The longest in all wins.
    Pattern(usize),
    /// The first match that lets the rest match.
    Search(usize),
    /// Openings and closings, up to the closing that is one too many. A closing is a plain skip to the DFA.
    Nested(usize),
    /// The text of the capture with this number.
    Recall(usize),
    /// The capture with this number is what the next step matches.
    Capture(usize),
}

impl Step {
    /// The numbers that stand for it, given what `state` makes of where the DFA starts.
    pub fn numbers(self, state: impl Fn(usize) -> usize) -> [usize; 2] {
        match self {
            Self::End => [NONE, 0],
            Self::Pattern(start) => [0, state(start)],
            Self::Search(start) => [1, state(start)],
            Self::Nested(start) => [2, state(start)],
            Self::Recall(capture) => [3, capture],
            Self::Capture(capture) => [4, capture],
        }
    }
}

/// The sequences of an entry that opens something.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Opening {
    /// Finds its captures in its text.
    pub captures: Option<usize>,
    /// Finds the rest of the token.
    pub closing: Option<usize>,
}

impl Opening {
    /// The numbers that stand for it.
    #[must_use]
    pub fn numbers(self) -> [usize; 2] {
        [self.captures.unwrap_or(NONE), self.closing.unwrap_or(NONE)]
    }
}

/// Where an entry may start. Each allows less than those before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Anchor {
    /// Anywhere.
    #[default]
    None,
    /// `#[line_start]`
    Line,
    /// `#[input_start]`
    Input,
}

/// An entry that is tried apart from the DFA of its mode: it has `#[input_start]`, or `\k` in its pattern or a look-ahead.
#[derive(Clone, Copy, Debug)]
pub struct Recaller {
    /// The mode in which it counts.
    pub mode: usize,
    /// The action of its choice.
    pub action: usize,
    /// Where it may start.
    pub anchor: Anchor,
    /// The sequence that it matches.
    pub pattern: usize,
    /// That of its `#[before]`.
    pub before: Option<usize>,
    /// That of its `#[not_before]`.
    pub not_before: Option<usize>,
}

impl Recaller {
    /// The numbers that stand for it.
    #[must_use]
    pub fn numbers(self) -> [usize; 6] {
        let Self { mode, action, anchor, pattern, before, not_before } = self;
        [mode, action, anchor as usize, pattern, before.unwrap_or(NONE), not_before.unwrap_or(NONE)]
    }
}

impl Delimiters<'_> {
    /// The step with this number.
    #[inline]
    pub fn step(&self, index: usize) -> Step {
        let argument: usize = number(self.steps, 2 * index + 1);
        match number(self.steps, 2 * index) {
            0 => Step::Pattern(argument),
            1 => Step::Search(argument),
            2 => Step::Nested(argument),
            3 => Step::Recall(argument),
            4 => Step::Capture(argument),
            _ => Step::End,
        }
    }

    /// That of the choice with this index.
    #[inline(always)]
    pub(crate) fn opening(&self, choice: usize) -> Opening {
        let Some(entry) = self.openings.as_chunks::<4>().0.get(choice) else { return Opening::default() };
        Opening { captures: optional(entry, 0), closing: optional(entry, 1) }
    }

    /// Whether there is any [`Recaller`].
    #[inline(always)]
    pub fn recalls(&self) -> bool {
        !self.recallers.is_empty()
    }

    /// Those of `mode`, best first.
    #[inline]
    pub fn recallers(&self, mode: usize) -> impl Iterator<Item = Recaller> {
        let own = self.recallers.as_chunks::<12>().0.iter().filter(move |entry| number(*entry, 0) == mode);
        own.map(move |entry| Recaller {
            mode,
            action: number(entry, 1),
            anchor: match number(entry, 2) {
                0 => Anchor::None,
                1 => Anchor::Line,
                _ => Anchor::Input,
            },
            pattern: number(entry, 3),
            before: optional(entry, 4),
            not_before: optional(entry, 5),
        })
    }
}
