//! A grammar's parts, spelled as a textbook does.

use super::Item;
use crate::grammar::{Grammar, Nonterminal};
use crate::support::{BitSet, ProductionId, Symbol, TerminalId};

impl Grammar {
    /// The nonterminals of the file, which leaves out the added start symbols.
    pub fn written_rules(&self) -> &[Nonterminal] {
        &self.nonterminals[..self.nonterminals.len() - self.entries]
    }

    /// The name of `terminal`.
    pub fn token(&self, terminal: TerminalId) -> &str {
        self.name(Symbol::Terminal(terminal))
    }

    /// The names of the terminals in `set`, in order.
    pub fn tokens(&self, set: &BitSet) -> Vec<&str> {
        set.iter().map(|index| self.token(TerminalId::new(index))).collect()
    }

    /// The name of each of `symbols`.
    pub fn names(&self, symbols: &[Symbol]) -> Vec<&str> {
        symbols.iter().map(|&symbol| self.name(symbol)).collect()
    }

    /// The name before the arrow of a production.
    pub fn lhs_name(&self, id: ProductionId) -> &str {
        self.name(Symbol::Nonterminal(self.production(id).lhs))
    }

    /// Such as `E + T`, or `ε` for no symbols.
    pub fn symbols_text(&self, symbols: &[Symbol]) -> String {
        if symbols.is_empty() { "ε".into() } else { self.spell(symbols) }
    }

    /// Such as `E → E + T`, or `A → ε`.
    pub fn production_text(&self, id: ProductionId) -> String {
        format!("{} → {}", self.lhs_name(id), self.symbols_text(&self.production(id).rhs))
    }

    /// Such as `E → E • + T`.
    pub fn item_text(&self, item: Item) -> String {
        let mut words: Vec<&str> = self.names(&self.production(item.production).rhs);
        words.insert(item.dot as usize, "•");
        format!("{} → {}", self.lhs_name(item.production), words.join(" "))
    }
}
