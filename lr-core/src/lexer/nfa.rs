//! Thompson's construction, over sets of units. Each piece is built after the node that follows it.

use super::MAX_NFA_STATES;
use super::fragments::Fragments;
use crate::grammar::lexer_spec::{Matcher, Reach, Spec};
use crate::support::{Diagnostic, Map, Set, has_errors};
use regex_syntax::hir::{Class, ClassUnicode, Hir, HirKind, Repetition};
use regex_syntax::utf8::Utf8Sequences;

/// Sorted, disjoint ranges of units, each with both ends included.
pub(super) type UnitSet = Vec<(u32, u32)>;

#[derive(Clone, Copy, Debug)]
pub(super) enum NfaNode {
    /// Takes one unit of a set.
    Step { set: usize, next: usize },
    /// Goes both ways and takes nothing.
    Split(usize, usize),
    /// Its rule matches.
    Accept,
}

#[derive(Debug, Default)]
pub(super) struct Nfa {
    pub(super) nodes: Vec<NfaNode>,
    /// The rule of each node, in ascending order.
    pub(super) owners: Vec<usize>,
    /// The first node of each rule that has no error.
    pub(super) starts: Vec<Option<usize>>,
    pub(super) sets: Set<UnitSet>,
    bytes: bool,
}

impl Nfa {
    /// The automaton of the rules that have no error. Reports the others.
    pub(super) fn new(spec: &Spec, fragments: &mut Fragments<'_>, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let mut nfa: Self = Self { bytes: spec.bytes, ..Self::default() };
        nfa.starts.resize(spec.rules.len(), None);
        for (index, rule) in spec.rules.iter().enumerate().filter(|(_, rule)| !rule.recalls) {
            let before: usize = nfa.nodes.len();
            let start: Option<usize> = match &rule.matcher {
                Matcher::Literal(text) if text.is_empty() => {
                    let what: &str = match rule.reach {
                        Reach::Longest => "a literal token",
                        Reach::Shortest => "a look-ahead",
                        Reach::First => "a closing",
                    };
                    diagnostics.push(Diagnostic::error(rule.place, format!("{what} cannot be empty")));
                    continue;
                }
                Matcher::Literal(text) => {
                    nfa.add(NfaNode::Accept).and_then(|accept| nfa.literal(text.as_bytes(), spec.ignore_case, accept))
                }
                Matcher::Pattern(_) => {
                    let Some(hir) = fragments.parse(rule, diagnostics) else { continue };
                    nfa.add(NfaNode::Accept).and_then(|accept| nfa.compile(&hir, accept))
                }
                Matcher::Parsed(hir) => nfa.add(NfaNode::Accept).and_then(|accept| nfa.compile(hir, accept)),
            };
            let start: Option<usize> =
                if rule.reach == Reach::First { start.and_then(|start| nfa.search(spec, index, start)) } else { start };
            nfa.starts[index] = start;
            if start.is_none() {
                nfa.nodes.truncate(before);
                let limit: String = format!("the limit is {MAX_NFA_STATES} NFA states");
                diagnostics.push(
                    Diagnostic::error(rule.place, format!("`{}` makes the lexer too large: {limit}", rule.name))
                        .help("`{n}` makes n copies; match with `+`, and check the length in the action"),
                );
                if before > MAX_NFA_STATES / 2 {
                    break;
                }
            }
            nfa.owners.resize(nfa.nodes.len(), index);
        }
        if !has_errors(diagnostics) {
            diagnostics.extend(fragments.unused());
        }
        nfa
    }

    /// Lets the rule with this `index` and `start` match after any text. The last rule of its mode does so for all of them.
    ///
    /// The first way of each split is the better, so an earlier match beats a later one, and an earlier rule a later one.
    fn search(&mut self, spec: &Spec, index: usize, mut start: usize) -> Option<usize> {
        let shares_mode = |other: usize| spec.rules.get(other).is_some_and(|it| it.mode == spec.rules[index].mode);
        if shares_mode(index - 1)
            && let Some(earlier) = self.starts[index - 1].take()
        {
            start = self.any(&[earlier, start])?;
        }
        if shares_mode(index + 1) {
            return Some(start);
        }
        let again: usize = self.add(NfaNode::Split(start, start))?;
        let onward: usize = self.step(vec![(0, if self.bytes { 0xFF } else { char::MAX.into() })], again)?;
        self.nodes[again] = NfaNode::Split(start, onward);
        Some(again)
    }

