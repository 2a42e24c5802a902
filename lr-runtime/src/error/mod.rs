//! What a parse that fails returns.

mod expected;
#[cfg(feature = "alloc")]
mod info;
mod lines;
mod message;
#[cfg(feature = "alloc")]
mod repair;
mod snippet;

pub use expected::{Expected, checked};
#[cfg(feature = "alloc")]
pub use info::{ErrorInfo, unwrap_tokens};
pub use lines::{Lines, line_ends};
#[cfg(feature = "alloc")]
pub use repair::Repair;

use crate::lex::{Accepts, Fault, Origin};
use crate::span::Span;
use crate::stack::Full;
use crate::terminal::{Names, Terminal};
use core::convert::Infallible;
use core::fmt;
use expected::TerminalSet;
use lr_tables::TerminalIdx;
use snippet::Snippet;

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
    /// A line is indented too far. The error's `span` field runs from the token before it to the end of its leading space.
    Overindented,
    /// A line is indented with the character of this number, which is neither a space nor a tab.
    Foreign(u16),
    /// The text is that of this terminal, which is expected, but its look-ahead or its guard failed.
    Barred(u16),
}

/// What was expected, with the repairs that were made. Only recovery makes one.
#[cfg(feature = "alloc")]
type Repaired<V> = alloc::boxed::Box<(TerminalSet, alloc::vec::Vec<Repair<V>>)>;
#[cfg(not(feature = "alloc"))]
type Repaired<V> = (TerminalSet, V, Infallible);

