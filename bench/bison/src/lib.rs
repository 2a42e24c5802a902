//! Bison's C parsers, which read the Rust token slices in place.

use common::Entry;
use std::ffi::{c_int, c_void};
use std::ops::Range;

#[repr(C)]
struct Input {
    next: *const c_void,
    end: *const c_void,
    result: i64,
}

unsafe extern "C" {
    fn expr_parse(input: &mut Input) -> c_int;
    fn ladder_parse(input: &mut Input) -> c_int;
}

fn run<T>(parse: unsafe extern "C" fn(&mut Input) -> c_int, tokens: &[T]) -> Option<i64> {
    let range: Range<*const T> = tokens.as_ptr_range();
    let mut input: Input = Input { next: range.start.cast(), end: range.end.cast(), result: 0 };
    // SAFETY: both token enums are `repr(u32)` with one `u32` payload, the layout of `struct token`.
    (unsafe { parse(&mut input) } == 0).then_some(input.result)
}

/// The rows of this contestant.
pub const ENTRIES: &[Entry] = &[Entry {
    name: "bison (C)",
    expr: Some(|t| run(expr_parse, t)),
    ladder: Some(|t| run(ladder_parse, t)),
    json: None,
}];
