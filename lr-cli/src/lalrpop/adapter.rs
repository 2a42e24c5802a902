//! Writes what lets the rest of a crate stay as it is: a `FooParser` for each `pub` rule, and LALRPOP's errors.

use super::ast::{Header, Rule};
use super::plan::Plan;
use super::rust::{fresh, has_word, is_keyword, listed, raw_string};
use super::types::Types;
use super::uses::{Subject, Use};
use super::version::{RENAMED_END, SELF_TO_TRIPLE, UNSORTED};
use super::vocabulary::Token;
use lr_core::__private::syntax::rust::join;

/// How long a line of the table of tokens may be.
const WIDTH: usize = 110;

/// All that follows the `grammar!`.
pub fn interface(plan: &Plan<'_>) -> String {
    if !plan.has_parsers {
        return errors(plan);
    }
    let token: String = if plan.reads_text() {
        "\n#[allow(unused_imports)]\npub(crate) use lalrpop_util::lexer::Token;\n".into()
    } else {
        to_triple(plan)
    };
    let parsers = plan.file.rules.iter().filter(|rule| rule.is_public()).map(|rule| parser(plan, rule));
    token + &join(parsers, "") + &errors(plan)
}

/// The trait of what `parse` takes as a token. LALRPOP hides it, but crates name it in bounds and implement it.
fn to_triple(plan: &Plan<'_>) -> String {
    let Types { location, token, error, .. } = &plan.types;
    let Header { generics, predicates, .. } = &plan.file.header;
    let own: String = listed("<", generics, ">");
    let item: String = format!("__Token: lr_runtime::IntoTriple<{location}, {token}, {error}>");
    let all: String = listed("<", generics.iter().chain([&item]), ">");
    let bounds: String = listed(" where ", predicates, "");
    let (receiver, value): (&str, &str) =
        if plan.versions.has(&SELF_TO_TRIPLE) { ("self", "self") } else { ("value: Self", "value") };
    let result: String = format!("Result<({location}, {token}, {location}), {}>", plan.types.of_util("ParseError"));
    let visibility: &str = plan.visibility();
    format!(
        "
/// A token with its locations, or the lexer's error.
#[allow(dead_code, clippy::type_complexity, clippy::wrong_self_convention)]
{visibility} trait __ToTriple{own}{bounds} {{
    /// Puts it in the form that the parser reads.
    fn to_triple({receiver}) -> {result};
}}

impl{all} __ToTriple{own} for __Token{bounds} {{
    fn to_triple({receiver}) -> {result} {{
        lr_runtime::IntoTriple::into_triple({value}).map_err(|error| lalrpop_util::ParseError::User {{ error }})
    }}
}}
"
    )
}

fn parser(plan: &Plan<'_>, rule: &Rule) -> String {
    let Plan { file, names, types, .. } = plan;
    let Rule { visibility, name, .. } = rule;
    let header = &file.header;
    let entry: &str = names.rule(&name.text);
    let parser: String = format!("{}Parser", name.text.trim_start_matches("r#"));
    let cfg: String = join(rule.parser_cfg.iter().map(|it| format!("#[{it}]\n")), "");

    let unused = |wanted: &str| -> String { fresh(wanted, |name| header.parameters.iter().any(|(it, _)| it == name)) };
    let input: String = unused(if plan.reads_text() { "input" } else { "tokens" });
    let mut generics: Vec<String> = header.generics.clone();
    let input_type: &str = if plan.reads_text() {
        generics.insert(0, "'input".into());
        "&'input str"
    } else {
        // These are LALRPOP's two, which a caller that writes `parse::<T, _, _>` counts on.
        generics.push(format!("__Token: __ToTriple{}", listed("<", &header.generics, ">")));
        generics.push("__Tokens: IntoIterator<Item = __Token>".into());
        "__Tokens"
    };
    let generics: String = listed("<", generics, ">");
    let own = header.parameters.iter().map(|(name, ty)| format!("        {name}: {ty},\n"));
    let parameters: String = own.collect();
    let value: &str = rule.ty.as_deref().unwrap_or("()");
    let error: String = types.of_util("ParseError");
    let bounds: String = listed(" where ", &header.predicates, "");

    let arguments: String = join(plan.parameters().iter().map(|(name, _)| name), ", ");
    let raw: &str = if is_keyword(entry) { "r#" } else { "" };
    // LALRPOP's stack is all on the heap, so its callers may run on threads that have little room.
    let made: String = format!("{}::{raw}{entry}({arguments}).stack::<0>().max_depth(usize::MAX)", plan.grammar_path());
    let body: String = join(body(plan, &made, &input), "\n        ");
    format!(
        "
/// Parses `{entry}`, with the interface that LALRPOP gives a parser.
{cfg}#[allow(dead_code)]
#[derive(Clone, Copy, Debug, Default)]
{visibility} struct {parser};

{cfg}#[allow(dead_code, clippy::extra_unused_lifetimes, clippy::needless_lifetimes, clippy::type_complexity)]
impl {parser} {{
    /// Costs nothing.
    {visibility} fn new() -> Self {{
        Self
    }}

    /// Parses all of the input.
    {visibility} fn parse{generics}(
        &self,
{parameters}        {input}: {input_type},
    ) -> Result<{value}, {error}>{bounds} {{
        {body}
    }}
}}
"
    )
}

