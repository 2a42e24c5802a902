//! `#[…]` before an item. Each item takes those that it knows, and the rest are errors.

use super::ast::TokenName;
use super::code::Code;
use super::cursor::Cursor;
use super::token::Token;
use crate::support::{Diagnostic, Place};
use proc_macro2::Delimiter;

/// An attribute of the language, as messages describe it.
struct Known {
    name: &'static str,
    goes_on: &'static str,
    example: &'static str,
}

const KNOWN: &[Known] = &[
    Known { name: "algorithm", goes_on: "the grammar's header", example: "#[algorithm(lalr)]" },
    Known { name: "conflicts", goes_on: "the grammar's header", example: "#[conflicts(shift_reduce = 1)]" },
    Known { name: "tables", goes_on: "the grammar's header", example: "#[tables(compact)]" },
    Known { name: "positions", goes_on: "the grammar's header", example: "#[positions(inside)]" },
    Known { name: "lookahead", goes_on: "the grammar's header", example: "#[lookahead(always)]" },
    Known { name: "recover", goes_on: "the grammar's header", example: "#[recover(no_repair)]" },
    Known { name: "runtime", goes_on: "the grammar's header", example: "#[runtime(crate::lr_runtime)]" },
    Known { name: "syntax", goes_on: "the grammar's header", example: "#[syntax(ast)]" },
    Known { name: "node", goes_on: "a rule", example: "#[node(Expr)]" },
    Known { name: "inline", goes_on: "a rule", example: "#[inline]" },
    Known { name: "prec", goes_on: "an alternative", example: "#[prec(NAME)]" },
    Known { name: "prefer", goes_on: "an alternative", example: "#[prefer(shift)]" },
    Known { name: "fork", goes_on: "an alternative or the grammar's header", example: "#[fork(shift)]" },
    Known { name: "when", goes_on: "an alternative", example: "#[when(Mode = \"all\")]" },
    Known { name: "not_first", goes_on: "an alternative", example: "#[not_first(\"{\")]" },
    Known {
        name: "cfg",
        goes_on: "a rule, an alternative, a `use`, a `flag`, or an entry of `tokens`, `layout` or `precedence`",
        example: "#[cfg(test)]",
    },
    Known { name: "macros", goes_on: "the grammar's header", example: "#[macros(crate::lr_macros)]" },
    Known { name: "bytes", goes_on: "a `tokens` block that reads text", example: "#[bytes]" },
    Known { name: "ignore_case", goes_on: "a `tokens` block that reads text", example: "#[ignore_case]" },
    Known { name: "priority", goes_on: "a pattern in a `tokens` block", example: "#[priority(1)]" },
    Known { name: "scan", goes_on: "a token or `skip` that reads text", example: "#[scan(function)]" },
    Known { name: "until", goes_on: "a token or `skip` that reads text", example: "#[until(\"*/\")]" },
    Known { name: "nested", goes_on: "a token or `skip` that reads text", example: "#[nested(\"*/\")]" },
    Known { name: "line_start", goes_on: "a token or `skip` that reads text", example: "#[line_start]" },
    Known { name: "input_start", goes_on: "a token or `skip` that reads text", example: "#[input_start]" },
    Known { name: "switch", goes_on: "a token or `skip` that reads text", example: "#[switch(Mode)]" },
    Known { name: "enter", goes_on: "a token or `skip` that reads text", example: "#[enter(Mode)]" },
    Known { name: "leave", goes_on: "a token or `skip` that reads text", example: "#[leave]" },
    Known { name: "before", goes_on: "a token or `skip` that reads text", example: "#[before(r\"[0-9]\")]" },
    Known { name: "not_before", goes_on: "a token or `skip` that reads text", example: "#[not_before(r\"[0-9]\")]" },
    Known { name: "joins", goes_on: "a `skip`", example: "#[joins]" },
    Known { name: "ends_with_input", goes_on: "a mode", example: "#[ends_with_input]" },
    Known { name: "label", goes_on: "a token or a rule", example: "#[label(\"a number\")]" },
    Known { name: "missing", goes_on: "a token", example: "#[missing(0)]" },
];

/// Reads the arguments of an attribute.
type Read<T> = fn(&mut Cursor<'_>) -> Option<T>;

struct Attribute<'t> {
    name: &'t str,
    /// What follows the name.
    rest: &'t [Token],
    whole: Code,
}

