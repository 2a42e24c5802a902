//! The rebuild after an edit to one action of the JavaScript example, beside that of oxc_parser after an edit to one function.

use crate::scratch::{Profile, Scratch, Time, root, run};
use crate::{Outcome, lr_dependencies};
use std::path::{Path, PathBuf};
use std::{fs, process::Command};

/// The release of oxc_parser, which its other crates share.
pub const OXC: &str = "0.140.0";
const ROUNDS: usize = 3;

/// A program that calls a parser, whose crate is copied into its folder `parser`.
struct Program {
    scratch: Scratch,
    /// The file that is edited, in that folder.
    file: &'static str,
    /// The expression in it that gets a statement before it.
    expression: &'static str,
}

impl Program {
    /// The best debug build after an edit, with all that Cargo and the compiler have kept of the one before.
    fn rebuild(&self) -> Outcome<Time> {
        let path: PathBuf = self.scratch.folder.join("parser").join(self.file);
        let text: String = fs::read_to_string(&path)?;
        if !text.contains(self.expression) {
            return Err(format!("{} has no `{}` to edit", path.display(), self.expression).into());
        }
        let build = |round: usize| -> Outcome<Time> {
            let edited: String = format!("{{ core::hint::black_box({round}); {} }}", self.expression);
            fs::write(&path, text.replacen(self.expression, &edited, 1))?;
            self.scratch.build(Profile::Debug)
        };
        build(0)?;
        let times: Vec<Time> = (1..=ROUNDS).map(build).collect::<Outcome<_>>()?;
        run(Command::new(self.scratch.binary(Profile::Debug)).arg("while (a) f<T>(<b/>);"))?;
        Ok(times.into_iter().min_by(|a, b| a.wall.total_cmp(&b.wall)).expect("there was a round"))
    }
}

/// The Tsx dialect alone.
pub fn ours() -> Outcome<Time> {
    let example: PathBuf = root().join("examples/javascript");
    let manifest: String = fs::read_to_string(example.join("Cargo.toml"))?;
    let own = manifest[manifest.find("[lib]").ok_or("the example has no library")?..].lines();
    let own: String = own.filter(|line| !line.contains(".workspace")).flat_map(|line| [line, "\n"]).collect();
    let folder: PathBuf = copy(&example, "lr-tsx")?;
    let package: &str = "[package]\nname = 'lr-javascript'\nedition = '2024'";
    fs::write(folder.join("Cargo.toml"), format!("{package}\n{own}{}", lr_dependencies(true)))?;
    let dependency: &str = "lr-javascript = { path = 'parser', default-features = false, features = ['tsx'] }";
    let scratch = Scratch::new("lr", "lr-tsx", dependency, &[("src/main.rs", include_str!("../programs/tsx.rs"))])?;
    Program { scratch, file: "grammar/statements.rs", expression: "StmtKind::While(test, body)" }.rebuild()
}

pub fn oxc() -> Outcome<Time> {
    let main: [(&str, &str); 1] = [("src/main.rs", include_str!("../programs/oxc.rs"))];
    let others: String = format!("oxc_allocator = '={OXC}'\noxc_span = '={OXC}'");
    let fetched = Scratch::new("peers", "oxc-fetched", &format!("oxc_parser = '={OXC}'\n{others}"), &main)?;
    let metadata: String = fetched.cargo(&["metadata", "--format-version=1"])?;
    let source = metadata.split('"').filter_map(|text| text.strip_suffix("/Cargo.toml"));
    let mut source = source.filter(|folder| folder.ends_with(&format!("oxc_parser-{OXC}")));
    copy(Path::new(source.next().ok_or("Cargo has not fetched oxc_parser")?), "oxc-tsx")?;
    let scratch = Scratch::new("peers", "oxc-tsx", &format!("oxc_parser.path = 'parser'\n{others}"), &main)?;
    let expression: &str = "Statement::new_while_statement(self.end_span(span), test, body, self)";
    Program { scratch, file: "src/js/statement.rs", expression }.rebuild()
}

/// Copies the crate in `source` into the scratch crate of this `name`, and returns its folder there.
fn copy(source: &Path, name: &str) -> Outcome<PathBuf> {
    let folder: PathBuf = Scratch::base().join(name).join("parser");
    fs::create_dir_all(&folder)?;
    run(Command::new("cp").arg("-R").arg(source.join(".")).arg(&folder))?;
    Ok(folder)
}
