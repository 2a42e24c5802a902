//! From the plain table to the bytes that lr-runtime reads.
//!
//! `units` takes out reductions that only pass a value on, `machine` fuses each shift with the reduction that must
//! follow it, and `numbering` and `layout` store what is left. The result accepts the same inputs as the plain table,
//! with the same actions in the same order, and rejects the others at the same token.

mod displace;
mod forks;
mod layout;
mod machine;
mod numbering;
mod packed;
mod units;
mod weights;

pub use packed::{Packed, PackedHook};

use crate::automaton::{Automaton, State};
use crate::grammar::{Effect, Grammar};
use crate::support::{Map, NonterminalId, ProductionId, StateId};
use crate::table::{Built, Table};
use machine::Machine;
use numbering::Numbering;
use std::cmp::Reverse;
use units::{MergedRows, Reach};
use weights::weights;

/// The sizes that a table packed for speed may reach.
#[derive(Clone, Copy, Debug)]
pub struct Allowance {
    /// Up to this many cells, it is dense. A larger table has up to three times as many in whole rows.
    pub dense_cells: usize,
    /// Removing unit rules adds rows, up to about this many.
    pub added_rows: usize,
    /// With more actions than this, defaults aside, unit rules stay after a shift.
    pub actions: usize,
}

impl Default for Allowance {
    fn default() -> Self {
        Self { dense_cells: 250_000, added_rows: 2_000, actions: 150_000 }
    }
}

/// Up to this many states times symbols before unit rules go, a compact table is dense.
const COMPACT_DENSE_CELLS: usize = 6_000;

/// Removing unit rules may make such a table this large,
const MOST_COMPACT_DENSE_CELLS: usize = 30_000;

/// and any other compact one this many hundredths of its size without that.
const MOST_GROWTH: usize = 220;

/// Packs a table for speed. `effects` has an entry for each production.
pub fn pack(grammar: &Grammar, built: &Built, effects: &[Effect]) -> Packed {
    pack_within(grammar, built, effects, Allowance::default())
}

/// The same with another `allowance`, so that tests can reach every layout with small grammars.
pub fn pack_within(grammar: &Grammar, built: &Built, effects: &[Effect], allowance: Allowance) -> Packed {
    let weights: Vec<f64> = weights(grammar);
    let mut rows: MergedRows<'_> = rows(grammar, &built.table, effects);
    // After a shift, the way through a unit rule depends on the state, so pages that were equal would differ.
    let is_huge: bool = rows.list.iter().map(|row| row.steps.len()).sum::<usize>() > allowance.actions;
    let reach: Reach = if is_huge { Reach::Chains } else { Reach::Everything };
    // A table stays dense by adding fewer rows, if that leaves it an eighth more than it has.
    let plain: usize = rows.list.iter().filter(|row| row.only_move().is_none()).count();
    let spare: usize =
        (allowance.dense_cells / (grammar.terminals.len() + grammar.nonterminals.len())).saturating_sub(plain);
    let added: usize = if spare >= plain / 8 { spare * 3 / 4 } else { usize::MAX };
    rows.spend(added.min(allowance.added_rows), &busiest_first(&built.automaton, &weights));
    let machine: Machine = Machine::new(&mut rows, reach, usize::MAX).expect("there is no limit");
    let numbering: Numbering<'_> = Numbering::new(grammar, &machine, &weights, effects).with_all_columns();
    if numbering.dense_cells() <= allowance.dense_cells {
        layout::dense(numbering)
    } else {
        layout::paged(numbering, allowance.dense_cells * 3)
    }
}

/// Packs a table for size.
pub fn pack_compact(grammar: &Grammar, built: &Built, effects: &[Effect]) -> Packed {
    let weights: Vec<f64> = weights(grammar);
    let mut rows: MergedRows<'_> = rows(grammar, &built.table, effects);
    let plain: Machine = Machine::new(&mut rows, Reach::Nothing, usize::MAX).expect("there is no limit");
    let width: usize = grammar.terminals.len() + grammar.nonterminals.len();
    if plain.states.len() * width <= COMPACT_DENSE_CELLS {
        let merged: Option<Machine> = Machine::new(&mut rows, Reach::Everything, MOST_COMPACT_DENSE_CELLS / width);
        return layout::dense(Numbering::new(grammar, &merged.unwrap_or(plain), &weights, effects));
    }
    let packed: Packed = layout::displaced(&Numbering::new(grammar, &plain, &weights, effects));
    // A state takes at least four bytes.
    let most_states: usize = (plain.states.len() + packed.bytes.len() * (MOST_GROWTH - 100) / 400).min(4_000);
    for reach in [Reach::Chains, Reach::Gotos] {
        if plain.states.len() < most_states
            && let Some(merged) = Machine::new(&mut rows, reach, most_states)
        {
            let faster: Packed = layout::displaced(&Numbering::new(grammar, &merged, &weights, effects));
            if faster.bytes.len() * 100 <= packed.bytes.len() * MOST_GROWTH {
                return faster;
            }
        }
    }
    packed
}

/// What productions have in common that share a hook: the effect, the length, the rule, and under forks their precedence
/// and the rules in them.
type Likeness = (Effect, usize, NonterminalId, Option<usize>, Vec<Option<NonterminalId>>);

/// The rows of `table`, in which productions that do the same to the stack share a hook.
fn rows<'a>(grammar: &'a Grammar, table: &'a Table, effects: &[Effect]) -> MergedRows<'a> {
    let mut firsts: Map<Likeness, ProductionId> = Map::default();
    let mut hooks: Vec<ProductionId> = Vec::new();
    let mut passes: Vec<bool> = Vec::new();
    let operators = if table.forks.is_empty() { Vec::new() } else { grammar.operators() };
    for (index, (production, &effect)) in grammar.productions.iter().zip(effects).enumerate() {
        // Readings that reduce by one hook are taken to have made the same rules for it.
        let rules = production.rhs.iter().filter(|_| !table.forks.is_empty()).map(|symbol| symbol.nonterminal());
        let level: Option<usize> = operators.get(index).copied().flatten().map(|it| it.level);
        let key: Likeness = (effect, production.rhs.len(), production.lhs, level, rules.collect());
        hooks.push(*firsts.entry(key).or_insert(ProductionId::new(index)));
        passes.push(production.rhs.len() == 1 && !matches!(effect, Effect::Code(_)));
    }
    MergedRows::new(grammar, table, &hooks, &passes)
}

/// The states, by the weight of the heaviest production that is farthest on in their kernel, and then by where that was
/// written. The other items, such as those of operators after an operand, are also in other states.
fn busiest_first(automaton: &Automaton, weights: &[f64]) -> Vec<StateId> {
    let rank = |state: &State| -> Option<(Reverse<u64>, ProductionId)> {
        let farthest = state.kernel.iter().map(|item| item.dot).max()?;
        let items = state.kernel.iter().filter(|item| item.dot == farthest);
        // Numbers that are not negative are ordered as their bits are.
        items.map(|item| (Reverse(weights[item.production.index()].to_bits()), item.production)).min()
    };
    let mut states: Vec<StateId> = (0..automaton.states.len()).map(StateId::new).collect();
    states.sort_by_cached_key(|state| rank(&automaton.states[state.index()]));
    states
}
