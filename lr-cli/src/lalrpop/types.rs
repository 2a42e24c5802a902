//! The types of symbols, as text, and of the rules that state none.

use super::ast::{Alternative, File, Kind, Part, Rule, Symbol, Terminal, selected, tuple};
use super::destructors::dropping;
use super::package::Package;
use super::payloads::Payloads;
use super::rust::{has_word, is_plain, substitute};
use lr_core::__private::Diagnostic;
use std::collections::{HashMap, HashSet};

/// The most bytes of an inferred type. `(X, X)` doubles them at each level.
const LONGEST: usize = 10_000;

#[derive(Debug)]
pub struct Types {
    pub location: String,
    pub token: String,
    /// That of `ParseError::User`.
    pub error: String,
    /// The type of a terminal that has no entry in `terminals`.
    plain_terminal: String,
    terminals: HashMap<Terminal, String>,
    /// The terminals whose value is a whole token that could have a destructor.
    dropping: HashSet<Terminal>,
    /// The parameters and the type of each rule.
    rules: HashMap<String, (Vec<String>, String)>,
}

impl Types {
    /// Also gives every rule of `file` its type.
    pub fn infer(file: &mut File, payloads: &Payloads, package: &Package, errors: &mut Vec<Diagnostic>) -> Self {
        let external: Option<&str> = file.external_tokens().map(|(ty, _)| ty.as_str());
        let payload_types = payloads.iter().map(|(terminal, payload)| (terminal.clone(), payload.ty.clone()));
        let mut types = Self {
            location: external.map_or("usize", |_| file.associated("Location").unwrap_or("()")).into(),
            token: external.unwrap_or("lalrpop_util::lexer::Token<'input>").into(),
            error: file.associated("Error").unwrap_or("&'static str").into(),
            plain_terminal: external.unwrap_or("&'input str").into(),
            terminals: payload_types.collect(),
            dropping: dropping(file, payloads, package),
            rules: HashMap::new(),
        };
        // Rules mostly use those after them.
        let mut waiting: Vec<&mut Rule> = file.rules.iter_mut().rev().collect();
        let mut count: usize = 0;
        while std::mem::replace(&mut count, waiting.len()) != waiting.len() {
            waiting.retain_mut(|rule| !types.learn(rule));
        }
        for Rule { name, .. } in waiting {
            let error = Diagnostic::error(name.place, format!("the type of `{}` cannot be inferred", name.text));
            let note: String =
                format!("that takes an alternative with no action, whose type has at most {LONGEST} bytes");
            errors.push(error.note(note).help(format!("write `{}: Type = …`", name.text)));
        }
        errors.extend(types.varying(file, payloads));
        types
    }

    /// A warning for each inferred type that a condition or a feature can change, since only one is written.
    fn varying(&self, file: &File, payloads: &Payloads) -> Vec<Diagnostic> {
        let differs = |rule: &&Rule| self.rules.get(&rule.name.text).map(|(_, ty)| ty) != rule.ty.as_ref();
        let rules: HashSet<&String> = file.rules.iter().filter(differs).map(|rule| &rule.name.text).collect();
        let varies = |symbol: &Symbol| match &symbol.kind {
            Kind::Rule(name, _) => rules.contains(name),
            Kind::Terminal(terminal) => payloads.get(terminal).is_some_and(|payload| payload.varies),
            _ => false,
        };
        let is_unsure = |rule: &&Rule| -> bool {
            let mut plain = rule.alternatives.iter().filter(|alternative| alternative.action.is_none());
            let Some(Alternative { parts, attributes, conditions, .. }) = plain.next() else { return false };
            let chosen = parts.iter().zip(selected(parts)).filter(|&(_, is_selected)| is_selected);
            let is_optional: bool = !attributes.is_empty() || !conditions.is_empty();
            chosen.flat_map(|(part, _)| part.symbol.all()).any(varies)
                || is_optional && plain.any(|it| self.of_sequence(&it.parts).is_some_and(|ty| Some(ty) != rule.ty))
        };
        let warning = |Rule { name, ty, .. }: &Rule| -> Option<Diagnostic> {
            let message: String = format!("the type of `{}` varies, but is written as `{}`", name.text, ty.as_ref()?);
            Some(Diagnostic::warning(name.place, message).help("make a rule for each case, with its own type"))
        };
        file.rules.iter().filter(|rule| rule.is_inferred).filter(is_unsure).filter_map(warning).collect()
    }

