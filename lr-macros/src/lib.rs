//! The [`grammar!`] macro: write a grammar inline, and get an LR(1) parser built at compile time.
//!
//! Depend on this crate and on `lr-runtime`. There is no build script, and a conflict is a compile error with an example
//! and a fix.
//!
//! ```
//! lr_macros::grammar! {
//!     grammar Sum;
//!     type Error = std::num::ParseIntError;
//!
//!     tokens {
//!         skip r"\s+",
//!         Num: i64 = text @ r"[0-9]+" => text.parse()?,
//!     }
//!
//!     pub sum: i64 {
//!         a:sum "+" b:Num => a + b,
//!         Num,
//!     }
//! }
//!
//! assert_eq!(Sum::sum().parse("1 + 2 + 3"), Ok(6));
//! ```

#![forbid(unsafe_code)]

mod actions;
mod cfg;
mod context;
mod editor;
mod entries;
mod expand;
mod hooks;
mod lexer;
mod parameters;
mod parts;
mod recovery;
mod report;
mod returns;
mod signature;
mod spell;
mod streaming;
mod support;
mod syntax;
mod tables;
mod tokens;

/// Defines a type with a function for each `pub` rule, which returns an `lr_runtime::Parser`.
///
/// The macro takes a header and then, in any order, rules and the blocks `tokens` and `precedence`. The crate's front page
/// has an example.
///
/// | Form | Meaning |
/// |---|---|
/// | `pub grammar Name<'a>(parameter: Type);` | The header. Every action sees the parameters. |
/// | `type Error = E;` | Lets actions use `?`. |
/// | `tokens { skip r"\s+", Name = r"[a-z]+" }` | The built-in lexer. A literal such as `"if"` needs no declaration. |
/// | `tokens for Token { "+" = Token::Plus }` | Tokens from your own lexer. |
/// | `precedence { left "+" "-"; right "^"; }` | Levels of operators, loosest first. |
/// | `pub name: Type { a:x "+" b:y => a + b, … }` | A rule with its alternatives. `pub` makes it an entry point. |
/// | `#[syntax(ast)]`, `Name = a:x b:y` | On the header, a module of types for its trees; and an alternative with a type of its own. |
/// | `x?`, `x*`, `x+`, `(x y \| z)`, `sep<x, ",">` | Options, lists and groups. |
/// | `pub part Name;`, `use path::Name;` | The header of a part, which makes no parser; and how a grammar takes one in. |
///
/// `docs/language.md` in the repository is the full reference.
#[proc_macro]
pub fn grammar(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    if editor::is_caller() { editor::expand(input.into()) } else { expand::expand(input.into()) }.into()
}
