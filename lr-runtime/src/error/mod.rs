//! What a parse that fails returns.

#[cfg(feature = "miette")]
mod diagnostic;
#[cfg(feature = "miette")]
mod excerpt;
mod expected;
#[cfg(feature = "alloc")]
mod info;
mod lines;
#[cfg(feature = "alloc")]
mod located;
mod message;
mod opening;
#[cfg(feature = "alloc")]
mod repair;
mod show;
mod snippet;
mod source;

pub use expected::{Expected, Takers, checked, is_taken};
#[cfg(feature = "alloc")]
pub use info::{ErrorInfo, unwrap_tokens};
pub use lines::{Lines, line_ends};
#[cfg(feature = "alloc")]
pub use located::LocatedError;
#[cfg(feature = "alloc")]
pub use repair::Repair;
pub use snippet::is_break;
pub use source::{Asked, NoSource, SourceOf};

use crate::lex::{Fault, Origin};
use crate::span::Span;
use crate::stack::Full;
use crate::terminal::{Names, Terminal};
use core::convert::Infallible;
use expected::{InlineBits, SymbolSet};
use lr_tables::TerminalIdx;
use opening::Opening;

/// Why a parse failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A token that the grammar does not allow here.
    UnexpectedToken,
    /// The input ended too soon.
    UnexpectedEnd,
    /// Text that is no token.
    InvalidToken,
    /// The input is nested more deeply than the stack allows, or passes another of the limits at run time.
    TooDeep,
    /// An action or the user's lexer returned an error, which [`Error::action`] has.
    Action,
    /// The leading space of a line matches that of no open block.
    Indentation,
    /// The span can be read in two ways, and no `#[fork(…)]` says which wins.
    Ambiguous,
}

/// A failed parse. It borrows nothing from the input. `E` is the grammar's `type Error`.
///
/// Leave `V` as it is: it says how long the grammar's names live.
#[derive(Clone, PartialEq, Eq)]
pub struct Error<E = Infallible, V = Names<'static>> {
    span: Span,
    names: V,
    kind: ErrorKind,
    /// A terminal, or [`NOT_FOUND`]. An `Option` would make every error larger.
    found: u16,
    is_incomplete: bool,
    cause: Cause,
    detail: Detail<E, V>,
}

const NOT_FOUND: u16 = u16::MAX;

/// What is known beyond the kind, which changes how the error is shown.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Cause {
    Plain,
    /// The input ends inside a token.
    Unterminated,
    /// The line ends inside a string.
    CutString,
    /// The text is that of this literal, which belongs to another mode.
    Elsewhere(u16),
    /// A line is indented too far. The error's `span` field runs from the token before it to the end of its leading space.
    Overindented,
    /// A line is indented with the character of this number, which is neither a space nor a tab.
    Foreign(u16),
    /// The text is that of this terminal, which is expected, but its look-ahead or its guard failed.
    Barred(u16),
}

/// What was expected and what is not closed, with the repairs that were made.
#[cfg(feature = "alloc")]
type Repaired<V> = alloc::boxed::Box<(SymbolSet, Opening, alloc::vec::Vec<Repair<V>>)>;
#[cfg(not(feature = "alloc"))]
type Repaired<V> = (SymbolSet, Opening, core::marker::PhantomData<V>, Infallible);

