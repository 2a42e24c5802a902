//! `lr report`, and its page in a browser.

use crate::graph::{ARITHMETIC, AWKWARD, NAMES};
use crate::{check, finish};
use serde_json::{Value, json};
use std::path::{Path, PathBuf};
use std::process::Command;

const FLAGS: &str = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
    --disable-component-update --disable-sync --window-size=1400,1000 --virtual-time-budget=60000 --dump-dom";

/// Opens the report in Chromium, where report.js steps through its input and then through each of `typed`.
fn drive(args: &[&str], grammar: &str, typed: &[&str]) -> Value {
    let page = check(args, grammar, 0, &["<!doctype html>"], &[]).stdout;
    let watch = format!(
        "<head><script>const errors = [], typed = {}; console.error = console.warn = (text) => errors.push(text);\
         addEventListener('error', (event) => errors.push(event.message ?? 'a load failed'), true);</script>",
        json!(typed).to_string().replace('<', "\\u003c")
    );
    let seen = browse(&format!("{}<script>{}</script>", page.replacen("<head>", &watch, 1), include_str!("report.js")));
    assert_eq!(seen["errors"], json!([]));
    seen
}

/// Opens `page` in Chromium, and gives the JSON that its script wrote after `SEEN=`.
pub fn browse(page: &str) -> Value {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("page.html");
    std::fs::write(&file, page).unwrap();
    let mut chromium = Command::new("chromium");
    chromium.args(FLAGS.split(' ')).arg(format!("--user-data-dir={}", folder.path().join("profile").display()));
    if finish(Command::new("id").arg("-u")).stdout.trim() == "0" {
        chromium.arg("--no-sandbox");
    }
    let ran = finish(chromium.arg("--enable-logging=stderr").arg(format!("file://{}", file.display())));
    assert!(!ran.stderr.contains(":CONSOLE"), "{}", ran.stderr);
    let encoded = ran.stdout.split("SEEN=").nth(1).and_then(|rest| rest.split(' ').next()).expect(&ran.stderr);
    serde_json::from_str(encoded).unwrap()
}

fn column(run: &Value, key: &str) -> String {
    let cells = run["moves"].as_array().unwrap().iter().map(|step| step[key].to_string().replace('"', ""));
    cells.collect::<Vec<_>>().join(" ")
}

#[test]
fn names_add_no_markup() {
    let page = check(&["report", "g.y"], AWKWARD, 0, &["&lt;/script&gt;"], &[]).stdout;
    assert_eq!(["</script>", "<!--", "<b>"].map(|markup| page.matches(markup).count()), [2, 0, 0]);
}

/// The stations of a diagram in the order drawn, inside the loops, bypasses and choices that hold them.
fn outline(node: roxmltree::Node<'_, '_>) -> String {
    let parts: Vec<_> = node.children().map(outline).filter(|part| !part.is_empty()).collect();
    match node.attribute("class") {
        _ if node.has_tag_name("text") => node.text().unwrap().trim().into(),
        Some("nonterminal") => format!("[{}]", parts.join(" ")),
        Some(kind @ ("optional" | "repeat" | "choice")) => format!("{kind}({})", parts.join(", ")),
        _ => parts.join(" "),
    }
}

#[test]
fn diagrams_show_rules_as_they_were_written() {
    let grammar = r#"grammar! { grammar G; tokens { N = r"[0-9]+" }
        pub block { stat* end? }
        stat { N ("," N)+ ";", "(" sep<N, ("a" "b")> ")", "[" sep_trailing<spanned<N>, ","> "]", pair<N> }
        #[inline] end { ("x" | "y") }
        pair<X> { "<" X X }
    }"#;
    let page = check(&["report", "g.rs"], grammar, 0, &["<!doctype html>"], &[]).stdout;
    let data = page.split("id=\"data\"").nth(1).unwrap().split_once('>').unwrap().1.split("</script>").next().unwrap();
    let data: Value = serde_json::from_str(data).unwrap();
    let cards = data["cards"].as_array().unwrap().iter().filter(|card| card["diagram"] != "").map(|card| {
        let svg = roxmltree::Document::parse(card["diagram"].as_str().unwrap()).unwrap();
        format!("{}: {}", card["name"].as_str().unwrap(), outline(svg.root()))
    });
    let stat = r#"stat: choice(N repeat("," N) ";", "(" optional(repeat("b" "a", N)) ")", "[" optional(repeat(",", N) optional(",")) "]", [pair<N>])"#;
    let expected = [
        "block: optional(repeat([stat])) optional([end])",
        stat,
        r#"end: choice("x", "y")"#,
        r#"pair<X>: "<" [X] [X]"#,
    ];
    assert_eq!(cards.collect::<Vec<_>>(), expected);
}

