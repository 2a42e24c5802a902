//! Where a stretch of C, C++, D, Go, Java or Rust ends.
//!
//! Bison knows only the literals of C. A file that it would refuse need not say which language it holds, so there one set
//! of rules covers the literals of all. They disagree on whether comments nest, and on C's spliced lines and digraphs.
//! Every position returned is just after an ASCII byte or at the end of the text.

use super::dialect::Dialect;
use crate::support::Place;

/// Something that is still open at the end of the text.
pub struct Unclosed {
    /// What opened it.
    pub place: Place,
    /// What it is, such as "comment".
    pub what: &'static str,
    /// What would close it.
    pub closer: &'static str,
}

/// The position after something, if it ends.
pub type End = Result<usize, Unclosed>;

/// How far to look for the end of a character literal. `'\u{10FFFF}'` is the longest.
const LONGEST_CHARACTER: usize = 16;

/// The longest delimiter that C++ allows a raw string.
const LONGEST_DELIMITER: usize = 16;

/// A text with code in it.
pub struct Code<'a> {
    /// The whole file.
    pub bytes: &'a [u8],
    /// The tool that it is for, which may tell the language.
    pub dialect: Dialect,
}

impl Code<'_> {
    /// The byte at `at`, or 0 past the end.
    #[inline(always)]
    pub fn byte(&self, at: usize) -> u8 {
        if at < self.bytes.len() { self.bytes[at] } else { 0 }
    }

    /// The position of the next line feed, or the end.
    pub fn line_end(&self, mut at: usize) -> usize {
        while at < self.bytes.len() && self.bytes[at] != b'\n' {
            at += 1;
        }
        at
    }

    /// Whether the code is read by the rules of C, as Bison reads all code.
    fn is_c(&self) -> bool {
        matches!(self.dialect, Dialect::Yacc | Dialect::Bison)
    }

    /// The position after any backslashes that end their lines at `at`. C joins such a line to the next.
    fn after_splices(&self, mut at: usize) -> usize {
        while self.byte(at) == b'\\' && self.is_c() {
            let blanks: usize = self.bytes[at + 1..].iter().take_while(|byte| b" \t\r".contains(byte)).count();
            if self.byte(at + 1 + blanks) != b'\n' {
                break;
            }
            at += blanks + 2;
        }
        at
    }

    /// The end of a `//` comment in code.
    fn line_comment(&self, mut at: usize) -> usize {
        while at < self.bytes.len() && self.bytes[at] != b'\n' {
            at = self.after_splices(at).max(at + 1);
        }
        at
    }

    /// The end of the OCaml comment whose `(*` is at `start`.
    pub fn ocaml_comment(&self, start: usize) -> End {
        self.delimited(start, "(*", "*)", true)
    }

    /// The end of the block whose `{` is at `start`.
    pub fn braces(&self, start: usize) -> End {
        let mut at: usize = start;
        let mut depth: usize = 0;
        while at < self.bytes.len() {
            match (self.bytes[at], self.byte(at + 1)) {
                (b'{', _) => depth += 1,
                (b'}', _) if depth <= 1 => return Ok(at + 1),
                (b'}', _) => depth -= 1,
                // `<%` and `%>` are braces in C, though only a `}` ends the block. `<<%` is a shift and a remainder.
                (b'<', b'<') => at += 1,
                (b'<', b'%') if self.is_c() => depth += 1,
                (b'%', b'>') if self.is_c() => depth = depth.saturating_sub(1),
                _ => {}
            }
            at = self.step(at)?;
        }
        Err(unclosed(start, "{", "brace", "}"))
    }

    /// The end of the prologue whose `%{` is at `start`.
    pub fn prologue(&self, start: usize) -> End {
        let mut at: usize = start + 2;
        while at < self.bytes.len() {
            if self.bytes[at] == b'%' && self.byte(at + 1) == b'}' {
                return Ok(at + 2);
            }
            at = self.step(at)?;
        }
        Err(unclosed(start, "%{", "prologue", "%}"))
    }

    /// The end of the type whose `<` is at `start`.
    pub fn tag(&self, start: usize) -> End {
        let mut depth: usize = 0;
        for at in start..self.bytes.len() {
            match self.bytes[at] {
                b'<' => depth += 1,
                b'>' if self.bytes[at - 1] == b'-' => {}
                b'>' if depth == 1 => return Ok(at + 1),
                b'>' => depth -= 1,
                _ => {}
            }
        }
        Err(unclosed(start, "<", "type tag", ">"))
    }

    /// The position of the colon that ends the type whose `->` is at `start`.
    pub fn rule_type(&self, start: usize) -> End {
        let mut at: usize = start;
        while at < self.bytes.len() {
            match (self.bytes[at], self.byte(at + 1)) {
                (b':', b':') => at += 2,
                (b':', _) => return Ok(at),
                _ => at += 1,
            }
        }
        Err(unclosed(start, "->", "type", ":"))
    }

    /// The end of the comment whose `/*` is at `start`.
    pub fn comment(&self, start: usize, nests: bool) -> End {
        self.delimited(start, "/*", "*/", nests)
    }

    /// The end of a comment whose marks are two bytes each.
    fn delimited(&self, start: usize, opener: &str, closer: &'static str, nests: bool) -> End {
        let mut at: usize = self.after_splices(start + 1) + 1;
        let mut depth: usize = 1;
        while at + 1 < self.bytes.len() {
            let next: usize = if self.bytes[at] == b'*' { self.after_splices(at + 1) } else { at + 1 };
            let pair: [u8; 2] = [self.bytes[at], self.byte(next)];
            if pair == closer.as_bytes() {
                depth -= 1;
                at = next;
            } else if nests && pair == opener.as_bytes() {
                depth += 1;
                at = next;
            }
            at += 1;
            if depth == 0 {
                return Ok(at);
            }
        }
        Err(unclosed(start, &opener[..if self.byte(start + 1) == b'*' { 2 } else { 1 }], "comment", closer))
    }

    /// The end of the comment, literal, word or single byte at `at`.
    fn step(&self, at: usize) -> End {
        match self.bytes[at] {
            b'(' if self.byte(at + 1) == b'*' && matches!(self.dialect, Dialect::Ocaml(_)) => self.ocaml_comment(at),
            b'/' if self.byte(self.after_splices(at + 1)) == b'*' => {
                self.comment(at, self.dialect == Dialect::Grmtools)
            }
            b'/' if self.byte(self.after_splices(at + 1)) == b'/' => Ok(self.line_comment(at)),
            b'"' | b'\'' if self.dialect == Dialect::Bison => self.c_literal(at),
            _ if self.dialect == Dialect::Bison => Ok(at + 1),
            // In OCaml a backquote starts the name of a variant.
            b'`' if matches!(self.dialect, Dialect::Ocaml(_)) => Ok(at + 1),
            b'"' => self.string(at),
            b'`' => self.after(at + 1, b"`").ok_or(unclosed(at, "`", "string", "`")),
            b'\'' => Ok(self.character(at)),
            b'0'..=b'9' => Ok(self.number(at)),
            b'a'..=b'z' | b'A'..=b'Z' | b'_' => self.word(at),
            _ => Ok(at + 1),
        }
    }

    /// A string or character of C, which ends on its line.
    fn c_literal(&self, start: usize) -> End {
        let mut at: usize = self.after_splices(start + 1);
        while at < self.bytes.len() && self.bytes[at] != b'\n' {
            if self.bytes[at] == self.bytes[start] {
                return Ok(at + 1);
            }
            at = self.after_splices(at + 1 + usize::from(self.bytes[at] == b'\\'));
        }
        Err(unclosed(start, "\"", "literal", "\""))
    }

    /// A string, which may span lines as in Rust, or one of Java's text blocks.
    fn string(&self, start: usize) -> End {
        let is_block: bool = self.bytes[start..].starts_with(b"\"\"\"") && self.byte(start + 3).is_ascii_whitespace();
        let quote: &'static str = if is_block { "\"\"\"" } else { "\"" };
        let mut at: usize = start + quote.len();
        while at < self.bytes.len() {
            match self.bytes[at] {
                b'\\' => at += 2,
                b'"' if self.bytes[at..].starts_with(quote.as_bytes()) => return Ok(at + quote.len()),
                _ => at += 1,
            }
        }
        Err(unclosed(start, quote, "string", quote))
    }

    /// A character literal; or else only the quote, which then starts a lifetime or a label.
    fn character(&self, start: usize) -> usize {
        let word_end: usize = self.word_end(start + 1);
        if word_end > start + 1 {
            return if self.byte(word_end) == b'\'' { word_end + 1 } else { start + 1 };
        }
        let mut at: usize = start + 1;
        while at < start + LONGEST_CHARACTER {
            match self.byte(at) {
                b'\'' => return at + 1,
                b'\n' => break,
                b'\\' => at += 2,
                _ => at += 1,
            }
        }
        start + 1
    }

    /// A number, with C++'s separators as in `1'000`.
    fn number(&self, start: usize) -> usize {
        let mut at: usize = self.word_end(start);
        while self.byte(at) == b'\'' && self.byte(at + 1).is_ascii_hexdigit() {
            at = self.word_end(at + 1);
        }
        at
    }

    /// A word, with the raw string that it may be the prefix of.
    fn word(&self, start: usize) -> End {
        let end: usize = self.word_end(start);
        if !matches!(self.byte(end), b'"' | b'#') {
            return Ok(end);
        }
        let rest: &[u8] = &self.bytes[end..];
        let (opener, closer): (usize, Vec<u8>) = match &self.bytes[start..end] {
            b"r" | b"br" | b"cr" => {
                let hashes: usize = rest.iter().take(255).take_while(|&&byte| byte == b'#').count();
                if self.byte(end + hashes) != b'"' {
                    return Ok(end);
                }
                (hashes + 1, [b"\"", &rest[..hashes]].concat())
            }
            b"R" | b"LR" | b"uR" | b"UR" | b"u8R" if rest[0] == b'"' => {
                let Some(open) = rest.iter().take(LONGEST_DELIMITER + 2).position(|&byte| byte == b'(') else {
                    return Ok(end);
                };
                (open + 1, [b")", &rest[1..open], b"\""].concat())
            }
            _ => return Ok(end),
        };
        let place: Place = Place::new(start, end + opener);
        self.after(place.end, &closer).ok_or(Unclosed { place, what: "raw string", closer: "\"" })
    }

    fn word_end(&self, mut at: usize) -> usize {
        while matches!(self.byte(at), b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | 0x80..) {
            at += 1;
        }
        at
    }

    fn after(&self, start: usize, closer: &[u8]) -> Option<usize> {
        let found: usize = self.bytes[start..].windows(closer.len()).position(|window| window == closer)?;
        Some(start + found + closer.len())
    }
}

fn unclosed(start: usize, opener: &str, what: &'static str, closer: &'static str) -> Unclosed {
    Unclosed { place: Place::new(start, start + opener.len()), what, closer }
}
