//! Damages Python files with seeded token edits, and counts the errors that each parser reports.

use crate::race;
use fastrand::Rng;
use lr_python::tree::Block;
use lr_python::{Bump, Fault};
use ruff_python_ast::comparable::ComparableModModule;
use ruff_python_ast::token::TokenKind;
use ruff_python_ast::{ModModule, PySourceType};
use ruff_python_parser::Parsed;
use ruff_text_size::Ranged;
use std::ops::Range;
use std::time::Instant;

const INPUTS: usize = 2_000;

/// One of each kind of token.
const SAMPLES: &str = "x 1 's' False None True and as assert async await break class continue def del elif else except \
    finally for from global if import in is lambda nonlocal not or pass raise return try while with yield \
    + - * ** / // % @ << >> & | ^ ~ := < > <= >= == != ( ) [ ] { } , : . ; = -> += ...";

/// A damaged file that both parsers refuse.
pub struct Input<'a> {
    original: &'a str,
    pub text: String,
    pub edits: usize,
}

/// The tokens that have text, as Ruff finds them, with the break that ends a statement and the space that opens a block.
/// An f-string is one token.
fn tokens(text: &str) -> Vec<Range<usize>> {
    let mut all: Vec<Range<usize>> = Vec::new();
    let mut open_strings: usize = 0;
    for token in ruff_recover(text).tokens().iter() {
        match all.last_mut() {
            Some(last) if open_strings > 0 => last.end = token.end().into(),
            _ if token.kind().is_trivia() || token.range().is_empty() => {}
            _ => all.push(token.range().into()),
        }
        open_strings += usize::from(token.kind() == TokenKind::FStringStart);
        open_strings -= usize::from(token.kind() == TokenKind::FStringEnd);
    }
    all
}

/// `text` with up to `edits` tokens inserted, deleted or replaced, each anywhere.
fn damage<'a>(text: &'a str, edits: usize, random: &mut Rng) -> Input<'a> {
    let samples: Vec<&str> = SAMPLES.split(' ').collect();
    let mut places: Vec<Range<usize>> = random.choose_multiple(tokens(text), edits);
    places.sort_by_key(|place| place.start);
    let mut damaged: String = String::new();
    let mut copied: usize = 0;
    for &Range { start, end } in &places {
        let sample: &str = samples[random.usize(..samples.len())];
        let (new, resume): (&str, usize) = [(sample, start), ("", end), (sample, end)][random.usize(..3)];
        damaged += &text[copied..start];
        // Spaces keep tokens apart, but must not indent the line.
        for piece in [new, ""] {
            if damaged.ends_with(|c: char| !c.is_whitespace()) {
                damaged.push(' ');
            }
            damaged += piece;
        }
        copied = text.len() - text[resume..].trim_start_matches(' ').len();
    }
    Input { original: text, text: damaged + &text[copied..], edits: places.len() }
}

/// Files with one to `most_edits` edits each, without end.
pub fn inputs(files: &[String], most_edits: usize, seed: u64) -> impl Iterator<Item = Input<'_>> {
    let mut random: Rng = Rng::with_seed(seed);
    std::iter::repeat_with(move || {
        damage(&files[random.usize(..files.len())], random.usize(1..=most_edits), &mut random)
    })
    .filter(|input| race::ours(&input.text).is_none() && race::ruff(&input.text).is_none())
}

/// Ruff's tree, which it always has, with its tokens and errors.
pub fn ruff_recover(text: &str) -> Parsed<ModModule> {
    ruff_python_parser::parse_unchecked_source(text, PySourceType::Python)
}

/// What a parser made of one input.
struct Outcome {
    has_tree: bool,
    /// Whether that is the tree of the file before the damage, spans aside.
    is_restored: bool,
    errors: usize,
    seconds: f64,
}

fn ours(input: &Input<'_>) -> Outcome {
    let arena: Bump = Bump::new();
    let start: Instant = Instant::now();
    let (tree, faults): (Option<Block<'_>>, Vec<Fault>) = lr_python::recover(&arena, &input.text);
    let seconds: f64 = start.elapsed().as_secs_f64();
    let is_restored: bool =
        tree.map(lr_python::print) == lr_python::parse(&arena, input.original).map(lr_python::print);
    Outcome { has_tree: tree.is_some(), is_restored, errors: faults.len(), seconds }
}

fn ruff(input: &Input<'_>) -> Outcome {
    let start: Instant = Instant::now();
    let damaged: Parsed<ModModule> = ruff_recover(&input.text);
    let seconds: f64 = start.elapsed().as_secs_f64();
    let original: Parsed<ModModule> = ruff_recover(input.original);
    let is_restored: bool = ComparableModModule::from(damaged.syntax()) == original.syntax().into();
    Outcome { has_tree: true, is_restored, errors: damaged.errors().len(), seconds }
}

/// Prints a row for each parser.
pub fn compare(files: &[String], seed: u64) -> Result<(), String> {
    let inputs: Vec<Input<'_>> = inputs(files, 3, seed).take(INPUTS).collect();
    let edits: usize = inputs.iter().map(|input| input.edits).sum();
    println!("{} files, {INPUTS} inputs, {edits} edits, seed {seed}\n", files.len());
    println!("| | Trees | Restored | Errors per edit | More errors than edits | Most errors | Median time | Slowest |");
    println!("|---|--:|--:|--:|--:|--:|--:|--:|");
    print_row("lr", &inputs, inputs.iter().map(ours).collect());
    print_row("Ruff", &inputs, inputs.iter().map(ruff).collect());
    Ok(())
}

fn print_row(name: &str, inputs: &[Input<'_>], mut outcomes: Vec<Outcome>) {
    let errors = || outcomes.iter().map(|outcome| outcome.errors);
    print!(
        "| {name} | {} | {} | {:.3} | {} | {} ",
        outcomes.iter().filter(|outcome| outcome.has_tree).count(),
        outcomes.iter().filter(|outcome| outcome.is_restored).count(),
        errors().sum::<usize>() as f64 / inputs.iter().map(|input| input.edits).sum::<usize>() as f64,
        errors().zip(inputs).filter(|&(count, input)| count > input.edits).count(),
        errors().max().unwrap_or(0),
    );
    outcomes.sort_by(|one, other| one.seconds.total_cmp(&other.seconds));
    println!("| {:.2} ms | {:.0} ms |", outcomes[INPUTS / 2].seconds * 1e3, outcomes[INPUTS - 1].seconds * 1e3);
}
