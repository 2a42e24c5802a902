//! Writes out a sequence of terms in every way that its optional and inlined parts allow.
//!
//! Where that would be too many, the rest of the sequence becomes a rule of its own, its *tail*. A tail is never empty and
//! ends where its alternative does, so the parser decides nothing sooner than it would with all of them written out.

use super::expand::Expander;
use super::resolve::TermId;
use super::types::{Type, TypeId};
use super::values::{Build, Call};
use crate::grammar::Prefer;
use crate::support::{NonterminalId, Place, Symbol};
use std::collections::HashMap;
use std::rc::Rc;

/// A sequence with at most this many expansions is written out whole.
const WHOLE: usize = 256;
/// Of one with more, this many are written out before its tail.
const HEAD: usize = 16;

/// One way to write out a term or a sequence.
#[derive(Clone, Debug, Default)]
pub struct Expansion {
    pub rhs: Vec<Symbol>,
    pub calls: Vec<Call>,
    /// One for a term; for a sequence, one for each term that is wanted.
    pub values: Vec<Build>,
    /// What `#[prec]` names.
    pub precedence: Option<usize>,
    pub prefers: Vec<Prefer>,
}

impl Expansion {
    pub fn of(rhs: Vec<Symbol>, value: Build) -> Self {
        Self { rhs, values: vec![value], ..Self::default() }
    }

    /// Replaces its values by the one that `build` makes of them and of its span.
    pub fn map(mut self, build: impl FnOnce(Vec<Build>, Build) -> Build) -> Self {
        self.values = vec![build(self.values, Build::Span(0, self.rhs.len()))];
        self
    }

    /// What a copy costs. Values count too, since inlining can nest them without adding a symbol.
    fn size(&self) -> usize {
        let mut size: usize = self.rhs.len() + self.calls.len();
        for value in self.values.iter().chain(self.calls.iter().flat_map(|call| &call.arguments)) {
            value.walk(&mut |_| size += 1);
        }
        size - self.values.len()
    }

    fn append(&mut self, next: &Self, wanted: bool) {
        let (symbols, calls): (usize, usize) = (self.rhs.len(), self.calls.len());
        let shifted = |build: &Build| -> Build {
            let mut build: Build = build.clone();
            build.shift(symbols, calls);
            build
        };
        self.rhs.extend(&next.rhs);
        for Call { action, arguments, span } in &next.calls {
            self.calls.push(Call {
                action: *action,
                arguments: arguments.iter().map(shifted).collect(),
                span: shifted(span),
            });
        }
        self.values.extend(next.values.iter().filter(|_| wanted).map(shifted));
        self.precedence = next.precedence.or(self.precedence);
        self.prefers.extend_from_slice(&next.prefers);
    }
}

/// A sequence being written out.
pub struct Sequence<'s> {
    pub terms: &'s [TermId],
    /// For each term, whether its value is used.
    pub wanted: &'s [bool],
    pub place: Place,
    /// Empty, but for the `#[prec]` and `#[prefer]`s that cover every expansion.
    pub attributes: Expansion,
}

/// The tails of one sequence.
#[derive(Default)]
struct Tails {
    /// The ways to write each, by its first term and the precedence of the last token before it.
    ways: HashMap<(usize, Option<usize>), Rc<[Expansion]>>,
    /// By first term, the nonterminal for the expansions that have a token, and so owe nothing to the one before.
    with_token: HashMap<usize, Symbol>,
}

