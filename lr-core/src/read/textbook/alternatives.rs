//! From rules to their alternatives, without closing punctuation, bars or `%prec`.

use super::Log;
use super::atom::{Atom, Kind, join, span, spell, starts_with, words};
use super::layout::Rule;
use crate::support::Place;

/// One alternative of a rule.
pub struct Alternative {
    pub head: Atom,
    /// Its atoms, and once they are split, its symbols.
    pub body: Vec<Atom>,
    /// What `%prec` names.
    pub precedence: Option<Atom>,
    pub place: Place,
}

/// The bodies of all `alternatives`, one after another.
pub fn bodies(alternatives: &[Alternative]) -> impl Iterator<Item = &Atom> {
    alternatives.iter().flat_map(|alternative| &alternative.body)
}

/// The alternatives of `rules`, in the order written.
pub fn cut(mut rules: Vec<Rule>, log: &mut Log) -> Vec<Alternative> {
    drop_stops(&mut rules, log);
    let mut alternatives: Vec<Alternative> = Vec::new();
    for rule in &rules {
        let body: Vec<Atom> = join_double_bars(&rule.body, log);
        let parts: Vec<&[Atom]> = body.split(|atom| atom.is_any("|")).collect();
        warn_of_groups(&parts, log);
        if parts.len() > 1 && parts.iter().any(|part| part.is_empty()) {
            let message: String =
                format!("`{}` has a bar with nothing on one side, which is read as ε", rule.head.text);
            log.note(rule.head.place, message + "; write `'|'` for a terminal");
        }
        alternatives.extend(parts.into_iter().map(|part| alternative(&rule.head, part, log)));
    }
    alternatives
}

/// Drops the `;`, `,` or `.` from the ends of the rules, if it is their punctuation and not their last terminal.
fn drop_stops(rules: &mut [Rule], log: &mut Log) {
    let stop = |rule: &Rule| -> Option<Atom> { rule.body.last().filter(|last| last.is_any(";,.")).cloned() };
    let open: Vec<&Rule> = rules.iter().filter(|rule| !rule.is_closed).collect();
    let stops: Vec<Atom> = open.iter().filter_map(|rule| stop(rule)).collect();
    let Some(first) = stops.first() else { return };
    let inner = || rules.iter().flat_map(|rule| rule.body.windows(2)).filter(|pair| pair[0].is_any(&first.text));
    let only_last: bool = stops.len() == 1 && open.last().is_some_and(|rule| stop(rule).is_some());
    let is_sentence: bool = only_last && first.text == "." && first.gap == 0 && inner().next().is_none();
    let is_list: bool = first.text == "," && stops.len() + 1 == open.len() && inner().next().is_none();
    let ends_alternatives: bool = inner().any(|pair| pair[1].is_any("|"));
    let place: Place = first.place;
    let text: &str = &first.text;
    if stops.len() == open.len() && !ends_alternatives || is_sentence || is_list {
        log.note(place, format!("`{text}` at the end of a rule is passed over; write `'{text}'` for a terminal"));
        for rule in rules.iter_mut().filter(|rule| !rule.is_closed) {
            rule.body.pop_if(|last| last.is_any(";,."));
        }
    } else if !ends_alternatives {
        log.note(place, format!("`{text}` at the end of a rule is read as a terminal, since not every rule has it"));
    }
}

fn join_double_bars(body: &[Atom], log: &mut Log) -> Vec<Atom> {
    let runs = body.chunk_by(|left, right| left.is_any("|") && right.is_any("|") && right.gap == 0);
    let symbol = |run: &[Atom]| -> Atom {
        if run.len() == 1 {
            return run[0].clone();
        }
        log.note(span(run), format!("`{}` is read as a terminal; write `| ε |` for an empty alternative", spell(run)));
        Atom { kind: Kind::Quoted, ..join(run) }
    };
    runs.map(symbol).collect()
}

/// Warns of `( a | b )`, which is two alternatives with a bracket each.
fn warn_of_groups(parts: &[&[Atom]], log: &mut Log) {
    let depth = |part: &[Atom]| -> isize {
        part.iter().map(|atom| isize::from(atom.is_any("([{")) - isize::from(atom.is_any(")]}"))).sum()
    };
    let Some(open) = parts.iter().position(|part| depth(part) > 0 && part.len() > 1) else { return };
    if let Some(close) = parts[open..].iter().find(|part| depth(part) < 0) {
        let help: &str = "brackets are terminals and do not group: give the choice a rule of its own, or write `'|'`";
        log.warn(
            span(parts[open]).to(span(close)),
            "the bar between these brackets ends the alternative, unlike in EBNF",
            help,
        );
    }
}

fn alternative(head: &Atom, atoms: &[Atom], log: &mut Log) -> Alternative {
    let place: Place = if atoms.is_empty() { head.place } else { span(atoms) };
    if matches!(&*spell(atoms), "..." | "…") && atoms[0].kind == Kind::Plain {
        log.error(
            place,
            "an ellipsis does not stand for alternatives or a range",
            "write them all out, or quote a terminal: `'...'`",
        );
    }
    let is_prec = |at: &usize| -> bool {
        starts_with(&atoms[*at..], "%prec")
            && atoms.get(at + "%prec".len()).is_none_or(|next| next.gap > 0 || next.kind != Kind::Plain)
    };
    let end: usize = (0..atoms.len()).find(is_prec).unwrap_or(atoms.len());
    let names: Vec<Atom> = words(atoms.get(end + "%prec".len()..).unwrap_or_default()).map(join).collect();
    if end < atoms.len() && names.len() != 1 {
        log.error(span(&atoms[end..]), "`%prec` takes one name", "put it last in its alternative: `- E %prec NEG`");
    }
    Alternative { head: head.clone(), body: atoms[..end].to_vec(), precedence: names.into_iter().next(), place }
}
