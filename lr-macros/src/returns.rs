//! Makes the compiler say what to write where an action returns a bare value, as in `return 1`.

use lr_core::__private::syntax::rust::{Code, Kind, Token, expression_length};
use proc_macro2::{Delimiter, Group, Span, TokenStream};
use quote::quote_spanned;

/// `code`, in which the operand of each `return` that may not be a `Result` goes through a function that demands one.
pub fn checked(code: &Code) -> Code {
    // Taking a block apart would lose what kind of fragment each in it is.
    if code.any(&mut |tokens| tokens[0].is_fragment) { code.clone() } else { Code(rewrite(&code.0).into()) }
}

fn rewrite(mut tokens: &[Token]) -> Vec<Token> {
    let mut out: Vec<Token> = Vec::new();
    while let [first, rest @ ..] = tokens {
        let after_operand: bool = out.last().is_some_and(|last| match &last.kind {
            Kind::Mark(mark, joined) => *mark == '?' || *mark == '|' && *joined,
            _ => !last.is_word("move") && !last.is_word("return"),
        });
        // A `return` in a closure, a function or a macro's arguments may not be the action's.
        let foreign: usize = if first.is_mark('|') && !after_operand {
            expression_length(tokens)
        } else if first.is_word("fn") || first.is_word("async") {
            tokens.iter().position(Token::is_block).map_or(tokens.len(), |at| at + 1)
        } else if first.is_mark('!') && out.last().is_some_and(Token::is_name) {
            tokens.iter().position(|token| matches!(token.kind, Kind::Group(..))).map_or(1, |at| at + 1)
        } else {
            0
        };
        let mut taken: usize = foreign.max(1);
        if foreign > 0 {
            out.extend_from_slice(&tokens[..taken]);
        } else if first.is_word("return") {
            taken += expression_length(rest);
            out.push(first.clone());
            out.extend(operand(first, &Code(tokens[1..taken].into())));
        } else if let Kind::Group(delimiter, inside) = &first.kind
            && Code(inside.clone()).mentions("return")
        {
            out.push(group(*delimiter, rewrite(inside), first));
        } else {
            out.push(first.clone());
        }
        tokens = &tokens[taken..];
    }
    out
}

/// What to put after `keyword` in place of `written`. One with `Ok`, `Err` or a macro may need a coercion, and stays.
fn operand(keyword: &Token, written: &Code) -> Vec<Token> {
    let is_macro: bool = written.0.iter().any(|token| token.is_mark('!')) && !written.0[0].is_word("format");
    if written.mentions("Ok") || written.mentions("Err") || is_macro {
        return written.0.to_vec();
    }
    let span: Span = keyword.tree.span();
    let value: TokenStream = if written.0.is_empty() { quote_spanned!(span=> ()) } else { written.stream() };
    let call = Group::new(Delimiter::None, quote_spanned!(span=> __lr::Checked(#value).returned()));
    vec![Token { tree: call.into(), kind: Kind::Word("returned".into()), ..keyword.clone() }]
}

fn group(delimiter: Delimiter, inside: Vec<Token>, like: &Token) -> Token {
    let inside = Code(inside.into());
    Token { tree: like.with_inside(inside.stream()), kind: Kind::Group(delimiter, inside.0), ..like.clone() }
}
