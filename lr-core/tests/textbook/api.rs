//! The promised interface, on the Dragon Book's examples.

use lr_core::{Action, Algorithm, Grammar};

const ARITHMETIC: &str = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id";

/// The actions on `input`, or else the error.
fn moves(grammar: &Grammar, input: &str) -> String {
    match grammar.table(Algorithm::Lalr).unwrap().trace(input) {
        Ok(trace) => trace
            .steps()
            .map(|step| step.action().map_or("err".into(), |action| action.to_string()))
            .collect::<Vec<_>>()
            .join(" "),
        Err(error) => error.to_string(),
    }
}

#[test]
fn sets_and_states_go_by_name() {
    let grammar = Grammar::from_textbook("S -> A b\nA -> a A | ε").unwrap();
    assert!(grammar.terminals().eq(["b", "a", "$"]) && grammar.nonterminals().eq(["S", "A"]));
    assert_eq!(["S", "A", "a"].map(|name| grammar.is_nullable(name)), [Some(false), Some(true), None]);
    assert_eq!(
        (grammar.first("S"), grammar.follow("A"), grammar.first("?")),
        (Some(vec!["b", "a"]), Some(vec!["b"]), None)
    );
    let table = grammar.table(Algorithm::Lr0).unwrap();
    assert!(table.items(0).iter().map(ToString::to_string).eq(["S' → • S", "S → • A b", "A → • a A", "A → •"]));
    assert_eq!(
        [table.goto(0, "A"), table.goto(0, "a"), table.goto(0, "b"), table.goto(99, "a")],
        [Some(2), Some(3), None, None]
    );
    assert!(
        table.items(99).is_empty() && table.actions(usize::MAX, "a").is_empty() && table.actions(0, "A").is_empty()
    );
    let conflicts = table.conflicts();
    assert!(conflicts.iter().map(|conflict| (conflict.state(), conflict.terminal())).eq([(0, "a"), (3, "a")]));
    assert_eq!(conflicts[0].actions(), [Action::Shift(3), Action::Reduce(3)]);
}

#[test]
fn a_step_has_the_stack_before_its_move() {
    let table = Grammar::from_textbook(ARITHMETIC).unwrap().table(Algorithm::Slr).unwrap();
    let trace = table.trace("id * id + id").unwrap();
    let step = trace.steps().nth(5).unwrap();
    assert_eq!((step.states(), step.symbols()), (vec![0, 2, 7, 5], vec!["T", "*", "id"]));
    assert_eq!((step.lookahead(), step.action()), ("+", Some(Action::Reduce(6))));
    assert!(trace.is_accepted() && !table.trace("id +").unwrap().is_accepted());
}

#[test]
fn input_is_split_by_the_terminals() {
    let grammar = Grammar::from_textbook(ARITHMETIC).unwrap();
    for input in
        ["id * id", "id*id$", " id\u{a0}∗ id $ ", "\"id\" '*' id", r"$\text{id} \ast \mathbf{id}$", "`id` * 𝑖𝑑"]
    {
        assert_eq!(moves(&grammar, input), "s5 r6 r4 s7 s5 r6 r3 r2 acc", "{input}");
    }
    for input in ["", "$", "ε", r"\epsilon"] {
        assert_eq!(moves(&grammar, input), "err", "{input}");
    }
    for (input, culprit) in [("id + idd", "idd"), ("id+é", "é"), ("id $ id", "$"), ("E + id", "E"), ("i d", "i")] {
        let error = grammar.table(Algorithm::Slr).unwrap().trace(input).unwrap_err();
        assert_eq!(&input[error.span().unwrap()], culprit, "{error}");
    }
    let overlapping = Grammar::from_textbook("S -> 'a' 'bc' | 'ab'").unwrap();
    assert_eq!(moves(&overlapping, "abc"), moves(&overlapping, "a bc"));
    assert!(moves(&overlapping, "abc").ends_with("acc"));
    assert!(moves(&Grammar::from_textbook("S -> a_1 S | α").unwrap(), r"a₁a_{1}\alpha").ends_with("acc"));
}

#[test]
fn yacc_names_need_no_quotes_in_input() {
    let grammar = Grammar::from_yacc("%token N\n%left '+'\n%%\ne: e '+' e | e \"==\" N | N;").unwrap();
    assert_eq!(grammar.productions()[1].to_string(), "e → e '+' e");
    assert_eq!(moves(&grammar, "N+N==N"), moves(&grammar, "N '+' N \"==\" N"));
    assert!(moves(&grammar, "N+N==N").ends_with("acc"));
    assert_eq!(Grammar::from_yacc("%%\ns: t;").unwrap_err().line(), Some(2));
}

#[test]
fn a_parser_that_loops_is_an_error() {
    let grammar = Grammar::from_textbook("%start S\nA -> A | a\nS -> A").unwrap();
    assert_eq!(moves(&grammar, "a"), "the parser would reduce for ever without taking input");
}

#[test]
fn a_closure_is_in_the_order_of_discovery() {
    let table = Grammar::from_textbook("S -> B A\nA -> a\nB -> A b").unwrap().table(Algorithm::Lr0).unwrap();
    assert!(table.items(0).iter().map(|item| item.production().lhs()).eq(["S'", "S", "B", "A"]));
}
