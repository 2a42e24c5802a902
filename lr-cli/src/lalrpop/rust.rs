//! What must be known of the Rust in a file. Changes are made to its text, so that comments and layout stay.

use lr_core::__private::syntax::rust::join;
use proc_macro2::{TokenStream, TokenTree};
use std::ops::Range;

/// Words that cannot name a variable.
const KEYWORDS: &str = "_ abstract as async await become box break const continue crate do dyn else enum extern false \
    final fn for gen if impl in let loop macro match mod move mut override priv pub ref return self static struct super \
    trait true try type typeof unsafe unsized use virtual where while yield";

/// The words of types that neither run a destructor of the user's nor let an action change anything.
const PLAIN_TYPES: &str = "Box Option String Vec alloc bool boxed char core f32 f64 i128 i16 i32 i64 i8 isize std str \
    string u128 u16 u32 u64 u8 usize vec";

/// A stretch of a text, and what is to stand there.
pub type Edit = (Range<usize>, String);

/// `text` with `edits`, which must not overlap. Those at one place stay in order.
pub fn apply(text: &str, mut edits: Vec<Edit>) -> String {
    edits.sort_by_key(|(range, _)| range.start);
    let mut edited = String::new();
    let mut done: usize = 0;
    for (range, replacement) in edits {
        edited += &text[done..range.start];
        edited += &replacement;
        done = range.end;
    }
    edited + &text[done..]
}

/// The tokens of `code` that are not groups, in order, unless it is not Rust.
pub fn leaves(code: &str) -> Option<Vec<TokenTree>> {
    let mut leaves: Vec<TokenTree> = Vec::new();
    let mut open: Vec<proc_macro2::token_stream::IntoIter> = vec![code.parse::<TokenStream>().ok()?.into_iter()];
    while let Some(trees) = open.last_mut() {
        match trees.next() {
            Some(TokenTree::Group(group)) => open.push(group.stream().into_iter()),
            Some(leaf) => leaves.push(leaf),
            None => _ = open.pop(),
        }
    }
    Some(leaves)
}

/// The names that `code` may use, if only in a format string.
pub fn variables(code: &str) -> Vec<String> {
    let names = |leaf: TokenTree| -> Vec<String> {
        let text: String = leaf.to_string();
        match leaf {
            TokenTree::Ident(_) => vec![text.trim_start_matches("r#").into()],
            _ => {
                let fields = text.split('{').skip(1).filter_map(|rest| Some(rest.split_once('}')?.0));
                fields.flat_map(words).map(|(_, word)| word.into()).collect()
            }
        }
    };
    leaves(code).into_iter().flatten().flat_map(names).collect()
}

/// Each run of letters, digits and `_` in any text, with its offset.
pub fn words(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let pieces = text.split(|letter: char| !unicode_ident::is_xid_continue(letter)).filter(|word| !word.is_empty());
    pieces.map(|word| (word.as_ptr().addr() - text.as_ptr().addr(), word))
}

pub fn has_word(text: &str, wanted: &str) -> bool {
    words(text).any(|(_, word)| word == wanted)
}

/// Whether the type `ty` is made only of lifetimes, of inert types of the standard library, and of words that are `known`.
pub fn is_plain(ty: &str, known: impl Fn(&str) -> bool) -> bool {
    words(ty).all(|(at, word)| ty[..at].ends_with('\'') || has_word(PLAIN_TYPES, word) || known(word))
}

/// Whether `word` cannot name a variable or a macro.
pub fn is_keyword(word: &str) -> bool {
    has_word(KEYWORDS, word)
}

/// `wanted` as the name of a variable, with a number after it if it `is_taken`.
pub fn fresh(wanted: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let stem: String = if is_keyword(wanted) { format!("{wanted}_") } else { wanted.into() };
    let mut name: String = stem.clone();
    let mut number: usize = 1;
    while is_taken(&name) {
        number += 1;
        name = format!("{stem}{number}");
    }
    name
}

/// The type `ty`, with the type that goes with each of `parameters` in place of it.
pub fn substitute(ty: &str, parameters: &[String], types: &[String]) -> String {
    let edit = |(at, word): (usize, &str)| -> Option<Edit> {
        let end: usize = at + word.len();
        let is_alone: bool = !ty[..at].ends_with([':', '\'']) && !ty[end..].starts_with([':', '<']);
        let index: usize = parameters.iter().position(|parameter| is_alone && parameter == word)?;
        Some((at..end, types[index].clone()))
    };
    apply(ty, words(ty).filter_map(edit).collect())
}

/// `text` as a raw string.
pub fn raw_string(text: &str) -> String {
    let after_quotes = text.split('"').skip(1).map(|rest| 1 + rest.len() - rest.trim_start_matches('#').len());
    let hashes: String = "#".repeat(after_quotes.max().unwrap_or(0));
    format!("r{hashes}\"{text}\"{hashes}")
}

/// `items` with commas, between `before` and `after`; or nothing if there are none.
pub fn listed<T: ToString>(before: &str, items: impl IntoIterator<Item = T>, after: &str) -> String {
    let list: String = join(items, ", ");
    if list.is_empty() { list } else { format!("{before}{list}{after}") }
}
