//! What the driver of `parse` does at a fork: it reads ahead until one reading is left, and keeps what it read.

use super::flat::{Flat, Progress};
use super::graph::Ground;
use super::rivals::Rivals;
use super::{Fed, Fork};
use crate::error::Error;
use crate::grammar::{Grammar, Stop};
use crate::machine::Machine;
use crate::source::{Borrower, Fault, Lookahead, Remainder, Source};
use crate::span::Span;
use crate::stack::States;
use crate::tables::corrupt;
use alloc::collections::VecDeque;

/// Something that was read ahead.
enum Held<K> {
    /// A marked skip, with its number.
    Skip(usize, K, Span),
    Token(Lookahead<K>),
}

/// The input that was read ahead, and the way through it.
pub struct Replay<K> {
    pub fork: Fork,
    flat: Flat,
    held: VecDeque<Held<K>>,
}

impl<K> Default for Replay<K> {
    #[inline(always)]
    fn default() -> Self {
        Self { fork: Fork::default(), flat: Flat::default(), held: VecDeque::new() }
    }
}

impl<K> Replay<K> {
    /// Whether the next token has been read already.
    #[inline(always)]
    pub fn has_next(&self) -> bool {
        !self.held.is_empty()
    }

    /// That token. The skips before it run their actions.
    #[inline(never)]
    pub fn next<'input, G: Grammar<'input, K, E, A>, E, A>(&mut self, args: &mut A) -> Result<Lookahead<K>, Stop<E>> {
        loop {
            match self.held.pop_front() {
                Some(Held::Token(next)) => return Ok(next),
                Some(Held::Skip(which, text, span)) if G::SKIP_ACTIONS => {
                    G::skip(which, text, args).map_err(|error| Stop::Action(error, span))?;
                }
                _ => corrupt(),
            }
        }
    }
}

/// The parser at a cell that the table has as an error.
pub struct Parting<'a, 'input, G: Grammar<'input, K, E, A>, K, E, A> {
    pub replay: &'a mut Replay<K>,
    pub state: usize,
    pub states: States<'a, G::Value, G::SpanSlot>,
    /// The lookahead's terminal and span.
    pub lookahead: (usize, Span),
    pub args: &'a A,
}

/// Finds the move to make. There is none if the cell is no fork, or if no rival takes the lookahead.
impl<'input, G: Grammar<'input, K, E, A>, K, E, A> Borrower<K, E, A> for Parting<'_, 'input, G, K, E, A> {
    type Output = Result<Option<usize>, Error<E>>;

    #[inline(never)]
    fn read<S: Source<K, E, A>>(self, mut source: S) -> (S, Self::Output) {
        let choice: Self::Output = match (self.replay.fork.choice(G::tables()), Rivals::of(G::tables())) {
            (None, Some(rivals)) if rivals.first(self.state, self.lookahead.0).is_some() => {
                self.settle(rivals, &mut source)
            }
            (known, _) => Ok(known),
        };
        (source, choice)
    }
}

impl<'input, G: Grammar<'input, K, E, A>, K, E, A> Parting<'_, 'input, G, K, E, A> {
    /// Follows every rival until one reading is left, and returns its first move.
    #[inline(always)]
    fn settle(self, rivals: Rivals<'_>, source: &mut impl Source<K, E, A>) -> Result<Option<usize>, Error<E>> {
        let Self { replay: Replay { fork, flat, held }, state, states, lookahead, args } = self;
        let parser: Machine<'_, _> = states.machine(G::tables(), state, None);
        // The address of this one escapes. The other has constant tables, as far as the optimiser can see.
        let shared: Machine<'_, _> = states.machine(G::tables(), state, None);
        let ground: Ground<'_> = shared.erased();
        let (mut terminal, mut span): (usize, Span) = lookahead;
        let mut is_flat: bool = true;
        flat.start(&parser, rivals, terminal);
        let found: Result<usize, Fault<E>> = loop {
            let fed: Fed = match is_flat.then(|| flat.feed(&parser, rivals, terminal, held.is_empty())) {
                Some(Progress::Open) => Fed::Open,
                Some(Progress::Won(rival)) => return Ok(Some(rivals.cell(rival))),
                Some(Progress::Unknown) => {
                    is_flat = false;
                    catch_up(fork, ground, lookahead, held)
                }
                None => fork.feed(ground, terminal, span),
            };
            match fed {
                Fed::Open => {}
                Fed::Refused => match held.pop_back() {
                    Some(Held::Token(last)) => {
                        source.give_back(last.token);
                        break Ok(terminal);
                    }
                    _ => return Ok(None),
                },
                Fed::Spent => return Err(Error::spent(G::vocabulary(), span)),
                Fed::Settled => {
                    let tie: Option<Span> = fork.ties(|entry| states.span(entry)).next();
                    return tie
                        .map_or(Ok(fork.choice(G::tables())), |span| Err(Error::ambiguous(G::vocabulary(), span)));
                }
            }
            let hold = |which: usize, text: K, span: Span| held.push_back(Held::Skip(which, text, span));
            match source.next_ahead(args, |next| accepts(fork, flat, ground, next), hold) {
                Ok(next) => {
                    (terminal, span) = (next.terminal, next.span);
                    held.push_back(Held::Token(next));
                }
                Err((fault, place)) => {
                    span = place;
                    break Err(fault);
                }
            }
        };
        let accepts = |next: usize| -> bool { accepts(fork, flat, ground, next) };
        let could_continue: bool = source.remainder().could_continue(span.start, accepts);
        Err(Error::refused(G::vocabulary(), found, span, &accepts, could_continue))
    }
}

/// Gives the graph the `first` terminal and all that are `held`, and returns what came of the last.
#[inline(never)]
fn catch_up<K>(fork: &mut Fork, ground: Ground<'_>, first: (usize, Span), held: &VecDeque<Held<K>>) -> Fed {
    let mut fed: Fed = fork.feed(ground, first.0, first.1);
    for item in held {
        match (item, fed) {
            (Held::Token(next), Fed::Open) => fed = fork.feed(ground, next.terminal, next.span),
            (Held::Skip(..), _) | (_, Fed::Spent) => {}
            // The flat readings found several to be left.
            _ => corrupt(),
        }
    }
    fed
}

/// Whether some reading takes `terminal`: one of the graph's if that has taken over, or else a flat one.
fn accepts(fork: &Fork, flat: &Flat, ground: Ground<'_>, terminal: usize) -> bool {
    if fork.is_open() {
        return fork.accepts(&ground, terminal);
    }
    flat.machines(&ground).any(|reading| fork.accepts(&reading, terminal))
}
