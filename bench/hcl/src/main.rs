//! The HCL example beside the hcl-edit crate and tree-sitter, on the `.tf` files under some folders. See docs/hcl.md.

#[path = "../../trees/src/edit.rs"]
mod edit;
mod keystroke;
mod visit;

use fastrand::Rng;
use grammar::{Hcl, ast};
use lr_hcl::{grammar, repeats};
use lr_runtime::{NodeKind, Span, Syntax, Tree};
use std::collections::BTreeSet;
use std::hint::black_box;
use std::ops::Range;
use std::process::ExitCode;
use std::time::Instant;
use tree_sitter::Parser;
use walkdir::{DirEntry, WalkDir};

const USAGE: &str = "usage: hcl verdicts|speed|fields|keystroke FOLDER...";

/// How many damaged copies are judged.
const COPIES: usize = 10_000;
/// How many times each parser reads all the files.
const ROUNDS: usize = 31;

/// The different texts of the files.
fn files(folders: &[String]) -> Vec<String> {
    let paths = folders.iter().flat_map(WalkDir::new).flatten().map(DirEntry::into_path);
    let paths = paths.filter(|path| path.extension().is_some_and(|extension| extension == "tf"));
    let texts: BTreeSet<String> = paths.filter_map(|path| std::fs::read_to_string(path).ok()).collect();
    texts.into_iter().filter(|text| !text.trim().is_empty()).collect()
}

/// `text` with a token or a character deleted, replaced, or put before another; and where that is.
fn damage(rng: &mut Rng, text: &str) -> (String, usize) {
    let pieces: Vec<Range<usize>> = if rng.bool() {
        let tree: Tree<'_> = Hcl::file().tree(text);
        let tokens = tree.root().leaves().filter(|leaf| leaf.kind() != NodeKind::Skipped || leaf.text().contains('\n'));
        tokens.map(|leaf| leaf.span()).filter(|span| span.start < span.end).map(Span::into).collect()
    } else {
        text.char_indices().map(|(at, character)| at..at + character.len_utf8()).collect()
    };
    let [Some(one), Some(other)] = [(); 2].map(|()| rng.choice(&pieces).cloned()) else { return (text.into(), 0) };
    let (new, rest): (&str, usize) = match rng.u8(..3) {
        0 => ("", one.end),
        1 => (&text[other], one.end),
        _ => (&text[other], one.start),
    };
    ([&text[..one.start], new, &text[rest..]].concat(), one.start)
}

/// Prints each text on which the verdicts differ, and then the counts.
fn judge(what: &str, texts: impl Iterator<Item = (String, usize)>) {
    let [mut accepted, mut refused, mut repeated, mut differing]: [usize; 4] = [0; 4];
    for (text, at) in texts {
        let syntax: Syntax<'_, ast::File<'_>> = Hcl::file().syntax(&text);
        let has_repeats: bool = !repeats::repeats(syntax.root()).is_empty();
        match (syntax.errors().first(), hcl_edit::parser::parse_body(&text).err()) {
            (None, None) if !has_repeats => accepted += 1,
            (None, Some(_)) if has_repeats => repeated += 1,
            (Some(_), Some(_)) => refused += 1,
            (ours, theirs) => {
                differing += 1;
                let line: &str = text.lines().nth(text[..at].matches('\n').count()).unwrap_or_default();
                let ours: String = ours.map_or("accepts".into(), |error| error.display(&text).to_string());
                let theirs: String =
                    theirs.map_or("accepts".into(), |error| format!("{} at {:?}", error.message(), error.line()));
                println!("changed: {line:?}\nlr: {ours}\nhcl-edit: {theirs}\n");
            }
        }
    }
    println!(
        "{what}: both accept {accepted}, both refuse {refused}, {repeated} set an attribute twice, {differing} differ\n"
    );
}

fn seconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64()
}

fn median(mut times: Vec<f64>) -> f64 {
    let middle: usize = times.len() / 2;
    *times.select_nth_unstable_by(middle, f64::total_cmp).1
}

/// Takes turns between our parser and the `peer`, and prints the median speed of each.
fn race(files: &[String], peer: &str, mut parsers: [&mut dyn FnMut(&str); 2]) {
    let mut times: [Vec<f64>; 2] = Default::default();
    for _ in 0..ROUNDS {
        for (parse, times) in parsers.iter_mut().zip(&mut times) {
            times.push(seconds(|| files.iter().for_each(|file| parse(file))));
        }
    }
    let megabytes: f64 = files.iter().map(String::len).sum::<usize>() as f64 / 1e6;
    let [ours, theirs] = times.map(|times| megabytes / median(times));
    println!(
        "{} files, {megabytes:.1} MB: lr {ours:.0} MB/s, {peer} {theirs:.1} MB/s, ratio {:.1}",
        files.len(),
        ours / theirs
    );
}

/// tree-sitter's parser. It keeps only those `files` that it and ours find valid.
fn tree_sitter(files: &mut Vec<String>) -> Parser {
    let mut parser = Parser::new();
    parser.set_language(&tree_sitter_hcl::LANGUAGE.into()).expect("tree-sitter can load the grammar");
    files.retain(|file| Hcl::file().parse(file).is_ok());
    files.retain(|file| parser.parse(file, None).is_some_and(|tree| !tree.root_node().has_error()));
    parser
}

/// Reads where every node of `tree` is, and which field it is. A cursor is tree-sitter's fastest way.
fn visit_theirs(tree: &tree_sitter::Tree) {
    let mut cursor: tree_sitter::TreeCursor<'_> = tree.walk();
    loop {
        black_box((cursor.field_id(), cursor.node().kind_id(), cursor.node().byte_range()));
        if !cursor.goto_first_child() {
            while !cursor.goto_next_sibling() {
                if !cursor.goto_parent() {
                    return;
                }
            }
        }
    }
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let mut files: Vec<String> = files(arguments.get(1..).unwrap_or_default());
    match arguments.first().map(String::as_str).filter(|_| !files.is_empty()) {
        Some("verdicts") => {
            judge("whole files", files.iter().map(|file| (file.clone(), 0)));
            let mut rng = Rng::with_seed(1);
            judge("damaged copies", files.iter().cycle().take(COPIES).map(|file| damage(&mut rng, file)));
        }
        Some("speed") => {
            files.retain(|file| Hcl::file().parse(file).is_ok() && hcl_edit::parser::parse_body(file).is_ok());
            let ours = &mut |file: &str| drop(black_box(Hcl::file().tree(file)));
            race(&files, "hcl-edit", [ours, &mut |file| drop(black_box(hcl_edit::parser::parse_body(file)))]);
        }
        Some("fields") => {
            let mut parser: Parser = tree_sitter(&mut files);
            let ours = &mut |file: &str| visit::file(Hcl::file().syntax(file).root());
            race(&files, "tree-sitter", [ours, &mut |file| parser.parse(file, None).iter().for_each(visit_theirs)]);
        }
        Some("keystroke") => keystroke::compare(&mut tree_sitter(&mut files), &files),
        _ => {
            eprintln!("{USAGE}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}
