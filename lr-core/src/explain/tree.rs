//! Parse trees whose leaves may be nonterminals, and two ways to show one.

use crate::grammar::Grammar;
use crate::support::{ProductionId, Symbol};

/// A move of a parser that can shift nonterminals too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    Shift(Symbol),
    Reduce(ProductionId),
}

impl Move {
    /// The symbols that `moves` shift.
    pub fn symbols(moves: &[Self]) -> Vec<Symbol> {
        moves.iter().filter_map(|&step| if let Self::Shift(symbol) = step { Some(symbol) } else { None }).collect()
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Tree {
    Leaf(Symbol),
    Branch(ProductionId, Vec<Tree>),
}

impl Tree {
    /// The last tree that `moves` make. The end of input is left out.
    pub fn new(grammar: &Grammar, moves: &[Move]) -> Self {
        let end: Symbol = Symbol::Terminal(grammar.end());
        let mut stack: Vec<Self> = Vec::new();
        for &step in moves.iter().filter(|&&step| step != Move::Shift(end)) {
            let tree: Self = match step {
                Move::Shift(symbol) => Self::Leaf(symbol),
                Move::Reduce(id) => {
                    Self::Branch(id, stack.split_off(stack.len().saturating_sub(grammar.production(id).rhs.len())))
                }
            };
            stack.push(tree);
        }
        stack.pop().unwrap_or(Self::Leaf(end))
    }

    pub fn root(&self, grammar: &Grammar) -> Symbol {
        match *self {
            Self::Leaf(symbol) => symbol,
            Self::Branch(id, _) => Symbol::Nonterminal(grammar.production(id).lhs),
        }
    }

    pub fn children(&self) -> &[Self] {
        if let Self::Branch(_, children) = self { children } else { &[] }
    }

    pub fn leaves(&self) -> Vec<Symbol> {
        let &Self::Leaf(symbol) = self else { return self.children().iter().flat_map(Self::leaves).collect() };
        vec![symbol]
    }

    /// The smallest subtrees in which two trees over the same symbols differ.
    pub fn difference<'t>(left: &'t Self, right: &'t Self) -> [&'t Self; 2] {
        let mut differing = left.children().iter().zip(right.children()).filter(|(left, right)| left != right);
        match (left, right, differing.next(), differing.next()) {
            (Self::Branch(one, _), Self::Branch(other, _), Some((left, right)), None) if one == other => {
                Self::difference(left, right)
            }
            _ => [left, right],
        }
    }

    /// How many brackets deep [`bracketed`](Self::bracketed) goes.
    pub fn depth(&self) -> usize {
        self.children().iter().map(|child| child.depth() + usize::from(child.children().len() > 1)).max().unwrap_or(0)
    }

    /// Its leaves, with `brackets` around each inner node that has several children.
    pub fn bracketed(&self, grammar: &Grammar, brackets: [char; 2]) -> String {
        let part = |child: &Self| -> String {
            let inside: String = child.bracketed(grammar, brackets);
            if child.children().len() > 1 { format!("{}{inside}{}", brackets[0], brackets[1]) } else { inside }
        };
        match *self {
            Self::Leaf(symbol) => grammar.name(symbol).to_owned(),
            Self::Branch(..) => {
                self.children().iter().map(part).filter(|text| !text.is_empty()).collect::<Vec<String>>().join(" ")
            }
        }
    }

    /// A line for each production under the one that it is part of. A chain of single symbols shares a line.
    pub fn drawn(&self, grammar: &Grammar) -> Vec<String> {
        let mut chain: Vec<&str> = vec![grammar.name(self.root(grammar))];
        let mut node: &Self = self;
        while let [only @ Self::Branch(..)] = node.children() {
            chain.push(grammar.name(only.root(grammar)));
            node = only;
        }
        if chain.len() > 4 {
            chain.splice(1..chain.len() - 2, ["…"]);
        }
        let rhs: String =
            grammar.spell(&node.children().iter().map(|child| child.root(grammar)).collect::<Vec<Symbol>>());
        chain.extend(matches!(node, Self::Branch(..)).then_some(if rhs.is_empty() { "(nothing)" } else { &rhs }));
        let mut lines: Vec<String> = vec![chain.join(" → ")];
        // A leaf gets a line only if that is needed to tell which of two equal symbols a line is about.
        let is_shown = |child: &&Self| -> bool {
            let mut branches = node.children().iter().filter(|other| matches!(other, Self::Branch(..)));
            branches.any(|other| other.root(grammar) == child.root(grammar))
        };
        let inner: Vec<&Self> = node.children().iter().filter(is_shown).collect();
        for (index, child) in inner.iter().enumerate() {
            let marks: [&str; 2] = if index + 1 == inner.len() { ["└─ ", "   "] } else { ["├─ ", "│  "] };
            let rows = child.drawn(grammar).into_iter().enumerate();
            lines.extend(rows.map(|(row, line)| format!("{}{line}", marks[row.min(1)])));
        }
        lines
    }
}
