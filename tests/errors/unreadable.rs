//! Text that is no token, where there is an `error` alternative.

use lr_macros::grammar;
use lr_runtime::{ErrorKind, Recovered, Span};

grammar! {
    grammar Script;
    tokens { skip " ", Name = r"[a-z]+", _Text = r"'[^']*'" }
    pub script: Vec<Option<Span>> { statement* }
    pub tail: Span { "run" lost:error => lost }
    statement: Option<Span> { "run" Name ";" => None, lost:error ";" => Some(lost) }
}

/// The input, what each statement loses, and how many errors there are.
const CASES: [(&str, &[&str], usize); 8] = [
    ("$$$;", &["$$$"], 1),
    ("run 1 2 3;", &["run 1 2 3"], 1),
    ("run b$;", &["run b$"], 1),
    ("run a; run b c $ d é;", &["", "run b c $ d é"], 1),
    ("$ run a; run b;", &["$ run a", ""], 1),
    ("$;$;", &["$", "$"], 2),
    ("run a; $", &[""], 1),
    ("run a $", &[""], 1),
];

fn lost<E>(input: &str, recovered: Recovered<Vec<Option<Span>>, E>) -> (Vec<&str>, usize) {
    let text = |span: Option<Span>| span.map_or("", |span| &input[span.start..span.end]);
    (recovered.value.unwrap().into_iter().map(text).collect(), recovered.errors.len())
}

#[test]
fn it_is_lost_as_a_wrong_token_is() {
    for (input, texts, errors) in CASES {
        assert_eq!(lost(input, Script::script().recover(input)), (texts.to_vec(), errors), "{input}");
        let (first, parsed) = (&Script::script().recover(input).errors[0], Script::script().parse(input).unwrap_err());
        assert_eq!((first.kind(), first.span()), (parsed.kind(), parsed.span()), "{input}");
    }
}

#[test]
fn it_is_lost_up_to_the_end_of_input() {
    for input in ["run $", "run $ a $$", "run 'a b", "run a 'b"] {
        let recovered = Script::tail().recover(input);
        assert_eq!((recovered.value, recovered.errors.len()), (Some((4..input.len()).into()), 1), "{input}");
    }
}

#[test]
fn so_is_what_the_users_lexer_cannot_read() {
    #[derive(logos::Logos)]
    #[logos(skip " ")]
    enum Tok {
        #[token("run")]
        Run,
        #[regex("[a-z]+")]
        Name,
        #[token(";")]
        End,
    }
    grammar! {
        grammar Lexed;
        type Error = &'static str;
        tokens for Tok { "run" = Tok::Run, Name = Tok::Name, ";" = Tok::End }
        pub script: Vec<Option<Span>> { statement* }
        statement: Option<Span> { "run" Name ";" => None, lost:error ";" => Some(lost) }
    }
    let tokens = |input: &'static str| <Tok as logos::Logos>::lexer(input).spanned();
    let failing = |input: &'static str| tokens(input).map(|(token, span)| (token.map_err(|()| "bad"), span));
    for (input, texts, errors) in CASES {
        assert_eq!(lost(input, Lexed::script().recover(tokens(input))), (texts.to_vec(), errors), "{input}");
        assert_eq!(lost(input, Lexed::script().recover(failing(input))).0, texts, "{input}");
    }
    let errors = Lexed::script().recover(failing("run $ $;")).errors;
    assert_eq!((errors.len(), errors[0].kind(), errors[0].action()), (1, ErrorKind::Action, Some(&"bad")));
}
