//! The grammar as LALRPOP sees it once macros, groups and repetitions are nonterminals of their own.
//!
//! Nothing is printed from this. It tells which literals a condition meets, under which features a terminal is used, and
//! in which order LALRPOP inlines.

use super::ast::{Action, Alternative, Binding, Condition, File, Kind, Part, Rule, Side, Symbol, Terminal};
use super::guards::{Guard, Presence, guard};
use indexmap::IndexMap;
use lr_core::__private::syntax::rust::join;
use lr_core::__private::{Diagnostic, Place};
use regex::Regex;
use std::collections::{BTreeMap, BTreeSet, HashMap, VecDeque};

/// The most bytes of the expansion. Each symbol counts with its name, at any depth, and each alternative as one more.
const LARGEST: usize = 1_000_000;

/// The most sets of `#[cfg]` predicates through which one symbol is used.
const MOST_GUARDS: usize = 128;

/// A symbol with no parameter in it.
#[derive(Debug, Default)]
pub struct Instance<'f> {
    /// Where it is first written.
    pub place: Place,
    /// Whether LALRPOP inlines it.
    pub is_inline: bool,
    /// A terminal has one, which is empty.
    pub productions: Vec<Production<'f>>,
    /// Set for `@L` and `@R`.
    pub side: Option<Side>,
    /// Set for a terminal.
    pub terminal: Option<&'f Terminal>,
    /// If it is an instance of a rule, that rule, or several of one name under `#[cfg]`.
    pub definitions: Vec<&'f Rule>,
    /// The alternatives that it keeps of those, and the groups in them.
    pub sequences: Vec<Sequence<'f>>,
    /// Each use of a macro in those, with the instance that it names.
    pub calls: Vec<(Place, usize)>,
    arguments: Vec<usize>,
}

/// One way to derive an instance.
#[derive(Debug, Default)]
pub struct Production<'f> {
    /// Indices of instances.
    pub symbols: Vec<usize>,
    /// That of its rule and its alternative.
    pub guard: Guard,
    /// That of its alternative.
    pub action: Option<&'f Action>,
}

/// An alternative or a group, in one instance of its rule.
#[derive(Debug)]
pub struct Sequence<'f> {
    pub parts: &'f [Part],
    /// The instance of each part.
    pub instances: Vec<usize>,
    pub is_inline: bool,
}

/// Every instance of a file. They refer to each other by their indices in `all`.
#[derive(Debug, Default)]
pub struct Instances<'f> {
    /// By the name that LALRPOP gives them.
    pub all: IndexMap<String, Instance<'f>>,
    /// For each instance, when LALRPOP has it. It keeps every rule that is no macro, used or not.
    pub present: Vec<Presence>,
    /// For each instance, when a `pub` rule leads to it.
    pub reached: Vec<Presence>,
    /// For each condition, by the place of its operand, the literals for which it is false.
    pub refused: HashMap<Place, BTreeSet<String>>,
    /// The instances of rules whose alternatives are still to be read, with their names.
    work: Vec<(usize, &'f str)>,
    regexes: HashMap<Place, Regex>,
    /// How large the expansion is so far, as [`LARGEST`] counts it.
    size: usize,
}

/// The instance whose rule is being read, and what its parameters stand for.
struct Scope<'f> {
    owner: usize,
    arguments: HashMap<&'f str, usize>,
}

impl<'f> Instances<'f> {
    /// Expands the rules of `file`, unless that passes a limit or a condition is wrong.
    pub fn new(file: &'f File) -> Result<Self, Box<Diagnostic>> {
        let mut instances = Self::default();
        let mut definitions: BTreeMap<&str, Vec<&Rule>> = BTreeMap::new();
        let (mut plain, mut public): (Vec<usize>, Vec<usize>) = (Vec::new(), Vec::new());
        for rule in &file.rules {
            definitions.entry(&rule.name.text).or_default().push(rule);
            if rule.parameters.is_empty() {
                let index: usize = instances.rule(&rule.name.text, Vec::new(), rule.name.place);
                plain.push(index);
                public.extend(rule.is_public().then_some(index));
            }
        }
        while let Some((owner, name)) = instances.work.pop() {
            definitions[name].iter().try_for_each(|rule| instances.define(owner, rule))?;
        }
        instances.present = instances.presence(plain, true)?;
        instances.reached = instances.presence(public, false)?;
        Ok(instances)
    }

    /// What LALRPOP calls the instance with this index.
    pub fn name(&self, index: usize) -> &str {
        self.all.get_index(index).map_or("", |(name, _)| name)
    }

