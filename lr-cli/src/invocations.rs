//! Chooses a `grammar!` in a file.

use crate::input::Input;
use crate::outcome::Failure;
use crate::render::Places;
use lr_core::__private::Diagnostic;
use lr_core::__private::load::pick;
pub use lr_core::__private::load::{Invocation, ends_in_call, invocations};
use proc_macro2::TokenStream;

/// Whether `text` has `grammar!` before an opening bracket or a comment.
pub fn has_grammar(text: &str) -> bool {
    let mut calls = text.split("grammar").skip(1).filter_map(|rest| rest.trim_start().strip_prefix('!'));
    calls.any(|rest| rest.trim_start().starts_with(['{', '(', '[', '/']))
}

/// The body of the `grammar!` called `wanted`, or else the only one.
pub fn find(input: &Input, wanted: Option<&str>) -> Result<TokenStream, Failure> {
    let refuse = |error: Diagnostic| -> Failure {
        Places { input, spans: None }.report(&[error]);
        Failure::Reported
    };
    let found: Vec<Invocation> = invocations(&input.text).map_err(|error| refuse(*error))?;
    let option = |name: &str| format!("--grammar {name}");
    let picked: &Invocation = &found[pick(&found, wanted, &input.path, option).map_err(Failure::Message)?];
    picked.flaw().map_or_else(|| Ok(picked.body.stream()), |flaw| Err(refuse(flaw)))
}
