//! Warns of a token that a rule uses where the lexer is in a mode that does not have it.
//!
//! The rules are followed from each entry point, with the set of mode stacks that the lexer may have at each symbol. What
//! a rule makes of a set is found by iterating to a fixed point.

use crate::grammar::lexer_spec::{Layout, Rule, Spec, Switch};
use crate::grammar::{Grammar, Production};
use crate::read::rust::Ast;
use crate::support::{Diagnostic, Map, NonterminalId, Place, Symbol, TerminalId, sorted};

/// Stacks of more modes than this are not followed.
const MAX_DEPTH: usize = 3;
/// After this many steps the search ends, and warns of nothing.
const BUDGET: usize = 300_000;

/// Distinct stacks of the modes that were entered and not left, sorted.
type Stacks = Vec<Vec<usize>>;

/// The number of a set of [`Stacks`]. A large grammar meets few sets, and each of them very often.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct SetId(usize);

/// The set with no stack, which is the first to get a number.
const NONE: SetId = SetId(0);

pub fn report(ast: &Ast, grammar: &Grammar, spec: &Spec, diagnostics: &mut Vec<Diagnostic>) {
    if spec.rules.iter().all(|rule| rule.mode == 0 || rule.terminal.is_none()) {
        return;
    }
    let mut rules: Vec<Vec<&Rule>> = vec![Vec::new(); spec.end + 1];
    for rule in spec.rules.iter().filter(|rule| rule.terminal.is_some() || rule.switch != Switch::Stay) {
        rules[rule.terminal.unwrap_or(spec.end)].push(rule);
    }
    // What `layout` makes needs no text, and so no mode.
    spec.layout.iter().flat_map(Layout::made).for_each(|terminal| rules[terminal].clear());
    let mut flow =
        Flow { grammar, rules, sets: Map::default(), matches: Map::default(), calls: Map::default(), steps: 0 };
    let [_, outside]: [SetId; 2] = [Vec::new(), vec![Vec::new()]].map(|stacks| flow.number(stacks));
    for start in &grammar.productions[..grammar.entries] {
        flow.calls.insert((start.lhs, outside), Call::default());
    }
    if flow.settle().is_none() {
        return;
    }
    for ((terminal, mode), alternative) in flow.missing() {
        let listed: &Rule = flow.rules[terminal.index()][0];
        let name: &str = &listed.name;
        // Such a mode shares its rules with its base, and a named token is there to allow more in it.
        if !name.starts_with('"') && ast.tokens.bases.iter().any(|&(based, _)| based == listed.mode) {
            continue;
        }
        let [here, there]: [&str; 2] = [mode, listed.mode].map(|mode| &*spec.modes[mode]);
        let message: String = format!("`{name}` is used where the mode is `{here}`, which does not have it");
        let cure: String = if mode == 0 { "outside every `mode`".into() } else { format!("in `mode {here}`") };
        let place: Option<Place> = ast.first_use(name, &|written| written.contains(alternative));
        diagnostics.push(
            Diagnostic::pitfall(place.unwrap_or(alternative), message)
                .label(listed.place, format!("it is a token of `{there}`"))
                .help(format!("list `{name}` {cure} too")),
        );
    }
}

/// What comes of a rule that starts with some set of stacks.
#[derive(Default)]
struct Call {
    /// The stacks after it.
    after: SetId,
    /// The calls that it makes.
    inner: Vec<usize>,
    /// Each token that it wants in a mode without it, and the alternative that does.
    missing: Vec<((TerminalId, usize), Place)>,
}

struct Flow<'a> {
    grammar: &'a Grammar,
    /// The lexer's rules for each terminal. The skips that switch modes are last.
    rules: Vec<Vec<&'a Rule>>,
    /// The sets so far, each with the least and the greatest depth of its stacks.
    sets: Map<Stacks, (usize, usize)>,
    /// The stacks after a token, and whether any of those before it has the token.
    matches: Map<(TerminalId, SetId), (SetId, bool)>,
    calls: Map<(NonterminalId, SetId), Call>,
    steps: usize,
}

