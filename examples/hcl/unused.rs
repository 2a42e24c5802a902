//! A lint for Terraform: a `variable "x"` that no `var.x` of its module reads.

use super::grammar::ast::{Access, Expression, File, Item, Label};
use std::collections::HashSet;

/// The names of the variables that the files of a `module` read.
pub fn read<'t>(module: impl Iterator<Item = File<'t>>) -> HashSet<&'t str> {
    // A variable's own block mentions it only to validate it.
    let reads = |item: Item<'t>| {
        let own: Option<&str> = declared(item).map(|(_, name)| name);
        let accesses = item.node().descendants().filter_map(Access::cast);
        let of_var = accesses.filter(|it| matches!(it.of(), Expression::Variable(of) if of.text() == "var"));
        of_var.map(|access| access.name().text()).filter(move |&name| Some(name) != own)
    };
    module.flat_map(File::items).flat_map(reads).collect()
}

/// The label of each variable of `file` that is not among those `read`.
pub fn unused<'t>(file: File<'t>, read: &HashSet<&str>) -> Vec<Label<'t>> {
    file.items().filter_map(declared).filter(|(_, name)| !read.contains(name)).map(|(label, _)| label).collect()
}

/// The label and the name of the variable that `item` declares.
fn declared(item: Item<'_>) -> Option<(Label<'_>, &str)> {
    let Item::Block(block) = item else { return None };
    let label: Label<'_> = block.labels().next()?;
    (block.kind().text() == "variable").then(|| (label, label.text().trim_matches('"')))
}
