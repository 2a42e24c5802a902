//! What syntax errors call the terminals and rules, and which terminals a repair may insert.

use super::Lowered;
use super::terminals::TokenInfo;
use super::types::TypeId;
use crate::grammar::Terminal;
use crate::read::rust::Ast;
use std::cmp::Reverse;

/// The fields of lr-runtime's `Vocabulary`, which documents them, and then its `Grammar::INSERTABLE`.
#[derive(Clone, Debug, Default)]
#[allow(missing_docs)]
pub struct Vocabulary {
    pub terminals: String,
    pub count: usize,
    pub order: Vec<u16>,
    pub error: usize,
    pub rules: String,
    pub starts: Vec<u8>,
    pub insertable: Vec<u8>,
}

impl Vocabulary {
    /// It is empty if mistakes have left no grammar.
    pub fn new(ast: &Ast, lowered: &Lowered) -> Self {
        let by_first_use: &[Terminal] = lowered.grammar.as_ref().map_or(&[], |grammar| &grammar.terminals);
        let mut terminals: Vec<&Terminal> = by_first_use.iter().collect();
        terminals.sort_by_cached_key(|terminal| terminal.packed_as);
        let mut labels: Vec<&(String, Vec<usize>)> = lowered.labels.iter().collect();
        labels.sort_by_cached_key(|(_, starts)| Reverse(starts.len()));
        // A token that has a label and is no literal is one that `layout` makes.
        let is_insertable = |token: &TokenInfo| -> bool {
            token.declarations.iter().any(|&index| ast.tokens.declarations[index].missing.is_some())
                || (token.literal.is_some() || token.label.is_some()) && token.stored() == TypeId::UNIT
        };
        Self {
            terminals: terminals.iter().filter_map(|it| Some(entry(ast, it, lowered.tokens.get(it.origin)?))).collect(),
            count: terminals.len(),
            order: by_first_use.iter().filter_map(|terminal| Some(terminal.packed_as? as u16)).collect(),
            error: terminals.iter().position(|terminal| terminal.is_error).unwrap_or(terminals.len()),
            rules: labels.iter().map(|(label, _)| plain(label) + "\u{ffff}").collect(),
            starts: labels
                .iter()
                .flat_map(|(_, starts)| bits(&terminals, |index| starts.binary_search(&index).is_ok()))
                .collect(),
            insertable: bits(&terminals, |index| lowered.tokens.get(index).is_some_and(is_insertable)),
        }
    }
}

/// A bit for each of `terminals`, set if `member` holds of its index in the lowered grammar.
fn bits(terminals: &[&Terminal], member: impl Fn(usize) -> bool) -> Vec<u8> {
    let byte = |eight: &[&Terminal]| -> u8 {
        eight.iter().rev().fold(0, |byte, terminal| byte << 1 | u8::from(member(terminal.origin)))
    };
    terminals.chunks(8).map(byte).collect()
}

/// `text` without the characters that separate entries.
fn plain(text: &str) -> String {
    text.replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}

/// The entry of a terminal other than the end of input.
fn entry(ast: &Ast, terminal: &Terminal, token: &TokenInfo) -> String {
    let (mark, text): (char, &str) = token.literal.as_ref().map_or((':', &terminal.name), |text| ('"', text));
    let label = token.declarations.iter().find_map(|&index| ast.tokens.declarations[index].label.as_ref());
    let label: Option<&String> = label.map(|label| &label.value).or(token.label.as_ref());
    format!("{mark}{}{}\u{ffff}", plain(text), label.map_or(String::new(), |label| format!("\u{fffe}{}", plain(label))))
}
