//! Makes the productions: a nonterminal for each rule and list, and everything else written out where it is used.

use super::names::Names;
use super::resolve::{Scope, Shape, Term, TermId};
use super::sequence::{Expansion, Sequence};
use super::terminals::Terminals;
use super::types::{TypeId, Types};
use super::values::{Action, Build, Call, Recipe};
use crate::grammar::{Draft, Nonterminal, Prefer, Production};
use crate::read::rust::{Alternative, Ast, Code, Rule};
use crate::support::{Diagnostic, NonterminalId, Place, Symbol, TerminalId};
use std::collections::{HashMap, VecDeque};
use std::rc::Rc;

/// How many symbols may be written in all while rules are expanded.
pub const MAX_EXPANSION: usize = 1_000_000;

/// How deeply inlined rules and groups may nest.
pub const MAX_INLINE_DEPTH: usize = 100;

/// How many symbols one alternative may have.
pub const MAX_SYMBOLS: usize = 500;

pub struct Expander<'a> {
    pub ast: &'a Ast,
    pub names: &'a Names<'a>,
    pub diagnostics: &'a mut Vec<Diagnostic>,
    pub terminals: Terminals,
    pub types: Types,
    pub terms: Vec<Term>,
    pub term_ids: HashMap<String, TermId>,
    /// The limit that was passed, if any.
    pub gave_up: Option<Diagnostic>,
    pub draft: Draft,
    pub stored: Vec<TypeId>,

    pub recipes: Vec<Recipe>,
    pub actions: Vec<Action>,
    pub labels: Vec<(NonterminalId, String)>,
    action_ids: HashMap<(Place, Vec<TypeId>), usize>,
    expansions: HashMap<TermId, Rc<[Expansion]>>,
    /// The terms being written out, outermost first.
    open: Vec<TermId>,
    /// Nonterminals that have no productions yet.
    queue: VecDeque<(TermId, NonterminalId)>,
    made: Vec<(Production, Recipe)>,
    spent: usize,
}

impl<'a> Expander<'a> {
    pub fn new(
        ast: &'a Ast,
        names: &'a Names<'a>,
        terminals: Terminals,
        types: Types,
        diagnostics: &'a mut Vec<Diagnostic>,
    ) -> Self {
        let (terms, term_ids, draft, stored, recipes, actions, labels) = Default::default();
        let (action_ids, expansions, open, queue, made) = Default::default();
        Self {
            ast,
            names,
            diagnostics,
            terminals,
            types,
            terms,
            term_ids,
            gave_up: None,
            draft,
            stored,
            recipes,
            actions,
            labels,
            action_ids,
            expansions,
            open,
            queue,
            made,
            spent: 0,
        }
    }

    /// Expands every rule without parameters, and all that they use. Returns the entry points' rules and types.
    pub fn run(&mut self) -> Vec<(usize, TypeId)> {
        let mut entries: Vec<(usize, TypeId)> = Vec::new();
        let mut inlined: Vec<TermId> = Vec::new();
        for (index, rule) in self.ast.rules.iter().enumerate() {
            if !rule.parameters.is_empty() || self.names.rules[&*rule.name.text] != index {
                continue;
            }
            let term: TermId = self.instance(index, Vec::new(), rule.name.place);
            if rule.inline.is_some() {
                inlined.push(term);
            }
            if rule.inline.is_none() || rule.is_public() || rule.label.is_some() {
                let id: NonterminalId = self.enqueue(term, rule.inline.is_none());
                self.draft.entries.extend(rule.is_public().then_some(id));
                entries.extend(rule.is_public().then_some((index, self.terms[term].ty)));
            }
        }
        for term in inlined {
            self.expand(term);
        }
        self.drain_queue();
        self.expand_unused_templates();
        self.made.sort_by_key(|(production, _)| production.place.start);
        (self.draft.productions, self.recipes) = std::mem::take(&mut self.made).into_iter().unzip();
        entries
    }

