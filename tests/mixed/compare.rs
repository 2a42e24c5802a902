//! Holds all that a parser says of one input against the reference.

use crate::lexer::{END, INVALID, MISALIGNED};
use crate::probe::{Answer, Fault};
use crate::reference::{Look, Reference, Run};
use crate::{Checked, Subject, Tally};
use lr_runtime::ErrorKind;
use std::collections::BTreeSet;
use std::fmt::Debug;

pub fn same<T: Debug + PartialEq>(what: &str, found: T, wanted: T) -> Checked {
    if found == wanted { Ok(()) } else { Err(format!("{what}:\n   found {found:?}\n  wanted {wanted:?}")) }
}

/// What messages call a token.
fn shown(name: &str) -> String {
    match name {
        END => "end of input".into(),
        "Nl" | "Semi" | "First" => "the end of the line".into(),
        "In" => "an indented block".into(),
        "De" => "the end of the block".into(),
        "Lone" => "`c`".into(),
        "Far" => "`y`".into(),
        "Open" | "Close" => "`\"`".into(),
        _ => name.replace('"', "`"),
    }
}

/// All that any of `looks` could have taken.
fn union<'a>(looks: impl Iterator<Item = &'a Look>) -> BTreeSet<&'a str> {
    looks.flat_map(|look| &look.expected).map(String::as_str).collect()
}

fn listed(names: &BTreeSet<&str>) -> Vec<String> {
    let mut listed: Vec<String> = names.iter().map(|name| shown(name)).collect();
    listed.sort();
    listed
}

/// The readings that fail last.
fn farthest(run: &Run) -> Vec<&Look> {
    let refused = || run.looks.iter().filter(|look| look.is_refused);
    let rank = refused().map(|look| look.rank).max();
    refused().filter(|look| Some(look.rank) == rank).collect()
}

/// `result` is the actions of `parse`, or its error.
fn check_verdict(run: &Run, result: Result<&String, &Fault>) -> Checked {
    match (&run.accepted[..], result) {
        ([only], _) => same("the actions", result, Ok(&only.log)),
        ([_, _, ..], _) => same("the kind of error", result.map_err(|fault| fault.kind), Err(ErrorKind::Ambiguous)),
        ([], Ok(_)) => Err("no reading takes it all".into()),
        // Two readings that meet fail together.
        ([], Err(fault)) if fault.kind == ErrorKind::Ambiguous && farthest(run).len() > 1 => Ok(()),
        ([], Err(fault)) => check_error(&farthest(run), fault),
    }
}

/// Of tokens that start at one place, the longest is at fault. How long an invalid one is, is the lexer's to say.
fn check_error(failed: &[&Look], fault: &Fault) -> Checked {
    let expected = union(failed.iter().copied());
    same("what is expected", &fault.expected, &listed(&expected))?;
    let longest = failed.iter().map(|look| look.token.span.end).max().unwrap();
    let wanted =
        failed.iter().map(|look| &look.token).filter(|token| token.name == INVALID || token.span.end == longest);
    let wanted = wanted.map(|token| match &*token.name {
        INVALID => (ErrorKind::InvalidToken, token.span.start..fault.span.end, None),
        MISALIGNED => (ErrorKind::Indentation, token.span.clone(), None),
        name if name == END || token.is_from_end => {
            (ErrorKind::UnexpectedEnd, token.span.clone(), Some(shown(if expected.contains(END) { name } else { END })))
        }
        name => (ErrorKind::UnexpectedToken, token.span.clone(), Some(shown(name))),
    });
    let (wanted, found) = (wanted.collect::<Vec<_>>(), (fault.kind, fault.span.into(), fault.found.clone()));
    if wanted.contains(&found) { Ok(()) } else { same("the error", vec![found], wanted) }
}

fn check_recovery(subject: &Subject<'_>, run: &Run, Answer { parse, recover, tree, .. }: &Answer) -> Checked {
    let firsts = [recover.first.as_ref(), parse.as_ref().err()];
    // Without repair, it expects what can come after the reductions for the token at fault.
    let [place, wanted] = firsts.map(|first| first.map(|fault| (fault.kind, fault.span)));
    same("the place of the first error of `recover`", place, wanted)?;
    if !subject.model.header.contains("no_repair") {
        same("the first error of `recover`", firsts[0], firsts[1])?;
    }
    same("the errors of `tree`", &tree.errors, &recover.errors)?;
    let outline = tree.result.as_ref().ok_or("the tree has lost some text")?;
    let is_taken = run.accepted.iter().any(|it| (Some(&it.log), &it.trees[0]) == (recover.result.as_ref(), outline));
    match run.accepted.first() {
        Some(first) if !is_taken => {
            Err(format!("no reading has that tree and those actions; one is {}", first.trees[0]))
        }
        _ => Ok(()),
    }
}

