// Mistakes in fragments, look-aheads and skips.

use lr_macros::grammar;

grammar! {
    grammar Fragments;
    tokens {
        let digits = r"[0-9]+",
        let digits = r"[0-7]+",
        let ping = r"a(?&pong)",
        let pong = r"b(?&ping)?",
        let open = r"(?&digits)(",
        let edge = r"\b",
        let plain = "abc",
        let empty = r"x*",
        Misspelled = r"(?&digit)",
        Unnamed = r"(?&)",
        Empty = r"(?&empty)",
        Quiet = r"(?&open)(?&ping)(?&plain)",
    }
    pub all { Misspelled Unnamed Empty Quiet digits }
}

grammar! {
    grammar Ahead;
    tokens {
        #[before] A = "a",
        #[before(r"x*")] B = "b",
        #[before(r"\n|$")] C = "c",
        #[not_before(r"[")] D = "d",
        E = r"e(?!x)",
        #[before("(")] Callee = r"[f-z]+",
        Name = r"[f-z]+",
    }
    pub all { A B C D E Callee Name }
}

grammar! {
    grammar Skips;
    tokens {
        skip Comment = "#",
        skip Comment = "%",
        skip Unknown,
        skip Typed: u8 = "~",
        skip all = "^",
        skip text @ " ",
        skip "1" "2" => {},
        #[joins] "a",
        Triple: u8 = (text, span, more) @ "t" => 1,
    }
    pub all { "a" Comment Triple }
}

grammar! {
    grammar Own;
    tokens for char { let digit = r"[0-9]", #[before("b")] "a" = 'a' }
    pub all { "a" }
}

grammar! {
    grammar Idle;
    tokens { let digit = r"[0-9]", #[joins] skip "\\\n" }
    pub all { "a" }
}

fn main() {}
