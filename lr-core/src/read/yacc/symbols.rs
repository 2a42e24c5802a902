//! The terminals of a Yacc file, each of which may have several spellings.

use super::dialect::Dialect;
use super::literal;
use super::parse::{Declared, File};
use super::scan::{Kind, Token};
use crate::grammar::{Precedence, Terminal};
use crate::support::{Diagnostic, TerminalId};
use std::collections::{HashMap, HashSet};

/// What is equal for two spellings of a token without any alias.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key<'a> {
    Text(&'a str),
    Character(u32),
}

/// One token.
struct Entry {
    terminal: Terminal,
    has_alias: bool,
    is_end: bool,
    /// Its number in the draft, once a rule has used it.
    id: Option<TerminalId>,
}

/// Every token, found by any of its spellings.
pub struct Tokens<'a> {
    indices: HashMap<Key<'a>, usize>,
    entries: Vec<Entry>,
    used: Vec<Terminal>,
    precedences: Vec<Precedence>,
    /// Whether `A`, `'A'` and `"A"` are one token.
    is_grmtools: bool,
}

impl<'a> Tokens<'a> {
    /// The tokens that `file` declares. An alias holds in the whole file, also above its declaration.
    pub fn new(file: &File<'a>, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let mut tokens: Self = Self {
            indices: HashMap::with_capacity(file.tokens.len()),
            entries: Vec::new(),
            used: Vec::new(),
            precedences: Vec::new(),
            is_grmtools: file.dialect == Dialect::Grmtools,
        };
        for declared in file.tokens.iter().filter(|declared| declared.symbol.kind != Kind::String) {
            let index: usize = tokens.declare(declared.symbol);
            tokens.entries[index].is_end |= declared.is_end;
            // grmtools has no `error`, so one that a file declares is an ordinary token.
            tokens.entries[index].terminal.is_error &= !tokens.is_grmtools;
            diagnostics.extend(declared.alias.and_then(|alias| tokens.add_alias(index, alias)));
        }
        for declared in &file.tokens {
            diagnostics.extend(tokens.rank(declared));
        }
        if file.dialect == Dialect::Yacc {
            tokens.compare_twins(file, diagnostics);
        }
        tokens
    }

    /// Warns of spellings that differ only in their quotes, which are two tokens to Bison and one to other tools.
    ///
    /// If one has a precedence and only the other is used, the author took them for one, and the precedence is shared.
    fn compare_twins(&mut self, file: &File<'a>, diagnostics: &mut Vec<Diagnostic>) {
        let alternatives = || file.rules.iter().flat_map(|rule| &rule.alternatives);
        let declared = file.tokens.iter().map(|declared| &declared.symbol);
        let symbols = alternatives().flat_map(|it| &it.items).chain(alternatives().flat_map(|it| &it.precedence));
        if !declared.chain(symbols.clone()).any(|symbol| symbol.kind == Kind::String) {
            return;
        }
        let are_twins = |one: Token<'_>, other: Token<'_>| (one.kind == Kind::String) != (other.kind == Kind::String);
        let mut used: HashMap<Key<'a>, Token<'a>> = HashMap::new();
        let mut seen: HashSet<Key<'a>> = HashSet::new();
        for &symbol in symbols.filter(|symbol| symbol.kind != Kind::Code) {
            let index: Option<&usize> = self.indices.get(&self.key(symbol));
            let is_plain: bool = index.map_or(symbol.kind != Kind::Name, |&index| !self.entries[index].has_alias);
            if !seen.insert(self.key(symbol)) || !is_plain {
                continue;
            }
            let first: Token<'a> = *used.entry(unquoted(symbol)).or_insert(symbol);
            if are_twins(first, symbol) {
                let message: String = format!("`{}` and `{}` are two tokens, as in Bison", first.text, symbol.text);
                let help: &str = "spell them alike if they are one, as Berkeley Yacc or grmtools would take them to be";
                diagnostics.push(Diagnostic::warning(symbol.place, message).help(help));
            }
        }
        for &Declared { symbol, .. } in file.tokens.iter().filter(|declared| declared.precedence.is_some()) {
            let Some(&twin) = used.get(&unquoted(symbol)).filter(|_| !seen.contains(&self.key(symbol))) else {
                continue;
            };
            let [declared, index]: [usize; 2] = [symbol, twin].map(|spelling| self.declare(spelling));
            if are_twins(symbol, twin) && self.get(index).precedence.is_none() && !self.entries[declared].has_alias {
                self.entries[index].terminal.precedence = self.entries[declared].terminal.precedence.take();
                let message: String = format!("`{}` is read as `{}`, which the rules use", symbol.text, twin.text);
                let note: &str = "Berkeley Yacc or grmtools would take them for one token, but Bison for two";
                diagnostics.push(Diagnostic::warning(symbol.place, message).note(note));
            }
        }
    }

    fn key(&self, symbol: Token<'a>) -> Key<'a> {
        match symbol.kind {
            Kind::Name if symbol.text == "YYerror" => Key::Text("error"),
            Kind::Name => Key::Text(symbol.text),
            _ if self.is_grmtools => Key::Text(literal::inside(symbol.text)),
            Kind::Character => literal::character(symbol.text).map_or(Key::Text(symbol.text), Key::Character),
            _ => Key::Text(symbol.text),
        }
    }

    /// The token that `symbol` spells, which is made if it is new.
    pub fn declare(&mut self, symbol: Token<'a>) -> usize {
        let key: Key<'a> = self.key(symbol);
        *self.indices.entry(key).or_insert_with(|| {
            let name: &str = if symbol.text == "YYerror" { "error" } else { symbol.text };
            let terminal = Terminal {
                name: name.to_owned(),
                place: symbol.place,
                is_error: name == "error",
                ..Terminal::default()
            };
            self.entries.push(Entry { terminal, has_alias: false, is_end: name == "YYEOF", id: None });
            self.entries.len() - 1
        })
    }

    /// The token that `symbol` spells, if it is declared or needs no declaration.
    pub fn find(&mut self, symbol: Token<'a>) -> Option<usize> {
        let is_built_in: bool = matches!(symbol.text, "error" | "YYerror" | "YYEOF" | "YYUNDEF");
        if symbol.kind != Kind::Name || is_built_in {
            return Some(self.declare(symbol));
        }
        self.indices.get(&self.key(symbol)).copied()
    }

    /// The token that keeps a rule from having `name`. In grmtools a rule may be called `error`, or `a` beside `'a'`.
    pub fn clash(&mut self, name: Token<'a>) -> Option<usize> {
        if !self.is_grmtools {
            return self.find(name);
        }
        self.indices.get(&self.key(name)).copied().filter(|&index| self.get(index).name == name.text)
    }

    fn add_alias(&mut self, index: usize, alias: Token<'a>) -> Option<Diagnostic> {
        let key: Key<'a> = self.key(alias);
        let message: String = match self.indices.get(&key) {
            Some(&owner) if owner == index => return None,
            Some(&owner) => format!("`{}` is already the alias of `{}`", alias.text, self.get(owner).name),
            None if self.entries[index].has_alias => format!("`{}` already has an alias", self.get(index).name),
            None => {
                self.entries[index].has_alias = true;
                self.indices.insert(key, index);
                return None;
            }
        };
        Some(Diagnostic::warning(alias.place, message).note("only the first declaration counts"))
    }

    fn rank(&mut self, declared: &Declared<'a>) -> Option<Diagnostic> {
        let Token { text, place, .. } = declared.symbol;
        let index: usize = self.declare(declared.symbol);
        let (level, associativity) = declared.precedence?;
        if let Some(first) = self.get(index).precedence {
            let problem: Diagnostic = Diagnostic::error(place, format!("`{text}` is given a precedence twice"));
            return Some(problem.label(self.precedences[first].place, "first given"));
        }
        self.entries[index].terminal.precedence = Some(self.precedences.len());
        self.precedences.push(Precedence { name: text.to_owned(), place, level, associativity });
        None
    }

    /// The token with this index.
    pub fn get(&self, index: usize) -> &Terminal {
        &self.entries[index].terminal
    }

    /// The name that each token was declared with.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.entries.iter().map(|entry| entry.terminal.name.as_str())
    }

    /// The terminal for a use in a rule. The first use names it.
    pub fn use_as(&mut self, index: usize, symbol: Token<'a>, diagnostics: &mut Vec<Diagnostic>) -> TerminalId {
        let entry: &mut Entry = &mut self.entries[index];
        *entry.id.get_or_insert_with(|| {
            if entry.is_end {
                let message: String = format!("`{}` stands for the end of input, but a rule uses it", symbol.text);
                let note: &str = "it is read as a token of its own, which comes before the end of input";
                diagnostics.push(Diagnostic::warning(symbol.place, message).note(note));
            }
            let name: &str = if entry.terminal.is_error { "error" } else { symbol.text };
            self.used.push(Terminal { name: name.to_owned(), is_written_end: entry.is_end, ..entry.terminal.clone() });
            TerminalId::new(self.used.len() - 1)
        })
    }

    /// The precedence of the end of input.
    pub fn end_precedence(&self) -> Option<usize> {
        self.entries.iter().filter(|entry| entry.is_end).find_map(|entry| entry.terminal.precedence)
    }

    /// The terminals and precedences of the draft.
    pub fn finish(mut self) -> (Vec<Terminal>, Vec<Precedence>) {
        let unused = self.entries.into_iter().filter(|entry| entry.id.is_none() && !entry.is_end);
        self.used.extend(unused.map(|entry| entry.terminal));
        (self.used, self.precedences)
    }
}

/// What is equal for two spellings that differ only in their quotes.
fn unquoted(symbol: Token<'_>) -> Key<'_> {
    match symbol.kind {
        Kind::Name => symbol.text.parse::<char>().map_or(Key::Text(symbol.text), |only| Key::Character(only.into())),
        _ => literal::character(symbol.text).map_or(Key::Text(literal::inside(symbol.text)), Key::Character),
    }
}
