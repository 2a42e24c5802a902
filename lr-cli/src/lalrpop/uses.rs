//! Finds what each rule, terminal, parameter and group is used for.
//!
//! In LALRPOP a terminal with no payload yields the whole token. Here only one whose value is used needs to, and the
//! others can stay literals. Likewise a rule needs no type if nothing takes its value.

use super::ast::{Alternative, Binding, File, Kind, Part, Rule, Symbol, Terminal, selected};
use super::rust::{has_word, words};
use super::types::Types;
use std::collections::{HashMap, HashSet};

/// Calls that tell only whether an option or a repetition matched, and how often.
const COUNTING: [&str; 4] = [".is_some()", ".is_none()", ".is_empty()", ".len()"];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Use {
    /// A condition tests it.
    Compared,
    /// It stands for input.
    Matched,
    /// Its value is used, if only in that it is dropped at the right time.
    Valued,
    /// It is a parameter, and the value of some argument could have a destructor.
    Dropping,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Subject {
    Rule(String),
    /// A rule, and the index of one of its parameters.
    Parameter(String, usize),
    Terminal(Terminal),
    /// All groups with this text. They must stay alike, or repetitions of them would conflict.
    Group(String),
    Location,
    Error,
}

#[derive(Debug, Default)]
pub struct Uses {
    found: HashSet<(Subject, Use)>,
    /// The rules that are written with a type.
    typed: HashMap<String, bool>,
}

impl Uses {
    pub fn new(file: &File, types: &Types) -> Self {
        let mut uses = Self::default();
        loop {
            let count: usize = uses.found.len();
            file.rules.iter().for_each(|rule| uses.rule(rule, types));
            if uses.found.len() == count {
                return uses;
            }
        }
    }

    pub fn has(&self, subject: Subject, how: Use) -> bool {
        self.found.contains(&(subject, how))
    }

    /// Whether the rule with this name is written with a type. Without one it yields `()`, whatever its symbols do.
    pub fn is_typed(&self, name: &str) -> bool {
        self.typed.get(name).is_none_or(|&is_typed| is_typed)
    }

    /// Whether the value of `symbol` in `rule` must live until the action has run, as all do in LALRPOP, even unused.
    pub fn must_hold(&self, symbol: &Symbol, rule: &Rule, types: &Types) -> bool {
        let is_parameter = |name: &str| -> bool { rule.parameters.iter().any(|parameter| parameter == name) };
        types.may_drop(symbol, &|name| is_parameter(name) && !self.has(parameter(rule, name), Use::Dropping))
    }

    fn rule(&mut self, rule: &Rule, types: &Types) {
        for symbol in rule.symbols() {
            for (index, inner) in symbol.children().into_iter().enumerate() {
                match &symbol.kind {
                    _ if !self.must_hold(inner, rule, types) => {}
                    Kind::Rule(name, _) => {
                        _ = self.found.insert((Subject::Parameter(name.clone(), index), Use::Dropping))
                    }
                    _ => self.symbol(inner, Use::Valued, rule),
                }
            }
        }
        let name: &String = &rule.name.text;
        let ty: &str = rule.ty.as_deref().unwrap_or_default();
        let is_needed: bool =
            !rule.is_inferred || rule.is_public() || rule.alternatives.iter().any(|it| it.action.is_some());
        let is_typed: bool = self.has(Subject::Rule(name.clone()), Use::Valued) || ty != "()" && is_needed;
        self.typed.insert(name.clone(), is_typed);
        for (index, parameter) in rule.parameters.iter().enumerate() {
            let mut conditions = rule.alternatives.iter().flat_map(|alternative| &alternative.conditions);
            let is_compared: bool = conditions.any(|condition| condition.parameter.text == *parameter);
            let subject = || Subject::Parameter(name.clone(), index);
            self.found.extend(is_compared.then(|| (subject(), Use::Compared)));
            self.found.extend((is_typed && has_word(ty, parameter)).then(|| (subject(), Use::Valued)));
        }
        for Alternative { parts, action, .. } in &rule.alternatives {
            for (part, is_selected) in parts.iter().zip(selected(parts)) {
                self.symbol(&part.symbol, Use::Matched, rule);
                if action.as_ref().map_or(is_selected && is_typed && ty != "()", |it| is_read(part, &it.code.text))
                    || self.must_hold(&part.symbol, rule, types)
                {
                    self.symbol(&part.symbol, Use::Valued, rule);
                }
            }
        }
    }

    fn symbol(&mut self, symbol: &Symbol, how: Use, rule: &Rule) {
        let subject: Subject = match &symbol.kind {
            Kind::Rule(name, arguments) => {
                for (index, argument) in arguments.iter().enumerate().filter(|_| how == Use::Matched) {
                    for inner in [Use::Compared, Use::Matched, Use::Valued] {
                        if self.has(Subject::Parameter(name.clone(), index), inner) {
                            self.symbol(argument, inner, rule);
                        }
                    }
                }
                Subject::Rule(name.clone())
            }
            Kind::Group(parts) => {
                let subject = Subject::Group(symbol.to_string());
                let is_valued: bool = self.has(subject.clone(), Use::Valued);
                for (part, is_selected) in parts.iter().zip(selected(parts)).filter(|_| how == Use::Matched) {
                    self.symbol(&part.symbol, Use::Matched, rule);
                    if is_valued && is_selected {
                        self.symbol(&part.symbol, Use::Valued, rule);
                    }
                }
                subject
            }
            Kind::Repeat(inner, _) => return self.symbol(inner, how, rule),
            Kind::Parameter(name) => parameter(rule, name),
            Kind::Terminal(terminal) => Subject::Terminal(terminal.clone()),
            Kind::Location(_) | Kind::Position(_) => Subject::Location,
            Kind::Error => Subject::Error,
        };
        self.found.insert((subject, how));
    }
}

/// The parameter of `rule` with this name.
pub fn parameter(rule: &Rule, name: &str) -> Subject {
    Subject::Parameter(rule.name.text.clone(), rule.parameters.iter().take_while(|&other| other != name).count())
}

/// Whether `code` can tell the type of `part`'s value. Of `"async"?` it often asks only whether it is there.
fn is_read(part: &Part, code: &str) -> bool {
    let Binding::Named(name) = &part.binding else { return false };
    let is_counted = |(at, word): (usize, &str)| -> bool {
        word != name || COUNTING.iter().any(|call| code[at + word.len()..].starts_with(call))
    };
    let repeats_terminal: bool =
        matches!(&part.symbol.kind, Kind::Repeat(inner, _) if matches!(inner.kind, Kind::Terminal(_)));
    !(repeats_terminal && has_word(name, name) && words(code).all(is_counted))
}
