//! Semantic tokens: the colour of each leaf.

use super::document::Document;
use super::language::Language;
use lsp_types::{Position, Range, SemanticToken, SemanticTokenType, SemanticTokens, SemanticTokensLegend};

/// The name of each [`Highlight`](super::Highlight), in order.
const NAMES: [&str; 9] =
    ["comment", "function", "keyword", "number", "operator", "property", "string", "type", "variable"];

pub fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend { token_types: NAMES.map(SemanticTokenType::new).into(), token_modifiers: Vec::new() }
}

/// Each token is placed relative to the one before. Not every editor takes one of several lines, so those are cut up.
pub fn all<L: Language>(Document { lines, file }: &Document<L>) -> SemanticTokens {
    let mut data: Vec<SemanticToken> = Vec::new();
    let mut last = Position::default();
    for leaf in file.tree().root().leaves() {
        let Some(highlight) = L::highlight(leaf) else { continue };
        for Range { start, end } in lines.split(leaf.span()).filter(|it| !it.is_empty()).map(|it| lines.range(it)) {
            data.push(SemanticToken {
                delta_line: start.line - last.line,
                delta_start: start.character - if start.line == last.line { last.character } else { 0 },
                length: end.character - start.character,
                token_type: highlight as u32,
                token_modifiers_bitset: 0,
            });
            last = start;
        }
    }
    SemanticTokens { result_id: None, data }
}
