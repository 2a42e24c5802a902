//! `lr parse`.

use crate::{Ran, command, finish};
use lr_core::__private::{Source, compile};
use lr_runtime::Tree;
use rand::{Rng, SeedableRng, rngs::SmallRng};
use serde_json::{Value, json};
use std::fs;

/// Runs `lr parse g.rs ARGS` in a folder that holds the grammar with this `body`, and `files`.
fn parse(body: &str, files: &[(impl AsRef<str>, impl AsRef<[u8]>)], args: &[&str]) -> Ran {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("g.rs"), format!("grammar! {{ {body} }}")).unwrap();
    for (name, content) in files {
        let path = folder.path().join(name.as_ref());
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }
    finish(command(folder.path()).args(["parse", "g.rs"]).args(args))
}

/// The same for a folder of `inputs`, which come in their order.
fn parse_all(body: &str, inputs: &[String], args: &[&str]) -> Ran {
    let files: Vec<_> = inputs.iter().enumerate().map(|(index, input)| (format!("in/{index:04}"), input)).collect();
    parse(body, &files, &[&["in"], args].concat())
}

const LIST: &str = r#"grammar G; tokens { skip r"\s+", Word = r"\w+", #[scan(f)] Long = "<" }
    pub list { "[" items:sep<(Word | Long), ","> "]" }"#;

#[test]
fn trees_errors_and_exit_codes() {
    let files = [("good", "[a]"), ("bad", "[é\r\n b]")];
    let ran = parse(LIST, &files, &["good"]);
    assert_eq!((ran.code, &*ran.stdout), (0, "list 0..3\n  \"[\" 0..1\n  items: Word \"a\" 1..2\n  \"]\" 2..3\n"));
    let ran = parse(LIST, &files, &["--quiet", "bad", "good"]);
    assert_eq!(
        (ran.code, &*ran.stdout),
        (1, "bad:2:2: expected `]` or `,`, found Word; inserted `,`\n2 |  b]\n  |  ^\n")
    );
    let ran = parse(LIST, &files, &["--format", "json", "bad", "good"]).json();
    assert_eq!(
        ran["files"][0]["errors"],
        json!([{"kind": "UnexpectedToken", "message": "expected `]` or `,`, found Word; inserted `,`", "span": [6, 7],
            "line": 2, "column": 2, "expected": ["`]`", "`,`"]}])
    );
    assert_eq!(
        ran["files"][1]["tree"]["children"][1],
        json!({"kind": "Token", "name": "Word", "fields": ["items"], "span": [1, 2], "text": "a"})
    );
    let ran = parse(LIST, &files, &["--format", "json", "--quiet", "good"]);
    assert_eq!(ran.json(), json!({"files": [{"path": "good", "errors": []}]}));
}

#[test]
fn it_goes_on_after_a_file_that_it_cannot_parse() {
    let files = [("in/.hidden", &b"?"[..]), ("in/a", b"[\n\xff]"), ("in/b", b"[a,\n<b>]"), ("in/c/d", b"[]")];
    let ran = parse(LIST, &files, &["none", "in", "--format", "json"]);
    assert_eq!((ran.code, ran.json()["files"].as_array().unwrap().len()), (2, 1));
    for piece in ["cannot read none", "line 2 is not UTF-8", "`Long` has a `#[scan]` function", "b:2:1"] {
        assert!(ran.stderr.contains(piece), "{ran:?}");
    }
}

