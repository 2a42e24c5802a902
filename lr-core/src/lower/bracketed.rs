//! Warns of an alternative that needs a token of `layout` inside brackets, where none is made.

use crate::grammar::lexer_spec::{Layout, Spec};
use crate::grammar::{Grammar, Production};
use crate::support::{Diagnostic, Map, NonterminalId, Place, Symbol};

/// Counts of brackets stay within this of zero, so that the search ends.
const MOST_OPEN: isize = 8;

pub fn report(grammar: &Grammar, spec: &Spec, diagnostics: &mut Vec<Diagnostic>) {
    let Some(layout) = spec.layout.as_ref().filter(|layout| !layout.brackets.opening.is_empty()) else { return };
    let has_text = |terminal: usize| spec.rules.iter().any(|rule| rule.terminal == Some(terminal));
    let count: usize = grammar.nonterminals.len();
    let mut brackets = Brackets {
        layout,
        made: layout.made().filter(|&terminal| !has_text(terminal)).collect(),
        opened: vec![MOST_OPEN; count],
        around: vec![MOST_OPEN; count],
        needs_line: vec![true; count],
    };
    brackets.settle(grammar);
    // For each alternative, the symbol that cannot match. It is enough that one way to write the alternative out can.
    let mut stuck: Map<(NonterminalId, Place), Vec<Option<Symbol>>> = Map::default();
    for production in &grammar.productions {
        stuck.entry((production.lhs, production.place)).or_default().push(brackets.stuck(production));
    }
    let mut warned: Vec<Place> = Vec::new();
    for ((_, place), ways) in stuck {
        // A list that can only be empty is no use either.
        let is_list =
            |symbol: &Symbol| symbol.nonterminal().is_some_and(|id| grammar.nonterminals[id.index()].is_list());
        let found = if ways.contains(&None) { ways.into_iter().flatten().find(is_list) } else { ways[0] };
        let Some(symbol) = found.filter(|_| !warned.contains(&place)) else { continue };
        warned.push(place);
        diagnostics.push(
            Diagnostic::pitfall(place, format!("`{}` can never match here, inside brackets", grammar.name(symbol)))
                .label(layout.place, "`layout` makes no token inside its `brackets`, which are listed")
                .help("end it with a token that has text, or take the pair out of `brackets` and allow for line ends there"),
        );
    }
}

/// What is known of each rule. Each count is the least that any input gives.
struct Brackets<'a> {
    layout: &'a Layout,
    /// The terminals that only `layout` makes.
    made: Vec<usize>,
    /// How many more brackets it opens than it closes.
    opened: Vec<isize>,
    /// How many are open where it starts.
    around: Vec<isize>,
    /// Whether it always has one of `made` before it closes a bracket that it did not open.
    needs_line: Vec<bool>,
}

impl Brackets<'_> {
    /// Lowers each value until none changes.
    fn settle(&mut self, grammar: &Grammar) {
        grammar.productions[..grammar.entries].iter().for_each(|start| self.around[start.lhs.index()] = 0);
        let mut has_changed: bool = true;
        while std::mem::take(&mut has_changed) {
            for Production { lhs, rhs, .. } in &grammar.productions {
                let (mut open, mut has_closed, mut needs_line) = (0, false, false);
                for (symbol, is_braced) in self.symbols(rhs) {
                    if let Symbol::Nonterminal(id) = symbol {
                        let around: isize = if is_braced { 0 } else { (self.around[lhs.index()] + open).max(0) };
                        has_changed |= lower(&mut self.around[id.index()], around);
                    }
                    if is_braced {
                        continue;
                    }
                    needs_line |= !has_closed && self.needs_line(symbol);
                    open += self.opened(symbol);
                    has_closed |= open < 0;
                }
                has_changed |= lower(&mut self.opened[lhs.index()], open.max(-MOST_OPEN));
                has_changed |= lower(&mut self.needs_line[lhs.index()], needs_line);
            }
        }
    }

    /// A symbol of `production` that needs a line end inside brackets. A rule that is only ever there answers for itself.
    fn stuck(&self, production: &Production) -> Option<Symbol> {
        let mut open: isize = self.around[production.lhs.index()];
        let outside = self.symbols(&production.rhs).into_iter().filter(|&(_, is_braced)| !is_braced);
        outside.map(|(symbol, _)| symbol).find(|&symbol| {
            let is_inside: bool = open > 0;
            open += self.opened(symbol);
            is_inside && self.needs_line(symbol) && symbol.nonterminal().is_none_or(|id| self.around[id.index()] == 0)
        })
    }

    /// Each of `rhs`, with whether it is part of a pair of `blocks` there, where line ends count again.
    fn symbols(&self, rhs: &[Symbol]) -> Vec<(Symbol, bool)> {
        let mut depth: usize = 0;
        let mark = |&symbol: &Symbol| -> (Symbol, bool) {
            let is_in = |list: &[usize]| usize::from(symbol.terminal().is_some_and(|id| list.contains(&id.index())));
            let inside: usize = depth + is_in(&self.layout.braces.opening);
            depth = inside.saturating_sub(is_in(&self.layout.braces.closing));
            (symbol, inside > 0)
        };
        rhs.iter().map(mark).collect()
    }

    fn opened(&self, symbol: Symbol) -> isize {
        match symbol {
            Symbol::Nonterminal(id) => self.opened[id.index()],
            Symbol::Terminal(id) if self.layout.brackets.opening.contains(&id.index()) => 1,
            Symbol::Terminal(id) if self.layout.brackets.closing.contains(&id.index()) => -1,
            Symbol::Terminal(_) => 0,
        }
    }

    fn needs_line(&self, symbol: Symbol) -> bool {
        match symbol {
            Symbol::Nonterminal(id) => self.needs_line[id.index()],
            Symbol::Terminal(id) => self.made.contains(&id.index()),
        }
    }
}

/// Sets `known` to `found` if that is less, and says whether it was.
fn lower<T: Ord + Copy>(known: &mut T, found: T) -> bool {
    let is_less: bool = found < *known;
    *known = found.min(*known);
    is_less
}
