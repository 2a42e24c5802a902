//! An *expansion* is one way to write out a term or a sequence. Given a left-hand side, it becomes a production.

use super::budget::Budget;
use super::flags::Demands;
use super::types::TypeId;
use super::values::{Build, Call, Recipe};
use crate::grammar::{Fork, Guard, Member, Nonterminal, Outline, Prefer, Production};
use crate::support::{NonterminalId, Place, Symbol, sorted};

/// What a nonterminal costs besides its name, counted in symbols.
const NONTERMINAL_COST: usize = 50;

/// How many inlined alternatives an expansion may have for each unit of its size, before they set that size.
const INLINED_PER_SYMBOL: usize = 16;

/// The attributes of an alternative that go on each of its productions, and on those into which it is inlined.
#[derive(Clone, Debug, Default)]
pub struct Attributes {
    /// What `#[prec]` names.
    pub precedence: Option<usize>,
    pub prefers: Vec<Prefer>,
    pub forks: Vec<Fork>,
}

#[derive(Clone, Debug, Default)]
pub struct Expansion {
    pub rhs: Vec<Symbol>,
    pub calls: Vec<Call>,
    /// One for a term; for a sequence, one for each term whose value is kept.
    pub values: Vec<Build>,
    pub attributes: Attributes,
    /// See [`Production::lists`]. Each sequence sets its own, so that they lie in the outermost alternative.
    pub lists: Vec<(usize, Place)>,
    /// See [`Production::inlined`].
    pub inlined: Vec<Place>,
    /// See [`Production::guards`].
    pub guards: Vec<(usize, Guard)>,
    pub demands: Demands,
    pub outline: Outline,
}

impl Expansion {
    pub fn of(rhs: Vec<Symbol>, value: Build) -> Self {
        let members: Vec<Member> = (0..rhs.len()).map(|position| Member { position, ty: None }).collect();
        Self { rhs, values: vec![value], outline: Outline { members, ..Outline::default() }, ..Self::default() }
    }

    /// What a copy costs. Values count too, since inlining can nest them without adding a symbol.
    pub fn size(&self) -> usize {
        let mut size: usize = self.rhs.len() + self.calls.len() + self.guards.len();
        size += self.demands.bans.len() + self.demands.tested_at.len();
        for value in self.values.iter().chain(self.calls.iter().flat_map(|call| &call.arguments)) {
            value.walk(&mut |_| size += 1);
        }
        (size - self.values.len()).max(self.inlined.len() / INLINED_PER_SYMBOL)
    }

    /// Puts `new` in place of each `old` in its values and the arguments of its calls.
    pub fn replace(&mut self, old: &Build, new: &Build) {
        for value in self.values.iter_mut().chain(self.calls.iter_mut().flat_map(|call| &mut call.arguments)) {
            value.change(&|part| {
                if part == old {
                    part.clone_from(new);
                }
            });
        }
    }

    /// Writes `next` after it. The actions of `next` run whether or not its values are kept.
    pub fn append(&mut self, next: &Self, keeps_values: bool) {
        let symbols: usize = self.rhs.len();
        let calls: usize = self.calls.len();
        let shifted = |build: &Build| -> Build {
            let mut build: Build = build.clone();
            build.shift(symbols, calls);
            build
        };
        self.rhs.extend(&next.rhs);
        if !next.inlined.is_empty() {
            self.inlined = sorted([&self.inlined[..], &next.inlined].concat());
        }
        if !next.demands.is_empty() {
            self.demands.append(&next.demands, symbols);
        }
        self.guards.extend(next.guards.iter().map(|&(position, guard)| (symbols + position, guard)));
        for call in &next.calls {
            let arguments: Vec<Build> = call.arguments.iter().map(shifted).collect();
            self.calls.push(Call { action: call.action, arguments, span: shifted(&call.span) });
        }
        self.values.extend(next.values.iter().filter(|_| keeps_values).map(shifted));
        self.attributes.precedence = next.attributes.precedence.or(self.attributes.precedence);
        self.attributes.prefers.extend_from_slice(&next.attributes.prefers);
        self.attributes.forks.extend_from_slice(&next.attributes.forks);
    }
}

/// Replaces the values of each expansion by the one that `build` makes of them and of its span.
pub fn combine(mut expansions: Vec<Expansion>, build: impl Fn(Vec<Build>, Build) -> Build) -> Vec<Expansion> {
    for expansion in &mut expansions {
        expansion.values = vec![build(std::mem::take(&mut expansion.values), Build::Span(0, expansion.rhs.len()))];
    }
    expansions
}

/// The BNF made so far.
#[derive(Default)]
pub struct Productions {
    pub nonterminals: Vec<Nonterminal>,
    /// For each nonterminal, the type of its value.
    pub types: Vec<TypeId>,
    pub list: Vec<(Production, Recipe, Demands)>,
}

impl Productions {
    pub fn add_nonterminal(&mut self, nonterminal: Nonterminal, ty: TypeId, budget: &mut Budget) -> NonterminalId {
        budget.spend(NONTERMINAL_COST + nonterminal.name.len(), nonterminal.place);
        self.nonterminals.push(nonterminal);
        self.types.push(ty);
        NonterminalId::new(self.types.len() - 1)
    }

    pub fn add(&mut self, lhs: NonterminalId, expansion: Expansion, place: Place) {
        let Expansion {
            rhs,
            calls,
            mut values,
            attributes: Attributes { precedence, prefers, forks },
            lists,
            inlined,
            guards,
            demands,
            outline,
        } = expansion;
        let names_precedence: bool = precedence.is_some();
        let production = Production {
            precedence,
            names_precedence,
            prefers,
            forks,
            lists,
            inlined,
            guards,
            outline,
            ..Production::new(lhs, rhs, place)
        };
        self.list.push((production, Recipe { calls, value: values.pop().unwrap_or(Build::UNIT) }, demands));
    }
}
