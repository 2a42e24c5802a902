//! A `layout` block as the bytes that a packed lexer has for it.

use crate::grammar::lexer_spec::{Layout, Spec};
use crate::support::little_endian;
use lr_tables::Role;

/// The [`Role`] of each terminal, the end of input included; or none if there is no block and no twin.
pub fn roles(spec: &Spec) -> Vec<u8> {
    if spec.layout.is_none() && spec.twins.is_empty() {
        return Vec::new();
    }
    let layout: Layout = spec.layout.clone().unwrap_or_default();
    let role = |terminal: usize| -> u32 {
        let mut roles: Vec<(Role, bool)> = vec![
            (Role::OPENS, layout.brackets.opening.contains(&terminal)),
            (Role::CLOSES, layout.brackets.closing.contains(&terminal)),
            (Role::OPENS_BRACE, layout.braces.opening.contains(&terminal)),
            (Role::CLOSES_BRACE, layout.braces.closing.contains(&terminal)),
            (Role::IMPLIED_BEFORE, layout.implied_before.contains(&terminal)),
        ];
        for (entry, newline) in layout.newlines.iter().enumerate() {
            roles.push((Role::newline_after(entry), newline.may_follow(terminal)));
            roles.push((Role::newline_before(entry), newline.may_precede(terminal)));
        }
        roles.iter().fold(0, |bits, &(role, has)| if has { bits | role.0 } else { bits })
    };
    little_endian(&(0..=spec.end).map(role).collect::<Vec<u32>>(), 4)
}

/// The terminal of each `newline` entry, and whether it is soft.
pub fn newlines(layout: &Layout) -> Vec<u8> {
    let numbers = layout.newlines.iter().flat_map(|newline| [newline.terminal as u32, newline.soft.into()]);
    little_endian(&numbers.collect::<Vec<u32>>(), 2)
}

/// A bit for each marked skip, set if it joins lines.
pub fn joins(spec: &Spec) -> Vec<u8> {
    let mut joins: Vec<u8> = Vec::new();
    for mark in spec.rules.iter().filter(|rule| rule.joins).filter_map(|rule| rule.mark) {
        joins.resize(joins.len().max(mark / 8 + 1), 0);
        joins[mark / 8] |= 1 << (mark % 8);
    }
    joins
}