#[derive(Clone, PartialEq, Eq)]
enum Detail<E, V> {
    /// All that its message says.
    Reason(&'static str),
    Expected(TerminalSet),
    Repaired(Repaired<V>),
    Action(E),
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
}

impl<E> Refusal<E> {
    /// One of which nothing more is known.
    #[inline(always)]
    pub fn new(found: Result<TerminalIdx, Fault<E>>, span: Span) -> Self {
        Self { found, span, origin: Origin::Input, could_continue: false, barred: None, foreign: None }
    }
}

impl<'g, E> Error<E, Names<'g>> {
    /// The error for a `refusal` by a parser that `accepts` other terminals.
    #[cold]
    #[inline(never)]
    pub(crate) fn refused(names: Names<'g>, refusal: Refusal<E>, accepts: Accepts<'_>) -> Self {
        let Refusal { found, mut span, origin, could_continue, barred, foreign } = refusal;
        let end = TerminalIdx(names.count - 1);
        let mut cause: Cause = match (&found, barred, foreign) {
            (_, Some(terminal), _) => Cause::Barred(terminal.0 as u16),
            (_, _, Some(character)) => Cause::Foreign(character as u16),
            (Err(Fault::Unterminated), ..) => Cause::Unterminated,
            _ => Cause::Plain,
        };
        let (kind, found): (ErrorKind, Option<TerminalIdx>) = match found {
            // A message should not say that it found what it expected.
            Ok(terminal) if origin == Origin::End => {
                (ErrorKind::UnexpectedEnd, Some(if accepts(end) { terminal } else { end }))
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
        let set = TerminalSet::new(names, accepts);
        let wants_more: bool =
            kind == ErrorKind::UnexpectedEnd && (0..end.0).any(|index| set.contains(TerminalIdx(index)));
        let found: u16 = found.map_or(NOT_FOUND, |terminal| names.twins.plain(terminal).0 as u16);
        Self {
            span,
            names,
            kind,
            found,
            is_incomplete: could_continue || wants_more,
            cause,
            detail: Detail::Expected(set),
        }
    }

    /// The error for a parse that stopped at `span`, unless an action says where.
    #[cold]
    #[inline(never)]
    pub(crate) fn stopped(names: Names<'g>, stop: Stop<E>, span: Span) -> Self {
        match stop {
            Stop::Action(error, span) => Self::plain(names, ErrorKind::Action, span, Detail::Action(error)),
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

    /// A `TooDeep` with this `reason`.
    pub(crate) fn past_limit(names: Names<'g>, span: Span, reason: &'static str) -> Self {
        Self::plain(names, ErrorKind::TooDeep, span, Detail::Reason(reason))
    }

    fn plain(names: Names<'g>, kind: ErrorKind, span: Span, detail: Detail<E, Names<'g>>) -> Self {
        Self { span, names, kind, found: NOT_FOUND, is_incomplete: false, cause: Cause::Plain, detail }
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

    /// The token that was not expected, if the grammar has a name for it. The end of input is one.
    pub fn found(&self) -> Option<Terminal<Names<'g>>> {
        (self.found != NOT_FOUND).then_some(Terminal { names: self.names, index: TerminalIdx(self.found.into()) })
    }

    /// Exactly the tokens that the parser could have accepted there. Empty unless this is a syntax error.
    pub fn expected(&self) -> Expected<Names<'g>> {
        let set: TerminalSet = match &self.detail {
            Detail::Expected(set) => set.clone(),
            Detail::Repaired(repaired) => repaired.0.clone(),
            Detail::Reason(_) | Detail::Action(_) => TerminalSet::EMPTY,
        };
        Expected { names: self.names, set, next: 0 }
    }

    /// Whether more input could make the text valid, so that a REPL should ask for another line.
    pub fn is_incomplete(&self) -> bool {
        self.is_incomplete
    }

    /// What an action or the user's lexer returned.
    pub fn action(&self) -> Option<&E> {
        if let Detail::Action(error) = &self.detail { Some(error) } else { None }
    }

    /// What an action or the user's lexer returned, by value, for an `E` that cannot be cloned.
    pub fn into_action(self) -> Option<E> {
        if let Detail::Action(error) = self.detail { Some(error) } else { None }
    }
}

impl<'g, E: fmt::Display> Error<E, Names<'g>> {
    /// The message with its line and column, the line of `source`, and a caret under the place. It allocates nothing.
    ///
    /// `source` is the text that was parsed, as a string or as bytes.
    pub fn display<'a, S: AsRef<[u8]> + ?Sized>(&'a self, source: &'a S) -> impl fmt::Display + 'a {
        self.display_from_line(source, 1)
    }

    /// As [`display`](Self::display), for a `source` that is a part of a file and starts on the line with this number.
    pub fn display_from_line<'a, S: AsRef<[u8]> + ?Sized>(
        &'a self,
        source: &'a S,
        line: usize,
    ) -> impl fmt::Display + 'a {
        self.display_in(&mut Lines::from_line(source.as_ref(), line))
    }

    /// As [`display`](Self::display), for the source of `lines`. It is the quick way to show many errors.
    pub fn display_in<'a, 's>(&'a self, lines: &mut Lines<'s>) -> impl fmt::Display + use<'a, 's, 'g, E> {
        let names_unseen: bool = self.kind == ErrorKind::InvalidToken;
        Snippet { names_unseen, ..lines.snippet(self.shown_span(), self) }
    }
}

impl<E: fmt::Display> fmt::Display for Error<E, Names<'_>> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.detail, self.cause) {
            (Detail::Action(error), _) => return error.fmt(f),
            (Detail::Reason(reason), _) => return f.write_str(reason),
            (_, Cause::Foreign(c)) => write!(f, "this line is indented with U+{c:04X}, not with spaces or tabs")?,
            _ if self.kind == ErrorKind::Indentation => f.write_str("this indentation matches no open block")?,
            (_, Cause::Unterminated) => f.write_str("this is not closed before the end of input")?,
            _ => message::mismatch(f, &self.expected(), self.found(), self.kind)?,
        }
        if let Cause::Barred(index) = self.cause {
            let terminal = Terminal { names: self.names, index: TerminalIdx(index.into()) };
            write!(f, " ({terminal:?} {})", self.names.look_aheads.get(index.into()))?;
        }
        #[cfg(feature = "alloc")]
        match self.repairs() {
            // "Deleted an indented block" would suggest that its lines are lost.
            [Repair::Deleted(token, _)] if self.cause == Cause::Overindented && *token == self.found() => {
                f.write_str("; ignored the indentation")?;
            }
            repairs => repair::describe(f, repairs)?,
        }
        Ok(())
    }
}

impl<E: fmt::Debug> fmt::Debug for Error<E, Names<'_>> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields: fmt::DebugStruct<'_, '_> = f.debug_struct("Error");
        fields.field("kind", &self.kind).field("span", &(self.span.start..self.span().end));
        match &self.detail {
            Detail::Reason(_) => &mut fields,
            Detail::Action(error) => fields.field("action", error),
            _ => fields.field("found", &self.found()).field("expected", &self.expected()),
        };
        #[cfg(feature = "alloc")]
        if let repairs @ [_, ..] = self.repairs() {
            fields.field("repairs", &repairs);
        }
        fields.finish()
    }
}

impl<E: fmt::Debug + fmt::Display> core::error::Error for Error<E, Names<'_>> {}
