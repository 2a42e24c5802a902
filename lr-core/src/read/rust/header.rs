//! `VISIBILITY grammar Name<generics>(parameters) where …;`

use super::ast::{Ast, Generic, GenericKind, Header, Name, Parameter};
use super::attribute::{self, Attributes};
use super::code::Code;
use super::cursor::Cursor;
use super::token::Token;
use crate::grammar::Counts;
use crate::support::Diagnostic;
use proc_macro2::Delimiter;

/// Reads what follows the word `grammar` or `part`.
pub fn header(cursor: &mut Cursor<'_>, attributes: Vec<Code>, visibility: Code, is_part: bool) -> Option<Header> {
    let name: Name = cursor.name(if is_part { "the part's name" } else { "the grammar's name" })?;
    let mut header: Header = Header {
        attributes,
        visibility,
        is_part,
        name,
        generics: Vec::new(),
        parameters: Vec::new(),
        predicates: Vec::new(),
    };
    match signature(cursor, &mut header) {
        Some(()) => _ = cursor.expect(";"),
        None => cursor.skip_past(|token| token.is_mark(';')),
    }
    Some(header)
}

fn signature(cursor: &mut Cursor<'_>, header: &mut Header) -> Option<()> {
    if cursor.eat("<") {
        while !cursor.eat(">") {
            header.generics.push(generic(cursor)?);
            if !cursor.at(">") {
                cursor.expect(",")?;
            }
        }
    }
    if let Some(inside) = cursor.eat_group(Delimiter::Parenthesis) {
        let mut inner: Cursor<'_> = cursor.enter(inside);
        while !inner.rest.is_empty() {
            let is_mut: bool = inner.eat_word("mut");
            let name: Name = inner.name("a parameter's name")?;
            inner.expect(":")?;
            header.parameters.push(Parameter { is_mut, name, ty: inner.ty("a type", &|token| token.is_mark(','))? });
            inner.eat(",");
        }
    }
    if cursor.eat_word("where") {
        while !cursor.at(";") {
            header.predicates.push(cursor.ty("a bound", &|token| token.is_mark(','))?);
            cursor.eat(",");
        }
    }
    Some(())
}

fn generic(cursor: &mut Cursor<'_>) -> Option<Generic> {
    let kind: GenericKind = if cursor.eat("'") {
        GenericKind::Lifetime
    } else if cursor.eat_word("const") {
        GenericKind::Constant
    } else {
        GenericKind::Type
    };
    let name: Name = cursor.name("a generic parameter")?;
    let stop = |token: &Token| -> bool { token.is_mark(',') || token.is_mark('=') };
    let bounds: Option<Code> = if cursor.eat(":") { Some(cursor.ty("a bound", &stop)?) } else { None };
    let default: Option<Code> = if cursor.eat("=") { Some(cursor.ty("a default", &stop)?) } else { None };
    Some(Generic { kind, name, bounds, default })
}

/// Takes the attributes that concern the whole grammar.
pub fn options(attributes: &mut Attributes<'_>, cursor: &mut Cursor<'_>, ast: &mut Ast) {
    ast.algorithm = attributes.one("algorithm", cursor, |inner| inner.name("an algorithm")).or(ast.algorithm.take());
    ast.tables = attributes.one("tables", cursor, |inner| inner.name("`fast` or `compact`")).or(ast.tables.take());
    ast.positions_inside |= attributes.one("positions", cursor, |inner| only(inner, "inside")).is_some();
    ast.always_looks_ahead |= attributes.one("lookahead", cursor, |inner| only(inner, "always")).is_some();
    ast.no_repair |= attributes.one("recover", cursor, |inner| only(inner, "no_repair")).is_some();
    ast.always_looks_ahead |= ast.no_repair;
    ast.syntax = attributes.one("syntax", cursor, |inner| inner.name("a module's name")).or(ast.syntax.take());
    ast.macros = attributes.one("macros", cursor, attribute::rust).or(ast.macros.take());
    ast.runtime = attributes.one("runtime", cursor, attribute::rust).or(ast.runtime.take());
    for (Counts { shift_reduce, reduce_reduce }, place) in attributes.all("conflicts", cursor, counts) {
        if ast.conflicts.replace((shift_reduce, reduce_reduce, place)).is_some() {
            cursor.report(Diagnostic::error(place, "`#[conflicts]` is given twice"));
        }
    }
}

/// The argument of an attribute that takes only this `word`.
fn only(cursor: &mut Cursor<'_>, word: &str) -> Option<()> {
    if cursor.eat_word(word) { Some(()) } else { cursor.missing(&format!("`{word}`")) }
}

fn counts(cursor: &mut Cursor<'_>) -> Option<Counts> {
    let mut counts = Counts::default();
    while !cursor.rest.is_empty() {
        let count: &mut usize = if cursor.eat_word("shift_reduce") {
            &mut counts.shift_reduce
        } else if cursor.eat_word("reduce_reduce") {
            &mut counts.reduce_reduce
        } else {
            return cursor.missing("`shift_reduce` or `reduce_reduce`");
        };
        cursor.expect("=")?;
        *count = cursor.integer()?;
        cursor.eat(",");
    }
    Some(counts)
}
