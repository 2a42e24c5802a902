//! Our parse of a whole file beside tree-sitter's incremental one, after one character is typed.

use crate::edit::edit;
use crate::{Language, seconds};
use bumpalo::Bump;
use std::hint::black_box;
use tree_sitter::{InputEdit, Parser};

const SIZES: [usize; 3] = [10_000, 100_000, 1_000_000];

/// How many places in a file are tried. Each gets the best of `ROUNDS`, and the median place counts.
const PLACES: usize = 21;
const ROUNDS: usize = 3;

/// As many of `files` as fit in `size` bytes, as one.
fn joined<S: ?Sized>(language: &Language<S>, files: &[String], size: usize) -> String {
    let [before, after]: [&str; 2] = language.wrapping;
    let mut text = String::new();
    for file in files {
        if text.len() + file.len() <= size {
            text.extend([before, file, after]);
        }
    }
    text
}

/// The seconds that each parser takes when `typed` is put after a name in `text`.
fn time<S: ?Sized>(language: &Language<S>, text: &str, typed: char) -> [f64; 2] {
    let arena = Bump::new();
    let mut parser: Parser = language.parser();
    let old: tree_sitter::Tree = parser.parse(text, None).expect("the parser has a language");
    let tree = (language.ours)(&arena, text);
    assert!(tree.errors().is_empty() && !old.root_node().has_error(), "the files are not valid as one");
    let names: Vec<usize> =
        tree.root().leaves().filter(|leaf| leaf.name() == language.name).map(|leaf| leaf.span().end).collect();
    let mut times: [Vec<f64>; 2] = Default::default();
    for offset in (0..PLACES).map(|place| names[(2 * place + 1) * names.len() / (2 * PLACES)]) {
        let new: String = format!("{}{typed}{}", &text[..offset], &text[offset..]);
        let edit: InputEdit = edit(text, offset);
        let best = |work: &mut dyn FnMut()| (0..ROUNDS).map(|_| seconds(&mut *work)).fold(f64::MAX, f64::min);
        times[0].push(best(&mut || drop(black_box((language.ours)(&arena, &new)))));
        times[1].push(best(&mut || {
            let mut edited: tree_sitter::Tree = old.clone();
            edited.edit(&edit);
            drop(black_box(parser.parse(&new, Some(&edited))));
        }));
    }
    times.map(|mut all| *all.select_nth_unstable_by(PLACES / 2, f64::total_cmp).1)
}

pub fn compare<S: ?Sized>(language: &Language<S>, files: &[String]) {
    println!("\n| Bytes | A letter: lr, ms | tree-sitter | A `(`: lr | tree-sitter |\n|---:|---:|---:|---:|---:|");
    for size in SIZES {
        let text: String = joined(language, files, size);
        let times = ['q', '('].into_iter().flat_map(|typed| time(language, &text, typed));
        println!("| {} |{}", text.len(), times.map(|time| format!(" {:.3} |", time * 1e3)).collect::<String>());
    }
}
