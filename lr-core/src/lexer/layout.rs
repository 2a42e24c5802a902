//! A `layout` block as the bytes that a packed lexer has for it.

use crate::grammar::lexer_spec::Spec;
use lr_tables::Role;

/// The [`Role`] of each terminal, the end of input included; or none if there is no block.
pub fn roles(spec: &Spec) -> Vec<u8> {
    let Some(layout) = &spec.layout else { return Vec::new() };
    let role = |terminal: usize| -> u8 {
        let roles: [(Role, bool); 5] = [
            (Role::OPENS, layout.opening.contains(&terminal)),
            (Role::CLOSES, layout.closing.contains(&terminal)),
            (Role::NEWLINE_AFTER, layout.newline_after.is_empty() || layout.newline_after.contains(&terminal)),
            (Role::NEWLINE_BEFORE, layout.newline_before.is_empty() || layout.newline_before.contains(&terminal)),
            (Role::IMPLIED_BEFORE, layout.implied_before.contains(&terminal)),
        ];
        roles.iter().fold(0, |bits, &(role, has)| if has { bits | role.0 } else { bits })
    };
    (0..=spec.end).map(role).collect()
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