#[test]
fn a_grammar_that_gives_no_trees_is_refused() {
    for (body, piece) in [
        (r#"grammar G; tokens for T { "a" = T::A } pub s { "a" }"#, "does not read text"),
        (r#"grammar G; pub s { s s, "a" }"#, "ambiguous"),
        (r#"grammar G; pub s { t }"#, "`t`"),
    ] {
        let ran = parse(body, &[("a", "a")], &["a"]);
        assert!(ran.code == 2 && ran.stdout.is_empty() && ran.stderr.contains(piece), "{ran:?}");
    }
}

/// Gives random text to a compiled grammar and to `lr parse`, which must print the same.
fn compare(body: &str, tree: fn(&str) -> Tree, words: &[&str]) {
    let mut random = SmallRng::seed_from_u64(18);
    let mut input = || (0..random.random_range(0..10)).map(|_| words[random.random_range(..words.len())]).collect();
    let inputs: Vec<String> = (0..100).map(|_| input()).collect();
    let mut expected = String::new();
    for (index, input) in inputs.iter().enumerate() {
        let name = std::path::Path::new("in").join(format!("{index:04}"));
        let (name, tree) = (name.display(), tree(input));
        expected += &format!("{name}:\n{tree}");
        expected.extend(tree.errors().iter().map(|error| format!("{name}:{}\n", error.display(input))));
    }
    let ran = parse_all(body, &inputs, &[]);
    assert_eq!((ran.code, ran.stdout), (1, expected), "{}", ran.stderr);
}

macro_rules! compare {
    ($words:expr, $($body:tt)*) => {{
        lr_macros::grammar! { grammar G; $($body)* }
        compare(concat!("grammar G; ", stringify!($($body)*)), |input| G::top().tree(input), &$words);
    }};
}

#[test]
fn it_agrees_with_a_compiled_parser() {
    compare! {
        ["a", "if ", ":", "(", ")", "\n", "\n  ", "\n ", "#", "\\\n", "%", "if a:\n  "],
        tokens {
            skip r"[ \n]+", skip Comment = r"#[^\n]*", #[joins] skip r"\\\n", soft "if",
            #[label("a name")] #[missing("_")] Name = r"[a-z]+",
            layout { newline Newline; indent Indent Dedent; brackets "(" ")"; }
        }
        pub top { statement* }
        #[label("a statement")]
        statement { expr Newline, "if" test:expr ":" Newline Indent body:statement+ Dedent }
        expr { Name, "(" expr* ")" }
    }
    compare! {
        ["a", "é", ";", "'", "/*", "*/", " ", "$", "+", "a;"],
        tokens {
            skip " ", #[enter(Comment)] skip "/*", #[enter(Text)] "'", Name = r"[a-zé]",
            mode Comment { skip r"[^*]+", skip "*", #[leave] skip "*/" }
            mode Text { Letters = r"[^'$]+", #[leave] "'" }
        }
        precedence { left "+"; }
        pub top { (expr ";" | error ";")* }
        expr: u8 { a:expr "+" b:expr => a + b, Name => 1, "'" Letters? "'" => 2 }
    }
    compare! {
        ["a", "(", ")", ",", "=>", "+", " ", "(a,a)", "a+a"],
        tokens { skip " ", Name = r"[a-z]" }
        pub top { expr, "(" sep<parameter, ","> ")" "=>" top }
        parameter { #[fork] Name }
        expr { #[allow(deprecated)] #[fork] expr "+" expr, name, "(" sep1<expr, ","> ")" }
        name { Name }
    }
}

/// A grammar of rules `r0`, `r1`, …, in which many alternatives are one symbol. A symbol is a rule's number or a letter.
struct Random(Vec<Vec<Vec<Result<usize, char>>>>);

impl Random {
    fn new(random: &mut SmallRng) -> Self {
        let count = random.random_range(2..7);
        let mut alternative = |rule: usize, is_first: bool| {
            let length = [0, 1, 1, 1, 1, 2, 2, 3][random.random_range(..8usize)];
            // The first alternative uses only later rules, so that every rule can finish.
            let symbol = |_| match random.random_range(..count + 4) {
                other if other < count && (other > rule || !is_first) => Ok(other),
                _ => Err(random.random_range('a'..='p')),
            };
            (0..length).map(symbol).collect()
        };
        Self((0..count).map(|rule| (0..3).map(|index| alternative(rule, index == 0)).collect()).collect())
    }

    /// Each symbol is bound to a name that tells its alternative and its position. Some alternatives have an action.
    fn text(&self, random: &mut SmallRng) -> String {
        let mut text = format!(
            "#[allow(warnings)] #[tables({})] grammar G; pub ",
            ["fast", "compact"][random.random_range(..2usize)]
        );
        for (rule, alternatives) in self.0.iter().enumerate() {
            text += &format!("r{rule} {{");
            for (index, symbols) in alternatives.iter().enumerate() {
                for (position, symbol) in symbols.iter().enumerate() {
                    let symbol = symbol.map_or_else(|letter| format!("\"{letter}\""), |rule| format!("r{rule}"));
                    text += &format!(" x{index}{position}:{symbol}");
                }
                text += if symbols.is_empty() || random.random_ratio(1, 4) { " => ()," } else { "," };
            }
            text += "}";
        }
        text
    }

    /// Adds a sentence of `rule` to `text`, and returns its tree. Only the root may be a node over just one rule.
    fn derive(&self, random: &mut SmallRng, rule: usize, depth: usize, text: &mut String) -> String {
        let index = if depth > 6 { 0 } else { random.random_range(..3usize) };
        if let ([Ok(only)], 1..) = (&self.0[rule][index][..], depth) {
            return self.derive(random, *only, depth + 1, text);
        }
        let children = self.0[rule][index].iter().enumerate().map(|(position, symbol)| match *symbol {
            Ok(inner) => format!(" x{index}{position}:{}", self.derive(random, inner, depth + 1, text)),
            Err(letter) => {
                text.push(letter);
                format!(" x{index}{position}:({letter})")
            }
        });
        format!("(r{rule}{})", children.collect::<String>())
    }
}

fn brief(node: &Value) -> String {
    let list = |key: &str| node[key].as_array().into_iter().flatten();
    let fields: String = list("fields").map(|name| format!(" {}:", name.as_str().unwrap())).collect();
    format!("{fields}({}{})", node["name"].as_str().unwrap(), list("children").map(brief).collect::<String>())
}

/// The tree of a sentence that has one derivation must be the one that made it. Every other grammar may have forks.
#[test]
fn random_grammars_give_back_their_derivations() {
    let mut random = SmallRng::seed_from_u64(18);
    let mut left = std::env::var("LR_TREE_GRAMMARS").map_or(30, |count| count.parse().unwrap());
    while left > 0 {
        let grammar = Random::new(&mut random);
        let body = ["", "#[fork]"][left % 2].to_owned() + &grammar.text(&mut random);
        let mut diagnostics = Vec::new();
        let source = Source::read(body.parse().unwrap(), &mut diagnostics);
        if compile(&source, &|_| 1, &mut diagnostics).is_some() {
            let mut inputs = vec![String::new(); 12];
            let trees: Vec<String> = inputs.iter_mut().map(|text| grammar.derive(&mut random, 0, 0, text)).collect();
            let ran = parse_all(&body, &inputs, &["--format", "json"]);
            for (file, tree) in ran.json()["files"].as_array().unwrap().iter().zip(trees) {
                match &file["errors"].as_array().unwrap()[..] {
                    [] => assert_eq!(brief(&file["tree"]), tree, "{body}"),
                    errors => assert!(left % 2 == 1 && errors.iter().all(|it| it["kind"] == "Ambiguous"), "{body}"),
                }
            }
            left -= 1;
        }
    }
}

#[test]
fn a_grammar_without_repair_is_not_repaired() {
    let body = r#"#[recover(no_repair)] grammar G; pub list { ("a" ";" | error_info ";")* }"#;
    let ran = parse(body, &[("in", "aa;a")], &["--quiet", "in"]);
    assert_eq!(ran.code, 1);
    assert!(ran.stdout.contains("in:1:2: ") && ran.stdout.contains("in:1:5: "), "{ran:?}");
    assert!(!ran.stdout.contains("inserted"), "{ran:?}");
}

#[test]
fn swapped_arguments_get_a_note() {
    for input in ["some words", "x = 1"] {
        crate::check(
            &["parse", "input.txt", "g.rs"],
            input,
            2,
            &[],
            &["if the grammar is in g.rs, name that file first"],
        );
    }
}

#[test]
fn text_and_json_count_the_same_lines() {
    let files = [("in", "[a,\n\rb,\rc,\r\nd\n\n e]")];
    assert!(parse(LIST, &files, &["--quiet", "in"]).stdout.starts_with("in:6:2: "));
    let error = &parse(LIST, &files, &["--format", "json", "in"]).json()["files"][0]["errors"][0];
    assert_eq!((&error["line"], &error["column"]), (&json!(6), &json!(2)));
    assert!(parse(LIST, &[("in", b"[a,\n\rb,\r\xff")], &["in"]).stderr.contains("line 3 is not UTF-8"));
}
