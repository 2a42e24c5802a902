//! Up to 0.20.0, LALRPOP took of each pattern the match that Perl prefers, and not the longest: `a|ab` never matched `ab`.
//!
//! The matches that can be preferred are a regular language too, and the longest of those is the preferred one. Its
//! automaton is the subset construction with threads in order of preference, where a match ends the threads after it.

use indexmap::IndexSet;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};
use std::collections::BTreeMap;

/// The most nodes or states of an automaton, and the most bytes of the pattern that is written from one.
pub const LARGEST: usize = 4_000;

/// The pattern is beyond [`LARGEST`].
pub struct TooLarge;

/// A pattern whose longest match is the preferred match of `pattern`, unless that is so of `pattern` itself.
pub fn narrowed(pattern: &str) -> Result<Option<String>, TooLarge> {
    let Ok(hir) = regex_syntax::parse(pattern) else { return Ok(None) };
    let mut nfa = Nfa(vec![Node::Match]);
    let start: usize = nfa.add(&hir, MATCH)?;
    let alphabet: Vec<ClassUnicode> = nfa.alphabet();
    let preferred: Dfa = nfa.dfa(start, &alphabet, true)?;
    let longest: Dfa = nfa.dfa(start, &alphabet, false)?;
    if preferred.equals(&longest) { Ok(None) } else { preferred.pattern(&alphabet).map(Some) }
}

enum Node {
    Match,
    /// A character of the class leads to the node with this index.
    Step(ClassUnicode, usize),
    /// The first is preferred.
    Choice(Vec<usize>),
}

const MATCH: usize = 0;

struct Nfa(Vec<Node>);

/// State 0 is the start. Each has whether it matches, and where each class of the alphabet leads.
struct Dfa(Vec<(bool, Vec<usize>)>);

impl Nfa {
    fn push(&mut self, node: Node) -> Result<usize, TooLarge> {
        self.0.push(node);
        if self.0.len() > LARGEST { Err(TooLarge) } else { Ok(self.0.len() - 1) }
    }

    /// Adds the nodes that match `hir` and go on to `next`, and returns the first.
    fn add(&mut self, hir: &Hir, mut next: usize) -> Result<usize, TooLarge> {
        match hir.kind() {
            // The lexer refuses an anchor later.
            HirKind::Empty | HirKind::Look(_) => Ok(next),
            HirKind::Literal(literal) => {
                String::from_utf8_lossy(&literal.0).chars().rev().try_fold(next, |next, it| {
                    self.push(Node::Step(ClassUnicode::new([ClassUnicodeRange::new(it, it)]), next))
                })
            }
            HirKind::Class(Class::Unicode(class)) => self.push(Node::Step(class.clone(), next)),
            HirKind::Class(Class::Bytes(class)) => {
                self.push(Node::Step(class.to_unicode_class().ok_or(TooLarge)?, next))
            }
            HirKind::Capture(capture) => self.add(&capture.sub, next),
            HirKind::Concat(parts) => parts.iter().rev().try_fold(next, |next, part| self.add(part, next)),
            HirKind::Alternation(choices) => {
                let firsts: Vec<usize> =
                    choices.iter().map(|choice| self.add(choice, next)).collect::<Result<_, _>>()?;
                self.push(Node::Choice(firsts))
            }
            HirKind::Repetition(repetition) => {
                let exit: usize = next;
                for _ in 0..repetition.max.map_or(1, |max| max - repetition.min) {
                    let choice: usize = self.push(Node::Choice(Vec::new()))?;
                    let more: usize =
                        self.add(&repetition.sub, if repetition.max.is_some() { next } else { choice })?;
                    self.0[choice] = Node::Choice(if repetition.greedy { vec![more, exit] } else { vec![exit, more] });
                    next = choice;
                }
                (0..repetition.min).try_fold(next, |next, _| self.add(&repetition.sub, next))
            }
        }
    }

    /// The sets of characters that no node tells apart.
    fn alphabet(&self) -> Vec<ClassUnicode> {
        let mut alphabet: Vec<ClassUnicode> = vec![ClassUnicode::new([ClassUnicodeRange::new('\0', char::MAX)])];
        for node in &self.0 {
            let Node::Step(class, _) = node else { continue };
            for mut inside in std::mem::take(&mut alphabet) {
                let mut outside: ClassUnicode = inside.clone();
                outside.difference(class);
                inside.intersect(class);
                alphabet.extend([inside, outside].into_iter().filter(|part| !part.ranges().is_empty()));
            }
        }
        alphabet
    }

