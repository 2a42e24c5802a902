//! Keeps the grouping of what `macro_rules!` puts into a grammar.
//!
//! With `$e` = `1 + 2`, `$e * 10` is 30, as the compiler holds `$e` in an invisible group. It ignores such a group once a
//! procedural macro has taken it out of the brackets around it, so the group is made visible wherever Rust allows that.

use super::code::type_length;
use super::token::{Kind, Token, starts_with};
use proc_macro2::{Delimiter, Group};

/// Puts each fragment among `tokens` in parentheses, if it needs them to stay one operand, type or pattern.
pub fn enclose(tokens: &mut [Token]) {
    for at in 0..tokens.len() {
        if tokens[at].is_fragment && needs_parentheses(tokens[..at].last(), &tokens[at], &tokens[at + 1..]) {
            tokens[at].tree = Group::new(Delimiter::Parenthesis, tokens[at].tree.clone().into()).into();
        }
    }
}

fn needs_parentheses(before: Option<&Token>, fragment: &Token, after: &[Token]) -> bool {
    let precedes = |marks: &str| after.first().is_some_and(|token| marks.chars().any(|mark| token.is_mark(mark)));
    let inside: &[Token] = fragment.group(Delimiter::None).unwrap_or(std::slice::from_ref(fragment));
    match inside {
        // A range pattern can have `-1`, but not `(-1)`.
        [minus, number] if minus.is_mark('-') && number.is_literal() => precedes(".") && !starts_with(after, ".."),
        // `if c $block` needs it bare. As a left operand it would end the statement.
        [block] if block.is_block() => {
            before.is_none_or(|token| matches!(token.kind, Kind::Mark(..)) || token.is_word("if"))
                && (precedes("+-*/%^&|<>=!.?") || after.first().is_some_and(|token| token.is_word("as")))
        }
        // In `x as $type < y`, the `<` would open the type's arguments.
        _ if is_path(inside) => before.is_some_and(|token| token.is_word("as")) && precedes("<"),
        _ => inside.len() > 1,
    }
}

/// Whether `tokens` are a path. That needs no parentheses, and can have none in `$path(x)` or in a range pattern.
fn is_path(mut tokens: &[Token]) -> bool {
    let mut after_name: bool = false;
    while let [first, rest @ ..] = tokens {
        let length: usize = if starts_with(tokens, "::") {
            2
        } else if first.is_mark('<') {
            2 + type_length(rest, &|_| false)
        } else if first.is_name() && !after_name {
            1
        } else {
            return false;
        };
        after_name = !first.is_mark(':');
        let Some(rest) = tokens.get(length..) else { return false };
        tokens = rest;
    }
    true
}
