//! The [`grammar!`] macro: write a grammar inline, and get an LR(1) parser built at compile time.

#![forbid(unsafe_code)]

mod actions;
mod context;
mod entries;
mod expand;
mod hooks;
mod lexer;
mod report;
mod signature;
mod support;
mod tables;
mod tokens;
mod vocabulary;

/// Defines a type with a function for each `pub` rule, which returns an `lr_runtime::Parser`.
///
/// ```
/// lr_macros::grammar! {
///     grammar Sum;
///     type Error = std::num::ParseIntError;
///
///     tokens {
///         skip r"\s+",
///         Num: i64 = text @ r"[0-9]+" => text.parse()?,
///     }
///
///     pub sum: i64 {
///         a:sum "+" b:Num => a + b,
///         Num,
///     }
/// }
///
/// assert_eq!(Sum::sum().parse("1 + 2 + 3"), Ok(6));
/// ```
#[proc_macro]
pub fn grammar(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand::expand(input.into()).into()
}
