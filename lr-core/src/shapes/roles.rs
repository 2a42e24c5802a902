//! The role that each symbol of a production gives its child: the set of names that it is bound to.
//!
//! All lists that are spelled alike are one rule, so that rule cannot know what its items are called. It gives them the role
//! [`UNBOUND`], and the production that uses the list replaces that. A list which no name binds does neither.

use crate::grammar::{Grammar, Production};
use crate::support::{ProductionId, Set};
use lr_tables::Form;

/// It has no names, and yet is not the empty role.
const UNBOUND: &str = ",";

pub struct Roles<'a> {
    grammar: &'a Grammar,
    /// For each nonterminal, whether it is a list or a tail whose members get a name somewhere.
    is_bound: Vec<bool>,
    /// The names of each role, with commas between.
    pub names: Set<String>,
}

impl<'a> Roles<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let mut is_bound: Vec<bool> = vec![false; grammar.nonterminals.len()];
        let mut work: Vec<(&Production, usize)> = Vec::new();
        for production in &grammar.productions {
            work.extend(production.outline.fields.iter().map(|field| (production, field.member.position)));
        }
        while let Some((production, position)) = work.pop() {
            if let Some(id) = production.rhs[position].nonterminal()
                && grammar.nonterminals[id.index()].is_made_up
                && !std::mem::replace(&mut is_bound[id.index()], true)
            {
                for inner in grammar.nonterminals[id.index()].productions.iter().map(|&id| grammar.production(id)) {
                    work.extend(inner.outline.unbound().map(|member| (inner, member.position)));
                }
            }
        }
        Self { grammar, is_bound, names: Set::from_iter([String::new()]) }
    }

    /// What the form of a production says of each of its symbols.
    pub fn of(&mut self, id: ProductionId) -> Vec<u32> {
        let Production { lhs, rhs, outline, .. } = self.grammar.production(id);
        let mut names: Vec<String> = vec![String::new(); rhs.len()];
        for field in &outline.fields {
            let own: &mut String = &mut names[field.member.position];
            if !own.split(',').any(|known| *known == *field.name) {
                *own += if own.is_empty() { "" } else { "," };
                *own += &field.name;
            }
        }
        if self.is_bound[lhs.index()] {
            outline.unbound().for_each(|member| names[member.position] = UNBOUND.into());
        }
        let mut roles: Vec<u32> = Vec::with_capacity(rhs.len());
        for (symbol, names) in rhs.iter().zip(names) {
            let has_members: bool = symbol.nonterminal().is_some_and(|id| self.is_bound[id.index()]);
            roles.push(match &*names {
                UNBOUND if has_members => 0,
                "" if !has_members || !self.is_bound[lhs.index()] => 0,
                _ if has_members => Form::replacing(self.number(UNBOUND.into()), self.number(names)),
                _ => self.number(names),
            });
        }
        roles
    }

    fn number(&mut self, names: String) -> u32 {
        self.names.insert_full(names).0 as u32
    }
}
