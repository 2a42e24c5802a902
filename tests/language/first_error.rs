//! Which error is reported when an action fails and the input is wrong too.

use lr_macros::grammar;
use lr_runtime::ErrorKind;

macro_rules! under {
    ($($algorithm:ident)*) => {$(
        #[test]
        fn $algorithm() {
            grammar! {
                #[algorithm($algorithm)]
                grammar Range;
                type Error = &'static str;
                pub s { v ";", "(" v ")" }
                v { n => Err("range")? }
                n { "1", n "1" }
            }
            let verdict = |text| {
                let error = Range::s().parse(text).unwrap_err();
                assert_eq!(Range::s().recover(text).errors[0].kind(), error.kind());
                (error.kind(), error.is_incomplete())
            };
            assert_eq!(verdict("1"), (ErrorKind::UnexpectedEnd, true));
            assert_eq!(verdict("1)"), (ErrorKind::UnexpectedToken, false));
            assert_eq!(verdict("(11;"), (ErrorKind::UnexpectedToken, false));
            assert_eq!(verdict("1;"), (ErrorKind::Action, false));
            assert_eq!(verdict("(1)("), (ErrorKind::Action, false));
        }
    )*};
}

under!(slr lalr ielr lr1);

#[test]
fn a_full_stack_does_not_hide_a_syntax_error() {
    grammar! {
        grammar Deep;
        pub s: u8 { "a" n:more "b" => n }
        more: u8 { "c" => 1, => 0 }
    }
    assert_eq!(Deep::s().max_depth(1).parse("aa").unwrap_err().kind(), ErrorKind::UnexpectedToken);
    assert_eq!(Deep::s().max_depth(1).parse("ab").unwrap_err().kind(), ErrorKind::TooDeep);
}
