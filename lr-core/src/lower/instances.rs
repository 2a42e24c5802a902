//! Copies each rule for the flags that it is used under, and for the tokens that it must not start with.
//!
//! A rule tells apart only the flags of which it can reach a test, and only the banned tokens that can start it. So it has
//! one instance unless it needs more. Afterwards the grammar is plain BNF.

use super::budget::Budget;
use super::flags::{Ban, Demands, Flags};
use super::guards::Origins;
use crate::grammar::{Draft, Nonterminal, Production, Usefulness, deriving};
use crate::read::rust::{Ast, join};
use crate::support::{BitSet, Diagnostic, Map, NonterminalId, Place, Set, Symbol, TerminalId, propagate, sorted};
use std::ops::Range;

/// What an instance costs, counted in symbols.
const INSTANCE_COST: usize = 20;

/// Which texts of a rule an instance has. A ban passes over a symbol only if that is empty, so it may have to know.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Texts {
    All,
    Empty,
    NonEmpty,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Instance {
    rule: NonterminalId,
    /// Those that are on.
    flags: Flags,
    /// The terminals that it does not start with, rising.
    banned: Vec<TerminalId>,
    texts: Texts,
}

/// The start of one way to write a production.
#[derive(Clone, Default)]
struct Way {
    /// For each symbol so far that is a rule, its instance.
    instances: Vec<Instance>,
    /// The position from which all symbols so far are known to be empty.
    empty_from: usize,
}

/// A draft with a nonterminal for each instance.
pub struct Instances {
    pub draft: Draft,
    pub origins: Origins,
    /// The instances that have the label of their rule. Each label slows the wording of errors, so none with a ban has one.
    pub labels: Vec<(NonterminalId, String)>,
    /// The attributes that had no effect.
    pub warnings: Vec<Diagnostic>,
}

/// Resolves the `demands` of each production of `draft`. Each rule that has one of the `labels` gets instances even if it is inlined.
pub fn resolve(
    ast: &Ast,
    draft: &Draft,
    demands: &[Demands],
    labels: &[(NonterminalId, String)],
) -> Result<Instances, Box<Diagnostic>> {
    let mut copier = Copier::new(draft, demands);
    let entries: Vec<NonterminalId> = draft.entries.iter().map(|&entry| copier.plain(entry, 0)).collect();
    copier.drain();
    let warnings: Vec<Diagnostic> = copier.warnings();
    let mut labelled: Set<(NonterminalId, String)> = Set::default();
    for flags in sorted(copier.instances.iter().map(|instance| instance.flags)) {
        labelled.extend(labels.iter().map(|(rule, label)| (copier.plain(*rule, flags), label.clone())));
    }
    copier.drain();
    let Copier { instances, mut written, budget, .. } = copier;
    if let Some(overrun) = budget.overrun {
        let help: &str = "fewer flags should reach one rule: set those that no longer matter, as in `block<-In>`";
        return Err(Box::new(Diagnostic { helps: vec![help.into()], ..overrun }));
    }
    written.sort_by_key(|&(origin, _)| origin);
    let (origins, productions): (Vec<usize>, Vec<Production>) = written.into_iter().unzip();
    let nonterminals: Vec<Nonterminal> = instances.iter().map(|instance| instance.nonterminal(ast, draft)).collect();
    let new = Draft { productions, nonterminals, entries, ..draft.clone() };
    let useful: Usefulness = new.usefulness();
    if let Some(entry) = new.entries.iter().find(|entry| !useful.finishes[entry.index()]) {
        let Nonterminal { name, place, .. } = &new.nonterminals[entry.index()];
        let problem = Diagnostic::error(*place, format!("flags and `#[not_first]` leave `{name}` nothing to match"));
        return Err(Box::new(problem.note("every flag is off at an entry point")));
    }
    let origins = Origins {
        productions: origins,
        nonterminals: instances.iter().map(|instance| instance.rule.index()).collect(),
        terminals: (0..draft.terminals.len()).collect(),
    };
    Ok(Instances { draft: new, origins, labels: labelled.into_iter().collect(), warnings })
}

impl Instance {
    /// It is named as in `expr<+In>` or `list<item, not_first>`.
    fn nonterminal(&self, ast: &Ast, draft: &Draft) -> Nonterminal {
        let mut rule: Nonterminal = draft.nonterminals[self.rule.index()].clone();
        let on = ast.flags.iter().zip(0..Flags::BITS).filter(|&(_, bit)| self.flags >> bit & 1 == 1);
        let mut marks: Vec<String> = on.map(|(flag, _)| format!("+{}", flag.text)).collect();
        if !self.banned.is_empty() {
            marks.push("not_first".into());
        }
        if !marks.is_empty() && !rule.is_made_up {
            rule.name = match rule.name.strip_suffix('>') {
                Some(open) => format!("{open}, {}>", join(marks, ", ")),
                None => format!("{}<{}>", rule.name, join(marks, ", ")),
            };
        }
        rule
    }
}

