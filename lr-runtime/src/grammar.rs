//! What `grammar!` implements, and how that becomes the values that a parse runs on.

use crate::error::{SourceOf, Stop};
use crate::lex::{Input, Match, Patterns, Skips, follow};
use crate::machine::Forking;
use crate::parse::{Hooks, Language, When};
use crate::span::SpanSlot;
use crate::stack::StackMut;
use crate::terminal::Names;
use core::marker::PhantomData;
use lr_tables::{Hook, LEAVES, LexerTables, Move, Shapes, State, Tables, TerminalIdx, corrupt};

/// The tables of a grammar. Each is a constant, which the optimiser folds into the driver, over bytes that are a static.
pub trait Packed {
    /// What its parser keeps for forks.
    type Forking: Forking;
    /// Its parse table.
    const TABLES: &'static Tables<'static>;
    /// What its terminals and rules are called.
    const NAMES: Names<'static>;
    /// What its reductions add to a tree.
    const SHAPES: &'static Shapes<'static>;
}

/// A grammar that reads text. [`Patterns`] describes its items.
#[expect(missing_docs)]
pub trait Lexicon: Packed {
    type Input: Input + ?Sized;
    const LEXER: &'static LexerTables<'static>;

    fn scan(which: usize, opening: &Self::Input, rest: &Self::Input) -> Option<usize>;

    #[inline(always)]
    fn run_code(_input: &[u8], _start: usize, _mode: usize) -> Option<Match> {
        None
    }
}

/// A grammar whose tokens are `K`, whose actions fail with `E`, and whose parameters are the tuple `A`. [`Hooks`] describes
/// its items.
///
/// Those are parameters and not associated types so that a public grammar may use private types.
#[expect(missing_docs)]
pub trait Grammar<'input, K, E, A>: Packed {
    type Value;
    type SpanSlot: SpanSlot;
    /// Whether errors of the user's lexer other than `()` convert into `E`.
    type Conversion;
    const SKIPS: Skips = Skips::Silent;
    const ALWAYS_LOOKS_AHEAD: bool = false;
    const HAS_ERROR_INFO: bool = false;
    const ERROR_SOURCE: SourceOf<E> = SourceOf::NONE;
    const LEAF_RUNS: [usize; LEAVES];

    fn classify(_token: &K, _args: &A) -> usize {
        corrupt()
    }

    fn shift(terminal: usize, token: K, args: &mut A) -> Result<Self::Value, E>;

    fn plain(terminal: usize) -> Option<Self::Value>;

    #[inline(always)]
    fn skip(_which: usize, _token: K, _args: &mut A) -> Result<(), E> {
        Ok(())
    }

    fn reduce(
        when: When,
        hook: Hook,
        state: State,
        stack: &mut StackMut<'_, Self::Value, Self::SpanSlot>,
        args: &mut A,
    ) -> Result<Move, Stop<E>>;

    fn missing(terminal: usize, args: &mut A) -> Self::Value;

    #[cfg(feature = "alloc")]
    fn error_info(_info: crate::error::ErrorInfo<K>) -> Self::Value {
        corrupt()
    }

    fn copy(_token: &K) -> K {
        corrupt()
    }
}

/// The grammar `G` as a value.
pub struct Compiled<G>(PhantomData<fn() -> G>);

impl<G> Compiled<G> {
    /// The only one.
    pub const VALUE: Self = Self(PhantomData);
}

impl<G> Clone for Compiled<G> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<G> Copy for Compiled<G> {}

impl<G: Packed> Language<'static> for Compiled<G> {
    type Forking = G::Forking;

    #[inline(always)]
    fn tables(self) -> &'static Tables<'static> {
        G::TABLES
    }

    #[inline(always)]
    fn names(self) -> Names<'static> {
        G::NAMES
    }

    #[inline(always)]
    fn shapes(self) -> &'static Shapes<'static> {
        G::SHAPES
    }
}

impl<G: Lexicon> Patterns for Compiled<G> {
    type Input = G::Input;
    const MAY_HAVE_LAYOUT: bool = !G::LEXER.layout.roles.is_empty();

    #[inline(always)]
    fn lexer<'a>(self) -> &'a LexerTables<'a>
    where
        Self: 'a,
    {
        G::LEXER
    }

    #[inline(always)]
    fn scan(self, which: usize, opening: &G::Input, rest: &G::Input) -> Option<usize> {
        G::scan(which, opening, rest)
    }

    #[inline(always)]
    fn run_code(self, input: &[u8], start: usize, mode: usize) -> Option<Match> {
        G::run_code(input, start, mode)
    }
}

/// Reads the rest of a token by the tables, for generated code that is in `state` at `at`.
#[cold]
#[inline(never)]
pub fn resume<G: Lexicon>(input: &[u8], at: usize, state: usize) -> Match {
    follow(Compiled::<G>::VALUE, input, at, state)
}

/// The actions of the grammar `G`, with the parameters that they see.
pub struct Actions<'input, G, K, E, A>(pub(crate) A, Mentions<(&'input (), K), (G, E)>);

/// Mentions what is taken and what is given, and holds neither.
type Mentions<Taken, Given> = PhantomData<fn(Taken) -> Given>;

impl<G, K, E, A> Actions<'_, G, K, E, A> {
    #[inline(always)]
    pub fn new(args: A) -> Self {
        Self(args, PhantomData)
    }
}

impl<'input, G: Grammar<'input, K, E, A>, K, E, A> Hooks<'static> for Actions<'input, G, K, E, A> {
    type Language = Compiled<G>;
    type Token = K;
    type Value = G::Value;
    type Error = E;
    type SpanSlot = G::SpanSlot;
    const SKIPS: Skips = G::SKIPS;
    const ALWAYS_LOOKS_AHEAD: bool = G::ALWAYS_LOOKS_AHEAD;
    const HAS_ERROR_INFO: bool = G::HAS_ERROR_INFO;
    const ERROR_SOURCE: SourceOf<E> = G::ERROR_SOURCE;
    const LEAF_RUNS: [usize; LEAVES] = G::LEAF_RUNS;

    #[inline(always)]
    fn language(&self) -> Compiled<G> {
        Compiled::VALUE
    }

    #[inline(always)]
    fn classify(&self, token: &K) -> TerminalIdx {
        TerminalIdx(G::classify(token, &self.0))
    }

    #[inline(always)]
    fn shift(&mut self, terminal: TerminalIdx, token: K) -> Result<G::Value, E> {
        G::shift(terminal.0, token, &mut self.0)
    }

    #[inline(always)]
    fn plain(terminal: TerminalIdx) -> Option<G::Value> {
        G::plain(terminal.0)
    }

    #[inline(always)]
    fn skip(&mut self, which: usize, token: K) -> Result<(), E> {
        G::skip(which, token, &mut self.0)
    }

    #[inline(always)]
    fn reduce(
        &mut self,
        when: When,
        hook: Hook,
        state: State,
        stack: &mut StackMut<'_, G::Value, G::SpanSlot>,
    ) -> Result<Move, Stop<E>> {
        G::reduce(when, hook, state, stack, &mut self.0)
    }

    fn missing(&mut self, terminal: TerminalIdx) -> G::Value {
        G::missing(terminal.0, &mut self.0)
    }

    #[cfg(feature = "alloc")]
    fn error_info(info: crate::error::ErrorInfo<K>) -> G::Value {
        G::error_info(info)
    }

    fn copy(token: &K) -> K {
        G::copy(token)
    }
}
