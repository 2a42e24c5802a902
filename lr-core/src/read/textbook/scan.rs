//! From text to lines of atoms. Afterwards no LaTeX, Markdown or typography is left, and blank lines are gone.

use super::atom::{Atom, Kind};
use super::spelling;
use crate::support::Place;

/// How many characters a quotation or a marked name may have, which keeps scanning linear.
const REACH: usize = 200;

/// Which characters are markup in a text.
#[derive(Clone, Copy, Default)]
struct Style {
    /// Braces group, `\\` ends a line, and every command must be known.
    latex: bool,
    /// `&` aligns.
    aligned: bool,
    /// `<name>` is a name.
    angled: bool,
}

impl Style {
    fn of(text: &str) -> Self {
        let has = |command: &str| -> bool {
            text.match_indices(command).any(|(at, _)| {
                !text[at + command.len()..].starts_with(|c: char| c.is_ascii_lowercase())
                    && !text[..at].ends_with(['\'', '"'])
            })
        };
        let latex: bool = ["\\to", "\\rightarrow", "\\longrightarrow", "\\Rightarrow", "\\begin"].into_iter().any(has)
            || text.lines().any(|line| line.trim_start().starts_with("$$"));
        let angled: bool = text.split(['\n', '\r']).any(|line| {
            let Some((margin, rest)) = line.split_once('<') else { return false };
            let after: &str = rest.split_once('>').map_or("x", |(_, after)| after.trim_start());
            !margin.contains([':', '>', '→', '=', '|', '#', '/'])
                && (after.starts_with([':', '-', '=', '→', '⟶', '\\', '&']) || after.is_empty() && text.contains("::="))
        });
        Self { latex, aligned: latex && (has("\\begin") || text.contains("\\\\") || text.contains("&\\")), angled }
    }
}

/// The lines of a grammar. The first atom's gap is the indentation.
pub fn scan(text: &str) -> Vec<Vec<Atom>> {
    scan_as(text, Style::of(text))
}

/// The atoms of a parser's input.
pub fn scan_input(text: &str) -> Vec<Atom> {
    scan_as(text, Style { latex: text.contains('\\') || text.contains("_{"), ..Style::default() }).concat()
}

fn scan_as(text: &str, style: Style) -> Vec<Vec<Atom>> {
    let mut scanner: Scanner<'_> = Scanner { style, ..Scanner::default() };
    for line in text.split_inclusive(['\n', '\r', '\u{b}', '\u{c}', '\u{85}', '\u{2028}', '\u{2029}']) {
        scanner.scan_line(line);
    }
    scanner.lines
}

#[derive(Default)]
struct Scanner<'a> {
    style: Style,
    /// What is left of the line.
    rest: &'a str,
    /// The offset of the end of the line.
    end: usize,
    /// The offset of the spelling being read.
    start: usize,
    gap: usize,
    /// Whether this line has its mathematics between `$`s.
    dollars: bool,
    /// Whether this line has its rules between backquotes.
    code: bool,
    /// The mark of the code fence that is open.
    fence: Option<char>,
    atoms: Vec<Atom>,
    lines: Vec<Vec<Atom>>,
}

impl<'a> Scanner<'a> {
    fn scan_line(&mut self, line: &'a str) {
        self.end += line.len();
        let bare: &str = line.trim_start_matches(|c: char| c.is_whitespace() || spelling::is_invisible(c));
        let body: &str =
            bare.trim_start_matches(|c: char| c.is_numeric() || c.is_whitespace() || "-*+•>.()".contains(c));
        let dollars: usize = line.matches('$').count() - line.matches("\\$").count();
        self.dollars = dollars.is_multiple_of(2)
            && (body.starts_with('$') || line.contains("$\\") || self.style.latex && line.contains("$$"));
        self.code = body.starts_with('`') || line.matches('`').count() == 2 && line.contains(": `");
        self.rest = line;
        while let Some(c) = self.rest.chars().next() {
            self.start = self.end - self.rest.len();
            self.rest = &self.rest[c.len_utf8()..];
            self.character(c);
        }
        self.break_line();
    }

    fn break_line(&mut self) {
        self.gap = 0;
        if !self.atoms.is_empty() {
            self.lines.push(std::mem::take(&mut self.atoms));
        }
    }

