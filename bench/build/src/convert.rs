//! Writes a Yacc grammar as a program for lr, with the parts that the programs of the peers share.
//! Each program parses, so that the parser is compiled.
//!
//! In a typed program the rules have [`TYPES`] types between them, and every production has an action of its own
//! that takes the values of all its rules.

use lr_core::__private::{Associativity, Grammar, NonterminalId, Production, Symbol};
use std::collections::BTreeMap;

/// How many types of values a typed program has.
pub const TYPES: usize = 32;

/// The types of values. Each owns memory, as a tree's node does.
pub fn types() -> String {
    let one = |n: usize| -> String {
        format!("pub struct V{n}(Box<usize>);\nfn v{n}(sum: usize) -> V{n} {{ V{n}(Box::new(sum)) }}\n")
    };
    (0..TYPES).map(one).collect()
}

/// The value of production `index`, from those of its rules, which are named by their places: `x0` and so on.
pub fn action(index: usize, production: &Production) -> String {
    let rules = production.rhs.iter().enumerate().filter(|(_, symbol)| matches!(symbol, Symbol::Nonterminal(_)));
    let sum: String = rules.map(|(place, _)| format!(" ^ *x{place}.0")).collect();
    format!("v{}({index}{sum})", production.lhs.index() % TYPES)
}

/// A name that every generator accepts.
pub fn name(symbol: Symbol) -> String {
    match symbol {
        Symbol::Terminal(id) => format!("T{}", id.index()),
        Symbol::Nonterminal(id) => format!("n{}", id.index()),
    }
}

/// The right-hand side, with each rule written by `bind` from its position and name.
pub fn symbols(production: &Production, bind: impl Fn(usize, String) -> String) -> String {
    let one = |(place, &symbol): (usize, &Symbol)| -> String {
        if matches!(symbol, Symbol::Nonterminal(_)) { bind(place, name(symbol)) } else { name(symbol) }
    };
    production.rhs.iter().enumerate().map(one).collect::<Vec<String>>().join(" ")
}

/// The name of an entry of `Grammar::precedences`.
pub fn precedence(grammar: &Grammar, index: usize) -> String {
    let terminal: Option<usize> = grammar.terminals.iter().position(|terminal| terminal.precedence == Some(index));
    terminal.map_or(format!("P{index}"), |terminal| format!("T{terminal}"))
}

/// One declaration for each level, loosest first. `words` are for left, right, nonassoc and a bare level.
pub fn levels(grammar: &Grammar, words: [&str; 4]) -> String {
    let mut levels: BTreeMap<usize, String> = BTreeMap::new();
    for (index, entry) in grammar.precedences.iter().enumerate() {
        let word: &str = match entry.associativity {
            Associativity::Left => words[0],
            Associativity::Right => words[1],
            Associativity::Nonassoc => words[2],
            Associativity::Level => words[3],
        };
        *levels.entry(entry.level).or_insert(word.into()) += &format!(" {}", precedence(grammar, index));
    }
    levels.into_values().map(|level| level + ";\n").collect()
}

/// The rules without the added start symbols.
pub fn rules(grammar: &Grammar) -> impl Iterator<Item = NonterminalId> {
    (0..grammar.nonterminals.len() - grammar.entries).map(NonterminalId::new)
}

/// `module` is what `lr import` printed.
pub fn imported(module: &str) -> Option<String> {
    let after = |start: &str| -> Option<&str> {
        let mut rests = module.lines().filter_map(|line| line.strip_prefix(start));
        rests.rfind(|rest| start.contains("grammar") || rest.ends_with('{'))?.split([' ', ';']).next()
    };
    Some(module.to_owned() + &lr_main(after("    pub grammar ")?, after("    pub ")?))
}

fn lr_main(grammar: &str, entry: &str) -> String {
    let tokens: &str = "let tokens: Vec<Token> = std::hint::black_box(Vec::new());";
    format!("fn main() {{ {tokens} println!(\"{{}}\", {grammar}::{entry}().parse(tokens).is_ok()); }}\n")
}

/// `module` is what `lr import` printed, which says how many conflicts to expect.
pub fn typed_lr(grammar: &Grammar, module: &str) -> String {
    let start: Symbol = grammar.productions[0].rhs[0];
    let conflicts: &str = module.lines().find(|line| line.trim_start().starts_with("#[conflicts")).unwrap_or_default();
    let variants: String = (0..grammar.end().index()).map(|n| format!("T{n}, ")).collect();
    let tokens: String = (0..grammar.end().index()).map(|n| format!("T{n} = Token::T{n},\n")).collect();
    let mut text: String = format!("{}pub enum Token {{ {variants} }}\n", types());
    text += &format!("lr_macros::grammar! {{\n{conflicts}\ngrammar G;\ntokens for Token {{\n{tokens}}}\n");
    text += &format!("precedence {{\n{}}}\n", levels(grammar, ["left", "right", "nonassoc", "level"]));
    for rule in rules(grammar) {
        let visibility: &str = if Symbol::Nonterminal(rule) == start { "pub " } else { "" };
        text += &format!("{visibility}n{}: V{} {{\n", rule.index(), rule.index() % TYPES);
        for &id in &grammar.nonterminals[rule.index()].productions {
            let production: &Production = grammar.production(id);
            if let Some(index) = production.precedence.filter(|_| production.names_precedence) {
                text += &format!("#[prec({})] ", precedence(grammar, index));
            }
            let symbols: String = symbols(production, |place, name| format!("x{place}:{name}"));
            text += &format!("{symbols} => {},\n", action(id.index(), production));
        }
        text += "}\n";
    }
    text + "}\n" + &lr_main("G", &name(start))
}
