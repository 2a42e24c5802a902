//! Writes a crate under `bench/target/scratch`, builds it as a user would, and times that. Needs Linux's `/proc`.

use crate::Outcome;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::{fs, time::Instant};

/// The root of the repository.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).expect("this crate is two folders down")
}

/// What a build took, in seconds.
#[derive(Clone, Copy)]
pub struct Time {
    /// User and system time of Cargo and all that it started.
    pub processor: f64,
    /// By the clock.
    pub wall: f64,
}

/// A binary crate that is a workspace of its own.
pub struct Scratch {
    name: String,
    folder: PathBuf,
    target: PathBuf,
}

impl Scratch {
    /// `manifest` follows `[dependencies]`. Crates of one `group` share their built dependencies.
    pub fn new(group: &str, name: &str, manifest: &str, files: &[(&str, &str)]) -> Outcome<Self> {
        let base: PathBuf = root().join("bench/target/scratch");
        let folder: PathBuf = base.join(name);
        fs::create_dir_all(folder.join("src"))?;
        let package: String = format!("[workspace]\n[package]\nname = \"{name}\"\nedition = \"2024\"\n");
        fs::write(folder.join("Cargo.toml"), format!("{package}[dependencies]\n{manifest}\n"))?;
        // The versions that the other benchmarks use.
        fs::copy(root().join("bench/Cargo.lock"), folder.join("Cargo.lock"))?;
        files.iter().try_for_each(|(path, text)| fs::write(folder.join(path), text))?;
        let scratch: Self = Self { name: name.into(), folder, target: base.join(format!("target-{group}")) };
        scratch.cargo(&["fetch"])?;
        Ok(scratch)
    }

    fn cargo(&self, arguments: &[&str]) -> Outcome<String> {
        run(Command::new("cargo").args(arguments).current_dir(&self.folder).env("CARGO_TARGET_DIR", &self.target))
    }

    /// A debug build of whatever is out of date.
    pub fn build(&self) -> Outcome<Time> {
        let (start, before): (Instant, f64) = (Instant::now(), children_seconds()?);
        self.cargo(&["build", "--offline"])?;
        Ok(Time { processor: children_seconds()? - before, wall: start.elapsed().as_secs_f64() })
    }

    /// A debug build of the crate and all its dependencies.
    pub fn build_all(&self) -> Outcome<Time> {
        self.cargo(&["clean"])?;
        self.build()
    }

    /// A debug build of the crate alone, with no incremental state.
    pub fn rebuild(&self) -> Outcome<Time> {
        let main: PathBuf = self.folder.join("src/main.rs");
        let text: String = fs::read_to_string(&main)?;
        fs::write(&main, "fn main() {}")?;
        let dependencies: Outcome<Time> = self.build();
        fs::write(&main, text)?;
        dependencies?;
        self.cargo(&["clean", "--package", &self.name])?;
        self.build()
    }

    /// Builds in the release profile.
    pub fn release(&self) -> Outcome<PathBuf> {
        self.cargo(&["build", "--offline", "--release"])?;
        Ok(self.binary("release"))
    }

    /// Where a build in this profile puts the program.
    pub fn binary(&self, profile: &str) -> PathBuf {
        self.target.join(profile).join(&self.name)
    }

    /// The bytes of the crate's source with its macros expanded, without white space.
    pub fn expanded_bytes(&self) -> Outcome<usize> {
        let text: String = run(Command::new("cargo")
            .args(["rustc", "--offline", "--", "-Zunpretty=expanded"])
            .current_dir(&self.folder)
            .env("CARGO_TARGET_DIR", &self.target)
            .env("RUSTC_BOOTSTRAP", self.name.replace('-', "_")))?;
        Ok(text.split_whitespace().map(str::len).sum())
    }
}

/// What the command prints, if it succeeds.
pub fn run(command: &mut Command) -> Outcome<String> {
    let output: Output = command.output().map_err(|error| format!("{command:?}: {error}"))?;
    if !output.status.success() {
        eprintln!("{}", String::from_utf8_lossy(&output.stderr));
        return Err(format!("{command:?} failed").into());
    }
    Ok(String::from_utf8(output.stdout)?)
}

/// `cutime` and `cstime` of proc_pid_stat(5), which count hundredths of a second.
fn children_seconds() -> Outcome<f64> {
    let status: String = fs::read_to_string("/proc/self/stat")?;
    let fields: &str = status.rsplit(')').next().unwrap_or_default();
    Ok(fields.split_whitespace().skip(13).take(2).map(str::parse::<f64>).sum::<Result<f64, _>>()? / 100.0)
}
