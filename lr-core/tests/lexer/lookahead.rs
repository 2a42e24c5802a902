//! Look-ahead and fragments: the runtime against a plain lexer made of the regex crate, and its cost.

use super::*;
use lr_core::__private::lexer::Fragment;
use regex::bytes::{Regex, RegexBuilder};
use std::process::Command;

#[test]
fn only_the_longest_match_is_tested() {
    check(&["[0-9]+", r"not_before=[.a-z] : [0-9]+\.", "'..", "'."], &[], "1.2..3.", "1=1. 0=2 2=.. 1=3.");
    check(&["[a-z]", r"1 before=_*\( : [a-z]+", "skip : [ (]"], &[], "ab  (cd", "1=ab 0=c 0=d");
    check(&["not_before=! : [a-z]+", "'!"], &[], "ab!", "invalid=ab 1=!");
    check(&["'a", "before=[b-d] not_before=c : 'a", "[b-e]"], &[], "abacaea", "1=a 2=b 0=a 2=c 0=a 2=e 0=a");
    check(&["soft before=b : 'a", "soft : 'a", "'b"], &[0, 1], "aba", "0=a 2=b 1=a");
}

#[test]
fn messages() {
    check_messages(&["before=a : x+", "x"], &["Error 1: `T0` and `T1` both match \"x\""]);
    check_messages(&["1 before=a : x", "x+", "[xy]"], &["Error 2: `T1` and `T2` both match \"x\""]);
    check_messages(&["before=a* : x"], &["Error 0: the pattern of `L0` can match the empty text"]);
    check_messages(&["before=(a{20})*b : a"], &["Warning 0: `L0` can make lexing take quadratic time"]);
}

/// One entry of the plain lexer. Its fragments are pasted in by the test.
struct Plain {
    whole: Regex,
    before: Option<Regex>,
    not_before: Option<Regex>,
}

impl Plain {
    /// The length of its longest match, if that counts.
    fn length(&self, text: &[u8]) -> Option<usize> {
        let end = (1..=text.len()).rev().find(|&end| self.whole.is_match(&text[..end]))?;
        let follows = |regex: &Regex| regex.is_match(&text[end..]);
        (self.before.as_ref().is_none_or(follows) && !self.not_before.as_ref().is_some_and(follows)).then_some(end)
    }
}

/// A pattern that may use the `fragments`, and the same with them pasted in.
fn with_fragments(random: &mut Random, bytes: bool, fragments: &[[String; 2]]) -> [String; 2] {
    let depth = random.below(3);
    let own = random.pattern(bytes, depth);
    let index = random.below(2 * fragments.len() + 1);
    let Some([_, pasted]) = fragments.get(index) else { return [own.clone(), own] };
    let frame = random.pick(&["@#", "#@", "@*#", "@+", "(?i:@)#", "@|#", r"[(?&f0)]?@", r"\(?&?#@"]).replace('#', &own);
    [frame.replace('@', &format!("(?&f{index})")), frame.replace('@', &format!("(?:{pasted})"))]
}

fn random_lexer(random: &mut Random) -> Option<(Spec, Vec<Plain>)> {
    let bytes = random.below(4) == 0;
    let mut spec = Spec { bytes, modes: vec!["Main".into()], end: 4, ..Spec::default() };
    let mut fragments = Vec::new();
    for index in 0..3 {
        fragments.push(with_fragments(random, bytes, &fragments));
        let pattern = Some((fragments[index][0].clone(), Place::default()));
        spec.fragments.insert(0, Fragment { name: format!("f{index}"), place: Place::default(), pattern });
    }
    let mut pasted = Vec::new();
    let mut lookaheads = Vec::new();
    for terminal in 0..spec.end {
        let mut part = |wanted: usize| {
            (random.below(6) < wanted).then(|| match random.below(4) {
                0 => [random.pick(&["a*b", "[^c]*!", "[ab]+c", "(?:aa)*[ b]"]); 2].map(String::from),
                _ => with_fragments(random, bytes, &fragments),
            })
        };
        let parts = [part(6), part(2), part(2)];
        let rule = |text: &str| Rule::new(String::new(), Place::default(), Matcher::Pattern(text.into()), None);
        let [before, not_before] = [&parts[1], &parts[2]].map(|part| {
            lookaheads.push(Rule { mode: lookaheads.len() + 1, ..rule(&part.as_ref()?[0]) });
            Some(lookaheads.len())
        });
        let priority = -(terminal as i32);
        spec.rules.push(Rule {
            terminal: Some(terminal),
            priority,
            before,
            not_before,
            ..rule(&parts[0].as_ref()?[0])
        });
        pasted.push(parts.map(|part| part.map(|[_, pasted]| pasted)));
    }
    spec.rules.extend(lookaheads);
    build(&spec, &mut Vec::new())?;
    let regex = |pattern: Option<String>, end: &str| {
        Some(RegexBuilder::new(&format!("^(?:{}){end}", pattern?)).unicode(!bytes).build().unwrap())
    };
    let plain = |[whole, before, not_before]: [Option<String>; 3]| Plain {
        whole: regex(whole, "$").unwrap(),
        before: regex(before, ""),
        not_before: regex(not_before, ""),
    };
    Some((spec, pasted.into_iter().map(plain).collect()))
}

