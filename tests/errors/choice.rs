//! Which repair `recover` takes when several cost the same and get equally far.

lr_macros::grammar! {
    grammar Script;
    tokens {
        skip r"\s+",
        #[missing("_")] Name = r"[a-zA-Z]+",
        layout {
            newline End;
            brackets "(" ")";
        }
    }
    pub script { (statement End)* => () }
    statement { value, Name "=" value => (), "if" value ("<" | "<=" | "==") value ("do" | "then") Name "." Name => () }
    value { Name => (), value ("+" | ".") Name => (), "(" value ")", value "(" value ")" }
}

/// What was done about each error.
fn repairs(input: &str) -> Vec<String> {
    let errors = Script::script().recover(input).errors;
    errors.iter().map(|error| error.to_string().split_once("; ").unwrap().1.to_owned()).collect()
}

#[test]
fn a_token_is_replaced_by_one_that_is_spelt_like_it() {
    let habit = "if a < b do c.d\n".repeat(20);
    for before in ["", &habit] {
        assert_eq!(repairs(&format!("{before}if a = b do c.d")), ["inserted `==`, then deleted `=`"]);
        for slip in ["thne", "THEN", "than"] {
            assert_eq!(repairs(&format!("{before}if a < b {slip} c.d")), ["inserted `then`, then deleted Name"]);
        }
    }
}

#[test]
fn the_habits_of_the_input_decide() {
    // `+` is the commoner token in both, but in the first it never follows a name.
    for (habit, expected) in [("(a) + b\n(a) + b\na.b\n", "inserted `.`"), ("a + b\na + b\n(a).b\n", "inserted `+`")] {
        assert_eq!(repairs(&(habit.repeat(10) + "x = (a b)\n")), [expected]);
    }
    // With nothing to go by, it deletes as little as it can.
    assert_eq!(repairs("a. + b"), ["inserted Name"]);
    assert_eq!(repairs(&("a.b\n".repeat(20) + "a. + b")), ["deleted `+`"]);
}

#[test]
fn one_unfinished_statement_does_not_spoil_the_lines_after_it() {
    for line in ["b.c.d\n", "b.c(d)\n", "b = c\n"] {
        let found = repairs(&("if a\n".to_owned() + &line.repeat(30)));
        assert!(found.len() <= 3 && found.iter().all(|repair| !repair.contains("inserted `(`")), "{found:?}");
    }
    // A bracket that is missing is still inserted.
    assert_eq!(repairs(&("a b)\n".to_owned() + &"c\n".repeat(30))), ["inserted `(`"]);
}
