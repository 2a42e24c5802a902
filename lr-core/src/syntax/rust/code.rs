//! The user's Rust inside a grammar: where a piece of it ends, and what little must be known of it.

use super::token::{Kind, Token, starts_with};
use crate::diagnostic::Place;
use proc_macro2::{Delimiter, TokenStream};
use std::rc::Rc;

/// Macros of the standard library, which hide no `return`.
const PLAIN_MACROS: &[&str] = &[
    "assert",
    "assert_eq",
    "assert_ne",
    "dbg",
    "debug_assert",
    "eprint",
    "eprintln",
    "format",
    "matches",
    "panic",
    "print",
    "println",
    "unreachable",
    "vec",
    "write",
    "writeln",
];

/// Keywords after which an operand starts.
const BEFORE_OPERAND: &[&str] = &["async", "break", "else", "if", "in", "match", "move", "mut", "return", "while"];

/// A type, pattern, expression or path, in the user's own tokens.
#[derive(Clone, Debug, Default)]
pub struct Code(pub Rc<[Token]>);

impl Code {
    /// Where it is.
    pub fn place(&self) -> Place {
        self.0.first().zip(self.0.last()).map_or_else(Place::default, |(first, last)| first.place.to(last.place))
    }

    /// Its tokens.
    pub fn stream(&self) -> TokenStream {
        self.0.iter().map(|token| token.tree.clone()).collect()
    }

    /// The identifier that is all of it.
    pub fn word(&self) -> Option<&str> {
        if let [only] = &*self.0 { only.word() } else { None }
    }

    /// Whether `test` holds of the tokens from some token to the end of its group, at any depth.
    pub fn any(&self, test: &mut dyn FnMut(&[Token]) -> bool) -> bool {
        fn walk(tokens: &[Token], test: &mut dyn FnMut(&[Token]) -> bool) -> bool {
            (0..tokens.len()).any(|at| {
                test(&tokens[at..]) || matches!(&tokens[at].kind, Kind::Group(_, inside) if walk(inside, test))
            })
        }
        walk(&self.0, test)
    }

    /// Whether it may use the variable or type `name`, if only in a format string.
    pub fn mentions(&self, name: &str) -> bool {
        self.any(&mut |tokens| match &tokens[0].kind {
            Kind::Literal(text) => text.contains('{') && text.contains(name),
            _ => tokens[0].is_word(name),
        })
    }

    /// Whether it has the lifetime with this name, which is given without its `'`.
    pub fn mentions_lifetime(&self, name: &str) -> bool {
        self.any(&mut |tokens| matches!(tokens, [tick, word, ..] if tick.is_mark('\'') && word.is_word(name)))
    }

    /// Whether, as an action, it may leave with an error.
    pub fn may_fail(&self) -> bool {
        self.any(&mut |tokens| match tokens {
            [name, bang, Token { kind: Kind::Group(..), .. }, ..] if bang.is_mark('!') && name.word().is_some() => {
                !PLAIN_MACROS.iter().chain(BEFORE_OPERAND).any(|plain| name.is_word(plain))
            }
            _ => tokens[0].is_mark('?') || tokens[0].is_word("return"),
        })
    }

    /// Its text with uniform spacing, in which `replace` may put something else for an identifier.
    pub fn key(&self, replace: &dyn Fn(&str) -> Option<String>) -> String {
        let part = |token: &Token| -> String {
            match &token.kind {
                Kind::Word(word) => replace(word).unwrap_or_else(|| word.to_string()),
                Kind::Mark(mark, _) => mark.to_string(),
                Kind::Literal(text) => text.to_string(),
                Kind::Group(delimiter, inside) => format!("{delimiter:?}({})", Self(inside.clone()).key(replace)),
            }
        };
        self.0.iter().map(part).collect::<Vec<String>>().join(" ")
    }
}

/// How many of `tokens` come before the first that is outside all `<…>` and is a `>` or one for which `stop` holds.
pub fn type_length(tokens: &[Token], stop: &dyn Fn(&Token) -> bool) -> usize {
    let (mut at, mut depth): (usize, usize) = (0, 0);
    while let Some(token) = tokens.get(at) {
        if starts_with(&tokens[at..], "->") {
            at += 1;
        } else if depth == 0 && (stop(token) || token.is_mark('>')) || token.is_mark(';') {
            break;
        } else {
            depth = depth + usize::from(token.is_mark('<')) - usize::from(token.is_mark('>'));
        }
        at += 1;
    }
    at
}

/// How many of `tokens` are an expression or pattern that ends as a `match` arm does, or else at `;` or `=>`.
pub fn expression_length(tokens: &[Token]) -> usize {
    let is_block = |token: &Token| -> bool { token.group(Delimiter::Brace).is_some() };
    let block_like: bool = tokens.first().is_some_and(|first| {
        is_block(first) || matches!(first.word(), Some("if" | "match" | "loop" | "while" | "for" | "unsafe" | "const"))
    });
    // Whether an operand comes next, so that `<` opens a path and `|` a closure; and whether this is a type.
    let (mut at, mut operand, mut in_type): (usize, bool, bool) = (0, true, false);
    while let Some(token) = tokens.get(at) {
        let rest: &[Token] = &tokens[at..];
        let goes_on: bool = is_block(token)
            || matches!(token.word(), Some("else" | "in" | "as"))
            || matches!(token.kind, Kind::Mark(mark, _) if mark != '#');
        let block_ended: bool = block_like && at > 0 && is_block(&tokens[at - 1]) && !goes_on;
        if block_ended || token.is_mark(',') || token.is_mark(';') || starts_with(rest, "=>") {
            break;
        }
        let opens: bool = token.is_mark('<') && (operand || in_type && !starts_with(rest, "<="));
        if opens {
            at += 2 + type_length(&rest[1..], &|_| false);
            operand = false;
        } else if operand && token.is_mark('|') {
            at += 2 + rest[1..].iter().position(|token| token.is_mark('|')).unwrap_or(0);
        } else if let Some(&pair) = ["<<", "||", "->"].iter().find(|pair| starts_with(rest, pair)) {
            (at, operand, in_type) = (at + 2, true, pair == "->");
        } else {
            let stays_type: bool = matches!(token.kind, Kind::Word(_) | Kind::Mark(':' | '\'', _))
                || operand && matches!(token.kind, Kind::Mark('&' | '*', _));
            in_type = token.is_word("as") || in_type && stays_type;
            operand = match &token.kind {
                Kind::Mark(mark, _) => *mark != '?',
                Kind::Word(word) => &**word == "as" || BEFORE_OPERAND.contains(&&**word),
                _ => false,
            };
            at += 1;
        }
    }
    at.min(tokens.len())
}
