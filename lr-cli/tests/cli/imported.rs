//! Builds what `lr import` writes, and holds its parsers against the plain table of the original.

use crate::{finish, import, lr};
use lr_core::__private::syntax::yacc;
use lr_core::__private::{Built, Grammar, Interpreter, Nonterminal, Outcome, Symbol, TerminalId};
use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use std::path::{Path, PathBuf};
use std::{fs, process::Command};

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");
const SENTENCES: usize = 200;

/// Appended to an import. Each line of its input is token numbers, and each line of its output an [`Outcome`].
const MAIN: &str = r#"
fn main() {
    for line in std::io::stdin().lines() {
        let tokens: Vec<Token> = line.unwrap().split_whitespace().map(|n| ALL[n.parse::<usize>().unwrap()].unwrap()).collect();
        match PARSER().parse(tokens.iter().copied()) {
            Ok(()) => println!("Accepted"),
            Err(error) if error.kind() == lr_runtime::ErrorKind::UnexpectedEnd => println!("Rejected({})", tokens.len()),
            Err(error) => println!("Rejected({})", error.span().start),
        }
    }
}
"#;

#[test]
fn awkward_grammars_compile_without_warnings_and_parse() {
    check("awkward", &[("names".into(), import::NAMES.into()), ("scattered".into(), import::SCATTERED.into())]);
}

#[test]
#[ignore = "needs the corpus"]
fn the_corpus_compiles_without_warnings_and_parses() {
    let corpus = std::env::var_os("LR_CORPUS").map_or_else(|| Path::new(ROOT).join("../shared/corpus"), PathBuf::from);
    let mut grammars = Vec::new();
    for line in fs::read_to_string(corpus.join("grammars/expected.tsv")).unwrap().lines().skip(1) {
        let name = line.split('\t').next().unwrap();
        let bytes = fs::read(corpus.join(format!("grammars/{name}.y"))).unwrap();
        grammars.push((name.to_owned(), String::from_utf8_lossy(&bytes).into_owned()));
    }
    assert!(!grammars.is_empty());
    check("corpus", &grammars);
}

/// Makes a package with a program for each named Yacc text, and runs each on sentences and on damaged ones.
fn check(name: &str, grammars: &[(String, String)]) {
    let scratch = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let (package, target) = (scratch.join(format!("imported-{name}")), scratch.parent().unwrap());
    _ = fs::remove_dir_all(&package);
    fs::create_dir_all(package.join("src/bin")).unwrap();
    let manifest = format!(
        "workspace = {{}}\npackage = {{ name = 'imported-{name}', edition = '2024' }}\n\
         profile.dev.debug = 'line-tables-only'\n\
         [dependencies]\nlr-macros.path = '{ROOT}/lr-macros'\nlr-runtime.path = '{ROOT}/lr-runtime'\n"
    );
    fs::write(package.join("Cargo.toml"), manifest).unwrap();
    fs::copy(Path::new(ROOT).join("Cargo.lock"), package.join("Cargo.lock")).unwrap();
    for (name, text) in grammars {
        let (grammar, settings) = yacc::read(text, &mut Vec::new()).unwrap();
        let (program, tokens) = program(text, &grammar);
        fs::write(package.join(format!("src/bin/imported-{name}.rs")), program).unwrap();
        let (inputs, outcomes) = cases(&grammar, &Built::new(&grammar, settings.algorithm).unwrap(), &tokens);
        fs::write(package.join(format!("{name}.in")), inputs).unwrap();
        fs::write(package.join(format!("{name}.out")), outcomes).unwrap();
    }
    let mut cargo = Command::new(env!("CARGO"));
    let built = finish(cargo.current_dir(&package).args(["build", "--offline", "--target-dir"]).arg(target));
    assert_eq!(built.code, 0, "{}", built.stderr);
    for (name, _) in grammars {
        let inputs = fs::File::open(package.join(format!("{name}.in"))).unwrap();
        let ran = finish(Command::new(target.join(format!("debug/imported-{name}"))).stdin(inputs));
        assert_eq!(
            ran.stdout,
            fs::read_to_string(package.join(format!("{name}.out"))).unwrap(),
            "{name}: {}",
            ran.stderr
        );
    }
}

