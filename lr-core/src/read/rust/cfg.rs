//! `#[cfg(…)]`. Every item is read, and [`configure`] then removes those whose predicate is false.

use super::ast::{Ast, Cfg, Name, Tokens};
use super::attribute::Attributes;
use super::code::Code;
use super::cursor::Cursor;
use super::token::Token;
use crate::support::{Diagnostic, Place};
use proc_macro2::Delimiter;

impl Ast {
    /// The value of each of its predicates, given which names are set, alone or to a value.
    pub fn answers(&self, is_set: &dyn Fn(&str, Option<&str>) -> bool) -> Vec<bool> {
        let holds = |cfg: &Cfg| evaluate(&mut Cursor::new(&cfg.predicate.0, 0, &mut Vec::new()), is_set) == Some(true);
        self.cfgs.values().map(holds).collect()
    }
}

/// Takes each `#[cfg]` of an item that starts here: its predicate, and its place.
pub fn take(attributes: &mut Attributes<'_>, cursor: &mut Cursor<'_>) -> Vec<(Code, Place)> {
    attributes.all("cfg", cursor, |inner| {
        let all: &[Token] = inner.rest;
        evaluate(inner, &|_, _| false)?;
        let written: &[Token] = &all[..all.len() - inner.rest.len()];
        let predicate = Code(written[0].group(Delimiter::None).unwrap_or(written).into());
        inner.eat(",");
        Some(predicate)
    })
}

/// Notes that the `taken` predicates are on an item that ends at `end`.
pub fn note(ast: &mut Ast, taken: Vec<(Code, Place)>, end: Place) {
    for (predicate, start) in taken {
        let cfg: &mut Cfg = ast.cfgs.entry(predicate.key(&|_| None)).or_insert(Cfg { predicate, items: Vec::new() });
        cfg.items.push(start.to(end));
    }
}

/// Reads one predicate, and says whether it is true.
fn evaluate(cursor: &mut Cursor<'_>, is_set: &dyn Fn(&str, Option<&str>) -> bool) -> Option<bool> {
    if let Some(fragment) = cursor.eat_group(Delimiter::None) {
        return evaluate(&mut cursor.enter(fragment), is_set);
    }
    let name: Name = cursor.name("a predicate")?;
    if cursor.eat("=") {
        return Some(is_set(&name.text, Some(&cursor.text()?.value)));
    }
    let Some(inside) = cursor.eat_group(Delimiter::Parenthesis) else {
        return Some(name.text.parse().unwrap_or_else(|_| is_set(&name.text, None)));
    };
    let mut inner: Cursor<'_> = cursor.enter(inside);
    let mut values: Vec<bool> = Vec::new();
    while !inner.rest.is_empty() {
        values.push(evaluate(&mut inner, is_set)?);
        if !inner.rest.is_empty() {
            inner.expect(",")?;
        }
    }
    match (&*name.text, &values[..]) {
        ("all", _) => Some(!values.contains(&false)),
        ("any", _) => Some(values.contains(&true)),
        ("not", [only]) => Some(!only),
        ("not", _) => cursor.fail(Diagnostic::error(name.place, "`not` takes one predicate")),
        (other, _) => {
            cursor.fail(Diagnostic::error(name.place, format!("expected `all`, `any` or `not`, found `{other}`")))
        }
    }
}

/// Removes the items that are under a false predicate. `answers` has the value of each of [`Ast::cfgs`].
pub fn configure(ast: &mut Ast, answers: &[bool]) {
    let off = ast.cfgs.values().zip(answers).filter(|&(_, &holds)| !holds);
    let removed: Vec<Place> = off.flat_map(|(cfg, _)| cfg.items.iter().copied()).collect();
    let stays = |place: Place| -> bool { !removed.iter().any(|item| item.contains(place)) };
    ast.rules.retain(|rule| stays(rule.name.place));
    ast.rules.iter_mut().for_each(|rule| rule.alternatives.retain(|alternative| stays(alternative.place)));
    ast.tokens.declarations.retain(|declaration| declaration.place().is_none_or(stays));
    ast.tokens.fragments.retain(|(name, _)| stays(name.place));
    let Tokens { modes, removed_modes, bases, ending_with_input, layout, layout_entries, .. } = &mut ast.tokens;
    removed_modes.extend((1..=modes.len()).filter(|mode| !stays(modes[mode - 1].place)));
    bases.retain(|(_, base)| stays(base.place));
    ending_with_input.retain(|mode| !removed_modes.contains(mode));
    let had_entries: bool = !layout_entries.is_empty();
    layout_entries.retain(|entry| stays(entry.place));
    layout.take_if(|layout| !stays(layout.place) || had_entries && layout_entries.is_empty());
    ast.uses.retain(|path| stays(path.place()));
    ast.flags.retain(|flag| stays(flag.place));
    ast.levels.retain(|level| level.names.iter().all(|name| stays(name.place())));
}
