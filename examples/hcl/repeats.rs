//! The one rule of HCL's syntax that no grammar can state: a body sets each attribute once.

use super::grammar::Hcl;
use lr_runtime::{NameId, Node, Tree, Visit};
use std::collections::HashSet;

const ATTRIBUTE: NameId = NameId::of::<Hcl>("attribute");
const BLOCK: NameId = NameId::of::<Hcl>("block");

/// The name of each attribute that its body has set before.
pub fn repeats<'t, 'i>(tree: &'t Tree<'i>) -> Vec<Node<'t, 'i>> {
    let mut bodies: Vec<HashSet<&str>> = vec![HashSet::new()];
    let mut found: Vec<Node<'t, 'i>> = Vec::new();
    for visit in tree.root().walk() {
        match visit {
            Visit::Enter(node) if node.name_id() == BLOCK => bodies.push(HashSet::new()),
            Visit::Leave(node) if node.name_id() == BLOCK => _ = bodies.pop(),
            Visit::Enter(node) if node.name_id() == ATTRIBUTE => {
                let (Some(name), Some(body)) = (node.field("name"), bodies.last_mut()) else { continue };
                found.extend((!name.text().is_empty() && !body.insert(name.text())).then_some(name));
            }
            _ => {}
        }
    }
    found
}
