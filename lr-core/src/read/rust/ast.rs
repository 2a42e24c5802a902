//! A `grammar!` as it was written. No name is resolved yet.

use super::code::Code;
use super::lints::Lints;
use super::token::{Kind, Token};
use crate::grammar::Associativity;
use crate::grammar::lexer_spec::Anchor;
use crate::support::{Files, Map, Place};
use proc_macro2::Span;
use std::fmt;
use std::rc::Rc;

/// A whole grammar.
#[derive(Clone, Debug, Default)]
pub struct Ast {
    /// Its first item, unless that could not be read.
    pub header: Option<Header>,
    /// `#[algorithm(…)]`.
    pub algorithm: Option<Name>,
    /// `#[conflicts(…)]`: the shift/reduce and reduce/reduce counts, and the attribute.
    pub conflicts: Option<(usize, usize, Place)>,
    /// `#[fork]` on the header.
    pub fork: Option<Place>,
    /// `#[tables(…)]`.
    pub tables: Option<Name>,
    /// `#[positions(inside)]`.
    pub positions_inside: bool,
    /// `#[lookahead(always)]`, which `#[recover(no_repair)]` implies. It also keeps the entry points apart.
    pub always_looks_ahead: bool,
    /// `#[recover(no_repair)]`.
    pub no_repair: bool,
    /// `#[syntax(…)]`.
    pub syntax: Option<Name>,
    /// `#[runtime(…)]`.
    pub runtime: Option<Code>,
    /// `#[macros(…)]`.
    pub macros: Option<Code>,
    /// The predicate of each `#[cfg(…)]`, by its spelling.
    pub cfgs: Map<String, Cfg>,
    /// The path of each `use`.
    pub uses: Vec<Code>,
    /// The header of each part that has been merged into it, and all the places of that part.
    pub parts: Vec<(Header, Place)>,
    /// The files of its places.
    pub files: Files,
    /// The name after each `extend` and `replace` that has been merged with its rule.
    pub amended: Vec<Name>,
    /// `type Error = …;`.
    pub error: Option<Code>,
    /// The `tokens` block; empty if there is none.
    pub tokens: Tokens,
    /// The lines of `precedence`, loosest first.
    pub levels: Vec<Level>,
    /// The names of every `flag` item.
    pub flags: Vec<Name>,
    /// In the order written.
    pub rules: Vec<Rule>,
    /// The lint levels of every item.
    pub lints: Lints,
    /// Whether an item was lost to a mistake, so that a name may be defined in it.
    pub incomplete: bool,
}

impl Ast {
    /// Whether its header says `part`.
    pub fn is_part(&self) -> bool {
        self.header.as_ref().is_some_and(|header| header.is_part)
    }

    /// The header of the part that holds `place`, if one does.
    pub fn part_at(&self, place: Place) -> Option<&Header> {
        self.parts.iter().find(|(_, extent)| extent.contains(place)).map(|(header, _)| header)
    }

    /// The first literal or name with this `spelling`, in the alternatives whose place is `wanted`.
    pub fn first_use(&self, spelling: &str, wanted: &dyn Fn(Place) -> bool) -> Option<Place> {
        let mut place: Option<Place> = None;
        let all = self.rules.iter().flat_map(|rule| &rule.alternatives).filter(|written| wanted(written.place));
        for (_, symbol) in all.flat_map(|written| &written.symbols) {
            symbol.walk(&mut |symbol| {
                if matches!(symbol.kind, SymbolKind::Literal(_) | SymbolKind::Name(..))
                    && symbol.to_string() == spelling
                {
                    place.get_or_insert(symbol.place);
                }
            });
        }
        place
    }
}

/// One line of `precedence`.
#[derive(Clone, Debug)]
pub struct Level {
    /// Its first word.
    pub associativity: Associativity,
    /// The tokens and names that it ranks.
    pub names: Vec<TokenName>,
    /// The `with`, `below` or `above` at its end, and the token after that.
    pub anchor: Option<(Name, TokenName)>,
}

/// An identifier.
#[derive(Clone, Debug)]
pub struct Name {
    /// Without any `r#`.
    pub text: Rc<str>,
    /// Where it is.
    pub place: Place,
    /// Its span, with its hygiene.
    pub span: Span,
}

