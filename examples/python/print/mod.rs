//! Prints a tree as Python that has the same tree. Comments and the original layout are not kept.
//!
//! A tree can be far deeper than the call stack, so nothing here recurses: each node is expanded into pieces, which
//! wait on a stack of their own.

mod expressions;
mod patterns;
mod statements;
mod strings;

use crate::tree::{Block, Expr, Name, Pattern, Stmt};
use expressions::Level;

/// The source of a module.
pub fn print(module: Block<'_>) -> String {
    let mut printer: Printer<'_> = Printer::default();
    printer.pieces.extend(module.iter().rev().map(|&stmt| Piece::Stmt(stmt)));
    let mut source: String = String::new();
    let mut indent: usize = 0;
    let mut field_start: Option<usize> = None;
    while let Some(piece) = printer.pieces.pop() {
        let waiting: usize = printer.pieces.len();
        match piece {
            // In an f-string, `{{` would not open a field.
            Piece::Text("{") if field_start == Some(source.len()) => source += " {",
            Piece::Text(text) => source += text,
            Piece::Made(text) => source += &text,
            Piece::Margin => source += &"    ".repeat(indent),
            Piece::Indent => indent += 1,
            Piece::Dedent => indent -= 1,
            Piece::OpenField => {
                printer.fields += 1;
                field_start = Some(source.len());
            }
            Piece::CloseField => printer.fields -= 1,
            Piece::Stmt(stmt) => printer.statement(stmt),
            Piece::Expr(expr, level) => printer.expression(expr, level),
            Piece::Pattern(pattern, is_closed) => printer.pattern(pattern, is_closed),
        }
        // The new pieces were put in reading order, and the first must be on top.
        printer.pieces[waiting..].reverse();
    }
    source
}

/// Something to print.
enum Piece<'a> {
    Text(&'a str),
    Made(String),
    /// The space at the start of a line.
    Margin,
    Indent,
    Dedent,
    OpenField,
    CloseField,
    Stmt(Stmt<'a>),
    /// It gets parentheses if it is looser than the level.
    Expr(Expr<'a>, Level),
    /// With `true`, `as` and `|` get parentheses.
    Pattern(Pattern<'a>, bool),
}

impl<'a> From<&'a str> for Piece<'a> {
    fn from(text: &'a str) -> Self {
        Self::Text(text)
    }
}

impl<'a> From<Name<'a>> for Piece<'a> {
    fn from(name: Name<'a>) -> Self {
        Self::Text(name.kind)
    }
}

impl<'a> From<Expr<'a>> for Piece<'a> {
    fn from(expr: Expr<'a>) -> Self {
        Self::Expr(expr, Level::Expression)
    }
}

impl<'a> From<(Expr<'a>, Level)> for Piece<'a> {
    fn from((expr, level): (Expr<'a>, Level)) -> Self {
        Self::Expr(expr, level)
    }
}

impl<'a> From<Pattern<'a>> for Piece<'a> {
    fn from(pattern: Pattern<'a>) -> Self {
        Self::Pattern(pattern, false)
    }
}

#[derive(Default)]
struct Printer<'a> {
    pieces: Vec<Piece<'a>>,
    /// How many fields of f-strings are open.
    fields: usize,
}

impl<'a> Printer<'a> {
    fn put(&mut self, piece: impl Into<Piece<'a>>) -> &mut Self {
        self.pieces.push(piece.into());
        self
    }

    /// Puts `before` and the piece, if there is one.
    fn maybe(&mut self, before: &'a str, piece: Option<impl Into<Piece<'a>>>) -> &mut Self {
        if let Some(piece) = piece { self.put(before).put(piece) } else { self }
    }

    /// Lets `put` put each item, with `separator` between them.
    fn each<T: Copy>(&mut self, items: &[T], separator: &'a str, put: impl Fn(&mut Self, T) -> &mut Self) -> &mut Self {
        for (index, &item) in items.iter().enumerate() {
            put(self.put(if index == 0 { "" } else { separator }), item);
        }
        self
    }

    /// Puts the items, with commas between them.
    fn commas(&mut self, items: &[impl Into<Piece<'a>> + Copy]) -> &mut Self {
        self.each(items, ", ", Self::put)
    }
}
