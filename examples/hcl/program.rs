//! Checks files of HCL, such as Terraform's: `cargo run --example hcl -- [--unused] [FILE]...`
//!
//! It prints how many attributes and blocks each file has, or else its errors, and then exits with 1. With `--unused`,
//! the files are one module, and a variable that none of them reads is an error too.

use lr_hcl::grammar::{Hcl, ast};
use lr_hcl::{repeats, unused};
use lr_runtime::{Lines, OwnedSyntax, Span};
use std::collections::HashSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

const BUILT_IN: &str = r#"region = "eu-west-1"

resource "server" "web" {
  tags = { for name in var.names : name => upper(name) }
  script = <<-END
    %{ for port in [80, 443] ~}
    listen ${port};
    %{ endfor ~}
  END
}
"#;

type Syntax = OwnedSyntax<ast::File<'static>>;

fn parse(source: &str) -> Syntax {
    Hcl::file().syntax(source.strip_prefix('\u{feff}').unwrap_or(source)).into_owned()
}

/// Reports on a file, and returns whether it is valid. If the variables that are `read` are given, it may declare no other.
fn check(path: &Path, syntax: &Syntax, read: Option<&HashSet<&str>>) -> bool {
    let (path, file) = (path.display(), syntax.root());
    let mut lines = Lines::new(file.text());
    for error in syntax.errors() {
        eprintln!("{path}:{}", error.display_in(&mut lines));
    }
    let repeats = repeats::repeats(file).into_iter().map(|it| (it.span(), format!("`{}` is set twice", it.text())));
    let unused = read.into_iter().flat_map(|read| unused::unused(file, read));
    let problems: Vec<(Span, String)> =
        repeats.chain(unused.map(|it| (it.span(), format!("the variable {} is never read", it.text())))).collect();
    for (span, message) in &problems {
        eprintln!("{path}:{}", lines.display(*span, message));
    }
    let count: usize = file.items().count();
    let items: &str = if count == 1 { "item" } else { "items" };
    syntax.errors().is_empty()
        && problems.is_empty()
        && writeln!(io::stdout(), "{path}: {count} top-level {items}").is_ok()
}

fn main() -> ExitCode {
    let mut paths: Vec<PathBuf> = env::args_os().skip(1).map(PathBuf::from).collect();
    let finds_unused: bool = paths.extract_if(.., |path| path == Path::new("--unused")).count() > 0;
    let mut files: Vec<(PathBuf, Syntax)> = Vec::new();
    if paths.is_empty() {
        files.push(("built-in".into(), parse(BUILT_IN)));
    }
    let mut all_good: bool = true;
    for path in paths {
        match fs::read_to_string(&path) {
            Ok(source) => files.push((path, parse(&source))),
            Err(error) => {
                eprintln!("{}: {error}", path.display());
                all_good = false;
            }
        }
    }
    let read: Option<HashSet<&str>> = finds_unused.then(|| unused::read(files.iter().map(|(_, file)| file.root())));
    for (path, syntax) in &files {
        all_good &= check(path, syntax, read.as_ref());
    }
    if all_good { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
