//! Tokens that line ends make, and skips with actions.

mod blocks;
mod braces;
mod go;
mod javascript;
mod lexers;
mod python;
mod repair;
mod skips;

lr_macros::grammar! {
    /// A little of Python. It yields the input on one line, with braces for blocks, and logs where comments start.
    grammar Script(comments: &mut Vec<usize>);
    tokens {
        skip r"[ \t\f\r\n\u{2028}]+",
        skip (_, span) @ r"#[^\r\n]*" => comments.push(span.start),
        #[joins] skip r"\\\n",
        #[missing("_")] Name = r"[a-z]",
        Text = r"'[^']*'",
        layout {
            newline Newline;
            indent Indent Dedent;
            brackets "(" ")";
        }
    }
    pub file: String { all:statement* => all.join(" ") }
    statement: String {
        value:expr Newline => format!("{value};"),
        name:Name "=" value:expr Newline => format!("{name}={value};"),
        "if" test:expr body:block other:("else" block)? => format!("if {test} {body}{}", other.unwrap_or_default()),
    }
    block: String { ":" Newline Indent all:statement+ Dedent => format!("{{{}}}", all.join(" ")) }
    expr: String { atom:(Name | Text) => atom.into(), "(" all:sep<expr, ","> ")" => format!("({})", all.join(",")) }
}

fn parse(input: &str) -> Result<String, lr_runtime::Error> {
    Script::file(&mut Vec::new()).parse(input)
}

fn recover(input: &str) -> lr_runtime::Recovered<String> {
    Script::file(&mut Vec::new()).recover(input)
}
