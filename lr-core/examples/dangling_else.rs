//! Works the dangling `else` from its sets to a trace: `cargo run -p lr-core --example dangling_else`.

use lr_core::{Action, Algorithm, Error, Grammar, Table};

fn main() -> Result<(), Error> {
    let grammar: Grammar = Grammar::from_textbook("S -> if S | if S else S | other")?;
    for name in grammar.nonterminals() {
        println!("FIRST({name}) = {:?}", grammar.first(name).unwrap_or_default());
        println!("FOLLOW({name}) = {:?}", grammar.follow(name).unwrap_or_default());
    }

    let table: Table = grammar.table(Algorithm::Lalr)?;
    for conflict in table.conflicts() {
        println!("\nState {} has {:?} on `{}`:", conflict.state(), conflict.actions(), conflict.terminal());
        for item in table.items(conflict.state()) {
            println!("  {item}");
        }
    }

    println!("\nThe shift wins, so the `else` goes with the nearer `if`:");
    for step in table.trace("if if other else other")?.steps() {
        let action: String = match step.action() {
            Some(Action::Reduce(number)) => format!("reduce {}", grammar.productions()[number]),
            Some(action) => action.to_string(),
            None => "error".into(),
        };
        println!("  {:<20}{:<7}{action}", step.symbols().join(" "), step.lookahead());
    }
    Ok(())
}
