//! Diagnostics as text, with the source lines that they point at.
//!
//! Colour is added only for a stream that wants it. Nothing is stripped afterwards, since that would alter the user's text.

use crate::input::Input;
use crate::outcome::Failure;
use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};
use anstream::stream::RawStream;
use anstream::{AutoStream, ColorChoice};
use indexmap::IndexMap;
use lr_core::__private::{Diagnostic, Place};
use proc_macro2::Span;
use std::io::{self, Write};
use std::ops::Range;

/// The most diagnostics that one call of [`Places::report`] shows.
const MOST_SHOWN: usize = 100;

/// An input, and the meaning of the places that its reader made.
#[derive(Clone, Copy, Debug)]
pub struct Places<'a> {
    /// The text.
    pub input: &'a Input,
    /// The tokens that places count, unless they count bytes.
    pub spans: Option<&'a [Span]>,
}

impl<'a> Places<'a> {
    /// The file that holds `place`: the input, or that of one of its parts.
    fn file(self, place: Place) -> &'a Input {
        let mut parts = self.input.parts.iter().filter(|_| self.spans.is_some());
        parts.find(|(extent, _)| (extent.start..extent.end).contains(&place.start)).map_or(self.input, |(_, file)| file)
    }

    /// The bytes at `place` in its file, which are always whole characters.
    pub fn range(self, place: Place) -> Range<usize> {
        let text: &str = &self.file(place).text;
        let (start, end): (usize, usize) = match self.spans {
            None => (place.start, place.end),
            Some(spans) => {
                let at =
                    |index: usize| self.input.origin(spans.get(index).or(spans.last()).map_or(0..0, Span::byte_range));
                (at(place.start).start, at(place.end.saturating_sub(1).max(place.start)).end)
            }
        };
        let floor = |at: usize| (0..=at.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
        floor(start)..floor(end.max(start))
    }

    /// The line, from 1, on which `place` starts.
    pub fn line(self, place: Place) -> usize {
        self.file(place).line(self.range(place).start)
    }

    /// The path of the file that holds `place`, and the line and column at which that starts.
    pub fn position(self, place: Place) -> (&'a str, usize, usize) {
        let (file, line): (&'a Input, usize) = (self.file(place), self.line(place));
        (&file.path, line, file.text[file.line_start(line)..self.range(place).start].chars().count() + 1)
    }

    /// The text at `place`.
    pub fn text(self, place: Place) -> &'a str {
        &self.file(place).text[self.range(place)]
    }

    /// One diagnostic under the heading `level`, with no line end after it.
    pub fn render(self, renderer: &Renderer, level: Level<'_>, diagnostic: &Diagnostic) -> String {
        let notes = diagnostic.notes.iter().map(|note| match note.strip_prefix("  ") {
            Some(indented) => Level::NOTE.message(indented.replace("\n  ", "\n")),
            None => Level::NOTE.message(note),
        });
        let damage: Option<&str> = self.file(diagnostic.place).damage(self.range(diagnostic.place).start);
        let helps: Vec<&str> = match damage {
            Some(cure) => vec![cure],
            None => diagnostic.helps.iter().map(String::as_str).collect(),
        };
        let helps = helps.into_iter().map(|help| Level::HELP.message(help));
        let group: Group<'_> =
            level.primary_title(&diagnostic.message).elements(self.snippets(diagnostic)).elements(notes.chain(helps));
        renderer.render(&[group])
    }

    /// Writes `diagnostics` to standard error, in source order. If there are too many, errors are the ones kept.
    pub fn report(self, diagnostics: &[Diagnostic]) {
        let mut shown: Vec<&Diagnostic> = diagnostics.iter().collect();
        shown.sort_by_key(|diagnostic| (!diagnostic.is_error(), diagnostic.place.start));
        shown.truncate(MOST_SHOWN);
        shown.sort_by_key(|diagnostic| diagnostic.place.start);
        for diagnostic in shown {
            let level: Level<'_> = if diagnostic.is_error() { Level::ERROR } else { Level::WARNING };
            to_stderr(&format!("{}\n", self.render(&renderer(&io::stderr()), level, diagnostic)));
        }
        if diagnostics.len() > MOST_SHOWN {
            note(&format!("{} more are not shown", diagnostics.len() - MOST_SHOWN));
        }
    }

    /// One for each file that `diagnostic` points into, that of its own place first.
    fn snippets(self, diagnostic: &Diagnostic) -> Vec<Snippet<'a, Annotation<'a>>> {
        // Labels are worded to be followed by where they are, as the macro's "on line 3".
        let labels = diagnostic.labels.iter().map(|(place, label)| (*place, Some(format!("{label} here"))));
        let mut by_file: IndexMap<&str, Vec<(Place, Option<String>)>> = IndexMap::new();
        for (place, label) in [(diagnostic.place, None)].into_iter().chain(labels) {
            by_file.entry(&self.file(place).path).or_default().push((place, label));
        }
        by_file.into_values().map(|marks| self.snippet(marks)).collect()
    }

    /// Holds only the lines from the first of `marks` to the last, since rendering takes time for each line it is given.
    fn snippet(self, marks: Vec<(Place, Option<String>)>) -> Snippet<'a, Annotation<'a>> {
        let file: &'a Input = self.file(marks[0].0);
        let ranges = marks.iter().map(|&(place, _)| self.range(place));
        let whole: Range<usize> = ranges.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)).unwrap_or_default();
        let first: usize = file.line(whole.start);
        let (start, end): (usize, usize) = (file.line_start(first), file.line_start(file.line(whole.end) + 1));
        let annotations = marks.into_iter().map(|(place, label)| {
            let range: Range<usize> = self.range(place);
            let kind: AnnotationKind = if label.is_some() { AnnotationKind::Context } else { AnnotationKind::Primary };
            kind.span(range.start.min(end) - start..range.end.min(end) - start).label(label)
        });
        Snippet::source(&file.text[start..end]).path(&file.path).line_start(first).annotations(annotations)
    }
}

/// Whether what goes to `stream` should have colour.
pub fn has_colour(stream: &impl RawStream) -> bool {
    AutoStream::choice(stream) != ColorChoice::Never
}

/// How diagnostics are drawn on `stream`.
pub fn renderer(stream: &impl RawStream) -> Renderer {
    if has_colour(stream) { Renderer::styled() } else { Renderer::plain() }
}

/// Writes an error that has no place to standard error.
pub fn error(message: &str) {
    headline(Level::ERROR, message);
}

/// Shows why one file of several failed, so that the others can go on. If it is the output that failed, returns that.
pub fn failure(failure: Failure) -> Result<(), Failure> {
    match failure {
        Failure::Message(message) => error(&message),
        Failure::Reported => {}
        Failure::Output(_) => return Err(failure),
    }
    Ok(())
}

/// Writes a warning that has no place to standard error.
pub fn warning(message: &str) {
    headline(Level::WARNING, message);
}

/// Writes a note that has no place to standard error.
pub fn note(message: &str) {
    headline(Level::NOTE, message);
}

/// `count` and `noun`, which takes an `s` in the plural.
pub fn plural(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn headline(level: Level<'_>, message: &str) {
    to_stderr(&renderer(&io::stderr()).render(&[Group::with_title(level.primary_title(message))]));
}

/// Writes a line to standard error. If that is closed, there is nowhere left to say so.
pub fn to_stderr(text: &str) {
    crate::progress::aside(|| _ = writeln!(AutoStream::always_ansi(io::stderr()), "{text}"));
}
