//! Turns written symbols into *terms*: symbols whose names are resolved and whose parameters are substituted.
//!
//! Terms that are spelled alike are one term, so `item+` is the same rule wherever it is written.

use super::budget::Budget;
use super::flags::Switches;
use super::names::Names;
use super::terminals::{Terminals, TokenInfo, TokenValue};
use super::types::{Type, TypeId, Types, first_error};
use crate::grammar::Guard;
use crate::read::rust::{Name, Repetition, Rule, Symbol, SymbolKind, join};
use crate::support::{Diagnostic, Map, Place, TerminalId};
use std::ops::{Index, RangeInclusive};
use std::rc::Rc;

/// How deeply the arguments of a rule may nest, and how long its name may grow with them.
const MAX_ARGUMENT_DEPTH: usize = 64;
const MAX_NAME: usize = 4_096;

/// How many tokens a rule's type may have once its arguments are put in. `(X, X)` doubles them at each level.
const MAX_TYPE: usize = 10_000;

/// An index into [`Terms`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TermId(usize);

/// A term in a sequence.
#[derive(Clone, Copy)]
pub struct Part {
    pub term: TermId,
    /// Whether its value is used.
    pub is_kept: bool,
}

impl TermId {
    pub fn kept(self) -> Part {
        Part { term: self, is_kept: true }
    }

    pub fn dropped(self) -> Part {
        Part { term: self, is_kept: false }
    }
}

/// The arguments of the rule being expanded, by the names of its parameters.
pub type Scope = [(Rc<str>, TermId)];

#[derive(Clone, Debug)]
pub struct Term {
    pub shape: Shape,
    /// As the user would write it.
    pub name: String,
    /// Where it was first written.
    pub place: Place,
    /// Where it was first used. For a rule, `place` is where it is defined.
    pub used_at: Place,
    pub ty: TypeId,
    /// Whether an alternative with no action leaves it out from among several.
    pub silent: bool,
    /// How deeply other terms nest in it.
    depth: usize,
}

#[derive(Clone, Debug)]
pub enum Shape {
    /// A token that yields the value on the stack, if any.
    Token(TerminalId),
    /// A token that yields this spelling.
    Literal(TerminalId, String),
    /// A literal that is no token, as only `#[when]` looks at it.
    Compared,
    /// The recovery point, which yields its span.
    Error(TerminalId),
    /// A rule, by its index, and its arguments.
    Rule(usize, Vec<TermId>),
    /// A term with some flags set.
    Flagged(TermId, Switches),
    /// Its choices, and the name that binds each symbol of each.
    Group(Vec<Vec<TermId>>, Vec<Vec<Option<Name>>>),
    Optional(TermId),
    /// So many or more, with any separator between.
    List(TermId, Option<TermId>, usize),
    /// From one number of them up to another.
    Counted(TermId, RangeInclusive<usize>),
    /// A list or nothing, and any separator that may follow the list.
    MaybeList(TermId, Option<TermId>),
    Spanned(TermId),
    NextStart,
    LastEnd,
    Guard(Guard),
}

impl Shape {
    /// The terms that it is made of.
    pub fn inner(&self) -> Vec<TermId> {
        match self {
            Self::Token(_)
            | Self::Literal(..)
            | Self::Compared
            | Self::Error(_)
            | Self::Guard(_)
            | Self::NextStart
            | Self::LastEnd => Vec::new(),
            Self::Rule(_, arguments) => arguments.clone(),
            Self::Group(choices, _) => choices.concat(),
            Self::Optional(inner)
            | Self::Spanned(inner)
            | Self::Flagged(inner, _)
            | Self::MaybeList(inner, _)
            | Self::Counted(inner, _) => {
                vec![*inner]
            }
            Self::List(item, separator, _) => separator.iter().chain([item]).copied().collect(),
        }
    }
}

/// The terms so far. They are made on demand, since only expansion finds out which arguments a rule is used with.
pub struct Terms<'a> {
    pub names: &'a Names<'a>,
    pub terminals: &'a mut Terminals,
    pub types: &'a mut Types,
    pub budget: Budget,
    /// The first error of the earlier passes.
    mistake: Option<Diagnostic>,
    list: Vec<Term>,
    /// By spelling. Stand-ins are left out, as no two are alike.
    ids: Map<String, TermId>,
}

impl Index<TermId> for Terms<'_> {
    type Output = Term;

    fn index(&self, id: TermId) -> &Term {
        &self.list[id.0]
    }
}