#[derive(Clone, PartialEq, Eq)]
enum Detail<E, V> {
    /// All that its message says.
    Reason(&'static str),
    /// A syntax error that needs no allocation. An `Error` stays under 128 bytes, where Clippy would object to it.
    Expected(InlineBits, Opening),
    Repaired(Repaired<V>),
    Action(E, SourceOf<E>),
}

/// Why a hook ended the parse.
pub enum Stop<E> {
    /// The action of the alternative with this span failed.
    Action(E, Span),
    /// There is no room for another symbol.
    TooDeep,
}

impl<E> From<Full> for Stop<E> {
    #[inline(always)]
    fn from(_: Full) -> Self {
        Self::TooDeep
    }
}

/// Something that a parser does not take.
pub struct Refusal<E> {
    /// Its terminal, or why it has none.
    pub found: Result<TerminalIdx, Fault<E>>,
    pub span: Span,
    pub origin: Origin,
    /// Whether more input could have made it, or some token before it, into one that is taken or skipped.
    pub could_continue: bool,
    /// A terminal that would have been taken but for its look-ahead or its guard.
    pub barred: Option<TerminalIdx>,
    /// What a misaligned line is indented with, if that is neither a space nor a tab.
    pub foreign: Option<char>,
    /// The literal of another mode that text which is no token starts with.
    pub elsewhere: Option<TerminalIdx>,
    /// The opening of a token that is not closed, before the end of its line or of the input.
    pub opening: Option<Span>,
}

impl<E> Refusal<E> {
    /// One of which nothing more is known.
    #[inline(always)]
    pub fn new(found: Result<TerminalIdx, Fault<E>>, span: Span) -> Self {
        Self {
            found,
            span,
            origin: Origin::Input,
            could_continue: false,
            barred: None,
            foreign: None,
            elsewhere: None,
            opening: None,
        }
    }
}

impl<'g, E> Error<E, Names<'g>> {
    /// The error for a `refusal` by a parser that has `takers` for other terminals.
    #[cold]
    #[inline(never)]
    pub(crate) fn refused(names: Names<'g>, refusal: Refusal<E>, takers: Takers<'_>) -> Self {
        let Refusal { found, mut span, origin, could_continue, barred, foreign, elsewhere, opening } = refusal;
        let end = TerminalIdx(names.count - 1);
        let mut cause: Cause = match (&found, barred, foreign) {
            (_, Some(terminal), _) => Cause::Barred(terminal.0 as u16),
            (_, _, Some(character)) => Cause::Foreign(character as u16),
            (Err(Fault::Unterminated), ..) => Cause::Unterminated,
            _ if opening.is_some() => Cause::CutString,
            _ => elsewhere.map_or(Cause::Plain, |terminal| Cause::Elsewhere(terminal.0 as u16)),
        };
        let (kind, found): (ErrorKind, Option<TerminalIdx>) = match found {
            // A message should not say that it found what it expected.
            Ok(terminal) if origin == Origin::End => {
                (ErrorKind::UnexpectedEnd, Some(if is_taken(takers, end) { terminal } else { end }))
            }
            Ok(terminal) if terminal == end => (ErrorKind::UnexpectedEnd, Some(end)),
            Ok(terminal) => (ErrorKind::UnexpectedToken, Some(terminal)),
            Err(Fault::Unknown) => (ErrorKind::UnexpectedToken, None),
            Err(Fault::Invalid | Fault::Unterminated) => (ErrorKind::InvalidToken, None),
            Err(Fault::Misaligned) => (ErrorKind::Indentation, None),
            Err(Fault::TooDeep) => return Self::stopped(names, Stop::TooDeep, span),
            Err(Fault::TooLong) => return Self::past_limit(names, span, "this opening is too long to remember"),
            Err(Fault::Lexer(error)) => return Self::stopped(names, Stop::Action(error, span), span),
        };
        if let Origin::Block(space) = origin {
            (span.end, cause) = (space.end, Cause::Overindented);
        }
        let mut set: SymbolSet = SymbolSet::EMPTY;
        set.add(names, takers);
        let wants_more: bool =
            kind == ErrorKind::UnexpectedEnd && (0..end.0).any(|index| set.contains(TerminalIdx(index)));
        let opening: Opening = opening.and_then(|it| Opening::new(it, span.start)).unwrap_or_default();
        let found: u16 = found.map_or(NOT_FOUND, |terminal| names.twins.plain(terminal).0 as u16);
        Self {
            span,
            names,
            kind,
            found,
            is_incomplete: could_continue || wants_more,
            cause,
            detail: match set {
                SymbolSet::Inline(bits) => Detail::Expected(bits, opening),
                #[cfg(feature = "alloc")]
                SymbolSet::Boxed(_) => Detail::Repaired((set, opening, alloc::vec::Vec::new()).into()),
            },
        }
    }

    /// The error for a parse that stopped at `span`, unless an action says where.
    #[cold]
    #[inline(never)]
    pub(crate) fn stopped(names: Names<'g>, stop: Stop<E>, span: Span) -> Self {
        match stop {
            Stop::Action(error, span) => {
                Self::plain(names, ErrorKind::Action, span, Detail::Action(error, SourceOf::NONE))
            }
            Stop::TooDeep => Self::past_limit(names, span, "the input is nested too deeply"),
        }
    }

