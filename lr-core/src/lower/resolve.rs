//! Turns written symbols into *terms*: symbols whose names are resolved and whose parameters are substituted.
//!
//! Terms that are spelled alike are one term, so `item+` is the same rule wherever it is written.

use super::expand::Expander;
use super::terminals::{TokenInfo, TokenValue};
use super::types::{Type, TypeId};
use crate::read::rust::{Name, Rule, Symbol, SymbolKind, join};
use crate::support::{Diagnostic, Place, TerminalId};
use std::rc::Rc;

/// How deeply the arguments of a rule may nest, and how long its name may grow with them.
pub const MAX_ARGUMENT_DEPTH: usize = 64;
const MAX_NAME: usize = 4_096;

/// How many tokens a rule's type may have once its arguments are put in. `(X, X)` doubles them at each level.
const MAX_TYPE: usize = 10_000;

/// An index into [`Expander::terms`].
pub type TermId = usize;

/// The arguments of the rule being expanded, by the names of its parameters.
pub type Scope = [(Rc<str>, TermId)];

#[derive(Clone, Debug)]
pub struct Term {
    pub shape: Shape,
    /// As the user would write it.
    pub name: String,
    /// Where it was first written.
    pub place: Place,
    pub ty: TypeId,
    /// Whether an alternative with no action leaves it out from among several.
    pub silent: bool,
    depth: usize,
}

#[derive(Clone, Debug)]
pub enum Shape {
    /// A token that yields the value on the stack, if any.
    Token(TerminalId),
    /// A token that yields this spelling.
    Literal(TerminalId, String),
    /// The recovery point, which yields its span.
    Error(TerminalId),
    /// A rule, by its index, and its arguments.
    Rule(usize, Vec<TermId>),
    Group(Vec<Vec<TermId>>),
    Optional(TermId),
    /// One or more, with any separator between.
    List(TermId, Option<TermId>),
    /// A list or nothing, and any separator that may follow the list.
    MaybeList(TermId, Option<TermId>),
    Spanned(TermId),
}

