//! Builds a tree from what a parser shifts, reduces, skips and loses.
//!
//! Each function here is `#[inline]`, so that only a crate which builds trees compiles it.

mod damage;

use super::store::{Branch, Leaf, NONE, NodeKind, Store, Tag};
use crate::span::Span;
use crate::terminal::Names;
use alloc::vec::Vec;
use core::ops::Range;
use lr_tables::{Form, Hook, Shapes, State};

/// The children that one symbol on the parser's stack will give to the node around it.
#[derive(Clone, Copy)]
struct Piece {
    /// What was last shifted or reduced here. Unit rules may have made another symbol of it since.
    symbol: u32,
    /// Its leaves. If it has none, both are where the piece before it ends.
    start: u32,
    end: u32,
    /// The first and the last of its branches.
    first: u32,
    last: u32,
}

impl Piece {
    #[inline(always)]
    fn of_leaves(symbol: u32, leaves: Range<u32>) -> Self {
        Self { symbol, start: leaves.start, end: leaves.end, first: NONE, last: NONE }
    }
}

/// A tree under way. Its stack has a piece for each entry of the parser's.
pub struct Builder<'g> {
    store: Store,
    stack: Vec<Piece>,
    /// The leaves reach this far.
    pub offset: usize,
    /// The stretches of leaves in which every token is damaged, in order.
    lost: Vec<Range<u32>>,
    /// The role in the latest alternative that was just one other rule. Only the root makes a node of such a one.
    alias_role: u32,
    /// The unit rules that are being put back.
    steps: Vec<Form<'g>>,
    /// Whether there have been more than `MOST_BRANCHES`. The branches mean nothing from then on.
    is_full: bool,
}

/// They take 11.2 GiB. Leaves need no limit, since each has a byte of the input.
const MOST_BRANCHES: usize = 500_000_000_u32 as usize;

/// Makes room in `list` for the rest of an input, if that is like the part that is `done`. To double it would waste a half.
#[cold]
fn grow<T>(list: &mut Vec<T>, done: usize, length: usize, most: usize) {
    let count: usize = list.len();
    let likely: u64 = count as u64 * length.saturating_sub(done) as u64 / done.max(1) as u64;
    let wanted: usize = likely.min(4 * count as u64) as usize + count / 8 + (length / 32).min(512) + 8;
    list.reserve_exact(wanted.min(most - count));
}

impl<'g> Builder<'g> {
    #[inline]
    pub fn new(length: usize) -> Self {
        let store = Store { leaves: Vec::new(), branches: Vec::new(), landmarks: Vec::new(), length };
        let stack: Vec<Piece> = Vec::with_capacity(64);
        Self { store, stack, offset: 0, lost: Vec::new(), alias_role: 0, steps: Vec::new(), is_full: false }
    }

    /// Adds a leaf for the text at `span`, which is not empty, and returns its index.
    #[inline(always)]
    fn leaf(&mut self, tag: Tag, span: Span) -> u32 {
        if span.start > self.offset {
            self.leave_unread(span.start);
        }
        let leaves: &mut Vec<Leaf> = &mut self.store.leaves;
        if leaves.len() == leaves.capacity() {
            grow(leaves, self.offset, self.store.length, self.store.length);
        }
        leaves.push(Leaf { start: self.offset as u32, tag });
        self.offset = span.end;
        leaves.len() as u32 - 1
    }

    /// Makes one damaged leaf of the text up to `end`.
    #[cold]
    #[inline]
    fn leave_unread(&mut self, end: usize) {
        self.lose(0, Span { start: self.offset, end });
    }

    /// `piece` under a new branch.
    #[inline(always)]
    fn branch(&mut self, tag: Tag, piece: Piece) -> Piece {
        if self.store.branches.len() == self.store.branches.capacity() {
            self.make_room_for_a_branch();
        }
        let branches: &mut Vec<Branch> = &mut self.store.branches;
        let index: u32 = branches.len() as u32;
        branches.push(Branch { start: piece.start, end: piece.end, parent: NONE, first: piece.first, next: NONE, tag });
        Piece { first: index, last: index, ..piece }
    }

