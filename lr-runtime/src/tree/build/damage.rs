//! What recovery does to a tree. Damage is flat: each token that is lost stays as a leaf, and the nodes over it go.

use super::{Builder, Piece};
use crate::span::Span;
use crate::terminal::Names;
use crate::tree::store::{NodeKind, Tag};
use core::ops::Range;
use lr_tables::{Shapes, State, Step, TerminalIdx};

impl<'g> Builder<'g> {
    /// Takes a `terminal` that the input does not have.
    #[inline]
    pub fn insert(&mut self, names: Names<'g>, shapes: &Shapes<'g>, terminal: TerminalIdx) {
        let [symbol, name]: [u32; 2] = shapes.terminal(terminal);
        if terminal == names.error {
            self.shift_error(symbol);
        } else {
            self.shift(NodeKind::Missing, [symbol, name], Span::default());
        }
    }

    /// Gives up all the input. A grammar with `#[syntax]` then gets its smallest tree from `start`, so that no field is lacking.
    #[cold]
    #[inline]
    pub(super) fn give_up(&mut self, names: Names<'g>, shapes: &Shapes<'g>, start: State) {
        self.abandon(self.stack.len());
        self.lost.clear();
        for step in shapes.smallest_tree(start) {
            match step {
                Step::Shift(terminal) => self.insert(names, shapes, terminal),
                Step::Reduce(form) => self.apply(shapes, form),
            }
        }
    }

    /// Passes over the text at `span`: a token with this name, or text that is none.
    #[inline]
    pub fn lose(&mut self, name: u32, span: Span) {
        if span.start < span.end {
            let index: u32 = self.leaf(Tag::new(NodeKind::Damaged, name), span);
            self.lost.push(index..index + 1);
        }
    }

    /// Gives up the top `count` symbols.
    #[inline]
    pub fn abandon(&mut self, count: usize) {
        let end: u32 = self.empty(0).end;
        let first: Option<Piece> = self.stack.drain(self.stack.len() - count..).find(|piece| piece.start < piece.end);
        if let Some(first) = first {
            self.damage(first.start..end);
        }
    }

    /// Takes `error`, which has this symbol. It stands for all that was lost after the symbol before it.
    #[inline]
    fn shift_error(&mut self, symbol: u32) {
        let before: u32 = self.empty(symbol).end;
        match self.lost.get(self.lost.partition_point(|lost| lost.start < before)) {
            Some(&Range { start, .. }) => {
                let leaves: Range<u32> = self.damage(start..start);
                self.stack.push(Piece::of_leaves(symbol, leaves));
            }
            None => self.shift(NodeKind::Damaged, [symbol, 0], Span::default()),
        }
    }

    /// Makes one stretch of `leaves` and all that was lost after their start. It visits no leaf that is in one already.
    #[inline]
    fn damage(&mut self, leaves: Range<u32>) -> Range<u32> {
        let whole: Range<u32> = leaves.start..self.lost.last().map_or(0, |last| last.end).max(leaves.end);
        let mut end: u32 = whole.end;
        while let Some(known) = self.lost.pop_if(|known| known.start >= whole.start) {
            // An `error` may have given the first leaf a role.
            self.mark(known.start..known.start + 1);
            self.mark(known.end..end);
            end = known.start;
        }
        self.mark(whole.start..end);
        self.lost.push(whole.clone());
        whole
    }

    #[inline]
    fn mark(&mut self, leaves: Range<u32>) {
        let leaves = self.store.leaves[leaves.start as usize..leaves.end as usize].iter_mut();
        for leaf in leaves.filter(|leaf| leaf.tag.kind() != NodeKind::Skipped) {
            leaf.tag = Tag::new(NodeKind::Damaged, leaf.tag.name());
        }
    }
}
