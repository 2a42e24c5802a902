//! `lr prefixes`.

use crate::{check, lr};
use lr_core::__private::syntax::yacc;
use lr_core::__private::{Algorithm, Automaton, StateId};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};
use serde_json::json;

const ZEROS_ONES: &str = "S -> 0 S 1 | 0 1";

#[test]
fn one_string() {
    check(&["prefixes", "g.bnf", "0 0 S 1"], ZEROS_ONES, 0, &["A viable prefix", "0 2 2 3 5", "S → 0 S 1 •"], &[]);
    check(&["prefixes", "g.bnf", "0 1 1"], ZEROS_ONES, 0, &["Not a viable", "after 0 1, has no transition on 1"], &[]);
    check(&["prefixes", "g.bnf", "-a", "lr1", "00S"], ZEROS_ONES, 0, &["S → 0 S • 1  1\n"], &[]);
    check(&["prefixes", "g.bnf", "0 2"], ZEROS_ONES, 2, &[], &["`2`"]);
    for (symbols, viable, items) in [
        ("0 0 S 1", true, json!(["S → 0 S 1 •"])),
        ("", true, json!(["S' → • S", "S → • 0 S 1", "S → • 0 1"])),
        ("0 1 1", false, json!([])),
    ] {
        let answer = lr(&["prefixes", "g.bnf", "--format", "json", symbols], ZEROS_ONES).json();
        assert_eq!((&answer["viable"], &answer["items"]), (&json!(viable), &items));
    }
}

#[test]
fn the_expression_is_fit_to_hand_in() {
    check(&["prefixes", "g.bnf"], ZEROS_ONES, 0, &["\n(0+ (1 | S 1?)? | S)?\n"], &[]);
    check(&["prefixes", "g.bnf"], "S -> ( * )", 0, &["'(' ('*' ')'?)?"], &[]);
    let long = format!("%%\ns: {};", "'a' ".repeat(5000));
    check(&["prefixes", "g.y"], long, 2, &[], &["limit of 1000 symbols"]);
}

/// Compares the expression with the LR(0) automaton on all short strings. Symbols must be single letters or digits.
fn agrees(rules: &str) {
    let text = format!("%%\n{rules}");
    let Some((grammar, _)) = yacc::read(&text, &mut Vec::new()) else { return };
    let states = Automaton::new(&grammar, Algorithm::Lr0).unwrap().states;
    let answer = lr(&["prefixes", "g.y", "--format", "json"], &text).json();
    let written = answer["regex"].as_str().unwrap();
    let regex = regex::Regex::new(&format!("^(?:{})$", written.replace([' ', '\''], ""))).unwrap();
    let mut symbols: Vec<_> = grammar.productions.iter().flat_map(|production| production.rhs.clone()).collect();
    symbols.sort();
    symbols.dedup();
    let mut work = vec![(String::new(), Some(StateId(0)))];
    while let Some((string, state)) = work.pop() {
        assert_eq!(regex.is_match(&string), state.is_some(), "{string:?} against {written} for\n{rules}");
        for &symbol in symbols.iter().filter(|_| string.len() < if state.is_some() { 7 } else { 4 }) {
            let next = state.and_then(|state| states[state.index()].target(symbol));
            work.push((format!("{string}{}", grammar.name(symbol).trim_matches('\'')), next));
        }
    }
}

#[test]
fn the_expression_matches_the_automaton() {
    agrees("S: '0' S '1' | '0' '1';");
    agrees("E: E 'p' T | T; T: T 'm' F | F; F: 'l' E 'r' | 'i';");
    let mut rng = SmallRng::seed_from_u64(1);
    for _ in 0..100 {
        let mut rules = String::new();
        for rule in ["S", "S", "A", "A", "B", "B"] {
            let body: Vec<_> =
                (0..rng.random_range(0..4)).map(|_| ["S", "A", "B", "'a'", "'b'"][rng.random_range(0..5)]).collect();
            rules += &format!("{rule}: {};\n", body.join(" "));
        }
        agrees(&rules);
    }
}
