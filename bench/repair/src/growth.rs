//! Times `recover` on bad input of one size and of ten times that.

use crate::grammar::Lua;
use crate::{damage, timed, tokens};
use bumpalo::Bump;
use fastrand::Rng;

lr_macros::grammar! {
    grammar Guarded;
    tokens { skip " " }
    pub all { stat* }
    stat { exp ";", "{" all "}", error ";" }
    exp { atom, atom "^" exp }
    atom { "1", "(" exp ")", "[" exp "]", "[" error "]" }
}

/// A time is the best of as many runs as start within this long.
const SECONDS: f64 = 0.1;

const PROGRAM: &str = "local function f(a, b) if a < b then return { a, b } end return g(a .. 's', b[1]) end\n";

/// Prints a row for each kind of input, at the size `small` and at ten times that.
pub fn measure(small: usize) {
    println!("| Input | n = {small} | n = {} | Ratio |\n|---|--:|--:|--:|", 10 * small);
    row(small, "Lua, n/10 lines with as many edits", lua, |n| {
        damage::damage(PROGRAM.repeat(n / 10).as_bytes(), n / 10, &mut Rng::with_seed(1))
    });
    row(small, "Lua, n random tokens", lua, |n| {
        let (samples, mut random): (Vec<&str>, Rng) = (tokens::samples(), Rng::with_seed(1));
        // Each comes after a space, since a `#` at the very start would begin a comment.
        (0..n).flat_map(|_| [" ", samples[random.usize(..samples.len())]]).collect::<String>().into()
    });
    for (start, first, second) in [
        ("", ") ", ""),
        ("", "$ ", ""),
        ("", "x = 'a\n", ""),
        ("x = ", "( ", ""),
        ("x = ", "{ ( ", "] "),
        ("x = ", "( 1 + 1 1 + ", ""),
        ("x = 1 ", "^ 1 ^ 1 ^ 1 ) ", ""),
        ("x = 1 ", ".. 1 ", ".. 1 .. 1 then "),
        ("", "if x then ", "f() until "),
    ] {
        repeated(small, "Lua", lua, [start, first, second]);
    }
    for parts in [
        ["", ") ", ""],
        ["", "{ ", "1 1 ; "],
        ["", "( ", "[ ) ] ^ "],
        ["", "1 ^ ", "[ ) ] ^ "],
        ["", "1 ^ 1 ^ 1 ) ^ ", ""],
    ] {
        repeated(
            small,
            "With `error`",
            |text| Guarded::all().recover(str::from_utf8(text).expect("ASCII")).errors.len(),
            parts,
        );
    }
}

fn lua(text: &[u8]) -> usize {
    Lua::chunk(&Bump::new()).recover(text).errors.len()
}

/// A row for `start`, then n of `first`, then n of `second`.
fn repeated(small: usize, grammar: &str, recover: fn(&[u8]) -> usize, [start, first, second]: [&str; 3]) {
    let shown = [(start, ""), (first, " × n"), (second, " × n")].into_iter().filter(|(part, _)| !part.is_empty());
    let shown: Vec<String> = shown.map(|(part, times)| format!("`{}`{times}", part.trim())).collect();
    let input = |n: usize| -> Vec<u8> { [start, &first.repeat(n), &second.repeat(n)].concat().into() };
    row(small, &format!("{grammar}, {}", shown.join(", ")), recover, input);
}

fn row(small: usize, name: &str, recover: fn(&[u8]) -> usize, input: impl Fn(usize) -> Vec<u8>) {
    let [small, large]: [f64; 2] = [input(small), input(10 * small)].map(|text| {
        let (mut best, mut spent): (f64, f64) = (f64::INFINITY, 0.0);
        while spent < SECONDS {
            let seconds: f64 = timed(|| recover(&text)).1;
            (best, spent) = (best.min(seconds), spent + seconds);
        }
        best
    });
    println!("| {name} | {:.1} ms | {:.1} ms | {:.1} |", small * 1e3, large * 1e3, large / small);
}
