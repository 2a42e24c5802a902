//! `time FOLDER`: how long rustpython-parser takes over the tokens of each Python file in the folder, on both sides.
//!
//! Lexing and dropping the tree are not timed. Each file counts with the best of its runs.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

const RUNS: usize = 3;

macro_rules! time {
    ($python:ident, $text:expr) => {{
        let tokens: Vec<_> = $python::lexer::lex($text, $python::Mode::Module).collect();
        let start = Instant::now();
        let tree = $python::parse_tokens(tokens, $python::Mode::Module, "");
        (start.elapsed(), tree)
    }};
}

fn files(folder: &Path) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let paths = paths.filter(|path| !path.ends_with("site-packages") && !path.ends_with("test"));
    paths.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect()
}

fn main() {
    let paths = files(Path::new(&std::env::args().nth(1).unwrap()));
    let paths = paths.iter().filter(|path| path.extension().is_some_and(|extension| extension == "py"));
    let texts: Vec<String> = paths.filter_map(|path| std::fs::read_to_string(path).ok()).collect();
    let (mut theirs, mut ours) = (Duration::ZERO, Duration::ZERO);
    for text in &texts {
        assert_eq!(format!("{:?}", time!(rustpython_lalrpop, text).1.ok()), format!("{:?}", time!(rustpython_lr, text).1.ok()));
        theirs += (0..RUNS).map(|_| time!(rustpython_lalrpop, text).0).min().unwrap();
        ours += (0..RUNS).map(|_| time!(rustpython_lr, text).0).min().unwrap();
    }
    let bytes: usize = texts.iter().map(String::len).sum();
    println!("{} files, {bytes} bytes, equal trees", texts.len());
    println!("LALRPOP {theirs:.0?}, lr {ours:.0?}, ratio {:.2}", ours.div_duration_f64(theirs));
}
