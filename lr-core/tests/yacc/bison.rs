//! Counts beside those of an installed Bison.

use crate::random::Random;
use crate::{counts, read};
use lr_core::__private::*;
use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Bison's counts for `text`, from its report, with the states that only its own start rules add taken off.
fn bison(test: &str, text: &str, entries: usize) -> [usize; 3] {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("bison-{test}-{}", std::process::id()));
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("in.y"), text).unwrap();
    let mut command = Command::new("bison");
    command.args(["-Wnone", "--report=state", "--report-file=report", "in.y"]);
    command.env("LC_ALL", "C").current_dir(&folder);
    let output = command.output().expect("Bison is installed");
    let report = fs::read(folder.join("report"));
    fs::remove_dir_all(&folder).unwrap();
    let report = report.unwrap_or_else(|_| panic!("{}\n{text}", String::from_utf8_lossy(&output.stderr)));
    let mut found = [0; 3];
    for line in String::from_utf8_lossy(&report).lines().filter(|line| line.starts_with("State ")) {
        let words: Vec<_> = line.split([' ', ',']).collect();
        found[0] += usize::from(words.len() == 2);
        for (index, kind) in [(1, "shift/reduce"), (2, "reduce/reduce")] {
            found[index] += words.iter().position(|&word| word == kind).map_or(0, |at| words[at - 1].parse().unwrap());
        }
    }
    // A state after each end of input, and one that chooses among several start symbols.
    found[0] -= entries + usize::from(entries > 1);
    found
}

/// `draft` as a Yacc file, in which some symbols have an action before them. It leaves out what is not `kept`.
fn spell(draft: &Draft, kept: &[bool]) -> String {
    let mut text = String::new();
    draft.terminals.iter().for_each(|terminal| writeln!(text, "%token {}", terminal.name).unwrap());
    let mut ranked: Vec<_> = draft.precedences.iter().collect();
    ranked.sort_by_key(|entry| entry.level);
    for level in ranked.chunk_by(|left, right| left.level == right.level) {
        text += ["\n%left", "\n%right", "\n%nonassoc", "\n%precedence"][level[0].associativity as usize];
        level.iter().for_each(|entry| write!(text, " {}", entry.name).unwrap());
    }
    text += "\n%start n0\n%%";
    for (index, production) in draft.productions.iter().enumerate().filter(|&(index, _)| kept[index]) {
        let mut random = Random((index * draft.productions.len()) as u64);
        write!(text, "\n{}:", draft.nonterminals[production.lhs.index()].name).unwrap();
        for symbol in &production.rhs {
            text += if random.below(20) == 0 { " {} " } else { " " };
            text += match symbol {
                Symbol::Terminal(id) => &draft.terminals[id.index()].name,
                Symbol::Nonterminal(id) => &draft.nonterminals[id.index()].name,
            };
        }
        if let Some(index) = production.precedence {
            write!(text, " %prec {}", draft.precedences[index].name).unwrap();
        }
    }
    text + "\n"
}

fn check_random(test: &str, precedence: bool) {
    let mut random = Random(u64::from(precedence));
    let mut with_conflicts = 0;
    for _ in 0..GRAMMARS {
        let mut drafts = std::iter::repeat_with(|| random.draft(6, precedence));
        let draft = drafts.find(|draft| draft.usefulness().finishes[0]).unwrap();
        let all = spell(&draft, &vec![true; draft.productions.len()]);
        // Bison 3.8.2's canonical counts change when rules that it drops are deleted, so it is spared those.
        let useful = spell(&draft, &draft.usefulness().productions);
        for (algorithm, for_bison) in [("lalr", &all), ("canonical-lr", &useful)] {
            let [text, for_bison] = [&all, for_bison].map(|rules| format!("%define lr.type {algorithm}\n{rules}"));
            let (grammar, settings) = read(&text);
            let ours = counts(&grammar, settings.algorithm);
            assert_eq!(ours, bison(test, &for_bison, 1), "{text}");
            with_conflicts += usize::from(ours[1] + ours[2] > 0);
        }
    }
    assert!((GRAMMARS / 5..GRAMMARS * 9 / 5).contains(&with_conflicts), "the sample is one-sided");
}

const GRAMMARS: usize = 150;

#[test]
#[ignore = "needs Bison"]
fn random_grammars_without_precedence() {
    check_random("plain", false);
}

#[test]
#[ignore = "needs Bison"]
fn random_grammars_with_precedence() {
    check_random("precedence", true);
}

#[test]
#[ignore = "needs Bison"]
fn several_start_symbols() {
    let text = "%start a b c\n%%\na: b 'x' | c; b: b b | 'y'; c: 'y' | 'z';\n";
    assert_eq!(counts(&read(text).0, Algorithm::Lalr), bison("starts", text, 3));
}

#[test]
#[ignore = "needs Bison"]
fn files_that_look_like_those_of_other_tools() {
    for (text, _) in crate::dialects::LIKE_OTHERS {
        assert_eq!(counts(&read(text).0, Algorithm::Lalr), bison("others", text, 1), "{text}");
    }
}

fn grammars_under(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| grammars_under(&entry.unwrap().path())).collect(),
        Err(_) if path.extension().is_some_and(|extension| extension == "y" || extension == "yy") => vec![path.into()],
        Err(_) => Vec::new(),
    }
}

#[test]
#[ignore = "needs Debian's bison package"]
fn bisons_own_examples() {
    let paths = grammars_under(Path::new("/usr/share/doc/bison/examples"));
    assert!(!paths.is_empty(), "the examples of Debian's bison package are not installed");
    for path in paths {
        let text = fs::read_to_string(&path).unwrap();
        let mut diagnostics = Vec::new();
        let read = syntax::yacc::read(&text, &mut diagnostics);
        diagnostics.retain(|it| !it.message.contains("stands for the end of input"));
        assert!(syntax::yacc::is_yacc(&text) && diagnostics.is_empty(), "{path:?}: {diagnostics:#?}");
        let (grammar, settings) = read.unwrap();
        assert_eq!(counts(&grammar, settings.algorithm), bison("examples", &text, grammar.entries), "{path:?}");
        assert!(Built::new(&grammar, settings.algorithm).unwrap().is_expected(settings.expect), "{path:?}");
    }
}