#[test]
fn the_runtime_agrees_with_the_regex_crate() {
    let mut random = Random(5);
    // How many tokens were of a rule with a look-ahead, and how many were taken because such a rule was out.
    let mut passed = 0;
    let mut refused = 0;
    for _ in 0..100 {
        let (spec, plain) = std::iter::repeat_with(|| random_lexer(&mut random)).flatten().next().unwrap();
        let lexer = load(&spec);
        for flow in [None, lexer.flow()] {
            FLOW.set(flow.map(|modes| &*modes.leak()));
            for longest_run in [2, 2, 2, 3, 24] {
                let text = random.text(spec.bytes, longest_run);
                let mut memory = Memory::<2>::new(0);
                let mut at = 0;
                while at < text.len() {
                    let lengths =
                        plain.iter().enumerate().filter_map(|(n, entry)| Some((n, entry.length(&text[at..])?)));
                    let expected = lengths.rev().max_by_key(|&(_, length)| length);
                    let found = next(&text, at, &mut memory, |_| true);
                    let token = (found.terminal < spec.end).then_some((found.terminal, found.end - at));
                    assert_eq!(token, expected, "{spec:?} at {at} of {}", text.escape_ascii());
                    if let Some((terminal, _)) = token {
                        passed += usize::from(spec.rules[terminal].looks_ahead());
                        refused +=
                            usize::from(plain[..terminal].iter().any(|n| n.whole.is_match(&text[at..found.end])));
                    }
                    at = found.end;
                }
            }
        }
    }
    assert!(passed > 200 && refused > 100, "{passed} {refused}");
}

/// Lexers that would read a run of `a` again for each `a`, and what comes after the run. Rule 0 takes each `a`.
const FAR: [(&[&str], &str); 7] = [
    (&["before=a*b : 'a", "'b"], "b"),
    (&["not_before=a*b : 'a"], ""),
    (&["'a", "before=(aaa)*b : 'aa", "not_before=a*c : 'aaa", "'c"], "c"),
    (&["'a", "before=! : aa+"], ""),
    (&["'a", "before=! : aa|a*b", "-1 : b"], "b"),
    (&["before=[ab] : 'a", "a*c", "'b"], "b"),
    (&["'a", "not_before=b*c : a+b", "-1 : [bc]"], "bbbbbbbbbbbbbbbbbbbbbbbbc"),
];

fn lex_far(case: usize, length: usize) {
    let (rules, end) = FAR[case];
    load(&spec(false, rules));
    let input = "a".repeat(length) + end;
    let mut memory = Memory::<2>::new(0);
    for at in 0..length {
        let found = next(input.as_bytes(), at, &mut memory, |_| true);
        assert_eq!(found, Lexeme { terminal: 0, start: at, end: at + 1 }, "{rules:?}");
    }
}

/// Quadratic lexing would take a billion steps on each. `LR_FAR` picks one case and a length, for the test below.
#[test]
fn a_look_ahead_can_run_far() {
    match std::env::var("LR_FAR").ok().as_ref().and_then(|choice| choice.split_once(' ')) {
        Some((case, length)) => lex_far(case.parse().unwrap(), length.parse().unwrap()),
        None => (0..FAR.len()).for_each(|case| lex_far(case, 40_000)),
    }
}

#[test]
#[ignore = "needs valgrind"]
fn ten_times_the_input_takes_ten_times_the_instructions() {
    for case in 0..FAR.len() {
        let [none, once, ten_times] = [0, 300, 3000].map(|length| {
            let output = Command::new("valgrind")
                .args(["--tool=callgrind", "--callgrind-out-file=/dev/null"])
                .arg(std::env::current_exe().unwrap())
                .args(["--exact", "lookahead::a_look_ahead_can_run_far"])
                .env("LR_FAR", format!("{case} {length}"))
                .output()
                .unwrap();
            let log = String::from_utf8(output.stderr).unwrap();
            assert!(output.status.success(), "{log}");
            log.split("Collected : ").nth(1).unwrap().lines().next().unwrap().parse::<f64>().unwrap()
        });
        let ratio = (ten_times - none) / (once - none);
        println!("case {case}: {ratio:.1}");
        assert!((5.0..=12.0).contains(&ratio), "case {case}: {none} {once} {ten_times}");
    }
}
