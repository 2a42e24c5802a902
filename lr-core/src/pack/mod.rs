//! From the plain table to the bytes that lr-runtime reads.
//!
//! [`units`] takes out reductions that only pass a value on, [`machine`] fuses each shift with the reduction that must
//! follow it, and [`layout`] numbers and stores what is left. The result accepts the same inputs as the plain table,
//! with the same actions in the same order, and rejects the others at the same token.

mod displace;
mod layout;
mod machine;
mod packed;
mod units;

pub use packed::{Array, Packed, Rows};

use crate::grammar::{Effect, Grammar};
use crate::support::{NonterminalId, ProductionId};
use crate::table::Table;
use machine::Machine;
use std::collections::HashMap;
use units::Reach;

/// Up to this many cells in the machine before unit rules go, rows are dense.
const DENSE_CELLS: usize = 6_000;

/// Removing unit rules adds states. It may make a dense table this large,
const MOST_DENSE_CELLS: usize = 30_000;

/// and a displaced one this many hundredths of its size without it.
const MOST_GROWTH: usize = 220;

/// Packs `table`. `effects` has an entry for each production.
pub fn pack(grammar: &Grammar, table: &Table, effects: &[Effect]) -> Packed {
    let mut firsts: HashMap<(Effect, usize, NonterminalId), ProductionId> = HashMap::new();
    let mut hooks: Vec<ProductionId> = Vec::new();
    let mut passes: Vec<bool> = Vec::new();
    for (index, (production, &effect)) in grammar.productions.iter().zip(effects).enumerate() {
        hooks.push(*firsts.entry((effect, production.rhs.len(), production.lhs)).or_insert(ProductionId::new(index)));
        passes.push(production.rhs.len() == 1 && !matches!(effect, Effect::Code(_)));
    }
    let mut rows: units::MergedRows<'_> = units::MergedRows::new(grammar, table, &hooks, &passes);
    let plain: Machine = Machine::new(&mut rows, Reach::Nothing, usize::MAX).expect("there is no limit");
    let width: usize = grammar.terminals.len() + grammar.nonterminals.len();
    if plain.states.len() * width <= DENSE_CELLS {
        let merged: Option<Machine> = Machine::new(&mut rows, Reach::Everything, MOST_DENSE_CELLS / width);
        return layout::dense(grammar, &merged.unwrap_or(plain));
    }
    let packed: Packed = layout::displaced(grammar, &plain);
    // A state takes at least four bytes.
    let most_states: usize = (plain.states.len() + packed.bytes() * (MOST_GROWTH - 100) / 400).min(4_000);
    for reach in [Reach::Chains, Reach::Gotos] {
        if plain.states.len() < most_states
            && let Some(merged) = Machine::new(&mut rows, reach, most_states)
        {
            let faster: Packed = layout::displaced(grammar, &merged);
            if faster.bytes() * 100 <= packed.bytes() * MOST_GROWTH {
                return faster;
            }
        }
    }
    packed
}
