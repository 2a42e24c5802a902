//! Times every contestant on the same inputs, in turns, and checks that all compute the same checksum.
//!
//! Usage: `race [ROUNDS] [WORKLOAD-SUBSTRING] [CONTESTANT-SUBSTRING]`.

use common::{Entry, ExprTok, LadderTok, Parse, fold::mix, input, lex_json};
use std::{borrow::Borrow, hint::black_box, num::NonZeroUsize, process::ExitCode, time::Instant};

/// Add a contestant here.
const CONTESTANTS: &[&[Entry]] = &[
    hand::ENTRIES,
    ours::ENTRIES,
    peer_lalrpop::ENTRIES,
    #[cfg(feature = "all-peers")]
    peer_winnow::ENTRIES,
    #[cfg(feature = "all-peers")]
    peer_pomelo::ENTRIES,
    #[cfg(feature = "all-peers")]
    peer_rusty_lr::ENTRIES,
    #[cfg(feature = "all-peers")]
    peer_gazelle::ENTRIES,
    #[cfg(feature = "all-peers")]
    peer_lrpar::ENTRIES,
    #[cfg(feature = "all-peers")]
    peer_bison::ENTRIES,
    REFERENCES,
];

/// The rows that always run, since ratios are taken to them. The first also gives the right checksum.
const BASELINES: [&str; 2] = ["hand-written", "lalrpop table"];

/// Timed for scale only; they compute no checksum.
const REFERENCES: &[Entry] = &[
    Entry { name: "ref: logos alone", json: Some(|s| Some(lex_json(s).map(black_box).count() as i64)), ..Entry::NONE },
    Entry {
        name: "ref: serde_json IgnoredAny",
        json: Some(|s| serde_json::from_str::<serde::de::IgnoredAny>(s).ok().map(|_| 0)),
        ..Entry::NONE
    },
];

const TOKENS: usize = 2_000_000;

/// The command line.
struct Options {
    rounds: NonZeroUsize,
    workload: String,
    contestant: String,
}

impl Options {
    fn read() -> Option<Options> {
        let mut args: std::iter::Skip<std::env::Args> = std::env::args().skip(1);
        let options: Options = Options {
            rounds: args.next().as_deref().unwrap_or("11").parse().ok()?,
            workload: args.next().unwrap_or_default(),
            contestant: args.next().unwrap_or_default(),
        };
        args.next().is_none().then_some(options)
    }
}

fn main() -> ExitCode {
    let Some(options) = Options::read() else {
        eprintln!("usage: race [ROUNDS] [WORKLOAD-SUBSTRING] [CONTESTANT-SUBSTRING], with at least one round");
        return ExitCode::from(2);
    };
    // The `-loop` inputs repeat one short block, which the branch predictor learns.
    let block: Vec<ExprTok> = [input::expr(2, 200), vec![ExprTok::Plus]].concat();
    let mut expr_loop: Vec<ExprTok> = block.repeat(TOKENS / block.len());
    expr_loop.pop();
    let block: Vec<LadderTok> = input::ladder(2, 200);
    let ladder_loop: Vec<LadderTok> = block.repeat(TOKENS / block.len());
    let messages: Vec<String> = (0..10_000).map(input::json_message).collect();

    let ran: [bool; 6] = [
        race(&options, "expr-tokens", &[input::expr(1, TOKENS)], |e| e.expr),
        race(&options, "expr-loop", &[expr_loop], |e| e.expr),
        race(&options, "ladder-tokens", &[input::ladder(1, TOKENS)], |e| e.ladder),
        race(&options, "ladder-loop", &[ladder_loop], |e| e.ladder),
        race(&options, "json-text", &[input::json(1, 8_000_000)], |e| e.json),
        race(&options, "json-small", &messages, |e| e.json),
    ];
    if !ran.contains(&true) {
        eprintln!("no workload has `{}` in its name; try expr, ladder or json", options.workload);
        return ExitCode::from(2);
    }
    ExitCode::SUCCESS
}