    /// The error for a `span` that two readings make the same rule of.
    pub(crate) fn ambiguous(names: Names<'g>, span: Span) -> Self {
        Self::plain(names, ErrorKind::Ambiguous, span, Detail::Reason("this can be read in two ways"))
    }

    /// The error for a fork whose work has passed its bound at `span`.
    pub(crate) fn spent(names: Names<'g>, span: Span) -> Self {
        Self::past_limit(names, span, "the input has too many readings to follow")
    }

    /// An `InvalidToken` at the offset `at`, with this `reason`.
    pub(crate) fn unreadable(names: Names<'g>, at: usize, reason: &'static str) -> Self {
        Self::plain(names, ErrorKind::InvalidToken, Span { start: at, end: at }, Detail::Reason(reason))
    }

    /// A `TooDeep` with this `reason`.
    pub(crate) fn past_limit(names: Names<'g>, span: Span, reason: &'static str) -> Self {
        Self::plain(names, ErrorKind::TooDeep, span, Detail::Reason(reason))
    }

    fn plain(names: Names<'g>, kind: ErrorKind, span: Span, detail: Detail<E, Names<'g>>) -> Self {
        Self { span, names, kind, found: NOT_FOUND, is_incomplete: false, cause: Cause::Plain, detail }
    }

    /// This error, knowing how to find the `source` of what an action has returned.
    #[inline]
    pub(crate) fn with_source(mut self, source: SourceOf<E>) -> Self {
        if let Detail::Action(_, own) = &mut self.detail {
            *own = source;
        }
        self
    }

    /// Why the parse failed.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Where it failed: the offending token, or the alternative whose action failed.
    pub fn span(&self) -> Span {
        if self.cause == Cause::Overindented { Span { end: self.span.start, ..self.span } } else { self.span }
    }

    /// Where a message should point, as that of [`display`](Self::display) does.
    ///
    /// This is [`span`](Self::span), except for a line that is indented too far. The token that opens its block lies at
    /// the end of the code before it, and this is at the end of the line's own leading space.
    pub fn shown_span(&self) -> Span {
        if self.cause == Cause::Overindented { Span { start: self.span.end, ..self.span } } else { self.span }
    }

    /// The opening of the bracket, block or string that this error leaves unclosed, if that seems to be the mistake.
    ///
    /// Where several are open, the indentation of the text shows which has lost its end.
    pub fn opened_at(&self) -> Option<Span> {
        match &self.detail {
            Detail::Expected(_, opening) => opening.span(self.span.start),
            Detail::Repaired(repaired) => repaired.1.span(self.span.start),
            Detail::Reason(_) | Detail::Action(..) => None,
        }
    }

    /// Says that it leaves the opening at `span` unclosed, if it is a syntax error.
    pub(crate) fn blame(&mut self, span: Span) {
        match (&mut self.detail, Opening::new(span, self.span.start)) {
            (Detail::Expected(_, own), Some(opening)) => *own = opening,
            (Detail::Repaired(repaired), Some(opening)) => repaired.1 = opening,
            _ => {}
        }
    }

    /// The token that was not expected, if the grammar has a name for it. The end of input is one.
    pub fn found(&self) -> Option<Terminal<Names<'g>>> {
        (self.found != NOT_FOUND).then_some(Terminal { names: self.names, index: TerminalIdx(self.found.into()) })
    }

    /// Exactly the tokens that the parser could have accepted there. Empty unless this is a syntax error.
    pub fn expected(&self) -> Expected<Names<'g>> {
        let set: SymbolSet = match &self.detail {
            Detail::Expected(bits, _) => SymbolSet::Inline(*bits),
            Detail::Repaired(repaired) => repaired.0.clone(),
            Detail::Reason(_) | Detail::Action(..) => SymbolSet::EMPTY,
        };
        Expected { names: self.names, set, next: 0 }
    }

    /// Whether more input could make the text valid, so that a REPL should ask for another line.
    pub fn is_incomplete(&self) -> bool {
        self.is_incomplete
    }

    /// What an action or the user's lexer returned.
    pub fn action(&self) -> Option<&E> {
        if let Detail::Action(error, _) = &self.detail { Some(error) } else { None }
    }

    /// What an action or the user's lexer returned, by value, for an `E` that cannot be cloned.
    pub fn into_action(self) -> Option<E> {
        if let Detail::Action(error, _) = self.detail { Some(error) } else { None }
    }
}
