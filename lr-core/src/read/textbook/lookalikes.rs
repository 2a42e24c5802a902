//! Tells the notations that have rules like a textbook's, but give other meanings to what is in them.

use crate::read::foreign::{self, find_line};
use crate::support::Place;
use std::collections::HashSet;

/// The rules that every ABNF file may use without defining them.
const ABNF_CORE: [&str; 9] = ["ALPHA", "DIGIT", "HEXDIG", "DQUOTE", "CRLF", "SP", "WSP", "VCHAR", "OCTET"];

/// The tool that `text` is for, and the line that shows it. If it `is_readable` and has a rule such as `S -> a`,
/// the other lines are taken for titles.
pub fn recognise(text: &str, is_readable: bool) -> Option<(&'static str, Place)> {
    let has_arrow: bool = rules(text).any(|(_, rest)| rest.starts_with("->") || rest.starts_with('→'));
    let line = |tool: &'static str, test: fn(&str) -> bool| Some((tool, find_line(text, test)?));
    if has_arrow {
        let nearley = line("nearley", |line| line.contains("{%") && line.contains("%}") && !line.contains("{%}"));
        return if is_readable { nearley } else { foreign::recognise(text).or(nearley) };
    }
    foreign::recognise(text).or_else(|| {
        if is_pest(text) {
            line("pest", |line| rules(line).next().is_some())
        } else if is_abnf(text) {
            line("an ABNF parser", |line| rules(line).next().is_some())
        } else {
            line("a PEG parser", |line| rules(line).any(|(_, rest)| rest.starts_with("<-")))
        }
    })
}

/// The name of each rule that starts a line, and the rest of `text` from its arrow on.
fn rules(text: &str) -> impl Iterator<Item = (&str, &str)> {
    let starts = [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1));
    starts.filter_map(|start| {
        let line: &str = text[start..].trim_start_matches([' ', '\t']);
        let is_end =
            |&(at, c): &(usize, char)| !(c.is_alphanumeric() || "_'-".contains(c)) || line[at..].starts_with("->");
        let (name, rest): (&str, &str) = line.split_at(line.char_indices().find(is_end)?.0);
        let rest: &str = if name.is_empty() { return None } else { rest.trim_start() };
        ["=", ":", "->", "→", "<-"].iter().any(|arrow| rest.starts_with(arrow)).then_some((name, rest))
    })
}

/// Whether every rule is like `name = _{ … }`, and the text has more of pest than `S = { S } S` has.
fn is_pest(text: &str) -> bool {
    let opens = |rest: &str| -> bool {
        let body: Option<&str> = rest.strip_prefix('=').map(str::trim_start);
        body.is_some_and(|body| body.trim_start_matches(['_', '@', '$', '!', ' ']).starts_with('{'))
    };
    let mut code = text.lines().map(|line| line.split(" //").next().unwrap_or(line).trim());
    let last: Option<&str> = code.rfind(|line| !line.is_empty() && !line.starts_with("//") && !line.ends_with("*/"));
    rules(text).all(|(_, rest)| opens(rest))
        && last.is_some_and(|line| line.ends_with('}'))
        && (text.contains(['~', '"', '\'']) || text.contains("ASCII_") || text.contains("ANY"))
}

/// Whether every rule has `=`, with no `|` between alternatives, and the text has something of ABNF.
fn is_abnf(text: &str) -> bool {
    let bare: String = text.lines().map(abnf_skeleton).collect();
    let words = || bare.split(|c: char| c.is_whitespace() || "()[]".contains(c));
    let is_code = |word: &str| {
        word.strip_prefix("%x").or(word.strip_prefix("%d")).is_some_and(|it| it.starts_with(char::is_numeric))
    };
    let has_terminals: bool =
        bare.contains('"') || words().any(|word| ABNF_CORE.iter().any(|core| word.ends_with(core)));
    // `*item` and `1*( … )` are repetitions, unlike `a * b` and `item*`.
    let is_repetition = |word: &str| {
        word.trim_start_matches(char::is_numeric).strip_prefix('*').is_some_and(|it| !it.is_empty() && it != ")")
    };
    let has_operators: bool = bare.contains('/') || bare.split_whitespace().any(is_repetition);
    // With no `|`, a textbook gives a name several rules.
    let mut names: HashSet<&str> = HashSet::new();
    rules(text).all(|(name, rest)| rest.starts_with("=/") || rest.starts_with('=') && names.insert(name))
        && !bare.contains('|')
        && (words().any(is_code) || has_terminals && has_operators)
}

/// `line` with one `"` for each string, and a space for its comment.
fn abnf_skeleton(line: &str) -> String {
    let bare: String = line.split(['"', '\'']).step_by(2).collect::<Vec<&str>>().join("\"");
    let end: usize = [";", "//", "/*"].iter().filter_map(|opener| bare.find(opener)).min().unwrap_or(bare.len());
    format!("{} ", &bare[..end])
}
