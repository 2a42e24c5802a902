//! A grammar and its sets.

use super::error::{Error, Lines, Warning, describe};
use crate::grammar::{self as bnf, Algorithm, Sets};
use crate::read::textbook;
use crate::support::{Diagnostic, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::table::Built;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

/// A context-free grammar, with a start rule added and useless rules dropped. It is cheap to clone.
#[derive(Clone)]
pub struct Grammar(Arc<Parts>);

struct Parts {
    bnf: Arc<bnf::Grammar>,
    sets: Sets,
    /// Every symbol, sorted by name.
    symbols: Vec<Symbol>,
    productions: Vec<Production>,
    warnings: Vec<Warning>,
}

impl Grammar {
    /// Reads rules such as `S -> a S | b`, in any spelling that the `lr` command takes.
    ///
    /// Each guess at what the text means is among the [`warnings`](Self::warnings).
    ///
    /// # Errors
    ///
    /// If a line cannot be read, or the start symbol derives no sentence.
    pub fn from_textbook(text: &str) -> Result<Self, Error> {
        let textbook::Reading { grammar, mut diagnostics, notes, .. } = textbook::read(text, None);
        diagnostics.extend(notes.into_iter().map(|note| Diagnostic::warning(note.place, note.message)));
        Self::new(text, grammar.map(|(grammar, _)| grammar), diagnostics)
    }

    /// Reads a Yacc or Bison file, passing over its code. Names keep their quotes, as in `'+'`.
    ///
    /// # Errors
    ///
    /// If the file is malformed, a name is undefined, or the start symbol derives no sentence.
    #[cfg(feature = "yacc")]
    pub fn from_yacc(text: &str) -> Result<Self, Error> {
        let mut diagnostics: Vec<Diagnostic> = Vec::new();
        let grammar = crate::read::yacc::read(text, &mut diagnostics);
        Self::new(text, grammar.map(|(grammar, _)| grammar), diagnostics)
    }

    fn new(text: &str, bnf: Option<bnf::Grammar>, mut diagnostics: Vec<Diagnostic>) -> Result<Self, Error> {
        let lines: Lines = Lines::new(text);
        diagnostics.sort_by_key(|diagnostic| diagnostic.place.start);
        if let Some(error) = diagnostics.iter().find(|diagnostic| diagnostic.is_error()) {
            return Err(Error::at(&lines, error));
        }
        let bnf = Arc::new(bnf.ok_or_else(|| Error::new("the grammar has no rules"))?);
        let terminals = (0..bnf.terminals.len()).map(|index| Symbol::Terminal(TerminalId::new(index)));
        let rules = (0..bnf.nonterminals.len()).map(|index| Symbol::Nonterminal(NonterminalId::new(index)));
        let mut symbols: Vec<Symbol> = rules.chain(terminals).collect();
        symbols.sort_by_key(|&symbol| bnf.name(symbol));
        let production = |index: usize| Production { grammar: Arc::clone(&bnf), id: ProductionId::new(index) };
        Ok(Self(Arc::new(Parts {
            sets: Sets::new(&bnf),
            productions: (0..bnf.productions.len()).map(production).collect(),
            warnings: diagnostics.iter().map(|warning| Warning::at(&lines, warning)).collect(),
            bnf,
            symbols,
        })))
    }

    /// What the reader guessed or dropped, in the order of the text.
    pub fn warnings(&self) -> &[Warning] {
        &self.0.warnings
    }

    /// The terminals in order of first use, with `$` last.
    pub fn terminals(&self) -> impl ExactSizeIterator<Item = &str> {
        self.bnf().terminals.iter().map(|terminal| &*terminal.name)
    }

    /// The nonterminals in order of definition, without the added start symbol.
    pub fn nonterminals(&self) -> impl ExactSizeIterator<Item = &str> {
        self.bnf().written_rules().iter().map(|nonterminal| &*nonterminal.name)
    }

    /// The productions by number. Number 0 is the added start rule; Yacc's `%start a b` adds one for each name.
    pub fn productions(&self) -> &[Production] {
        &self.0.productions
    }

    /// Whether `nonterminal` derives the empty string, or `None` if there is no such nonterminal.
    pub fn is_nullable(&self, nonterminal: &str) -> Option<bool> {
        Some(self.0.sets.nullable[self.rule(nonterminal)?])
    }

    /// The terminals that can start `nonterminal`, or `None` if there is no such nonterminal.
    ///
    /// They are in the order of [`terminals`](Self::terminals). For ε, see [`is_nullable`](Self::is_nullable).
    pub fn first(&self, nonterminal: &str) -> Option<Vec<&str>> {
        Some(self.bnf().tokens(&self.0.sets.first[self.rule(nonterminal)?]))
    }

    /// The terminals that can come after `nonterminal`, in the same order, or `None` if there is no such nonterminal.
    pub fn follow(&self, nonterminal: &str) -> Option<Vec<&str>> {
        Some(self.bnf().tokens(&self.0.sets.follow[self.rule(nonterminal)?]))
    }

    /// The states and their table, or else why there are none.
    pub(super) fn build(&self, algorithm: Algorithm) -> Result<Built, Error> {
        Built::new(self.bnf(), algorithm).map_err(|too_large| Error::new(describe(&too_large)))
    }

    pub(super) fn bnf(&self) -> &bnf::Grammar {
        &self.0.bnf
    }

    pub(super) fn symbol(&self, name: &str) -> Option<Symbol> {
        let at: usize = self.0.symbols.partition_point(|&symbol| self.bnf().name(symbol) < name);
        self.0.symbols.get(at).copied().filter(|&symbol| self.bnf().name(symbol) == name)
    }

    fn rule(&self, name: &str) -> Option<usize> {
        self.symbol(name)?.nonterminal().map(NonterminalId::index)
    }
}

impl fmt::Debug for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Grammar").field("productions", &self.productions()).finish_non_exhaustive()
    }
}

/// One alternative of a rule. It displays as `E → E + T` or `A → ε`.
#[derive(Clone)]
pub struct Production {
    pub(super) grammar: Arc<bnf::Grammar>,
    pub(super) id: ProductionId,
}

impl Production {
    /// The nonterminal before the arrow.
    pub fn lhs(&self) -> &str {
        self.grammar.lhs_name(self.id)
    }

    /// The symbols after it.
    pub fn rhs(&self) -> impl ExactSizeIterator<Item = &str> {
        self.grammar.production(self.id).rhs.iter().map(|&symbol| self.grammar.name(symbol))
    }
}

impl fmt::Display for Production {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.grammar.production_text(self.id))
    }
}

impl fmt::Debug for Production {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Production").field("lhs", &self.lhs()).field("rhs", &Vec::from_iter(self.rhs())).finish()
    }
}

/// Productions are equal if they have the same names, whichever grammars they are from.
impl PartialEq for Production {
    fn eq(&self, other: &Self) -> bool {
        self.lhs() == other.lhs() && self.rhs().eq(other.rhs())
    }
}

impl Eq for Production {}

impl Hash for Production {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.lhs(), Vec::from_iter(self.rhs())).hash(state);
    }
}
