//! Formats the `grammar!` blocks of a file. Only white space between tokens and comments ever changes.
//!
//! This module finds the blocks that can be read, and [`blocks`] formats them.

mod atoms;
pub mod blocks;
mod code;
mod edition;
mod layout;
mod listing;
pub mod rustfmt;
pub mod skip;
pub mod syntax;
mod writer;

use crate::input::Input;
use crate::invocations::{Invocation, invocations};
use crate::render::Places;
use atoms::Gap;
use blocks::{Block, settle};
use listing::Listing;
use lr_core::__private::syntax::rust::read;
use lr_core::__private::{Diagnostic, Place, has_errors};
use proc_macro2::Span;
use rustfmt::Rustfmt;
use std::ops::Range;
use syntax::Syntax;

/// A file as it should be.
pub struct Formatted {
    /// All of it.
    pub text: String,
    /// The line of each block that changed.
    pub changed: Vec<usize>,
    /// Whether a block was left alone because of an error, which has been shown.
    pub has_failed: bool,
}

/// Formats `file` with the settings of `rustfmt`.
pub fn format(file: &Input, rustfmt: Rustfmt<'_>) -> Formatted {
    let mut formatted = Formatted { text: String::new(), changed: Vec::new(), has_failed: false };
    let listings: Vec<Listing> = Listing::all(file);
    let mut places: Vec<(&Listing, Range<usize>)> = Vec::new();
    for listing in &listings {
        let (ranges, has_failed): (Vec<Range<usize>>, bool) = readable(&listing.code);
        places.extend(ranges.into_iter().map(|range| (listing, range)));
        formatted.has_failed |= has_failed;
    }
    let blocks: Vec<Block> =
        places.iter().map(|(listing, range)| block(&listing.code, range, rustfmt.style.tab)).collect();
    let mut done: usize = 0;
    for ((listing, range), Block { text, .. }) in places.into_iter().zip(settle(&blocks, rustfmt)) {
        if text != listing.code.text[range.clone()] {
            let Range { start, end } = listing.in_file(&range);
            let line_end: usize = file.line_start(file.line(start) + 1);
            let last_break: Option<usize> = file.text[..line_end].rfind('\n');
            let newline: &str =
                if last_break.is_some_and(|at| file.text[..at].ends_with('\r')) { "\r\n" } else { "\n" };
            formatted.text.extend([&file.text[done..start], &listing.for_file(&text, newline)]);
            formatted.changed.push(file.line(start));
            done = end;
        }
    }
    formatted.text += &file.text[done..];
    formatted
}

/// Where the blocks to format are, and whether others have errors. Those are shown.
fn readable(input: &Input) -> (Vec<Range<usize>>, bool) {
    let in_text = Places { input, spans: None };
    let Ok(found) = invocations(&input.text).map_err(|error| in_text.report(&[*error])) else {
        return (Vec::new(), true);
    };
    let marks: Vec<(skip::Skip, Range<usize>)> = skip::marks(&input.text.parse().unwrap_or_default());
    let mut ranges: Vec<Range<usize>> = Vec::new();
    let mut has_failed: bool = false;
    for invocation in &found {
        let brackets: Range<usize> = invocation.body.span().byte_range();
        if marks.iter().any(|(_, skipped)| skipped.contains(&brackets.start)) {
            continue;
        }
        let range: Range<usize> = brackets.start + 1..brackets.end - 1;
        match errors(input, invocation, &range) {
            (errors, _) if errors.is_empty() => ranges.push(range),
            _ if invocation.is_template => {}
            (errors, spans) => {
                Places { input, spans: spans.as_deref() }.report(&errors);
                has_failed = true;
            }
        }
    }
    (ranges, has_failed)
}

/// Why the block at `range` cannot be read; and the tokens that the places of those errors count, unless they count bytes.
fn errors(input: &Input, invocation: &Invocation, range: &Range<usize>) -> (Vec<Diagnostic>, Option<Vec<Span>>) {
    if let Some(flaw) = invocation.flaw() {
        return (vec![flaw], None);
    }
    // The macro's reader is asked first, since its messages say more.
    let mut errors: Vec<Diagnostic> = Vec::new();
    let (_, spans) = read(invocation.body.stream(), &mut errors);
    if has_errors(&errors) {
        return (errors, Some(spans));
    }
    let own: Option<Diagnostic> = Syntax::file().parse(&input.text[range.clone()]).err().map(|error| {
        Diagnostic::error(
            Place::new(range.start + error.span().start, range.start + error.span().end),
            error.to_string(),
        )
    });
    (own.into_iter().collect(), None)
}

/// The block at `range` of `input`.
fn block(input: &Input, range: &Range<usize>, tab: usize) -> Block {
    let line: &str = &input.text[input.line_start(input.line(range.start))..];
    let mut indent = Gap::default();
    indent.extend(&line[..line.len() - line.trim_start().len()], tab);
    Block { text: input.text[range.clone()].into(), indent: indent.columns }
}
