//! `lr_core::Language`, and the examples' grammars as it loads them.

#[macro_use]
mod answer;
mod examples;
mod fuzzing;
mod hostile;
mod interface;
#[path = "../../random/scratch.rs"]
mod scratch;

use crate::ROOT;
use lr_core::{Language, Loader};
use std::{fs, path::Path};

/// `LR_LOADED=all` asks for whole corpora, and ten times the samples.
fn is_thorough() -> bool {
    std::env::var_os("LR_LOADED").is_some_and(|value| value == "all")
}

/// A loader with these files of examples/, and all those in these folders.
fn loader(names: &[&str]) -> Loader {
    let paths = names.iter().map(|name| Path::new(ROOT).join("examples").join(name));
    let files = paths.flat_map(|path| match fs::read_dir(&path) {
        Ok(entries) => entries.map(|entry| entry.unwrap().path()).collect(),
        Err(_) => vec![path],
    });
    files.fold(Loader::new(), |loader, path| loader.file(path.to_str().unwrap(), &fs::read_to_string(&path).unwrap()))
}

pub fn lua() -> Language {
    Language::new(include_str!("../../../examples/lua/grammar.rs")).unwrap()
}

pub fn python() -> Language {
    loader(&["python/grammar.rs", "python/grammar"]).load().unwrap()
}

pub fn javascript(dialect: &str) -> Language {
    loader(&["javascript/grammar"]).grammar(dialect).load().unwrap()
}

/// A cover, and `count` short samples. In a long one, a mistake that is not of syntax may hide one that is.
pub fn samples(language: &Language, count: u64) -> Vec<String> {
    let (sampler, rounds) = (language.sampler().max_tokens(12), if is_thorough() { 10 } else { 1 });
    let covers = (0..rounds).flat_map(|seed| sampler.cover(seed));
    covers.chain((0..count * rounds).map(|seed| sampler.sample(seed).unwrap())).collect()
}
