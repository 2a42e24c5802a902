//! A generic grammar with rules that have parameters.

use std::collections::HashMap;
use std::ops::Add;

/// What a setting holds.
#[derive(Debug)]
enum Kind<N> {
    Flag,
    Sum(N),
    Names(Vec<String>),
}

lr_macros::grammar! {
    grammar Settings<N>(values: &HashMap<char, N>, limit: usize, mut seen: Vec<char>) where N: Copy + Add<Output = N>;
    type Error = &'static str;

    tokens {
        skip r"\s+",
        /// The name of a variable.
        Letter: char = text @ r"[a-z]" => char::from(text.as_bytes()[0]),
        Word = r"[A-Z]+",
    }

    /// A whole file.
    pub settings: Vec<Kind<N>> { all:list<setting> => all.into_iter().take(limit).collect() }

    setting: Kind<N> {
        "!" => Kind::Flag,
        total:sum => Kind::Sum(total),
        "[" words:list<Word> "]" => Kind::Names(words.into_iter().take(limit).map(String::from).collect()),
    }

    /// Variables, added up.
    pub sum: N { term, a:sum "+" b:term => a + b }

    term: N {
        name:Letter => {
            seen.push(name);
            *values.get(&name).ok_or("no such variable")?
        }
    }

    /// Items between commas.
    list<Item>: Vec<Item> {
        first:Item => vec![first],
        mut items:list<Item> "," next:Item => {
            items.push(next);
            items
        }
    }
}

fn main() {
    let values = HashMap::from([('x', 1.5)]);
    println!("{:?}", Settings::<f64>::settings(&values, 9, Vec::new()).parse("x + x, !"));
}
