//! lrpar's CPCT+ with its default settings. It is handed tokens, and builds no tree.

use crate::damage::Outcome;
use crate::{timed, tokens};
use cfgrammar::NewlineCache;
use cfgrammar::yacc::{YaccGrammar, YaccKind, YaccOriginalActionKind};
use lrlex::{DefaultLexeme, DefaultLexerTypes, LRNonStreamingLexer};
use lrpar::{Lexeme, RTParserBuilder, RecoveryKind};
use lrtable::{Minimiser, StateTable};

pub struct Peer {
    grammar: YaccGrammar<u32>,
    table: StateTable<u32>,
}

impl Peer {
    pub fn new() -> Self {
        let kind: YaccKind = YaccKind::Original(YaccOriginalActionKind::NoAction);
        let grammar: YaccGrammar<u32> = YaccGrammar::new(kind, include_str!("lua.y")).expect("a valid grammar");
        let table: StateTable<u32> = lrtable::from_yacc(&grammar, Minimiser::Pager).expect("a table").1;
        Self { grammar, table }
    }

    pub fn run(&self, text: &[u8], recovery: RecoveryKind) -> Outcome {
        let lexeme = |token: &tokens::Token| -> DefaultLexeme<u32> {
            let index: u32 = self.grammar.token_idx(token.kind).expect("a token of lua.y").0;
            DefaultLexeme::new(index, token.range.start, token.range.len())
        };
        // Only actions would look at the text.
        let lexer: LRNonStreamingLexer<'_, '_, DefaultLexerTypes<u32>> =
            LRNonStreamingLexer::new("", tokens::split(text).iter().map(lexeme).map(Ok).collect(), NewlineCache::new());
        let parser: RTParserBuilder<'_, u32, DefaultLexerTypes<u32>> =
            RTParserBuilder::new(&self.grammar, &self.table).recoverer(recovery);
        let ((value, errors), seconds) = timed(|| parser.parse_map(&lexer, &|_| (), &|_, _| ()));
        Outcome { has_tree: value.is_some(), is_last_resort: false, errors: errors.len(), seconds }
    }
}
