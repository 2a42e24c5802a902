//! A grammar of the user's tokens, one for each byte, some of which own memory. It alone has `push`.

use crate::{Failure, agree, gist};
use lr_runtime::{Error, ErrorKind, Terminal};

/// The byte that picks this grammar, and a valid input. `seed` finds it here.
const SAMPLE: &str = "2a=b+(c+d)^e^f;{g=h;{}};";

enum Token {
    Word(String),
    Mark(u8),
}

fn token(byte: u8) -> Result<Token, ()> {
    match byte {
        b'a'..=b'z' => Ok(Token::Word(char::from(byte).to_string())),
        0x80.. => Err(()),
        _ => Ok(Token::Mark(byte)),
    }
}

lr_macros::grammar! {
    grammar Block;
    type Error = Failure;

    tokens for Token {
        #[missing("?".to_owned())] Word: String = Token::Word(word) => word,
        "=" = Token::Mark(b'='),
        ";" = Token::Mark(b';'),
        "+" = Token::Mark(b'+'),
        "^" = Token::Mark(b'^'),
        "!" = Token::Mark(b'!'),
        "(" = Token::Mark(b'('),
        ")" = Token::Mark(b')'),
        "{" = Token::Mark(b'{'),
        "}" = Token::Mark(b'}'),
    }

    precedence {
        left "+";
        right "^";
    }

    pub block: Vec<String> { statement* }

    statement: String {
        name:Word "=" value:expr ";" => name + &value,
        "{" fresh inner:block "}" => inner.concat(),
        "{" fresh lost:error "}" => format!("{lost:?}"),
        span @ ";" => format!("{span:?}"),
    }

    fresh: Box<u8> { => Box::new(0) }

    expr: String {
        a:expr op:("+" | "^") b:expr => format!("({a}{op}{b})"),
        "(" expr ")",
        word:Word "!" => Err(word)?,
        Word,
    }
}

pub fn check(input: &[u8], depth: usize) {
    let parser = || Block::block().max_depth(depth).stack::<1>();
    let tokens = || input.iter().copied().map(token);
    let parsed: Result<Vec<String>, Error<Failure>> = parser().parse(tokens());
    assert!(input != &SAMPLE.as_bytes()[1..] || depth < SAMPLE.len() || parsed.is_ok(), "{parsed:?}");
    agree(input, &parsed, &parser().recover(tokens()), parser().expected_after(tokens()), false);
    check_push(input, depth);
}

/// Feeds every token. Since a refusal changes nothing, the result is that of `parse` on those that were taken.
fn check_push(input: &[u8], depth: usize) {
    let parser = || Block::block().max_depth(depth).stack::<3>();
    let mut push = parser().push();
    let mut taken: Vec<Result<Token, ()>> = Vec::new();
    for &byte in input {
        let is_accepted: bool = token(byte).is_ok_and(|token| push.accepts(&token));
        match push.feed(token(byte)) {
            Ok(()) => taken.push(token(byte)),
            Err(error) if is_syntax(&error) => {
                assert!(!is_accepted, "{error:?}");
                assert_eq!(error.expected().collect::<Vec<Terminal>>(), push.expected().collect::<Vec<Terminal>>());
                continue;
            }
            Err(_) => return assert!(push.expected().next().is_none() && push.finish().is_err()),
        }
        assert!(is_accepted);
    }
    match (parser().parse(taken), push.finish()) {
        (Err(parsed), Err(pushed)) => assert!(!is_syntax(&parsed) || gist(&parsed) == gist(&pushed), "{pushed:?}"),
        (parsed, pushed) => assert_eq!(parsed, pushed),
    }
}

fn is_syntax(error: &Error<Failure>) -> bool {
    !matches!(error.kind(), ErrorKind::Action | ErrorKind::TooDeep)
}
