//! A `.lalrpop` file as it was written. The passes change it in place until it can be printed as a `grammar!`.

use lr_core::__private::Place;
use lr_core::__private::syntax::rust::join;
use std::fmt;

/// A piece of the file, or what has been made of one.
#[derive(Clone, Debug, Default)]
pub struct Text {
    pub text: String,
    pub place: Place,
}

#[derive(Debug, Default)]
pub struct File {
    /// Each `#![…]`.
    pub module_attributes: Vec<Text>,
    /// Each `use`, without its `;`.
    pub uses: Vec<Text>,
    pub header: Header,
    /// More than one of either is a mistake.
    pub externs: Vec<Extern>,
    pub matches: Vec<Match>,
    pub rules: Vec<Rule>,
    /// Those of the rules that have parameters and no use, once that is known.
    pub unused_macros: Vec<Rule>,
    /// The comments outside actions, in order.
    pub comments: Vec<Place>,
}

#[derive(Debug, Default)]
pub struct Header {
    pub place: Place,
    pub attributes: Vec<Attribute>,
    pub generics: Vec<String>,
    /// The name and type of each.
    pub parameters: Vec<(String, String)>,
    pub predicates: Vec<String>,
}

/// `name`, `name = "value"` or `name(arguments)`.
#[derive(Clone, Debug)]
pub struct Attribute {
    pub name: Text,
    pub value: Option<String>,
    pub arguments: Option<Vec<Attribute>>,
}

#[derive(Debug)]
pub struct Extern {
    pub place: Place,
    /// Each `type Name = Type;`.
    pub types: Vec<(Text, String)>,
    /// The type of the user's tokens, and the terminals that stand for them.
    pub tokens: Option<(String, Vec<Conversion>)>,
}

/// `terminal => pattern`.
#[derive(Debug)]
pub struct Conversion {
    pub place: Place,
    pub attributes: Vec<Attribute>,
    pub terminal: Terminal,
    pub pattern: Text,
}

/// `match { … } else { … }`.
#[derive(Debug)]
pub struct Match {
    pub place: Place,
    /// The first has the highest priority.
    pub tiers: Vec<Vec<MatchEntry>>,
}

#[derive(Clone, Debug)]
pub struct MatchEntry {
    pub place: Place,
    /// What it matches, or `None` for `_`.
    pub text: Option<Terminal>,
    /// What the rules call it, or `None` if it is skipped.
    pub terminal: Option<Terminal>,
}

/// They are ordered as LALRPOP sorts them.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Terminal {
    Quoted(String),
    Regex(String),
    Bare(String),
}

#[derive(Clone, Debug, Default)]
pub struct Rule {
    pub place: Place,
    pub attributes: Vec<Attribute>,
    /// Empty unless it is an entry point.
    pub visibility: String,
    /// The `#[cfg]`s that its parser is under, if it is one.
    pub parser_cfg: Vec<Attribute>,
    pub name: Text,
    pub parameters: Vec<String>,
    pub ty: Option<String>,
    pub is_inferred: bool,
    pub alternatives: Vec<Alternative>,
}

#[derive(Clone, Debug, Default)]
pub struct Alternative {
    pub place: Place,
    pub attributes: Vec<Attribute>,
    pub parts: Vec<Part>,
    pub conditions: Vec<Condition>,
    pub action: Option<Action>,
}

/// `if parameter == "operand"`, or the same with `!=`, `~~` or `!~`.
#[derive(Clone, Debug)]
pub struct Condition {
    pub parameter: Text,
    pub is_negated: bool,
    pub is_regex: bool,
    pub operand: Text,
}

#[derive(Clone, Debug)]
pub struct Action {
    pub code: Text,
    /// Whether it follows `=>?`.
    pub is_fallible: bool,
}

/// A symbol in a sequence.
#[derive(Clone, Debug)]
pub struct Part {
    pub binding: Binding,
    pub symbol: Symbol,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Binding {
    None,
    /// `<X>`
    Chosen,
    /// `<pattern:X>`
    Named(String),
}

#[derive(Clone, Debug)]
pub struct Symbol {
    pub kind: Kind,
    pub place: Place,
}

#[derive(Clone, Debug)]
pub enum Kind {
    /// A rule and its arguments. Until names are resolved, any name is one of these.
    Rule(String, Vec<Symbol>),
    Parameter(String),
    Terminal(Terminal),
    Group(Vec<Part>),
    /// With `?`, `*` or `+`.
    Repeat(Box<Symbol>, char),
    /// `@L` or `@R`, as the grammar's `Location`.
    Location(Side),
    /// The same as the parser's own `usize`, which no file can ask for.
    Position(Side),
    /// `!`
    Error,
}

/// An end of the gap between two tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    NextStart,
    LastEnd,
}

