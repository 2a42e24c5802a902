//! Left corners: the symbols that a nonterminal can start with, and what comes after one on the way up to it.
//!
//! Here a symbol is a number: nonterminals first, then terminals. The numbers after those are [`Climb`]s.

use crate::grammar::{Grammar, Sets};
use crate::support::{BitSet, Map, NonterminalId, ProductionId, Symbol, TerminalId, propagate};

/// Whatever makes a finished `from` into a `to` that starts with it. Left recursion makes that endless, so the search
/// leaves it open until it knows what must come next.
#[derive(Clone, Debug)]
pub struct Climb {
    pub from: u32,
    pub to: u32,
    /// The productions that start with `from` and can lead to `to`.
    pub steps: Vec<ProductionId>,
}

pub struct Corners<'a> {
    pub grammar: &'a Grammar,
    pub nonterminals: u32,
    pub symbols: u32,
    /// For each production, its symbols, and the end of input after those of a start production.
    pub rhs: Vec<Vec<u32>>,
    /// For each symbol, itself and those that it can start with.
    pub below: Vec<BitSet>,
    /// The productions with no symbols.
    pub empties: Vec<ProductionId>,
    /// For each symbol and climb, the terminals that can start it.
    first: Vec<BitSet>,
    /// For each symbol and climb, whether it can be empty.
    pub nullable: Vec<bool>,
    /// For each symbol, the productions that start with it.
    starting: Vec<Vec<ProductionId>>,
    /// By their `from` and `to`.
    climbs: Map<[u32; 2], Climb>,
}

impl<'a> Corners<'a> {
    pub fn new(grammar: &'a Grammar, sets: &Sets) -> Self {
        let nonterminals: usize = grammar.nonterminals.len();
        let terminals: usize = grammar.terminals.len();
        let symbols: usize = nonterminals + terminals;
        let own = (0..terminals).map(|terminal| BitSet::of(terminals, [terminal]));
        let mut corners = Self {
            grammar,
            first: sets.first.iter().cloned().chain(own).collect(),
            nullable: [sets.nullable.clone(), vec![false; terminals]].concat(),
            nonterminals: nonterminals as u32,
            symbols: symbols as u32,
            rhs: Vec::new(),
            below: (0..symbols).map(|symbol| BitSet::of(symbols, [symbol])).collect(),
            empties: Vec::new(),
            starting: vec![Vec::new(); symbols],
            climbs: Map::default(),
        };
        let mut edges: Vec<Vec<u32>> = vec![Vec::new(); symbols];
        for (index, production) in grammar.productions.iter().enumerate() {
            let end: Option<Symbol> = (index < grammar.entries).then(|| Symbol::Terminal(grammar.end()));
            let rhs: Vec<u32> =
                production.rhs.iter().copied().chain(end).map(|symbol| corners.number(symbol)).collect();
            match rhs.first() {
                Some(&corner) => corners.starting[corner as usize].push(ProductionId::new(index)),
                None => corners.empties.push(ProductionId::new(index)),
            }
            edges[production.lhs.index()].extend(rhs.first());
            corners.rhs.push(rhs);
        }
        propagate(&mut corners.below, &edges);
        corners
    }

    pub fn number(&self, symbol: Symbol) -> u32 {
        match symbol {
            Symbol::Nonterminal(id) => id.0,
            Symbol::Terminal(id) => self.nonterminals + id.0,
        }
    }

    pub fn symbol(&self, number: u32) -> Symbol {
        match number.checked_sub(self.nonterminals) {
            Some(terminal) => Symbol::Terminal(TerminalId(terminal)),
            None => Symbol::Nonterminal(NonterminalId(number)),
        }
    }

    pub fn lhs(&self, production: ProductionId) -> u32 {
        self.grammar.production(production).lhs.0
    }

    /// Whether `upper` is `lower`, or can start with it.
    pub fn starts_with(&self, upper: u32, lower: u32) -> bool {
        self.below.as_slice()[upper as usize].contains(lower as usize)
    }

    /// The climb with this number, if it is not a symbol.
    pub fn climb(&self, number: u32) -> Option<&Climb> {
        Some(&self.climbs[number.checked_sub(self.symbols)? as usize])
    }

    fn steps(&self, from: u32, to: u32) -> impl Iterator<Item = ProductionId> + '_ {
        self.starting[from as usize].iter().copied().filter(move |&step| self.starts_with(to, self.lhs(step)))
    }

    /// The number of the climb from `from` to `to`.
    pub fn climb_number(&mut self, from: u32, to: u32) -> u32 {
        let number: usize = self.climbs.get_index_of(&[from, to]).unwrap_or_else(|| {
            let mut first = BitSet::new(self.grammar.terminals.len());
            let mut reached: Vec<u32> = vec![from];
            let mut done: usize = 0;
            while let Some(&at) = reached.get(done) {
                for step in self.steps(at, to) {
                    if self.add_first(&self.rhs[step.index()][1..], &mut first) && !reached.contains(&self.lhs(step)) {
                        reached.push(self.lhs(step));
                    }
                }
                done += 1;
            }
            self.first.push(first);
            self.nullable.push(reached.contains(&to));
            let steps = self.steps(from, to).collect();
            self.climbs.insert_full([from, to], Climb { from, to, steps }).0
        });
        self.symbols + number as u32
    }

    /// Adds the terminals that can start `parts` to `set`, and says whether they can all be empty.
    pub fn add_first(&self, mut parts: &[u32], set: &mut BitSet) -> bool {
        while let [part, rest @ ..] = parts {
            set.union(&self.first.as_slice()[*part as usize]);
            if !self.nullable.as_slice()[*part as usize] {
                return false;
            }
            parts = rest;
        }
        true
    }

    /// The productions of a short way from `from` up to `to`.
    pub fn shortest_climb(&self, from: u32, to: u32) -> Vec<ProductionId> {
        // Dijkstra's algorithm. A way is the count of symbols that it adds, where it ends, and its productions.
        let mut ways: Vec<(usize, u32, Vec<ProductionId>)> = vec![(0, from, Vec::new())];
        let mut seen = BitSet::new(self.symbols as usize);
        while let Some(best) = (0..ways.len()).min_by_key(|&index| ways[index].0) {
            let (length, at, way): (usize, u32, Vec<ProductionId>) = ways.swap_remove(best);
            if at == to {
                return way;
            } else if seen.insert(at as usize) {
                let longer = |step: ProductionId| {
                    (length + self.rhs[step.index()].len() - 1, self.lhs(step), [&way[..], &[step]].concat())
                };
                ways.extend(self.steps(at, to).map(longer));
            }
        }
        Vec::new()
    }
}
