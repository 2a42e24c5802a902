//! Finds tables that reduce for ever without taking input, which only settling a conflict can make.

use super::{Action, Table};
use crate::analysis::nullable;
use crate::bits::{BitSet, propagate};
use crate::grammar::{Grammar, Production};
use crate::ids::{ProductionId, StateId, Symbol, TerminalId};
use crate::interpret::Interpreter;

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
        let mut reach: Vec<BitSet> = vec![BitSet::new(count); count];
        reach.iter_mut().enumerate().for_each(|(id, set)| _ = set.insert(id));
        propagate(&mut reach, edges);
        through.iter().any(|&(from, to)| reach[to].contains(from))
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
        let mut parser: Interpreter<'_> = Interpreter::new(grammar, self, 0);
        for (from, row) in self.rows.iter().enumerate().filter(|(_, row)| row.reachable) {
            for &(_, to) in &row.gotos {
                for terminal in self.rows[to.index()].reductions.iter().flat_map(|(_, lookaheads)| lookaheads.iter()) {
                    (parser.stack, parser.reductions) = (vec![StateId::new(from), to], Vec::new());
                    if let Some(Action::Reduce(production)) = parser.feed(TerminalId::new(terminal)) {
                        return Some((production, TerminalId::new(terminal)));
                    }
                }
            }
        }
        None
    }
}
