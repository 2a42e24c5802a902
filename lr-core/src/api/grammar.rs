//! A grammar and its sets.

use super::error::{Error, Lines, Warning, describe};
use super::table::Table;
use crate::grammar as bnf;
use crate::grammar::{Algorithm, Sets};
use crate::read::textbook;
use crate::support::{BitSet, Diagnostic, NonterminalId, Symbol, TerminalId};
use crate::table::Built;
use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

/// A context-free grammar, with a start rule added and useless rules dropped. It is cheap to clone.
#[derive(Clone)]
pub struct Grammar(Arc<Parts>);

struct Parts {
    bnf: bnf::Grammar,
    sets: Sets,
    symbols: BTreeMap<String, Symbol>,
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
        let textbook::Reading { grammar, mut diagnostics, notes } = textbook::read(text, None);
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
        let grammar: Option<bnf::Grammar> = crate::read::yacc::read(text, &mut diagnostics).map(|(grammar, _)| grammar);
        Self::new(text, grammar, diagnostics)
    }

    fn new(text: &str, bnf: Option<bnf::Grammar>, mut diagnostics: Vec<Diagnostic>) -> Result<Self, Error> {
        let lines: Lines = Lines::new(text);
        diagnostics.sort_by_key(|diagnostic| diagnostic.place.start);
        if let Some(error) = diagnostics.iter().find(|diagnostic| diagnostic.is_error()) {
            return Err(Error::at(&lines, error));
        }
        let bnf: bnf::Grammar = bnf.ok_or_else(|| Error::new("the grammar has no rules"))?;
        let terminals = (0..bnf.terminals.len()).map(|index| Symbol::Terminal(TerminalId::new(index)));
        let rules = (0..bnf.nonterminals.len()).map(|index| Symbol::Nonterminal(NonterminalId::new(index)));
        let production = |production: &bnf::Production| Production {
            lhs: bnf.name(Symbol::Nonterminal(production.lhs)).into(),
            rhs: production.rhs.iter().map(|&symbol| bnf.name(symbol).into()).collect(),
        };
        Ok(Self(Arc::new(Parts {
            sets: Sets::new(&bnf),
            symbols: terminals.chain(rules).map(|symbol| (bnf.name(symbol).into(), symbol)).collect(),
            productions: bnf.productions.iter().map(production).collect(),
            warnings: diagnostics.iter().map(|warning| Warning::at(&lines, warning)).collect(),
            bnf,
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
        let bnf::Grammar { nonterminals, entries, .. } = self.bnf();
        nonterminals[..nonterminals.len() - entries].iter().map(|nonterminal| &*nonterminal.name)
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
        Some(self.names(&self.0.sets.first[self.rule(nonterminal)?]))
    }

    /// The terminals that can come after `nonterminal`, in the same order, or `None` if there is no such nonterminal.
    pub fn follow(&self, nonterminal: &str) -> Option<Vec<&str>> {
        Some(self.names(&self.0.sets.follow[self.rule(nonterminal)?]))
    }

    /// Builds the states and their table. Conflicts are no error: see [`Table::conflicts`].
    ///
    /// # Errors
    ///
    /// If there would be too many states to hold.
    pub fn table(&self, algorithm: Algorithm) -> Result<Table, Error> {
        let built: Built = Built::new(self.bnf(), algorithm).map_err(|refusal| Error::new(describe(&refusal)))?;
        Ok(Table::new(self.clone(), built))
    }

    pub(super) fn bnf(&self) -> &bnf::Grammar {
        &self.0.bnf
    }

    pub(super) fn symbol(&self, name: &str) -> Option<Symbol> {
        self.0.symbols.get(name).copied()
    }

    fn rule(&self, name: &str) -> Option<usize> {
        if let Symbol::Nonterminal(id) = self.symbol(name)? { Some(id.index()) } else { None }
    }

    fn names(&self, terminals: &BitSet) -> Vec<&str> {
        terminals.iter().map(|index| &*self.bnf().terminals[index].name).collect()
    }
}

impl fmt::Debug for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Grammar").field("productions", &self.productions()).finish_non_exhaustive()
    }
}

/// One alternative of a rule. It displays as `E → E + T` or `A → ε`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Production {
    lhs: String,
    rhs: Vec<String>,
}

impl Production {
    /// The nonterminal before the arrow.
    pub fn lhs(&self) -> &str {
        &self.lhs
    }

    /// The symbols after it.
    pub fn rhs(&self) -> impl ExactSizeIterator<Item = &str> {
        self.rhs.iter().map(String::as_str)
    }
}

impl fmt::Display for Production {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} → {}", self.lhs, if self.rhs.is_empty() { "ε".into() } else { self.rhs.join(" ") })
    }
}
