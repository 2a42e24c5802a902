//! `push`.

use crate::names;
use lr_runtime::{ErrorKind, Push};

enum Tok {
    Num(Box<i32>),
    Over,
    Other,
}

lr_macros::grammar! {
    grammar Divide(log: &mut Vec<i32>);
    type Error = &'static str;
    tokens for Tok { Num: i32 = Tok::Num(n) => *n, "/" = Tok::Over }
    pub quotient: i32 { a:quotient "/" b:operand => a.checked_div(b).ok_or("division by zero")?, operand }
    operand: i32 {
        n:Num => {
            log.push(n);
            n
        }
    }
}

struct Session<'log> {
    parser: Push<'static, Divide, Tok, i32, &'static str, (&'log mut Vec<i32>,)>,
}

fn num(n: i32) -> Tok {
    Tok::Num(Box::new(n))
}

#[test]
fn a_refused_token_changes_nothing() {
    let mut log = Vec::new();
    let Session { mut parser } = Session { parser: Divide::quotient(&mut log).push() };
    assert_eq!(names(parser.expected()), "Num");
    assert!(parser.accepts(&num(8)) && !parser.accepts(&Tok::Over) && !parser.accepts(&Tok::Other));
    parser.feed(num(8)).unwrap();
    for (refused, kind) in [
        (Ok(num(1)), ErrorKind::UnexpectedToken),
        (Ok(Tok::Other), ErrorKind::UnexpectedToken),
        (Err(()), ErrorKind::InvalidToken),
    ] {
        let error = parser.feed(refused).unwrap_err();
        assert_eq!(
            (error.kind(), error.span(), names(error.expected())),
            (kind, (1..2).into(), "/ | end of input".into())
        );
    }
    parser.feed(Tok::Over).unwrap();
    parser.feed((num(2), 10..11)).unwrap();
    assert_eq!(parser.finish(), Ok(4));
    assert_eq!(log, [8, 2]);
}

#[test]
fn finish_and_failed_actions_are_as_in_parse() {
    let mut log = Vec::new();
    let mut parser = Divide::quotient(&mut log).stack::<1>().push();
    [num(1), Tok::Over].into_iter().for_each(|token| parser.feed(token).unwrap());
    assert_eq!(parser.finish(), Divide::quotient(&mut Vec::new()).parse([num(1), Tok::Over]));

    let mut parser = Divide::quotient(&mut log).push();
    [num(1), Tok::Over].into_iter().for_each(|token| parser.feed(token).unwrap());
    assert_eq!(parser.feed(num(0)).err(), Divide::quotient(&mut Vec::new()).parse([num(1), Tok::Over, num(0)]).err());
    assert!(parser.expected().next().is_none() && parser.feed(Tok::Over).is_err() && parser.finish().is_err());
}

#[test]
fn the_users_tokens_recover_and_complete_too() {
    let mut log = Vec::new();
    let tokens =
        [Ok(num(8)), Ok(Tok::Other), Ok(Tok::Over), Ok(num(2)), Ok(num(2)), Ok(Tok::Over), Ok(num(1)), Err("bad")];
    let recovered = Divide::quotient(&mut log).recover(tokens);
    let kinds: Vec<_> = recovered.errors.iter().map(|error| (error.kind(), error.span().start)).collect();
    assert_eq!((kinds[0], kinds[kinds.len() - 1]), ((ErrorKind::UnexpectedToken, 1), (ErrorKind::Action, 7)));
    assert_eq!((recovered.value, &log[..]), (Some(2), &[8, 2, 2, 1][..]));
    assert_eq!(names(Divide::quotient(&mut log).expected_after([num(1), Tok::Over])), "Num");
    assert_eq!(log.len(), 4);
}