impl<'a> Terms<'a> {
    pub fn new(names: &'a Names<'a>, terminals: &'a mut Terminals, types: &'a mut Types, found: &[Diagnostic]) -> Self {
        let mistake: Option<Diagnostic> = first_error(found).cloned();
        Self { names, terminals, types, budget: Budget::default(), mistake, list: Vec::new(), ids: Map::default() }
    }

    pub fn resolve(&mut self, symbol: &Symbol, scope: &Scope) -> TermId {
        let place: Place = symbol.place;
        if let Some(mistake) = self.names.mistakes.get(&place) {
            let ty: TypeId = self.types.made(Type::Unknown(mistake.clone()));
            return self.stand_in(&symbol.to_string(), place, ty);
        }
        match &symbol.kind {
            SymbolKind::Broken => self.stand_in(&symbol.to_string(), place, TypeId::UNIT),
            SymbolKind::Literal(text) => {
                let terminal: Option<TerminalId> = self.terminals.get(&text.to_string());
                let shape: Shape = terminal.map_or(Shape::Compared, |id| Shape::Literal(id, text.value.clone()));
                self.term(shape, text.to_string(), place, TypeId::LITERAL, true)
            }
            SymbolKind::Name(name, arguments) => {
                let arguments: Vec<TermId> = self.resolve_all(arguments, scope);
                let parameter = scope.iter().find(|(parameter, _)| *parameter == name.text);
                let term: TermId = parameter.map_or_else(|| self.named(name, arguments, place), |&(_, term)| term);
                if symbol.flags.is_empty() {
                    return term;
                }
                let Term { name, ty, silent, .. } = &self[term];
                let shape = Shape::Flagged(term, Switches::of(self.names.ast, &symbol.flags));
                self.term(shape, format!("{name}<{}>", join(&symbol.flags, ", ")), place, *ty, *silent)
            }
            SymbolKind::Group(written) => {
                let choices: Vec<Vec<TermId>> = written.iter().map(|choice| self.resolve_all(choice, scope)).collect();
                let fields: Vec<Vec<Option<Name>>> =
                    written.iter().map(|choice| choice.iter().map(|inner| inner.field.clone()).collect()).collect();
                let bound = |(&term, field): (&TermId, &Option<Name>)| match field {
                    Some(field) => format!("{}:{}", field.text, self[term].name),
                    None => self[term].name.clone(),
                };
                let spelled =
                    choices.iter().zip(&fields).map(|(terms, fields)| join(terms.iter().zip(fields).map(bound), " "));
                let name: String = format!("({})", join(spelled, " | "));
                let silent: bool = choices.iter().flatten().all(|&inner| self[inner].silent);
                let ty: TypeId = self.undecided(&choices[0]).unwrap_or_else(|| self.default_type(&choices[0]));
                self.term(Shape::Group(choices, fields), name, place, ty, silent)
            }
            SymbolKind::Repeat(inner, repetition) => {
                let inner: TermId = self.resolve(inner, scope);
                self.repeated(inner, *repetition, place)
            }
        }
    }

    /// An unknown type that is among several in the value of a group of `terms`. Since its term may turn out to be silent,
    /// not even the number of those is known.
    fn undecided(&self, terms: &[TermId]) -> Option<TypeId> {
        let unknown = |mut ty: TypeId| loop {
            match self.types.list()[ty.0] {
                Type::Option(inner) | Type::Vec(inner) => ty = inner,
                Type::Unknown(_) => return Some(ty),
                _ => return None,
            }
        };
        let kept: Vec<TypeId> = self.kept_types(&self.default_parts(terms));
        if kept.len() > 1 { kept.into_iter().find_map(unknown) } else { None }
    }

    fn repeated(&mut self, item: TermId, repetition: Repetition, place: Place) -> TermId {
        let Term { name, ty, silent, .. } = self[item].clone();
        let (shape, ty): (Shape, Type) = match repetition {
            Repetition::Optional => (Shape::Optional(item), Type::Option(ty)),
            Repetition::Counted(least, Some(most)) => (Shape::Counted(item, least..=most), Type::Vec(ty)),
            Repetition::Counted(least @ 2.., None) => (Shape::List(item, None, least), Type::Vec(ty)),
            Repetition::OneOrMore | Repetition::Counted(1, None) => {
                return self.list(item, None, format!("{name}+"), place);
            }
            Repetition::ZeroOrMore | Repetition::Counted(0, None) => {
                let list: TermId = self.repeated(item, Repetition::OneOrMore, place);
                return self.maybe_list(list, None, format!("{name}*"), place);
            }
        };
        let ty: TypeId = self.types.made(ty);
        self.term(shape, format!("{name}{repetition}"), place, ty, silent)
    }

