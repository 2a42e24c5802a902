//! The grammar as LALRPOP sees it once macros, groups and repetitions are nonterminals of their own.
//!
//! Nothing is printed from this. It tells which literals a condition meets, and in which order LALRPOP inlines.

use super::ast::{Alternative, Binding, Condition, File, Kind, Part, Rule, Side, Symbol, Terminal};
use indexmap::IndexMap;
use lr_core::__private::syntax::rust::join;
use lr_core::__private::{Diagnostic, Place};
use regex::Regex;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

/// The most bytes of the expansion. Each symbol counts with its name, at any depth, and each alternative as one more.
const LARGEST: usize = 1_000_000;

/// A symbol with no parameter in it.
#[derive(Debug, Default)]
pub struct Instance {
    pub is_inline: bool,
    /// The symbols of each production, as indices of instances. Only inline ones list them.
    pub productions: Vec<Vec<usize>>,
    /// Set for `@L` and `@R`.
    pub side: Option<Side>,
    /// Set for a quoted terminal.
    literal: Option<String>,
}

/// An alternative or a group, in one instance of its rule.
#[derive(Debug)]
pub struct Sequence<'f> {
    pub parts: &'f [Part],
    /// The instance of each part.
    pub instances: Vec<usize>,
    pub is_inline: bool,
}

#[derive(Debug, Default)]
pub struct Instances<'f> {
    /// By the name that LALRPOP gives them.
    pub all: IndexMap<String, Instance>,
    pub sequences: Vec<Sequence<'f>>,
    /// The rules that have an instance.
    pub rules: HashSet<String>,
    /// For each condition, by the place of its operand, the literals for which it is false.
    pub refused: HashMap<Place, BTreeSet<String>>,
    /// The instances of rules whose alternatives are still to be read, with their names and arguments.
    work: Vec<(usize, &'f str, Vec<usize>)>,
    regexes: HashMap<Place, Regex>,
    /// How large the expansion is so far, as [`LARGEST`] counts it.
    size: usize,
}

type Scope<'f> = HashMap<&'f str, usize>;

impl<'f> Instances<'f> {
    pub fn new(file: &'f File) -> Result<Self, Box<Diagnostic>> {
        let mut instances = Self::default();
        let mut definitions: BTreeMap<&str, Vec<&Rule>> = BTreeMap::new();
        for rule in &file.rules {
            definitions.entry(&rule.name.text).or_default().push(rule);
            if rule.parameters.is_empty() {
                instances.rule(&rule.name.text, Vec::new());
            }
        }
        while let Some((index, name, arguments)) = instances.work.pop() {
            instances.rules.insert(name.into());
            for rule in &definitions[name] {
                let scope: Scope<'f> = rule.parameters.iter().map(String::as_str).zip(arguments.clone()).collect();
                instances.all[index].is_inline = rule.is_inline();
                for alternative in &rule.alternatives {
                    instances.grow(1, alternative.place)?;
                    if instances.keeps(alternative, &scope)? {
                        let production: Vec<usize> =
                            instances.sequence(&alternative.parts, rule.is_inline(), &scope)?;
                        instances.all[index].productions.extend(rule.is_inline().then_some(production));
                    }
                }
            }
        }
        Ok(instances)
    }

    fn name(&self, index: usize) -> &str {
        self.all.get_index(index).map_or("", |(name, _)| name)
    }

    fn grow(&mut self, bytes: usize, place: Place) -> Result<(), Box<Diagnostic>> {
        self.size += bytes;
        if self.size > LARGEST {
            let error = Diagnostic::error(place, format!("the grammar expands past the limit of {LARGEST} bytes here"));
            return Err(error.help("let no macro use itself with arguments that grow").into());
        }
        Ok(())
    }

    fn keeps(&mut self, alternative: &Alternative, scope: &Scope<'f>) -> Result<bool, Box<Diagnostic>> {
        let Some(Condition { parameter, is_negated, is_regex, operand }) = alternative.conditions.first() else {
            return Ok(true);
        };
        let argument: usize = scope[&*parameter.text];
        let Some(literal) = &self.all[argument].literal else {
            let message: String = format!("only a string can be compared, but this is `{}`", self.name(argument));
            return Err(Diagnostic::error(parameter.place, message).into());
        };
        if *is_regex && !self.regexes.contains_key(&operand.place) {
            let error = |_| Diagnostic::error(operand.place, "this is not a regular expression");
            self.regexes.insert(operand.place, Regex::new(&operand.text).map_err(error)?);
        }
        let is_match: bool =
            self.regexes.get(&operand.place).map_or(*literal == operand.text, |it| it.is_match(literal));
        if is_match == *is_negated {
            self.refused.entry(operand.place).or_default().insert(literal.clone());
        }
        Ok(is_match != *is_negated)
    }

