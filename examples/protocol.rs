//! Sends each argument to a lamp controller as a line of commands, three bytes at a time:
//! `cargo run --example protocol -- "SET 0, 2 TO 128; GET 2"`.
//!
//! The module `device` is the firmware. It uses only `core` and never allocates, so it also builds in a `no_std` crate
//! that has `default-features = false` on `lr-runtime`. Only `main` needs `std`.

use std::{env, process::ExitCode};

mod device {
    use core::fmt::{self, Write};
    use lr_runtime::Error;

    const LAMPS: usize = 8;

    /// Why a well-formed command is refused.
    #[derive(Debug)]
    enum Refusal {
        NoSuchLamp,
        TooLarge,
    }

    impl fmt::Display for Refusal {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            match self {
                Refusal::NoSuchLamp => write!(f, "the lamps are 0 to {}", LAMPS - 1),
                Refusal::TooLarge => f.write_str("a number is at most 255"),
            }
        }
    }

    /// The brightness of each lamp.
    #[derive(Clone, Copy, Default)]
    pub struct Lamps([u8; LAMPS]);

    impl Lamps {
        fn set(&mut self, mask: u8, level: u8) {
            selected(mask).for_each(|lamp| self.0[lamp] = level);
        }
    }

    fn selected(mask: u8) -> impl Iterator<Item = usize> {
        (0..LAMPS).filter(move |lamp| (mask >> lamp) & 1 == 1)
    }

    lr_macros::grammar! {
        /// Applies a line's commands to `state`, and yields the mask of the lamps that were asked for.
        grammar Protocol(state: &mut Lamps);
        type Error = Refusal;

        #[ignore_case]
        tokens {
            skip r"[ \t\r\n]",
            Number: u8 = digits @ r"[0-9]+" => digits.parse().map_err(|_| Refusal::TooLarge)?,
        }

        // A `*` or a `sep` would yield a `Vec`. These lists fold their items into a mask as they go.
        pub line: u8 { command, a:line ";" b:command => a | b }
        lamps: u8 { "ALL" => u8::MAX, list }
        list: u8 { lamp, a:list "," b:lamp => a | b }

        command: u8 {
            "SET" mask:lamps "TO" level:level => {
                state.set(mask, level);
                0
            }
            "GET" lamps,
        }

        lamp: u8 { n:Number => 1_u8.checked_shl(n.into()).ok_or(Refusal::NoSuchLamp)? }
        level: u8 { "ON" => u8::MAX, "OFF" => 0, Number }
    }

    /// Applies a line that comes in `pieces`, and gives the mask of the lamps that were asked for.
    fn apply<'a>(lamps: &mut Lamps, mut pieces: impl Iterator<Item = &'a [u8]>) -> Result<u8, Error<Refusal>> {
        // Nothing nests and no token is long, so a few stack entries and a few bytes serve for a line of any length.
        let mut buffer = [0_u8; 8];
        let mut stream = Protocol::line(lamps).stack::<12>().stream_in(&mut buffer);
        pieces.try_for_each(|piece| stream.feed(piece))?;
        stream.finish()
    }

    /// Obeys all of a line or none of it, writes the reply, and says which it was.
    pub fn serve<'a>(
        lamps: &mut Lamps,
        pieces: impl Iterator<Item = &'a [u8]>,
        reply: &mut impl Write,
    ) -> Result<bool, fmt::Error> {
        // Actions run before a later error is seen, so they work on a copy.
        let mut draft: Lamps = *lamps;
        match apply(&mut draft, pieces) {
            Ok(asked) => {
                *lamps = draft;
                reply.write_str("OK")?;
                selected(asked).try_for_each(|lamp| write!(reply, " {lamp}={}", lamps.0[lamp]))?;
                writeln!(reply).map(|()| true)
            }
            Err(error) => {
                let (line, column) = error.position().unwrap_or_default();
                writeln!(reply, "ERR {line}:{column}: {error}").map(|()| false)
            }
        }
    }
}

const BUILT_IN: [&str; 3] = ["SET ALL TO 16", "set 0, 2 to on; set 1 to off", "GET 0, 1, 2, 3"];

fn main() -> ExitCode {
    let given: Vec<String> = env::args_os().skip(1).map(|line| line.to_string_lossy().into_owned()).collect();
    let lines: Vec<&str> = if given.is_empty() { BUILT_IN.into() } else { given.iter().map(String::as_str).collect() };
    let mut lamps: device::Lamps = device::Lamps::default();
    let mut status: ExitCode = ExitCode::SUCCESS;
    for line in lines {
        let mut reply: String = String::new();
        if device::serve(&mut lamps, line.as_bytes().chunks(3), &mut reply) != Ok(true) {
            status = ExitCode::FAILURE;
        }
        print!("> {line}\n{reply}");
    }
    status
}
