//! The lexer: its messages, the plain interpreter against the regex crate, and the runtime against the interpreter.

#[path = "lexer/lookahead.rs"]
mod lookahead;

use std::cell::Cell;

use lr_core::__private::lexer::{Jump, Lexer, Matcher, Node, Outcome, Reach, Rule, Spec, Switch, build};
use lr_core::__private::{Place, has_errors};
use lr_runtime::__private::{self as runtime, Cursor, LexerTables, Match, Memory, Patterns, Skips, TerminalIdx};
use lr_runtime::__private::{expect, skip, skip_by_words};

const INVALID: usize = runtime::INVALID.0;
const UNTERMINATED: usize = runtime::UNTERMINATED.0;
const TOO_DEEP: usize = runtime::TOO_DEEP.0;

#[derive(Debug, PartialEq)]
struct Lexeme {
    terminal: usize,
    start: usize,
    end: usize,
}

/// What the loaded lexer reads at `at`.
fn next(input: &[u8], at: usize, memory: &mut Memory<2>, accepts: impl Fn(usize) -> bool) -> Lexeme {
    let mut lexer = runtime::Lexer::new(Loaded, input, memory);
    lexer.offset = at;
    let piece = lexer.next_of_text(|terminal| accepts(terminal.0));
    Lexeme { terminal: piece.terminal.0, start: piece.span.start, end: piece.span.end }
}

/// Each rule is its attributes, then a `'literal` or a pattern. Rule `n` is called `Tn` and yields terminal `n`.
/// The attributes `before=…` and `not_before=…` have a pattern, in which `_` is a space.
fn spec(bytes: bool, rules: &[impl AsRef<str>]) -> Spec {
    let mut lookaheads = Vec::new();
    let rule = |(index, line): (usize, &str)| {
        let (words, text) = line.rsplit_once(" : ").unwrap_or(("", line));
        let has = |word| words.split(' ').any(|other| other == word);
        let place = Place::new(index, index + 1);
        let mut lookahead = |prefix| {
            let pattern = words.split(' ').find_map(|word| word.strip_prefix(prefix))?.replace('_', " ");
            let mode = 2 + lookaheads.len();
            lookaheads.push(Rule {
                mode,
                reach: Reach::Shortest,
                ..Rule::new(format!("L{index}"), place, Matcher::Pattern(pattern), None)
            });
            Some(mode)
        };
        let matcher =
            text.strip_prefix('\'').map_or(Matcher::Pattern(text.into()), |text| Matcher::Literal(text.into()));
        Rule {
            before: lookahead("before="),
            not_before: lookahead("not_before="),
            mode: usize::from(has("inner")),
            soft: has("soft"),
            priority: words.split(' ').find_map(|word| word.parse().ok()).unwrap_or(0),
            scan: has("scan").then_some(0).or(has("liar").then_some(1)),
            switch: if has("enter") {
                Switch::Enter(1)
            } else if has("leave") {
                Switch::Leave
            } else {
                Switch::Stay
            },
            ..Rule::new(format!("T{index}"), place, matcher, (!has("skip")).then_some(index))
        }
    };
    let rules: Vec<Rule> = rules.iter().map(AsRef::as_ref).enumerate().map(rule).collect();
    let end = rules.len();
    Spec {
        bytes,
        modes: vec!["Main".into(), "Inner".into()],
        end,
        rules: [rules, lookaheads].concat(),
        ..Spec::default()
    }
}

thread_local! {
    static TABLES: Cell<Option<&'static LexerTables<'static>>> = const { Cell::new(None) };
    /// The control flow to follow in place of the tables.
    static FLOW: Cell<Option<&'static [Node]>> = const { Cell::new(None) };
    /// What the lying scanner says.
    static LIE: Cell<usize> = const { Cell::new(0) };
}

/// The lexer that this thread loaded last.
#[derive(Clone, Copy)]
struct Loaded;

impl Patterns for Loaded {
    type Input = [u8];
    const MAY_HAVE_LAYOUT: bool = false;

