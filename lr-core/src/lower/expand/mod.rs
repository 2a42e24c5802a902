//! Makes the productions: a nonterminal for each rule and list, and everything else written out where it is used.
//!
//! This file decides which terms become nonterminals. `shapes` writes out a term, and `alternatives` what a rule says.
//! `nodes` says which node of a tree each alternative makes.

mod alternatives;
mod nodes;
mod shapes;

pub use alternatives::MAX_SYMBOLS;

use super::positions;
use super::productions::{Expansion, Productions};
use super::syntax::Syntax;
use super::terms::{Shape, Term, TermId, Terms};
use super::types::TypeId;
use super::values::{Action, Build};
use crate::grammar::Nonterminal;
use crate::read::rust::Ast;
use crate::support::{Diagnostic, Map, NonterminalId, Place, Set, Symbol};
use std::collections::VecDeque;
use std::rc::Rc;

/// How deeply inlined rules and groups may nest.
const MAX_INLINE_DEPTH: usize = 100;

/// The rules as BNF.
#[derive(Default)]
pub struct Expanded {
    /// In the order written.
    pub productions: Productions,
    /// By the place of its alternative, and the types of its parameters and its result.
    pub actions: Map<(Place, Vec<TypeId>), Action>,
    /// For each entry point, the index of its rule and its nonterminal.
    pub entries: Vec<(usize, NonterminalId)>,
    /// Each `#[label]`, with the nonterminal of its rule.
    pub labels: Vec<(NonterminalId, String)>,
    /// The places of the alternatives of rules with parameters, if `#[when]` keeps them for some use.
    pub kept: Set<Place>,
    /// An error for each use for which it keeps none.
    pub problems: Vec<Diagnostic>,
    /// The types of `#[syntax]`, as yet without their fields.
    pub syntax: Syntax,
}

/// Expands every rule without parameters, and all that they use.
pub fn expand<'a>(ast: &'a Ast, terms: &mut Terms<'a>) -> Expanded {
    let made: Expanded = Expanded::default();
    let mut expander = Expander {
        ast,
        terms,
        made,
        known: Map::default(),
        open: Vec::new(),
        queue: VecDeque::new(),
        enums: Map::default(),
    };
    expander.plain_rules();
    expander.unused_templates();
    expander.made.productions.list.sort_by_cached_key(|(production, ..)| production.place.start);
    expander.made
}

struct Expander<'a, 't> {
    ast: &'a Ast,
    terms: &'t mut Terms<'a>,
    made: Expanded,
    /// What to write for each term that has been expanded.
    known: Map<TermId, Rc<[Expansion]>>,
    /// The terms being written out, outermost first.
    open: Vec<TermId>,
    /// Nonterminals that have no productions yet.
    queue: VecDeque<(TermId, NonterminalId)>,
    /// Under `#[syntax]`, whether each instance of a rule is an enum.
    enums: Map<TermId, bool>,
}

impl<'a> Expander<'a, '_> {
    fn plain_rules(&mut self) {
        let mut inlined: Vec<TermId> = Vec::new();
        for (index, rule) in self.terms.names.definitions().filter(|(_, rule)| rule.parameters.is_empty()) {
            let term: TermId = self.terms.instance(index, Vec::new(), rule.name.place);
            if rule.inline.is_some() {
                inlined.push(term);
            }
            if rule.inline.is_none() || rule.is_public() || rule.label.is_some() {
                let id: NonterminalId = self.enqueue(term, rule.inline.is_none());
                if rule.is_public() {
                    self.made.entries.push((index, id));
                    let root: Option<usize> = self.node_type(term);
                    self.made.syntax.roots.extend(root.map(|ty| (index, ty)));
                }
            }
        }
        for term in inlined {
            self.expand(term);
        }
        self.drain_queue();
    }

    /// A mistake may have hidden the only use of a rule with parameters. Gives it arguments, so that its actions are emitted.
    fn unused_templates(&mut self) {
        let Some(ty) = self.terms.lost_type() else { return };
        for (index, _) in self.terms.names.definitions().filter(|(_, rule)| !rule.parameters.is_empty()) {
            if self.terms.first_instance(index).is_none() {
                let term: TermId = self.terms.instance_of_stand_ins(index, ty);
                self.expand(term);
                self.drain_queue();
            }
        }
    }

    fn drain_queue(&mut self) {
        while let Some((term, lhs)) = self.queue.pop_front() {
            for (mut expansion, place) in self.definition(term) {
                if self.ast.positions_inside {
                    positions::keep_after_start(&mut expansion);
                }
                self.made.productions.add(lhs, expansion, place);
            }
        }
    }

    /// Makes a nonterminal for `term`, which its uses refer to if it `is_shared`.
    fn enqueue(&mut self, term: TermId, is_shared: bool) -> NonterminalId {
        let Term { name, place, ty, shape, .. } = self.terms[term].clone();
        let is_made_up: bool = matches!(shape, Shape::List(..));
        let nonterminal = Nonterminal { name, place, is_made_up, ..Nonterminal::default() };
        let id: NonterminalId = self.made.productions.add_nonterminal(nonterminal, ty, &mut self.terms.budget);
        if let Shape::Rule(rule, _) = shape {
            self.made.labels.extend(self.ast.rules[rule].label.as_ref().map(|label| (id, label.value.clone())));
        }
        if is_shared {
            let mut expansion = Expansion::of(vec![Symbol::Nonterminal(id)], value_of(ty));
            expansion.outline.is_alias = !is_made_up;
            expansion.outline.members[0].ty = self.node_type(term);
            self.known.insert(term, Rc::new([expansion]));
        }
        self.queue.push_back((term, id));
        id
    }

    /// Every way to write `term` in a production, each with one value.
    fn expand(&mut self, term: TermId) -> Rc<[Expansion]> {
        if let Some(known) = self.known.get(&term) {
            return known.clone();
        }
        let Term { shape, name, place, .. } = &self.terms[term];
        let is_inlined: bool = match *shape {
            Shape::Rule(rule, _) => self.ast.rules[rule].inline.is_some(),
            Shape::List(..) => false,
            _ => true,
        };
        if !is_inlined {
            self.enqueue(term, true);
            return self.expand(term);
        } else if self.open.contains(&term) {
            let message: String = format!("`{name}` uses itself, so it cannot be inlined");
            return self.give_up(Diagnostic::error(*place, message).help("remove `#[inline]`")).into();
        } else if self.open.len() > MAX_INLINE_DEPTH {
            let message: String = format!("inlining this passes the limit of {MAX_INLINE_DEPTH} levels");
            return self.give_up(Diagnostic::error(*place, message)).into();
        }
        self.open.push(term);
        let expansions: Rc<[Expansion]> = self.definition(term).into_iter().map(|(expansion, _)| expansion).collect();
        self.open.pop();
        self.known.insert(term, expansions.clone());
        expansions
    }

    /// What to write in place of something that passed a limit.
    fn give_up(&mut self, problem: Diagnostic) -> Vec<Expansion> {
        let stand_in: TermId = self.terms.give_up(problem);
        self.definition(stand_in).into_iter().map(|(expansion, _)| expansion).collect()
    }
}

/// The value of a lone symbol of type `ty`.
fn value_of(ty: TypeId) -> Build {
    if ty == TypeId::UNIT { Build::UNIT } else { Build::Symbol(0) }
}