    fn resolve_all(&mut self, symbols: &[Symbol], scope: &Scope) -> Vec<TermId> {
        symbols.iter().map(|symbol| self.resolve(symbol, scope)).collect()
    }

    fn named(&mut self, name: &Name, arguments: Vec<TermId>, place: Place) -> TermId {
        let text: &str = &name.text;
        if let Some(&rule) = self.names.rules.get(text) {
            return self.instance(rule, arguments, place);
        } else if text == "error" {
            let id: TerminalId = self.terminals.error(place);
            return self.term(Shape::Error(id), text.into(), place, TypeId::SPAN, true);
        } else if let Some(id) = self.terminals.get(text) {
            let token: &TokenInfo = &self.terminals.tokens[id.index()];
            let ty: TypeId = token.ty;
            return match (&token.literal, token.value, ty) {
                (Some(literal), TokenValue::Nothing, TypeId::LITERAL) => {
                    self.term(Shape::Literal(id, literal.clone()), text.into(), place, ty, true)
                }
                _ => self.term(Shape::Token(id), text.into(), place, ty, ty == TypeId::UNIT),
            };
        } else if text == "error_info" {
            let id: TerminalId = self.terminals.error(place);
            let ty: TypeId = self.types.made(Type::ErrorInfo);
            let token: &mut TokenInfo = &mut self.terminals.tokens[id.index()];
            (token.ty, token.value) = (ty, TokenValue::ErrorInfo);
            return self.term(Shape::Token(id), text.into(), place, ty, false);
        } else if let Some(guard) = Guard::ALL.into_iter().find(|guard| guard.name() == text) {
            return self.term(Shape::Guard(guard), text.into(), place, TypeId::UNIT, true);
        } else if text == "next_start" || text == "last_end" {
            let shape: Shape = if text == "next_start" { Shape::NextStart } else { Shape::LastEnd };
            let ty: TypeId = self.types.made(Type::Position);
            return self.term(shape, text.into(), place, ty, false);
        }
        let spelled: String = self.spell(&arguments, ", ");
        let full: String = format!("{text}<{spelled}>");
        if text == "spanned" {
            let ty: TypeId = self.types.made(Type::Tuple(vec![self[arguments[0]].ty, TypeId::SPAN]));
            return self.term(Shape::Spanned(arguments[0]), full, place, ty, false);
        }
        let shadowed: &str = if self.names.rules.contains_key("sep1") { "built-in " } else { "" };
        let list: TermId = self.list(arguments[0], Some(arguments[1]), format!("{shadowed}sep1<{spelled}>"), place);
        let trailing: Option<TermId> = (text == "sep_trailing").then_some(arguments[1]);
        if text == "sep1" { list } else { self.maybe_list(list, trailing, full, place) }
    }

    /// The term of rule number `index` with these arguments.
    pub fn instance(&mut self, index: usize, arguments: Vec<TermId>, place: Place) -> TermId {
        let rule: &Rule = &self.names.ast.rules[index];
        let text: &str = &rule.name.text;
        let name: String =
            if arguments.is_empty() { text.into() } else { format!("{text}<{}>", self.spell(&arguments, ", ")) };
        if let Some(&known) = self.ids.get(&name) {
            return known;
        }
        if name.len() > MAX_NAME
            || arguments.iter().any(|&inner| self[inner].depth >= MAX_ARGUMENT_DEPTH)
            || self.budget.overrun.is_some() && !arguments.is_empty()
        {
            let problem: Diagnostic = Diagnostic::error(rule.name.place, format!("`{text}` expands without end"))
                .label(place, "its arguments grow each time that it is used")
                .note(format!("the limit is {MAX_ARGUMENT_DEPTH} levels of arguments, or {MAX_NAME} bytes of them"));
            return self.give_up(problem);
        }
        let parameters = rule.parameters.iter().map(|parameter| parameter.text.clone());
        let types: Vec<(Rc<str>, TypeId)> = parameters.zip(arguments.iter().map(|&term| self[term].ty)).collect();
        let ty: TypeId = match &rule.ty {
            Some(code) => self.types.written(code, &types),
            None if rule.broken => self.lost_type().unwrap_or(TypeId::UNIT),
            None => TypeId::UNIT,
        };
        if self.types.size(ty) > MAX_TYPE {
            let message: String = format!("the type of `{text}` passes the limit of {MAX_TYPE} tokens");
            return self.give_up(Diagnostic::error(place, message).help("wrap a part of it in a struct"));
        }
        let term: TermId = self.term(Shape::Rule(index, arguments), name, place, ty, ty == TypeId::UNIT);
        self.list[term.0].place = rule.name.place;
        term
    }