    fn scan(self, which: usize, _opening: &[u8], rest: &[u8]) -> Option<usize> {
        if which == 1 { Some(LIE.get()) } else { rest.iter().position(|&byte| byte == b'!').map(|n| n + 1) }
    }

    fn run_code(self, input: &[u8], mut at: usize, mode: usize) -> Option<Match> {
        match walk(&FLOW.get()?[mode], input, &mut at) {
            Exit::Token(found) => Some(found),
            stray => panic!("no enclosing label for {stray:?}"),
        }
    }

    fn lexer<'a>(self) -> &'a LexerTables<'a>
    where
        Self: 'a,
    {
        TABLES.get().unwrap()
    }
}

#[derive(Debug)]
enum Exit {
    Token(Match),
    Repeat(usize),
    Join(usize),
}

/// Does what the code of `node` would do.
fn walk(node: &Node, input: &[u8], at: &mut usize) -> Exit {
    loop {
        if let Some(run) = &node.run {
            *at = skip(&run.ranges, run.inverted, input, *at);
        }
        let holds = |&(low, high): &(u8, u8)| input.get(*at).is_some_and(|byte| (low..=high).contains(byte));
        let mut exit = match node.moves.iter().find(|(ranges, _)| ranges.iter().any(holds)) {
            None => Exit::Token(Match { action: node.action, end: *at }),
            Some((_, Jump::Tables)) => Exit::Token(runtime::follow(Loaded, input, *at, node.state)),
            Some((_, jump)) => {
                *at += 1;
                follow(jump, input, at)
            }
        };
        for join in &node.joins {
            if matches!(exit, Exit::Join(state) if state == join.state) {
                exit = walk(join, input, at);
            }
        }
        if !matches!(exit, Exit::Repeat(state) if node.repeats && state == node.state) {
            return exit;
        }
    }
}

fn follow(jump: &Jump, input: &[u8], at: &mut usize) -> Exit {
    match jump {
        Jump::Take(action) => Exit::Token(Match { action: *action, end: *at }),
        Jump::Nest(node) => walk(node, input, at),
        Jump::Expect(text, then) if expect(input, *at, text) => {
            *at += text.len();
            follow(then, input, at)
        }
        Jump::Expect(..) => Exit::Token(Match { action: Node::NO_MATCH, end: *at }),
        Jump::Repeat(state) => Exit::Repeat(*state),
        Jump::Join(state) => Exit::Join(*state),
        Jump::Tables => panic!("the tables must read the byte themselves"),
    }
}

fn load(spec: &Spec) -> Lexer {
    FLOW.set(None);
    let mut diagnostics = Vec::new();
    let lexer = build(spec, &mut diagnostics).unwrap_or_else(|| panic!("{diagnostics:#?}"));
    TABLES.set(Some(Box::leak(Box::new(LexerTables::read(lexer.pack().leak())))));
    lexer
}

/// Every lexeme of `input`, as its terminal or fault and then its text.
fn lex(input: &str, memory: &mut Memory<2>, accepts: impl Fn(usize) -> bool) -> String {
    let mut found = Vec::new();
    let mut at = 0;
    loop {
        let Lexeme { terminal, start, end } = next(input.as_bytes(), at, memory, &accepts);
        let name = match terminal {
            INVALID => "invalid".into(),
            UNTERMINATED => "open".into(),
            TOO_DEEP => "deep".into(),
            _ if terminal == Loaded.lexer().end.0 => return found.join(" "),
            _ => terminal.to_string(),
        };
        found.push(format!("{name}={}", &input[start..end]));
        at = end;
    }
}

#[track_caller]
fn check(rules: &[&str], refused: &[usize], input: &str, expected: &str) {
    load(&spec(false, rules));
    assert_eq!(lex(input, &mut Memory::new(4), |terminal| !refused.contains(&terminal)), expected);
}

