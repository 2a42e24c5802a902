//! What a parse that fails returns.

mod expected;
mod snippet;

pub use expected::INLINE_TERMINALS;
pub(crate) use expected::TerminalSet;

use crate::span::Span;
use crate::terminal::{Terminal, Vocabulary};
use core::convert::Infallible;
use core::fmt;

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
    /// The input is nested more deeply than the stack allows.
    TooDeep,
    /// An action or the user's lexer returned an error, which [`Error::action`] has.
    Action,
}

/// A failed parse. It borrows nothing from the input. `E` is the grammar's `type Error`.
#[derive(Clone, PartialEq, Eq)]
pub struct Error<E = Infallible> {
    span: Span,
    vocabulary: &'static Vocabulary,
    kind: ErrorKind,
    found: Option<u16>,
    detail: Detail<E>,
}

#[derive(Clone, PartialEq, Eq)]
enum Detail<E> {
    Nothing,
    Expected(TerminalSet),
    Action(E),
}

impl<E> Error<E> {
    /// A syntax error. `accepts` says which terminals the parser could have taken.
    #[cold]
    pub(crate) fn syntax(
        vocabulary: &'static Vocabulary,
        kind: ErrorKind,
        span: Span,
        found: Option<usize>,
        accepts: &dyn Fn(usize) -> bool,
    ) -> Self {
        let expected = |terminal: usize| -> bool { terminal != vocabulary.error && accepts(terminal) };
        let detail: Detail<E> = Detail::Expected(TerminalSet::new(vocabulary.count, &expected));
        Self { span, vocabulary, kind, found: found.and_then(|terminal| u16::try_from(terminal).ok()), detail }
    }

    #[cold]
    pub(crate) fn too_deep(vocabulary: &'static Vocabulary, span: Span) -> Self {
        Self { span, vocabulary, kind: ErrorKind::TooDeep, found: None, detail: Detail::Nothing }
    }

    #[cold]
    pub(crate) fn failed(vocabulary: &'static Vocabulary, span: Span, error: E) -> Self {
        Self { span, vocabulary, kind: ErrorKind::Action, found: None, detail: Detail::Action(error) }
    }

    /// Why the parse failed.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Where it failed: the offending token, or the alternative whose action failed.
    pub fn span(&self) -> Span {
        self.span
    }

    /// The token that was not expected, if the grammar has a name for it. The end of input is one.
    pub fn found(&self) -> Option<Terminal> {
        self.found.map(|index| Terminal { vocabulary: self.vocabulary, index: index.into() })
    }

    /// Exactly the tokens that the parser could have accepted there. Empty unless this is a syntax error.
    pub fn expected(&self) -> impl Iterator<Item = Terminal> + Clone + '_ {
        let indices = (0..self.vocabulary.count)
            .filter(|&index| matches!(&self.detail, Detail::Expected(set) if set.contains(index)));
        indices.map(|index| Terminal { vocabulary: self.vocabulary, index })
    }

    /// What an action or the user's lexer returned.
    pub fn action(&self) -> Option<&E> {
        if let Detail::Action(error) = &self.detail { Some(error) } else { None }
    }
}

impl<E: fmt::Display> Error<E> {
    /// The message with its line and column, the line of `source`, and a caret under the place. It allocates nothing.
    ///
    /// `source` is the text that was parsed, as a string or as bytes.
    pub fn display<'a, S: AsRef<[u8]> + ?Sized>(&'a self, source: &'a S) -> impl fmt::Display + 'a {
        snippet::Snippet { message: self, span: self.span, source: source.as_ref() }
    }
}

impl<E: fmt::Display> fmt::Display for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.detail {
            Detail::Action(error) => return error.fmt(f),
            Detail::Nothing => return f.write_str("the input is nested too deeply"),
            Detail::Expected(_) => {}
        }
        let count: usize = self.expected().count();
        for (index, terminal) in self.expected().enumerate() {
            let before: &str = match index {
                0 => "expected ",
                _ if index + 1 == count => " or ",
                _ => ", ",
            };
            write!(f, "{before}{terminal}")?;
        }
        f.write_str(if count == 0 { "expected nothing more, found " } else { ", found " })?;
        match (self.found(), self.kind) {
            (Some(found), _) => found.fmt(f),
            (None, ErrorKind::InvalidToken) => f.write_str("an invalid token"),
            (None, _) => f.write_str("another token"),
        }
    }
}

impl<E: fmt::Debug> fmt::Debug for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        struct Expected<'a, E>(&'a Error<E>);
        impl<E> fmt::Debug for Expected<'_, E> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_list().entries(self.0.expected()).finish()
            }
        }
        let mut fields: fmt::DebugStruct<'_, '_> = f.debug_struct("Error");
        fields.field("kind", &self.kind).field("span", &(self.span.start..self.span.end));
        match &self.detail {
            Detail::Nothing => &mut fields,
            Detail::Expected(_) => fields.field("found", &self.found()).field("expected", &Expected(self)),
            Detail::Action(error) => fields.field("action", error),
        }
        .finish()
    }
}

impl<E: fmt::Debug + fmt::Display> core::error::Error for Error<E> {}
