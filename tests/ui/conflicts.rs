// Each cause of conflicts gets one error: the alternative, an example, and a fix.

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

grammar! {
    grammar Twice;
    pub value {
        "yes",
        "no",
        "yes",
    }
}

grammar! {
    grammar TwoLists;
    pub list { item* item* }
    item { "x" }
}

grammar! {
    grammar TenOperators;
    pub expr {
        expr "||" expr,
        expr "&&" expr,
        expr "==" expr,
        expr "<" expr,
        expr "+" expr,
        expr "-" expr,
        expr "*" expr,
        expr "/" expr,
        expr "%" expr,
        expr "^" expr,
        "1",
    }
}

grammar! {
    grammar OptionalElse;
    pub statement { "if" statement ("else" statement)?, ";" }
}

grammar! {
    grammar Juxtaposition;
    tokens { skip " ", Name = r"[a-z]+" }
    pub expr {
        expr expr,
        expr "+" expr,
        "(" expr ")",
        Name,
    }
}

grammar! {
    #[algorithm(lalr)]
    grammar Merged;
    pub start { "a" left "c", "a" right "d", "b" left "d", "b" right "c" }
    left { "e" }
    right { "e" }
}

grammar! {
    #[algorithm(slr)]
    grammar Follow;
    pub statement { place "=" value, value }
    place { "*" value, "name" }
    value { place }
}

grammar! {
    #[algorithm(lr0)]
    grammar NoLookahead;
    pub list { "x", "x" list }
}

grammar! {
    grammar TwoTokens;
    pub start { variable "," "1", function "," "2" }
    variable { "name" }
    function { "name" }
}

fn main() {}
