//! Builds the tables of the JavaScript example's largest dialect, beside Bison on the same rules.

use crate::{Outcome, ROUNDS, bison};
use lr_core::__private::conflict::Notation;
use lr_core::__private::syntax::rust::{Part, Token, Written};
use lr_core::__private::{Associativity, Built, Definition, Diagnostic, Grammar, Map, Source, Symbol, compile};
use proc_macro2::{TokenStream, TokenTree};
use std::path::PathBuf;
use std::{env, fs, hint::black_box, time::Instant};

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/javascript/grammar");
const DIALECT: &str = "Tsx";

/// The body of each `grammar!`, by whether it is a part and by its name.
type Blocks = Map<(bool, String), TokenStream>;

pub fn compare() -> Outcome<()> {
    let blocks: Blocks = blocks()?;
    let body: &TokenStream = blocks.get(&(false, DIALECT.to_owned())).ok_or("the example lacks the dialect")?;
    let mut parts: Vec<Part> = Vec::new();
    add_parts(body, &blocks, &mut parts)?;
    let file: PathBuf = env::temp_dir().join(format!("lr-bench-{}.y", std::process::id()));
    let mut best: [f64; 4] = [f64::MAX; 4];
    for round in 0..ROUNDS {
        let mut diagnostics: Vec<Diagnostic> = Vec::new();
        let (source, reading): (Source, f64) = timed(|| {
            let mut written = Written::read(body.clone(), "", &parts, &mut diagnostics);
            written.configure(&[]);
            Source::new(written, &mut diagnostics)
        });
        let grammar: &Grammar = source.lowered.grammar.as_ref().ok_or("the dialect has a mistake")?;
        let definition =
            Definition { notation: Notation::Rust, grammar, settings: source.settings, source: Some(&source) };
        let (packed, tables) = timed(|| Built::new(grammar, source.settings.algorithm).map(|it| definition.pack(&it)));
        packed.map_err(|refusal| refusal.message)?;
        let (compiled, checked) = timed(|| compile(&source, &|_| 0, &mut diagnostics));
        compiled.ok_or("the dialect has a conflict")?;
        if round == 0 {
            println!("{DIALECT} has {} productions.\n", grammar.productions.len() - grammar.entries);
            fs::write(&file, as_yacc(grammar))?;
        }
        for (best, time) in best.iter_mut().zip([bison(&file)?.seconds, tables, reading + tables, reading + checked]) {
            *best = best.min(time);
        }
    }
    fs::remove_file(&file)?;
    let how: &str = if cfg!(debug_assertions) { "unoptimised" } else { "optimised" };
    println!("| Work, {how} in lr | Milliseconds | Ratio to Bison |\n|---|--:|--:|");
    let rows: [&str; 4] = [
        "Bison, for IELR(1)",
        "lr, from the same rules to packed tables",
        "The same, with reading the parts, copying rules for flags and building the lexer",
        "The same, with every check and the search for ambiguous forks",
    ];
    rows.iter().zip(best).for_each(|(row, time)| println!("| {row} | {:.0} | {:.2} |", time * 1e3, time / best[0]));
    Ok(())
}

/// What `work` gives, and the seconds that it takes.
fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    (black_box(work()), start.elapsed().as_secs_f64())
}

fn blocks() -> Outcome<Blocks> {
    let mut blocks = Blocks::default();
    for entry in fs::read_dir(FOLDER)? {
        let file: TokenStream = fs::read_to_string(entry?.path())?.parse()?;
        for call in Vec::from_iter(file).windows(3) {
            if let [TokenTree::Ident(name), _, TokenTree::Group(body)] = call
                && name == "grammar"
                && let Some(header) = alone(&body.stream()).ast.header
            {
                blocks.insert((header.is_part, header.name.text.to_string()), body.stream());
            }
        }
    }
    Ok(blocks)
}

fn alone(body: &TokenStream) -> Written {
    Written::read(body.clone(), "", &[], &mut Vec::new())
}

/// Adds the parts that `body` uses, each after its own, and returns the names of them all.
fn add_parts(body: &TokenStream, blocks: &Blocks, parts: &mut Vec<Part>) -> Outcome<Vec<String>> {
    let mut all: Vec<String> = Vec::new();
    for path in alone(body).ast.uses {
        let id: String = path.0.last().and_then(Token::word).unwrap_or_default().into();
        let tokens: TokenStream = blocks.get(&(true, id.clone())).ok_or("a part is missing")?.clone();
        let uses: Vec<String> = add_parts(&tokens, blocks, parts)?;
        all.extend(uses.iter().chain([&id]).cloned());
        if parts.iter().all(|part| part.id != id) {
            parts.push(Part { id, home: String::new(), file: String::new(), uses, answers: Vec::new(), tokens });
        }
    }
    Ok(all)
}

/// The rules and the precedence of `grammar`. Yacc has no `#[prefer]` or `#[fork]`, so Bison finds those cells in conflict.
fn as_yacc(grammar: &Grammar) -> String {
    let name = |symbol: &Symbol| match symbol {
        Symbol::Terminal(id) => format!(" T{}", id.0),
        Symbol::Nonterminal(id) => format!(" n{}", id.0),
    };
    let (starts, productions) = grammar.productions.split_at(grammar.entries);
    let terminals = 0..grammar.end().index();
    let mut text: String = format!("%token{}\n", terminals.clone().map(|id| format!(" T{id}")).collect::<String>());
    text += &format!("%no-default-prec\n%start{}\n", starts.iter().map(|it| name(&it.rhs[0])).collect::<String>());
    // Each level gets a token of its own, for `%prec` to name.
    for level in 0..grammar.precedences.len() {
        let Some(first) = grammar.precedences.iter().find(|precedence| precedence.level == level) else { continue };
        let keyword: &str = match first.associativity {
            Associativity::Left => "left",
            Associativity::Right => "right",
            Associativity::Nonassoc => "nonassoc",
            Associativity::Level => "precedence",
        };
        let is_here =
            |&id: &usize| grammar.terminals[id].precedence.is_some_and(|it| grammar.precedences[it].level == level);
        let tokens: String = terminals.clone().filter(is_here).map(|id| format!(" T{id}")).collect();
        text += &format!("%{keyword} LEVEL{level}{tokens}\n");
    }
    text += "%%\n";
    for production in productions {
        let symbols: String = production.rhs.iter().map(name).collect();
        let level: Option<String> =
            production.precedence.map(|it| format!(" %prec LEVEL{}", grammar.precedences[it].level));
        text += &format!("n{}:{symbols}{};\n", production.lhs.0, level.unwrap_or_default());
    }
    text
}
