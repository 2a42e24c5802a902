//! Writes out a sequence of terms in every way that its optional and inlined parts allow.
//!
//! Where that would be too many, the rest of the sequence becomes a rule of its own, its *tail*. A tail is never empty and
//! ends where its alternative does, so the parser decides nothing sooner than it would with all of them written out.

use super::positions;
use super::productions::{Attributes, Expansion, Productions, combine};
use super::terms::{Part, Terms};
use super::types::{Type, TypeId};
use super::values::Build;
use crate::grammar::{Field, Member, Nonterminal};
use crate::read::rust::{Alternative, Ast, Name, Rule};
use crate::support::{Map, NonterminalId, Place, Symbol};
use std::rc::Rc;

/// A sequence with at most this many expansions is written out whole.
const MAX_WHOLE: usize = 256;
/// Of one with more, this many are written out before its tail.
const MAX_HEADS: usize = 16;

/// A sequence whose parts are expanded already.
pub struct Sequence<'s> {
    pub parts: &'s [Part],
    /// For each part, its expansions.
    pub choices: Vec<Rc<[Expansion]>>,
    /// For each part of an alternative or a group, the name that it is bound to. Empty for any other sequence.
    pub fields: &'s [Option<Name>],
    /// For each part, whether a name that binds the whole sequence stands for it. `None` leaves only its first symbol.
    pub members: Option<Vec<bool>>,
    pub place: Place,
    pub attributes: Attributes,
}

/// The expansions of `sequence`. The rules for any tails are added to `productions`.
pub fn write_out(sequence: &Sequence<'_>, terms: &mut Terms<'_>, productions: &mut Productions) -> Vec<Expansion> {
    Writer { sequence, terms, productions, tails: Map::default(), with_token: Map::default() }.write(0, None)
}

/// The alternative that is written at exactly `place`.
pub fn alternative_at(ast: &Ast, place: Place) -> Option<&Alternative> {
    fn among(rule: &Rule, place: Place) -> Option<&Alternative> {
        let all: &[Alternative] = &rule.alternatives;
        all.get(all.partition_point(|written| written.place.start < place.start)).filter(|it| it.place == place)
    }
    if !ast.amended.is_empty() {
        return ast.rules.iter().find_map(|rule| among(rule, place));
    }
    among(&ast.rules[ast.rules.partition_point(|rule| rule.name.place.start <= place.start).checked_sub(1)?], place)
}

/// Its methods take `from`, the first part to write, and `before`, the precedence of the last token before that part.
struct Writer<'s, 'a> {
    sequence: &'s Sequence<'s>,
    terms: &'s mut Terms<'a>,
    productions: &'s mut Productions,
    /// The ways to write each tail, by `from` and `before`.
    tails: Map<(usize, Option<usize>), Rc<[Expansion]>>,
    /// By `from`, the nonterminal for the expansions that have a token, and so do not depend on `before`.
    with_token: Map<usize, Symbol>,
}

impl Writer<'_, '_> {
    fn write(&mut self, from: usize, before: Option<usize>) -> Vec<Expansion> {
        let Sequence { parts, choices, place, attributes, .. } = self.sequence;
        let count: usize = choices[from..].iter().fold(1, |count: usize, ways| count.saturating_mul(ways.len()));
        let is_whole: bool = count <= if from == 0 { MAX_WHOLE } else { MAX_HEADS };
        let mut heads: Vec<Expansion> = vec![Expansion { attributes: attributes.clone(), ..Expansion::default() }];
        for (index, ways) in choices.iter().enumerate().skip(from) {
            let is_tail: bool = !is_whole && heads.len() > 1 && ways.len() > 1 && heads.len() * ways.len() > MAX_HEADS;
            let keeps_values: bool = is_tail || parts[index].is_kept;
            for mut head in std::mem::take(&mut heads) {
                let nexts: Rc<[Expansion]> = if is_tail && head.rhs.is_empty() && self.terms.names.ast.positions_inside
                {
                    // A position at the start of a tail could not tell that the alternative starts there too.
                    self.write(index, before).into()
                } else if is_tail {
                    self.tail(index, self.last_precedence(&head.rhs).unwrap_or(before))
                } else {
                    ways.clone()
                };
                let Some((last, others)) = nexts.split_last() else { continue };
                for next in others {
                    if self.terms.budget.spend(head.size() + head.values.len() + next.size(), *place) {
                        let mut copy: Expansion = head.clone();
                        self.outline(&mut copy, next, (!is_tail).then_some(index));
                        self.append(&mut copy, next, index, keeps_values);
                        heads.push(copy);
                    }
                }
                if self.terms.budget.spend(last.size(), *place) {
                    self.outline(&mut head, last, (!is_tail).then_some(index));
                    self.append(&mut head, last, index, keeps_values);
                    heads.push(head);
                }
            }
            if is_tail {
                break;
            }
        }
        for head in &mut heads {
            head.attributes.precedence = attributes.precedence.or(head.attributes.precedence);
        }
        heads
    }