struct Copier<'a> {
    old: &'a Draft,
    demands: &'a [Demands],
    by_lhs: Vec<Vec<usize>>,
    /// For each rule, whatever the flags: whether it can be empty, what it can start with, and the flags that matter to it.
    nullable: Vec<bool>,
    first: Vec<BitSet>,
    tested: Vec<Flags>,
    /// The new nonterminals, of which the first `done` have their productions.
    instances: Set<Instance>,
    done: usize,
    /// The new productions, each with the index of the old one.
    written: Vec<(usize, Production)>,
    budget: Budget,
}

impl<'a> Copier<'a> {
    fn new(old: &'a Draft, demands: &'a [Demands]) -> Self {
        let count: usize = old.nonterminals.len();
        let nullable: Vec<bool> = deriving(count, &old.productions, false);
        let mut by_lhs: Vec<Vec<usize>> = vec![Vec::new(); count];
        let mut first: Vec<BitSet> = vec![BitSet::new(old.terminals.len()); count];
        let mut leading: Vec<Vec<u32>> = vec![Vec::new(); count];
        for (index, Production { lhs, rhs, .. }) in old.productions.iter().enumerate() {
            by_lhs[lhs.index()].push(index);
            for symbol in leading_symbols(rhs, &nullable) {
                match symbol {
                    Symbol::Terminal(id) => _ = first[lhs.index()].insert(id.index()),
                    Symbol::Nonterminal(id) => leading[lhs.index()].push(id.0),
                }
            }
        }
        propagate(&mut first, &leading);
        let (instances, written, budget) = Default::default();
        Self {
            old,
            demands,
            by_lhs,
            nullable,
            first,
            tested: tested(old, demands),
            instances,
            done: 0,
            written,
            budget,
        }
    }

    /// The instance of `rule` under `flags`, with no ban.
    fn plain(&mut self, rule: NonterminalId, flags: Flags) -> NonterminalId {
        self.number(self.instance(rule, flags, &[], Texts::All))
    }

    /// Leaves out the `flags` and `banned` terminals that make no difference to `rule`.
    fn instance(&self, rule: NonterminalId, flags: Flags, banned: &[TerminalId], texts: Texts) -> Instance {
        let banned = banned.iter().copied().filter(|id| self.first[rule.index()].contains(id.index()));
        Instance { rule, flags: flags & self.tested[rule.index()], banned: sorted(banned), texts }
    }

    fn number(&mut self, instance: Instance) -> NonterminalId {
        NonterminalId::new(self.instances.insert_full(instance).0)
    }

    /// Writes the productions of each instance that has none yet.
    fn drain(&mut self) {
        while let Some(instance) = self.instances.get_index(self.done).cloned()
            && self.budget.spend(INSTANCE_COST, self.old.nonterminals[instance.rule.index()].place)
        {
            for index in self.by_lhs[instance.rule.index()].clone() {
                let old: &Production = &self.old.productions[index];
                for way in self.ways(old, &self.demands[index], &instance) {
                    let mut production = Production { lhs: NonterminalId::new(self.done), ..old.clone() };
                    let rules = production.rhs.iter_mut().filter(|symbol| symbol.nonterminal().is_some());
                    for (symbol, instance) in rules.zip(way.instances) {
                        *symbol = Symbol::Nonterminal(self.number(instance));
                    }
                    self.written.push((index, production));
                }
            }
            self.done += 1;
        }
    }