    fn define(&mut self, owner: usize, rule: &'f Rule) -> Result<(), Box<Diagnostic>> {
        let arguments = rule.parameters.iter().map(String::as_str).zip(self.all[owner].arguments.clone());
        let scope = Scope { owner, arguments: arguments.collect() };
        self.all[owner].is_inline = rule.is_inline();
        self.all[owner].definitions.push(rule);
        for alternative in &rule.alternatives {
            self.grow(1, alternative.place)?;
            if self.keeps(alternative, &scope)? {
                let symbols: Vec<usize> = self.sequence(&alternative.parts, rule.is_inline(), &scope)?;
                let guard: Guard = guard(rule.attributes.iter().chain(&alternative.attributes));
                self.all[owner].productions.push(Production { symbols, guard, action: alternative.action.as_ref() });
            }
        }
        Ok(())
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
        let argument: usize = scope.arguments[&*parameter.text];
        let Some(Terminal::Quoted(literal)) = self.all[argument].terminal else {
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
        self.all[scope.owner].sequences.push(Sequence { parts, instances: instances.clone(), is_inline });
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
        let made = |is_inline: bool, productions: Vec<Vec<usize>>| -> Instance<'f> {
            let productions = productions.into_iter().map(|symbols| Production { symbols, ..Production::default() });
            Instance { place: symbol.place, is_inline, productions: productions.collect(), ..Instance::default() }
        };
        let (name, instance): (String, Instance<'f>) = match &symbol.kind {
            Kind::Parameter(name) => return Ok(scope.arguments[name.as_str()]),
            Kind::Rule(name, written) => {
                let arguments: Vec<usize> = self.symbols(written, scope)?;
                let index: usize = self.rule(name, arguments, symbol.place);
                self.all[scope.owner].calls.extend((!written.is_empty()).then_some((symbol.place, index)));
                return Ok(index);
            }
            Kind::Group(parts) => {
                let production: Vec<usize> = self.sequence(parts, true, scope)?;
                let names = parts.iter().zip(&production).map(|(part, &index)| match part.binding {
                    Binding::None => self.name(index).to_owned(),
                    _ => format!("<{}>", self.name(index)),
                });
                (format!("({})", join(names, " ")), made(true, vec![production.clone()]))
            }
            Kind::Repeat(inner, mark) => {
                let inner: usize = self.symbols([&**inner], scope)?[0];
                // The production by which a list grows adds nothing that is asked here.
                let list: usize = self.add(format!("{}+", self.name(inner)), made(false, vec![vec![inner]]));
                let some: usize = if *mark == '?' { inner } else { list };
                (format!("{}{mark}", self.name(inner)), made(true, vec![vec![some], Vec::new()]))
            }
            Kind::Location(side) | Kind::Position(side) => {
                (symbol.to_string(), Instance { side: Some(*side), ..made(true, vec![Vec::new()]) })
            }
            Kind::Terminal(terminal) => {
                (terminal.to_string(), Instance { terminal: Some(terminal), ..made(false, vec![Vec::new()]) })
            }
            Kind::Error => (symbol.to_string(), made(false, vec![Vec::new()])),
        };
        Ok(self.add(name, instance))
    }

    fn rule(&mut self, name: &'f str, arguments: Vec<usize>, place: Place) -> usize {
        let listed: String = join(arguments.iter().map(|&argument| self.name(argument)), ", ");
        let fresh: usize = self.all.len();
        let full: String = if arguments.is_empty() { name.into() } else { format!("{name}<{listed}>") };
        let index: usize = self.add(full, Instance { place, arguments, ..Instance::default() });
        if index == fresh {
            self.work.push((index, name));
        }
        index
    }

    /// The index of the instance with this name. The first that is given stays.
    fn add(&mut self, name: String, instance: Instance<'f>) -> usize {
        self.all.get_index_of(&name).unwrap_or_else(|| self.all.insert_full(name, instance).0)
    }

    /// For each instance, when one of `roots` leads to it. LALRPOP also expands `arguments` that a macro does not use.
    fn presence(&self, roots: Vec<usize>, arguments: bool) -> Result<Vec<Presence>, Box<Diagnostic>> {
        let mut presence: Vec<Presence> = vec![Presence::default(); self.all.len()];
        let mut work: VecDeque<(usize, Guard)> = roots.into_iter().map(|root| (root, Guard::new())).collect();
        while let Some((index, outer)) = work.pop_front() {
            let instance: &Instance<'f> = &self.all[index];
            if !presence[index].add(&outer) {
                continue;
            } else if presence[index].0.len() > MOST_GUARDS {
                let message: String = format!("this passes the limit of {MOST_GUARDS} ways to be used under `#[cfg]`");
                return Err(Diagnostic::error(instance.place, message).into());
            }
            let expanded = instance.arguments.iter().filter(|&&it| arguments && self.all[it].terminal.is_none());
            let mut next: Vec<(usize, Guard)> = expanded.map(|&argument| (argument, outer.clone())).collect();
            for Production { symbols, guard, .. } in &instance.productions {
                next.extend(symbols.iter().map(|&symbol| (symbol, &outer | guard)));
            }
            // The weakest guards go first, since they make the others needless.
            for entry in next {
                if entry.1 == outer { work.push_front(entry) } else { work.push_back(entry) }
            }
        }
        Ok(presence)
    }

    /// The inline instances as LALRPOP inlines them: by name, but each after those that it uses, the last of them first.
    /// A guard `holds` or not.
    pub fn inlining_order(&self, holds: &dyn Fn(&Guard) -> bool) -> Vec<usize> {
        let is_root = |&index: &usize| -> bool { self.all[index].is_inline && self.present[index].0.iter().any(holds) };
        let mut roots: Vec<usize> = (0..self.all.len()).filter(is_root).collect();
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
                let productions = self.all[index].productions.iter().filter(|it| holds(&it.guard));
                stack.extend(productions.flat_map(|it| &it.symbols).map(|&used| (used, false)));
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
