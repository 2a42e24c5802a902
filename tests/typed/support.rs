//! What the grammars of the scratch program share. Both of a pair print a tree through these functions.

use lr_runtime::{Node, NodeKind};

/// Some children as text, each with the name of its field, or `""` if it has none yet.
pub type Children = Vec<(&'static str, String)>;

pub fn act() {}

/// Gives `name` to the `children` that have none, or drops those.
pub fn bind(name: Option<&'static str>, children: Children) -> Children {
    children.into_iter().filter_map(|(own, text)| Some((if own.is_empty() { name? } else { own }, text))).collect()
}

pub fn node(mut children: Children) -> String {
    children.retain(|(name, _)| !name.is_empty());
    children.sort_by_key(|&(name, _)| name);
    format!("{{{}}}", children.iter().map(|(name, text)| format!("{name}:{text} ")).collect::<String>())
}

pub fn variant(name: &str, inner: String) -> String {
    format!("{name}({inner})")
}

pub fn Token(token: Node) -> String {
    assert!(!matches!(token.kind(), NodeKind::Rule | NodeKind::Skipped), "{token:?}");
    token.text().escape_debug().collect()
}

pub fn optional<T>(name: &'static str, child: Option<T>, show: fn(T) -> String) -> Children {
    many(name, child.into_iter(), show)
}

pub fn many<T>(name: &'static str, children: impl Iterator<Item = T>, show: fn(T) -> String) -> Children {
    children.map(|child| (name, show(child))).collect()
}
