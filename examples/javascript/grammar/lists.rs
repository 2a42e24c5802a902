//! Shorthands for nodes and lists, which are built in the arena.

use super::*;

lr_macros::grammar! {
    pub(crate) part Lists(tree: &Builder<'input>);

    node<Kind>: &'input Node<Kind> { span @ kind:Kind => tree.node(span, kind) }

    #[inline]
    any<X>: &'input [X] { all:repeated<X>? => tree.finish(all, None) }
    #[inline]
    list<X, S>: &'input [X] { all:joined<X, S> => all.into_bump_slice() }
    /// None or more, and a comma may follow the last.
    #[inline]
    commas<X>: &'input [X] { all:(list<X, ","> ","?)? => all.unwrap_or_default() }

    repeated<X>: List<'input, X> { all:repeated<X>? next:X => tree.push(all, next) }
    joined<X, S>: List<'input, X> {
        first:X => tree.push(None, first),
        all:joined<X, S> S next:X => tree.push(Some(all), next),
    }
}