#[test]
fn writes_a_file_or_says_why_not() {
    check(&["report", "g", "-o", "g.html"], ARITHMETIC, 0, &[], &[]);
    check(&["report", "g", "-o", "./g"], ARITHMETIC, 2, &[], &["it is the grammar itself"]);
    check(&["report", "g", "-o", "missing/g.html"], ARITHMETIC, 2, &[], &["cannot write missing/g.html"]);
    check(&["report", "g", "--input", "id ? id"], ARITHMETIC, 2, &[], &["?"]);
}

/// The moves are those of the Dragon Book's figure 4.38.
#[test]
#[ignore = "needs Chromium"]
fn steps_a_trace_to_the_end() {
    let seen = drive(&["report", "g", "--input", "id * id + id"], ARITHMETIC, &["(id)$", "id + )", "id ?"]);
    let runs = &seen["runs"];
    assert_eq!(column(&runs[0], "cell"), "s5 r6 r4 s7 s5 r6 r3 r2 s6 s5 r6 r4 r1 acc");
    assert_eq!(column(&runs[0], "nodes"), "0 1 2 3 4 5 6 7 8 9 10 11 12 13");
    assert_eq!(runs[0]["moves"][6]["stack"], "0 T 2 * 7 F 10");
    assert_eq!([&runs[1]["leaves"], &runs[1]["action"]], ["( id )", "accept"]);
    assert_eq!(runs[2]["action"], "error: expected ( id");
    assert!(runs[3]["problem"].as_str().unwrap().starts_with("“?” is not a terminal"));
    assert_eq!(seen["selected"], json!(["1", "E' → E •"]));
}

#[test]
#[ignore = "needs Chromium"]
fn follows_precedence_and_settles_conflicts_as_yacc_does() {
    let grammar = "%nonassoc <\nE -> E < E | E + E | n";
    let seen = drive(&["report", "g", "--input", "n + n + n"], grammar, &["n < n < n"]);
    assert_eq!(column(&seen["runs"][0], "cell"), "s2 r3 s4 s2 r3 s4/r2 s2 r3 r2 r2 acc");
    assert_eq!(column(&seen["runs"][1], "cell"), "s2 r3 s3 s2 r3 err");
}

#[test]
#[ignore = "needs Chromium"]
fn names_stay_text_in_the_browser() {
    let seen = drive(&["report", "g.y"], AWKWARD, &[NAMES]);
    assert_eq!([&seen["stations"], &seen["runs"][0]["leaves"], &seen["runs"][1]["leaves"]], [NAMES; 3]);
}

#[test]
#[ignore = "needs Chromium and the corpus"]
fn a_large_grammar_makes_a_small_document() {
    let beside = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/corpus");
    let corpus = std::env::var_os("LR_CORPUS").map_or(beside, PathBuf::from);
    let grammar = std::fs::read_to_string(corpus.join("grammars/postgresql.y")).unwrap();
    let seen = drive(&["report", "g.y"], &grammar, &[]);
    assert_eq!(seen["runs"][0]["action"], "accept");
    assert!(seen["elements"].as_u64().unwrap() < 10_000, "{}", seen["elements"]);
}

#[test]
fn no_other_name_of_the_grammar_is_written() {
    let folder = tempfile::tempdir().unwrap();
    let grammar = folder.path().join("g.bnf");
    std::fs::write(&grammar, "S -> a").unwrap();
    std::fs::hard_link(&grammar, folder.path().join("g.html")).unwrap();
    for (file, page) in [("g.bnf", "g.html"), ("-", "g.bnf"), ("-", "g.html")] {
        let mut lr = crate::command(folder.path());
        let ran = crate::finish(lr.args(["report", file, "-o", page]).stdin(std::fs::File::open(&grammar).unwrap()));
        assert!(ran.code == 2 && ran.stderr.contains("it is the grammar itself"), "{ran:#?}");
        assert_eq!(std::fs::read_to_string(&grammar).unwrap(), "S -> a");
    }
}