/// A document: tokens or text.
trait Input {
    const UNIT: &str;
    fn size(&self) -> usize;
    /// All but the last token or byte.
    fn truncated(&self) -> &Self;
}

impl<T> Input for [T] {
    const UNIT: &str = "Mtokens/s";
    fn size(&self) -> usize {
        self.len()
    }
    fn truncated(&self) -> &Self {
        &self[..self.len() - 1]
    }
}

impl Input for str {
    const UNIT: &str = "MB/s";
    fn size(&self) -> usize {
        self.len()
    }
    fn truncated(&self) -> &Self {
        &self[..self.len() - 1]
    }
}

/// One contestant on one workload.
struct Row<I: ?Sized> {
    name: &'static str,
    parse: fn(&I) -> Option<i64>,
    /// Millions of tokens or bytes a second, one figure a round, fastest first.
    speeds: Vec<f64>,
}

impl<I: ?Sized> Row<I> {
    fn checksum(&self, docs: &[&I]) -> i64 {
        docs.iter().fold(0, |sum, doc| mix(0, sum, (self.parse)(black_box(doc)).expect(self.name)))
    }
}

/// Runs one workload if the options select it, and says whether they did.
fn race<I: Input + ?Sized>(
    options: &Options,
    title: &str,
    docs: &[impl Borrow<I>],
    pick: fn(&Entry) -> Parse<I>,
) -> bool {
    if !title.contains(&options.workload) {
        return false;
    }
    let docs: Vec<&I> = docs.iter().map(Borrow::borrow).collect();
    let size: usize = docs.iter().map(|doc| doc.size()).sum();
    let mut rows: Vec<Row<I>> = CONTESTANTS
        .iter()
        .copied()
        .flatten()
        .filter(|entry| BASELINES.contains(&entry.name) || entry.name.contains(&options.contestant))
        .filter_map(|entry| Some(Row { name: entry.name, parse: pick(entry)?, speeds: Vec::new() }))
        .collect();
    let checksum: i64 = agreed_checksum(&rows, &docs);
    for _ in 0..options.rounds.get() {
        for row in &mut rows {
            let start: Instant = Instant::now();
            black_box(row.checksum(&docs));
            row.speeds.push(size as f64 / start.elapsed().as_secs_f64() / 1e6);
            row.speeds.sort_by(|a, b| b.total_cmp(a));
        }
    }
    println!("\n{title}: size {size}, checksum {checksum:016x}");
    report(&rows);
    true
}

/// Panics unless every contestant agrees with the first, on the documents and on one that is cut short.
fn agreed_checksum<I: Input + ?Sized>(rows: &[Row<I>], docs: &[&I]) -> i64 {
    let expected: i64 = rows[0].checksum(docs);
    let truncated: &I = docs[0].truncated();
    for row in rows[1..].iter().filter(|row| !row.name.starts_with("ref:")) {
        assert_eq!(row.checksum(docs), expected, "{}: wrong checksum", row.name);
        assert_eq!((row.parse)(truncated), (rows[0].parse)(truncated), "{}: truncated input", row.name);
    }
    expected
}

fn report<I: Input + ?Sized>(rows: &[Row<I>]) {
    let [hand, lalrpop]: [f64; 2] =
        BASELINES.map(|name| rows.iter().find(|row| row.name == name).expect("a baseline runs everything").speeds[0]);
    println!("{:<34} {:>9} {:>7} {:>7} {:>10}", I::UNIT, "best", "median", "/ hand", "/ lalrpop");
    for Row { name, speeds, .. } in rows {
        let (best, median): (f64, f64) = (speeds[0], speeds[speeds.len() / 2]);
        println!("{name:<34} {best:>9.1} {median:>7.1} {:>7.2} {:>10.2}", best / hand, best / lalrpop);
    }
}
