//! Generates the three parsers and the JSON lexer.

use cfgrammar::yacc::YaccKind;
use lrlex::{CTLexerBuilder, DefaultLexerTypes};
use lrpar::{CTParserBuilder, RecoveryKind};

type Builder<'a> = CTParserBuilder<'a, DefaultLexerTypes<u32>>;

fn grammar<'a>(builder: Builder<'a>, file: &str) -> Builder<'a> {
    builder.yacckind(YaccKind::Grmtools).recoverer(RecoveryKind::None).grammar_in_src_dir(file).unwrap()
}

fn main() {
    for file in ["expr.y", "ladder.y"] {
        grammar(Builder::new(), file).build().unwrap();
    }
    CTLexerBuilder::new().lrpar_config(|b| grammar(b, "json.y")).lexer_in_src_dir("json.l").unwrap().build().unwrap();
}
