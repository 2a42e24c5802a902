//! `lr graph`.

use crate::{check, lr};
use std::process::Command;

pub const ARITHMETIC: &str = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id\n";

/// A Yacc file whose terminals mean something in one format or another, and their names.
pub const AWKWARD: &str = r#"%%
s: "</script>" '"' '\\' '|' '&' '_' '%' "$x" "<!--" "&lt;" "{{data}}" "<b>" ;"#;
pub const NAMES: &str = r#""</script>" '"' '\\' '|' '&' '_' '%' "$x" "<!--" "&lt;" "{{data}}" "<b>""#;

/// The text of every `<text>` element. Fails unless `svg` is well-formed.
fn texts(svg: &str) -> Vec<String> {
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    let document = roxmltree::Document::parse_with_options(svg, options).unwrap();
    document.descendants().filter(|node| node.has_tag_name("text")).map(|node| node.text().unwrap().into()).collect()
}

#[track_caller]
fn assert_has_names(labels: &[String]) {
    for name in NAMES.split(' ').chain([&*format!("s → • {NAMES}")]) {
        assert!(labels.iter().any(|label| label == name), "no {name} in {labels:#?}");
    }
}

#[test]
fn draws_the_states_and_edges_asked_for() {
    for (flags, nodes, edges, piece) in [
        (&[][..], 12, 22, "n8 -> n11 [label=\")\"]"),
        (&["--state", "8"], 4, 3, "n4 -> n8 [label=\"E\"]"),
        (&["--state", "0"], 6, 5, "F → • id"),
        (&["-a", "lr1"], 22, 38, "F → id •, +/*/$"),
        (&["--nfa"], 20, 29, "n0 -> n2 [label=\"ε\"]"),
    ] {
        let dot = check(&[&["graph", "g"], flags].concat(), ARITHMETIC, 0, &[piece], &[]).stdout;
        assert_eq!((dot.matches("[label").count() - edges, dot.matches(" -> ").count()), (nodes, edges), "{flags:?}");
        let svg = lr(&[&["graph", "g", "--format", "svg"], flags].concat(), ARITHMETIC).stdout;
        assert_eq!((svg.matches("class=\"node").count(), svg.matches("class=\"edge").count()), (nodes, edges));
        assert!(!svg.contains("NaN"));
    }
}

#[test]
fn refuses_what_it_cannot_draw() {
    let long = format!("S -> {}", "a ".repeat(600));
    check(&["graph", "g"], &long, 2, &[], &["602 states with 601 edges", "--state N", "--all"]);
    check(&["graph", "g", "--all"], &long, 0, &["n600 -> n601"], &[]);
    check(&["graph", "g", "--state", "12"], ARITHMETIC, 2, &[], &["no state 12", "0 to 11"]);
}

#[test]
fn names_stay_text_in_svg() {
    assert_has_names(&texts(&lr(&["graph", "g.y", "--format", "svg"], AWKWARD).stdout));
}

#[test]
fn names_stay_text_in_mermaid() {
    let chart = lr(&["graph", "g.y", "--format", "mermaid"], AWKWARD).stdout;
    let decode = |label: &str| {
        assert!(!label.contains(['<', '>', '&', '|', '\\', '_', '%', '$', '`']), "{label}");
        let mut pieces = label.split('#');
        let first = pieces.next().unwrap().to_string();
        let codes = pieces.map(|piece| piece.split_once(';').unwrap());
        codes.fold(first, |text, (code, rest)| format!("{text}{}{rest}", char::from(code.parse::<u8>().unwrap())))
    };
    let labels = chart.split('"').skip(1).step_by(2).flat_map(|label| label.split("<br/>"));
    assert_has_names(&labels.map(decode).collect::<Vec<_>>());
}

#[test]
#[ignore = "needs Graphviz"]
fn names_stay_text_through_dot() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, lr(&["graph", "g.y"], AWKWARD).stdout).unwrap();
    let ran = crate::finish(Command::new("dot").arg("-Tsvg").arg(file.path()));
    assert_eq!((ran.code, &*ran.stderr), (0, ""));
    assert_has_names(&texts(&ran.stdout));
}