#[test]
fn tokens() {
    check(&["[0-9]+", "[0-9]+e[0-9]+", "[a-z]+"], &[], "7ex", "0=7 2=ex");
    check(&["[a-z]+", "'if", r"skip : \s+"], &[], "if iffy\u{2003}i", "1=if 0=iffy 0=i");
    check(&["[a-z]+", "1 : [a-f]+", "skip : ' "], &[], "fad fax", "1=fad 0=fax");
    check(&["'>", "soft : '>>"], &[], ">>", "1=>>");
    check(&["'>", "soft : '>>"], &[1], ">>", "0=> 0=>");
    check(&["[0-9]+", "soft : [0-9a-f]+"], &[1], "12ab", "0=12 1=ab");
    check(&["'true", "'é"], &[], "tr]è😀étru", "invalid=tr invalid=] invalid=è invalid=😀 1=é open=tru");
    check(&["'a"], &[], "😀a", "invalid=😀 0=a");
    check(&["scan : '<", "scan skip : '#", "'a"], &[], "<a!#a!a<a", "0=<a! 2=a open=< 2=a");
    let modes = ["enter : '(", "inner enter : '(", "inner leave : ')", "leave : ')"];
    check(&modes, &[], ")((((()))))", "3=) 0=( 1=( 1=( 1=( deep=( 2=) 2=) 2=) 2=) 3=)");
}

#[test]
fn literals_can_ignore_case_and_patterns_do_not() {
    load(&Spec { ignore_case: true, ..spec(false, &["'if_é", "x"]) });
    assert_eq!(lex("If_éiF_éxX", &mut Memory::new(0), |_| true), "0=If_é 0=iF_é 1=x invalid=X");
}

#[test]
fn a_lying_scanner_gives_an_invalid_token() {
    for (lie, expected) in [(2, "0=<é"), (1, "invalid=< 1=é"), (3, "invalid=< 1=é"), (usize::MAX, "invalid=< 1=é")]
    {
        LIE.set(lie);
        check(&["liar : '<", "'é"], &[], "<é", expected);
    }
}

#[test]
fn incomplete_input() {
    load(&spec(false, &["'/", r"skip : /\*[^*]*\*/", "[a-z0-9 *]", "'==", "scan : '<"]));
    for (input, expected) in [("4 /* a /", true), ("4 /* a */ /", false), ("4 /* a *a", false)] {
        let mut memory = Memory::new(0);
        lex(input, &mut memory, |_| true);
        assert_eq!(memory.could_continue, expected, "{input}");
    }
    let cases = [("/* a", 0, true), ("/* */", 0, false), ("=", 3, true), ("=", 0, false), ("==", 3, false)];
    for (input, wanted, expected) in cases.into_iter().chain([("<a", 4, true), ("<a", 0, false), ("<a!", 4, false)]) {
        let mut memory = Memory::<2>::new(0);
        let accepts = |other| other == TerminalIdx(wanted);
        runtime::Lexer::new(Loaded, input.as_bytes(), &mut memory).peek(Cursor::default(), Skips::Silent, &accepts);
        assert_eq!(memory.could_continue, expected, "{input}");
    }
}

/// Quadratic lexing would take billions of steps on each of these.
#[test]
fn longest_match_is_linear() {
    for rules in [&["'a", "a*b"][..], &["'a", "(aaa)*b", "(aa)*c"], &["'a", "soft : a+"]] {
        load(&spec(false, rules));
        let input = "a".repeat(100_000);
        assert_eq!(lex(&input, &mut Memory::new(0), |_| false), vec!["0=a"; input.len()].join(" "));
    }
}

#[track_caller]
fn check_messages(rules: &[&str], expected: &[&str]) {
    let mut diagnostics = Vec::new();
    let lexer = build(&spec(false, rules), &mut diagnostics);
    let show = |d: &lr_core::__private::Diagnostic| format!("{:?} {}: {}", d.severity, d.place.start, d.message);
    assert_eq!(diagnostics.iter().map(show).collect::<Vec<_>>(), expected);
    assert_eq!(lexer.is_none(), has_errors(&diagnostics));
}

