//! Learns from a grammar which of its tokens open and close something, so that recovery can follow the nesting of an input.
//!
//! It is a guess. A wrong one can make a repair worse or slower, and never changes what is valid.

use crate::grammar::lexer_spec::{Spec, Switch};
use crate::grammar::{Grammar, Production};
use crate::support::{Symbol, TerminalId, components};
use lr_tables::Pairing;

/// A closing token may end a rule of its own, as in `"function" body` with `body { parameters block "end" }`. This many
/// such rules are followed.
const MOST_LEVELS: usize = 3;

struct Learner<'a> {
    grammar: &'a Grammar,
    /// For each terminal, its text if it is a literal.
    literals: &'a [Option<&'a str>],
    /// For each terminal, whether it may close something.
    closes: Vec<bool>,
    /// For each nonterminal, the closing token that it ends with and does not open.
    endings: Vec<Option<TerminalId>>,
}

/// A closing token that nothing in its production opens.
type Unopened<'a> = (&'a Production, TerminalId);

/// How a terminal is used.
#[derive(Clone, Copy, Default)]
struct Uses {
    count: usize,
    /// How many of those have a closing token after them.
    closed: usize,
}

/// What each terminal of `grammar` is to its pairs. `literals` has the text of those that are literals.
pub fn learn(grammar: &Grammar, literals: &[Option<&str>], lexer: Option<&Spec>) -> Vec<Pairing> {
    let mut learner =
        Learner { grammar, literals, closes: Vec::new(), endings: vec![None; grammar.nonterminals.len()] };
    learner.closes = learner.closings(lexer);
    for _ in 0..MOST_LEVELS {
        learner.find_endings();
    }
    let (mut pairs, unopened) = learner.pair_up();
    // A token that is not spelt like a bracket must prove that it is one.
    let is_dubious = |(production, closing): &Unopened<'_>| -> bool {
        learner.endings[production.lhs.index()].is_none() && !learner.is_spelt_closing(*closing)
    };
    let dubious: Vec<TerminalId> = unopened.into_iter().filter(is_dubious).map(|(_, closing)| closing).collect();
    pairs.retain(|(_, closing)| !dubious.contains(closing));
    pairs.extend(learner.quotes().map(|quote| (quote, quote)));

    let mut bits: Vec<u8> = vec![Pairing::CONTINUES.0; literals.len()];
    for first in grammar.productions.iter().filter_map(|production| learner.terminal(*production.rhs.first()?)) {
        bits[first.index()] = 0;
    }
    let mut partners: Vec<Vec<u32>> = vec![Vec::new(); literals.len()];
    for (opening, closing) in pairs {
        bits[opening.index()] |= Pairing::OPENS.0;
        bits[closing.index()] |= Pairing::CLOSES.0;
        partners[opening.index()].push(closing.0);
        partners[closing.index()].push(opening.0);
    }
    let roots: Vec<usize> = components(&partners).0;
    let kinds = (0..roots.len()).filter(|&index| roots[index] == index && !partners[index].is_empty());
    for (number, root) in kinds.enumerate() {
        (0..roots.len()).filter(|&index| roots[index] == root).for_each(|it| bits[it] |= Pairing::of_kind(number).0);
    }
    for rule in lexer.iter().flat_map(|spec| &spec.rules) {
        let has_skips =
            |mode: usize| lexer.iter().flat_map(|it| &it.rules).any(|it| it.mode == mode && it.terminal.is_none());
        if let (Some(terminal), Switch::Enter(mode)) = (rule.terminal, rule.switch)
            && !has_skips(mode)
        {
            bits[terminal] |= Pairing::OPENS_TEXT.0;
        }
    }
    (0..bits.len()).map(|index| Pairing(bits[grammar.plain(TerminalId::new(index)).index()])).collect()
}

impl<'a> Learner<'a> {
    /// The terminal that was written for `symbol`, unless it is a rule or `error`.
    fn terminal(&self, symbol: Symbol) -> Option<TerminalId> {
        symbol.terminal().filter(|id| !self.grammar.terminals[id.index()].is_error).map(|id| self.grammar.plain(id))
    }

    /// The closing token that `symbol` is or ends with.
    fn closing(&self, symbol: Symbol) -> Option<TerminalId> {
        match symbol {
            Symbol::Nonterminal(id) => self.endings[id.index()],
            Symbol::Terminal(_) => self.terminal(symbol).filter(|id| self.closes[id.index()]),
        }
    }

    fn is_spelt_opening(&self, terminal: TerminalId) -> bool {
        self.literals[terminal.index()].is_some_and(|text| text.contains(['(', '[', '{']))
    }

    fn is_spelt_closing(&self, terminal: TerminalId) -> bool {
        let is_end = |text: &str| -> bool { text.get(..3).is_some_and(|start| start.eq_ignore_ascii_case("end")) };
        !self.is_spelt_opening(terminal)
            && self.literals[terminal.index()].is_some_and(|text| text.contains([')', ']', '}']) || is_end(text))
    }

