//! `lr sample`: random sentences.

use crate::document::Document;
use crate::escape::visible;
use crate::loaded::Loaded;
use crate::options::{StartArgs, TableArgs};
use crate::outcome::{Failure, Outcome, Verdict};
use crate::words::join;
use crate::{coverage, progress, render};
use fastrand::Rng;
use lr_core::__private::{Built, Choices, Cover, Goals, MAX_SAMPLE_TOKENS, Miss, SPARE_TOKENS, Sentences, TerminalId};
use lr_core::Sampler;
use serde_json::json;
use std::collections::HashSet;
use std::fs::{self, File};
use std::io::Write;
use std::path::PathBuf;

/// How many sentences are passed over because they have been shown before.
const REPEATS: usize = 10;

/// How many sentences are remembered as shown.
const REMEMBERED: usize = 10_000;

/// Write random sentences that the parser accepts: one a line, or with an empty line between if it has `layout`
#[derive(Debug, clap::Args)]
#[command(
    after_help = "Examples:\n  lr sample -n 5 --seed 7 arithmetic.bnf\n  lr sample --cover -o samples src/json.rs"
)]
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
    /// Write few sentences that together use every alternative and token, and name any that they leave out
    #[arg(long, conflicts_with_all = ["count", "length"])]
    cover: bool,
    /// Write the names of tokens, even if the grammar has a lexer
    #[arg(long)]
    tokens: bool,
    /// Write each sentence as a JSON string, which keeps one with line breaks on one line
    #[arg(long)]
    quoted: bool,
    /// Write each sentence to a new file in this folder
    #[arg(short, long, value_name = "FOLDER", conflicts_with = "quoted")]
    output: Option<PathBuf>,
}

/// Where the sentences go.
struct Output<'a> {
    args: &'a Args,
    out: &'a mut dyn Write,
    /// The name of the entry point.
    entry: &'a str,
    /// Whether an empty line stands between two.
    is_spaced: bool,
    count: usize,
    /// Whether one has taken several lines, with nothing to show where it ends.
    has_breaks: bool,
}

pub fn run(args: &Args, out: &mut dyn Write) -> Outcome {
    let document: Document = args.table.open()?;
    let entry: usize = args.start.choose(&document.grammar)?;
    let built: Built = document.build()?;
    let lexer = document.source.as_ref().and_then(|source| source.lexer.as_ref()).filter(|_| !args.tokens);
    let is_spaced: bool = !args.quoted && lexer.is_some_and(|lexer| lexer.spec().layout.is_some());
    let name: &str = document.grammar.name(document.grammar.productions[entry].rhs[0]);
    let mut output = Output { args, out, entry: name, is_spaced, count: 0, has_breaks: false };
    progress::doing("looking for sentences");
    let verdict: Verdict = match lexer {
        Some(_) => texts(&document, built, entry, &mut output)?,
        None => names(&document, &built, entry, &mut output)?,
    };
    if let Some(folder) = &args.output {
        writeln!(
            output.out,
            "wrote {} to {}",
            render::plural(output.count, "file"),
            visible(&folder.display().to_string())
        )?;
    } else if output.has_breaks {
        render::note("some sentences hold line breaks; `--quoted` keeps each on one line");
    }
    Ok(verdict)
}

/// Writes sentences as the grammar's own lexer reads them.
fn texts(document: &Document, built: Built, entry: usize, output: &mut Output<'_>) -> Outcome {
    let args: &Args = output.args;
    if let Some(error) = built.endless(&document.grammar) {
        return Err(document.refuse(error));
    }
    let mut sampler: Sampler = Loaded::with_table(document, built, entry)?.language.sampler();
    if !output.is_spaced && !args.quoted && args.output.is_none() {
        sampler = sampler.single_line();
    }
    let length: usize = length(args, sampler.min_tokens(), true)?;
    if args.cover {
        return output.cover(sampler.cover_in_full(args.seed), document);
    }
    let (sampler, mut seeds) = (sampler.max_tokens(length), Rng::with_seed(args.seed));
    let none = format!("found no text of up to {length} tokens that the parser accepts; `--tokens` writes their names");
    output.random(&mut || sampler.sample(seeds.u64(..)), &none)
}

/// Writes sentences as the names of their tokens.
fn names(document: &Document, built: &Built, entry: usize, output: &mut Output<'_>) -> Outcome {
    let args: &Args = output.args;
    let sentences = Sentences::new(&document.grammar, &built.table, entry, &|_| true);
    let length: usize = length(args, sentences.least(), false)?;
    let spell = |tokens: Vec<TerminalId>| -> String { join(tokens.iter().map(|&id| document.grammar.token(id)), " ") };
    let choices: &mut Choices<'_> = &mut Choices::seeded(args.seed);
    if args.cover {
        let goals = Goals::new(&document.grammar, document.source.as_ref().map(|source| &source.ast));
        let cover = sentences.cover(&goals, choices, &mut |tokens, used, _| Some((spell(tokens), used)));
        return output.cover(cover, document);
    }
    let none =
        format!("found no sentence of up to {length} tokens that the parser accepts, as its conflicts are settled");
    output.random(&mut || sentences.random(choices, length).map(spell), &none)
}

impl Output<'_> {
    /// Writes as many sentences from `draw` as were asked for, or fails with the message `none`.
    fn random(&mut self, draw: &mut dyn FnMut() -> Option<String>, none: &str) -> Outcome {
        let mut shown: HashSet<String> = HashSet::new();
        for _ in 0..self.args.count {
            let text: Option<String> = newest(std::iter::from_fn(&mut *draw), &shown);
            // Where sentences are hard to find, a repeat is better than failing after a success.
            let text: String = text.or_else(|| shown.iter().min().cloned()).ok_or(Failure::Message(none.into()))?;
            self.write(&text)?;
            if shown.len() < REMEMBERED {
                shown.insert(text);
            }
        }
        Ok(Verdict::Done)
    }

    /// Writes the sentences of `cover`, and names what they leave out.
    fn cover(&mut self, Cover { sentences, missed }: Cover<String>, document: &Document) -> Outcome {
        sentences.iter().try_for_each(|text| self.write(text))?;
        self.out.flush()?;
        for (goal, miss) in &missed {
            let words: &str = match miss {
                Miss::Unreachable => &format!("no input of `{}` can reach the", visible(self.entry)),
                Miss::Unwritable => "no valid input can be written for the",
                Miss::NotFound => "found no input for the",
            };
            render::to_stderr(&format!("note: {}", coverage::line(goal, words, document.places())));
        }
        Ok(if missed.iter().any(|(_, miss)| *miss == Miss::NotFound) { Verdict::Negative } else { Verdict::Done })
    }

    fn write(&mut self, text: &str) -> Result<(), Failure> {
        self.count += 1;
        if let Some(folder) = &self.args.output {
            let path: PathBuf = folder.join(format!("{:04}.txt", self.count));
            let written = fs::create_dir_all(folder).and_then(|()| File::create_new(&path)?.write_all(text.as_bytes()));
            return written.map_err(|error| Failure::Message(format!("cannot write {}: {error}", path.display())));
        }
        if self.is_spaced && self.count > 1 {
            writeln!(self.out)?;
        }
        self.has_breaks |= !self.args.quoted && !self.is_spaced && text.contains('\n');
        Ok(writeln!(self.out, "{}", if self.args.quoted { json!(text).to_string() } else { text.into() })?)
    }
}

/// The most tokens of a sentence, if the shortest, which has the `least`, is no longer.
fn length(args: &Args, least: Option<usize>, is_text: bool) -> Result<usize, Failure> {
    let Some(least) = least else {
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
