//! Builds IELR(1) tables from Yacc text beside Bison, and compares the times and the sizes.
//!
//! Usage: `tables [conflicts] FILE.y…`, or `tables javascript`.
//! Without `--release` it measures lr-core as Cargo runs it inside the macro.
//!
//! "With actions", every production has one of its own, but for those of one nonterminal, which pass their value on.
//! Bison's tables are the same with actions as without.

mod conflicts;
mod javascript;

use lr_core::__private::{
    Algorithm, Built, Effect, Grammar, Packed, Production, Symbol, pack, pack_compact, syntax::yacc,
};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};
use std::{env, error::Error, fs, io, time::Instant};

/// A kind of packed table.
struct Kind {
    name: &'static str,
    pack: fn(&Grammar, &Built, &[Effect]) -> Packed,
}

const KINDS: [Kind; 2] = [Kind { name: "Fast", pack }, Kind { name: "Compact", pack: pack_compact }];

/// Bison's arrays that do the job of ours. Its token translation, names and accessing symbols are left out.
const ARRAYS: [&str; 8] = ["yypact", "yydefact", "yypgoto", "yydefgoto", "yytable", "yycheck", "yyr1", "yyr2"];
const ROUNDS: usize = 3;

type Outcome<T> = Result<T, Box<dyn Error>>;

/// The cost of a table. The time is the best of [`ROUNDS`].
#[derive(Clone, Copy)]
struct Cost {
    seconds: f64,
    bytes: usize,
}

/// What was measured of one grammar.
struct Figures {
    name: String,
    rules: usize,
    bison: Cost,
    /// For each of [`KINDS`], from the text to packed tables, with actions.
    ours: Vec<Cost>,
    /// For each of [`KINDS`].
    bytes_without_actions: Vec<usize>,
}

fn main() -> Outcome<()> {
    let files: Vec<PathBuf> = env::args_os().skip(1).map(PathBuf::from).collect();
    match &files[..] {
        [] => return Err("usage: tables [conflicts] FILE.y…, or tables javascript".into()),
        [mode] if mode.as_os_str() == "javascript" => return javascript::compare(),
        [mode, files @ ..] if mode.as_os_str() == "conflicts" => {
            return files.iter().try_for_each(|file| conflicts::compare(file));
        }
        _ => {}
    }
    let measure = |file: &PathBuf| measure(file).map_err(|error| format!("{}: {error}", file.display()));
    let mut grammars: Vec<Figures> = files.iter().map(measure).collect::<Result<_, _>>()?;
    grammars.sort_by_key(|figures| std::cmp::Reverse(figures.rules));
    print_sizes(&grammars);
    print_times(&grammars);
    let status: String = fs::read_to_string("/proc/self/status").unwrap_or_default();
    if let Some(peak) = status.lines().find_map(|line| line.strip_prefix("VmHWM:")) {
        println!("\nlr's peak memory: {}", peak.trim());
    }
    Ok(())
}

fn print_sizes(grammars: &[Figures]) {
    let titles: String = KINDS.iter().map(|kind| format!(" {0}, with actions | {0}, without |", kind.name)).collect();
    println!("Bytes, and their ratio to Bison's:\n");
    println!("| Grammar | Rules | Bison |{titles}\n|---|--:|--:|{}", "--:|--:|".repeat(KINDS.len()));
    for Figures { name, rules, bison, ours, bytes_without_actions } in grammars {
        let sizes = ours.iter().zip(bytes_without_actions).flat_map(|(cost, &without)| [cost.bytes, without]);
        let cells: String =
            sizes.map(|bytes| format!(" {bytes} ({:.2}) |", bytes as f64 / bison.bytes as f64)).collect();
        println!("| {name} | {rules} | {} |{cells}", bison.bytes);
    }
}

fn print_times(grammars: &[Figures]) {
    let titles: String = KINDS.iter().map(|kind| format!(" {} |", kind.name)).collect();
    let how: &str = if cfg!(debug_assertions) { "unoptimised" } else { "optimised" };
    println!("\nMilliseconds from text to packed tables, with actions and {how}, and their ratio to Bison's:\n");
    println!("| Grammar | Bison |{titles}\n|---|--:|{}", "--:|".repeat(KINDS.len()));
    for Figures { name, bison, ours, .. } in grammars {
        let cell = |cost: &Cost| format!(" {:.0} ({:.2}) |", cost.seconds * 1e3, cost.seconds / bison.seconds);
        println!("| {name} | {:.0} |{}", bison.seconds * 1e3, ours.iter().map(cell).collect::<String>());
    }
}

fn measure(file: &Path) -> Outcome<Figures> {
    const UNMEASURED: Cost = Cost { seconds: f64::MAX, bytes: 0 };
    let improve = |best: &mut Cost, new: Cost| *best = Cost { seconds: best.seconds.min(new.seconds), ..new };
    let name: String = file.file_stem().unwrap_or_default().display().to_string();
    let mut figures = Figures {
        name,
        rules: 0,
        bison: UNMEASURED,
        ours: vec![UNMEASURED; KINDS.len()],
        bytes_without_actions: Vec::new(),
    };
    for round in 0..ROUNDS {
        let start = Instant::now();
        let grammar: Grammar =
            yacc::read(&fs::read_to_string(file)?, &mut Vec::new()).ok_or("not a sound Yacc file")?.0;
        let built = Built::new(&grammar, Algorithm::Ielr).map_err(|refusal| refusal.message)?;
        let effects: Vec<Effect> = grammar.productions.iter().enumerate().map(effect).collect();
        let before_packing: f64 = start.elapsed().as_secs_f64();
        for (kind, best) in KINDS.iter().zip(&mut figures.ours) {
            let start = Instant::now();
            let bytes: usize = (kind.pack)(&grammar, &built, &effects).bytes.len();
            improve(best, Cost { seconds: before_packing + start.elapsed().as_secs_f64(), bytes });
        }
        if round == 0 {
            let none: Vec<Effect> = vec![Effect::Nothing; effects.len()];
            figures.bytes_without_actions =
                KINDS.iter().map(|kind| (kind.pack)(&grammar, &built, &none).bytes.len()).collect();
            figures.rules = grammar.productions.len() - grammar.entries;
        }
        improve(&mut figures.bison, bison(file)?);
    }
    Ok(figures)
}

fn effect((index, production): (usize, &Production)) -> Effect {
    if matches!(production.rhs[..], [Symbol::Nonterminal(_)]) { Effect::Pass } else { Effect::Code(index) }
}

fn bison(file: &Path) -> Outcome<Cost> {
    let output: PathBuf = env::temp_dir().join(format!("lr-bench-{}.c", std::process::id()));
    let start: Instant = Instant::now();
    let status: io::Result<ExitStatus> =
        Command::new("bison").args(["-Wnone", "-Dlr.type=ielr", "-o"]).args([&output, file]).status();
    if !status.map_err(|error| format!("cannot run bison: {error}"))?.success() {
        return Err("Bison refuses it".into());
    }
    let seconds: f64 = start.elapsed().as_secs_f64();
    let code: String = fs::read_to_string(&output)?;
    fs::remove_file(&output)?;
    let bytes = |name: &&str| -> Option<usize> {
        let (before, after): (&str, &str) = code.split_once(&format!(" {name}[] ="))?;
        let bits: usize = before.rsplit_once("int")?.1.parse().unwrap_or(32);
        Some(after.split_once('}')?.0.split(',').count() * bits / 8)
    };
    Ok(Cost {
        seconds,
        bytes: ARRAYS.iter().map(bytes).sum::<Option<usize>>().ok_or("Bison's output has another form")?,
    })
}
