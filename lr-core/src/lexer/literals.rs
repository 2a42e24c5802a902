//! Warns of literals that do not match what their author meant: patterns without their `r`, and letters whose case counts.

use crate::grammar::lexer_spec::{Matcher, Rule, Spec};
use crate::support::{Diagnostic, Place, Set};

pub(super) fn report(spec: &Spec, diagnostics: &mut Vec<Diagnostic>) {
    // A token has a rule for each of its modes.
    let mut seen: Set<Place> = Set::default();
    for rule in &spec.rules {
        let Matcher::Literal(text) = &rule.matcher else { continue };
        let warning: Option<Diagnostic> = meant_as_pattern(rule, text).or_else(|| keeps_case(spec, rule, text));
        diagnostics.extend(warning.filter(|_| seen.insert(rule.place)));
    }
}

fn meant_as_pattern(rule: &Rule, text: &str) -> Option<Diagnostic> {
    let is_bare: bool = rule.name.starts_with('"');
    let is_pattern: bool = has_class(text, is_bare)
        || has_escape(text, is_bare, rule.terminal.is_none())
        || text.len() > 2 && (text.ends_with(".*") && !is_bare || text.ends_with(".+"))
        || !is_bare && (repeats_blanks(text) || is_choice_of_words(text));
    if !is_pattern || regex_syntax::ast::parse::Parser::new().parse(text).is_err() {
        return None;
    }
    let warning = Diagnostic::pitfall(rule.place, format!("{text:?} is a literal, and matches only that very text"));
    let name: &str = if is_bare { "give it a name in `tokens`, and " } else { "" };
    Some(warning.help(format!("for a pattern, {name}write a raw string: `{}`", raw(text))))
}

/// Whether it has what looks like a class in brackets. Less is enough in a token that has a name.
fn has_class(text: &str, is_bare: bool) -> bool {
    text.split('[').skip(1).filter_map(|rest| rest.split_once(']')).any(|(inside, after)| {
        let units: &[u8] = inside.as_bytes();
        let is_range = |three: &[u8]| -> bool {
            three[1] == b'-'
                && three[0] < three[2]
                && three[0].is_ascii_alphanumeric()
                && three[2].is_ascii_alphanumeric()
        };
        let is_signs: bool = units.len() > 1 && units[0] != units[1] && !units.iter().any(u8::is_ascii_alphanumeric);
        units.windows(3).any(is_range)
            || units.len() > 1 && (units[0] == b'^' || is_repeated(after))
            || !is_bare && (is_signs || !units.is_empty() && is_repeated(after))
    })
}

/// Whether it has an escape such as `\d`, as opposed to a command such as `\def`.
fn has_escape(text: &str, is_bare: bool, is_skip: bool) -> bool {
    text.split('\\').skip(1).any(|rest| {
        let Some(after) = rest.strip_prefix(['s', 'S', 'd', 'D', 'w', 'W', 'n', 'r', 't']) else {
            return rest.starts_with("p{") && !is_bare;
        };
        let is_class: bool = !rest.starts_with(['n', 'r', 't']);
        is_repeated(after) || !is_bare && (is_class || is_skip) && !after.starts_with(char::is_alphabetic)
    })
}

fn is_repeated(after: &str) -> bool {
    after.starts_with(['+', '*']) || after.strip_prefix('{').is_some_and(|count| count.starts_with(char::is_numeric))
}

/// As in `" +"` or `"( |\t)*"`.
fn repeats_blanks(text: &str) -> bool {
    let signs: &[char] = &['+', '*', '?', '|', '(', ')'];
    text.trim_start_matches('(').starts_with(char::is_whitespace)
        && text.contains(signs)
        && text.chars().all(|unit| unit.is_whitespace() || signs.contains(&unit))
}

/// As in `"true|false"`.
fn is_choice_of_words(text: &str) -> bool {
    let is_word = |word: &str| -> bool { !word.is_empty() && word.chars().all(char::is_alphanumeric) };
    text.contains('|') && text.trim_matches(['(', ')']).split('|').all(is_word)
}

fn keeps_case(spec: &Spec, rule: &Rule, text: &str) -> Option<Diagnostic> {
    let has_cases = |letter: &char| -> bool { !letter.is_ascii() && (letter.is_lowercase() || letter.is_uppercase()) };
    let letter: char = text.chars().filter(|_| spec.ignore_case).find(has_cases)?;
    let flags: &str = if spec.bytes { "iu" } else { "i" };
    let pattern: String = raw(&format!("(?{flags}){}", regex_syntax::escape(text)));
    let message: String =
        format!("`#[ignore_case]` covers only ASCII, so the case of `{letter}` in {text:?} still counts");
    let cure: String = format!("declare a pattern, as in `#[priority(1)] Name = {pattern}`");
    Some(Diagnostic::pitfall(rule.place, message).help(cure))
}

/// `pattern` as a raw string on one line.
fn raw(pattern: &str) -> String {
    let hash: &str = if pattern.contains('"') { "#" } else { "" };
    format!("r{hash}\"{}\"{hash}", pattern.replace('\n', "\\n").replace('\r', "\\r").replace('\t', "\\t"))
}