    fn drain_queue(&mut self) {
        while let Some((term, lhs)) = self.queue.pop_front() {
            for (expansion, place) in self.alternatives(term) {
                self.add_production(lhs, expansion, place);
            }
        }
    }

    /// After a mistake, which may have hidden a rule's only use, gives it arguments so that its actions are emitted.
    fn expand_unused_templates(&mut self) {
        let Some(ty) = self.types.lost(self.diagnostics) else { return };
        for (index, rule) in self.ast.rules.iter().enumerate().filter(|(_, rule)| !rule.parameters.is_empty()) {
            let is_used: bool = self.terms.iter().any(|term| matches!(term.shape, Shape::Rule(of, _) if of == index));
            if !is_used && self.names.rules[&*rule.name.text] == index {
                let arguments: Vec<TermId> =
                    rule.parameters.iter().map(|name| self.stand_in(name.text.to_string(), name.place, ty)).collect();
                let term: TermId = self.instance(index, arguments, rule.name.place);
                self.expand(term);
                self.drain_queue();
            }
        }
    }

    /// Makes a nonterminal for `term`, which its uses refer to if `shared`.
    fn enqueue(&mut self, term: TermId, shared: bool) -> NonterminalId {
        let Term { name, place, ty, shape, .. } = self.terms[term].clone();
        let id: NonterminalId = self.add_nonterminal(name, place, ty, matches!(shape, Shape::List(..)));
        if let Shape::Rule(rule, _) = shape {
            self.labels.extend(self.ast.rules[rule].label.as_ref().map(|label| (id, label.value.clone())));
        }
        if shared {
            self.expansions.insert(term, Rc::new([Expansion::of(vec![Symbol::Nonterminal(id)], value_of(ty))]));
        }
        self.queue.push_back((term, id));
        id
    }

    pub fn add_nonterminal(&mut self, name: String, place: Place, ty: TypeId, is_made_up: bool) -> NonterminalId {
        self.spend(50 + name.len(), place);
        self.draft.nonterminals.push(Nonterminal { name, place, is_made_up, ..Nonterminal::default() });
        self.stored.push(ty);

        NonterminalId::new(self.stored.len() - 1)
    }

    pub fn add_production(&mut self, lhs: NonterminalId, expansion: Expansion, place: Place) {
        let Expansion { rhs, calls, mut values, precedence, prefers } = expansion;
        let production: Production = Production {
            precedence,
            names_precedence: precedence.is_some(),
            prefers,
            ..Production::new(lhs, rhs, place)
        };
        self.made.push((production, Recipe { calls, value: values.pop().unwrap_or(Build::UNIT) }));
    }

    pub fn exhausted(&self) -> bool {
        self.gave_up.is_some()
    }

    /// Counts work towards the limit, and says whether it may be done.
    pub fn spend(&mut self, symbols: usize, place: Place) -> bool {
        self.spent += symbols + 1;
        if self.spent > MAX_EXPANSION && !self.exhausted() {
            let problem: Diagnostic =
                Diagnostic::error(place, format!("expanding this passes the limit of {MAX_EXPANSION} symbols"));
            self.give_up(
                problem.help("use fewer `#[inline]` rules inside one another, and let no rule's arguments grow"),
            );
        }
        self.spent <= MAX_EXPANSION
    }

    /// Every way to write `term` in a production, each with one value.
    pub fn expand(&mut self, term: TermId) -> Rc<[Expansion]> {
        if let Some(known) = self.expansions.get(&term) {
            return known.clone();
        }
        let is_inlined: bool = match self.terms[term].shape {
            Shape::Rule(rule, _) => self.ast.rules[rule].inline.is_some(),
            Shape::List(..) => false,
            _ => true,
        };
        if !is_inlined {
            self.enqueue(term, true);
            return self.expand(term);
        }
        if self.open.contains(&term) || self.open.len() > MAX_INLINE_DEPTH {
            let Term { name, place, .. } = &self.terms[term];
            let problem: Diagnostic = if self.open.contains(&term) {
                Diagnostic::error(*place, format!("`{name}` uses itself, so it cannot be inlined"))
                    .help("remove `#[inline]`")
            } else {
                Diagnostic::error(*place, format!("inlining this passes the limit of {MAX_INLINE_DEPTH} levels"))
            };
            let stand_in: TermId = self.give_up(problem);
            return self.alternatives(stand_in).into_iter().map(|(expansion, _)| expansion).collect();
        }
        self.open.push(term);
        let expansions: Rc<[Expansion]> = self.alternatives(term).into_iter().map(|(expansion, _)| expansion).collect();
        self.open.pop();
        self.expansions.insert(term, expansions.clone());
        expansions
    }

