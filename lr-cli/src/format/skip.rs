//! The attributes that keep rustfmt away from a `grammar!`.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};

/// The bytes of a mark that is an inner attribute of the file.
const WHOLE_FILE: Range<usize> = 0..usize::MAX;

/// What an attribute tells rustfmt to skip.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Skip {
    /// `rustfmt::skip`.
    All,
    /// `rustfmt::skip::macros(grammar)`.
    Grammars,
}

/// Each such attribute of `file`, and the bytes that it covers.
pub fn marks(file: &TokenStream) -> Vec<(Skip, Range<usize>)> {
    let mut found: Vec<(Skip, Range<usize>)> = Vec::new();
    let mut work: Vec<(TokenStream, Range<usize>)> = vec![(file.clone(), WHOLE_FILE)];
    while let Some((stream, around)) = work.pop() {
        let trees: Vec<TokenTree> = stream.into_iter().collect();
        // The marks from this one on are those of the current item.
        let mut open: usize = found.len();
        for (index, tree) in trees.iter().enumerate() {
            let own: Range<usize> = tree.span().byte_range();
            if let TokenTree::Group(group) = tree {
                match (&trees[..index], skip(group)) {
                    ([.., hash, bang], Some(skip)) if is(hash, "#") && is(bang, "!") => {
                        found.push((skip, around.clone()));
                        open = found.len();
                    }
                    ([.., hash], Some(skip)) if is(hash, "#") => found.push((skip, own.start..around.end)),
                    _ => work.push((group.stream(), own.clone())),
                }
            }
            if ends_item(tree, trees.get(index + 1)) {
                found[open..].iter_mut().for_each(|(_, covered)| covered.end = own.end);
                open = found.len();
            }
        }
    }
    found
}

/// Whether `cargo fmt` would leave the grammars of the file at `path` alone, because of a mark in a module above it.
pub fn is_skipped_module(path: &Path) -> bool {
    let Ok(path) = fs::canonicalize(path) else { return false };
    let module: PathBuf = match path.parent() {
        Some(folder) if path.ends_with("mod.rs") => folder.into(),
        _ if path.extension().is_some_and(|extension| extension == "rs") => path.with_extension(""),
        _ => return false,
    };
    let (Some(folder), Some(name)) = (module.parent(), module.file_name()) else { return false };
    let skips = |parent: PathBuf, is_root: bool| -> bool {
        let file: TokenStream = fs::read_to_string(&parent).unwrap_or_default().parse().unwrap_or_default();
        let Some(declared) = declaration(&file, &name.to_string_lossy()) else { return false };
        // Of the crate's own attributes only `skip::macros` reaches other files, and of the rest only `skip`.
        let reaches = |(skip, bytes): &(Skip, Range<usize>)| -> bool {
            let is_crates: bool = is_root && *bytes == WHOLE_FILE;
            bytes.contains(&declared) && *skip == if is_crates { Skip::Grammars } else { Skip::All }
        };
        marks(&file).iter().any(reaches) || !is_root && is_skipped_module(&parent)
    };
    skips(folder.join("lib.rs"), true)
        || skips(folder.join("main.rs"), true)
        || skips(folder.join("mod.rs"), false)
        || skips(folder.with_extension("rs"), false)
}

/// The offset of `mod name;` in `file`.
fn declaration(file: &TokenStream, name: &str) -> Option<usize> {
    let trees: Vec<TokenTree> = file.clone().into_iter().collect();
    let found = trees.windows(3).find(|three| is(&three[0], "mod") && is(&three[1], name) && is(&three[2], ";"))?;
    Some(found[0].span().byte_range().start)
}

/// What the attribute in `brackets` skips. Like rustfmt, it takes the condition of any `cfg_attr` to hold.
fn skip(brackets: &Group) -> Option<Skip> {
    if brackets.delimiter() != Delimiter::Bracket {
        return None;
    }
    let mut trees: Vec<TokenTree> = brackets.stream().into_iter().collect();
    while let [word, TokenTree::Group(arguments)] = &trees[..]
        && is(word, "cfg_attr")
    {
        trees = arguments.stream().into_iter().skip_while(|tree| !is(tree, ",")).skip(1).collect();
    }
    trees.pop_if(|last| is(last, ","));
    let spells = |trees: &[TokenTree], path: &[&str]| -> bool {
        trees.len() == path.len() && trees.iter().zip(path).all(|(tree, text)| is(tree, text))
    };
    match &trees[..] {
        path if spells(path, &["rustfmt", ":", ":", "skip"]) || spells(path, &["rustfmt_skip"]) => Some(Skip::All),
        [path @ .., TokenTree::Group(names)] if spells(path, &["rustfmt", ":", ":", "skip", ":", ":", "macros"]) => {
            names.stream().into_iter().any(|name| is(&name, "grammar")).then_some(Skip::Grammars)
        }
        _ => None,
    }
}

/// Whether an item or a statement ends with `tree`: a `;`, or a block after which `next` does not carry it on.
fn ends_item(tree: &TokenTree, next: Option<&TokenTree>) -> bool {
    let goes_on: bool = next.is_some_and(|next| ["else", ".", "?", "=", ">"].iter().any(|text| is(next, text)));
    is(tree, ";") || matches!(tree, TokenTree::Group(block) if block.delimiter() == Delimiter::Brace) && !goes_on
}

/// Whether `tree` is the word or the mark `text`.
fn is(tree: &TokenTree, text: &str) -> bool {
    match tree {
        TokenTree::Ident(word) => word == text,
        TokenTree::Punct(mark) => text.chars().eq([mark.as_char()]),
        _ => false,
    }
}
