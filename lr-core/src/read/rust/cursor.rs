//! A position among the tokens of one group, and somewhere to report mistakes.

use super::ast::{Name, Text};
use super::code::{Code, before_next_item, type_length};
use super::token::{Kind, Token, starts_with};
use crate::support::{Diagnostic, Place};
use proc_macro2::Delimiter;

/// A method that returns `None` for something that had to be there has reported it.
pub struct Cursor<'t> {
    pub rest: &'t [Token],
    /// The last token taken, or else the group's closing delimiter.
    pub previous: Place,
    pub diagnostics: &'t mut Vec<Diagnostic>,
}

impl<'t> Cursor<'t> {
    /// `close` is the unit at which to report that `tokens` are empty.
    pub fn new(tokens: &'t [Token], close: usize, diagnostics: &'t mut Vec<Diagnostic>) -> Self {
        Self { rest: tokens, previous: Place::new(close, close + 1), diagnostics }
    }

    /// A cursor over what was inside the group just taken.
    pub fn enter<'i>(&'i mut self, inside: &'i [Token]) -> Cursor<'i> {
        Cursor::new(inside, self.previous.end - 1, self.diagnostics)
    }

    pub fn peek(&self) -> Option<&'t Token> {
        self.rest.first()
    }

    /// Whether there is a token `ahead` from here, and `test` holds of it.
    pub fn sees(&self, ahead: usize, test: impl Fn(&Token) -> bool) -> bool {
        self.rest.get(ahead).is_some_and(test)
    }

    pub fn at(&self, marks: &str) -> bool {
        starts_with(self.rest, marks)
    }

    pub fn at_word(&self, word: &str) -> bool {
        self.sees(0, |token| token.is_word(word))
    }

    /// Whether a comma is next, or a mark that somebody used to Yacc would put in its place.
    pub fn at_separator(&self) -> bool {
        self.at(",") || self.at(";") || self.at("|")
    }

    /// The next token's place, or at the end the last one's.
    pub fn place(&self) -> Place {
        self.peek().map_or(self.previous, |token| token.place)
    }

    pub fn skip(&mut self, count: usize) -> &'t [Token] {
        let (taken, rest): (&'t [Token], &'t [Token]) = self.rest.split_at(count.min(self.rest.len()));
        self.previous = taken.last().map_or(self.previous, |last| last.place);
        self.rest = rest;
        taken
    }

    pub fn code(&mut self, count: usize) -> Code {
        Code(self.skip(count).into())
    }

    /// Skips up to and including the first token for which `last` holds.
    pub fn skip_past(&mut self, last: impl Fn(&Token) -> bool) {
        self.skip(self.rest.iter().position(last).map_or(usize::MAX, |at| at + 1));
    }

    pub fn eat(&mut self, marks: &str) -> bool {
        self.at(marks) && !self.skip(marks.len()).is_empty()
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.at_word(word) && !self.skip(1).is_empty()
    }

    pub fn eat_group(&mut self, delimiter: Delimiter) -> Option<&'t [Token]> {
        self.peek()?.group(delimiter).inspect(|_| _ = self.skip(1))
    }

    pub fn report(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    pub fn fail<T>(&mut self, diagnostic: Diagnostic) -> Option<T> {
        self.report(diagnostic);
        None
    }

    /// The error for finding something other than `what`.
    pub fn expected(&self, what: &str) -> Diagnostic {
        let found: String = match self.peek().map(|token| &token.kind) {
            None => return Diagnostic::error(self.previous, format!("expected {what} after this")),
            Some(Kind::Word(text) | Kind::Literal(text)) => text.to_string(),
            Some(Kind::Mark(mark, _)) => {
                ["=>", "->", "::"].iter().find(|pair| self.at(pair)).map_or(mark.to_string(), |&pair| pair.into())
            }
            Some(Kind::Group(Delimiter::Brace, _)) => "{".into(),
            Some(Kind::Group(Delimiter::Bracket, _)) => "[".into(),
            Some(Kind::Group(..)) => "(".into(),
        };
        Diagnostic::error(self.place(), format!("expected {what}, found `{found}`"))
    }

    pub fn missing<T>(&mut self, what: &str) -> Option<T> {
        self.fail(self.expected(what))
    }

    pub fn expect(&mut self, marks: &str) -> Option<()> {
        if self.eat(marks) { Some(()) } else { self.missing(&format!("`{marks}`")) }
    }

    /// Reports whatever is left.
    pub fn finish(&mut self) -> Option<()> {
        if self.rest.is_empty() { Some(()) } else { self.missing("nothing more") }
    }

    pub fn name(&mut self, what: &str) -> Option<Name> {
        let Some(token @ Token { kind: Kind::Word(text), .. }) = self.peek() else { return self.missing(what) };
        self.skip(1);
        Some(Name { text: text.clone(), place: token.place, span: token.tree.span() })
    }

    /// A type or bound, which ends before `stop`.
    pub fn ty(&mut self, what: &str, stop: &dyn Fn(&Token) -> bool) -> Option<Code> {
        let tokens: &[Token] = &self.rest[..type_length(self.rest, stop)];
        match self.skip(before_next_item(tokens)) {
            [] => self.missing(what),
            // A `ty` fragment of `macro_rules!`, which needs no wrapping when it is the whole type.
            [Token { kind: Kind::Group(Delimiter::None, inside), .. }] => Some(Code(inside.clone())),
            written => Some(Code(written.into())),
        }
    }

    /// A string literal.
    pub fn text(&mut self) -> Option<Text> {
        let Some(&Token { kind: Kind::Literal(ref written), place, .. }) = self.peek() else {
            return self.missing("a string");
        };
        self.skip(1);
        let problem: Diagnostic = match litrs::Literal::parse(&**written) {
            Ok(litrs::Literal::String(string)) if string.suffix().is_empty() => {
                return Some(Text { value: string.value().to_owned(), is_pattern: string.is_raw_string(), place });
            }
            Ok(litrs::Literal::String(string)) => {
                let (literal, suffix): (&str, &str) = written.split_at(written.len() - string.suffix().len());
                Diagnostic::error(place, format!("Rust reads `{written}` as one literal with a suffix"))
                    .help(format!("put a space between them: `{literal} {suffix}`"))
            }
            Ok(litrs::Literal::Char(c)) => Diagnostic::error(place, "a literal token is written in double quotes")
                .help(format!("write `{:?}`", c.value().to_string())),
            Ok(litrs::Literal::ByteString(_) | litrs::Literal::Byte(_)) => {
                Diagnostic::error(place, "a token is written without `b`")
                    .help(r#"under `#[bytes] tokens`, a pattern such as `r"\xff"` matches any byte"#)
            }
            _ => Diagnostic::error(place, format!("expected a string, found `{written}`"))
                .help(format!("write `\"{written}\"`")),
        };
        self.fail(problem)
    }

    /// A whole number, with or without a minus sign.
    pub fn integer<T: TryFrom<i64>>(&mut self) -> Option<T> {
        if let Some(fragment) = self.eat_group(Delimiter::None) {
            let mut inner: Cursor<'_> = self.enter(fragment);
            return inner.integer().filter(|_| inner.finish().is_some());
        }
        let sign: i64 = if self.eat("-") { -1 } else { 1 };
        let Some(Kind::Literal(written)) = self.peek().map(|token| &token.kind) else {
            return self.missing("a number");
        };
        let number: Option<i64> = litrs::IntegerLit::parse(&**written).ok().and_then(|literal| literal.value());
        let Some(number) = number.and_then(|number| T::try_from(sign * number).ok()) else {
            return self.fail(Diagnostic::error(self.place(), "expected a whole number in range"));
        };
        self.skip(1);
        Some(number)
    }
}
