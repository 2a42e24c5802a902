use lr_macros::grammar;

grammar! { grammar Counts; pub all { "a"{3,2}, "b"{0}, "c"{,2}, "d"{101}, "e"{1,2,3} } }

grammar! { grammar Own; tokens for u8 { A = 1 } pub all { A same_line A } }

grammar! { grammar Pairs; tokens { skip "\n", layout { newline N; brackets "{" "}"; blocks "{" "}", "(" } } pub all { "{" "}" N } }

grammar! { grammar Order; tokens { skip "\n", layout { newline N; newline Dot before "."; } } pub all { "." N } }

grammar! { grammar Ambiguous; tokens { skip " " } pub sum { sum same_line "+" sum, "1" } }

grammar! { #[algorithm(lalr)] grammar Merged; pub top { all } all { last "x" last, "x" } last { all "n", "x" same_line } }

fn main() {}
