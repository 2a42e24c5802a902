//! examples/calc.rs.

use crate::example;

#[test]
fn prints_the_value() {
    for (args, expected) in [
        (&[][..], "2 * (3 + 4) = 14\n"),
        (&["1 + 2 * 3"], "7\n"),
        (&["10", "-", "3", "-", "2"], "5\n"),
        (&["-7 / 2 + 7 % 4"], "0\n"),
    ] {
        let ran = example("calc", args);
        assert_eq!((ran.status, ran.stdout.as_str()), (Some(0), expected), "{ran:?}");
    }
}

#[test]
fn says_where_and_why_it_cannot() {
    for (source, place, cause) in [
        ("1 + * 2", "1:5", "*"),
        ("(1 + 2", "1:7", "end of input"),
        ("1 + 4 / 0", "1:5", "division by zero"),
        ("99999999999999999999", "1:1", "does not fit"),
        ("9223372036854775807 + 1", "1:1", "does not fit"),
    ] {
        let ran = example("calc", &[source]);
        assert_eq!(ran.status, Some(1), "{ran:?}");
        assert!([place, cause, source, "^"].iter().all(|part| ran.stderr.contains(part)), "{ran:?}");
    }
}