    /// The threads that `nodes` lead to without reading, the preferred first. A match may `cut` off the rest.
    fn threads(&self, mut nodes: Vec<usize>, cuts: bool) -> Vec<usize> {
        let mut seen: IndexSet<usize> = IndexSet::new();
        nodes.reverse();
        while let Some(index) = nodes.pop() {
            match (seen.insert(index), &self.0[index]) {
                (true, Node::Choice(choices)) => nodes.extend(choices.iter().rev()),
                (_, Node::Match) if cuts => break,
                _ => {}
            }
        }
        seen.into_iter().filter(|&index| !matches!(self.0[index], Node::Choice(_))).collect()
    }

    fn dfa(&self, start: usize, alphabet: &[ClassUnicode], cuts: bool) -> Result<Dfa, TooLarge> {
        let mut states: IndexSet<Vec<usize>> = IndexSet::from([self.threads(vec![start], cuts)]);
        let mut rows: Vec<(bool, Vec<usize>)> = Vec::new();
        while let Some(state) = states.get_index(rows.len()).cloned() {
            let targets = alphabet.iter().map(|class| class.ranges()[0].start()).map(|letter| {
                let has = |class: &ClassUnicode| class.iter().any(|it| (it.start()..=it.end()).contains(&letter));
                let nexts = state.iter().filter_map(|&index| match &self.0[index] {
                    Node::Step(class, next) if has(class) => Some(*next),
                    _ => None,
                });
                states.insert_full(self.threads(nexts.collect(), cuts)).0
            });
            rows.push((state.contains(&MATCH), targets.collect()));
            if states.len() > LARGEST {
                return Err(TooLarge);
            }
        }
        Ok(Dfa(rows))
    }
}

impl Dfa {
    fn equals(&self, other: &Self) -> bool {
        let mut pairs: IndexSet<(usize, usize)> = IndexSet::from([(0, 0)]);
        let mut done: usize = 0;
        while let Some(&(own, theirs)) = pairs.get_index(done) {
            pairs.extend(self.0[own].1.iter().copied().zip(other.0[theirs].1.iter().copied()));
            done += 1;
        }
        pairs.iter().all(|&(own, theirs)| self.0[own].0 == other.0[theirs].0)
    }

    /// Its language, by taking out one state after another. Each edge has the choices of a pattern.
    fn pattern(&self, alphabet: &[ClassUnicode]) -> Result<String, TooLarge> {
        let (entry, exit): (usize, usize) = (self.0.len(), self.0.len() + 1);
        let mut edges: BTreeMap<(usize, usize), Vec<String>> = BTreeMap::from([((entry, 0), vec![String::new()])]);
        for (from, (is_match, targets)) in self.0.iter().enumerate() {
            let mut classes: BTreeMap<usize, ClassUnicode> = BTreeMap::new();
            targets
                .iter()
                .zip(alphabet)
                .for_each(|(&to, it)| classes.entry(to).or_insert_with(ClassUnicode::empty).union(it));
            edges.extend(classes.into_iter().map(|(to, class)| ((from, to), vec![spelled(class)])));
            edges.extend(is_match.then(|| ((from, exit), vec![String::new()])));
        }
        for state in (0..entry).rev() {
            let again: String =
                edges.remove(&(state, state)).map_or_else(String::new, |it| format!("({})*", it.join("|")));
            let (touching, others): (BTreeMap<_, _>, _) =
                edges.into_iter().partition(|((from, to), _)| *from == state || *to == state);
            edges = others;
            for ((from, _), before) in touching.iter().filter(|((_, to), _)| *to == state) {
                for ((_, to), after) in touching.iter().filter(|((from, _), _)| *from == state) {
                    let path: String = format!("{}{again}{}", either(before), either(after));
                    if path.len() > LARGEST {
                        return Err(TooLarge);
                    }
                    edges.entry((*from, *to)).or_default().push(path);
                }
            }
        }
        Ok(edges.remove(&(entry, exit)).unwrap_or_default().join("|"))
    }
}

fn either(choices: &[String]) -> String {
    if let [only] = choices { only.clone() } else { format!("({})", choices.join("|")) }
}

fn spelled(mut class: ClassUnicode) -> String {
    let letter = |letter: char| -> String {
        if matches!(letter, '\n' | '\r' | '\t' | ' ') {
            letter.escape_default().to_string()
        } else if letter.is_ascii_graphic() {
            regex::escape(&letter.to_string())
        } else {
            format!("\\x{{{:X}}}", u32::from(letter))
        }
    };
    let is_negated: bool = class.ranges().last().is_some_and(|last| last.end() == char::MAX);
    if is_negated {
        class.negate();
    }
    let ranges = class
        .iter()
        .map(|it| if it.len() == 1 { letter(it.start()) } else { letter(it.start()) + "-" + &letter(it.end()) });
    let ranges: String = ranges.collect();
    match class.ranges() {
        [] => "(?s:.)".into(),
        [only] if only.len() == 1 && !is_negated => ranges,
        _ => format!("[{}{ranges}]", if is_negated { "^" } else { "" }),
    }
}
