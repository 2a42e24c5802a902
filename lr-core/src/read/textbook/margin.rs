//! What stands around a rule on its line: bullets, numbers and comments.

use super::Log;
use super::atom::{Atom, Kind, spell, starts_with, words};
use std::collections::HashSet;

/// Drops comment lines, `/* … */`, ruled lines, and bold marks around a whole line.
pub fn trim(lines: Vec<Vec<Atom>>, log: &mut Log) -> Vec<Vec<Atom>> {
    let mut open: Option<Atom> = None;
    let mut kept: Vec<Vec<Atom>> = Vec::new();
    for line in lines {
        if open.is_none() && is_comment(&line) {
            if line[0].is_any("#") && line.get(1).is_some_and(|next| next.gap == 0 && next.is(char::is_numeric)) {
                log.note(line[0].place, "a line that starts with `#` is a comment; number a rule as `1.` or `(1)`");
            }
            continue;
        }
        let mut line: Vec<Atom> = without_blocks(&line, &mut open);
        if starts_with(&line, "**") && line.len() > 4 && starts_with(&line[line.len() - 2..], "**") {
            line = line[2..line.len() - 2].to_vec();
        }
        kept.extend((!line.is_empty()).then_some(line));
    }
    if let Some(atom) = open {
        log.error(atom.place, "this comment is not closed", "end it with `*/`, or quote a terminal: `'/*'`");
    }
    kept
}

fn is_comment(line: &[Atom]) -> bool {
    let is_ruled: bool = line.len() > 2 && line.iter().all(|atom| atom.is_any("-=_*─"));
    let is_latex: bool = line[0].is_any("%") && line.get(1).is_none_or(|next| next.gap > 0);
    let is_blank_quote: bool = line.len() == 1 && line[0].is_any(">") && line[0].gap == 0;
    is_ruled || is_latex || is_blank_quote || line[0].is_any("#") || starts_with(line, "//")
}

fn without_blocks(line: &[Atom], open: &mut Option<Atom>) -> Vec<Atom> {
    let mut kept: Vec<Atom> = Vec::new();
    let mut at: usize = 0;
    while at < line.len() {
        if open.is_some() && starts_with(&line[at..], "*/") {
            *open = None;
            at += 1;
        } else if open.is_none() && (at == 0 || line[at].gap > 0) && starts_with(&line[at..], "/*") {
            *open = Some(line[at].clone());
            at += 1;
        } else if open.is_none() {
            kept.push(line[at].clone());
        }
        at += 1;
    }
    kept
}

/// How many atoms at the start of `line` are bullets and numbers, such as `-`, `1.`, `(1)`, `a)` and `r1:`.
pub fn bullets(line: &[Atom]) -> usize {
    let mut at: usize = 0;
    while let Some(length) = bullet(&line[at..]).filter(|length| at + length < line.len()) {
        at += length;
    }
    at
}

fn bullet(line: &[Atom]) -> Option<usize> {
    if line.first()?.is_any("•◦▪‣●○■·") || line[0].is_any("-*+>") && line.get(1)?.gap > 0 {
        return Some(1);
    }
    let open: usize = usize::from(line[0].is_any("(["));
    let digits: usize = line[open..].iter().take_while(|atom| atom.is(char::is_numeric)).count();
    let close: usize = open + if digits > 0 { digits } else { usize::from(line.get(open)?.is(char::is_alphabetic)) };
    let next: &Atom = line.get(close).filter(|_| close > open)?;
    if next.is_any(if digits > 0 { ".)]:" } else { ".)" }) {
        Some(close + 1)
    } else {
        (digits > 0 && open == 0 && next.gap > 0).then_some(close)
    }
}

/// Cuts a comment or a rule number from the end of `body`. `heads` are the names that have rules.
pub fn cut_remark(body: &mut Vec<Atom>, heads: &HashSet<String>, log: &mut Log) {
    let last_bar: Option<usize> = body.iter().rposition(|atom| atom.is_any("|"));
    for at in (0..body.len()).filter(|&at| body[at].gap > 0) {
        let rest: &[Atom] = &body[at..];
        let Some(mark) = ["//", "#", "--", "%"].into_iter().find(|mark| starts_with(rest, mark)) else { continue };
        let Some(first) = words(&rest[mark.len()..]).next().filter(|word| word[0].gap > 0 || mark == "//") else {
            continue;
        };
        let is_prose: bool = first.len() > 2 && first[0].is(char::is_alphabetic) && !heads.contains(&spell(first));
        let is_remark: bool = matches!(mark, "//" | "#");
        let has_bar: bool = last_bar.is_some_and(|bar| bar > at);
        if at > 0 && !has_bar && (rest[0].gap > 1 && (is_remark || is_prose) || is_remark && is_prose) {
            log.note(rest[0].place, format!("`{mark}` starts a comment; write `'{mark}'` for a terminal"));
            body.truncate(at);
            break;
        } else if is_remark || is_prose && !has_bar {
            log.note(rest[0].place, format!("`{mark}` is read as a terminal; give a comment a line of its own"));
            break;
        }
    }
    let Some(at) = body.iter().rposition(|atom| atom.gap > 0).filter(|&at| at > 0 && body[at].gap > 1) else { return };
    if let [open, digits @ .., close] = &body[at..]
        && open.is_any("(")
        && close.is_any(")")
        && !digits.is_empty()
        && digits.iter().all(|atom| atom.kind == Kind::Plain && atom.is_any("0123456789."))
    {
        log.note(open.place, "a number in parentheses at the end of a line is passed over");
        body.truncate(at);
    }
}
