//! Runs a grammar's packed table with lr-runtime, and answers as the scratch program would. Its actions only log.

#[allow(dead_code)]
#[macro_use]
#[rustfmt::skip]
#[path = "../probe/support.rs"]
mod support;

#[allow(dead_code)]
#[path = "../../../lr-cli/src/loaded/tables.rs"]
mod tables;

use crate::model::Model;
use crate::scratch::Case;
use lr_core::__private::lower::Vocabulary as Words;
use lr_core::__private::{Compiled, Grammar, Source, compile};
use lr_runtime::__private::{self as runtime, Cursor, Infallible, Span, Stop, Tables, Token, Vocabulary, When};
use std::cell::Cell;
use support::*;

struct Loaded {
    tables: Tables<'static>,
    vocabulary: Vocabulary,
    start: usize,
    /// The letter of each terminal that is a literal.
    letters: Vec<Option<u32>>,
    insertable: Vec<u8>,
    /// The name of each hook's action, by its cell.
    actions: Vec<(usize, String)>,
}

thread_local!(static LOADED: Cell<Option<&'static Loaded>> = const { Cell::new(None) });

fn load(model: &Model) -> &'static Loaded {
    let mut diagnostics = Vec::new();
    let source = Source::read(model.text().parse().unwrap(), &mut diagnostics);
    let Compiled { table, vocabulary, .. } =
        compile(&source, &|_| 1, &mut diagnostics).unwrap_or_else(|| panic!("{}{diagnostics:?}", model.text()));
    let (packed, lowered) = (&*Box::leak(Box::new(table)), source.lowered);
    let grammar: &Grammar = lowered.grammar.as_ref().unwrap();
    let Words { terminals, count, order, error, insertable, .. } = vocabulary;
    let letters =
        terminals.split('\u{ffff}').map(|entry| Some(entry.strip_prefix('"')?.chars().next()?.into())).collect();
    let actions = packed.hooks.iter().filter_map(|hook| {
        let call = lowered.recipes[grammar.production(hook.production).origin].calls.first()?;
        Some((hook.code.0 as usize, lowered.actions[call.action].body.stream().to_string().split('"').nth(1)?.into()))
    });
    Box::leak(Box::new(Loaded {
        tables: tables::of_parser(packed),
        vocabulary: Vocabulary {
            terminals: terminals.leak(),
            count,
            order: order.leak(),
            error,
            rules: "",
            starts: &[],
        },
        start: packed.starts[0].0 as usize,
        actions: actions.collect(),
        letters,
        insertable,
    }))
}

impl runtime::Grammar<'_, Token<Tok>, Infallible, ()> for Loaded {
    type Value = ();
    type SpanSlot = Span;
    type Conversion = ();
    type Forking = runtime::WithForks;

    fn tables() -> &'static Tables<'static> {
        &LOADED.get().unwrap().tables
    }

    fn vocabulary() -> &'static Vocabulary {
        &LOADED.get().unwrap().vocabulary
    }

    fn insertable() -> &'static [u8] {
        &LOADED.get().unwrap().insertable
    }

    fn missing(_: usize, (): &mut ()) {}

    fn classify(token: &Token<Tok>, (): &()) -> usize {
        LOADED.get().unwrap().letters.iter().position(|&letter| letter == Some(token.0.0)).unwrap_or(usize::MAX)
    }

    fn shift(_: usize, _: Token<Tok>, (): &mut ()) -> Result<(), Infallible> {
        Ok(())
    }

    fn reduce(
        _: When,
        hook: usize,
        state: usize,
        stack: &mut Cursor<'_, (), Span>,
        (): &mut (),
    ) -> Result<usize, Stop<Infallible>> {
        let action = LOADED.get().unwrap().actions.iter().find(|(cell, _)| *cell == hook);
        action.into_iter().for_each(|(_, name)| _ = node(name, &[]));
        runtime::reduce_plain(Self::tables(), hook, state, stack, || ())
    }
}

/// As `scratch::run`, but every tree is `()`.
pub fn run(models: &[Model], cases: &[Case]) -> Vec<String> {
    let all: Vec<&'static Loaded> = models.iter().map(load).collect();
    let answer = |case: &Case| {
        LOADED.set(Some(all[case.grammar]));
        let parser = || runtime::parser::<Loaded, _, _, _, _>(all[case.grammar].start, drop, ());
        let input = &String::from_iter(&case.input);
        [pull!(parser(), tokens(input)), push!(parser(), input)].join("\t")
    };
    cases.iter().map(answer).collect()
}