    fn sequence(
        &mut self,
        parts: &'f [Part],
        is_inline: bool,
        scope: &Scope<'f>,
    ) -> Result<Vec<usize>, Box<Diagnostic>> {
        let instances: Vec<usize> = self.symbols(parts.iter().map(|part| &part.symbol), scope)?;
        self.sequences.push(Sequence { parts, instances: instances.clone(), is_inline });
        Ok(instances)
    }

    /// The instance of each of `symbols`.
    fn symbols(
        &mut self,
        symbols: impl IntoIterator<Item = &'f Symbol>,
        scope: &Scope<'f>,
    ) -> Result<Vec<usize>, Box<Diagnostic>> {
        let mut instances: Vec<usize> = Vec::new();
        for symbol in symbols {
            let index: usize = self.symbol(symbol, scope)?;
            self.grow(self.name(index).len(), symbol.place)?;
            instances.push(index);
        }
        Ok(instances)
    }

    fn symbol(&mut self, symbol: &'f Symbol, scope: &Scope<'f>) -> Result<usize, Box<Diagnostic>> {
        let inline = |productions: Vec<Vec<usize>>| Instance { is_inline: true, productions, ..Instance::default() };
        let (name, instance): (String, Instance) = match &symbol.kind {
            Kind::Parameter(name) => return Ok(scope[name.as_str()]),
            Kind::Rule(name, arguments) => {
                let arguments: Vec<usize> = self.symbols(arguments, scope)?;
                return Ok(self.rule(name, arguments));
            }
            Kind::Group(parts) => {
                let production: Vec<usize> = self.sequence(parts, true, scope)?;
                let names = parts.iter().zip(&production).map(|(part, &index)| match part.binding {
                    Binding::None => self.name(index).to_owned(),
                    _ => format!("<{}>", self.name(index)),
                });
                (format!("({})", join(names, " ")), inline(vec![production.clone()]))
            }
            Kind::Repeat(inner, mark) => {
                let inner: usize = self.symbols([&**inner], scope)?[0];
                let name: String = format!("{}{mark}", self.name(inner));
                let list: usize = self.add(format!("{}+", self.name(inner)), Instance::default());
                (name, inline(vec![vec![if *mark == '?' { inner } else { list }], Vec::new()]))
            }
            Kind::Location(side) | Kind::Position(side) => {
                (symbol.to_string(), Instance { side: Some(*side), ..inline(vec![Vec::new()]) })
            }
            Kind::Terminal(terminal) => {
                let literal: Option<String> =
                    if let Terminal::Quoted(text) = terminal { Some(text.clone()) } else { None };
                (terminal.to_string(), Instance { literal, ..Instance::default() })
            }
            Kind::Error => (symbol.to_string(), Instance::default()),
        };
        Ok(self.add(name, instance))
    }

    fn rule(&mut self, name: &'f str, arguments: Vec<usize>) -> usize {
        let listed: String = join(arguments.iter().map(|&argument| self.name(argument)), ", ");
        let fresh: usize = self.all.len();
        let full: String = if arguments.is_empty() { name.into() } else { format!("{name}<{listed}>") };
        let index: usize = self.add(full, Instance::default());
        if index == fresh {
            self.work.push((index, name, arguments));
        }
        index
    }

    /// The index of the instance with this name. The first that is given stays.
    fn add(&mut self, name: String, instance: Instance) -> usize {
        self.all.get_index_of(&name).unwrap_or_else(|| self.all.insert_full(name, instance).0)
    }

    /// The inline instances as LALRPOP inlines them: by name, but each after those that it uses, the last of them first.
    pub fn inlining_order(&self) -> Vec<usize> {
        let mut roots: Vec<usize> = (0..self.all.len()).collect();
        roots.sort_by_key(|&index| self.name(index));
        let mut is_seen: Vec<bool> = self.all.values().map(|instance| !instance.is_inline).collect();
        let mut order: Vec<usize> = Vec::new();
        // Each entry says whether what the instance uses has been dealt with.
        let mut stack: Vec<(usize, bool)> = roots.into_iter().rev().map(|index| (index, false)).collect();
        while let Some((index, is_ready)) = stack.pop() {
            if is_ready {
                order.push(index);
            } else if !std::mem::replace(&mut is_seen[index], true) {
                stack.push((index, true));
                stack.extend(self.all[index].productions.iter().flatten().map(|&used| (used, false)));
            }
        }
        order
    }
}

/// Replaces each `~~` and `!~` with a `!=` for every literal that it refuses.
pub fn simplify_conditions(file: &mut File, refused: &HashMap<Place, BTreeSet<String>>) {
    for alternative in file.rules.iter_mut().flat_map(|rule| &mut rule.alternatives) {
        if let Some(condition) = alternative.conditions.pop_if(|condition| condition.is_regex) {
            for literal in refused.get(&condition.operand.place).into_iter().flatten() {
                let mut unequal = Condition { is_negated: true, is_regex: false, ..condition.clone() };
                unequal.operand.text.clone_from(literal);
                alternative.conditions.push(unequal);
            }
        }
    }
}
