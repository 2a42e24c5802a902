//! `lr sample`: random sentences.

use crate::document::Document;
use crate::options::{StartArgs, TableArgs};
use crate::outcome::{Failure, Outcome, Verdict};
use crate::tokenizer::Tokenizer;
use crate::words::join;
use crate::{progress, render, tokens};
use fastrand::Rng;
use lr_core::__private::{Built, MAX_SAMPLE_TOKENS, SPARE_TOKENS, Sentences, Speller, TerminalId};
use serde_json::json;
use std::collections::HashSet;
use std::io::Write;

/// How many sentences are drawn in search of one that has a text.
const ATTEMPTS: usize = 200;

/// How many of those are passed over because they have been shown before.
const REPEATS: usize = 10;

/// How many sentences are remembered as shown.
const REMEMBERED: usize = 10_000;

/// Write random sentences that the parser accepts: one a line, or with an empty line between if it has `layout`
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  lr sample -n 5 --seed 7 arithmetic.bnf")]
pub struct Args {
    #[command(flatten)]
    table: TableArgs,
    #[command(flatten)]
    start: StartArgs,
    /// How many sentences
    #[arg(short = 'n', long, value_name = "N", default_value_t = 10)]
    count: usize,
    /// The same seed gives the same sentences
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// The most tokens of a sentence [default: 20 more than the shortest has]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(..=MAX_SAMPLE_TOKENS as i64))]
    length: Option<u16>,
    /// Write the names of tokens, even if the grammar has a lexer
    #[arg(long)]
    tokens: bool,
    /// Write each sentence as a JSON string, which keeps one with line breaks on one line
    #[arg(long)]
    quoted: bool,
}

pub fn run(args: &Args, out: &mut dyn Write) -> Outcome {
    let document: Document = args.table.open()?;
    let entry: usize = args.start.choose(&document.grammar)?;
    let built: Built = document.build()?;
    progress::doing("looking for sentences");
    let tokenizer: Option<Tokenizer<'_>> = tokens::tokenizer(&document, &built, entry, args.tokens);
    let speller: Option<Speller<'_>> = tokenizer.as_ref().map(|it| Speller::new(it.lexer, it.start.clone()));
    let usable = |id: TerminalId| speller.as_ref().is_none_or(|speller| speller.knows(id));
    let sentences = Sentences::new(&document.grammar, &built.table, entry, &usable);
    let length: usize = length(args, &sentences, speller.is_some())?;
    let spell = |sentence: &[TerminalId], rng: &mut Rng| -> Option<String> {
        let Some((speller, tokenizer)) = speller.as_ref().zip(tokenizer.as_ref()) else {
            return Some(join(sentence.iter().map(|&id| document.grammar.token(id)), " "));
        };
        speller.texts(sentence, rng).find(|text| tokenizer.accepts(text, length))
    };
    let is_spaced: bool = !args.quoted && tokenizer.as_ref().is_some_and(|it| it.lexer.spec().layout.is_some());
    let mut rng = Rng::with_seed(args.seed);
    let mut shown: HashSet<String> = HashSet::new();
    let mut has_breaks: bool = false;
    for index in 0..args.count {
        let mut has_drawn: bool = false;
        let drawn = (0..ATTEMPTS).map_while(|_| Some(spell(&sentences.random(&mut rng, length)?, &mut rng)));
        let text: Option<String> = newest(drawn.inspect(|_| has_drawn = true).flatten(), &shown);
        // Where sentences are hard to find, a repeat is better than failing after a success.
        let text: String = text.or_else(|| shown.iter().min().cloned()).ok_or_else(|| not_found(has_drawn, length))?;
        if is_spaced && index > 0 {
            writeln!(out)?;
        }
        has_breaks |= !args.quoted && !is_spaced && text.contains('\n');
        writeln!(out, "{}", if args.quoted { json!(text).to_string() } else { text.clone() })?;
        if shown.len() < REMEMBERED {
            shown.insert(text);
        }
    }
    if has_breaks {
        render::note("some sentences hold line breaks; `--quoted` keeps each on one line");
    }
    Ok(Verdict::Done)
}

/// The most tokens of a sentence, if there is one so short.
fn length(args: &Args, sentences: &Sentences<'_>, is_text: bool) -> Result<usize, Failure> {
    let Some(least) = sentences.least() else {
        let other: &str = if is_text { ", or a token with `#[scan]` or no text (`--tokens` writes names)" } else { "" };
        return Err(Failure::Message(format!(
            "every sentence has more than {MAX_SAMPLE_TOKENS} tokens, or `error`{other}"
        )));
    };
    match args.length.map_or(least + SPARE_TOKENS, usize::from) {
        length if length >= least => Ok(length),
        length => Err(Failure::Message(format!(
            "`--length` is {length}, but the shortest sentence has {}",
            render::plural(least, "token")
        ))),
    }
}

/// The first of `texts` that has not been shown, or else a repeat.
fn newest(texts: impl Iterator<Item = String>, shown: &HashSet<String>) -> Option<String> {
    let mut repeat: Option<String> = None;
    texts.take(REPEATS).find(|text| !shown.contains(repeat.insert(text.clone()))).or(repeat)
}

fn not_found(has_drawn: bool, length: usize) -> Failure {
    Failure::Message(if has_drawn {
        "found no text that the lexer splits into a sentence; `--tokens` writes the names of tokens".into()
    } else {
        format!("found no sentence of up to {length} tokens that the parser accepts, as its conflicts are settled")
    })
}
