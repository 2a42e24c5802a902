//! The pipeline. A reader gives a [`Definition`], that gives a [`Built`], and packing that gives a [`Compiled`].
//!
//! [`compile`] runs it for the macro. A loaded grammar, and the commands that only show a table, call the stages they need.

use crate::explain::{self, Conflict, Notation, Style};
use crate::grammar::{Algorithm, Effect, Grammar, Settings};
use crate::lexer::Lexer;
use crate::pack::{Packed, pack, pack_compact};
use crate::read::rust::Alternative;
use crate::shapes::{Shaper, keep_units};
use crate::source::Source;
use crate::support::{Diagnostic, Place, Set, has_errors};
use crate::table::Built;
use crate::vocabulary;

/// How many causes of conflicts one build explains.
const MOST_CAUSES: usize = 20;

/// Gives the line on which a place starts, for explanations.
type Line<'a> = &'a dyn Fn(Place) -> usize;

/// Makes the parser of `source`, unless it has an error. `diagnostics` has what reading found, and gets the rest.
pub fn compile(source: &Source, line: Line<'_>, diagnostics: &mut Vec<Diagnostic>) -> Option<Compiled> {
    let definition = Definition::of(source)?;
    definition.build(line, diagnostics).map(|built| definition.pack(&built))
}

/// A parser, as the bytes of the records of lr-tables. What a grammar has no use for is empty.
#[derive(Debug, Default)]
pub struct Compiled {
    /// ACTION and GOTO.
    pub table: Packed,
    /// The built-in lexer, if the grammar reads text.
    pub lexer: Vec<u8>,
    /// What messages and trees call the terminals and rules.
    pub vocabulary: Vec<u8>,
    /// What each reduction adds to a lossless tree.
    pub shapes: Vec<u8>,
    /// The names of the nodes of those trees, in the order of their numbers.
    pub nodes: Set<String>,
    /// For each role of a child, in the order of their numbers, the names that it is bound to with commas between.
    pub roles: Set<String>,
}

impl Compiled {
    /// The bytes of its table, its lexer, its vocabulary and its shapes.
    pub fn parts(&self) -> [&[u8]; 4] {
        [&self.table.bytes, &self.lexer, &self.vocabulary, &self.shapes]
    }
}

/// A grammar that has been read, in any notation: all that the later stages know of its file.
#[derive(Clone, Copy, Debug)]
pub struct Definition<'a> {
    /// How it is written, and so how fixes are.
    pub notation: Notation,
    /// As BNF.
    pub grammar: &'a Grammar,
    /// What it says about its table.
    pub settings: Settings,
    /// For a `grammar!`, its actions and its lexer.
    pub source: Option<&'a Source>,
}

impl<'a> Definition<'a> {
    /// That of a `grammar!`, unless mistakes have left too little of it to be worth a table.
    pub(crate) fn of(source: &'a Source) -> Option<Self> {
        let grammar: &Grammar = source.lowered.grammar.as_ref().filter(|_| !source.ast.incomplete)?;
        Some(Self { notation: source.notation, grammar, settings: source.settings, source: Some(source) })
    }

