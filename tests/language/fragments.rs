//! Grammars that `macro_rules!` writes.

use crate::check;

macro_rules! fold {
    (
        $(#[$meta:meta])* $vis:vis $name:ident<$life:lifetime>($log:ident: $log_type:ty, $unit:ident: $unit_type:ty),
        #[$inline:meta] $rule:ident: $ty:ty, $digits:literal, $scale:expr,
        $($mark:literal ($a:ident, $b:pat) => $value:expr),*
    ) => {
        lr_macros::grammar! {
            $(#[$meta])* $vis grammar $name<$life>($log: $log_type, $unit: $unit_type);
            tokens { Num: $ty = text @ $digits => text.parse::<$ty>().unwrap() * $scale * $unit }
            precedence { $(left $mark;)* }
            pub $rule: $ty { $($a:$rule $mark ($b):$rule => { $log.push($mark); $value })* atom }
            #[$inline] atom: $ty { Num }
        }
    };
}

fold! {
    /// Sums and products.
    #[algorithm(lalr)]
    pub(crate) Seen<'a>(log: &mut Vec<&'a str>, unit: &'a i64),
    #[inline] expr: i64, r"[0-9]+", 1 + 1, "+" (a, b) => a + b, "*" (a, _) => a
}

fold! { Hidden<'b>(log: &'b mut Vec<&'static str>, unit: u8), #[inline] expr: u8, r"[0-9]", 1, "-" (a, b) => a - b }

#[test]
fn every_kind_of_fragment_is_read() {
    let mut log = Vec::new();
    assert_eq!(Seen::expr(&mut log, &10).parse("1+2*3").unwrap(), 60);
    assert_eq!(log, ["*", "+"]);
    check(|s| Hidden::expr(&mut Vec::new(), 1).parse(s), &[("9-2-3", "4")]);
}
