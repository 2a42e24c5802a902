//! The three examples, and tree-sitter's grammars for their languages.

#[path = "../../../examples/hcl/grammar.rs"]
mod hcl;
#[path = "../../../examples/lua"]
#[allow(dead_code)]
mod lua {
    pub mod grammar;
    mod text;
    mod tree;
}

use bumpalo::Bump;
use hcl::Hcl;
use lr_python::{Builder, Python};
use lr_runtime::{Error, Expected, Node, NodeKind, Span, Tree};
use lua::grammar::Lua;
use std::ops::{Index, Range};

pub struct Language {
    pub extensions: &'static [&'static str],
    pub read: fn(&str) -> Reading,
    pub expected_at: fn(&str, usize) -> Expected,
    /// Whether `parse` finds a text valid, and whether `recover` does. Both run the example's actions.
    pub parse: fn(&str) -> bool,
    pub recover: fn(&str) -> bool,
    pub first_error: fn(&str) -> Option<Option<Span>>,
    pub theirs: tree_sitter::Language,
    /// The names of the tokens that open and close pairs, and of those that are whole strings.
    pub openings: &'static [&'static str],
    pub closings: &'static [&'static str],
    pub strings: &'static [&'static str],
}

/// What `tree` makes of a text.
pub struct Reading {
    /// The top-level items.
    pub items: Vec<Span>,
    /// The tokens that have text, each with its name.
    pub tokens: Vec<(Span, String)>,
    pub errors: Vec<Error>,
}

/// The items are the outermost rules other than the `lists` that hold them.
fn reading<S: AsRef<[u8]> + Index<Range<usize>, Output = S> + ?Sized>(tree: Tree<'_, S>, lists: &[&str]) -> Reading {
    let mut items: Vec<Span> = Vec::new();
    let mut work: Vec<Node<'_, '_, S>> = vec![tree.root()];
    while let Some(list) = work.pop() {
        for child in list.children().filter(|child| child.kind() == NodeKind::Rule) {
            if lists.contains(&child.name()) { work.push(child) } else { items.push(child.span()) }
        }
    }
    let tokens = tree.root().leaves().filter(|leaf| leaf.kind() == NodeKind::Token && !leaf.span().is_empty());
    Reading {
        items,
        tokens: tokens.map(|leaf| (leaf.span(), leaf.name().into())).collect(),
        errors: tree.errors().into(),
    }
}

pub fn named(name: &str) -> Option<Language> {
    Some(match name {
        "python" => Language {
            extensions: &["py"],
            read: |text| reading(Python::file(&Builder::new(&Bump::new(), 0)).tree(text), &["statements"]),
            expected_at: |text, at| Python::file(&Builder::new(&Bump::new(), 0)).expected_at(text, at),
            parse: |text| Python::file(&Builder::new(&Bump::new(), 0)).parse(text).is_ok(),
            recover: |text| Python::file(&Builder::new(&Bump::new(), 0)).recover(text).errors.is_empty(),
            first_error: |text| Some(Python::file(&Builder::new(&Bump::new(), 0)).parse(text).err()?.opened_at()),
            theirs: tree_sitter_python::LANGUAGE.into(),
            openings: &["(", "[", "{"],
            closings: &[")", "]", "}"],
            strings: &["ShortString", "LongString"],
        },
        "lua" => Language {
            extensions: &["lua", "nse"],
            read: |text| reading(Lua::chunk(&Bump::new()).tree(text.as_bytes()), &["block"]),
            expected_at: |text, at| Lua::chunk(&Bump::new()).expected_at(text.as_bytes(), at),
            parse: |text| Lua::chunk(&Bump::new()).parse(text.as_bytes()).is_ok(),
            recover: |text| Lua::chunk(&Bump::new()).recover(text.as_bytes()).errors.is_empty(),
            first_error: |text| Some(Lua::chunk(&Bump::new()).parse(text.as_bytes()).err()?.opened_at()),
            theirs: tree_sitter_lua::LANGUAGE.into(),
            openings: &["(", "[", "{", "do", "if", "function"],
            closings: &[")", "]", "}", "end"],
            strings: &["ShortString"],
        },
        "hcl" => Language {
            extensions: &["tf"],
            read: |text| reading(Hcl::file().tree(text), &[]),
            expected_at: |text, at| Hcl::file().expected_at(text, at),
            parse: |text| Hcl::file().parse(text).is_ok(),
            recover: |text| Hcl::file().recover(text).errors.is_empty(),
            first_error: |text| Some(Hcl::file().parse(text).err()?.opened_at()),
            theirs: tree_sitter_hcl::LANGUAGE.into(),
            openings: &["(", "[", "{", "ForBrace", "Interpolation", "Directive", "Quote"],
            closings: &[")", "]", "}", "~}", "Unquote", "\""],
            strings: &["String"],
        },
        _ => return None,
    })
}
