//! Generated parsers. The first byte picks one of five grammars, and the ways to run it on the rest must agree.

#![no_main]

mod bytes;
mod forks;
mod lines;
mod text;
mod tokens;

use lr_runtime::{Error, ErrorKind, Expected, Recovered, Terminal, Tree};
use std::fmt::Debug;

/// The first byte also picks one of these limits on the stack. The digits 0 to 4 leave it unlimited.
const DEPTHS: [usize; 4] = [usize::MAX, usize::MAX, 70, 6];

/// What the actions of all five grammars fail with.
type Failure = String;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&choice, input)) = input.split_first() else { return };
    let depth: usize = DEPTHS[usize::from(choice.wrapping_sub(b'0') / 5) % DEPTHS.len()];
    match choice.wrapping_sub(b'0') % 5 {
        0 => text::check(&String::from_utf8_lossy(input), depth),
        1 => bytes::check(input, depth),
        2 => tokens::check(input, depth),
        3 => lines::check(&String::from_utf8_lossy(input), depth),
        _ => forks::check(&String::from_utf8_lossy(input), depth),
    }
});

/// Holds what `recover` and `expected_after` made of `source` to what `parse` did.
fn agree<T: Debug + PartialEq>(
    source: &[u8],
    parsed: &Result<T, Error<Failure>>,
    recovered: &Recovered<T, Failure>,
    mut next: Expected,
    has_layout: bool,
) {
    for error in recovered.errors.iter().chain(parsed.as_ref().err()) {
        assert!(error.span().start <= error.span().end && error.span().end <= source.len(), "{error:?}");
        assert!(error.display(source).to_string().contains(&error.to_string()), "{error:?}");
    }
    match parsed {
        Ok(value) => {
            assert_eq!((recovered.value.as_ref(), &recovered.errors[..]), (Some(value), &[][..]));
            assert!(next.any(|terminal| terminal.is_end()));
        }
        Err(error) if error.kind() != ErrorKind::TooDeep => {
            assert_eq!(recovered.errors.first().map(gist), Some(gist(error)));
            // Under layout the end of input makes tokens, and the end of a prefix does not.
            if error.kind() == ErrorKind::UnexpectedEnd && !has_layout {
                assert_eq!(next.collect::<Vec<Terminal>>(), error.expected().collect::<Vec<Terminal>>());
            }
        }
        // The two place a full stack differently.
        Err(_) => assert!(!recovered.errors.is_empty()),
    }
}

/// Holds the tree of `source` to its bytes, and to the `errors` of `recover`.
fn lossless<S: ?Sized>(source: &[u8], tree: &Tree<'_, S>, errors: &[Error<Failure>]) {
    let mut at: usize = 0;
    for leaf in tree.root().leaves() {
        assert_eq!(std::mem::replace(&mut at, leaf.span().end), leaf.span().start);
        let mut around = std::iter::successors(leaf.parent(), |node| node.parent());
        assert!(around.all(|node| node.span().start <= leaf.span().start && at <= node.span().end));
    }
    assert_eq!(at, source.len());
    if errors.iter().all(|error| error.action().is_none()) {
        assert_eq!(format!("{:?}", tree.errors()), format!("{errors:?}"));
    }
}

/// An error without its repairs.
fn gist(error: &Error<Failure>) -> impl Debug + PartialEq + use<> {
    (error.kind(), error.span(), error.found(), error.expected().collect::<Vec<Terminal>>())
}
