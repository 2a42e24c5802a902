//! `lr import`: any grammar as a `grammar!`.

use crate::format::format;
use crate::format::rustfmt::Rustfmt;
use crate::import::import;
use crate::input::Input;
use crate::lalrpop;
use crate::options::TableArgs;
use crate::outcome::{Failure, Outcome, Verdict};
use crate::render;
use std::io::Write;
use std::path::Path;

/// Write a grammar as a `grammar!`: from LALRPOP with its types and actions, from the rest with a token enum and the same table
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  lr import parser.y > src/parser.rs")]
pub struct Args {
    #[command(flatten)]
    table: TableArgs,
    /// For a LALRPOP file, leave out the `FooParser` types that keep its callers working
    #[arg(long)]
    bare: bool,
}

pub fn run(Args { table, bare }: &Args, out: &mut dyn Write) -> Outcome {
    let input = Input::read(&table.file.file)?;
    let has_options: bool = table.algorithm.is_some() || table.file.grammar.is_some() || table.file.symbols.is_some();
    let text: String = match lalrpop::is_lalrpop(&input) {
        true if has_options => {
            return Err(Failure::Message("only `--bare` applies to importing a LALRPOP file".into()));
        }
        true => {
            let package = lalrpop::Package::around(&input.path);
            if package.is_too_old() {
                render::note("the output needs lalrpop-util 0.19 or later, and this crate has an older one");
            }
            lalrpop::import(&input, &package, !bare)?
        }
        false if *bare => {
            return Err(Failure::Message(format!("`--bare` is for a LALRPOP file, which {} is not", input.path)));
        }
        false => import(&table.of(input)?)?,
    };
    // Only the spacing depends on rustfmt, so a mistake in its settings need not stop the import.
    let rustfmt = Rustfmt::new(Path::new(".")).unwrap_or(Rustfmt::ABSENT);
    out.write_all(format(&Input::verbatim("<output>".into(), text), rustfmt).text.as_bytes())?;
    Ok(Verdict::Done)
}
