//! `seed TARGET FOLDER` starts a corpus from the files that standard input names.
//!
//! It takes whole files, the fenced blocks of Markdown, and the string literals and `grammar!` bodies of Rust.

#[path = "../../../tests/markdown.rs"]
mod markdown;

use litrs::StringLit;
use proc_macro2::{TokenStream, TokenTree};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::path::Path;
use std::{env, fs, io};

/// The largest `-max_len` of `run`.
const LONGEST: usize = 2048;

fn main() -> io::Result<()> {
    let [_, target, folder] = &env::args().collect::<Vec<String>>()[..] else {
        return Err(io::Error::other("usage: seed TARGET FOLDER"));
    };
    let mut pieces: Vec<String> = Vec::new();
    for path in io::stdin().lines() {
        let path: String = path?;
        if target == "parsers" && !path.contains("/parsers/") {
            continue;
        }
        let text: String = String::from_utf8_lossy(&fs::read(&path)?).into_owned();
        let fenced = || markdown::fences(&text).into_iter().map(|(_, _, code)| code).collect();
        let blocks: Vec<String> = if path.ends_with(".md") { fenced() } else { vec![text.clone()] };
        for block in blocks {
            pieces.push(block.clone());
            gather(block.parse().unwrap_or_default(), &mut pieces);
        }
    }
    if target == "lalrpop" {
        // Many tests give only the rules.
        let rules = pieces.iter_mut().filter(|piece| piece.contains("pub S") && !suits(target, piece));
        rules.for_each(|piece| piece.insert_str(0, "grammar;\n"));
    }
    for piece in pieces.iter().filter(|piece| piece.len() <= LONGEST && suits(target, piece)) {
        let hash: u64 = BuildHasherDefault::<DefaultHasher>::new().hash_one(piece);
        fs::write(Path::new(folder).join(format!("seed-{hash:016x}")), piece)?;
    }
    Ok(())
}

/// Adds the strings and the `grammar!` bodies of `stream`, at any depth.
fn gather(stream: TokenStream, pieces: &mut Vec<String>) {
    let trees: Vec<TokenTree> = stream.into_iter().collect();
    for (index, tree) in trees.iter().enumerate() {
        match (&trees[..index], tree) {
            ([.., TokenTree::Ident(word), TokenTree::Punct(_)], TokenTree::Group(body)) if word == "grammar" => {
                pieces.push(body.stream().to_string());
            }
            (_, TokenTree::Group(group)) => gather(group.stream(), pieces),
            (_, TokenTree::Literal(literal)) => {
                pieces.extend(StringLit::parse(literal.to_string()).map(|string| string.value().to_owned()));
            }
            _ => {}
        }
    }
}

/// Whether `piece` looks like an input of `target`.
fn suits(target: &str, piece: &str) -> bool {
    let marks: &[&str] = match target {
        "rust" | "format" => &["grammar "],
        "lalrpop" => &["grammar;", "grammar<", "grammar("],
        "yacc" => &["%%", "%token"],
        "textbook" => &["->", "→", "::=", "\\to", "\\rightarrow"],
        _ => return piece.starts_with(['0', '1', '2', '3', '4']),
    };
    marks.iter().any(|mark| piece.contains(mark))
}