#[test]
fn messages() {
    check_messages(
        &["[a-", "[0-9]*", "'", r"\bx", "<.*?>", "[0-9]+", "[0-9a-f]+", r"[a&&b]|y?"],
        &[
            "Error 0: invalid pattern: unclosed character class",
            "Error 1: the pattern of `T1` can match the empty text",
            "Error 2: a literal token cannot be empty",
            "Error 3: the pattern of `T3` has an anchor or a word boundary",
            "Error 4: the pattern of `T4` has a lazy quantifier",
            "Error 7: the pattern of `T7` can match the empty text",
            "Error 6: `T5` and `T6` both match \"1\"",
        ],
    );
    check_messages(&["[ab]", "[ac]", "'a"], &[]);
    check_messages(&["'a", "[a]", "[a&&b]"], &["Warning 1: `T1` can never match", "Warning 2: `T2` can never match"]);
    check_messages(&["scan skip : '/*", "[*/]+"], &["Warning 0: `T1` can outrun the opening of `T0`"]);
    check_messages(&["'a", "(a{20})*b"], &["Warning 1: `T1` can make lexing take quadratic time"]);
    let strings =
        ['"', '\'', '`'].map(|q| format!(r"[bf]?{q}([^{q}\\]|\\[^ux]|\\x[0-9a-f]{{2}}|\\u[0-9a-f]{{4}})*{q}"));
    check_messages(&["[a-z]+", "'/", r"/\*([^*]|\*+[^*/])*\*+/", &strings[0], &strings[1], &strings[2]], &[]);
}

#[test]
fn limits() {
    check_messages(
        &["[c-z]+", "[ab]*a[ab]{30}", "((x{1000}){1000}){1000}", "[c-z]"],
        &[
            "Error 2: `T2` makes the lexer too large: the limit is 100000 NFA states",
            "Error 1: `T1` makes the lexer too large: the limit is 20000 DFA states",
            "Error 3: `T0` and `T3` both match \"c\"",
        ],
    );
    check_messages(
        &["'c", "(a?b?){3000}c"],
        &["Error 1: `T1` makes the lexer too large: the limit is 20000000 steps to build its DFA"],
    );
}

#[test]
fn large_lexers_build() {
    check(&[r"\w+:\w{3,}", "[0-9a-f]{40}"], &[], "é:ñandú", "0=é:ñandú");
    let mut random = Random(1);
    let mut word =
        |index| format!("'{}{index}", (0..5).map(|_| (b'a' + random.below(26) as u8) as char).collect::<String>());
    let mut rules: Vec<String> = (0..500).map(&mut word).collect();
    rules.extend([r"\p{XID_Start}\p{XID_Continue}*".into(), "skip : ' ".into()]);
    let keyword = &rules[499][1..];
    let rules: Vec<&str> = rules.iter().map(String::as_str).collect();
    check(&rules, &[], &format!("{keyword} {keyword}é"), &format!("499={keyword} 500={keyword}é"));
    assert!(load(&spec(false, &rules[..50])).flow().is_none(), "a large lexer is only tables");
}

#[test]
fn the_dfa_is_minimal() {
    let states = |pattern| LexerTables::read(&load(&spec(false, &[pattern])).pack()).states;
    assert_eq!(states("(a|b)*abb|(a*b*)*abb"), states("[ab]*abb"));
    assert_eq!(states("[ab]*abb"), 4 + 1, "four, and the first state of the empty mode");
}

