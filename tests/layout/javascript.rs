//! "Automatic Semicolon Insertion" in the ECMAScript specification: its three rules, their exceptions, and the places
//! where no line may end.

use std::io::Write;
use std::process::{Command, Stdio};

lr_macros::grammar! {
    /// Yields where each implied semicolon is.
    grammar Js(implied: &mut Vec<usize>);
    tokens {
        skip r"\s+" r"//[^\n\r\u{2028}\u{2029}]*",
        #[until("*/")] skip "/*",
        Name = r"[a-z]+",
        Number = r"[0-9]+",
        soft Regex = r"/[a-z]+/[a-z]*",
        soft "async",
        layout { implied Semi before "}"; }
    }

    pub script { statement* => () }
    end { ";", at @ Semi => implied.push(at.start) }
    block { "{" script "}" }
    statement {
        ";",
        block,
        expr end,
        "var" Name ("=" expr)? end => (),
        #[prefer(shift)] "if" "(" expr ")" statement ("else" statement)? => (),
        "while" "(" expr ")" statement,
        #[prefer(shift)] "do" statement "while" "(" expr ")" end? => (),
        "for" "(" expr? ";" expr? ";" expr? ")" statement => (),
        ("async" same_line)? "function" Name "(" ")" block => (),
        "return" (same_line expr)? end => (),
        ("break" | "continue") (same_line Name)? end => (),
        "throw" same_line expr end,
    }
    expr {
        sum,
        member "=" expr,
        "yield" (same_line expr)? => (),
        ("async" same_line)? Name same_line "=>" body => (),
        "(" expr ")" same_line "=>" body,
    }
    body { expr, block }
    sum { unary, sum ("+" | "/" | ">") unary => () }
    unary { member, member same_line ("++" | "--") => (), ("++" | "--" | "+") unary => () }
    member {
        (Name | "async" | Number | Regex) => (),
        "(" expr ")",
        member "(" expr? ")" => (),
        member "[" expr "]",
        member "." (Name | "return" | "throw" | "yield") => (),
    }
}

/// Sources with `·` where a semicolon is implied.
const VALID: [&str; 35] = [
    // The next token cannot go on the statement, and a line end or `}` comes first.
    "{ 1·\n2· } 3·",
    "a = 1·\nb = 2·",
    "a· // note\nb·",
    "a· /* two\nlines */ b·",
    "a·\rb·\u{2028}c·\u{2029}d·",
    "if (a) b·\nelse c·",
    "a => {}·\n(b)·",
    "a++·\n(b)·",
    // The input ends.
    "var a·",
    // The end of `do … while` needs no line end, so the grammar makes it optional.
    "do a; while (b) c·",
    "do a·\nwhile (b)",
    // The next token can go on the statement.
    "a = b + c\n(d + e).f()·",
    "a\n[b]·",
    "a\n+ b·",
    "a\n/b/g·",
    "a\n;\nb\n;",
    "for (a\n; b\n; c\n) d·",
    "if (a)\n++b·",
    "a =\n--b·",
    "a =>\nb·",
    // No line may end here.
    "a = b·\n++c·",
    "a·\n--\nb·",
    "a /* one line */ ++·",
    "return·\na + b·",
    "return· /* two\nlines */ a·",
    "return· // note\n(a)·",
    "return /* one line */ a·",
    "break·\nl·\ncontinue·\nl·",
    "break l·\ncontinue l·",
    "yield·\na·",
    "async·\nfunction f() {}",
    "async·\na => b·",
    "throw a·",
    // A keyword that names a property is no keyword.
    "a.return\n(b)·",
    "a.throw\n(b).yield\n+ c·",
];

const INVALID: [&str; 19] = [
    "{ 1 2 } 3",
    "a /* one line */ b",
    "if (a) b else c",
    // No semicolon of a `for` header is implied, and no empty statement.
    "for (a; b\n) c",
    "for (a\nb\nc) d",
    "if (a > b)\nelse c = d",
    "while (a)\n",
    "{ while (a) }",
    "a\n++",
    "f(a\n++)",
    "(a\n++)",
    "a /* two\nlines */ => b",
    "throw\na",
    "throw /* two\nlines */ a",
    "a\n=> b",
    "(a) // note\n /* one line */ => b",
    "f(a\n=> b)",
    "f((a) /* two\nlines */ => b)",
    "f(async\na => b)",
];

fn is_valid(source: &str) -> bool {
    Js::script(&mut Vec::new()).parse(source).is_ok()
}

#[test]
fn semicolons_are_implied_where_the_specification_says() {
    for marked in VALID {
        let (source, mut implied, mut recovered) = (marked.replace('·', ""), Vec::new(), Vec::new());
        assert_eq!(Js::script(&mut implied).parse(&source), Ok(()), "{source:?}");
        assert!(Js::script(&mut recovered).recover(&source).errors.is_empty() && recovered == implied, "{source:?}");
        let mut found = source.clone();
        implied.iter().rev().for_each(|&at| found.insert(at, '·'));
        assert_eq!(found, marked);
    }
    for source in INVALID {
        assert!(!is_valid(source), "{source:?}");
    }
}

/// Compiles each source, inside a generator and a labelled loop so that it may jump, and prints 1 or 0.
const JUDGE: &str = r#"
    for (const source of require("fs").readFileSync(0, "utf8").split("\0")) {
        try { new Function(`function* g() { l: for (;;) { ${source}\n} }`); console.log(1) } catch { console.log(0) }
    }"#;

/// Statements with a space between each two tokens.
const STATEMENTS: [&str; 18] = [
    "a = b + c",
    "( a ) . b ( )",
    "+ a",
    "a ++",
    "-- a",
    "/a/g . b",
    "var a = b",
    "return a",
    "throw a",
    "continue l",
    "yield a",
    "a . return ( b )",
    "f ( a => b )",
    "( a ) => { b }",
    "async a => b",
    "if ( a ) b ; else { c }",
    "do a ; while ( b )",
    "for ( a ; b ; c ) d",
];

#[test]
#[ignore = "needs node"]
fn node_gives_the_same_verdicts() {
    let mut sources: Vec<String> = VALID.iter().chain(&INVALID).map(|source| source.replace('·', "")).collect();
    for gap in ["\n", " /* a */ ", " /* a\nb */ ", " // a\n"] {
        for first in STATEMENTS {
            sources.extend(first.match_indices(' ').map(|(at, _)| [&first[..at], gap, &first[at + 1..]].concat()));
            sources.extend(STATEMENTS.map(|second| [first, gap, second].concat()));
        }
    }
    let mut node = Command::new("node");
    let mut node =
        node.args(["-e", JUDGE]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().expect("cannot run node");
    node.stdin.take().unwrap().write_all(sources.join("\0").as_bytes()).unwrap();
    let verdicts = String::from_utf8(node.wait_with_output().unwrap().stdout).unwrap();
    assert_eq!(verdicts.lines().count(), sources.len());
    let pairs = sources.iter().zip(verdicts.lines());
    let differing: Vec<_> = pairs.filter(|(source, verdict)| is_valid(source) != (*verdict == "1")).collect();
    assert!(differing.is_empty(), "node's verdicts: {differing:#?}");
    println!("{} sources, {} of them valid", sources.len(), verdicts.matches('1').count());
}
