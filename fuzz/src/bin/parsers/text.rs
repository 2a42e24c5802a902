//! A grammar of text: values on the heap, spans, modes, soft tokens, look-ahead, a scanner and `error` alternatives.

use crate::{Failure, agree, lossless};
use lr_runtime::Error;

/// The byte that picks this grammar, and a valid input. `seed` finds it here.
const SAMPLE: &str = "0let x: a<b<c>> = f(1, \"é {y >> 2} z\") + -3. + m !; /* a /* b */ */ if x { async { g(); } }";

lr_macros::grammar! {
    grammar Script;
    type Error = Failure;

    tokens {
        skip r"\s+",
        #[scan(comment)] skip "/*",
        soft "async" ">>",
        #[label("a name")] #[missing("?")] Name = r"[\p{Greek}a-zé_]+",
        Number: u8 = digits @ r"[0-9]+" => digits.parse().map_err(|_| digits.to_owned())?,
        #[not_before(r"[.a-z]")] Whole = r"[0-9]+\.",
        #[before(r"\s*!")] #[priority(1)] Macro = r"[a-z]+[0-9]*",
        #[enter(Quoted)] Open = "\"",
        #[enter(Main)] "{",
        #[leave] "}",
        mode Quoted {
            Chars = r#"[^"{]+"#,
            #[enter(Main)] "{",
            #[leave] Close = "\"",
        },
    }

    precedence {
        nonassoc ">>";
        left "+" "-";
        right NEGATE;
    }

    pub script: Vec<String> { statement* }

    statement: String {
        "let" name:Name kind:(":" kind)? "=" value:expr ";" => format!("{name}:{kind:?}={value}"),
        "if" test:expr body:block => test + &body,
        "async" block,
        expr ";",
        "let" lost:error ";" => format!("{lost:?}"),
    }

    block: String { "{" all:statement* "}" => all.join(";") }

    kind: String { name:Name inner:("<" kind ">")? => name.to_owned() + &inner.unwrap_or_default() }

    #[label("an expression")]
    expr: String {
        a:expr op:("+" | "-" | ">>") b:expr => format!("({a}{op}{b})"),
        #[prec(NEGATE)] "-" expr,
        name:Name "(" all:sep_trailing<expr, ","> ")" => format!("{name}({})", all.join(",")),
        span @ name:Name => format!("{name}@{}", span.start),
        number:Number => number.to_string(),
        text:Whole => text.to_owned(),
        name:Macro "!" => name.to_owned(),
        Open parts:part* Close => parts.concat(),
        "(" expr ")",
        "(" lost:error ")" => format!("{lost:?}"),
    }

    part: String { text:Chars => text.to_owned(), "{" expr "}" }
}

/// The length of the rest of a comment, which may hold others.
fn comment(_: &str, rest: &str) -> Option<usize> {
    let (mut depth, mut at): (usize, usize) = (1, 0);
    while depth > 0 {
        (depth, at) = match rest.as_bytes().get(at..at + 2)? {
            b"/*" => (depth + 1, at + 2),
            b"*/" => (depth - 1, at + 2),
            _ => (depth, at + 1),
        };
    }
    Some(at)
}

pub fn check(input: &str, depth: usize) {
    let parser = || Script::script().max_depth(depth).stack::<2>();
    let parsed: Result<Vec<String>, Error<Failure>> = parser().parse(input);
    assert!(input != &SAMPLE[1..] || depth < SAMPLE.len() || parsed.is_ok(), "{parsed:?}");
    assert_eq!(parsed, parser().stack::<64>().parse(input));
    lossless(input.as_bytes(), &parser().tree(input), &parser().recover(input).errors);
    agree(input.as_bytes(), &parsed, &parser().recover(input), parser().expected_after(input), false);
}