#[test]
fn examples() {
    let lexer = load(&spec(false, &[r"\d+", r"\p{XID_Start}\w*", "'a", r#""[^"]+""#, r"\p{Greek}!", "a"]));
    let examples: Vec<String> = (0..6).map(|terminal| lexer.example(terminal).unwrap_or_default()).collect();
    assert_eq!(examples, ["1", "b", "a", "\"a\"", "Ͱ!", ""]);
}

struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % bound
    }

    fn pick<'a>(&mut self, items: &[&'a str]) -> &'a str {
        items[self.below(items.len())]
    }

    fn pattern(&mut self, bytes: bool, depth: usize) -> String {
        match if depth == 0 { 0 } else { self.below(7) } {
            0 if bytes && self.below(4) == 0 => {
                self.pick(&[r"\xC3", r"[\x80-\xFF]", "(?u:[^a])", "(?u:[é-😀])"]).into()
            }
            0 if !bytes && self.below(4) == 0 => self.pick(&["[é-😀]", "[^é]", "[aλ]", "(?i:Λ)"]).into(),
            0 => self.pick(&["a", "a", "b", "c", "é", "[ab]", "[^a]", ".", "[ !1ac]", "[^b!]", "(?i:A)"]).into(),
            1 => format!("(?:{}|{})", self.pattern(bytes, depth - 1), self.pattern(bytes, depth - 1)),
            2..=4 => self.pattern(bytes, depth - 1) + &self.pattern(bytes, depth - 1),
            _ => format!(
                "(?:{}){}",
                self.pattern(bytes, depth - 1),
                self.pick(&["*", "*", "+", "?", "{2}", "{1,3}", "{2,}"])
            ),
        }
    }

    /// A spec with no error, whose earlier patterns have the higher priority.
    fn spec(&mut self, attributes: &[&str]) -> Spec {
        loop {
            let bytes = self.below(3) == 0;
            let rule = |index| {
                let depth = self.below(4);
                format!("{} {} -{index} : {}", self.pick(attributes), self.pick(attributes), self.pattern(bytes, depth))
            };
            let spec = spec(bytes, &(0..4).map(rule).collect::<Vec<_>>());
            if build(&spec, &mut Vec::new()).is_some() {
                return spec;
            }
        }
    }

    fn text(&mut self, bytes: bool, longest_run: usize) -> Vec<u8> {
        let mut text = Vec::new();
        for _ in 0..self.below(7) {
            let piece = self.pick(&["a", "a", "b", "c", "ab", "A", " ", "!", "\n", "é", "λ", "€", "😀"]);
            let copies = if self.below(2) == 0 { 1 } else { 1 + self.below(longest_run) };
            text.extend(piece.repeat(copies).bytes());
            if bytes && self.below(5) == 0 {
                text.pop();
            }
        }
        text
    }
}

#[test]
fn the_interpreter_agrees_with_the_regex_crate() {
    let mut random = Random(2);
    for _ in 0..150 {
        let spec = random.spec(&[""]);
        let lexer = load(&spec);
        let whole = |rule: &Rule| {
            let Matcher::Pattern(pattern) = &rule.matcher else { unreachable!() };
            regex::bytes::RegexBuilder::new(&format!("^(?:{pattern})$")).unicode(!spec.bytes).build().unwrap()
        };
        let regexes: Vec<_> = spec.rules.iter().map(whole).collect();
        for _ in 0..30 {
            let text = random.text(spec.bytes, 3);
            let expected = (1..=text.len()).rev().find_map(|end| {
                regexes.iter().position(|regex| regex.is_match(&text[..end])).map(|rule| Outcome::Match { rule, end })
            });
            let found = Some(lexer.next(&text, 0, 0, &|_| true)).filter(|found| matches!(found, Outcome::Match { .. }));
            assert_eq!(found, expected, "{spec:?} on {}", text.escape_ascii());
        }
    }
}

/// What the runtime should return, by the plain interpreter.
fn plain_next(
    lexer: &Lexer,
    input: &[u8],
    start: usize,
    modes: &mut Vec<usize>,
    accepts: &dyn Fn(usize) -> bool,
) -> Lexeme {
    let (rule, mut end) = match lexer.next(input, start, modes.last().copied().unwrap_or(0), accepts) {
        Outcome::Match { rule, end } => (&lexer.spec().rules[rule], end),
        Outcome::Invalid { end } => return Lexeme { terminal: INVALID, start, end },
        Outcome::Unterminated => return Lexeme { terminal: UNTERMINATED, start, end: input.len() },
        Outcome::End => return Lexeme { terminal: lexer.spec().end, start, end: start },
    };
    match rule.scan.map_or(Some(0), |which| Loaded.scan(which, &input[start..end], &input[end..])) {
        Some(more) => end += more,
        None => return Lexeme { terminal: UNTERMINATED, start, end },
    }
    modes.pop_if(|_| rule.switch.leaves());
    modes.extend(rule.switch.entered());
    rule.terminal
        .map_or_else(|| plain_next(lexer, input, end, modes, accepts), |terminal| Lexeme { terminal, start, end })
}

