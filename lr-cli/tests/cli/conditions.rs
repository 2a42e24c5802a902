//! Grammars with `#[cfg]`, `#[when]` and positions.

use crate::{check, lr};

const CFG: &str = r#"grammar! {
    grammar G;
    pub all { "a", #[cfg(any(unix, feature = "b"))] "b", #[cfg(all(unix, not(feature = "b")))] "c" }
}"#;

#[test]
fn no_option_is_set_unless_the_flag_sets_it() {
    check(&["check", "g.rs"], CFG, 0, &["1 rule,"], &[r#"is read without `feature="b"`, `unix`; `--cfg`"#]);
    check(&["check", "g.rs", "--cfg", "unix"], CFG, 0, &["3 rules"], &[]);
    check(&["check", "g.rs", "--cfg", "feature=b"], CFG, 0, &["2 rules"], &[]);
    check(&["check", "g.rs", "--cfg", "unix", "--cfg", r#"feature="b""#], CFG, 0, &["2 rules"], &[]);
    check(&["check", "g.rs", "--cfg", "feature"], CFG, 0, &["1 rule,"], &[]);
    check(&["check", "g.rs", "--cfg", "all(unix)"], CFG, 2, &[], &["expected a name"]);
}

#[test]
fn positions_and_compared_literals_are_no_symbols() {
    let grammar = r#"grammar! {
        grammar G;
        pub all: usize { one<"mode"> next_start "b" }
        one<Mode> { #[when(Mode = "mode")] "a" }
    }"#;
    let table = lr(&["table", "g.rs"], grammar).stdout;
    assert!(table.contains(r#"one<"mode">"#) && !table.replace(r#"one<"mode">"#, "").contains("mode"), "{table}");
    assert!(!table.contains("next_start"), "{table}");
    check(&["trace", "g.rs", "ab"], grammar, 0, &["accept"], &[]);
}
