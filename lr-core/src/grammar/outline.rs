//! What a tree must know of how a production was written.

use crate::support::Place;
use std::sync::Arc;

/// The node that a production makes, and the fields of that.
#[derive(Clone, Debug, Default)]
pub struct Outline {
    /// Whether its alternative is just one named rule, and so makes no node.
    pub is_alias: bool,
    /// The name of its node, if that is not left to its rule.
    pub node: Option<Arc<str>>,
    /// Each name that is bound, once for each symbol that it stands for.
    pub fields: Vec<Field>,
    /// The symbols that a name would stand for if it bound the whole production. Separators are not among them.
    pub members: Vec<Member>,
}

impl Outline {
    /// The members that have no name yet. In a list or a tail, they get theirs from the production that uses it.
    pub fn unbound(&self) -> impl Iterator<Item = Member> {
        let is_bound = |member: &Member| self.fields.iter().any(|field| field.member.position == member.position);
        self.members.iter().copied().filter(move |member| !is_bound(member))
    }
}

/// A symbol that a name can stand for. A list or a tail stands for its own members in turn.
#[derive(Clone, Copy, Debug)]
pub struct Member {
    /// Which symbol of the production it is.
    pub position: usize,
    /// If it is a rule under `#[syntax]`, the index of its type.
    pub ty: Option<usize>,
}

/// A name, and one symbol that it is bound to.
#[derive(Clone, Debug)]
pub struct Field {
    /// Without any `r#`.
    pub name: Arc<str>,
    /// Where that name is.
    pub place: Place,
    /// The symbol.
    pub member: Member,
    /// Whether it comes from an `#[inline]` rule.
    pub is_inlined: bool,
}
