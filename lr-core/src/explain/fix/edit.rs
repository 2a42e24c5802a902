//! Changes to a grammar, made in memory as the author would make them in the text.

use super::levels::Level;
use super::marks::reaches;
use crate::grammar::{Algorithm, Draft, Fork, Grammar, Nonterminal, Precedence, Prefer, Production, Standing};
use crate::support::{NonterminalId, Place, Set, Symbol, TerminalId};

/// Inlining is not tried if it would add more productions than this.
const MOST_INLINED: usize = 2_000;

pub enum Edit {
    Algorithm(Algorithm),
    Levels(Vec<Level>),
    /// On the alternatives at `places`. With no `terminals`, it holds before all.
    Prefer {
        places: Vec<Place>,
        reduce: bool,
        terminals: Option<Vec<TerminalId>>,
    },
    /// `#[fork]` on the alternatives at these places, or if there are none, on the header. It gives them this standing.
    Fork(Vec<Place>, Standing),
    Remove(Place),
    /// Of a rule with parameters, one instance stands for all.
    Inline(Vec<NonterminalId>),
    /// One edit, and then another that is planned for the grammar that it makes.
    Both(Box<[Edit; 2]>),
}

/// Whether the author could mark this rule `#[inline]`, and so be rid of it.
pub fn can_inline(grammar: &Grammar, id: NonterminalId) -> bool {
    let rule: &Nonterminal = &grammar.nonterminals[id.index()];
    let uses = |production: &Production| -> bool { production.rhs.contains(&Symbol::Nonterminal(id)) };
    // Yacc's rule for an action in the middle of an alternative has such a name, and no text to copy.
    !rule.is_made_up
        && !rule.name.starts_with(['$', '@'])
        && !rule.is_recursive_elsewhere
        && !grammar.productions[..grammar.entries].iter().any(uses)
        && !rule.productions.iter().any(|&own| uses(grammar.production(own)))
        // Its nodes, and under `#[syntax]` their types, would be lost.
        && rule.productions.iter().all(|&own| grammar.production(own).outline.node.is_none())
}

/// The nonterminals that come from the same written rule as `id`: one for each set of arguments and flags.
pub fn instances(grammar: &Grammar, id: NonterminalId) -> impl Iterator<Item = NonterminalId> {
    let own: &Nonterminal = &grammar.nonterminals[id.index()];
    let is_instance = move |other: &NonterminalId| -> bool {
        let rule: &Nonterminal = &grammar.nonterminals[other.index()];
        *other == id
            || rule.place == own.place && !rule.is_made_up && rule.name.split('<').next() == own.name.split('<').next()
    };
    (0..grammar.nonterminals.len()).map(NonterminalId::new).filter(is_instance)
}

/// Whether the alternative at `place` adds nothing, however it is written out and whatever its rule's arguments are.
pub fn is_redundant(grammar: &Grammar, place: Place) -> bool {
    let (own, others): (Vec<&Production>, Vec<&Production>) = grammar.productions[grammar.entries..]
        .iter()
        .partition(|production| reaches(&grammar.nonterminals, place, production));
    let others: Set<(NonterminalId, &[Symbol])> = others.iter().map(|other| (other.lhs, &other.rhs[..])).collect();
    !own.is_empty()
        && own.iter().all(|own| own.rhs == [Symbol::Nonterminal(own.lhs)] || others.contains(&(own.lhs, &own.rhs[..])))
}

impl Edit {
    /// Whether it leaves the productions, and so the LR(0) states, as they are.
    pub fn only_settles(&self) -> bool {
        matches!(self, Self::Levels(_) | Self::Prefer { .. } | Self::Fork(..))
    }

