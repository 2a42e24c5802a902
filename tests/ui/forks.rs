#![deny(deprecated)]

use lr_macros::grammar;

grammar! {
    #[fork]
    #[conflicts(shift_reduce = 1)]
    grammar Both;
    pub s { a "x" "y", "w" "x" "z" }
    a { "w" }
}

grammar! {
    #[fork(shift)]
    grammar Misplaced;
    #[fork]
    pub s { #[fork(go)] "x", #[fork(shift, "els")] "if" s, "if" s "else" s, #[fork()] "y" }
}

grammar! {
    #[fork]
    grammar Idle;
    pub s { #[fork] "x" "+" "x" }
}

grammar! {
    #[fork]
    grammar Itself;
    pub s { "x", s maybe }
    maybe { (), "y" }
}

grammar! {
    grammar Ambiguous;
    pub s { #[fork] "if" s, "if" s "else" s, "x" }
}

grammar! {
    grammar Allowed;
    pub s { #[allow(deprecated)] #[fork] "if" s, "if" s "else" s, "x" }
}

grammar! {
    grammar Unmarked;
    pub expr { "x", "(" expr ")", "(" parameter ")" "=>" expr }
    parameter { "x", "*" parameter }
}

fn main() {}
