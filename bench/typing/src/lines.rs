//! Puts a copy of a line, cut after one of its tokens, above that line.

use crate::language::Reading;
use crate::{Run, percent};
use lr_runtime::Span;
use tree_sitter::{Node, Parser};

const EDITS: usize = 3_000;

/// A text with a half-typed line.
pub struct Edit {
    pub text: String,
    /// Where that is, with its line break.
    pub span: Span,
}

/// `file` with a copy of the line of one of its tokens, up to that token. A line that starts inside a token is not copied.
pub fn half_type(run: &mut Run, file: &str, before: &Reading) -> Option<Edit> {
    let end: usize = before.tokens[run.random.usize(..before.tokens.len())].0.end;
    let start: usize = file[..end].rfind('\n').map_or(0, |at| at + 1);
    let first: Span = before.tokens.iter().find(|(span, _)| span.end > start)?.0;
    let text: String = [&file[..end], "\n", &file[start..]].concat();
    let is_usable: bool = first.start >= start && !(run.language.parse)(&text);
    is_usable.then_some(Edit { text, span: Span { start, end: end + 1 } })
}

/// Whether each of the items `before` the edit, but for those on its line, is among those `after` it.
fn keeps_rest(before: &[Span], after: &[Span], edit: &Edit) -> bool {
    let Span { start, end } = edit.span;
    let line_end: usize = start + edit.text[end..].find('\n').unwrap_or(edit.text.len() - end);
    let moved = |item: Span| Span { start: item.start + edit.span.len(), end: item.end + edit.span.len() };
    before.iter().all(|&item| match item {
        _ if item.end <= start => after.contains(&item),
        _ => item.start < line_end || after.contains(&moved(item)),
    })
}

/// The top-level items of tree-sitter's tree, and how many errors it has.
fn theirs(parser: &mut Parser, text: &str) -> (Vec<Span>, usize) {
    let tree: tree_sitter::Tree = parser.parse(text, None).expect("nothing cancels it");
    let mut items: Vec<Node<'_>> = tree.root_node().named_children(&mut tree.walk()).collect();
    // Its HCL has them in one more node.
    for body in items.clone().into_iter().filter(|node| node.kind() == "body") {
        items.extend(body.named_children(&mut tree.walk()));
    }
    items.retain(|node| !matches!(node.kind(), "body" | "comment") && !node.is_error());
    let (mut work, mut errors): (Vec<Node<'_>>, usize) = (vec![tree.root_node()], 0);
    while let Some(node) = work.pop() {
        if node.is_error() || node.is_missing() {
            errors += 1;
        } else {
            work.extend(node.children(&mut tree.walk()).filter(Node::has_error));
        }
    }
    (items.iter().map(|node| node.byte_range().into()).collect(), errors)
}

pub fn measure(mut run: Run) {
    let mut parser = Parser::new();
    parser.set_language(&run.language.theirs).expect("tree-sitter can load the grammar");
    // For each parser, the edits that keep the rest, and those that give at most one error.
    let mut counts: [[usize; 2]; 2] = [[0; 2]; 2];
    let mut done: usize = 0;
    while done < EDITS {
        let file: String = run.file();
        let before: Reading = (run.language.read)(&file);
        let Some(edit) = half_type(&mut run, &file, &before) else { continue };
        let (their_items, 0) = theirs(&mut parser, &file) else { continue };
        let (after, (items, errors)) = ((run.language.read)(&edit.text), theirs(&mut parser, &edit.text));
        let ours: [bool; 2] = [keeps_rest(&before.items, &after.items, &edit), after.errors.len() <= 1];
        for (count, passes) in counts
            .as_flattened_mut()
            .iter_mut()
            .zip([ours, [keeps_rest(&their_items, &items, &edit), errors <= 1]].concat())
        {
            *count += usize::from(passes);
        }
        done += 1;
        if run.shows && ours != [true; 2] {
            println!("\n{}", edit.span.display(&format_args!("keeps the rest: {}", ours[0]), &edit.text));
            after.errors.iter().take(3).for_each(|error| println!("{}", error.display(&edit.text)));
        }
    }
    println!("| | Keeps the rest | One error at most |\n|---|--:|--:|");
    for (name, [kept, few]) in ["lr", "tree-sitter"].into_iter().zip(counts) {
        println!("| {name} | {} | {} |", percent(kept, EDITS), percent(few, EDITS));
    }
}
