//! The inputs, and who runs on each.

use crate::contestants::{CONTESTANTS, Choice, OURS, UNPADDED};
use crate::heat::{Heat, Row};
use crate::{Fallible, lua};
use common::{Entry, ExprTok, LadderTok, Parse, Prepare, Prepared, Token, input, sentences};
use flate2::read::GzDecoder;
use std::fs::File;
use std::io;
use std::ops::{Deref, Index, RangeTo};
use std::path::PathBuf;
use std::rc::Rc;

/// An input, by name.
pub struct Workload {
    pub name: &'static str,
    input: Input,
}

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
    /// That of `Ladder`, for a grammar with more statements.
    #[cfg_attr(not(any(feature = "ladder-300", feature = "ladder-3000")), expect(dead_code))]
    Padded(Option<Prepare<LadderTok>>),
    Tree,
    /// Sentences of a grammar of the corpus.
    #[cfg_attr(not(any(feature = "c11", feature = "postgresql")), expect(dead_code))]
    Real {
        model: &'static str,
        terminals: &'static [&'static str],
        ours: Option<Prepare<Token>>,
        bison: Parse<[Token]>,
    },
    Lua,
}

const TOKENS: usize = 500_000;
const BLOCK_TOKENS: usize = 200;
/// A tree is built for each file of this size. One tree of all the tokens would time the kernel's page faults.
const FILE_TOKENS: usize = 1_000;
const JSON_BYTES: usize = 2_000_000;
const MESSAGES: u64 = 5_000;
const SEEDS: u64 = 3;

pub const WORKLOADS: &[Workload] = &[
    Workload { name: "expr-tokens", input: Input::Expr },
    Workload { name: "ladder-tokens", input: Input::Ladder },
    Workload { name: "expr-loop", input: Input::ExprLoop },
    Workload { name: "ladder-loop", input: Input::LadderLoop },
    Workload { name: "json-text", input: Input::Json },
    Workload { name: "json-small", input: Input::Messages },
    Workload { name: "json-twitter", input: Input::Corpus("twitter") },
    Workload { name: "json-citm_catalog", input: Input::Corpus("citm_catalog") },
    Workload { name: "json-canada", input: Input::Corpus("canada") },
    #[cfg(feature = "ladder-300")]
    Workload { name: "ladder-300", input: Input::Padded(ours_ladder_300::PREPARE) },
    #[cfg(feature = "ladder-3000")]
    Workload { name: "ladder-3000", input: Input::Padded(ours_ladder_3000::PREPARE) },
    Workload { name: "ladder-tree", input: Input::Tree },
    #[cfg(feature = "c11")]
    Workload {
        name: "c11",
        input: Input::Real {
            model: sentences::C11,
            terminals: ours_c11::TERMINALS,
            ours: ours_c11::PREPARE,
            bison: peer_bison::C11,
        },
    },
    #[cfg(feature = "postgresql")]
    Workload {
        name: "postgresql",
        input: Input::Real {
            model: sentences::POSTGRESQL,
            terminals: ours_postgresql::TERMINALS,
            ours: ours_postgresql::PREPARE,
            bison: peer_bison::POSTGRESQL,
        },
    },
    Workload { name: "lua", input: Input::Lua },
];

impl Workload {
    /// It runs on the seeds from 1 to this. Files have one.
    pub fn seeds(&self) -> u64 {
        if matches!(self.input, Input::Corpus(_) | Input::Lua) { 1 } else { SEEDS }
    }

    /// Whether every peer has its grammar.
    pub fn is_open_to_all(&self) -> bool {
        !matches!(self.input, Input::Padded(_) | Input::Tree | Input::Real { .. } | Input::Lua)
    }

