//! examples/protocol.rs. crates.rs builds its firmware with no allocator.

use crate::example;

#[test]
fn obeys_commands() {
    let long = "SET 1, 2, 3 TO 9; ".repeat(1000) + "GET 3";
    for (lines, last) in [
        (&[][..], "OK 0=255 1=0 2=255 3=16\n"),
        (&["Set 7 To 3; get 7; GET 0"], "OK 0=0 7=3\n"),
        (&[long.as_str()], "OK 3=9\n"),
    ] {
        let ran = example("protocol", lines);
        assert!(ran.status == Some(0) && ran.stdout.ends_with(last), "{ran:?}");
    }
}

#[test]
fn a_bad_line_changes_nothing() {
    for (line, reply) in [
        ("SET 0 TO ON; GET 8", "ERR 1:18: the lamps are 0 to 7"),
        ("SET 0 TO ON; SET 1 TO 256", "ERR 1:23: a number is at most 255"),
        ("SET 0 TO ON; GET 000000001", "ERR 1:18: this is too long"),
        ("SET 0 TO ON; GET", "ERR 1:17: expected"),
    ] {
        let ran = example("protocol", &[line, "GET 0"]);
        assert!(ran.status == Some(1) && ran.stdout.contains(reply) && ran.stdout.ends_with("OK 0=0\n"), "{ran:?}");
    }
}
