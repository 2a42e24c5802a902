//! A place between two tokens, and what is found there. The user's own tokens are described in the same terms.

use super::nest::Mark;
use crate::span::Span;
use lr_tables::{Guard, Role, TerminalIdx};

/// A place between two tokens: all that a lexer needs to go on from there. The default is the start of the input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cursor {
    /// Where the last token ends, or how many of the user's tokens come before it.
    pub offset: usize,
    /// What is open.
    pub context: Context,
    pub(super) gap: Gap,
}

impl Cursor {
    /// The place before the user's token with this number.
    pub fn at(offset: usize) -> Self {
        Self { offset, ..Self::default() }
    }

    /// Where the lexer reads on.
    #[inline]
    pub fn next_offset(self) -> usize {
        self.offset.max(self.gap.offset)
    }

    /// Where the last line starts that layout has found in the gap.
    #[inline]
    pub fn line_start(self) -> Option<usize> {
        self.gap.space.map(|space| space.start)
    }

    /// The ways to go on from just after a line was found to be misaligned. The first is that of [`Peeked::after`].
    pub fn alignments(self) -> [Self; 3] {
        [Fit::Inner, Fit::InnerFromHere, Fit::Outer].map(|fit| Self { gap: Gap { fit, ..self.gap }, ..self })
    }

    /// The same place, with nothing open and no layout token left before the next token.
    pub fn closed(self) -> Self {
        Self {
            context: Context::default(),
            gap: Gap { is_over: true, offset: self.gap.offset, ..Gap::default() },
            ..self
        }
    }
}

/// The modes, brackets and blocks that are open at some place.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Context {
    pub(super) modes: Mark,
    /// The top of `modes`, or the first mode if none was entered.
    pub mode: u8,
    /// How many brackets of `layout` are open, inside the innermost of its `braces`.
    pub brackets: u32,
    pub(super) braces: Mark,
    pub(super) blocks: Mark,
}

impl Context {
    /// Whether more of some kind is open here than in `other`.
    pub fn is_deeper(self, other: Self) -> bool {
        let [own, others] = [self, other].map(|context| (context.braces.depth, context.brackets));
        self.modes.depth > other.modes.depth || own > others || self.blocks() > other.blocks()
    }

    /// How many indented blocks are open.
    pub fn blocks(self) -> usize {
        self.blocks.depth as usize
    }
}

/// How far layout has got with the skipped text after a token.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Gap {
    /// Nothing has happened since the token was taken, and only `role` and `offset` mean anything.
    pub is_fresh: bool,
    /// The role of that token.
    pub role: Role,
    /// A `newline` or `implied` token may still come.
    pub may_separate: bool,
    /// No layout token is left, but for those that close blocks at the end of input.
    pub is_over: bool,
    /// Where the next line belongs if it is misaligned.
    pub fit: Fit,
    /// The skips before this offset are read, and their actions have run.
    pub offset: usize,
    /// The leading space of the last line that starts in those skips.
    pub space: Option<Span>,
}

impl Gap {
    /// The gap that lies `distance` further on, with wrapping.
    #[inline(always)]
    pub fn moved(self, distance: usize) -> Self {
        Self { offset: self.offset.wrapping_add(distance), space: self.space.map(|it| it.moved(distance)), ..self }
    }
}

/// Where a line belongs if its space falls between that of two open blocks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    /// Nowhere: it is an error.
    #[default]
    Exact,
    /// In the inner block.
    Inner,
    /// In the inner block, whose later lines are to line up with it.
    InnerFromHere,
    /// In the outer block.
    Outer,
}

/// Why there is no next token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault<E = ()> {
    /// Text that is no token.
    Invalid,
    /// The input ends inside a string, a comment or the like.
    Unterminated,
    /// One of the user's tokens that the grammar does not list.
    Unknown,
    /// Lexer modes or indented blocks are nested too deeply.
    TooDeep,
    /// An opening captures more than can be remembered.
    TooLong,
    /// The leading space of a line matches no open block.
    Misaligned,
    /// A stream needs more text to say what it is.
    Unfinished,
    /// The user's lexer failed, or the action of a skip did.
    Lexer(E),
}

impl<E> Fault<E> {
    /// This fault, or if the user's lexer failed, whatever `lexer` gives.
    pub fn with_error<F>(&self, lexer: impl FnOnce() -> Fault<F>) -> Fault<F> {
        match self {
            Self::Invalid => Fault::Invalid,
            Self::Unterminated => Fault::Unterminated,
            Self::Unknown => Fault::Unknown,
            Self::TooDeep => Fault::TooDeep,
            Self::TooLong => Fault::TooLong,
            Self::Misaligned => Fault::Misaligned,
            Self::Unfinished => Fault::Unfinished,
            Self::Lexer(_) => lexer(),
        }
    }
}

/// What made a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// It is in the input.
    Input,
    /// Layout, at the end of a line.
    Line,
    /// Layout, for a block whose first line has this leading space.
    Block(Span),
    /// Layout, at the end of input.
    End,
}

/// What comes after a cursor.
#[derive(Clone, Copy, Debug)]
pub struct Peeked {
    /// Its terminal, or why it has none.
    pub found: Result<TerminalIdx, Fault>,
    /// What an error about it shows.
    pub span: Span,
    /// What made it.
    pub origin: Origin,
    /// The strongest guard that holds before it, if the grammar has any.
    pub guard: Option<Guard>,
    /// Where it ends. Text that is no token may run on past `span`.
    pub end: usize,
    /// The cursor that it was read at, with the changes that the skips before it make.
    pub before: Cursor,
    /// The cursor after it.
    pub after: Cursor,
}

impl Peeked {
    /// Something in the input that opens and closes nothing, and has the cursor `after` it.
    pub fn plain(found: Result<TerminalIdx, Fault>, span: Span, after: Cursor) -> Self {
        let before = Cursor { offset: after.offset.wrapping_sub(1), ..after };
        Self { found, span, origin: Origin::Input, guard: None, end: span.end, before, after }
    }

    /// Whether it passes a limit, which ends the parse.
    pub fn is_past_limit(&self) -> bool {
        matches!(self.found, Err(Fault::TooDeep | Fault::TooLong))
    }

    /// Whether the end of input makes it or cuts it short. That has the terminal `end`.
    pub fn is_last(&self, end: TerminalIdx) -> bool {
        self.origin == Origin::End || self.found == Ok(end) || self.found == Err(Fault::Unterminated)
    }

    /// Whether the lexer could not read it.
    pub fn is_unreadable(&self) -> bool {
        matches!(self.found, Err(Fault::Invalid | Fault::Unterminated | Fault::Lexer(())))
    }
}

/// Says whether a parser would take a terminal next.
pub type Accepts<'a> = &'a dyn Fn(TerminalIdx) -> bool;

/// Finds what comes after a cursor, for the parser that is described. It runs no action.
pub type Peek<'a> = &'a mut dyn FnMut(Cursor, Accepts<'_>) -> Peeked;
