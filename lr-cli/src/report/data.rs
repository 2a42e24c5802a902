//! What the page's scripts know of a grammar. `model.js` gives the types.

use super::Report;
use super::diagram;
use crate::document::Document;
use crate::escape::visible;
use crate::tokenizer::Token;
use annotate_snippets::{Level, Renderer};
use indexmap::{IndexMap, IndexSet};
use lr_core::__private::syntax::rust::join;
use lr_core::__private::{
    Action, BitSet, Built, Cell, CellActions, Counts, Grammar, Items, Row, Sets, State, StateId, StateItem, Symbol,
};
use serde_json::{Value, json};
use std::collections::HashSet;

/// The most conflicts that are explained.
const MOST_EXPLAINED: usize = 100;

/// Lists of numbers, each kept once: most states of a large grammar repeat another's lookaheads and transitions.
#[derive(Default)]
struct Lists(IndexSet<Vec<usize>>);

impl Lists {
    fn add(&mut self, list: impl Iterator<Item = usize>) -> usize {
        self.0.insert_full(list.collect()).0
    }
}

/// The `Data` of `model.js`.
pub fn json(report: &Report, items: &Items<'_>) -> Value {
    let Report { document, built, entry, tokens, .. } = report;
    let grammar: &Grammar = &document.grammar;
    let mut lists = Lists::default();
    let names = grammar.terminals.iter().map(|it| &it.name).chain(grammar.nonterminals.iter().map(|it| &it.name));
    let productions = grammar.productions.iter().map(|production| {
        let rhs: Value = production.rhs.iter().map(|&symbol| number(grammar, symbol)).collect();
        json!({"lhs": number(grammar, Symbol::Nonterminal(production.lhs)), "rhs": rhs})
    });
    let input = tokens.iter().map(|Token { terminal, text, .. }| {
        let text: &str = text.as_deref().unwrap_or(grammar.token(*terminal));
        json!({"symbol": terminal.0, "text": visible(text)})
    });
    let states = built.automaton.states.iter().zip(&built.table.rows).enumerate();
    let states = states.map(|(id, (it, row))| state(grammar, it, row, &items.of(StateId::new(id)), &mut lists));
    let states: Value = states.collect();
    let contested = [&built.table.conflicts, &built.table.forks, &built.table.settled].into_iter().flatten();
    let contested = contested.map(|it| cell(grammar, built, it));
    let mut data: Value = json!({
        "algorithm": built.automaton.algorithm.to_string(),
        "names": names.map(|name| visible(name)).collect::<Value>(),
        "terminals": grammar.terminals.len(),
        "entries": grammar.entries,
        "productions": productions.collect::<Value>(),
        "rules": rules(grammar, &mut lists),
        "cards": cards(document),
        "contested": contested.collect::<Value>(),
        "conflicts": conflicts(report),
        "entry": entry,
        "input": input.collect::<Value>(),
    });
    // `json!` would copy these, and they are the bulk.
    data["states"] = states;
    data["lists"] = lists.0.into_iter().collect();
    data
}

fn number(grammar: &Grammar, symbol: Symbol) -> usize {
    match symbol {
        Symbol::Terminal(id) => id.index(),
        Symbol::Nonterminal(id) => grammar.terminals.len() + id.index(),
    }
}

fn rules(grammar: &Grammar, lists: &mut Lists) -> Value {
    let sets = Sets::new(grammar);
    let rules = grammar.nonterminals.iter().enumerate().map(|(index, rule)| {
        json!({
            "productions": rule.productions.iter().map(|id| id.0).collect::<Value>(),
            "nullable": sets.nullable[index],
            "first": lists.add(sets.first[index].iter()),
            "follow": lists.add(sets.follow[index].iter()),
        })
    });
    rules.collect()
}

/// The rules as they were written, and after them the nonterminals that only lowering made, which have no diagram.
fn cards(Document { grammar, source, .. }: &Document) -> Value {
    let card = |name: &str, index: Option<usize>, diagram: String| json!({"name": visible(name), "rule": index, "diagram": diagram});
    let own = grammar.nonterminals.iter().enumerate().filter(|(_, it)| it.productions[0].index() >= grammar.entries);
    let Some(source) = source else {
        return own.map(|(index, rule)| card(&rule.name, Some(index), diagram::plain(grammar, rule))).collect();
    };
    let indices: IndexMap<&str, usize> = own.map(|(index, rule)| (&*rule.name, index)).collect();
    let rules: HashSet<&str> = source.ast.rules.iter().map(|rule| &*rule.name.text).collect();
    let written = source.ast.rules.iter().map(|rule| {
        let parameters: String = join(rule.parameters.iter().map(|parameter| &parameter.text), ", ");
        let name: &str = &rule.name.text;
        let title: String = if parameters.is_empty() { name.into() } else { format!("{name}<{parameters}>") };
        card(&title, indices.get(name).copied(), diagram::written(grammar, rule, &rules))
    });
    let made = indices.iter().filter(|(name, _)| !rules.contains(*name));
    written.chain(made.map(|(name, &index)| card(name, Some(index), String::new()))).collect()
}

