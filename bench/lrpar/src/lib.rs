//! lrpar from grmtools, with recovery off. It takes its JSON tokens from lrlex.

use common::{Entry, ExprTok, LadderTok};
use lrlex::{DefaultLexeme, DefaultLexerTypes, LRNonStreamingLexer, LRNonStreamingLexerDef};
use lrpar::Lexeme;
use std::sync::LazyLock;

lrlex::lrlex_mod!("json.l");
lrpar::lrpar_mod!("json.y");
lrpar::lrpar_mod!("expr.y");
lrpar::lrpar_mod!("ladder.y");

type Types = DefaultLexerTypes<u32>;
type Lexer<'a> = LRNonStreamingLexer<'a, 'a, Types>;
static JSON_LEXER: LazyLock<LRNonStreamingLexerDef<Types>> = LazyLock::new(json_l::lexerdef);

/// A lexeme holds no value, so its span indexes a side table of payloads.
fn lexemes<T>(tokens: &[T], payload: fn(&T) -> u32) -> (Lexer<'_>, Vec<u32>) {
    // SAFETY: `T` is a `repr(u32)` token enum, whose order matches the `%token` lines.
    let kind = |t: &T| unsafe { *(t as *const T).cast::<u32>() };
    let lexemes: Vec<Result<DefaultLexeme<u32>, lrlex::LRLexError>> =
        tokens.iter().enumerate().map(|(i, t)| Ok(DefaultLexeme::new(kind(t), i, 1))).collect();
    (LRNonStreamingLexer::new("", lexemes, cfgrammar::NewlineCache::new()), tokens.iter().map(payload).collect())
}

/// The rows of this contestant.
pub const ENTRIES: &[Entry] = &[
    Entry {
        name: "lrpar",
        expr: Some(|t| {
            let (lexer, payload): (Lexer<'_>, Vec<u32>) = lexemes(t, |t| if let ExprTok::Num(n) = t { *n } else { 0 });
            expr_y::parse(&lexer, &payload).0
        }),
        ladder: Some(|t| {
            let (lexer, payload): (Lexer<'_>, Vec<u32>) =
                lexemes(t, |t| if let LadderTok::Num(n) | LadderTok::Id(n) = t { *n } else { 0 });
            ladder_y::parse(&lexer, &payload).0
        }),
        ..Entry::NONE
    },
    Entry { name: "lrpar, own lexer", json: Some(|s| json_y::parse(&JSON_LEXER.lexer(s)).0), ..Entry::NONE },
];
