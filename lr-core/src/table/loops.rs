//! Finds tables that reduce for ever without taking input, which only settling a conflict can make.

use super::{Action, Table};
use crate::grammar::{Grammar, Production, nullable};
use crate::support::{NonterminalId, ProductionId, StateId, Symbol, TerminalId, components};

/// Whether some rule derives itself, or starts with itself after symbols that can be empty. No other grammar can loop.
pub fn is_possible(grammar: &Grammar) -> bool {
    let nullable: Vec<bool> = nullable(grammar);
    let is_nullable = |symbol: &Symbol| -> bool { matches!(symbol, Symbol::Nonterminal(id) if nullable[id.index()]) };
    let count: usize = grammar.nonterminals.len();
    let (mut starts_with, mut derives): (Vec<Vec<u32>>, Vec<Vec<u32>>) =
        (vec![Vec::new(); count], vec![Vec::new(); count]);
    let mut hidden: Vec<(usize, usize)> = Vec::new();
    let mut units: Vec<(usize, usize)> = Vec::new();
    for Production { lhs, rhs, .. } in &grammar.productions {
        let visible: usize = rhs.iter().take_while(|symbol| is_nullable(symbol)).count() + 1;
        for (at, &symbol) in rhs.iter().enumerate().take(visible) {
            let Symbol::Nonterminal(id) = symbol else { continue };
            starts_with[lhs.index()].push(id.0);
            hidden.extend((at > 0).then_some((lhs.index(), id.index())));
            if rhs[at + 1..].iter().all(is_nullable) {
                derives[lhs.index()].push(id.0);
                units.push((lhs.index(), id.index()));
            }
        }
    }
    let closes = |edges: &[Vec<u32>], through: &[(usize, usize)]| -> bool {
        let (roots, _): (Vec<usize>, Vec<usize>) = components(edges);
        through.iter().any(|&(from, to)| roots[from] == roots[to])
    };
    closes(&derives, &units) || closes(&starts_with, &hidden)
}

impl Table {
    /// A production that the parser can reduce for ever, and the lookahead on which it does.
    pub fn find_loop(&self, grammar: &Grammar) -> Option<(ProductionId, TerminalId)> {
        if self.has_defaults {
            return None;
        }
        // A loop comes back to some goto, and never pops the state under it.
        let mut first: Vec<usize> = vec![0];
        let mut starts: Vec<Vec<Goto>> = vec![Vec::new(); self.rows.len()];
        for (from, row) in self.rows.iter().enumerate() {
            first.push(first[from] + row.gotos.len());
            for (offset, &(_, to)) in row.gotos.iter().enumerate().filter(|_| row.reachable) {
                starts[to.index()].push(Goto { number: first[from] + offset, from: StateId::new(from), to });
            }
        }
        let targets: Vec<usize> = (0..starts.len()).filter(|&to| !starts[to].is_empty()).collect();
        let mut search: Search<'_> = Search { grammar, table: self, fates: vec![None; first[self.rows.len()]], first };
        (0..grammar.terminals.len()).map(TerminalId::new).find_map(|terminal| {
            let reduces =
                |&&to: &&usize| -> bool { matches!(self.action(StateId::new(to), terminal), Some(Action::Reduce(_))) };
            let mut gotos = targets.iter().filter(reduces).flat_map(|&to| &starts[to]);
            Some((gotos.find_map(|&goto| search.follow(goto, terminal))?, terminal))
        })
    }
}

/// A transition on a nonterminal.
#[derive(Clone, Copy)]
struct Goto {
    number: usize,
    from: StateId,
    to: StateId,
}

/// What the reductions after a goto come to.
#[derive(Clone, Copy)]
enum Fate {
    /// They are still being followed.
    Open,
    /// They end above the goto's source.
    Stops,
    /// One by this production pops so many states, counting down from the goto's source.
    Pops(ProductionId, usize),
}

/// Follows each goto once for each lookahead.
struct Search<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    /// For each state, the number of its first goto.
    first: Vec<usize>,
    /// For each goto, the last lookahead that it was followed on, and its fate on that.
    fates: Vec<Option<(TerminalId, Fate)>>,
}

impl Search<'_> {
    fn goto(&self, from: StateId, nonterminal: NonterminalId) -> Goto {
        let gotos: &[(NonterminalId, StateId)] = &self.table.rows[from.index()].gotos;
        let offset: usize = gotos.partition_point(|goto| goto.0 < nonterminal);
        Goto { number: self.first[from.index()] + offset, from, to: gotos[offset].1 }
    }

    /// The production that closes a loop, if the reductions after `start` run into one.
    fn follow(&mut self, start: Goto, terminal: TerminalId) -> Option<ProductionId> {
        // The open gotos, each with whether the next one sits on top of it, as opposed to taking its place.
        let mut path: Vec<(Goto, bool)> = Vec::new();
        let (mut goto, mut cause): (Goto, Option<ProductionId>) = (start, None);
        loop {
            // The reduction that comes next, and how many states it pops, counting down from the target of `goto`.
            let mut next: Fate = match self.fates[goto.number] {
                Some((on, Fate::Open)) if on == terminal => return cause,
                Some((on, Fate::Pops(id, count))) if on == terminal => Fate::Pops(id, count + 1),
                Some((on, Fate::Stops)) if on == terminal => Fate::Stops,
                _ => match self.table.action(goto.to, terminal) {
                    Some(Action::Reduce(id)) => Fate::Pops(id, self.grammar.production(id).rhs.len()),
                    _ => Fate::Stops,
                },
            };
            loop {
                if let Fate::Pops(id, count @ (0 | 1)) = next {
                    self.fates[goto.number] = Some((terminal, Fate::Open));
                    path.push((goto, count == 0));
                    let from: StateId = if count == 0 { goto.to } else { goto.from };
                    (goto, cause) = (self.goto(from, self.grammar.production(id).lhs), Some(id));
                    break;
                }
                let fate: Fate = if let Fate::Pops(id, count) = next { Fate::Pops(id, count - 1) } else { next };
                self.fates[goto.number] = Some((terminal, fate));
                let (earlier, is_under): (Goto, bool) = path.pop()?;
                (goto, next) = (earlier, if is_under { fate } else { next });
            }
        }
    }
}
