//! The part of an error that depends on its kind. It is laid out so that an `Error` stays under 128 bytes, where Clippy would
//! object to it, and so that a syntax error seldom needs an allocation.

#[cfg(feature = "alloc")]
use super::Repair;
use super::expected::{InlineBits, SymbolSet};
use super::opening::Opening;
use super::position::Position;
use super::source::SourceOf;
use crate::heap::Boxed;

/// The first bytes of an [`InlineBits`], which leave room for a position.
type FewerBits = [u8; size_of::<InlineBits>() - size_of::<Position>()];

/// All that is known of a syntax error.
#[derive(Clone)]
pub(super) struct Syntax<V> {
    expected: SymbolSet,
    pub opening: Opening,
    position: Option<Position>,
    #[cfg(feature = "alloc")]
    pub repairs: alloc::vec::Vec<Repair<V>>,
    #[cfg(not(feature = "alloc"))]
    repairs: core::marker::PhantomData<V>,
}

#[cfg(feature = "alloc")]
impl<V> Syntax<V> {
    pub fn new(expected: SymbolSet, opening: Opening) -> Self {
        Self { expected, opening, position: None, repairs: alloc::vec::Vec::new() }
    }
}

#[derive(Clone)]
pub(super) enum Detail<E, V> {
    /// All that its message says.
    Reason(&'static str, Option<Position>),
    /// A syntax error.
    Expected(InlineBits, Opening),
    /// A syntax error from a stream.
    Placed(FewerBits, Opening, Position),
    /// A syntax error that fits neither.
    Boxed(Boxed<Syntax<V>>),
    Action(E, SourceOf<E>, Option<Position>),
}

impl<E, V> Detail<E, V> {
    pub fn expected(&self) -> SymbolSet {
        match self {
            Self::Expected(bits, _) => SymbolSet::Inline(*bits),
            Self::Placed(bits, ..) => SymbolSet::Inline(core::array::from_fn(|at| *bits.get(at).unwrap_or(&0))),
            Self::Boxed(boxed) => boxed.expected.clone(),
            Self::Reason(..) | Self::Action(..) => SymbolSet::EMPTY,
        }
    }

    #[cfg(feature = "alloc")]
    pub fn repairs(&self) -> &[Repair<V>] {
        if let Self::Boxed(boxed) = self { &boxed.repairs } else { &[] }
    }

    pub fn position(&self) -> Option<Position> {
        match self {
            Self::Reason(_, position) | Self::Action(_, _, position) => *position,
            Self::Expected(..) => None,
            Self::Placed(_, _, position) => Some(*position),
            Self::Boxed(boxed) => boxed.position,
        }
    }

    /// Gives it a `position`. Without an allocator, it has no room for one if it expects a symbol beyond [`FewerBits`].
    pub fn place(&mut self, position: Position) {
        if let Self::Expected(bits, opening) = self
            && let Some((&first, rest)) = bits.split_first_chunk()
            && rest.iter().all(|&byte| byte == 0)
        {
            *self = Self::Placed(first, *opening, position);
        } else if let Self::Reason(_, own) | Self::Action(_, _, own) = self {
            *own = Some(position);
        } else if let Some(boxed) = self.boxed() {
            boxed.position = Some(position);
        }
    }

    /// A syntax error in the form that has room for everything.
    pub fn boxed(&mut self) -> Option<&mut Syntax<V>> {
        #[cfg(feature = "alloc")]
        if let Self::Expected(bits, opening) = *self {
            *self = Self::Boxed(Syntax::new(SymbolSet::Inline(bits), opening).into());
        }
        if let Self::Boxed(boxed) = self { Some(boxed) } else { None }
    }

    /// A copy, unless it is that of an action.
    pub fn without_action<F>(&self) -> Option<Detail<F, V>>
    where
        V: Clone,
    {
        match *self {
            Self::Reason(reason, position) => Some(Detail::Reason(reason, position)),
            Self::Expected(bits, opening) => Some(Detail::Expected(bits, opening)),
            Self::Placed(bits, opening, position) => Some(Detail::Placed(bits, opening, position)),
            Self::Boxed(ref boxed) => Some(Detail::Boxed(boxed.clone())),
            Self::Action(..) => None,
        }
    }
}

/// The position and the opening do not count, since a stream knows only the one and a whole text only the other.
impl<E: PartialEq, V: PartialEq> PartialEq for Detail<E, V> {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Reason(own, _), Self::Reason(others, _)) => own == others,
            (Self::Action(own, ..), Self::Action(others, ..)) => own == others,
            (Self::Reason(..) | Self::Action(..), _) | (_, Self::Reason(..) | Self::Action(..)) => false,
            #[cfg(feature = "alloc")]
            _ if self.repairs() != other.repairs() => false,
            _ => self.expected() == other.expected(),
        }
    }
}

impl<E: Eq, V: Eq> Eq for Detail<E, V> {}
