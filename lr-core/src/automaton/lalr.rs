//! Lookaheads by DeRemer and Pennello, "Efficient Computation of LALR(1) Look-Ahead Sets" (1982).
//!
//! On the LR(0) states this gives LALR(1). On states that were split it gives each its own, exact lookaheads.

use super::State;
use crate::grammar::{Grammar, nullable};
use crate::support::{BitSet, NonterminalId, ProductionId, StateId, Symbol, propagate};

/// Numbers the transitions on nonterminals, state by state.
pub struct Gotos {
    /// For each state, the number of its first goto; then the count of all.
    pub first: Vec<usize>,
}

impl Gotos {
    /// Numbers the gotos of `states`.
    pub fn new(states: &[State]) -> Self {
        let mut first: Vec<usize> = vec![0];
        for (index, state) in states.iter().enumerate() {
            first.push(first[index] + state.gotos.len());
        }
        Self { first }
    }

    /// The number of the goto on `nonterminal`, which `from` must have.
    pub fn number(&self, states: &[State], from: StateId, nonterminal: NonterminalId) -> usize {
        self.first[from.index()] + states[from.index()].gotos.partition_point(|goto| goto.0.0 < nonterminal.0)
    }

    /// For each goto, the terminals that can be shifted next with only empty reductions between: the paper's Read.
    pub fn reads(&self, grammar: &Grammar, states: &[State], nullable: &[bool]) -> Vec<BitSet> {
        // Read depends only on where a goto leads, so it is computed for states.
        let mut sets: Vec<BitSet> = vec![BitSet::new(grammar.terminals.len()); states.len()];
        let mut edges: Vec<Vec<u32>> = vec![Vec::new(); states.len()];
        let mut done = BitSet::new(states.len());
        for &(_, to) in states.iter().flat_map(|state| &state.gotos) {
            if !done.insert(to.index()) {
                continue;
            }
            let state: &State = &states[to.index()];
            sets[to.index()] = state.shifted(grammar);
            edges[to.index()] =
                state.gotos.iter().filter(|goto| nullable[goto.0.index()]).map(|goto| goto.1.0).collect();
        }
        propagate(&mut sets, &edges);
        states.iter().flat_map(|state| &state.gotos).map(|(_, to)| sets[to.index()].clone()).collect()
    }
}

/// For each production, how many symbols come before its longest nullable ending.
pub fn nullable_from(grammar: &Grammar, nullable: &[bool]) -> Vec<usize> {
    let length = |rhs: &[Symbol]| rhs.iter().rposition(|symbol| !symbol.is_nullable(nullable)).map_or(0, |at| at + 1);
    grammar.productions.iter().map(|production| length(&production.rhs)).collect()
}

/// Sets the lookaheads of every reduction.
pub fn add_lookaheads(grammar: &Grammar, states: &mut [State]) {
    let nullable: Vec<bool> = nullable(grammar);
    let gotos = Gotos::new(states);
    let mut follows: Vec<BitSet> = gotos.reads(grammar, states, &nullable);
    let relations = Relations::new(grammar, states, &gotos, &nullable_from(grammar, &nullable));
    propagate(&mut follows, &relations.includes);
    for (_, lookaheads) in states.iter_mut().flat_map(|state| &mut state.reductions) {
        *lookaheads = BitSet::new(grammar.terminals.len());
    }
    let follows: &[BitSet] = &follows;
    for Lookback { state, reduction, goto } in relations.lookback {
        states[state.index()].reductions.as_mut_slice()[reduction as usize].1.union(&follows[goto as usize]);
    }
}

/// After its reduction with this index, `state` may lead the parser to the goto with this number.
struct Lookback {
    state: StateId,
    reduction: u32,
    goto: u32,
}

struct Relations {
    /// For each goto, those whose Follow is part of its own.
    includes: Vec<Vec<u32>>,
    lookback: Vec<Lookback>,
}

impl Relations {
    /// Walks each production from each state in which it can start.
    fn new(grammar: &Grammar, states: &[State], gotos: &Gotos, nullable_from: &[usize]) -> Self {
        let mut includes: Vec<Vec<u32>> = vec![Vec::new(); gotos.first[states.len()]];
        let mut lookback: Vec<Lookback> = Vec::new();
        // Most productions are one keyword long, so the first shift of a walk needs no search.
        let mut first_shift: Vec<StateId> = vec![StateId(0); grammar.terminals.len()];
        let first_shift: &mut [StateId] = &mut first_shift;
        for (from, state) in states.iter().enumerate().filter(|(_, state)| !state.gotos.is_empty()) {
            for &(terminal, to) in &state.shifts {
                first_shift[terminal.index()] = to;
            }
            for (offset, (lhs, _)) in state.gotos.iter().enumerate() {
                let goto: u32 = (gotos.first[from] + offset) as u32;
                for &production in &grammar.nonterminals[lhs.index()].productions {
                    let rhs: &[Symbol] = &grammar.production(production).rhs;
                    let mut at = StateId::new(from);
                    let mut dot: usize = 0;
                    if let [Symbol::Terminal(first), ..] = rhs {
                        (at, dot) = (first_shift[first.index()], 1);
                    }
                    while dot < rhs.len() {
                        if let Symbol::Nonterminal(inner) = rhs[dot]
                            && dot + 1 >= nullable_from[production.index()]
                        {
                            includes[gotos.number(states, at, inner)].push(goto);
                        }
                        at = states[at.index()].target(rhs[dot]).expect("a state has a transition for each item");
                        dot += 1;
                    }
                    let reductions: &[(ProductionId, BitSet)] = &states[at.index()].reductions;
                    let reduction: usize = match reductions {
                        [_] => 0,
                        _ => reductions.partition_point(|other| other.0.0 < production.0),
                    };
                    lookback.push(Lookback { state: at, reduction: reduction as u32, goto });
                }
            }
        }
        Self { includes, lookback }
    }
}
