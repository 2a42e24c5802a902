//! Runs a grammar's packed table with lr-runtime, and answers as the scratch program would. Its actions only log.

#[allow(dead_code)]
#[macro_use]
#[rustfmt::skip]
#[path = "../probe/support.rs"]
mod support;

use crate::model::Model;
use crate::scratch::Case;
use lr_core::__private::{Compiled, Source, compile};
use lr_runtime::__private::{
    Feeder, Held, Hook, Hooks, Infallible, Job, Loaded, MAX_DEPTH, Move, Span, StackMut, State,
};
use lr_runtime::__private::{Stop, TerminalIdx, Token, When, reduce_plain, token_source};
use lr_runtime::{Error, Expected, Recovered};
use std::ops::Range;
use support::*;

struct Logging {
    loaded: Loaded<'static>,
    start: State,
    /// The name of each hook's action, if it has one.
    actions: Vec<Option<String>>,
}

fn load(model: &Model) -> &'static Logging {
    let mut diagnostics = Vec::new();
    let source = Source::read(model.text().parse().unwrap(), &mut diagnostics);
    let compiled =
        compile(&source, &|_| 1, &mut diagnostics).unwrap_or_else(|| panic!("{}{diagnostics:?}", model.text()));
    let (compiled, lowered): (&Compiled, _) = (Box::leak(Box::new(compiled)), source.lowered);
    let actions = compiled.table.hooks.iter().map(|hook| {
        let call = lowered.recipes[lowered.grammar.as_ref()?.production(hook.production).origin].calls.first()?;
        Some(lowered.actions[call.action].body.stream().to_string().split('"').nth(1)?.into())
    });
    let loaded = Loaded::read(compiled.parts(), &|_, _, _| None);
    Box::leak(Box::new(Logging { loaded, start: compiled.table.starts[0], actions: actions.collect() }))
}

impl Hooks<'static> for &'static Logging {
    type Language = &'static Loaded<'static>;
    type Token = Token<Tok>;
    type Value = ();
    type Error = Infallible;
    type SpanSlot = Span;

    fn language(&self) -> Self::Language {
        &self.loaded
    }

    fn missing(&mut self, _: TerminalIdx) {}

    fn classify(&self, token: &Token<Tok>) -> TerminalIdx {
        let letter = |terminal| Some(self.loaded.names.literal(terminal)?.chars().next()?.into());
        let mut terminals = (0..self.loaded.names.count).map(TerminalIdx);
        terminals.find(|&terminal| letter(terminal) == Some(token.0.0)).unwrap_or(TerminalIdx(usize::MAX))
    }

    fn shift(&mut self, _: TerminalIdx, _: Token<Tok>) -> Result<(), Infallible> {
        Ok(())
    }

    fn reduce(
        &mut self,
        _: When,
        hook: Hook,
        state: State,
        stack: &mut StackMut<'_, (), Span>,
    ) -> Result<Move, Stop<Infallible>> {
        if let Some(name) = &self.actions[hook.index()] {
            node(name, &[]);
        }
        reduce_plain(&self.loaded.tables, hook, state, stack, || ())
    }
}

type Item = (Tok, Range<usize>);

/// These two have the methods of the runtime's own types that the probe calls.
struct Parser(Job<&'static Logging, 64>);
struct Push(Feeder<'static, &'static Logging, 64>);

impl Parser {
    fn parse(mut self, items: Vec<Item>) -> Result<(), Error> {
        self.0.parse(token_source::<_, Tok, _, (), _, _>(items, &mut Held::default(), ()))
    }

    fn expected_after(self, items: Vec<Item>) -> Expected {
        self.0.expected_after(token_source::<_, Tok, _, (), _, _>(items, &mut Held::default(), ()))
    }

    fn recover(self, items: Vec<Item>) -> Recovered<()> {
        let (value, errors, _) = self.0.recover(token_source::<_, Tok, _, (), _, _>(items, &mut Held::default(), ()));
        Recovered { value, errors }
    }

    fn push(self) -> Push {
        Push(Feeder::new(self.0))
    }
}

impl Push {
    fn feed(&mut self, (token, span): Item) -> Result<(), Error> {
        self.0.feed(Ok(Token(token)), Some(span.into()))
    }

    fn accepts(&self, token: &Tok) -> bool {
        self.0.accepts(&Token(Tok(token.0)))
    }

    fn expected(&self) -> Expected {
        self.0.expected()
    }

    fn finish(self) -> Result<(), Error> {
        self.0.finish()
    }
}

/// As `scratch::run`, but every tree is `()`.
pub fn run(models: &[Model], cases: &[Case]) -> Vec<String> {
    let all: Vec<&'static Logging> = models.iter().map(load).collect();
    let answer = |case: &Case| {
        let hooks = all[case.grammar];
        let parser = || Parser(Job { start: hooks.start, max_depth: MAX_DEPTH, hooks });
        let input = &String::from_iter(&case.input);
        [pull!(parser(), tokens(input)), push!(parser(), input)].join("\t")
    };
    cases.iter().map(answer).collect()
}