/// It is a parse of the text up to the last token that any reading takes. If that fails, the error is that of all the text.
fn check_prefix(reference: &Reference<'_>, text: &str, run: &Run, answer: &Answer) -> Checked {
    let Some(cut) = reference.run(&text[..run.length], false) else { return Ok(()) };
    match &answer.prefix {
        Ok((log, length)) => same("the prefix's length", *length, run.length).and(check_verdict(&cut, Ok(log))),
        Err(fault) if !cut.accepted.is_empty() || !run.accepted.is_empty() => check_verdict(&cut, Err(fault)),
        Err(fault) => check_verdict(&cut, Err(fault)).or_else(|_| check_verdict(run, Err(fault))),
    }
    .map_err(|problem| format!("`parse_prefix`: {problem}"))
}

fn check_completion(reference: &Reference<'_>, text: &str, run: &Run, answer: &Answer) -> Checked {
    let Some(open) = reference.run(text, true) else { return Ok(()) };
    let opens_block = |look: &Look| look.token.name == "In" && !look.is_refused;
    let last = open.looks.iter().filter(|it| it.token.name == END || it.token.is_from_end && !opens_block(it));
    let mut expected: BTreeSet<&str> = last.flat_map(|look| &look.next).map(String::as_str).collect();
    expected.remove(END);
    expected.extend(run.accepted.first().map(|_| END));
    same("`expected_after`", &answer.expected_after, &listed(&expected))?;
    // It also has what can come after an implied token.
    let at_end = &answer.expected_at_end;
    if open.looks.iter().any(|look| look.expected.iter().any(|name| name == "Semi")) {
        return same("`expected_at`", answer.expected_after.iter().all(|it| at_end.contains(it)), true);
    }
    if expected.is_empty() { Ok(()) } else { same("`expected_at`", at_end, &answer.expected_after) }
}

/// Every start of a valid text is valid or incomplete. And if a text is incomplete, some more must change its tokens.
fn check_incomplete(subject: &Subject<'_>, text: &str, run: &Run, answer: &Answer, tally: &mut Tally) -> Checked {
    if let Some(fault) = answer.parse.as_ref().err().filter(|fault| fault.is_incomplete) {
        tally.count("incomplete inputs", true);
        let samples = subject.model.entries.iter().flat_map(|entry| entry.samples.iter().copied());
        let spaces = (0..12).flat_map(|count| ["", "\n"].map(|end| format!("{end}{:count$}", "")));
        let lines: Vec<String> =
            spaces.flat_map(|space| samples.clone().map(move |it| format!("{space}{it}"))).collect();
        let closers = [
            "", "'", "*/", "**/", "\n*/", "*\n*/", "/", "a/", "]", "]]]", "\n", ">>", ">=>", "<", "<>>", "<>=>",
            ">==>", "<>==>", ")%", ")%)%", ")%)%)%", "()%", "%", "%)%", "%)%)%", "!", "a\n", "b", ">",
        ];
        let mut endings = lines.iter().flat_map(|line| closers.map(|closer| format!("{closer}{line}")));
        let helps = |more: Run| !more.accepted.is_empty() || more.tokens != run.tokens;
        if !endings.any(|ending| subject.reference.run(&[text, &ending].concat(), false).is_none_or(helps)) {
            return Err(format!("no more text changes {fault:?}"));
        }
    }
    for start in (0..text.len()).filter(|_| answer.parse.is_ok()).map(|length| &text[..length]) {
        let error = subject.parser.parse(start).err();
        if error.as_ref().is_some_and(|error| !error.is_incomplete() && error.kind() != ErrorKind::Ambiguous) {
            return Err(format!("its start {start:?} is not incomplete: {error:?}"));
        }
    }
    Ok(())
}

pub fn check(subject: &Subject<'_>, text: &str, answer: &Answer, tally: &mut Tally) -> Checked {
    let Some(run) = subject.reference.run(text, false) else {
        tally.count("inputs with too many readings to judge", true);
        return Ok(());
    };
    let has_fork = run.crowds.iter().any(|&crowd| crowd > 1);
    tally.count("inputs", true);
    tally.count("valid inputs", run.accepted.len() == 1);
    tally.count("valid inputs with a fork", run.accepted.len() == 1 && has_fork);
    tally.count("ambiguous inputs", run.accepted.len() > 1);
    tally.count("errors inside a fork", run.accepted.is_empty() && farthest(&run).len() > 1);
    let tokens = || run.tokens.iter().filter(|(_, start, end)| start < end);
    let are_rivals = tokens().any(|one| tokens().any(|other| one.1 == other.1 && one != other));
    tally.count("valid inputs whose readings lex differently", run.accepted.len() == 1 && are_rivals);
    tally.count("inputs with several errors", answer.recover.errors.len() > 1);
    check_verdict(&run, answer.parse.as_ref())?;
    check_recovery(subject, &run, answer)?;
    check_prefix(&subject.reference, text, &run, answer)?;
    check_completion(&subject.reference, text, &run, answer)?;
    crate::streams::check(subject, text, &run, answer, tally)?;
    check_incomplete(subject, text, &run, answer, tally)
}
