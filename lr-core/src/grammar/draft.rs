//! From a reader's own numbering to a [`Grammar`]: useless rules go, terminals are renumbered, start rules are added.

use super::{Grammar, Nonterminal, Precedence, Production, Terminal, deriving};
use crate::support::{NonterminalId, Place, ProductionId, Set, Symbol, TerminalId};

/// A grammar as a reader found it. Its indices are the reader's own.
#[derive(Clone, Debug, Default)]
pub struct Draft {
    /// In any order, and without the end of input.
    pub terminals: Vec<Terminal>,
    /// In order of definition.
    pub nonterminals: Vec<Nonterminal>,
    /// In the order written. Those that name no precedence get their last terminal's.
    pub productions: Vec<Production>,
    /// The entry points.
    pub entries: Vec<NonterminalId>,
    /// Every name that was given a precedence.
    pub precedences: Vec<Precedence>,
}

/// Which parts of a [`Draft`] can take part in a parse.
#[derive(Clone, Debug)]
pub struct Usefulness {
    /// For each nonterminal, whether it derives some sentence.
    pub finishes: Vec<bool>,
    /// For each nonterminal, whether an entry point reaches it through productions that can finish.
    pub reachable: Vec<bool>,
    /// For each production, whether it is reachable and can finish.
    pub productions: Vec<bool>,
    /// For each terminal, whether a useful production has it.
    pub terminals: Vec<bool>,
}

impl Draft {
    /// Finds what is useless, so that the reader can report it in its own words.
    pub fn usefulness(&self) -> Usefulness {
        let finishes: Vec<bool> = deriving(self.nonterminals.len(), &self.productions, true);
        let mut by_lhs: Vec<Vec<usize>> = vec![Vec::new(); self.nonterminals.len()];
        for (index, production) in self.productions.iter().enumerate() {
            if !production.rhs.iter().any(|symbol| matches!(symbol, Symbol::Nonterminal(id) if !finishes[id.index()])) {
                by_lhs[production.lhs.index()].push(index);
            }
        }
        let mut reachable: Vec<bool> = vec![false; self.nonterminals.len()];
        let mut productions: Vec<bool> = vec![false; self.productions.len()];
        let mut terminals: Vec<bool> = vec![false; self.terminals.len()];
        let mut work: Vec<NonterminalId> = self.entries.clone();
        while let Some(id) = work.pop() {
            if std::mem::replace(&mut reachable[id.index()], true) {
                continue;
            }
            for &index in &by_lhs[id.index()] {
                productions[index] = true;
                for &symbol in &self.productions[index].rhs {
                    match symbol {
                        Symbol::Terminal(terminal) => terminals[terminal.index()] = true,
                        Symbol::Nonterminal(next) => work.push(next),
                    }
                }
            }
        }
        Usefulness { finishes, reachable, productions, terminals }
    }

    /// The grammar of the useful part, unless there is no entry point or one cannot finish.
    ///
    /// Terminals that no useful production has are kept, after the others.
    pub fn finish(&self, useful: &Usefulness) -> Option<Grammar> {
        if self.entries.is_empty() || self.entries.iter().any(|entry| !useful.finishes[entry.index()]) {
            return None;
        }
        let (terminals, terminal_ids): (Vec<Terminal>, Vec<TerminalId>) = self.renumber_terminals(useful);
        let mut nonterminals: Vec<Nonterminal> = Vec::new();
        let mut nonterminal_ids: Vec<NonterminalId> = Vec::new();
        for (origin, nonterminal) in self.nonterminals.iter().enumerate() {
            nonterminal_ids.push(NonterminalId::new(nonterminals.len()));
            if useful.reachable[origin] {
                nonterminals.push(Nonterminal { origin, productions: Vec::new(), ..nonterminal.clone() });
            }
        }
        let dropped = self.productions.iter().zip(&useful.productions).filter(|&(_, &keep)| !keep);
        let recursive: Set<Place> = dropped
            .filter(|(production, _)| production.rhs.contains(&Symbol::Nonterminal(production.lhs)))
            .map(|(production, _)| self.nonterminals[production.lhs.index()].place)
            .collect();
        nonterminals.iter_mut().for_each(|rule| rule.is_recursive_elsewhere |= recursive.contains(&rule.place));
        let mut productions: Vec<Production> = Vec::new();
        let mut names: Set<String> = nonterminals.iter().map(|rule| rule.name.clone()).collect();
        for entry in &self.entries {
            let id: NonterminalId = nonterminal_ids[entry.index()];
            let mut start: Nonterminal = nonterminals[id.index()].clone();
            while !names.insert(start.name.clone()) {
                start.name.push('\'');
            }
            let lhs = NonterminalId::new(nonterminals.len());
            productions.push(Production::new(lhs, vec![Symbol::Nonterminal(id)], start.place));
            nonterminals.push(start);
        }
        for (origin, written) in self.productions.iter().enumerate().filter(|&(index, _)| useful.productions[index]) {
            let mut production = Production { lhs: nonterminal_ids[written.lhs.index()], origin, ..written.clone() };
            if !written.names_precedence {
                production.precedence =
                    written.last_terminal().and_then(|last| self.terminals[last.index()].precedence);
            }
            for symbol in &mut production.rhs {
                match symbol {
                    Symbol::Terminal(id) => *id = terminal_ids[id.index()],
                    Symbol::Nonterminal(id) => *id = nonterminal_ids[id.index()],
                }
            }
            let preferred = production.prefers.iter_mut().map(|prefer| &mut prefer.terminals);
            for id in preferred.chain(production.forks.iter_mut().map(|fork| &mut fork.terminals)).flatten().flatten() {
                *id = terminal_ids[id.index()];
            }
            productions.push(production);
        }
        for (index, production) in productions.iter().enumerate() {
            nonterminals[production.lhs.index()].productions.push(ProductionId::new(index));
        }
        let precedences: Vec<Precedence> = self.precedences.clone();
        Some(Grammar {
            terminals,
            nonterminals,
            productions,
            entries: self.entries.len(),
            precedences,
            errors_settle: false,
            forks_all: None,
            entries_apart: false,
        })
    }

    /// The terminals in order of first use with the end of input last, and the new number of each old one.
    fn renumber_terminals(&self, useful: &Usefulness) -> (Vec<Terminal>, Vec<TerminalId>) {
        const UNSEEN: TerminalId = TerminalId(u32::MAX);
        let mut ids: Vec<TerminalId> = vec![UNSEEN; self.terminals.len()];
        let mut terminals: Vec<Terminal> = Vec::new();
        let kept = self.productions.iter().zip(&useful.productions).filter(|&(_, &keep)| keep);
        let used = kept
            .flat_map(|(production, _)| &production.rhs)
            .filter_map(|symbol| symbol.terminal())
            .map(TerminalId::index);
        for origin in used.chain(0..self.terminals.len()) {
            if ids[origin] == UNSEEN {
                ids[origin] = TerminalId::new(terminals.len());
                terminals.push(Terminal { origin, ..self.terminals[origin].clone() });
            }
        }
        for (plain, _) in terminals.iter_mut().flat_map(|terminal| &mut terminal.twin_of) {
            *plain = ids[plain.index()];
        }
        terminals.push(Terminal { name: "$".to_owned(), origin: self.terminals.len(), ..Terminal::default() });
        (terminals, ids)
    }
}
