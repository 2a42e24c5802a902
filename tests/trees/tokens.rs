//! Trees over the user's own tokens.

use crate::{assert_same_errors, assert_sound, jumble, shape};
use logos::Logos;
use lr_runtime::{ErrorKind, NameId, NodeKind};

#[derive(Logos, Debug)]
#[logos(skip " +")]
enum Token {
    #[token(")")]
    Close,
    #[regex("[0-9]", |lexer| lexer.slice().parse().ok())]
    Digit(u8),
    #[token("+")]
    Plus,
    #[token("(")]
    Open,
    #[token("?")]
    Unknown,
}

macro_rules! sum {
    ($(#[$attribute:meta])* $name:ident $(, #[$missing:meta])?) => {
        lr_macros::grammar! {
            $(#[$attribute])*
            grammar $name(most: u8);
            tokens for Token {
                ")" = Token::Close,
                $(#[$missing])?
                Digit: u8 = Token::Digit(digit) if digit <= most => digit,
                "+" = Token::Plus,
                "(" = Token::Open,
            }
            pub sum: u8 {
                #[fork(reduce)] Add = left:sum "+" right:sum => left.max(right),
                Group = "(" inner:sum ")" => inner,
                Literal = value:Digit,
            }
        }
    };
}

sum!(Plain, #[missing(0)]);
sum!(
    #[syntax(ast)]
    Typed
);

#[test]
fn the_gaps_are_skipped() {
    let text = " 1 +(2 ) ";
    let tree = Plain::sum(9).tree_of(text, Token::lexer(text).spanned());
    let gaps = tree.root().leaves().filter(|leaf| leaf.kind() == NodeKind::Skipped);
    assert_eq!(gaps.map(|gap| gap.span().start).collect::<Vec<_>>(), [0, 2, 6, 8]);
    assert_eq!(tree.node_at(1).unwrap().name_id(), NameId::of::<Plain>("Digit"));
    assert_eq!(shape(tree), "(sum (Add left:(Literal value:1) + right:(Group ( inner:(Literal value:2) ))))");
}

#[test]
fn a_token_that_has_a_value_can_be_missing() {
    let syntax = Typed::sum(9).syntax_of("1 + ", Token::lexer("1 + ").spanned());
    let ast::Sum::Add(add) = syntax.root() else { panic!("{syntax:?}") };
    let ast::Sum::Literal(right) = add.right() else { panic!("{syntax:?}") };
    assert_eq!((add.left().text(), right.value().kind()), ("1", NodeKind::Missing));
}

#[test]
fn a_range_that_is_out_of_place_makes_its_token_invalid() {
    for (start, end) in [(0, 2), (2, 3), (2, 9), (9, 9), (4, 2), (usize::MAX, usize::MAX)] {
        let tree = Plain::sum(9).tree_of("1 é", [(Token::Digit(1), 0..1), (Token::Plus, start..end)]);
        assert_sound(&tree, "1 é");
        assert_eq!(tree.errors().iter().map(|it| it.kind()).collect::<Vec<_>>(), [ErrorKind::InvalidToken]);
    }
}

#[test]
fn random_tokens_give_a_sound_tree_with_the_errors_of_recover() {
    let mut random = fastrand::Rng::with_seed(29);
    for _ in 0..200 {
        let text = jumble(&mut random, &["1", "9", "+", "(", ")", " ", "?", "é", "1+"], 10);
        let tokens = || Token::lexer(&text).spanned();
        let tree = Plain::sum(5).tree_of(&text, tokens());
        assert_sound(&tree, &*text);
        assert_same_errors(tree.errors(), &Plain::sum(5).recover(tokens()).errors);
        assert!(tree.root().leaves().all(|leaf| leaf.text().starts_with(' ') == (leaf.kind() == NodeKind::Skipped)));
        let syntax = Typed::sum(5).syntax_of(&text, tokens());
        assert_sound(syntax.tree(), &*text);
        assert!(format!("{:?}", syntax.root()).contains("Literal { value: "));
    }
}
