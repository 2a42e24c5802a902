//! Builds IELR(1) tables from Yacc text beside Bison, and compares the times and the sizes.
//!
//! Usage: `tables [conflicts] FILE.y…`. Without `--release` it measures lr-core as Cargo runs it inside the macro.

mod conflicts;

use lr_core::__private::{Algorithm, Built, Effect, Grammar, Packed, pack, syntax::yacc};
use std::{error::Error, fs, path::Path, path::PathBuf, process::Command, time::Instant};

/// Bison's arrays that do the job of ours. Its token translation, names and accessing symbols are left out.
const ARRAYS: [&str; 8] = ["yypact", "yydefact", "yypgoto", "yydefgoto", "yytable", "yycheck", "yyr1", "yyr2"];
const ROUNDS: usize = 3;

type Outcome<T> = Result<T, Box<dyn Error>>;

fn main() -> Outcome<()> {
    if std::env::args_os().nth(1).is_some_and(|mode| mode == "conflicts") {
        return std::env::args_os().skip(2).try_for_each(|file| conflicts::compare(Path::new(&file)));
    }
    println!(
        "{:<12} {:>8} {:>8} {:>6} {:>8} {:>8} {:>6}",
        "grammar", "lr ms", "Bison ms", "ratio", "lr B", "Bison B", "ratio"
    );
    for file in std::env::args_os().skip(1).map(PathBuf::from) {
        let (mut times, mut sizes): ([f64; 2], [usize; 2]) = ([f64::MAX; 2], [0; 2]);
        for _ in 0..ROUNDS {
            for (index, build) in [ours, bison].into_iter().enumerate() {
                let (seconds, bytes): (f64, usize) = build(&file)?;
                (times[index], sizes[index]) = (times[index].min(seconds * 1e3), bytes);
            }
        }
        let name: String = file.file_stem().unwrap_or_default().display().to_string();
        let (time, size): (f64, f64) = (times[0] / times[1], sizes[0] as f64 / sizes[1] as f64);
        println!(
            "{name:<12} {:>8.1} {:>8.1} {time:>6.2} {:>8} {:>8} {size:>6.2}",
            times[0], times[1], sizes[0], sizes[1]
        );
    }
    let status: String = fs::read_to_string("/proc/self/status").unwrap_or_default();
    status
        .lines()
        .filter_map(|line| line.strip_prefix("VmHWM:"))
        .for_each(|peak| println!("lr's peak memory: {}", peak.trim()));
    Ok(())
}

/// The seconds from text to packed tables, and their bytes.
fn ours(file: &Path) -> Outcome<(f64, usize)> {
    let start: Instant = Instant::now();
    let grammar: Grammar = yacc::read(&fs::read_to_string(file)?, &mut Vec::new()).ok_or("not a sound Yacc file")?.0;
    let built: Built = Built::new(&grammar, Algorithm::Ielr).map_err(|refusal| refusal.message)?;
    let packed: Packed = pack(&grammar, &built.table, &vec![Effect::Nothing; grammar.productions.len()]);
    Ok((start.elapsed().as_secs_f64(), packed.bytes()))
}

fn bison(file: &Path) -> Outcome<(f64, usize)> {
    let output: PathBuf = std::env::temp_dir().join(format!("lr-bench-{}.c", std::process::id()));
    let start: Instant = Instant::now();
    Command::new("bison").args(["-Wnone", "-Dlr.type=ielr", "-o"]).args([&output, file]).status()?;
    let seconds: f64 = start.elapsed().as_secs_f64();
    let code: String = fs::read_to_string(&output)?;
    fs::remove_file(&output)?;
    let bytes = |name: &&str| -> Option<usize> {
        let (before, after): (&str, &str) = code.split_once(&format!(" {name}[] ="))?;
        let bits: usize = before.rsplit_once("int")?.1.parse().unwrap_or(32);
        Some(after.split_once('}')?.0.split(',').count() * bits / 8)
    };
    Ok((seconds, ARRAYS.iter().map(bytes).sum::<Option<usize>>().ok_or("Bison's output has another form")?))
}
