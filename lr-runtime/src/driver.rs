//! The LR loop. It is inlined into each `parse`, so that the stack's top, the state and the lookahead stay in registers;
//! everything that happens at most once is out of line, and is passed values and not their addresses.

use crate::error::Error;
use crate::grammar::{Grammar, Stop};
use crate::source::{Fault, Lookahead, Remainder, Source};
use crate::span::Span;
use crate::stack::{Cursor, States};
use crate::tables::{ACCEPT, ERROR, FIRST_HOOK, Tables, corrupt};
use crate::terminal::Vocabulary;

/// Parses from the state `start` to the value of its entry point.
#[inline(always)]
pub fn drive<'input, G: Grammar<'input, K, E, A>, K, E, A>(
    start: usize,
    mut source: impl Source<K, E, A>,
    mut stack: Cursor<'_, G::Value, G::Place>,
    args: &mut A,
) -> Result<G::Value, Error<E>> {
    let (tables, vocabulary): (&Tables<'_>, &'static Vocabulary) = (G::TABLES, G::VOCABULARY);
    let (mut cell, mut state): (usize, usize) = (start, start);
    macro_rules! reduce {
        ($hook:expr, $at:expr) => {
            match G::reduce($hook, state, &mut stack, args) {
                Ok(goto) => goto,
                Err(stop) => return Err(Error::stopped(vocabulary, stop, Span { start: $at, end: $at })),
            }
        };
    }
    loop {
        // Reductions that are the only move run before the next token is read.
        while cell < tables.first_state || tables.is_eager(cell) {
            if tables.is_eager(cell) {
                (state, cell) = (cell, tables.action(cell, 0));
            }
            cell = reduce!(cell, source.position());
        }
        while cell >= tables.first_state && !tables.is_eager(cell) {
            let reader: usize = cell;
            stack.mark();
            let states: States<'_, G::Value, G::Place> = stack.marked();
            let accepts =
                move |terminal: usize| tables.accepts(reader, states.depth(), |at| states.below(at), terminal);
            let Lookahead { terminal, token, span } = match source.next(args, accepts) {
                Ok(lookahead) => lookahead,
                Err((fault, span)) => {
                    return Err(refused::<G, K, E, A>(source.remainder(), reader, stack.marked(), Err(fault), span));
                }
            };
            (state, cell) = (reader, tables.action(reader, terminal));
            while cell < tables.first_fused {
                cell = match cell {
                    ERROR => {
                        return Err(refused::<G, K, E, A>(
                            source.remainder(),
                            reader,
                            stack.marked(),
                            Ok(terminal),
                            span,
                        ));
                    }
                    ACCEPT => return Ok(stack.reduce(1).take(0)),
                    hook => reduce!(hook, span.start),
                };
                if cell >= tables.first_state {
                    (state, cell) = (cell, tables.action(cell, terminal));
                }
            }
            macro_rules! shift {
                ($terminal:expr) => {
                    let Some(token) = token else { corrupt() };
                    let value: G::Value = match G::shift($terminal, token, args) {
                        Ok(value) => value,
                        Err(error) => return Err(Error::stopped(vocabulary, Stop::Action(error, span), span)),
                    };
                    if stack.push(state, value, span).is_err() {
                        return Err(Error::stopped(vocabulary, Stop::TooDeep, span));
                    }
                };
            }
            if cell >= tables.first_state {
                shift!(terminal);
                continue;
            }
            // A token that is a whole alternative, such as a number or a name, is converted and reduced with no dispatch.
            macro_rules! leaves {
                ($($leaf:literal)*) => {$(
                    if let Some(known) = tables.leaf($leaf).filter(|_| cell == tables.first_fused + $leaf) {
                        shift!(known);
                        cell = reduce!(FIRST_HOOK + $leaf, span.end);
                        continue;
                    }
                )*};
            }
            leaves!(0 1 2);
            shift!(terminal);
            cell = tables.after_shift(cell);
            break;
        }
    }
}

/// The error for what was `found` by a parser in `state`.
#[cold]
#[inline(never)]
fn refused<'input, G: Grammar<'input, K, E, A>, K, E, A>(
    rest: impl Remainder,
    state: usize,
    states: States<'_, G::Value, G::Place>,
    found: Result<usize, Fault<E>>,
    span: Span,
) -> Error<E> {
    let accepts = |terminal: usize| G::TABLES.accepts(state, states.depth(), |at| states.below(at), terminal);
    Error::refused(G::VOCABULARY, found, span, &accepts, rest.could_continue(span.start, accepts))
}
