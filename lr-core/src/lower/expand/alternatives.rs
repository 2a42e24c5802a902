//! Writes out the alternatives of a rule, with their conditions, attributes, bindings and actions.

use super::Expander;
use crate::grammar::{Fork, Prefer, Standing};
use crate::lower::flags::{Ban, Switches};
use crate::lower::productions::{Attributes, Expansion, combine};
use crate::lower::terminals::Terminals;
use crate::lower::terms::{Part, Scope, TermId};
use crate::lower::types::TypeId;
use crate::lower::values::{Action, Build, Call};
use crate::read::rust::{Alternative, Code, Condition, Name, Preference, Rule, TokenName};
use crate::support::{Diagnostic, TerminalId};

/// How many symbols one alternative may have.
pub const MAX_SYMBOLS: usize = 500;

impl<'a> Expander<'a, '_> {
    /// The alternatives of `rule` whose conditions hold for its instance `term`. After a mistake, all of them.
    pub(super) fn kept(&mut self, term: TermId, rule: &'a Rule, scope: &Scope) -> Vec<&'a Alternative> {
        let holds = |condition: &Condition| -> bool {
            scope.iter().all(|(name, id)| self.terms.is_stand_in(*id) || condition.allows(name, &self.terms[*id].name))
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

    /// The expansions of an alternative of rule number `rule`, whose type is `ty`.
    pub(super) fn alternative(
        &mut self,
        rule: usize,
        written: &Alternative,
        scope: &Scope,
        ty: TypeId,
    ) -> Vec<Expansion> {
        let mut expansions: Vec<Expansion> = self.with_value(rule, written, scope, ty);
        if written.flag_tests().next().is_some() {
            let tests = Switches::of(self.ast, written.flag_tests());
            expansions.iter_mut().for_each(|expansion| expansion.demands.test(tests, &[written.attributes]));
        }
        for (names, place) in &written.not_first {
            let terminals: Vec<TerminalId> = self.terms.terminals.named(names);
            for Expansion { rhs, demands, .. } in &mut expansions {
                demands.bans.push(Ban { symbols: 0..rhs.len(), terminals: terminals.clone(), place: *place });
            }
        }
        expansions
    }

    /// The expansions of an alternative's symbols, each with the value that the alternative gives it.
    fn with_value(&mut self, rule: usize, written: &Alternative, scope: &Scope, ty: TypeId) -> Vec<Expansion> {
        let terms: Vec<TermId> = written.symbols.iter().map(|(_, symbol)| self.terms.resolve(symbol, scope)).collect();
        if terms.len() > MAX_SYMBOLS {
            let message: String = format!("this alternative passes the limit of {MAX_SYMBOLS} symbols");
            return self.give_up(Diagnostic::error(written.place, message));
        }
        let attributes: Attributes = attributes(written, self.terms.terminals);
        let fields: Vec<Option<Name>> =
            written.symbols.iter().map(|(pattern, _)| Name::bound_by(pattern.as_ref()?)).collect();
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
        entry.or_insert_with(|| Action { rule, parameters, result: ty, body: body.clone() });
        for expansion in &mut expansions {
            let span: Build = Build::Span(0, expansion.rhs.len());
            let values: Vec<Build> = std::mem::replace(&mut expansion.values, vec![Build::Call(expansion.calls.len())]);
            let arguments: Vec<Build> = written.span.iter().map(|_| span.clone()).chain(values).collect();
            expansion.calls.push(Call { action, arguments, span });
        }
        expansions
    }
}

/// The attributes of an alternative, with their names looked up.
fn attributes(written: &Alternative, terminals: &Terminals) -> Attributes {
    let covered =
        |tokens: &[TokenName]| -> Option<Vec<TerminalId>> { (!tokens.is_empty()).then(|| terminals.named(tokens)) };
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
