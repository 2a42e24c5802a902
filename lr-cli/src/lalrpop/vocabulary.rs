//! The `tokens` block, whichever lexer the grammar has, and what the rest of the output must know of it.

use super::ast::{Attribute, Terminal};
use lr_core::__private::Place;
use std::collections::{HashMap, HashSet};

#[derive(Debug, Default)]
pub struct Vocabulary {
    /// What stands before the block's brace.
    pub opening: String,
    /// The `extern` or `match`, if there is one.
    pub place: Place,
    pub entries: Vec<Entry>,
    /// How the rules write each terminal.
    pub spellings: HashMap<Terminal, String>,
    /// Those that an alternative with no action leaves out.
    pub silent: HashSet<Terminal>,
    /// In the order in which LALRPOP numbers them.
    pub tokens: Vec<Token>,
}

#[derive(Debug)]
pub struct Entry {
    pub place: Place,
    /// Whether the file lists it. If not, its place is that of a use, and the comments there are not about it.
    pub is_listed: bool,
    /// A comment to go above it.
    pub note: Option<String>,
    /// Each with its `#[` and `]`.
    pub attributes: Vec<String>,
    pub text: String,
}

/// A token, as errors name it.
#[derive(Debug)]
pub struct Token {
    /// What `Debug` writes for its `lr_runtime::Terminal`.
    pub shown: String,
    pub terminal: Terminal,
    /// Its number in LALRPOP's own lexer.
    pub number: usize,
    /// The `#[cfg]` under which that lexer lacks it, so that those after it have lower numbers.
    pub absent: Option<Attribute>,
}

impl Entry {
    /// An entry for a token of this `name` that never comes, in a grammar that `reads_text` or not.
    pub fn impossible(name: &str, place: Place, cfg: Option<Attribute>, reads_text: bool) -> Self {
        let attributes = cfg.map(|cfg| format!("#[{cfg}]")).into_iter().chain(["#[allow(warnings)]".into()]);
        Self {
            place,
            is_listed: false,
            note: Some("// This never comes, but a rule needs to name it.".into()),
            attributes: attributes.collect(),
            text: format!("{name} = {}", if reads_text { r#"r"[^\s\S]""# } else { "_ if false" }),
        }
    }
}

/// What `Debug` writes for the `lr_runtime::Terminal` of a literal.
pub fn shown(literal: &str) -> String {
    if literal.contains(char::is_control) { format!("`{}`", literal.escape_debug()) } else { format!("`{literal}`") }
}
