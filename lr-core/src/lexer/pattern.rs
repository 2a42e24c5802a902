//! Reads a pattern, and refuses what has no meaning under longest match.

use crate::grammar::lexer_spec::{Reach, Rule};
use crate::support::{Diagnostic, Place};
use regex_syntax::ast::ErrorKind;
use regex_syntax::hir::{Hir, HirKind, Look};
use regex_syntax::{Error, Parser, ParserBuilder};

/// A pattern as its author wrote it.
pub(super) struct Written<'a> {
    pub(super) text: &'a str,
    /// The same with `(?:name)` for each `(?&name)` and `\k<name>`, which the parser of patterns can read.
    pub(super) plain: String,
    pub(super) place: Place,
}

impl Written<'_> {
    /// Its syntax tree, with `flags` put before it.
    fn read(&self, flags: &str, bytes: bool) -> Result<Hir, Box<Diagnostic>> {
        let mut parser: Parser = ParserBuilder::new().unicode(!bytes).utf8(!bytes).build();
        let parsed: Result<Hir, Error> = parser.parse(&format!("{flags}{}", self.plain));
        parsed.map_err(|error| Box::new(malformed(self.place, self.text, &error)))
    }
}

/// The syntax tree of `pattern`, which belongs to `rule`, or `None` after reporting why there is none.
///
/// The fragments are written out in `pattern`. A syntax error is shown in `written`, if it is there too.
pub(super) fn parse(
    bytes: bool,
    rule: &Rule,
    pattern: &str,
    written: &Written<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Hir> {
    let report = |error: Box<Diagnostic>| diagnostics.push(*written.read("", bytes).err().unwrap_or(error));
    let hir: Hir = Written { text: pattern, plain: pattern.into(), ..*written }.read("", bytes).map_err(report).ok()?;
    let known: usize = diagnostics.len();
    let is_lookahead: bool = rule.reach == Reach::Shortest;
    let error = |problem: &str| Diagnostic::error(rule.place, format!("the pattern of `{}` {problem}", rule.name));
    if !hir.properties().look_set().is_empty() {
        diagnostics.push(if is_lookahead {
            error(ANCHORED).help(r#"to allow the end of input, say what must not follow, as in `#[not_before(r"\w")]`"#)
        } else if rule.reach == Reach::First {
            error(ANCHORED)
                .help(r"match the line break itself, as in `\nEND`, or use a mode with a `#[line_start]` entry")
        } else {
            anchored(error(ANCHORED), &hir)
        });
    } else if matches_nothing(&hir) {
        diagnostics
            .push(error("can match the empty text").help("make it take at least one character, as with `+` for `*`"));
    }
    if is_lazy(&hir) && !is_lookahead {
        diagnostics
            .push(error("has a lazy quantifier").note("the longest match always wins, so it would not stop early").help(
            "say what the text may not contain, as in `\"[^\"]*\"`, or match only the opening and add `#[until(…)]`",
        ));
    }
    (diagnostics.len() == known).then_some(hir)
}

/// Reports what would be wrong with a fragment under any flags, and returns whether it is sound.
pub(super) fn check_fragment(name: &str, written: &Written<'_>, bytes: bool, found: &mut Vec<Diagnostic>) -> bool {
    let flagged = |error: Box<Diagnostic>| -> Result<Hir, Box<Diagnostic>> {
        ["(?x)", "(?u)", "(?xu)"].iter().find_map(|flags| written.read(flags, bytes).ok()).ok_or(error)
    };
    let problem: Diagnostic = match written.read("", bytes).or_else(flagged) {
        Ok(hir) if hir.properties().look_set().is_empty() => return true,
        Ok(hir) => anchored(Diagnostic::error(written.place, format!("the fragment `{name}` {ANCHORED}")), &hir),
        Err(error) => *error,
    };
    found.push(problem);
    false
}

const ANCHORED: &str = "has an anchor or a word boundary";

fn anchored(mut error: Diagnostic, hir: &Hir) -> Diagnostic {
    let has = |look: Look| -> bool { hir.properties().look_set().contains(look) };
    if has(Look::Start) || has(Look::StartLF) || has(Look::StartCRLF) {
        error = error.help("for the start of a line, give the entry `#[line_start]` in place of `^`; for that of the input, `#[input_start]`");
    }
    error
        .note("a token starts where the last one ended, and the longest match decides where it ends")
        .help("remove it; to match the character `^` or `$`, write `\\^` or `\\$`")
}

fn malformed(place: Place, pattern: &str, error: &Error) -> Diagnostic {
    let (cause, span): (String, Option<&regex_syntax::ast::Span>) = match error {
        Error::Parse(error) => (error.kind().to_string(), Some(error.span())),
        Error::Translate(error) => (error.kind().to_string(), Some(error.span())),
        other => (other.to_string(), None),
    };
    let diagnostic: Diagnostic = Diagnostic::error(place, format!("invalid pattern: {cause}"));
    let looks_around: bool = matches!(error, Error::Parse(error) if *error.kind() == ErrorKind::UnsupportedLookAround);
    let cure: &str = r#"to test the text after a token, give it `#[before(r"…")]` or `#[not_before(r"…")]`"#;
    let diagnostic: Diagnostic = if looks_around { diagnostic.help(cure) } else { diagnostic };
    let refers_back: bool =
        matches!(error, Error::Parse(error) if *error.kind() == ErrorKind::UnsupportedBackreference);
    let cure: &str = r"capture with `(?<name>…)` in an opening, and write `\k<name>` in its `#[until]` or its mode";
    let diagnostic: Diagnostic = if refers_back { diagnostic.help(cure) } else { diagnostic };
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
