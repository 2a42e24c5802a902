//! LR(1) table construction: grammars in, tables and diagnostics out.
#![cfg_attr(feature = "textbook", doc = include_str!("api/front.md"))]
#![forbid(unsafe_code)]

#[cfg(feature = "textbook")]
mod api;
mod automaton;
mod compile;
#[cfg(feature = "textbook")]
mod course;
mod explain;
mod grammar;
mod lexer;
#[cfg(feature = "load")]
mod load;
mod lower;
mod pack;
mod pairs;
mod read;
mod shapes;
mod source;
mod starts;
mod support;
mod table;
mod vocabulary;

#[cfg(feature = "textbook")]
pub use {
    api::{Action, Conflict, Error, Grammar, Item, Production, Step, Table, Trace, Warning},
    grammar::Algorithm,
};

#[cfg(feature = "load")]
pub use load::{Diagnostic, Diagnostics, Language, Loader, Node, Sampler, Tree};

/// What lr-macros and lr-cli need, and the tests, fuzz targets and benchmarks. None of it is promised.
#[doc(hidden)]
pub mod __private {
    pub use crate::automaton::{Automaton, Item, State};
    pub use crate::compile::{Compiled, Definition, compile};
    #[cfg(feature = "textbook")]
    pub use crate::course::{
        cells::CellActions,
        classify::{Classes, LlConflict, LrConflict},
        cover::{Cover, Miss},
        goals::{Goal, Goals},
        items::{Items, StateItem},
        ll1::Predictions,
        merge::{Merge, MergedConflict},
        nfa::{Nfa, Subset},
        prefixes::{MAX_REGEX_SYMBOLS, prefix_regex},
        sample::{MAX_SAMPLE_TOKENS, SPARE_TOKENS, Sentences},
    };
    pub use crate::grammar::{
        Algorithm, Associativity, Counts, Draft, Effect, Expect, Fork, Grammar, Nonterminal, Precedence, Prefer,
        Production, Sets, Settings, Standing, Terminal, Winner,
    };
    pub use crate::pack::{Allowance, Packed, PackedHook, pack, pack_compact, pack_within};
    pub use crate::source::Source;
    #[cfg(feature = "textbook")]
    pub use crate::support::Choices;
    pub use crate::support::{
        BitSet, Diagnostic, Map, NonterminalId, Place, ProductionId, Set, StateId, Symbol, TerminalId, has_errors,
        sorted,
    };
    pub use crate::table::{Action, Built, Cell, Interpreter, Outcome, Row, Table};

    pub use lr_tables::LEAVES;

    pub mod conflict {
        pub use crate::explain::{Conflict, Notation, Style, explain};
    }
    pub mod lexer {
        pub use crate::lexer::{
            Anchor, Closing, Fragment, Jump, Layout, Lexer, Matcher, Node, Outcome, Reach, Rule, Run, Spec, Switch,
            build,
        };
    }
    #[cfg(feature = "load")]
    pub mod load {
        pub use crate::load::coverage::Coverage;
        pub use crate::load::events::terminals;
        pub use crate::load::invocations::{Invocation, ends_in_call, invocations, pick};
    }
    pub mod lower {
        pub use crate::lower::{
            Accessor, Action, BUILT_IN, Build, Call, Count, Lowered, MAX_SYMBOLS, NodeType, Outline, RESERVED, Recipe,
            Syntax, TokenInfo, TokenValue, Type, TypeId, Variant, Written, rules_named, terminal_numbers,
        };
    }
    #[cfg(feature = "textbook")]
    pub mod trace {
        pub use crate::course::parting::{Fate, Parting};
        pub use crate::course::readings::Readings;
        pub use crate::course::trace::{Ending, Follow, MAX_MOVES, Move, Run, Subtree, Trace, actions};
    }
    pub mod syntax {
        pub mod rust {
            pub use crate::read::rust::{
                Alternative, Ast, Code, Declaration, Flag, Generic, GenericKind, Header, Kind, Layout, MAX_NESTING,
                Name, PLAIN_MACROS, Parameter, Part, Repetition, Role, Rule, Symbol, SymbolKind, Token, TokenName,
                Tokens, Written, expression_length, join, read, type_length,
            };
        }
        #[cfg(feature = "textbook")]
        pub mod textbook {
            pub use crate::read::textbook::{Note, Reading, Symbols, read, split_input, split_sentence};
        }
        #[cfg(feature = "yacc")]
        pub mod yacc {
            pub use crate::read::yacc::{is_yacc, read};
        }
    }
}
