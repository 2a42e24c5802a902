//! The little of lowering that an editor needs at each keystroke: names and types, and no productions.
//!
//! Only a grammar with `#[syntax]` is expanded, since the fields of its types are read off its productions.

use super::expand::{Expanded, expand};
use super::names::Names;
use super::terminals::Terminals;
use super::terms::{Shape, TermId, Terms};
use super::types::{Type, TypeId, Types};
use super::{Lowered, layout};
use crate::read::rust::{Ast, Rule, Symbol, SymbolKind};
use crate::support::{Diagnostic, Place};

use std::rc::Rc;

/// The types of what a grammar names.
#[derive(Debug, Default)]
pub struct Outline {
    /// By where it starts, the type of each rule's name, each token's name and each bound symbol.
    types: Vec<Option<TypeId>>,
}

impl Outline {
    /// The type of the name or bound symbol at `place`. In a rule with parameters, it is that of the first use.
    pub fn type_at(&self, place: Place) -> Option<TypeId> {
        *self.types.get(place.start)?
    }

    fn set(&mut self, place: Place, ty: TypeId) {
        if self.types.len() <= place.start {
            self.types.resize(2 * place.start + 1, None);
        }
        self.types[place.start] = Some(ty);
    }

    /// Notes the types in `rule`, whose instance is `term`.
    fn add(&mut self, rule: &Rule, term: TermId, terms: &mut Terms<'_>) {
        self.set(rule.name.place, terms[term].ty);
        let Shape::Rule(_, arguments) = terms[term].shape.clone() else { return };
        let scope: Vec<(Rc<str>, TermId)> =
            rule.parameters.iter().map(|name| name.text.clone()).zip(arguments).collect();
        for alternative in &rule.alternatives {
            for (pattern, symbol) in &alternative.symbols {
                if pattern.is_some() || may_have_arguments(symbol) {
                    let term: TermId = terms.resolve(symbol, &scope);
                    self.set(symbol.place, terms[term].ty);
                }
            }
        }
    }
}

fn may_have_arguments(symbol: &Symbol) -> bool {
    match &symbol.kind {
        SymbolKind::Name(_, arguments) => !arguments.is_empty(),
        SymbolKind::Group(_) | SymbolKind::Repeat(..) => true,
        SymbolKind::Literal(_) | SymbolKind::Broken => false,
    }
}

/// Reports what is wrong with the names in `ast`. What is lowered has only the types and the entry points.
pub fn outline(ast: &Ast, diagnostics: &mut Vec<Diagnostic>) -> (Lowered, Outline) {
    let mut types: Types = Types::new(ast.tokens.bytes);
    let mut terminals: Terminals = Terminals::new(ast, &mut types, diagnostics);
    layout::check(ast, &mut terminals, diagnostics);
    let names: Names<'_> = Names::new(ast, &mut terminals, diagnostics);
    let mut outline = Outline::default();
    for (terminal, token) in terminals.list.iter().zip(&terminals.tokens) {
        outline.set(terminal.place, token.ty);
    }
    let mut terms = Terms::new(&names, &mut terminals, &mut types, diagnostics);
    let mut entries: Vec<(usize, TypeId)> = Vec::new();
    let mut templates: Vec<(usize, &Rule)> = Vec::new();
    for (index, rule) in names.definitions() {
        if rule.parameters.is_empty() {
            let term: TermId = terms.instance(index, Vec::new(), rule.name.place);
            entries.extend(rule.is_public().then_some((index, terms[term].ty)));
            outline.add(rule, term, &mut terms);
        } else {
            templates.push((index, rule));
        }
    }
    // One that is used goes first, since it may hold the only use of another.
    while !templates.is_empty() {
        let used: Option<usize> = templates.iter().position(|&(index, _)| terms.first_instance(index).is_some());
        let (index, rule): (usize, &Rule) = templates.remove(used.unwrap_or(0));
        let term: TermId = terms.first_instance(index).unwrap_or_else(|| {
            let unknown: TypeId = terms.types.made(Type::Unknown(Diagnostic::error(rule.name.place, "it is not used")));
            terms.instance_of_stand_ins(index, unknown)
        });
        outline.add(rule, term, &mut terms);
    }
    let expanded: Expanded = if ast.syntax.is_some() { expand(ast, &mut terms) } else { Expanded::default() };
    let Expanded { productions, mut syntax, .. } = expanded;
    diagnostics.extend(terms.budget.overrun);
    syntax.finish(ast, &productions, diagnostics);
    ast.lints.silence(diagnostics);
    let lowered = Lowered {
        grammar: None,
        lexer: None,
        scanners: Vec::new(),
        skips: Vec::new(),
        types,
        tokens: Vec::new(),
        stored: Vec::new(),
        recipes: Vec::new(),
        actions: Vec::new(),
        entries,
        labels: Vec::new(),
        syntax,
    };
    (lowered, outline)
}
