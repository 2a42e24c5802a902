//! What a parser does with bad input: its messages, recovery, and push parsing.

mod alternatives;
mod choice;
mod completion;
mod incomplete;
mod located;
mod messages;
mod modes;
mod push;
mod recovery;
mod stand_ins;
mod typing;
mod unreadable;

lr_macros::grammar! {
    /// Yields the input with every operation in parentheses.
    grammar Calc;
    tokens {
        skip r"\s+",
        #[label("a number")] #[missing("0")] Num = r"[0-9]+",
        #[label("an operator")] "+" "*",
    }
    precedence {
        left "+";
        left "*";
    }
    pub expr: String {
        a:expr "+" b:expr => format!("({a}+{b})"),
        a:expr "*" b:expr => format!("({a}*{b})"),
        "(" expr ")",
        n:Num => n.to_owned(),
    }
}

/// Literals as their text, and other tokens as they display.
fn names(expected: lr_runtime::Expected) -> String {
    expected
        .map(|terminal| terminal.literal().map_or(terminal.to_string(), str::to_owned))
        .collect::<Vec<_>>()
        .join(" | ")
}
