//! The first stage for a `grammar!`: it is read and lowered, and its lexer is built. This finds every mistake that shows
//! without a table.

use crate::explain::Notation;
use crate::grammar::{Algorithm, Counts, Expect, Settings};
use crate::lexer::{self, Lexer};
use crate::lower::{Lowered, Outline, lower, outline};
use crate::read::rust::{Ast, Rule, Written};
use crate::support::Diagnostic;
use proc_macro2::{Span, TokenStream};

/// A `grammar!`, read and lowered, with its lexer.
#[derive(Debug)]
pub struct Source {
    /// How its file is written. Whoever made the `grammar!` out of another notation sets this.
    pub notation: Notation,
    /// As it was written.
    pub ast: Ast,
    /// The span of each unit that places count.
    pub spans: Vec<Span>,
    /// As BNF.
    pub lowered: Lowered,
    /// The built-in lexer, if the grammar reads text and its tokens are sound.
    pub lexer: Option<Lexer>,
    /// What its attributes say about its table.
    pub settings: Settings,
    /// Whether its table is to be packed for size.
    pub is_compact: bool,
}

impl Source {
    /// Reads `input` with no option of `#[cfg]` set.
    pub fn read(input: TokenStream, diagnostics: &mut Vec<Diagnostic>) -> Self {
        Self::read_with_options(input, &|_, _| false, diagnostics)
    }

    /// Reads `input`, where `is_set` says whether an option of `#[cfg]` with this name and value is set.
    pub fn read_with_options(
        input: TokenStream,
        is_set: &dyn Fn(&str, Option<&str>) -> bool,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let mut written = Written::read(input, "", &[], diagnostics);
        written.configure(&written.ast.answers(is_set));
        for path in &written.ast.uses {
            let problem = Diagnostic::error(path.place(), "a grammar that is read by itself cannot `use` a part");
            diagnostics.push(problem.note("only the macro and the `lr` command can find one"));
            written.ast.incomplete = true;
        }
        Self::new(written, diagnostics)
    }

    /// Merges and lowers `written`, whose predicates are decided.
    pub fn new(written: Written, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let (mut ast, spans): (Ast, Vec<Span>) = written.merge(diagnostics);
        if let Some(part) = ast.header.as_ref().filter(|header| header.is_part) {
            let problem =
                Diagnostic::error(part.name.place, format!("`{}` is a part, and makes no parser", part.name.text));
            diagnostics.push(problem.help("choose a grammar that uses it"));
            ast.incomplete = true;
        }
        let mut lowered: Lowered = lower(&ast, diagnostics);
        let is_compact: bool = is_compact(&ast, diagnostics);
        if let Some(grammar) = &mut lowered.grammar {
            grammar.errors_settle = true;
            grammar.forks_all = ast.fork;
            grammar.entries_apart = ast.always_looks_ahead;
            // Tokens that are listed in the order of their enum then need no lookup: the tag is the terminal.
            if ast.tokens.external.is_some() && !is_compact {
                grammar.terminals.iter_mut().for_each(|terminal| terminal.packed_as = Some(terminal.origin));
            }
        }
        let lexer: Option<Lexer> = lowered.lexer.as_ref().and_then(|spec| lexer::build(spec, diagnostics));
        ast.lints.silence(diagnostics);
        Self { notation: Notation::Rust, settings: settings(&ast, diagnostics), is_compact, ast, spans, lowered, lexer }
    }

    /// `written` for an editor: with what could be read of half-typed alternatives, and with no productions and no lexer.
    pub fn outline(written: Written, diagnostics: &mut Vec<Diagnostic>) -> (Self, Outline) {
        let (mut ast, spans): (Ast, Vec<Span>) = written.merge(diagnostics);
        ast.rules.iter_mut().for_each(Rule::salvage);
        let (lowered, outline): (Lowered, Outline) = outline(&ast, diagnostics);
        let is_compact: bool = is_compact(&ast, diagnostics);
        let settings: Settings = settings(&ast, diagnostics);
        (Self { notation: Notation::Rust, settings, is_compact, ast, spans, lowered, lexer: None }, outline)
    }
}

fn is_compact(ast: &Ast, diagnostics: &mut Vec<Diagnostic>) -> bool {
    let Some(name) = &ast.tables else { return false };
    if !matches!(&*name.text, "fast" | "compact") {
        let problem = Diagnostic::error(name.place, format!("there is no kind of table `{}`", name.text));
        diagnostics.push(problem.help("choose `fast` or `compact`"));
    }
    &*name.text == "compact"
}

fn settings(ast: &Ast, diagnostics: &mut Vec<Diagnostic>) -> Settings {
    let named: Option<Algorithm> = ast.algorithm.as_ref().and_then(|name| {
        Algorithm::from_name(&name.text).or_else(|| {
            let problem: Diagnostic = Diagnostic::error(name.place, format!("there is no algorithm `{}`", name.text));
            diagnostics.push(problem.help("choose `lr0`, `slr`, `lalr`, `ielr` or `lr1`"));
            None
        })
    });
    if let (Some(_), Some((_, _, place))) = (ast.fork, ast.conflicts) {
        let problem =
            Diagnostic::error(place, "`#[fork]` on the header leaves no conflict for `#[conflicts]` to count");
        diagnostics.push(problem.help("remove one of them, or put `#[fork]` on single alternatives"));
    }
    let expect = |(shift_reduce, reduce_reduce, place)| Expect {
        counts: Counts { shift_reduce, reduce_reduce },
        per_core: true,
        place,
    };
    Settings {
        is_glr: false,
        algorithm: named.unwrap_or(Algorithm::Ielr),
        expect: ast.conflicts.filter(|_| ast.fork.is_none()).map(expect),
    }
}
