// Mistakes in a `layout` block.

use lr_macros::grammar;

grammar! {
    grammar Entries;
    tokens {
        skip r"\s+",
        layout {
            newlines Newline;
            newline Newline;
            newline Again;
            soft indent Indent Dedent;
            indent Indent;
            implied Semi after "a";
            brackets "(" ")" "[" "]";
            brackets "{", "}";
            implied Semi, brackets "<" ">";
        }
        layout {}
        mode Inner { layout {} }
    }
    pub all { "a" Newline Indent Dedent Semi }
}

grammar! {
    grammar Tokens;
    tokens {
        skip r"\s+",
        Name = r"[a-z]+",
        layout {
            newline Name after Nmae all Indent;
            indent Indent "}";
            brackets "|" "|";
        }
    }
    pub all { Name Indent "}" }
}

grammar! {
    grammar Own;
    tokens for char { "a" = 'a', layout { newline Newline; } }
    pub all { "a" Newline }
}

grammar! {
    grammar Idle;
    tokens { skip " ", layout { newline Newline; } }
    pub all { "a" }
}

grammar! {
    grammar Outside;
    tokens { skip r"\s+" }
    layout { newline Newline; indent Indent Dedent; }
    pub start { "a" Newline }
}

grammar! {
    grammar LateName;
    tokens { skip text @ Comment = r"#.*" => println!("{text}") }
    pub start { "a" }
}

fn main() {}
