//! Seeded sentences of real languages. Each is drawn from a model: a small grammar of what people commonly write.
//!
//! A model has rules of the form `name = WEIGHT symbols | WEIGHT symbols …`, where an indented line goes on with the
//! rule above. The weights are estimates, not counts from real code. A symbol with no rule is a terminal. A document is
//! many of `item`, with `between` between them, and then `end`.

use crate::Token;
use crate::input::Gen;
use std::collections::HashMap;

/// The model of C, over the terminals of Jourdan and Pottier's grammar.
pub const C11: &str = include_str!("models/c11.txt");
/// The model of SQL, over the terminals of PostgreSQL's grammar.
pub const POSTGRESQL: &str = include_str!("models/postgresql.txt");

/// The size of a document, which is that of a source file.
const DOCUMENT_TOKENS: usize = 5_000;

struct Model<'t> {
    /// The weight and the symbols of each alternative.
    rules: HashMap<&'t str, Vec<(u32, Vec<&'t str>)>>,
    kinds: HashMap<&'t str, u32>,
}

/// Documents of at least `len` tokens in all. A token's `kind` is its index in `terminals`.
///
/// # Panics
/// If the model is malformed, or has a terminal that is not among `terminals`.
pub fn documents(model: &str, terminals: &[&str], seed: u64, len: usize) -> Vec<Vec<Token>> {
    let text: String = model.replace("\n ", " ");
    let mut model = Model { rules: HashMap::new(), kinds: terminals.iter().copied().zip(0..).collect() };
    for line in text.lines().filter(|line| !line.starts_with('#')) {
        let (name, alternatives): (&str, &str) = line.split_once(" = ").expect("a rule has a name");
        model.rules.insert(name, alternatives.split(" | ").map(alternative).collect());
    }
    let mut g: Gen<Vec<Token>> = Gen { seed, out: Vec::new() };
    let document = |_| -> Vec<Token> {
        model.expand("item", &mut g);
        while g.out.len() < DOCUMENT_TOKENS {
            model.expand("between", &mut g);
            model.expand("item", &mut g);
        }
        model.expand("end", &mut g);
        std::mem::take(&mut g.out)
    };
    (0..len.div_ceil(DOCUMENT_TOKENS)).map(document).collect()
}

fn alternative(text: &str) -> (u32, Vec<&str>) {
    let mut words = text.split_whitespace();
    (words.next().and_then(|word| word.parse().ok()).expect("an alternative has a weight"), words.collect())
}

impl Model<'_> {
    fn expand(&self, symbol: &str, g: &mut Gen<Vec<Token>>) {
        let Some(alternatives) = self.rules.get(symbol) else {
            let kind: u32 = *self.kinds.get(symbol).unwrap_or_else(|| panic!("the grammar has no terminal {symbol}"));
            let value: u32 = g.below(1000);
            return g.out.push(Token { kind, value });
        };
        let mut draw: u32 = g.below(alternatives.iter().map(|(weight, _)| weight).sum());
        for (weight, symbols) in alternatives {
            if draw < *weight {
                return symbols.iter().for_each(|symbol| self.expand(symbol, g));
            }
            draw -= weight;
        }
    }
}
