//! examples/lua: the program here, its grammar in `syntax`, and its agreement with Lua's compiler in `luac`.

#[path = "../../../examples/lua/grammar.rs"]
pub mod grammar;
mod luac;
mod syntax;
#[path = "../../../examples/lua/text.rs"]
mod text;
#[path = "../../../examples/lua/tree.rs"]
mod tree;

use crate::{Run, SCRATCH, example};
use std::{fs, path::Path};

/// Keeps `file` under a name made from that of the running test.
fn save(file: impl AsRef<[u8]>) -> String {
    let name = std::thread::current().name().unwrap().replace(':', "-");
    let path = Path::new(SCRATCH).join(name + ".lua");
    fs::write(&path, file).unwrap();
    path.to_str().unwrap().to_owned()
}

fn lua(file: impl AsRef<[u8]>) -> Run {
    example("lua", &[save(file)])
}

#[test]
fn parses_its_own_program() {
    let ran = example("lua", &[""; 0]);
    assert_eq!((ran.status, &*ran.stdout), (Some(0), "built-in: 3 top-level statements\n"));
}

#[test]
fn goes_on_after_a_file_that_fails() {
    let good = save("return");
    let ran = example("lua", &["no-such-file.lua", &good]);
    assert_eq!((ran.status, ran.stdout), (Some(1), format!("{good}: 1 top-level statement\n")));
    assert!(ran.stderr.starts_with("cannot read no-such-file.lua: "), "{}", ran.stderr);
}

#[test]
fn a_bad_file_gets_a_place_a_cause_and_a_caret() {
    for (file, place, cause) in [
        (&b"if x then\n  y = = 1\nend"[..], ".lua:2:7", "found `=`"),
        (b"\xef\xbb\xbf#!lua\ndo", ".lua:2:3", "end of input"),
        (b"a = 1\rb = 2\r\nc = 3\n\rd = 4\r)", ".lua:5:1", "found `)`"),
        (b"a = 1\r) b = 2\rc = 3", ".lua:2:1", "\n2 | ) b = 2\n"),
        (b"if x f() end", ".lua:1:6", "expected `then`, `:`, `.`, `[`, an operator or arguments, found a name"),
        (b"x = (", ".lua:1:6", "inserted a name and `)`"),
        (b"x = 'a b c\ny = 1", ".lua:1:5", "this string is not closed"),
        (b"x = 3x", ".lua:1:5", "found a malformed number"),
        (b"x = '\xff' .. '\\256'", ".lua:1:12", "255"),
        (b"x = '\\q'", ".lua:1:5", "`q`"),
        (b"local x <static> = 1", ".lua:1:10", "`const`"),
        (b"\n --[=[ ]]", ".lua:2:2", ""),
    ] {
        let ran = lua(file);
        assert_eq!(ran.status, Some(1), "{ran:?}");
        assert!([place, cause, "^"].iter().all(|part| ran.stderr.contains(part)), "{ran:?}");
    }
}

/// The line of each error.
fn lines(file: &str) -> Vec<usize> {
    let stderr = lua(file).stderr;
    stderr.lines().filter_map(|line| line.split_once(".lua:")?.1.split(':').next()?.parse().ok()).collect()
}

#[test]
fn every_error_is_reported_once_and_in_order() {
    let file = "a = = 1\nb = '\\q'\nif c print(c) end\nd = 'no end\nlocal e = '\\300'\nf(1, 2,)\nreturn 1\n";
    assert_eq!(lines(file), [1, 2, 3, 4, 5, 6]);
    let escapes = "a = '\\q'\n".repeat(150);
    assert_eq!(lines(&escapes), (1..=150).collect::<Vec<_>>());
}

#[test]
fn no_depth_overflows_the_call_stack() {
    for (start, open, middle, close) in [
        ("x=", "(", "1", ")"),
        ("x=", "{", "", "}"),
        ("x=", "a..", "a", ""),
        ("x=", "", "a", "+a"),
        ("", "", "f", ".a()"),
        ("", "do ", "", "end "),
    ] {
        let ran = lua([start, &open.repeat(100_000), middle, &close.repeat(100_000)].concat());
        assert_eq!(ran.status, Some(0), "{open}{close}: {ran:?}");
    }
    let ran = lua("(".repeat(2_000_000));
    assert!(ran.status == Some(1) && ran.stderr.contains("deep"), "{ran:?}");
}
