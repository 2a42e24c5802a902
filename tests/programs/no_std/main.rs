//! A program with neither `std` nor an allocator. Its exit status is the number of the first check that fails.

#![no_std]
#![no_main]

use core::ffi::{c_char, c_int};
use core::fmt::{self, Write};
use lr_macros::grammar;
use lr_runtime::ErrorKind;

grammar! {
    grammar Calc;
    type Error = core::num::ParseIntError;
    tokens { skip " ", Num: i64 = text @ r"[0-9]+" => text.parse()? }
    precedence {
        left "+";
        left "*";
    }
    pub expr: i64 { a:expr "+" b:expr => a + b, a:expr "*" b:expr => a * b, "(" expr ")", Num }
}

#[link(name = "c")]
unsafe extern "C" {
    safe fn putchar(byte: c_int) -> c_int;
    safe fn abort() -> !;
}

struct Stdout;

impl Write for Stdout {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        if text.bytes().all(|byte| putchar(byte.into()) >= 0) { Ok(()) } else { Err(fmt::Error) }
    }
}

#[unsafe(no_mangle)]
extern "C" fn main(_count: c_int, _arguments: *const *const c_char) -> c_int {
    let deep: &str = "((((((1))))))";
    let mut buffer = [0_u8; 4];
    let mut stream = Calc::expr().stream_in(&mut buffer);
    let checks: [bool; 5] = [
        Calc::expr().parse("2 * (3 + 4)").is_ok_and(|value| writeln!(Stdout, "{value}").is_ok()),
        Calc::expr().parse("2 * * 3").is_err_and(|error| writeln!(Stdout, "{}", error.display("2 * * 3")).is_ok()),
        Calc::expr().stack::<4>().parse(deep).is_err_and(|error| error.kind() == ErrorKind::TooDeep),
        Calc::expr().stack::<16>().parse(deep).is_ok_and(|value| value == 1),
        stream.feed(b"1").and(stream.feed(b"2 * 3")).and(stream.finish()) == Ok(36),
    ];
    checks.iter().position(|passed| !passed).map_or(0, |index| index as c_int + 1)
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    abort()
}

// The prebuilt `core` refers to the unwinder, which `panic = "abort"` never calls.
#[unsafe(no_mangle)]
extern "C" fn rust_eh_personality() {}

#[unsafe(no_mangle)]
extern "C" fn _Unwind_Resume() -> ! {
    abort()
}