    /// Whether `term` takes the place of something wrong.
    pub fn is_stand_in(&self, term: TermId) -> bool {
        self.ids.get(&self[term].name) != Some(&term)
    }

    /// Whether `term` has no symbols but literals.
    pub fn is_literal(&self, term: TermId) -> bool {
        match &self[term].shape {
            Shape::Token(_) | Shape::Error(_) | Shape::Rule(..) => false,
            shape => shape.inner().into_iter().all(|inner| self.is_literal(inner)),
        }
    }

    /// The first term of rule number `index`, if it has any.
    pub fn first_instance(&self, index: usize) -> Option<TermId> {
        self.list.iter().position(|term| matches!(term.shape, Shape::Rule(rule, _) if rule == index)).map(TermId)
    }

    /// A term of rule number `index`, whose arguments are made up and have the type `ty`.
    pub fn instance_of_stand_ins(&mut self, index: usize, ty: TypeId) -> TermId {
        let rule: &Rule = &self.names.ast.rules[index];
        let arguments: Vec<TermId> =
            rule.parameters.iter().map(|name| self.stand_in(&name.text, name.place, ty)).collect();
        self.instance(index, arguments, rule.name.place)
    }

    /// The type of something that a mistake hid, if there has been a mistake.
    pub fn lost_type(&mut self) -> Option<TypeId> {
        self.types.lost(self.mistake.as_ref().or(self.budget.overrun.as_ref()))
    }

    fn list(&mut self, item: TermId, separator: Option<TermId>, name: String, place: Place) -> TermId {
        let ty: TypeId = self.types.made(Type::Vec(self[item].ty));
        self.term(Shape::List(item, separator, 1), name, place, ty, self[item].silent)
    }

    fn maybe_list(&mut self, list: TermId, trailing: Option<TermId>, name: String, place: Place) -> TermId {
        self.term(Shape::MaybeList(list, trailing), name, place, self[list].ty, self[list].silent)
    }

    /// Notes that a limit was passed, and returns a term to go on with.
    pub fn give_up(&mut self, problem: Diagnostic) -> TermId {
        let first: Diagnostic = self.budget.overrun.get_or_insert(problem).clone();
        let ty: TypeId = self.types.made(Type::Unknown(first.clone()));
        self.stand_in("…", first.place, ty)
    }

    /// A token in place of something wrong. It is like no other, so it causes no conflict.
    pub fn stand_in(&mut self, name: &str, place: Place, ty: TypeId) -> TermId {
        let id: TerminalId = self.terminals.add(format!("{name} "), place, None);
        let name: String = name.into();
        self.list.push(Term {
            shape: Shape::Token(id),
            name,
            place,
            used_at: place,
            ty,
            silent: ty == TypeId::UNIT,
            depth: 0,
        });
        TermId(self.list.len() - 1)
    }

    fn term(&mut self, shape: Shape, name: String, place: Place, ty: TypeId, silent: bool) -> TermId {
        if let Some(&known) = self.ids.get(&name) {
            return known;
        }
        let depth: usize = shape.inner().iter().map(|&term| self[term].depth + 1).max().unwrap_or(0);
        self.ids.insert(name.clone(), TermId(self.list.len()));
        self.list.push(Term { shape, name, place, used_at: place, ty, silent, depth });
        TermId(self.list.len() - 1)
    }

    pub fn spell<'t>(&self, terms: impl IntoIterator<Item = &'t TermId>, separator: &str) -> String {
        join(terms.into_iter().map(|&term| &self[term].name), separator)
    }

    pub fn kept_types(&self, parts: &[Part]) -> Vec<TypeId> {
        parts.iter().filter(|part| part.is_kept).map(|part| self[part.term].ty).collect()
    }

    /// Says which of `terms` make up the value of an alternative with no action.
    pub fn default_parts(&self, terms: &[TermId]) -> Vec<Part> {
        terms.iter().map(|&term| Part { term, is_kept: terms.len() == 1 || !self[term].silent }).collect()
    }

    /// The type of the value of an alternative with no action.
    pub fn default_type(&mut self, terms: &[TermId]) -> TypeId {
        let fields: Vec<TypeId> = self.kept_types(&self.default_parts(terms));
        if let [only] = fields[..] { only } else { self.types.made(Type::Tuple(fields)) }
    }
}
