//! The loop of a scratch program. It reads lines of a grammar's number and a case, and answers each with a line.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

/// A parser that takes this long over a few tokens will never end.
const HANG: Duration = Duration::from_secs(60);

pub fn serve(grammars: &[fn(&str) -> String]) {
    let (alive, watched) = channel::<()>();
    std::thread::spawn(move || {
        while watched.recv_timeout(HANG) != Err(RecvTimeoutError::Timeout) {}
        eprintln!("the parser does not end");
        std::process::exit(1);
    });
    for line in std::io::stdin().lines().map(Result::unwrap) {
        let (grammar, case) = line.split_once(' ').unwrap();
        println!("{}", grammars[grammar.parse::<usize>().unwrap()](case));
        alive.send(()).unwrap();
    }
    std::process::exit(0);
}
