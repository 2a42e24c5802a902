//! Times streams beside `parse` and beside their peers: `cargo run --release -p streams`.

mod http;
mod json;

use std::error::Error;
use std::hint::black_box;
use std::time::Instant;

const ROUNDS: usize = 31;

/// Gives a checksum of its input, or `None` for a syntax error.
type Contestant<'a> = &'a dyn Fn() -> Option<i64>;

/// The best time of each contestant, in seconds, over `repeats` calls. They take turns.
fn race<const N: usize>(repeats: u32, contestants: [Contestant<'_>; N]) -> [f64; N] {
    let mut best = [f64::MAX; N];
    for _ in 0..ROUNDS {
        for (best, contestant) in best.iter_mut().zip(contestants) {
            let start = Instant::now();
            assert!((0..repeats).all(|_| black_box(contestant()).is_some()), "a contestant refuses its input");
            *best = best.min(start.elapsed().as_secs_f64() / f64::from(repeats));
        }
    }
    best
}

fn main() -> Result<(), Box<dyn Error>> {
    json::measure()?;
    println!();
    http::measure();
    Ok(())
}
