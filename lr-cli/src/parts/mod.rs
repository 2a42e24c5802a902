//! Follows each `use` of a `grammar!` to its part, through the crate's modules and its dependencies.

mod cargo;
mod paths;
mod scope;

use crate::input::Input;
use crate::invocations::Invocation;
use crate::outcome::Failure;
use crate::render::Places;
use lr_core::__private::Diagnostic;
use lr_core::__private::syntax::rust::{Code, Part, Token, Written};
use paths::Resolver;
use proc_macro2::TokenStream;
use scope::Scope;
use std::rc::Rc;

/// How deeply parts may use one another.
const DEEPEST: usize = 64;

/// Says whether an option of `#[cfg]` with this name and value is set.
type IsSet<'a> = &'a dyn Fn(&str, Option<&str>) -> bool;

/// Reads the `body` of a `grammar!` in `input` with all its parts. `input` learns which files those are in.
pub fn read(
    input: &mut Input,
    body: TokenStream,
    is_set: IsSet<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Written, Failure> {
    let mut found: Vec<Diagnostic> = Vec::new();
    let mut written = Written::read(body.clone(), &input.path, &[], &mut found);
    let answers: Vec<bool> = written.ast.answers(is_set);
    written.configure(&answers);
    if written.ast.uses.is_empty() {
        diagnostics.append(&mut found);
        return Ok(written);
    }
    let mut follower =
        Follower { is_set, resolver: Resolver::default(), parts: Vec::new(), files: Vec::new(), open: Vec::new() };
    let scope: Rc<Scope> = follower.resolver.locate(input, written.spans[0].byte_range().start);
    follower.follow(&written, &scope)?;
    written = Written::read(body, &input.path, &follower.parts, diagnostics);
    written.configure(&answers);
    input.parts = written.part_places().zip(follower.files).collect();
    Ok(written)
}

struct Follower<'a> {
    is_set: IsSet<'a>,
    resolver: Resolver,
    /// Each comes after those that it uses.
    parts: Vec<Part>,
    /// For each of those, its file.
    files: Vec<Rc<Input>>,
    /// The ids of the parts whose `use`s are being followed.
    open: Vec<String>,
}

impl Follower<'_> {
    /// Adds the parts that `written` uses, directly or not, and returns their ids. It stands in `scope`.
    fn follow(&mut self, written: &Written, scope: &Rc<Scope>) -> Result<Vec<String>, Failure> {
        let mut uses: Vec<String> = Vec::new();
        for path in &written.ast.uses {
            let refuse = |problem: String| -> Failure {
                let places = Places { input: &scope.file, spans: Some(&written.spans) };
                places.report(&[Diagnostic::error(path.place(), problem)]);
                Failure::Reported
            };
            let (invocation, home): (Invocation, Rc<Scope>) =
                self.resolver.part(scope, &segments(path)).map_err(refuse)?;
            let id: String = format!("{}:{}", home.path.display(), invocation.body.span().byte_range().start);
            if self.open.contains(&id) {
                return Err(refuse(
                    "this part leads back to the one that uses it; a part can have names with no `use`".into(),
                ));
            } else if self.open.len() == DEEPEST {
                return Err(refuse(format!("this passes the limit of {DEEPEST} parts that use one another")));
            }
            let index: usize = match self.parts.iter().position(|part| part.id == id) {
                Some(known) => known,
                None => self.add(id, &invocation, &home)?,
            };
            let Part { id, uses: inner, .. } = &self.parts[index];
            uses.extend(inner.iter().chain([id]).cloned());
        }
        uses.sort_unstable();
        uses.dedup();
        Ok(uses)
    }

    /// Adds a part after those that it uses, and returns its index.
    fn add(&mut self, id: String, invocation: &Invocation, scope: &Rc<Scope>) -> Result<usize, Failure> {
        if let Some(flaw) = invocation.flaw() {
            Places { input: &scope.file, spans: None }.report(&[flaw]);
            return Err(Failure::Reported);
        }
        let (tokens, file): (TokenStream, String) = (invocation.body.stream(), scope.file.path.clone());
        let mut written = Written::read(tokens.clone(), &file, &[], &mut Vec::new());
        let answers: Vec<bool> = written.ast.answers(self.is_set);
        written.configure(&answers);
        self.open.push(id.clone());
        let uses: Vec<String> = self.follow(&written, scope)?;
        self.open.pop();
        self.parts.push(Part { id, home: String::new(), file, uses, answers, tokens });
        self.files.push(scope.file.clone());
        Ok(self.parts.len() - 1)
    }
}

/// The names of `path`. If it starts with `::`, the first is empty.
fn segments(path: &Code) -> Vec<String> {
    let root: Option<&str> = path.0[0].is_mark(':').then_some("");
    root.into_iter().chain(path.0.iter().filter_map(Token::word)).map(String::from).collect()
}
