//! Runs a loaded parser, and lists what it does.

use lr_runtime::__private::{Hook, Hooks, Infallible, Job, Lexer, Loaded, MAX_DEPTH, Memory, Move, Span, StackMut};
use lr_runtime::__private::{State, Stop, TerminalIdx, Text, When, reduce_plain};
use std::marker::PhantomData;

/// How many stack entries a compiled parser keeps inline. The number can decide between repairs, so it is the same here.
pub const INLINE: usize = 64;

/// One step of a parse.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// It takes a token.
    Shift(TerminalIdx),
    /// It reduces.
    Reduce(Hook),
    /// Recovery makes up a token, or `error`.
    Insert(TerminalIdx),
    /// Recovery passes over some text.
    Lose,
    /// Recovery drops so many symbols.
    Abandon(usize),
}

/// Hooks that list the events.
pub struct Listing<'g, 'input> {
    loaded: &'g Loaded<'g>,
    events: Vec<Event>,
    input: PhantomData<&'input [u8]>,
}

/// A parse from `start` that is yet to be given its input.
pub fn job<'g, 'input>(loaded: &'g Loaded<'g>, start: State) -> Job<Listing<'g, 'input>, INLINE> {
    Job { start, max_depth: MAX_DEPTH, hooks: Listing { loaded, events: Vec::new(), input: PhantomData } }
}

/// The events of `input`, with the repairs that its tree has.
pub fn recover<'g>(loaded: &'g Loaded<'g>, start: State, input: &[u8]) -> Vec<Event> {
    job(loaded, start).recover_text(input).2.events
}

/// The terminals that a parse of `input` takes before its first syntax error.
pub fn terminals<'g>(loaded: &'g Loaded<'g>, start: State, input: &[u8]) -> Vec<TerminalIdx> {
    shifts(recover(loaded, start, input))
}

/// The terminals of `input`, if it has no error.
pub fn sentence<'g>(loaded: &'g Loaded<'g>, start: State, input: &[u8]) -> Option<Vec<TerminalIdx>> {
    let mut job: Job<Listing<'g, '_>, INLINE> = job(loaded, start);
    job.parse(Lexer::new(loaded, input, &mut Memory::<INLINE>::new(MAX_DEPTH))).ok()?;
    Some(shifts(job.hooks.events))
}

/// The terminals that are shifted before recovery first changes anything.
fn shifts(events: Vec<Event>) -> Vec<TerminalIdx> {
    let others = events.into_iter().filter(|event| !matches!(event, Event::Reduce(_)));
    others.map_while(|event| if let Event::Shift(terminal) = event { Some(terminal) } else { None }).collect()
}

impl<'g, 'input> Hooks<'g> for Listing<'g, 'input> {
    type Language = &'g Loaded<'g>;
    type Token = Text<'input, [u8]>;
    type Value = ();
    type Error = Infallible;
    type SpanSlot = ();
    // It needs no values either, so recovery may insert what it would in a tree.
    const BUILDS_TREE: bool = true;

    fn language(&self) -> &'g Loaded<'g> {
        self.loaded
    }

    fn shift(&mut self, terminal: TerminalIdx, _: Self::Token) -> Result<(), Infallible> {
        self.events.push(Event::Shift(terminal));
        Ok(())
    }

    fn reduce(
        &mut self,
        _: When,
        hook: Hook,
        state: State,
        stack: &mut StackMut<'_, (), ()>,
    ) -> Result<Move, Stop<Infallible>> {
        let goto: Move = reduce_plain(&self.loaded.tables, hook, state, stack, || ())?;
        self.events.push(Event::Reduce(hook));
        Ok(goto)
    }

    fn missing(&mut self, terminal: TerminalIdx) {
        self.events.push(Event::Insert(terminal));
    }

    fn lose(&mut self, _: Option<TerminalIdx>, _: Span) {
        self.events.push(Event::Lose);
    }

    fn abandon(&mut self, count: usize) {
        self.events.push(Event::Abandon(count));
    }
}
