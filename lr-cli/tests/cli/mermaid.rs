//! `lr graph --format mermaid`, as Mermaid itself draws it.

use crate::graph::AWKWARD;
use crate::report::browse;
use crate::{check, lr};
use serde_json::json;
use std::path::Path;

const KEYWORDS: &str =
    "move -> direction LR | direction TB | end subgraph | style classDef click\ndirection -> up | BT";
const ESCAPES: &str = r#"%%
s: '\n' "a\\nb" "<br>" "`x`" "**x**" "$$x$$" "fa:fa-car" "%%{init}%%" "direction RL" "style:#f;" ;"#;
const SIGNS: &str = "S -> '1.' '-' '#' '#35;' 'ﬂ°amp¶ß' é 漢 😀 '&amp;' '[x](y)' '---'";

/// Draws each of `charts`, and writes the text of its nodes and edges as JSON that needs no HTML escapes.
const DRAW: &str = r"(async () => {
    mermaid.initialize({ startOnLoad: false });
    const seen = [];
    for (const chart of charts) {
        const stage = document.body.appendChild(document.createElement('div'));
        stage.innerHTML = await mermaid.render(`chart${seen.length}`, chart).then(({ svg }) => svg, String);
        const labels = [...stage.querySelectorAll('g.node, g.edgeLabel')];
        seen.push((labels.length ? labels : [stage]).map((label) => label.textContent));
    }
    const escape = (mark) => '\\u' + mark.charCodeAt(0).toString(16).padStart(4, '0');
    document.body.textContent = ['SEEN', JSON.stringify(seen).replace(/[^!-~]|[<>&]/g, escape)].join('=') + ' ';
})()";

#[test]
#[ignore = "needs Chromium, and the Mermaid that .ci/run installs"]
fn mermaid_draws_every_label_as_it_is() {
    let files = [("g.y", AWKWARD), ("g.y", ESCAPES), ("g", KEYWORDS), ("g", SIGNS)];
    let graphs = |format| files.map(|(name, text)| lr(&["graph", name, "--format", format], text).stdout);
    let charts = json!(graphs("mermaid")).to_string().replace('<', "\\u003c");
    for package in ["mermaid-11", "mermaid-13"] {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../target/mermaid/node_modules").join(package);
        let library = folder.join("dist/mermaid.min.js").canonicalize().expect(".ci/run installs Mermaid");
        let seen = browse(&format!(
            "<!doctype html><meta charset=utf-8><body><script src=\"file://{}\"></script>\
             <script>const charts = {charts}; {DRAW}</script>",
            library.display(),
        ));
        for (index, dot) in graphs("dot").iter().enumerate() {
            let drawn = seen[index].as_array().unwrap().iter().map(|label| label.as_str().unwrap().to_owned());
            assert_eq!(ink(drawn), ink(labels(dot)), "{package}");
        }
    }
}

/// The labels in order, without their blanks: Mermaid wraps lines where it likes.
fn ink(labels: impl IntoIterator<Item = String>) -> Vec<String> {
    let is_blank = |character: char| character.is_whitespace() || character == '\u{2060}';
    let mut labels: Vec<_> = labels.into_iter().map(|label| label.replace(is_blank, "")).collect();
    labels.sort();
    labels
}

/// Every label of a DOT file, with its lines joined.
fn labels(dot: &str) -> Vec<String> {
    let quoted = regex::Regex::new(r#""((?:[^"\\]|\\[^l])*)(?:\\l)?""#).unwrap();
    let escaped = regex::Regex::new(r"\\(.)").unwrap();
    let label =
        |line| quoted.captures_iter(line).map(|it| escaped.replace_all(&it[1], "$1").replace("&amp;", "&")).collect();
    dot.lines().filter(|line| line.contains("[label=")).map(label).collect()
}

#[test]
fn a_chart_past_mermaids_limits_gets_a_warning() {
    let args = ["graph", "g", "--format", "mermaid", "--all"];
    check(&args, format!("S -> {}", "word ".repeat(120)), 0, &["flowchart"], &["warning", "50,000 characters"]);
    let wide: Vec<_> = (0..510).map(|index| format!("t{index}")).collect();
    check(&args, format!("S -> {}", wide.join(" | ")), 0, &["flowchart"], &["warning", "500 edges"]);
    check(&args, KEYWORDS, 0, &["flowchart"], &[]);
}
