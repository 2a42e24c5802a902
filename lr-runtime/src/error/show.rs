//! How an error is printed, by itself or over its source.

use super::lines::Lines;
use super::message::{self, NOT_CLOSED};
use super::snippet::Snippet;
use super::{Cause, Detail, Error, ErrorKind};
#[cfg(feature = "alloc")]
use super::{Repair, repair};
use crate::span::Span;
use crate::terminal::{Names, Terminal};
use core::fmt;
use lr_tables::TerminalIdx;

/// The place of an error, and then any opening that it leaves unclosed.
struct Shown<'a, 's>((Snippet<'a, 's>, Option<Snippet<'a, 's>>));

impl fmt::Display for Shown<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            (place, Some(opening)) => write!(f, "{place}\n{opening}"),
            (place, None) => place.fmt(f),
        }
    }
}

impl<E> Error<E, Names<'_>> {
    /// The opening that is not closed, unless the error's own place shows it.
    pub(super) fn shown_opening(&self) -> Option<Span> {
        self.opened_at().filter(|opening| opening.start != self.span.start)
    }
}

impl<'g, E: fmt::Display> Error<E, Names<'g>> {
    /// The message with its line and column, the line of `source`, and a caret under the place. The line of
    /// [`opened_at`](Self::opened_at) follows in the same form. It allocates nothing.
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
        Shown(self.snippets(lines))
    }

    pub(super) fn snippets<'a, 's>(&'a self, lines: &mut Lines<'s>) -> (Snippet<'a, 's>, Option<Snippet<'a, 's>>) {
        let names_unseen: bool = self.kind == ErrorKind::InvalidToken;
        let place = Snippet { names_unseen, ..lines.snippet(self.shown_span(), self) };
        (place, self.shown_opening().map(|opening| lines.clone().snippet(opening, &NOT_CLOSED)))
    }
}

impl<E: fmt::Display> fmt::Display for Error<E, Names<'_>> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let terminal = |index: u16| Terminal { names: self.names, index: TerminalIdx(index.into()) };
        match (&self.detail, self.cause) {
            (Detail::Action(error, ..), _) => return error.fmt(f),
            (Detail::Reason(reason, _), _) => return f.write_str(reason),
            (_, Cause::Foreign(c)) => write!(f, "this line is indented with U+{c:04X}, not with spaces or tabs")?,
            _ if self.kind == ErrorKind::Indentation => f.write_str("this indentation matches no open block")?,
            (_, Cause::Unterminated) => f.write_str("this is not closed before the end of input")?,
            (_, Cause::CutString) => f.write_str("this string is not closed")?,
            (_, Cause::Elsewhere(index)) => message::mismatch(f, &self.expected(), Some(terminal(index)), self.kind)?,
            _ => message::mismatch(f, &self.expected(), self.found(), self.kind)?,
        }
        if let Cause::Barred(index) = self.cause {
            write!(f, " ({:?} {})", terminal(index), self.names.look_aheads.get(index.into()))?;
        }
        #[cfg(feature = "alloc")]
        match self.repairs() {
            // "Deleted an indented block" would suggest that its lines are lost.
            [Repair::Deleted(token, _)] if self.cause == Cause::Overindented && *token == self.found() => {
                f.write_str("; ignored the indentation")?;
            }
            repairs if matches!(self.cause, Cause::CutString | Cause::Elsewhere(_)) => {
                repair::describe(f, repairs, "it")?
            }
            repairs => repair::describe(f, repairs, "the invalid token")?,
        }
        Ok(())
    }
}

impl<E: fmt::Debug> fmt::Debug for Error<E, Names<'_>> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields: fmt::DebugStruct<'_, '_> = f.debug_struct("Error");
        fields.field("kind", &self.kind).field("span", &(self.span.start..self.span().end));
        match &self.detail {
            Detail::Reason(..) => &mut fields,
            Detail::Action(error, ..) => fields.field("action", error),
            _ => fields.field("found", &self.found()).field("expected", &self.expected()),
        };
        if let Some(position) = self.position() {
            fields.field("position", &position);
        }
        if let Some(opening) = self.opened_at() {
            fields.field("opened_at", &(opening.start..opening.end));
        }
        #[cfg(feature = "alloc")]
        if let repairs @ [_, ..] = self.repairs() {
            fields.field("repairs", &repairs);
        }
        fields.finish()
    }
}

impl<E: fmt::Debug + fmt::Display> core::error::Error for Error<E, Names<'_>> {
    /// That of the action's error, whose own message is this one's.
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        if let Detail::Action(error, source, _) = &self.detail { source.0(error) } else { None }
    }
}
