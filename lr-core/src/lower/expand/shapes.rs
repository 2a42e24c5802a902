//! Writes out one term: a token, a group, an optional part, a list, or a rule by way of its alternatives.

use super::{Expander, value_of};
use crate::lower::positions;
use crate::lower::productions::{Attributes, Expansion, combine};
use crate::lower::sequence::{Sequence, write_out};
use crate::lower::terms::{Part, Shape, Term, TermId};
use crate::lower::types::TypeId;
use crate::lower::values::Build;
use crate::read::rust::{Alternative, Name, Rule};
use crate::support::{Place, Symbol, TerminalId};
use std::rc::Rc;

/// For each symbol of an alternative or a group, the name that it is bound to.
type Fields = [Option<Name>];

impl<'a> Expander<'a, '_> {
    /// The expansions that define `term`, each with the place of its alternative.
    pub(super) fn definition(&mut self, term: TermId) -> Vec<(Expansion, Place)> {
        let Term { shape, place, ty, .. } = self.terms[term].clone();
        let token = |id: TerminalId, value: Build| vec![Expansion::of(vec![Symbol::Terminal(id)], value)];
        let mut write = |parts: &[Part]| self.sequence(parts, &[], place, Attributes::default());
        let mut expansions: Vec<Expansion> = match shape {
            Shape::Rule(index, arguments) => {
                let rule: &'a Rule = &self.ast.rules[index];
                let scope: Vec<(Rc<str>, TermId)> =
                    rule.parameters.iter().map(|name| name.text.clone()).zip(arguments).collect();
                let kept: Vec<&'a Alternative> = self.kept(term, rule, &scope);
                let expand = |written: &'a Alternative| {
                    let mut expansions: Vec<Expansion> = self.alternative(index, written, &scope, ty);
                    self.outline(term, rule, written, &scope, &mut expansions);
                    if rule.inline.is_some() {
                        expansions.iter_mut().for_each(|expansion| expansion.inlined.push(written.place));
                    }
                    expansions.into_iter().map(|found| (found, written.place))
                };
                return kept.into_iter().flat_map(expand).collect();
            }
            Shape::Flagged(inner, switches) => {
                let mut expansions: Vec<Expansion> = self.expand(inner).to_vec();
                expansions.iter_mut().for_each(|expansion| expansion.demands.set(switches, expansion.rhs.len()));
                return expansions.into_iter().map(|expansion| (expansion, place)).collect();
            }
            Shape::Token(id) => token(id, value_of(ty)),
            Shape::Literal(id, text) => token(id, Build::Literal(text)),
            Shape::Compared => vec![Expansion::of(Vec::new(), Build::Literal(String::new()))],
            Shape::Error(id) => token(id, Build::Span(0, 1)),
            Shape::NextStart => vec![Expansion::of(Vec::new(), Build::NextStart(0))],
            Shape::LastEnd => vec![Expansion::of(Vec::new(), Build::LastEnd(0))],
            Shape::Guard(guard) => {
                vec![Expansion { guards: vec![(0, guard)], ..Expansion::of(Vec::new(), Build::UNIT) }]
            }
            Shape::Group(choices, fields) => {
                let mut expansions: Vec<Expansion> = Vec::new();
                for (choice, fields) in choices.iter().zip(&fields) {
                    expansions.extend(self.default_value(choice, fields, ty, place, Attributes::default()));
                }
                // A name around a group that binds its own parts is only for the action.
                if fields.iter().flatten().any(Option::is_some) {
                    expansions.iter_mut().for_each(|expansion| expansion.outline.members.clear());
                }
                expansions
            }
            Shape::Optional(inner) => {
                let mut expansions: Vec<Expansion> = vec![Expansion::default()];
                expansions.extend(write(&[inner.kept()]));
                combine(expansions, |values, _| Build::Option(values))
            }
            Shape::Spanned(inner) => {
                combine(write(&[inner.kept()]), |values, span| Build::Tuple([values, vec![span]].concat()))
            }
            Shape::Counted(item, counts) => {
                combine(counts.flat_map(|count| write(&vec![item.kept(); count])).collect(), |values, _| {
                    Build::Vec(values)
                })
            }
            Shape::List(item, separator, least) => {
                let mut expansions: Vec<Expansion> =
                    combine(write(&vec![item.kept(); least]), |values, _| Build::Vec(values));
                let longer = [term.kept()].into_iter().chain(separator.map(TermId::dropped)).chain([item.kept()]);
                expansions.extend(combine(write(&longer.collect::<Vec<Part>>()), |values, _| Build::Push(values)));
                // What an inlined rule binds is no field where that rule is repeated.
                expansions.iter_mut().for_each(|expansion| expansion.outline.fields.retain(|field| !field.is_inlined));
                expansions
            }
            Shape::MaybeList(list, trailing) => {
                let mut expansions: Vec<Expansion> = vec![Expansion::of(Vec::new(), Build::Vec(Vec::new()))];
                expansions.extend(write(&[list.kept()]));
                expansions.extend(trailing.into_iter().flat_map(|last| write(&[list.kept(), last.dropped()])));
                expansions
            }
        };
        expansions.iter_mut().for_each(|expansion| expansion.outline.is_alias = false);
        expansions.into_iter().map(|expansion| (expansion, place)).collect()
    }

    pub(super) fn sequence(
        &mut self,
        parts: &[Part],
        fields: &Fields,
        place: Place,
        attributes: Attributes,
    ) -> Vec<Expansion> {
        let choices: Vec<Rc<[Expansion]>> = parts.iter().map(|part| self.expand(part.term)).collect();
        let sequence = Sequence { parts, choices, fields, members: self.members(parts, fields), place, attributes };
        let mut expansions: Vec<Expansion> = write_out(&sequence, self.terms, &mut self.made.productions);
        for expansion in expansions.iter_mut().filter(|found| self.ast.positions_inside && !found.rhs.is_empty()) {
            positions::keep_after_start(expansion);
            positions::keep_before_end(expansion);
        }
        expansions
    }

    /// See [`Sequence::members`].
    fn members(&self, parts: &[Part], fields: &Fields) -> Option<Vec<bool>> {
        if fields.is_empty() {
            return Some(parts.iter().map(|part| part.is_kept).collect());
        }
        self.ast.syntax.as_ref()?;
        let members: Vec<bool> = parts.iter().map(|part| !self.terms.is_literal(part.term)).collect();
        members.contains(&true).then_some(members)
    }

    /// The expansions of `terms` with no action, whose value must have the type `ty`.
    pub(super) fn default_value(
        &mut self,
        terms: &[TermId],
        fields: &Fields,
        ty: TypeId,
        place: Place,
        attributes: Attributes,
    ) -> Vec<Expansion> {
        let fits: bool = self.terms.default_type(terms) == ty;
        combine(self.sequence(&self.terms.default_parts(terms), fields, place, attributes), |mut values, _| {
            let value: Build = if values.len() == 1 { values.remove(0) } else { Build::Tuple(values) };
            if fits { value } else { Build::Check(ty, place, vec![value]) }
        })
    }
}
