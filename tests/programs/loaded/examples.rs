//! Each example's grammar, loaded and compiled, on its corpus.

use super::answer::{answer, cut};
use super::{is_thorough, javascript, loader, lua, python, scratch};
use crate::lua::grammar::Lua;
use crate::{ROOT, corpus, run, target};
use bumpalo::Bump;
use fastrand::Rng;
use lr_core::Language;
use lr_javascript::{Js, Jsx, Ts, Tsx};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{fs, process::Command};

/// Unless the run is thorough, about so many bytes of each corpus are read.
const BYTES: usize = 20_000;

/// The files under `folders` that have one of these `endings`.
fn files(folders: impl IntoIterator<Item = PathBuf>, endings: &[&str]) -> Vec<String> {
    let (mut work, mut paths) = (Vec::from_iter(folders), BTreeSet::new());
    while let Some(path) = work.pop() {
        match fs::read_dir(&path) {
            Ok(_) if path.ends_with("site-packages") => {}
            Ok(entries) => work.extend(entries.map(|entry| entry.unwrap().path())),
            Err(_) if endings.iter().any(|it| path.to_str().unwrap().ends_with(it)) => {
                paths.extend(path.canonicalize())
            }
            Err(_) => {}
        }
    }
    assert!(!paths.is_empty(), "no file ends in {endings:?}");
    paths.iter().filter_map(|path| fs::read_to_string(path).ok()).collect()
}

/// The texts in `column` of a table of the corpus, which has them in hex.
fn cases(table: &str, column: usize) -> Vec<String> {
    let table = fs::read_to_string(corpus(table)).unwrap();
    let decode =
        |hex: &str| (0..hex.len()).step_by(2).map(|at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap()).collect();
    table.lines().skip(1).filter_map(|line| String::from_utf8(decode(line.split('\t').nth(column)?)).ok()).collect()
}

/// Some of `corpus` and some samples, and up to 100 of those with a piece cut out.
fn inputs(language: &Language, mut corpus: Vec<String>) -> Vec<String> {
    let (mut rng, mut room) = (Rng::with_seed(33), BYTES);
    rng.shuffle(&mut corpus);
    corpus.retain(|text| is_thorough() || room.checked_sub(text.len() + 200).map(|left| room = left).is_some());
    let sampler = language.sampler();
    corpus.extend((0..15).filter_map(|seed| sampler.sample(seed)));
    let damage = |text: &String| {
        let start = rng.usize(..=text.chars().count());
        text.chars().take(start).chain(text.chars().skip(start + rng.usize(1..4))).collect()
    };
    let damaged: Vec<String> = corpus.iter().rev().take(100).map(damage).collect();
    [corpus, damaged].concat()
}

fn loaded(language: &Language, text: &str) -> String {
    if !language.reads_bytes() {
        return answer!(language, text, text);
    }
    let completions = [language.expected_after(&text[..cut(text)]), language.expected_at(text, cut(text))];
    answer(&language.tree_of_bytes(text.as_bytes()), completions)
}

#[track_caller]
fn compare(language: &Language, corpus: Vec<String>, compiled: impl Fn(&str) -> String) {
    let inputs = inputs(language, corpus);
    for text in &inputs {
        let (found, wanted) = (loaded(language, text), compiled(text));
        let first = || found.lines().zip(wanted.lines()).find(|(one, other)| one != other);
        assert!(found == wanted, "they differ on {text:.200}\n{:?}", first());
    }
    println!("{language:?}: {} inputs, {} bytes", inputs.len(), inputs.iter().map(String::len).sum::<usize>());
}

/// `LR_HCL` may name a folder of real files.
#[test]
fn hcl_is_as_compiled() {
    let folders =
        [Path::new(ROOT).join("examples/hcl/snapshots")].into_iter().chain(std::env::var_os("LR_HCL").map(Into::into));
    let language = loader(&["hcl/grammar.rs"]).load().unwrap();
    compare(&language, files(folders, &[".tf"]), |text| answer!(lr_hcl::grammar::Hcl::file(), text, text));
}

#[test]
#[ignore = "needs Debian's lua-penlight, luarocks and nmap-common"]
fn lua_is_as_compiled() {
    let listed = run(Command::new("dpkg").args(["--listfiles", "lua-penlight", "luarocks", "nmap-common"])).stdout;
    let paths = listed.lines().map(PathBuf::from).filter(|path| path.is_file());
    compare(&lua(), files(paths, &[".lua", ".nse"]), |text| answer!(Lua::chunk(&Bump::new()), text, text.as_bytes()));
}

