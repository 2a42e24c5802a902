//! What the grammars beside this file must give. It passes on `lr import`'s output, and on LALRPOP's own.

use lalrpop_util::ParseError;

macro_rules! modules {
    ($($name:ident)*) => { $(mod $name { include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs")); })* };
}
macro_rules! bail {
    ($error:expr) => { return Err($error.into()) };
}
macro_rules! early {
    ($value:expr) => { if true { return $value } else { Default::default() } };
}
modules!(drops empty entries exits external features held levels lexer positions recovery spans unlocated values);

#[allow(dead_code)]
#[derive(Debug)]
struct Point { x: i32, y: i32 }

#[allow(dead_code)]
#[derive(Debug)]
struct Pair<'a>((&'a str, i32));

#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Line(usize);

#[derive(Clone, Debug, PartialEq)]
enum Token<'a, N> { Name(&'a str), Number(N), Counted { name: &'a str, count: u8 }, Mark(char) }

#[derive(Clone, Debug)]
struct Guard<'a>(&'a std::cell::Cell<u32>);

impl Drop for Guard<'_> {
    fn drop(&mut self) { self.0.set(self.0.get() - 1) }
}

#[allow(dead_code)]
#[derive(Clone, Debug)]
enum Scope<'a> { Open(Guard<'a>), Close }

/// A token of the crate's own, which only LALRPOP's hidden trait lets a parser take.
struct Mark(char);

impl unlocated::__ToTriple for Mark {
    fn to_triple(self) -> Result<((), char, ()), ParseError<(), char, &'static str>> {
        if self.0 == '?' { Err(ParseError::InvalidToken { location: () }) } else { Ok(((), self.0, ())) }
    }
}

type Page = [u8; 4096];

