//! Tokens that remember: `#[until]`, `#[nested]`, captures, and where a token may start.

use crate::check;
use lr_core::__private::Place;
use lr_core::__private::lexer::{Closing, Matcher, Rule, Spec, build};
use lr_macros::grammar;
use lr_runtime::__private::{self as runtime, Loaded, Memory};
use lr_tables::steps;

grammar! {
    grammar Texts;
    tokens {
        skip r"\s+",
        #[nested("*/")] skip "/*",
        Word = r"[a-z]+",
        #[until(r"\]\k<level>\]")] Long = r"\[(?<level>=*)\[",
        #[until(r#"\)\k<tag>""#)] Raw = r#"(u8|L)?R"(?<tag>[^ ()]{0,16})\("#,
        #[until(r"\k<b>\k<a>!*")] Mirror = r"%(?<a>[0-9]+)(?<b>\p{Greek}+) *:",
        #[until("é")] Accent = "^",
    }
    pub all: Vec<&'input str> { (Word | Long | Raw | Mirror | Accent)* }
}

#[test]
fn a_token_runs_through_its_closing() {
    check(
        |text| Texts::all().parse(text),
        &[
            ("a /* b /* c */ d */ e /*/ */ /**/", r#"["a", "e"]"#),
            ("a /* b /* c */", "InvalidToken at 2..4"),
            ("[[]] [==[ a ]] ]=] ]===] ]==] b", r#"["[[]]", "[==[ a ]] ]=] ]===] ]==]", "b"]"#),
            ("[=[]]=] [[]]]", "InvalidToken at 12..13"),
            ("a [=[ ]]", "InvalidToken at 2..5"),
            (r#"u8R"x()")x" R"()""#, r#"["u8R\"x()\")x\"", "R\"()\""]"#),
            ("%12αβ : 12αβ αβ12!! a", r#"["%12αβ : 12αβ αβ12!!", "a"]"#),
            ("^èê\né a", r#"["^èê\né", "a"]"#),
        ],
    );
    let error = Texts::all().parse("[=[ a").unwrap_err();
    assert!(error.is_incomplete() && error.to_string().contains("not closed"), "{error}");
}

#[test]
fn a_capture_has_a_limit() {
    let long = |level| format!("[{0}[ ]{0}]", "=".repeat(level));
    assert!(Texts::all().parse(&long(4095)).is_ok());
    assert_eq!(Texts::all().parse(&long(4096)).unwrap_err().to_string(), "this opening is too long to remember");
    assert_eq!(Texts::all().recover(&long(4096)).errors.len(), 1);
}

#[test]
fn a_closing_is_what_the_regex_crate_finds() {
    let mut rng = fastrand::Rng::with_seed(27);
    let pieces = ["a", "b", "ab", "a+", "b*", "(a|ab)", "(ab|a)", "(aab|b)", "[ab]{2}", "c?", "(a|bc)+"];
    for _ in 0..150 {
        let pattern: String = (0..rng.usize(1..4)).map(|_| rng.choice(pieces).unwrap()).collect();
        let regex = regex::Regex::new(&pattern).unwrap();
        let closing = Closing { matcher: Matcher::Pattern(pattern.clone()), place: Place::default(), nests: false };
        let opening = Rule::new("T".into(), Place::default(), Matcher::Literal("<".into()), Some(0));
        let rules = vec![Rule { closing: Some(closing), ..opening }];
        let built = build(&Spec { modes: vec!["Main".into()], end: 1, rules, ..Spec::default() }, &mut Vec::new());
        assert_eq!(built.is_none(), regex.is_match(""), "{pattern}");
        let Some(bytes) = built.map(|lexer| lexer.pack()) else { continue };
        let loaded = Loaded::read([&[], &bytes, &[], &[]], &|_, _, _| None);
        for _ in 0..30 {
            let text: String = (0..rng.usize(..40)).map(|_| rng.choice(['a', 'b', 'c', 'c', 'é']).unwrap()).collect();
            let (input, mut memory) = (format!("<{text}"), Memory::<0>::new(1));
            let piece = runtime::Lexer::new(&loaded, input.as_bytes(), &mut memory).next_of_text(|_| true);
            let end = (piece.terminal.0 == 0).then(|| piece.span.end - 1);
            assert_eq!(end, regex.find(&text).map(|found| found.end()), "{pattern} in {text}");
        }
    }
}

grammar! {
    grammar Shell;
    tokens {
        skip r"\s+",
        Word = r"\w+",
        #[enter(Doc)] Open = r"<<-?(?<tag>\w+)[^\n]*\n",
        #[leave] "}",
        mode Doc {
            #[line_start] #[not_before(r"[^\r\n]")] #[leave] #[missing("")] Close = r"\s*\k<tag>",
            #[enter(Main)] "${",
            #[until(r"\k<tag>")] Aside = "$(",
            #[before(r"\k<tag>")] Sign = "$",
            Chars = r"[^$\r\n]+|[$\r\n]",
        }
    }
    pub all: String { all:item* => all.concat() }
    item: String { word:Word => word.into(), Open parts:part* Close => format!("<{}>", parts.join("|")) }
    part: String { text:(Chars | Aside) => text.into(), Sign => "!".into(), "${" all "}" }
}

#[test]
fn each_open_mode_has_its_own_capture() {
    check(
        |text| Shell::all().parse(text),
        &[
            ("<<A\nA", r#""<>""#),
            ("<<-AB > x\r\nA\r\nABC\r\n  AB\r\nc", r#""<A|\r|\n|ABC|\r|\n>c""#),
            ("<<A\nx${ <<B\nA\nB\n}B\nA\nz", r#""<x|<A|\n>|B|\n>z""#),
            ("<<A\n${}A\nA", r#""<|A|\n>""#),
            ("<<é\n$(a\né$é$a\né", r#""<$(a\né|!|é|$|a|\n>""#),
            ("<<A\nB", "UnexpectedEnd at 5..5"),
            ("<<A\n${ ? }\nA", "InvalidToken at 7..8"),
        ],
    );
    let recovered = Shell::all().recover("<<A\n${ ? }\nA\nb <<B\nc");
    assert_eq!((recovered.value.as_deref(), recovered.errors.len()), (Some("<|\n>b<c>"), 2));
}

grammar! {
    grammar Page;
    tokens {
        #[input_start] skip r"\u{feff}|#!.*",
        skip r"[ \r\n\u{2028}]",
        #[line_start] Title = r"#+",
        Sign = r"[#!]",
        #[line_start] Bullet = "*",
        "*",
    }
    pub all: String { all:one* => all.concat() }
    one: &'static str { Title => "title ", Sign => "sign ", Bullet => "bullet ", "*" => "star " }
}

#[test]
fn an_anchored_token_counts_only_in_its_place() {
    check(
        |text| Page::all().parse(text),
        &[
            ("# #\n##\r*\r\n* *\u{2028}#", r#""title sign title bullet bullet star title ""#),
            ("\u{feff}# #", r#""title sign ""#),
            ("#!a\n#!", r#""title sign ""#),
            ("#\u{feff}", "InvalidToken at 1..4"),
        ],
    );
}

grammar! {
    #[fork]
    grammar Doubtful;
    tokens { skip " ", #[until(r"\]\k<level>\]")] soft Long = r"\[(?<level>=*)\[", #[until("!")] soft Shout = "<" }
    pub all { item* }
    item { a "x" (Long | Shout) ";", b "x" ("[" "[" | "(") }
    a { "y" }
    b { "y" }
}

#[test]
fn ten_times_the_input_takes_ten_times_the_steps() {
    type Call = fn(&str);
    let calls: [(&str, &str, &str, Call); 7] = [
        ("", "/* ", "", |text| drop(Texts::all().tree(text))),
        ("", "[=[ ]] ", "", |text| drop(Texts::all().recover(text))),
        ("", "a ? [[ ", "", |text| drop(Texts::all().recover(text))),
        ("", "<<A\n${", "", |text| drop(Shell::all().tree(text))),
        ("<<A\n", "\n", "B", |text| drop(Shell::all().parse(text))),
        ("<<A\n", "\n", "AB", |text| drop(Shell::all().parse(text))),
        ("", "y x [[ ", "", |text| assert!(Doubtful::all().parse(text).is_ok())),
    ];
    for (start, piece, end, call) in calls {
        let [once, tenfold] = [200, 2_000].map(|copies| {
            let before = steps::so_far();
            call(&[start, &piece.repeat(copies), end].concat());
            steps::so_far() - before
        });
        assert!(tenfold <= 12 * once, "{piece:?} {end:?}: {once} and then {tenfold} steps");
    }
}