    /// A full list is used again from its start, which spares the parser's loop a way out.
    #[cold]
    #[inline]
    fn make_room_for_a_branch(&mut self) {
        if self.store.branches.len() < MOST_BRANCHES {
            grow(&mut self.store.branches, self.offset, self.store.length, MOST_BRANCHES);
        } else {
            self.is_full = true;
            self.store.branches.clear();
        }
    }

    /// A piece with nothing in it, after the top one.
    #[inline(always)]
    fn empty(&self, symbol: u32) -> Piece {
        let end: u32 = self.stack.last().map_or(0, |piece| piece.end);
        Piece::of_leaves(symbol, end..end)
    }

    #[inline(always)]
    pub fn skip(&mut self, name: u32, span: Span) {
        self.leaf(Tag::new(NodeKind::Skipped, name), span);
    }

    /// Passes over any text before `offset` as one skip with no name.
    #[inline]
    pub fn skip_to(&mut self, offset: usize) {
        if self.offset < offset {
            self.skip(0, Span { start: self.offset, end: offset });
        }
    }

    /// Takes a token, given its symbol and its name.
    #[inline(always)]
    pub fn shift(&mut self, kind: NodeKind, [symbol, name]: [u32; 2], span: Span) {
        let piece: Piece = if span.start < span.end {
            let index: u32 = self.leaf(Tag::new(kind, name), span);
            Piece::of_leaves(symbol, index..index + 1)
        } else {
            self.branch(Tag::new(kind, name), self.empty(symbol))
        };
        self.stack.push(piece);
    }

    /// Reduces by `hook`.
    #[inline(always)]
    pub fn reduce(&mut self, shapes: &Shapes<'g>, hook: Hook) {
        let Some(mut form) = shapes.hook(hook) else { return };
        let base: usize = self.stack.len() - form.length();
        while let Some(next) = form.next.filter(|_| !fits(shapes, form, &self.stack[base..])) {
            form = shapes.form(next);
        }
        self.apply(shapes, form);
    }

    /// Reduces by `form`.
    #[inline(always)]
    fn apply(&mut self, shapes: &Shapes<'g>, form: Form<'g>) {
        let base: usize = self.stack.len() - form.length();
        let mut whole: Piece =
            if form.length() == 0 { self.empty(form.symbol) } else { self.part(shapes, form, base, 0) };
        for position in 1..form.length() {
            let piece: Piece = self.part(shapes, form, base, position);
            whole = self.join(whole, piece);
        }
        let whole: Piece = self.close(form, whole);
        self.stack.truncate(base + 1);
        match self.stack.get_mut(base) {
            Some(first) => *first = whole,
            None => self.stack.push(whole),
        }
    }

    /// The piece at this position of a production that starts at `base`, made into the symbol that `form` has there.
    #[inline(always)]
    fn part(&mut self, shapes: &Shapes<'g>, form: Form<'g>, base: usize, position: usize) -> Piece {
        let [symbol, role]: [u32; 2] = form.part(position);
        let piece: Piece = self.lift(shapes, self.stack[base + position], symbol);
        self.bind(form, piece, role);
        piece
    }

    /// Puts back the nodes of the unit rules from `piece` up to `symbol`.
    #[inline(always)]
    fn lift(&mut self, shapes: &Shapes<'g>, mut piece: Piece, symbol: u32) -> Piece {
        let found: u32 = piece.symbol;
        let Some(mut form) = shapes.step_form(symbol, found) else { return piece };
        while let Some(lower) = shapes.step_form(form.part(0)[0], found) {
            self.steps.push(core::mem::replace(&mut form, lower));
        }
        loop {
            self.bind(form, piece, form.part(0)[1]);
            piece = self.close(form, piece);
            let Some(upper) = self.steps.pop() else { return piece };
            form = upper;
        }
    }

