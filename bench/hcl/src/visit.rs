//! Calls every accessor of every node of a file, and reads where each token is.

use crate::grammar::ast::{Each, Expression, File, Item, Part};
use lr_runtime::Node;
use std::hint::black_box;

pub fn file(file: File<'_>) {
    file.items().for_each(item);
}

fn token(token: Node<'_, '_>) {
    black_box(token.span());
}

fn item(own: Item<'_>) {
    match own {
        Item::Attribute(it) => {
            token(it.name());
            expression(it.value());
        }
        Item::Block(it) => {
            token(it.kind());
            it.labels().for_each(|label| token(label.node()));
            it.items().for_each(item);
        }
    }
}

fn expression(own: Expression<'_>) {
    match own {
        Expression::Unary(it) => {
            token(it.op());
            expression(it.operand());
        }
        Expression::Binary(it) => {
            token(it.op());
            [it.left(), it.right()].into_iter().for_each(expression);
        }
        Expression::Conditional(it) => [it.condition(), it.yes(), it.no()].into_iter().for_each(expression),
        Expression::Variable(it) => token(it.name()),
        Expression::Literal(it) => token(it.node()),
        Expression::Template(it) => it.parts().for_each(part),
        Expression::Tuple(it) => it.items().for_each(expression),
        Expression::Object(it) => it.members().flat_map(|member| [member.key(), member.value()]).for_each(expression),
        Expression::For(it) => {
            each(it.each());
            [it.key(), Some(it.value()), it.filter()].into_iter().flatten().for_each(expression);
            it.group().into_iter().for_each(token);
        }
        Expression::Call(it) => {
            it.path().chain(it.spread()).for_each(token);
            it.arguments().for_each(expression);
        }
        Expression::Parenthesized(it) => expression(it.inner()),
        Expression::Index(it) => [Some(it.of()), it.index()].into_iter().flatten().for_each(expression),
        Expression::Access(it) => {
            expression(it.of());
            token(it.name());
        }
    }
}

fn each(each: Each<'_>) {
    each.key().into_iter().chain([each.value()]).for_each(token);
    expression(each.collection());
}

fn part(own: Part<'_>) {
    match own {
        Part::Plain(it) => token(it.node()),
        Part::Interpolated(it) => expression(it.value()),
        Part::If(it) => {
            expression(it.condition());
            it.yes().chain(it.no()).for_each(part);
        }
        Part::Loop(it) => {
            each(it.each());
            it.body().for_each(part);
        }
    }
}
