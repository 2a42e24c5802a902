//! Says which node of a tree each alternative makes, and under `#[syntax]` which type each rule has.

use super::{Expander, MAX_INLINE_DEPTH};
use crate::lower::productions::Expansion;
use crate::lower::syntax::{Origin, Variant, Written, upper_camel};
use crate::lower::terms::{Scope, Shape, TermId};
use crate::read::rust::{Alternative, Name, Rule, SymbolKind};
use crate::support::{Diagnostic, Place};
use std::rc::Rc;
use std::sync::Arc;

impl<'a> Expander<'a, '_> {
    /// Finishes the outlines of the `expansions` of an alternative of `rule`, whose instance is `term`.
    pub(super) fn outline(
        &mut self,
        term: TermId,
        rule: &Rule,
        written: &Alternative,
        scope: &Scope,
        expansions: &mut [Expansion],
    ) {
        let is_typed: bool = self.ast.syntax.is_some();
        let mut node: Option<Arc<str>> = written.name.as_ref().map(|name| (*name.text).into());
        let mut variant_of: Option<usize> = None;
        if is_typed && self.is_enum(term, 0) {
            variant_of = self.node_type(term);
            node = self.variant(term, written, scope);
        } else if is_typed && (rule.inline.is_none() || rule.is_public()) {
            node = self.node_type(term).and_then(|ty| self.made.syntax.types[ty].node().cloned());
        }
        for Expansion { outline, .. } in expansions {
            outline.node.clone_from(&node);
            outline.is_alias = node.is_none() && if is_typed { variant_of.is_some() } else { outline.is_alias };
            if rule.inline.is_some() && variant_of.is_some() {
                outline.fields.clear();
                outline.members.iter_mut().for_each(|member| member.ty = variant_of);
            } else if rule.inline.is_some() {
                outline.fields.iter_mut().for_each(|field| field.is_inlined = true);
            }
        }
    }

    /// The index of the type of `term`, if it is a rule under `#[syntax]`.
    pub(super) fn node_type(&mut self, term: TermId) -> Option<usize> {
        self.ast.syntax.as_ref()?;
        let term: TermId = self.unflagged(term);
        let Shape::Rule(index, _) = self.terms[term].shape else { return None };
        let rule: &Rule = &self.ast.rules[index];
        let origin: Origin = if self.is_enum(term, 0) {
            Origin::Enum(rule.node.is_none().then_some(index))
        } else {
            Origin::Rule(node_name(&rule.name.text, &self.suffix(term)))
        };
        let place: Place = rule.node.as_ref().unwrap_or(&rule.name).place;
        let name: String = self.type_name(term);
        Some(self.made.syntax.declare(name, origin, place, &|| Written::rule(rule)))
    }

    /// Adds the variant for an alternative of the enum `term`, and returns the name of its node if it makes one.
    fn variant(&mut self, term: TermId, written: &Alternative, scope: &Scope) -> Option<Arc<str>> {
        let own: usize = self.node_type(term)?;
        let text = || Written::alternative(written);
        let (name, place): (&str, Place) = if let Some(Name { text, place, .. }) = &written.name {
            (text, *place)
        } else if let Some(inner) = self.only_rule(written, scope, 0) {
            let ty: usize = self.node_type(inner).filter(|&ty| ty != own)?;
            let name: String = self.made.syntax.types[ty].name.clone();
            self.made.syntax.add_variant(own, Variant::new(name, written.place, ty, text()));
            return None;
        } else if self.has_error(written) {
            ("Error", written.place)
        } else {
            let message: String =
                format!("this alternative needs a name, to be a variant of `{}`", self.type_name(term));
            let problem = Diagnostic::error(written.place, message).help("name it, as in `Name = symbols`");
            self.made.syntax.report(problem.note("only one that is just another rule, or has `error`, can do without"));
            return None;
        };
        let suffix: String = self.suffix(term);
        let node: Arc<str> = node_name(name, &suffix);
        let origin = Origin::Alternatives(node.clone());
        let ty: usize = self.made.syntax.declare(upper_camel(name) + &suffix, origin, place, &text);
        self.made.syntax.add_variant(own, Variant::new(upper_camel(name), place, ty, text()));
        Some(node)
    }

    /// Whether the type of `term` is an enum. `#[when]` has no say, so that all instances of a rule agree.
    fn is_enum(&mut self, term: TermId, depth: usize) -> bool {
        if let Some(&known) = self.enums.get(&term) {
            return known;
        }
        let Shape::Rule(index, arguments) = self.terms[term].shape.clone() else { return false };
        self.enums.insert(term, false);
        let rule: &'a Rule = &self.ast.rules[index];
        let scope: Vec<(Rc<str>, TermId)> = rule.parameters.iter().map(|it| it.text.clone()).zip(arguments).collect();
        let (rules, others): (Vec<&Alternative>, Vec<&Alternative>) =
            rule.alternatives.iter().partition(|written| self.only_rule(written, &scope, depth).is_some());
        let is_one_field: bool = matches!(&rule.alternatives[..], [only] if matches!(only.symbols[..], [(Some(_), _)]));
        let is_choice: bool = !rules.is_empty() && !is_one_field;
        let is_enum: bool = if rule.inline.is_some() {
            others.is_empty() && (is_choice || rule.node.is_some())
        } else {
            is_choice && others.iter().all(|written| self.has_error(written))
                || rule.node.is_some()
                || rule.alternatives.iter().any(|written| written.name.is_some())
        };
        if let Some(node) = rule.node.as_ref().filter(|_| !is_enum) {
            let problem = Diagnostic::error(node.place, "this `#[inline]` rule makes no node, so it has no type");
            self.made.syntax.report(problem.help("remove `#[inline]`, or let each alternative be one other rule"));
        }
        self.enums.insert(term, is_enum);
        is_enum
    }

    /// The rule that is all of an alternative, if that gives exactly one node.
    fn only_rule(&mut self, written: &Alternative, scope: &Scope, depth: usize) -> Option<TermId> {
        let [(_, symbol)] = &written.symbols[..] else { return None };
        let term: TermId = matches!(symbol.kind, SymbolKind::Name(..)).then(|| self.terms.resolve(symbol, scope))?;
        let term: TermId = self.unflagged(term);
        let Shape::Rule(index, _) = self.terms[term].shape else { return None };
        let is_inlined: bool = self.ast.rules[index].inline.is_some();
        (!is_inlined || depth < MAX_INLINE_DEPTH && self.is_enum(term, depth + 1)).then_some(term)
    }

    /// `term` without the flags that it sets, which its type does not depend on.
    fn unflagged(&self, term: TermId) -> TermId {
        if let Shape::Flagged(inner, _) = self.terms[term].shape { self.unflagged(inner) } else { term }
    }

    fn has_error(&self, written: &Alternative) -> bool {
        let is_error =
            |name: &str| name == "error" || name == "error_info" && !self.terms.names.rules.contains_key(name);
        let mut found: bool = false;
        for (_, symbol) in &written.symbols {
            symbol.walk(&mut |inner| found |= matches!(&inner.kind, SymbolKind::Name(name, _) if is_error(&name.text)));
        }
        found
    }

    /// The name of the type of `term`; or if it is no rule, those of the rules in it, end to end.
    fn type_name(&self, term: TermId) -> String {
        let Shape::Rule(index, _) = self.terms[term].shape else { return self.suffix(term) };
        let Rule { name, node, .. } = &self.ast.rules[index];
        upper_camel(&node.as_ref().unwrap_or(name).text) + &self.suffix(term)
    }

    /// What the arguments of `term` add to the names of its types. Tokens add nothing, as all have one type.
    fn suffix(&self, term: TermId) -> String {
        match &self.terms[term].shape {
            Shape::Rule(index, _) if self.ast.rules[*index].node.is_some() => String::new(),
            shape => shape.inner().into_iter().map(|inner| self.type_name(inner)).collect(),
        }
    }
}

/// Nodes of different types must have different names.
fn node_name(name: &str, suffix: &str) -> Arc<str> {
    if suffix.is_empty() { name.into() } else { format!("{name}<{suffix}>").into() }
}
