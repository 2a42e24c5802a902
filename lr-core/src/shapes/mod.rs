//! What each reduction of a packed table adds to a lossless tree.
//!
//! The table is the one that `parse` runs, so productions that do the same to values share a hook. A tree tells them apart
//! by the symbols on the stack. If an ambiguous grammar has two that those symbols could both fit, they get a hook each.

mod chains;
mod roles;

pub use chains::keep_units;

use crate::grammar::{Effect, Grammar, Nonterminal, Production, Terminal};
use crate::lower::{Lowered, smallest_trees};
use crate::pack::Packed;
use crate::read::rust::Ast;
use crate::support::{Map, NonterminalId, ProductionId, Set, Symbol, TerminalId, little_endian, written};
use chains::{Chains, is_unit, keep};
use lr_tables::{Form, Shapes};
use roles::Roles;

/// Productions with the same key share a hook.
type HookKey = (Effect, usize, NonterminalId);

/// Makes [`Shapes`] in two steps, one before packing and one after.
pub struct Shaper<'a> {
    grammar: &'a Grammar,
    ast: &'a Ast,
    lowered: &'a Lowered,
    chains: Chains,
    names: Set<String>,
    roles: Roles<'a>,
    /// For each nonterminal, the name of its nodes or [`Form::SPLICE`].
    nodes: Vec<u32>,
    forms: Vec<u32>,
    /// Numbers the lists of forms, which start at `offsets`.
    known: Set<Vec<u32>>,
    offsets: Vec<u32>,
    /// For each production, where the forms of its hook start; 0 for a unit rule.
    hooks: Vec<u32>,
}

impl<'a> Shaper<'a> {
    /// Changes `effects` only where a tree could not otherwise tell which production was reduced.
    pub fn new(grammar: &'a Grammar, ast: &'a Ast, lowered: &'a Lowered, effects: &mut [Effect]) -> Self {
        let mut names: Set<String> = Set::from_iter([String::new()]);
        let written: &[Nonterminal] = &grammar.nonterminals[..grammar.nonterminals.len() - grammar.entries];
        let node = |rule: &Nonterminal| -> u32 {
            if rule.is_made_up { Form::SPLICE } else { names.insert_full(rule.written_name().into()).0 as u32 }
        };
        let mut shaper = Self {
            grammar,
            ast,
            lowered,
            chains: Chains::new(grammar, effects),
            nodes: written.iter().map(node).collect(),
            names,
            roles: Roles::new(grammar),
            forms: vec![0],
            known: Set::default(),
            offsets: Vec::new(),
            hooks: vec![0; grammar.productions.len()],
        };
        for number in 0..shaper.chains.order.len() {
            let units: Vec<(ProductionId, u32)> = shaper.units(shaper.chains.order[number], effects);
            shaper.chains.link(grammar, effects, &units);
        }
        let mut sharing: Map<HookKey, Vec<ProductionId>> = Map::default();
        for id in (grammar.entries..effects.len()).map(ProductionId::new).filter(|&id| !is_unit(grammar, effects, id)) {
            let Production { lhs, rhs, .. } = grammar.production(id);
            sharing.entry((effects[id.index()], rhs.len(), *lhs)).or_default().push(id);
        }
        sharing.values().for_each(|group| shaper.add_hook(group, effects));
        shaper
    }

    /// The unit rules of `symbol`, each with its form if it changes the tree.
    fn units(&mut self, symbol: Symbol, effects: &[Effect]) -> Vec<(ProductionId, u32)> {
        let grammar: &Grammar = self.grammar;
        let Some(rule) = symbol.nonterminal().filter(|id| id.index() < self.nodes.len()) else { return Vec::new() };
        let is_entry: bool = grammar.productions[..grammar.entries].iter().any(|start| start.rhs[0] == symbol);
        let productions = grammar.nonterminals[rule.index()].productions.iter();
        let step = |&id: &ProductionId| -> (ProductionId, u32) {
            // An alias makes the root, and a list or a tail may bind a name.
            let matters: bool = match self.node(id) {
                Form::ALIAS => is_entry,
                Form::SPLICE => self.roles.of(id) != [0],
                _ => true,
            };
            let form: Option<Vec<u32>> = matters.then(|| self.form(id, true));
            (id, form.map_or(0, |form| self.intern(&form)))
        };
        productions.filter(|&&id| is_unit(grammar, effects, id)).map(step).collect()
    }

    /// Writes the forms of a `group` of productions that would share a hook.
    fn add_hook(&mut self, group: &[ProductionId], effects: &mut [Effect]) {
        let loose: Vec<Vec<u32>> = group.iter().map(|&id| self.form(id, true)).collect();
        if loose.iter().all(|form| *form == loose[0]) {
            let offset: u32 = self.intern(&loose[0]);
            return group.iter().for_each(|id| self.hooks[id.index()] = offset);
        }
        let mut shared: Vec<usize> = Vec::new();
        let mut forms: Vec<u32> = Vec::new();
        for (index, &id) in group.iter().enumerate() {
            if shared.iter().any(|&other| self.could_confuse(id, group[other]) && loose[index] != loose[other]) {
                keep(effects, id);
                self.hooks[id.index()] = self.intern(&loose[index]);
            } else {
                shared.push(index);
                forms.extend(self.form(id, false));
            }
        }
        // Each form but the last says that another follows.
        forms.chunks_mut(loose[0].len()).rev().skip(1).for_each(|form| form[0] = 1);
        let offset: u32 = self.intern(&forms);
        shared.into_iter().for_each(|index| self.hooks[group[index].index()] = offset);
    }

