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

/// How a crate is built.
#[derive(Clone, Copy, PartialEq)]
pub enum Profile {
    Debug,
    Release,
}

impl Profile {
    /// As its folder is named.
    pub fn name(self) -> &'static str {
        if self == Profile::Debug { "debug" } else { "release" }
    }
}

/// A short build is repeated, up to this many times, until the builds have taken [`ENOUGH_SECONDS`].
const ROUNDS: usize = 3;
const ENOUGH_SECONDS: f64 = 5.0;

/// A binary crate that is a workspace of its own.
pub struct Scratch {
    name: String,
    /// Where its manifest is.
    pub folder: PathBuf,
    target: PathBuf,
    /// The files under `src`.
    sources: Vec<(PathBuf, String)>,
}

impl Scratch {
    /// The folder that holds them all.
    pub fn base() -> PathBuf {
        root().join("bench/target/scratch")
    }

    /// `manifest` follows `[dependencies]`. Crates of one `group` share their built dependencies.
    pub fn new(group: &str, name: &str, manifest: &str, files: &[(&str, impl AsRef<str>)]) -> Outcome<Self> {
        let base: PathBuf = Self::base();
        let folder: PathBuf = base.join(name);
        fs::create_dir_all(folder.join("src"))?;
        let package: String = format!("[workspace]\n[package]\nname = \"{name}\"\nedition = \"2024\"\n");
        fs::write(folder.join("Cargo.toml"), format!("{package}[dependencies]\n{manifest}\n"))?;
        // The versions that the other benchmarks use.
        fs::copy(root().join("bench/Cargo.lock"), folder.join("Cargo.lock"))?;
        files.iter().try_for_each(|(path, text)| fs::write(folder.join(path), text.as_ref()))?;
        let sources = files.iter().filter(|(path, _)| path.starts_with("src/"));
        let sources: Vec<(PathBuf, String)> =
            sources.map(|(path, text)| (folder.join(path), text.as_ref().into())).collect();
        let scratch: Self = Self { name: name.into(), folder, target: base.join(format!("target-{group}")), sources };
        scratch.cargo(&["fetch"])?;
        Ok(scratch)
    }

    /// What Cargo prints, run in its folder.
    pub fn cargo(&self, arguments: &[&str]) -> Outcome<String> {
        run(Command::new("cargo").args(arguments).current_dir(&self.folder).env("CARGO_TARGET_DIR", &self.target))
    }

    /// A build of whatever is out of date.
    pub fn build(&self, profile: Profile) -> Outcome<Time> {
        let before: f64 = children_seconds()?;
        let start = Instant::now();
        self.cargo(&["build", "--offline", "--profile", if profile == Profile::Debug { "dev" } else { "release" }])?;
        Ok(Time { wall: start.elapsed().as_secs_f64(), processor: children_seconds()? - before })
    }

    /// A debug build of the crate and all its dependencies.
    pub fn build_all(&self) -> Outcome<Time> {
        self.cargo(&["clean"])?;
        self.build(Profile::Debug)
    }

    /// The best of a few builds of the crate alone, with no incremental state. A build script is run but not compiled.
    pub fn rebuild(&self, profile: Profile) -> Outcome<Time> {
        self.sources.iter().try_for_each(|(path, _)| fs::write(path, ""))?;
        fs::write(self.folder.join("src/main.rs"), "fn main() {}")?;
        self.build(profile)?;
        let incremental: PathBuf = self.target.join(profile.name()).join("incremental");
        let mut times: Vec<Time> = Vec::new();
        while times.len() < ROUNDS && times.iter().map(|time| time.wall).sum::<f64>() < ENOUGH_SECONDS {
            self.sources.iter().try_for_each(|(path, text)| fs::write(path, text))?;
            fs::remove_dir_all(&incremental)?;
            times.push(self.build(profile)?);
        }
        Ok(times.into_iter().min_by(|a, b| a.wall.total_cmp(&b.wall)).expect("there was a round"))
    }

    /// Where a build in this profile puts the program.
    pub fn binary(&self, profile: Profile) -> PathBuf {
        self.target.join(profile.name()).join(&self.name)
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