impl Expander<'_> {
    pub fn resolve(&mut self, symbol: &Symbol, scope: &Scope) -> TermId {
        let place: Place = symbol.place;
        if let Some(mistake) = self.names.mistakes.get(&place) {
            let ty: TypeId = self.types.made(Type::Unknown(mistake.clone()));
            return self.stand_in(symbol.to_string(), place, ty);
        }
        match &symbol.kind {
            SymbolKind::Broken => self.stand_in(symbol.to_string(), place, TypeId::UNIT),
            SymbolKind::Literal(text) => {
                let shape: Shape = Shape::Literal(self.terminals.literal(text), text.value.clone());
                self.term(shape, text.to_string(), place, TypeId::LITERAL, true)
            }
            SymbolKind::Name(name, arguments) => {
                let arguments: Vec<TermId> = arguments.iter().map(|argument| self.resolve(argument, scope)).collect();
                let parameter = scope.iter().find(|(parameter, _)| *parameter == name.text);
                parameter.map_or_else(|| self.named(name, arguments, place), |&(_, term)| term)
            }
            SymbolKind::Group(choices) => {
                let choices: Vec<Vec<TermId>> = choices
                    .iter()
                    .map(|choice| choice.iter().map(|inner| self.resolve(inner, scope)).collect())
                    .collect();
                let name: String = format!("({})", join(choices.iter().map(|choice| self.spell(choice, " ")), " | "));
                let silent: bool = choices.iter().flatten().all(|&inner| self.terms[inner].silent);
                let ty: TypeId = self.default_type(&choices[0]);
                self.term(Shape::Group(choices), name, place, ty, silent)
            }
            SymbolKind::Repeat(inner, mark) => {
                let inner: TermId = self.resolve(inner, scope);
                let Term { name, ty, silent, .. } = self.terms[inner].clone();
                if *mark == '?' {
                    let ty: TypeId = self.types.made(Type::Option(ty));
                    return self.term(Shape::Optional(inner), format!("{name}?"), place, ty, silent);
                }
                let list: TermId = self.list(inner, None, format!("{name}+"), place);
                if *mark == '+' { list } else { self.maybe_list(list, None, format!("{name}*"), place) }
            }
        }
    }

    fn named(&mut self, name: &Name, arguments: Vec<TermId>, place: Place) -> TermId {
        let text: &str = &name.text;
        if let Some(&rule) = self.names.rules.get(text) {
            return self.instance(rule, arguments, place);
        } else if text == "error" {
            let id: TerminalId =
                self.terminals.get(text).unwrap_or_else(|| self.terminals.add(text.into(), place, None));
            self.terminals.list[id.index()].is_error = true;
            return self.term(Shape::Error(id), text.into(), place, TypeId::SPAN, true);
        } else if let Some(id) = self.terminals.get(text) {
            let token: &TokenInfo = &self.terminals.tokens[id.index()];
            let (shape, silent): (Shape, bool) = match (&token.literal, token.value, token.ty) {
                (Some(literal), TokenValue::Nothing, TypeId::LITERAL) => (Shape::Literal(id, literal.clone()), true),
                _ => (Shape::Token(id), token.ty == TypeId::UNIT),
            };
            return self.term(shape, text.into(), place, token.ty, silent);
        }
        let spelled: String = self.spell(&arguments, ", ");
        let full: String = format!("{text}<{spelled}>");
        if text == "spanned" {
            let ty: TypeId = self.types.made(Type::Tuple(vec![self.terms[arguments[0]].ty, TypeId::SPAN]));
            return self.term(Shape::Spanned(arguments[0]), full, place, ty, false);
        }
        let shadowed: &str = if self.names.rules.contains_key("sep1") { "built-in " } else { "" };
        let list: TermId = self.list(arguments[0], Some(arguments[1]), format!("{shadowed}sep1<{spelled}>"), place);
        if text == "sep1" {
            list
        } else {
            self.maybe_list(list, (text == "sep_trailing").then_some(arguments[1]), full, place)
        }
    }

    /// The term of rule number `index` with these arguments.
    pub fn instance(&mut self, index: usize, arguments: Vec<TermId>, place: Place) -> TermId {
        let rule: &Rule = &self.ast.rules[index];
        let text: &str = &rule.name.text;
        let name: String =
            if arguments.is_empty() { text.into() } else { format!("{text}<{}>", self.spell(&arguments, ", ")) };
        if let Some(&known) = self.term_ids.get(&name) {
            return known;
        }
        if name.len() > MAX_NAME
            || arguments.iter().any(|&inner| self.terms[inner].depth >= MAX_ARGUMENT_DEPTH)
            || self.exhausted() && !arguments.is_empty()
        {
            let problem: Diagnostic = Diagnostic::error(rule.name.place, format!("`{text}` expands without end"))
                .label(place, "its arguments grow each time that it is used")
                .note(format!("the limit is {MAX_ARGUMENT_DEPTH} levels of arguments, or {MAX_NAME} bytes of them"));
            return self.give_up(problem);
        }
        let types: Vec<(Rc<str>, TypeId)> = rule
            .parameters
            .iter()
            .zip(&arguments)
            .map(|(parameter, &term)| (parameter.text.clone(), self.terms[term].ty))
            .collect();
        let ty: TypeId = match &rule.ty {
            Some(code) => self.types.written(code, &types),
            None if rule.broken => self.types.lost(self.diagnostics).unwrap_or(TypeId::UNIT),
            None => TypeId::UNIT,
        };
        if self.types.size(ty) > MAX_TYPE {
            let message: String = format!("the type of `{text}` passes the limit of {MAX_TYPE} tokens");
            return self.give_up(Diagnostic::error(place, message).help("wrap a part of it in a struct"));
        }
        self.term(Shape::Rule(index, arguments), name, rule.name.place, ty, ty == TypeId::UNIT)
    }

    fn list(&mut self, item: TermId, separator: Option<TermId>, name: String, place: Place) -> TermId {
        let ty: TypeId = self.types.made(Type::Vec(self.terms[item].ty));
        self.term(Shape::List(item, separator), name, place, ty, self.terms[item].silent)
    }

    fn maybe_list(&mut self, list: TermId, trailing: Option<TermId>, name: String, place: Place) -> TermId {
        self.term(Shape::MaybeList(list, trailing), name, place, self.terms[list].ty, self.terms[list].silent)
    }

    /// Reports `problem` if it is the first of its kind, and returns a term to go on with.
    pub fn give_up(&mut self, problem: Diagnostic) -> TermId {
        let first: Diagnostic = self
            .gave_up
            .get_or_insert_with(|| {
                self.diagnostics.push(problem.clone());
                problem
            })
            .clone();
        let ty: TypeId = self.types.made(Type::Unknown(first.clone()));
        self.stand_in("…".into(), first.place, ty)
    }

    /// A token in place of something wrong. It is like no other, so it causes no conflict.
    pub fn stand_in(&mut self, name: String, place: Place, ty: TypeId) -> TermId {
        let id: TerminalId = self.terminals.add(format!("{name} "), place, None);
        self.terms.push(Term { shape: Shape::Token(id), name, place, ty, silent: ty == TypeId::UNIT, depth: 0 });
        self.terms.len() - 1
    }

    fn term(&mut self, shape: Shape, name: String, place: Place, ty: TypeId, silent: bool) -> TermId {
        if let Some(&known) = self.term_ids.get(&name) {
            return known;
        }
        let inner: Vec<TermId> = match &shape {
            Shape::Token(_) | Shape::Literal(..) | Shape::Error(_) => Vec::new(),
            Shape::Rule(_, arguments) => arguments.clone(),
            Shape::Group(choices) => choices.concat(),
            Shape::Optional(inner) | Shape::Spanned(inner) | Shape::MaybeList(inner, _) => vec![*inner],
            Shape::List(item, separator) => separator.iter().chain([item]).copied().collect(),
        };
        let depth: usize = inner.iter().map(|&term| self.terms[term].depth + 1).max().unwrap_or(0);
        self.term_ids.insert(name.clone(), self.terms.len());
        self.terms.push(Term { shape, name, place, ty, silent, depth });
        self.terms.len() - 1
    }

    pub fn spell(&self, terms: &[TermId], separator: &str) -> String {
        join(terms.iter().map(|&term| &self.terms[term].name), separator)
    }

    /// Which of `terms` make up the value of an alternative with no action.
    pub fn kept(&self, terms: &[TermId]) -> Vec<bool> {
        terms.iter().map(|&term| terms.len() == 1 || !self.terms[term].silent).collect()
    }

    /// The type of that value.
    pub fn default_type(&mut self, terms: &[TermId]) -> TypeId {
        let kept = terms.iter().zip(self.kept(terms)).filter(|&(_, keep)| keep);
        let fields: Vec<TypeId> = kept.map(|(&term, _)| self.terms[term].ty).collect();
        if let [only] = fields[..] { only } else { self.types.made(Type::Tuple(fields)) }
    }
}
