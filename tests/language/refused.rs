//! `parse_with_refused`, `triples`, and which error is first under `#[lookahead(always)]`.

use crate::{check, outcome};
use lr_macros::grammar;
use lr_runtime::{ErrorKind, triples};

/// It is not `Clone`.
#[derive(Debug, PartialEq)]
enum Token {
    Word(String),
    Dot,
    Unlisted(u8),
}

grammar! {
    grammar Path;
    type Error = &'static str;
    tokens for Token { Word: String = Token::Word(word) => word, "." = Token::Dot }
    pub path: Vec<String> { sep1<part, "."> }
    part: String { word:Word Word? => if word.is_empty() { return Err("empty") } else { word } }
}

fn word(text: &str) -> Token {
    Token::Word(text.to_owned())
}

#[test]
fn the_token_comes_back_just_when_it_was_unexpected() {
    let failure = |tokens: Vec<Token>| {
        let (error, token) = Path::path().parse_with_refused(tokens).unwrap_err();
        (error.kind(), error.span().start, token)
    };
    assert_eq!(Path::path().parse_with_refused([word("a"), Token::Dot, word("b")]).unwrap(), ["a", "b"]);
    assert_eq!(failure(vec![word("a"), word("b"), word("c")]), (ErrorKind::UnexpectedToken, 2, Some(word("c"))));
    assert_eq!(failure(vec![word("a"), Token::Unlisted(7)]), (ErrorKind::UnexpectedToken, 1, Some(Token::Unlisted(7))));
    assert_eq!(failure(vec![word("a"), Token::Dot]), (ErrorKind::UnexpectedEnd, 2, None));
    assert_eq!(failure(vec![word(""), Token::Dot]), (ErrorKind::Action, 0, None));
}

#[test]
fn triples_give_their_spans_and_their_errors() {
    let parse = |items: Vec<Result<(usize, Token, usize), &'static str>>| outcome(Path::path().parse(triples(items)));
    assert_eq!(parse(vec![Ok((2, word("a"), 3))]), r#"["a"]"#);
    assert_eq!(parse(vec![Ok((2, Token::Dot, 5))]), "UnexpectedToken at 2..5");
    assert_eq!(parse(vec![Ok((2, word("a"), 3)), Ok((5, Token::Dot, 6))]), "UnexpectedEnd at 6..6");
    assert_eq!(parse(vec![Ok((2, word("a"), 3)), Err("bad")]), "Action at 3..3");
    assert_eq!(
        Path::path().parse(triples([Err::<(usize, Token, usize), _>("bad")])).unwrap_err().action(),
        Some(&"bad")
    );
}

macro_rules! failing {
    ($(#[$header:meta])* $name:ident) => {
        grammar! {
            $(#[$header])*
            grammar $name;
            type Error = &'static str;
            pub start { "(" fails ")", "[" fails "]" }
            fails { "x" => return Err("no") }
        }
    };
}

#[test]
fn an_action_can_be_made_to_wait_for_the_next_token() {
    failing!(Eager);
    failing!(
        #[lookahead(always)]
        Patient
    );
    let action = "Action at 1..2";
    check(|text| Eager::start().parse(text), &[("(x)", action), ("(x]", action), ("(xx", action), ("(x?", action)]);
    let cases = [("(x)", action), ("(x]", action), ("(xx", "UnexpectedToken at 2..3"), ("(x?", "InvalidToken at 2..3")];
    check(|text| Patient::start().parse(text), &cases);
}