    /// The expansions that define `term`, each with the place of its alternative.
    fn alternatives(&mut self, term: TermId) -> Vec<(Expansion, Place)> {
        let Term { shape, place, ty, .. } = self.terms[term].clone();
        let token =
            |id: TerminalId, value: Build| -> Vec<Expansion> { vec![Expansion::of(vec![Symbol::Terminal(id)], value)] };
        let expansions: Vec<Expansion> = match shape {
            Shape::Rule(index, arguments) => {
                let rule: &Rule = &self.ast.rules[index];
                let scope: Vec<(Rc<str>, TermId)> =
                    rule.parameters.iter().map(|name| name.text.clone()).zip(arguments).collect();
                let expand = |written: &'a Alternative| {
                    self.alternative(index, written, &scope, ty).into_iter().map(|found| (found, written.place))
                };
                return rule.alternatives.iter().flat_map(expand).collect();
            }
            Shape::Token(id) => token(id, value_of(ty)),
            Shape::Literal(id, text) => token(id, Build::Literal(text)),
            Shape::Error(id) => token(id, Build::Span(0, 1)),
            Shape::Group(choices) => {
                choices.iter().flat_map(|choice| self.without_action(choice, ty, place, Expansion::default())).collect()
            }
            Shape::Optional(inner) => {
                let some: Vec<Expansion> = self.mapped(&[inner], &[true], place, |values, _| Build::Option(values));
                [Expansion::of(Vec::new(), Build::Option(Vec::new()))].into_iter().chain(some).collect()
            }
            Shape::Spanned(inner) => {
                self.mapped(&[inner], &[true], place, |values, span| Build::Tuple([values, vec![span]].concat()))
            }
            Shape::List(item, separator) => {
                let mut expansions: Vec<Expansion> =
                    self.mapped(&[item], &[true], place, |values, _| Build::Vec(values));
                expansions.extend(match separator {
                    Some(separator) => {
                        self.mapped(&[term, separator, item], &[true, false, true], place, |values, _| {
                            Build::Push(values)
                        })
                    }
                    None => self.mapped(&[term, item], &[true, true], place, |values, _| Build::Push(values)),
                });
                expansions
            }
            Shape::MaybeList(list, trailing) => {
                let mut expansions: Vec<Expansion> = vec![Expansion::of(Vec::new(), Build::Vec(Vec::new()))];
                expansions.extend(self.plain_sequence(&[list], &[true], place));
                expansions.extend(
                    trailing.into_iter().flat_map(|last| self.plain_sequence(&[list, last], &[true, false], place)),
                );
                expansions
            }
        };
        expansions.into_iter().map(|expansion| (expansion, place)).collect()
    }

    fn mapped(
        &mut self,
        terms: &[TermId],
        wanted: &[bool],
        place: Place,
        build: fn(Vec<Build>, Build) -> Build,
    ) -> Vec<Expansion> {
        self.plain_sequence(terms, wanted, place).into_iter().map(|expansion| expansion.map(build)).collect()
    }

    /// The expansions of an alternative of rule number `rule`, whose type is `ty`.
    fn alternative(&mut self, rule: usize, written: &Alternative, scope: &Scope, ty: TypeId) -> Vec<Expansion> {
        let terms: Vec<TermId> = written.symbols.iter().map(|(_, symbol)| self.resolve(symbol, scope)).collect();
        let (attributes, place): (Expansion, Place) = (self.attributes(written), written.place);
        if terms.len() > MAX_SYMBOLS {
            let stand_in: TermId = self.give_up(Diagnostic::error(
                place,
                format!("this alternative passes the limit of {MAX_SYMBOLS} symbols"),
            ));
            return self.expand(stand_in).to_vec();
        }
        let Some(body) = &written.action else {
            if self.ast.rules[rule].ty.is_some() {
                return self.without_action(&terms, ty, place, attributes);
            }
            let expansions: Vec<Expansion> =
                self.sequence(&Sequence { terms: &terms, wanted: &vec![false; terms.len()], place, attributes });
            return expansions.into_iter().map(|expansion| expansion.map(|_, _| Build::UNIT)).collect();
        };
        let patterns =
            written.symbols.iter().map(|(pattern, _)| pattern.as_ref().filter(|pattern| pattern.word() != Some("_")));
        let wanted: Vec<bool> = patterns.clone().map(|pattern| pattern.is_some()).collect();
        let bound = patterns.zip(&terms).filter_map(|(pattern, &term)| Some((pattern?.clone(), self.terms[term].ty)));
        let parameters: Vec<(Code, TypeId)> =
            written.span.iter().map(|name| (name.clone(), TypeId::SPAN)).chain(bound).collect();
        let mut expansions: Vec<Expansion> =
            self.sequence(&Sequence { terms: &terms, wanted: &wanted, place, attributes });
        // `e:expr => e` only passes a value on, which lets packing remove it.
        if matches!(&parameters[..], [(name, from)] if *from == ty && written.span.is_none() && name.word().is_some() && name.word() == body.word())
        {
            return expansions;
        }
        let key: (Place, Vec<TypeId>) = (place, parameters.iter().map(|&(_, ty)| ty).chain([ty]).collect());
        let action: usize = *self.action_ids.entry(key).or_insert_with(|| {
            self.actions.push(Action { rule, parameters, result: ty, body: body.clone() });
            self.actions.len() - 1
        });
        for expansion in &mut expansions {
            let span: Build = Build::Span(0, expansion.rhs.len());
            let values: Vec<Build> = std::mem::replace(&mut expansion.values, vec![Build::Call(expansion.calls.len())]);
            let arguments: Vec<Build> = written.span.iter().map(|_| span.clone()).chain(values).collect();
            expansion.calls.push(Call { action, arguments, span });
        }
        expansions
    }

    fn without_action(&mut self, terms: &[TermId], ty: TypeId, place: Place, attributes: Expansion) -> Vec<Expansion> {
        let (wanted, fits): (Vec<bool>, bool) = (self.kept(terms), self.default_type(terms) == ty);
        let build = |mut values: Vec<Build>, _: Build| -> Build {
            let value: Build = if values.len() == 1 { values.remove(0) } else { Build::Tuple(values) };
            if fits { value } else { Build::Check(ty, place, vec![value]) }
        };
        let expansions: Vec<Expansion> = self.sequence(&Sequence { terms, wanted: &wanted, place, attributes });
        expansions.into_iter().map(|expansion| expansion.map(build)).collect()
    }

    fn attributes(&self, written: &Alternative) -> Expansion {
        let prefers = written.prefers.iter().map(|(reduce, names, place)| {
            let named = names.iter().flat_map(|name| self.terminals.all(&name.to_string()).to_vec());
            Prefer { reduce: *reduce, terminals: (!names.is_empty()).then(|| named.collect()), place: *place }
        });
        let precedence: Option<usize> =
            written.precedence.as_ref().and_then(|name| self.terminals.level(&name.to_string()));
        Expansion { precedence, prefers: prefers.collect(), ..Expansion::default() }
    }
}

/// The value of a lone symbol of type `ty`.
fn value_of(ty: TypeId) -> Build {
    if ty == TypeId::UNIT { Build::UNIT } else { Build::Symbol(0) }
}
