//! Any grammar as one whose only actions build a tree. The driver and recovery run it as they do the grammar itself.

use super::build::Builder;
use super::store::NodeKind;
use crate::grammar::{Grammar, Stop, When, reduce_plain};
use crate::lexer::{Layout, LexerTables, Lexicon, Match};
use crate::shapes::Shaped;
use crate::source::Text;
use crate::span::{Span, SpanSlot};
use crate::stack::Cursor;
use crate::tables::Tables;
use crate::terminal::Vocabulary;
use core::convert::Infallible;

/// The grammar `G`, whose own actions fail with `E` and see the parameters `A`.
///
/// Its stack keeps a `P` for each symbol. Only the error for an ambiguity needs that to be a span.
pub struct Building<G, E, A, P>(G, E, A, P);

impl<'input, G, S, E, A, P: SpanSlot> Grammar<'input, Text<'input, S>, Infallible, Builder> for Building<G, E, A, P>
where
    G: Grammar<'input, Text<'input, S>, E, A> + Shaped,
    S: ?Sized,
{
    type Value = ();
    type SpanSlot = P;
    type Conversion = G::Conversion;
    type Forking = G::Forking;
    const SKIP_ACTIONS: bool = true;
    const KEEPS_LAST_SKIPS: bool = true;

    #[inline(always)]
    fn tables() -> &'static Tables<'static> {
        G::tables()
    }

    #[inline(always)]
    fn vocabulary() -> &'static Vocabulary {
        G::vocabulary()
    }

    fn insertable() -> &'static [u8] {
        G::insertable()
    }

    fn repairs() -> bool {
        G::repairs()
    }

    fn missing(terminal: usize, builder: &mut Builder) {
        let [symbol, name]: [u32; 2] = G::shapes().terminal(terminal);
        if terminal == G::vocabulary().error {
            builder.shift_error(symbol);
        } else {
            builder.shift(NodeKind::Missing, [symbol, name], Span::default());
        }
    }

    fn lose(terminal: Option<usize>, span: Span, builder: &mut Builder) {
        builder.lose(terminal.map_or(0, |terminal| G::shapes().terminal(terminal)[1]), span);
    }

    fn abandon(count: usize, builder: &mut Builder) {
        builder.abandon(count);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shift(terminal: usize, token: Text<'input, S>, builder: &mut Builder) -> Result<(), Infallible> {
        builder.shift(NodeKind::Token, G::shapes().terminal(terminal), token.span());
        Ok(())
    }

    #[inline]
    fn skip(which: usize, token: Text<'input, S>, builder: &mut Builder) -> Result<(), Infallible> {
        builder.skip(G::shapes().skip(which), token.span());
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reduce(
        _: When,
        hook: usize,
        state: usize,
        stack: &mut Cursor<'_, (), Self::SpanSlot>,
        builder: &mut Builder,
    ) -> Result<usize, Stop<Infallible>> {
        let goto: usize = reduce_plain(G::tables(), hook, state, stack, || ())?;
        reduce::<G>(hook, builder);
        Ok(goto)
    }
}

/// The driver reduces in several places, which share this.
#[inline(never)]
fn reduce<G: Shaped>(hook: usize, builder: &mut Builder) {
    builder.reduce(G::shapes(), hook);
}

impl<L: Lexicon, E, A, P> Lexicon for Building<L, E, A, P> {
    type Input = L::Input;
    const LAYOUT: Layout = L::LAYOUT;
    const TELLS_EVERY_SKIP: bool = true;

    #[inline(always)]
    fn skipping_modes() -> &'static [u8] {
        L::skipping_modes()
    }

    #[inline(always)]
    fn layout() -> Layout {
        L::layout()
    }

    #[inline(always)]
    fn joins() -> &'static [u8] {
        L::joins()
    }

    #[inline(always)]
    fn tables() -> &'static LexerTables {
        L::tables()
    }

    #[inline]
    fn scan(which: usize, opening: &L::Input, rest: &L::Input) -> Option<usize> {
        L::scan(which, opening, rest)
    }

    #[inline(always)]
    fn run_code(input: &[u8], start: usize, mode: usize) -> Option<Match> {
        L::run_code(input, start, mode)
    }
}
