//! An error that owns what it shows, so that it can outlive the source.

use super::{Error, Lines};
use alloc::boxed::Box;
use alloc::string::{String, ToString};
use core::convert::Infallible;
use core::fmt;

/// What [`Error::located`] returns: an error that prints its line, its column and a caret under the place.
///
/// `Debug` prints the same, so it reads well when `main` returns it. With the feature `miette` it is a `Diagnostic`.
#[derive(Clone)]
pub struct LocatedError<E = Infallible>(Box<Parts<E>>);

#[derive(Clone)]
struct Parts<E> {
    error: Error<E>,
    line: usize,
    column: usize,
    file: Option<String>,
    /// What `display` shows of the place, and of the opening that is not closed.
    snippet: String,
    opening: Option<String>,
    #[cfg(feature = "miette")]
    excerpt: super::excerpt::Excerpt,
}

impl<E: fmt::Display> Error<E> {
    /// This error with a copy of what it shows of `source`, which is the text that was parsed.
    ///
    /// ```
    /// lr_macros::grammar! {
    ///     grammar Pair;
    ///     tokens { skip " ", Word = r"[a-z]+" }
    ///     pub pair { Word "," Word }
    /// }
    ///
    /// fn check(source: &str) -> Result<(), Box<dyn std::error::Error>> {
    ///     Ok(Pair::pair().parse(source).map_err(|error| error.located(source).in_file("a.txt"))?)
    /// }
    ///
    /// assert_eq!(check("up down").unwrap_err().to_string(), "a.txt:1:4: expected `,`, found Word\n1 | up down\n  |    ^^^^");
    /// ```
    pub fn located<S: AsRef<[u8]> + ?Sized>(self, source: &S) -> LocatedError<E> {
        let (snippet, opening) = self.snippets(&mut Lines::new(source));
        LocatedError(Box::new(Parts {
            line: snippet.line,
            column: snippet.column,
            file: None,
            snippet: snippet.to_string(),
            opening: opening.map(|opening| opening.to_string()),
            #[cfg(feature = "miette")]
            excerpt: super::excerpt::Excerpt::new(source.as_ref(), self.shown_span(), self.shown_opening()),
            error: self,
        }))
    }
}

impl<E> LocatedError<E> {
    /// The number of its line, from 1.
    pub fn line(&self) -> usize {
        self.0.line
    }

    /// The number of its column, from 1. Columns count characters.
    pub fn column(&self) -> usize {
        self.0.column
    }

    /// Puts the `name` of a file before each line number. For a path, give `path.display()`.
    #[must_use]
    pub fn in_file(mut self, name: impl fmt::Display) -> Self {
        let name: String = name.to_string().replace(char::is_control, "\u{fffd}");
        #[cfg(feature = "miette")]
        self.0.excerpt.name.replace(name.clone());
        self.0.file = Some(name);
        self
    }

    /// The error that it was made of.
    pub fn error(&self) -> &Error<E> {
        &self.0.error
    }

    #[cfg(feature = "miette")]
    pub(super) fn excerpt(&self) -> &super::excerpt::Excerpt {
        &self.0.excerpt
    }
}

impl<E> fmt::Display for LocatedError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Parts { file, snippet, opening, .. } = &*self.0;
        for (before, text) in [("", Some(snippet)), ("\n", opening.as_ref())] {
            match (text, file) {
                (Some(text), Some(file)) => write!(f, "{before}{file}:{text}")?,
                (Some(text), None) => write!(f, "{before}{text}")?,
                (None, _) => {}
            }
        }
        Ok(())
    }
}

impl<E> fmt::Debug for LocatedError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl<E: fmt::Debug + fmt::Display> core::error::Error for LocatedError<E> {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        self.0.error.source()
    }
}
