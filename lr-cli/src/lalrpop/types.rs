//! The types of symbols, as text, and of the rules that state none.

use super::ast::{File, Kind, Part, Rule, Symbol, Terminal, selected, tuple};
use super::external::Payloads;
use super::rust::{has_word, substitute};
use lr_core::__private::Diagnostic;
use std::collections::HashMap;

/// The most bytes of an inferred type. `(X, X)` doubles them at each level.
const LONGEST: usize = 10_000;

#[derive(Debug)]
pub struct Types {
    pub location: String,
    pub token: String,
    /// That of `ParseError::User`.
    pub error: String,
    /// How the file can name `Vec`.
    vec: &'static str,
    /// The type of a terminal that has no entry in `terminals`.
    plain_terminal: String,
    terminals: HashMap<Terminal, String>,
    /// The parameters and the type of each rule.
    rules: HashMap<String, (Vec<String>, String)>,
}

impl Types {
    /// Also gives every rule of `file` its type.
    pub fn infer(file: &mut File, payloads: &Payloads, has_alloc: bool, errors: &mut Vec<Diagnostic>) -> Self {
        let external: Option<&str> = file.external_tokens().map(|(ty, _)| ty.as_str());
        let payload_types = payloads.iter().map(|(terminal, payload)| (terminal.clone(), payload.ty.clone()));
        let mut types = Self {
            location: external.map_or("usize", |_| file.associated("Location").unwrap_or("()")).into(),
            token: external.unwrap_or("lalrpop_util::lexer::Token<'input>").into(),
            error: file.associated("Error").unwrap_or("&'static str").into(),
            vec: if has_alloc { "alloc::vec::Vec" } else { "Vec" },
            plain_terminal: external.unwrap_or("&'input str").into(),
            terminals: payload_types.collect(),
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
        types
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
            Kind::Repeat(inner, _) => format!("{}<{}>", self.vec, self.of(inner)?),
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
