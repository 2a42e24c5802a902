//! What the tests of a grammar should use: each alternative and each token, as its author wrote them.

use crate::grammar::{Grammar, Production};
use crate::read::rust::Ast;
use crate::support::{Map, Place, ProductionId, StateId, TerminalId, sorted};
use crate::table::Table;

/// An alternative or a token.
#[derive(Clone, Debug)]
pub struct Goal {
    /// Whether it is a token.
    pub is_token: bool,
    /// The name of the token, or that of the alternative's rule.
    pub name: String,
    /// Where it is written.
    pub place: Place,
}

/// The goals of a grammar. Elsewhere a goal is its index in [`Self::list`].
#[derive(Debug)]
pub struct Goals {
    /// The alternatives, and then the tokens.
    pub list: Vec<Goal>,
    /// For each production: its own alternative, those that are inlined in it, and its tokens.
    of_production: Vec<Vec<usize>>,
    of_terminal: Vec<Option<usize>>,
}

impl Goals {
    /// Those of `grammar`. The `ast` of a `grammar!` adds the alternatives that have no production of their own.
    pub fn new(grammar: &Grammar, ast: Option<&Ast>) -> Self {
        let own = |production: &Production| -> Option<(Place, &str)> {
            let rule = &grammar.nonterminals[production.lhs.index()];
            (!rule.is_made_up).then(|| (production.place, rule.written_name()))
        };
        let rules = ast.iter().flat_map(|ast| &ast.rules);
        let written = rules.flat_map(|rule| rule.alternatives.iter().map(|it| (it.place, &*rule.name.text)));
        let alternatives: Map<Place, &str> =
            written.chain(grammar.productions[grammar.entries..].iter().filter_map(own)).collect();
        let mut list: Vec<Goal> =
            alternatives.iter().map(|(&place, &name)| Goal { is_token: false, name: name.into(), place }).collect();
        let mut of_terminal: Vec<Option<usize>> = vec![None; grammar.terminals.len()];
        for (index, terminal) in grammar.terminals[..grammar.end().index()].iter().enumerate() {
            if !terminal.is_error && terminal.twin_of.is_none() {
                of_terminal[index] = Some(list.len());
                list.push(Goal { is_token: true, name: terminal.name.clone(), place: terminal.place });
            }
        }
        for index in 0..of_terminal.len() {
            of_terminal[index] = of_terminal[grammar.plain(TerminalId::new(index)).index()];
        }
        let goals = |(index, production): (usize, &Production)| -> Vec<usize> {
            let place: Option<Place> = own(production).filter(|_| index >= grammar.entries).map(|(place, _)| place);
            let places = place.iter().chain(&production.inlined);
            let tokens = production.rhs.iter().filter_map(|symbol| of_terminal[symbol.terminal()?.index()]);
            sorted(places.filter_map(|place| alternatives.get_index_of(place)).chain(tokens))
        };
        Self { list, of_production: grammar.productions.iter().enumerate().map(goals).collect(), of_terminal }
    }

    /// Those that a reduction by `production` uses.
    pub fn of(&self, production: ProductionId) -> &[usize] {
        &self.of_production[production.index()]
    }

    /// That of `terminal`, unless it is `error` or the end of input.
    pub fn of_token(&self, terminal: TerminalId) -> Option<usize> {
        self.of_terminal[terminal.index()]
    }

    /// For each goal, the productions with it by which `table` can reduce after entry point number `entry`.
    /// No input can use a goal that has none.
    pub fn ways(&self, table: &Table, entry: usize) -> Vec<Vec<ProductionId>> {
        let mut is_seen: Vec<bool> = vec![false; table.rows.len()];
        let mut work: Vec<StateId> = vec![StateId::new(entry)];
        let mut productions: Vec<ProductionId> = Vec::new();
        while let Some(state) = work.pop() {
            if !std::mem::replace(&mut is_seen[state.index()], true) {
                let row = &table.rows[state.index()];
                work.extend(row.shifts.iter().map(|shift| shift.1).chain(row.gotos.iter().map(|goto| goto.1)));
                productions.extend(table.open_reductions(state).into_iter().map(|(production, _)| production));
            }
        }
        let mut ways: Vec<Vec<ProductionId>> = vec![Vec::new(); self.list.len()];
        for production in sorted(productions) {
            self.of(production).iter().for_each(|&goal| ways[goal].push(production));
        }
        ways
    }
}
