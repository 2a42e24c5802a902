//! The subset construction, within limits, and the order in which rules win a text that several match.

use super::alphabet::Alphabet;
use super::nfa::{Nfa, NfaNode};
use super::{MAX_DFA_STATES, MAX_DFA_STEPS};
use crate::grammar::lexer_spec::{Matcher, Rule, Spec};
use crate::support::{Diagnostic, Set};
use std::cmp::Reverse;

/// The target of a move that leads nowhere.
pub(super) const DEAD: usize = usize::MAX;

#[derive(Clone, Debug, Default)]
pub(super) struct Dfa {
    /// The number of classes.
    pub(super) width: usize,
    /// The first state of each mode.
    pub(super) starts: Vec<usize>,
    /// For each state, a row with the target of each class.
    pub(super) moves: Vec<usize>,
    /// For each state, the rules that match, best first. Minimising keeps only the [`contenders`].
    pub(super) matches: Vec<Vec<usize>>,
}

impl Dfa {
    /// The number of states.
    pub(super) fn len(&self) -> usize {
        self.matches.len()
    }

    pub(super) fn row(&self, state: usize) -> &[usize] {
        &self.moves[state * self.width..][..self.width]
    }

    pub(super) fn has_moves(&self, state: usize) -> bool {
        self.row(state).iter().any(|&target| target != DEAD)
    }

    /// For each state, the states that move to it, each once.
    pub(super) fn predecessors(&self) -> Vec<Vec<usize>> {
        let mut sources: Vec<Vec<usize>> = vec![Vec::new(); self.len()];
        let mut latest: Vec<usize> = vec![DEAD; self.len()];
        for state in 0..self.len() {
            let mut previous: usize = DEAD;
            for &target in self.row(state) {
                if target != previous && target != DEAD && latest[target] != state {
                    latest[target] = state;
                    sources[target].push(state);
                }
                previous = target;
            }
        }
        sources
    }
}

/// Every state that one or more `edges` lead to from any of `from`.
pub(super) fn reach(edges: &[Vec<usize>], mut from: Vec<usize>) -> Vec<usize> {
    let mut seen: Vec<bool> = vec![false; edges.len()];
    let mut found: Vec<usize> = Vec::new();
    while let Some(state) = from.pop() {
        for &other in &edges[state] {
            if !std::mem::replace(&mut seen[other], true) {
                found.push(other);
                from.push(other);
            }
        }
    }
    found
}

/// Whether the parser has a say in where the rule counts. It has none about a skip.
pub(super) fn is_soft(rule: &Rule) -> bool {
    rule.soft && rule.terminal.is_some()
}

/// Whether the rule may match a text and still not count.
pub(super) fn is_conditional(rule: &Rule) -> bool {
    is_soft(rule) || rule.looks_ahead()
}

/// Among rules that match the same text, the least rank wins. Literals with a look-ahead come before the others.
pub(super) fn rank(rule: &Rule) -> (u8, Reverse<i32>, bool) {
    let (kind, priority): (u8, i32) = match rule.matcher {
        Matcher::Literal(_) if rule.looks_ahead() => (0, rule.priority),
        Matcher::Literal(_) if is_soft(rule) => (1, rule.priority.max(0)),
        Matcher::Literal(_) => (1, 0),
        Matcher::Pattern(_) => (2, rule.priority),
    };
    (kind, Reverse(priority), !is_soft(rule))
}

/// Those of `matches` that can win: up to the first that always counts.
pub(super) fn contenders<'a>(spec: &Spec, matches: &'a [usize]) -> &'a [usize] {
    matches.iter().position(|&rule| !is_conditional(&spec.rules[rule])).map_or(matches, |last| &matches[..=last])
}

/// A limit was passed.
pub(super) struct Overflow {
    pub(super) error: Diagnostic,
    /// The rule to blame, if the others did little.
    pub(super) culprit: Option<usize>,
}