    /// Whether the value of `symbol` could have a destructor of the user's. A parameter does unless it `is_inert`.
    pub fn may_drop(&self, symbol: &Symbol, is_inert: &dyn Fn(&str) -> bool) -> bool {
        match &symbol.kind {
            Kind::Group(_) | Kind::Repeat(..) => symbol.children().into_iter().any(|it| self.may_drop(it, is_inert)),
            Kind::Location(_) | Kind::Position(_) | Kind::Error => false,
            Kind::Terminal(terminal) if !self.terminals.contains_key(terminal) => self.dropping.contains(terminal),
            _ => self.of(symbol).is_some_and(|ty| {
                let rest: String = if self.dropping.is_empty() { ty.replace(&self.token, "") } else { ty };
                !rest.starts_with('&') && !is_plain(&rest, is_inert)
            }),
        }
    }

    /// Notes the type of `rule`, if that is known by now.
    fn learn(&mut self, rule: &mut Rule) -> bool {
        if rule.ty.is_none() {
            let mut plain = rule.alternatives.iter().filter(|alternative| alternative.action.is_none());
            rule.ty = plain.find_map(|alternative| self.of_sequence(&alternative.parts));
            rule.is_inferred = true;
        }
        let Some(ty) = rule.ty.clone() else { return false };
        self.rules.insert(rule.name.text.clone(), (rule.parameters.clone(), ty));
        true
    }

    fn of_sequence(&self, parts: &[Part]) -> Option<String> {
        let mut types: Vec<String> = Vec::new();
        let mut length: usize = 0;
        for (part, _) in parts.iter().zip(selected(parts)).filter(|&(_, is_selected)| is_selected) {
            let ty: String = self.of(&part.symbol).filter(|_| length <= LONGEST)?;
            length += ty.len();
            types.push(ty);
        }
        Some(tuple(&types)).filter(|ty| ty.len() <= LONGEST)
    }

    /// The type of `symbol`, in which a parameter stands for its own.
    pub fn of(&self, symbol: &Symbol) -> Option<String> {
        let ty: String = match &symbol.kind {
            Kind::Rule(name, arguments) => {
                let (parameters, ty): &(Vec<String>, String) = self.rules.get(name)?;
                let argument = |(parameter, argument): (&String, &Symbol)| -> Option<String> {
                    if has_word(ty, parameter) { self.of(argument) } else { Some(String::new()) }
                };
                let types: Vec<String> = parameters.iter().zip(arguments).map(argument).collect::<Option<_>>()?;
                substitute(ty, parameters, &types)
            }
            Kind::Parameter(name) => name.clone(),
            Kind::Terminal(terminal) => self.terminals.get(terminal).unwrap_or(&self.plain_terminal).clone(),
            Kind::Group(parts) => self.of_sequence(parts)?,
            Kind::Repeat(inner, '?') => format!("Option<{}>", self.of(inner)?),
            Kind::Repeat(inner, _) => format!("alloc::vec::Vec<{}>", self.of(inner)?),
            Kind::Location(_) => self.location.clone(),
            Kind::Position(_) => "usize".into(),
            Kind::Error => self.of_util("ErrorRecovery"),
        };
        Some(ty).filter(|ty| ty.len() <= LONGEST)
    }

    /// `ParseError` or `ErrorRecovery`, with its path and arguments.
    pub fn of_util(&self, name: &str) -> String {
        format!("lalrpop_util::{name}<{}, {}, {}>", self.location, self.token, self.error)
    }
}
