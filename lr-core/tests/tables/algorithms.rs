//! IELR(1) against canonical LR(1).

use crate::conflicts::explained;
use crate::random::Random;
use lr_core::__private::*;
use std::collections::HashSet;

/// Walks both tables in step. Wherever the canonical one has an action, the other must have the same.
fn assert_same_actions(grammar: &Grammar, canonical: &Built, ielr: &Built) {
    let mut work = vec![(StateId(0), StateId(0))];
    let mut seen = HashSet::new();
    while let Some((left, right)) = work.pop() {
        if !seen.insert((left, right)) {
            continue;
        }
        for terminal in (0..=grammar.end().0).map(TerminalId) {
            let forbidden = canonical.table.rows[left.index()].errors.contains(&terminal);
            match (canonical.table.action(left, terminal), ielr.table.action(right, terminal)) {
                (Some(Action::Shift(left)), Some(Action::Shift(right))) => work.push((left, right)),
                (None, Some(Action::Reduce(_))) if !forbidden => {}
                (expected, found) => assert_eq!(expected, found, "{grammar:?}"),
            }
        }
        work.extend(
            canonical.table.rows[left.index()].gotos.iter().map(|&(id, to)| (to, ielr.table.goto(right, id).unwrap())),
        );
    }
}

#[test]
fn ielr_acts_as_canonical_lr1() {
    let mut random = Random(2);
    let (mut split, mut conflict_free, mut accepted, mut cut_off) = (0, 0, 0, 0);
    for round in 0..3000 {
        let grammar = Grammar { errors_settle: round % 4 == 0, ..random.grammar(5, round % 2 == 0) };
        let [lalr, ielr, canonical] =
            [Algorithm::Lalr, Algorithm::Ielr, Algorithm::Lr1].map(|a| Built::new(&grammar, a).unwrap());
        let sizes = [&lalr, &ielr, &canonical].map(|built| built.automaton.states.len());
        assert!(sizes.is_sorted(), "{sizes:?} {grammar:?}");
        if lalr.table.conflicts.is_empty() && lalr.table.settled.is_empty() {
            assert_eq!(sizes[0], sizes[1], "{grammar:?}");
            conflict_free += 1;
        }
        split += usize::from(sizes[0] < sizes[1]);
        if ielr.table.conflicts.is_empty() != canonical.table.conflicts.is_empty() {
            // Precedence has cut a context off. Its conflicts are left in the state that it merged into.
            assert!(canonical.table.conflicts.is_empty() && !grammar.precedences.is_empty(), "{grammar:?}");
            for conflict in explained(&grammar, &ielr) {
                assert!(
                    conflict.fixes.iter().any(|fix| fix.ends_with("#[algorithm(lr1)]")),
                    "{conflict:?} {grammar:?}"
                );
            }
            cut_off += 1;
        }
        assert_same_actions(&grammar, &canonical, &ielr);
        if ielr.table.find_loop(&grammar).is_some() {
            continue;
        }
        for _ in 0..4 {
            let input = random.input(&grammar, &canonical.table);
            let [mut expected, mut found] =
                [&canonical, &ielr].map(|built| Interpreter::new(&grammar, &built.table, 0));
            let outcome = expected.run(&input);
            assert_eq!(found.run(&input), outcome, "{grammar:?} {input:?}");
            if outcome == Outcome::Accepted {
                assert_eq!(found.reductions, expected.reductions, "{grammar:?} {input:?}");
                accepted += 1;
            }
        }
    }
    assert!(split > 100 && conflict_free > 100 && accepted > 1000, "{split} {conflict_free} {accepted}");
    assert!(cut_off > 0);
}

#[test]
fn any_grammar_gives_tables_or_a_message() {
    let mut random = Random(3);
    let (mut refused, mut looping, mut packed) = (0, 0, 0);
    for round in 0..2000 {
        let draft = random.draft(4, round % 2 == 0);
        let useful = draft.usefulness();
        let Some(grammar) = draft.finish(&useful) else {
            assert!(!useful.finishes[0]);
            refused += 1;
            continue;
        };
        let built = Built::new(&grammar, Algorithm::ALL[round / 2 % 5]).unwrap();

        let expect = Expect { counts: built.counts(true), per_core: true, place: Place::default() };
        if built.objections(&grammar, Some(expect)).is_some() {
            looping += 1;
            continue;
        }
        pack(&grammar, &built, &vec![Effect::Nothing; grammar.productions.len()]);
        let outcome = Interpreter::new(&grammar, &built.table, 0).run(&random.input(&grammar, &built.table));
        assert!(!matches!(outcome, Outcome::Looped(_)), "{grammar:?}");
        packed += 1;
    }
    assert!(refused > 50 && looping > 10 && packed > 500, "{refused} {looping} {packed}");
}
