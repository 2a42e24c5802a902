// A conflict underlines the alternative, and names the token and the rival.

use lr_macros::grammar;

grammar! {
    grammar NoPrecedence;
    pub expr: i64 {
        a:expr "+" b:expr => a + b,
        "1" => 1,
    }
}

grammar! {
    grammar DanglingElse;
    pub statement {
        "if" statement,
        "if" statement "else" statement,
        ";",
    }
}

grammar! {
    grammar ReduceReduce;
    pub start { variable ";", function ";" }
    variable { "name" }
    function { "name" }
}

grammar! {
    grammar EmptyAlternative;
    pub start { sign "-" "1" }
    sign { (), "-" }
}

grammar! {
    grammar LevelWithoutSide;
    precedence { level "+"; }
    pub expr { expr "+" expr, "1" }
}

fn main() {}
