//! `compare CRATE FILE`: parses each sentence that `lr sample --quoted` wrote to the file, and a damaged copy, on both sides.

use std::panic::{RefUnwindSafe, catch_unwind};

/// A tree with its spans, or an error's kind and place, and then what it expected.
type Outcome = Result<String, (String, String)>;

macro_rules! sides {
    ($text:ident, $parser:ident: $theirs:ident $ours:ident, $body:expr) => {
        [|$text: &str| -> Outcome { use $theirs as $parser; $body }, |$text: &str| -> Outcome { use $ours as $parser; $body }]
    };
}

/// An error's text, split where it starts to say what was expected.
fn split(error: String, at: &str) -> (String, String) {
    let (found, expected) = error.split_once(at).unwrap_or((&error, ""));
    (found.into(), expected.into())
}

fn parsers(name: &str) -> [fn(&str) -> Outcome; 2] {
    match name {
        "cel-parser" => sides!(text, cel: cel_lalrpop cel_lr, {
            cel::parse(text).map(|tree| format!("{tree:?}")).map_err(|error| split(error.to_string(), "\nExpected"))
        }),
        // Its `Debug` hides spans, so only those of errors are compared.
        "polar-core" => sides!(text, polar: polar_lalrpop polar_lr, {
            let lines = polar::parser::parse_lines(polar::sources::Source::new(text));
            lines.map(|lines| format!("{lines:?}")).map_err(|error| (error.to_string(), String::new()))
        }),
        "solang-parser" => sides!(text, solang: solang_lalrpop solang_lr, {
            solang::parse(text, 0).map(|tree| format!("{tree:?}")).map_err(|errors| (format!("{errors:?}"), String::new()))
        }),
        _ => sides!(text, python: rustpython_lalrpop rustpython_lr, {
            let (mode, text) = text.split_once(' ').unwrap_or_default();
            let mode = match mode {
                "StartExpression" => python::Mode::Expression,
                "StartInteractive" => python::Mode::Interactive,
                _ => python::Mode::Module,
            };
            python::parse(text, mode, "").map(|tree| format!("{tree:?}")).map_err(|error| match error.error {
                python::ParseErrorType::UnrecognizedToken(token, expected) => {
                    (format!("{token:?} at {:?}", error.offset), format!("{expected:?}"))
                }
                _ => (format!("{error:?}"), String::new()),
            })
        }),
    }
}

/// Text for a sentence of token names. Its spaces vary, so that the two ends of a gap differ.
fn spell(tokens: &[&str], name: &str) -> String {
    let mut text = String::new();
    let mut depth: usize = 0;
    for token in tokens {
        let word: String = match (token.trim_end_matches("Token").to_lowercase().as_str(), name) {
            (_, "cel-parser") => token.to_string(),
            _ if token.starts_with('"') => serde_json::from_str(token).unwrap(),
            ("indent", _) => { depth += 1; continue }
            ("dedent", _) => { depth = depth.saturating_sub(1); continue }
            ("name" | "identifier" | "symbol", _) => fastrand::choice(["a", "b", "from", "c9", "_d"]).unwrap().into(),
            ("int", "solang-parser") => "int16".into(),
            ("int" | "integer" | "number", _) => fastrand::u8(..).to_string(),
            ("float" | "rational", _) => "1.5".into(),
            ("lpar", _) => "(".into(),
            ("rpar", _) => ")".into(),
            ("dot", _) => ".".into(),
            ("async", _) => "async".into(),
            ("complex", _) => "2j".into(),
            ("string", _) => "\"s\"".into(),
            ("boolean", _) => "true".into(),
            ("annotation", _) => "@note".into(),
            ("hexstring", _) => "hex\"00\"".into(),
            ("address", _) => "address\"x\"".into(),
            ("hexnumber", _) => "0x1f".into(),
            ("uint", _) => "uint8".into(),
            ("bytes", _) => "bytes4".into(),
            ("startmodule" | "startexpression" | "startinteractive", _) => { text += &format!("{token} "); continue }
            _ => panic!("there is no text for {token}"),
        };
        if text.ends_with('\n') {
            text += &" ".repeat(depth);
        }
        text += &word;
        if word != "\n" {
            text += &" ".repeat(fastrand::usize(1..4));
        }
    }
    text
}

fn run(parser: impl Fn(&str) -> Outcome + RefUnwindSafe, text: &str) -> Outcome {
    catch_unwind(|| parser(text)).unwrap_or_else(|_| Err(("a panic".into(), String::new())))
}

fn main() {
    let [_, name, file] = <[String; 3]>::try_from(Vec::from_iter(std::env::args())).unwrap();
    let lines = std::fs::read_to_string(file).unwrap();
    let lines: Vec<String> = lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let sentences: Vec<Vec<&str>> = lines.iter().map(|line| line.split(' ').filter(|it| !it.is_empty()).collect()).collect();
    let all: Vec<&str> = sentences.concat();
    fastrand::seed(1);
    let mut texts: Vec<String> = Vec::new();
    for sentence in &sentences {
        let mut damaged = sentence.clone();
        let at = fastrand::usize(..=damaged.len());
        let removed = usize::from(at < damaged.len() && fastrand::bool());
        let inserted = (removed == 0 || fastrand::bool()).then(|| all[fastrand::usize(..all.len())]);
        damaged.splice(at..at + removed, inserted);
        texts.extend([spell(sentence, &name), spell(&damaged, &name)]);
    }

    // The actions of some of these crates panic on odd input.
    std::panic::set_hook(Box::new(|_| {}));
    let (mut trees, mut errors, mut lists, mut different) = (0, 0, 0, 0);
    for text in &texts {
        match parsers(&name).map(|parser| run(parser, text)) {
            [Ok(theirs), Ok(ours)] if theirs == ours => trees += 1,
            [Err(theirs), Err(ours)] if theirs.0 == ours.0 => {
                errors += 1;
                lists += usize::from(theirs.1 != ours.1);
            }
            [theirs, ours] => {
                different += 1;
                if different <= 3 {
                    println!("{text:?}\n  LALRPOP: {theirs:?}\n  lr:      {ours:?}");
                }
            }
        }
    }
    println!("{name}: {trees} equal trees, {errors} equal errors ({lists} expect other tokens), {different} differ");
    std::process::exit(i32::from(different > 0 || trees < sentences.len() / 4));
}