    fn push(&mut self, kind: Kind, text: impl Into<String>) {
        let place: Place = Place::new(self.start, self.end - self.rest.len());
        self.atoms.push(Atom { kind, text: text.into(), place, gap: std::mem::take(&mut self.gap) });
    }

    fn eat(&mut self, text: &str) -> bool {
        self.rest.strip_prefix(text).map(|rest| self.rest = rest).is_some()
    }

    /// The text before `close` and the text after it, if it is near.
    fn until(&self, close: &str) -> Option<(&'a str, &'a str)> {
        let mut offsets = self.rest.char_indices().take(REACH).map(|(at, _)| at);
        offsets
            .find(|&at| self.rest[at..].starts_with(close))
            .map(|at| (&self.rest[..at], &self.rest[at + close.len()..]))
    }

    /// Takes the text up to `close`, if it passes `test`.
    fn take(&mut self, close: &str, test: impl Fn(&str) -> bool) -> Option<&'a str> {
        let (inside, rest): (&str, &str) = self.until(close).filter(|(inside, _)| test(inside))?;
        self.rest = rest;
        Some(inside)
    }

    /// Whether the next character would touch a name.
    fn follows_name(&self) -> bool {
        let is_name = |atom: &Atom| atom.kind == Kind::Whole || atom.is(|c| c.is_alphanumeric() || c == '\'');
        self.gap == 0 && self.atoms.last().is_some_and(is_name)
    }

    fn character(&mut self, written: char) {
        match spelling::plain(written) {
            '\t' => self.gap += 4,
            c if c.is_whitespace() => self.gap += 1,
            c if spelling::is_invisible(c) => {}
            '\u{fffd}' => self.push(Kind::Bad, "this is not UTF-8"),
            'Î' | 'Ï' | 'â' if self.eat("µ") || self.eat("†’") => {
                self.push(Kind::Bad, "this is UTF-8 that was once read in another encoding");
            }
            c if c.is_control() || ('\u{e000}'..='\u{f8ff}').contains(&c) => {
                self.push(Kind::Bad, format!("the character U+{:04X} has no agreed meaning", u32::from(c)));
            }
            '`' | '~' | '"' | '\'' if self.fence(written) => {}
            '$' if self.dollars => {}
            '`' if self.code => {}
            '&' if self.entity() => {}
            '&' if self.style.aligned => self.gap += 1,
            '~' if self.style.latex => self.gap += 1,
            '{' | '}' if self.style.latex && !self.is_lone_brace() => {}
            '^' if self.eat("\\prime") || self.eat("{\\prime}") || self.eat("{'}") => self.push(Kind::Plain, '\''),
            '_' if self.follows_name() && self.eat("{") => self.subscript("}"),
            '<' if self.eat("sub>") => self.subscript("</sub>"),
            '<' if self.style.angled && self.angled(">") => {}
            '⟨' if self.angled("⟩") => {}
            '*' if self.emphasis() => {}
            '\\' => self.backslash(),
            '″' => (0..2).for_each(|_| self.push(Kind::Plain, '\'')),
            quote @ ('\'' | '"' | '`') => self.quote(quote),
            c => match spelling::subscript(c) {
                Some(low) => self.subscript_character(low),
                None => self.push(Kind::Plain, c),
            },
        }
    }

    /// Takes a fence of three or more of `mark`, with the name of its language. A rule may share its line.
    fn fence(&mut self, mark: char) -> bool {
        let may_open: bool = match mark {
            '`' => true,
            '~' => self.atoms.is_empty(),
            // Python's triple quotes are also a way to quote a quote, so they open only the whole text.
            _ => self.atoms.is_empty() && self.lines.is_empty(),
        };
        let closes: bool = self.fence == Some(mark);
        if !(closes || may_open) || !self.rest.chars().take(2).eq([mark; 2]) {
            return false;
        }
        let after: &str = self.rest.trim_start_matches(mark);
        let is_language: bool = after.trim().chars().all(|c| c.is_ascii_alphanumeric() || "-+_.{}".contains(c));
        self.rest = if !closes && is_language { "" } else { after };
        self.fence = (!closes).then_some(mark);
        true
    }

    /// A brace with a space on both sides groups nothing worth grouping, and is meant to be seen.
    fn is_lone_brace(&self) -> bool {
        self.gap > 0 && self.rest.chars().next().is_none_or(char::is_whitespace)
    }

    fn subscript_character(&mut self, c: char) {
        // A subscript character is longer than the digit that it stands for.
        if !self.atoms.last().is_some_and(|last| last.is(char::is_numeric) && last.place.end - last.place.start > 1) {
            self.push(Kind::Plain, '_');
        }
        self.push(Kind::Plain, c);
    }

    fn subscript(&mut self, close: &str) {
        match self.take(close, |inside| !inside.is_empty() && inside.chars().all(char::is_alphanumeric)) {
            Some(inside) => ['_'].into_iter().chain(inside.chars()).for_each(|c| self.push(Kind::Plain, c)),
            None => self.push(Kind::Bad, "a subscript holds letters and digits, and must be closed"),
        }
    }

    fn entity(&mut self) -> bool {
        if self.eat("nbsp;") {
            self.gap += 1;
            return true;
        }
        let found: Option<char> = self.take(";", |name| spelling::named(name).is_some()).and_then(spelling::named);
        found.map(|c| self.push(Kind::Plain, c)).is_some()
    }

    /// `**id**` and `*expr*`. Between symbols, as in `a*b*c`, stars are terminals.
    fn emphasis(&mut self) -> bool {
        let before: &str = self.rest;
        let is_bold: bool = self.eat("*");
        let close: &str = if is_bold { "**" } else { "*" };
        let is_name = |name: &str| -> bool {
            name.starts_with(char::is_alphabetic)
                && name.chars().all(|c| c.is_alphanumeric() || "_'".contains(c))
                && (is_bold || name.starts_with(char::is_lowercase) && name.len() > 2)
        };
        let is_free: bool = if is_bold { !self.follows_name() } else { self.gap > 0 || self.atoms.is_empty() };
        let found: Option<&str> = self.take(close, |name| is_free && is_name(name));
        match found {
            Some(name) => self.push(Kind::Whole, name),
            None => self.rest = before,
        }
        found.is_some()
    }

    fn angled(&mut self, close: &str) -> bool {
        let is_latex: bool = close != ">";
        let name = |inside: &str| -> String { unmark(if is_latex { inside.trim() } else { inside }) };
        let is_name = |inside: &str| -> bool {
            let name: String = name(inside);
            name.starts_with(char::is_alphabetic)
                && !name.ends_with([' ', '-'])
                && name.chars().all(|c| c.is_alphanumeric() || "_-' ".contains(c))
        };
        self.take(close, is_name).map(|inside| self.push(Kind::Angled, format!("<{}>", name(inside)))).is_some()
    }

    fn quote(&mut self, quote: char) {
        let is_prime: bool = quote == '\'' && self.follows_name();
        let quoted: Option<(String, &str)> = quotation(self.rest, quote).filter(|(inside, _)| {
            // `E'+'T` quotes the plus, while `E'+T'` has two primes.
            !is_prime || !inside.is_empty() && inside.chars().all(|c| c.is_ascii_punctuation() && c != '\'')
        });
        if let Some((inside, rest)) = quoted {
            self.rest = rest;
            self.push(Kind::Quoted, inside);
        } else if !is_prime && self.gap > 0 && self.rest.starts_with(|c: char| !c.is_whitespace()) {
            self.push(Kind::Bad, "this quotation is not closed");
        } else {
            self.push(Kind::Plain, quote);
        }
    }

    fn backslash(&mut self) {
        let length: usize = self.rest.bytes().take_while(u8::is_ascii_alphabetic).count();
        if length > 0 {
            return self.command(length);
        }
        let opens_line: bool = self.atoms.is_empty();
        match self.rest.chars().next() {
            Some('\\') if self.style.latex => {
                self.eat("\\");
                if self.rest.starts_with('[') {
                    self.take("]", |size| ["pt", "em", "ex", "mm"].iter().any(|unit| size.ends_with(unit)));
                }
                self.break_line();
            }
            Some(' ' | ',' | ';' | ':' | '!' | '(' | ')' | '[' | ']') if self.style.latex || opens_line => {
                self.rest = &self.rest[1..];
                self.gap += 1;
            }
            Some(c @ ('{' | '}' | '$' | '#' | '%' | '&' | '_' | '*' | '|')) => {
                self.rest = &self.rest[1..];
                // In LaTeX `\|` is one more way to draw a bar.
                let is_plain: bool = c == '_' || c == '$' || c == '|' && self.style.latex;
                self.push(if is_plain { Kind::Plain } else { Kind::Quoted }, c);
            }
            _ => self.push(Kind::Plain, '\\'),
        }
    }

    fn command(&mut self, length: usize) {
        let before: &str = self.rest;
        let (name, rest): (&str, &str) = before.split_at(length);
        self.rest = rest;
        let is_among = |names: &str| -> bool { names.split(' ').any(|known| known == name) };
        match name {
            "langle" if self.angled("\\rangle") => {}
            "newline" | "cr" => self.break_line(),
            "begin" | "end" | "label" | "tag" | "hspace" | "phantom" if self.eat("{") => {
                let argument: Option<&str> = self.take("}", |_| true);
                let has_columns: bool = matches!(argument, Some("array" | "tabular" | "alignat" | "alignat*"));
                if name == "begin" && has_columns && self.eat("{") {
                    self.take("}", |_| true);
                }
                self.gap += 1;
            }
            _ if is_among(spelling::LAYOUT) => self.gap += if name.ends_with("quad") { 4 } else { 0 },
            _ if is_among(spelling::FONTS) => self.font(),
            _ => match spelling::named(name) {
                Some(c) => self.push(Kind::Plain, c),
                None if self.style.latex => self.push(Kind::Bad, format!("`\\{name}` is not a known LaTeX command")),
                None => {
                    self.rest = before;
                    self.push(Kind::Plain, '\\');
                }
            },
        }
    }

    /// The argument of `\text` and its like, in which each word is a name.
    fn font(&mut self) {
        let before: &str = self.rest;
        let is_simple =
            |inside: &str| -> bool { unmark(inside).chars().all(|c| c.is_alphanumeric() || " _-'".contains(c)) };
        match self.eat("{").then(|| self.take("}", |inside| is_simple(inside) && !inside.contains('{'))).flatten() {
            Some(inside) => unmark(inside).split_whitespace().for_each(|word| self.name(word)),
            None if self.style.latex => self.rest = before,
            None => self.push(Kind::Bad, "this command needs a name in braces"),
        }
    }

    fn name(&mut self, word: &str) {
        self.push(
            if word.chars().count() == 1 && !word.starts_with(char::is_alphabetic) { Kind::Plain } else { Kind::Whole },
            word,
        );
    }
}

