//! Questions about regular expressions. One that is not valid is left for the lexer's own reader to refuse.

use regex::Regex;
use regex_syntax::hir::{Capture, Class, Hir, HirKind, Repetition};

pub fn matches_whole(pattern: &str, text: &str) -> bool {
    let anchored: Option<String> = regex_syntax::parse(pattern).ok().map(|hir| format!("^(?:{})$", printed(&hir)));
    anchored.and_then(|anchored| Regex::new(&anchored).ok()).is_some_and(|regex| regex.is_match(text))
}

/// Whether `pattern` matches some text that is all white space.
pub fn matches_space(pattern: &str) -> bool {
    regex_syntax::parse(pattern).is_ok_and(|hir| can_be_space(&non_empty(&hir)))
}

fn can_be_space(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => true,
        HirKind::Literal(literal) => String::from_utf8_lossy(&literal.0).trim().is_empty(),
        HirKind::Class(Class::Unicode(class)) => {
            class.iter().any(|it| (it.start()..=it.end()).any(char::is_whitespace))
        }
        HirKind::Class(Class::Bytes(class)) => {
            class.iter().any(|it| (it.start()..=it.end()).any(|byte| char::from(byte).is_whitespace()))
        }
        HirKind::Repetition(repetition) => repetition.min == 0 || can_be_space(&repetition.sub),
        HirKind::Capture(capture) => can_be_space(&capture.sub),
        HirKind::Concat(parts) => parts.iter().all(can_be_space),
        HirKind::Alternation(choices) => choices.iter().any(can_be_space),
    }
}

/// If `pattern` matches the empty string, one that matches all else that it does.
pub fn without_empty(pattern: &str) -> Option<String> {
    let hir: Hir = regex_syntax::parse(pattern).ok().filter(can_be_empty)?;
    let exact: Hir = non_empty(&hir);
    // The usual `\s*` can stay as it was written.
    let short: Option<String> = pattern.strip_suffix('*').map(|rest| format!("{rest}+"));
    short.filter(|short| regex_syntax::parse(short).is_ok_and(|short| short == exact)).or_else(|| Some(printed(&exact)))
}

/// `hir` as a pattern, with an escape for each character that might not show.
fn printed(hir: &Hir) -> String {
    let shown = |letter: char| -> String {
        if matches!(letter, ' '..='~') { letter.into() } else { format!("\\x{{{:X}}}", u32::from(letter)) }
    };
    grouped(hir).to_string().chars().map(shown).collect()
}

/// `hir` with a group around each repetition that is repeated. Without one, `(?:x+)?` is printed as the lazy `x+?`.
fn grouped(hir: &Hir) -> Hir {
    match hir.kind() {
        HirKind::Repetition(repetition) => {
            let sub: Hir = grouped(&repetition.sub);
            let is_nested: bool = matches!(sub.kind(), HirKind::Repetition(_));
            let sub: Hir =
                if is_nested { Hir::capture(Capture { index: 1, name: None, sub: sub.into() }) } else { sub };
            Hir::repetition(repetition.with(sub))
        }
        HirKind::Capture(capture) => grouped(&capture.sub),
        HirKind::Concat(parts) => Hir::concat(parts.iter().map(grouped).collect()),
        HirKind::Alternation(choices) => Hir::alternation(choices.iter().map(grouped).collect()),
        _ => hir.clone(),
    }
}

/// Whether `pattern` has something like `(?:x+)?`. LALRPOP prints it with no group, and its lexer then needs an `x`.
pub fn loses_option(pattern: &str) -> bool {
    fn loses(hir: &Hir) -> bool {
        matches!(hir.kind(), HirKind::Repetition(Repetition { min: 0, max: Some(1), sub, .. })
            if matches!(sub.kind(), HirKind::Repetition(_)) && !can_be_empty(sub))
            || hir.kind().subs().iter().any(loses)
    }
    regex_syntax::parse(pattern).is_ok_and(|hir| loses(&hir))
}

fn can_be_empty(hir: &Hir) -> bool {
    hir.properties().minimum_len() == Some(0)
}

fn non_empty(hir: &Hir) -> Hir {
    match hir.kind() {
        _ if !can_be_empty(hir) => hir.clone(),
        HirKind::Repetition(repetition) if repetition.max != Some(0) => {
            Hir::repetition(Repetition { min: 1, ..repetition.with(non_empty(&repetition.sub)) })
        }
        HirKind::Capture(capture) => non_empty(&capture.sub),
        HirKind::Alternation(choices) => Hir::alternation(choices.iter().map(non_empty).collect()),
        // The first half is not empty, or else the second is not. By halves, the result is not quadratic.
        HirKind::Concat(parts) => {
            let (first, second): (&[Hir], &[Hir]) = parts.split_at(parts.len() / 2);
            let [first, second]: [Hir; 2] = [first, second].map(|half| Hir::concat(half.to_vec()));
            Hir::alternation(vec![Hir::concat(vec![non_empty(&first), second.clone()]), non_empty(&second)])
        }
        HirKind::Look(_) => hir.clone(),
        _ => Hir::fail(),
    }
}
