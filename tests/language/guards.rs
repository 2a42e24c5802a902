//! `same_line` and `no_space`.

use crate::check;
use lr_core::__private::{Grammar, Source, Symbol};
use lr_macros::grammar;
use std::collections::BTreeSet;

grammar! {
    grammar Terms;
    tokens {
        skip r"\s+",
        #[until("*/")] skip "/*",
        #[joins] skip "\\\n",
        #[missing("_")] Name = r"[a-z]+",
        soft "as",
        layout { implied End; }
    }
    precedence {
        left "as";
        left "+";
        left "*";
    }
    pub all: String { all:(statement (End | ";"))* => all.join("; ") }
    statement: String { expr, "return" value:(same_line expr)? => format!("return {}", value.unwrap_or_default()) }
    expr: String {
        term,
        a:expr same_line op:("+" | "as") b:expr => format!("({a} {op} {b})"),
        a:expr "*" b:expr => format!("({a} * {b})"),
    }
    term: String {
        name:Name => name.into(),
        f:Name no_space "(" x:expr ")" => format!("call({f}, {x})"),
        f:Name same_line "(" x:expr ")" => format!("apply({f}, {x})"),
        "(" expr ")",
        "+" term,
    }
}

#[test]
fn the_alternative_with_a_guard_wins_where_that_holds() {
    check(
        |text| Terms::all().parse(text),
        &[
            ("f(x); f (x); f/**/(x); f\n(x)", r#""call(f, x); apply(f, x); apply(f, x); f; x""#),
            ("a + b * c + d as e\nas\n* f", r#""(((a + (b * c)) + d) as e); (as * f)""#),
            ("a /*\n*/ + b\r+ c\u{2028}+ d \\\n + e", r#""a; b; c; (d + e)""#),
            ("return f(x) + y\nreturn\nz", r#""return (call(f, x) + y); return ; z""#),
            ("(a\n+ b)", "UnexpectedToken at 3..4"),
        ],
    );
}

#[test]
fn errors_completion_and_trees_have_the_tokens_as_written() {
    let error = Terms::all().parse("(a\n+ b)").unwrap_err();
    assert!(error.to_string().ends_with("found `+` (`+` must be on the same line as the token before it)"), "{error}");
    assert!(error.expected().any(|token| Some(token) == error.found()));
    let next = |text| Terms::all().expected_after(text).filter_map(|token| token.literal()).collect::<BTreeSet<_>>();
    assert_eq!(next("(a"), ["(", ")", "*", "+", "as"].into());
    assert_eq!(next("(a\n"), [")", "*"].into());
    let tree = Terms::all().tree("f(x)");
    let leaves = tree.root().leaves().map(|leaf| leaf.name());
    assert_eq!(leaves.collect::<Vec<_>>(), ["Name", "(", "Name", ")", "End"]);
    assert_eq!(Terms::all().recover("return a + ; b").value.unwrap(), "return (a + _); b");
}

grammar! {
    grammar Glued;
    tokens {
        skip r"\s+",
        Word = r"[a-z]",
        #[enter(Quoted)] "<",
        mode Quoted { Word, #[leave] ">" }
    }
    pub all: String { all:word* => all.concat() }
    word: String {
        it:Word no_space => it.into(),
        it:Word => format!("{it}_"),
        "!" no_space "<" it:Word ">" => it.into()
    }
    pub pair: usize { Word same_line more:Word? => more.iter().count() }
}

#[test]
fn a_guard_at_the_end_of_a_rule_is_about_the_token_after_it() {
    check(|text| Glued::all().parse(text), &[("ab c!<d> e ", r#""ab_cde""#), ("! <a>", "UnexpectedToken at 2..3")]);
    check(|text| Glued::pair().parse(text), &[("a b", "1"), ("a\n", "0"), ("a\nb", "UnexpectedToken at 2..3")]);
}

grammar! {
    grammar Named;
    tokens { skip " ", no_space = "n" }
    pub all: u8 { same_line no_space => 1 }
    same_line { "s" }
}

#[test]
fn their_names_are_not_reserved() {
    assert_eq!(Named::all().parse("s n"), Ok(1));
}

/// The sentences of up to `most` terminals that the first entry point derives.
fn sentences(grammar: &Grammar, most: usize) -> BTreeSet<Vec<String>> {
    let mut known: Vec<BTreeSet<Vec<String>>> = vec![BTreeSet::new(); grammar.nonterminals.len()];
    loop {
        let before = known.clone();
        for production in &grammar.productions {
            let mut heads = BTreeSet::from([Vec::new()]);
            for &symbol in &production.rhs {
                let tails = match symbol {
                    Symbol::Terminal(_) => [vec![grammar.name(symbol).into()]].into(),
                    Symbol::Nonterminal(id) => known[id.index()].clone(),
                };
                let joined =
                    heads.iter().flat_map(|head| tails.iter().map(move |tail| merged([&head[..], tail].concat())));
                heads = joined.filter(|all| all.iter().filter(|it| it.contains('"')).count() <= most).collect();
            }
            known[production.lhs.index()].extend(heads);
        }
        if known == before {
            return known.swap_remove(grammar.productions[0].lhs.index());
        }
    }
}

/// `names` with the stronger in place of each two of `Line` and `Space` in a row.
fn merged(mut names: Vec<String>) -> Vec<String> {
    names.dedup_by(|later, earlier| {
        let are_guards = !later.contains('"') && !earlier.contains('"');
        *earlier = if are_guards { earlier.clone().max(later.clone()) } else { earlier.clone() };
        are_guards
    });
    names
}

#[test]
fn each_guard_lands_on_the_next_token_of_every_sentence() {
    let (mut rng, mut compared) = (fastrand::Rng::with_seed(27), 0);
    for _ in 0..150 {
        let symbols = ["\"a\"", "\"b\"", "r0", "r1", "r2", "r1?", "r2*", "Line", "Space"];
        let mut alternative =
            || (0..rng.usize(..4)).map(|_| rng.choice(symbols).unwrap()).collect::<Vec<_>>().join(" ");
        let rules: String =
            (0..3).map(|rule| format!("r{rule} {{ {} => (), {} => () }}", alternative(), alternative())).collect();
        let read = |rules: &str| {
            let text = format!("grammar G; tokens {{ Line = r\"l\", Space = r\"s\" }} pub {rules}");
            Source::read(text.parse().unwrap(), &mut Vec::new()).lowered.grammar.map(|grammar| sentences(&grammar, 3))
        };
        let with_twins = |names: Vec<String>| -> Vec<String> {
            let text = names.join(" ").replace("Line ", "same_line(").replace("Space ", "no_space(");
            let names = text.split_whitespace().filter(|name| name.contains('"'));
            names.map(|name| if name.contains('(') { format!("{name})") } else { name.into() }).collect()
        };
        let wanted = read(&rules).map(|all| all.into_iter().map(with_twins).collect::<BTreeSet<_>>());
        compared += wanted.iter().flatten().filter(|names| names.concat().contains('(')).count();
        assert_eq!(read(&rules.replace("Line", "same_line").replace("Space", "no_space")), wanted, "{rules}");
    }
    assert!(compared > 500, "{compared}");
}
