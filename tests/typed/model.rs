//! Random grammars with `#[syntax]`, their sentences, and the types that the manual says they have.

use fastrand::Rng;
use std::collections::BTreeMap;

const LITERALS: &[u8] = b"abcdefghijklmnopqrstuvwxyz";

#[derive(Clone, Debug)]
pub enum Symbol {
    Literal(char),
    /// The token `Digit`.
    Digit,
    Rule(usize),
    Error,
    SameLine,
    /// A symbol, and how it is spelled around `X`.
    Repeat(Box<Symbol>, &'static Repetition),
    Group(Vec<Sequence>),
    /// An `#[inline]` rule of one alternative, which starts with a literal.
    Inline(Sequence),
    /// The rule `boxed<X> { "<" inner:X ">" }`, for the rule with this index.
    Boxed(usize),
}

/// Symbols, each with the field that it is bound to.
pub type Sequence = Vec<(Option<String>, Symbol)>;

#[derive(Debug)]
pub struct Repetition {
    pub form: &'static str,
    least: usize,
    /// Where there is no limit, the most that a sentence has.
    most: usize,
    separator: &'static str,
}

const REPETITIONS: [Repetition; 9] = [
    Repetition { form: "X?", least: 0, most: 1, separator: "" },
    Repetition { form: "X?", least: 0, most: 1, separator: "" },
    Repetition { form: "X*", least: 0, most: 3, separator: "" },
    Repetition { form: "X+", least: 1, most: 3, separator: "" },
    Repetition { form: "X{1,2}", least: 1, most: 2, separator: "" },
    Repetition { form: "X{2,}", least: 2, most: 3, separator: "" },
    Repetition { form: "sep<X, \",\">", least: 0, most: 3, separator: "," },
    Repetition { form: "sep1<X, (\",\" \";\"*)>", least: 1, most: 3, separator: ",;" },
    Repetition { form: "sep_trailing<X, \",\">", least: 0, most: 3, separator: "," },
];

pub enum Alternative {
    /// Its name unless its rule is a struct, and its symbols. One that has `error` is written without its name.
    Node(Option<String>, Sequence),
    /// Just the rule with this index.
    Alias(usize),
}

pub struct Rule {
    /// The name of its type. Several enums may have the same.
    pub ty: String,
    pub is_enum: bool,
    pub is_inline: bool,
    pub alternatives: Vec<Alternative>,
}

pub struct Model {
    pub rules: Vec<Rule>,
    /// Whether the typed grammar has actions, which change the hooks that a tree is built by.
    pub has_actions: bool,
    /// The other attributes of its header, which its twin has too.
    pub attributes: &'static str,
}

/// What a field holds: its type or `Token`, and the least and the most that there can be.
#[derive(Clone, Debug)]
pub struct Field {
    pub ty: String,
    pub least: usize,
    pub most: usize,
}

/// By name. What a name around a symbol would bind is under `""`.
pub type Fields = BTreeMap<String, Field>;

impl Symbol {
    pub fn is_literal(&self) -> bool {
        match self {
            Self::Literal(_) | Self::SameLine => true,
            Self::Repeat(inner, _) => inner.is_literal(),
            Self::Group(choices) => choices.iter().flatten().all(|(_, inner)| inner.is_literal()),
            _ => false,
        }
    }
}

/// For each symbol, whether a name around all of `choices` stands for it.
pub fn members(sequence: &Sequence, choices: &[Sequence]) -> Vec<bool> {
    let binds_inside = choices.iter().flatten().any(|(name, _)| name.is_some());
    let all_literals = sequence.iter().all(|(_, symbol)| symbol.is_literal());
    let is_member = |index: usize| if all_literals { index == 0 } else { !sequence[index].1.is_literal() };
    (0..sequence.len()).map(|index| !binds_inside && is_member(index)).collect()
}

/// The fields of what is any one of `all`. A field whose types differ has the type `?`.
pub fn any_of(all: Vec<Fields>) -> Fields {
    let mut merged = Fields::new();
    for (name, field) in all.iter().flatten() {
        let same = || all.iter().map(|fields| fields.get(name));
        let least = same().map(|it| it.map_or(0, |it| it.least)).min().unwrap();
        let ty = if same().flatten().all(|it| it.ty == field.ty) { &field.ty } else { "?" };
        merged.insert(
            name.clone(),
            Field { ty: ty.into(), least, most: same().flatten().map(|it| it.most).max().unwrap() },
        );
    }
    merged
}

impl Model {
    pub fn random(rng: &mut Rng) -> Self {
        let mut rules: Vec<Rule> = Vec::new();
        let count = rng.usize(3..7);
        for index in 0..count {
            let is_enum = rng.bool();
            let earlier = rng.choice(&rules).filter(|rule| is_enum && rule.is_enum && rng.bool());
            let ty = earlier.map_or(format!("R{index}"), |rule| rule.ty.clone());
            let is_inline = is_enum && index > 0 && index + 1 < count && rng.u8(..3) == 0;
            rules.push(Rule { ty, is_enum, is_inline, alternatives: Vec::new() });
        }
        let attributes = ["", "", "#[fork]", "#[recover(no_repair)]", "#[tables(compact)]", "#[algorithm(lalr)]"];
        let mut model = Self { rules, has_actions: rng.bool(), attributes: rng.choice(attributes).unwrap() };
        for index in 0..count {
            // A first alternative uses only later rules, so that every rule can finish.
            let lowest = |alternative| if alternative == 0 { index + 1 } else { 0 };
            let alternatives =
                (0..rng.usize(1..4)).map(|alternative| model.alternative(rng, index, lowest(alternative)));
            model.rules[index].alternatives = alternatives.collect();
        }
        model
    }