impl Name {
    /// The field of a tree that `pattern` binds, if it is `x` or `mut x`.
    pub fn bound_by(pattern: &Code) -> Option<Self> {
        let last: &Token = pattern.0.last()?;
        let Kind::Word(text) = &last.kind else { return None };
        let is_plain: bool = pattern.0.len() == 1 + usize::from(pattern.0[0].is_word("mut")) && &**text != "_";
        is_plain.then(|| Self { text: text.clone(), place: last.place, span: last.tree.span() })
    }
}

/// A string literal.
#[derive(Clone, Debug)]
pub struct Text {
    /// With escapes decoded.
    pub value: String,
    /// Whether it was raw.
    pub is_pattern: bool,
    /// Where it is.
    pub place: Place,
}

/// `grammar Name<generics>(parameters) where …;`, or the same with `part`.
#[derive(Clone, Debug)]
pub struct Header {
    /// Doc comments and lint levels, each with its `#`.
    pub attributes: Vec<Code>,
    /// Empty for a private grammar.
    pub visibility: Code,
    /// Whether it says `part`.
    pub is_part: bool,
    /// The name of the type, or of the part.
    pub name: Name,
    /// In the order written.
    pub generics: Vec<Generic>,
    /// In the order written.
    pub parameters: Vec<Parameter>,
    /// The parts of `where`.
    pub predicates: Vec<Code>,
}

/// A parameter of the grammar.
#[derive(Clone, Debug)]
pub struct Parameter {
    /// `mut`.
    pub is_mut: bool,
    /// Its name, or `_`.
    pub name: Name,
    /// Its type.
    pub ty: Code,
}

impl Parameter {
    /// Whether actions get it by lending a reference again.
    pub fn is_reference(&self) -> bool {
        !self.is_mut && self.ty.0[0].is_mark('&')
    }
}

/// A generic parameter.
#[derive(Clone, Debug)]
pub struct Generic {
    /// What it stands for.
    pub kind: GenericKind,
    /// Without any `'`.
    pub name: Name,
    /// What follows its `:`, which for a constant is its type.
    pub bounds: Option<Code>,
    /// What follows its `=`.
    pub default: Option<Code>,
}

/// What a generic parameter stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GenericKind {
    /// `'a`
    Lifetime,
    /// `T`
    Type,
    /// `const N: usize`
    Constant,
}

/// `tokens { … }` or `tokens for Type { … }`.
#[derive(Clone, Debug, Default)]
pub struct Tokens {
    /// The keyword, if there is a block.
    pub place: Option<Place>,
    /// The type of the user's tokens.
    pub external: Option<Code>,
    /// `#[bytes]`.
    pub bytes: bool,
    /// `#[ignore_case]`.
    pub ignore_case: bool,
    /// The modes after `Main`, which is number 0.
    pub modes: Vec<Name>,
    /// The numbers of the modes that `#[cfg]` leaves out, until the blocks are merged.
    pub(super) removed_modes: Vec<usize>,
    /// The number of each mode that has the entries of another, and the name of that other.
    pub bases: Vec<(usize, Name)>,
    /// The numbers of the modes with `#[ends_with_input]`.
    pub ending_with_input: Vec<usize>,
    /// In the order written.
    pub declarations: Vec<Declaration>,
    /// Each `let`, with its pattern unless a mistake hid that.
    pub fragments: Vec<(Name, Option<Text>)>,
    /// The `layout` block. It has its entries once the blocks are merged.
    pub layout: Option<Layout>,
    /// Until then, each of those as a layout of its own, at the entry's keyword.
    pub(super) layout_entries: Vec<Layout>,
}

/// `layout { … }`
#[derive(Clone, Debug, Default)]
pub struct Layout {
    /// The keyword.
    pub place: Place,
    /// Each `newline T after … before …;`
    pub newlines: Vec<LineEnd>,
    /// `implied T before …;`
    pub implied: Option<LineEnd>,
    /// `indent A B;`
    pub indent: Option<[LayoutToken; 2]>,
    /// The pairs of `brackets`.
    pub brackets: Vec<[TokenName; 2]>,
    /// The pairs of `blocks`.
    pub braces: Vec<[TokenName; 2]>,
}

impl Layout {
    /// Each token that it makes, with what messages call it by default.
    pub fn made(&self) -> Vec<(&LayoutToken, &'static str)> {
        let ends = self.newlines.iter().chain(&self.implied).map(|entry| (&entry.token, "the end of the line"));
        ends.chain(self.indent.iter().flatten().zip(["an indented block", "the end of the block"])).collect()
    }
}

