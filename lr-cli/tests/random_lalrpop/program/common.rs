//! What the actions of the random grammars call, and the comparison of their two parsers.

use lalrpop_util::ParseError;
use std::fmt::Debug;

/// The token `t1`, `t2` and so on, for a grammar with an `extern`.
#[derive(Clone, Debug)]
pub struct Word(pub &'static str);

pub fn words(text: &'static str) -> Vec<Result<(usize, Word, usize), &'static str>> {
    let triple = |word: &'static str| {
        let start = word.as_ptr().addr() - text.as_ptr().addr();
        if word == "?" { Err("no word") } else { Ok((start, Word(word), start + word.len())) }
    };
    text.split_whitespace().map(triple).collect()
}

pub fn show(action: u8, value: impl Debug) -> String {
    format!("{action}:{}", plain(&value))
}

fn plain(value: &dyn Debug) -> String {
    format!("{value:?}").replace(['"', '\\'], "")
}

pub fn note(log: &mut Vec<String>, value: String) -> String {
    log.push(value.clone());
    value
}

pub fn seldom_fail<T>(value: String) -> Result<String, ParseError<usize, T, &'static str>> {
    if value.bytes().map(usize::from).sum::<usize>() % 5 == 0 { Err(ParseError::User { error: value.leak() }) } else { Ok(value) }
}

/// The value or the error, and apart from that error the terminals that it expected.
pub type Outcome = (Result<String, String>, Vec<String>);

pub fn outcome<T: Debug>(mut result: Result<String, ParseError<usize, T, &str>>) -> Outcome {
    let expected = match &mut result {
        Err(ParseError::UnrecognizedToken { expected, .. } | ParseError::UnrecognizedEof { expected, .. }) => std::mem::take(expected),
        _ => Vec::new(),
    };
    (result.map_err(|error| plain(&error)), expected)
}

type Parser = fn(&mut Vec<String>, &'static str) -> Outcome;

/// Prints whether each line of `inputs` gives a value or an error, or else how the two parsers differ on it.
///
/// They must also have run the same actions. Without `!`, we expect all that could have come, and LALRPOP only what is left
/// after its last reductions.
pub fn compare(name: &str, recovers: bool, inputs: &'static str, parsers: [Parser; 2]) {
    for text in inputs.lines() {
        let [theirs, ours] = parsers.map(|parser| {
            let mut log = Vec::new();
            let (result, expected) = parser(&mut log, text);
            (result, log, expected)
        });
        let expect_alike = if recovers { theirs.2 == ours.2 } else { theirs.2.iter().all(|it| ours.2.contains(it)) };
        if theirs.0 != ours.0 || theirs.1 != ours.1 || !expect_alike {
            return println!("{name} differs on {text:?}\n  LALRPOP: {theirs:?}\n  lr:      {ours:?}");
        }
        println!("{}", if ours.0.is_ok() { "value" } else { "error" });
    }
}
