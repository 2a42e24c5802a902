//! Forks beside precedence: packed tables in every layout, against a trace on the plain table of canonical LR(1).

use crate::packing::{job, load, tokens};
use crate::random::Random;
use lr_core::__private::trace::{Ending, Follow, Parting, Readings, Trace};
use lr_core::__private::*;
use lr_runtime::__private::{Held, token_source};
use lr_runtime::ErrorKind;

/// Mostly what some reading takes, and now and then a token that none does.
fn input(random: &mut Random, grammar: &Grammar, table: &Table) -> Vec<TerminalId> {
    let mut readings = Readings::new(grammar, table, 0);
    let mut input = Vec::new();
    while input.len() < 8 && !(readings.accepts(grammar.end()) && random.below(3) == 0) {
        let careless = random.below(12) == 0;
        let choices: Vec<_> =
            (0..grammar.end().0).map(TerminalId).filter(|&it| careless || readings.accepts(it)).collect();
        let Some(&terminal) = choices.get(random.below(choices.len().max(1))) else { break };
        input.push(terminal);
        readings.feed(terminal);
    }
    input
}

#[test]
fn packed_forks_act_as_a_trace_shows() {
    let mut random = Random(7);
    let [mut accepted, mut ambiguous, mut rejected] = [0; 3];
    for round in 0..600 {
        let grammar = random.grammar(5, round % 4 > 0);
        let grammar = Grammar { forks_all: Some(Place::default()), errors_settle: true, ..grammar };
        let [built, plain] =
            [Algorithm::Ielr, Algorithm::Lr1].map(|algorithm| Built::new(&grammar, algorithm).unwrap());
        if built.table.forks.is_empty() || built.objections(&grammar, None).is_some() {
            continue;
        }
        let passes = |id: ProductionId| grammar.production(id).rhs.len() == 1 && !id.0.is_multiple_of(4);
        let effect = |index| if passes(ProductionId::new(index)) { Effect::Pass } else { Effect::Code(index) };
        let effects: Vec<_> = (0..grammar.productions.len()).map(effect).collect();
        let [dense_cells, added_rows, actions] = [2000, 3, 20].map(|some| [0, some, 1 << 30][random.below(3)]);
        let packed = pack_within(&grammar, &built, &effects, Allowance { dense_cells, added_rows, actions });
        let loaded = load(&packed);
        for _ in 0..8 {
            let input = input(&mut random, &grammar, &plain.table);
            let run = Trace::new(&grammar, &plain.table, 0, &input, Follow::Yacc).runs.remove(0);
            let mut job = job(loaded, &packed);
            let parsed = job.parse(token_source::<_, u32, _, (), _, _>(tokens(&input), &mut Held::default(), ()));
            let (last, has_tie) = (run.moves.last().unwrap(), run.partings.iter().any(Parting::is_ambiguous));
            match parsed.map_err(|error| (error.kind(), error.span().start)) {
                Ok(()) => {
                    assert!(run.ending == Ending::Accepted && !has_tie, "{grammar:?} {input:?}");
                    let reduced =
                        |step: &trace::Move| if let Some(Action::Reduce(id)) = step.action { Some(id) } else { None };
                    let shown = run.moves.iter().filter_map(reduced).filter(|&id| !passes(id));
                    assert!(shown.eq(job.hooks.log.into_iter().filter(|&id| !passes(id))), "{grammar:?} {input:?}");
                    accepted += 1;
                }
                Err((ErrorKind::Ambiguous, _)) => {
                    assert!(has_tie || run.ending == Ending::Rejected, "{grammar:?} {input:?}");
                    ambiguous += 1;
                }
                Err((_, at)) => {
                    assert_eq!((run.ending, last.position), (Ending::Rejected, at), "{grammar:?} {input:?}");
                    rejected += 1;
                }
            }
        }
    }
    assert!(accepted > 200 && ambiguous > 100 && rejected > 200, "{accepted} {ambiguous} {rejected}");
}
