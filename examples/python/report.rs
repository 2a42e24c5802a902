//! Makes one list of the parser's errors and the actions' faults, each placed where a reader would look for it.

use crate::builder::Fault;
use lr_runtime::{Error, Repair, Span};

/// All that is wrong with `source`, in order.
pub fn merge(source: &str, errors: &[Error], mut faults: Vec<Fault>) -> Vec<Fault> {
    // An action may object to what a repair has made, as to `a + b = c` if it inserted the `+`. That is not news.
    let mut edits: Vec<usize> = errors.iter().flat_map(Error::repairs).filter_map(position).collect();
    edits.sort_unstable();
    faults.retain(|Fault { span, .. }| {
        let start: usize = source.get(..span.start).map_or(span.start, |before| before.trim_end_matches(' ').len());
        edits.get(edits.partition_point(|&at| at < start)).is_none_or(|&at| at > span.end)
    });
    faults.extend(errors.iter().map(|error| Fault { span: place(source, error), message: error.to_string() }));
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

/// Where to point for `error`.
fn place(source: &str, error: &Error) -> Span {
    let span: Span = error.span();
    let point = |at: usize| -> Span { Span { start: at, end: at } };
    // The token for the start or the end of a block is at the end of a line, but it is the next line that is wrong.
    if error.found().is_some_and(|token| token.to_string().ends_with("block")) {
        return next_line(source, span.end).map_or(span, point);
    }
    // A `)` or a `,` that is missing at the end of a line is noticed only on the next.
    match *error.repairs() {
        [Repair::Inserted(token, at), ..]
            if matches!(token.literal(), Some(")" | "]" | "}" | ","))
                && source.get(at..span.start).is_some_and(|between| between.contains(['\n', '\r'])) =>
        {
            point(at)
        }
        _ => span,
    }
}

/// Where the first code after `at` starts.
fn next_line(source: &str, at: usize) -> Option<usize> {
    let mut rest: &str = source[at..].trim_start();
    while rest.starts_with('#') {
        rest = rest.trim_start_matches(|c: char| c != '\n' && c != '\r').trim_start();
    }
    (!rest.is_empty()).then_some(source.len() - rest.len())
}
