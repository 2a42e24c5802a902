//! `time FOLDER`: how long rustpython-parser takes outside its lexer over the Python files in the folder, on both sides.
//!
//! That is found in two ways: on tokens that were collected before, and as a whole parse less a run of the lexer alone.
//! Dropping the tree is not timed. Each file counts with the best of its runs.

use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

const RUNS: usize = 3;

/// The times on collected tokens, of a whole parse and of the lexer alone; and the tree as text.
macro_rules! measure {
    ($python:ident, $text:expr) => {{
        let lexer = || $python::lexer::lex($text, $python::Mode::Module);
        let parse = || $python::parse($text, $python::Mode::Module, "");
        let times = [
            best(|| Vec::from_iter(lexer()), |tokens| $python::parse_tokens(tokens, $python::Mode::Module, "")),
            best(|| (), |()| parse()),
            best(|| (), |()| lexer().map(black_box).count()),
        ];
        (times, format!("{:?}", parse()))
    }};
}

fn best<I, O>(prepare: impl Fn() -> I, work: impl Fn(I) -> O) -> Duration {
    let once = |_| {
        let input = prepare();
        let start = Instant::now();
        let _output = black_box(work(input));
        start.elapsed()
    };
    (0..RUNS).map(once).min().unwrap()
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
    let mut totals = [[Duration::ZERO; 3]; 2];
    for text in &texts {
        let sides = [measure!(rustpython_lalrpop, text), measure!(rustpython_lr, text)];
        assert_eq!(sides[0].1, sides[1].1);
        totals.as_flattened_mut().iter_mut().zip(sides.iter().flat_map(|side| side.0)).for_each(|(sum, it)| *sum += it);
    }
    let bytes: usize = texts.iter().map(String::len).sum();
    println!("{} files, {bytes} bytes, equal trees", texts.len());
    let show = |what: &str, time: fn([Duration; 3]) -> Duration| {
        let [theirs, ours] = totals.map(time);
        println!("{what}: LALRPOP {theirs:.0?}, lr {ours:.0?}, ratio {:.2}", ours.div_duration_f64(theirs));
    };
    show("on collected tokens", |[collected, ..]| collected);
    show("less the lexer", |[_, whole, lexer]| whole - lexer);
    show("with the lexer", |[_, whole, _]| whole);
}
