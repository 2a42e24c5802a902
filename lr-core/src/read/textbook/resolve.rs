//! From alternatives and directives to a grammar. A name with a rule is a nonterminal, and any other a terminal.

use super::alternatives::{Alternative, bodies};
use super::atom::{Atom, Kind, list, span};
use super::split::{Names, split};
use super::suspects::note_suspects;
use super::{Log, Symbols};
use crate::grammar::{
    Algorithm, Associativity, Counts, Draft, Expect, Grammar, Nonterminal, Precedence, Production, Settings, Terminal,
    Usefulness,
};
use crate::read::useless::report_useless;
use crate::support::{Diagnostic, Map, NonterminalId, Symbol, TerminalId, has_errors};
use std::collections::{HashMap, HashSet};

/// What the `%` lines say.
#[derive(Default)]
struct Declared {
    tokens: Vec<Atom>,
    precedences: Vec<Precedence>,
    start: Option<Atom>,
    expect: Option<Expect>,
}

/// The grammar, given at least one alternative.
pub fn resolve(
    mut alternatives: Vec<Alternative>,
    directives: &[Vec<Atom>],
    symbols: Option<Symbols>,
    log: &mut Log,
) -> Option<(Grammar, Settings)> {
    let mut declared: Declared = Declared::default();
    for directive in directives {
        declared.add(directive, log);
    }
    let names: Names = Names {
        heads: alternatives.iter().map(|alternative| alternative.head.text.clone()).collect(),
        tokens: declared.tokens.iter().map(|token| token.text.clone()).collect(),
    };
    for token in declared.tokens.iter().filter(|token| token.kind != Kind::Quoted && names.heads.contains(&token.text))
    {
        log.error(
            token.place,
            format!("`{}` is declared as a terminal, but has a rule", token.text),
            "remove one of the two",
        );
    }
    let cause: Option<Atom> = split(&mut alternatives, &names, symbols, log);
    let ebnf: Option<Atom> = note_suspects(&alternatives, &names, log);
    let mut start: Atom = declared.start.clone().unwrap_or_else(|| alternatives[0].head.clone());
    let added: Option<Atom> = take_start_rule(&mut alternatives, &mut start, &names, log);
    let mut draft: Draft = draft(&alternatives, &declared, log);
    let is_start = |rule: &Nonterminal| -> bool { rule.name == start.text || rule.name == format!("<{}>", start.text) };
    let Some(entry) = draft.nonterminals.iter().position(is_start) else {
        log.error(start.place, format!("the start symbol `{}` has no rules", start.text), "name a nonterminal");
        return None;
    };
    draft.entries.push(NonterminalId::new(entry));
    settle_names(&mut draft, log);
    if let Some(Atom { text, place, .. }) = cause {
        let terminals: String = list(draft.terminals.iter().map(|terminal| &*terminal.name));
        let terminals: &str = if terminals.is_empty() { "none" } else { &terminals };
        log.note_split(
            place,
            format!("`{text}` is read as several symbols, and the terminals are {terminals}"),
            Symbols::Words,
        );
    }
    let useful: Usefulness = draft.usefulness();
    let mut useless: Vec<Diagnostic> = Vec::new();
    report_useless(&draft, &useful, |_| true, &mut useless);
    if let (Some(sign), Some(error)) = (ebnf, useless.iter_mut().find(|problem| problem.is_error())) {
        error.message += &format!(", perhaps because EBNF is not read and `{}` is a terminal", sign.text);
    }
    if !has_errors(&log.diagnostics) {
        log.diagnostics.append(&mut useless);
    }
    // A terminal that only a dropped rule has would be an empty column in every table.
    let mut grammar: Grammar = draft.finish(&useful)?;
    grammar.terminals.retain(|terminal| useful.terminals.get(terminal.origin).is_none_or(|&is_used| is_used));
    if let Some(added) = added {
        grammar.nonterminals.last_mut()?.name = bare(&added.text).into();
    }
    Some((grammar, Settings { algorithm: Algorithm::Lalr, expect: declared.expect, is_glr: false }))
}

impl Declared {
    fn add(&mut self, words: &[Atom], log: &mut Log) {
        let name: &str = &words[0].text;
        let arguments: &[Atom] = &words[1..];
        let associativity: Associativity = match (name, arguments) {
            ("%left", [_, ..]) => Associativity::Left,
            ("%right", [_, ..]) => Associativity::Right,
            ("%nonassoc", [_, ..]) => Associativity::Nonassoc,
            ("%precedence", [_, ..]) => Associativity::Level,
            ("%token", [_, ..]) => return self.tokens.extend_from_slice(arguments),
            ("%start", [start]) if self.start.is_none() => return self.start = Some(start.clone()),
            ("%expect" | "%expect-rr", [count]) if count.text.parse::<usize>().is_ok() => {
                let first = Expect { counts: Counts::default(), per_core: false, place: span(words) };
                let Counts { shift_reduce, reduce_reduce } = &mut self.expect.get_or_insert(first).counts;
                let counted: &mut usize = if name == "%expect" { shift_reduce } else { reduce_reduce };
                return *counted = count.text.parse().unwrap_or_default();
            }
            _ => {
                let help: &str = "write `%left`, `%right`, `%nonassoc` or `%token` with names, one `%start` with one name, or `%expect` with a number; a Yacc file needs its `%%` line";
                return log.error(span(words), format!("cannot read this `{name}` line"), help);
            }
        };
        let level: usize = self.precedences.last().map_or(0, |last| last.level + 1);
        self.tokens.extend_from_slice(arguments);
        self.precedences.extend(arguments.iter().map(|word| Precedence {
            name: word.text.clone(),
            place: word.place,
            level,
            associativity,
        }));
    }
}

