//! Sets `recover` beside `parse`, on valid files.

use crate::Run;
use std::time::Instant;

const ROUNDS: usize = 15;

pub fn measure(Run { language, files, .. }: Run) {
    let mut best: [f64; 2] = [f64::MAX; 2];
    for _ in 0..ROUNDS {
        for (best, is_valid) in best.iter_mut().zip([language.parse, language.recover]) {
            let start = Instant::now();
            assert!(files.iter().all(|file| is_valid(file)));
            *best = best.min(start.elapsed().as_secs_f64());
        }
    }
    let [parse, recover] = best.map(|seconds| files.iter().map(String::len).sum::<usize>() as f64 / seconds / 1e6);
    println!(
        "| `parse` | `recover` | Ratio |\n|--:|--:|--:|\n| {parse:.0} MB/s | {recover:.0} MB/s | {:.2} |",
        recover / parse
    );
}
