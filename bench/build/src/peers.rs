//! Writes a Yacc grammar as a program for each peer that can take it. LALRPOP cannot, since it settles no conflict.

use crate::convert::{TYPES, action, levels, name, precedence, rules, symbols, types};
use lr_core::__private::{Grammar, NonterminalId, Production, Symbol, Table};
use std::collections::BTreeSet;

/// A parser generator for Rust.
pub struct Peer {
    pub name: &'static str,
    /// What follows `[dependencies]`.
    pub manifest: &'static str,
    /// The path and text of each file, from a grammar, its LALR(1) table, and whether it is to be typed.
    pub write: fn(&Grammar, &Table, bool) -> Files,
}

type Files = Vec<(&'static str, String)>;

pub const POMELO: Peer = Peer { name: "pomelo", manifest: "pomelo = '0.2'", write: pomelo };
pub const RUSTY_LR: Peer = Peer { name: "RustyLR", manifest: "rusty_lr = '4.7'", write: rusty_lr };
pub const GAZELLE: Peer =
    Peer { name: "Gazelle", manifest: "gazelle-macros = '0.9'\ngazelle-parser = '0.9'", write: gazelle };
pub const LRPAR: Peer = Peer {
    name: "lrpar",
    manifest: "cfgrammar = '0.15'\nlrlex = '0.15'\nlrpar = '0.15'\n\
               [build-dependencies]\ncfgrammar = '0.15'\nlrlex = '0.15'\nlrpar = '0.15'",
    write: lrpar,
};

/// The productions that `table` has in a conflict.
fn rivals(table: &Table) -> BTreeSet<usize> {
    table.conflicts.iter().flat_map(|cell| &cell.rivals.reductions).map(|id| id.index()).collect()
}

fn start(grammar: &Grammar) -> String {
    name(grammar.productions[0].rhs[0])
}

/// The alternatives of a rule, each written from its number and production, with bars between.
fn alternatives(grammar: &Grammar, rule: NonterminalId, write: impl Fn(usize, &Production) -> String) -> String {
    let ids = grammar.nonterminals[rule.index()].productions.iter();
    ids.map(|&id| write(id.index(), grammar.production(id))).collect::<Vec<String>>().join("\n| ")
}

/// The `%prec` of a production that has one.
fn prec(grammar: &Grammar, production: &Production) -> String {
    let named: Option<usize> = production.precedence.filter(|_| production.names_precedence);
    named.map_or(String::new(), |index| format!(" %prec {}", precedence(grammar, index)))
}

/// pomelo refuses a conflict. So the productions that `table` has in one get levels of their own,
/// with the first as the tightest, since Yacc would choose that one.
fn pomelo(grammar: &Grammar, table: &Table, is_typed: bool) -> Files {
    let rivals: BTreeSet<usize> = rivals(table);
    let mut text: String = if is_typed { types() } else { String::new() };
    text += "pomelo::pomelo! {\n%include { use super::*; }\n";
    text.extend(rivals.iter().rev().map(|index| format!("%nonassoc R{index};\n")));
    text += &levels(grammar, ["%left", "%right", "%nonassoc", "%nonassoc"]);
    if is_typed {
        text.extend(rules(grammar).map(|rule| format!("%type n{} V{};\n", rule.index(), rule.index() % TYPES)));
    }
    text += &format!("start ::= {};\n", start(grammar));
    for (index, production) in grammar.productions.iter().enumerate().skip(grammar.entries) {
        let bind = |place: usize, name: String| if is_typed { format!("{name}(x{place})") } else { name };
        text += &format!("n{} ::= {}", production.lhs.index(), symbols(production, bind));
        // Lemon would take the precedence of the first token, where Yacc takes the last.
        let level: Option<String> = production.precedence.map(|index| precedence(grammar, index));
        text.extend(rivals.get(&index).map(|index| format!("R{index}")).or(level).map(|name| format!(" [{name}]")));
        text += &if is_typed { format!(" {{ {} }}\n", action(index, production)) } else { ";\n".into() };
    }
    text += "}
fn main() {
    let tokens: Vec<parser::Token> = std::hint::black_box(Vec::new());
    let mut parser: parser::Parser = parser::Parser::new();
    println!(\"{}\", tokens.into_iter().all(|token| parser.parse(token).is_ok()) && parser.end_of_input().is_ok());
}
";
    vec![("src/main.rs", text)]
}

/// RustyLR has no `%nonassoc`, so those levels are `%left`.
fn rusty_lr(grammar: &Grammar, table: &Table, is_typed: bool) -> Files {
    let rivals: BTreeSet<usize> = rivals(table);
    let variants: String = (0..grammar.end().index()).map(|n| format!("T{n}, ")).collect();
    let mut text: String = if is_typed { types() } else { String::new() };
    text += &format!("#[derive(Clone)]\npub enum Token {{ {variants} }}\n");
    text += &format!("rusty_lr::lr1! {{\n%lalr;\n%tokentype Token;\n%start {};\n", start(grammar));
    text.extend((0..grammar.end().index()).map(|n| format!("%token T{n} Token::T{n};\n")));
    text += &levels(grammar, ["%left", "%right", "%left", "%precedence"]);
    for rule in rules(grammar) {
        let value: String = if is_typed { format!("(V{})", rule.index() % TYPES) } else { String::new() };
        let body: String = alternatives(grammar, rule, |index, production| {
            let bind = |place: usize, name: String| if is_typed { format!("x{place}={name}") } else { name };
            let mut text: String = symbols(production, bind) + &prec(grammar, production);
            text.extend(rivals.get(&index).map(|index| format!(" %dprec {}", grammar.productions.len() - index)));
            if is_typed { format!("{text} {{ {} }}", action(index, production)) } else { text }
        });
        text += &format!("n{}{value}: {body};\n", rule.index());
    }
    text += &format!(
        "}}
fn main() {{
    let tokens: Vec<Token> = std::hint::black_box(Vec::new());
    let mut context = {}Context::with_default_userdata();
    println!(\"{{}}\", tokens.into_iter().all(|token| context.feed(token).is_ok()) && context.accept().is_ok());
}}
",
        start(grammar)
    );
    vec![("src/main.rs", text)]
}

/// Gazelle has no levels of precedence in a grammar, so this is right only where they always choose to shift, as in C11.
fn gazelle(grammar: &Grammar, table: &Table, is_typed: bool) -> Files {
    let terminal = |n: usize| format!("{}T{n}", if grammar.terminals[n].precedence.is_some() { "shift " } else { "" });
    let terminals: Vec<String> = (0..grammar.end().index()).map(terminal).collect();
    let mut syntax: String = format!("start {};\nexpect {} rr;\n", start(grammar), table.conflicts.len());
    syntax += &format!("terminals {{ {} }}\n", terminals.join(", "));
    let mut values = String::new();
    let mut actions: String = if is_typed { types() } else { String::new() };
    for rule in rules(grammar) {
        let n: usize = rule.index();
        let body: String = alternatives(grammar, rule, |index, production| {
            let symbols: String =
                if production.rhs.is_empty() { "_".into() } else { symbols(production, |_, name| name) };
            format!("{symbols} => p{index}")
        });
        syntax += &format!("n{n} = {body};\n");
        if !is_typed {
            values += &format!("type N{n} = gazelle::Ignore;\n");
            continue;
        }
        values += &format!("type N{n} = V{};\n", n % TYPES);
        let mut arms = String::new();
        for &id in &grammar.nonterminals[n].productions {
            let production: &Production = grammar.production(id);
            let fields: String =
                rule_places(production).enumerate().map(|(at, place)| format!("{at}: x{place}, ")).collect();
            arms += &format!("g::N{n}::P{} {{ {fields}.. }} => {},\n", id.index(), action(id.index(), production));
        }
        actions += &format!(
            "impl gazelle::Action<g::N{n}<A>> for A {{
fn build(&mut self, node: g::N{n}<A>) -> Result<V{}, Self::Error> {{ Ok(match node {{ {arms} }}) }}\n}}\n",
            n % TYPES
        );
    }
    let text: String = format!(
        "gazelle_macros::gazelle! {{ grammar g {{\n{syntax}}} }}
pub struct A;
impl gazelle::ErrorType for A {{ type Error = std::convert::Infallible; }}
impl g::Types for A {{\n{values}}}
{actions}
fn main() {{
    let tokens: Vec<g::Terminal<A>> = std::hint::black_box(Vec::new());
    let mut parser: g::Parser<A> = g::Parser::new();
    println!(\"{{}}\", tokens.into_iter().all(|token| parser.push(token, &mut A).is_ok()) && parser.finish(&mut A).is_ok());
}}
"
    );
    vec![("src/main.rs", text)]
}

fn rule_places(production: &Production) -> impl Iterator<Item = usize> {
    (0..production.rhs.len()).filter(|&place| matches!(production.rhs[place], Symbol::Nonterminal(_)))
}

fn lrpar(grammar: &Grammar, _: &Table, is_typed: bool) -> Files {
    let kind: &str = if is_typed { "Grmtools" } else { "Original(NoAction)" };
    let mut text: String = format!("%grmtools {{ yacckind: {kind} }}\n%start {}\n", start(grammar));
    text.extend((0..grammar.end().index()).map(|n| format!("%token T{n}\n")));
    let unused = (0..grammar.precedences.len()).map(|index| precedence(grammar, index));
    text.extend(unused.filter(|name| name.starts_with('P')).map(|name| format!("%token {name}\n")));
    text += &levels(grammar, ["%left", "%right", "%nonassoc", "%nonassoc"]).replace(';', "");
    text += "%%\n";
    for rule in rules(grammar) {
        let value: String = if is_typed { format!(" -> V{}", rule.index() % TYPES) } else { String::new() };
        let body: String = alternatives(grammar, rule, |index, production| {
            let text: String = symbols(production, |_, name| name) + &prec(grammar, production);
            let names: String = rule_places(production).map(|at| format!("let x{at} = ${}; ", at + 1)).collect();
            if is_typed { format!("{text} {{ {names}{} }}", action(index, production)) } else { text }
        });
        text += &format!("n{}{value}: {body};\n", rule.index());
    }
    text += if is_typed { "%%\nuse crate::*;\n" } else { "" };
    let main: &str = "lrpar::lrpar_mod!(\"grammar.y\");
fn main() {
    let tokens = std::hint::black_box(Vec::new());
    let lexer = lrlex::LRNonStreamingLexer::new(\"\", tokens, cfgrammar::NewlineCache::new());
    std::hint::black_box(grammar_y::parse(&lexer));
}
";
    vec![
        ("build.rs", include_str!("../programs/lrpar_build.rs").into()),
        ("src/grammar.y", text),
        ("src/main.rs", if is_typed { types() + main } else { main.into() }),
    ]
}
