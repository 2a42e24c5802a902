//! Shorthands for nodes and lists, which are built in the arena.

// The actions are compiled with the grammar, in the module above. This shows an editor the same names.
#[allow(unused_imports)]
use super::*;

lr_macros::grammar! {
    pub part Lists(tree: &Builder<'input>);

    node<Kind>: &'input Node<Kind> { span @ kind:Kind => tree.node(span, kind) }
    starred<X>: Expr<'input> { span @ "*" value:X => tree.node(span, ExprKind::Starred(value, load())) }
    tuple<X>: Expr<'input> { span @ items:with_comma<X> => tree.node(span, ExprKind::Tuple(items, load())) }

    #[inline]
    has<X>: bool { found:X? => found.is_some() }
    #[inline]
    or_empty<Items>: Items { all:Items? => all.unwrap_or_default() }

    // Lists, which unlike those of `*` and `sep` are built in the arena. `commas` may end with a comma, and
    // `with_comma` must have one somewhere.

    #[inline]
    any<X>: &'input [X] { or_empty<many<X>> }
    #[inline]
    many<X>: &'input [X] { all:repeated<X> => all.finish() }
    #[inline]
    list<X, S>: &'input [X] { all:joined<X, S> => all.finish() }
    #[inline]
    commas<X>: &'input [X] { list<X, ","> ","? }
    #[inline]
    with_comma<X>: &'input [X] { only:X "," => tree.keep([only]), all:several<X, ","> ","? => all.finish() }

    repeated<X>: List<'input, X> { first:X => tree.list(first), all:repeated<X> next:X => tree.push(all, next) }
    joined<X, S>: List<'input, X> { first:X => tree.list(first), all:joined<X, S> S next:X => tree.push(all, next) }
    several<X, S>: List<'input, X> {
        first:X S next:X => tree.push(tree.list(first), next),
        all:several<X, S> S next:X => tree.push(all, next),
    }
}
