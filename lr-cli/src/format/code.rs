//! The pieces of Rust in a grammar. Each keeps the gaps between its atoms, with lines indented relative to its first.

use super::atoms::{Atom, Gap, within};
use super::syntax::Syntax;
use lr_runtime::{NameId, Node, NodeKind, Visit};
use std::ops::Range;

const ACTION: NameId = NameId::of::<Syntax>("action");
const BLOCK_ACTION: NameId = NameId::of::<Syntax>("block_action");
const TYPE: NameId = NameId::of::<Syntax>("ty");
const PATTERN: NameId = NameId::of::<Syntax>("pattern");
const ARM: NameId = NameId::of::<Syntax>("arm");
const GENERIC: NameId = NameId::of::<Syntax>("generic");
const PREDICATE: NameId = NameId::of::<Syntax>("predicate");
const TREES: NameId = NameId::of::<Syntax>("trees");
const BRACED: NameId = NameId::of::<Syntax>("braced");

/// What a piece of Rust is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// It may go on a line of its own, after `=>`.
    Expression,
    /// An expression such as a block or a `match`.
    Block,
    Type,
    /// It may have a guard.
    Pattern,
    Generic,
    Predicate,
}

impl Kind {
    /// That of `node`, if it is Rust.
    pub fn of(node: Node<'_, '_>) -> Option<Self> {
        Some(match Some(node.name_id()).filter(|_| node.kind() == NodeKind::Rule)? {
            ACTION => Self::Expression,
            BLOCK_ACTION => Self::Block,
            TYPE => Self::Type,
            PATTERN | ARM => Self::Pattern,
            GENERIC => Self::Generic,
            PREDICATE => Self::Predicate,
            TREES if matches!(node.children().next()?.text(), "missing" | "scan") => Self::Expression,
            _ => return None,
        })
    }
}

/// A piece of Rust.
#[derive(Clone, Debug)]
pub struct Code {
    pub kind: Kind,
    /// The indices of its atoms.
    pub atoms: Range<usize>,
    /// How many levels the entry that holds it is indented.
    pub level: usize,
}

/// The pieces of Rust under `root`, whose items are indented `level` times. Their lines are made relative.
pub fn find(root: Node<'_, '_>, atoms: &mut [Atom<'_>], mut level: usize, tab: usize) -> Vec<Code> {
    let mut found: Vec<Code> = Vec::new();
    // Nodes before this offset are inside the last piece.
    let mut done: usize = 0;
    for visit in root.walk() {
        match visit {
            Visit::Enter(node) if node.name_id() == BRACED => level += 1,
            Visit::Leave(node) if node.name_id() == BRACED => level -= 1,
            Visit::Enter(node) if node.span().start >= done => {
                if let Some(kind) = Kind::of(node) {
                    let range: Range<usize> = within(atoms, node.span());
                    make_relative(&mut atoms[range.start + 1..range.end], tab);
                    found.push(Code { kind, atoms: range, level });
                    done = node.span().end;
                }
            }
            _ => {}
        }
    }
    found
}

/// Moves the lines of `atoms` together, so that the least indented is in by one level, or by none if it closes a bracket.
fn make_relative(atoms: &mut [Atom<'_>], tab: usize) {
    let least = atoms.iter().filter(|atom| atom.before.breaks > 0).min_by_key(|atom| atom.before.columns);
    let Some(&least) = least else { return };
    let added: usize = if least.is_closing() { 0 } else { tab };
    for gap in atoms.iter_mut().map(|atom| &mut atom.before).filter(|gap| gap.breaks > 0) {
        *gap = Gap { breaks: gap.breaks.min(2), columns: gap.columns - least.before.columns + added };
    }
}

/// Gives `ours` the gaps of `theirs`, which is the same code as rustfmt wrote it, with lines indented by `indent`.
///
/// rustfmt adds and removes commas, semicolons and brackets. Those changes are left out. After any other, so is all of it.
pub fn respace(ours: &mut [Atom<'_>], theirs: &[Atom<'_>], indent: usize) {
    for (atom, gap) in align(ours, theirs).into_iter().flatten().enumerate().skip(1) {
        let columns: usize = if gap.breaks > 0 { gap.columns.saturating_sub(indent) } else { gap.columns };
        ours[atom].before = Gap { columns, ..gap };
    }
}

/// Who has a pair of brackets.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Pair {
    Both,
    Ours,
    Theirs,
}

/// A gap for each of `ours`.
fn align(ours: &[Atom<'_>], theirs: &[Atom<'_>]) -> Option<Vec<Gap>> {
    let mut gaps: Vec<Gap> = Vec::new();
    let mut open: Vec<Pair> = Vec::new();
    let mut theirs = theirs.iter().peekable();
    // The gap after an atom that only we have, which took the one before `other`.
    let mut inner: Option<Gap> = None;
    while let Some(own) = ours.get(gaps.len()) {
        let other: &Atom<'_> = theirs.peek()?;
        let padding: Gap = if matches!(own.text, "(" | ")") { Gap::default() } else { Gap::SPACE };
        if own.is_closing() && open.pop_if(|pair| *pair == Pair::Ours).is_some() {
            gaps.push(padding);
        } else if other.is_closing() && open.pop_if(|pair| *pair == Pair::Theirs).is_some() {
            theirs.next();
        } else if own.text == other.text || is_comment(own) && is_comment(other) {
            open.extend(own.is_opening().then_some(Pair::Both));
            open.pop_if(|_| own.is_closing());
            gaps.push(inner.take().unwrap_or(other.before));
            theirs.next();
        } else if own.is_separator() {
            gaps.push(Gap::default());
        } else if other.is_separator() || other.text == "{" {
            open.extend(other.is_opening().then_some(Pair::Theirs));
            theirs.next();
        } else if matches!(own.text, "{" | "(" | "|") {
            open.extend(own.is_opening().then_some(Pair::Ours));
            gaps.push(inner.replace(padding).unwrap_or(other.before));
        } else {
            return None;
        }
    }
    Some(gaps)
}

/// Doc comments count too, since rustfmt trims those as well.
fn is_comment(atom: &Atom<'_>) -> bool {
    atom.text.starts_with("//") || atom.text.starts_with("/*")
}
