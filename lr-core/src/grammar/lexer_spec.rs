//! What a lexer must recognise: lowering writes it, and the lexer is built from it. It has no Rust syntax.

use crate::support::Place;
pub use lr_tables::lexer::Switch;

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
    /// In the order written. After them, each look-ahead is a skip in a mode of its own, which has no name.
    pub rules: Vec<Rule>,
    /// What patterns can use as `(?&name)`.
    pub fragments: Vec<Fragment>,
    /// The tokens that are made out of line ends.
    pub layout: Option<Layout>,
    /// The modes in which the input may not end, since they have only skips and the rules would not notice.
    pub skipping_modes: Vec<u8>,
}

impl Spec {
    /// Whether `rule` is what another looks ahead for.
    pub fn is_lookahead(&self, rule: &Rule) -> bool {
        rule.mode >= self.modes.len()
    }
}

/// A named part of a pattern.
#[derive(Clone, Debug)]
pub struct Fragment {
    /// Its name.
    pub name: String,
    /// Where that is.
    pub place: Place,
    /// Its pattern and where that is, unless a mistake hid it.
    pub pattern: Option<(String, Place)>,
}

/// A `layout` block. Its numbers are those of terminals.
#[derive(Clone, Debug, Default)]
pub struct Layout {
    /// Its keyword.
    pub place: Place,
    /// The token for each line end.
    pub newline: Option<usize>,
    /// That token is made only where the parser can accept it.
    pub soft_newline: bool,
    /// Unless this is empty, `newline` is made only after one of these.
    pub newline_after: Vec<usize>,
    /// Unless this is empty, `newline` is made only before one of these.
    pub newline_before: Vec<usize>,
    /// The token that is made where the next one cannot be accepted.
    pub implied: Option<usize>,
    /// The tokens before which `implied` needs no line end.
    pub implied_before: Vec<usize>,
    /// The tokens that open and close an indented block.
    pub indent: Option<[usize; 2]>,
    /// The opening brackets.
    pub opening: Vec<usize>,
    /// The closing brackets.
    pub closing: Vec<usize>,
}

impl Layout {
    /// The terminals that it makes.
    pub fn made(&self) -> impl Iterator<Item = usize> {
        self.newline.into_iter().chain(self.implied).chain(self.indent.into_iter().flatten())
    }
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
    /// The mode of the look-ahead that must match after its longest match.
    pub before: Option<usize>,
    /// The mode of the look-ahead that must not.
    pub not_before: Option<usize>,
    /// The number of a skip that has a name, an action or `#[joins]`.
    pub mark: Option<usize>,
    /// It is a skip in which a line break does not count.
    pub joins: bool,
}

impl Rule {
    /// A rule of the first mode with no attributes.
    pub fn new(name: String, place: Place, matcher: Matcher, terminal: Option<usize>) -> Self {
        Self {
            name,
            place,
            matcher,
            terminal,
            mode: 0,
            soft: false,
            priority: 0,
            scan: None,
            switch: Switch::Stay,
            before: None,
            not_before: None,
            mark: None,
            joins: false,
        }
    }

    /// Whether the text after it decides if it counts.
    pub fn looks_ahead(&self) -> bool {
        self.before.is_some() || self.not_before.is_some()
    }
}

/// The text that a rule matches.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Matcher {
    /// Exactly this text.
    Literal(String),
    /// A pattern in the syntax of the `regex` crate.
    Pattern(String),
}
