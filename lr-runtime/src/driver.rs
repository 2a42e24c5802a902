//! The LR loop. It is inlined into each `parse`, so that the stack's top, the state and the lookahead stay in registers;
//! everything that happens at most once is out of line, and is passed values and not their addresses.

use crate::error::Error;
use crate::grammar::{Grammar, Stop};
use crate::machine::{Machine, Shortcuts};
use crate::source::{Fault, Lookahead, Remainder, Source};
use crate::span::Span;
use crate::stack::{Cursor, States};
use crate::tables::{ACCEPT, ERROR, FIRST_HOOK, Tables, corrupt};
use crate::terminal::Vocabulary;

/// Parses from the state `start` to the value of its entry point.
#[inline(always)]
pub fn drive<'input, G: Grammar<'input, K, E, A>, S: Source<K, E, A>, K, E, A>(
    start: usize,
    mut source: S,
    mut stack: Cursor<'_, G::Value, G::SpanSlot>,
    args: &mut A,
) -> Result<G::Value, Error<E>> {
    let tables: &Tables<'_> = G::tables();
    let vocabulary: &'static Vocabulary = G::vocabulary();
    let mut shortcuts: Option<Shortcuts> = S::asks().then(Shortcuts::default);
    let mut state: usize = start;
    let mut cell: usize = start;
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
            let unchanged: usize = stack.mark();
            shortcuts.iter_mut().for_each(|known| known.keep(unchanged));
            let machine: Machine<'_, _> = stack.marked().machine(tables, reader, shortcuts.as_ref());
            let Lookahead { terminal, token, span } = match source.next(args, move |next| machine.accepts(next)) {
                Ok(lookahead) => lookahead,
                Err((fault, span)) => {
                    return Err(refused::<G, K, E, A>(source.remainder(), reader, stack.marked(), Err(fault), span));
                }
            };
            (state, cell) = (reader, tables.action(reader, terminal));
            while cell < tables.first_fused {
                let stop: Option<Stop<E>> = match cell {
                    ERROR => None,
                    ACCEPT => return Ok(stack.reduce(1).take(0)),
                    hook => match G::reduce(hook, state, &mut stack, args) {
                        Ok(goto) => {
                            cell = goto;
                            if cell >= tables.first_state {
                                (state, cell) = (cell, tables.action(cell, terminal));
                            }
                            continue;
                        }
                        Err(stop) => Some(stop),
                    },
                };
                // A reduction by default may have run for a token that cannot come here. The syntax error is then first.
                let stop: Option<Stop<E>> = stop.filter(|_| takes::<G, K, E, A>(reader, stack.marked(), terminal));
                return Err(match stop {
                    Some(stop) => Error::stopped(vocabulary, stop, Span { start: span.start, end: span.start }),
                    None => refused::<G, K, E, A>(source.remainder(), reader, stack.marked(), Ok(terminal), span),
                });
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

/// Whether a parser in `state` would take `terminal`.
#[cold]
#[inline(never)]
fn takes<'input, G: Grammar<'input, K, E, A>, K, E, A>(
    state: usize,
    states: States<'_, G::Value, G::SpanSlot>,
    terminal: usize,
) -> bool {
    states.machine(G::tables(), state, None).accepts(terminal)
}

/// The error for what was `found` by a parser in `state`.
#[cold]
#[inline(never)]
fn refused<'input, G: Grammar<'input, K, E, A>, K, E, A>(
    rest: impl Remainder,
    state: usize,
    states: States<'_, G::Value, G::SpanSlot>,
    found: Result<usize, Fault<E>>,
    span: Span,
) -> Error<E> {
    let machine: Machine<'_, _> = states.machine(G::tables(), state, None);
    let accepts = |terminal: usize| -> bool { machine.accepts(terminal) };
    Error::refused(G::vocabulary(), found, span, &accepts, rest.could_continue(span.start, accepts))
}
