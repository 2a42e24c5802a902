//! The subset construction, within limits, and the order in which rules win a text that several match.

use super::alphabet::Alphabet;
use super::nfa::{Nfa, NfaNode};
use super::{MAX_DFA_STATES, MAX_DFA_STEPS};
use crate::grammar::lexer_spec::{Anchor, Matcher, Reach, Rule, Spec};
use crate::support::{Diagnostic, Set};
use std::cmp::Reverse;

/// The target of a move that leads nowhere.
pub(super) const DEAD: usize = usize::MAX;

#[derive(Clone, Debug, Default)]
pub(super) struct Dfa {
    /// The number of classes.
    pub(super) width: usize,
    /// The first state of each mode, those of helpers included; and then any that are for the start of a line.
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

    /// The states in which a token can start.
    pub(super) fn token_starts(&self, spec: &Spec) -> Vec<usize> {
        [&self.starts[..spec.modes.len()], &self.starts[spec.all_modes()..]].concat()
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
pub(super) fn rank(rule: &Rule) -> (Reverse<Anchor>, u8, Reverse<i32>, bool, usize) {
    let (kind, priority): (u8, i32) = match rule.matcher {
        Matcher::Literal(_) if rule.looks_ahead() => (0, rule.priority),
        Matcher::Literal(_) if is_soft(rule) => (1, rule.priority.max(0)),
        Matcher::Literal(_) => (1, 0),
        Matcher::Pattern(_) | Matcher::Parsed(_) => (2, rule.priority),
    };
    (Reverse(rule.anchor), kind, Reverse(priority), !is_soft(rule), rule.inherited)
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
    let mut subsets: Subsets<'_> = Subsets::new(spec, nfa);
    let mut dfa: Dfa = Dfa { width: alphabet.len(), ..Dfa::default() };
    let again: usize = if spec.line_start_of(0) > 0 { spec.modes.len() } else { 0 };
    for (mode, starts_line) in
        (0..spec.all_modes()).map(|mode| (mode, false)).chain((0..again).map(|mode| (mode, true)))
    {
        let starts = spec
            .rules
            .iter()
            .zip(&nfa.starts)
            .filter(|(rule, _)| rule.mode == mode && (starts_line || rule.anchor == Anchor::None));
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
        if matches.first().is_some_and(|&rule| spec.rules[rule].reach == Reach::Shortest) {
            kernels.iter_mut().for_each(Vec::clear);
        }
        dfa.matches.push(matches);
        for kernel in &mut kernels {
            dfa.moves.push(if kernel.is_empty() { DEAD } else { subsets.state(kernel) });
            kernel.clear();
            subsets.steps += 1;
            if subsets.nodes.len() > MAX_DFA_STATES || subsets.steps > MAX_DFA_STEPS {
                return Err(Box::new(subsets.blame()));
            }
        }
    }
    Ok(dfa)
}

/// The states found so far, each a set of the NFA's nodes that are not splits. They are sorted; or under [`Reach::First`]
/// they are in order of preference, up to the first that matches.
struct Subsets<'a> {
    spec: &'a Spec,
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
    fn new(spec: &'a Spec, nfa: &'a Nfa) -> Self {
        let unset: Vec<usize> = vec![DEAD; nfa.nodes.len()];
        let last: (Vec<usize>, usize) = (vec![DEAD], DEAD);
        Self { spec, nfa, nodes: Set::default(), of_node: unset.clone(), last, seen: unset, steps: 0 }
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
        let is_ordered: bool =
            kernel.first().is_some_and(|&node| self.spec.rules[self.nfa.owners[node]].reach == Reach::First);
        let mut pending: Vec<usize> = kernel.to_vec();
        pending.reverse();
        let mut closure: Vec<usize> = Vec::new();
        while let Some(node) = pending.pop() {
            self.steps += NODE_STEPS;
            if std::mem::replace(&mut self.seen[node], stamp) == stamp {
                continue;
            }
            if let NfaNode::Split(left, right) = self.nfa.nodes[node] {
                pending.push(right);
                pending.push(left);
                continue;
            }
            closure.push(node);
            if is_ordered && matches!(self.nfa.nodes[node], NfaNode::Accept) {
                break;
            }
        }
        if !is_ordered {
            closure.sort_unstable();
        }
        self.nodes.insert_full(closure).0
    }

    /// Blames the rule whose own nodes differ most among the latest states.
    fn blame(&self) -> Overflow {
        let spec: &Spec = self.spec;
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
