//! The user's Rust inside a grammar: where a piece of it ends, and what little must be known of it.

use super::token::{Kind, Token, starts_with};
use crate::support::Place;
use proc_macro2::TokenStream;
use std::rc::Rc;

/// Macros of the standard library, which hide no `return`.
pub const PLAIN_MACROS: &[&str] = &[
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

/// Keywords after which a type goes on.
const BEFORE_TYPE: &[&str] = &["as", "const", "dyn", "extern", "impl", "mut", "unsafe"];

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
            [name, bang, Token { kind: Kind::Group(..), .. }, ..] if bang.is_mark('!') && name.is_name() => {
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
    let mut at: usize = 0;
    let mut depth: usize = 0;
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

/// How many of `tokens` can be one type. With its `;` forgotten, a type would run on into the next item.
pub fn before_next_item(tokens: &[Token]) -> usize {
    let ends_type = |at: usize| -> bool {
        match &tokens[at].kind {
            Kind::Word(word) => !BEFORE_TYPE.contains(&&**word) && (at == 0 || !tokens[at - 1].is_mark('\'')),
            Kind::Mark('>', _) => {
                at > 0 && !tokens[at - 1].is_mark('-') && !tokens[..at].iter().any(|token| token.is_word("for"))
            }
            kind => matches!(kind, Kind::Group(..)),
        }
    };
    let starts_item = |token: &Token| -> bool { token.is_mark('#') || token.word().is_some_and(|word| word != "as") };
    (1..tokens.len()).find(|&at| starts_item(&tokens[at]) && ends_type(at - 1)).unwrap_or(tokens.len())
}

/// Whether `rest`, after a block, belongs to the expression that began with `first`. A keyword may also name a rule.
fn goes_on(first: &Token, rest: &[Token]) -> bool {
    let next: Option<&Token> = rest.get(1);
    match &rest[0].kind {
        Kind::Word(word) => match &**word {
            "else" => next.is_some_and(|next| next.is_word("if") || next.is_block()),
            "in" => first.is_word("for") || first.is_mark('\''),
            "as" => !first.is_block() && next.is_some_and(Token::is_name),
            _ => false,
        },
        Kind::Mark(mark, _) => *mark != '#',
        _ => rest[0].is_block(),
    }
}

/// How many of `tokens` are an expression or pattern that ends as a `match` arm does, or else at `;` or `=>`.
pub fn expression_length(tokens: &[Token]) -> usize {
    let block_like: bool = tokens.first().is_some_and(|first| {
        first.is_block()
            || first.is_mark('\'')
            || matches!(first.word(), Some("if" | "match" | "loop" | "while" | "for" | "unsafe" | "const"))
    });
    let mut at: usize = 0;
    // Where an operand comes next, `<` opens a path and `|` a closure.
    let mut operand: bool = true;
    // After `as` or `->`, `<` opens the arguments of a type.
    let mut in_type: bool = false;
    while let Some(token) = tokens.get(at) {
        let rest: &[Token] = &tokens[at..];
        let block_ended: bool = block_like && at > 0 && tokens[at - 1].is_block() && !goes_on(&tokens[0], rest);
        if block_ended || token.is_mark(',') || token.is_mark(';') || starts_with(rest, "=>") {
            break;
        }
        let opens: bool = token.is_mark('<') && (operand || in_type && !starts_with(rest, "<="));
        if opens {
            at += 2 + type_length(&rest[1..], &|_| false);
            operand = false;
        } else if operand && matches!(rest, [hash, Token { kind: Kind::Group(..), .. }, ..] if hash.is_mark('#')) {
            // The operand comes after its attribute.
            at += 2;
        } else if operand && token.is_mark('|') {
            at += 2 + rest[1..].iter().position(|token| token.is_mark('|')).unwrap_or(0);
        } else if let Some(&pair) = ["<<", "||", "->"].iter().find(|pair| starts_with(rest, pair)) {
            at += 2;
            operand = true;
            in_type = pair == "->";
        } else {
            let stays_type: bool = matches!(token.kind, Kind::Word(_) | Kind::Mark(':' | '\'', _))
                || operand && matches!(token.kind, Kind::Mark('&' | '*', _));
            in_type = token.is_word("as") || in_type && stays_type && !token.is_fragment;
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
