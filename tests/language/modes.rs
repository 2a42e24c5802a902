//! Modes that are based on others, and `#[switch]`.

use crate::check;
use lr_macros::grammar;

grammar! {
    grammar Lists;
    tokens {
        skip " ",
        Word = r"[a-z]+",
        #[enter(Loose)] "(",
        mode Loose: Main { skip "\n", #[leave] ")", #[switch(Upper)] Caret = "^" }
        mode Upper: Loose { #[priority(1)] Capital = r"[A-Za-z]+", #[enter(Upper)] "(" }
    }
    pub lines: Vec<String> { sep<item, "\n"> }
    item: String {
        word:Word => word.into(),
        word:Capital => word.to_uppercase(),
        mark:("^" | "if") => mark.into(),
        "(" all:item* ")" => format!("({})", all.join(" ")),
    }
}

#[test]
fn a_mode_has_the_entries_of_its_base() {
    check(
        |text| Lists::lines().parse(text),
        &[
            ("a\n(b\nif (c\n))\nd", r#"["a", "(b if (c))", "d"]"#),
            ("(a ^ b\n(c) if)\nd", r#"["(a ^ B (C) if)", "d"]"#),
            ("((^ a) b)", r#"["((^ A) b)"]"#),
            ("^", "InvalidToken at 0..1"),
            ("(B)", "InvalidToken at 1..2"),
        ],
    );
}
