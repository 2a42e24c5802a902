//! A grammar of Python's tokens, against Python's module `tokenize`.

use std::process::Command;

lr_macros::grammar! {
    /// Logs each layout token as a letter and an offset.
    grammar Python(log: &mut Vec<(char, usize)>);
    tokens {
        skip r"[ \t\f\r\n\u{feff}]+" r"#[^\r\n]*",
        #[joins] skip r"\\\r?\n",
        Word = r"[\w[^\x00-\x7f\u{feff}]]+",
        Sign = r"[-+*/%@&|^~<>=!.,:;]",
        #[scan(string)] Text = r#"(?i)[rbuft]{0,2}("|'|"""|''')"#,
        layout {
            newline Newline;
            indent Indent Dedent;
            brackets "(" ")", "[" "]", "{" "}";
        }
    }
    pub file { (), file token }
    token {
        (Word | Sign | Text | "(" | ")" | "[" | "]" | "{" | "}") => (),
        at @ Newline => log.push(('N', at.start)),
        at @ Indent => log.push(('I', at.start)),
        at @ Dedent => log.push(('D', at.start)),
    }
}

/// The length of the rest of a string. A field of a formatted string may hold other strings, with any quotes.
fn string(opening: &str, rest: &str) -> Option<usize> {
    let (prefix, quote) = opening.split_at(opening.find(['"', '\''])?);
    let has_fields = prefix.contains(['f', 'F', 't', 'T']);
    let mut at = 0;
    while !rest.as_bytes()[at..].starts_with(quote.as_bytes()) {
        at += match rest.as_bytes()[at..] {
            [] => return None,
            [b'\\', b'{', ..] if has_fields => 1,
            [b'\\', _, ..] | [b'{', b'{', ..] => 2,
            [b'{', ..] if has_fields => 1 + field(&rest[at + 1..])?,
            _ => 1,
        };
    }
    Some(at + quote.len())
}

/// The length of the rest of a field, with its `}`.
fn field(rest: &str) -> Option<usize> {
    let (mut at, mut depth, mut is_format) = (0, 0, false);
    loop {
        let byte = *rest.as_bytes().get(at)?;
        at += 1;
        match byte {
            b'}' if depth == 0 => return Some(at),
            b'{' if is_format => at += field(&rest[at..])?,
            _ if is_format => {}
            b':' if depth == 0 => is_format = true,
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth -= 1,
            b'#' => at += rest[at..].find('\n')?,
            b'"' | b'\'' => {
                let start = rest[..at - 1].trim_end_matches(['r', 'R', 'f', 'F']).len();
                at += if rest.as_bytes()[at..].starts_with(&[byte, byte]) { 2 } else { 0 };
                at += string(&rest[start..at], &rest[at..])?;
            }
            _ => {}
        }
    }
}

/// The layout tokens of `source`, as python.py prints them.
fn layout(source: &str) -> String {
    let mut log = Vec::new();
    if let Err(error) = Python::file(&mut log).parse(source) {
        return error.display(source).to_string();
    }
    let breaks: Vec<usize> = source.match_indices('\n').map(|(at, _)| at).collect();
    let show = |&(letter, at): &(char, usize)| format!("{letter}{}", 1 + breaks.partition_point(|&other| other < at));
    log.iter().map(show).collect::<Vec<_>>().join(" ")
}

#[test]
fn strings_comments_and_brackets_hide_line_ends() {
    let source = "def f(a,\n b):\n\t'''x\n'''\n # c\n\tif a: \\\n  f'{b['(']:{c}#}'\nd";
    assert_eq!(layout(source), "N2 I2 N4 N7 D7 N8");
}

#[test]
#[ignore = "needs python3"]
fn agrees_with_tokenize_on_the_standard_library() {
    let output = Command::new("python3").args(["-c", include_str!("python.py")]).output().expect("cannot run python3");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let listing = String::from_utf8(output.stdout).unwrap();
    let mut differing = Vec::new();
    for (path, expected) in listing.lines().map(|line| line.split_once('\t').unwrap()) {
        let found = layout(&std::fs::read_to_string(path).unwrap());
        if found != expected {
            let first = found.split(' ').zip(expected.split(' ')).find(|(found, expected)| found != expected);
            differing.push(format!("{path}: {first:?}"));
        }
    }
    let count = listing.lines().count();
    assert!(count > 400 && differing.is_empty(), "of {count} files, these differ: {differing:#?}");
    println!("{count} files");
}
