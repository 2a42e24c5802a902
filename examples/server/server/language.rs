//! What the server asks of a language. Folding and selection need only the tree.

use lr_runtime::{Node, OwnedTree, Span};
use lsp_types::{CompletionItem, SymbolKind};

/// A file of some language, parsed.
pub trait Language {
    /// The characters after which an editor asks for completions unprompted.
    const TRIGGERS: &[char];

    /// Parses `text`, whatever it is.
    fn parse(text: &str) -> Self;

    /// Its tree, whose errors become diagnostics.
    fn tree(&self) -> &OwnedTree;

    /// What else is wrong with it.
    fn problems(&self) -> Vec<(Span, String)>;

    /// The entry of the outline for the node of a rule, if it has one.
    fn symbol(node: Node<'_, '_>) -> Option<Symbol>;

    /// How to colour a token or a comment.
    fn highlight(leaf: Node<'_, '_>) -> Option<Highlight>;

    /// What could be typed at this byte.
    fn complete(&self, offset: usize) -> Vec<CompletionItem>;
}

/// An entry of the outline.
pub struct Symbol {
    /// What it is called. An entry with no name is left out.
    pub name: String,
    /// Its icon.
    pub kind: SymbolKind,
    /// What to select when it is chosen.
    pub name_span: Span,
}

/// Some of the protocol's types of token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the protocol defines them")]
pub enum Highlight {
    Comment,
    Function,
    Keyword,
    Number,
    Operator,
    Property,
    String,
    Type,
    Variable,
}