    fn alternative(&self, rng: &mut Rng, index: usize, lowest: usize) -> Alternative {
        let rule = &self.rules[index];
        if rule.is_inline || rule.is_enum && index + 1 < self.rules.len() && rng.u8(..3) == 0 {
            return Alternative::Alias(rng.usize(index + 1..self.rules.len()));
        }
        let mut sequence = self.sequence(rng, lowest, 0, true);
        let mut name = format!("N{}", rng.usize(..8));
        match rng.u8(..10) {
            0 if lowest == 0 => {
                name = "Error".into();
                sequence.insert(1, self.bound(rng, Symbol::Error));
            }
            1 if lowest == 0 => sequence.insert(0, self.bound(rng, Symbol::Rule(index))),
            2 if rule.is_enum => {
                let symbol = self.symbol(rng, index + 1, 0);
                sequence = vec![self.bound(rng, symbol)];
            }
            3 => sequence.insert(1, (None, Symbol::SameLine)),
            _ => {}
        }
        Alternative::Node(rule.is_enum.then_some(name), sequence)
    }

    /// It starts with a literal.
    fn sequence(&self, rng: &mut Rng, lowest: usize, depth: usize, binds: bool) -> Sequence {
        let mut sequence = vec![(None, literal(rng))];
        for _ in 0..rng.usize(..4 - depth.min(2)) {
            let symbol = self.symbol(rng, lowest, depth + 1);
            sequence.push(if binds { self.bound(rng, symbol) } else { (None, symbol) });
        }
        sequence
    }

    fn symbol(&self, rng: &mut Rng, lowest: usize, depth: usize) -> Symbol {
        let count = self.rules.len();
        match rng.u8(..if depth < 4 { 12 } else { 6 }) {
            0..3 if lowest < count => Symbol::Rule(rng.usize(lowest..count)),
            3 if lowest < count && rng.bool() => Symbol::Boxed(rng.usize(lowest..count)),
            0..5 => Symbol::Digit,
            5 => literal(rng),
            6..9 => Symbol::Repeat(Box::new(self.symbol(rng, lowest, depth + 1)), rng.choice(&REPETITIONS).unwrap()),
            9 => Symbol::Inline(self.sequence(rng, lowest, depth + 1, false)),
            _ => {
                let binds = rng.bool();
                Symbol::Group((0..rng.usize(1..3)).map(|_| self.sequence(rng, lowest, depth, binds)).collect())
            }
        }
    }

    /// `symbol`, mostly with a name. That has its type in it, so that names never clash.
    fn bound(&self, rng: &mut Rng, symbol: Symbol) -> (Option<String>, Symbol) {
        let ty = self.fields(&symbol).remove("").map(|field| field.ty).filter(|ty| ty != "?" && rng.u8(..5) > 0);
        (ty.map(|ty| format!("{}_{}", rng.char('a'..='c'), ty.to_lowercase())), symbol)
    }