    fn could_confuse(&self, one: ProductionId, other: ProductionId) -> bool {
        let pairs = || self.grammar.production(one).rhs.iter().zip(&self.grammar.production(other).rhs);
        !pairs().any(|pair| matches!(pair, (Symbol::Terminal(a), Symbol::Terminal(b)) if a.0 != b.0))
            && pairs().all(|(&a, &b)| self.chains.overlap(a, b))
    }

    fn node(&mut self, id: ProductionId) -> u32 {
        let Production { lhs, outline, .. } = self.grammar.production(id);
        match (self.nodes[lhs.index()], &outline.node) {
            (Form::SPLICE, _) => Form::SPLICE,
            _ if outline.is_alias => Form::ALIAS,
            (_, Some(name)) => self.names.insert_full(name.to_string()).0 as u32,
            (name, None) => name,
        }
    }

    /// The form of a production. If it `is_loose`, it does not say which its tokens are.
    fn form(&mut self, id: ProductionId, is_loose: bool) -> Vec<u32> {
        let Production { lhs, rhs, .. } = self.grammar.production(id);
        let mut form: Vec<u32> = Vec::with_capacity(4 + 2 * rhs.len());
        form.extend([0, self.chains.number(Symbol::Nonterminal(*lhs)), self.node(id), rhs.len() as u32]);
        for (&symbol, role) in rhs.iter().zip(self.roles.of(id)) {
            let is_any: bool = is_loose && matches!(symbol, Symbol::Terminal(_));
            form.push(if is_any { Form::ANY_TOKEN } else { self.chains.number(symbol) });
            form.push(role);
        }
        form
    }

    /// Where `forms` start. They are added if they are new.
    fn intern(&mut self, forms: &[u32]) -> u32 {
        let (number, is_new): (usize, bool) = self.known.insert_full(forms.to_vec());
        if is_new {
            self.offsets.push(self.forms.len() as u32);
            self.forms.extend(forms);
        }
        self.offsets[number]
    }

    /// For each entry point under `#[syntax]`, the steps that build its smallest tree. See [`Shapes::smallest`].
    fn smallest(&mut self, packed: &Packed) -> Vec<u32> {
        let grammar: &Grammar = self.grammar;
        let best: Vec<Option<ProductionId>> = smallest_trees(grammar).best;
        let mut steps: Vec<[u32; 3]> = Vec::new();
        for (start, production) in packed.starts.iter().zip(&grammar.productions) {
            let mut open: Vec<Symbol> = production.rhs.clone();
            while let Some(symbol) = open.pop() {
                match symbol {
                    Symbol::Terminal(id) => steps.push([start.0 as u32, 0, self.packed_as(id) as u32]),
                    Symbol::Nonterminal(id) => {
                        let Some(id) = best[id.index()] else { continue };
                        let form: Vec<u32> = self.form(id, true);
                        steps.push([start.0 as u32, self.intern(&form), 0]);
                        open.extend(&grammar.production(id).rhs);
                    }
                }
            }
        }
        steps.into_iter().rev().flatten().collect()
    }

    /// The number of a terminal at run time.
    fn packed_as(&self, id: TerminalId) -> usize {
        self.grammar.terminals[id.index()].packed_as.unwrap_or(id.index())
    }

    /// The bytes of the shapes for the table that was `packed` with the changed effects, and the names of its nodes and fields.
    pub fn finish(mut self, packed: &Packed) -> (Vec<u8>, [Set<String>; 2]) {
        let smallest: Vec<u32> = if self.ast.syntax.is_some() { self.smallest(packed) } else { Vec::new() };
        let mut order: Vec<TerminalId> = (0..self.grammar.end().index()).map(TerminalId::new).collect();
        order.sort_by_cached_key(|&id| self.packed_as(id));
        let mut name = |text: &str| -> u32 { self.names.insert_full(text.into()).0 as u32 };
        let mut terminals: Vec<u32> = Vec::new();
        for id in order {
            let terminal: &Terminal = &self.grammar.terminals[self.grammar.plain(id).index()];
            let literal: Option<&str> = self.lowered.tokens[terminal.origin].literal.as_deref();
            let text: &str = literal.filter(|_| terminal.name.starts_with('"')).unwrap_or(&terminal.name);
            terminals.extend([self.chains.number(Symbol::Terminal(id)), name(text)]);
        }
        let skips = self.lowered.skips.iter().map(|&index| self.ast.tokens.declarations[index].skip_name.as_ref());
        let skips: Vec<u32> = skips.map(|skip| skip.map_or(0, |skip| name(&skip.text))).collect();
        let mut entries: Vec<u32> = Vec::new();
        for ((start, production), &(rule, _)) in
            packed.starts.iter().zip(&self.grammar.productions).zip(&self.lowered.entries)
        {
            let node: u32 = name(self.lowered.syntax.root_name(rule, &self.ast.rules[rule].name.text));
            entries.extend([start.0 as u32, self.chains.number(production.rhs[0]), node]);
        }
        let mut first_runs: Vec<u32> = vec![0];
        let mut runs: Vec<u32> = Vec::new();
        for under in &self.chains.runs {
            under.iter().for_each(|run| runs.extend([run.first, run.last, run.step]));
            first_runs.push(runs.len() as u32 / 3);
        }
        let hooks: Vec<u32> = packed.hooks.iter().map(|hook| self.hooks[hook.production.index()]).collect();
        let lists = [&terminals, &skips, &entries, &hooks, &self.forms, &first_runs, &runs, &smallest]
            .map(|it| little_endian(it, 4));
        let [terminals, skips, entries, hooks, forms, first_runs, runs, smallest] = &lists;
        let bytes: Vec<u8> =
            written(|sink| Shapes { terminals, skips, entries, hooks, forms, first_runs, runs, smallest }.write(sink));
        (bytes, [self.names, self.roles.names])
    }
}