/// Removes the `$` that ends the start rule, and the rule itself if it is rule 0, whose head is then given.
fn take_start_rule(
    alternatives: &mut Vec<Alternative>,
    start: &mut Atom,
    names: &Names,
    log: &mut Log,
) -> Option<Atom> {
    let names_rule = |symbol: &Atom| -> bool { symbol.kind != Kind::Quoted && names.heads.contains(&symbol.text) };
    if bodies(alternatives).any(|symbol| names_rule(symbol) && symbol.text == start.text) {
        return None;
    }
    let own: Vec<usize> = (0..alternatives.len()).filter(|&at| alternatives[at].head.text == start.text).collect();
    let has_end: bool = bodies(alternatives).filter(|symbol| symbol.is_any("$")).count() == own.len()
        && own.iter().all(|&at| matches!(&alternatives[at].body[..], [_, .., last] if last.is_any("$")));
    if has_end {
        for end in own.iter().filter_map(|&at| alternatives[at].body.pop()) {
            log.note(
                end.place,
                "`$` at the end of the start rule is read as the end of input; write `'$'` for a terminal",
            );
        }
    }
    let &[at] = &own[..] else { return None };
    let [inner] = &alternatives[at].body[..] else { return None };
    if !names_rule(inner) || !(has_end || bare(&start.text).ends_with('\'')) {
        return None;
    }
    *start = inner.clone();
    Some(alternatives.remove(at).head)
}

fn draft(alternatives: &[Alternative], declared: &Declared, log: &mut Log) -> Draft {
    let mut draft: Draft = Draft { precedences: declared.precedences.clone(), ..Draft::default() };
    let mut levels: HashMap<&str, usize> = HashMap::new();
    for (index, Precedence { name, place, .. }) in declared.precedences.iter().enumerate() {
        if levels.insert(name, index).is_some() {
            log.error(*place, format!("`{name}` is given a precedence twice"), "remove one of the two");
        }
    }
    let mut rules: Map<&str, Nonterminal> = Map::default();
    for Atom { text, place, .. } in alternatives.iter().map(|alternative| &alternative.head) {
        rules.entry(text).or_insert_with(|| Nonterminal {
            name: text.clone(),
            place: *place,
            ..Nonterminal::default()
        });
    }
    let mut terminals: Map<&str, Terminal> = Map::default();
    let mut seen: HashSet<(NonterminalId, Vec<Symbol>)> = HashSet::new();
    for alternative in alternatives {
        let lhs = NonterminalId::new(rules.get_index_of(&*alternative.head.text).expect("every head is a rule"));
        let mut production = Production::new(lhs, Vec::new(), alternative.place);
        for Atom { kind, text, place, .. } in &alternative.body {
            if let Some(index) = rules.get_index_of(&**text).filter(|_| *kind != Kind::Quoted) {
                production.rhs.push(Symbol::Nonterminal(NonterminalId::new(index)));
                continue;
            }
            let precedence: Option<usize> = levels.get(&**text).copied();
            let entry = terminals.entry(text);
            production.rhs.push(Symbol::Terminal(TerminalId::new(entry.index())));
            entry.or_insert_with(|| Terminal { name: text.clone(), place: *place, precedence, ..Terminal::default() });
        }
        if let Some(Atom { text, place, .. }) = &alternative.precedence {
            production.precedence = levels.get(&**text).copied();
            production.names_precedence = true;
            if production.precedence.is_none() {
                log.error(
                    *place,
                    format!("`{text}` has no precedence"),
                    "list it after `%left`, `%right` or `%nonassoc`",
                );
            }
        }
        if !seen.insert((production.lhs, production.rhs.clone())) {
            let message: String = format!("`{}` has this alternative twice", alternative.head.text);
            log.warn(alternative.place, message, "remove one, since the two are in conflict");
        }
        draft.productions.push(production);
    }
    let named: HashSet<usize> = draft.productions.iter().filter_map(|production| production.precedence).collect();
    for (index, Precedence { name, place, .. }) in declared.precedences.iter().enumerate() {
        if !terminals.contains_key(&**name) && !named.contains(&index) {
            log.diagnostics.push(Diagnostic::warning(*place, format!("`{name}` has a precedence, but is in no rule")));
        }
    }
    Draft { nonterminals: rules.into_values().collect(), terminals: terminals.into_values().collect(), ..draft }
}

/// A name without its angle brackets, if it is one word.
fn bare(name: &str) -> &str {
    name.strip_prefix('<').and_then(|name| name.strip_suffix('>')).filter(|name| !name.contains(' ')).unwrap_or(name)
}

/// Keeps brackets and quotes only where a name would be unclear without them.
fn settle_names(draft: &mut Draft, log: &mut Log) {
    let rules: HashSet<String> = draft.nonterminals.iter().map(|rule| rule.name.clone()).collect();
    let tokens: HashSet<String> = draft.terminals.iter().map(|terminal| terminal.name.clone()).collect();
    for Terminal { name, place, .. } in &mut draft.terminals {
        if name == "$" {
            log.note(*place, "`$` is read as a terminal, and shown as `'$'` to tell it from the end of input");
        }
        if rules.contains(name) || name.contains(' ') && !name.starts_with('<') || name == "$" || name == "ε" {
            *name = format!("'{name}'");
        }
    }
    for Nonterminal { name, .. } in &mut draft.nonterminals {
        if !rules.contains(bare(name)) && !tokens.contains(bare(name)) {
            *name = bare(name).into();
        }
    }
}
