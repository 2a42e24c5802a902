//! Names as numbers, for `match`.

use crate::grammar::Packed;
use lr_tables::Strings;

/// The [name](crate::Node::name) of a node as a number. Within one grammar, equal names have equal ids.
///
/// A constant of this type is a pattern, and a name that the grammar does not have fails to compile.
///
/// ```
/// use lr_runtime::NameId;
///
/// lr_macros::grammar! {
///     grammar Sum;
///     pub sum { sum "+" "1", "1" }
/// }
///
/// const SUM: NameId = NameId::of::<Sum>("sum");
/// const PLUS: NameId = NameId::of::<Sum>("+");
///
/// let tree = Sum::sum().tree("1+1");
/// assert_eq!(tree.root().children().filter(|child| matches!(child.name_id(), SUM | PLUS)).count(), 2);
/// ```
///
/// ```compile_fail,E0080
/// # lr_macros::grammar! { grammar Sum; pub sum { sum "+" "1", "1" } }
/// const PRODUCT: lr_runtime::NameId = lr_runtime::NameId::of::<Sum>("product");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NameId(pub(super) u16);

impl NameId {
    /// The id of the rule, token or skip of the grammar `G` that has this name, or of its literal with this text.
    ///
    /// # Panics
    /// If `G` has no such name. In a constant, that is a compile error.
    #[must_use]
    #[track_caller]
    pub const fn of<G: Packed>(name: &str) -> Self {
        let names: &Strings<'_> = &G::NAMES.nodes;
        let mut index: usize = 0;
        while index < names.count() {
            if equal(names.get(index).as_bytes(), name.as_bytes()) {
                return Self(index as u16);
            }
            index += 1;
        }
        // A grammar with a mistake has no names, and has reported that already.
        assert!(names.count() == 0, "no node of this grammar's trees has this name");
        Self(0)
    }

    /// The number itself. Those of a grammar count up from 0, which is that of `""`, and change when the grammar does.
    #[must_use]
    pub const fn index(self) -> u16 {
        self.0
    }
}

/// `==`, which a `const fn` cannot call.
#[inline]
const fn equal(mut left: &[u8], mut right: &[u8]) -> bool {
    while let ([a, left_rest @ ..], [b, right_rest @ ..]) = (left, right)
        && *a == *b
    {
        (left, right) = (left_rest, right_rest);
    }
    left.is_empty() && right.is_empty()
}
