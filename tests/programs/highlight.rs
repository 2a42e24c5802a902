//! examples/highlight.rs.

use crate::{SCRATCH, example};
use std::{fs, path::Path};

#[test]
fn colours_its_own_broken_program() {
    let ran = example("highlight", &[""; 0]);
    assert_eq!((ran.status, ran.stderr.matches("built-in:").count()), (Some(0), 2), "{ran:?}");
}

#[test]
fn colours_by_the_tree_and_keeps_every_byte() {
    let path = Path::new(SCRATCH).join("highlight.lua");
    for (input, status, expected) in [
        ("#!lua\nf = a.b(1) -- c\n", 0, "#!lua\nf = a.<34 b>(<33 1>) <90 -- c>\n"),
        ("function a:b() g'' end", 0, "<35 function> a:<34 b>() <34 g><32 ''> <35 end>"),
        ("if x $ then f(", 1, "<35 if> x <31;4 $> <35 then> <34 f>("),
    ] {
        fs::write(&path, input).unwrap();
        let ran = example("highlight", &[&path]);
        let shown = ran.stdout.replace("\x1b[0m", ">").replace("\x1b[", "<").replace('m', " ");
        assert_eq!((ran.status, &*shown), (Some(status), expected), "{ran:?}");
    }
}