    pub fn apply(&self, grammar: &Grammar) -> Option<Grammar> {
        let mut edited: Grammar = grammar.clone();
        let marked = |places: &[Place], production: &Production| -> Option<Place> {
            places.iter().copied().find(|&place| reaches(&grammar.nonterminals, place, production))
        };
        match self {
            Self::Algorithm(_) => {}
            Self::Both(edits) => return edits[1].apply(&edits[0].apply(grammar)?),
            Self::Levels(levels) => rank(&mut edited, levels),
            Self::Prefer { places, reduce, terminals } => {
                for production in &mut edited.productions {
                    if let Some(place) = marked(places, production) {
                        production.prefers.push(Prefer { reduce: *reduce, terminals: terminals.clone(), place });
                    }
                }
            }
            Self::Fork(places, _) if places.is_empty() => edited.forks_all = Some(Place::default()),
            Self::Fork(places, standing) => {
                for production in &mut edited.productions {
                    if let Some(place) = marked(places, production) {
                        production.forks.push(Fork { standing: *standing, terminals: None, place });
                    }
                }
            }
            // An empty alternative may have its rule's place, and so share it with a start production.
            Self::Remove(place) => {
                let is_own = |production: &mut Production| reaches(&grammar.nonterminals, *place, production);
                edited.productions.extract_if(grammar.entries.., is_own).for_each(drop)
            }
            Self::Inline(rules) => {
                let mut all = rules.iter().flat_map(|&id| instances(grammar, id));
                all.try_for_each(|id| inline(&mut edited.productions, id))?
            }
        }
        if self.only_settles() {
            return Some(edited);
        }
        let Grammar {
            mut terminals,
            nonterminals,
            mut productions,
            entries,
            precedences,
            errors_settle,
            forks_all,
            entries_apart,
        } = edited;
        terminals.pop();
        let entries = productions.drain(..entries).filter_map(|start| start.rhs[0].nonterminal());
        let draft = Draft { entries: entries.collect(), terminals, nonterminals, productions, precedences };
        Some(Grammar { errors_settle, forks_all, entries_apart, ..draft.finish(&draft.usefulness())? })
    }
}

fn rank(grammar: &mut Grammar, levels: &[Level]) {
    for (number, level) in levels.iter().enumerate() {
        let associativity = level.associativity;
        for &old in &level.old {
            grammar.precedences[old].level = number;
            grammar.precedences[old].associativity = associativity;
        }
        for entry in &level.new {
            let index: Option<usize> = Some(grammar.precedences.len());
            let name: String = entry.name.clone();
            grammar.precedences.push(Precedence { name, place: Place::default(), level: number, associativity });
            for id in (0..grammar.end().0).map(TerminalId) {
                if entry.terminal == Some(grammar.plain(id)) {
                    grammar.terminals[id.index()].precedence = index;
                }
            }
            for production in &mut grammar.productions {
                if entry.alternatives.iter().any(|&place| reaches(&grammar.nonterminals, place, production)) {
                    (production.precedence, production.names_precedence) = (index, true);
                }
            }
        }
    }
    for production in grammar.productions.iter_mut().filter(|production| !production.names_precedence) {
        production.precedence = production.last_terminal().and_then(|last| grammar.terminals[last.index()].precedence);
    }
}

fn inline(productions: &mut Vec<Production>, id: NonterminalId) -> Option<()> {
    let symbol: Symbol = Symbol::Nonterminal(id);
    let bodies: Vec<Production> = productions.extract_if(.., |production| production.lhs == id).collect();
    let mut index: usize = 0;
    let most: usize = productions.len() + MOST_INLINED;
    if bodies.iter().any(|body| body.rhs.contains(&symbol)) {
        return None;
    }
    while let Some(user) = productions.get(index).cloned() {
        let Some(at) = user.rhs.iter().position(|&other| other == symbol) else {
            index += 1;
            continue;
        };
        let substitute = |body: &Production| -> Production {
            let named: &Production = if user.names_precedence { &user } else { body };
            let rhs: Vec<Symbol> = [&user.rhs[..at], &body.rhs, &user.rhs[at + 1..]].concat();
            let prefers: Vec<Prefer> = [&user.prefers[..], &body.prefers].concat();
            let Production { precedence, names_precedence, .. } = *named;
            Production {
                prefers,
                forks: [&user.forks[..], &body.forks].concat(),
                precedence,
                names_precedence,
                ..Production::new(user.lhs, rhs, user.place)
            }
        };
        productions.splice(index..=index, bodies.iter().map(substitute));
        if productions.len() > most {
            return None;
        }
    }
    Some(())
}
