//! A grammar with layout: blocks, brackets, implied tokens, a mode, and skips that join lines or have actions.

use crate::{Failure, agree, lossless};
use lr_runtime::Error;

/// The byte that picks this grammar, and a valid input. `seed` finds it here.
const SAMPLE: &str = "3if a: # b\n  c = (d,\ne) \\\n ; f\n  if <g\n>:\n  \t##h\n  \ti\nj";

lr_macros::grammar! {
    grammar Lines(comments: &mut Vec<usize>);
    type Error = Failure;

    tokens {
        skip r"\s+",
        skip (_, span) @ r"#[^\n]*" => comments.push(span.start),
        #[joins] skip "\\\n",
        soft "if",
        soft Note = r"##[a-z]*",
        #[missing("?")] Name = r"[a-z]+",
        #[enter(Quoted)] "<",
        mode Quoted { Chars = r"[^>]+", #[leave] ">" },
        layout {
            newline Newline after ":" Note;
            implied ";";
            indent Indent Dedent;
            brackets "(" ")";
        }
    }

    pub script: Vec<String> { statement* }

    statement: String {
        name:Name "=" value:expr ";" => format!("{name}={value}"),
        "if" test:expr ":" Newline Indent body:script Dedent => test + &body.join(";"),
        note:Note Newline => note.to_owned(),
        expr ";",
        Name "=" lost:error ";" => format!("{lost:?}"),
    }

    expr: String {
        name:Name => name.to_owned(),
        "<" text:Chars ">" => text.to_owned(),
        "(" all:sep<expr, ","> ")" => all.join(",")
    }
}

pub fn check(input: &str, depth: usize) {
    let [mut parsed_comments, mut comments, mut unused]: [Vec<usize>; 3] = Default::default();
    let parsed: Result<Vec<String>, Error<Failure>> =
        Lines::script(&mut parsed_comments).max_depth(depth).stack::<2>().parse(input);
    assert!(input != &SAMPLE[1..] || depth < SAMPLE.len() || parsed.is_ok(), "{parsed:?}");
    let recovered = Lines::script(&mut comments).max_depth(depth).recover(input);
    lossless(input.as_bytes(), &Lines::script(&mut Vec::new()).max_depth(depth).tree(input), &recovered.errors);
    agree(
        input.as_bytes(),
        &parsed,
        &recovered,
        Lines::script(&mut unused).max_depth(depth).expected_after(input),
        true,
    );
    assert!(
        unused.is_empty() && comments.is_sorted_by(|a, b| a < b) && (parsed.is_err() || comments == parsed_comments)
    );
    let prefix: Option<Vec<String>> =
        Lines::script(&mut unused).max_depth(depth).parse_prefix(input).ok().map(|(value, _)| value);
    assert!(parsed.is_err() || prefix == parsed.ok());
}