    /// Gives the child in `piece`, or the members of its list, the `role` that it has in `form`.
    #[inline(always)]
    fn bind(&mut self, form: Form<'g>, piece: Piece, role: u32) {
        if form.node == Form::ALIAS {
            self.alias_role = role;
        } else if role != 0 {
            match Form::roles(role) {
                [0, _] => self.set_role(piece, role),
                [old, new] => self.replace_role(piece, old, new),
            }
        }
    }

    /// Gives the role `new` to each child in `piece` that has the role `old`.
    #[inline]
    fn replace_role(&mut self, piece: Piece, old: u32, new: u32) {
        // A full list is used again, so its links may lead round in a circle.
        if self.is_full {
            return;
        }
        let replace = |tag: &mut Tag| {
            if tag.role() == old {
                tag.set_role(new);
            }
        };
        let Store { leaves, branches, .. } = &mut self.store;
        let (mut leaf, mut next) = (piece.start, piece.first);
        loop {
            let branch: Option<&mut Branch> = branches.get_mut(next as usize);
            let end: u32 = branch.as_ref().map_or(piece.end, |branch| branch.start);
            (leaf..end).for_each(|index| replace(&mut leaves[index as usize].tag));
            let Some(branch) = branch else { return };
            replace(&mut branch.tag);
            (leaf, next) = (leaf.max(branch.end), branch.next);
        }
    }

    #[inline(always)]
    fn set_role(&mut self, piece: Piece, role: u32) {
        match self.store.branches.get_mut(piece.first as usize) {
            Some(branch) if branch.start <= piece.start => branch.tag.set_role(role),
            _ if piece.start < piece.end => self.store.leaves[piece.start as usize].tag.set_role(role),
            _ => {}
        }
    }

    /// One piece for the children of both.
    #[inline(always)]
    fn join(&mut self, mut left: Piece, right: Piece) -> Piece {
        if left.start == left.end {
            left.start = right.start;
        }
        left.end = right.end;
        if right.first != NONE {
            match self.store.branches.get_mut(left.last as usize) {
                Some(last) => last.next = right.first,
                None => left.first = right.first,
            }
            left.last = right.last;
        }
        left
    }

    /// What `form` makes of all its children.
    #[inline(always)]
    fn close(&mut self, form: Form<'g>, children: Piece) -> Piece {
        let piece = Piece { symbol: form.symbol, ..children };
        if form.node == Form::SPLICE || form.node == Form::ALIAS {
            piece
        } else {
            self.branch(Tag::new(NodeKind::Rule, form.node), piece)
        }
    }

    /// The tree, given the state in which it started. Unless the input `is_accepted`, all of it is damaged.
    /// There is none if it would have too many branches.
    #[inline]
    pub fn finish(mut self, names: Names<'g>, shapes: &Shapes<'g>, start: State, is_accepted: bool) -> Option<Store> {
        let [symbol, name]: [u32; 2] = shapes.entry(start);
        self.leave_unread(self.store.length);
        if !is_accepted {
            self.give_up(names, shapes, start);
        }
        let top: Option<Piece> = self.stack.pop();
        let top: Piece = top.map_or(Piece::of_leaves(symbol, 0..0), |top| self.lift(shapes, top, symbol));
        if self.store.branches.get(top.first as usize).is_none_or(|node| node.tag.name() != name) {
            self.set_role(top, self.alias_role);
            self.branch(Tag::new(NodeKind::Rule, name), top);
        }
        if self.is_full {
            return None;
        }
        let mut store: Store = self.store;
        if let Some(root) = store.branches.last_mut() {
            (root.start, root.end) = (0, store.leaves.len() as u32);
        }
        store.link();
        store.leaves.shrink_to_fit();
        store.branches.shrink_to_fit();
        Some(store)
    }
}

/// Whether `pieces` are the symbols of `form`.
#[inline(always)]
fn fits<'g>(shapes: &Shapes<'g>, form: Form<'g>, pieces: &[Piece]) -> bool {
    pieces.iter().enumerate().all(|(position, piece)| {
        let [symbol, _]: [u32; 2] = form.part(position);
        symbol == piece.symbol || shapes.step(symbol, piece.symbol).is_some()
    })
}