fn compare(lexer: &Lexer, input: &[u8], random: &mut Random) {
    let (mut memory, mut modes, mut at) = (Memory::<2>::new(usize::MAX), Vec::new(), 0);
    while at < input.len() {
        let acceptable = random.below(16) & random.below(16);
        let accepts = |terminal: usize| acceptable >> terminal & 1 != 0;
        let found = next(input, at, &mut memory, accepts);
        let expected = plain_next(lexer, input, at, &mut modes, &accepts);
        at = found.end;
        let (mode, wanted) =
            (runtime::Lexer::new(Loaded, input, &mut memory).mode(), modes.last().copied().unwrap_or(0));
        assert_eq!((found, mode), (expected, wanted), "{:?} on {}", lexer.spec(), input.escape_ascii());
    }
}

#[test]
fn the_runtime_agrees_with_the_interpreter() {
    let mut random = Random(3);
    let plain = ["", "", "", "skip"];
    let soft = ["", "", "soft"];
    let all = ["", "", "", "skip", "soft", "scan", "enter", "leave", "inner", "inner"];
    let looking = ["", "", "soft", "skip", "before=a*b", "before=[^c]*!", "not_before=[ab]+c", "not_before=é", "scan"];
    for attributes in [&plain[..], &soft, &all, &looking].repeat(150) {
        let lexer = load(&random.spec(attributes));
        for flow in [None, lexer.flow()] {
            FLOW.set(flow.map(|modes| &*modes.leak()));
            for _ in 0..15 {
                compare(&lexer, &random.text(lexer.spec().bytes, 30), &mut random);
            }
        }
    }
}

#[test]
fn runs_end_rightly_at_every_alignment() {
    let lexer = load(&spec(false, &["skip : [ \t\n]+", r#""[^"\\]*""#, r"[a-z]\w*", "[0-9]+", "[$&(*,.]+"]));
    for (open, body) in [("\"", "é"), ("\"", "x"), ("a", "_"), ("a", "é"), ("1", "2"), (" ", "\n"), ("$", ".")] {
        for (before, length) in (0..18).flat_map(|before| (0..36).map(move |length| (before, length))) {
            for after in ["", "\"", "\"                 "] {
                let input = " ".repeat(before) + open + &body.repeat(length) + after;
                compare(&lexer, input.as_bytes(), &mut Random(0));
            }
        }
    }
}

#[test]
fn runs_can_be_skipped_without_vectors() {
    let mut random = Random(4);
    for _ in 0..5000 {
        let mut byte = || random.below(256) as u8;
        let ranges = [[byte(), byte()], [byte(), byte()]].map(|[a, b]| a.min(b)..=a.max(b));
        let packed = ranges.clone().map(|range| {
            let halves = [0x80_u8.wrapping_sub(*range.start()), (range.end() - range.start()) ^ 0x80];
            std::array::from_fn(|index| halves[index / 16])
        });
        let inside = |byte: &u8| ranges.iter().any(|range| range.contains(byte));
        let mut input: Vec<u8> = std::iter::repeat_with(&mut byte).filter(inside).take(30).collect();
        input[usize::from(byte()) % 30] = byte();
        input.truncate(8 + random.below(23));
        input.drain(..random.below(8));
        let at = random.below(input.len() + 1);
        for inverted in [false, true] {
            let length = input[at..].iter().take_while(|byte| inside(byte) != inverted).count();
            assert_eq!(skip_by_words(&packed, inverted, &input, at), at + length);
        }
    }
}
