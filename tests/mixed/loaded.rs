//! Runs lr-runtime on tables that were built in this process, behind the methods of a compiled parser.

use crate::probe::act;
use crate::reference::label;
use lr_core::__private::{Compiled, Source};
use lr_runtime::__private::{Hook, Hooks, Infallible, Job, Loaded, MAX_DEPTH, Move, Span, StackMut, State, Stop};
use lr_runtime::__private::{Pieces, StreamHooks, TerminalIdx, Text, When, reduce_plain};
use lr_runtime::{Error, Expected, Recovered, Tree};
use std::marker::PhantomData;

/// Few enough entries that modes, blocks and the stack often move to the heap.
pub const INLINE: usize = 3;

#[derive(Clone, Copy)]
pub struct Parser {
    loaded: &'static Loaded<'static>,
    start: State,
    /// What each hook logs.
    labels: &'static [Option<String>],
}

struct Logging<'input>(Parser, PhantomData<&'input ()>);

impl<'input> Hooks<'static> for Logging<'input> {
    type Language = &'static Loaded<'static>;
    type Token = Text<'input, [u8]>;
    type Value = ();
    type Error = Infallible;
    type SpanSlot = Span;

    fn language(&self) -> Self::Language {
        self.0.loaded
    }

    fn shift(&mut self, _: TerminalIdx, _: Self::Token) -> Result<(), Infallible> {
        Ok(())
    }

    fn missing(&mut self, _: TerminalIdx) {}

    fn reduce(
        &mut self,
        _: When,
        hook: Hook,
        state: State,
        stack: &mut StackMut<'_, (), Span>,
    ) -> Result<Move, Stop<Infallible>> {
        if let Some(label) = &self.0.labels[hook.index()] {
            act(label);
        }
        reduce_plain(&self.0.loaded.tables, hook, state, stack, || ())
    }
}

impl StreamHooks<'static> for Logging<'_> {
    fn shift_text(&mut self, _: TerminalIdx, _: Text<'_, [u8]>) -> Result<(), Infallible> {
        Ok(())
    }

    fn skip_text(&mut self, _: usize, _: Text<'_, [u8]>) -> Result<(), Infallible> {
        Ok(())
    }
}

pub struct Stream(Pieces<'static, 'static, Logging<'static>, INLINE>);

impl Stream {
    pub fn max_kept(mut self, bytes: usize) -> Self {
        self.0.limit = bytes;
        self
    }

    pub fn feed(&mut self, bytes: &[u8]) -> Result<(), Error> {
        self.0.feed::<false>(bytes).map(drop)
    }

    pub fn feed_prefix(&mut self, bytes: &[u8]) -> Result<Option<usize>, Error> {
        self.0.feed::<true>(bytes)
    }

    pub fn unused(&self) -> &[u8] {
        self.0.unused()
    }

    pub fn finish(self) -> Result<(), Error> {
        self.0.finish()
    }
}

impl Parser {
    pub fn new(source: &Source, compiled: Compiled) -> Self {
        let compiled: &Compiled = Box::leak(Box::new(compiled));
        let labels: Vec<_> = compiled.table.hooks.iter().map(|hook| label(source, hook.production)).collect();
        let loaded = Box::leak(Box::new(Loaded::read(compiled.parts(), &|_, _, _| None)));
        Self { loaded, start: compiled.table.starts[0], labels: labels.leak() }
    }

    fn job<'input>(self) -> Job<Logging<'input>, INLINE> {
        Job { start: self.start, max_depth: MAX_DEPTH, hooks: Logging(self, PhantomData) }
    }

    pub fn parse(self, text: &str) -> Result<(), Error> {
        self.job().parse_text(text.as_bytes())
    }

    pub fn stream(self) -> Stream {
        Stream(Pieces::new(self.job(), &mut [], usize::MAX))
    }

    pub fn parse_prefix(self, text: &str) -> Result<((), usize), Error> {
        self.job().parse_prefix(text.as_bytes())
    }

    pub fn recover(self, text: &str) -> Recovered<()> {
        let (value, errors, _) = self.job().recover_text(text.as_bytes());
        Recovered { value, errors }
    }

    pub fn tree(self, text: &str) -> Tree<'_, [u8]> {
        Tree::parse::<_, INLINE>(self.loaded, self.start, MAX_DEPTH, text.as_bytes())
    }

    pub fn expected_at(self, text: &str, offset: usize) -> Expected {
        self.job().expected_after_errors(&text.as_bytes()[..offset])
    }

    pub fn expected_after(self, text: &str) -> Expected {
        self.job().expected_after_text(text.as_bytes())
    }
}
