//! The arguments that say which grammar to read, and how.

use crate::input::Input;
use crate::outcome::Failure;
use crate::parts;
use crate::render::note;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use lr_core::__private::syntax::textbook::Symbols;
use lr_core::__private::{Diagnostic, Source};
use proc_macro2::TokenStream;
use std::cell::RefCell;
use std::collections::BTreeSet;
use std::path::PathBuf;

/// Which grammar to read.
#[derive(Debug, clap::Args)]
pub struct FileArgs {
    /// A Rust file with a `grammar!`, a Yacc, Bison or LALRPOP file, or rules such as `S -> a S | b`; `-` is standard input
    pub file: PathBuf,
    /// Which `grammar!` to take from a file with several: NAME, or NAME:LINE if they share a name
    #[arg(long, value_name = "NAME")]
    pub grammar: Option<String>,
    /// Whether `aSb` in textbook notation is one symbol or three [default: a guess, with a note]
    #[arg(long, value_parser = symbols())]
    pub symbols: Option<Symbols>,
    /// Set an option for `#[cfg]` in a `grammar!`, such as `unix` or `feature="x"` [default: none is set]
    #[arg(long, value_name = "NAME[=VALUE]", value_parser = cfg_option)]
    cfg: Vec<(String, Option<String>)>,
}

impl FileArgs {
    /// Reads the `body` of a `grammar!` in `input` under the options of `--cfg`. Without that flag, a note names those that matter.
    pub fn read(
        &self,
        input: &mut Input,
        body: TokenStream,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Source, Failure> {
        let asked: RefCell<BTreeSet<String>> = RefCell::default();
        let is_set = |name: &str, value: Option<&str>| -> bool {
            asked.borrow_mut().insert(value.map_or(format!("`{name}`"), |value| format!("`{name}={value:?}`")));
            self.cfg.iter().any(|(set, to)| set == name && to.as_deref() == value)
        };
        let source = Source::new(parts::read(input, body, &is_set, diagnostics)?, diagnostics);
        let asked: Vec<String> = asked.take().into_iter().collect();
        if self.cfg.is_empty() && !asked.is_empty() {
            note(&format!("`#[cfg]` is read without {}; `--cfg` sets an option", asked.join(", ")));
        }
        Ok(source)
    }
}

/// Reads the value of `--cfg`. A shell may have taken the quotes off.
fn cfg_option(text: &str) -> Result<(String, Option<String>), &'static str> {
    let (name, value): (&str, Option<&str>) = text.split_once('=').map_or((text, None), |(name, to)| (name, Some(to)));
    if name.trim().is_empty() || !name.trim().chars().all(|c| c.is_alphanumeric() || c == '_') {
        return Err(r#"expected a name, as in `unix` or `feature="x"`"#);
    }
    Ok((name.trim().into(), value.map(|value| value.trim().trim_matches('"').into())))
}

fn symbols() -> impl TypedValueParser<Value = Symbols> {
    PossibleValuesParser::new(["words", "letters"])
        .map(|name| if name == "words" { Symbols::Words } else { Symbols::Letters })
}