#[test]
#[ignore = "needs python3.11"]
fn python_is_as_compiled() {
    let folder = run(Command::new("python3.11").args(["-c", "import sysconfig; print(sysconfig.get_path('stdlib'))"]));
    let arena = Bump::new();
    let builder = lr_python::Builder::new(&arena, 0);
    let corpus = files([folder.stdout.trim().into()], &[".py"]);
    compare(&python(), corpus, |text| answer!(lr_python::Python::file(&builder), text, text));
}

#[test]
#[ignore = "needs the corpus and packages from npm"]
fn javascript_is_as_compiled() {
    macro_rules! dialect {
        ($language:expr, $entry:path, $corpus:expr) => {
            compare(&$language, $corpus, |text| {
                let arena = Bump::new();
                let builder = lr_javascript::Builder::new(&arena, text, false, false);
                answer!($entry(&builder), text, text)
            })
        };
    }
    let packages = ["rxjs/src", "zod/src", "ra-core/src", "ra-ui-materialui/src", "@tanstack"];
    let folders = packages.map(|name| target().join("javascript/node_modules").join(name));
    if is_thorough() {
        dialect!(javascript("Ts"), Ts::module, files(folders.clone(), &[".ts"]));
        dialect!(javascript("Tsx"), Tsx::module, files(folders.clone(), &[".tsx"]));
    }
    let js = javascript("Js");
    dialect!(js, Js::script, cases("javascript/cases.tsv", 2));
    dialect!(js.entry("module").unwrap(), Js::module, cases("javascript/cases.tsv", 2));
    // Its TypeScript is an error to JSX, whose repair shows whether the two keep as many entries of the stack inline.
    let deep = folders[3].join("field/ReferenceField.spec.tsx");
    let (jsx, text) = (javascript("Jsx").entry("module").unwrap(), &fs::read_to_string(deep).unwrap());
    let arena = Bump::new();
    let builder = lr_javascript::Builder::new(&arena, text, false, false);
    assert!(loaded(&jsx, text) == answer!(Jsx::module(&builder), text, text.as_str()));
}

/// Their grammars are private, so each program is built again with a probe beside its grammar.
#[test]
#[ignore = "needs the corpus and gzip, and compiles the examples"]
fn the_small_examples_are_as_compiled() {
    let unpack = |name| run(Command::new("gzip").arg("-dc").arg(corpus(&format!("json/{name}.json.gz")))).stdout;
    let json = [cases("json/conformance.tsv", 2), ["twitter", "citm_catalog", "canada"].map(unpack).into()].concat();
    let comment = |_: &[u8], rest: &[u8]| rest.windows(2).position(|pair| pair == b"*/").map(|at| at + 2);
    let (mut modules, mut cases, mut wanted) = (Vec::new(), Vec::new(), Vec::new());
    for (file, parser, corpus) in [
        ("json.rs", "Json::value()", json),
        ("calc.rs", "Calc::expr()", vec![]),
        ("repl.rs", "Calc::entry(&Variables::new())", vec!["a = /* é */ 1 /* b".into(), "1 /* */ + 2".into()]),
        ("protocol.rs", "Protocol::line(&mut Lamps::default())", vec!["set 1,2 to On; GET all".into()]),
    ] {
        let source = fs::read_to_string(Path::new(ROOT).join("examples").join(file)).unwrap().replace("//!", "//");
        let source = source.replace("#[path = \"", &format!("#[path = \"{ROOT}/examples/"));
        let at = source[..source.find("grammar! {").unwrap()].rfind('\n').unwrap();
        let probe = format!(
            "pub fn probe(line: &str) -> String {{ use crate::support::*; \
             let text: String = line.split_whitespace().map(|it| char::from_u32(it.parse().unwrap()).unwrap()).collect(); \
             format!(\"{{:?}}\", answer!({parser}, &text, text.as_str())) }}"
        );
        let export = if source.contains("mod device") { "pub use device::probe;" } else { "" };
        let language = loader(&[file]).scanner("skip \"/*\"", comment).load().unwrap();
        for text in inputs(&language, corpus) {
            cases.push((modules.len(), text.chars().map(|it| format!("{} ", u32::from(it))).collect()));
            wanted.push((format!("{:?}", loaded(&language, &text)), text));
        }
        modules.push([&source[..at], &probe, &source[at..], export].concat());
    }
    for (found, (wanted, text)) in
        scratch::run("loaded", include_str!("answer.rs"), &modules, &cases).iter().zip(wanted)
    {
        assert!(*found == wanted, "they differ on {text:?}");
    }
}