impl Expander<'_> {
    /// The expansions of `terms`, with no attributes.
    pub fn plain_sequence(&mut self, terms: &[TermId], wanted: &[bool], place: Place) -> Vec<Expansion> {
        self.sequence(&Sequence { terms, wanted, place, attributes: Expansion::default() })
    }

    pub fn sequence(&mut self, sequence: &Sequence<'_>) -> Vec<Expansion> {
        let parts: Vec<Rc<[Expansion]>> = sequence.terms.iter().map(|&term| self.expand(term)).collect();
        self.write_out(sequence, &parts, 0, None, &mut Tails::default())
    }

    fn write_out(
        &mut self,
        sequence: &Sequence<'_>,
        parts: &[Rc<[Expansion]>],
        from: usize,
        before: Option<usize>,
        tails: &mut Tails,
    ) -> Vec<Expansion> {
        let count: usize = parts[from..].iter().fold(1, |count: usize, part| count.saturating_mul(part.len()));
        let whole: bool = count <= if from == 0 { WHOLE } else { HEAD };
        let mut heads: Vec<Expansion> = vec![sequence.attributes.clone()];
        for (index, part) in parts.iter().enumerate().skip(from) {
            let split: bool = !whole && heads.len() > 1 && part.len() > 1 && heads.len() * part.len() > HEAD;
            let mut longer: Vec<Expansion> = Vec::new();
            for mut head in heads {
                let nexts: Rc<[Expansion]> = if split {
                    self.tail(sequence, parts, index, self.last_precedence(&head.rhs).unwrap_or(before), tails)
                } else {
                    part.clone()
                };
                let wanted: bool = split || sequence.wanted[index];
                let Some((last, others)) = nexts.split_last() else { continue };
                for next in others {
                    if self.spend(head.size() + head.values.len() + next.size(), sequence.place) {
                        let mut copy: Expansion = head.clone();
                        copy.append(next, wanted);
                        longer.push(copy);
                    }
                }
                if self.spend(last.size(), sequence.place) {
                    head.append(last, wanted);
                    longer.push(head);
                }
            }
            heads = longer;
            if split {
                break;
            }
        }
        for head in &mut heads {
            head.precedence = sequence.attributes.precedence.or(head.precedence);
        }
        heads
    }

    /// The precedence of the last terminal of `rhs`, if it has a terminal.
    fn last_precedence(&self, rhs: &[Symbol]) -> Option<Option<usize>> {
        rhs.iter().rev().find_map(|symbol| match symbol {
            Symbol::Terminal(id) => Some(self.terminals.list[id.index()].precedence),
            Symbol::Nonterminal(_) => None,
        })
    }

    /// The terms from `from` on: as nonterminals that yield a tuple, with a token and without, and in each way that they can be empty.
    fn tail(
        &mut self,
        sequence: &Sequence<'_>,
        parts: &[Rc<[Expansion]>],
        from: usize,
        before: Option<usize>,
        tails: &mut Tails,
    ) -> Rc<[Expansion]> {
        if let Some(known) = tails.ways.get(&(from, before)) {
            return known.clone();
        }
        let [mut with_token, mut without, mut ways]: [Vec<Expansion>; 3] = Default::default();
        for expansion in self.write_out(sequence, parts, from, before, tails) {
            let Some(last) = expansion.rhs.last() else {
                ways.push(expansion);
                continue;
            };
            if self.last_precedence(&expansion.rhs).is_some() || tails.with_token.values().any(|tail| tail == last) {
                with_token.push(expansion);
            } else {
                without.push(Expansion { precedence: expansion.precedence.or(before), ..expansion });
            }
        }
        let shared: Option<Symbol> = (!with_token.is_empty())
            .then(|| *tails.with_token.entry(from).or_insert_with(|| self.tail_rule(sequence, from, with_token)));
        let own: Option<Symbol> = (!without.is_empty()).then(|| self.tail_rule(sequence, from, without));
        let fields: usize = sequence.wanted[from..].iter().filter(|&&wanted| wanted).count();
        ways.extend(shared.into_iter().chain(own).map(|symbol| Expansion {
            rhs: vec![symbol],
            values: (0..fields).map(|field| Build::Field(0, field)).collect(),
            ..Expansion::default()
        }));
        tails.ways.entry((from, before)).or_insert(ways.into()).clone()
    }

    /// A new nonterminal for these expansions of the terms from `from` on.
    fn tail_rule(&mut self, sequence: &Sequence<'_>, from: usize, expansions: Vec<Expansion>) -> Symbol {
        let wanted = sequence.terms.iter().zip(sequence.wanted).skip(from).filter(|&(_, &wanted)| wanted);
        let fields: Vec<TypeId> = wanted.map(|(&term, _)| self.terms[term].ty).collect();
        let ty: TypeId = self.types.made(Type::Tuple(fields));
        let name: String = format!("({})", self.spell(&sequence.terms[from..], " "));
        let lhs: NonterminalId = self.add_nonterminal(name, sequence.place, ty, true);
        for expansion in expansions {
            self.add_production(lhs, expansion.map(|values, _| Build::Tuple(values)), sequence.place);
        }
        Symbol::Nonterminal(lhs)
    }
}
