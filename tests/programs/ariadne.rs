//! examples/ariadne.rs.

use crate::example;

#[test]
fn draws_each_error_with_its_repair() {
    for (args, status, errors, parts) in [
        (&[][..], 0, 2, &["settings:1:16", "remove this", "add `]` here", "settings: title, sizes, open\n"][..]),
        (&["a = 1; b = [];"], 0, 0, &["settings: a, b\n"]),
        (&["a = \"é\""], 1, 1, &["settings:1:8", "add `;` here"]),
        (&["a = é 1;"], 1, 1, &["settings:1:5", "remove this"]),
    ] {
        let ran = example("ariadne", args);
        assert_eq!((ran.status, ran.stdout.matches("Error:").count()), (Some(status), errors), "{ran:?}");
        assert!(parts.iter().all(|part| ran.stdout.contains(part)), "{ran:?}");
    }
}
