//! Formats blocks that are known to have no syntax error.
//!
//! [`Syntax`] gives a block's lossless tree, and [`atoms`] its leaves. [`code`] finds the Rust in it, which [`Rustfmt`]
//! spaces. [`layout`] then walks the tree, and tells the [`Writer`] where lines break.

use super::atoms::{self, Atom};
use super::code::{self, Code};
use super::layout;
use super::rustfmt::{Piece, Rustfmt};
use super::syntax::Syntax;
use super::writer::Writer;
use lr_runtime::Tree;

/// rustfmt may need a second pass to settle. What has not settled after this many is formatted without it.
const MOST_PASSES: usize = 4;

/// What is between the brackets of a `grammar!`.
#[derive(Clone)]
pub struct Block {
    /// The text, without the brackets.
    pub text: String,
    /// The columns before the line on which the macro starts.
    pub indent: usize,
}

/// Formats `blocks` until that changes nothing.
pub fn settle(blocks: &[Block], rustfmt: Rustfmt<'_>) -> Vec<Block> {
    let mut latest: Vec<Block> = blocks.to_vec();
    let mut unsettled: Vec<usize> = (0..blocks.len()).collect();
    for count in 0..=MOST_PASSES {
        let is_last: bool = count == MOST_PASSES;
        let some: Vec<&Block> =
            unsettled.iter().map(|&index| if is_last { &blocks[index] } else { &latest[index] }).collect();
        let mut texts =
            pass(&some, Rustfmt { folder: if is_last { None } else { rustfmt.folder }, ..rustfmt }).into_iter();
        unsettled.retain(|&index| {
            texts.next().is_some_and(|text| std::mem::replace(&mut latest[index].text, text) != latest[index].text)
        });
    }
    latest
}

/// Formats each of `blocks` once, with one run of rustfmt for them all.
fn pass(blocks: &[&Block], rustfmt: Rustfmt<'_>) -> Vec<String> {
    let tab: usize = rustfmt.style.tab;
    let trees: Vec<Tree<'_>> = blocks.iter().map(|block| Syntax::file().tree(&block.text)).collect();
    let mut atoms: Vec<Vec<Atom<'_>>> = trees.iter().map(|tree| atoms::atoms(tree.root(), tab)).collect();
    let mut pieces: Vec<Piece<'_, '_>> = Vec::new();
    for ((block, tree), all) in blocks.iter().zip(&trees).zip(&mut atoms) {
        assert!(tree.errors().is_empty(), "formatting has broken a grammar: {}", tree.errors()[0]);
        let found: Vec<Code> = code::find(tree.root(), all, block.indent.div_ceil(tab) + 1, tab);
        let mut rest: &mut [Atom<'_>] = all;
        for code in found.into_iter().rev() {
            let (before, own) = std::mem::take(&mut rest)[..code.atoms.end].split_at_mut(code.atoms.start);
            rest = before;
            pieces.push((code, own));
        }
    }
    rustfmt.respace(pieces);
    let write = |((block, tree), atoms): ((&&Block, &Tree<'_>), &Vec<Atom<'_>>)| -> String {
        let mut writer = Writer::new(atoms, rustfmt.style);
        layout::file(&mut writer, tree.root(), block.indent);
        writer.finish()
    };
    blocks.iter().zip(&trees).zip(&atoms).map(write).collect()
}
