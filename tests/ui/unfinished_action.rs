// A half-typed action is one error, and the rest of the crate still sees the parser.

use lr_macros::grammar;

grammar! {
    grammar Unfinished;
    pub number: i64 {
        "1" => 1,
        "-" a:number => a.,
    }
}

fn main() {
    let _: i64 = Unfinished::number().parse("1").unwrap();
}
