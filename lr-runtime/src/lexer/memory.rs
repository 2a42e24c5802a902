//! What the lexer keeps from one token to the next.

use super::failed::FailedSearches;
#[cfg(feature = "alloc")]
use super::nest::Mark;
use super::nest::Nest;
use super::probe::Probes;
use super::tables::Choice;

/// The state of the lexer on one input. It holds `N` modes inline; more need the feature `alloc`.
#[derive(Clone, Debug)]
pub struct Memory<const N: usize> {
    /// The top of `modes`, or the first mode if none was entered.
    mode: u8,
    modes: Nest<u8, N>,
    /// The start of the last match that could change the mode, and the mode that it was read in.
    switched: (usize, u8),
    pub(super) failed: Option<FailedSearches>,
    pub(super) probes: Option<Probes>,
    cut_short: Option<(usize, usize)>,
}

impl<const N: usize> Memory<N> {
    /// The state at the start of an input, in which up to `max_depth` modes may be open at once.
    #[inline(always)]
    pub const fn new(max_depth: usize) -> Self {
        Self {
            mode: 0,
            modes: Nest::new(max_depth, 0),
            switched: (usize::MAX, 0),
            failed: None,
            probes: None,
            cut_short: None,
        }
    }

    /// The current mode.
    #[inline(always)]
    pub fn mode(&self) -> usize {
        usize::from(self.mode)
    }

    /// The mode in which the last token was read, given its `start`.
    #[inline(always)]
    pub(crate) fn mode_at(&self, start: usize) -> usize {
        usize::from(if self.switched.0 == start { self.switched.1 } else { self.mode })
    }

    /// How many modes were entered and not left.
    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.modes.depth()
    }

    /// The start and mode of the first token that was cut short because the input ended inside a longer one,
    /// which the parser would have taken.
    #[inline(always)]
    pub fn backed_up_from_end(&self) -> Option<(usize, usize)> {
        self.cut_short
    }

    /// Out of line, or the optimiser would carry the field through the lexer's loop in registers.
    #[cold]
    #[inline(never)]
    pub(super) fn note_cut_short(&mut self, start: usize, mode: usize) {
        self.cut_short.get_or_insert((start, mode));
    }

    /// Makes the change of mode of the match at `start`, and says whether there was room.
    #[inline(always)]
    pub(super) fn switch(&mut self, choice: Choice, start: usize) -> bool {
        self.switched = (start, self.mode);
        if choice.leaves {
            self.modes.pop();
            self.mode = self.modes.top().unwrap_or(0);
        } else if let Some(mode) = choice.enters {
            if !self.modes.push(mode) {
                return false;
            }
            self.mode = mode;
        }
        true
    }
}

#[cfg(feature = "alloc")]
impl Memory<0> {
    /// The modes as they are now, to go back to.
    #[inline]
    pub(crate) fn pin(&mut self) -> Mark {
        self.modes.pin()
    }

    #[inline]
    pub(crate) fn rewind(&mut self, modes: Mark) {
        self.modes.rewind(modes);
        self.switched.0 = usize::MAX;
        self.mode = self.modes.top().unwrap_or(0);
    }
}
