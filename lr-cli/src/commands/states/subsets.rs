//! The subset construction on the NFA of items, step by step. It finds the LR(0) states, in the order of their numbers.

use crate::grid::{Format, Grid};
use crate::items::{item_text, set_text};
use crate::json::Object;
use crate::nfa::Nfa;
use lr_core::__private::{Grammar, Item, ProductionId, StateId, Symbol};
use serde_json::{Value, json};
use std::collections::{BTreeMap, HashMap};
use std::io::{self, Write};

/// A state of the DFA.
struct Subset {
    /// The NFA states that a move gave, or a start state.
    seed: Vec<usize>,
    /// Those, and all that ε leads to.
    members: Vec<usize>,
    /// Each symbol, the subset that it leads to, and whether that was found here.
    moves: Vec<(Symbol, usize, bool)>,
}

fn construct(grammar: &Grammar, nfa: &Nfa) -> Vec<Subset> {
    let close = |seed: Vec<usize>| Subset { members: nfa.closure(&seed), seed, moves: Vec::new() };
    let start = |entry: usize| close(vec![nfa.index(Item { production: ProductionId::new(entry), dot: 0 })]);
    let mut subsets: Vec<Subset> = (0..grammar.entries).map(start).collect();
    // ε leads only to items that no move gives, so different seeds have different closures.
    let mut numbers: HashMap<Vec<usize>, usize> = HashMap::new();
    let mut from: usize = 0;
    while from < subsets.len() {
        let mut moves: BTreeMap<Symbol, Vec<usize>> = BTreeMap::new();
        for &member in &subsets[from].members {
            if let Some(&(Some(symbol), to)) = nfa.edges[member].first() {
                moves.entry(symbol).or_default().push(to);
            }
        }
        for (symbol, seed) in moves {
            let fresh: usize = subsets.len();
            let to: usize = *numbers.entry(seed).or_insert_with_key(|seed| {
                subsets.push(close(seed.clone()));
                fresh
            });
            subsets[from].moves.push((symbol, to, to == fresh));
        }
        from += 1;
    }
    subsets
}

/// Writes the NFA, and the steps from each of `states`.
pub fn write(out: &mut dyn Write, format: Format, grammar: &Grammar, states: &[StateId]) -> io::Result<()> {
    let nfa: Nfa = Nfa::new(grammar);
    let subsets: Vec<Subset> = construct(grammar, &nfa);
    if format == Format::Json {
        return write_json(out, grammar, &nfa, &subsets, states);
    }
    format.heading(out, "The NFA of items")?;
    let mut grid: Grid = Grid::new(&["NFA state", "Item", "Move", "On ε"]);
    for (index, (&item, edges)) in nfa.items.iter().zip(&nfa.edges).enumerate() {
        let step = edges.iter().find_map(|&(symbol, to)| Some(format!("on {} to {to}", grammar.name(symbol?))));
        let empty: Vec<usize> = edges.iter().filter(|(symbol, _)| symbol.is_none()).map(|&(_, to)| to).collect();
        let empty: String = if empty.is_empty() { String::new() } else { set(&empty) };
        grid.rows.push(vec![index.to_string(), item_text(grammar, item), step.unwrap_or_default(), empty]);
    }
    grid.write(out, format)?;
    format.paragraph(out, &format!("The subset construction gives the {} LR(0) states.", subsets.len()))?;
    for state in states {
        let Subset { seed, members, moves } = &subsets[state.index()];
        format.heading(out, &format!("I{}", state.0))?;
        format.paragraph(out, &format!("ε-closure({}) = {}", set(seed), set(members)))?;
        let mut grid: Grid = Grid::new(&["On", "Move", "Its ε-closure"]);
        for &(symbol, to, is_new) in moves {
            let target: String = format!("I{to}{}", if is_new { " (new)" } else { "" });
            grid.rows.push(vec![grammar.name(symbol).into(), set(&subsets[to].seed), target]);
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
        json!({"rule": item.production.0, "dot": item.dot, "text": item_text(grammar, item), "edges": edges})
    });
    let states = states.iter().map(|state| {
        let Subset { seed, members, moves } = &subsets[state.index()];
        let goto: Value = moves.iter().map(|&(symbol, to, _)| (grammar.name(symbol), to)).collect();
        json!({"state": state.0, "kernel": seed, "subset": members, "goto": goto})
    });
    let mut object: Object<'_> = Object::open(out)?;
    object.field("algorithm", "lr0")?;
    object.list("nfa", items)?;
    object.list("states", states)?;
    object.close()
}