    /// The table of a `grammar!`, if the macro would make a parser of it. `diagnostics` gets all that the macro would say.
    pub fn build(&self, line: Line<'a>, diagnostics: &mut Vec<Diagnostic>) -> Option<Built> {
        let (source, style): (&Source, Style<'_>) = (self.source?, self.style(line));
        let built: Built = match Built::new(self.grammar, self.settings.algorithm) {
            Ok(built) => built,
            Err(mut too_large) => {
                if let Some(merged) = self.stand_in(&mut too_large) {
                    refuse(explain::explain(self.grammar, &merged, &style, MOST_CAUSES), source, diagnostics);
                }
                diagnostics.push(*too_large);
                return None;
            }
        };
        self.check(&built, diagnostics);
        if built.exceeds(self.settings.expect) {
            refuse(explain::explain(self.grammar, &built, &style, MOST_CAUSES), source, diagnostics);
        }
        self.warn_of_ambiguities(&built, &style, diagnostics);
        (!has_errors(diagnostics)).then_some(built)
    }

    /// Reports what keeps the table from being used, other than its conflicts, and the warnings that need a table.
    pub fn check(&self, built: &Built, diagnostics: &mut Vec<Diagnostic>) {
        diagnostics.extend(built.objections(self.grammar, self.settings.expect));
        // Yacc files give precedence to tokens wholesale, and Bison does not warn of it unless asked.
        let Some(source) = self.source else { return };
        if built.is_expected(self.settings.expect) && !has_errors(diagnostics) {
            if self.notation == Notation::Rust {
                diagnostics.extend(built.unused(self.grammar));
            }
            if let Some(lexer) = &source.lexer {
                diagnostics.extend(explain::rival_tokens(self.grammar, built, lexer));
            }
            source.ast.lints.silence(diagnostics);
        }
    }

    /// Explains every cause of conflicts, expected or not, in source order. Ambiguities left to run time are warnings.
    pub fn explain(&self, built: &Built, line: Line<'_>, diagnostics: &mut Vec<Diagnostic>) -> Vec<Conflict> {
        let style = Style { labels_rivals: true, ..self.style(line) };
        self.warn_of_ambiguities(built, &style, diagnostics);
        explain::explain(self.grammar, built, &style, usize::MAX).0
    }

    /// Explains every cause of forks as the conflict that it would be without its mark, in source order.
    pub fn explain_forks(&self, built: &Built, line: Line<'_>) -> Vec<Conflict> {
        explain::forks_as_conflicts(self.grammar, built, &Style { labels_rivals: true, ..self.style(line) })
    }

    /// Where IELR(1) is `too_large`, the LALR(1) table, if that has conflicts to show. The error then mentions them.
    pub fn stand_in(&self, too_large: &mut Diagnostic) -> Option<Built> {
        if self.settings.algorithm != Algorithm::Ielr {
            return None;
        }
        let merged = Built::new(self.grammar, Algorithm::Lalr).ok().filter(|it| it.exceeds(self.settings.expect))?;
        too_large
            .notes
            .push("the conflicts that are shown are those of LALR(1); with fewer, less has to be split".into());
        Some(merged)
    }

    /// Packs the table, and all that goes with it.
    pub fn pack(&self, built: &Built) -> Compiled {
        let grammar: &Grammar = self.grammar;
        let Some(source) = self.source else {
            let table: Packed = pack(grammar, built, &vec![Effect::Nothing; grammar.productions.len()]);
            return Compiled { table, ..Compiled::default() };
        };
        let mut effects: Vec<Effect> = source.lowered.effects(grammar);
        // Without repair, what `error` can drop depends on which reductions have been made, so each must be a step.
        if source.ast.no_repair {
            keep_units(grammar, &mut effects);
        }
        let shaper = Shaper::new(grammar, &source.ast, &source.lowered, &mut effects);
        let table: Packed =
            if source.is_compact { pack_compact(grammar, built, &effects) } else { pack(grammar, built, &effects) };
        let (shapes, [nodes, roles]) = shaper.finish(&table);
        let lexer: Vec<u8> = source.lexer.as_ref().map(Lexer::pack).unwrap_or_default();
        let vocabulary: Vec<u8> = vocabulary::pack(source, grammar, &table, &nodes, &roles);
        Compiled { table, lexer, vocabulary, shapes, nodes, roles }
    }

    fn style(&self, line: Line<'a>) -> Style<'a> {
        let lexer: Option<&Lexer> = self.source.and_then(|source| source.lexer.as_ref());
        Style {
            notation: self.notation,
            line,
            files: self.source.map(|source| &source.ast.files),
            lexer,
            labels_rivals: false,
        }
    }

    fn warn_of_ambiguities(&self, built: &Built, style: &Style<'_>, diagnostics: &mut Vec<Diagnostic>) {
        if let Some(source) = self.source
            && !has_errors(diagnostics)
        {
            diagnostics.extend(explain::ambiguities(self.grammar, built, style, MOST_CAUSES));
            source.ast.lints.silence(diagnostics);
        }
    }
}

/// Adds an error for each of `conflicts`, and one that counts the `more` causes that were not explained.
fn refuse((conflicts, more): (Vec<Conflict>, usize), source: &Source, diagnostics: &mut Vec<Diagnostic>) {
    // A mistake in an alternative's attributes may be the cause of its conflict, which is then left out.
    let has_mistake = |written: &&Alternative| -> bool {
        diagnostics.iter().any(|found| found.is_error() && written.attributes.to(found.place) == written.attributes)
    };
    let written = source.ast.rules.iter().flat_map(|rule| &rule.alternatives);
    let faulty: Vec<Place> = written.filter(has_mistake).map(|written| written.place).collect();
    let last: Place = conflicts.last().map(|conflict| conflict.diagnostic.place).unwrap_or_default();
    let errors = conflicts.into_iter().map(|conflict| conflict.diagnostic);
    diagnostics.extend(errors.filter(|error| !faulty.contains(&error.place)));
    if more > 0 {
        let causes: &str = if more == 1 { "cause" } else { "causes" };
        let rest = Diagnostic::error(last, format!("after this one, the conflicts have {more} more {causes}"));
        diagnostics.push(rest.help("`lr check` on this file explains them all"));
    }
}
