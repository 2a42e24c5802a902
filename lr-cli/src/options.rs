//! The arguments that several commands share, each to be `#[command(flatten)]`ed.

use crate::document::{Document, FileArgs};
use crate::input::Input;
use crate::outcome::Failure;
use crate::render::note;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use lr_core::__private::{Algorithm, Grammar, StateId};

/// Which grammar to read, and which of its tables to build.
#[derive(Debug, clap::Args)]
pub struct TableArgs {
    #[command(flatten)]
    pub file: FileArgs,
    /// How to build the table [default: the file's choice, else ielr for a `grammar!` and lalr for the rest]
    #[arg(short, long, value_parser = algorithms(), ignore_case = true)]
    pub algorithm: Option<Algorithm>,
}

impl TableArgs {
    /// Reads the grammar. An algorithm that was asked for takes the place of its own.
    pub fn open(&self) -> Result<Document, Failure> {
        self.of(Input::read(&self.file.file)?)
    }

    /// Reads the grammar in `input`, as [`Self::open`] does that of the file.
    pub fn of(&self, input: Input) -> Result<Document, Failure> {
        let mut document = Document::of(input, &self.file)?;
        document.settings.algorithm = self.algorithm.unwrap_or(document.settings.algorithm);
        Ok(document)
    }
}

/// For a command that takes other files too: renames the argument that the rest call `FILE`.
pub fn as_grammar(argument: clap::Arg) -> clap::Arg {
    match argument.get_id().as_str() {
        "file" => argument.value_name("GRAMMAR").help("A Rust file with a `grammar!` that reads text"),
        _ => argument,
    }
}

/// Which entry point to use.
#[derive(Debug, clap::Args)]
pub struct StartArgs {
    /// Which entry point to start from, if the grammar has several [default: the first]
    #[arg(long, value_name = "RULE")]
    start: Option<String>,
}

impl StartArgs {
    /// The number of the entry point asked for, or else of the first.
    pub fn choose(&self, grammar: &Grammar) -> Result<usize, Failure> {
        let names: Vec<&str> =
            grammar.productions[..grammar.entries].iter().map(|start| grammar.name(start.rhs[0])).collect();
        let Some(wanted) = &self.start else {
            if let [first, _, ..] = names[..] {
                note(&format!("starting from `{first}`; `--start` picks one of `{}`", names.join("`, `")));
            }
            return Ok(0);
        };
        names.iter().position(|name| name == wanted).ok_or_else(|| {
            Failure::Message(format!("`{wanted}` is not an entry point; the grammar has `{}`", names.join("`, `")))
        })
    }
}

/// Which states to show.
#[derive(Debug, clap::Args)]
pub struct StateArgs {
    /// Show only these states, such as `0,4,7`
    #[arg(long, value_name = "N", value_delimiter = ',')]
    state: Vec<usize>,
}

impl StateArgs {
    /// Those asked for, or else all `count` of them, rising.
    pub fn choose(&self, count: usize) -> Result<Vec<StateId>, Failure> {
        if let Some(state) = self.state.iter().find(|&&state| state >= count) {
            return Err(Failure::Message(format!("there is no state {state}: the states are 0 to {}", count - 1)));
        }
        Ok((0..count).filter(|state| self.state.is_empty() || self.state.contains(state)).map(StateId::new).collect())
    }
}

/// Reads the value of `-a`.
pub fn algorithms() -> impl TypedValueParser<Value = Algorithm> {
    PossibleValuesParser::new(Algorithm::ALL.iter().map(|algorithm| algorithm.name()))
        .try_map(|name| Algorithm::from_name(&name.to_lowercase()).ok_or("there is no such algorithm"))
}
