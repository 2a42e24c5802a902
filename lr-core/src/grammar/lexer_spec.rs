//! What a lexer must recognise: lowering writes it, and the lexer is built from it. It has no Rust syntax.

use crate::support::Place;

/// Every token and `skip` of a grammar that reads text.
#[derive(Clone, Debug, Default)]
pub struct Spec {
    /// The input is bytes, not UTF-8, and patterns start in `(?-u)`.
    pub bytes: bool,
    /// Literals match in either ASCII case.
    pub ignore_case: bool,
    /// The names of the modes; the first is `Main`.
    pub modes: Vec<String>,
    /// The number of the terminal that stands for the end of input, which is the last.
    pub end: usize,
    /// In the order written.
    pub rules: Vec<Rule>,
}

/// One way to match a token, or text to skip, in one mode.
#[derive(Clone, Debug)]
pub struct Rule {
    /// What messages call it: `Num`, `"if"`, or `skip r"\s+"`.
    pub name: String,
    /// Its literal or pattern.
    pub place: Place,
    /// What it matches.
    pub matcher: Matcher,
    /// The number of the terminal that it yields; `None` skips the text.
    pub terminal: Option<usize>,
    /// The mode in which it counts.
    pub mode: usize,
    /// It counts only where the parser can accept it.
    pub soft: bool,
    /// Between patterns of equal length, the higher wins.
    pub priority: i32,
    /// The number of the `#[scan]` function that finds the rest of the token.
    pub scan: Option<usize>,
    /// What it does to the mode stack.
    pub switch: Switch,
}

/// The text that a rule matches.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Matcher {
    /// Exactly this text.
    Literal(String),
    /// A pattern in the syntax of the `regex` crate.
    Pattern(String),
}

/// A change of mode after a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Switch {
    /// None.
    Stay,
    /// Push this mode.
    Enter(usize),
    /// Pop a mode, if there is one to pop.
    Leave,
}
