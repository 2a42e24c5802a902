//! Asks a parser everything about one input. The test and the scratch program both include it.

use lr_runtime::{Error, ErrorKind, Expected, Node, NodeKind, Recovered, Span, Tree};
use std::cell::RefCell;

thread_local!(static LOG: RefCell<String> = RefCell::default());

/// The action of every alternative.
pub fn act(label: &str) {
    LOG.with_borrow_mut(|log| *log += &format!("{label} "));
}

pub fn log() -> String {
    LOG.take()
}

/// An error, less its repairs.
#[derive(Clone, Debug, PartialEq)]
pub struct Fault {
    pub kind: ErrorKind,
    pub span: Span,
    pub found: Option<String>,
    pub expected: Vec<String>,
    pub is_incomplete: bool,
}

pub fn fault(error: &Error) -> Fault {
    let (found, expected) = (error.found().map(|found| found.to_string()), names(error.expected()));
    Fault { kind: error.kind(), span: error.span(), found, expected, is_incomplete: error.is_incomplete() }
}

pub fn names(expected: Expected) -> Vec<String> {
    let mut names: Vec<String> = expected.map(|terminal| terminal.to_string()).collect();
    names.sort();
    names
}

#[derive(Debug, PartialEq)]
pub struct Recovery {
    pub first: Option<Fault>,
    /// Each error with its repairs.
    pub errors: Vec<String>,
    /// The actions if there is a value, or the tree.
    pub result: Option<String>,
}

fn recovery(errors: &[Error], result: Option<String>) -> Recovery {
    Recovery {
        first: errors.first().map(fault),
        errors: errors.iter().map(|error| format!("{error:?}")).collect(),
        result,
    }
}

pub fn recovered(Recovered { value, errors }: Recovered<()>) -> Recovery {
    recovery(&errors, value.and(Some(log())))
}

pub fn tree<S: ?Sized>(tree: &Tree<'_, S>) -> Recovery {
    fn outline<S: ?Sized>(node: Node<'_, '_, S>) -> String {
        let (name, Span { start, end }) = (node.name(), node.span());
        match node.kind() {
            NodeKind::Rule => format!("{name}({})", node.children().map(outline).collect::<Vec<_>>().join(" ")),
            NodeKind::Token if start == end => name.into(),
            NodeKind::Token => format!("{name}@{start}..{end}"),
            kind => format!("{kind:?}:{name}@{start}..{end}"),
        }
    }
    let end = tree.root().leaves().try_fold(0, |end, leaf| (leaf.span().start == end).then_some(leaf.span().end));
    recovery(tree.errors(), (end == Some(tree.root().span().end)).then(|| outline(tree.root())))
}

/// What comes of a stream.
#[derive(Debug, PartialEq)]
pub struct Streamed {
    /// The actions that had run once the first half was fed, and all of them.
    pub half: String,
    pub log: String,
    /// Where `feed_prefix` stopped.
    pub used: Option<usize>,
    pub result: Result<(), Error>,
    pub position: Option<(usize, usize)>,
}

/// Feeds each half of `$text` in pieces of `$size`, to a stream that may keep `$limit` bytes.
macro_rules! streamed {
    ($parser:expr, $text:expr, $size:expr, $limit:expr, $stops:expr) => {{
        let (mut stream, mut fed, mut used, mut logs) = ($parser.stream().max_kept($limit), 0, None, Vec::new());
        let mut result = Ok(());
        let text: &str = $text;
        let halves: (&[u8], &[u8]) = text.as_bytes().split_at(text.len() / 2);
        for half in [halves.0, halves.1] {
            for piece in half.chunks($size) {
                if result.is_ok() && used.is_none() {
                    let step = if $stops { stream.feed_prefix(piece) } else { stream.feed(piece).map(|()| None) };
                    result = step.map(|count| used = count.map(|count| fed + count - stream.unused().len()));
                    fed += piece.len();
                }
            }
            logs.push(log());
        }
        let result = result.and_then(|()| stream.finish());
        let position = result.as_ref().err().and_then(|error| error.position());
        Streamed { half: logs[0].clone(), log: logs.concat() + &log(), used, result, position }
    }};
}

#[derive(Debug)]
pub struct Answer {
    /// The actions.
    pub parse: Result<String, Fault>,
    pub recover: Recovery,
    /// It has no result if its leaves do not spell the input.
    pub tree: Recovery,
    pub prefix: Result<(String, usize), Fault>,
    pub expected_after: Vec<String>,
    pub expected_at_end: Vec<String>,
    /// In pieces of 5 bytes.
    pub stream: Streamed,
}

/// Each use of `$parser` makes a new one.
macro_rules! answer {
    ($parser:expr, $text:expr) => {
        Answer {
            parse: $parser.parse($text).map_err(|error| fault(&error)).and(Ok(log())),
            recover: recovered($parser.recover($text)),
            tree: tree(&$parser.tree($text)),
            prefix: {
                let (parsed, log) = ($parser.parse_prefix($text), log());
                parsed.map(|((), length)| (log, length)).map_err(|error| fault(&error))
            },
            expected_after: names($parser.expected_after($text)),
            expected_at_end: names($parser.expected_at($text, $text.len())),
            stream: streamed!($parser, $text, 5, usize::MAX, false),
        }
    };
}
