//! Compares explaining one conflict, as the macro does, with building the same grammar without it.

use crate::{Outcome, ROUNDS};
use lr_core::__private::conflict::{Notation, Style, explain};
use lr_core::__private::{Algorithm, Built, Effect, Grammar, pack, syntax::yacc};
use std::{fs, hint::black_box, path::Path, time::Instant};

/// What is added to the grammar, and how many causes of conflict that makes.
const CASES: [(&str, &str, usize); 3] = [
    ("no conflict", "added: added \"added op\" '1' | '1';", 0),
    ("ambiguous", "added: added \"added op\" added | '1';", 1),
    ("lookahead", "added: added_a ',' '1' | added_b ',' '2'; added_a: '0'; added_b: '0';", 1),
];

/// `file` must have no conflicts of its own.
pub fn compare(file: &Path) -> Outcome<()> {
    let text: String = fs::read_to_string(file)?;
    let grammar: Grammar = read(&text)?;
    let start: &str = grammar.name(grammar.productions[0].rhs[0]);
    let end: usize = text.match_indices("\n%%").nth(1).map_or(text.len(), |(at, _)| at);
    let mut times: [f64; 3] = [f64::MAX; 3];
    for _ in 0..ROUNDS {
        for (time, (_, rules, causes)) in times.iter_mut().zip(CASES) {
            *time = time.min(seconds(&format!("{}\n{start}: \"added mark\" added; {rules}\n", &text[..end]), causes)?);
        }
    }
    for (time, (name, ..)) in times.iter().zip(CASES) {
        println!("{} {name:<12} {:>8.1} ms {:>6.2}", file.display(), time * 1e3, time / times[0]);
    }
    Ok(())
}

fn read(text: &str) -> Outcome<Grammar> {
    Ok(yacc::read(text, &mut Vec::new()).ok_or("not a sound Yacc file")?.0)
}

/// The time from text to packed tables, or to the explanation of `causes` causes.
fn seconds(text: &str, causes: usize) -> Outcome<f64> {
    let start: Instant = Instant::now();
    let grammar: Grammar = read(text)?;
    let built: Built = Built::new(&grammar, Algorithm::Ielr).map_err(|refusal| refusal.message)?;
    let style: Style<'_> =
        Style { notation: Notation::Rust, line: &|_| 1, files: None, lexer: None, labels_rivals: false };
    if explain(&grammar, &built, &style, usize::MAX).0.iter().filter(|cause| !cause.fixes.is_empty()).count() != causes
    {
        return Err("the grammar has conflicts of its own, or no fix was found".into());
    }
    if causes == 0 {
        black_box(pack(&grammar, &built, &vec![Effect::Nothing; grammar.productions.len()]));
    }
    Ok(start.elapsed().as_secs_f64())
}