/// An entry of `layout` that makes a token at the end of a line.
#[derive(Clone, Debug)]
pub struct LineEnd {
    /// What it makes.
    pub token: LayoutToken,
    /// `soft`.
    pub soft: bool,
    /// The tokens of `after`.
    pub after: Vec<TokenName>,
    /// The tokens of `before`.
    pub before: Vec<TokenName>,
}

/// A token that `layout` makes.
#[derive(Clone, Debug)]
pub struct LayoutToken {
    /// What rules call it.
    pub name: TokenName,
    /// `#[label(…)]`.
    pub label: Option<Text>,
}

impl Tokens {
    /// The index of the declaration that defines the `skip` with this name.
    pub fn skip_named(&self, name: &str) -> Option<usize> {
        self.declarations.iter().position(|skip| {
            skip.skip_name.as_ref().is_some_and(|own| &*own.text == name) && (skip.text.is_some() || skip.broken)
        })
    }

    /// The name of each mode, by number.
    pub fn mode_names(&self) -> impl Iterator<Item = &str> {
        ["Main"].into_iter().chain(self.modes.iter().map(|mode| &*mode.text))
    }
}

/// One token or `skip` in the `tokens` block.
#[derive(Clone, Debug, Default)]
pub struct Declaration {
    /// Doc comments and lint levels, each with its `#`.
    pub attributes: Vec<Code>,
    /// What rules call it; `None` for a `skip`.
    pub name: Option<TokenName>,
    /// The name of a `skip` that has one.
    pub skip_name: Option<Name>,
    /// The type of its value.
    pub ty: Option<Code>,
    /// The pattern before `@`.
    pub binding: Option<Code>,
    /// Whether that pattern is a pair, for the text and its span.
    pub binds_span: bool,
    /// The text that it matches; `None` where a name is listed again for another mode, and in `tokens for`.
    pub text: Option<Text>,
    /// In `tokens for`, the pattern and its guard.
    pub pattern: Option<(Code, Option<Code>)>,
    /// What follows `=>`.
    pub action: Option<Code>,
    /// The mode in which it is listed.
    pub mode: usize,
    /// `soft`.
    pub soft: bool,
    /// `#[priority(…)]`.
    pub priority: i32,
    /// `#[scan(…)]`.
    pub scan: Option<Code>,
    /// `#[until(…)]` or `#[nested(…)]`, and whether it is the latter.
    pub closing: Option<(Text, bool)>,
    /// `#[line_start]` or `#[input_start]`.
    pub anchor: Anchor,
    /// `#[before(…)]`.
    pub before: Option<Text>,
    /// `#[not_before(…)]`.
    pub not_before: Option<Text>,
    /// `#[joins]`.
    pub joins: Option<Place>,
    /// `#[enter(…)]`, or with `leave`, `#[switch(…)]`.
    pub enter: Option<Name>,
    /// `#[leave]`.
    pub leave: bool,
    /// `#[label(…)]`.
    pub label: Option<Text>,
    /// `#[missing(…)]`.
    pub missing: Option<Code>,
    /// What there is of an action that has a mistake.
    pub salvaged: Option<Code>,
    /// Whether a mistake cut it short.
    pub broken: bool,
}

impl Declaration {
    /// Some place in it.
    pub fn place(&self) -> Option<Place> {
        let skip: Option<Place> = self.skip_name.as_ref().map(|name| name.place);
        self.name.as_ref().map(TokenName::place).or(skip).or(self.text.as_ref().map(|text| text.place))
    }

    /// Whether it has `#[before]` or `#[not_before]`.
    pub fn looks_ahead(&self) -> bool {
        self.before.is_some() || self.not_before.is_some()
    }

    /// Whether the text around it decides if it counts.
    pub fn is_conditional(&self) -> bool {
        self.looks_ahead() || self.anchor != Anchor::None
    }

    /// Whether its text is only its opening.
    pub fn is_opening(&self) -> bool {
        self.scan.is_some() || self.closing.is_some()
    }
}

/// How a token or a precedence level is referred to.
#[derive(Clone, Debug)]
pub enum TokenName {
    /// By a name.
    Name(Name),
    /// By its text.
    Literal(Text),
}

impl TokenName {
    /// Where it is.
    pub fn place(&self) -> Place {
        match self {
            Self::Name(name) => name.place,
            Self::Literal(text) => text.place,
        }
    }
}

/// What a rule's text does to the rule of its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It has no keyword.
    Defines,
    /// `extend`
    Extends,
    /// `replace`
    Replaces,
}

