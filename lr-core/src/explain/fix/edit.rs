//! Changes to a grammar, made in memory as the author would make them in the text.

use super::levels::Level;
use crate::grammar::{Algorithm, Draft, Grammar, Nonterminal, Precedence, Prefer, Production};
use crate::support::{NonterminalId, Place, Symbol, TerminalId};

/// Inlining is not tried if it would add more productions than this.
const MOST_INLINED: usize = 2_000;

pub enum Edit {
    Algorithm(Algorithm),
    Levels(Vec<Level>),
    /// On the alternative at `place`. The text names `terminals` only where the alternative has other conflicts.
    Prefer {
        place: Place,
        reduce: bool,
        terminals: Vec<TerminalId>,
    },
    Remove(Place),
    Inline(Vec<NonterminalId>),
    /// One edit, and then another that is planned for the grammar that it makes.
    Both(Box<[Edit; 2]>),
}

/// Whether the author could mark this rule `#[inline]`, and so be rid of it.
pub fn can_inline(grammar: &Grammar, id: NonterminalId) -> bool {
    let rule: &Nonterminal = &grammar.nonterminals[id.index()];
    let uses = |production: &Production| -> bool { production.rhs.contains(&Symbol::Nonterminal(id)) };
    !rule.is_made_up
        && !grammar.productions[..grammar.entries].iter().any(uses)
        && !rule.productions.iter().any(|&own| uses(grammar.production(own)))
}

impl Edit {
    /// Whether it leaves the productions, and so the LR(0) states, as they are.
    pub fn only_settles(&self) -> bool {
        matches!(self, Self::Levels(_) | Self::Prefer { .. })
    }

    pub fn apply(&self, grammar: &Grammar) -> Option<Grammar> {
        let mut edited: Grammar = grammar.clone();
        match self {
            Self::Algorithm(_) => {}
            Self::Both(edits) => return edits[1].apply(&edits[0].apply(grammar)?),
            Self::Levels(levels) => rank(&mut edited, levels),
            Self::Prefer { place, reduce, terminals } => {
                let prefer = Prefer { reduce: *reduce, terminals: Some(terminals.clone()), place: *place };
                let marked = edited.productions.iter_mut().filter(|production| production.place == *place);
                marked.for_each(|production| production.prefers.push(prefer.clone()));
            }
            // An empty alternative may have its rule's place, and so share it with a start production.
            Self::Remove(place) => {
                edited.productions.extract_if(grammar.entries.., |production| production.place == *place).for_each(drop)
            }
            Self::Inline(rules) => rules.iter().try_for_each(|&id| inline(&mut edited.productions, id))?,
        }
        if self.only_settles() {
            return Some(edited);
        }
        let Grammar { mut terminals, nonterminals, mut productions, entries, precedences } = edited;
        terminals.pop();
        let entries = productions.drain(..entries).filter_map(|start| start.rhs[0].nonterminal());
        let draft = Draft { entries: entries.collect(), terminals, nonterminals, productions, precedences };
        draft.finish(&draft.usefulness())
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
            entry.terminal.iter().for_each(|id| grammar.terminals[id.index()].precedence = index);
            for production in
                grammar.productions.iter_mut().filter(|production| entry.alternatives.contains(&production.place))
            {
                (production.precedence, production.names_precedence) = (index, true);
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
            Production { rhs, prefers, precedence: named.precedence, names_precedence: named.names_precedence, ..user }
        };
        productions.splice(index..=index, bodies.iter().map(substitute));
        if productions.len() > most {
            return None;
        }
    }
    Some(())
}