    fn fields(&self, symbol: &Symbol) -> Fields {
        let one = |ty: String| Fields::from([(String::new(), Field { ty, least: 1, most: 1 })]);
        match symbol {
            Symbol::Literal(_) | Symbol::Digit | Symbol::Error => one("Token".into()),
            Symbol::Rule(index) => one(self.rules[*index].ty.clone()),
            Symbol::Boxed(index) => one(format!("Boxed{}", self.rules[*index].ty)),
            Symbol::SameLine => Fields::new(),
            Symbol::Repeat(inner, Repetition { least, most, .. }) => {
                let times = |it: Field| Field { least: it.least * least, most: it.most * most, ..it };
                self.fields(inner).into_iter().map(|(name, field)| (name, times(field))).collect()
            }
            Symbol::Group(choices) => any_of(choices.iter().map(|choice| self.fields_of(choice, choices)).collect()),
            Symbol::Inline(sequence) => self.fields_of(sequence, &[]),
        }
    }

    /// The fields of a `sequence`, which is one of `choices` if it is in a group.
    pub fn fields_of(&self, sequence: &Sequence, choices: &[Sequence]) -> Fields {
        let mut all = Fields::new();
        for ((bound, symbol), is_member) in sequence.iter().zip(members(sequence, choices)) {
            for (name, field) in self.fields(symbol) {
                let name = if name.is_empty() { bound.clone().or(is_member.then_some(name)) } else { Some(name) };
                let Some(name) = name else { continue };
                let known = all.entry(name).or_insert(Field { least: 0, most: 0, ..field.clone() });
                let ty = if known.ty == field.ty { field.ty } else { "?".into() };
                *known = Field { ty, least: known.least + field.least, most: known.most + field.most };
            }
        }
        all
    }

    /// A text for `symbol`. It is valid unless it meets `error`, or a line break where there may be none.
    pub fn sentence(&self, rng: &mut Rng, symbol: &Symbol, depth: usize) -> String {
        let all = |rng: &mut Rng, sequence: &Sequence| -> String {
            sequence.iter().map(|(_, symbol)| self.sentence(rng, symbol, depth + 1)).collect()
        };
        match symbol {
            Symbol::Literal(letter) => format!("{}{letter}", ["", "", " "][rng.usize(..3)]),
            Symbol::Digit => rng.digit(10).into(),
            Symbol::Error => "%".into(),
            Symbol::SameLine => ["", "", "\n"][rng.usize(..3)].into(),
            Symbol::Boxed(index) => format!("<{}>", self.sentence(rng, &Symbol::Rule(*index), depth)),
            Symbol::Repeat(inner, Repetition { least, most, separator, .. }) => {
                let count = if depth > 6 { *least } else { rng.usize(*least..=*most) };
                (0..count).map(|_| self.sentence(rng, inner, depth + 1)).collect::<Vec<_>>().join(separator)
            }
            Symbol::Group(choices) => {
                let choice = rng.choice(choices).unwrap();
                all(rng, choice)
            }
            Symbol::Inline(sequence) => all(rng, sequence),
            Symbol::Rule(index) => {
                let alternatives = &self.rules[*index].alternatives;
                match &alternatives[if depth > 6 { 0 } else { rng.usize(..alternatives.len()) }] {
                    Alternative::Node(_, sequence) => all(rng, sequence),
                    Alternative::Alias(other) => self.sentence(rng, &Symbol::Rule(*other), depth),
                }
            }
        }
    }
}

fn literal(rng: &mut Rng) -> Symbol {
    Symbol::Literal(char::from(*rng.choice(LITERALS).unwrap()))
}

/// `text` with one character deleted, replaced or put in.
pub fn damage(rng: &mut Rng, text: &str) -> String {
    let start = rng.usize(..=text.len());
    let end = (start + rng.usize(..2)).min(text.len());
    let new =
        rng.choice(text.chars().chain("1,<>%".chars()).collect::<Vec<_>>()).filter(|_| start == end || rng.bool());
    format!("{}{}{}", &text[..start], String::from_iter(new), &text[end..])
}
