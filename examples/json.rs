//! Parses a JSON file (RFC 8259) into a tree and counts its values: `cargo run --release --example json FILE`.
//!
//! With `--print` before the file, it shows the tree as well. With `-` in place of a file, it counts the values of standard
//! input in constant memory, and builds no tree.

#[path = "json/count.rs"]
mod count;

use lr_macros::grammar;
use lr_runtime::Span;
use std::borrow::Cow;
use std::ffi::OsString;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;
use std::time::Instant;
use std::{env, fmt, fs, str};

const BUILT_IN: &str = r#"{
    "name": "caf\u00e9 \ud83e\udd80",
    "sizes": [1, -2.5, 3e8],
    "open": true,
    "owner": null
}"#;

/// Dropping or printing a tree recurses, so its depth is bounded. A level takes from one to five stack entries.
const MAX_DEPTH: usize = 4096;

/// A JSON value. Strings with no escapes borrow from the input, and objects keep their order and repeated keys.
#[derive(Debug)]
#[expect(dead_code, reason = "the scalars are read only by `Debug`")]
enum Value<'a> {
    Null,
    Bool(bool),
    Number(f64),
    String(Cow<'a, str>),
    Array(Vec<Value<'a>>),
    Object(Vec<Member<'a>>),
}

type Member<'a> = (Cow<'a, str>, Value<'a>);

/// Half of a UTF-16 surrogate pair, which a Rust string cannot hold.
#[derive(Debug)]
struct LoneSurrogate(u16);

impl fmt::Display for LoneSurrogate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`\\u{:04x}` in this string is half of a surrogate pair, and the other half is missing", self.0)
    }
}

grammar! {
    grammar Json;
    type Error = LoneSurrogate;

    tokens {
        skip r"[ \t\r\n]+",
        #[label("a string")]
        String: Cow<'input, str> = text @ r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#
            => unescape(&text[1..text.len() - 1])?,
        #[label("a number")]
        Number: f64 = text @ r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?"
            => text.parse().expect("every JSON number is a Rust float"),

        // No rule takes these. They give names to common mistakes.
        #[label("a string with a bad escape, a control character or no closing quote")]
        _BadString = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*"#,
        #[label("text that is not in double quotes")] _Unquoted = r"[A-Za-z_][A-Za-z0-9_]*|'[^'\n]*'",
    }

    #[label("a value")]
    pub value: Value<'input> {
        "null" => Value::Null,
        "true" => Value::Bool(true),
        "false" => Value::Bool(false),
        number:Number => Value::Number(number),
        string:String => Value::String(string),
        "[" "]" => Value::Array(Vec::new()),
        "[" items:items "]" => Value::Array(items),
        "{" "}" => Value::Object(Vec::new()),
        "{" members:members "}" => Value::Object(members),
    }

    items: Vec<Value<'input>> {
        item:value => vec![item],
        mut items:items "," item:value => {
            items.push(item);
            items
        }
    }

    members: Vec<Member<'input>> {
        member:member => vec![member],
        mut members:members "," member:member => {
            members.push(member);
            members
        }
    }

    member: Member<'input> { String ":" value }
}

/// Decodes the text between a string's quotes. The token's pattern has checked the form of every escape.
fn unescape(mut rest: &str) -> Result<Cow<'_, str>, LoneSurrogate> {
    if !rest.contains('\\') {
        return Ok(Cow::Borrowed(rest));
    }
    let mut decoded: String = String::with_capacity(rest.len());
    while let Some(backslash) = rest.find('\\') {
        decoded.push_str(&rest[..backslash]);
        rest = &rest[backslash..];
        if rest.starts_with("\\u") {
            // A pair spans two escapes, so a run of them is decoded together.
            for character in char::decode_utf16(std::iter::from_fn(|| take_code_unit(&mut rest))) {
                decoded.push(character.map_err(|error| LoneSurrogate(error.unpaired_surrogate()))?);
            }
        } else {
            decoded.push(match rest.as_bytes()[1] {
                b'b' => '\u{8}',
                b'f' => '\u{c}',
                b'n' => '\n',
                b'r' => '\r',
                b't' => '\t',
                itself => char::from(itself),
            });
            rest = &rest[2..];
        }
    }
    Ok(Cow::Owned(decoded + rest))
}

/// Takes `\uXXXX` off the front of `rest`, if it is there.
fn take_code_unit(rest: &mut &str) -> Option<u16> {
    let (digits, after): (&str, &str) = rest.strip_prefix("\\u")?.split_at_checked(4)?;
    *rest = after;
    u16::from_str_radix(digits, 16).ok()
}

/// The number of values in a tree: containers count, and keys do not.
fn count(root: &Value<'_>) -> usize {
    let mut pending: Vec<&Value<'_>> = vec![root];
    let mut total: usize = 0;
    while let Some(value) = pending.pop() {
        total += 1;
        match value {
            Value::Array(items) => pending.extend(items),
            Value::Object(members) => pending.extend(members.iter().map(|(_, value)| value)),
            _ => {}
        }
    }
    total
}

/// The bytes as text, or a message with a caret under the first byte that is not UTF-8.
fn decode(bytes: &[u8]) -> Result<&str, String> {
    str::from_utf8(bytes).map_err(|error| {
        let at: usize = error.valid_up_to();
        Span::from(at..at + 1).display(&format!("invalid UTF-8 at byte {:#04x}", bytes[at]), bytes).to_string()
    })
}

/// What to print for a document, or for its first fault.
fn report(bytes: &[u8], print_tree: bool) -> Result<String, String> {
    let source: &str = decode(bytes)?;
    let start: Instant = Instant::now();
    let tree: Value<'_> =
        Json::value().max_depth(MAX_DEPTH).parse(source).map_err(|error| error.display(source).to_string())?;
    let seconds: f64 = start.elapsed().as_secs_f64();
    let shown: String = if print_tree { format!("{tree:?}\n") } else { String::new() };
    let speed: f64 = source.len() as f64 / seconds / 1e6;
    Ok(format!("{shown}{} values\n{} bytes in {:.3} ms, {speed:.1} MB/s", count(&tree), source.len(), seconds * 1e3))
}

fn run(args: &[OsString]) -> Result<String, String> {
    let print_tree: bool = args.first().is_some_and(|first| first == "--print");
    let path: &Path = match &args[usize::from(print_tree)..] {
        [] => return report(BUILT_IN.as_bytes(), print_tree),
        [path] if path == "-" && !print_tree => return count::input(MAX_DEPTH),
        [path] => Path::new(path),
        _ => return Err("usage: json [--print] [FILE], or json -".to_owned()),
    };
    let bytes: Vec<u8> = fs::read(path).map_err(|error| format!("cannot read {}: {error}", path.display()))?;
    report(&bytes, print_tree).map_err(|message| format!("{}:{message}", path.display()))
}

fn main() -> ExitCode {
    let args: Vec<OsString> = env::args_os().skip(1).collect();
    let write = |text: String| writeln!(io::stdout(), "{text}").map_err(|error| format!("cannot write: {error}"));
    match run(&args).and_then(write) {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("{message}");
            ExitCode::FAILURE
        }
    }
}
