// A fork is offered first where no other fix keeps all input.
lr_macros::grammar! {
    grammar Generic;
    tokens { skip r"\s+", Name = r"[A-Za-z]+", soft ">>" }
    precedence { left "<" ">"; left ">>"; }
    pub expr { Name, call, "(" expr ")", expr "<" expr, expr ">" expr, expr ">>" expr }
    call { Name "<" sep1<ty, ","> ">" "(" sep<expr, ","> ")" }
    ty { Name, Name "<" sep1<ty, ","> ">" }
}

// Words that two rules share are one cause.
lr_macros::grammar! {
    grammar Shared;
    tokens { skip " ", Name = r"[a-z]+" }
    pub e { name, "(" e ")", "(" binding ")" "=>" e }
    name { Name, "get", "set" }
    binding { Name, "get", "set" }
}

// So are words that could each be finished, or go on.
lr_macros::grammar! {
    grammar Labels;
    tokens { skip " ", Name = r"[a-z]+" }
    pub s { word ":" "1" "!", label "1" "?" }
    word { Name, "get", "set" }
    label { Name ":", "get" ":", "set" ":" }
}

// The instance is named.
lr_macros::grammar! {
    grammar Instances;
    tokens { skip " ", Name = r"[a-z]+" }
    pub e { "(" id<"n"> ")", "(" id<"y"> ")" "=>" }
    id<A> { Name, #[when(A = "n")] "await" }
}

fn main() {}
