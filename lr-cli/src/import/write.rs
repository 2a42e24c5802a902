//! Lays out the Rust text.

use super::names::{ENUM, Names};
use super::plan::Plan;
use lr_core::__private::{
    Associativity, Counts, Fork, Grammar, NonterminalId, Prefer, ProductionId, Standing, Symbol, TerminalId,
};
use std::collections::{BTreeMap, BTreeSet};

const INDENT: &str = "    ";

/// Where a level of precedence goes on to another line.
const WIDTH: usize = 100;

/// The whole file. The enum has unused tokens too, since a lexer may make them, but not those that stand for a `%prec`.
pub fn file(grammar: &Grammar, names: &Names, plan: &Plan) -> String {
    let named: BTreeSet<usize> = grammar.productions.iter().filter_map(|production| production.precedence).collect();
    let variants = grammar.terminals.iter().zip(&names.variants).zip(&plan.is_used);
    let variants = variants.filter_map(|((terminal, variant), &is_used)| {
        if !is_used && terminal.precedence.is_some_and(|entry| named.contains(&entry)) {
            return None;
        }
        let spelling: String = terminal.name.replace(char::is_control, " ");
        let doc: String = if spelling.contains('`') { format!("`` {spelling} ``") } else { format!("`{spelling}`") };
        Some(format!("/// {doc}\n{},", variant.as_ref()?))
    });
    let tokens: String = block(&format!("pub enum {ENUM}"), variants);
    let rules: String = block("grammar!", [body(grammar, names, plan)]);
    format!(
        "use lr_macros::grammar;\n\n/// What the lexer gives [`{}`].\n#[derive(Clone, Copy, Debug, PartialEq, Eq)]\n{tokens}\n\n{rules}\n",
        names.grammar
    )
}

/// What goes between the braces of `grammar!`.
pub fn body(grammar: &Grammar, names: &Names, plan: &Plan) -> String {
    let writer = Writer { grammar, names, plan };
    let mut items: Vec<String> = vec![writer.header(), writer.tokens()];
    items.extend(writer.precedence());
    items.extend(plan.rules.iter().map(|&id| writer.rule(id)));
    items.join("\n\n")
}

struct Writer<'a> {
    grammar: &'a Grammar,
    names: &'a Names,
    plan: &'a Plan,
}

impl Writer<'_> {
    fn header(&self) -> String {
        let mut lines: Vec<String> =
            vec!["/// The parser. It only recognises until its rules get types and actions.".into()];
        lines.extend(self.plan.algorithm.map(|algorithm| format!("#[algorithm({})]", algorithm.name())));
        if self.grammar.forks_all.is_some() {
            lines.push("#[fork]".into());
        } else if self.plan.conflicts != Counts::default() {
            let Counts { shift_reduce, reduce_reduce } = self.plan.conflicts;
            lines.push(format!("#[conflicts(shift_reduce = {shift_reduce}, reduce_reduce = {reduce_reduce})]"));
        }
        lines.push(format!("pub grammar {};", self.names.grammar));
        lines.join("\n")
    }

    fn tokens(&self) -> String {
        let all = self.names.terminals.iter().zip(&self.names.variants).zip(&self.plan.is_used);
        let used = all.filter_map(|((name, variant), &is_used)| Some((name, variant.as_ref().filter(|_| is_used)?)));
        block(&format!("tokens for {ENUM}"), used.map(|(name, variant)| format!("{name} = {ENUM}::{variant},")))
    }

    fn precedence(&self) -> Option<String> {
        let mut levels: BTreeMap<usize, String> = BTreeMap::new();
        for (index, entry) in self.grammar.precedences.iter().enumerate().filter(|&(index, _)| self.plan.is_kept[index])
        {
            let keyword: &str = match entry.associativity {
                Associativity::Left => "left",
                Associativity::Right => "right",
                Associativity::Nonassoc => "nonassoc",
                Associativity::Level => "level",
            };
            let level: &mut String = levels.entry(entry.level).or_insert_with(|| keyword.into());
            let name: &str = &self.names.precedences[index];
            let is_full: bool = level.lines().next_back().is_some_and(|line| line.len() + name.len() > WIDTH);
            *level += &if is_full { format!("\n{INDENT}{name}") } else { format!(" {name}") };
        }
        (!levels.is_empty()).then(|| block("precedence", levels.into_values().map(|level| level + ";")))
    }

    fn rule(&self, id: NonterminalId) -> String {
        let starts = &self.grammar.productions[..self.grammar.entries];
        let name: &str = &self.names.rules[id.index()];
        let head: String = match starts.iter().any(|start| start.rhs == [Symbol::Nonterminal(id)]) {
            // An entry point is a function.
            true if name.contains(char::is_uppercase) || name.contains("__") => {
                format!("#[allow(non_snake_case)]\npub {name}")
            }
            true => format!("pub {name}"),
            false => name.into(),
        };
        match &self.grammar.nonterminals[id.index()].productions[..] {
            &[only] if self.grammar.production(only).rhs.len() < 2 => {
                format!("{head} {{ {} }}", self.alternative(only))
            }
            productions => block(&head, productions.iter().map(|&id| self.alternative(id) + ",")),
        }
    }

    /// The tokens of a `#[prefer]` or a `#[fork]`, each after a comma.
    fn named(&self, terminals: &Option<Vec<TerminalId>>) -> String {
        terminals.iter().flatten().map(|id| format!(", {}", self.names.terminals[id.index()])).collect()
    }

    fn alternative(&self, id: ProductionId) -> String {
        let symbols: &[Symbol] = &self.grammar.production(id).rhs;
        let precedence: Option<usize> = self.plan.named_precedence(self.grammar, id);
        let mut words: Vec<String> = Vec::new();
        words.extend(precedence.map(|entry| format!("#[prec({})]", self.names.precedences[entry])));
        for Prefer { reduce, terminals, .. } in &self.plan.prefers[id.index()] {
            words.push(format!("#[prefer({}{})]", if *reduce { "reduce" } else { "shift" }, self.named(terminals)));
        }
        for Fork { standing, terminals, .. } in &self.grammar.production(id).forks {
            words.push(match standing {
                Standing::Wins => format!("#[fork(reduce{})]", self.named(terminals)),
                Standing::Yields => format!("#[fork(shift{})]", self.named(terminals)),
                Standing::Shifts | Standing::Even => "#[fork]".into(),
            });
        }
        words.extend(symbols.iter().map(|symbol| match symbol {
            Symbol::Terminal(id) => self.names.terminals[id.index()].clone(),
            Symbol::Nonterminal(id) => self.names.rules[id.index()].clone(),
        }));
        words.extend(symbols.is_empty().then(|| "()".into()));
        words.join(" ")
    }
}

/// `head`, and then the lines of `items` indented between braces.
fn block(head: &str, items: impl IntoIterator<Item = String>) -> String {
    let mut text: String = format!("{head} {{\n");
    for item in items {
        for line in item.lines() {
            text.extend([if line.is_empty() { "" } else { INDENT }, line, "\n"]);
        }
    }
    text + "}"
}
