//! The tokens of a Yacc file, up to its second `%%`. A block of code is one token.

use super::code::{Code, End, Unclosed};
use super::dialect::Dialect;
use crate::support::{Diagnostic, Place};

/// What a token is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// `expr`, `api.value-type`.
    Name,
    /// `'+'`.
    Character,
    /// `"=="`, also where it is written `_("==")`.
    String,
    /// `258`, `0x102`.
    Number,
    /// `%token`.
    Directive,
    /// `<int>`.
    Tag,
    /// `{ … }` or `%?{ … }`.
    Code,
    /// `%{ … %}`.
    Prologue,
    /// `[name]` after a symbol, `-> Type` after a rule's name, or the free text after some directives.
    Remark,
    /// Jison's `-> $1 + $3`, which is not read.
    ArrowAction,
    /// `:`.
    Colon,
    /// `|`.
    Bar,
    /// `;`.
    Semicolon,
    /// The first `%%`.
    Separator,
    /// Any other character.
    Other,
    /// The second `%%`, or where the text ends.
    End,
}

/// One token.
#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    /// What it is.
    pub kind: Kind,
    /// As the file spells it.
    pub text: &'a str,
    /// Where it is.
    pub place: Place,
}

impl Token<'_> {
    /// A directive as Bison spells it. Other tools take any case, and the signs of early Yacc.
    pub fn directive(&self) -> String {
        match self.text {
            "%<" => "%left".into(),
            "%>" => "%right".into(),
            "%2" => "%nonassoc".into(),
            "%0" => "%token".into(),
            "%=" => "%prec".into(),
            text => text.to_ascii_lowercase().replace('_', "-"),
        }
    }

    /// Whether it is one of these directives, which have spaces between them.
    pub fn is_directive(&self, names: &str) -> bool {
        self.kind == Kind::Directive && {
            let own: String = self.directive();
            names.split(' ').any(|name| name == own)
        }
    }
}

/// What the scanner found.
pub struct Scanned<'a> {
    /// The last is [`Kind::End`].
    pub tokens: Vec<Token<'a>>,
    /// False if something unclosed hid the rest of the file.
    pub is_whole: bool,
}

/// Splits `text` into tokens. As [`Dialect::Bison`], code has only the literals of C.
pub fn scan<'a>(text: &'a str, dialect: Dialect, diagnostics: &mut Vec<Diagnostic>) -> Scanned<'a> {
    let code: Code<'a> = Code { bytes: text.as_bytes(), dialect };
    let mut scanner: Scanner<'a, '_> = Scanner { text, code, tokens: Vec::new(), in_rules: false, diagnostics };
    let mut at: usize = 0;
    let mut is_whole: bool = true;
    while at < text.len() && !(scanner.in_rules && scanner.code.byte(at) == b'%' && scanner.code.byte(at + 1) == b'%') {
        match scanner.step(at) {
            Ok(end) => at = end,
            Err(Unclosed { place, what, closer }) => {
                let problem: Diagnostic = Diagnostic::error(place, format!("this {what} is never closed"));
                scanner.diagnostics.push(problem.note(format!("the file ends before a matching `{closer}`")));
                is_whole = false;
                at = text.len();
            }
        }
    }
    let end: usize = text[..at].trim_end().len();
    scanner.push(Kind::End, end, end);
    Scanned { tokens: scanner.tokens, is_whole }
}

struct Scanner<'a, 'd> {
    text: &'a str,
    code: Code<'a>,
    tokens: Vec<Token<'a>>,
    in_rules: bool,
    diagnostics: &'d mut Vec<Diagnostic>,
}