/// `name<parameters>: Type { alternatives }`
#[derive(Clone, Debug)]
pub struct Rule {
    /// Doc comments and lint levels, each with its `#`.
    pub attributes: Vec<Code>,
    /// Not empty for an entry point.
    pub visibility: Code,
    /// The keyword before its name.
    pub role: Role,
    /// `#[inline]`.
    pub inline: Option<Place>,
    /// `#[node(…)]`.
    pub node: Option<Name>,
    /// `#[label(…)]`.
    pub label: Option<Text>,
    /// Its name.
    pub name: Name,
    /// The names of its parameters.
    pub parameters: Vec<Name>,
    /// The type of its value.
    pub ty: Option<Code>,
    /// In the order written.
    pub alternatives: Vec<Alternative>,
    /// Whether a mistake hid its type and its alternatives.
    pub broken: bool,
}

impl Rule {
    /// Whether it is an entry point.
    pub fn is_public(&self) -> bool {
        !self.visibility.0.is_empty()
    }

    /// Puts what could be read of each alternative that has a mistake in its place.
    pub fn salvage(&mut self) {
        for alternative in &mut self.alternatives {
            if let Some(salvaged) = alternative.salvaged.take() {
                *alternative = *salvaged;
            }
        }
    }
}

/// `Name = span @ symbols => action`
#[derive(Clone, Debug, Default)]
pub struct Alternative {
    /// Its symbols, or its `=>` if it has none.
    pub place: Place,
    /// Where its attributes are.
    pub attributes: Place,
    /// `#[prec(…)]`.
    pub precedence: Option<TokenName>,
    /// Each `#[prefer(…)]`, with its place.
    pub prefers: Vec<(Preference, Place)>,
    /// Each `#[fork]`, with its arguments if it has any, and its place.
    pub forks: Vec<(Option<Preference>, Place)>,
    /// Each `#[when(…)]`.
    pub conditions: Vec<Condition>,
    /// Doc comments and lint levels, each with its `#`.
    pub passed: Vec<Code>,
    /// The name before `=`.
    pub name: Option<Name>,
    /// The tokens of each `#[not_first(…)]`, with its place.
    pub not_first: Vec<(Vec<TokenName>, Place)>,
    /// The name before `@`.
    pub span: Option<Code>,
    /// Each symbol, with the pattern that binds it.
    pub symbols: Vec<(Option<Code>, Symbol)>,
    /// What follows `=>`.
    pub action: Option<Code>,
    /// If it is broken, what could be read of it. Only an editor should see that.
    pub salvaged: Option<Box<Alternative>>,
    /// Whether it was salvaged from an action that ran on into it, so that its start is a guess.
    pub is_guess: bool,
}

impl Alternative {
    /// Its conditions on flags.
    pub fn flag_tests(&self) -> impl Iterator<Item = &Flag> {
        self.conditions
            .iter()
            .filter_map(|condition| if let Condition::Flag(flag) = condition { Some(flag) } else { None })
    }
}

/// What is inside a `#[when(…)]`.
#[derive(Clone, Debug)]
pub enum Condition {
    /// `Mode = "a" | "b"` or `Mode != "a"`
    Argument {
        /// A parameter of the rule.
        parameter: Name,
        /// Whether it says `=`.
        equals: bool,
        /// What the argument is compared with.
        literals: Vec<Text>,
    },
    /// `In` or `not(In)`
    Flag(Flag),
}

impl Condition {
    /// The parameter that it is about, unless it is about a flag.
    pub fn parameter(&self) -> Option<&Name> {
        if let Self::Argument { parameter, .. } = self { Some(parameter) } else { None }
    }

    /// Whether it allows the parameter with this `name` an `argument` that is spelled like this.
    pub fn allows(&self, name: &str, argument: &str) -> bool {
        match self {
            Self::Argument { parameter, equals, literals } if *parameter.text == *name => {
                literals.iter().any(|literal| literal.to_string() == argument) == *equals
            }
            _ => true,
        }
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Argument { parameter, equals, literals } => {
                write!(f, "{} {} {}", parameter.text, if *equals { "=" } else { "!=" }, join(literals, " | "))
            }
            Self::Flag(Flag { name, is_on: true }) => f.write_str(&name.text),
            Self::Flag(Flag { name, is_on: false }) => write!(f, "not({})", name.text),
        }
    }
}

/// A flag, as it is set or as a condition wants it.
#[derive(Clone, Debug)]
pub struct Flag {
    /// Its name.
    pub name: Name,
    /// Whether it is `+In` as opposed to `-In`, or `In` as opposed to `not(In)`.
    pub is_on: bool,
}

