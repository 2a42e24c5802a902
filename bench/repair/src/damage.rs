//! Damages Lua files with seeded token edits, and counts what each parser makes of them.

use crate::grammar::Lua;
use crate::peer::Peer;
use crate::tokens::{self, Token};
use crate::{text, timed};
use bumpalo::Bump;
use fastrand::Rng;
use lr_runtime::{Error, Repair};
use lrpar::RecoveryKind;
use std::ops::Range;
use std::path::PathBuf;
use walkdir::WalkDir;

const INPUTS: usize = 2_000;

/// An error with more edits than this is counted as skipped over, whether or not the search found them.
const MOST_EDITS: usize = 6;

/// What a parser made of one input.
pub struct Outcome {
    pub has_tree: bool,
    pub is_last_resort: bool,
    pub errors: usize,
    pub seconds: f64,
}

/// The Lua files under `folders` that have a token and parse, in a fixed order.
pub fn files(folders: &[PathBuf]) -> Result<Vec<Vec<u8>>, String> {
    let mut files: Vec<Vec<u8>> = Vec::new();
    for entry in folders.iter().flat_map(|folder| WalkDir::new(folder).sort_by_file_name()) {
        let path: PathBuf = entry.map_err(|error| error.to_string())?.into_path();
        if path.extension().is_some_and(|extension| extension == "lua" || extension == "nse") {
            let file: Vec<u8> = std::fs::read(&path).map_err(|error| format!("{}: {error}", path.display()))?;
            files.push(file);
        }
    }
    files.retain(|file| parses(file) && !tokens::split(file).is_empty());
    if files.is_empty() { Err("these folders hold no valid Lua".into()) } else { Ok(files) }
}

fn parses(text: &[u8]) -> bool {
    Lua::chunk(&Bump::new()).parse(text).is_ok()
}

/// `text` with `edits` tokens inserted, deleted or replaced, each anywhere.
pub fn damage(text: &[u8], edits: usize, random: &mut Rng) -> Vec<u8> {
    let (tokens, samples): (Vec<Token>, Vec<&str>) = (tokens::split(text), tokens::samples());
    let mut places: Vec<&Token> = random.choose_multiple(&tokens, edits);
    places.sort_by_key(|token| token.range.start);
    let (mut damaged, mut copied): (Vec<u8>, usize) = (Vec::new(), 0);
    for &Token { range: Range { start, end }, .. } in places {
        let sample: &str = samples[random.usize(..samples.len())];
        let (new, resume): (&str, usize) = [(sample, start), ("", end), (sample, end)][random.usize(..3)];
        damaged.extend([&text[copied..start], b" ", new.as_bytes(), b" "].concat());
        copied = resume;
    }
    [&damaged, &text[copied..]].concat()
}

fn ours(text: &[u8]) -> Outcome {
    let arena: Bump = Bump::new();
    let (recovered, seconds) = timed(|| Lua::chunk(&arena).recover(text));
    let is_last_resort = |error: &Error<text::BadEscape>| -> bool {
        error.repairs().len() > MOST_EDITS || error.repairs().iter().any(|edit| matches!(edit, Repair::Abandoned(_)))
    };
    Outcome {
        has_tree: recovered.value.is_some(),
        is_last_resort: recovered.errors.iter().any(is_last_resort),
        errors: recovered.errors.len(),
        seconds,
    }
}

/// Prints a row for each parser. Panics if the two disagree on what is valid.
pub fn compare(files: &[Vec<u8>], seed: u64) {
    let peer: Peer = Peer::new();
    let peer_parses = |text: &[u8]| -> bool { peer.run(text, RecoveryKind::None).has_tree };
    assert!(files.iter().all(|file| peer_parses(file)), "lua.y refuses a valid file");
    let mut random: Rng = Rng::with_seed(seed);
    let (mut edits, mut outcomes): (Vec<usize>, [Vec<Outcome>; 2]) = Default::default();
    while edits.len() < INPUTS {
        let (file, count): (&[u8], usize) = (&files[random.usize(..files.len())], random.usize(1..=3));
        let input: Vec<u8> = damage(file, count, &mut random);
        assert_eq!(parses(&input), peer_parses(&input), "the grammars differ on {}", input.escape_ascii());
        if !parses(&input) {
            edits.push(count.min(tokens::split(file).len()));
            outcomes[0].push(ours(&input));
            outcomes[1].push(peer.run(&input, RecoveryKind::CPCTPlus));
        }
    }
    println!("{} files, {INPUTS} inputs, {} edits, seed {seed}\n", files.len(), edits.iter().sum::<usize>());
    println!(
        "| | Trees | By repair alone | By skipping or abandoning | Errors per edit | Total time | Median time | Slowest |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|--:|");
    let ours: Times = print_row("lr", &outcomes[0], &edits);
    let theirs: Times = print_row("lrpar", &outcomes[1], &edits);
    println!(
        "| lr over lrpar | | | | | {:.2} | {:.2} | {:.2} |",
        ours.total / theirs.total,
        ours.median / theirs.median,
        ours.slowest / theirs.slowest
    );
}

/// In seconds. A few hard inputs can make up most of the total, so the median tells more of the usual one.
struct Times {
    total: f64,
    median: f64,
    slowest: f64,
}

fn print_row(name: &str, outcomes: &[Outcome], edits: &[usize]) -> Times {
    let finished = || outcomes.iter().zip(edits).filter(|(outcome, _)| outcome.has_tree);
    let trees: usize = finished().count();
    let last_resorts: usize = finished().filter(|(outcome, _)| outcome.is_last_resort).count();
    let errors: usize = finished().map(|(outcome, _)| outcome.errors).sum();
    let edits: usize = finished().map(|(_, edits)| edits).sum();
    let mut seconds: Vec<f64> = outcomes.iter().map(|outcome| outcome.seconds).collect();
    seconds.sort_by(f64::total_cmp);
    let times =
        Times { total: seconds.iter().sum(), median: seconds[seconds.len() / 2], slowest: seconds[seconds.len() - 1] };
    println!(
        "| {name} | {trees} | {} | {last_resorts} | {:.3} | {:.2} s | {:.2} ms | {:.0} ms |",
        trees - last_resorts,
        errors as f64 / edits as f64,
        times.total,
        times.median * 1e3,
        times.slowest * 1e3,
    );
    times
}