impl Scanner<'_, '_> {
    /// Takes the token, comment or blank at `at`.
    fn step(&mut self, at: usize) -> End {
        let (kind, end): (Kind, usize) = match (self.code.byte(at), self.code.byte(at + 1)) {
            // Old grammars have commas between names.
            (b' ' | b'\t'..=b'\r' | b',', _) => return Ok(at + 1),
            (b'/', b'*') => return self.code.comment(at, false),
            (b'/', b'/') => return Ok(self.code.line_end(at)),
            (b'#', _) if self.text[at..].starts_with("#line ") => return Ok(self.code.line_end(at)),
            (b'_', b'(') if self.code.byte(at + 2) == b'"' => {
                let end: usize = self.quoted(at + 2);
                return Ok(end + usize::from(self.code.byte(end) == b')'));
            }
            (b'\'' | b'"', _) => return Ok(self.quoted(at)),
            (b'%', b'%') => {
                self.in_rules = true;
                (Kind::Separator, at + 2)
            }
            (b'%', b'{') => (Kind::Prologue, self.code.prologue(at)?),
            (b'%', b'?') if self.code.byte(self.after_blanks(at + 2)) == b'{' => {
                (Kind::Code, self.code.braces(self.after_blanks(at + 2))?)
            }
            (b'%', b'a'..=b'z' | b'A'..=b'Z') => return Ok(self.directive(at)),
            (b'%', b'<' | b'>' | b'=' | b'0' | b'2') => (Kind::Directive, at + 2),
            (b'(', b'*') if matches!(self.code.dialect, Dialect::Ocaml(_)) => return self.code.ocaml_comment(at),
            (b'-', b'>') if self.in_rules && self.is_rule_type(at) => (Kind::Remark, self.code.rule_type(at)?),
            (b'-', b'>') if self.in_rules => (Kind::ArrowAction, self.code.line_end(at)),
            (b'[', _) => self.reference(at),
            (b'{', _) => (Kind::Code, self.code.braces(at)?),
            (b'<', _) => (Kind::Tag, self.code.tag(at)?),
            (b':', _) => (Kind::Colon, at + 1),
            (b'|', _) => (Kind::Bar, at + 1),
            (b';', _) => (Kind::Semicolon, at + 1),
            (b'0'..=b'9', _) => (Kind::Number, self.name_end(at)),
            (b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'.' | b'$', _) => (Kind::Name, self.name_end(at)),
            _ => match self.character(at) {
                c if c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}') => return Ok(at + c.len_utf8()),
                c if is_letter(c) => (Kind::Name, self.name_end(at)),
                c => (Kind::Other, at + c.len_utf8()),
            },
        };
        Ok(self.push(kind, at, end))
    }

    fn push(&mut self, kind: Kind, start: usize, end: usize) -> usize {
        self.tokens.push(Token { kind, text: &self.text[start..end], place: Place { start, end } });
        end
    }

    /// Whether the `->` at `at` follows the name of a rule, as in grmtools, and not a symbol of an alternative.
    fn is_rule_type(&self, at: usize) -> bool {
        let [.., before, Token { kind: Kind::Name, .. }] = self.tokens[..] else { return false };
        let next: &str = self.text[at + "->".len()..].trim_start();
        // A rule needs no `;` before it, so a name that starts its line may start one.
        let starts_line: bool =
            self.text[before.place.end..at].contains('\n') && !matches!(before.kind, Kind::Colon | Kind::Bar);
        matches!(before.kind, Kind::Separator | Kind::Semicolon | Kind::Code) || starts_line && !next.starts_with('$')
    }

    fn character(&self, at: usize) -> char {
        self.text[at..].chars().next().unwrap_or_default()
    }

    fn name_end(&self, mut at: usize) -> usize {
        loop {
            match self.code.byte(at) {
                b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | b'.' | b'$' => at += 1,
                0x80.. if is_letter(self.character(at)) => at += self.character(at).len_utf8(),
                b'-' if self.code.byte(at + 1) != b'>' => at += 1,
                _ => return at,
            }
        }
    }

    fn after_blanks(&self, mut at: usize) -> usize {
        while self.code.byte(at).is_ascii_whitespace() {
            at += 1;
        }
        at
    }

    fn reference(&self, start: usize) -> (Kind, usize) {
        let close: usize = self.after_blanks(self.name_end(self.after_blanks(start + 1)));
        if self.code.byte(close) == b']' { (Kind::Remark, close + 1) } else { (Kind::Other, start + 1) }
    }

    /// Takes a directive, and with it the rest of the line where that is bare Rust or a message.
    fn directive(&mut self, start: usize) -> usize {
        let end: usize = self.push(Kind::Directive, start, self.name_end(start + 1));
        let next: u8 = self.code.byte(self.after_blanks(end));
        let takes_line: bool = match &self.text[start..end] {
            "%actiontype" | "%parse-generics" | "%epp" => true,
            "%parse-param" | "%error" => !matches!(next, b'{' | b'/'),
            _ => false,
        };
        if takes_line { self.push(Kind::Remark, end, self.code.line_end(end)) } else { end }
    }

    /// Takes a literal, or reports that its line does not close it.
    fn quoted(&mut self, start: usize) -> usize {
        let quote: u8 = self.code.byte(start);
        // grmtools has no escapes, so `'\'` is a backslash. There, the first character may also be the quote.
        let is_raw: bool = self.code.dialect == Dialect::Grmtools;
        let holds_quote: bool = is_raw && self.code.byte(start + 1) == quote && self.code.byte(start + 2) == quote;
        let mut at: usize = start + 1 + usize::from(holds_quote);
        while at < self.text.len() && self.code.byte(at) != b'\n' {
            if self.code.byte(at) == quote {
                if quote == b'\'' && at == start + 1 {
                    self.diagnostics.push(Diagnostic::error(Place::new(start, at + 1), "this literal is empty"));
                }
                return self.push(if quote == b'"' { Kind::String } else { Kind::Character }, start, at + 1);
            }
            let escapes: bool = self.code.byte(at) == b'\\'
                && self.code.byte(at + 1) != b'\n'
                && (!is_raw || self.code.byte(at + 1) == quote && self.code.byte(at + 2) == quote);
            at += 1 + usize::from(escapes);
        }
        let message: String = format!("this literal has no closing `{}` on its line", char::from(quote));
        self.diagnostics.push(Diagnostic::error(Place::new(start, start + 1), message));
        at.min(self.text.len())
    }
}

/// Whether goyacc takes `c` in a name. U+FFFD counts, so that a name in another encoding stays one name.
fn is_letter(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '\u{300}'..='\u{36f}' | '\u{fffd}')
}
