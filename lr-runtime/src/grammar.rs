//! What `grammar!` implements.

#[cfg(feature = "alloc")]
use crate::error::ErrorInfo;
pub use crate::failure::Stop;
use crate::forking::Forking;
use crate::span::{Span, SpanSlot};
use crate::stack::{Cursor, Done, Entries, Reduction, Setting};
use crate::tables::Tables;
use crate::terminal::Vocabulary;

/// A grammar whose tokens are `K`, whose actions fail with `E`, and whose parameters are the tuple `A`.
///
/// Those are parameters and not associated types so that a public grammar may use private types.
pub trait Grammar<'input, K, E, A> {
    /// An enum with a variant for each type on the stack.
    type Value;
    /// [`Span`] if anything asks where a symbol is, else `()`.
    type SpanSlot: SpanSlot;
    /// Whether errors of the user's lexer other than `()` convert into `E`.
    type Conversion;
    /// Whether its table has forks.
    type Forking: Forking;
    /// A bit for each terminal that a repair may insert.
    const INSERTABLE: &'static [u8] = &[];
    /// Whether some skip has an action.
    const SKIP_ACTIONS: bool = false;
    /// Whether those actions run for the skips at the end of an input that recovery gives up on.
    const KEEPS_LAST_SKIPS: bool = false;
    /// `#[lookahead(always)]`: no reduction runs by default.
    const ALWAYS_LOOKS_AHEAD: bool = false;
    /// Whether the stack holds an `ErrorInfo` for `error`.
    const HAS_ERROR_INFO: bool = false;
    /// For each leaf, how many leaves from it on have their actions in one function; 0 if it is counted with an earlier one.
    const LEAF_RUNS: [usize; 3] = [1; 3];

    /// The parse table. Generated code returns a constant, so that the optimiser folds it into the driver.
    fn tables() -> &'static Tables<'static>;

    /// What messages call the terminals.
    fn vocabulary() -> &'static Vocabulary;

    /// [`Self::INSERTABLE`], unless the grammar is made at run time.
    #[inline(always)]
    fn insertable() -> &'static [u8] {
        Self::INSERTABLE
    }

    /// Whether `recover` may repair, as it does unless the grammar says `#[recover(no_repair)]`.
    #[inline(always)]
    fn repairs() -> bool {
        true
    }

    /// Hears that recovery passes over the text at `span`, which is this terminal or none.
    #[inline(always)]
    fn lose(_terminal: Option<usize>, _span: Span, _args: &mut A) {}

    /// Hears that recovery drops the top `count` symbols.
    #[inline(always)]
    fn abandon(_count: usize, _args: &mut A) {}

    /// The value to put on the stack for an inserted terminal, or for `error`.
    fn missing(_terminal: usize, _args: &mut A) -> Self::Value {
        crate::tables::corrupt()
    }

    /// The value to put on the stack for `error`, if it [has one](Self::HAS_ERROR_INFO).
    #[cfg(feature = "alloc")]
    fn error_info(_info: ErrorInfo<K>) -> Self::Value {
        crate::tables::corrupt()
    }

    /// A copy of one of the user's tokens, for that value.
    fn copy(_token: &K) -> K {
        crate::tables::corrupt()
    }

    /// The terminal of one of the user's tokens, or any larger number if it has none.
    #[inline(always)]
    fn classify(_token: &K, _args: &A) -> usize {
        usize::MAX
    }

    /// The value to put on the stack for `token`.
    fn shift(terminal: usize, token: K, args: &mut A) -> Result<Self::Value, E>;

    /// The same, if it does not depend on the token. The driver then need not check that it has one.
    #[inline(always)]
    fn plain(_terminal: usize) -> Option<Self::Value> {
        None
    }

    /// Runs the action, if it has one, of the marked skip with this number.
    #[inline(always)]
    fn skip(_which: usize, _token: K, _args: &mut A) -> Result<(), E> {
        Ok(())
    }

    /// Runs the hook with this cell, and returns the goto after it. Only an empty hook reads `state`.
    fn reduce(
        when: When,
        hook: usize,
        state: usize,
        stack: &mut Cursor<'_, Self::Value, Self::SpanSlot>,
        args: &mut A,
    ) -> Result<usize, Stop<E>>;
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
    /// The hook is a leaf, whose actions are in one function with those of the hook with this cell.
    Leaf(usize),
}

/// Gives the error of an action the span of its alternative.
#[inline(always)]
pub fn locate<T, E>(result: Result<T, E>, span: Span) -> Result<T, (E, Span)> {
    match result {
        Ok(value) => Ok(value),
        Err(error) => Err((error, span)),
    }
}

/// Runs the actions of the hook with this cell. It is a pointer, since a call through `FnOnce` is not always inlined.
type Actions<V, P, E, A> = for<'r> fn(usize, Entries<'r, V, P>, Setting<'r, P>, &mut A) -> Result<Done<'r>, (E, Span)>;

/// What a hook does to the states.
#[derive(Clone, Copy)]
pub struct Reduce {
    /// How many symbols it takes.
    pub length: usize,
    /// Its goto column.
    pub column: usize,
    /// Its goto, if that is the same in every state; else 0.
    pub goto: usize,
}

impl Reduce {
    /// That of the hook with this cell.
    #[inline(always)]
    pub fn of(tables: &Tables<'_>, hook: usize) -> Self {
        let (length, column): (usize, usize) = tables.hook(hook);
        Self { length, column, goto: 0 }
    }

    /// Reduces in `state` with `actions`, which is given `hook` and `args`. Returns the goto.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn run<V, P: SpanSlot, E, A>(
        self,
        tables: &Tables<'_>,
        actions: Actions<V, P, E, A>,
        hook: usize,
        state: usize,
        stack: &mut Cursor<'_, V, P>,
        args: &mut A,
    ) -> Result<usize, Stop<E>> {
        let is_empty: bool = self.length == 0 && tables.empty_hooks > 0;
        let reduction: Reduction<'_, '_, V, P> =
            if is_empty { stack.reduce_empty(state)? } else { stack.reduce(self.length) };
        let goto: usize = if self.goto == 0 { tables.goto(reduction.below(), self.column) } else { self.goto };
        match reduction.run(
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
    hook: usize,
    state: usize,
    stack: &mut Cursor<'_, V, P>,
    nothing: fn() -> V,
) -> Result<usize, Stop<E>> {
    #[inline(always)]
    fn actions<'r, V, P: SpanSlot, E>(
        _: usize,
        entries: Entries<'r, V, P>,
        setting: Setting<'r, P>,
        nothing: &mut fn() -> V,
    ) -> Result<Done<'r>, (E, Span)> {
        Ok(entries.symbols(setting).finish(nothing()))
    }
    Reduce::of(tables, hook).run(tables, actions, hook, state, stack, &mut { nothing })
}

/// Stops a parser that found a value of the wrong type, with no code to drop it.
#[inline(always)]
pub fn mismatch<V>(value: V) -> ! {
    core::mem::forget(value);
    crate::tables::corrupt()
}

/// `list` with `item` at its end.
#[cfg(feature = "alloc")]
#[inline]
pub fn pushed<T>(mut list: alloc::vec::Vec<T>, item: T) -> alloc::vec::Vec<T> {
    list.push(item);
    list
}
