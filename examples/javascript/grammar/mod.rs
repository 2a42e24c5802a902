//! The four dialects. Each is a few parts, and is compiled only under its feature.
//!
//! The parts follow the chapters of ECMA-262. Where TypeScript differs, they have a small rule such as `signature` or
//! `declared`, which it extends or replaces. Their actions are compiled here, so each imports this module for an editor.

// Which of these are needed depends on the features.
#![allow(unused_imports, unused_macros)]

mod ecmascript;
mod expressions;
mod functions;
mod jsx;
mod lexical;
mod lists;
mod modules;
mod statements;
mod types;
mod typescript;

use crate::builder::{Builder, List, Need};
use crate::expressions::Suffix;
use crate::tree::*;

#[cfg(feature = "js")]
lr_macros::grammar! {
    /// ECMAScript.
    pub grammar Js(tree: &Builder<'input>);
    use ecmascript::EcmaScript;
}

#[cfg(feature = "jsx")]
lr_macros::grammar! {
    /// ECMAScript with JSX.
    pub grammar Jsx(tree: &Builder<'input>);
    use ecmascript::EcmaScript;
    use jsx::Jsx;
}

#[cfg(feature = "ts")]
lr_macros::grammar! {
    /// TypeScript.
    pub grammar Ts(tree: &Builder<'input>);
    use typescript::TypeScript;

    extend unary { span @ "<" ty:type ">" value:unary => tree.node(span, ExprKind::Cast(value, "<>", ty)) }
}

#[cfg(feature = "tsx")]
lr_macros::grammar! {
    /// TypeScript with JSX.
    pub grammar Tsx(tree: &Builder<'input>);
    use typescript::TypeScript;
    use jsx::Jsx;

    tokens {
        mode Tag { #[enter(TypeArguments)] "<" }
        mode TypeArguments: Main { #[enter(TypeArguments)] "<", #[leave] ">" }
    }

    extend tag_types { type_arguments }
}
