//! The first stage for a `grammar!`: it is read and lowered, and its lexer is built. This finds every mistake that shows
//! without a table.

use crate::explain::Notation;
use crate::grammar::{Algorithm, Counts, Expect, Settings};
use crate::lexer::{self, Lexer};
use crate::lower::{Lowered, Outline, lower, outline};
use crate::read::rust::{self, Ast, Cfg, Rule};
use crate::support::Diagnostic;
use proc_macro2::{Span, TokenStream};

/// Says whether the `#[cfg]` predicate with this index is true, if that is known.
type Decide<'a> = &'a dyn Fn(usize, &Cfg) -> Option<bool>;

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
        Self::try_read(input, &|_, cfg| Some(cfg.holds(is_set)), diagnostics).expect("every predicate is decided")
    }

    /// Reads `input`. If `cfg` leaves a predicate open, this fails with the grammar as it was written.
    pub fn try_read(input: TokenStream, cfg: Decide<'_>, diagnostics: &mut Vec<Diagnostic>) -> Result<Self, Box<Ast>> {
        let (mut ast, spans): (Ast, Vec<Span>) = rust::read(input, diagnostics);
        ast = configured(ast, cfg)?;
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
        Ok(Self {
            notation: Notation::Rust,
            settings: settings(&ast, diagnostics),
            is_compact,
            ast,
            spans,
            lowered,
            lexer,
        })
    }

    /// Reads `input` for an editor: with what could be read of half-typed alternatives, and with no productions and no lexer.
    pub fn outline(
        input: TokenStream,
        cfg: Decide<'_>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<(Self, Outline), Box<Ast>> {
        let (mut ast, spans): (Ast, Vec<Span>) = rust::read(input, diagnostics);
        ast.rules.iter_mut().for_each(Rule::salvage);
        ast = configured(ast, cfg)?;
        let (lowered, outline): (Lowered, Outline) = outline(&ast, diagnostics);
        let is_compact: bool = is_compact(&ast, diagnostics);
        let settings: Settings = settings(&ast, diagnostics);
        Ok((Self { notation: Notation::Rust, settings, is_compact, ast, spans, lowered, lexer: None }, outline))
    }
}

/// `ast` without the items that `cfg` turns off; or as it is, if that leaves a predicate open.
fn configured(mut ast: Ast, cfg: Decide<'_>) -> Result<Ast, Box<Ast>> {
    let answers: Option<Vec<bool>> = ast.cfgs.values().enumerate().map(|(index, one)| cfg(index, one)).collect();
    let Some(answers) = answers else { return Err(Box::new(ast)) };
    rust::configure(&mut ast, &answers);
    Ok(ast)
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