    /// Each way to write `production` in `instance`.
    fn ways(&mut self, production: &Production, demands: &Demands, instance: &Instance) -> Vec<Way> {
        let Production { rhs, place, .. } = production;
        if !demands.tests.hold(instance.flags) {
            return Vec::new();
        }
        let own = demands.bans.iter().map(|ban| (ban.symbols.clone(), &ban.terminals[..]));
        let bans: Vec<(Range<usize>, &[TerminalId])> = own.chain([(0..rhs.len(), &instance.banned[..])]).collect();
        let mut ways: Vec<Way> = vec![Way::default()];
        for (position, &symbol) in rhs.iter().enumerate() {
            for way in std::mem::take(&mut ways) {
                let active =
                    bans.iter().filter(|(range, _)| range.contains(&position) && range.start >= way.empty_from);
                let banned: Vec<TerminalId> = active.clone().flat_map(|(_, terminals)| *terminals).copied().collect();
                let choices: &[Texts] = match symbol {
                    Symbol::Terminal(id) if banned.contains(&id) => &[],
                    _ if !symbol.is_nullable(&self.nullable) && instance.texts == Texts::Empty => &[],
                    _ if !symbol.is_nullable(&self.nullable) => &[Texts::All],
                    _ if instance.texts == Texts::Empty => &[Texts::Empty],
                    _ if instance.texts == Texts::NonEmpty && way.empty_from == 0
                        || active.clone().any(|(range, ids)| self.can_start(&rhs[position + 1..range.end], ids)) =>
                    {
                        &[Texts::Empty, Texts::NonEmpty]
                    }
                    _ => &[Texts::All],
                };
                for &texts in choices {
                    let mut next: Way = way.clone();
                    if let Symbol::Nonterminal(rule) = symbol {
                        let banned: &[TerminalId] = if texts == Texts::Empty { &[] } else { &banned };
                        let flags: Flags = demands.setting(position).apply(instance.flags);
                        next.instances.push(self.instance(rule, flags, banned, texts));
                    }
                    if texts != Texts::Empty {
                        next.empty_from = position + 1;
                    }
                    if self.budget.spend(position / 16, *place) {
                        ways.push(next);
                    }
                }
            }
        }
        ways.retain(|way| instance.texts != Texts::NonEmpty || way.empty_from > 0);
        ways
    }

    /// Whether `symbols` can start with one of `terminals`, under some flags.
    fn can_start(&self, symbols: &[Symbol], terminals: &[TerminalId]) -> bool {
        leading_symbols(symbols, &self.nullable).iter().any(|symbol| match symbol {
            Symbol::Terminal(id) => terminals.contains(id),
            Symbol::Nonterminal(rule) => terminals.iter().any(|id| self.first[rule.index()].contains(id.index())),
        })
    }

    /// Warns of each `#[when]` that never holds and each `#[not_first]` that keeps nothing out, in the rules that are used.
    fn warnings(&self) -> Vec<Diagnostic> {
        let kept: Set<usize> = self.written.iter().map(|&(index, _)| index).collect();
        let mut tests: Map<Place, bool> = Map::default();
        let mut bans: Map<Place, bool> = Map::default();
        for rule in sorted(self.instances.iter().map(|instance| instance.rule)) {
            for &index in &self.by_lhs[rule.index()] {
                for &place in &self.demands[index].tested_at {
                    *tests.entry(place).or_default() |= kept.contains(&index);
                }
                for Ban { symbols, terminals, place } in &self.demands[index].bans {
                    let symbols: &[Symbol] = &self.old.productions[index].rhs[symbols.clone()];
                    *bans.entry(*place).or_default() |= self.can_start(symbols, terminals);
                }
            }
        }
        let idle = |effects: Map<Place, bool>, message: &'static str| {
            effects
                .into_iter()
                .filter(|&(_, has_effect)| !has_effect)
                .map(move |(at, _)| Diagnostic::warning(at, message))
        };
        idle(tests, "no use of this rule has the flags for this alternative")
            .chain(idle(bans, "this alternative cannot start with any of these tokens anyway"))
            .collect()
    }
}

/// Those of `symbols` that can hold the first token.
fn leading_symbols<'s>(symbols: &'s [Symbol], nullable: &[bool]) -> &'s [Symbol] {
    let solid: Option<usize> = symbols.iter().position(|symbol| !symbol.is_nullable(nullable));
    solid.map_or(symbols, |last| &symbols[..=last])
}

/// For each rule, the flags of which it can reach a test with no setting on the way.
fn tested(draft: &Draft, demands: &[Demands]) -> Vec<Flags> {
    let mut tested: Vec<Flags> = vec![0; draft.nonterminals.len()];
    // For each rule, those that use it, and the flags that they set for it.
    let mut users: Vec<Vec<(usize, Flags)>> = vec![Vec::new(); tested.len()];
    for (Production { lhs, rhs, .. }, demands) in draft.productions.iter().zip(demands) {
        tested[lhs.index()] |= demands.tests.on ^ demands.tests.off;
        for (position, symbol) in rhs.iter().enumerate() {
            if let Symbol::Nonterminal(id) = symbol {
                users[id.index()].push((lhs.index(), demands.setting(position).all()));
            }
        }
    }
    let mut work: Vec<usize> = (0..tested.len()).collect();
    while let Some(rule) = work.pop() {
        for &(user, set) in &users[rule] {
            let new: Flags = tested[rule] & !set & !tested[user];
            if new != 0 {
                tested[user] |= new;
                work.push(user);
            }
        }
    }
    tested
}
