//! However an input is cut, a stream gives the actions and the error of `parse`.

use crate::compare::same;
use crate::probe::{Answer, Streamed, log};
use crate::reference::Run;
use crate::{Checked, Subject, Tally};
use lr_runtime::{ErrorKind, Lines};

fn is_too_long(streamed: &Streamed) -> bool {
    streamed.result.as_ref().is_err_and(|error| error.kind() == ErrorKind::TooLong)
}

pub fn check(subject: &Subject<'_>, text: &str, run: &Run, answer: &Answer, tally: &mut Tally) -> Checked {
    let parser = subject.parser;
    let result = parser.parse(text);
    let position = result.as_ref().err().map(|error| Lines::new(text).position(error.shown_span().start));
    let whole = Streamed { half: answer.stream.half.clone(), log: log(), used: None, result, position };
    same("a stream", &answer.stream, &whole)?;
    tally.count("streams that run actions before their end", !whole.half.is_empty());

    // With little room, text is dropped as soon as it can be.
    let fits = |&limit: &usize| !is_too_long(&streamed!(parser, text, usize::MAX, limit, false));
    let limit = std::iter::successors(Some(4), |limit| Some(limit * 3 / 2)).find(fits).unwrap();
    tally.count("streams that drop text", limit < text.len() / 2);
    for size in [1, usize::MAX] {
        same(&format!("pieces of {size} in {limit} bytes"), &streamed!(parser, text, size, limit, false), &whole)?;
    }
    if limit > 4 {
        same("a stream with less room fails", is_too_long(&streamed!(parser, text, 1, limit * 2 / 3, false)), true)?;
    }

    let prefix = streamed!(parser, text, usize::MAX, usize::MAX, true);
    same("`feed_prefix` on single bytes", &streamed!(parser, text, 1, usize::MAX, true), &prefix)?;
    tally.count("streams that stop", prefix.used.is_some());
    match prefix.used {
        Some(used) => same("where `feed_prefix` stops", used, run.length),
        None if prefix.result.as_ref().is_err_and(|error| error.kind() == ErrorKind::Ambiguous) => Ok(()),
        None => same("`feed_prefix` that does not stop", &prefix, &whole),
    }
}
