//! The inputs, and the targets that `lr` has on each.

use crate::contestants::CONTESTANTS;
use crate::heat::{Heat, Row};
use crate::{Fallible, lua};
use common::{Entry, ExprTok, LadderTok, Parse, input};
use flate2::read::GzDecoder;
use std::fs::File;
use std::ops::{Deref, Index, RangeTo};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::{env, io};

/// A line of the table.
pub struct Workload {
    pub name: &'static str,
    /// It runs on the seeds from 1 to this. Files have one.
    pub seeds: u64,
    input: Input,
    /// The row that is judged.
    pub ours: &'static str,
    /// Each rival, and the least multiple of its speed that will do, if there is one.
    pub targets: [(Rival, Option<f64>); 2],
}

/// What a ratio is taken to: the fastest of `rows`.
#[derive(Clone, Copy, PartialEq)]
pub struct Rival {
    pub title: &'static str,
    pub rows: &'static [&'static str],
}

const LALRPOP: Rival = Rival { title: "LALRPOP's faster back end", rows: &["lalrpop table", "lalrpop ascent"] };
const HAND: Rival = Rival { title: "hand-written", rows: &["hand-written"] };
const LUAC: Rival = Rival { title: "`luac5.4 -p`", rows: &[lua::LUAC] };
const FULL_MOON: Rival = Rival { title: "full_moon", rows: &[lua::FULL_MOON] };

#[derive(Clone, Copy)]
enum Input {
    Expr,
    Ladder,
    /// One short block repeated, which the branch predictor learns.
    ExprLoop,
    LadderLoop,
    Json,
    Messages,
    Corpus(&'static str),
    Lua,
}

const TOKENS: usize = 500_000;
const BLOCK_TOKENS: usize = 200;
const JSON_BYTES: usize = 2_000_000;
const MESSAGES: u64 = 5_000;
const SEEDS: u64 = 3;

pub const WORKLOADS: &[Workload] = &[
    tokens("expr-tokens", Input::Expr, Some(1.2), Some(0.5)),
    tokens("ladder-tokens", Input::Ladder, Some(3.0), Some(0.75)),
    json("json-text", Input::Json, 1.25, 1.2),
    json("json-twitter", Input::Corpus("twitter"), 1.25, 1.2),
    json("json-small", Input::Messages, 1.0, 1.0),
    json("json-citm_catalog", Input::Corpus("citm_catalog"), 1.0, 1.0),
    json("json-canada", Input::Corpus("canada"), 1.0, 1.0),
    tokens("expr-loop", Input::ExprLoop, None, None),
    tokens("ladder-loop", Input::LadderLoop, None, None),
    Workload {
        name: "lua",
        seeds: 1,
        input: Input::Lua,
        ours: "lr",
        targets: [(LUAC, Some(1.0)), (FULL_MOON, Some(3.0))],
    },
];

const fn tokens(name: &'static str, input: Input, lalrpop: Option<f64>, hand: Option<f64>) -> Workload {
    Workload { name, seeds: SEEDS, input, ours: "lr", targets: [(LALRPOP, lalrpop), (HAND, hand)] }
}

const fn json(name: &'static str, input: Input, lalrpop: f64, hand: f64) -> Workload {
    let seeds: u64 = if matches!(input, Input::Corpus(_)) { 1 } else { SEEDS };
    Workload { name, seeds, input, ours: "lr, own lexer", targets: [(LALRPOP, Some(lalrpop)), (HAND, Some(hand))] }
}

impl Workload {
    /// The heat of the rows that the targets need and those with `contestant` in their name. It is `None`, after a
    /// note, if the input is not on this machine.
    pub fn heat(&self, seed: u64, contestant: &str) -> Fallible<Option<Heat>> {
        let needed = |name: &str| name == self.ours || self.targets.iter().any(|(rival, _)| rival.rows.contains(&name));
        let entries: Vec<&Entry> = CONTESTANTS
            .iter()
            .copied()
            .flatten()
            .filter(|it| needed(it.name) || it.name.contains(contestant))
            .collect();
        let expr = |tokens: Vec<ExprTok>| bind(&entries, |it| it.expr, vec![tokens], "token", <[_]>::len);
        let ladder = |tokens: Vec<LadderTok>| bind(&entries, |it| it.ladder, vec![tokens], "token", <[_]>::len);
        let json = |texts: Vec<String>| bind(&entries, |it| it.json, texts, "byte", str::len);
        let heat: Option<Fallible<Heat>> = match self.input {
            Input::Expr => Some(expr(input::expr(seed, TOKENS))),
            Input::Ladder => Some(ladder(input::ladder(seed, TOKENS))),
            Input::ExprLoop => {
                let block: Vec<ExprTok> = input::expr(seed, BLOCK_TOKENS);
                Some(expr(vec![&block[..]; TOKENS / block.len()].join(&ExprTok::Plus)))
            }
            Input::LadderLoop => {
                let block: Vec<LadderTok> = input::ladder(seed, BLOCK_TOKENS);
                Some(ladder(block.repeat(TOKENS / block.len())))
            }
            Input::Json => Some(json(vec![input::json(seed, JSON_BYTES)])),
            Input::Messages => Some(json((seed * MESSAGES..(seed + 1) * MESSAGES).map(input::json_message).collect())),
            Input::Corpus(name) => corpus(name)?.map(|text| json(vec![text])),
            Input::Lua => return lua::heat(),
        };
        heat.transpose()
    }
}

/// Binds the parsers that `pick` finds to `documents`, once they agree on the first one cut short.
fn bind<I: Index<RangeTo<usize>, Output = I> + ?Sized + 'static, D: Deref<Target = I> + 'static>(
    entries: &[&Entry],
    pick: fn(&Entry) -> Parse<I>,
    documents: Vec<D>,
    unit: &'static str,
    length: fn(&I) -> usize,
) -> Fallible<Heat> {
    let documents: Rc<[D]> = documents.into();
    let cut: &I = &documents[0][..length(&documents[0]).saturating_sub(1)];
    let mut expected: Option<Option<i64>> = None;
    let mut rows: Vec<Row> = Vec::new();
    for (name, parse) in entries.iter().filter_map(|entry| Some((entry.name, pick(entry)?))) {
        if !name.starts_with("ref:") && *expected.get_or_insert(parse(cut)) != parse(cut) {
            return Err(format!("{} and {name} disagree on an input that is cut short", rows[0].name).into());
        }
        rows.push(Row::new(name, &documents, move |document| parse(document)));
    }
    Ok(Heat { unit, size: documents.iter().map(|document| length(document)).sum(), rows, program: None })
}

fn corpus(name: &str) -> Fallible<Option<String>> {
    let beside: PathBuf = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/corpus");
    let path: PathBuf = env::var_os("LR_CORPUS").map_or(beside, PathBuf::from).join(format!("json/{name}.json.gz"));
    if !path.exists() {
        eprintln!("note: {} is missing; set LR_CORPUS to the corpus folder", path.display());
        return Ok(None);
    }
    let text: io::Result<String> = File::open(&path).map(GzDecoder::new).and_then(io::read_to_string);
    Ok(Some(text.map_err(|error| format!("cannot read {}: {error}", path.display()))?))
}
