//! Plans the precedence levels that would settle a cause, keeping those that the grammar has.

use super::marks::can_mark;
use crate::explain::cause::Cause;
use crate::grammar::{Associativity, Grammar, Production};
use crate::support::{Map, Place, Symbol, TerminalId, sorted};
use crate::table::Built;

/// Operators as most languages order them, loosest first, so that the fix is usually right as it is pasted.
const USUAL_ORDER: &[(Associativity, &str)] = &[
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

/// A rank is a position in that order. Other infix operators come after it, then prefix operators, and then the rest.
const LOOSEST: usize = 0;
const OTHER: usize = USUAL_ORDER.len();
const PREFIX: usize = OTHER + 1;
const TIGHTEST: usize = OTHER + 2;

/// One level of the edited grammar.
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
    pub alternatives: Vec<Place>,
}

fn usual_rank(name: &str) -> Option<usize> {
    let text: String = name.trim_matches(['"', '\'']).to_lowercase();
    USUAL_ORDER.iter().position(|(_, operators)| operators.split(' ').any(|operator| operator == text))
}

/// All the levels of the edited grammar, loosest first.
/// Unless `is_operators`, the tokens only have to win over the alternative.
pub fn plan(grammar: &Grammar, built: &Built, cause: &Cause<'_>, is_operators: bool) -> Vec<Level> {
    let mut levels: Vec<Level> = existing(grammar, cause);
    for (rank, new) in missing(grammar, built, cause, is_operators).into_iter().enumerate() {
        if new.is_empty() {
            continue;
        }
        let known = |level: &Level| level.old.iter().find_map(|&entry| usual_rank(&grammar.precedences[entry].name));
        let associativity: Associativity = match rank {
            _ if !is_operators => Associativity::Level,
            PREFIX => Associativity::Right,
            _ => USUAL_ORDER.get(rank).map_or(Associativity::Left, |usual| usual.0),
        };
        let level = Level { associativity, old: Vec::new(), new, changed: true };
        match levels.iter().position(|old| known(old).is_some_and(|other| other >= rank)) {
            _ if !is_operators && rank == LOOSEST => levels.insert(0, level),
            Some(at) if known(&levels[at]) == Some(rank) => {
                levels[at].new.extend(level.new);
                levels[at].changed = true;
            }
            Some(at) => levels.insert(at, level),
            None => levels.push(level),
        }
    }
    levels
}

/// The grammar's levels, with `left` for any `level` that leaves a conflict of `cause` open.
fn existing(grammar: &Grammar, cause: &Cause<'_>) -> Vec<Level> {
    let mut levels: Map<usize, Level> = Map::default();
    for (index, entry) in grammar.precedences.iter().enumerate() {
        let empty = Level { associativity: entry.associativity, old: Vec::new(), new: Vec::new(), changed: false };
        levels.entry(entry.level).or_insert(empty).old.push(index);
    }
    for cell in &cause.cells {
        if let Some(token) = grammar.terminals[cell.terminal.index()].precedence
            && grammar.production(cell.rivals.reductions[0]).precedence.is_some()
            && let Some(index) = levels.get_index_of(&grammar.precedences[token].level)
        {
            let level: &mut Level = &mut levels[index];
            level.associativity = Associativity::Left;
            level.changed = true;
        }
    }
    levels.into_values().collect()
}

/// The entries that `cause` lacks, by rank.
fn missing(grammar: &Grammar, built: &Built, cause: &Cause<'_>, is_operators: bool) -> [Vec<Entry>; TIGHTEST + 1] {
    let mut tokens: Map<TerminalId, usize> = Map::default();
    for cell in cause.cells.iter().filter(|cell| grammar.terminals[cell.terminal.index()].precedence.is_none()) {
        let (symbol, plain) = (Symbol::Terminal(cell.terminal), grammar.plain(cell.terminal));
        let kernel = built.automaton.states[cell.state.index()].kernel.iter();
        let is_infix: bool = kernel
            .map(|item| item.rest(grammar))
            .any(|rest| matches!(rest, [first, .., Symbol::Nonterminal(_)] if *first == symbol));
        let rank: usize = if is_operators && is_infix {
            usual_rank(grammar.name(Symbol::Terminal(plain))).unwrap_or(OTHER)
        } else {
            TIGHTEST
        };
        tokens.insert(plain, rank);
    }
    let mut named: [Vec<Place>; TIGHTEST + 1] = Default::default();
    let lookaheads: Vec<TerminalId> = cause.terminals().into_iter().map(|id| grammar.plain(id)).collect();
    let finished = cause.finished().into_iter().map(|id| grammar.production(id));
    for production @ Production { rhs, place, .. } in finished.filter(|production| production.precedence.is_none()) {
        let is_prefix: bool = matches!(rhs[..], [Symbol::Terminal(_), _]);
        let last: Option<TerminalId> =
            production.last_terminal().filter(|_| !production.names_precedence).map(|id| grammar.plain(id));
        match last {
            // Inside a list there is nowhere to write `#[prec]`, so only the last token can give a level.
            _ if !can_mark(grammar, production) => {
                if let Some(last) = last {
                    tokens.entry(last).or_insert(LOOSEST);
                }
            }
            _ if !is_operators => named[LOOSEST].push(*place),
            Some(last) if is_prefix && lookaheads.contains(&last) => named[PREFIX].push(*place),
            Some(last) if is_prefix => _ = tokens.entry(last).or_insert(PREFIX),
            Some(last) => {
                _ = tokens
                    .entry(last)
                    .or_insert_with(|| usual_rank(&grammar.terminals[last.index()].name).unwrap_or(LOOSEST))
            }
            None => named[TIGHTEST].push(*place),
        }
    }
    let mut entries: [Vec<Entry>; TIGHTEST + 1] = Default::default();
    for (rank, name) in [(LOOSEST, "LOOSEST"), (PREFIX, "UNARY"), (TIGHTEST, "APPLY")] {
        if !named[rank].is_empty() {
            let alternatives: Vec<Place> = sorted(named[rank].iter().copied());
            entries[rank].push(Entry { name: unused_name(grammar, name), terminal: None, alternatives });
        }
    }
    for id in (0..grammar.end().0).map(TerminalId) {
        if let Some(&rank) = tokens.get(&id) {
            let name: String = grammar.terminals[id.index()].name.clone();
            entries[rank].push(Entry { name, terminal: Some(id), alternatives: Vec::new() });
        }
    }
    entries
}

/// `name`, with as many underscores after it as make it new to the grammar.
fn unused_name(grammar: &Grammar, name: &str) -> String {
    let is_taken: bool = grammar.precedences.iter().any(|entry| entry.name == name)
        || grammar.terminals.iter().any(|terminal| terminal.name == name)
        || grammar.nonterminals.iter().any(|rule| rule.name == name);
    if is_taken { unused_name(grammar, &format!("{name}_")) } else { name.to_owned() }
}
