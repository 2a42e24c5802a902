//! Whatever a terminal is called, it stays text in every format.

use crate::{check, lr};
use std::process::Command;

const AWKWARD: &str = r##"%%
s: "</script>" | '"' s | '\\' s | '|' s | '&' s | '_' s | '%' s | "$x" s | "--" | "[#^~{}`*]" | "εΩ•→é" | "漢字" | "🙂þ"
 | s '|' s | %empty;"##;

const COMMANDS: [&[&str]; 8] = [
    &["sets"],
    &["classify"],
    &["states"],
    &["states", "--subsets"],
    &["merge"],
    &["table"],
    &["table", "--layout", "list"],
    &["table", "--ll1"],
];

/// What each command prints.
fn outputs(format: &str) -> impl Iterator<Item = String> {
    let args = move |command: &[&'static str]| [&[command[0], "g.y", "--format", format], &command[1..]].concat();
    COMMANDS.into_iter().map(move |command| check(&args(command), AWKWARD, 0, &[""], &[]).stdout)
}

#[test]
fn text_is_aligned_by_display_width() {
    let table =
        "State  |  \"漢字\"  'a'  $    |  s\n-----  |  ------  ---  ---  |  ----\n0      |  s2                |  1\n";
    check(&["table", "g.y"], "%%\ns: \"漢字\" 'a';", 0, &[table], &[]);
}

#[test]
fn markdown_has_no_markup_but_its_own() {
    for output in outputs("markdown") {
        for block in output.split("\n\n") {
            let bare = block.trim_start_matches("### ").replace(r"\\", "");
            let count =
                |line: &str, mark: char| line.matches(mark).count() - line.matches(&format!("\\{mark}")).count();
            assert!("<>_*`$[~#".chars().all(|mark| count(&bare, mark) == 0), "{block}");
            let bars: Vec<usize> = bare.lines().map(|line| count(line, '|')).collect();
            assert!(bars.iter().all(|&count| count == bars[0]), "{block}");
        }
    }
    let pieces = [r#""&lt;/script&gt;""#, r"'\\\\'", r"'\|'", "'&amp;'", r#""\$x""#];
    check(&["table", "g.y", "--format", "markdown"], AWKWARD, 0, &pieces, &[]);
}

#[test]
fn json_keeps_the_spelling() {
    for output in outputs("json") {
        serde_json::from_str::<serde_json::Value>(&output).unwrap();
    }
    let sets = lr(&["sets", "g.y", "--format", "json"], AWKWARD).json();
    assert_eq!(sets["first"]["s"].as_array().unwrap()[..3], ["\"</script>\"", "'\"'", r"'\\'"]);
}

#[test]
fn latex_spells_out_what_its_fonts_lack() {
    let pieces = [r"\(<\)/script\(>\)", r"\&", r"\_", r"\%", r"\(\backslash\)", r"\(\varepsilon\)", "<U+6F22>"];
    check(&["table", "g.y", "--format", "latex"], AWKWARD, 0, &pieces, &[]);
}

#[test]
#[ignore = "needs pdflatex"]
fn pdflatex_accepts_the_latex() {
    let every: String = ('\u{a1}'..'\u{400}').chain('\u{2010}'..'\u{2300}').map(|it| format!("\"{it}\" ")).collect();
    let every = check(&["classify", "g.y", "--format", "latex"], format!("%%\ns: 'a' {every} | 'a';"), 0, &[""], &[]);
    let body: String = outputs("latex").chain([every.stdout]).collect();
    let folder = tempfile::tempdir().unwrap();
    let document = format!("\\documentclass{{article}}\n\\begin{{document}}\n{body}\\end{{document}}\n");
    std::fs::write(folder.path().join("all.tex"), document).unwrap();
    let mut pdflatex = Command::new("pdflatex");
    let ran = pdflatex.args(["-interaction=nonstopmode", "all.tex"]).current_dir(folder.path()).output().unwrap();
    let log = String::from_utf8_lossy(&std::fs::read(folder.path().join("all.log")).unwrap()).into_owned();
    assert!(ran.status.success() && !log.contains("Missing character") && !log.contains("Overfull \\vbox"), "{log}");
}
