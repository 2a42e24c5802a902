//! A parse tree with a line for each node: drawn in text, a nested list in Markdown, and indented in LaTeX.

use crate::grid::Format;
use crate::tokenizer::Token;
use lr_core::__private::trace::{Run, Subtree};
use lr_core::__private::{Grammar, Symbol};
use std::io::{self, Write};

/// The deepest level that is indented. A deeper node says its depth instead.
const MOST_INDENTED: usize = 100;

/// Writes the tree under `root`, and then an empty line.
pub fn write(
    out: &mut dyn Write,
    format: Format,
    grammar: &Grammar,
    run: &Run,
    root: usize,
    tokens: &[Token],
) -> io::Result<()> {
    // Each node to come, or `None` for ε, with its depth and whether it is a last child.
    let mut work: Vec<(Option<usize>, usize, bool)> = vec![(Some(root), 0, true)];
    let mut path: Vec<bool> = Vec::new();
    while let Some((node, depth, is_last)) = work.pop() {
        path.truncate(depth);
        path.push(is_last);
        let label: String = match node.map(|index| (index, &run.nodes[index])) {
            None => "ε".into(),
            Some((index, Subtree { symbol: Symbol::Terminal(_), .. })) => {
                tokens[run.moves[index].position].label(grammar)
            }
            Some((_, Subtree { symbol, children, .. })) => {
                let later_first = children.iter().rev().enumerate();
                work.extend(later_first.map(|(index, &child)| (Some(child), depth + 1, index == 0)));
                work.extend(children.is_empty().then_some((None, depth + 1, true)));
                grammar.name(*symbol).into()
            }
        };
        let label: String = if depth > MOST_INDENTED { format!("(depth {depth}) {label}") } else { label };
        write_line(out, format, &path[1..=depth.min(MOST_INDENTED)], &label)?;
    }
    writeln!(out)
}

/// `path` says, for each step down from the root, whether it is to a last child.
fn write_line(out: &mut dyn Write, format: Format, path: &[bool], label: &str) -> io::Result<()> {
    match format {
        Format::Markdown => writeln!(out, "{}- {}", "  ".repeat(path.len()), crate::escape::markdown_line(label)),
        Format::Latex => writeln!(out, "\\noindent\\hspace*{{{}em}}{}\\par", path.len(), format.escape(label)),
        Format::Text | Format::Json => {
            let branches = path.iter().enumerate().map(|(level, is_last)| match (level + 1 == path.len(), is_last) {
                (true, true) => "└─ ",
                (true, false) => "├─ ",
                (false, true) => "   ",
                (false, false) => "│  ",
            });
            writeln!(out, "{}{}", branches.collect::<String>(), format.escape(label))
        }
    }
}
