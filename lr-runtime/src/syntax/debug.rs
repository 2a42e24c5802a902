//! Prints a typed tree as `#[derive(Debug)]` would, but from a table of its types and with a stack on the heap.

use super::{child, required, rule_number};
use crate::tree::{Bound, Node};
use alloc::vec::Vec;
use core::fmt::{self, Debug, Formatter};

/// A type of `#[syntax]`.
pub enum Type {
    /// A struct's name and fields.
    Struct(&'static str, &'static [Field]),
    /// An enum's variants.
    Enum(&'static [Variant]),
}

/// A field's name, the roles of its children, their count, and the index of their type unless they are tokens.
pub struct Field(pub &'static str, pub &'static [u16], pub Count, pub Option<usize>);

/// A variant's name, the numbers of the nodes that it holds, and the index of its type.
pub struct Variant(pub &'static str, pub &'static [u16], pub usize);

/// How many children a field has.
#[derive(Clone, Copy)]
pub enum Count {
    /// Exactly one.
    One,
    /// One or none.
    Optional,
    /// Any number.
    Many,
}

/// Something to print. The number is the index of the type of its nodes, unless they are tokens.
enum Value<'t, S: ?Sized> {
    One(Node<'t, 't, S>, Option<usize>),
    Optional(Option<Node<'t, 't, S>>, Option<usize>),
    Many(Bound<'t, S>, Option<usize>),
}

/// What is left to print between a pair of brackets.
enum Rest<'t, S: ?Sized> {
    Struct(Node<'t, 't, S>, &'static [Field]),
    Tuple(Option<Node<'t, 't, S>>, Option<usize>),
    List(Bound<'t, S>, Option<usize>),
}

impl<'t, S: ?Sized> Rest<'t, S> {
    /// The next value, with its name if it is a field.
    fn next(&mut self) -> Option<(Option<&'static str>, Value<'t, S>)> {
        match self {
            Self::Struct(node, fields) => {
                let &Field(name, roles, count, ty) = fields.split_off_first()?;
                let value: Value<'t, S> = match count {
                    Count::One => Value::One(required(child(*node, roles)), ty),
                    Count::Optional => Value::Optional(child(*node, roles), ty),
                    Count::Many => Value::Many(Bound::new(*node, roles), ty),
                };
                Some((Some(name), value))
            }
            Self::Tuple(node, ty) => Some((None, Value::One(node.take()?, *ty))),
            Self::List(nodes, ty) => Some((None, Value::One(nodes.next()?, *ty))),
        }
    }

    /// The brackets around it, and the space inside them when it is on one line.
    fn brackets(&self) -> [&'static str; 3] {
        match self {
            Self::Struct(..) => [" {", " ", "}"],
            Self::Tuple(..) => ["(", "", ")"],
            Self::List(..) => ["[", "", "]"],
        }
    }
}

/// Prints `node` as the one of `types` that has the index `ty`.
///
/// # Errors
/// Those of `f`.
pub fn debug<S>(f: &mut Formatter<'_>, types: &[Type], ty: usize, node: Node<'_, '_, S>) -> fmt::Result
where
    S: AsRef<[u8]> + ?Sized,
{
    let mut open: Vec<Rest<'_, S>> = Vec::from_iter(begin(f, types, Value::One(node, Some(ty)))?);
    let mut is_first: bool = true;
    while let Some(rest) = open.last_mut() {
        let [opening, padding, closing] = rest.brackets();
        let Some((name, value)) = rest.next() else {
            open.pop();
            if f.alternate() {
                f.write_str(",")?;
            }
            space(f, padding, open.len())?;
            f.write_str(closing)?;
            continue;
        };
        f.write_str(if is_first { opening } else { "," })?;
        space(f, if is_first { padding } else { " " }, open.len())?;
        if let Some(name) = name {
            write!(f, "{name}: ")?;
        }
        let inner: Option<Rest<'_, S>> = begin(f, types, value)?;
        is_first = inner.is_some();
        open.extend(inner);
    }
    Ok(())
}

/// Prints `value` up to its first bracket, and returns what goes inside that. It is never empty.
fn begin<'t, S: AsRef<[u8]> + ?Sized>(
    f: &mut Formatter<'_>,
    types: &[Type],
    value: Value<'t, S>,
) -> Result<Option<Rest<'t, S>>, fmt::Error> {
    let (text, rest): (&str, Option<Rest<'t, S>>) = match value {
        Value::One(token, None) => return token.fmt(f).map(|()| None),
        Value::One(node, Some(ty)) => match types[ty] {
            Type::Struct(name, []) => (name, None),
            Type::Struct(name, fields) => (name, Some(Rest::Struct(node, fields))),
            Type::Enum(variants) => {
                let holds = |Variant(_, nodes, _): &&Variant| nodes.contains(&rule_number(node));
                let &Variant(name, _, ty) = required(variants.iter().find(holds));
                (name, Some(Rest::Tuple(Some(node), Some(ty))))
            }
        },
        Value::Optional(None, _) => ("None", None),
        Value::Optional(node, ty) => ("Some", Some(Rest::Tuple(node, ty))),
        Value::Many(nodes, _) if nodes.clone().next().is_none() => ("[]", None),
        Value::Many(nodes, ty) => ("", Some(Rest::List(nodes, ty))),
    };
    f.write_str(text)?;
    Ok(rest)
}

/// Writes `flat`, or for `{:#?}` starts a line at this `depth`.
fn space(f: &mut Formatter<'_>, flat: &str, depth: usize) -> fmt::Result {
    if !f.alternate() {
        return f.write_str(flat);
    }
    f.write_str("\n")?;
    (0..depth).try_for_each(|_| f.write_str("    "))
}