/// The lines of `parse`, where `parser` makes the parser.
fn body(plan: &Plan<'_>, parser: &str, input: &str) -> Vec<String> {
    let names = &plan.names;
    let mut lines: Vec<String> = Vec::new();
    if !plan.reads_text() {
        let mut items: String = format!("{input}.into_iter().map(__Token::to_triple)");
        if plan.has_locations() {
            lines.push(format!("let {} = &lr_runtime::Locations::new();", names.locations));
            items = format!("{}.number({items})", names.locations);
        }
        lines.push(format!("let {input} = lr_runtime::triples({items});"));
    }
    let (suffix, found): (&str, &str) = if plan.reads_text() { ("", "") } else { ("_with_refused", ", found") };
    let bind = |name: &str| -> String { if plan.reads_text() { name.into() } else { format!("({name}, found)") } };
    let convert = |error: &str| -> String { format!("{}::convert({error}{found}{})", names.errors, plan.locators()) };
    let parse: String = format!("{parser}.parse{suffix}({input})");
    let fail: String = format!("result.map_err(|{}| {})", bind("error"), convert("error"));
    if plan.recovery.is_never() {
        lines.extend([format!("let result = {parse};"), fail]);
        return lines;
    }
    if !plan.recovery.is_always() {
        lines.push(format!("if !cfg!({}) {{", plan.recovery.predicate()));
        lines.extend([format!("    let result = {parse};"), format!("    return {fail};"), "}".into()]);
    }
    lines.push(format!("let {} = {parser}.recover{suffix}({input});", bind("mut recovered")));
    lines.push("let last = recovered.errors.pop();".into());
    lines.push(format!("recovered.value.ok_or_else(|| {})", convert("last.expect(\"a parse fails with an error\")")));
    lines
}

/// The module that converts errors. Without parsers, it has only what the grammar itself needs.
fn errors(plan: &Plan<'_>) -> String {
    let parsers: bool = plan.has_parsers;
    let has_recovery: bool = plan.uses.has(Subject::Error, Use::Valued);
    if !parsers && !has_recovery {
        return String::new();
    }
    let template: &str =
        if plan.reads_text() { include_str!("errors_of_text.txt") } else { include_str!("errors_of_tokens.txt") };
    let (location, token): (&str, &str) = match (plan.reads_text(), plan.has_locations()) {
        (true, _) => ("usize", "Token<'input>"),
        (false, true) => ("L", "T"),
        (false, false) => ("usize", "T"),
    };
    let (raised, wrap): (String, &str) = if plan.raises_parse_errors() {
        (format!("<ParseError<{location}, {token}, E>>"), "unwrap_or(syntax)")
    } else {
        (String::new(), "map_or(syntax, |never| match never {})")
    };
    let absent =
        plan.vocabulary.tokens.iter().filter_map(|it| Some(format!("    #[{}] {},", it.absent.as_ref()?, it.number)));
    let absent: String = join(absent, "\n");
    let is_end_unknown: bool = plan.versions.has(&RENAMED_END) && !plan.versions.surely_has(&RENAMED_END);
    let end: &str = if is_end_unknown {
        "unrecognized_end(location, expected)"
    } else if plan.versions.has(&RENAMED_END) {
        "ParseError::UnrecognizedEof { location, expected }"
    } else {
        "ParseError::UnrecognizedEOF { location, expected }"
    };
    let mut sections: Vec<&str> = template.split("\n\n").collect();
    sections.retain(|it| (parsers || !it.contains("fn convert")) && (has_recovery || !it.contains("fn recovery")));
    sections.retain(|it| !absent.is_empty() || !it.contains("const ABSENT"));
    sections.extend(is_end_unknown.then_some(include_str!("either_end.txt")));
    let text: String = join(sections.into_iter().map(str::trim_end), "\n\n");
    let at: &str = if plan.has_locations() { "at: &lr_runtime::Locations<L>" } else { "" };
    let located = |position: &str| if plan.has_locations() { format!("at.get({position})") } else { position.into() };
    let slots: [(&str, String); 12] = [
        ("$GENERICS", if plan.has_locations() { "L: Clone, T, E" } else { "T, E" }.into()),
        ("$LOCATION", location.into()),
        ("$TABLE", listed(", ", [at], "")),
        ("$PASS", if plan.has_locations() { ", at" } else { "" }.into()),
        ("$START", located("span.start")),
        ("$STOP", located("span.end")),
        ("$RAISED", raised),
        ("$WRAP", wrap.into()),
        ("$END", end.into()),
        (
            "$NUMBER",
            if absent.is_empty() { "row.2" } else { "row.2 - ABSENT.iter().filter(|&&it| it < row.2).count()" }.into(),
        ),
        ("$ABSENT", absent),
        ("$TOKENS", table(plan)),
    ];
    let text: String = slots.iter().fold(text, |text, (slot, filling)| text.replace(slot, filling));
    let lines = text.lines().map(|line| if line.is_empty() { "\n".into() } else { format!("    {line}\n") });
    format!("\n/// Turns the parser's errors into LALRPOP's.\nmod {} {{\n{}}}\n", plan.names.errors, join(lines, ""))
}

/// The rows of `TOKENS`, in the order in which LALRPOP lists what it expected.
fn table(plan: &Plan<'_>) -> String {
    let mut tokens: Vec<&Token> = plan.vocabulary.tokens.iter().collect();
    if !plan.versions.has(&UNSORTED) {
        tokens.sort_by_key(|token| &token.terminal);
    }
    let mut lines: Vec<String> = Vec::new();
    for Token { shown, terminal, number, .. } in tokens {
        let theirs: String = terminal.to_string();
        let theirs: String = if has_word(&theirs, &theirs) { format!("{theirs:?}") } else { raw_string(&theirs) };
        let row: String = format!(" ({shown:?}, {theirs}{}),", listed(", ", plan.reads_text().then_some(number), ""));
        match lines.last_mut().filter(|line| line.len() + row.len() <= WIDTH) {
            Some(line) => *line += &row,
            None => lines.push(format!("   {row}")),
        }
    }
    lines.join("\n")
}
