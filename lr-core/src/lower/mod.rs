//! From the [`Ast`] of a `grammar!` to plain BNF, a lexer's specification, and what each reduction does with values.
//!
//! Lowering goes on after any mistake, so that all are reported at once and every action is still emitted.

mod expand;
mod names;
mod resolve;
mod sequence;
mod terminals;
mod types;
mod usage;
mod values;

pub use terminals::{TokenInfo, TokenValue};
pub use types::{Type, TypeId, Types};
pub use usage::rules_named;
pub use values::{Action, Build, Call, Recipe};

use crate::diagnostic::Diagnostic;
use crate::grammar::{Draft, Grammar, Usefulness};
use crate::ids::NonterminalId;
use crate::lexer::Spec;
use crate::syntax::rust::{Ast, Code};
use expand::Expander;
use names::Names;
use terminals::Terminals;

/// A lowered `grammar!`. Its lists are indexed by the `origin` of a terminal, nonterminal or production.
#[derive(Clone, Debug)]
pub struct Lowered {
    /// The grammar, if it has an entry point and all of them can finish.
    pub grammar: Option<Grammar>,
    /// What the built-in lexer must match, unless tokens come from the user's.
    pub lexer: Option<Spec>,
    /// The `#[scan]` functions, by number.
    pub scanners: Vec<Code>,
    /// Every type of a value.
    pub types: Types,
    /// For each terminal, what the macro needs of it.
    pub tokens: Vec<TokenInfo>,
    /// For each nonterminal, the type that the stack holds for it.
    pub stored: Vec<TypeId>,
    /// For each production, how its value is made.
    pub recipes: Vec<Recipe>,
    /// Each action of a rule, once for each set of types that it is used with.
    pub actions: Vec<Action>,
    /// For each entry point in order, the index of its rule in the [`Ast`] and its type.
    pub entries: Vec<(usize, TypeId)>,
    /// Each rule that has a `#[label]`, with that label.
    pub labels: Vec<(NonterminalId, String)>,
}

/// Lowers `ast`, and reports what is wrong with it short of conflicts.
pub fn lower(ast: &Ast, diagnostics: &mut Vec<Diagnostic>) -> Lowered {
    let mut types: Types = Types::new(ast.tokens.bytes);
    let mut terminals: Terminals = Terminals::new(ast, &mut types, diagnostics);
    let names: Names<'_> = Names::new(ast, &mut terminals, diagnostics);
    let mut expander: Expander<'_> = Expander::new(ast, &names, terminals, types, diagnostics);
    let entries: Vec<(usize, TypeId)> = expander.run();
    let Expander { mut draft, mut terminals, types, mut stored, optional, mut recipes, actions, labels, .. } = expander;
    values::drop_unused(&draft, &optional, &mut stored, &mut recipes, &mut terminals.tokens);
    (draft.terminals, draft.precedences) = (terminals.list.clone(), terminals.precedences.clone());

    let draft: Draft = draft;
    let useful: Usefulness = draft.usefulness();
    usage::report(ast, &names, &terminals, &draft, &useful, diagnostics);
    let grammar: Option<Grammar> = draft.finish(&useful);
    let mut scanners: Vec<Code> = Vec::new();
    let lexer: Option<Spec> =
        ast.tokens.external.is_none().then(|| terminals.lexer(ast, grammar.as_ref(), &useful, &mut scanners, diagnostics));
    Lowered { grammar, lexer, scanners, types, tokens: terminals.tokens, stored, recipes, actions, entries, labels }
}