pub(super) fn determinise(spec: &Spec, nfa: &Nfa, alphabet: &Alphabet) -> Result<Dfa, Box<Overflow>> {
    let mut subsets: Subsets<'_> = Subsets::new(nfa);
    let mut dfa: Dfa = Dfa { width: alphabet.len(), ..Dfa::default() };
    for mode in 0..spec.rules.iter().map(|rule| rule.mode + 1).fold(spec.modes.len().max(1), usize::max) {
        let starts = spec.rules.iter().zip(&nfa.starts).filter(|(rule, _)| rule.mode == mode);
        dfa.starts.push(subsets.state(&starts.filter_map(|(_, &start)| start).collect::<Vec<usize>>()));
    }
    let mut kernels: Vec<Vec<usize>> = vec![Vec::new(); dfa.width];
    while dfa.len() < subsets.nodes.len() {
        let mut matches: Vec<usize> = Vec::new();
        for &node in &subsets.nodes[dfa.len()] {
            let NfaNode::Step { set, next } = nfa.nodes[node] else {
                matches.push(nfa.owners[node]);
                continue;
            };
            subsets.steps += alphabet.members[set].len();
            for &class in &alphabet.members[set] {
                kernels[class].push(next);
            }
        }
        matches.sort_by_cached_key(|&rule| rank(&spec.rules[rule]));
        // A look-ahead needs any match, and not the longest.
        if matches.first().is_some_and(|&rule| spec.is_lookahead(&spec.rules[rule])) {
            kernels.iter_mut().for_each(Vec::clear);
        }
        dfa.matches.push(matches);
        for kernel in &mut kernels {
            dfa.moves.push(if kernel.is_empty() { DEAD } else { subsets.state(kernel) });
            kernel.clear();
            subsets.steps += 1;
            if subsets.nodes.len() > MAX_DFA_STATES || subsets.steps > MAX_DFA_STEPS {
                return Err(Box::new(subsets.blame(spec)));
            }
        }
    }
    Ok(dfa)
}

/// The states found so far, each a sorted set of the NFA's nodes that are not splits.
struct Subsets<'a> {
    nfa: &'a Nfa,
    nodes: Set<Vec<usize>>,
    /// The state of each kernel of one node, which is what most moves have.
    of_node: Vec<usize>,
    /// The last kernel of several nodes, and its state: neighbouring classes often agree.
    last: (Vec<usize>, usize),
    /// For each node, the value of `steps` when a closure that met it began.
    seen: Vec<usize>,
    steps: usize,
}

impl<'a> Subsets<'a> {
    fn new(nfa: &'a Nfa) -> Self {
        let unset: Vec<usize> = vec![DEAD; nfa.nodes.len()];
        let last: (Vec<usize>, usize) = (vec![DEAD], DEAD);
        Self { nfa, nodes: Set::default(), of_node: unset.clone(), last, seen: unset, steps: 0 }
    }

    /// The state for the closure of `kernel`.
    fn state(&mut self, kernel: &[usize]) -> usize {
        if let &[node] = kernel {
            if self.of_node[node] == DEAD {
                self.of_node[node] = self.close(kernel);
            }
            return self.of_node[node];
        }
        if self.last.0 != kernel {
            self.last = (kernel.to_vec(), self.close(kernel));
        }
        self.last.1
    }

    fn close(&mut self, kernel: &[usize]) -> usize {
        /// A node of a closure is sorted and stored too, so it costs more than a cell of a row.
        const NODE_STEPS: usize = 8;
        let stamp: usize = self.steps;
        let mut pending: Vec<usize> = kernel.to_vec();
        let mut closure: Vec<usize> = Vec::new();
        while let Some(node) = pending.pop() {
            self.steps += NODE_STEPS;
            if std::mem::replace(&mut self.seen[node], stamp) == stamp {
                continue;
            }
            if let NfaNode::Split(left, right) = self.nfa.nodes[node] {
                pending.push(left);
                pending.push(right);
            } else {
                closure.push(node);
            }
        }
        closure.sort_unstable();
        self.nodes.insert_full(closure).0
    }

    /// Blames the rule whose own nodes differ most among the latest states.
    fn blame(&self, spec: &Spec) -> Overflow {
        let latest = &self.nodes[self.nodes.len().saturating_sub(1000)..];
        let owners: &[usize] = &self.nfa.owners;
        let parts = latest.iter().flat_map(|nodes| nodes.chunk_by(|&left, &right| owners[left] == owners[right]));
        let mut variants: Vec<Set<&[usize]>> = vec![Set::default(); spec.rules.len()];
        parts.for_each(|part| _ = variants[owners[part[0]]].insert(part));
        let culprit: usize = (0..variants.len()).max_by_key(|&rule| variants[rule].len()).unwrap_or(0);
        let Rule { name, place, .. } = &spec.rules[culprit];
        let limit: String = if self.nodes.len() > MAX_DFA_STATES {
            format!("the limit is {MAX_DFA_STATES} DFA states")
        } else {
            format!("the limit is {MAX_DFA_STEPS} steps to build its DFA")
        };
        if variants[culprit].len() * 10 < latest.len() {
            let error = Diagnostic::error(*place, format!("the tokens together make the lexer too large: {limit}"))
                .help("match many words with one pattern, and tell them apart in its action");
            return Overflow { error, culprit: None };
        }
        let error = Diagnostic::error(*place, format!("`{name}` makes the lexer too large: {limit}"))
            .note("the lexer needs a state for everything that it must remember about the text so far")
            .help("match a simpler pattern, and check the rest in the action or a `#[scan]` function");
        Overflow { error, culprit: Some(culprit) }
    }
}
