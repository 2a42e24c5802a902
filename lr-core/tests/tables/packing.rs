//! Packed tables, read by lr-runtime, against the plain table.

use crate::random::Random;
use lr_core::__private::*;
use lr_runtime::__private::Tables;

fn load(packed: &Packed) -> Tables<'_> {
    let number = |name| packed.numbers.iter().find(|field| field.0 == name).unwrap().1;
    let array = |name| match packed.arrays.iter().find(|field| field.0 == name) {
        Some((_, array)) => lr_runtime::__private::Array { bytes: &array.bytes, width: array.width },
        None => Tables::EMPTY.cells,
    };
    Tables {
        dense: packed.dense,
        terminals: number("terminals"),
        first_fused: number("first_fused"),
        first_state: number("first_state"),
        first_eager: number("first_eager"),
        varied: number("varied"),
        leaves: array("leaves"),
        empty_hooks: number("empty_hooks"),
        cells: array("cells"),
        checks: array("checks"),
        bases: array("bases"),
        defaults: array("defaults"),
        goto_cells: array("goto_cells"),
        goto_checks: array("goto_checks"),
        goto_bases: array("goto_bases"),
        goto_defaults: array("goto_defaults"),
        lengths: array("lengths"),
        columns: array("columns"),
    }
}

/// Parses `input` with packed tables. Before each token, they must accept the terminals that `plain` does.
fn run(packed: &Packed, mut plain: Interpreter<'_>, input: &[TerminalId]) -> (Outcome, Vec<ProductionId>) {
    let tables = load(packed);
    let (mut below, mut reductions, mut cell) = (Vec::new(), Vec::new(), packed.starts[0]);
    let mut reduce = |hook: usize, state: usize, below: &mut Vec<usize>| {
        let (length, column) = tables.hook(hook);
        below.push(state);
        below.truncate(below.len() - length);
        reductions.push(packed.hooks.iter().find(|found| found.0 == hook).unwrap().1);
        tables.goto(*below.last().unwrap(), column)
    };
    for (index, &terminal) in input.iter().chain([&TerminalId::new(tables.terminals - 1)]).enumerate() {
        while cell < tables.first_state || tables.is_eager(cell) {
            cell = reduce(if tables.is_eager(cell) { tables.action(cell, 0) } else { cell }, cell, &mut below);
        }
        for other in 0..tables.terminals {
            assert_eq!(tables.accepts(cell, below.len(), |at| below[at], other), plain.accepts(TerminalId::new(other)));
        }
        plain.feed(terminal);
        let mut state = cell;
        cell = tables.action(state, terminal.index());
        while cell < tables.first_fused {
            match cell {
                0 => return (Outcome::Rejected(index), reductions),
                1 => return (Outcome::Accepted, reductions),
                hook => cell = reduce(hook, state, &mut below),
            }
            if cell >= tables.first_state {
                (state, cell) = (cell, tables.action(cell, terminal.index()));
            }
        }
        below.push(state);
        cell = tables.after_shift(cell);
    }
    panic!("the end of input was shifted")
}

#[test]
fn packed_tables_act_as_the_plain_table() {
    let mut random = Random(1);
    let (mut accepted, mut rejected, mut displaced, mut removed) = (0, 0, 0, 0);
    for round in 0..1500 {
        let mut grammar = random.grammar(6, round % 2 == 0);

        if round % 5 == 0 {
            // Enough unused terminals make the table too large for dense rows.
            let end = grammar.terminals.len() - 1;
            grammar.terminals.splice(end..end, vec![Terminal::default(); 400]);
        }
        let table = Built::new(&grammar, Algorithm::ALL[round / 10 % 5]).unwrap().table;
        if table.find_loop(&grammar).is_some() {
            continue;
        }
        let passes = |production: &Production| production.rhs.len() == 1 && !production.origin.is_multiple_of(4);
        let effect = |(index, production)| if passes(production) { Effect::Pass } else { Effect::Code(index) };
        let packed = pack(&grammar, &table, &grammar.productions.iter().enumerate().map(effect).collect::<Vec<_>>());
        displaced += usize::from(!packed.dense);
        for _ in 0..if packed.dense { 10 } else { 2 } {
            let input = random.input(&grammar, &table);
            let mut plain = Interpreter::new(&grammar, &table, 0);
            let (outcome, reductions) = run(&packed, plain.clone(), &input);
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
        accepted > 1000 && rejected > 1000 && displaced > 10 && removed > 1000,
        "{accepted} {rejected} {displaced} {removed}"
    );
}
