//! Runs Bison on each grammar and compiles the C. Each parser that it makes sets a `cfg` of its function's name.

use generate::{C11, POSTGRESQL};
use std::path::PathBuf;
use std::process::Command;
use std::{env, error::Error, fs};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=src");
    println!("cargo::rustc-check-cfg=cfg(expr_parse, ladder_parse, c11_parse, postgresql_parse)");
    if Command::new("bison").arg("--version").output().is_err() {
        // No such file exists, so Cargo runs this script each time, until Bison is installed.
        println!("cargo::rerun-if-changed=bison-is-missing");
        return Ok(());
    }
    let out: PathBuf = env::var("OUT_DIR")?.into();
    let mut grammars: Vec<(&str, PathBuf)> = vec![("expr", "src/expr.y".into()), ("ladder", "src/ladder.y".into())];
    for real in [C11, POSTGRESQL] {
        if let Some(text) = real.for_bison()? {
            let path: PathBuf = out.join(format!("{}.y", real.name));
            fs::write(&path, text)?;
            grammars.push((real.name, path));
        }
    }
    let mut build = cc::Build::new();
    for (name, grammar) in grammars {
        let c: PathBuf = out.join(format!("{name}.c"));
        if !Command::new("bison").arg("-o").args([&c, &grammar]).status()?.success() {
            return Err(format!("Bison refuses {}", grammar.display()).into());
        }
        build.file(c);
        println!("cargo::rustc-cfg={name}_parse");
    }
    build.include("src").compile("grammars");
    Ok(())
}
