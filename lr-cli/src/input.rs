//! The one place where bytes become text. Afterwards there is no byte-order mark, and every line ends in `\n`.

use crate::outcome::Failure;
use lr_core::__private::Place;
use lr_runtime::__private::line_ends;
use lr_runtime::Lines;
use std::fs::File;
use std::io::{self, Read};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use walkdir::{DirEntry, WalkDir};

/// The most that is read, in MiB.
const LIMIT: usize = 16;

/// The text of a file or of standard input.
#[derive(Clone, Debug)]
pub struct Input {
    /// What messages call it.
    pub path: String,
    /// All of it.
    pub text: String,
    /// Whether some bytes could not be decoded, and stand in the text as U+FFFD.
    pub is_lossy: bool,
    /// If it was read through a `grammar!` written from it: where each piece of that starts, and its bytes here.
    pub origins: Vec<(usize, Range<usize>)>,
    /// If its `grammar!` uses parts: the places of each, and its file.
    pub parts: Vec<(Place, Rc<Input>)>,
    /// How many lines of the file come before the text.
    lines_before: usize,
    line_starts: Vec<usize>,
}

impl Input {
    /// Reads the file at `path`, or standard input if that is `-`.
    pub fn read(path: &Path) -> Result<Self, Failure> {
        let (name, bytes): (String, Vec<u8>) = read_bytes(path, LIMIT)?;
        let (text, _, is_lossy) = encoding_rs::UTF_8.decode(&bytes);
        if text.contains('\0') {
            return Err(refuse(
                &name,
                "it has NUL bytes, so it is binary, UTF-32, or UTF-16 with no byte-order mark; save it as UTF-8",
            ));
        }
        let mut unified = String::new();
        let mut done: usize = 0;
        for end in line_ends(text.as_bytes(), 0, text.len()) {
            unified.extend([&text[done..end.start], "\n"]);
            done = end.end;
        }
        Ok(Self { is_lossy, ..Self::verbatim(name, unified + &text[done..]) })
    }

    /// Reads the file at `path` byte for byte. It must be UTF-8.
    pub fn read_verbatim(path: &Path) -> Result<Self, Failure> {
        let (name, bytes): (String, Vec<u8>) = read_bytes(path, LIMIT)?;
        let text: String = utf8(&name, &bytes)?.into();
        Ok(Self::verbatim(name, text))
    }

    /// Text whose offsets must not change, such as an argument.
    pub fn verbatim(path: String, text: String) -> Self {
        let line_starts: Vec<usize> =
            [0].into_iter().chain(line_ends(text.as_bytes(), 0, text.len()).map(|it| it.end)).collect();
        Self { path, text, is_lossy: false, origins: Vec::new(), parts: Vec::new(), lines_before: 0, line_starts }
    }

    /// Text that stands in this one from the line of `offset` on, such as a block of code in Markdown.
    pub fn excerpt(&self, offset: usize, text: String) -> Self {
        Self { lines_before: self.line(offset) - 1, ..Self::verbatim(self.path.clone(), text) }
    }

    /// What to do about the character at `offset`, if it comes from how the file was saved.
    pub fn damage(&self, offset: usize) -> Option<&'static str> {
        match self.text[offset..].chars().next()? {
            '\u{fffd}' if self.is_lossy => Some("these bytes are not UTF-8; save the file as UTF-8"),
            '\u{1b}' => Some("this starts a terminal's colour code; save the text without colour"),
            '\u{1a}' => Some("this is Ctrl-Z, which `copy` on Windows puts at the end of a file; delete it"),
            _ => None,
        }
    }

    /// The bytes of the text that a token of its `grammar!` stands for, given that token's own.
    pub fn origin(&self, token: Range<usize>) -> Range<usize> {
        let count: usize = self.origins.partition_point(|(start, _)| *start <= token.start);
        self.origins[..count].last().map_or(token, |(_, origin)| origin.clone())
    }

    /// The line, from 1, that holds the byte at `offset`.
    pub fn line(&self, offset: usize) -> usize {
        self.lines_before + self.line_starts.partition_point(|&start| start <= offset)
    }

    /// The offset at which `line` starts, which past the last line is the end of the text.
    pub fn line_start(&self, line: usize) -> usize {
        self.line_starts.get(line - 1 - self.lines_before).copied().unwrap_or(self.text.len())
    }
}

/// `path` itself, or if it is a folder the files in it at any depth. Of what is in it, only that which is `wanted` and not
/// hidden counts.
pub fn files(path: &Path, wanted: fn(&Path) -> bool) -> Vec<Result<PathBuf, Failure>> {
    if !path.is_dir() {
        return vec![Ok(path.into())];
    }
    let is_hidden = |entry: &DirEntry| -> bool { entry.file_name().as_encoded_bytes().starts_with(b".") };
    let counts = |entry: &DirEntry| -> bool { entry.depth() == 0 || !is_hidden(entry) && wanted(entry.path()) };
    let entries = WalkDir::new(path).sort_by_file_name().into_iter().filter_entry(counts);
    let found =
        entries.map(|entry| entry.map(DirEntry::into_path).map_err(|error| Failure::Message(error.to_string())));
    found.filter(|path| path.as_ref().map_or(true, |path| path.is_file())).collect()
}

/// What messages call the file at `path`, or standard input if that is `-`; and its bytes, of which `limit` MiB will do.
pub fn read_bytes(path: &Path, limit: usize) -> Result<(String, Vec<u8>), Failure> {
    let is_stdin: bool = path == Path::new("-");
    let name: String = if is_stdin { "<stdin>".into() } else { path.display().to_string() };
    let mut bytes: Vec<u8> = Vec::new();
    // It reads at most one byte more than the limit, so that an endless stream ends.
    let mut read = |reader: &mut dyn Read| reader.take((limit << 20) as u64 + 1).read_to_end(&mut bytes);
    match if is_stdin { read(&mut io::stdin()) } else { File::open(path).and_then(|mut file| read(&mut file)) } {
        Ok(length) if length <= limit << 20 => Ok((name, bytes)),
        Ok(_) => Err(refuse(&name, &format!("it is larger than the limit of {limit} MiB"))),
        Err(error) => Err(refuse(&name, &error.to_string())),
    }
}

/// The `bytes` of the file with this `name`, which must be UTF-8 as they are.
pub fn utf8<'a>(name: &str, bytes: &'a [u8]) -> Result<&'a str, Failure> {
    str::from_utf8(bytes).map_err(|error| {
        let (line, _) = Lines::new(bytes).position(error.valid_up_to());
        refuse(name, &format!("line {line} is not UTF-8"))
    })
}

fn refuse(name: &str, cause: &str) -> Failure {
    Failure::Message(format!("cannot read {name}: {cause}"))
}
