//! Packed tables, run by lr-runtime's driver, against the plain table.

#[allow(dead_code)]
#[path = "../../../lr-cli/src/loaded/tables.rs"]
mod tables;

use crate::random::Random;
use lr_core::__private::*;
use lr_runtime::__private::{self as runtime, Cursor, Stop, Tables, Token, Vocabulary, When};
use std::cell::Cell;

thread_local!(static LOADED: Cell<Option<&'static (Tables<'static>, Vocabulary)>> = const { Cell::new(None) });

/// Makes `packed` the tables of [`Loaded`].
pub fn load(packed: &'static Packed) {
    let (tables, terminals) = (tables::of_parser(packed), packed.terminals);
    let names = (1..terminals).map(|number| format!("\"{}\u{ffff}", number - 1)).collect::<String>().leak();
    let vocabulary =
        Vocabulary { terminals: names, count: terminals, order: &[], error: terminals, rules: "", starts: &[] };
    LOADED.set(Some(Box::leak(Box::new((tables, vocabulary)))));
}

/// A grammar whose tokens are numbers of terminals, and whose hooks only record that they ran.
pub struct Loaded;

impl runtime::Grammar<'_, Token<u32>, (), &mut Vec<usize>> for Loaded {
    type Value = ();
    type SpanSlot = ();
    type Conversion = ();
    type Forking = runtime::WithForks;

    fn tables() -> &'static Tables<'static> {
        &LOADED.get().unwrap().0
    }

    fn vocabulary() -> &'static Vocabulary {
        &LOADED.get().unwrap().1
    }

    fn classify(token: &Token<u32>, _: &&mut Vec<usize>) -> usize {
        token.0 as usize
    }

    fn shift(_: usize, _: Token<u32>, _: &mut &mut Vec<usize>) -> Result<(), ()> {
        Ok(())
    }

    fn reduce(
        _: When,
        hook: usize,
        state: usize,
        stack: &mut Cursor<'_, (), ()>,
        log: &mut &mut Vec<usize>,
    ) -> Result<usize, Stop<()>> {
        log.push(hook);
        runtime::reduce_plain(Self::tables(), hook, state, stack, || ())
    }
}

/// Parses `input` with the loaded tables. Before each token, they must expect the terminals that `plain` does.
fn run(packed: &Packed, mut plain: Interpreter<'_>, input: &[TerminalId]) -> (Outcome, Vec<ProductionId>) {
    let start = packed.starts[0].0 as usize;
    let tokens = input.iter().map(|terminal| terminal.0);
    let number =
        |terminal: lr_runtime::Terminal| terminal.literal().map_or(packed.terminals - 1, |text| text.parse().unwrap());
    let accepted = |plain: &Interpreter<'_>| -> Vec<usize> {
        (0..packed.terminals).filter(|&terminal| plain.accepts(TerminalId::new(terminal))).collect()
    };
    let mut log = Vec::new();
    let parsed = runtime::parser::<Loaded, _, _, _, _>(start, drop, &mut log).parse(tokens.clone());
    let taken = parsed.as_ref().map_or_else(|error| error.span().start, |()| input.len());
    for length in 0..=taken {
        let parser = runtime::parser::<Loaded, _, _, _, _>(start, drop, &mut log);
        let expected: Vec<_> = parser.expected_after(tokens.clone().take(length)).map(number).collect();
        assert_eq!(expected, accepted(&plain));
        if let Some(&next) = input[..taken].get(length) {
            plain.feed(next);
        }
    }
    let outcome = parsed.map_or_else(
        |error| {
            assert_eq!(error.expected().map(number).collect::<Vec<_>>(), accepted(&plain));
            Outcome::Rejected(taken)
        },
        |()| Outcome::Accepted,
    );
    let production = |code| packed.hooks.iter().find(|hook| hook.code.0 as usize == code).unwrap().production;
    (outcome, log.into_iter().map(production).collect())
}

#[test]
fn packed_tables_act_as_the_plain_table() {
    let mut random = Random(1);
    let (mut accepted, mut rejected, mut layouts, mut removed) = (0, 0, [0; 3], 0);
    for round in 0..1500 {
        let mut grammar = random.grammar(6, round % 2 == 0);

        if round % 5 == 0 || round % 50 == 2 {
            // Enough unused terminals make a compact table too large for dense rows, and give a fast one many pages.
            let end = grammar.terminals.len() - 1;
            grammar.terminals.splice(end..end, vec![Terminal::default(); 400]);
        }
        let built = Built::new(&grammar, Algorithm::ALL[round / 10 % 5]).unwrap();
        let table = built.table.clone();
        if table.find_loop(&grammar).is_some() {
            continue;
        }
        let passes = |production: &Production| production.rhs.len() == 1 && !production.origin.is_multiple_of(4);
        let effect = |(index, production)| if passes(production) { Effect::Pass } else { Effect::Code(index) };
        let effects: Vec<_> = grammar.productions.iter().enumerate().map(effect).collect();
        let [dense_cells, added_rows, actions] = [2000, 3, 20].map(|some| [0, some, 1 << 30][random.below(3)]);
        let packed = match round % 5 {
            0 | 1 => pack_compact(&grammar, &built, &effects),
            _ => pack_within(&grammar, &built, &effects, Allowance { dense_cells, added_rows, actions }),
        };
        let packed = &*Box::leak(Box::new(packed));
        load(packed);
        layouts[if packed.scale == 0 { 0 } else { 1 + usize::from(packed.pages.bytes.is_empty()) }] += 1;
        for _ in 0..if packed.terminals > 400 { 2 } else { 10 } {
            let input = random.input(&grammar, &table);
            let mut plain = Interpreter::new(&grammar, &table, 0);
            let (outcome, reductions) = run(packed, plain.clone(), &input);
            assert_eq!(outcome, plain.run(&input), "{grammar:?} {input:?}");
            let actions = |all: &[ProductionId]| -> Vec<_> {
                all.iter().copied().filter(|&id| !passes(grammar.production(id))).collect()
            };
            if outcome == Outcome::Accepted {
                assert_eq!(actions(&reductions), actions(&plain.reductions), "{grammar:?} {input:?}");
                accepted += 1;
                removed += plain.reductions.len() - reductions.len();
            } else {
                rejected += 1;
            }
        }
    }
    assert!(
        accepted > 1000 && rejected > 1000 && layouts.iter().all(|&count| count > 40) && removed > 1000,
        "{accepted} {rejected} {layouts:?} {removed}"
    );
}
