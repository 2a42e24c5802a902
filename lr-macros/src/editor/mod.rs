//! The expansion for rust-analyzer, which is made again at each keystroke and never run. It has no tables and no lexer.
//!
//! To complete, rust-analyzer expands the grammar a second time with a made-up word at the cursor, finds that word's offset
//! in the result, and looks at the same offset of the true expansion. So that word must not change any text before
//! it, which decides the order of the parts. The time of a completion goes with the length of the expansion.

mod code;
mod entries;
mod links;
mod mentions;
mod parts;
mod shared;
mod symbols;
mod uses;

use crate::context::Context;
use crate::parts::{Gathered, gather};
use crate::signature::Signature;
use crate::{expand, report, support, syntax};
use code::Functions;
use lr_core::__private::lower::Outline;
use lr_core::__private::syntax::rust::{Ast, Code, Kind, Token};
use lr_core::__private::{Compiled, Diagnostic, Source};
use mentions::Mentions;
use proc_macro2::TokenStream;
use quote::quote;
use shared::Shared;

/// The made-up word. If rust-analyzer changes it, completion only takes longer.
const MARKER: &str = "raCompletionMarker";

/// Whether this process is rust-analyzer's server for macros. A compiler never is, so no build sees this expansion.
pub fn is_caller() -> bool {
    let program = std::env::current_exe().unwrap_or_default();
    program.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"rust-analyzer"))
}

pub fn expand(input: TokenStream) -> TokenStream {
    let Gathered { written, mut diagnostics, part } = match gather(input, true) {
        Ok(gathered) => gathered,
        Err(call) => return call,
    };
    let of_reading: usize = diagnostics.len();
    let (source, outline): (Source, Outline) = Source::outline(written, &mut diagnostics);
    if part.is_some() {
        // Only a grammar knows whether some other part has the names that this one lacks.
        diagnostics.truncate(of_reading);
    }
    let mut errors = TokenStream::new();
    for diagnostic in &mut diagnostics {
        if diagnostic.is_error() && !is_syntax_error_too(diagnostic, &source.ast) {
            // A label would name its line, and rust-analyzer puts every token on line 1.
            diagnostic.labels.clear();
            errors.extend(report::error(diagnostic, &source.spans));
        }
    }
    let Some(header) = &source.ast.header else { return errors };
    let context: Context<'_> = Context::new(&source, header, true);
    let (code, is_whole): (TokenStream, bool) = code(&context, &outline, !errors.is_empty() || header.is_part);
    let runtime: &TokenStream = &context.runtime;
    let scope = |items: TokenStream| -> TokenStream {
        quote!(#[allow(warnings, unused, nonstandard_style)] const _: () = { use #runtime::__private as __lr; #items };)
    };
    let mut all: TokenStream = scope(code);
    if let Some(part) = part {
        all.extend([parts::module(&context, &outline), part, errors]);
    } else if is_whole {
        let parser: TokenStream = expand::parser(&context, &Compiled::default());
        let entries: TokenStream = entries::functions(&context);
        let links: Option<TokenStream> = links::of_grammar(&context, &outline);
        all.extend([crate::entries::definition(&context), scope(quote!(#parser #entries #links)), errors]);
        all.extend(syntax::module(&context, &Compiled::default()));
    }
    all
}

/// The items that hold what the user wrote, and whether that is all of them. Nothing after the cursor is needed.
fn code(context: &Context<'_>, outline: &Outline, has_errors: bool) -> (TokenStream, bool) {
    let Signature { with_input, bounds, .. } = &context.signature;
    let wrap = |functions: Functions<'_>| -> TokenStream {
        let functions = TokenStream::from_iter(functions.list);
        quote!(impl<#with_input> __Code where #bounds { #functions })
    };
    let unit: TokenStream = quote!(());
    let mut functions = Functions::new(context, outline);
    // A word among the symbols changes the types of bindings, and one in an action may change the guesses after it.
    let shared = Shared::new(context.ast);
    let certain = Mentions::new(context.ast, false);
    functions.add(&unit, vec![certain.statements(context, &shared)]);
    functions.add_tokens();
    for rule in &context.ast.rules {
        functions.add_rule(rule);
        if rule.alternatives.iter().any(|it| it.action.as_ref().is_some_and(|action| has_cursor(&action.0))) {
            return (wrap(functions), false);
        }
    }
    let guessed = Mentions::new(context.ast, true);
    functions.add(&unit, vec![guessed.statements(context, &shared)]);
    functions.add(&unit, vec![uses::of_parameters(context)]);
    functions.add(&unit, Vec::from_iter(links::statements(context, outline, [&certain, &guessed])));
    let functions: TokenStream = wrap(functions);
    let symbols: TokenStream = symbols::modules(context, outline, &shared, &[certain, guessed], has_errors);
    let hidden: TokenStream = hidden();
    let lent: TokenStream = support::lent(&hidden);
    (quote!(#functions #hidden struct __Code; #symbols #lent), true)
}

/// Whether `tokens` hold the word that rust-analyzer puts at the cursor.
fn has_cursor(mut tokens: &[Token]) -> bool {
    while let [first, rest @ ..] = tokens {
        match &first.kind {
            Kind::Word(word) if word.len() >= MARKER.len() && word.contains(MARKER) => return true,
            Kind::Group(_, inside) if has_cursor(inside) => return true,
            _ => tokens = rest,
        }
    }
    false
}

/// Whether `diagnostic` is about an action that stops after a `.`, which rust-analyzer reports by itself.
fn is_syntax_error_too(diagnostic: &Diagnostic, ast: &Ast) -> bool {
    let stops = |action: &Option<Code>| -> bool {
        let Some(action) = action.as_ref().filter(|action| action.place() == diagnostic.place) else { return false };
        matches!(&*action.0, [.., before, last] if last.is_mark('.') && !before.is_mark('.'))
    };
    ast.tokens.declarations.iter().any(|declaration| stops(&declaration.salvaged))
        || ast.rules.iter().any(|rule| rule.alternatives.iter().any(|alternative| stops(&alternative.action)))
}

/// Keeps an item out of completions. `#[doc(hidden)]` does so only in other crates.
fn hidden() -> TokenStream {
    quote!(#[unstable(feature = "lr", issue = "none")])
}
