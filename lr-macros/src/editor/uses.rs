//! Ties together the uses of each of the grammar's parameters.
//!
//! Each rule's function has its own variable for a parameter, so renaming it from a use would reach only that rule. One
//! more function therefore repeats every use, with its span.

use super::shared::is_own;
use crate::context::Context;
use lr_core::__private::syntax::rust::{Code, Kind, Token};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::quote;

/// The body of that function.
pub fn of_parameters(context: &Context<'_>) -> TokenStream {
    let mut uses = Uses::default();
    for name in context.header.parameters.iter().map(|parameter| &*parameter.name.text).filter(|&name| name != "_") {
        let mut add = |code: &Code, is_hidden: bool| {
            uses.find(if is_hidden || !is_own(context.ast, code.place()) { &[] } else { &code.0 }, name, false)
        };
        for declaration in &context.ast.tokens.declarations {
            let (pattern, guard) = declaration.pattern.as_ref().map(|(pattern, guard)| (pattern, guard)).unzip();
            let is_hidden: bool = declaration.binding.iter().chain(pattern).any(|pattern| pattern.mentions(name));
            declaration.action.iter().chain(guard.into_iter().flatten()).for_each(|code| add(code, is_hidden));
            declaration.missing.iter().for_each(|code| add(code, false));
        }
        for alternative in context.ast.rules.iter().flat_map(|rule| &rule.alternatives) {
            let mut patterns = alternative.symbols.iter().flat_map(|(pattern, _)| pattern).chain(&alternative.span);
            let is_hidden: bool = patterns.any(|pattern| pattern.mentions(name));
            alternative.action.iter().for_each(|code| add(code, is_hidden));
        }
    }
    let Uses { plain, fields } = uses;
    quote!((#(#plain,)*); #(__Unknown { #fields };)*)
}

#[derive(Default)]
struct Uses {
    plain: Vec<TokenTree>,
    /// Those like the `arena` of `Node { arena }`, which must keep the field's name when the variable's changes.
    fields: Vec<TokenTree>,
}

impl Uses {
    /// Adds the uses of the variable `name` in `tokens`, which may be the fields of a struct.
    fn find(&mut self, tokens: &[Token], name: &str, in_struct: bool) {
        let is_mark = |at: usize, mark: char| -> bool { tokens.get(at).is_some_and(|token| token.is_mark(mark)) };
        for (at, token) in tokens.iter().enumerate() {
            let (before, two_before): (usize, usize) = (at.wrapping_sub(1), at.wrapping_sub(2));
            if let Kind::Group(delimiter, inside) = &token.kind {
                let after_type: bool =
                    tokens.get(before).and_then(Token::word).is_some_and(|word| word.starts_with(char::is_uppercase));
                self.find(inside, name, *delimiter == Delimiter::Brace && after_type);
            } else if token.is_word(name) {
                let is_member: bool = is_mark(before, '.') && !is_mark(two_before, '.');
                let is_in_path: bool = is_mark(before, ':') && is_mark(two_before, ':')
                    || is_mark(at + 1, ':') && (in_struct || is_mark(at + 2, ':'));
                let is_macro: bool = is_mark(at + 1, '!') && !is_mark(at + 2, '=');
                let is_alone: bool =
                    (at == 0 || is_mark(before, ',')) && (at + 1 == tokens.len() || is_mark(at + 1, ','));
                if !(is_member || is_in_path || is_macro || is_mark(before, '\'')) {
                    if in_struct && is_alone { &mut self.fields } else { &mut self.plain }.push(token.tree.clone());
                }
            }
        }
    }
}
