//! The time and the memory that the trees of whole files take.

use crate::{Language, seconds};
use bumpalo::Bump;
use std::hint::black_box;
use tree_sitter::Parser;

const ROUNDS: usize = 5;

/// The bytes that `malloc` has handed out and not had back. Both parsers allocate through it.
fn allocated() -> usize {
    // SAFETY: it takes no arguments, and only reads the allocator's counters.
    let info: libc::mallinfo2 = unsafe { libc::mallinfo2() };
    info.uordblks + info.hblkhd
}

/// The bytes that the trees of all `files` hold at once.
fn memory<'a, T>(files: &'a [String], parse: impl FnMut(&'a String) -> T) -> usize {
    let before: usize = allocated();
    let trees: Vec<T> = black_box(files.iter().map(parse).collect());
    let held: usize = allocated() - before;
    drop(trees);
    held
}

pub fn compare<S: ?Sized>(language: &Language<S>, files: &[String]) {
    let arena = Bump::new();
    let mut parser: Parser = language.parser();
    let mut times: [f64; 2] = [f64::MAX; 2];
    for _ in 0..ROUNDS {
        let ours: f64 = seconds(|| files.iter().for_each(|file| drop(black_box((language.ours)(&arena, file)))));
        let theirs: f64 = seconds(|| files.iter().for_each(|file| drop(black_box(parser.parse(file, None)))));
        times = [times[0].min(ours), times[1].min(theirs)];
    }
    let held: [usize; 2] =
        [memory(files, |file| (language.ours)(&arena, file)), memory(files, |file| parser.parse(file, None))];
    let ours: usize = files.iter().map(|file| count((language.ours)(&arena, file).root())).sum();
    let theirs = files.iter().filter_map(|file| parser.parse(file, None));
    let nodes: [usize; 2] = [ours, theirs.map(|tree| tree.root_node().descendant_count()).sum()];

    let bytes: f64 = files.iter().map(String::len).sum::<usize>() as f64;
    println!("{} files, {:.1} MB\n", files.len(), bytes / 1e6);
    println!("| | MB/s | Bytes of tree for a byte of text | Nodes |\n|---|---:|---:|---:|");
    for (index, name) in ["lr", "tree-sitter"].into_iter().enumerate() {
        println!(
            "| {name} | {:.1} | {:.1} | {} |",
            bytes / 1e6 / times[index],
            held[index] as f64 / bytes,
            nodes[index]
        );
    }
    println!("| Ratio | {:.1} | {:.2} | |", times[1] / times[0], held[0] as f64 / held[1] as f64);
}

fn count<S: ?Sized>(root: lr_runtime::Node<'_, '_, S>) -> usize {
    root.walk().filter(|visit| !matches!(visit, lr_runtime::Visit::Leave(_))).count()
}
