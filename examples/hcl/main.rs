//! Checks files of HCL, such as Terraform's: `cargo run --example hcl -- [FILE]...`
//!
//! It prints how many attributes and blocks each file has, or else its errors, and then exits with 1.

mod grammar;
mod repeats;

use grammar::Hcl;
use lr_runtime::{Lines, NodeKind, Tree};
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

/// Reports on `source`, and returns whether it is valid.
fn check(path: &Path, source: &str) -> io::Result<bool> {
    let source: &str = source.strip_prefix('\u{feff}').unwrap_or(source);
    let tree: Tree<'_> = Hcl::file().tree(source);
    let (path, repeats) = (path.display(), repeats::repeats(&tree));
    let mut lines = Lines::new(source);
    for error in tree.errors() {
        eprintln!("{path}:{}", error.display_in(&mut lines));
    }
    for name in &repeats {
        eprintln!("{path}:{}", lines.display(name.span(), &format!("`{}` is set twice", name.text())));
    }
    let is_valid: bool = tree.errors().is_empty() && repeats.is_empty();
    if is_valid {
        let count: usize = tree.root().children().filter(|child| child.kind() == NodeKind::Rule).count();
        writeln!(io::stdout(), "{path}: {count} top-level {}", if count == 1 { "item" } else { "items" })?;
    }
    Ok(is_valid)
}

fn main() -> ExitCode {
    let paths: Vec<PathBuf> = env::args_os().skip(1).map(PathBuf::from).collect();
    let mut all_good: bool = !paths.is_empty() || check(Path::new("built-in"), BUILT_IN).unwrap_or(false);
    for path in &paths {
        let done: io::Result<bool> = fs::read_to_string(path).and_then(|source| check(path, &source));
        all_good &= done.inspect_err(|error| eprintln!("{}: {error}", path.display())).unwrap_or(false);
    }
    if all_good { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
