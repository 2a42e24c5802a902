//! Finds the `grammar!`s of a Rust file. Only its tokens are read, so the rest of the file need not compile.

use crate::input::Input;
use crate::outcome::Failure;
use crate::render::Places;
use lr_core::__private::{Diagnostic, Place};
use proc_macro2::{Delimiter, Group, LexError, Span, TokenStream, TokenTree};

/// How deeply brackets may nest in a `grammar!`. Printing a token tree recurses, so there must be a limit.
const DEEPEST: usize = 256;

/// One use of the macro.
pub struct Invocation {
    /// The name in its header.
    pub name: Option<String>,
    /// Whether its header says `part`.
    pub is_part: bool,
    line: usize,
    /// Its brackets, and what is between them.
    pub body: Group,
    /// Whether it is in a `macro_rules!` or a `quote!`, where a variable may stand for any part of it.
    pub is_template: bool,
}

impl Invocation {
    /// The one with this `body`.
    pub fn new(body: &Group, is_template: bool) -> Self {
        let trees: Vec<TokenTree> = body.stream().into_iter().collect();
        let header: Option<(String, bool)> = trees.windows(2).find_map(|pair| match pair {
            [TokenTree::Ident(word), TokenTree::Ident(name)] if word == "grammar" || word == "part" => {
                Some((name.to_string(), word == "part"))
            }
            _ => None,
        });
        let (name, is_part): (Option<String>, Option<bool>) = header.unzip();
        Self {
            name,
            is_part: is_part == Some(true),
            line: body.span_open().start().line,
            body: body.clone(),
            is_template,
        }
    }

    /// Why its body must not be read, if it must not.
    pub fn flaw(&self) -> Option<Diagnostic> {
        match too_deep(&self.body) {
            Some(span) => Some(error(span, format!("brackets nest deeper here than the limit of {DEEPEST}"))),
            None => self.body.stream().is_empty().then(|| error(self.body.span(), "this `grammar!` is empty".into())),
        }
    }

    fn is_called(&self, wanted: &str) -> bool {
        self.name.as_ref().is_some_and(|name| wanted == name || wanted == format!("{name}:{}", self.line))
    }
}

/// Whether `text` has `grammar!` before an opening bracket or a comment.
pub fn has_grammar(text: &str) -> bool {
    let mut calls = text.split("grammar").skip(1).filter_map(|rest| rest.trim_start().strip_prefix('!'));
    calls.any(|rest| rest.trim_start().starts_with(['{', '(', '[', '/']))
}

/// The body of the `grammar!` called `wanted`, or else the only one.
pub fn find(input: &Input, wanted: Option<&str>) -> Result<TokenStream, Failure> {
    let refuse = |error: Diagnostic| -> Failure {
        Places { input, spans: None }.report(&[error]);
        Failure::Reported
    };
    let found: Vec<Invocation> = invocations(&input.text).map_err(|error| refuse(*error))?;
    let picked: &Invocation = pick(&found, wanted, &input.path).map_err(Failure::Message)?;
    picked.flaw().map_or_else(|| Ok(picked.body.stream()), |flaw| Err(refuse(flaw)))
}

fn error(span: Span, message: String) -> Diagnostic {
    Diagnostic::error(Place::new(span.byte_range().start, span.byte_range().end), message)
}

/// Every `grammar!` in `text` at any depth, in source order.
///
/// `syn` would not look inside other macros, would refuse a half-typed file, and would overflow the stack on deep nesting.
pub fn invocations(text: &str) -> Result<Vec<Invocation>, Box<Diagnostic>> {
    const NOT_RUST: &str = "this is not Rust: a bracket, quote or comment is unmatched, or a character is stray";
    let stream: TokenStream = text.parse().map_err(|found: LexError| error(found.span(), NOT_RUST.into()))?;
    let mut found: Vec<Invocation> = Vec::new();
    let mut work: Vec<(TokenStream, bool)> = vec![(stream, false)];
    while let Some((stream, in_template)) = work.pop() {
        let trees: Vec<TokenTree> = stream.into_iter().collect();
        // This holds for the current item, which ends with a block or a `;`.
        let mut is_template: bool = in_template;
        for (index, tree) in trees.iter().enumerate() {
            match tree {
                TokenTree::Ident(word) => is_template |= word == "macro_rules" || word == "quote",
                TokenTree::Punct(mark) if mark.as_char() == ';' => is_template = in_template,
                TokenTree::Group(group) => {
                    if ends_in_call(&trees[..index]) {
                        found.push(Invocation::new(group, is_template));
                    } else {
                        work.push((group.stream(), is_template));
                    }
                    if group.delimiter() == Delimiter::Brace {
                        is_template = in_template;
                    }
                }
                _ => {}
            }
        }
    }
    found.sort_by_key(|invocation| invocation.body.span_open().start());
    Ok(found)
}

/// Whether `trees` end in `grammar!`.
pub fn ends_in_call(trees: &[TokenTree]) -> bool {
    matches!(trees, [.., TokenTree::Ident(name), TokenTree::Punct(mark)] if name == "grammar" && mark.as_char() == '!')
}

fn pick<'a>(found: &'a [Invocation], wanted: Option<&str>, path: &str) -> Result<&'a Invocation, String> {
    let mut matching: Vec<&Invocation> =
        found.iter().filter(|one| wanted.is_none_or(|name| one.is_called(name))).collect();
    if matching.iter().any(|one| !one.is_part) {
        matching.retain(|one| !one.is_part);
    }
    let describe = |one: &Invocation| format!("{} (line {})", one.name.as_deref().unwrap_or("unnamed"), one.line);
    let list: String = found.iter().map(describe).collect::<Vec<String>>().join(", ");
    match (&matching[..], wanted) {
        ([only], _) => Ok(only),
        _ if found.is_empty() => Err(format!("{path} has no `grammar!`")),
        ([], Some(name)) => Err(format!("{path} has no grammar `{name}`, only {list}")),
        (_, Some(name)) => {
            Err(format!("{path} has several called `{name}`; pick one with `--grammar {name}:LINE`: {list}"))
        }
        (_, None) => Err(format!("{path} has several grammars; pick one with `--grammar NAME`: {list}")),
    }
}

/// A bracket that is nested too deeply.
fn too_deep(body: &Group) -> Option<Span> {
    let mut work: Vec<(Group, usize)> = vec![(body.clone(), 0)];
    while let Some((group, depth)) = work.pop() {
        if depth > DEEPEST {
            return Some(group.span_open());
        }
        for tree in group.stream() {
            if let TokenTree::Group(inner) = tree {
                work.push((inner, depth + 1));
            }
        }
    }
    None
}
