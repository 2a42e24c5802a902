//! The one rule of HCL's syntax that no grammar can state: a body sets each attribute once.

use super::grammar::ast::{Block, File, Item};
use lr_runtime::Node;
use std::collections::HashSet;

/// The name of each attribute that its body has set before.
pub fn repeats(file: File<'_>) -> Vec<Node<'_, '_>> {
    let mut found: Vec<Node<'_, '_>> = Vec::new();
    let mut names: HashSet<&str> = HashSet::new();
    let mut blocks: Vec<Block<'_>> = Vec::new();
    let mut body: Vec<Item<'_>> = file.items().collect();
    loop {
        for item in body.drain(..) {
            match item {
                Item::Block(block) => blocks.push(block),
                Item::Attribute(attribute) => {
                    // A name that repair made up has no text.
                    let name: Node<'_, '_> = attribute.name();
                    found.extend((!name.text().is_empty() && !names.insert(name.text())).then_some(name));
                }
            }
        }
        let Some(block) = blocks.pop() else { break };
        body.extend(block.items());
        names.clear();
    }
    found.sort_by_key(|name| name.span().start);
    found
}
