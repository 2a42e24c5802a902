//! Parses a formula of logic from logos tokens into an arena, and prints its truth table:
//! `cargo run --example arena -- "p -> q | !r"`.

use logos::Logos;
use lr_macros::grammar;
use std::{env, process::ExitCode};

const BUILT_IN: &str = "(p -> q) & !q";

/// The most variables whose table is printed, since each doubles its length.
const MAX_VARIABLES: usize = 10;

#[derive(Logos)]
#[logos(skip r"\s+")]
enum Token<'input> {
    #[token("!")]
    Not,
    #[token("&")]
    And,
    #[token("|")]
    Or,
    #[token("->")]
    Implies,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[regex("[A-Za-z][A-Za-z0-9_]*")]
    Name(&'input str),
}

/// A node's place in its [`Arena`].
#[derive(Clone, Copy)]
struct Id(usize);

enum Node {
    /// An index into [`Arena::variables`].
    Variable(usize),
    Not(Id),
    And(Id, Id),
    Or(Id, Id),
    Implies(Id, Id),
}

/// Holds the nodes in the order of reduction, which puts each after its children.
#[derive(Default)]
struct Arena<'input> {
    nodes: Vec<Node>,
    variables: Vec<&'input str>,
}

impl<'input> Arena<'input> {
    fn add(&mut self, node: Node) -> Id {
        self.nodes.push(node);
        Id(self.nodes.len() - 1)
    }

    fn variable(&mut self, name: &'input str) -> Id {
        let index: usize = self.variables.iter().position(|known| *known == name).unwrap_or(self.variables.len());
        if index == self.variables.len() {
            self.variables.push(name);
        }
        self.add(Node::Variable(index))
    }

    /// One pass in order finds every node's value, so a deep formula needs no recursion.
    fn evaluate(&self, root: Id, inputs: &[bool]) -> bool {
        let mut values: Vec<bool> = Vec::with_capacity(self.nodes.len());
        for node in &self.nodes {
            values.push(match *node {
                Node::Variable(index) => inputs[index],
                Node::Not(a) => !values[a.0],
                Node::And(a, b) => values[a.0] && values[b.0],
                Node::Or(a, b) => values[a.0] || values[b.0],
                Node::Implies(a, b) => !values[a.0] || values[b.0],
            });
        }
        values[root.0]
    }
}

grammar! {
    /// Propositional logic.
    grammar Logic(arena: &mut Arena<'input>);

    tokens for Token<'input> {
        "!" = Token::Not,
        "&" = Token::And,
        "|" = Token::Or,
        "->" = Token::Implies,
        "(" = Token::Open,
        ")" = Token::Close,
        Name: &'input str = Token::Name(name) => name,
    }

    precedence {
        right "->";
        left "|";
        left "&";
        right "!";
    }

    pub formula: Id {
        a:formula "->" b:formula => arena.add(Node::Implies(a, b)),
        a:formula "|" b:formula => arena.add(Node::Or(a, b)),
        a:formula "&" b:formula => arena.add(Node::And(a, b)),
        "!" a:formula => arena.add(Node::Not(a)),
        "(" formula ")",
        name:Name => arena.variable(name),
    }
}

fn truth_table(source: &str) -> Result<String, String> {
    let mut arena: Arena<'_> = Arena::default();
    let root: Id = Logic::formula(&mut arena)
        .parse(Token::lexer(source).spanned())
        .map_err(|error| error.display(source).to_string())?;

    let count: usize = arena.variables.len();
    if count > MAX_VARIABLES {
        return Err(format!("the formula has {count} variables, and the limit is {MAX_VARIABLES}"));
    }
    let mut table: String = format!("{} : {source}", arena.variables.join(" "));
    for row in 0..1_usize << count {
        let inputs: Vec<bool> = (0..count).rev().map(|bit| (row >> bit) & 1 == 1).collect();
        table.push('\n');
        for (name, input) in arena.variables.iter().zip(&inputs) {
            table += &format!("{:<1$} ", u8::from(*input), name.len());
        }
        table += if arena.evaluate(root, &inputs) { ": 1" } else { ": 0" };
    }
    Ok(table)
}

fn main() -> ExitCode {
    let words: Vec<String> = env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
    let source: String = if words.is_empty() { BUILT_IN.to_owned() } else { words.join(" ") };
    match truth_table(&source) {
        Ok(table) => println!("{table}"),
        Err(message) => {
            eprintln!("{message}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}
