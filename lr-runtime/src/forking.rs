//! Whether a grammar has forks, as a type. So a parser without them has no room for them, and holds no token.

#[cfg(feature = "alloc")]
use crate::span::Span;
use crate::span::SpanSlot;

/// [`NoForks`] or [`WithForks`].
#[diagnostic::on_unimplemented(message = "`#[fork]` needs the feature `alloc` of lr-runtime")]
pub trait Forking {
    /// What the stack must remember of where a symbol is, to report an ambiguity.
    type SpanSlot: SpanSlot;
    /// `T` if there are forks, and else `()`.
    type Slot<T: Default>: Default;

    /// What is in the slot.
    fn get<T: Default>(_slot: &Self::Slot<T>) -> Option<&T> {
        None
    }

    /// The same, to change.
    fn get_mut<T: Default>(_slot: &mut Self::Slot<T>) -> Option<&mut T> {
        None
    }
}

/// The [`Forking`] of a grammar whose table has one move in each cell.
pub enum NoForks {}

/// The [`Forking`] of any other.
pub enum WithForks {}

impl Forking for NoForks {
    type SpanSlot = ();
    type Slot<T: Default> = ();
}

#[cfg(feature = "alloc")]
impl Forking for WithForks {
    type SpanSlot = Span;
    type Slot<T: Default> = T;

    #[inline(always)]
    fn get<T: Default>(slot: &T) -> Option<&T> {
        Some(slot)
    }

    #[inline(always)]
    fn get_mut<T: Default>(slot: &mut T) -> Option<&mut T> {
        Some(slot)
    }
}

/// A `T` that exists only if there are forks.
#[cfg(feature = "alloc")]
pub struct IfForks<F: Forking, T: Default>(F::Slot<T>);

#[cfg(feature = "alloc")]
impl<F: Forking, T: Default> IfForks<F, T> {
    #[inline(always)]
    pub fn new() -> Self {
        Self(Default::default())
    }

    #[inline(always)]
    pub fn get(&self) -> Option<&T> {
        F::get::<T>(&self.0)
    }

    #[inline(always)]
    pub fn get_mut(&mut self) -> Option<&mut T> {
        F::get_mut::<T>(&mut self.0)
    }
}
