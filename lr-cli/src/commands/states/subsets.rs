//! The subset construction on the NFA of items, step by step.

use crate::grid::{Format, Grid};
use crate::json::Object;
use crate::words::set_text;
use lr_core::__private::{Grammar, Nfa, StateId, Subset};
use serde_json::{Value, json};
use std::io::{self, Write};

/// Writes the NFA, and the steps from each of `states`.
pub fn write(out: &mut dyn Write, format: Format, grammar: &Grammar, states: &[StateId]) -> io::Result<()> {
    let nfa = Nfa::new(grammar);
    let subsets: Vec<Subset> = nfa.subsets(grammar);
    if format == Format::Json {
        return write_json(out, grammar, &nfa, &subsets, states);
    }
    format.heading(out, "The NFA of items")?;
    let mut grid = Grid::new(&["NFA state", "Item", "Move", "On ε"]);
    for (index, (&item, edges)) in nfa.items.iter().zip(&nfa.edges).enumerate() {
        let step = edges.iter().find_map(|&(symbol, to)| Some(format!("on {} to {to}", grammar.name(symbol?))));
        let empty: Vec<usize> = edges.iter().filter(|(symbol, _)| symbol.is_none()).map(|&(_, to)| to).collect();
        let empty: String = if empty.is_empty() { String::new() } else { set(&empty) };
        grid.rows.push(vec![index.to_string(), grammar.item_text(item), step.unwrap_or_default(), empty]);
    }
    grid.write(out, format)?;
    format.paragraph(out, &format!("The subset construction gives the {} LR(0) states.", subsets.len()))?;
    for state in states {
        let Subset { seed, members, moves, first_new } = &subsets[state.index()];
        format.heading(out, &format!("I{}", state.0))?;
        format.paragraph(out, &format!("ε-closure({}) = {}", set(seed), set(members)))?;
        let mut grid = Grid::new(&["On", "Move", "Its ε-closure"]);
        for &(symbol, to) in moves {
            let target: String = format!("I{}{}", to.0, if to >= *first_new { " (new)" } else { "" });
            grid.rows.push(vec![grammar.name(symbol).into(), set(&subsets[to.index()].seed), target]);
        }
        if !moves.is_empty() {
            grid.write(out, format)?;
        }
    }
    Ok(())
}

fn set(members: &[usize]) -> String {
    set_text(members.iter().map(usize::to_string))
}

fn write_json(
    out: &mut dyn Write,
    grammar: &Grammar,
    nfa: &Nfa,
    subsets: &[Subset],
    states: &[StateId],
) -> io::Result<()> {
    let items = nfa.items.iter().zip(&nfa.edges).map(|(&item, edges)| {
        let edges = edges.iter().map(|&(symbol, to)| json!({"on": symbol.map(|it| grammar.name(it)), "to": to}));
        let edges: Value = edges.collect();
        json!({"rule": item.production.0, "dot": item.dot, "text": grammar.item_text(item), "edges": edges})
    });
    let states = states.iter().map(|state| {
        let Subset { seed, members, moves, .. } = &subsets[state.index()];
        let goto: Value = moves.iter().map(|&(symbol, to)| (grammar.name(symbol), to.0)).collect();
        json!({"state": state.0, "kernel": seed, "subset": members, "goto": goto})
    });
    let mut object = Object::open(out)?;
    object.field("algorithm", "lr0")?;
    object.list("nfa", items)?;
    object.list("states", states)?;
    object.close()
}
