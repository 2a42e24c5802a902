//! Runs the passes in order, and holds all that the output is written from.

use super::ast::{File, Kind, Rule};
use super::copies::Copies;
use super::external;
use super::guards::Presence;
use super::instances::{Instances, simplify_conditions};
use super::names::{Case, Names};
use super::package::Package;
use super::payloads::{self, Payloads};
use super::rust::{listed, variables, words};
use super::types::Types;
use super::uses::{Subject, Use, Uses};
use super::values::{Keep, Values};
use super::version::Versions;
use super::vocabulary::{Entry, Vocabulary};
use super::{actions, effects, features, lexer, read, resolve, tiers};
use crate::input::Input;
use lr_core::__private::{Diagnostic, Place, has_errors};
use std::collections::{BTreeSet, HashSet};

pub struct Plan<'s> {
    pub source: &'s str,
    /// With its rules as they are to be printed.
    pub file: File,
    pub names: Names<'s>,
    pub types: Types,
    pub uses: Uses,
    pub vocabulary: Vocabulary,
    pub keep: Keep,
    /// The releases of LALRPOP that the file may be for.
    pub versions: Versions,
    /// The features that its `#[cfg]`s name.
    pub features: BTreeSet<String>,
    /// When the grammar has a `!`. Without one, LALRPOP reads nothing after an error.
    pub recovery: Presence,
    /// Whether the output has LALRPOP's `FooParser` types.
    pub has_parsers: bool,
    /// Whether an action uses `input`, which LALRPOP gives those of a grammar that reads text.
    needs_input: bool,
}

impl<'s> Plan<'s> {
    /// The plan, unless an error that it adds to `found` leaves none.
    pub fn new(input: &'s Input, package: &Package, case: Case, found: &mut Vec<Diagnostic>) -> Option<Self> {
        let source: &str = &input.text;
        if let Some(at) = source.find('\u{fffd}').filter(|_| input.is_lossy) {
            found.push(Diagnostic::error(Place::new(at, at + '\u{fffd}'.len_utf8()), "this is not UTF-8"));
        }
        let mut file: File = read::read(source).map_err(|error| found.push(*error)).ok()?;
        resolve::resolve(&mut file, found);
        let features: BTreeSet<String> = features::rewrite(&mut file, package, found);
        tiers::expand(&mut file, found);
        actions::rewrite(&mut file, &package.versions, found);
        let payloads: Payloads = payloads::payloads(&file, found);
        if has_errors(found) {
            return None;
        }

        let instances: Instances<'_> = Instances::new(&file).map_err(|error| found.push(*error)).ok()?;
        found.extend(effects::reordered(&instances, &file.header));
        let Copies { rules, choices, impossible } = Copies::new(&file, &instances, found);
        let recovery: Presence =
            instances.all.get_index_of("!").map(|at| instances.present[at].clone()).unwrap_or_default();
        let (used, refused) = (lexer::used(&instances), instances.refused);
        file.rules = rules;
        simplify_conditions(&mut file, &refused);
        set_unused_macros_aside(&mut file);

        let types = Types::infer(&mut file, &payloads, package, found);
        let uses = Uses::new(&file, &types);
        let mut names = Names::new(&file, source, &input.path, case);
        let mut vocabulary: Vocabulary = match file.external_tokens() {
            Some((ty, _)) => external::vocabulary(&file, ty, &payloads, &uses, &mut names),
            None => lexer::vocabulary(&file, package, &used, &mut names, found),
        };
        for (terminal, place) in impossible {
            let name: String = names.token(&terminal, None);
            vocabulary.entries.push(Entry::impossible(&name, place, None, file.external_tokens().is_none()));
            vocabulary.spellings.insert(terminal, name);
        }

        let mut values = Values {
            file: &file,
            types: &types,
            uses: &uses,
            choices: &choices,
            vocabulary: &vocabulary,
            keep: Keep::new(),
            errors: found,
        };
        let rules: Vec<Rule> = values.rules();
        let keep: Keep = values.keep;
        let codes = file.alternatives().filter_map(|alternative| alternative.action.as_ref());
        let needs_input: bool = codes.flat_map(|action| variables(&action.code.text)).any(|name| name == "input");
        Some(Self {
            source,
            file: File { rules, ..file },
            names,
            types,
            uses,
            vocabulary,
            keep,
            versions: package.versions.clone(),
            features,
            recovery,
            has_parsers: false,
            needs_input,
        })
    }

