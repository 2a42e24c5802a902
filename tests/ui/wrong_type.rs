// An action of the wrong type is one error, on the action.

use lr_macros::grammar;

grammar! {
    grammar Action;
    pub number: i64 {
        "1" => 1,
        "2" => "two",
    }
}

grammar! {
    grammar TokenAction;
    tokens { Number: i64 = text @ r"[0-9]+" => text.len() }
    pub number: i64 { Number }
}

grammar! {
    grammar DefaultAction;
    tokens { Word = r"[a-z]+" }
    pub number: i64 { "(" Word ")" }
}

grammar! {
    grammar NoErrorType;
    tokens { Number: i64 = text @ r"[0-9]+" => text.parse::<i64>()? }
    pub number: i64 { Number }
}

fn main() {}
