//! Plans the precedence levels that would settle a cause, keeping those that the grammar has.

use crate::explain::cause::Cause;
use crate::grammar::{Associativity, Grammar, Production};
use crate::support::{Place, Symbol, TerminalId};
use crate::table::Built;
use std::collections::{BTreeMap, BTreeSet};

/// Operators as most languages order them, loosest first, so that the fix is usually right as it is pasted.
const CUSTOM: &[(Associativity, &str)] = &[
    (Associativity::Right, "= += -= *= /= := assign"),
    (Associativity::Right, "? :"),
    (Associativity::Left, "|| or"),
    (Associativity::Left, "&& and"),
    (Associativity::Left, "== != <> ~= eq ne"),
    (Associativity::Left, "< > <= >= lt gt le ge"),
    (Associativity::Left, "|"),
    (Associativity::Left, "&"),
    (Associativity::Left, "<< >>"),
    (Associativity::Left, "+ - plus minus"),
    (Associativity::Left, "* / % // times star slash mul div mod"),
    (Associativity::Right, "^ **"),
];

/// Where the rest go in that order: other infix operators, prefix operators, and then all that binds tightest.
const OTHER: usize = CUSTOM.len();
const PREFIX: usize = OTHER + 1;
const TIGHTEST: usize = OTHER + 2;

/// All the levels of the edited grammar, loosest first.
pub struct Plan {
    pub levels: Vec<Level>,
}

pub struct Level {
    pub associativity: Associativity,
    /// Indices of the entries that it has already.
    pub old: Vec<usize>,
    pub new: Vec<Entry>,
    /// Whether it differs from the grammar's.
    pub changed: bool,
}

/// A token, or else a new name for these alternatives.
pub struct Entry {
    pub name: String,
    pub terminal: Option<TerminalId>,
    pub alternatives: BTreeSet<Place>,
}

fn custom(name: &str) -> Option<usize> {
    let text: String = name.trim_matches(['"', '\'']).to_lowercase();
    CUSTOM.iter().position(|(_, operators)| operators.split(' ').any(|operator| operator == text))
}

/// Unless `is_operators`, the tokens only have to win over the alternative.
pub fn plan(grammar: &Grammar, built: &Built, cause: &Cause<'_>, is_operators: bool) -> Plan {
    let mut levels: Vec<Level> = existing(grammar, cause);
    for (rank, new) in missing(grammar, built, cause, is_operators) {
        let known = |level: &Level| level.old.iter().find_map(|&entry| custom(&grammar.precedences[entry].name));
        let level: Level = match (is_operators, rank) {
            (false, _) => Level { associativity: Associativity::Level, old: Vec::new(), new, changed: true },
            (_, PREFIX) => Level { associativity: Associativity::Right, old: Vec::new(), new, changed: true },
            _ => Level {
                associativity: CUSTOM.get(rank).map_or(Associativity::Left, |custom| custom.0),
                old: Vec::new(),
                new,
                changed: true,
            },
        };
        match levels.iter().position(|old| known(old).is_some_and(|other| other >= rank)) {
            _ if !is_operators && rank == 0 => levels.insert(0, level),
            Some(at) if known(&levels[at]) == Some(rank) => {
                levels[at].new.extend(level.new);
                levels[at].changed = true;
            }
            Some(at) => levels.insert(at, level),
            None => levels.push(level),
        }
    }
    Plan { levels }
}

/// The grammar's levels, with `left` for any `level` that leaves a conflict of `cause` open.
fn existing(grammar: &Grammar, cause: &Cause<'_>) -> Vec<Level> {
    let mut levels: BTreeMap<usize, Level> = BTreeMap::new();
    for (index, entry) in grammar.precedences.iter().enumerate() {
        let empty: Level =
            Level { associativity: entry.associativity, old: Vec::new(), new: Vec::new(), changed: false };
        levels.entry(entry.level).or_insert(empty).old.push(index);
    }
    for cell in &cause.cells {
        if let (Some(token), Some(_)) = (
            grammar.terminals[cell.terminal.index()].precedence,
            grammar.production(cell.rivals.reductions[0]).precedence,
        ) {
            levels
                .entry(grammar.precedences[token].level)
                .and_modify(|level| (level.associativity, level.changed) = (Associativity::Left, true));
        }
    }
    levels.into_values().collect()
}

/// The entries that `cause` lacks, by rank.
fn missing(grammar: &Grammar, built: &Built, cause: &Cause<'_>, is_operators: bool) -> BTreeMap<usize, Vec<Entry>> {
    let mut tokens: BTreeMap<TerminalId, usize> = BTreeMap::new();
    for cell in cause.cells.iter().filter(|cell| grammar.terminals[cell.terminal.index()].precedence.is_none()) {
        let symbol: Symbol = Symbol::Terminal(cell.terminal);
        let kernel = built.automaton.states[cell.state.index()].kernel.iter();
        let is_infix: bool = kernel
            .map(|item| item.rest(grammar))
            .any(|rest| matches!(rest, [first, .., Symbol::Nonterminal(_)] if *first == symbol));
        tokens.insert(
            cell.terminal,
            if is_operators && is_infix { custom(grammar.name(symbol)).unwrap_or(OTHER) } else { TIGHTEST },
        );
    }
    let mut named: BTreeMap<usize, BTreeSet<Place>> = BTreeMap::new();
    let lookaheads: BTreeSet<TerminalId> = cause.terminals();
    for production @ Production { rhs, place, .. } in cause
        .finished()
        .into_iter()
        .map(|id| grammar.production(id))
        .filter(|production| production.precedence.is_none())
    {
        let is_prefix: bool = matches!(rhs[..], [Symbol::Terminal(_), _]);
        let last: Option<TerminalId> = production.last_terminal().filter(|_| !production.names_precedence);
        match last {
            _ if !is_operators => _ = named.entry(0).or_default().insert(*place),
            Some(last) if is_prefix && lookaheads.contains(&last) => {
                _ = named.entry(PREFIX).or_default().insert(*place)
            }
            Some(last) => {
                _ = tokens.entry(last).or_insert(if is_prefix {
                    PREFIX
                } else {
                    custom(grammar.name(Symbol::Terminal(last))).unwrap_or(0)
                })
            }
            None => _ = named.entry(TIGHTEST).or_default().insert(*place),
        }
    }
    let mut entries: BTreeMap<usize, Vec<Entry>> = BTreeMap::new();
    for (rank, alternatives) in named {
        let mut name: String = (if rank == PREFIX {
            "UNARY"
        } else if rank == TIGHTEST {
            "APPLY"
        } else {
            "LOOSEST"
        })
        .to_owned();
        let names = || {
            grammar
                .precedences
                .iter()
                .map(|entry| &entry.name)
                .chain(grammar.terminals.iter().map(|terminal| &terminal.name))
        };
        while names().chain(grammar.nonterminals.iter().map(|rule| &rule.name)).any(|taken| *taken == name) {
            name.push('_');
        }
        entries.entry(rank).or_default().push(Entry { name, terminal: None, alternatives });
    }
    for (id, rank) in tokens.into_iter().filter(|&(id, _)| id != grammar.end()) {
        let name: String = grammar.terminals[id.index()].name.clone();
        entries.entry(rank).or_default().push(Entry { name, terminal: Some(id), alternatives: BTreeSet::new() });
    }
    entries
}
