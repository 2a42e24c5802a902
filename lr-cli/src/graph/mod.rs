//! The automaton or the item NFA as labelled boxes and arrows, for any of the formats to write.

mod layout;
mod svg;
mod text;

pub use svg::svg;
pub use text::{dot, mermaid};

use indexmap::IndexSet;
use lr_core::__private::{Built, Grammar, Item, Items, Nfa, State, StateId, StateItem};
use std::collections::BTreeSet;

/// The most items of a kernel or of a closure that a box lists.
const MOST_ITEMS: usize = 16;
/// The most lookaheads that an item lists.
const MOST_LOOKAHEADS: usize = 8;

/// What sets a node apart.
#[derive(Clone, Copy, Debug)]
pub enum Kind {
    /// Nothing.
    Plain,
    /// It has a finished start production.
    Accepting,
    /// It has a conflict.
    Conflicted,
}

impl Kind {
    fn name(self) -> &'static str {
        match self {
            Self::Plain => "plain",
            Self::Accepting => "accepting",
            Self::Conflicted => "conflicted",
        }
    }
}

/// A box of text: a state of the automaton or of the NFA.
struct StateBox {
    number: usize,
    kind: Kind,
    title: Option<String>,
    kernel: Vec<String>,
    closure: Vec<String>,
}

impl StateBox {
    fn lines(&self) -> impl Iterator<Item = &str> {
        self.title.iter().chain(&self.kernel).chain(&self.closure).map(String::as_str)
    }
}

/// Its ends index [`Graph::nodes`].
struct Edge {
    from: usize,
    to: usize,
    label: String,
}

/// What to draw.
pub struct Graph {
    name: String,
    nodes: Vec<StateBox>,
    edges: Vec<Edge>,
    /// How many of the first nodes it takes to reach all.
    starts: usize,
}

impl Graph {
    /// The automaton, or only the transitions into and out of `centre`. Items show their lookaheads if given `items`.
    pub fn automaton(grammar: &Grammar, built: &Built, items: Option<&Items<'_>>, centre: Option<usize>) -> Self {
        let states = built.automaton.states.iter().enumerate();
        let edges = states.flat_map(|(from, state)| state.transitions().map(move |(on, to)| (from, on, to.index())));
        let edges = edges.filter(|&(from, _, to)| centre.is_none_or(|centre| centre == from || centre == to));
        let edges: Vec<Edge> = edges.map(|(from, on, to)| Edge { from, to, label: grammar.name(on).into() }).collect();
        let mut starts: BTreeSet<usize> = match centre {
            Some(centre) => edges.iter().map(|edge| edge.from).filter(|&from| from != centre).collect(),
            None => (0..grammar.entries).collect(),
        };
        starts.extend(centre.filter(|_| starts.is_empty()));
        let node = |state: usize| state_node(grammar, built, items, state, centre.is_none_or(|centre| centre == state));
        Self::new(format!("{} automaton", built.automaton.algorithm), starts, edges, node)
    }

    /// The item NFA.
    pub fn nfa(grammar: &Grammar) -> Self {
        let nfa = Nfa::new(grammar);
        let edges = nfa.edges.iter().enumerate().flat_map(|(from, edges)| {
            edges.iter().map(move |&(on, to)| Edge { from, to, label: on.map_or("ε", |on| grammar.name(on)).into() })
        });
        let node = |number: usize| -> StateBox {
            let item: Item = nfa.items[number];
            let kind: Kind =
                if grammar.is_start(item.production) && item.dot > 0 { Kind::Accepting } else { Kind::Plain };
            StateBox { number, kind, title: None, kernel: vec![grammar.item_text(item)], closure: Vec::new() }
        };
        Self::new(
            "item NFA".into(),
            (0..grammar.entries).map(|entry| nfa.start(entry)).collect(),
            edges.collect(),
            node,
        )
    }

    /// How many nodes and edges there are.
    pub fn size(&self) -> (usize, usize) {
        (self.nodes.len(), self.edges.len())
    }

    /// Makes a node for each number in `starts` and `edges`, and turns those numbers into indices.
    fn new(name: String, starts: BTreeSet<usize>, mut edges: Vec<Edge>, node: impl Fn(usize) -> StateBox) -> Self {
        let targets: BTreeSet<usize> = edges.iter().map(|edge| edge.to).collect();
        let mut numbers: IndexSet<usize> = starts.iter().copied().chain(targets).collect();
        for edge in &mut edges {
            edge.from = numbers.insert_full(edge.from).0;
            edge.to = numbers.insert_full(edge.to).0;
        }
        Self { name, edges, starts: starts.len(), nodes: numbers.into_iter().map(node).collect() }
    }
}

fn state_node(grammar: &Grammar, built: &Built, items: Option<&Items<'_>>, number: usize, is_closed: bool) -> StateBox {
    let state: &State = &built.automaton.states[number];
    let plain = |item: Item| grammar.item_text(item);
    let full = |item: StateItem| match &item.lookaheads {
        Some(set) => format!("{}, {}", plain(item.item), cut(grammar.tokens(set), MOST_LOOKAHEADS).join("/")),
        None => plain(item.item),
    };
    let mut kernel: Vec<String> = match items {
        Some(items) => items.of(StateId::new(number)).into_iter().map(full).collect(),
        None => state.items(grammar).into_iter().map(plain).collect(),
    };
    let added: Vec<String> = kernel.split_off(state.kernel.len());
    let (kind, remark): (Kind, &str) =
        match built.table.conflicts.binary_search_by_key(&number, |cell| cell.state.index()) {
            Ok(_) => (Kind::Conflicted, " (conflict)"),
            Err(_) if state.accepts => (Kind::Accepting, " (accepts)"),
            Err(_) => (Kind::Plain, ""),
        };
    let closure: Vec<String> = if is_closed { cut(added, MOST_ITEMS) } else { Vec::new() };
    StateBox { number, kind, title: Some(format!("I{number}{remark}")), kernel: cut(kernel, MOST_ITEMS), closure }
}

/// At most `most` entries, of which the last counts those that are left out.
fn cut(list: Vec<impl Into<String>>, most: usize) -> Vec<String> {
    let rest: Option<String> = (list.len() > most).then(|| format!("… {} more", list.len() + 1 - most));
    list.into_iter().take(most - usize::from(rest.is_some())).map(Into::into).chain(rest).collect()
}
