//! examples/repl.rs.

use crate::{SCRATCH, example, program, run};
use std::{fs, path::Path};

#[test]
fn plays_its_own_dialogue() {
    let ran = example("repl", &[""; 0]);
    assert!(ran.status == Some(0) && ran.stdout.starts_with("> width = 2 * (3 +\n. 4)\n14\n"), "{ran:?}");
}

#[test]
fn asks_for_more_only_where_more_can_help() {
    let path = Path::new(SCRATCH).join("repl.txt");
    for (input, expected) in [
        ("x =\n\n2\n\nx * x\n", "> x =\n. \n. 2\n2\n> \n> x * x\n4\n> \n"),
        ("1 /* a\nb */ + 2", "> 1 /* a\n. b */ + 2\n3\n> \n"),
        ("(*\n1\n", "> (*\n1:2: expected an expression, found `*`\n1 | (*\n  |  ^\n> 1\n1\n> \n"),
        ("1 +\n", "> 1 +\n. \n1:4: expected an expression, found end of input\n1 | 1 +\n  |    ^\n"),
    ] {
        fs::write(&path, input).unwrap();
        let ran = run(program("repl").arg("-").stdin(fs::File::open(&path).unwrap()));
        assert_eq!((ran.status, ran.stdout.as_str()), (Some(0), expected), "{ran:?}");
    }
}
