//! The LR loop. It is inlined into each `parse`, so that the stack's top, the state and the lookahead stay in registers;
//! everything that happens at most once is out of line, and is passed values and not their addresses.

use crate::error::Error;
#[cfg(feature = "alloc")]
use crate::fork::{Fork, Parting, Replay};
#[cfg(feature = "alloc")]
use crate::forking::IfForks;
use crate::grammar::{Grammar, Stop, When};
use crate::machine::{MaybeShortcuts, Shortcuts};
use crate::source::{Fault, Lookahead, Read, Remainder, Source};
use crate::span::Span;
use crate::stack::{Cursor, States};
use crate::tables::{ACCEPT, FIRST_HOOK, Tables, corrupt};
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
    #[cfg(feature = "alloc")]
    let mut replay: IfForks<G::Forking, Replay<K>> = IfForks::new();
    let mut state: usize = start;
    let mut cell: usize = start;
    macro_rules! reduce {
        ($when:expr, $hook:expr, $at:expr) => {
            match G::reduce($when, $hook, state, &mut stack, args) {
                Ok(goto) => goto,
                Err(stop) => return Err(Error::stopped(vocabulary, stop, Span { start: $at, end: $at })),
            }
        };
    }
    macro_rules! forget_changed {
        () => {
            if let (true, Some(known)) = (S::asks(), &mut shortcuts) {
                known.keep(|| stack.unchanged());
            }
        };
    }
    loop {
        // Reductions that are the only move run before the next token is read.
        while cell < tables.first_state || tables.is_eager(cell) {
            if tables.is_eager(cell) {
                (state, cell) = (cell, tables.action(cell, 0));
            }
            cell = reduce!(When::AtOnce, cell, source.position());
        }
        while cell >= tables.first_state && !tables.is_eager(cell) {
            state = cell;
            if S::asks() {
                forget_changed!();
                stack.mark(state);
            }
            let states: States<'_, G::Value, G::SpanSlot> = stack.states();
            let known: Option<&Shortcuts> = if S::asks() { shortcuts.as_ref() } else { None };
            #[cfg_attr(not(feature = "alloc"), expect(unused_labels))]
            let read: Read<K, E> = 'read: {
                #[cfg(feature = "alloc")]
                if let Some(replay) = replay.get_mut().filter(|replay| replay.has_next()) {
                    match replay.next::<G, E, A>(args) {
                        Ok(held) => break 'read Ok(source.again(held)),
                        Err(stop) => return Err(Error::stopped(vocabulary, stop, Span::default())),
                    }
                }
                #[cfg(feature = "alloc")]
                let replay: &IfForks<G::Forking, Replay<K>> = &replay;
                source.next(
                    args,
                    #[inline(always)]
                    move |next| {
                        if !S::asks() {
                            return takes::<G, K, E, A>((state, states), next);
                        }
                        #[cfg(feature = "alloc")]
                        if let Some(replay) = replay.get() {
                            return replay.fork.accepts(&states.machine(G::tables(), state, known), next);
                        }
                        states.machine(G::tables(), state, known).accepts(next)
                    },
                )
            };
            let Lookahead { terminal, token, span } = match read {
                Ok(lookahead) => lookahead,
                Err((fault, span)) => {
                    return Err(refused::<G, K, E, A>(source.remainder(), (state, states), Err(fault), span));
                }
            };
            stack.look_at((terminal != tables.end()).then_some(span.start));
            cell = tables.action(state, terminal);
            if cell < tables.first_fused {
                stack.mark(state);
            }
            while cell < tables.first_fused {
                if cell < FIRST_HOOK {
                    if cell == ACCEPT {
                        return Ok(stack.reduce(1).abandon().take(0, |value| value));
                    }
                    #[cfg(feature = "alloc")]
                    if let Some(replay) = replay.get_mut() {
                        let states: States<'_, G::Value, G::SpanSlot> = stack.states();
                        let parting =
                            Parting::<G, K, E, A> { replay, state, states, lookahead: (terminal, span), args };
                        let choice: Result<Option<usize>, Error<E>>;
                        (source, choice) = source.lend(parting);
                        if let Some(rival) = choice? {
                            cell = rival;
                            continue;
                        }
                    }
                    source.give_back(token);
                    return Err(refused::<G, K, E, A>(source.remainder(), stack.marked(), Ok(terminal), span));
                }
                cell = match G::reduce(When::OnLookahead, cell, state, &mut stack, args) {
                    Ok(goto) => goto,
                    Err(stop) => {
                        source.give_back(token);
                        return Err(stopped::<G, K, E, A>(source.remainder(), stack.marked(), stop, terminal, span));
                    }
                };
                if cell >= tables.first_state {
                    (state, cell) = (cell, tables.action(cell, terminal));
                }
            }
            forget_changed!();
            macro_rules! shift {
                ($terminal:expr) => {
                    let pushed: Result<(), Stop<E>> = stack.push_with(
                        state,
                        span,
                        #[inline(always)]
                        || match (G::plain($terminal), { token }) {
                            (Some(value), _) => Ok(value),
                            (None, Some(token)) => {
                                G::shift($terminal, token, args).map_err(|error| Stop::Action(error, span))
                            }
                            (None, None) => corrupt(),
                        },
                    );
                    if let Err(stop) = pushed {
                        return Err(Error::stopped(vocabulary, stop, span));
                    }
                };
            }
            if cell >= tables.first_state {
                shift!(terminal);
                continue;
            }
            // A token that is a whole alternative, such as a number or a name, is converted and reduced with no dispatch.
            // Those that are alike share a path, since which of them comes is hard to predict.
            macro_rules! leaves {
                ($($leaf:literal)*) => {$(
                    if let Some(known) = tables.leaf($leaf)
                        && cell.wrapping_sub(tables.first_fused + $leaf) < G::LEAF_RUNS[$leaf]
                    {
                        let is_alone: bool = const { G::LEAF_RUNS[$leaf] == 1 };
                        let hook: usize = if is_alone { FIRST_HOOK + $leaf } else { tables.after_shift(cell) };
                        shift!(if is_alone { known } else { terminal });
                        cell = reduce!(When::Leaf(FIRST_HOOK + $leaf), hook, span.end);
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
    (state, states): (usize, States<'_, G::Value, G::SpanSlot>),
    terminal: usize,
) -> bool {
    #[cfg(feature = "alloc")]
    if let Some(fork) = IfForks::<G::Forking, Fork>::new().get() {
        return fork.accepts(&states.machine(G::tables(), state, None), terminal);
    }
    states.machine(G::tables(), state, None).accepts(terminal)
}

/// The error for a reduction that failed before `terminal`. It may have run by default, for a token that cannot come
/// here, and then the syntax error is first.
#[cold]
#[inline(never)]
fn stopped<'input, G: Grammar<'input, K, E, A>, K, E, A>(
    rest: impl Remainder,
    (state, states): (usize, States<'_, G::Value, G::SpanSlot>),
    stop: Stop<E>,
    terminal: usize,
    span: Span,
) -> Error<E> {
    if G::ALWAYS_LOOKS_AHEAD || takes::<G, K, E, A>((state, states), terminal) {
        return Error::stopped(G::vocabulary(), stop, Span { start: span.start, end: span.start });
    }
    refused::<G, K, E, A>(rest, (state, states), Ok(terminal), span)
}

/// The error for what was `found` by a parser in `state`.
#[cold]
#[inline(never)]
fn refused<'input, G: Grammar<'input, K, E, A>, K, E, A>(
    rest: impl Remainder,
    (state, states): (usize, States<'_, G::Value, G::SpanSlot>),
    found: Result<usize, Fault<E>>,
    span: Span,
) -> Error<E> {
    let accepts = |terminal: usize| -> bool { takes::<G, K, E, A>((state, states), terminal) };
    Error::refused(G::vocabulary(), found, span, &accepts, rest.could_continue(span.start, accepts))
}