    pub fn reads_text(&self) -> bool {
        self.file.external_tokens().is_none()
    }

    /// Whether the rules name the crate `alloc`, which LALRPOP's output declares.
    pub fn names_alloc(&self) -> bool {
        let mut texts = self.file.rules.iter().filter_map(|rule| rule.ty.as_deref()).chain([self.source]);
        texts.any(|text| {
            words(text)
                .any(|(at, word)| word == "alloc" && text[at..].starts_with("alloc::") && !text[..at].ends_with("::"))
        })
    }

    /// The visibility of what all parsers share.
    pub fn visibility(&self) -> &'static str {
        if self.file.rules.iter().any(|rule| rule.visibility == "pub") { "pub" } else { "pub(crate)" }
    }

    /// Whether locations are not `usize`, so that the parser's positions are indices into a table of them.
    pub fn has_locations(&self) -> bool {
        self.types.location != "usize"
    }

    /// Whether the grammar takes that table as a parameter.
    pub fn takes_locations(&self) -> bool {
        self.has_locations()
            && (self.uses.has(Subject::Location, Use::Valued) || self.uses.has(Subject::Error, Use::Valued))
    }

    /// The grammar's type, as an expression can name it.
    pub fn grammar_path(&self) -> String {
        let generics = self.file.header.generics.iter().filter(|&name| name != "'input");
        let arguments = generics.map(|name| if name.starts_with('\'') { "'_" } else { name });
        self.names.grammar.clone() + &listed("::<", arguments, ">")
    }

    /// The arguments with which an error's conversion finds its locations, each after a comma.
    pub fn locators(&self) -> String {
        if self.reads_text() {
            format!(", input, lr_runtime::last_end::<{}>", self.grammar_path())
        } else {
            listed(", ", self.has_locations().then_some(&self.names.locations), "")
        }
    }

    /// The names and types of the grammar's parameters.
    pub fn parameters(&self) -> Vec<(String, String)> {
        let mut parameters: Vec<(String, String)> = self.file.header.parameters.clone();
        if self.reads_text() && (self.needs_input || self.uses.has(Subject::Error, Use::Valued)) {
            parameters.push(("input".into(), "&'input str".into()));
        } else if self.takes_locations() {
            parameters.push((self.names.locations.clone(), format!("&lr_runtime::Locations<{}>", self.types.location)));
        }
        parameters
    }

    /// Whether the grammar's error type is `ParseError`. It is for `=>?`, for the tokens that a `FooParser` takes, and
    /// where a lexer's `()` would count as an invalid token.
    pub fn raises_parse_errors(&self) -> bool {
        let mut actions = self.file.alternatives().filter_map(|alternative| alternative.action.as_ref());
        actions.any(|action| action.is_fallible) || self.has_parsers && !self.reads_text() || self.types.error == "()"
    }

    pub fn error_type(&self) -> Option<String> {
        if self.raises_parse_errors() {
            Some(self.types.of_util("ParseError"))
        } else {
            (!self.reads_text()).then(|| self.types.error.clone())
        }
    }
}

/// Moves out of the rules each macro that no plain rule leads to. LALRPOP never looks into it.
fn set_unused_macros_aside(file: &mut File) {
    let mut used: HashSet<String> = HashSet::new();
    let (mut next, mut unused): (Vec<&Rule>, Vec<&Rule>) = file.rules.iter().partition(|it| it.parameters.is_empty());
    while !next.is_empty() {
        let symbols = next.into_iter().flat_map(Rule::symbols);
        used.extend(
            symbols.filter_map(|it| if let Kind::Rule(name, _) = &it.kind { Some(name.clone()) } else { None }),
        );
        next = unused.extract_if(.., |rule| used.contains(&rule.name.text)).collect();
    }
    let is_unused = |rule: &mut Rule| -> bool { !rule.parameters.is_empty() && !used.contains(&rule.name.text) };
    file.unused_macros = file.rules.extract_if(.., is_unused).collect();
}
