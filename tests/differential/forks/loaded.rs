//! Runs a grammar's packed table with lr-runtime, and answers as the scratch program would. Its actions only log.

#[allow(dead_code)]
#[macro_use]
#[rustfmt::skip]
#[path = "../probe/support.rs"]
mod support;

use crate::model::Model;
use crate::scratch::Case;
use lr_core::__private::lower::Vocabulary as Words;
use lr_core::__private::{Array, Compiled, Conflicts, Grammar, Input, Options, Packed, Source, Stage, compile};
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

fn tables(packed: &'static Packed) -> Tables<'static> {
    let &Packed { scale, terminals, first_fused, first_state, first_eager, varied, empty_hooks, .. } = packed;
    let array = |array: &'static Array| runtime::Array { bytes: &array.bytes, width: array.width };
    let [actions, gotos] = [&packed.actions, &packed.gotos].map(|rows| {
        let [cells, checks, bases, defaults] = [&rows.cells, &rows.checks, &rows.bases, &rows.defaults].map(array);
        runtime::Rows { cells, checks, bases, defaults }
    });
    let forks = packed.forks.as_ref().map(|it| {
        let [rows, cells, rivals, standings, symbols] =
            [&it.rows, &it.cells, &it.rivals, &it.standings, &it.symbols].map(array);
        &*Box::leak(Box::new(runtime::Forks { step: it.step, rows, cells, rivals, standings, symbols }))
    });
    let [pages, leaves, lengths, columns] =
        [&packed.pages, &packed.leaves, &packed.lengths, &packed.columns].map(array);
    let whole_rows = packed.whole_rows;
    Tables {
        scale,
        pages,
        whole_rows,
        terminals,
        first_fused,
        first_state,
        first_eager,
        varied,
        empty_hooks,
        leaves,
        actions,
        gotos,
        lengths,
        columns,
        forks,
    }
}

fn load(model: &Model) -> &'static Loaded {
    let options = Options { conflicts: Conflicts::Refuse, ..Options::until(Stage::Pack) };
    let Compiled { source, packed, diagnostics, .. } = compile(Input::Rust(model.text().parse().unwrap()), &options);
    let packed = &*Box::leak(Box::new(packed.unwrap_or_else(|| panic!("{}{diagnostics:?}", model.text()))));
    let Source { ast, lowered, .. } = source.unwrap();
    let grammar: &Grammar = lowered.grammar.as_ref().unwrap();
    let Words { terminals, count, order, error, insertable, .. } = Words::new(&ast, &lowered);
    let letters =
        terminals.split('\u{ffff}').map(|entry| Some(entry.strip_prefix('"')?.chars().next()?.into())).collect();
    let actions = packed.hooks.iter().filter_map(|hook| {
        let call = lowered.recipes[grammar.production(hook.production).origin].calls.first()?;
        Some((hook.code.0 as usize, lowered.actions[call.action].body.stream().to_string().split('"').nth(1)?.into()))
    });
    Box::leak(Box::new(Loaded {
        tables: tables(packed),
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
