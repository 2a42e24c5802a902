//! A rule as a railroad diagram, with one track for each production.

use crate::escape::visible;
use lr_core::__private::{Grammar, Nonterminal, ProductionId, Symbol};
use railroad::{Choice, Diagram, Node, NonTerminal, Sequence, SimpleEnd, SimpleStart, Terminal};

/// An `<svg>` element, which `page.css` styles.
pub fn diagram(grammar: &Grammar, rule: &Nonterminal) -> String {
    let station = |&symbol: &Symbol| -> Box<dyn Node> {
        let name: String = visible(grammar.name(symbol));
        match symbol {
            Symbol::Terminal(_) => Box::new(Terminal::new(name)),
            Symbol::Nonterminal(_) => Box::new(NonTerminal::new(name)),
        }
    };
    let track = |&id: &ProductionId| Sequence::new(grammar.production(id).rhs.iter().map(station).collect());
    let tracks: Box<dyn Node> = Box::new(Choice::new(rule.productions.iter().map(track).collect()));
    let line: Vec<Box<dyn Node>> = vec![Box::new(SimpleStart), tracks, Box::new(SimpleEnd)];
    let mut diagram: Diagram<Sequence<Box<dyn Node>>> = Diagram::new(Sequence::new(line));
    for (name, pixels) in [("width", diagram.width()), ("height", diagram.height())] {
        diagram.attr(name.into()).or_insert(pixels.to_string());
    }
    diagram.to_string()
}