/// The attributes of one item that it has not taken yet.
pub struct Attributes<'t>(Vec<Attribute<'t>>);

impl<'t> Attributes<'t> {
    pub fn read(cursor: &mut Cursor<'t>) -> Self {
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
        if self.0.is_empty() {
            return Vec::new();
        }
        let passed = self.0.extract_if(.., |found| matches!(found.name, "doc" | "allow" | "warn" | "deny"));
        passed.map(|attribute| attribute.whole).collect()
    }

    /// Takes an attribute that has no arguments.
    pub fn flag(&mut self, name: &str, cursor: &mut Cursor<'_>) -> Option<Place> {
        let attribute: Attribute<'t> = self.0.remove(self.0.iter().position(|found| found.name == name)?);
        if !attribute.rest.is_empty() {
            cursor.report(Diagnostic::error(attribute.whole.place(), format!("`#[{name}]` takes no arguments")));
        }
        Some(attribute.whole.place())
    }

    /// Takes every attribute with this name, and reads the arguments of each.
    pub fn all<T>(&mut self, name: &str, cursor: &mut Cursor<'_>, read: Read<T>) -> Vec<(T, Place)> {
        let mut values: Vec<(T, Place)> = Vec::new();
        if self.0.is_empty() {
            return values;
        }
        for attribute in self.0.extract_if(.., |found| found.name == name) {
            let place: Place = attribute.whole.place();
            if let [arguments] = attribute.rest
                && let Some(inside @ [_, ..]) = arguments.group(Delimiter::Parenthesis)
            {
                let mut inner: Cursor<'_> = Cursor::new(inside, arguments.place.end - 1, cursor.diagnostics);
                values.extend(read(&mut inner).filter(|_| inner.finish().is_some()).map(|value| (value, place)));
            } else {
                let example: &str = KNOWN.iter().find(|known| known.name == name).map_or("", |known| known.example);
                cursor.report(Diagnostic::error(place, format!("`#[{name}]` needs an argument, as in `{example}`")));
            }
        }
        values
    }

    /// The same for an attribute whose arguments may be left out.
    pub fn all_or_bare<T>(&mut self, name: &str, cursor: &mut Cursor<'_>, read: Read<T>) -> Vec<(Option<T>, Place)> {
        if self.0.is_empty() {
            return Vec::new();
        }
        let bare = self.0.extract_if(.., |found| found.name == name && found.rest.is_empty());
        let mut values: Vec<(Option<T>, Place)> = bare.map(|found| (None, found.whole.place())).collect();
        values.extend(self.all(name, cursor, read).into_iter().map(|(value, place)| (Some(value), place)));
        values
    }

    /// Takes an attribute that may be given once.
    pub fn one<T>(&mut self, name: &str, cursor: &mut Cursor<'_>, read: Read<T>) -> Option<T> {
        let values: Vec<(T, Place)> = self.all(name, cursor, read);
        if let Some(&(_, place)) = values.get(1) {
            cursor.report(Diagnostic::error(place, format!("`#[{name}]` is given twice")));
        }
        values.into_iter().next().map(|(value, _)| value)
    }

    /// Reports those that are left, but for doc comments.
    pub fn finish(self, cursor: &mut Cursor<'_>) {
        for Attribute { name, whole, .. } in self.0.into_iter().filter(|attribute| attribute.name != "doc") {
            cursor.report(match KNOWN.iter().find(|known| known.name == name) {
                Some(Known { name: "cfg" | "when" | "not_first", goes_on, .. }) => {
                    Diagnostic::error(whole.place(), format!("`#[{name}]` goes on {goes_on}"))
                }
                Some(Known { goes_on, .. }) => {
                    Diagnostic::error(whole.place(), format!("`#[{name}]` goes on {goes_on}, once"))
                }
                None => Diagnostic::error(whole.place(), format!("`#[{name}]` means nothing here"))
                    .suggest(name, KNOWN.iter().map(|known| known.name)),
            });
        }
    }
}

/// All that is left, as Rust.
pub fn rust(cursor: &mut Cursor<'_>) -> Option<Code> {
    Some(cursor.code(usize::MAX))
}

/// A literal or a name.
pub fn token_name(cursor: &mut Cursor<'_>) -> Option<TokenName> {
    if cursor.sees(0, Token::is_literal) {
        super::symbols::literal(cursor).map(TokenName::Literal)
    } else {
        cursor.name("a literal or a name").map(TokenName::Name)
    }
}
