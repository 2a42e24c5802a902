//! How a reduction makes its value, and the pass that drops values which nothing uses.

use super::terminals::{TokenInfo, TokenValue};
use super::types::TypeId;
use crate::grammar::Draft;
use crate::read::rust::Code;
use crate::support::{Place, Symbol};

/// An action of a rule, as a function.
#[derive(Clone, Debug)]
pub struct Action {
    /// The index of its rule.
    pub rule: usize,
    /// The patterns that it binds, with their types.
    pub parameters: Vec<(Code, TypeId)>,
    /// The type of its value.
    pub result: TypeId,
    /// The user's expression.
    pub body: Code,
}

/// An expression over the symbols of a production. It runs none of the user's code.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Build {
    /// The value of the symbol at this position.
    Symbol(usize),
    /// A field of the tuple that the symbol at this position holds.
    Field(usize, usize),
    /// The result of the call with this number.
    Call(usize),
    /// A literal's spelling.
    Literal(String),
    /// The span of the symbols from one position up to another.
    Span(usize, usize),
    /// Where the text from the symbol at this position on starts.
    NextStart(usize),
    /// Where the text before the symbol at this position ends.
    LastEnd(usize),
    /// A tuple, or `()`.
    Tuple(Vec<Build>),
    /// `Some` of the one value, or `None`.
    Option(Vec<Build>),
    /// A `Vec` of the values.
    Vec(Vec<Build>),
    /// The first value with the second pushed on it.
    Push(Vec<Build>),
    /// The one value, which must have this type; if not, the error is at this place.
    Check(TypeId, Place, Vec<Build>),
}

impl Build {
    /// `()`
    pub const UNIT: Self = Self::Tuple(Vec::new());

    /// Calls `visit` on it and on all its parts.
    pub fn walk(&self, visit: &mut dyn FnMut(&Self)) {
        visit(self);
        if let Self::Tuple(parts)
        | Self::Option(parts)
        | Self::Vec(parts)
        | Self::Push(parts)
        | Self::Check(.., parts) = self
        {
            parts.iter().for_each(|part| part.walk(visit));
        }
    }

    /// Lets `change` change it, and then each of its parts.
    pub(super) fn change(&mut self, change: &dyn Fn(&mut Self)) {
        change(self);
        if let Self::Tuple(parts)
        | Self::Option(parts)
        | Self::Vec(parts)
        | Self::Push(parts)
        | Self::Check(.., parts) = self
        {
            parts.iter_mut().for_each(|part| part.change(change));
        }
    }

    /// Makes room for `symbols` and `calls` before its own.
    pub(super) fn shift(&mut self, symbols: usize, calls: usize) {
        self.change(&|part| match part {
            Self::Symbol(at) | Self::Field(at, _) | Self::NextStart(at) | Self::LastEnd(at) => *at += symbols,
            Self::Call(number) => *number += calls,
            Self::Span(start, end) => (*start, *end) = (*start + symbols, *end + symbols),
            _ => {}
        });
    }
}

/// One run of an action.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Call {
    /// An index into the actions.
    pub action: usize,
    /// A value for each of its parameters.
    pub arguments: Vec<Build>,
    /// The [`Build::Span`] of its alternative.
    pub span: Build,
}

/// What a production does with values.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Recipe {
    /// The actions to run, in order: those of inlined rules, then its own.
    pub calls: Vec<Call>,
    /// Its value.
    pub value: Build,
}

impl Recipe {
    /// Calls `visit` on every part of every expression, but for the spans of calls.
    pub fn walk(&self, visit: &mut dyn FnMut(&Build)) {
        self.calls.iter().flat_map(|call| &call.arguments).chain([&self.value]).for_each(|build| build.walk(visit));
    }
}

/// Stores nothing for the tokens of plain text, and the made-up nonterminals, whose values nothing uses.
pub(super) fn drop_unused(draft: &Draft, stored: &mut [TypeId], recipes: &mut [Recipe], tokens: &mut [TokenInfo]) {
    let mut unused: Vec<bool> = draft.nonterminals.iter().map(|nonterminal| nonterminal.is_made_up).collect();
    // For each made-up nonterminal, the symbols whose values are used if its own is.
    let mut uses: Vec<Vec<Symbol>> = vec![Vec::new(); stored.len()];
    let mut work: Vec<Symbol> = Vec::new();
    for (production, recipe) in draft.productions.iter().zip(&*recipes) {
        let collect = |build: &Build, into: &mut Vec<Symbol>| {
            build.walk(&mut |part| {
                if let Build::Symbol(position) | Build::Field(position, _) = part {
                    into.push(production.rhs[*position]);
                }
            });
        };
        recipe.calls.iter().flat_map(|call| &call.arguments).for_each(|argument| collect(argument, &mut work));
        let lhs: usize = production.lhs.index();
        collect(&recipe.value, if unused[lhs] { &mut uses[lhs] } else { &mut work });
    }

    let mut unused_tokens: Vec<bool> = tokens.iter().map(|token| token.value == TokenValue::Text).collect();
    while let Some(symbol) = work.pop() {
        match symbol {
            Symbol::Terminal(id) => unused_tokens[id.index()] = false,
            Symbol::Nonterminal(id) => {
                unused[id.index()] = false;
                work.append(&mut uses[id.index()]);
            }
        }
    }
    for (production, recipe) in draft.productions.iter().zip(recipes) {
        if unused[production.lhs.index()] {
            stored[production.lhs.index()] = TypeId::UNIT;
            recipe.value = Build::UNIT;
        }
    }
    for (token, _) in tokens.iter_mut().zip(unused_tokens).filter(|&(_, unused)| unused) {
        token.value = TokenValue::Nothing;
    }
}
