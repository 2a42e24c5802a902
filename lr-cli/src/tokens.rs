//! From what a user types to a grammar's tokens: real text if it has its own lexer, and else the names of terminals.

use crate::document::Document;
use crate::input::Input;
use crate::outcome::Failure;
use crate::render::Places;
use crate::tokenizer::{Token, Tokenizer};
use lr_core::__private::syntax::textbook::split_sentence;
use lr_core::__private::{Built, Diagnostic, Source, TerminalId};

/// The grammar's own lexer for entry point number `entry`, if it has one and tokens are not to go `by_name`.
pub fn tokenizer<'a>(document: &'a Document, built: &'a Built, entry: usize, by_name: bool) -> Option<Tokenizer<'a>> {
    let source: &Source = document.source.as_ref().filter(|_| !by_name)?;
    Some(Tokenizer::new(document.definition(), source.lexer.as_ref()?, built, entry))
}

/// The tokens of `text`: through `tokenizer` if there is one, and else by name.
pub fn read(document: &Document, tokenizer: Option<Tokenizer<'_>>, text: &str) -> Result<Vec<Token>, Failure> {
    let help: &str = "with `--tokens`, the input is the names of tokens";
    match tokenizer {
        Some(tokenizer) => tokenizer.tokens(text).map_err(|error| refuse(text, error.help(help))),
        None => split_sentence(&document.grammar, text).map(without_text).map_err(|error| refuse(text, error)),
    }
}

/// A token for each of `terminals`.
pub fn without_text(terminals: Vec<TerminalId>) -> Vec<Token> {
    terminals.into_iter().map(|terminal| Token { terminal, text: None, is_layout: false }).collect()
}

/// Shows `error`, whose place is in `text`.
pub fn refuse(text: &str, error: Diagnostic) -> Failure {
    Places { input: &Input::verbatim("<input>".into(), text.into()), spans: None }.report(&[error]);
    Failure::Reported
}
