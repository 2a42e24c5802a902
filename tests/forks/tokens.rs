//! Forks over the user's tokens, which cannot be cloned, pulled and pushed.

use lr_runtime::{ErrorKind, Push};
use std::cell::Cell;
use std::rc::Rc;

#[derive(Debug, PartialEq)]
enum Tok {
    Name(Box<str>),
    Mark(char),
}

lr_macros::grammar! {
    grammar Labels(log: &mut Vec<String>);
    type Error = String;
    tokens for Tok {
        Name: Box<str> = Tok::Name(name) => name,
        "," = Tok::Mark(','),
        ":" = Tok::Mark(':'),
        ";" = Tok::Mark(';'),
        "!" = Tok::Mark('!'),
    }
    pub lines { line* }
    line { sep1<label, ","> ":", sep1<call, ","> ";", sep1<label, ","> "!", sep1<call, ","> "!" }
    label {
        #[allow(deprecated)] #[fork]
        name:Name => if &*name == "z" { return Err("no label".into()) } else { log.push(format!("{name}:")) }
    }
    call { name:Name => log.push(format!("{name}()")) }
}

fn token(letter: char) -> Tok {
    if letter.is_alphabetic() { Tok::Name(letter.to_string().into()) } else { Tok::Mark(letter) }
}

#[test]
fn tokens_wait_in_a_queue() {
    let mut log = Vec::new();
    Labels::lines(&mut log).parse("a,b:c,d;".chars().map(token)).unwrap();
    assert_eq!(log, ["a:", "b:", "c()", "d()"]);
    let (error, refused) = Labels::lines(&mut log).parse_with_refused("a,b,c d".chars().map(token)).unwrap_err();
    assert_eq!((error.span().start, refused, log.len()), (5, Some(Tok::Mark(' ')), 4));
    let (_, refused) = Labels::lines(&mut log).parse_with_refused("a,bc".chars().map(token)).unwrap_err();
    assert_eq!(refused, Some(token('c')));
}

#[test]
fn the_lexer_is_read_no_further_than_the_token_that_settles() {
    let read = Cell::new(0);
    let tokens = "z,b:c;".chars().map(token).inspect(|_| read.set(read.get() + 1));
    assert_eq!(Labels::lines(&mut Vec::new()).parse(tokens).unwrap_err().kind(), ErrorKind::Action);
    assert_eq!(read.get(), 4);
}

#[test]
fn push_runs_actions_in_the_call_that_settles() {
    let mut log = Vec::new();
    let mut parser = Labels::lines(&mut log).push();
    "a,z".chars().for_each(|letter| parser.feed(token(letter)).unwrap());
    assert_eq!(parser.feed(token('b')).unwrap_err().expected().count(), 4);
    assert!(parser.accepts(&token(':')) && parser.accepts(&token(';')));
    let error = parser.feed(token(':')).unwrap_err();
    assert_eq!((error.action(), error.span().start), (Some(&"no label".to_owned()), 2));
    assert!(parser.finish().is_err());
    assert_eq!(log, ["a:"]);

    let mut parser = Labels::lines(&mut log).push();
    "a;b,c".chars().for_each(|letter| parser.feed(token(letter)).unwrap());
    let error = parser.feed(token('!')).unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Ambiguous, (2..6).into()));
}

lr_macros::grammar! {
    grammar Plain;
    tokens for Rc<char> { "x" = _ }
    pub all { "x"* }
}

#[test]
fn without_forks_push_holds_no_token() {
    fn is_shared<T: Send + Sync + Unpin + std::panic::RefUnwindSafe>(_: &T) {}
    let parser: Push<'static, Plain, Rc<char>, ()> = Plain::all().push();
    is_shared(&parser);
}
