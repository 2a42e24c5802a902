//! What a parse runs: a grammar's tables, and the code that makes values.

use crate::error::{Error, SourceOf, Stop};
use crate::lex::Skips;
use crate::machine::Forking;
use crate::span::{Span, SpanSlot};
use crate::stack::{Done, Entries, Reducing, Setting, StackMut};
use crate::terminal::Names;
use lr_tables::{Hook, LEAVES, Move, Reduction, Shapes, State, Tables, TerminalIdx, corrupt};

/// A grammar that lives for `'g`, as a value. For a compiled one it has no size, and all that it gives is constant.
pub trait Language<'g>: Copy {
    /// What its parser keeps for forks.
    type Forking: Forking;

    /// Its parse table.
    fn tables(self) -> &'g Tables<'g>;
    /// What its terminals and rules are called.
    fn names(self) -> Names<'g>;
    /// What its reductions add to a tree.
    fn shapes(self) -> &'g Shapes<'g>;
}

/// What hears of the tokens and reductions of one parse: the user's actions, the builder of a tree, or nothing.
pub trait Hooks<'g> {
    /// The grammar.
    type Language: Language<'g>;
    /// A token, as its source gives it.
    type Token;
    /// What the stack holds for a symbol.
    type Value;
    /// What an action fails with.
    type Error;
    /// What the stack remembers of where a symbol is.
    type SpanSlot: SpanSlot;

    /// The skips that [`Self::skip`] hears of.
    const SKIPS: Skips = Skips::Silent;
    /// `#[lookahead(always)]`: no reduction runs by default.
    const ALWAYS_LOOKS_AHEAD: bool = false;
    /// Whether the value of `error` is made by `error_info`, and not by [`Self::missing`].
    const HAS_ERROR_INFO: bool = false;
    /// Finds the source of what an action fails with.
    const ERROR_SOURCE: SourceOf<Self::Error> = SourceOf::NONE;
    /// Whether it builds a tree, and so needs no value for a token that is inserted.
    const BUILDS_TREE: bool = false;
    /// For each leaf, how many leaves from it on have their actions in one function; 0 if it is counted with an earlier one.
    const LEAF_RUNS: [usize; LEAVES] = [1; LEAVES];

    /// The grammar.
    fn language(&self) -> Self::Language;

    /// The terminal of one of the user's tokens, or any larger number if it has none.
    fn classify(&self, _token: &Self::Token) -> TerminalIdx {
        corrupt()
    }

    /// The value of `token`.
    fn shift(&mut self, terminal: TerminalIdx, token: Self::Token) -> Result<Self::Value, Self::Error>;

    /// The value of every token of this `terminal`, if it is always the same. The driver then need not check that it has one.
    #[inline(always)]
    fn plain(_terminal: TerminalIdx) -> Option<Self::Value> {
        None
    }

    /// Hears of the skip with this number.
    #[inline(always)]
    fn skip(&mut self, _which: usize, _token: Self::Token) -> Result<(), Self::Error> {
        Ok(())
    }

    /// Reduces by `hook`, and returns the goto after it. Only an empty hook reads `state`.
    fn reduce(
        &mut self,
        when: When,
        hook: Hook,
        state: State,
        stack: &mut StackMut<'_, Self::Value, Self::SpanSlot>,
    ) -> Result<Move, Stop<Self::Error>>;

    /// The value of a terminal that recovery inserts, or of `error`.
    fn missing(&mut self, _terminal: TerminalIdx) -> Self::Value {
        corrupt()
    }

    /// The value of `error_info`.
    #[cfg(feature = "alloc")]
    fn error_info(_info: crate::error::ErrorInfo<Self::Token, Names<'g>>) -> Self::Value {
        corrupt()
    }

    /// A copy of one of the user's tokens, for that value.
    fn copy(_token: &Self::Token) -> Self::Token {
        corrupt()
    }

    /// Hears that recovery passes over the text at `span`, which is this terminal or none.
    fn lose(&mut self, _terminal: Option<TerminalIdx>, _span: Span) {}

    /// Hears that recovery drops the top `count` symbols.
    fn abandon(&mut self, _count: usize) {}
}

/// What a caller knows of when a hook runs. Most hooks run at only one of the driver's two calls, and as this is a constant
/// there, the other has no code for them.
#[derive(Clone, Copy)]
pub enum When {
    /// It knows nothing.
    Unknown,
    /// The next token has not been read.
    AtOnce,
    /// It has.
    OnLookahead,
    /// The hook is a leaf, whose actions are in one function with those of this one.
    Leaf(Hook),
}

/// Runs the actions of a hook. It is a pointer, since a call through `FnOnce` is not always inlined.
type Actions<V, P, E, A> = for<'r> fn(Hook, Entries<'r, V, P>, Setting<'r, P>, &mut A) -> Result<Done<'r>, (E, Span)>;

/// What a hook does to the states. Generated code fills in as much of it with constants as it can.
#[derive(Clone, Copy)]
pub struct Reduce {
    /// How many symbols it takes.
    pub length: usize,
    /// Its goto column.
    pub column: usize,
    /// Its goto, if that is the same in every state.
    pub goto: Option<Move>,
}

impl Reduce {
    /// That of `hook`.
    #[inline(always)]
    pub fn of(tables: &Tables<'_>, hook: Hook) -> Self {
        let Reduction { length, column } = tables.reduction(hook);
        Self { length, column, goto: None }
    }

    /// Reduces in `state` with `actions`, which is given `hook` and `args`. Returns the goto.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn run<V, P: SpanSlot, E, A>(
        self,
        tables: &Tables<'_>,
        actions: Actions<V, P, E, A>,
        hook: Hook,
        state: State,
        stack: &mut StackMut<'_, V, P>,
        args: &mut A,
    ) -> Result<Move, Stop<E>> {
        let is_empty: bool = self.length == 0 && tables.has_empty_hooks;
        let symbols: Reducing<'_, '_, V, P> =
            if is_empty { stack.reduce_empty(state)? } else { stack.reduce(self.length) };
        let goto: Move = match self.goto {
            Some(goto) => goto,
            None => tables.goto(symbols.below(), self.column),
        };
        match symbols.run(
            #[inline(always)]
            |entries, setting| actions(hook, entries, setting, args),
        ) {
            Ok(()) => Ok(goto),
            Err((error, span)) => Err(Stop::Action(error, span)),
        }
    }
}

/// The hook of every production that has no values: `nothing` makes the variant for that.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn reduce_plain<V, P: SpanSlot, E>(
    tables: &Tables<'_>,
    hook: Hook,
    state: State,
    stack: &mut StackMut<'_, V, P>,
    nothing: fn() -> V,
) -> Result<Move, Stop<E>> {
    #[inline(always)]
    fn actions<'r, V, P: SpanSlot, E>(
        _: Hook,
        entries: Entries<'r, V, P>,
        setting: Setting<'r, P>,
        nothing: &mut fn() -> V,
    ) -> Result<Done<'r>, (E, Span)> {
        Ok(entries.symbols(setting).finish(nothing()))
    }
    Reduce::of(tables, hook).run(tables, actions, hook, state, stack, &mut { nothing })
}

/// The [`Forking`] of the grammar of `H`.
pub type Forks<'g, H> = <<H as Hooks<'g>>::Language as Language<'g>>::Forking;

/// The error of a parse with the hooks `H`.
pub type Failed<'g, H> = Error<<H as Hooks<'g>>::Error, Names<'g>>;
