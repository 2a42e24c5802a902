//! Reads a pattern, and refuses what has no meaning under longest match.

use crate::grammar::lexer_spec::Rule;
use crate::support::Diagnostic;
use regex_syntax::hir::{Hir, HirKind};
use regex_syntax::{Error, ParserBuilder};

/// The syntax tree of `pattern`, which belongs to `rule`, or `None` after reporting why there is none.
pub(super) fn parse(rule: &Rule, pattern: &str, bytes: bool, diagnostics: &mut Vec<Diagnostic>) -> Option<Hir> {
    let parsed: Result<Hir, Error> = ParserBuilder::new().unicode(!bytes).utf8(!bytes).build().parse(pattern);
    let hir: Hir = parsed.map_err(|error| diagnostics.push(malformed(rule, pattern, &error))).ok()?;
    let known: usize = diagnostics.len();
    let error = |problem: &str| Diagnostic::error(rule.place, format!("the pattern of `{}` {problem}", rule.name));
    if !hir.properties().look_set().is_empty() {
        diagnostics.push(
            error("has an anchor or a word boundary")
                .note("a token starts where the last one ended, and the longest match decides where it ends")
                .help("remove it; to match the character `^` or `$`, write `\\^` or `\\$`"),
        );
    } else if matches_nothing(&hir) {
        diagnostics
            .push(error("can match the empty text").help("make it take at least one character, as with `+` for `*`"));
    }
    if is_lazy(&hir) {
        diagnostics.push(
            error("has a lazy quantifier").note("the longest match always wins, so it would not stop early").help(
                "say what the text may not contain, as in `\"[^\"]*\"`, or find the end with a `#[scan]` function",
            ),
        );
    }
    (diagnostics.len() == known).then_some(hir)
}

fn malformed(rule: &Rule, pattern: &str, error: &Error) -> Diagnostic {
    let (cause, span): (String, Option<&regex_syntax::ast::Span>) = match error {
        Error::Parse(error) => (error.kind().to_string(), Some(error.span())),
        Error::Translate(error) => (error.kind().to_string(), Some(error.span())),
        other => (other.to_string(), None),
    };
    let diagnostic: Diagnostic = Diagnostic::error(rule.place, format!("invalid pattern: {cause}"));
    let Some(span) = span else { return diagnostic };
    let line: &str = pattern.lines().nth(span.start.line - 1).unwrap_or_default();
    let width: usize = if span.is_one_line() { span.end.column.saturating_sub(span.start.column).max(1) } else { 1 };
    diagnostic.note(format!(
        "in the pattern\n    {line}\n    {}{}",
        " ".repeat(span.start.column - 1),
        "^".repeat(width)
    ))
}

/// Whether it matches the empty text. `minimum_len` cannot tell, once a branch has an empty class.
fn matches_nothing(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => true,
        HirKind::Literal(_) | HirKind::Class(_) => false,
        HirKind::Repetition(repetition) => repetition.min == 0 || matches_nothing(&repetition.sub),
        HirKind::Capture(capture) => matches_nothing(&capture.sub),
        HirKind::Concat(parts) => parts.iter().all(matches_nothing),
        HirKind::Alternation(branches) => branches.iter().any(matches_nothing),
    }
}

fn is_lazy(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(repetition) if !repetition.greedy && repetition.max != Some(repetition.min))
        || hir.kind().subs().iter().any(is_lazy)
}
