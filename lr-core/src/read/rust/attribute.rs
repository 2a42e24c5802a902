//! `#[…]` before an item. Each item takes those that it knows, and the rest are errors.

use super::ast::TokenName;
use super::code::Code;
use super::cursor::Cursor;
use super::token::Token;
use crate::support::{Diagnostic, Place};
use proc_macro2::Delimiter;

/// Each attribute of the language, where it goes, and an example.
const KNOWN: &[(&str, &str, &str)] = &[
    ("algorithm", "the grammar's header", "#[algorithm(lalr)]"),
    ("conflicts", "the grammar's header", "#[conflicts(shift_reduce = 1)]"),
    ("runtime", "the grammar's header", "#[runtime(crate::lr_runtime)]"),
    ("inline", "a rule", "#[inline]"),
    ("prec", "an alternative", "#[prec(NAME)]"),
    ("prefer", "an alternative", "#[prefer(shift)]"),
    ("bytes", "a `tokens` block that reads text", "#[bytes]"),
    ("ignore_case", "a `tokens` block that reads text", "#[ignore_case]"),
    ("priority", "a pattern in a `tokens` block", "#[priority(1)]"),
    ("scan", "a token or `skip` that reads text", "#[scan(function)]"),
    ("enter", "a token or `skip` that reads text", "#[enter(Mode)]"),
    ("leave", "a token or `skip` that reads text", "#[leave]"),
    ("label", "a token or a rule", "#[label(\"a number\")]"),
    ("missing", "a token", "#[missing(0)]"),
];

struct Attribute<'t> {
    name: &'t str,
    /// What follows the name.
    rest: &'t [Token],
    whole: Code,
}

/// The attributes of one item that it has not taken yet.
pub struct Attributes<'t>(Vec<Attribute<'t>>);

impl<'t> Attributes<'t> {
    pub fn read(cursor: &mut Cursor<'t, '_>) -> Self {
        let mut attributes: Vec<Attribute<'t>> = Vec::new();
        while cursor.at("#")
            && let Some(inside) = cursor.rest.get(1).and_then(|token| token.group(Delimiter::Bracket))
        {
            let inside: &'t [Token] = inside.first().and_then(|only| only.group(Delimiter::None)).unwrap_or(inside);
            let name: &'t str = inside.first().and_then(Token::word).unwrap_or_default();
            attributes.push(Attribute { name, rest: inside.get(1..).unwrap_or_default(), whole: cursor.code(2) });
        }
        Self(attributes)
    }

    /// Takes those that are the compiler's: doc comments and lint levels.
    pub fn for_compiler(&mut self) -> Vec<Code> {
        let passed = self.0.extract_if(.., |found| matches!(found.name, "doc" | "allow" | "warn" | "deny"));
        passed.map(|attribute| attribute.whole).collect()
    }

    /// Takes an attribute that has no arguments.
    pub fn flag(&mut self, name: &str, cursor: &mut Cursor<'_, '_>) -> Option<Place> {
        let attribute: Attribute<'t> = self.0.remove(self.0.iter().position(|found| found.name == name)?);
        if !attribute.rest.is_empty() {
            cursor
                .diagnostics
                .push(Diagnostic::error(attribute.whole.place(), format!("`#[{name}]` takes no arguments")));
        }
        Some(attribute.whole.place())
    }

    /// Takes every attribute with this name, and reads the arguments of each.
    pub fn all<T>(
        &mut self,
        name: &str,
        cursor: &mut Cursor<'_, '_>,
        read: impl Fn(&mut Cursor<'_, '_>) -> Option<T>,
    ) -> Vec<(T, Place)> {
        let mut values: Vec<(T, Place)> = Vec::new();
        for attribute in self.0.extract_if(.., |found| found.name == name) {
            let place: Place = attribute.whole.place();
            if let [arguments] = attribute.rest
                && let Some(inside @ [_, ..]) = arguments.group(Delimiter::Parenthesis)
            {
                let mut inner: Cursor<'_, '_> = Cursor::new(inside, arguments.place.end - 1, cursor.diagnostics);
                values.extend(read(&mut inner).filter(|_| inner.finish().is_some()).map(|value| (value, place)));
            } else {
                let example: &str = KNOWN.iter().find(|known| known.0 == name).map_or("", |known| known.2);
                cursor
                    .diagnostics
                    .push(Diagnostic::error(place, format!("`#[{name}]` needs an argument, as in `{example}`")));
            }
        }
        values
    }

    /// Takes an attribute that may be given once.
    pub fn one<T>(
        &mut self,
        name: &str,
        cursor: &mut Cursor<'_, '_>,
        read: impl Fn(&mut Cursor<'_, '_>) -> Option<T>,
    ) -> Option<T> {
        let values: Vec<(T, Place)> = self.all(name, cursor, read);
        if let Some(&(_, place)) = values.get(1) {
            cursor.diagnostics.push(Diagnostic::error(place, format!("`#[{name}]` is given twice")));
        }
        values.into_iter().next().map(|(value, _)| value)
    }

    /// Reports those that are left, but for doc comments.
    pub fn finish(self, cursor: &mut Cursor<'_, '_>) {
        for Attribute { name, whole, .. } in self.0.into_iter().filter(|attribute| attribute.name != "doc") {
            cursor.diagnostics.push(match KNOWN.iter().find(|known| known.0 == name) {
                Some((_, home, _)) => Diagnostic::error(whole.place(), format!("`#[{name}]` goes on {home}, once")),
                None => Diagnostic::error(whole.place(), format!("`#[{name}]` means nothing here"))
                    .suggest(name, KNOWN.iter().map(|known| known.0)),
            });
        }
    }
}

/// All that is left, as Rust.
pub fn rust(cursor: &mut Cursor<'_, '_>) -> Option<Code> {
    Some(cursor.code(usize::MAX))
}

/// A literal or a name.
pub fn token_name(cursor: &mut Cursor<'_, '_>) -> Option<TokenName> {
    if cursor.sees(0, Token::is_literal) {
        super::symbols::literal(cursor).map(TokenName::Literal)
    } else {
        cursor.name("a literal or a name").map(TokenName::Name)
    }
}
