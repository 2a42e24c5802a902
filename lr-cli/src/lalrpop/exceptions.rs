//! Has an action pick its position, where that depends on which symbols beside it are empty.

use super::actions::variable;
use super::ast::{Binding, Kind, Part, Side, Symbol};
use super::positions::Choices;
use super::rust::{fresh, has_word};
use lr_core::__private::Place;
use lr_core::__private::syntax::rust::join;

/// Where a bound position has exceptions, binds its other side too, and starts `code` with a `let` that picks one.
pub fn choose_positions(choices: &Choices, parts: &mut Vec<Part>, code: &mut String) {
    let mut added = Added { parts: Vec::new(), code, plain: &[], statements: Vec::new() };
    for index in 0..parts.len() {
        let Part { binding: Binding::Named(pattern), symbol } = parts[index].clone() else { continue };
        let Some(choice) = choices.get(&symbol.place).filter(|it| !it.exceptions.is_empty()) else { continue };
        added.plain = &choice.plain;
        let name: &str = pattern.trim_start_matches("mut ");
        let suffix: &str = if choice.side == Side::NextStart { "before" } else { "after" };
        let other: String = added.bind(index, &format!("{name}_{suffix}"), Kind::Location(choice.side.other()));
        let mut cases: Vec<String> = Vec::new();
        for case in &choice.exceptions {
            cases.push(join(case.iter().map(|&(at, is_empty)| added.test(&parts[at], at, is_empty)), " && "));
        }
        added.statements.push(format!("let {pattern} = if {} {{ {other} }} else {{ {name} }};", cases.join(" || ")));
        parts[index].binding = Binding::Named(name.into());
    }
    let Added { parts: mut more, statements, .. } = added;
    more.sort_by_key(|&(index, _)| index);
    more.into_iter().rev().for_each(|(index, part)| parts.insert(index, part));
    if !statements.is_empty() {
        *code = prepend(&statements, code);
    }
}

/// What an alternative gains so that its action can pick a position.
struct Added<'a> {
    /// Each with the index of the part that it goes before.
    parts: Vec<(usize, Part)>,
    code: &'a str,
    /// See [`super::positions::Choice::plain`].
    plain: &'a [usize],
    statements: Vec<String>,
}

impl Added<'_> {
    fn fresh(&self, wanted: &str) -> String {
        let is_bound = |name: &str| self.parts.iter().any(|(_, part)| part.binding == Binding::Named(name.into()));
        fresh(wanted, |name| has_word(self.code, name) || is_bound(name))
    }

    fn bind(&mut self, index: usize, wanted: &str, kind: Kind) -> String {
        let name: String = self.fresh(wanted);
        let symbol = Symbol { kind, place: Place::default() };
        self.parts.push((index, Part { binding: Binding::Named(name.clone()), symbol }));
        name
    }

    /// An expression for whether `part`, which has this index, `is_empty` or is not.
    fn test(&mut self, part: &Part, index: usize, is_empty: bool) -> String {
        match (&part.binding, &part.symbol.kind) {
            (Binding::Named(pattern), Kind::Repeat(_, mark)) if self.plain.contains(&index) => {
                let name: &str = pattern.trim_start_matches("mut ");
                match (*mark == '?', is_empty) {
                    (true, true) => format!("{name}.is_none()"),
                    (true, false) => format!("{name}.is_some()"),
                    (false, true) => format!("{name}.is_empty()"),
                    (false, false) => format!("!{name}.is_empty()"),
                }
            }
            _ => {
                let name: String = variable(&part.symbol, false);
                let before: String = self.bind(index, &format!("before_{name}"), Kind::Position(Side::LastEnd));
                let after: String = self.bind(index + 1, &format!("after_{name}"), Kind::Position(Side::LastEnd));
                format!("{before} {} {after}", if is_empty { "==" } else { "!=" })
            }
        }
    }
}

/// A block of `statements` and then `code`.
fn prepend(statements: &[String], code: &str) -> String {
    match code.strip_prefix("{\n").filter(|_| code.ends_with('}')) {
        Some(rest) => {
            let indent: &str = &rest[..rest.len() - rest.trim_start_matches([' ', '\t']).len()];
            format!("{{\n{}{rest}", join(statements.iter().map(|statement| format!("{indent}{statement}\n")), ""))
        }
        None => format!("{{\n    {}\n    {code}\n}}", statements.join("\n    ")),
    }
}
