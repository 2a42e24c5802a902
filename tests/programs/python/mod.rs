//! examples/python: the program here, its grammar in `syntax`, and its agreement with CPython in `cpython`.

mod cpython;
mod syntax;

use crate::{Run, SCRATCH, example};
use std::{fs, path::Path};

/// Runs the program on `file`, which is kept under a name made from that of the running test.
fn python(flags: &[&str], file: impl AsRef<[u8]>) -> Run {
    let path = Path::new(SCRATCH).join(std::thread::current().name().unwrap().replace(':', "-") + ".py");
    fs::write(&path, file).unwrap();
    example("python", &[flags, &[path.to_str().unwrap()]].concat())
}

#[test]
fn parses_its_own_program() {
    let ran = example("python", &[""; 0]);
    assert_eq!((ran.status, &*ran.stdout), (Some(0), "built-in: 3 top-level statements\n"));
}

#[test]
fn prints_a_program_and_goes_on_after_a_file_that_fails() {
    let ran = python(&["no-such-file.py", "--print"], "\u{feff}x = (1) # one");
    assert_eq!((ran.status, &*ran.stdout), (Some(1), "x = 1\n"));
    assert!(ran.stderr.starts_with("cannot read no-such-file.py: "), "{}", ran.stderr);
}

#[test]
fn a_bad_file_gets_a_place_a_cause_and_a_caret() {
    for (file, expected) in [
        (&b"a = 1\nb = 'x\\N{?}'"[..], ".py:2:7: no character has this name\n2 | b = 'x\\N{?}'\n  |       ^^^^^\n"),
        (b"a = '\xff'", ".py:1:6: this is not UTF-8\n1 | a = '\u{fffd}'\n  |      ^\n"),
    ] {
        let ran = python(&[], file);
        assert!(ran.status == Some(1) && ran.stdout.is_empty() && ran.stderr.ends_with(expected), "{ran:?}");
    }
}

#[test]
fn every_error_is_reported_once_and_in_order() {
    let file = "a = = 1\nb = '\\x'\nif c\n    d = 'no end\nf() = 1\nprint(f'{e +}')\ng = 0777\nh = 1\n";
    let stderr = python(&[], file).stderr;
    let lines = stderr.lines().filter_map(|line| line.split_once(".py:")?.1.split(':').next()?.parse().ok());
    assert_eq!(lines.collect::<Vec<usize>>(), [1, 2, 3, 4, 5, 6, 7], "{stderr}");
}

#[test]
fn a_message_points_at_the_mistake_and_offers_the_likely_repair() {
    for (file, expected) in [
        ("if x = 1: pass", "1:6: expected `:` or an operator, found `=`; replaced it with `==`"),
        ("for a inn b: pass", "1:7: expected `in`, `[`, `,`, `(` or `.`, found a name; replaced it with `in`"),
        ("def f(a)\n    pass", "1:9: expected `:` or `->`, found the end of the line; inserted `:`"),
        ("a = [b, (1)\nc = 2", "1:5: this `[` is never closed; inserted `]` at the end of this line"),
        (
            "a = {1: f(b,\n  c)  # d\n\nwhile e: pass",
            "1:5: this `{` is never closed; inserted `}` at the end of the next line",
        ),
        ("f(a, g(\n b,\n c", "1:7: this `(` is never closed; inserted `)` at the end of the line that is 2 below"),
        ("a\n# b\n  c", "3:3: this line is indented too far, as no block starts here"),
        (" a", "1:2: this line is indented too far, as no block starts here"),
        ("if a:\n# b\nc", "3:1: this line must be indented, as the `:` before it opens a block"),
        ("if a:\n  if b:\nc", "3:1: this line must be indented, as the `:` before it opens a block"),
        ("if a:\n", "2:1: the file ends where an indented block must start"),
        ("f(a))", "1:5: this `)` has no opening bracket"),
        ("x = await", "1:10: expected an operand, found"),
        ("x = ]", "1:5: expected an expression, found `]`"),
        // Whatever is inserted here, the order of the rest is not held against the writer.
        ("def f(a 1, d): pass", "1:9: expected"),
        ("f() g = 1", "1:5: expected"),
    ] {
        let stderr = python(&[], file).stderr;
        assert!(stderr.contains(&format!(".py:{expected}")) && stderr.lines().count() == 3, "{stderr}");
    }
}

#[test]
fn no_depth_overflows_the_call_stack() {
    for (start, open, middle, close, end) in [
        ("x = ", "[", "1", "]", ""),
        ("x = ", "-", "a", "", ""),
        ("x = ", "", "a", " + a", ""),
        ("", "", "f", ".a()", ""),
        ("match a:\n    case ", "[", "1", "]", ":\n        pass"),
    ] {
        let file = [start, &open.repeat(20_000), middle, &close.repeat(20_000), end, "\n"].concat();
        let ran = python(&["--print"], &file);
        assert!(ran.status == Some(0) && ran.stdout == file, "{open}{close}: {}", ran.stderr);
    }
    let ran = python(&[], ["[".repeat(20_000), "]".repeat(20_000), " = 1".to_owned()].concat());
    assert!(ran.status == Some(1) && ran.stderr.contains("deep"), "{ran:?}");
}

/// A constant would be copied into each unit of code generation that reads it.
#[test]
fn its_table_is_in_the_program_once() {
    let cells = <lr_python::Python as lr_runtime::__private::Packed>::TABLES.actions.cells.bytes;
    let program = std::fs::read(crate::program("python").get_program()).unwrap();
    assert!(cells.len() > 100_000);
    assert_eq!(memchr::memmem::find_iter(&program, cells).count(), 1);
}
