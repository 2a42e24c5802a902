//! What `--coverage` shows: the alternatives and tokens that no input used, and the forks.

use crate::escape::visible;
use crate::render::{Places, plural};
use crate::words::join;
use lr_core::__private::load::Coverage;
use lr_core::__private::{Goal, Place};
use serde_json::{Value, json};
use std::io::{self, Write};

/// The most characters of an alternative that are shown.
const MOST_SHOWN: usize = 60;

/// A line for each goal that was not used and for each fork, and then the totals.
pub fn write(out: &mut dyn Write, coverage: &Coverage<'_>, places: Places<'_>) -> io::Result<()> {
    let all: Vec<(&Goal, bool, bool)> = coverage.goals().collect();
    for (word, is_reachable) in [("unreachable", false), ("unused", true)] {
        for goal in missing(&all, is_reachable) {
            writeln!(out, "{}", line(goal, word, places))?;
        }
    }
    for (&place, &count) in &coverage.forks {
        writeln!(out, "{}: fork opened {}", cite(place, places), plural(count, "time"))?;
    }
    let [(alternatives, of_alternatives), (tokens, of_tokens)] = [false, true].map(|is_token| totals(&all, is_token));
    let (of_alternatives, of_tokens) = (plural(of_alternatives, "alternative"), plural(of_tokens, "token"));
    write!(out, "used {alternatives} of {of_alternatives} and {tokens} of {of_tokens}")?;
    match missing(&all, false).len() {
        0 => writeln!(out),
        count => writeln!(out, "; no input of `{}` can reach {count} more", coverage.language.entry_name()),
    }
}

/// The same as JSON.
pub fn json(coverage: &Coverage<'_>, places: Places<'_>) -> Value {
    let all: Vec<(&Goal, bool, bool)> = coverage.goals().collect();
    let describe = |goal: &Goal| -> Value {
        let (path, line, column) = places.position(goal.place);
        let kind: &str = if goal.is_token { "token" } else { "alternative" };
        json!({"kind": kind, "name": goal.name, "path": path, "line": line, "column": column})
    };
    let fork = |(&place, count): (&Place, &usize)| -> Value {
        let (path, line, column) = places.position(place);
        json!({"path": path, "line": line, "column": column, "count": count})
    };
    let count = |is_token: bool| -> Value {
        let (used, reachable) = totals(&all, is_token);
        json!({"used": used, "reachable": reachable})
    };
    json!({
        "alternatives": count(false),
        "tokens": count(true),
        "unused": missing(&all, true).into_iter().map(describe).collect::<Value>(),
        "unreachable": missing(&all, false).into_iter().map(describe).collect::<Value>(),
        "forks": coverage.forks.iter().map(fork).collect::<Value>(),
    })
}

/// Names `goal` at its place, with `word` before it.
pub fn line(goal: &Goal, word: &str, places: Places<'_>) -> String {
    let (at, name): (String, String) = (cite(goal.place, places), visible(&goal.name));
    if goal.is_token {
        return format!("{at}: {word} token `{name}`");
    }
    let mut text: String = join(places.text(goal.place).split_whitespace(), " ");
    if let Some((cut, _)) = text.char_indices().nth(MOST_SHOWN) {
        text.replace_range(cut.., "…");
    }
    format!("{at}: {word} alternative of `{name}`: {}", visible(&text))
}

fn cite(place: Place, places: Places<'_>) -> String {
    let (path, line, column) = places.position(place);
    format!("{}:{line}:{column}", visible(path))
}

/// The goals that were not used, of those that an input can reach or else of the others, in source order.
fn missing<'a>(all: &[(&'a Goal, bool, bool)], is_reachable: bool) -> Vec<&'a Goal> {
    let missing = all.iter().filter(|&&(_, can_be, is_used)| can_be == is_reachable && !is_used);
    let mut goals: Vec<&Goal> = missing.map(|&(goal, ..)| goal).collect();
    goals.sort_by_key(|goal| goal.place);
    goals
}

/// How many of the tokens or of the alternatives were used, and how many could have been.
fn totals(all: &[(&Goal, bool, bool)], is_token: bool) -> (usize, usize) {
    let reachable = || all.iter().filter(|&&(goal, is_reachable, _)| goal.is_token == is_token && is_reachable);
    (reachable().filter(|&&(.., is_used)| is_used).count(), reachable().count())
}
