//! A grammar with one part in another module, and one in another crate.

use crate::completes;
use crate::session::{PART_IN_CRATE, PART_IN_MODULE, USER_OF_PARTS, at, typed};

pub const FILES: [(&str, &str); 3] = [
    (
        PART_IN_CRATE,
        r##"pub struct Mark;

lr_macros::grammar! {
    pub part Base;
    flag Deep;
    tokens { Digit: u8 = text @ r"[0-9]" => text.as_bytes()[0] }
    precedence { left "+"; right NEGATE; }
    pub sum: u8 { a:sum "+" b:sum => a + b, #[prec(NEGATE)] "-" sum, atom }
    atom: u8 { Digit, #[when(Deep)] "[" closer "]" }
    pub mark: crate::Mark { "#" => crate::Mark }
}
"##,
    ),
    (
        PART_IN_MODULE,
        r#"lr_macros::grammar! {
    pub part Round(seen: &mut Vec<u8>);
    use editor::Base;
    extend atom { "(" inner ")" }
    inner: u8 { n:sum<+Deep> => { seen.push(n); n } }
    pub round: u8 { "<" inner tail ">" }
    ended<End>: u8 { n:(Digit End) => n, "*" all:(Digit End?)+ => all[0] }
}
"#,
    ),
    (
        USER_OF_PARTS,
        r#"mod round;

lr_macros::grammar! {
    grammar Calc(seen: &mut Vec<u8>);
    use round::Round;
    flag Own;
    extend sum { #[prec(NEGATE)] "!" value:atom<+Own> => value }
    closer: u8 { #[not_first(Digit)] inner<-Deep>, #[when(Own)] "?" => 0 }
    tail { "%" round => (), "&" ended<";"> mark => () }
}

fn main() {
    let _ = Calc::sum(&mut Vec::new()).parse("1");
    let _ = Calc::round(&mut Vec::new()).parse("1");
    let _ = Calc::mark(&mut Vec::new()).parse("1");
}
"#,
    ),
];

#[test]
#[ignore = "needs rust-analyzer"]
fn a_symbol_is_defined_and_renamed_in_the_file_of_its_part() {
    // A mention, the file that defines it, and how many other files mention it.
    for (file, place, home, others) in [
        (USER_OF_PARTS, "value:a$tom", PART_IN_CRATE, 2),
        (USER_OF_PARTS, "extend s$um", PART_IN_CRATE, 2),
        (USER_OF_PARTS, "i$nner", PART_IN_MODULE, 1),
        (USER_OF_PARTS, "(D$igit", PART_IN_CRATE, 2),
        (USER_OF_PARTS, "(N$EGATE", PART_IN_CRATE, 1),
        (USER_OF_PARTS, "-D$eep", PART_IN_CRATE, 2),
        (USER_OF_PARTS, "+O$wn", USER_OF_PARTS, 0),
        (PART_IN_MODULE, "extend a$tom", PART_IN_CRATE, 2),
        (PART_IN_MODULE, "\" i$nner", PART_IN_MODULE, 1),
        (PART_IN_CRATE, "sum, a$tom", PART_IN_CRATE, 2),
        (PART_IN_MODULE, "inner t$ail", USER_OF_PARTS, 1),
        (USER_OF_PARTS, "t$ail {", USER_OF_PARTS, 1),
        (USER_OF_PARTS, "> m$ark", PART_IN_CRATE, 1),
        (USER_OF_PARTS, "Calc::m$ark", PART_IN_CRATE, 1),
    ] {
        let mut buffer = at(file, place);
        assert!(buffer.definition_file().ends_with(home), "{place}");
        assert_eq!(buffer.rename("renamed"), others, "{place}");
    }
}

#[test]
#[ignore = "needs rust-analyzer"]
fn renaming_a_pub_rule_of_a_part_changes_its_callers() {
    for place in ["\"%\" r$ound", "Calc::r$ound"] {
        let mut buffer = at(USER_OF_PARTS, place);
        assert!(buffer.definition_file().ends_with(PART_IN_MODULE), "{place}");
        assert_eq!((buffer.rename("renamed"), buffer.text.matches("renamed").count()), (1, 2), "{place}");
    }
    let edits = at(PART_IN_MODULE, "pub r$ound").edits("renamed");
    assert_eq!(edits.iter().map(|file| file["edits"].as_array().unwrap().len()).sum::<usize>(), 3);
}

#[test]
#[ignore = "needs rust-analyzer"]
fn parts_get_completions_and_only_true_errors() {
    for (file, _) in FILES {
        assert_eq!(at(file, "").diagnostics(), [""; 0], "{file}");
    }
    completes(&[
        (USER_OF_PARTS, "=> value", "=> value.$", "checked_add", "push"),
        (USER_OF_PARTS, "value:atom", "value:a$", "atom inner closer Digit", "seen"),
        (USER_OF_PARTS, "+Own", "+O$", "Own Deep", "atom"),
        (PART_IN_MODULE, "seen.push(n);", "seen.$;", "push", "checked_add"),
        (PART_IN_MODULE, "n:sum", "n:s$", "sum atom inner", "seen"),
    ]);
    completes(&[(USER_OF_PARTS, "Calc::sum", "Calc::$", "sum round", "atom tail Digit")]);
    let errors = typed(USER_OF_PARTS, "value:atom", "value:atm").diagnostics();
    assert!(matches!(&errors[..], [only] if only.starts_with("atm: there is no rule")), "{errors:?}");
}
