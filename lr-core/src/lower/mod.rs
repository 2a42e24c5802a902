//! From the [`Ast`] of a `grammar!` to plain BNF, a lexer's specification, and what each reduction does with values.
//!
//! The passes run in this order:
//!
//! 1. `terminals` numbers the declared tokens and ranks them by `levels`, `layout` checks those of its block, and `names` every name in the rules,
//!    with `conditions` for `#[when]` and `flags` for flags.
//! 2. `expand` makes the productions. It resolves symbols with `terms`, and multiplies out alternatives with `sequence`.
//!    `syntax` finds the types of a typed tree in them.
//! 3. `values` drops the values that nothing uses, `positions` finds the reductions that need their lookahead, and
//!    `usage` reports what is endless or unused.
//! 4. `instances` resolves flags and `#[not_first]`, `labels` finds the tokens that each label stands for, `guards` resolves
//!    `same_line` and `no_space`, and `lexer_spec` says what the lexer must match, with `modes`.
//! 5. `idle_prec`, `inline_order`, `line_ends`, `bracketed`, `mode_flow`, `spellings`, `shadowed` and `untyped` each warn
//!    of one mistake that still makes a parser.
//!
//! Lowering goes on after any mistake, so that all are reported at once and every action is still emitted.

mod bracketed;
mod budget;
mod conditions;
mod expand;
mod flags;
mod guards;
mod idle_prec;
mod inline_order;
mod instances;
mod labels;
mod layout;
mod levels;
mod lexer_spec;
mod line_ends;
mod mode_flow;
mod modes;
mod names;
mod outline;
mod positions;
mod productions;
mod sequence;
mod shadowed;
mod spellings;
mod syntax;
mod terminals;
mod terms;
mod types;
mod untyped;
mod usage;
mod values;

pub use expand::MAX_SYMBOLS;
pub use names::{BUILT_IN, RESERVED};
pub use outline::{Outline, outline};
pub use syntax::{Accessor, Count, NodeType, Syntax, Variant, Written, smallest_trees};
pub use terminals::{TokenInfo, TokenValue, terminal_numbers};
pub use types::{Type, TypeId, Types};
pub use usage::rules_named;
pub use values::{Action, Build, Call, Recipe};

use crate::grammar::lexer_spec::Spec;
use crate::grammar::{Draft, Effect, Grammar, Production, Usefulness};
use crate::read::rust::{Ast, Code};
use crate::support::{Diagnostic, Set, Symbol, has_errors};
use expand::Expanded;
use flags::Demands;
use instances::Instances;
use lexer_spec::Specified;
use names::Names;
use terminals::Terminals;
use terms::Terms;

/// A lowered `grammar!`. Its lists are indexed by the `origin` of a terminal, nonterminal or production.
#[derive(Clone, Debug)]
pub struct Lowered {
    /// The grammar, if it has an entry point and all of them can finish.
    pub grammar: Option<Grammar>,
    /// What the built-in lexer must match, unless tokens come from the user's.
    pub lexer: Option<Spec>,
    /// The `#[scan]` functions, by number.
    pub scanners: Vec<Code>,
    /// For each marked skip, the index of the declaration that defines it.
    pub skips: Vec<usize>,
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
    /// The `#[label]` of each rule that has one, with the tokens that can start that rule.
    pub labels: Vec<(String, Vec<usize>)>,
    /// The types of `#[syntax]`.
    pub syntax: Syntax,
}

impl Lowered {
    /// The type that the stack holds for `symbol`.
    pub fn stored_type(&self, grammar: &Grammar, symbol: Symbol) -> TypeId {
        match symbol {
            Symbol::Terminal(id) => self.tokens[grammar.terminals[id.index()].origin].stored(),
            Symbol::Nonterminal(id) => self.stored[grammar.nonterminals[id.index()].origin],
        }
    }

    /// Whether `production` runs no action, and the stack holds nothing for its symbols or its rule.
    pub fn is_valueless(&self, grammar: &Grammar, production: &Production) -> bool {
        let recipe: &Recipe = &self.recipes[production.origin];
        let mut symbols = production.rhs.iter().copied().chain([Symbol::Nonterminal(production.lhs)]);
        recipe.calls.is_empty()
            && recipe.value == Build::UNIT
            && symbols.all(|symbol| self.stored_type(grammar, symbol) == TypeId::UNIT)
    }

    /// The types that the stack holds for the symbols of `production`, and for its rule.
    pub fn stored_types(&self, grammar: &Grammar, production: &Production) -> (Vec<TypeId>, TypeId) {
        let stored = |&symbol: &Symbol| -> TypeId { self.stored_type(grammar, symbol) };
        (production.rhs.iter().map(stored).collect(), stored(&Symbol::Nonterminal(production.lhs)))
    }

    /// What each production of `grammar` does with values, for packing. Code over the same types gets adjacent numbers.
    pub fn effects(&self, grammar: &Grammar) -> Vec<Effect> {
        let mut codes: Set<(&Recipe, Vec<TypeId>)> = Set::default();
        let mut effects: Vec<Effect> = vec![Effect::Nothing; grammar.productions.len()];
        let mut order: Vec<usize> = (grammar.entries..effects.len()).collect();
        order.sort_by_cached_key(|&index| self.stored_types(grammar, &grammar.productions[index]));
        for index in order {
            let production: &Production = &grammar.productions[index];
            let recipe: &Recipe = &self.recipes[production.origin];
            effects[index] = if self.is_valueless(grammar, production) {
                Effect::Nothing
            } else if production.rhs.len() == 1 && recipe.calls.is_empty() && recipe.value == Build::Symbol(0) {
                Effect::Pass
            } else {
                Effect::Code(codes.insert_full((recipe, self.stored_types(grammar, production).0)).0)
            };
        }
        effects
    }
}