/// The import of `text` with a `main`, and the terminals in its enum. Each variant's doc comment names its terminal.
fn program(text: &str, grammar: &Grammar) -> (String, Vec<TerminalId>) {
    let ran = lr(&["import", "g.y"], text);
    assert_eq!(ran.code, 0, "{}", ran.stderr);
    let lines: Vec<&str> = ran.stdout.lines().map(str::trim).collect();
    let variant = |name: &str| {
        let doc = lines.iter().position(|&line| line == format!("/// `{name}`") || line == format!("/// `` {name} ``"));
        doc.map_or("None,".into(), |at| format!("Some(Token::{}),", lines[at + 1].trim_end_matches(',')))
    };
    let all: Vec<String> = grammar.terminals.iter().map(|terminal| variant(&terminal.name)).collect();
    let entry = lines.iter().rev().find_map(|line| line.strip_prefix("pub ")?.split(' ').next()).unwrap();
    let main = MAIN.replace("PARSER", &format!("G::{entry}"));
    let tokens = (0..all.len()).filter(|&index| all[index] != "None,").map(TerminalId::new).collect();
    (format!("#![deny(warnings)]\n{}const ALL: &[Option<Token>] = &[{}];{main}", ran.stdout, all.concat()), tokens)
}

/// Inputs and their outcomes, one a line: sentences that the table accepts, and as many damaged ones that it rejects.
fn cases(grammar: &Grammar, built: &Built, tokens: &[TerminalId]) -> (String, String) {
    let (mut random, heights) = (SmallRng::seed_from_u64(1), heights(grammar));
    let run = |input: &[TerminalId]| Interpreter::new(grammar, &built.table, 0).run(input);
    let (mut inputs, mut outcomes) = (String::new(), String::new());
    let mut found = 0;
    for _ in 0..100 * SENTENCES {
        let mut sentence = Vec::new();
        derive(grammar, &heights, grammar.productions[0].rhs[0], &mut 100, &mut random, &mut sentence);
        let mut damaged = sentence.clone();
        let at = random.random_range(0..=damaged.len());
        let end = damaged.len().min(at + random.random_range(0..2));
        damaged.splice(at..end, tokens.choose(&mut random).copied().filter(|_| random.random()));
        if run(&sentence) != Outcome::Accepted || run(&damaged) == Outcome::Accepted {
            continue;
        }
        for input in [sentence, damaged] {
            inputs.extend(input.iter().map(|id| format!("{} ", id.0)).chain(["\n".into()]));
            outcomes += &format!("{:?}\n", run(&input));
        }
        found += 1;
        if found == SENTENCES {
            return (inputs, outcomes);
        }
    }
    panic!("only {found} sentences were found");
}

/// The height of each production's lowest tree, if it has one without `error`.
fn heights(grammar: &Grammar) -> Vec<Option<usize>> {
    let mut heights = vec![None; grammar.productions.len()];
    loop {
        let lowest = |rule: &Nonterminal| rule.productions.iter().filter_map(|id| heights[id.index()]).min();
        let rules: Vec<Option<usize>> = grammar.nonterminals.iter().map(lowest).collect();
        let taller = |height: usize, &symbol: &Symbol| match symbol {
            Symbol::Terminal(_) => (grammar.name(symbol) != "error").then_some(height),
            Symbol::Nonterminal(id) => rules[id.index()].map(|below| height.max(below + 1)),
        };
        let next: Vec<_> =
            grammar.productions.iter().map(|production| production.rhs.iter().try_fold(0, taller)).collect();
        if next == heights {
            return heights;
        }
        heights = next;
    }
}

/// Expands `symbol` at random while `fuel` lasts, and then by the lowest trees.
fn derive(
    grammar: &Grammar,
    heights: &[Option<usize>],
    symbol: Symbol,
    fuel: &mut usize,
    random: &mut SmallRng,
    out: &mut Vec<TerminalId>,
) {
    let mut choices = match symbol {
        Symbol::Terminal(id) => return out.push(id),
        Symbol::Nonterminal(id) => grammar.nonterminals[id.index()].productions.clone(),
    };
    let lowest = choices.iter().filter_map(|id| heights[id.index()]).min();
    choices.retain(|id| if *fuel == 0 { heights[id.index()] == lowest } else { heights[id.index()].is_some() });
    *fuel = fuel.saturating_sub(1);
    for &next in &grammar.production(*choices.choose(random).unwrap()).rhs {
        derive(grammar, heights, next, fuel, random, out);
    }
}
