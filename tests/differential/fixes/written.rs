//! Random grammars as a user writes them, with shorthand and parameters, and the plain BNF that they stand for.

use crate::model::{self, Model, Term, Yields};
use fastrand::Rng;

pub const LETTERS: [char; 3] = ['a', 'b', 'c'];

/// The last rule has the parameter `X`.
const RULES: usize = 4;

#[derive(Clone)]
enum Symbol {
    Letter(char),
    Rule(usize),
    Parameter,
    /// The last rule, with its argument.
    Instance(Box<Symbol>),
    Group(Vec<Vec<Symbol>>),
    Repeat(Box<Symbol>, char),
    Separated(&'static str, Box<Symbol>, char),
    Spanned(Box<Symbol>),
}

pub struct Written {
    rules: Vec<Vec<Vec<Symbol>>>,
    /// The header is the first line and `precedence` the second. Each rule's head and each alternative has its own.
    pub lines: Vec<String>,
}

impl Written {
    pub fn random(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let rules: Vec<Vec<Vec<Symbol>>> =
            (0..RULES).map(|rule| (0..rng.usize(1..4)).map(|_| alternative(rng, rule)).collect()).collect();
        let algorithm = ["#[algorithm(lr0)] ", "#[algorithm(slr)] "].get(rng.usize(..8)).unwrap_or(&"");
        let mut lines = vec![format!("{algorithm}grammar G;"), String::new()];
        if rng.usize(..4) == 0 {
            let side = |rng: &mut Rng| ["left", "right", "nonassoc", "level"][rng.usize(..4)];
            lines[1] = format!("precedence {{ {} \"a\"; {} \"b\"; }}", side(rng), side(rng));
        }
        for (index, alternatives) in rules.iter().enumerate() {
            let mark = if index == 0 { "pub " } else { ["#[inline] ", "", "", "", "", "", "", ""][rng.usize(..8)] };
            lines.push(format!("{mark}r{index}{} {{", if index + 1 == RULES { "<X>" } else { "" }));
            for symbols in alternatives {
                let mark = ["#[prefer(shift, \"a\")] ", "#[prefer(reduce)] "].get(rng.usize(..40)).unwrap_or(&"");
                lines.push(format!("{mark}{},", if symbols.is_empty() { "()".into() } else { spell_all(symbols) }));
            }
            *lines.last_mut().unwrap() += " }";
        }
        Self { rules, lines }
    }

    /// The same language, with a rule for each piece of shorthand. Rule 0 is the entry point.
    pub fn plain(&self) -> Model {
        let mut rules = vec![Vec::new(); RULES - 1];
        for index in 0..RULES - 1 {
            rules[index] = self.choices(&self.rules[index], None, &mut rules);
        }
        let alternative = |terms| model::Alternative { attribute: String::new(), terms, yields: Yields::Nothing };
        let rule = |ways: Vec<_>| model::Rule {
            typed: false,
            inline: false,
            alternatives: ways.into_iter().map(alternative).collect(),
        };
        Model { rules: rules.into_iter().map(rule).collect(), literals: LETTERS.into(), ..Model::default() }
    }

    fn choices(
        &self,
        ways: &[Vec<Symbol>],
        argument: Option<&Term>,
        rules: &mut Vec<Vec<Vec<Term>>>,
    ) -> Vec<Vec<Term>> {
        ways.iter().map(|way| way.iter().map(|symbol| self.term(symbol, argument, rules)).collect()).collect()
    }

    fn term(&self, symbol: &Symbol, argument: Option<&Term>, rules: &mut Vec<Vec<Vec<Term>>>) -> Term {
        let ways = match symbol {
            Symbol::Letter(letter) => return Term::Token(*letter),
            Symbol::Rule(index) => return Term::Rule(*index),
            Symbol::Parameter => return argument.unwrap().clone(),
            Symbol::Spanned(inner) => return self.term(inner, argument, rules),
            Symbol::Repeat(inner, mark) => return Term::Repeat(Box::new(self.term(inner, argument, rules)), *mark),
            Symbol::Group(ways) => self.choices(ways, argument, rules),
            Symbol::Instance(inner) => {
                let inner = self.term(inner, argument, rules);
                self.choices(&self.rules[RULES - 1], Some(&inner), rules)
            }
            Symbol::Separated(name, item, separator) => {
                let item = self.term(item, argument, rules);
                let list = Term::Rule(rules.len());
                rules.push(vec![vec![item.clone()], vec![item, Term::Token(*separator), list.clone()]]);
                let all = [vec![list.clone()], vec![], vec![list, Term::Token(*separator)]];
                all[..=["sep1", "sep", "sep_trailing"].iter().position(|known| known == name).unwrap()].to_vec()
            }
        };
        rules.push(ways);
        Term::Rule(rules.len() - 1)
    }
}

fn alternative(rng: &mut Rng, rule: usize) -> Vec<Symbol> {
    match rng.usize(..12) {
        0 => Vec::new(),
        1 if rule + 1 < RULES => vec![Symbol::Rule(rule), symbol(rng, rule, 1), Symbol::Rule(rule)],
        _ => (0..rng.usize(1..4)).map(|_| symbol(rng, rule, 2)).collect(),
    }
}

fn symbol(rng: &mut Rng, rule: usize, depth: usize) -> Symbol {
    let inner = |rng: &mut Rng| Box::new(symbol(rng, rule, depth - 1));
    let letter = LETTERS[rng.usize(..LETTERS.len())];
    let has_parameter = rule + 1 == RULES;
    match rng.usize(..if depth == 0 { 12 } else { 20 }) {
        8..12 if has_parameter => Symbol::Parameter,
        8..12 => Symbol::Rule(rng.usize(..RULES - 1)),
        12..15 => Symbol::Repeat(inner(rng), ['?', '*', '+'][rng.usize(..3)]),
        15 => {
            Symbol::Group((0..rng.usize(1..3)).map(|_| (0..rng.usize(1..3)).map(|_| *inner(rng)).collect()).collect())
        }
        16 => Symbol::Separated(["sep", "sep1", "sep_trailing"][rng.usize(..3)], inner(rng), letter),
        17 | 18 if !has_parameter => Symbol::Instance(inner(rng)),
        19 if rng.bool() => Symbol::Spanned(inner(rng)),
        _ => Symbol::Letter(letter),
    }
}

fn spell_all(symbols: &[Symbol]) -> String {
    symbols.iter().map(spell).collect::<Vec<_>>().join(" ")
}

fn spell(symbol: &Symbol) -> String {
    match symbol {
        Symbol::Letter(letter) => format!("\"{letter}\""),
        Symbol::Rule(index) => format!("r{index}"),
        Symbol::Parameter => "X".into(),
        Symbol::Instance(inner) => format!("r{}<{}>", RULES - 1, spell(inner)),
        Symbol::Group(ways) => format!("({})", ways.iter().map(|way| spell_all(way)).collect::<Vec<_>>().join(" | ")),
        Symbol::Repeat(inner, mark) if matches!(**inner, Symbol::Repeat(..)) => format!("({}){mark}", spell(inner)),
        Symbol::Repeat(inner, mark) => format!("{}{mark}", spell(inner)),
        Symbol::Separated(name, item, separator) => format!("{name}<{}, \"{separator}\">", spell(item)),
        Symbol::Spanned(inner) => format!("spanned<{}>", spell(inner)),
    }
}