impl File {
    /// The type of the user's tokens and their terminals, unless the grammar reads text.
    pub fn external_tokens(&self) -> Option<&(String, Vec<Conversion>)> {
        self.externs.first()?.tokens.as_ref()
    }

    /// What `extern` says that `Location` or `Error` is.
    pub fn associated(&self, name: &str) -> Option<&str> {
        self.externs.first()?.types.iter().find(|(own, _)| own.text == name).map(|(_, ty)| ty.as_str())
    }

    pub fn alternatives(&self) -> impl Iterator<Item = &Alternative> {
        self.rules.iter().flat_map(|rule| &rule.alternatives)
    }

    /// Every symbol of every rule, at any depth.
    pub fn symbols(&self) -> impl Iterator<Item = &Symbol> {
        self.rules.iter().flat_map(Rule::symbols)
    }
}

impl Attribute {
    /// Whether it is a `#[cfg]`.
    pub fn is_cfg(&self) -> bool {
        self.name.text == "cfg"
    }
}

impl Rule {
    pub fn is_inline(&self) -> bool {
        self.attributes.iter().any(|attribute| attribute.name.text == "inline")
    }

    pub fn is_public(&self) -> bool {
        !self.visibility.is_empty()
    }

    /// Every symbol of it, at any depth.
    pub fn symbols(&self) -> impl Iterator<Item = &Symbol> {
        self.alternatives.iter().flat_map(Alternative::symbols)
    }
}

impl Alternative {
    /// Every symbol of it, at any depth.
    pub fn symbols(&self) -> impl Iterator<Item = &Symbol> {
        self.parts.iter().flat_map(|part| part.symbol.all())
    }
}

impl Symbol {
    /// The symbols directly inside it.
    pub fn children(&self) -> Vec<&Symbol> {
        match &self.kind {
            Kind::Rule(_, arguments) => arguments.iter().collect(),
            Kind::Group(parts) => parts.iter().map(|part| &part.symbol).collect(),
            Kind::Repeat(inner, _) => vec![inner],
            _ => Vec::new(),
        }
    }

    /// How many levels of symbols are inside it.
    pub fn depth(&self) -> usize {
        self.children().into_iter().map(|child| child.depth() + 1).max().unwrap_or(0)
    }

    /// It and all that is inside it, from left to right.
    pub fn all(&self) -> Vec<&Symbol> {
        [self].into_iter().chain(self.children().into_iter().flat_map(Symbol::all)).collect()
    }

    /// Calls `change` on it and on all that is inside it, from left to right.
    pub fn change_all(&mut self, change: &mut dyn FnMut(&mut Symbol)) {
        change(self);
        match &mut self.kind {
            Kind::Rule(_, arguments) => arguments.iter_mut().for_each(|argument| argument.change_all(change)),
            Kind::Group(parts) => parts.iter_mut().for_each(|part| part.symbol.change_all(change)),
            Kind::Repeat(inner, _) => inner.change_all(change),
            _ => {}
        }
    }
}

/// For each of `parts`, whether `<>` and an alternative with no action take it: the marked ones, or all if none is.
pub fn selected(parts: &[Part]) -> Vec<bool> {
    let has_marks: bool = parts.iter().any(|part| part.binding != Binding::None);
    parts.iter().map(|part| !has_marks || part.binding != Binding::None).collect()
}

/// The one item, or else a tuple of them.
pub fn tuple(items: &[String]) -> String {
    if let [only] = items { only.clone() } else { format!("({})", items.join(", ")) }
}

/// As LALRPOP names it in a list of what was expected.
impl fmt::Display for Terminal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Quoted(text) => write!(f, "{text:?}"),
            Self::Regex(pattern) => write!(f, "r#{pattern:?}#"),
            Self::Bare(name) => f.write_str(name),
        }
    }
}

impl fmt::Display for Attribute {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name.text)?;
        match (&self.value, &self.arguments) {
            (Some(value), _) => write!(f, " = {value:?}"),
            (_, Some(arguments)) => write!(f, "({})", join(arguments, ", ")),
            _ => Ok(()),
        }
    }
}

/// As it was written.
impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let part = |Part { binding, symbol }: &Part| -> String {
            if *binding == Binding::None { symbol.to_string() } else { format!("<{symbol}>") }
        };
        match &self.kind {
            Kind::Rule(name, arguments) if !arguments.is_empty() => write!(f, "{name}<{}>", join(arguments, ", ")),
            Kind::Rule(name, _) | Kind::Parameter(name) => f.write_str(name),
            Kind::Terminal(terminal) => terminal.fmt(f),
            Kind::Group(parts) => write!(f, "({})", join(parts.iter().map(part), " ")),
            Kind::Repeat(inner, mark) => write!(f, "{inner}{mark}"),
            Kind::Location(side) | Kind::Position(side) => {
                f.write_str(if *side == Side::NextStart { "@L" } else { "@R" })
            }
            Kind::Error => f.write_str("!"),
        }
    }
}
