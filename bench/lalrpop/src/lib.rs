//! LALRPOP with both of its back ends: tables and recursive ascent.

use common::tree::{checksum, spanned};
use common::{Entry, lex_json};
use lalrpop_util::lalrpop_mod;
use std::sync::LazyLock;

macro_rules! entries {
    ($name:literal, $expr:ident, $ladder:ident, $tree:ident, $json:ident, $builtin:ident) => {{
        lalrpop_mod!($expr);
        lalrpop_mod!($ladder);
        lalrpop_mod!($tree);
        lalrpop_mod!($json);
        lalrpop_mod!($builtin);
        // Built once: `new` compiles the lexer's regexes.
        static BUILTIN: LazyLock<$builtin::ValueParser> = LazyLock::new($builtin::ValueParser::new);
        [
            Entry {
                name: $name,
                expr: Some(|t| $expr::ExprParser::new().parse(t.iter().copied()).ok()),
                ladder: Some(|t| $ladder::StmtsParser::new().parse(t.iter().copied()).ok()),
                tree: Some(|t| {
                    let tokens = spanned(t).map(|(token, span)| (span.start, token, span.end));
                    Some(checksum(&$tree::StmtsParser::new().parse(tokens).ok()?))
                }),
                json: Some(|s| $json::ValueParser::new().parse(lex_json(s)).ok()),
            },
            Entry { name: concat!($name, ", own lexer"), json: Some(|s| BUILTIN.parse(s).ok()), ..Entry::NONE },
        ]
    }};
}

/// The rows of this contestant.
pub const ENTRIES: &[Entry] = [
    entries!("lalrpop table", expr, ladder, tree, json, json_builtin),
    entries!("lalrpop ascent", expr_ascent, ladder_ascent, tree_ascent, json_ascent, json_builtin_ascent),
]
.as_flattened();
