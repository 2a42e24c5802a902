//! Makes the productions: a nonterminal for each rule and list, and everything else written out where it is used.

use super::positions;
use super::productions::{Attributes, Expansion, Productions, combine};
use super::sequence::{Sequence, write_out};
use super::terminals::Terminals;
use super::terms::{Part, Scope, Shape, Term, TermId, Terms};
use super::types::TypeId;
use super::values::{Action, Build, Call};
use crate::grammar::{Fork, Nonterminal, Prefer, Standing};
use crate::read::rust::{Alternative, Ast, Code, Condition, Preference, Rule, TokenName};
use crate::support::{Diagnostic, NonterminalId, Order, Place, Symbol, TerminalId};
use indexmap::IndexMap;
use std::collections::{HashMap, HashSet, VecDeque};
use std::rc::Rc;
use std::sync::Arc;

/// How deeply inlined rules and groups may nest.
const MAX_INLINE_DEPTH: usize = 100;

/// How many symbols one alternative may have.
pub const MAX_SYMBOLS: usize = 500;

/// For each symbol of an alternative, the name that it is bound to.
type Fields = [Option<Arc<str>>];

/// The rules as BNF.
#[derive(Default)]
pub struct Expanded {
    /// In the order written.
    pub productions: Productions,
    /// By the place of its alternative, and the types of its parameters and its result.
    pub actions: IndexMap<(Place, Vec<TypeId>), Action>,
    /// For each entry point, the index of its rule and its nonterminal.
    pub entries: Vec<(usize, NonterminalId)>,
    /// Each `#[label]`, with the nonterminal of its rule.
    pub labels: Vec<(NonterminalId, String)>,
    /// The places of the alternatives of rules with parameters, if `#[when]` keeps them for some use.
    pub kept: HashSet<Place>,
    /// An error for each use for which it keeps none.
    pub problems: Vec<Diagnostic>,
}

/// Expands every rule without parameters, and all that they use.
pub fn expand<'a>(ast: &'a Ast, terms: &mut Terms<'a>) -> Expanded {
    let made: Expanded = Expanded::default();
    let mut expander = Expander { ast, terms, made, known: HashMap::new(), open: Vec::new(), queue: VecDeque::new() };
    expander.plain_rules();
    expander.unused_templates();
    expander.made.productions.list.order_by(|(production, _)| production.place.start);
    expander.made
}

struct Expander<'a, 't> {
    ast: &'a Ast,
    terms: &'t mut Terms<'a>,
    made: Expanded,
    /// What to write for each term that has been expanded.
    known: HashMap<TermId, Rc<[Expansion]>>,
    /// The terms being written out, outermost first.
    open: Vec<TermId>,
    /// Nonterminals that have no productions yet.
    queue: VecDeque<(TermId, NonterminalId)>,
}

