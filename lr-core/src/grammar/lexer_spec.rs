//! What a lexer must recognise: lowering writes it, and the lexer is built from it. It has no Rust syntax.

use crate::support::Place;
pub use lr_tables::delimiters::Anchor;
pub use lr_tables::lexer::Switch;
use regex_syntax::hir::Hir;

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
    /// In the order written. After them come the *helpers*, such as look-aheads: skips in modes that have no name.
    pub rules: Vec<Rule>,
    /// What patterns can use as `(?&name)`.
    pub fragments: Vec<Fragment>,
    /// The tokens that are made out of line ends.
    pub layout: Option<Layout>,
    /// The bytes of its [`Twins`](lr_tables::Twins).
    pub twins: Vec<u8>,
    /// The modes in which the input may not end, since they have only skips and the rules would not notice.
    pub skipping_modes: Vec<u8>,
}

impl Spec {
    /// Whether `rule` is no entry, but what one looks ahead for, is closed by or is partly made of.
    pub fn is_helper(&self, rule: &Rule) -> bool {
        rule.mode >= self.modes.len()
    }

    /// How many modes there are, with those of the helpers.
    pub fn all_modes(&self) -> usize {
        self.rules.iter().map(|rule| rule.mode + 1).fold(self.modes.len().max(1), usize::max)
    }

    /// The number under which the DFA has the first state of `mode` for the start of a line.
    pub fn line_start_of(&self, mode: usize) -> usize {
        if self.rules.iter().any(Rule::needs_line_start) { self.all_modes() + mode } else { mode }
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
    /// The entries that make a token of a line end. The first that can does.
    pub newlines: Vec<Newline>,
    /// The token that is made where the next one cannot be accepted.
    pub implied: Option<usize>,
    /// The tokens before which `implied` needs no line end.
    pub implied_before: Vec<usize>,
    /// The tokens that open and close an indented block.
    pub indent: Option<[usize; 2]>,
    /// The pairs of `brackets`.
    pub brackets: Pairs,
    /// The pairs of `blocks`.
    pub braces: Pairs,
}

/// Terminals that open and close something.
#[derive(Clone, Debug, Default)]
pub struct Pairs {
    /// Those that open.
    pub opening: Vec<usize>,
    /// Those that close.
    pub closing: Vec<usize>,
}

/// A `newline` entry.
#[derive(Clone, Debug)]
pub struct Newline {
    /// What it makes.
    pub terminal: usize,
    /// That is made only where the parser can accept it.
    pub soft: bool,
    /// Unless this is empty, it is made only after one of these.
    pub after: Vec<usize>,
    /// Unless this is empty, it is made only before one of these.
    pub before: Vec<usize>,
}

impl Newline {
    /// Whether it may be made after `terminal`.
    pub fn may_follow(&self, terminal: usize) -> bool {
        self.after.is_empty() || self.after.contains(&terminal)
    }

    /// Whether it may be made before `terminal`.
    pub fn may_precede(&self, terminal: usize) -> bool {
        self.before.is_empty() || self.before.contains(&terminal)
    }

    /// Whether it is made at every line end.
    pub fn is_certain(&self) -> bool {
        !self.soft && self.after.is_empty() && self.before.is_empty()
    }
}

impl Layout {
    /// The terminals that it makes.
    pub fn made(&self) -> impl Iterator<Item = usize> {
        self.newlines
            .iter()
            .map(|newline| newline.terminal)
            .chain(self.implied)
            .chain(self.indent.into_iter().flatten())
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
    /// What ends it, if it is only an opening.
    pub closing: Option<Closing>,
    /// Where it may start.
    pub anchor: Anchor,
    /// It has a `\k` or `#[input_start]`, and so is no part of the DFA. Building the lexer finds that out.
    pub recalls: bool,
    /// Which of its matches the DFA finds.
    pub reach: Reach,
    /// How many modes it was handed down through.
    pub inherited: usize,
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
            closing: None,
            anchor: Anchor::None,
            recalls: false,
            reach: Reach::Longest,
            inherited: 0,
            switch: Switch::Stay,
            before: None,
            not_before: None,
            mark: None,
            joins: false,
        }
    }

    /// Whether its pattern is only its opening.
    pub fn is_opening(&self) -> bool {
        self.scan.is_some() || self.closing.is_some()
    }

    /// Whether the DFA has it only in the first states for the start of a line.
    pub fn needs_line_start(&self) -> bool {
        self.anchor == Anchor::Line && !self.recalls
    }

    /// Whether the text after it decides if it counts.
    pub fn looks_ahead(&self) -> bool {
        self.before.is_some() || self.not_before.is_some()
    }
}

/// `#[until(…)]` or `#[nested(…)]`.
#[derive(Clone, Debug)]
pub struct Closing {
    /// What it matches.
    pub matcher: Matcher,
    /// Its literal or pattern.
    pub place: Place,
    /// Each further opening needs a closing of its own.
    pub nests: bool,
}

/// Which matches of a rule the DFA finds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    /// Each one that starts where it is run.
    Longest,
    /// Only the shortest of those, as a look-ahead needs no other.
    Shortest,
    /// The first in the text from there on, as the `regex` crate would find it.
    First,
}

/// The text that a rule matches.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Matcher {
    /// Exactly this text.
    Literal(String),
    /// A pattern in the syntax of the `regex` crate.
    Pattern(String),
    /// A part of one, which may match the empty text. Only a helper has this.
    Parsed(Hir),
}
