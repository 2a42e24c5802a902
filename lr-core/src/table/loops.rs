//! Finds tables that reduce for ever without taking input, which only settling a conflict can make.

use super::interpret::{Goto, Interpreter};
use super::{Action, Cell, Table};
use crate::grammar::{Grammar, Production, Rivals, nullable};
use crate::support::{NonterminalId, ProductionId, StateId, Symbol, TerminalId, components};

/// Whether some rule derives itself, or starts with itself after symbols that can be empty. No other grammar can loop.
pub fn is_possible(grammar: &Grammar) -> bool {
    cycles(grammar) != [None; 2]
}

/// A production by which a rule derives just itself.
pub fn self_deriving(grammar: &Grammar) -> Option<ProductionId> {
    cycles(grammar)[0]
}

/// A production on each of those two kinds of cycle, if there is one.
fn cycles(grammar: &Grammar) -> [Option<ProductionId>; 2] {
    let nullable: Vec<bool> = nullable(grammar);
    let is_nullable = |symbol: &Symbol| -> bool { symbol.is_nullable(&nullable) };
    let mut starts_with: Vec<Vec<u32>> = vec![Vec::new(); nullable.len()];
    let mut derives: Vec<Vec<u32>> = starts_with.clone();
    // The edges of `derives`, and those of `starts_with` that pass over at least one empty symbol.
    let mut whole: Vec<(ProductionId, NonterminalId)> = Vec::new();
    let mut hidden: Vec<(ProductionId, NonterminalId)> = Vec::new();
    for (index, Production { lhs, rhs, .. }) in grammar.productions.iter().enumerate() {
        let visible: usize = rhs.iter().take_while(|symbol| is_nullable(symbol)).count() + 1;
        for (at, &symbol) in rhs.iter().enumerate().take(visible) {
            let Symbol::Nonterminal(id) = symbol else { continue };
            starts_with[lhs.index()].push(id.0);
            hidden.extend((at > 0).then_some((ProductionId::new(index), id)));
            if rhs[at + 1..].iter().all(is_nullable) {
                derives[lhs.index()].push(id.0);
                whole.push((ProductionId::new(index), id));
            }
        }
    }
    [(derives, whole), (starts_with, hidden)].map(|(edges, through)| {
        let roots: Vec<usize> = components(&edges).0;
        let on_cycle = through.iter().find(|&&(id, to)| roots[grammar.production(id).lhs.index()] == roots[to.index()]);
        on_cycle.map(|&(id, _)| id)
    })
}

impl Table {
    /// A production that the parser can reduce for ever, and the lookahead on which it does.
    pub fn find_loop(&self, grammar: &Grammar) -> Option<(ProductionId, TerminalId)> {
        self.loops(grammar, 1).pop().map(|(cell, production)| (production, cell.terminal))
    }

    /// Makes a fork, of one rival, at a cell of each loop. Under hidden left recursion a lookahead that cannot come may
    /// lead into one, and at a fork the parser finds that out first.
    pub(super) fn fork_loops(&mut self, grammar: &Grammar) {
        let cells: Vec<(Cell, ProductionId)> = self.loops(grammar, usize::MAX);
        self.forks.extend(cells.into_iter().map(|(cell, _)| cell));
        self.forks.sort_by_cached_key(|cell| (cell.state.index(), cell.terminal.index()));
        self.forks.dedup_by_key(|cell| (cell.state, cell.terminal));
    }

