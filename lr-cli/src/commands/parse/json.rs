//! The results of `lr parse` as JSON, a file a line. A tree is written as it is walked, so any depth will do.

use super::Parsed;
use lr_runtime::__private::Names;
use lr_runtime::{Error, Lines, Node, Span, Visit};
use serde_json::{Value, json};
use std::convert::Infallible;
use std::io::{self, Write};

const START: &str = "{\"files\": [";

/// Writes one element of `files`.
pub fn file(out: &mut dyn Write, parsed: &Parsed<'_>, is_quiet: bool, is_first: bool) -> io::Result<()> {
    let mut lines = Lines::new(parsed.bytes);
    let errors: Value = parsed.tree.errors().iter().map(|found| error(found, &mut lines)).collect();
    let before: &str = if is_first { START } else { "," };
    write!(out, "{before}\n  {{\"path\":{},\"errors\":{errors}", Value::from(parsed.name))?;
    if !is_quiet {
        write!(out, ",\"tree\":")?;
        tree(out, parsed.tree.root())?;
    }
    write!(out, "}}")
}

/// Ends the output, after `count` files.
pub fn end(out: &mut dyn Write, count: usize, coverage: Option<Value>) -> io::Result<()> {
    let coverage: String = coverage.map_or(String::new(), |coverage| format!(", \"coverage\": {coverage}"));
    writeln!(out, "{}]{coverage}}}", if count == 0 { START } else { "\n" })
}

fn error(error: &Error<Infallible, Names<'_>>, lines: &mut Lines<'_>) -> Value {
    let Span { start, end } = error.span();
    let (line, column) = lines.position(error.shown_span().start);
    json!({
        "kind": format!("{:?}", error.kind()),
        "message": error.to_string(),
        "span": [start, end],
        "line": line,
        "column": column,
        "expected": error.expected().map(|terminal| terminal.to_string()).collect::<Value>(),
    })
}

fn tree(out: &mut dyn Write, root: Node<'_, '_, [u8], Names<'_>>) -> io::Result<()> {
    let mut separator: &str = "";
    for visit in root.walk() {
        match visit {
            Visit::Enter(node) => write!(out, "{separator}{{{},\"children\":[", members(node))?,
            Visit::Leaf(node) => {
                // DEL is a control character, though JSON allows it bare.
                let text: String =
                    Value::from(String::from_utf8_lossy(node.text())).to_string().replace('\x7f', "\\u007f");
                write!(out, "{separator}{{{},\"text\":{text}}}", members(node))?;
            }
            Visit::Leave(_) => write!(out, "]}}")?,
        }
        separator = if matches!(visit, Visit::Enter(_)) { "" } else { "," };
    }
    Ok(())
}

/// The members that every node has.
fn members(node: Node<'_, '_, [u8], Names<'_>>) -> String {
    let Span { start, end } = node.span();
    let name = Value::from(node.name());
    let fields: Value = node.field_names().collect();
    format!("\"kind\":\"{:?}\",\"name\":{name},\"fields\":{fields},\"span\":[{start},{end}]", node.kind())
}
