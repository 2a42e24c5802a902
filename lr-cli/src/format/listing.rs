//! The Rust in a file, as the compiler would see it: all of a Rust file, or each `rust` block of a Markdown page.

use crate::input::Input;
use crate::invocations::has_grammar;
use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag};
use std::ops::Range;

/// A stretch of Rust, and the way back to its file.
pub struct Listing {
    /// The code. It has no byte-order mark and no margin, and its lines end in `\n`.
    pub code: Input,
    /// Where each unbroken piece starts, in the code and in the file.
    pieces: Vec<(usize, usize)>,
    /// What starts a line of it in the file, such as the `> ` of a quotation.
    margin: String,
}

impl Listing {
    /// Those of `file`.
    pub fn all(file: &Input) -> Vec<Self> {
        let start: usize = file.text.len() - file.text.trim_start_matches('\u{feff}').len();
        let text: &str = &file.text[start..];
        if !file.path.to_lowercase().ends_with(".md") {
            return vec![Self::new(file, start, [(text, start)].into_iter(), String::new())];
        }
        let mut found: Vec<Self> = Vec::new();
        let mut events = Parser::new(text).into_offset_iter();
        while let Some((event, block)) = events.next() {
            if let Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))) = event
                && is_rust(&info)
                && has_grammar(&text[block.clone()])
            {
                let lines = events.by_ref().map_while(|(event, range)| match event {
                    // What is left of a tab that the margin has cut is spaces, which are not in the file.
                    Event::Text(spaces) if range.is_empty() => {
                        Some((&"   "[..spaces.len().min(3)], start + range.start))
                    }
                    Event::Text(_) => Some((&text[range.clone()], start + range.start)),
                    _ => None,
                });
                let first: usize = file.line_start(file.line(start + block.start) + 1);
                found.push(Self::new(file, first, lines, margin(&text[..block.start])));
            }
        }
        found
    }

    /// The code that starts at `start` and is made of `parts`, each with its offset in `file`.
    fn new<'a>(file: &Input, start: usize, parts: impl Iterator<Item = (&'a str, usize)>, margin: String) -> Self {
        let mut code = String::new();
        let mut pieces: Vec<(usize, usize)> = Vec::new();
        for (part, mut offset) in parts {
            for line in part.split_inclusive('\n') {
                pieces.push((code.len(), offset));
                offset += line.len();
                code.extend(line.strip_suffix("\r\n").map_or([line, ""], |line| [line, "\n"]));
            }
        }
        Self { code: file.excerpt(start, code), pieces, margin }
    }

    /// The bytes of the file that lie between the brackets around `inside`.
    pub fn in_file(&self, inside: &Range<usize>) -> Range<usize> {
        let offset = |at: usize| -> usize {
            let (in_code, in_file) = self.pieces[self.pieces.partition_point(|&(start, _)| start <= at) - 1];
            in_file + at - in_code
        };
        offset(inside.start - 1) + 1..offset(inside.end)
    }

    /// `text` as the file would have it, with `newline` and the margin between its lines.
    pub fn for_file(&self, text: &str, newline: &str) -> String {
        let mut lines = text.split('\n').peekable();
        let mut written: String = lines.next().unwrap_or_default().into();
        while let Some(line) = lines.next() {
            let is_blank: bool = line.is_empty() && lines.peek().is_some();
            written.extend([newline, if is_blank { self.margin.trim_end() } else { &self.margin }, line]);
        }
        written
    }
}

/// Whether the `info` after a fence names Rust, as `rust,ignore` does.
fn is_rust(info: &str) -> bool {
    let language: &str = info.split([',', ' ', '\t', '{']).next().unwrap_or(info);
    language.eq_ignore_ascii_case("rust") || language == "rs"
}

/// The margin of a block whose fence comes after the text `before`. A list's bullet or number becomes spaces.
fn margin(before: &str) -> String {
    let line: &str = before.rsplit(['\n', '\r']).next().unwrap_or(before);
    let margin: String = line.chars().map(|it| if matches!(it, '>' | '\t') { it } else { ' ' }).collect();
    // A quotation takes one space after its `>`.
    if margin.ends_with('>') { margin + " " } else { margin }
}
