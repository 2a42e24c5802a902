//! Left corners: the symbols that a nonterminal can start with, and what comes after one on the way up to it.
//!
//! Here a symbol is a number: nonterminals first, then terminals. The numbers after those are [`Climb`]s.

use crate::grammar::{Grammar, Sets};
use crate::support::{BitSet, Interner, NonterminalId, ProductionId, Symbol, TerminalId, propagate};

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
    pub sets: Sets,
    pub nonterminals: u32,
    pub symbols: u32,
    /// For each production, its symbols, and the end of input after those of a start production.
    pub rhs: Vec<Vec<u32>>,
    /// For each symbol, itself and those that it can start with.
    pub below: Vec<BitSet>,
    /// The productions with no symbols.
    pub empties: Vec<ProductionId>,
    /// For each symbol and climb, the terminals that can start it, and whether it can be empty.
    pub first: Vec<(BitSet, bool)>,
    starting: Vec<Vec<ProductionId>>,
    climbs: Vec<Climb>,
    climb_numbers: Interner,
}

impl<'a> Corners<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let (nonterminals, terminals): (usize, usize) = (grammar.nonterminals.len(), grammar.terminals.len());
        let symbols: usize = nonterminals + terminals;
        let single = |bound: usize, member: usize| -> BitSet {
            let mut set: BitSet = BitSet::new(bound);
            set.insert(member);
            set
        };
        let sets: Sets = Sets::new(grammar);
        let first = sets.first.iter().cloned().zip(sets.nullable.iter().copied());
        let mut corners: Self = Self {
            grammar,
            first: first.chain((0..terminals).map(|terminal| (single(terminals, terminal), false))).collect(),
            sets,
            nonterminals: nonterminals as u32,
            symbols: symbols as u32,
            rhs: Vec::new(),
            below: (0..symbols).map(|symbol| single(symbols, symbol)).collect(),
            empties: Vec::new(),
            starting: vec![Vec::new(); symbols],
            climbs: Vec::new(),
            climb_numbers: Interner::default(),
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
        self.climbs.get(number.checked_sub(self.symbols)? as usize)
    }

    fn steps(&self, from: u32, to: u32) -> impl Iterator<Item = ProductionId> + '_ {
        self.starting[from as usize].iter().copied().filter(move |&step| self.starts_with(to, self.lhs(step)))
    }

    /// The number of the climb from `from` to `to`.
    pub fn climb_number(&mut self, from: u32, to: u32) -> u32 {
        let (number, new): (usize, bool) = self.climb_numbers.intern(&[from, to]);
        if new {
            let (mut first, mut reached): (BitSet, Vec<u32>) = (BitSet::new(self.grammar.terminals.len()), vec![from]);
            let mut done: usize = 0;
            while let Some(&at) = reached.get(done) {
                for step in self.steps(at, to) {
                    if self.add_first(&self.rhs[step.index()][1..], &mut first) && !reached.contains(&self.lhs(step)) {
                        reached.push(self.lhs(step));
                    }
                }
                done += 1;
            }
            self.first.push((first, reached.contains(&to)));
            self.climbs.push(Climb { from, to, steps: self.steps(from, to).collect() });
        }
        self.symbols + number as u32
    }

    /// Adds the terminals that can start `parts` to `set`, and says whether they can all be empty.
    pub fn add_first(&self, mut parts: &[u32], set: &mut BitSet) -> bool {
        while let [part, rest @ ..] = parts {
            let (first, nullable) = &self.first.as_slice()[*part as usize];
            set.union(first);
            if !nullable {
                return false;
            }
            parts = rest;
        }
        true
    }

    /// The productions of a short way from `from` up to `to`.
    pub fn shortest_climb(&self, from: u32, to: u32) -> Vec<ProductionId> {
        let mut ways: Vec<(usize, u32, Vec<ProductionId>)> = vec![(0, from, Vec::new())];
        let mut seen: BitSet = BitSet::new(self.symbols as usize);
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
