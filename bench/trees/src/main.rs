//! Measures `tree` beside tree-sitter, on Linux with glibc. See docs/trees.md.

mod edit;
mod keystroke;
mod whole;

#[path = "../../../examples/lua"]
#[allow(dead_code)]
mod lua {
    pub mod grammar;
    mod text;
    mod tree;
}

use bumpalo::Bump;
use lr_python::{Builder, Python};
use lr_runtime::Tree;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;
use tree_sitter::Parser;
use walkdir::{DirEntry, WalkDir};

/// A language that both can parse. Our parser for it reads `S`.
struct Language<S: ?Sized> {
    extensions: &'static [&'static str],
    /// Where Debian puts its files.
    folders: &'static [&'static str],
    ours: for<'a> fn(&'a Bump, &'a str) -> Tree<'a, S>,
    theirs: tree_sitter::Language,
    /// What our grammar calls a name.
    name: &'static str,
    /// What goes before and after a file to make it a part of a longer one.
    wrapping: [&'static str; 2],
}

impl<S: ?Sized> Language<S> {
    fn parser(&self) -> Parser {
        let mut parser = Parser::new();
        parser.set_language(&self.theirs).expect("tree-sitter can load the grammar");
        parser
    }

    /// The files under `folders` in which neither parser finds an error.
    fn files(&self, folders: &[String]) -> Vec<String> {
        let folders: Vec<&str> =
            if folders.is_empty() { self.folders.into() } else { folders.iter().map(String::as_str).collect() };
        let is_own = |entry: &DirEntry| -> bool { entry.file_name() != "site-packages" };
        let walk = |folder: &&str| WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(is_own);
        let entries = folders.iter().flat_map(walk).flatten();
        let is_ours = |path: &PathBuf| path.extension().is_some_and(|own| self.extensions.iter().any(|it| own == *it));
        let paths = entries.filter(|entry| entry.file_type().is_file()).map(DirEntry::into_path).filter(is_ours);
        let mut files: Vec<String> = paths.filter_map(|path| std::fs::read_to_string(path).ok()).collect();
        let found: usize = files.len();
        let mut parser: Parser = self.parser();
        files.retain(|file| (self.ours)(&Bump::new(), file).errors().is_empty());
        let valid: usize = files.len();
        files.retain(|file| parser.parse(file, None).is_some_and(|tree| !tree.root_node().has_error()));
        println!("Of {found} files, lr refuses {} and tree-sitter {} more.", found - valid, valid - files.len());
        files
    }

    fn measure(&self, command: &str, folders: &[String]) -> Result<(), String> {
        let files: Vec<String> = self.files(folders);
        match command {
            _ if files.is_empty() => return Err("there is no file to parse".into()),
            "whole" => whole::compare(self, &files),
            "keystroke" => keystroke::compare(self, &files),
            _ => return Err(USAGE.into()),
        }
        Ok(())
    }
}

const USAGE: &str = "usage: trees whole|keystroke lua|python [FOLDER]...";

/// The seconds that `work` takes.
fn seconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64()
}

fn run(arguments: &[String]) -> Result<(), String> {
    let lua: Language<[u8]> = Language {
        extensions: &["lua", "nse"],
        folders: &["/usr/share/lua", "/usr/share/nmap"],
        ours: |arena, text| lua::grammar::Lua::chunk(arena).tree(text.as_bytes()),
        theirs: tree_sitter_lua::LANGUAGE.into(),
        name: "Name",
        wrapping: ["do\n", "\nend\n"],
    };
    let python: Language<str> = Language {
        extensions: &["py"],
        folders: &["/usr/lib/python3.11"],
        ours: |arena, text| Python::file(&Builder::new(arena, 0)).tree(text),
        theirs: tree_sitter_python::LANGUAGE.into(),
        name: "AsciiName",
        wrapping: ["", "\n"],
    };
    match arguments {
        [command, language, folders @ ..] if language == "python" => python.measure(command, folders),
        [command, language, folders @ ..] if language == "lua" => lua.measure(command, folders),
        _ => Err(USAGE.into()),
    }
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    run(&arguments).inspect_err(|message| eprintln!("{message}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