    /// Adds a node. Here and below, `None` means that there are too many.
    fn add(&mut self, node: NfaNode) -> Option<usize> {
        self.nodes.push(node);
        (self.nodes.len() <= MAX_NFA_STATES).then_some(self.nodes.len() - 1)
    }

    fn step(&mut self, set: UnitSet, next: usize) -> Option<usize> {
        let set: usize = self.sets.insert_full(set).0;
        self.add(NfaNode::Step { set, next })
    }

    fn literal(&mut self, text: &[u8], ignore_case: bool, next: usize) -> Option<usize> {
        let units: Vec<u32> = if self.bytes {
            text.iter().map(|&byte| u32::from(byte)).collect()
        } else {
            String::from_utf8_lossy(text).chars().map(u32::from).collect()
        };
        units.into_iter().rev().try_fold(next, |next, unit| {
            let either: bool = ignore_case && u8::try_from(unit).is_ok_and(|byte| byte.is_ascii_alphabetic());
            // The two cases of an ASCII letter differ in one bit.
            let [upper, lower]: [u32; 2] = [unit & !0x20, unit | 0x20];
            self.step(if either { vec![(upper, upper), (lower, lower)] } else { vec![(unit, unit)] }, next)
        })
    }

    fn compile(&mut self, hir: &Hir, next: usize) -> Option<usize> {
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => Some(next),
            HirKind::Literal(literal) => self.literal(&literal.0, false, next),
            HirKind::Class(Class::Unicode(class)) if self.bytes => self.encoded(class, next),
            HirKind::Class(Class::Unicode(class)) => {
                self.step(class.iter().map(|range| (range.start().into(), range.end().into())).collect(), next)
            }
            HirKind::Class(Class::Bytes(class)) => {
                self.step(class.iter().map(|range| (range.start().into(), range.end().into())).collect(), next)
            }
            HirKind::Repetition(repetition) => self.repeat(repetition, next),
            HirKind::Capture(capture) => self.compile(&capture.sub, next),
            HirKind::Concat(parts) => parts.iter().rev().try_fold(next, |next, part| self.compile(part, next)),
            HirKind::Alternation(branches) => {
                let starts: Option<Vec<usize>> = branches.iter().map(|branch| self.compile(branch, next)).collect();
                self.any(&starts?)
            }
        }
    }

    fn any(&mut self, starts: &[usize]) -> Option<usize> {
        let Some((&first, rest)) = starts.split_first() else { return self.step(UnitSet::new(), 0) };
        rest.iter().try_fold(first, |either, &start| self.add(NfaNode::Split(either, start)))
    }

    fn repeat(&mut self, repetition: &Repetition, next: usize) -> Option<usize> {
        let mut start: usize = next;
        let mut required: u32 = repetition.min;
        if let Some(max) = repetition.max {
            for _ in required..max {
                let body: usize = self.piece(&repetition.sub, start)?;
                start = self.add(NfaNode::Split(body, next))?;
            }
        } else {
            let again: usize = self.add(NfaNode::Split(next, next))?;
            let body: usize = self.piece(&repetition.sub, again)?;
            self.nodes[again] = NfaNode::Split(body, next);
            (start, required) = if required == 0 { (again, 0) } else { (body, required - 1) };
        }
        (0..required).try_fold(start, |next, _| self.piece(&repetition.sub, next))
    }

    /// One copy of what is repeated. It always costs a node, so that the limit ends every repetition.
    fn piece(&mut self, hir: &Hir, next: usize) -> Option<usize> {
        let start: usize = self.compile(hir, next)?;
        if start == next { self.add(NfaNode::Split(next, next)) } else { Some(start) }
    }

    /// A class of characters as UTF-8 bytes. Sequences share their tails.
    fn encoded(&mut self, class: &ClassUnicode, next: usize) -> Option<usize> {
        let mut tails: Map<(u8, u8, usize), usize> = Map::default();
        let mut starts: Vec<usize> = Vec::new();
        for sequence in class.iter().flat_map(|range| Utf8Sequences::new(range.start(), range.end())) {
            let mut start: usize = next;
            for range in sequence.as_slice().iter().rev() {
                let key: (u8, u8, usize) = (range.start, range.end, start);
                start = match tails.get(&key) {
                    Some(&node) => node,
                    None => self.step(vec![(range.start.into(), range.end.into())], start)?,
                };
                tails.insert(key, start);
            }
            starts.push(start);
        }
        self.any(&starts)
    }
}
