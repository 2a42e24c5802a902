//! A `grammar!` with the parts that it uses. Each is read by itself, and [`merge`](super::merge) then makes one of them.
//!
//! Their places are counted in one run: each part after those that it uses, and the `grammar!` itself last.

use super::ast::{Ast, Header};
use super::cfg;
use super::code::Code;
use super::cursor::Cursor;
use super::merge::{self, Block};
use super::token::Token;
use crate::support::{Diagnostic, Files, Place};
use proc_macro2::{Delimiter, Span, TokenStream};

/// A part, as whoever followed a `use` found it.
#[derive(Clone, Debug)]
pub struct Part {
    /// What tells it from every other part.
    pub id: String,
    /// What tells its crate from every other.
    pub home: String,
    /// What messages call its file.
    pub file: String,
    /// The `id` of each part that it uses, directly or not.
    pub uses: Vec<String>,
    /// The value in its own crate of each of its `#[cfg]` predicates.
    pub answers: Vec<bool>,
    /// What is between the braces of its `grammar!`.
    pub tokens: TokenStream,
}

/// A `grammar!` and its parts, each as it was written.
pub struct Written {
    /// The `grammar!` itself.
    pub ast: Ast,
    /// The span of each unit that places count.
    pub spans: Vec<Span>,
    parts: Vec<Block>,
    files: Files,
}

impl Written {
    /// Reads `input`, which is in this `file`. No two of its `parts` are the same, and each comes after those that it uses.
    pub fn read(input: TokenStream, file: &str, parts: &[Part], diagnostics: &mut Vec<Diagnostic>) -> Self {
        let mut spans: Vec<Span> = Vec::new();
        let mut files = Files::default();
        let mut blocks: Vec<Block> = Vec::new();
        for part in parts {
            let start: usize = spans.len();
            let mut ast: Ast = super::block(part.tokens.clone(), &part.home, &mut spans, diagnostics);
            cfg::configure(&mut ast, &part.answers);
            let uses: Vec<usize> = (0..parts.len()).filter(|&other| part.uses.contains(&parts[other].id)).collect();
            blocks.push(Block { ast, place: Place::new(start, spans.len()), uses });
            files.add(start, &part.file);
        }
        files.add(spans.len(), file);
        Self { ast: super::block(input, "", &mut spans, diagnostics), spans, parts: blocks, files }
    }

    /// Removes the items that are under a false predicate. `answers` has the value of each of [`Ast::cfgs`].
    pub fn configure(&mut self, answers: &[bool]) {
        cfg::configure(&mut self.ast, answers);
    }

    /// All the places of each part.
    pub fn part_places(&self) -> impl Iterator<Item = Place> {
        self.parts.iter().map(|part| part.place)
    }

    /// All of it as one grammar, and the spans of its places.
    pub fn merge(self, diagnostics: &mut Vec<Diagnostic>) -> (Ast, Vec<Span>) {
        let Self { ast, spans, parts: mut blocks, files } = self;
        let place = Place::new(blocks.last().map_or(0, |last| last.place.end), spans.len());
        blocks.push(Block { ast, place, uses: (0..blocks.len()).collect() });
        (Ast { files, ..merge::merge(blocks, diagnostics) }, spans)
    }
}

/// Reads what follows the word `use`, which is at `keyword`.
pub(super) fn path(cursor: &mut Cursor<'_>, keyword: Place) -> Option<Code> {
    let all: &[Token] = cursor.rest;
    let is_segment = |token: &Token| -> bool { token.is_name() || token.group(Delimiter::None).is_some() };
    cursor.eat("::");
    let is_foreign: bool = ["std", "core", "alloc"].iter().any(|name| cursor.at_word(name));
    let mut wants_name: bool = true;
    while wants_name && cursor.sees(0, is_segment) {
        cursor.skip(1);
        wants_name = cursor.eat("::");
    }
    if is_foreign || wants_name || cursor.at_word("as") {
        let problem =
            Diagnostic::error(keyword, "in a `grammar!`, `use` takes in one part, as in `use crate::a::Name;`");
        return cursor
            .fail(problem.help("for Rust's `use`, write it outside: actions see every item that is in scope there"));
    }
    let path = Code(all[..all.len() - cursor.rest.len()].into());
    cursor.expect(";")?;
    Some(path)
}

/// Reports an attribute on the header of a part that only a grammar can have.
pub(super) fn check_options(ast: &Ast) -> Option<Diagnostic> {
    let Header { name, .. } = ast.header.as_ref().filter(|header| header.is_part)?;
    let options = [
        ("algorithm", ast.algorithm.is_some()),
        ("conflicts", ast.conflicts.is_some()),
        ("tables", ast.tables.is_some()),
        ("fork", ast.fork.is_some()),
        ("positions", ast.positions_inside),
        ("recover", ast.no_repair),
        ("lookahead", ast.always_looks_ahead),
    ];
    let (option, _) = options.into_iter().find(|&(_, is_given)| is_given)?;
    let problem = Diagnostic::error(name.place, format!("a part makes no parser, so its header has no `#[{option}]`"));
    Some(problem.help("move the attribute to each grammar that uses it"))
}
