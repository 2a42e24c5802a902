//! A type for each kind of index.

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl $name {
            /// The one at this position.
            #[inline(always)]
            pub fn new(index: usize) -> Self {
                Self(index as u32)
            }

            /// Its position.
            #[inline(always)]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

ids! {
    /// A terminal. They are numbered in order of first use, and the end of input is the last.
    TerminalId,
    /// A nonterminal. They are numbered in order of definition, before the added start symbols.
    NonterminalId,
    /// A production. The added start productions come first, and the others in the order written.
    ProductionId,
    /// A state. They are numbered breadth first, from one start state for each entry point.
    StateId,
}

/// What a production's right-hand side is made of. Nonterminals sort first, as they do when states are numbered.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    /// A nonterminal.
    Nonterminal(NonterminalId),
    /// A terminal.
    Terminal(TerminalId),
}

impl Symbol {
    /// The terminal that it is.
    pub fn terminal(self) -> Option<TerminalId> {
        if let Self::Terminal(id) = self { Some(id) } else { None }
    }

    /// The nonterminal that it is.
    pub fn nonterminal(self) -> Option<NonterminalId> {
        if let Self::Nonterminal(id) = self { Some(id) } else { None }
    }

    /// Whether it derives the empty string, given that for each nonterminal.
    pub fn is_nullable(self, nullable: &[bool]) -> bool {
        matches!(self, Self::Nonterminal(id) if nullable[id.index()])
    }
}
