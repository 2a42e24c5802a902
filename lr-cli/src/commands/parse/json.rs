//! The results of `lr parse` as JSON, a file a line. A tree is written as it is walked, so any depth will do.

use super::Parsed;
use lr_runtime::__private::Names;
use lr_runtime::{Error, Node, Span, Visit};
use serde_json::{Value, json};
use std::convert::Infallible;
use std::io::{self, Write};

const START: &str = "{\"files\": [";

/// Writes one element of `files`.
pub fn file(out: &mut dyn Write, parsed: &Parsed<'_>, is_quiet: bool, is_first: bool) -> io::Result<()> {
    let mut cursor = Cursor::default();
    let errors: Value = parsed.tree.errors().iter().map(|found| error(found, &mut cursor, parsed.bytes)).collect();
    let before: &str = if is_first { START } else { "," };
    write!(out, "{before}\n  {{\"path\":{},\"errors\":{errors}", Value::from(parsed.name))?;
    if !is_quiet {
        write!(out, ",\"tree\":")?;
        tree(out, parsed.tree.root())?;
    }
    write!(out, "}}")
}

/// Ends the output, after `count` files.
pub fn end(out: &mut dyn Write, count: usize) -> io::Result<()> {
    writeln!(out, "{}]}}", if count == 0 { START } else { "\n" })
}

fn error(error: &Error<Infallible, Names<'_>>, cursor: &mut Cursor, bytes: &[u8]) -> Value {
    let Span { start, end } = error.span();
    cursor.move_to(error.shown_span().start, bytes);
    json!({
        "kind": format!("{:?}", error.kind()),
        "message": error.to_string(),
        "span": [start, end],
        "line": cursor.lines + 1,
        "column": cursor.characters + 1,
        "expected": error.expected().map(|terminal| terminal.to_string()).collect::<Value>(),
    })
}

fn tree(out: &mut dyn Write, root: Node<'_, '_, [u8], Names<'_>>) -> io::Result<()> {
    let mut separator: &str = "";
    for visit in root.walk() {
        match visit {
            Visit::Enter(node) => write!(out, "{separator}{{{},\"children\":[", members(node))?,
            Visit::Leaf(node) => {
                // The stream that strips colour would drop a bare DEL.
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

/// Counts lines and columns. Errors come in order, so it reads a file once.
#[derive(Default)]
struct Cursor {
    offset: usize,
    /// The lines before it, and the characters before it in its own.
    lines: usize,
    characters: usize,
}

impl Cursor {
    fn move_to(&mut self, offset: usize, bytes: &[u8]) {
        if offset < self.offset {
            *self = Self::default();
        }
        for at in std::mem::replace(&mut self.offset, offset)..offset {
            if bytes[at] == b'\n' || bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n') {
                self.lines += 1;
                self.characters = 0;
            } else {
                // The later bytes of a character start with the bits 10.
                self.characters += usize::from(bytes[at] >> 6 != 0b10);
            }
        }
    }
}