fn values() {
    let mut log = Vec::new();
    for (text, value) in [
        ("all ( a 1 )", r#"("(", "a", Some(2), ")")"#),
        ("some a 1 b c", r#"(2, "c")"#),
        ("groups a 1 b 2 c ! d", r#"["a", "b"] Some("!")"#),
        ("struct 1 2", "Point { x: 2, y: 4 }"),
        ("tuple a 1 2", "a6"),
        ("list 1, 2,", "[2, 4]"),
        ("marks !, !", "!!"),
        ("pair a and 1", r#"Pair(("a", 2))"#),
        ("unit - a", r#"((), "a")"#),
        ("early 0", "zero"),
        ("half", "None"),
        ("half 3", "Some(3)"),
        ("small 4", "8"),
        ("small 5", "10 is large"),
        ("small 5 5", "Unrecognized token `5` found at 8:9"),
        ("small # 999", "number too large to fit in target type"),
        ("small @", "7"),
        ("small @@", "8"),
        ("small - 0", "0"),
        ("small - 1", "negative"),
        ("text a", "text a:\n  }"),
        ("coerced 1 !", r#"(2, Some("!"))"#),
        ("red warm", "equal"),
        ("red", "does not match"),
        ("grey cold", "unequal"),
        ("grey dull", "matches"),
        ("grey ", "Unrecognized EOF found at 4\nExpected one of \"cold\" or \"dull\""),
        ("early $", "Invalid token at 6"),
    ] {
        let result = values::FormParser::new().parse(2, &mut log, text);
        assert_eq!(result.unwrap_or_else(|error| error.to_string()), value, "{text}");
    }
    assert_eq!(log, ["dash"]);
}

fn lexer() {
    let tokens = lexer::TokensParser::new().parse(&0, "BeGin 1_ 7 7a if; iff # note\n& <> +").unwrap();
    let tokens: Vec<String> = tokens.iter().map(|(kind, text)| format!("{kind}:{text}")).collect();
    assert_eq!(tokens.join(" "), "begin:BeGin digit:1_ number:7 name:7a keyword:if name:iff and:& unequal:<> on:+");
}

fn levels() {
    let parse = |text| levels::ExprParser::default().parse(text);
    assert_eq!(parse("- - a ^ b ^ c - d + e < (f < g)").unwrap(), "((((-(-(a^(b^c))))-d)+e)<(f<g))");
    assert!(matches!(parse("a < b < c"), Err(ParseError::UnrecognizedToken { token: (6, levels::Token(5, "<"), 7), .. })));
    assert!(parse("a ^ - b").is_err());
}

fn positions() {
    for (text, positions) in [
        (" plain  x  y ", &[1, 6, 11, 12][..]),
        ("swapped  x", &[9, 9]),
        ("option  x  ;", &[8, 9, 1]),
        ("option  ;", &[6, 8, 0]),
        ("literal  ;", &[9, 9]),
        ("inline  x  ;", &[8, 9]),
        ("inline  ;", &[6, 8]),
        ("empty  t x  ;", &[7, 10]),
        ("empty  t  ;", &[7, 10]),
        ("group x  x ", &[6, 7, 9, 10]),
        ("arrow  ;", &[7]),
    ] {
        assert_eq!(positions::FormParser::new().parse(text).unwrap(), positions, "{text}");
    }
}

fn external() {
    let lex = |text: &'static str| {
        text.split(' ').enumerate().map(|(index, word)| {
            let token = match word.chars().next().unwrap() {
                '$' => return Err('$'),
                '#' => Token::Counted { name: &word[1..], count: 3 },
                'a'..='z' => Token::Name(word),
                '0'..='9' => Token::Number(word.parse::<f32>().unwrap()),
                mark => Token::Mark(mark),
            };
            Ok((Line(10 * index + 1), token, Line(10 * index + 5)))
        })
    };
    let parser = external::StatementsParser::new();
    let mut errors = Vec::new();
    let statements = parser.parse(&mut errors, lex("a = 1 ; - #b ; = = ; a 2 , ;")).unwrap();
    assert_eq!(statements, ["a=1.0 Line(1)-Line(25)", "Mark('-') b3", "true", "error Line(101)-Line(125)"]);
    let token = (Line(111), Token::Number(2.0), Line(115));
    assert_eq!(errors[0].dropped_tokens, [token.clone(), (Line(121), Token::Mark(','), Line(125))]);
    assert_eq!(errors[0].error, ParseError::UnrecognizedToken { token, expected: vec!["\"=\"".into()] });
    assert_eq!(parser.parse::<f32, _, _>(&mut errors, lex("a $")), Err(ParseError::User { error: '$' }));
    let end = ParseError::UnrecognizedEof { location: Line(15), expected: vec!["number".into()] };
    assert_eq!(parser.parse(&mut errors, lex("a =").map(Result::unwrap)), Err(end));
}

fn unlocated() {
    let parser = unlocated::DepthParser::new();
    assert_eq!(parser.parse("(()(()))".chars()), Ok(3));
    assert_eq!(parser.parse([Ok('('), Err("lost")]), Err(ParseError::User { error: "lost" }));
    assert!(matches!(parser.parse("(x".chars()), Err(ParseError::UnrecognizedToken { token: ((), 'x', ()), .. })));
}

fn hidden_trait() {
    fn depth(tokens: impl Iterator<Item = impl unlocated::__ToTriple>) -> Result<usize, ParseError<(), char, &'static str>> {
        unlocated::DepthParser::new().parse(tokens)
    }
    assert_eq!(depth("(())".chars()), Ok(2));
    assert_eq!(depth("(())".chars().map(Mark)), Ok(2));
    assert_eq!(depth("(?".chars().map(Mark)), Err(ParseError::InvalidToken { location: () }));
}

fn features() {
    let parse = |text| features::FormParser::new().parse(text);
    for (text, value) in [("1.2", "field 1 2"), ("+", "renamed"), ("goto", "name goto"), ("yield", "name yield"), ("- 1.2e", "1 and 2")] {
        assert_eq!(parse(text).unwrap(), value);
    }
    assert_eq!(features::DifferenceParser::new().parse("8-2-1").unwrap(), "((8-2)-1)");
    assert_eq!(parse("a!"), Err(ParseError::InvalidToken { location: 1 }));
    assert!(matches!(parse(". ?"), Err(ParseError::UnrecognizedToken { token: (0, _, 1), .. })));
    for (text, number) in [("class", 5), ("while", 7)] {
        let Err(ParseError::UnrecognizedToken { token, .. }) = parse(text) else { panic!("{text} is a name") };
        assert_eq!(token, (0, features::Token(number, text), 5));
    }
}

fn empty() {
    assert_eq!(empty::RichParser::new().parse("[a b d]").unwrap(), [1, 2, 4]);
    assert_eq!(empty::PlainParser::new().parse("[a d]").unwrap(), [1, 4]);
    for (text, at) in [("[a b]", 3), ("[late a]", 6)] {
        let result = empty::PlainParser::new().parse(text);
        assert!(matches!(result, Err(ParseError::UnrecognizedToken { token, .. }) if token.0 == at), "{text}");
    }
}

fn entries() {
    // The action of `300` panics, and `)` can follow it only in the other parser.
    assert!(matches!(entries::ListParser::new().parse("[300)"), Err(ParseError::UnrecognizedToken { token: (4, _, 5), .. })));
}

fn exits() {
    let items = exits::ItemsParser::new().parse("a b d x e x e").unwrap();
    assert_eq!(items, [Err("soft".into()), Ok(2), Ok(0), Err("1".into()), Err("\"none\"".into())]);
    assert_eq!(exits::ItemsParser::new().parse("c"), Err(ParseError::User { error: "hard" }));
}

fn drops() {
    for (text, depth) in [
        ("named { { x", 2),
        ("bare { { x", 2),
        ("group { { x", 2),
        ("inferred ( { { ) x", 2),
        ("macro { { x", 2),
        ("action { {", 2),
        ("after { { x", 0),
        ("unit { { x", 18),
    ] {
        assert_eq!(drops::FormParser::new().parse(&0.into(), text).unwrap(), depth, "{text}");
    }
    let depth = 2.into();
    let tokens = [Scope::Open(Guard(&depth)), Scope::Open(Guard(&depth)), Scope::Close];
    assert_eq!((held::FormParser::new().parse(&depth, tokens).ok(), depth.get()), (Some((2, 2)), 0));
}

fn spans() {
    for (text, span) in [
        ("unit  ;", (4, 4)),
        ("option  ;", (6, 8)),
        ("option  x  ;", (8, 9)),
        ("literal  ;", (7, 7)),
        ("through unit :  ;", (14, 14)),
        ("through option :  ;", (16, 18)),
    ] {
        assert_eq!(spans::FormParser::new().parse(text).unwrap(), span, "{text}");
    }
}

fn recovery() {
    let error = r#"UnrecognizedToken { token: (5, Token(0, "c"), 6), expected: ["\";\""] } [(5, Token(0, "c"), 6)]"#;
    assert_eq!(recovery::ItemsParser::new().parse("a; b c; d;").unwrap(), ["a", error, "d"]);
    let expected = vec![r#""+""#.into(), r#""?""#.into()];
    assert_eq!(recovery::TestParser::new().parse("0 1"), Err(ParseError::UnrecognizedEof { location: 3, expected }));
    let thread = std::thread::Builder::new().stack_size(256 << 10);
    assert!(thread.spawn(|| recovery::LargeParser::new().parse("0").is_ok()).unwrap().join().unwrap());
}

fn main() {
    [values, lexer, levels, positions, external, unlocated, recovery].iter().for_each(|test| test());
    [hidden_trait, features, empty, entries, exits, drops, spans].iter().for_each(|test| test());
}
