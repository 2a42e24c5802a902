//! Parses JavaScript, JSX and TypeScript into a typed tree. docs/javascript.md describes it, and `program.rs` runs it.

mod builder;
mod checks;
mod exports;
mod expressions;
mod grammar;
mod literals;
mod regexp;
pub mod tree;
mod types;

pub use builder::{Builder, Fault};
pub use bumpalo::Bump;
pub use expressions::Suffix;
pub use grammar::*;

use lr_runtime::Recovered;
use std::path::Path;
use tree::Block;

/// How deeply a program may nest. Turning an expression into a pattern recurses as far.
const DEEPEST: usize = 2_000;

/// A language that this build can parse.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    #[cfg(feature = "js")]
    Script,
    /// A script that is the body of a function, as Node.js runs it.
    #[cfg(feature = "js")]
    CommonJs,
    #[cfg(feature = "js")]
    Module,
    #[cfg(feature = "jsx")]
    Jsx,
    #[cfg(feature = "ts")]
    TypeScript,
    #[cfg(feature = "tsx")]
    Tsx,
}

impl Dialect {
    /// The one that the ending of `path` stands for.
    pub fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()? {
            #[cfg(feature = "js")]
            "js" => Some(Self::Script),
            #[cfg(feature = "js")]
            "cjs" => Some(Self::CommonJs),
            #[cfg(feature = "js")]
            "mjs" => Some(Self::Module),
            #[cfg(feature = "jsx")]
            "jsx" => Some(Self::Jsx),
            #[cfg(feature = "ts")]
            "ts" | "mts" | "cts" => Some(Self::TypeScript),
            #[cfg(feature = "tsx")]
            "tsx" => Some(Self::Tsx),
            _ => None,
        }
    }
}

/// The tree of `source`, repaired if it has syntax errors, and every fault in order.
pub fn parse<'a>(arena: &'a Bump, source: &'a str, dialect: Dialect) -> (Option<Block<'a>>, Vec<Fault>) {
    // Each parser has a type of its own. `parse` is the faster, so only a file that it refuses pays for `recover`.
    macro_rules! run {
        ($entry:path, is_module: $is_module:literal, is_typed: $is_typed:literal) => {{
            let mut tree: Builder<'a> = Builder::new(arena, source, $is_module, $is_typed);
            let mut result =
                Recovered { value: $entry(&tree).max_depth(DEEPEST).parse(source).ok(), errors: Vec::new() };
            if result.value.is_none() {
                tree = Builder::new(arena, source, $is_module, $is_typed);
                result = $entry(&tree).max_depth(DEEPEST).recover(source);
            }
            (result, tree.into_faults())
        }};
    }
    let (Recovered { value, errors }, mut faults) = match dialect {
        #[cfg(feature = "js")]
        Dialect::Script => run!(grammar::Js::script, is_module: false, is_typed: false),
        #[cfg(feature = "js")]
        Dialect::CommonJs => run!(grammar::Js::function_body, is_module: false, is_typed: false),
        #[cfg(feature = "js")]
        Dialect::Module => run!(grammar::Js::module, is_module: true, is_typed: false),
        #[cfg(feature = "jsx")]
        Dialect::Jsx => run!(grammar::Jsx::module, is_module: true, is_typed: false),
        #[cfg(feature = "ts")]
        Dialect::TypeScript => run!(grammar::Ts::module, is_module: true, is_typed: true),
        #[cfg(feature = "tsx")]
        Dialect::Tsx => run!(grammar::Tsx::module, is_module: true, is_typed: true),
    };
    faults.extend(errors.iter().map(|error| Fault { span: error.span(), message: error.to_string() }));
    faults.sort_by_key(|fault| fault.span.start);
    (value, faults)
}