    /// The heat of at least the chosen contestants. It is `None`, after a note, if this machine lacks what it needs.
    pub fn heat(&self, seed: u64, choice: &Choice) -> Fallible<Option<Heat>> {
        let expr = |tokens: Vec<ExprTok>| bind(|it| it.expr, vec![tokens], "token", <[_]>::len);
        let ladder = |tokens: Vec<LadderTok>| bind(|it| it.ladder, vec![tokens], "token", <[_]>::len);
        let json = |texts: Vec<String>| bind(|it| it.json, texts, "byte", str::len);
        Ok(match self.input {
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
            Input::Padded(prepare) => prepare.map(|prepare| {
                let tokens: Vec<LadderTok> = input::ladder(seed, TOKENS);
                let mut heat: Heat = ladder(tokens.clone());
                heat.rows.retain(|row| row.name == OURS);
                heat.rows[0].name = UNPADDED;
                heat.rows.push(prepared(prepare, &[tokens]));
                heat
            }),
            Input::Tree => {
                let files: u64 = (TOKENS / FILE_TOKENS) as u64;
                let file = |seed: u64| input::ladder(seed, FILE_TOKENS);
                Some(bind(|it| it.tree, (seed * files..(seed + 1) * files).map(file).collect(), "token", <[_]>::len))
            }
            Input::Real { model, terminals, ours: Some(ours), bison: Some(bison) } => {
                let documents: Rc<[Vec<Token>]> = sentences::documents(model, terminals, seed, TOKENS).into();
                let rows: Vec<Row> =
                    vec![row(peer_bison::NAME, bison, &documents, <[_]>::len), prepared(ours, &documents)];
                Some(Heat { unit: "token", size: documents.iter().map(Vec::len).sum(), rows, program: None })
            }
            Input::Real { ours, .. } => {
                let cure: &str = if ours.is_none() { "set LR_CORPUS to the corpus folder" } else { "install Bison" };
                eprintln!("note: {} is skipped; {cure}, and build again", self.name);
                None
            }
            Input::Lua => lua::heat(choice)?,
        })
    }
}

/// Binds the parsers that `pick` finds to `documents`.
fn bind<I: Index<RangeTo<usize>, Output = I> + ?Sized + 'static, D: Deref<Target = I> + 'static>(
    pick: fn(&Entry) -> Parse<I>,
    documents: Vec<D>,
    unit: &'static str,
    length: fn(&I) -> usize,
) -> Heat {
    let documents: Rc<[D]> = documents.into();
    let entries = CONTESTANTS.iter().copied().flatten();
    let rows: Vec<Row> = entries.filter_map(|entry| Some(row(entry.name, pick(entry)?, &documents, length))).collect();
    Heat { unit, size: documents.iter().map(|document| length(document)).sum(), rows, program: None }
}

fn row<I: Index<RangeTo<usize>, Output = I> + ?Sized + 'static, D: Deref<Target = I> + 'static>(
    name: &'static str,
    parse: fn(&I) -> Option<i64>,
    documents: &Rc<[D]>,
    length: fn(&I) -> usize,
) -> Row {
    let whole: Rc<[D]> = Rc::clone(documents);
    let cut: Prepared = Box::new(move || parse(&whole[0][..length(&whole[0]) - 1]));
    Row { cut: Some(cut), ..Row::new(name, documents, move |document| parse(document)) }
}

/// Our row, for a grammar that has its own type of token.
fn prepared<T>(prepare: Prepare<T>, documents: &[Vec<T>]) -> Row {
    let parsers: Rc<[Prepared]> = documents.iter().map(|tokens| prepare(tokens)).collect();
    Row { cut: Some(prepare(&documents[0][..documents[0].len() - 1])), ..Row::new(OURS, &parsers, |parse| parse()) }
}

fn corpus(name: &str) -> Fallible<Option<String>> {
    let path: PathBuf = generate::corpus().join(format!("json/{name}.json.gz"));
    if !path.exists() {
        eprintln!("note: {} is missing; set LR_CORPUS to the corpus folder", path.display());
        return Ok(None);
    }
    let text: io::Result<String> = File::open(&path).map(GzDecoder::new).and_then(io::read_to_string);
    Ok(Some(text.map_err(|error| format!("cannot read {}: {error}", path.display()))?))
}