    /// For the first `most` loops, a cell on it, and the production that leads back there.
    fn loops(&self, grammar: &Grammar, most: usize) -> Vec<(Cell, ProductionId)> {
        if self.has_defaults {
            return Vec::new();
        }
        // A loop comes back to some goto and never pops the state under it, so it is enough to start from each goto.
        let mut sources: Vec<Vec<StateId>> = vec![Vec::new(); self.rows.len()];
        for (from, row) in self.rows.iter().enumerate().filter(|(_, row)| row.reachable) {
            row.gotos.iter().for_each(|(_, to)| sources[to.index()].push(StateId::new(from)));
        }
        let targets: Vec<StateId> =
            (0..sources.len()).filter(|&to| !sources[to].is_empty()).map(StateId::new).collect();
        let fates = sources.iter().map(|sources| vec![None; sources.len()]).collect();
        let mut search = Search { grammar, table: self, sources: &sources, fates };
        let mut found: Vec<(Cell, ProductionId)> = Vec::new();
        for terminal in (0..grammar.terminals.len()).map(TerminalId::new) {
            let reducing = targets.iter().filter(|&&to| matches!(self.action(to, terminal), Some(Action::Reduce(_))));
            let gotos =
                reducing.flat_map(|&to| sources[to.index()].iter().map(move |&from| Goto { depth: 1, from, to }));
            for (state, production) in gotos.filter_map(|goto| search.follow(goto, terminal)) {
                let Some(Action::Reduce(only)) = self.action(state, terminal) else { continue };
                found.push((
                    Cell { state, terminal, rivals: Rivals { reductions: vec![only], ..Rivals::default() } },
                    production,
                ));
                if found.len() == most {
                    return found;
                }
            }
        }
        found
    }
}

/// What the reductions after a goto come to.
#[derive(Clone, Copy)]
enum Fate {
    /// They are still being followed.
    Open,
    /// They end with the goto's source still on the stack.
    Stops,
    /// One by this production pops so many states, counting down from the goto's target.
    Pops(ProductionId, usize),
}

/// Runs the parser, and remembers the fate of each goto so as to follow it only once for each lookahead.
struct Search<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    /// For each state, those that have a goto to it, rising.
    sources: &'a [Vec<StateId>],
    /// For each of those gotos, the last lookahead that it was followed on, and its fate on that.
    fates: Vec<Vec<Option<(TerminalId, Fate)>>>,
}

impl Search<'_> {
    fn fate(&mut self, Goto { from, to, .. }: Goto) -> &mut Option<(TerminalId, Fate)> {
        &mut self.fates[to.index()][self.sources[to.index()].partition_point(|source| source.0 < from.0)]
    }

    /// A state on a loop and the production that closes it, if the reductions after `goto` run into one.
    fn follow(&mut self, mut goto: Goto, terminal: TerminalId) -> Option<(StateId, ProductionId)> {
        let mut parser = Interpreter::new(self.grammar, self.table, goto.from.index());
        parser.shift(goto.to);
        let mut open: Vec<Goto> = Vec::new();
        let mut last: Option<ProductionId> = None;
        let closing: Option<ProductionId> = loop {
            let next: Fate = match self.fate(goto) {
                Some((on, known)) if *on == terminal => *known,
                unknown => {
                    *unknown = Some((terminal, Fate::Open));
                    open.push(goto);
                    match self.table.action(goto.to, terminal) {
                        // At a fork the parser goes on only by a way that is known to take the token.
                        _ if self.table.fork(goto.to, terminal).is_some() => Fate::Stops,
                        Some(Action::Reduce(id)) => Fate::Pops(id, self.grammar.production(id).rhs.len()),
                        _ => Fate::Stops,
                    }
                }
            };
            let (id, count) = match next {
                Fate::Open => break last,
                Fate::Stops => break None,
                Fate::Pops(id, count) => (id, count),
            };
            // The reduction decides the fate of each open goto whose source it pops.
            while let Some(closed) = open.pop_if(|earlier| earlier.depth + count > goto.depth + 1) {
                *self.fate(closed) = Some((terminal, Fate::Pops(id, closed.depth + count - goto.depth)));
            }
            goto = parser.pop_and_goto(count, id)?;
            last = Some(id);
        };
        open.into_iter().for_each(|goto| *self.fate(goto) = Some((terminal, Fate::Stops)));
        closing.map(|production| (goto.to, production))
    }
}