impl Flow<'_> {
    /// Follows every call until none changes, unless that passes the budget.
    fn settle(&mut self) -> Option<()> {
        let mut changed: bool = true;
        while std::mem::take(&mut changed) {
            let mut index: usize = 0;
            while let Some((&(rule, before), &Call { after: known, .. })) = self.calls.get_index(index) {
                let mut call = Call { after: known, ..Call::default() };
                let grammar: &Grammar = self.grammar;
                let productions =
                    grammar.nonterminals[rule.index()].productions.iter().map(|&id| grammar.production(id));
                let own: [Symbol; 1] = [Symbol::Nonterminal(rule)];
                let repeated: Vec<&[Symbol]> =
                    productions.clone().filter_map(|list| list.rhs.strip_prefix(&own)).collect();
                for production in productions {
                    // The first item of a list is judged with the later ones, as the user wrote them once.
                    let is_first: bool = repeated.iter().any(|item| item.ends_with(&production.rhs));
                    let stacks: SetId = if is_first { self.union(before, known) } else { before };
                    let end: SetId = self.follow(production, stacks, &mut call);
                    call.after = self.union(call.after, end);
                }
                changed |= call.after != known;
                self.calls[index] = call;
                index += 1;
                (self.steps < BUDGET).then_some(())?;
            }
        }
        Some(())
    }

    /// The stacks after `production`. What it calls and lacks goes into `call`.
    fn follow(&mut self, production: &Production, mut set: SetId, call: &mut Call) -> SetId {
        let (depth, _): (usize, usize) = self.sets[set.0];
        for &symbol in &production.rhs {
            let Some((stacks, &(_, deepest))) = self.sets.get_index(set.0).filter(|_| set != NONE) else { break };
            self.steps += stacks.len();
            // Once it has left a mode that it did not enter, the alternative may be meant for only some of its uses.
            let is_judged: bool = deepest >= depth;
            set = match symbol {
                Symbol::Nonterminal(id) => {
                    let entry = self.calls.entry((id, set));
                    call.inner.extend(is_judged.then_some(entry.index()));
                    entry.or_default().after
                }
                Symbol::Terminal(id) if self.rules[id.index()].is_empty() => set,
                Symbol::Terminal(id) => {
                    let mode: usize = top(&stacks[0]);
                    let (next, is_there): (SetId, bool) = self.matched(id, set);
                    if is_judged && !is_there {
                        call.missing.push(((id, mode), production.place));
                    }
                    next
                }
            };
        }
        set
    }

    /// The entry of [`Self::matches`] for `terminal` after `set`.
    fn matched(&mut self, terminal: TerminalId, set: SetId) -> (SetId, bool) {
        if let Some(&known) = self.matches.get(&(terminal, set)) {
            return known;
        }
        let rules: &[&Rule] = &self.rules[terminal.index()];
        let before: Stacks = self.after_skips(self.sets.keys()[set.0].clone());
        let is_there: bool = before.iter().any(|stack| rules.iter().any(|rule| rule.mode == top(stack)));
        let next: SetId = self.number(after(rules, &before));
        *self.matches.entry((terminal, set)).or_insert((next, is_there))
    }

    fn number(&mut self, stacks: Stacks) -> SetId {
        let depths = || stacks.iter().map(Vec::len);
        let range: (usize, usize) = (depths().min().unwrap_or(0), depths().max().unwrap_or(0));
        SetId(self.sets.insert_full(stacks, range).0)
    }

    fn union(&mut self, one: SetId, other: SetId) -> SetId {
        match (one, other) {
            (NONE, only) | (only, NONE) => only,
            _ if one == other => one,
            _ => self.number(sorted([&self.sets.keys()[one.0][..], &self.sets.keys()[other.0]].concat())),
        }
    }

    /// `stacks`, and what a few skips can make of them.
    fn after_skips(&self, mut stacks: Stacks) -> Stacks {
        for _ in 0..MAX_DEPTH {
            stacks = sorted([after(&self.rules[self.rules.len() - 1], &stacks), stacks].concat());
        }
        stacks
    }

    /// What is missing in the calls that the entry points make at the fixed point, each with its first alternative.
    fn missing(&self) -> Map<(TerminalId, usize), Place> {
        let calls = &self.calls;
        let mut missing: Map<(TerminalId, usize), Place> = Map::default();
        let mut seen: Vec<bool> = vec![false; calls.len()];
        let mut work: Vec<usize> = (0..self.grammar.entries).collect();
        while let Some(index) = work.pop() {
            if !std::mem::replace(&mut seen[index], true) {
                work.extend(&calls[index].inner);
                for &(key, place) in &calls[index].missing {
                    let first: &mut Place = missing.entry(key).or_insert(place);
                    *first = place.min(*first);
                }
            }
        }
        missing
    }
}

fn top(stack: &[usize]) -> usize {
    stack.last().copied().unwrap_or(0)
}

/// The stacks after one of `rules` has matched.
fn after(rules: &[&Rule], before: &Stacks) -> Stacks {
    let mut stacks: Vec<Vec<usize>> = Vec::new();
    for rule in rules {
        for stack in before.iter().filter(|stack| top(stack) == rule.mode) {
            let kept: &[usize] = &stack[..stack.len().saturating_sub(rule.switch.leaves().into())];
            let after: Vec<usize> = [kept, rule.switch.entered().as_slice()].concat();
            stacks.extend((after.len() <= MAX_DEPTH).then_some(after));
        }
    }
    sorted(stacks)
}