/// A copy of the item at each of `indices`.
fn copied<T: Clone>(items: &[T], indices: &[usize]) -> Vec<T> {
    indices.iter().map(|&index| items[index].clone()).collect()
}

/// Lowers `ast`, and reports what is wrong with it short of conflicts.
pub fn lower(ast: &Ast, diagnostics: &mut Vec<Diagnostic>) -> Lowered {
    let mut types: Types = Types::new(ast.tokens.bytes);
    let mut terminals: Terminals = Terminals::new(ast, &mut types, diagnostics);
    layout::check(ast, &mut terminals, diagnostics);
    let names: Names<'_> = Names::new(ast, &mut terminals, diagnostics);
    let mut terms = Terms::new(&names, &mut terminals, &mut types, diagnostics);
    let Expanded { productions: made, actions, entries, mut labels, kept, problems, mut syntax } =
        expand::expand(ast, &mut terms);
    diagnostics.extend(terms.budget.overrun);
    diagnostics.extend(problems);
    syntax.finish(ast, &made, diagnostics);

    let (productions, mut recipes, demands): (Vec<Production>, Vec<Recipe>, Vec<Demands>) =
        made.list.into_iter().collect();
    let mut draft = Draft {
        terminals: terminals.list.clone(),
        nonterminals: made.nonterminals,
        productions,
        entries: entries.iter().map(|&(_, id)| id).collect(),
        precedences: terminals.precedences.values().cloned().collect(),
    };
    let entries: Vec<(usize, TypeId)> = entries.iter().map(|&(rule, id)| (rule, made.types[id.index()])).collect();
    let actions: Vec<Action> = actions.into_values().collect();
    let mut stored: Vec<TypeId> = made.types;
    values::drop_unused(&draft, &mut stored, &mut recipes, &mut terminals.tokens);
    positions::mark_waiting(ast, &mut draft, &recipes);

    let mut useful: Usefulness = draft.usefulness();
    usage::report(&names, &terminals, &draft, &useful, diagnostics);
    let used: Vec<bool> = useful.terminals.clone();
    let mut idle: Vec<Diagnostic> = Vec::new();
    if demands.iter().any(|demands| !demands.is_empty()) && draft.entries.iter().all(|id| useful.finishes[id.index()]) {
        match instances::resolve(ast, &draft, &demands, &labels) {
            Ok(Instances { draft: resolved, origins, labels: of_instances, warnings }) => {
                (recipes, stored) = (copied(&recipes, &origins.productions), copied(&stored, &origins.nonterminals));
                labels = of_instances;
                (useful, draft, idle) = (resolved.usefulness(), resolved, warnings);
            }
            // Without its demands the grammar has conflicts that are not its own, so it gets no table.
            Err(problem) => {
                diagnostics.push(*problem);
                draft.entries.clear();
            }
        }
    }
    let labels: Vec<(String, Vec<usize>)> = labels::starts(&draft, labels);
    if draft.productions.iter().any(|production| !production.guards.is_empty()) {
        match guards::resolve(&draft) {
            Ok((resolved, origins)) => {
                (recipes, stored) = (copied(&recipes, &origins.productions), copied(&stored, &origins.nonterminals));
                terminals.tokens = copied(&terminals.tokens, &origins.terminals);
                (useful, draft) = (resolved.usefulness(), resolved);
            }
            Err(overrun) => diagnostics.push(*overrun),
        }
    }
    let grammar: Option<Grammar> = draft.finish(&useful);
    if let Some(grammar) = grammar.as_ref().filter(|_| ast.syntax.is_some()) {
        diagnostics.extend(syntax::too_large(grammar));
    }
    let specify = || lexer_spec::specify(&ast.tokens, &terminals, grammar.as_ref(), &used, diagnostics);
    let specified: Option<Specified> = ast.tokens.external.is_none().then(specify);
    let Specified { spec, scanners, skips } = specified.unwrap_or_default();
    let lexer: Option<Spec> = ast.tokens.external.is_none().then_some(spec);
    if let Some(grammar) = grammar.as_ref().filter(|_| !has_errors(diagnostics)) {
        diagnostics.extend(conditions::never_kept(ast, &kept).chain(flags::untested(ast)).chain(idle));
        idle_prec::report(ast, grammar, diagnostics);
        inline_order::report(grammar, &recipes, diagnostics);
        if let Some(spec) = &lexer {
            let grammar: &Grammar = &guards::without_twins(grammar);
            line_ends::report(grammar, spec, diagnostics);
            bracketed::report(grammar, spec, diagnostics);
            mode_flow::report(ast, grammar, spec, diagnostics);
            spellings::report(ast, &terminals, diagnostics);
        }
        shadowed::report(&ast.tokens, diagnostics);
        untyped::report(&names, diagnostics);
    }
    ast.lints.silence(diagnostics);
    Lowered {
        grammar,
        lexer,
        scanners,
        skips,
        types,
        tokens: terminals.tokens,
        stored,
        recipes,
        actions,
        entries,
        labels,
        syntax,
    }
}
