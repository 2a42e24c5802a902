//! What each reduction adds to a lossless tree, as data. lr-core's `pack::shapes` writes it.
//!
//! Trees run the very table that `parse` does. That has no reductions for most unit rules, and one hook for productions
//! that do the same to values. So a tree finds out what was reduced from the symbols on its stack.
//!
//! A *form* is what a tree knows of a production. Its numbers are: 1 if its hook has another form after it; the symbol
//! that it makes; the name of its node; its length; and for each of its symbols, that symbol and its role. A *role* is
//! the set of names that a child is bound to. Numbers are little-endian, and 32 bits wide.

/// A grammar that can give trees.
pub trait Shaped {
    /// It is in no binary that builds no tree.
    const SHAPES: &'static Shapes;

    /// [`Self::SHAPES`], unless the grammar is made at run time.
    #[inline(always)]
    fn shapes() -> &'static Shapes {
        Self::SHAPES
    }
}

/// A list of strings, of which the first is empty.
#[derive(Debug)]
pub struct Strings {
    /// All of them, end to end.
    pub text: &'static str,
    /// Where each starts, and then where the last ends.
    pub bounds: &'static [u8],
}

/// The shapes of one grammar. Every read is checked.
#[derive(Debug)]
pub struct Shapes {
    /// The names of rules, tokens and skips, each once.
    pub names: Strings,
    /// For each role, its names with commas between.
    pub roles: Strings,
    /// For each terminal, its symbol and its name.
    pub terminals: &'static [u8],
    /// For each marked skip, its name.
    pub skips: &'static [u8],
    /// For each entry point, its start state, its symbol and its name.
    pub entries: &'static [u8],
    /// For each hook, where its forms start; 0 if it is a unit rule's, and so no different from one that is taken out.
    pub hooks: &'static [u8],
    /// The forms, from number 1 on.
    pub forms: &'static [u8],
    /// For each symbol, the index of its first run; and then how many runs there are.
    pub first_runs: &'static [u8],
    /// The first and the last of some symbols from which unit rules lead up to another. Then the form of the top one of
    /// those rules that changes the tree, or 0.
    pub runs: &'static [u8],
}

impl Shapes {
    /// Those of a grammar that has a mistake.
    pub const EMPTY: Self = Self {
        names: Strings { text: "", bounds: &[] },
        roles: Strings { text: "", bounds: &[] },
        terminals: &[],
        skips: &[],
        entries: &[],
        hooks: &[],
        forms: &[],
        first_runs: &[],
        runs: &[],
    };
}
