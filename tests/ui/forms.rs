use lr_macros::grammar;

grammar! {
    grammar Arguments;
    pub all { sep<"a">, list, one<"a">, (x:"a" "b")* => x, ((x, y):"a"), ("a", "b"), list<"a" "b"> }
    list<X> { X+ }
    one { "1" }
    pub open<X> { X }
}

grammar! { grammar Endless; pub all { grow<"a"> } grow<X> { X, "(" grow<(X X)> ")" } }

grammar! { grammar Recursive; pub all { nest } #[inline] nest { "a", "(" nest ")" } }

grammar! { grammar Mixed; tokens { N: u8 = "1" => 1 } pub all: u8 { (N | "none") } }

grammar! { grammar Repeated; pub all: &'static str { a:"a"* => a } }

grammar! { grammar LateSpan; pub all { "a" span @ "b" => () } }

fn main() {}