impl<'a> Expander<'a, '_> {
    fn plain_rules(&mut self) {
        let mut inlined: Vec<TermId> = Vec::new();
        for (index, rule) in self.terms.names.definitions().filter(|(_, rule)| rule.parameters.is_empty()) {
            let term: TermId = self.terms.instance(index, Vec::new(), rule.name.place);
            if rule.inline.is_some() {
                inlined.push(term);
            }
            if rule.inline.is_none() || rule.is_public() || rule.label.is_some() {
                let id: NonterminalId = self.enqueue(term, rule.inline.is_none());
                self.made.entries.extend(rule.is_public().then_some((index, id)));
            }
        }
        for term in inlined {
            self.expand(term);
        }
        self.drain_queue();
    }

    /// A mistake may have hidden the only use of a rule with parameters. Gives it arguments, so that its actions are emitted.
    fn unused_templates(&mut self) {
        let Some(ty) = self.terms.lost_type() else { return };
        for (index, rule) in self.terms.names.definitions().filter(|(_, rule)| !rule.parameters.is_empty()) {
            if !self.terms.has_instance(index) {
                let stand_ins = rule.parameters.iter().map(|name| self.terms.stand_in(&name.text, name.place, ty));
                let arguments: Vec<TermId> = stand_ins.collect();
                let term: TermId = self.terms.instance(index, arguments, rule.name.place);
                self.expand(term);
                self.drain_queue();
            }
        }
    }

    fn drain_queue(&mut self) {
        while let Some((term, lhs)) = self.queue.pop_front() {
            for (mut expansion, place) in self.definition(term) {
                if self.ast.positions_inside {
                    positions::keep_after_start(&mut expansion);
                }
                self.made.productions.add(lhs, expansion, place);
            }
        }
    }

    /// Makes a nonterminal for `term`, which its uses refer to if it `is_shared`.
    fn enqueue(&mut self, term: TermId, is_shared: bool) -> NonterminalId {
        let Term { name, place, ty, shape, .. } = self.terms[term].clone();
        let is_made_up: bool = matches!(shape, Shape::List(..));
        let nonterminal = Nonterminal { name, place, is_made_up, ..Nonterminal::default() };
        let id: NonterminalId = self.made.productions.add_nonterminal(nonterminal, ty, &mut self.terms.budget);
        if let Shape::Rule(rule, _) = shape {
            self.made.labels.extend(self.ast.rules[rule].label.as_ref().map(|label| (id, label.value.clone())));
        }
        if is_shared {
            let mut expansion = Expansion::of(vec![Symbol::Nonterminal(id)], value_of(ty));
            expansion.outline.is_alias = !is_made_up;
            self.known.insert(term, Rc::new([expansion]));
        }
        self.queue.push_back((term, id));
        id
    }

    /// Every way to write `term` in a production, each with one value.
    fn expand(&mut self, term: TermId) -> Rc<[Expansion]> {
        if let Some(known) = self.known.get(&term) {
            return known.clone();
        }
        let Term { shape, name, place, .. } = &self.terms[term];
        let is_inlined: bool = match *shape {
            Shape::Rule(rule, _) => self.ast.rules[rule].inline.is_some(),
            Shape::List(..) => false,
            _ => true,
        };
        if !is_inlined {
            self.enqueue(term, true);
            return self.expand(term);
        } else if self.open.contains(&term) {
            let message: String = format!("`{name}` uses itself, so it cannot be inlined");
            return self.give_up(Diagnostic::error(*place, message).help("remove `#[inline]`")).into();
        } else if self.open.len() > MAX_INLINE_DEPTH {
            let message: String = format!("inlining this passes the limit of {MAX_INLINE_DEPTH} levels");
            return self.give_up(Diagnostic::error(*place, message)).into();
        }
        self.open.push(term);
        let expansions: Rc<[Expansion]> = self.definition(term).into_iter().map(|(expansion, _)| expansion).collect();
        self.open.pop();
        self.known.insert(term, expansions.clone());
        expansions
    }

    /// What to write in place of something that passed a limit.
    fn give_up(&mut self, problem: Diagnostic) -> Vec<Expansion> {
        let stand_in: TermId = self.terms.give_up(problem);
        self.definition(stand_in).into_iter().map(|(expansion, _)| expansion).collect()
    }

    /// The expansions that define `term`, each with the place of its alternative.
    fn definition(&mut self, term: TermId) -> Vec<(Expansion, Place)> {
        let Term { shape, place, ty, .. } = self.terms[term].clone();
        let token = |id: TerminalId, value: Build| vec![Expansion::of(vec![Symbol::Terminal(id)], value)];
        let mut write = |parts: &[Part]| self.sequence(parts, &[], place, Attributes::default());
        let mut expansions: Vec<Expansion> = match shape {
            Shape::Rule(index, arguments) => {
                let rule: &'a Rule = &self.ast.rules[index];
                let scope: Vec<(Rc<str>, TermId)> =
                    rule.parameters.iter().map(|name| name.text.clone()).zip(arguments).collect();
                let kept: Vec<&'a Alternative> = self.kept(term, rule, &scope);
                let expand = |written: &'a Alternative| {
                    self.alternative(index, written, &scope, ty).into_iter().map(|found| (found, written.place))
                };
                return kept.into_iter().flat_map(expand).collect();
            }
            Shape::Token(id) => token(id, value_of(ty)),
            Shape::Literal(id, text) => token(id, Build::Literal(text)),
            Shape::Compared => vec![Expansion::of(Vec::new(), Build::Literal(String::new()))],
            Shape::Error(id) => token(id, Build::Span(0, 1)),
            Shape::NextStart => vec![Expansion::of(Vec::new(), Build::NextStart(0))],
            Shape::LastEnd => vec![Expansion::of(Vec::new(), Build::LastEnd(0))],
            Shape::Group(choices) => choices
                .iter()
                .flat_map(|choice| self.default_value(choice, &[], ty, place, Attributes::default()))
                .collect(),
            Shape::Optional(inner) => {
                let mut expansions: Vec<Expansion> = vec![Expansion::default()];
                expansions.extend(write(&[inner.kept()]));
                combine(expansions, |values, _| Build::Option(values))
            }
            Shape::Spanned(inner) => {
                combine(write(&[inner.kept()]), |values, span| Build::Tuple([values, vec![span]].concat()))
            }
            Shape::List(item, separator) => {
                let mut expansions: Vec<Expansion> = combine(write(&[item.kept()]), |values, _| Build::Vec(values));
                let longer = [term.kept()].into_iter().chain(separator.map(TermId::dropped)).chain([item.kept()]);
                expansions.extend(combine(write(&longer.collect::<Vec<Part>>()), |values, _| Build::Push(values)));
                expansions
            }
            Shape::MaybeList(list, trailing) => {
                let mut expansions: Vec<Expansion> = vec![Expansion::of(Vec::new(), Build::Vec(Vec::new()))];
                expansions.extend(write(&[list.kept()]));
                expansions.extend(trailing.into_iter().flat_map(|last| write(&[list.kept(), last.dropped()])));
                expansions
            }
        };
        expansions.iter_mut().for_each(|expansion| expansion.outline.is_alias = false);
        expansions.into_iter().map(|expansion| (expansion, place)).collect()
    }

    /// The alternatives of `rule` whose conditions hold for its instance `term`. After a mistake, all of them.
    fn kept(&mut self, term: TermId, rule: &'a Rule, scope: &Scope) -> Vec<&'a Alternative> {
        let holds = |condition: &Condition| -> bool {
            let argument = scope.iter().find(|(name, _)| *name == condition.parameter.text);
            argument.is_none_or(|&(_, id)| self.terms.is_stand_in(id) || condition.holds(&self.terms[id].name))
        };
        let kept: Vec<&'a Alternative> =
            rule.alternatives.iter().filter(|written| written.conditions.iter().all(holds)).collect();
        if kept.is_empty() && !rule.alternatives.is_empty() {
            let message: String = format!("`#[when]` leaves `{}` no alternative", self.terms[term].name);
            let problem: Diagnostic = Diagnostic::error(self.terms[term].used_at, message);
            self.made.problems.push(problem.label(rule.name.place, "the rule is defined"));
            return rule.alternatives.iter().collect();
        }
        self.made.kept.extend(kept.iter().filter(|_| !scope.is_empty()).map(|written| written.place));
        kept
    }

    fn sequence(&mut self, parts: &[Part], fields: &Fields, place: Place, attributes: Attributes) -> Vec<Expansion> {
        let choices: Vec<Rc<[Expansion]>> = parts.iter().map(|part| self.expand(part.term)).collect();
        let sequence = Sequence { parts, choices, fields, place, attributes };
        let mut expansions: Vec<Expansion> = write_out(&sequence, self.terms, &mut self.made.productions);
        for expansion in expansions.iter_mut().filter(|found| self.ast.positions_inside && !found.rhs.is_empty()) {
            positions::keep_after_start(expansion);
            positions::keep_before_end(expansion);
        }
        expansions
    }

    /// The expansions of an alternative of rule number `rule`, whose type is `ty`.
    fn alternative(&mut self, rule: usize, written: &Alternative, scope: &Scope, ty: TypeId) -> Vec<Expansion> {
        let terms: Vec<TermId> = written.symbols.iter().map(|(_, symbol)| self.terms.resolve(symbol, scope)).collect();
        if terms.len() > MAX_SYMBOLS {
            let message: String = format!("this alternative passes the limit of {MAX_SYMBOLS} symbols");
            return self.give_up(Diagnostic::error(written.place, message));
        }
        let attributes: Attributes = attributes(written, self.terms.terminals);
        let fields: Vec<Option<Arc<str>>> =
            written.symbols.iter().map(|(pattern, _)| field(pattern.as_ref()?)).collect();
        let Some(body) = &written.action else {
            if self.ast.rules[rule].ty.is_some() {
                return self.default_value(&terms, &fields, ty, written.place, attributes);
            }
            let parts: Vec<Part> = terms.into_iter().map(TermId::dropped).collect();
            return combine(self.sequence(&parts, &fields, written.place, attributes), |_, _| Build::UNIT);
        };
        let mut parameters: Vec<(Code, TypeId)> = Vec::from_iter(written.span.clone().map(|name| (name, TypeId::SPAN)));
        let mut parts: Vec<Part> = Vec::new();
        for ((pattern, _), term) in written.symbols.iter().zip(terms) {
            let pattern: Option<Code> = pattern.clone().filter(|pattern| pattern.word() != Some("_"));
            parts.push(Part { term, is_kept: pattern.is_some() });
            parameters.extend(pattern.map(|pattern| (pattern, self.terms[term].ty)));
        }
        let mut expansions: Vec<Expansion> = self.sequence(&parts, &fields, written.place, attributes);
        // `e:expr => e` only passes a value on, which lets packing remove it.
        if let ([(name, from)], None, Some(result)) = (&parameters[..], &written.span, body.word())
            && (*from == ty && name.word() == Some(result))
        {
            return expansions;
        }
        let signature: Vec<TypeId> = parameters.iter().map(|&(_, ty)| ty).chain([ty]).collect();
        let entry = self.made.actions.entry((written.place, signature));
        let action: usize = entry.index();
        entry.or_insert(Action { rule, parameters, result: ty, body: body.clone() });
        for expansion in &mut expansions {
            let span: Build = Build::Span(0, expansion.rhs.len());
            let values: Vec<Build> = std::mem::replace(&mut expansion.values, vec![Build::Call(expansion.calls.len())]);
            let arguments: Vec<Build> = written.span.iter().map(|_| span.clone()).chain(values).collect();
            expansion.calls.push(Call { action, arguments, span });
        }
        expansions
    }

    /// The expansions of `terms` with no action, whose value must have the type `ty`.
    fn default_value(
        &mut self,
        terms: &[TermId],
        fields: &Fields,
        ty: TypeId,
        place: Place,
        attributes: Attributes,
    ) -> Vec<Expansion> {
        let fits: bool = self.terms.default_type(terms) == ty;
        combine(self.sequence(&self.terms.default_parts(terms), fields, place, attributes), |mut values, _| {
            let value: Build = if values.len() == 1 { values.remove(0) } else { Build::Tuple(values) };
            if fits { value } else { Build::Check(ty, place, vec![value]) }
        })
    }
}

