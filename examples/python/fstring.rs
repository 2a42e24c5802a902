//! Splits an f-string into text and fields. Section 2.4.3 of the Language Reference has the rules.
//!
//! Up to Python 3.11 an f-string is one token, whose end is found before its fields are. So the expression of each
//! field is given to a parser of its own. Strings in it need other quotes, and there are only four kinds, which bounds
//! the recursion.

use crate::builder::{Builder, Fault};
use crate::grammar::Python;
use crate::strings::{Prefix, character_name};
use crate::tree::{Expr, Node, Part};
use bumpalo::collections::Vec as ArenaVec;
use lr_runtime::Span;

/// A format may hold fields, but theirs may not.
const MOST_NESTED: usize = 2;

/// The parts of an f-string whose `text` between the quotes is at `start` in the file. It has none after a fault.
#[inline(never)]
pub fn parts<'a>(tree: &Builder<'a>, text: &'a str, start: usize, prefix: Prefix) -> &'a [Node<Part<'a>>] {
    Reader { tree, text, start, prefix, at: 0 }.parts(0).unwrap_or_else(|fault| {
        tree.fault(fault.span, fault.message);
        &[]
    })
}

struct Reader<'t, 'a> {
    tree: &'t Builder<'a>,
    text: &'a str,
    start: usize,
    prefix: Prefix,
    /// How much of `text` has been read.
    at: usize,
}

impl<'a> Reader<'_, 'a> {
    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    /// Moves past `byte`, and says whether it was next.
    fn eat(&mut self, byte: u8) -> bool {
        let is_next: bool = self.rest().first() == Some(&byte);
        self.at += usize::from(is_next);
        is_next
    }

    /// The place in the file of what has been read since `from`.
    fn since(&self, from: usize) -> Span {
        Span { start: self.start + from, end: self.start + self.at }
    }

    /// A fault at the next character.
    fn fail<T>(&self, message: &str) -> Result<T, Fault> {
        Err(Fault::new(self.since(self.at), format!("{message} in this f-string")))
    }

    /// Reads to the end of the string, or inside `depth` fields to the end of the format.
    fn parts(&mut self, depth: usize) -> Result<&'a [Node<Part<'a>>], Fault> {
        let mut parts: ArenaVec<'a, Node<Part<'a>>> = ArenaVec::with_capacity_in(2, self.tree.arena);
        loop {
            let from: usize = self.at;
            self.skip_text();
            let is_doubled: bool = depth == 0 && matches!(self.rest(), [b'{', b'{', ..] | [b'}', b'}', ..]);
            let text: &str = &self.text[from..self.at + usize::from(is_doubled)];
            self.at += 2 * usize::from(is_doubled);
            if !text.is_empty() {
                let kind: Part<'a> = Part::Text(self.tree.decode(text, self.start + from, self.prefix));
                parts.push(Node { kind, span: self.since(from) });
            }
            match self.rest() {
                _ if is_doubled => {}
                [b'{', ..] if depth == MOST_NESTED => return self.fail("fields are nested too deeply"),
                [b'{', ..] => parts.push(self.field(depth + 1)?),
                [_, ..] if depth == 0 => return self.fail("expected `}}`, found a single `}`"),
                _ => return Ok(parts.into_bump_slice()),
            }
        }
    }

    /// Moves to the next brace that is not part of a `\N{…}`.
    fn skip_text(&mut self) {
        loop {
            self.at += match self.rest() {
                [] | [b'{' | b'}', ..] => return,
                [b'\\', b'\\', ..] => 2,
                [b'\\', b'N', ..] if !self.prefix.is_raw => {
                    character_name(&self.text[self.at..]).map_or(2, |name| r"\N{}".len() + name.len())
                }
                _ => 1,
            };
        }
    }

    fn field(&mut self, depth: usize) -> Result<Node<Part<'a>>, Fault> {
        let from: usize = self.at;
        self.at += 1;
        self.skip_expression()?;
        let value: Expr<'a> = self.expression(from)?;
        let echo: Option<&str> = self.eat(b'=').then(|| {
            self.at += self.rest().iter().take_while(|byte| matches!(byte, b' ' | b'\t'..=b'\r')).count();
            &self.text[from + 1..self.at]
        });
        let mut conversion: Option<char> = None;
        if self.eat(b'!') {
            conversion = b"sra".iter().find(|&&letter| self.eat(letter)).map(|&letter| letter.into());
            if conversion.is_none() {
                return self.fail("expected `s`, `r` or `a` after `!`");
            }
        }
        let format: Option<&[Node<Part<'a>>]> = if self.eat(b':') { Some(self.parts(depth)?) } else { None };
        if !self.eat(b'}') {
            return self.fail("expected `}`");
        }
        Ok(Node { kind: Part::Field { value, echo, conversion, format }, span: self.since(from) })
    }

    /// Moves to the first `!`, `:`, `=` or `}` that is no part of an operator, and is outside all brackets and strings.
    fn skip_expression(&mut self) -> Result<(), Fault> {
        let mut brackets: usize = 0;
        // The quotes of the open string, if there is one.
        let mut quotes: &[u8] = &[];
        loop {
            let rest: &[u8] = self.rest();
            let mut length: usize = 1;
            match rest {
                [] => return Ok(()),
                [b'\\', ..] => return self.fail("a backslash cannot be part of an expression"),
                _ if !quotes.is_empty() && rest.starts_with(quotes) => length = std::mem::take(&mut quotes).len(),
                _ if !quotes.is_empty() => {}
                &[quote @ (b'\'' | b'"'), ..] => {
                    length = if rest.starts_with(&[quote; 3]) { 3 } else { 1 };
                    quotes = &rest[..length];
                }
                [b'#', ..] => return self.fail("a comment cannot be part of an expression"),
                [b'!' | b'=' | b'<' | b'>', b'=', ..] => length = 2,
                [b'!' | b':' | b'=' | b'}', ..] if brackets == 0 => return Ok(()),
                [b')' | b']', ..] if brackets == 0 => return self.fail("this bracket closes nothing"),
                [b'(' | b'[' | b'{', ..] => brackets += 1,
                [b')' | b']' | b'}', ..] => brackets -= 1,
                _ => {}
            }
            self.at += length;
        }
    }

    /// Parses what has been read since the `{` at `from`. That bracket keeps line breaks from being tokens.
    fn expression(&self, from: usize) -> Result<Expr<'a>, Fault> {
        let inner: Builder<'a> = Builder::new(self.tree.arena, self.start + from);
        let parsed: Result<Expr<'a>, lr_runtime::Error> = Python::fstring(&inner).parse(&self.text[from..self.at]);
        self.tree.faults.borrow_mut().append(&mut inner.faults.borrow_mut());
        parsed.map_err(|error| {
            let message: String = error.to_string().replace("end of input", "the end of the field");
            Fault::new(inner.place(error.span()), format!("in this f-string, {message}"))
        })
    }
}
