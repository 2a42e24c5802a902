//! A `layout` block as data.

/// In a role: the terminal is an opening bracket.
pub(super) const OPENS: u8 = 1;
/// It is a closing bracket.
pub(super) const CLOSES: u8 = 2;
/// The `newline` token may come after it.
pub(super) const NEWLINE_AFTER: u8 = 4;
/// The `newline` token may come before it.
pub(super) const NEWLINE_BEFORE: u8 = 8;
/// The `implied` token may come before it on the same line.
pub(super) const IMPLIED_BEFORE: u8 = 16;

/// The tokens that line ends make. It is a constant, so the optimiser removes the code for each entry that is missing.
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    /// The role of each terminal, the end of input included. Empty if there is no `layout` block.
    pub roles: &'static [u8],
    /// The terminal of `newline`.
    pub newline: Option<usize>,
    /// Whether that is made only where the parser accepts it.
    pub soft_newline: bool,
    /// The terminal of `implied`.
    pub implied: Option<usize>,
    /// The terminals that open and close a block.
    pub indent: Option<(usize, usize)>,
}

impl Layout {
    /// That of a grammar with no `layout` block.
    pub const NONE: Self = Self { roles: &[], newline: None, soft_newline: false, implied: None, indent: None };

    /// Stands for a layout that is not known until run time, and keeps the code for every entry.
    pub const ANY: Self = Self { roles: &[0], soft_newline: true, ..Self::NONE };

    #[inline(always)]
    pub(crate) const fn is_used(&self) -> bool {
        !self.roles.is_empty()
    }

    /// Whether a layout token may depend on what the parser accepts.
    #[inline(always)]
    pub(crate) const fn asks(&self) -> bool {
        self.soft_newline || self.implied.is_some()
    }

    /// The role of a terminal. Text that is no token may end a line, and starts one only if every token may.
    #[inline(always)]
    pub(super) fn role(&self, terminal: usize) -> u8 {
        match self.roles.get(terminal) {
            Some(&role) => role,
            None => self.roles.last().map_or(0, |end| end & NEWLINE_BEFORE | NEWLINE_AFTER),
        }
    }
}
