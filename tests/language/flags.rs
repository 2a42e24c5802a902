//! Flags and `#[not_first]`.

use crate::check;
use lr_core::__private::{Grammar, Source, Symbol};
use lr_macros::grammar;
use std::collections::BTreeSet;

grammar! {
    grammar Script;
    flag In, Yield;
    tokens { skip " ", Name = r"[a-z]+" }
    precedence {
        left "in";
        left "+";
    }

    pub statement: String {
        "for" a:expr<-In> "in" b:expr<+In> => format!("for {a} {b}"),
        "gen" statement<+Yield>,
        "fn" statement<-Yield>,
        "{" "}" => "block".into(),
        #[not_first("{", "fn")] expr<+In>,
    }

    #[label("an expression")]
    expr: String {
        a:expr "+" b:expr => format!("({a}+{b})"),
        #[when(In)] a:expr "in" b:expr => format!("({a} in {b})"),
        #[when(Yield)] "yield" "!" => "YIELD".into(),
        round<expr, +In>,
        "{" "}" => "object".into(),
        "fn" => "function".into(),
        word:name => word.into(),
    }

    #[inline]
    name: &'input str { Name, #[when(not(Yield))] "yield" => "yield" }

    round<X>: X { "(" X ")" }
}

#[test]
fn a_flag_passes_down_until_it_is_set_again() {
    let cases = [
        ("for a + b in c in d", r#""for (a+b) (c in d)""#),
        ("for (a in b) in c", r#""for (a in b) c""#),
        ("yield + a", r#""(yield+a)""#),
        ("yield !", "UnexpectedToken at 6..7"),
        ("gen a + (yield !)", r#""(a+YIELD)""#),
        ("gen yield + a", "UnexpectedToken at 10..11"),
        ("gen fn yield", r#""yield""#),
    ];
    check(|text| Script::statement().parse(text), &cases);
}

#[test]
fn not_first_bans_only_the_first_token() {
    let cases = [
        ("{ }", r#""block""#),
        ("{ } + a", "UnexpectedToken at 4..5"),
        ("a + { } + fn", r#""((a+object)+function)""#),
        ("({ })", r#""object""#),
        ("fn + a", "UnexpectedToken at 3..4"),
    ];
    check(|text| Script::statement().parse(text), &cases);
}

#[test]
fn instances_share_their_label_and_their_name_in_a_tree() {
    for text in ["a + +", "gen a + +"] {
        assert_eq!(Script::statement().parse(text).unwrap_err().to_string(), "expected an expression, found `+`");
    }
    let tree = Script::statement().tree("gen a + b");
    let expr = tree.root().children().last().unwrap();
    assert_eq!((expr.name(), expr.text()), ("expr", "a + b"));
}

#[test]
fn a_rule_has_an_instance_only_for_the_flags_that_reach_a_test() {
    let text = r#"grammar G; flag A, B;
        pub s { "1" x, "2" x<+A>, "3" x<+B>, "4" x<+A, +B> }
        x { y z w<+B> }
        y { "y", #[when(A)] "a" }
        z { "z" }
        w { #[when(B)] "b" }"#;
    let source = Source::read(text.parse().unwrap(), &mut Vec::new());
    let names: BTreeSet<_> =
        source.lowered.grammar.iter().flat_map(|it| &it.nonterminals).map(|it| &*it.name).collect();
    assert_eq!(names, BTreeSet::from(["s", "s'", "w<+B>", "x", "x<+A>", "y", "y<+A>", "z"]));
}

#[test]
fn both_work_with_guards_forks_layout_soft_tokens_and_recovery() {
    grammar! {
        grammar Lines;
        flag Loud;
        tokens {
            skip r"\s+",
            Word = r"[a-z]+",
            soft "loud",
            layout { newline End; }
        }

        pub all: Vec<u8> { (line End)* }
        line: u8 { "!" item<+Loud>, #[not_first("loud")] item, error => 9 }
        item: u8 {
            #[when(Loud)] "loud" no_space "!" => 1,
            first "," "a" => 3,
            second "," "b" => 4,
        }
        first { #[fork] Word }
        second { Word }
    }
    assert_eq!(Lines::all().parse("! loud!\nloud, a\n! x, b"), Ok(vec![1, 3, 4]));
    let recovered = Lines::all().recover("! loud ! ! ! ! ! ! !\nx, a");
    assert_eq!((recovered.value, recovered.errors.len()), (Some(vec![9, 3]), 1));
}

#[test]
fn both_work_with_your_own_tokens_and_reserve_no_word() {
    grammar! {
        grammar Own;
        flag not, flag;
        #[cfg(not(test))]
        flag flag;
        tokens for char { flag = 'f', "a" = 'a', "b" = 'b' }
        pub all: usize { #[not_first(flag)] all:sep<item, "b", +not, +flag> => all.len() }
        item { #[when(not)] flag, #[when(flag)] "a" }
    }
    assert_eq!(Own::all().parse("abf".chars()), Ok(2));
    assert_eq!(Own::all().parse("".chars()), Ok(0));
    assert!(Own::all().parse("fba".chars()).is_err());
}

/// The longest sentences that are compared.
const LONGEST: usize = 4;

type Sentences = BTreeSet<String>;

fn followed_by(left: &Sentences, right: &Sentences) -> Sentences {
    let all = left.iter().flat_map(|a| right.iter().map(move |b| format!("{a}{b}")));
    all.filter(|text| text.len() <= LONGEST).collect()
}

/// A token, or a rule with a flag that it sets; and whether it is optional.
type Part = (Result<char, (usize, Option<(usize, bool)>)>, bool);

struct Alternative {
    test: Option<(usize, bool)>,
    banned: Option<char>,
    parts: Vec<Part>,
}

/// Rule 0 is the entry point. The last is inlined, and so uses only the others.
fn random_rules(random: &mut fastrand::Rng) -> Vec<Vec<Alternative>> {
    let mut alternative = |rule: usize| {
        let flag = |random: &mut fastrand::Rng| (random.u8(..3) == 0).then(|| (random.usize(..2), random.bool()));
        let part = |random: &mut fastrand::Rng| -> Part {
            let used = (random.usize(..if rule == 3 { 3 } else { 4 }), flag(random));
            (if random.bool() { Ok(random.char('a'..='b')) } else { Err(used) }, random.u8(..4) == 0)
        };
        let parts = (0..random.usize(..4)).map(|_| part(random)).collect();
        Alternative { test: flag(random), banned: (random.u8(..3) == 0).then(|| random.char('a'..='b')), parts }
    };
    (0..4).map(|rule| (0..3).map(|_| alternative(rule)).collect()).collect()
}

fn written(rules: &[Vec<Alternative>]) -> String {
    let mut text = String::from(r#"grammar G; flag F0, F1; tokens { "a" "b" }"#);
    for (rule, prefix) in ["pub", "", "", "#[inline]"].iter().enumerate() {
        text += &format!("\n{prefix} r{rule} {{");
        for Alternative { test, banned, parts } in &rules[rule] {
            text.extend(test.map(|(n, on)| if on { format!("#[when(F{n})]") } else { format!("#[when(not(F{n}))]") }));
            text.extend(banned.map(|token| format!(r#"#[not_first("{token}")]"#)));
            for &(symbol, is_optional) in parts {
                text += &match symbol {
                    Ok(token) => format!(r#" "{token}""#),
                    Err((rule, None)) => format!(" r{rule}"),
                    Err((rule, Some((n, on)))) => format!(" r{rule}<{}F{n}>", if on { '+' } else { '-' }),
                };
                text += if is_optional { "?" } else { "" };
            }
            text += if parts.is_empty() { " ()," } else { "," };
        }
        text += "}";
    }
    text
}

/// The sentences of `rules`, by the definitions in the manual.
fn meant(rules: &[Vec<Alternative>]) -> Sentences {
    let mut known: [[Sentences; 4]; 4] = Default::default();
    loop {
        let before = known.clone();
        for (rule, flags) in (0..16).map(|at| (at / 4, at % 4)) {
            for Alternative { test, banned, parts } in &rules[rule] {
                let mut texts = Sentences::from([String::new()]);
                for &(symbol, is_optional) in parts {
                    let mut next = match symbol {
                        Ok(token) => Sentences::from([token.into()]),
                        Err((rule, None)) => known[rule][flags].clone(),
                        Err((rule, Some((n, on)))) => known[rule][flags & !(1 << n) | usize::from(on) << n].clone(),
                    };
                    next.extend(is_optional.then(String::new));
                    texts = followed_by(&texts, &next);
                }
                if test.is_none_or(|(n, on)| (flags >> n & 1 == 1) == on) {
                    known[rule][flags]
                        .extend(texts.into_iter().filter(|it| banned.is_none_or(|ban| !it.starts_with(ban))));
                }
            }
        }
        if known == before {
            return known[0][0].clone();
        }
    }
}

fn derived(grammar: &Grammar) -> Sentences {
    let mut known = vec![Sentences::new(); grammar.nonterminals.len()];
    loop {
        let before = known.clone();
        for production in &grammar.productions {
            let texts = production.rhs.iter().fold(Sentences::from([String::new()]), |texts, &symbol| match symbol {
                Symbol::Terminal(_) => followed_by(&texts, &[grammar.name(symbol).replace('"', "")].into()),
                Symbol::Nonterminal(id) => followed_by(&texts, &known[id.index()]),
            });
            known[production.lhs.index()].extend(texts);
        }
        if known == before {
            return known.swap_remove(grammar.productions[0].lhs.index());
        }
    }
}

#[test]
fn random_grammars_have_the_language_that_they_say() {
    let mut random = fastrand::Rng::with_seed(30);
    let mut compared = 0;
    for _ in 0..300 {
        let rules = random_rules(&mut random);
        let (text, mut diagnostics) = (written(&rules), Vec::new());
        let source = Source::read(text.parse().unwrap(), &mut diagnostics);
        if !diagnostics.iter().any(|found| found.message.contains("can never finish")) {
            assert_eq!(source.lowered.grammar.as_ref().map(derived).unwrap_or_default(), meant(&rules), "{text}");
            compared += 1;
        }
    }
    assert!(compared > 200, "{compared}");
}
