//! The cases of a `match` statement, and their patterns.

// The actions are compiled with the grammar, in the module above. This shows an editor the same names.
#[allow(unused_imports)]
use super::*;

lr_macros::grammar! {
    pub part Patterns(tree: &Builder<'input>);
    use expressions::Expressions;

    subject_expr: Expr<'input> { tuple<star_named_expression>, named_expression }

    #[inline]
    case_block: Case<'input> {
        "case" pattern:patterns guard:("if" named_expression)? ":" body:block => Case { pattern, guard, body },
    }

    patterns: Pattern<'input> {
        span @ all:with_comma<maybe_star_pattern> => tree.node(span, PatternKind::Sequence(all)),
        pattern,
    }

    #[label("a pattern")]
    pattern: Pattern<'input> {
        span @ inner:or_pattern "as" name:capture_target => tree.node(span, PatternKind::As(inner, name)),
        or_pattern,
    }

    or_pattern: Pattern<'input> {
        span @ all:several<closed_pattern, "|"> => tree.node(span, PatternKind::Or(all.finish())),
        closed_pattern,
    }

    closed_pattern: Pattern<'input> { "(" pattern ")", node<ungrouped_pattern> }

    #[inline]
    ungrouped_pattern: PatternKind<'input> {
        value:(literal_expr | attr) => PatternKind::Value(value),
        name:identifier => if name == "_" { PatternKind::Wildcard } else { PatternKind::Capture(name) },
        "[" all:or_empty<commas<maybe_star_pattern>> "]" => PatternKind::Sequence(all),
        "(" all:or_empty<with_comma<maybe_star_pattern>> ")" => PatternKind::Sequence(all),
        "{" items:or_empty<commas<key_value_pattern>> "}" => PatternKind::Mapping { items, rest: None },
        "{" items:or_empty<(list<key_value_pattern, ","> ",")> "**" rest:capture_target ","? "}"
            => PatternKind::Mapping { items, rest: Some(rest) },
        class:name_or_attr "(" arguments:or_empty<commas<((name "=")? pattern)>> ")"
            => PatternKind::Class(class, tree.class_patterns(arguments)),
    }

    literal_expr: Expr<'input> {
        signed<(Integer | Float)>,
        signed<Imaginary>,
        span @ real:signed<(Integer | Float)> sign:("+" | "-") imaginary:Imaginary
            => tree.node(span, ExprKind::Binary(real, if sign == "+" { BinOp::Add } else { BinOp::Sub }, imaginary)),
        node<strings>,
        node<singleton>,
    }

    signed<Number>: Expr<'input> {
        Number,
        span @ "-" number:Number => tree.node(span, ExprKind::Unary(UnaryOp::Minus, number)),
    }

    capture_target: Name<'input> { name:name => tree.capture_target(name) }

    attr: Expr<'input> {
        span @ owner:name_or_attr "." name:name => tree.node(span, ExprKind::Attribute(owner, name, load())),
    }

    name_or_attr: Expr<'input> { attr, node<variable> }

    maybe_star_pattern: Pattern<'input> {
        span @ "*" name:name => tree.node(span, PatternKind::Star((name.kind != "_").then_some(name))),
        pattern,
    }

    key_value_pattern: (Expr<'input>, Pattern<'input>) { (literal_expr | attr) ":" pattern }
}
