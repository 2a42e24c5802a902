//! Finds the `grammar!`s of a Rust file. Only its tokens are read, so the rest of the file need not compile.
//!
//! The places of its errors count bytes.

use crate::support::{Diagnostic, Place};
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

fn error(span: Span, message: String) -> Diagnostic {
    Diagnostic::error(Place::new(span.byte_range().start, span.byte_range().end), message)
}

/// Every `grammar!` in `text` at any depth, in source order.
///
/// `syn` would not look inside other macros, would refuse a half-typed file, and would overflow the stack on deep nesting.
pub fn invocations(text: &str) -> Result<Vec<Invocation>, Box<Diagnostic>> {
    Ok(invocations_in(tokens(text)?))
}

/// The tokens of `text`.
pub fn tokens(text: &str) -> Result<TokenStream, Box<Diagnostic>> {
    const NOT_RUST: &str = "this is not Rust: a bracket, quote or comment is unmatched, or a character is stray";
    text.parse().map_err(|found: LexError| Box::new(error(found.span(), NOT_RUST.into())))
}

/// Every `grammar!` in `stream` at any depth, in source order.
pub fn invocations_in(stream: TokenStream) -> Vec<Invocation> {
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
    found
}

/// Whether `trees` end in `grammar!`.
pub fn ends_in_call(trees: &[TokenTree]) -> bool {
    matches!(trees, [.., TokenTree::Ident(name), TokenTree::Punct(mark)] if name == "grammar" && mark.as_char() == '!')
}

/// The index of the one called `wanted` among those `found` in `path`, or else of the only one. `option` words how a user
/// asks for one.
pub fn pick(
    found: &[Invocation],
    wanted: Option<&str>,
    path: &str,
    option: fn(&str) -> String,
) -> Result<usize, String> {
    let mut matching: Vec<usize> =
        (0..found.len()).filter(|&index| wanted.is_none_or(|name| found[index].is_called(name))).collect();
    if matching.iter().any(|&index| !found[index].is_part) {
        matching.retain(|&index| !found[index].is_part);
    }
    let describe = |one: &Invocation| format!("{} (line {})", one.name.as_deref().unwrap_or("unnamed"), one.line);
    let list: String = found.iter().map(describe).collect::<Vec<String>>().join(", ");
    match (&matching[..], wanted) {
        (&[only], _) => Ok(only),
        _ if found.is_empty() => Err(format!("{path} has no `grammar!`")),
        ([], Some(name)) => Err(format!("{path} has no grammar `{name}`, only {list}")),
        (_, Some(name)) => Err(format!(
            "{path} has several called `{name}`; pick one with `{}`: {list}",
            option(&format!("{name}:LINE"))
        )),
        (_, None) => Err(format!("{path} has several grammars; pick one with `{}`: {list}", option("NAME"))),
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
