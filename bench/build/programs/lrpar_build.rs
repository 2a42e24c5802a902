//! The build script of a program for lrpar. The grammar is empty while the dependencies are built.

use lrlex::DefaultLexerTypes;
use lrpar::{CTParserBuilder, RecoveryKind};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=src/grammar.y");
    if !std::fs::read("src/grammar.y")?.is_empty() {
        CTParserBuilder::<DefaultLexerTypes<u32>>::new()
            .recoverer(RecoveryKind::None)
            .error_on_conflicts(false)
            .warnings_are_errors(false)
            .grammar_in_src_dir("grammar.y")?
            .build()?;
    }
    Ok(())
}