impl fmt::Display for Flag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", if self.is_on { '+' } else { '-' }, self.name.text)
    }
}

/// A predicate, and the items that it is on.
#[derive(Clone, Debug)]
pub struct Cfg {
    /// As it was first written.
    pub predicate: Code,
    pub(super) items: Vec<Place>,
}

/// `shift` or `reduce`, and the tokens before which it holds.
#[derive(Clone, Debug)]
pub struct Preference {
    /// Whether it says `reduce`.
    pub reduce: bool,
    /// Empty if it holds before all.
    pub tokens: Vec<TokenName>,
}

/// A symbol of an alternative.
#[derive(Clone, Debug)]
pub struct Symbol {
    /// What it is.
    pub kind: SymbolKind,
    /// The flags that it sets, if it is a name.
    pub flags: Vec<Flag>,
    /// Where it is.
    pub place: Place,
    /// The name that binds it, if it is in a group.
    pub field: Option<Name>,
}

/// The forms of a symbol.
#[derive(Clone, Debug)]
pub enum SymbolKind {
    /// `"if"`
    Literal(Text),
    /// `expr`, `Num` or `list<expr>`
    Name(Name, Vec<Symbol>),
    /// `(a b | c)`
    Group(Vec<Vec<Symbol>>),
    /// A symbol and its `?`, `*`, `+` or count.
    Repeat(Box<Symbol>, Repetition),
    /// Stands for an alternative that could not be read.
    Broken,
}

/// How often a symbol may occur.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repetition {
    /// `?`
    Optional,
    /// `*`
    ZeroOrMore,
    /// `+`
    OneOrMore,
    /// `{least, most}`, or `{least,}`
    Counted(usize, Option<usize>),
}

impl fmt::Display for Repetition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Optional => f.write_str("?"),
            Self::ZeroOrMore => f.write_str("*"),
            Self::OneOrMore => f.write_str("+"),
            Self::Counted(least, None) => write!(f, "{{{least},}}"),
            Self::Counted(least, Some(most)) if least == most => write!(f, "{{{least}}}"),
            Self::Counted(least, Some(most)) => write!(f, "{{{least},{most}}}"),
        }
    }
}

impl Symbol {
    /// A symbol that sets no flag.
    pub fn new(kind: SymbolKind, place: Place) -> Self {
        Self { kind, flags: Vec::new(), place, field: None }
    }

    /// Calls `visit` on it and on every symbol inside it.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Self)) {
        visit(self);
        match &self.kind {
            SymbolKind::Literal(_) | SymbolKind::Broken => {}
            SymbolKind::Name(_, arguments) => arguments.iter().for_each(|inner| inner.walk(visit)),
            SymbolKind::Group(choices) => choices.iter().flatten().for_each(|inner| inner.walk(visit)),
            SymbolKind::Repeat(inner, _) => inner.walk(visit),
        }
    }
}

/// The items of `parts` with `separator` between.
pub fn join<T: ToString>(parts: impl IntoIterator<Item = T>, separator: &str) -> String {
    parts.into_iter().map(|part| part.to_string()).collect::<Vec<String>>().join(separator)
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.kind {
            SymbolKind::Literal(text) => text.fmt(f),
            SymbolKind::Name(name, arguments) if arguments.is_empty() && self.flags.is_empty() => {
                f.write_str(&name.text)
            }
            SymbolKind::Name(name, arguments) => {
                let all = arguments.iter().map(Self::to_string).chain(self.flags.iter().map(Flag::to_string));
                write!(f, "{}<{}>", name.text, join(all, ", "))
            }
            SymbolKind::Group(choices) => {
                let bound = |inner: &Self| match &inner.field {
                    Some(field) => format!("{}:{inner}", field.text),
                    None => inner.to_string(),
                };
                write!(f, "({})", join(choices.iter().map(|choice| join(choice.iter().map(bound), " ")), " | "))
            }
            SymbolKind::Repeat(inner, repetition) => write!(f, "{inner}{repetition}"),
            SymbolKind::Broken => f.write_str("…"),
        }
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let hash: &str = if self.value.contains('"') { "#" } else { "" };
        if self.is_pattern { write!(f, "r{hash}\"{}\"{hash}", self.value) } else { write!(f, "{:?}", self.value) }
    }
}

impl fmt::Display for TokenName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Name(name) => f.write_str(&name.text),
            Self::Literal(text) => text.fmt(f),
        }
    }
}
