//! A `layout` block as the bytes that lr-runtime reads. Its `Layout` and `Lexicon` define the formats.

use super::lexer_spec::Spec;

impl Spec {
    /// The role of each terminal in layout. It is empty if there is no `layout` block.
    pub fn roles(&self) -> Vec<u8> {
        let Some(layout) = &self.layout else { return Vec::new() };
        let role = |terminal: usize| -> u8 {
            let bits: [bool; 5] = [
                layout.opening.contains(&terminal),
                layout.closing.contains(&terminal),
                layout.newline_after.is_empty() || layout.newline_after.contains(&terminal),
                layout.newline_before.is_empty() || layout.newline_before.contains(&terminal),
                layout.implied_before.contains(&terminal),
            ];
            bits.iter().rev().fold(0, |byte, &bit| byte << 1 | u8::from(bit))
        };
        (0..=self.end).map(role).collect()
    }

    /// A bit for each marked skip, set if it has `#[joins]`.
    pub fn joins(&self) -> Vec<u8> {
        let mut joins: Vec<u8> = Vec::new();
        for mark in self.rules.iter().filter(|rule| rule.joins).filter_map(|rule| rule.mark) {
            joins.resize(joins.len().max(mark / 8 + 1), 0);
            joins[mark / 8] |= 1 << (mark % 8);
        }
        joins
    }
}
