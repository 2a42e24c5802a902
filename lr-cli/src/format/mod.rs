//! Formats the `grammar!` blocks of a file. Only white space between tokens and comments ever changes.
//!
//! This module finds the blocks that can be read, and [`blocks`] formats them.

mod atoms;
pub mod blocks;
mod code;
mod layout;
pub mod rustfmt;
pub mod syntax;
mod writer;

use crate::input::Input;
use crate::invocations::{Invocation, invocations};
use crate::render::Places;
use atoms::Gap;
use blocks::{Block, settle};
use lr_core::__private::syntax::rust::read;
use lr_core::__private::{Diagnostic, Place, has_errors};
use proc_macro2::Span;
use rustfmt::Rustfmt;
use std::ops::Range;
use std::path::Path;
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

/// Formats `input` with the settings that rustfmt has for `folder`.
pub fn format(input: &Input, folder: &Path) -> Formatted {
    let (ranges, has_failed): (Vec<Range<usize>>, bool) = readable(input);
    let mut formatted = Formatted { text: String::new(), changed: Vec::new(), has_failed };
    let mut done: usize = 0;
    if !ranges.is_empty() {
        let rustfmt = Rustfmt::new(folder);
        let blocks: Vec<Block> = ranges.iter().map(|range| block(input, range, rustfmt.style.tab)).collect();
        for (range, block) in ranges.into_iter().zip(settle(&blocks, rustfmt)) {
            formatted.changed.extend((block.text != input.text[range.clone()]).then(|| input.line(range.start)));
            formatted.text.extend([&input.text[done..range.start], &block.text]);
            done = range.end;
        }
    }
    formatted.text += &input.text[done..];
    formatted
}

/// Where the blocks to format are, and whether others have errors. Those are shown.
fn readable(input: &Input) -> (Vec<Range<usize>>, bool) {
    let in_text = Places { input, spans: None };
    let Ok(found) = invocations(&rust_only(input)).map_err(|error| in_text.report(&[*error])) else {
        return (Vec::new(), true);
    };
    let mut ranges: Vec<Range<usize>> = Vec::new();
    let mut has_failed: bool = false;
    for invocation in found.iter().filter(|invocation| !invocation.is_skipped()) {
        let brackets: Range<usize> = invocation.body.span().byte_range();
        let range: Range<usize> = brackets.start + 1..brackets.end - 1;
        match errors(input, invocation, &range) {
            (errors, _) if errors.is_empty() => ranges.push(range),
            _ if invocation.is_template() => {}
            (errors, spans) => {
                Places { input, spans: spans.as_deref() }.report(&errors);
                has_failed = true;
            }
        }
    }
    (ranges, has_failed)
}

/// The text of `input` with spaces for what is not Rust: a byte-order mark, and in Markdown all but the code with a grammar.
fn rust_only(input: &Input) -> String {
    let blank = |text: &str| -> String { text.bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }).collect() };
    if !input.path.ends_with(".md") {
        return input.text.strip_prefix('\u{feff}').map_or_else(|| input.text.clone(), |rest| blank("\u{feff}") + rest);
    }
    let part = |(index, part): (usize, &str)| -> String {
        match part.split_once('\n').filter(|_| index % 2 == 1 && part.starts_with("rust") && part.contains("grammar!"))
        {
            Some((language, code)) => blank(language) + "\n" + code,
            None => blank(part),
        }
    };
    // A fence on the first line has no line break before it.
    let text: String = format!("\n{}", input.text);
    text.split("\n```").enumerate().map(part).collect::<Vec<String>>().join("\n   ").split_off(1)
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
    let has_return: bool = line.split_once('\n').is_some_and(|(first, _)| first.ends_with('\r'));
    let newline: &'static str = if has_return { "\r\n" } else { "\n" };
    Block { text: input.text[range.clone()].into(), indent: indent.columns, newline }
}
