//! Times both parsers on valid files. Each builds the tree of one file and drops it, and keeps nothing for the next.

use lr_python::Bump;
use std::hint::black_box;
use std::time::Instant;

/// Counts the statements at the top level of a file. `None` is a syntax error.
type Parse = fn(&str) -> Option<usize>;

const CONTESTANTS: [(&str, Parse); 2] = [("lr", ours), ("ruff_python_parser", ruff)];

#[inline(never)]
pub fn ours(code: &str) -> Option<usize> {
    Some(black_box(lr_python::parse(&Bump::new(), code)?).len())
}

#[inline(never)]
pub fn ruff(code: &str) -> Option<usize> {
    Some(black_box(ruff_python_parser::parse_module(code).ok()?).suite().len())
}

/// Prints each parser's best time for all the files. They take turns.
pub fn compare(files: &[String], rounds: u64) -> Result<(), String> {
    if rounds == 0 {
        return Err("a race needs at least one round".into());
    }
    let mut best: [f64; 2] = [f64::MAX; 2];
    for _ in 0..rounds {
        for ((_, parse), best) in CONTESTANTS.iter().zip(&mut best) {
            let start: Instant = Instant::now();
            files.iter().for_each(|file| _ = black_box(parse(black_box(file))));
            *best = best.min(start.elapsed().as_secs_f64());
        }
    }
    let megabytes: f64 = files.iter().map(String::len).sum::<usize>() as f64 / 1e6;
    println!("{} files, {megabytes:.1} MB, best of {rounds}\n", files.len());
    println!("| | Time | MB/s | Speed beside Ruff's |\n|---|--:|--:|--:|");
    for ((name, _), seconds) in CONTESTANTS.iter().zip(best) {
        println!("| {name} | {:.0} ms | {:.0} | {:.2} |", seconds * 1e3, megabytes / seconds, best[1] / seconds);
    }
    Ok(())
}
