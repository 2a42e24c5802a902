//! Regular expressions over a grammar's symbols, which simplify themselves as they are built.

use crate::grammar::Grammar;
use crate::support::Symbol;
use std::slice;

/// A regular expression whose language is not empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Regex {
    /// One symbol.
    Symbol(Symbol),
    /// No factors, which is ε, or at least two. None of them is a sequence.
    Sequence(Vec<Regex>),
    /// At least two choices. None of them is ε, optional or a choice.
    Choice(Vec<Regex>),
    /// `x?`
    Optional(Box<Regex>),
    /// `x*`. It is written `x+` where it comes after `x`.
    Star(Box<Regex>),
}

impl Regex {
    /// ε.
    pub const EMPTY: Self = Self::Sequence(Vec::new());

    /// How many times a symbol is written.
    pub fn size(&self) -> usize {
        match self {
            Self::Symbol(_) => 1,
            Self::Sequence(parts) | Self::Choice(parts) => parts.iter().map(Self::size).sum(),
            Self::Optional(inner) | Self::Star(inner) => inner.size(),
        }
    }

    fn is_nullable(&self) -> bool {
        match self {
            Self::Symbol(_) => false,
            Self::Sequence(parts) => parts.iter().all(Self::is_nullable),
            Self::Choice(parts) => parts.iter().any(Self::is_nullable),
            Self::Optional(_) | Self::Star(_) => true,
        }
    }

    fn factors(&self) -> &[Self] {
        if let Self::Sequence(factors) = self { factors } else { slice::from_ref(self) }
    }

    /// Each of `parts` in turn.
    pub fn sequence<'a>(parts: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut factors: Vec<Self> = Vec::new();
        for factor in parts.into_iter().flat_map(Self::factors) {
            match (factors.last(), factor) {
                (Some(Self::Star(x)), Self::Star(y) | Self::Optional(y)) if x == y => continue,
                (Some(Self::Optional(x)), Self::Star(y)) if x == y => _ = factors.pop(),
                _ => {}
            }
            factors.push(factor.clone());
        }
        if factors.len() == 1 { factors.remove(0) } else { Self::Sequence(factors) }
    }

    /// Any number of `self`.
    pub fn star(self) -> Self {
        match self {
            Self::Optional(inner) | Self::Star(inner) => inner.star(),
            Self::Choice(parts) if parts.iter().any(|part| matches!(part, Self::Star(_))) => {
                let once = parts.into_iter().map(|part| if let Self::Star(inner) = part { *inner } else { part });
                once.fold(Self::EMPTY, Self::or).star()
            }
            _ if self == Self::EMPTY => self,
            _ => Self::Star(Box::new(self)),
        }
    }

    /// `self` or ε.
    pub fn optional(self) -> Self {
        match self.factors() {
            _ if self.is_nullable() => self,
            [once @ .., star @ Self::Star(x)] | [star @ Self::Star(x), once @ ..] if x.factors() == once => {
                star.clone()
            }
            _ => Self::Optional(Box::new(self)),
        }
    }

    /// `self` or `other`, with what they start or end with written once.
    pub fn or(self, other: Self) -> Self {
        let mut choices: Vec<Self> = Vec::new();
        let has_empty: bool = self.add_to(&mut choices) | other.add_to(&mut choices);
        let all: Self = if choices.len() > 1 { Self::Choice(choices) } else { choices.pop().unwrap_or(Self::EMPTY) };
        if has_empty { all.optional() } else { all }
    }

    /// Adds its choices other than ε, and says whether ε is one.
    fn add_to(self, choices: &mut Vec<Self>) -> bool {
        match self {
            Self::Choice(parts) => parts.into_iter().map(|part| part.add_to(choices)).filter(|&is| is).count() > 0,
            Self::Optional(inner) => inner.add_to(choices) | true,
            _ if self == Self::EMPTY => true,
            _ => {
                match choices.iter().enumerate().find_map(|(index, known)| Some((index, known.join(&self)?))) {
                    Some((index, joined)) => choices[index] = joined,
                    None => choices.push(self),
                }
                false
            }
        }
    }

    /// `a x z | a y z` as `a (x | y) z`, unless both `a` and `z` are empty.
    fn join(&self, other: &Self) -> Option<Self> {
        let x: &[Self] = self.factors();
        let y: &[Self] = other.factors();
        let head: usize = x.iter().zip(y).take_while(|(x, y)| x == y).count();
        let tail: usize = x[head..].iter().rev().zip(y[head..].iter().rev()).take_while(|(x, y)| x == y).count();
        (head + tail > 0).then(|| {
            let middle = |all: &[Self]| -> Self { Self::sequence(&all[head..all.len() - tail]) };
            Self::sequence(x[..head].iter().chain([&middle(x).or(middle(y))]).chain(&x[x.len() - tail..]))
        })
    }

    /// The expression with `|`, `*`, `+`, `?` and parentheses. A symbol that holds one of those is quoted.
    pub fn text(&self, grammar: &Grammar) -> String {
        match self {
            Self::Symbol(symbol) => quote(grammar.name(*symbol)),
            Self::Sequence(factors) if factors.is_empty() => "ε".into(),
            Self::Sequence(factors) => Self::sequence_text(factors, grammar),
            Self::Choice(parts) => parts.iter().map(|part| part.text(grammar)).collect::<Vec<String>>().join(" | "),
            Self::Optional(inner) => inner.operand(grammar) + "?",
            Self::Star(inner) => inner.operand(grammar) + "*",
        }
    }

    fn sequence_text(mut factors: &[Self], grammar: &Grammar) -> String {
        let mut words: Vec<String> = Vec::new();
        while let [before @ .., last] = factors {
            factors = before;
            words.push(match last {
                Self::Star(inner) if before.ends_with(inner.factors()) => {
                    factors = &before[..before.len() - inner.factors().len()];
                    inner.operand(grammar) + "+"
                }
                Self::Choice(_) => last.operand(grammar),
                _ => last.text(grammar),
            });
        }
        words.reverse();
        words.join(" ")
    }

    fn operand(&self, grammar: &Grammar) -> String {
        if matches!(self, Self::Symbol(_)) { self.text(grammar) } else { format!("({})", self.text(grammar)) }
    }
}

fn quote(name: &str) -> String {
    let is_quoted: bool =
        name.len() > 2 && ['\'', '"'].iter().any(|&mark| name.starts_with(mark) && name.ends_with(mark));
    if is_quoted || !name.contains(['(', ')', '|', '*', '+', '?', ' ']) { name.into() } else { format!("'{name}'") }
}