    /// For each terminal, whether it is spelt as a closing token, leaves a mode, or ends something that can hold itself.
    fn closings(&self, lexer: Option<&Spec>) -> Vec<bool> {
        let grammar: &Grammar = self.grammar;
        let made: Vec<usize> = lexer.iter().flat_map(|spec| &spec.layout).flat_map(|layout| layout.made()).collect();
        let separates = |id: TerminalId| -> bool {
            made.contains(&id.index()) || matches!(self.literals[id.index()], Some(";" | "," | "." | ":" | "\n"))
        };
        let mut uses: Vec<Vec<u32>> = vec![Vec::new(); grammar.nonterminals.len()];
        for Production { lhs, rhs, .. } in &grammar.productions {
            uses[lhs.index()].extend(rhs.iter().filter_map(|symbol| Some(symbol.nonterminal()?.0)));
        }
        let roots: Vec<usize> = components(&uses).0;
        let mut closes: Vec<bool> =
            (0..self.literals.len()).map(|it| self.is_spelt_closing(TerminalId::new(it))).collect();
        for Production { lhs, rhs, .. } in &grammar.productions {
            let mut back = rhs.iter().skip(1).rev().skip_while(|&&symbol| self.terminal(symbol).is_some_and(separates));
            if let Some(last) = back.next().and_then(|&symbol| self.terminal(symbol)) {
                closes[last.index()] |=
                    back.filter_map(|it| it.nonterminal()).any(|it| roots[it.index()] == roots[lhs.index()]);
            }
        }
        for rule in lexer.iter().flat_map(|spec| &spec.rules).filter(|rule| rule.switch == Switch::Leave) {
            if let Some(terminal) = rule.terminal {
                closes[terminal] = true;
            }
        }
        closes
    }

    /// Notes the rules of which every production ends with one closing token that nothing in it opens.
    fn find_endings(&mut self) {
        let unopened: Vec<Unopened<'_>> = self.pair_up().1;
        let mut counts: Vec<usize> = vec![0; self.endings.len()];
        for (production, closing) in unopened {
            let rule: usize = production.lhs.index();
            counts[rule] += usize::from(production.rhs.last().and_then(|&last| self.closing(last)) == Some(closing));
            if counts[rule] == self.grammar.nonterminals[rule].productions.len() && self.is_spelt_closing(closing) {
                self.endings[rule] = Some(closing);
            }
        }
    }

    /// Gives each closing token of each production an opening before it. Returns those pairs, and the tokens that have none.
    ///
    /// An opening is the nearest bracket, or else the commonest of the tokens that never come without a closing one.
    fn pair_up(&self) -> (Vec<(TerminalId, TerminalId)>, Vec<Unopened<'a>>) {
        let mut uses: Vec<Uses> = vec![Uses::default(); self.literals.len()];
        for Production { rhs, .. } in &self.grammar.productions {
            let last: usize = rhs.iter().rposition(|&symbol| self.closing(symbol).is_some()).unwrap_or(0);
            for (position, &symbol) in rhs.iter().enumerate() {
                if let Some(terminal) = self.terminal(symbol) {
                    uses[terminal.index()].count += 1;
                    uses[terminal.index()].closed += usize::from(position < last);
                }
            }
        }
        let (mut pairs, mut unopened) = (Vec::new(), Vec::new());
        let mut before: Vec<TerminalId> = Vec::new();
        for production in &self.grammar.productions {
            before.clear();
            for &symbol in &production.rhs {
                let Some(closing) = self.closing(symbol) else {
                    before.extend(self.terminal(symbol));
                    continue;
                };
                let faithful = (0..before.len()).rev().map(|at| (at, uses[before[at].index()]));
                let commonest =
                    faithful.filter(|(_, uses)| uses.closed == uses.count).max_by_key(|(_, uses)| uses.count);
                match before.iter().rposition(|&it| self.is_spelt_opening(it)).or(commonest.map(|(at, _)| at)) {
                    Some(at) => pairs.extend(before.drain(at..).next().map(|opening| (opening, closing))),
                    None => unopened.push((production, closing)),
                }
            }
        }
        (pairs, unopened)
    }

    /// The literals that are no words, and that every production has twice or not at all.
    fn quotes(&self) -> impl Iterator<Item = TerminalId> {
        let mut is_quote: Vec<Option<bool>> = vec![None; self.literals.len()];
        for Production { rhs, .. } in &self.grammar.productions {
            for terminal in rhs.iter().filter_map(|&symbol| self.terminal(symbol)) {
                if is_quote[terminal.index()] != Some(false) {
                    let count: usize = rhs.iter().filter(|&&other| self.terminal(other) == Some(terminal)).count();
                    let is_sign: bool = matches!(self.literals[terminal.index()], Some("\"" | "'" | "`" | "|" | "$"));
                    is_quote[terminal.index()] = Some(count == 2 && is_sign);
                }
            }
        }
        (0..is_quote.len()).filter(move |&index| is_quote[index] == Some(true)).map(TerminalId::new)
    }
}
