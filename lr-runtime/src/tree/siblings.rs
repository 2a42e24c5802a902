//! Moves from one node of a [`Store`] to the next.

use super::store::{Branch, LANDMARK_STRIDE, Landmark, NONE, Store};

/// Where a node is in its [`Store`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Place {
    Leaf { index: u32, parent: u32 },
    Branch(u32),
}

/// A position among the children of a branch.
#[derive(Clone, Copy)]
pub struct Siblings {
    parent: u32,
    /// The leaves that are left.
    leaf: u32,
    end: u32,
    /// The next child that is a branch.
    branch: u32,
}

impl Siblings {
    /// Before the first child of `place`.
    #[inline]
    pub fn under(store: &Store, place: Place) -> Self {
        let Place::Branch(parent) = place else { return Self { parent: NONE, leaf: 0, end: 0, branch: NONE } };
        let Branch { start, end, first, .. } = store.branches[parent as usize];
        Self { parent, leaf: start, end, branch: first }
    }

    /// After the branch with this index, which is not the root.
    #[inline]
    pub fn after(store: &Store, index: u32) -> Self {
        let Branch { end, parent, next, .. } = store.branches[index as usize];
        Self::at(store, end, Landmark { parent, next })
    }

    #[inline]
    fn at(store: &Store, leaf: u32, Landmark { parent, next }: Landmark) -> Self {
        Self { parent, leaf, end: store.branches[parent as usize].end, branch: next }
    }

    #[inline]
    pub fn next(&mut self, store: &Store) -> Option<Place> {
        if let Some(branch) = store.branches.get(self.branch as usize).filter(|branch| branch.start == self.leaf) {
            self.leaf = branch.end;
            return Some(Place::Branch(core::mem::replace(&mut self.branch, branch.next)));
        }
        (self.leaf < self.end).then(|| {
            self.leaf += 1;
            Place::Leaf { index: self.leaf - 1, parent: self.parent }
        })
    }
}

/// The place of the leaf with this index, and the position after it.
#[inline]
pub fn find_leaf(store: &Store, index: u32) -> (Place, Siblings) {
    let landmark: Landmark = store.landmarks[(index / LANDMARK_STRIDE) as usize];
    let mut siblings = Siblings::at(store, index - index % LANDMARK_STRIDE, landmark);
    loop {
        match siblings.next(store) {
            None => siblings = Siblings::after(store, siblings.parent),
            Some(_) if siblings.leaf <= index => {}
            Some(branch @ Place::Branch(_)) => siblings = Siblings::under(store, branch),
            Some(leaf) => return (leaf, siblings),
        }
    }
}
