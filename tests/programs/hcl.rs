//! examples/hcl.

use crate::{SCRATCH, example};
use lr_hcl::grammar::Hcl;
use std::{fs, path::Path};

/// Each has a `·` before the place of its first error, if it has one.
const CASES: &[&str] = &[
    "",
    "# only a comment",
    "a = 1",
    "a \"b\" c {}\nd { e = -1.5e3 }\n",
    "a {\r\n  b = 1 // c\r\n\r\n  d /* e\r\nf */ = 2\r\n}\r\n",
    "for = in\nif { for = else }\nx {\n  for = 1\n}",
    "a = [\n  1,\n  f(\n    b...\n  ),\n]",
    "a = f({\n  b = 1, c: 2\n  (d) = [3\n+ 4],\n})",
    "a = { # b\n  for k, v in m :\n  k => v...\n  if v\n}",
    "a = { form = [for x in y : x if x] }",
    "a = !b ? c[*].d.0 : p::q::f(e.*.g) % 2",
    r#"a = "$${ %%{ $ % \u00e9 ${ { b = "}${c}" } ~}%{ if d }e%{ else }f%{~ endif }""#,
    "a = \"${\nb\n}\"",
    "a = <<A\n\"\\q\nAB\n${<<-B\n  A\n  B\n}%{ for x in y }B%{ endfor }\n A\nb = 1",
    "a = f(<<É\r\nÉ\r\n, 2)",
    "a =·\n1",
    "a = 1 ·b = 2",
    "a = 1\n·+ 2",
    "a { b = 1·\n}",
    "a {\nb = 1 ·}",
    "a \"b·${c}\" {}",
    "a = { b = 1 ·c = 2 }",
    "a = [1\n·2]",
    "a = { for ·= 1 }",
    "a = \"b·\n\"",
    "a = \"·\\q\"",
    "a = \"%{ if b }c·\"",
    "a = <<A\nb\n${ c + ·}\nA",
    "a = <<A\n${ <<B\n${ 1 ·2 }\nB\n}\nA",
    "a = <<A\nA b\n·",
    "a = 1 ·/* b",
];

#[test]
fn each_error_is_at_its_place() {
    for case in CASES {
        let source = case.replace('·', "");
        let tree = Hcl::file().tree(&source);
        assert_eq!(
            tree.errors().first().map(|error| error.span().start),
            case.find('·'),
            "{case:?}: {:?}",
            tree.errors()
        );
    }
}

#[test]
fn the_program_counts_items_or_reports_errors() {
    assert_eq!(example("hcl", &[""; 0]).stdout, "built-in: 2 top-level items\n");
    let path = Path::new(SCRATCH).join("example.tf");
    for (source, status, said) in [
        ("\u{feff}a = 1\r\nb { a = 2 }\r\n", 0, ": 2 top-level items"),
        ("a = 1\nb {}\na = 2", 1, ":3:1: `a` is set twice"),
        ("a = <<A\n  ${ 1 + }\nA\n", 1, ":2:10: expected an expression, found `}`"),
    ] {
        fs::write(&path, source).unwrap();
        let ran = example("hcl", &[&path]);
        assert!(ran.status == Some(status) && [&ran.stdout, &ran.stderr].iter().any(|it| it.contains(said)), "{ran:?}");
    }
}

#[test]
fn the_lint_finds_variables_that_no_file_reads() {
    let paths = ["variables.tf", "uses.tf"].map(|name| Path::new(SCRATCH).join(name));
    let declared = "variable \"a\" {}\nvariable b {}\nvariable \"c\" {\n  check = var.c > 0\n}\noutput \"d\" {}\n";
    fs::write(&paths[0], declared).unwrap();
    fs::write(&paths[1], "x = [\"${var.a.c}\", other.c, other.var.c]\ny { z = -var.b }\n").unwrap();
    let ran = example("hcl", &[Path::new("--unused"), &paths[0], &paths[1]]);
    let found: Vec<&str> = ran.stderr.lines().filter_map(|line| Some(line.split_once("variables.tf:")?.1)).collect();
    assert_eq!((ran.status, found), (Some(1), vec!["3:10: the variable \"c\" is never read"]), "{ran:?}");
    assert_eq!(example("hcl", &paths).status, Some(0));
}