/// The attributes of an alternative, with their names looked up.
fn attributes(written: &Alternative, terminals: &Terminals) -> Attributes {
    let covered = |tokens: &[TokenName]| -> Option<Vec<TerminalId>> {
        (!tokens.is_empty()).then(|| tokens.iter().flat_map(|name| terminals.all(&name.to_string()).to_vec()).collect())
    };
    let prefers = written.prefers.iter().map(|(Preference { reduce, tokens }, place)| Prefer {
        reduce: *reduce,
        terminals: covered(tokens),
        place: *place,
    });
    let forks = written.forks.iter().map(|&(ref preference, place)| match preference {
        Some(Preference { reduce, tokens }) => Fork {
            standing: if *reduce { Standing::Wins } else { Standing::Yields },
            terminals: covered(tokens),
            place,
        },
        None => Fork { standing: Standing::Even, terminals: None, place },
    });
    let precedence: Option<usize> = written.precedence.as_ref().and_then(|name| terminals.level(&name.to_string()));
    Attributes { precedence, prefers: prefers.collect(), forks: forks.collect() }
}

/// The name of the field that `pattern` binds, if it is `x` or `mut x`.
fn field(pattern: &Code) -> Option<Arc<str>> {
    let name: &str = pattern.0.last()?.word()?;
    let is_plain: bool = pattern.0.len() == 1 + usize::from(pattern.0[0].is_word("mut"));
    (is_plain && name != "_").then(|| name.into())
}

/// The value of a lone symbol of type `ty`.
fn value_of(ty: TypeId) -> Build {
    if ty == TypeId::UNIT { Build::UNIT } else { Build::Symbol(0) }
}
