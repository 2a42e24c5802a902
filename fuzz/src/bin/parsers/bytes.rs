//! A grammar of bytes: values that need no drop, empty rules, a lexer that backs up, and recovery by repair alone.

use crate::{Failure, agree, lossless};
use lr_runtime::Error;

/// The byte that picks this grammar, and a valid input. `seed` finds it here.
const SAMPLE: &str = "1[aaab, aaa, #\x02],, <!? 0123456789012345678901234567890123456789>, [[], <é>]]";

lr_macros::grammar! {
    grammar Frame;
    type Error = Failure;

    #[bytes]
    tokens {
        skip r"[ \n]+",
        Long = r"a*b",
        #[missing(b"0")] Run = r"[0-9\x80-\xff]+",
        #[scan(counted)] Blob = r"(?s)#.",
    }

    pub item: usize {
        "[" "]" => 0,
        "[" items "]",
        "<" a:bang b:query c:item ">" => a + b + c,
        "a"+ => 1,
        text:(Long | Run | Blob) => text.len(),
        "~" size:item => size.checked_sub(1).ok_or("nothing to take from")?,
    }

    items: usize { item, a:items "," b:item => a + b }
    bang: usize { => 0, "!" => 1 }
    query: usize { => 0, "?" inner:query => inner + 1 }
}

/// The opening's last byte is the length of the rest.
fn counted(opening: &[u8], rest: &[u8]) -> Option<usize> {
    Some(usize::from(opening[1])).filter(|&length| length <= rest.len())
}

pub fn check(input: &[u8], depth: usize) {
    let parser = || Frame::item().max_depth(depth).stack::<0>();
    let parsed: Result<usize, Error<Failure>> = parser().parse(input);
    assert!(input != &SAMPLE.as_bytes()[1..] || depth < SAMPLE.len() || parsed.is_ok(), "{parsed:?}");
    assert_eq!(parsed, parser().stack::<5>().parse(input));
    lossless(input, &parser().tree(input), &parser().recover(input).errors);
    agree(input, &parsed, &parser().recover(input), parser().expected_after(input), false);
}
