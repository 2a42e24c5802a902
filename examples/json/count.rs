//! Counts the values of a JSON text as it goes by, in constant memory.

use lr_macros::grammar;
use std::io::{self, Read};

grammar! {
    /// Counts values and keeps no text, so it can be a stream.
    grammar Counter;

    tokens {
        skip r"[ \t\r\n]+",
        #[label("a string")] String = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#,
        #[label("a number")] Number = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?",
    }

    #[label("a value")]
    pub value: u64 {
        ("null" | "true" | "false" | Number | String | "[" "]" | "{" "}") => 1,
        "[" count:items "]" => count + 1,
        "{" count:members "}" => count + 1,
    }
    items: u64 { value, a:items "," b:value => a + b }
    members: u64 { member, a:members "," b:member => a + b }
    member: u64 { String ":" count:value => count }
}

/// Counts the values of standard input, of any length.
pub fn input(max_depth: usize) -> Result<String, String> {
    let with_place = |error: lr_runtime::Error| -> String {
        let (line, column) = error.position().unwrap_or_default();
        format!("<stdin>:{line}:{column}: {error}")
    };
    let (mut stream, mut piece) = (Counter::value().max_depth(max_depth).stream(), vec![0_u8; 1 << 16]);
    loop {
        match io::stdin().read(&mut piece) {
            Ok(0) => return stream.finish().map(|count| format!("{count} values")).map_err(with_place),
            Ok(length) => stream.feed(&piece[..length]).map_err(with_place)?,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(format!("cannot read standard input: {error}")),
        }
    }
}
