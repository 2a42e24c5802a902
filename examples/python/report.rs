//! Makes one list of the parser's errors and the actions' faults, each placed where a reader would look for it.
//!
//! The parser's own words serve for most errors. Those about blocks and brackets are put in Python's terms.

use crate::builder::Fault;
use lr_runtime::{Error, Lines, Repair, Span, Terminal};

/// What messages call the token that opens a block.
const INDENT: &str = "an indented block";

/// All that is wrong with `source`, in order.
pub fn merge(source: &str, errors: &[Error], mut faults: Vec<Fault>) -> Vec<Fault> {
    // An action may object to what a repair has made, as to `a + b = c` if it inserted the `+`. That is not news.
    let mut edits: Vec<usize> = errors.iter().flat_map(Error::repairs).filter_map(position).collect();
    edits.sort_unstable();
    faults.retain(|&Fault { span, since, .. }| {
        let start: usize = source.get(..since).map_or(since, |before| before.trim_end_matches(' ').len());
        edits.get(edits.partition_point(|&at| at < start)).is_none_or(|&at| at > span.end)
    });
    let mut lines = Lines::new(source);
    faults.extend(errors.iter().map(|error| {
        let of_brackets = || -> Option<Fault> { unclosed(source, error).or_else(|| unopened(error)) };
        misindented(source, error).or_else(of_brackets).unwrap_or_else(|| plain(source, &mut lines, error))
    }));
    faults.sort_by_key(|fault| fault.span.start);
    faults
}

fn position(repair: &Repair) -> Option<usize> {
    match *repair {
        Repair::Inserted(_, at) => Some(at),
        Repair::Deleted(_, span) => Some(span.start),
        _ => None,
    }
}

/// `error` in the parser's words.
fn plain(source: &str, lines: &mut Lines<'_>, error: &Error) -> Fault {
    let mut message: String = error.to_string();
    if let [Repair::Inserted(new, _), Repair::Deleted(old, span)] = *error.repairs()
        && let Some(end) = message.rfind("; inserted").filter(|_| (old, span) == (error.found(), error.span()))
    {
        message.replace_range(end.., &format!("; replaced it with {new:?}"));
    }
    // The token for the start or the end of a block is at the end of a line, but it is the next line that is wrong.
    let ends_block: bool = error.found().is_some_and(|token| token.to_string().ends_with("block"));
    let point: Option<usize> = match missing_at_line_end(source, error) {
        _ if ends_block => next_line(source, error.span().end),
        missing => missing.map(|(_, at)| at),
    };
    if let Some(opening) = error.opened_at().filter(|opening| opening.start < error.span().start) {
        let line: usize = lines.position(opening.start).0;
        message += &format!(" (the `{}` on line {line} is not closed)", &source[opening]);
    }
    Fault::new(point.map_or(error.span(), |at| Span::from(at..at)), message)
}

/// `error`, if it is about a line that opens a block where none can start, or opens none where one must.
fn misindented(source: &str, error: &Error) -> Option<Fault> {
    let is_indent = |token: Terminal| -> bool { token.to_string() == INDENT };
    let (message, from): (&str, usize) = if error.found().is_some_and(is_indent) {
        ("this line is indented too far, as no block starts here", error.span().end)
    } else if error.expected().map(is_indent).eq([true]) {
        ("this line must be indented, as the `:` before it opens a block", error.span().start)
    } else {
        return None;
    };
    Some(match next_line(source, from) {
        Some(at) => Fault::new(Span::from(at..at), message),
        None => Fault::new(error.span(), "the file ends where an indented block must start"),
    })
}

/// `error` at the opening of a bracket, if it is about the lack of the closing one.
fn unclosed(source: &str, error: &Error) -> Option<Fault> {
    let (closing, at): (&str, usize) = missing_at_line_end(source, error).filter(|&(text, _)| text != ",")?;
    let span: Span = error.opened_at().filter(|span| span.end <= at)?;
    let line: String = match source[span.end..at].matches('\n').count() {
        0 => "this line".into(),
        1 => "the next line".into(),
        count => format!("the line that is {count} below"),
    };
    Some(Fault::new(
        span,
        format!("this `{}` is never closed; inserted `{closing}` at the end of {line}", &source[span]),
    ))
}

/// `error`, if it is about a closing bracket where a statement could start or end, so that none is open.
fn unopened(error: &Error) -> Option<Fault> {
    let closing: &str = error.found()?.literal().filter(|text| matches!(*text, ")" | "]" | "}"))?;
    let is_outside: bool = error.expected().any(|token| matches!(token.literal(), Some(";" | "pass")));
    is_outside.then(|| Fault::new(error.span(), format!("this `{closing}` has no opening bracket")))
}

/// The closing bracket or the comma that repair has put at the end of a line, and where. It is missed only after that line.
fn missing_at_line_end(source: &str, error: &Error) -> Option<(&'static str, usize)> {
    let [Repair::Inserted(token, at), ..] = *error.repairs() else { return None };
    let text: &'static str = token.literal().filter(|text| matches!(*text, ")" | "]" | "}" | ","))?;
    let is_last: bool = error.found().is_some_and(Terminal::is_end);
    (is_last || source.get(at..error.span().start)?.contains(['\n', '\r'])).then_some((text, at))
}

/// Where the first code after `at` starts.
fn next_line(source: &str, at: usize) -> Option<usize> {
    let mut rest: &str = source[at..].trim_start();
    while rest.starts_with('#') {
        rest = rest.trim_start_matches(|c: char| c != '\n' && c != '\r').trim_start();
    }
    (!rest.is_empty()).then_some(source.len() - rest.len())
}
