//! Puts grammars through the real macro, and runs their parsers.

#[path = "../random/scratch.rs"]
mod program;

use crate::model::Model;

/// An input for an entry point of the grammar with this index.
pub struct Case {
    pub grammar: usize,
    pub entry: usize,
    pub input: Vec<char>,
}

/// The line that `probe/support.rs` prints for each case. Runs at the same time need a `name` each.
pub fn run(name: &str, models: &[Model], cases: &[Case]) -> Vec<String> {
    let line = |case: &Case| (case.grammar, format!("{} {}", case.entry, String::from_iter(&case.input)));
    let (modules, cases): (Vec<_>, Vec<_>) = (models.iter().map(module).collect(), cases.iter().map(line).collect());
    program::run(name, include_str!("probe/support.rs"), &modules, &cases)
}

fn module(model: &Model) -> String {
    let arm = |entry: usize| {
        let parser = format!("G::r{entry}().stack::<{}>()", model.inline_stack);
        if model.external {
            format!("(\"{entry}\", input) => [pull!({parser}, tokens(input)), push!({parser}, input)].join(\"\\t\"),\n")
        } else {
            format!("(\"{entry}\", input) => {{ let text = text(input); pull!({parser}, &text) }}\n")
        }
    };
    let arms: String = (0..model.entries).map(arm).collect();
    format!(
        "lr_macros::grammar! {{\n{}}}\n\
         pub fn probe(case: &str) -> String {{ match case.split_once(' ').unwrap() {{\n{arms}_ => unreachable!() }} }}",
        model.text()
    )
}
