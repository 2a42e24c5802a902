//! Bison's C parsers, which read the Rust token slices in place. Without Bison, or the corpus, a parser is `None`.

use common::{Entry, Parse, Token};
use std::ffi::{c_int, c_void};
use std::ops::Range;

#[repr(C)]
struct Input {
    next: *const c_void,
    end: *const c_void,
    result: i64,
}

/// The parser of this C function, if the build script made it.
macro_rules! parser {
    ($function:ident) => {{
        #[cfg(not($function))]
        let parse: Parse<[_]> = None;
        #[cfg($function)]
        let parse: Parse<[_]> = {
            unsafe extern "C" {
                fn $function(input: &mut Input) -> c_int;
            }
            Some(|tokens| run($function, tokens))
        };
        parse
    }};
}

#[cfg_attr(not(expr_parse), expect(dead_code))]
fn run<T>(parse: unsafe extern "C" fn(&mut Input) -> c_int, tokens: &[T]) -> Option<i64> {
    let range: Range<*const T> = tokens.as_ptr_range();
    let mut input: Input = Input { next: range.start.cast(), end: range.end.cast(), result: 0 };
    // SAFETY: each type of token is a `u32` kind and a `u32` payload, the layout of `struct token`.
    (unsafe { parse(&mut input) } == 0).then_some(input.result)
}

/// The name of this contestant's rows.
pub const NAME: &str = "bison (C)";

/// The rows of this contestant.
pub const ENTRIES: &[Entry] =
    &[Entry { name: NAME, expr: parser!(expr_parse), ladder: parser!(ladder_parse), ..Entry::NONE }];

/// The parser for the corpus's C11 grammar.
pub const C11: Parse<[Token]> = parser!(c11_parse);

/// The parser for the corpus's PostgreSQL grammar.
pub const POSTGRESQL: Parse<[Token]> = parser!(postgresql_parse);
