//! What the driver of `parse` does at a fork: it reads ahead until one reading is left, and keeps what it read.

use super::graph::Ground;
use super::{Fed, Fork, is_fork};
use crate::error::Error;
use crate::grammar::{Grammar, Stop};
use crate::machine::Machine;
use crate::source::{Fault, Lookahead, Read, Remainder, Source};
use crate::span::Span;
use crate::stack::States;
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
    held: VecDeque<Held<K>>,
}

impl<K> Default for Replay<K> {
    #[inline(always)]
    fn default() -> Self {
        Self { fork: Fork::default(), held: VecDeque::new() }
    }
}

/// The parser at a fork.
pub struct Parting<'a, V, P> {
    pub state: usize,
    pub states: States<'a, V, P>,
    /// The lookahead.
    pub terminal: usize,
    pub span: Span,
}

impl<K> Replay<K> {
    /// Whether the next token has been read already.
    #[inline(always)]
    pub fn has_next(&self) -> bool {
        !self.held.is_empty()
    }

    /// That token. The skips before it run their actions.
    #[inline(never)]
    pub fn next<'input, G: Grammar<'input, K, E, A>, E, A>(&mut self, args: &mut A) -> Read<K, E> {
        loop {
            match self.held.pop_front() {
                Some(Held::Token(next)) => return Ok(next),
                Some(Held::Skip(which, text, span)) => {
                    G::skip(which, text, args).map_err(|error| (Fault::Lexer(error), span))?;
                }
                None => crate::tables::corrupt(),
            }
        }
    }

    /// The move to make at a cell that the table has as an error. There is none if it is no fork, or if no rival takes
    /// the lookahead. The source is moved in and out, so that it can stay in registers.
    #[inline(never)]
    pub fn choose<'input, G: Grammar<'input, K, E, A>, S: Source<K, E, A>, E, A>(
        &mut self,
        mut source: S,
        parting: Parting<'_, G::Value, G::SpanSlot>,
        args: &A,
    ) -> (S, Result<Option<usize>, Error<E>>) {
        let choice: Result<Option<usize>, Error<E>> = match self.fork.choice(G::tables()) {
            None => self.settle::<G, S, E, A>(&mut source, parting, args).map(|()| self.fork.choice(G::tables())),
            known => Ok(known),
        };
        (source, choice)
    }

    /// Follows every rival, if there are any, until one reading is left.
    #[inline(always)]
    fn settle<'input, G: Grammar<'input, K, E, A>, S: Source<K, E, A>, E, A>(
        &mut self,
        source: &mut S,
        Parting { state, states, mut terminal, mut span }: Parting<'_, G::Value, G::SpanSlot>,
        args: &A,
    ) -> Result<(), Error<E>> {
        let Self { fork, held } = self;
        let parser: Machine<'_, _> = states.machine(G::tables(), state, None);
        let ground: Ground<'_> = parser.erased();
        if !is_fork(G::tables(), state, terminal) {
            return Ok(());
        }
        let found: Result<usize, Fault<E>> = loop {
            match fork.feed(ground, terminal, span) {
                Fed::Open => {}
                Fed::Refused if fork.is_open() => {
                    if let Some(Held::Token(last)) = held.pop_back() {
                        source.give_back(last.token);
                    }
                    break Ok(terminal);
                }
                Fed::Refused => return Ok(()),
                Fed::Spent => return Err(Error::stopped(G::vocabulary(), Stop::TooDeep, span)),
                Fed::Settled => {
                    let tie: Option<Span> = fork.ties(|entry| states.span(entry)).next();
                    return tie.map_or(Ok(()), |span| Err(Error::ambiguous(G::vocabulary(), span)));
                }
            }
            let hold = |which: usize, text: K, span: Span| held.push_back(Held::Skip(which, text, span));
            match source.next_ahead(args, |next| fork.any_accepts(ground, next), hold) {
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
        let accepts = |next: usize| -> bool { fork.any_accepts(ground, next) };
        let could_continue: bool = source.remainder().could_continue(span.start, accepts);
        Err(Error::refused(G::vocabulary(), found, span, &accepts, could_continue))
    }
}
