//! From a parsed file to a grammar: names are looked up, mid-rule actions become rules, and useless rules go.

use super::parse::{Alternative, File};
use super::scan::{Kind, Token};
use super::symbols::Tokens;
use crate::grammar::{Draft, Grammar, Nonterminal, Production, Usefulness};
use crate::read::useless::report_useless;
use crate::support::{Diagnostic, MOST_SUGGESTIONS, NonterminalId, Place, Symbol, TerminalId, has_errors};
use std::collections::{HashMap, HashSet};

/// What the names of mid-rule actions start with.
const MID_RULE: &str = "$@";

/// The grammar of `file`, which has at least one rule, unless `diagnostics` has or gets an error.
pub fn resolve(file: &File<'_>, diagnostics: &mut Vec<Diagnostic>) -> Option<Grammar> {
    let mut resolver: Resolver<'_, '_> = Resolver {
        tokens: Tokens::new(file, diagnostics),
        rules: HashMap::with_capacity(file.rules.len()),
        undefined: HashSet::new(),
        draft: Draft::default(),
        mid_rules: 0,
        diagnostics,
    };
    let heads: Vec<NonterminalId> = file.rules.iter().map(|rule| resolver.define(rule.name, "has rules")).collect();
    for &name in &file.nonterminals {
        resolver.define(name, "is declared with `%nterm`");
    }
    for (rule, &lhs) in file.rules.iter().zip(&heads) {
        for alternative in &rule.alternatives {
            resolver.add(lhs, alternative, file.has_default_precedence);
        }
    }
    resolver.draft.entries = if file.starts.is_empty() { vec![heads[0]] } else { resolver.entries(&file.starts) };
    let Resolver { tokens, mut draft, .. } = resolver;
    if has_errors(diagnostics) {
        return None;
    }
    let end_precedence: Option<usize> = tokens.end_precedence();
    (draft.terminals, draft.precedences) = tokens.finish();
    let unused: HashSet<&str> = file.unused.iter().copied().collect();
    let useful: Usefulness = draft.usefulness();
    report_useless(&draft, &useful, |name| !name.starts_with(MID_RULE) && !unused.contains(name), diagnostics);
    let mut grammar: Grammar = draft.finish(&useful)?;
    let end: TerminalId = grammar.end();
    grammar.terminals[end.index()].precedence = end_precedence;
    Some(grammar)
}

struct Resolver<'a, 'd> {
    tokens: Tokens<'a>,
    rules: HashMap<&'a str, NonterminalId>,
    undefined: HashSet<&'a str>,
    draft: Draft,
    mid_rules: usize,
    diagnostics: &'d mut Vec<Diagnostic>,
}

impl<'a> Resolver<'a, '_> {
    fn define(&mut self, name: Token<'a>, how: &str) -> NonterminalId {
        if let Some(&id) = self.rules.get(name.text) {
            return id;
        }
        if let Some(token) = self.tokens.clash(name) {
            let problem: Diagnostic = Diagnostic::error(name.place, format!("`{}` is a token, but {how}", name.text));
            let declared: Place = self.tokens.get(token).place;
            let is_built_in: bool = declared == name.place;
            self.diagnostics.push(if is_built_in { problem } else { problem.label(declared, "declared") });
        }
        let id: NonterminalId = self.add_nonterminal(name.text.to_owned(), name.place);
        self.rules.insert(name.text, id);
        id
    }

    fn add_nonterminal(&mut self, name: String, place: Place) -> NonterminalId {
        self.draft.nonterminals.push(Nonterminal { name, place, ..Nonterminal::default() });
        NonterminalId::new(self.draft.nonterminals.len() - 1)
    }

    fn add(&mut self, lhs: NonterminalId, alternative: &Alternative<'a>, has_default_precedence: bool) {
        let precedence: Option<usize> = alternative.precedence.and_then(|symbol| self.precedence(symbol));
        let rhs: Vec<Symbol> = alternative.items.iter().filter_map(|&item| self.symbol(item)).collect();
        let names_precedence: bool = alternative.precedence.is_some() || !has_default_precedence;
        self.draft.productions.push(Production {
            precedence,
            names_precedence,
            ..Production::new(lhs, rhs, alternative.place)
        });
    }

    fn symbol(&mut self, item: Token<'a>) -> Option<Symbol> {
        if item.kind == Kind::Code {
            return Some(Symbol::Nonterminal(self.mid_rule(item)));
        }
        if let Some(&id) = self.rules.get(item.text) {
            return Some(Symbol::Nonterminal(id));
        }
        let Some(token) = self.tokens.find(item) else {
            self.report_undefined(item, format!("`{}` is not declared as a token, and has no rules", item.text));
            return None;
        };
        Some(Symbol::Terminal(self.tokens.use_as(token, item, self.diagnostics)))
    }

    /// An empty rule for `action`. As in Bison, its production comes before the one that holds it.
    fn mid_rule(&mut self, action: Token<'a>) -> NonterminalId {
        self.mid_rules += 1;
        // Only the brace: the whole action can be the place of the alternative around it.
        let place: Place = Place::new(action.place.start, action.place.start + 1);
        let id: NonterminalId = self.add_nonterminal(format!("{MID_RULE}{}", self.mid_rules), place);
        self.draft.productions.push(Production::new(id, Vec::new(), place));
        id
    }

    fn precedence(&mut self, symbol: Token<'a>) -> Option<usize> {
        let Token { text, place, .. } = symbol;
        if self.rules.contains_key(text) {
            self.diagnostics.push(Diagnostic::error(place, format!("`%prec` needs a token, but `{text}` is a rule")));
            return None;
        }
        let token: usize = self.tokens.find(symbol).unwrap_or_else(|| {
            let message: String = format!("`{text}` is not declared, so this alternative has no precedence");
            self.diagnostics.push(Diagnostic::warning(place, message));
            self.tokens.declare(symbol)
        });
        self.tokens.get(token).precedence
    }

    fn entries(&mut self, starts: &[Token<'a>]) -> Vec<NonterminalId> {
        let mut entries: Vec<NonterminalId> = Vec::new();
        let mut seen: HashSet<&str> = HashSet::new();
        for &start in starts.iter().filter(|start| seen.insert(start.text)) {
            if let Some(&id) = self.rules.get(start.text) {
                entries.push(id);
            } else if self.tokens.find(start).is_some() {
                let message: String = format!("the start symbol `{}` is a token", start.text);
                self.diagnostics.push(Diagnostic::error(start.place, message));
            } else {
                self.report_undefined(start, format!("the start symbol `{}` has no rules", start.text));
            }
        }
        entries
    }

    /// Reports a name once, however often it is used.
    fn report_undefined(&mut self, name: Token<'a>, message: String) {
        if self.undefined.insert(name.text) {
            let rules = self.draft.nonterminals.iter().map(|rule| rule.name.as_str());
            let known = rules.filter(|rule| !rule.starts_with(MID_RULE)).chain(self.tokens.names());
            let problem: Diagnostic = Diagnostic::error(name.place, message);
            let suggests: bool = self.undefined.len() <= MOST_SUGGESTIONS;
            self.diagnostics.push(if suggests { problem.suggest(name.text, known) } else { problem });
        }
    }
}