fn state(grammar: &Grammar, state: &State, row: &Row, items: &[StateItem], lists: &mut Lists) -> Value {
    let mut kernel: Vec<Value> = Vec::new();
    let mut closure: Vec<Value> = Vec::new();
    let mut previous: Option<(u32, &Option<BitSet>)> = None;
    for StateItem { item, is_kernel, lookaheads } in items {
        let mut list = || lists.add(lookaheads.iter().flat_map(BitSet::iter));
        let lhs: u32 = grammar.production(item.production).lhs.0;
        if *is_kernel {
            kernel.push(json!([item.production.0, item.dot, list()]));
        } else if previous.replace((lhs, lookaheads)) != Some((lhs, lookaheads)) {
            closure.push(json!([item.production.0, list()]));
        }
    }
    let before: &[Symbol] = &grammar.production(state.kernel[0].production).rhs[..state.kernel[0].dot as usize];
    json!({
        "on": before.last().map_or(0, |&symbol| number(grammar, symbol)),
        "kernel": kernel,
        "closure": closure,
        "shifts": lists.add(state.shifts.iter().map(|shift| shift.1.index())),
        "gotos": lists.add(state.gotos.iter().map(|goto| goto.1.index())),
        "reductions": row.reductions.iter().map(|(id, set)| json!([id.0, lists.add(set.iter())])).collect::<Value>(),
        "accepts": state.accepts,
    })
}

fn cell(grammar: &Grammar, built: &Built, &Cell { state, terminal, .. }: &Cell) -> (String, Value) {
    let mut cell = CellActions::new(grammar, built, state, terminal);
    if cell.is_fork {
        cell.actions = built.table.rivals(grammar, state, terminal);
    }
    // `nonassoc` can make a cell an error and still leave it a conflict.
    let actions = cell.actions.iter().filter(|_| built.table.action(state, terminal).is_some());
    let actions = actions.map(|action| match action {
        Action::Shift(to) => json!({"kind": "shift", "to": to.0}),
        Action::Reduce(production) => json!({"kind": "reduce", "to": production.0}),
        Action::Accept => json!({"kind": "accept", "to": 0}),
    });
    let mark: &str = if cell.is_fork {
        "fork"
    } else if cell.is_conflict() {
        "conflict"
    } else {
        "settled"
    };
    (format!("{},{}", state.0, terminal.0), json!({"actions": actions.collect::<Value>(), "mark": mark}))
}

fn conflicts(Report { document, built, conflicts, diagnostics, .. }: &Report) -> Value {
    let is_expected: bool = built.is_expected(document.settings.expect);
    let level: Level<'_> = if is_expected { Level::NOTE } else { Level::ERROR };
    let texts = conflicts
        .iter()
        .take(MOST_EXPLAINED)
        .map(|it| document.places().render(&Renderer::plain(), level.clone(), &it.diagnostic));
    let texts = diagnostics
        .iter()
        .filter(|it| it.is_error())
        .map(|it| document.places().render(&Renderer::plain(), Level::ERROR, it))
        .chain(texts);
    let counts: Counts = built.counts(false);
    let mut summary: String = match (built.table.conflicts.is_empty(), is_expected) {
        (true, _) if !built.table.forks.is_empty() => "None are left. The table marks the cells that are forks.".into(),
        (true, _) if built.table.settled.is_empty() => "None: no cell of the table has more than one action.".into(),
        (true, _) => "None are left. The table marks the cells that precedence settled.".into(),
        (false, true) => format!("{counts}, as expected."),
        (false, false) => format!("{counts}."),
    };
    if conflicts.len() > MOST_EXPLAINED {
        summary += &format!(" The first {MOST_EXPLAINED} of {} causes are explained.", conflicts.len());
    }
    json!({
        "count": counts.shift_reduce + counts.reduce_reduce,
        "summary": summary,
        "diagnostics": texts.collect::<Value>(),
    })
}