    /// Notes what `next` will add to the outline of `head`. It is an expansion of this `part`, or else a tail.
    fn outline(&self, head: &mut Expansion, next: &Expansion, part: Option<usize>) {
        let Sequence { parts, fields, members, .. } = self.sequence;
        let start: usize = head.rhs.len();
        let moved = |member: &Member| Member { position: start + member.position, ..*member };
        head.outline.is_alias = next.outline.is_alias && parts.len() == 1;
        if let Some(Some(Name { text, place, .. })) = part.and_then(|part| fields.get(part)) {
            let field = |member: Member| Field { name: (**text).into(), place: *place, member, is_inlined: false };
            head.outline.fields.extend(next.outline.members.iter().map(moved).map(field));
        }
        // A name that the alternative binds hides the same name in a rule that is inlined.
        for field in &next.outline.fields {
            if !field.is_inlined || !fields.iter().flatten().any(|own| *own.text == *field.name) {
                head.outline.fields.push(Field { member: moved(&field.member), ..field.clone() });
            }
        }
        if members.as_ref().map_or(start == 0, |members| part.is_none_or(|part| members[part])) {
            head.outline.members.extend(next.outline.members.iter().map(moved));
        }
    }

    /// Writes `next`, an expansion of part number `part`, after `head`, and notes where its lists were written.
    fn append(&self, head: &mut Expansion, next: &Expansion, part: usize, keeps_values: bool) {
        let mut position: usize = head.rhs.len();
        head.append(next, keeps_values);
        while position < head.rhs.len() {
            if let Symbol::Nonterminal(id) = head.rhs[position]
                && self.productions.nonterminals[id.index()].is_made_up
                && let Some(written) = alternative_at(self.terms.names.ast, self.sequence.place)
            {
                head.lists.extend(written.symbols.get(part).map(|(_, symbol)| (position, symbol.place)));
            }
            position += 1;
        }
    }

    /// The precedence of the last terminal of `rhs`, if it has a terminal.
    fn last_precedence(&self, rhs: &[Symbol]) -> Option<Option<usize>> {
        rhs.iter().rev().find_map(|symbol| symbol.terminal()).map(|id| self.terms.terminals.list[id.index()].precedence)
    }

    /// The ways to write a tail: each empty one, then a nonterminal for those with a token, and one for the others.
    fn tail(&mut self, from: usize, before: Option<usize>) -> Rc<[Expansion]> {
        if let Some(known) = self.tails.get(&(from, before)) {
            return known.clone();
        }
        let mut ways: Vec<Expansion> = Vec::new();
        let mut with_token: Vec<Expansion> = Vec::new();
        let mut without_token: Vec<Expansion> = Vec::new();
        for mut expansion in self.write(from, before) {
            let ends_with = |tail: &Symbol| -> bool { expansion.rhs.last() == Some(tail) };
            if expansion.rhs.is_empty() {
                ways.push(expansion);
            } else if self.last_precedence(&expansion.rhs).is_some() || self.with_token.values().any(ends_with) {
                with_token.push(expansion);
            } else {
                expansion.attributes.precedence = expansion.attributes.precedence.or(before);
                without_token.push(expansion);
            }
        }
        let shared: Option<Symbol> = (!with_token.is_empty())
            .then(|| self.with_token.get(&from).copied().unwrap_or_else(|| self.tail_rule(from, with_token)));
        if let Some(symbol) = shared {
            self.with_token.insert(from, symbol);
        }
        let own: Option<Symbol> = (!without_token.is_empty()).then(|| self.tail_rule(from, without_token));
        let fields: usize = self.sequence.parts[from..].iter().filter(|part| part.is_kept).count();
        ways.extend(shared.into_iter().chain(own).map(|symbol| Expansion {
            values: (0..fields).map(|field| Build::Field(0, field)).collect(),
            ..Expansion::of(vec![symbol], Build::UNIT)
        }));
        self.tails.entry((from, before)).or_insert(ways.into()).clone()
    }

    /// A new nonterminal for these expansions of a tail. It yields a tuple of the values that are kept.
    fn tail_rule(&mut self, from: usize, expansions: Vec<Expansion>) -> Symbol {
        let parts: &[Part] = &self.sequence.parts[from..];
        let place: Place = self.sequence.place;
        let ty: TypeId = self.terms.types.made(Type::Tuple(self.terms.kept_types(parts)));
        let name: String = format!("({})", self.terms.spell(parts.iter().map(|part| &part.term), " "));
        let nonterminal = Nonterminal { name, place, is_made_up: true, is_tail: true, ..Nonterminal::default() };
        let lhs: NonterminalId = self.productions.add_nonterminal(nonterminal, ty, &mut self.terms.budget);
        for mut expansion in combine(expansions, |values, _| Build::Tuple(values)) {
            if self.terms.names.ast.positions_inside {
                positions::keep_before_end(&mut expansion);
            }
            self.productions.add(lhs, expansion, place);
        }
        Symbol::Nonterminal(lhs)
    }
}
