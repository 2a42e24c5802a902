//! The example beside TC39's tests, acorn, node and tsc. `.ci/run` installs the packages that these read.

use super::{faults, outline, words};
use crate::{ROOT, SCRATCH, corpus, loaded, run, target};
use lr_javascript::Dialect;
use std::{collections::BTreeMap, ffi::OsStr, fs, path::Path, process::Command};

fn judge(args: &[&OsStr]) -> String {
    let script = Path::new(ROOT).join("tests/programs/javascript/judge.js");
    let mut node = Command::new("node");
    let ran =
        run(node.current_dir(target().join("javascript")).arg("--experimental-vm-modules").arg(script).args(args));
    assert_eq!(ran.status, Some(0), "{}", ran.stderr);
    ran.stdout
}

fn decoded(hex: &str) -> String {
    let bytes = (0..hex.len()).step_by(2).map(|at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap());
    String::from_utf8_lossy(&bytes.collect::<Vec<u8>>()).into()
}

#[test]
#[ignore = "needs the corpus and acorn"]
fn it_agrees_with_the_parser_tests_of_tc39() {
    let file = corpus("javascript/cases.tsv");
    let verdicts = judge(&["cases".as_ref(), file.as_ref()]);
    let mut wrong = Vec::new();
    let mut seen: BTreeMap<(String, &str, bool), usize> = BTreeMap::new();
    for (line, acorn) in fs::read_to_string(&file).unwrap().lines().skip(1).zip(verdicts.lines()) {
        let fields: Vec<&str> = line.split('\t').collect();
        let (source, dialect) =
            (decoded(fields[2]), if fields[0].contains(".module.") { Dialect::Module } else { Dialect::Script });
        let found = faults(&source, dialect);
        *seen.entry((fields[1].into(), acorn, found.is_empty())).or_default() += 1;
        let is_right = match (fields[1], acorn) {
            // Some second spellings have other names or numbers, or keys in another form, and so another tree for anyone.
            ("pass", "same") => found.is_empty() && outline(&source, dialect) == outline(&decoded(fields[3]), dialect),
            ("pass", _) => found.is_empty(),
            ("fail", "refused") => !found.is_empty(),
            _ => true,
        };
        wrong.extend((!is_right).then(|| format!("{} {}: {source:?} {found:?}", fields[1], fields[0])));
    }
    println!("by verdict, acorn's verdict, and whether it is accepted: {seen:?}");
    assert!(wrong.is_empty() && seen.values().sum::<usize>() > 2500, "{}", wrong.join("\n"));
}

/// The calls, those with type arguments, the arrow functions and the comparisons in a tree's outline.
fn counts(outline: &str) -> String {
    let text: String =
        words(outline).map(|word| if word.starts_with('"') && word.len() > 4 { "_" } else { word }).collect();
    let count = |pieces: &[&str]| pieces.iter().map(|piece| text.matches(piece).count()).sum::<usize>();
    let plain_calls = count(&["arguments: Arguments { types: []"]);
    let comparisons = count(&[r#", "<", "#, r#", ">", "#, r#", "<=", "#, r#", ">=", "#]);
    let calls = count(&["Call { callee"]);
    format!("{} {} {} {comparisons}", calls + count(&["Import(["]), calls - plain_calls, count(&["Arrow(Arrow {"]))
}

#[test]
#[ignore = "needs node, npm and packages from npm"]
fn it_takes_the_files_that_node_and_tsc_take_and_reads_them_as_tsc_does() {
    let npm = Path::new(run(Command::new("npm").args(["root", "--global"])).stdout.trim()).join("npm");
    let packages = ["rxjs/src", "zod/src", "ra-core/src", "ra-ui-materialui/src", "@tanstack"];
    let folders: Vec<_> = packages.iter().map(|name| Path::new("node_modules").join(name)).chain([npm]).collect();
    let args: Vec<&OsStr> = ["files".as_ref()].into_iter().chain(folders.iter().map(|it| it.as_os_str())).collect();
    let listing = judge(&args);
    // A long chain of operators prints as deep a tree.
    let check = || {
        let differs = |line: &str| -> Option<String> {
            let [ending, path, wanted] = line.split('\t').collect::<Vec<&str>>()[..] else { panic!("{line}") };
            let (source, dialect) =
                (fs::read_to_string(path).unwrap(), Dialect::of(format!("a.{ending}").as_ref()).unwrap());
            if let Some(first) = faults(&source, dialect).first() {
                return Some(format!("{path}: {first}"));
            }
            let found = if wanted.is_empty() { String::new() } else { counts(&outline(&source, dialect)) };
            (found != wanted).then(|| format!("{path}: {found} is not {wanted}"))
        };
        listing.lines().filter_map(differs).collect::<Vec<String>>()
    };
    let wrong = std::thread::scope(|scope| {
        std::thread::Builder::new().stack_size(1 << 28).spawn_scoped(scope, check).unwrap().join()
    });
    let seen =
        ["cjs", "mjs", "ts\t", "tsx"].map(|ending| listing.lines().filter(|line| line.starts_with(ending)).count());
    println!("{seen:?} scripts, modules, .ts and .tsx files");
    assert_eq!(wrong.unwrap().join("\n"), "");
    assert!(seen[0] >= 500 && seen[2] >= 1000 && seen[3] >= 300, "{seen:?}");
}

/// Complaints of node and acorn that need scopes, which the example does not have.
const OF_SCOPES: [&str; 9] = [
    "Illegal break",
    "Illegal continue",
    "Undefined label",
    "Unsyntactic",
    "already declared",
    "already been declared",
    "is not defined",
    "must be declared in an enclosing class",
    "Private fields can not be deleted",
];

/// Node 20 has no `using`, and acorn no `assert`, so the example may agree with either.
#[test]
#[ignore = "needs node and acorn"]
fn it_agrees_on_samples_of_the_grammar() {
    let language = loaded::javascript("Js");
    let of = |entry: &str| loaded::samples(&language.entry(entry).unwrap(), 1000).into_iter();
    let samples: Vec<(bool, String)> =
        of("script").map(|text| (false, text)).chain(of("module").map(|text| (true, text))).collect();
    let file = Path::new(SCRATCH).join("samples.json");
    fs::write(&file, serde_json::to_string(&samples).unwrap()).unwrap();
    let verdicts: Vec<[String; 2]> = serde_json::from_str(&judge(&["samples".as_ref(), file.as_ref()])).unwrap();
    let (mut wrong, mut good) = (Vec::new(), 0);
    for ((is_module, text), complaints) in samples.iter().zip(&verdicts) {
        let found = faults(text, if *is_module { Dialect::Module } else { Dialect::Script });
        let is_excused = |complaint: &String| complaint.is_empty() || OF_SCOPES.iter().any(|it| complaint.contains(it));
        let is_right = match found.first() {
            None => complaints.iter().any(is_excused),
            // In a module, `<!--` is three operators to both.
            Some(fault) => complaints.iter().any(|it| !it.is_empty()) || fault.ends_with("no HTML comments"),
        };
        wrong.extend((!is_right).then(|| format!("{text:?}: {found:?} {complaints:?}")));
        good += usize::from(found.is_empty() && complaints[0].is_empty());
    }
    println!("of {} samples, node and the example both accept {good}", samples.len());
    assert!(wrong.is_empty() && verdicts.len() == samples.len() && good > 600, "{}", wrong.join("\n"));
}
