//! The calculator's program with no parser, whose size is subtracted.

fn main() {
    let text: String = std::env::args().nth(1).unwrap_or_default();
    println!("{}", text.len() as i64);
}
