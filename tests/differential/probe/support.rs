//! The fixed part of the scratch program: what its actions call, and how it reports what its parsers do.
//!
//! It is given an entry point and some letters, and answers with a line of `key=value` fields between tabs.
//! The token with index `i` has the span `2i + 1..2i + 2`, in text and from the user's lexer alike.

use lr_runtime::{Error, Expected, Recovered, Repair, Span, Terminal};
use std::cell::RefCell;
use std::fmt::{self, Debug};
use std::ops::Range;

thread_local!(static LOG: RefCell<String> = RefCell::default());

pub struct Tok(pub u32);
pub struct Tree(String);

impl Debug for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

pub fn node(name: &str, parts: &[&dyn Debug]) -> Tree {
    LOG.with_borrow_mut(|log| *log += &format!("{name} "));
    Tree(format!("{name}{parts:?}"))
}

/// Refuses some nodes, by a rule that spans have no part in. The plain parser has the same.
pub fn checked(node: Tree) -> Result<Tree, Tree> {
    if node.0.matches('[').count() % 3 == 2 { Err(node) } else { Ok(node) }
}

pub fn leaf(letter: char) -> Tree {
    Tree(format!("'{letter}'"))
}

pub fn place(span: Span) -> Tree {
    Tree(if span.start == span.end { "<>".into() } else { format!("<{}..{}>", span.start, span.end) })
}

pub fn log() -> String {
    LOG.take()
}

pub fn text(input: &str) -> String {
    input.chars().flat_map(|letter| [' ', letter]).collect()
}

pub fn token(index: usize, letter: char) -> (Tok, Range<usize>) {
    (Tok(letter.into()), 2 * index + 1..2 * index + 2)
}

pub fn tokens(input: &str) -> Vec<(Tok, Range<usize>)> {
    input.chars().enumerate().map(|(index, letter)| token(index, letter)).collect()
}

fn letter(terminal: Terminal) -> String {
    if terminal.is_end() { "$".into() } else { terminal.to_string().replace('`', "").to_lowercase() }
}

pub fn letters(expected: Expected) -> String {
    let mut letters: Vec<String> = expected.map(letter).collect();
    letters.sort();
    letters.concat()
}

/// All that there is to know of the first error, less its repairs.
pub fn gist(error: Option<&Error<impl Debug>>) -> String {
    let gist = |error: &Error<_>| format!("{:?} {:?} {:?} {}", error.kind(), error.span(), error.found(), refusal(error));
    error.map(gist).unwrap_or_default()
}

fn refusal(error: &Error<impl Debug>) -> String {
    if let Some(node) = error.action() {
        return format!("failed {node:?}");
    }
    format!("refused {} [{}] incomplete={}", error.span().start / 2, letters(error.expected()), error.is_incomplete())
}

pub fn outcome(result: Result<impl Debug, Error<impl Debug>>) -> String {
    result.map_or_else(|error| refusal(&error), |value| format!("{value:?}"))
}

pub fn recovery(Recovered { value, errors }: Recovered<impl Debug, impl Debug>) -> String {
    let repair = |repair: &Repair| match *repair {
        Repair::Inserted(terminal, at) => format!("insert {} {},", at / 2, letter(terminal)),
        Repair::Deleted(_, span) => format!("delete {} {},", span.start / 2, span.end / 2),
        _ => "abandon,".into(),
    };
    let repairs: String = errors.iter().flat_map(Error::repairs).map(repair).collect();
    let (first, last) = (gist(errors.first()), errors.last().map(refusal).unwrap_or_default());
    let value = value.map(|value| format!("{value:?}")).unwrap_or_default();
    let failures = errors.iter().filter_map(Error::action).count();
    format!("failures={failures}\trecovered={value}\trecover_error={first}\tlast={last}\trepairs={repairs}\trecover_log={}", log())
}

/// The fields for `parse`, `expected_after` and `recover`. Each use of `$parser` and `$input` makes a new one.
macro_rules! pull {
    ($parser:expr, $input:expr) => {{
        let result = $parser.parse($input);
        let parsed = format!("error={}\tparse={}\tlog={}", gist(result.as_ref().err()), outcome(result), log());
        let after = format!("after={}{}", letters($parser.expected_after($input)), log());
        format!("{parsed}\t{after}\t{}", recovery($parser.recover($input)))
    }};
}

/// The fields for `push`, which is offered every letter and goes on after those that it refuses.
macro_rules! push {
    ($parser:expr, $input:expr) => {{
        let mut parser = $parser.push();
        let fed = tokens($input).into_iter().try_for_each(|token| parser.feed(token));
        let first = gist(fed.and_then(|()| parser.finish()).err().as_ref());
        log();
        let (mut parser, mut steps, mut taken) = ($parser.push(), String::new(), 0);
        for letter in $input.chars() {
            let (expected, accepts) = (letters(parser.expected()), parser.accepts(&Tok(letter.into())));
            let fed = parser.feed(token(taken, letter));
            taken += usize::from(fed.is_ok());
            steps += &format!("[{expected}] {accepts} {}; ", outcome(fed));
        }
        format!("push_error={first}\tsteps={steps}\tfinish={}\tpush_log={}", outcome(parser.finish()), log())
    }};
}
