//! Runs the passes in order, and holds all that the output is written from.

use super::ast::{File, Rule};
use super::external::{self, Payloads};
use super::instances::{Instances, simplify_conditions};
use super::names::{Case, Names};
use super::package::Package;
use super::positions::{self, Choice};
use super::rust::{listed, variables};
use super::types::Types;
use super::uses::{Subject, Use, Uses};
use super::values::{Keep, Values};
use super::version::Versions;
use super::vocabulary::Vocabulary;
use super::{actions, lexer, read, resolve, tiers};
use crate::input::Input;
use lr_core::__private::{Diagnostic, Place, has_errors};
use std::collections::HashMap;

pub struct Plan<'s> {
    pub source: &'s str,
    /// With its rules as they are to be printed.
    pub file: File,
    pub names: Names<'s>,
    pub types: Types,
    pub uses: Uses,
    pub vocabulary: Vocabulary,
    pub keep: Keep,
    pub versions: Versions,
    /// Whether the file names the crate `alloc`, which LALRPOP's output declares.
    pub has_alloc: bool,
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
        // Standard output would drop it, as it does those of colours.
        if let Some(at) = source.find(|letter: char| letter.is_ascii_control() && !letter.is_ascii_whitespace()) {
            found.push(Diagnostic::error(Place::new(at, at + 1), "write this control character as an escape"));
        }
        let mut file: File = read::read(source).map_err(|error| found.push(*error)).ok()?;
        resolve::resolve(&mut file, found);
        tiers::expand(&mut file, found);
        actions::rewrite(&mut file, found);
        let payloads: Payloads = external::payloads(&file, found);
        if has_errors(found) {
            return None;
        }

        let instances: Instances<'_> = Instances::new(&file).map_err(|error| found.push(*error)).ok()?;
        let choices: HashMap<Place, Choice> = positions::choose(&instances, found);
        let Instances { refused, rules: instantiated, .. } = instances;
        simplify_conditions(&mut file, &refused);
        // LALRPOP never looks into a macro that has no instance, so its terminals are not part of the language.
        file.unused_macros = file.rules.extract_if(.., |rule| !instantiated.contains(&rule.name.text)).collect();

        let has_alloc: bool =
            source.match_indices("alloc::").any(|(at, _)| source[..at].ends_with([' ', '(', '<', '{']));
        let types = Types::infer(&mut file, &payloads, has_alloc, found);
        let uses = Uses::new(&file);
        let mut names = Names::new(&file, source, &input.path, case);
        let vocabulary: Vocabulary = match file.external_tokens() {
            Some((ty, _)) => external::vocabulary(&file, ty, &payloads, &uses, &mut names),
            None => lexer::vocabulary(&file, &package.versions, &uses, &mut names, found),
        };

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
            has_alloc,
            needs_input,
        })
    }

    pub fn reads_text(&self) -> bool {
        self.file.external_tokens().is_none()
    }

    pub fn recovers(&self) -> bool {
        self.uses.has(Subject::Error, Use::Matched)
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

    /// Whether the grammar's error type is `ParseError`. It is also where a lexer's `()` would count as an invalid token.
    pub fn raises_parse_errors(&self) -> bool {
        let mut actions = self.file.alternatives().filter_map(|alternative| alternative.action.as_ref());
        actions.any(|action| action.is_fallible) || self.types.error == "()"
    }

    pub fn error_type(&self) -> Option<String> {
        if self.raises_parse_errors() {
            Some(self.types.of_util("ParseError"))
        } else {
            (!self.reads_text()).then(|| self.types.error.clone())
        }
    }
}
