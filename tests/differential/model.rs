//! A grammar as the test knows it, and its text in the language of `grammar!`.
//!
//! A token is a letter. An action builds a node that is named for its alternative, from all its symbols.

/// Stands for `error` among the letters.
pub const ERROR: char = '!';
/// Stands for the end of input.
pub const END: char = '$';
/// A letter that no grammar has.
pub const FOREIGN: char = 'z';

#[derive(Clone, Debug)]
pub enum Term {
    Token(char),
    Rule(usize),
    /// `(a | b)`, of two literals.
    Either(char, char),
    /// `(a rule)`, of a literal and a typed rule.
    After(char, usize),
    /// A term with `?`, `*` or `+`.
    Repeat(Box<Term>, char),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Yields {
    /// An action's node.
    Node { spanned: bool },
    /// With no action, the value of the term at this position.
    Term(usize),
    /// With no action, `()`.
    Nothing,
}

#[derive(Clone, Debug)]
pub struct Alternative {
    pub attribute: String,
    pub terms: Vec<Term>,
    pub yields: Yields,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub typed: bool,
    pub inline: bool,
    pub alternatives: Vec<Alternative>,
}

#[derive(Clone, Debug, Default)]
pub struct Model {
    pub algorithm: &'static str,
    pub conflicts: Option<(usize, usize)>,
    /// Whether its header has `#[fork]`.
    pub forks: bool,
    /// What is inside the `precedence` block.
    pub precedence: String,
    /// Whether it has `tokens for`.
    pub external: bool,
    pub literals: Vec<char>,
    /// The named tokens, and whether each has `#[missing]`.
    pub named: Vec<(char, bool)>,
    pub unused_tokens: usize,
    pub compact: bool,
    /// The first so many rules are `pub`.
    pub entries: usize,
    pub rules: Vec<Rule>,
    /// Whether every token of the input shows in the tree.
    pub keeps_leaves: bool,
    pub inline_stack: usize,
    /// Whether every other action can fail.
    pub fails: bool,
}

/// What the action of an alternative calls its node.
pub fn node_name(rule: usize, number: usize, alternative: &Alternative) -> String {
    let recovers = alternative.terms.iter().any(|term| matches!(term, Term::Token(ERROR)));
    format!("{}{rule}_{number}", if recovers { 'E' } else { 'R' })
}

impl Model {
    pub fn letters(&self) -> Vec<char> {
        self.literals.iter().copied().chain(self.named.iter().map(|named| named.0)).collect()
    }

    /// The letters that a repair may insert.
    pub fn insertable(&self) -> Vec<char> {
        self.literals.iter().copied().chain(self.named.iter().filter(|named| named.1).map(|named| named.0)).collect()
    }

    pub fn token(&self, letter: char) -> String {
        match letter {
            ERROR => "error".into(),
            _ if self.literals.contains(&letter) => format!("\"{letter}\""),
            _ => letter.to_ascii_uppercase().into(),
        }
    }

    /// What goes inside `grammar! { … }`.
    pub fn text(&self) -> String {
        let mut text = format!("#[algorithm({})]\n", self.algorithm);
        if self.forks {
            text += "#[fork]\n";
        }
        if self.compact {
            text += "#[tables(compact)]\n";
        }
        if let Some((shift, reduce)) = self.conflicts {
            text += &format!("#[conflicts(shift_reduce = {shift}, reduce_reduce = {reduce})]\n");
        }
        text += &format!("grammar G;\n{}\n", self.tokens());
        if self.fails {
            text += "type Error = Tree;\n";
        }
        if !self.precedence.is_empty() {
            text += &format!("precedence {{ {} }}\n", self.precedence);
        }
        text + &(0..self.rules.len()).map(|index| self.rule(index)).collect::<String>()
    }

    fn tokens(&self) -> String {
        let mut text = String::from(if self.external { "tokens for Tok { " } else { "tokens { skip \" \", " });
        for &letter in self.literals.iter().filter(|_| self.external) {
            text += &format!("\"{letter}\" = Tok({}), ", letter as u32);
        }
        for &(letter, insertable) in &self.named {
            if insertable {
                text += &format!("#[missing(leaf({letter:?}))] ");
            }
            let pattern = if self.external { format!("Tok({})", letter as u32) } else { format!("r\"{letter}\"") };
            text += &format!("{}: Tree = {pattern} => leaf({letter:?}), ", self.token(letter));
        }
        for number in 1000..1000 + self.unused_tokens {
            let pattern = if self.external { format!("Tok({number})") } else { format!("\"{number}\"") };
            text += &format!("U{number} = {pattern}, ");
        }
        text + "}"
    }

    fn rule(&self, index: usize) -> String {
        let rule = &self.rules[index];
        let mark = if rule.inline { "#[inline] " } else { "" };
        let visibility = if index < self.entries { "pub " } else { "" };
        let alternatives: String = (0..rule.alternatives.len()).map(|number| self.alternative(index, number)).collect();
        format!("{mark}{visibility}r{index}{} {{\n{alternatives}}}\n", if rule.typed { ": Tree" } else { "" })
    }

    fn alternative(&self, rule: usize, number: usize) -> String {
        let alternative @ Alternative { attribute, terms, yields } = &self.rules[rule].alternatives[number];
        let Yields::Node { spanned } = *yields else {
            let symbols: Vec<String> = terms.iter().map(|term| self.term(term)).collect();
            return format!("    {attribute}{},\n", if terms.is_empty() { "()".into() } else { symbols.join(" ") });
        };
        let (mut symbols, mut parts) = (String::new(), String::new());
        if spanned {
            (symbols, parts) = ("s @ ".into(), "&place(s), ".into());
        }
        for (position, term) in terms.iter().enumerate() {
            symbols += &format!("v{position}:{} ", self.term(term));
            parts += &match term {
                Term::Token(ERROR) => format!("&leaf({ERROR:?}), "),
                _ => format!("&v{position}, "),
            };
        }
        let mut call = format!("node({:?}, &[{parts}])", node_name(rule, number, alternative));
        if self.fails && (rule + number).is_multiple_of(2) {
            call = format!("checked({call})?");
        }
        format!("    {attribute}{symbols}=> {},\n", if self.rules[rule].typed { call } else { format!("drop({call})") })
    }

    fn term(&self, term: &Term) -> String {
        match term {
            Term::Token(letter) => self.token(*letter),
            Term::Rule(index) => format!("r{index}"),
            Term::Either(left, right) => format!("(\"{left}\" | \"{right}\")"),
            Term::After(letter, index) => format!("(\"{letter}\" r{index})"),
            Term::Repeat(inner, mark) => format!("{}{mark}", self.term(inner)),
        }
    }
}
