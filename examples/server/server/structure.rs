//! What follows from the nesting of a tree: the outline, folds and selections.

use super::document::Document;
use super::language::{Language, Symbol};
use lr_runtime::{Node, NodeKind, Span, Visit};
use lsp_types::{DocumentSymbol, FoldingRange, Position, Range, SelectionRange};

/// How deeply an answer may nest. A tree has no such limit, but JSON is written and read by recursion.
const MOST_LEVELS: usize = 50;

pub fn outline<L: Language>(Document { lines, file }: &Document<L>) -> Vec<DocumentSymbol> {
    // Each open entry, with the siblings that it has so far.
    let mut open: Vec<(Node<'_, '_>, Symbol, Vec<DocumentSymbol>)> = Vec::new();
    let mut entries: Vec<DocumentSymbol> = Vec::new();
    for visit in file.tree().root().walk() {
        match visit {
            Visit::Enter(node) if open.len() < MOST_LEVELS => {
                if let Some(symbol) = L::symbol(node).filter(|symbol| !symbol.name.trim().is_empty()) {
                    open.push((node, symbol, std::mem::take(&mut entries)));
                }
            }
            Visit::Leave(node) => {
                let Some((_, symbol, siblings)) = open.pop_if(|(entered, ..)| *entered == node) else { continue };
                #[expect(deprecated, reason = "the struct has no other constructor")]
                let entry = DocumentSymbol {
                    name: symbol.name,
                    kind: symbol.kind,
                    range: lines.range(node.span()),
                    selection_range: lines.range(symbol.name_span),
                    children: Some(std::mem::replace(&mut entries, siblings)),
                    detail: None,
                    tags: None,
                    deprecated: None,
                };
                entries.push(entry);
            }
            _ => {}
        }
    }
    entries
}

/// For each line, the outermost rule that starts there and goes on. Its last line stays in sight, for its closing bracket.
pub fn folds<L: Language>(Document { lines, file }: &Document<L>) -> Vec<FoldingRange> {
    let rules = file.tree().root().descendants().skip(1).filter(|node| node.kind() == NodeKind::Rule);
    let ranges = rules.map(|rule| lines.range(rule.span())).filter(|range| range.start.line + 1 < range.end.line);
    let fold =
        |Range { start, end }| FoldingRange { start_line: start.line, end_line: end.line - 1, ..Default::default() };
    let mut folds: Vec<FoldingRange> = ranges.map(fold).collect();
    folds.dedup_by_key(|fold| fold.start_line);
    folds
}

/// The leaf at `position`, and each larger node around it.
pub fn selection<L: Language>(Document { lines, file }: &Document<L>, position: Position) -> SelectionRange {
    let offset: usize = lines.offset(position);
    // At the end of a word, the word is meant and not the space after it.
    let sides = [offset, offset.saturating_sub(1)].into_iter().filter_map(|offset| file.tree().node_at(offset));
    let leaf: Node<'_, '_> = sides.min_by_key(|leaf| leaf.kind() == NodeKind::Skipped).unwrap_or(file.tree().root());
    let mut spans: Vec<Span> = leaf.ancestors().map(Node::span).collect();
    spans.dedup();
    let mut parent: Option<Box<SelectionRange>> = None;
    for &span in spans[1..spans.len().min(MOST_LEVELS)].iter().rev() {
        parent = Some(Box::new(SelectionRange { range: lines.range(span), parent }));
    }
    SelectionRange { range: lines.range(leaf.span()), parent }
}