/// A name without the font command around it.
fn unmark(text: &str) -> String {
    let inner: Option<&str> =
        text.strip_prefix('\\').and_then(|text| text.strip_suffix('}')?.split_once('{')).map(|(_, name)| name);
    inner
        .unwrap_or(text)
        .replace("\\_", "_")
        .chars()
        .map(|c| if c.is_whitespace() { ' ' } else { spelling::plain(c) })
        .collect()
}

/// What is quoted at the start of `text`, and what follows the closing quote. A quote with a space inside is a terminal.
fn quotation(text: &str, quote: char) -> Option<(String, &str)> {
    for (written, meant) in [(format!("\\{quote}"), quote), (quote.to_string(), quote), ("\\\\".into(), '\\')] {
        if let Some(rest) = text.strip_prefix(&written).and_then(|rest| rest.strip_prefix(quote)) {
            return Some((meant.into(), rest));
        }
    }
    let closes = |c: char| -> bool { spelling::plain(c) == quote || quote == '`' && c == '\'' };
    let (at, close): (usize, char) = text.char_indices().take(REACH).find(|&(_, c)| closes(c))?;
    let plain = |c: char| -> char { if "−∗′".contains(c) { spelling::plain(c) } else { c } };
    let visible = text[..at].chars().filter(|&c| !spelling::is_invisible(c));
    let inside: String = visible.map(|c| if c.is_whitespace() { ' ' } else { plain(c) }).collect();
    let is_text: bool =
        (inside == " " || inside.trim() == inside) && !inside.contains(|c: char| c == '\u{fffd}' || c.is_control());
    is_text.then(|| (inside, &text[at + close.len_utf8()..]))
}
