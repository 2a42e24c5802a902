//! Asks rustfmt for its settings, and for the spacing of pieces of Rust. Without it, they stay as they are.

use super::atoms::{Atom, atoms};
use super::code::{Code, Kind, respace};
use super::edition;
use super::syntax::Syntax;
use crate::outcome::Failure;
use crate::render;
use lr_runtime::Tree;
use std::io::{self, Write};
use std::path::Path;
use std::process::{Child, Command, Output, Stdio};
use toml::{Table, Value};

/// The name of each item that holds a piece.
const MARKER: &str = "__lr";

/// Settings under which rustfmt would change tokens, or write white space that is not counted in spaces.
const OVERRIDES: &str = "hard_tabs=false,newline_style=Unix,use_field_init_shorthand=false,use_try_shorthand=false,\
    reorder_imports=false,reorder_modules=false,merge_derives=false,remove_nested_parens=false";

/// How often rustfmt is run to find the pieces that it cannot parse.
const MOST_RUNS: usize = 100;

/// rustfmt can take exponential time, so it is given no piece whose brackets nest deeper than this.
const DEEPEST: usize = 16;

/// The settings of rustfmt that apply to a grammar too.
#[derive(Clone, Copy, Debug)]
pub struct Style {
    /// The columns of a line.
    pub width: usize,
    /// The columns of one level of indentation.
    pub tab: usize,
    /// Whether lines are indented with tabs.
    pub hard_tabs: bool,
}

/// A piece of Rust, and its atoms.
pub type Piece<'p, 'a> = (Code, &'p mut [Atom<'a>]);

/// rustfmt, as it would run on the files of one folder.
#[derive(Clone, Copy, Debug)]
pub struct Rustfmt<'a> {
    /// `None` if it cannot be run.
    pub folder: Option<&'a Path>,
    /// Its settings there.
    pub style: Style,
    /// The edition that code is read and formatted in.
    pub edition: u16,
    /// Whether its settings turn off the formatting of a `grammar!`.
    pub skips_grammars: bool,
}

impl<'a> Rustfmt<'a> {
    /// What is used where rustfmt is not installed.
    pub const ABSENT: Self = Self {
        folder: None,
        style: Style { width: 100, tab: 4, hard_tabs: false },
        edition: 2024,
        skips_grammars: false,
    };

    /// Asks rustfmt for its settings in `folder`. It fails if rustfmt refuses them.
    pub fn new(folder: &'a Path) -> Result<Self, Failure> {
        let config: Table = match run(folder, &["--print-config", "current", "./file.rs"], "") {
            Ok(config) => config.parse().unwrap_or_default(),
            Err(cause) if run(folder, &["--version"], "").is_ok() => {
                return Err(Failure::Message(format!(
                    "rustfmt cannot read its settings for {}:\n{cause}",
                    folder.display()
                )));
            }
            Err(_) => {
                warn_of_unread_settings(folder);
                return Ok(Self::ABSENT);
            }
        };
        let number = |key: &str| -> Option<usize> { config.get(key)?.as_integer()?.try_into().ok() };
        let is_set = |key: &str| -> bool { config.get(key) == Some(&Value::Boolean(true)) };
        let style = Style {
            width: number("max_width").unwrap_or(Self::ABSENT.style.width),
            tab: number("tab_spaces").unwrap_or(Self::ABSENT.style.tab).clamp(1, 16),
            hard_tabs: is_set("hard_tabs"),
        };
        // rustfmt shows 2015 where its settings name no edition.
        let named: Option<u16> = config.get("edition").and_then(|it| it.as_str()?.parse().ok()).filter(|&it| it > 2015);
        let edition: u16 = edition::of_crate(folder).or(named).unwrap_or(Self::ABSENT.edition);
        let mut skipped = config.get("skip_macro_invocations").and_then(Value::as_array).into_iter().flatten();
        let skips_grammars: bool = is_set("disable_all_formatting")
            || skipped.any(|it| matches!(it.get("Name").unwrap_or(it).as_str(), Some("grammar" | "All" | "*")));
        Ok(Self { folder: Some(folder), style, edition, skips_grammars })
    }

    /// What rustfmt makes of the file `text`.
    pub fn whole_file(&self, text: &str) -> Result<String, Failure> {
        let folder: &Path = self.folder.ok_or_else(|| Failure::Message("rustfmt is not installed".into()))?;
        run(folder, &["--edition", &self.edition.to_string()], text)
            .map_err(|cause| Failure::Message(format!("rustfmt cannot format this:\n{cause}")))
    }

    /// Gives each of `pieces` the gaps that rustfmt would. They go in one file, less those that it cannot parse.
    pub fn respace(&self, mut pieces: Vec<Piece<'_, '_>>) {
        let Some(folder) = self.folder else { return };
        pieces.retain(|(_, atoms)| atoms.len() > 1 && depth(atoms) <= DEEPEST);
        for _ in 0..MOST_RUNS {
            if pieces.is_empty() {
                return;
            }
            let items: Vec<String> = pieces.iter().map(|(code, atoms)| self.item(code, atoms)).collect();
            let arguments: [&str; 4] = ["--edition", &self.edition.to_string(), "--config", OVERRIDES];
            let messages: String = match run(folder, &arguments, &items.concat()) {
                Ok(formatted) => return self.copy_gaps(&formatted, &mut pieces).unwrap_or(()),
                Err(messages) => messages,
            };
            let places = messages.split("<stdin>:").skip(1);
            let blamed: Vec<usize> = places.filter_map(|place| place.split(':').next()?.parse().ok()).collect();
            if blamed.is_empty() {
                return;
            }
            let mut items = items.iter();
            let mut next: usize = 1;
            pieces.retain(|_| {
                let first: usize = next;
                next += items.next().map_or(0, |item| item.matches('\n').count());
                !blamed.iter().any(|line| (first..next).contains(line))
            });
        }
    }

    /// Gives `pieces` the gaps that they have in the `formatted` file.
    fn copy_gaps(&self, formatted: &str, pieces: &mut [Piece<'_, '_>]) -> Option<()> {
        let tree: Tree<'_> = Syntax::trees().tree(formatted);
        let all: Vec<Atom<'_>> = atoms(tree.root(), self.style.tab);
        let markers: Vec<usize> = (0..all.len()).filter(|&index| all[index].text == MARKER).collect();
        if markers.len() != pieces.len() || !tree.errors().is_empty() {
            return None;
        }
        for ((code, ours), marker) in pieces.iter_mut().zip(markers) {
            let first: usize = marker + surroundings(code.kind)[0].split(' ').count() - 1;
            let line: Option<&Atom<'_>> = all.get(..=first)?.iter().rfind(|atom| atom.before.breaks > 0);
            respace(ours, &all[first..], line.map_or(0, |atom| atom.before.columns));
        }
        Some(())
    }

    /// An item in which `code` has as much room as it will in its grammar.
    fn item(&self, code: &Code, atoms: &[Atom<'_>]) -> String {
        // An action that needs a line of its own is indented once more, and comes after `=> `.
        let level: usize = code.level + if code.kind == Kind::Expression { 2 } else { 0 };
        let [before, after]: [&str; 2] = surroundings(code.kind);
        let modules: usize = level.saturating_sub(before.matches('{').count());
        let mut text: String = "mod m {".repeat(modules) + &before.replace('_', MARKER) + "\n";
        text += &" ".repeat(level * self.style.tab);
        text += atoms[0].text;
        for (previous, atom) in atoms.iter().zip(&atoms[1..]) {
            // rustfmt gives up on a comment after a comma that has a line of its own.
            if previous.ends_line || !atom.is_separator() {
                let indent: usize = if atom.before.breaks > 0 { level * self.style.tab } else { 0 };
                text.extend(["\n".repeat(atom.before.breaks), " ".repeat(indent + atom.before.columns)]);
            }
            text += atom.text;
        }
        text + "\n" + after + &"}".repeat(modules) + "\n"
    }
}

/// What goes before a piece to make an item of it, with a space between tokens and `_` for its name; and what goes after.
fn surroundings(kind: Kind) -> [&'static str; 2] {
    match kind {
        Kind::Expression | Kind::Block => ["fn _ ( ) {", "}"],
        Kind::Type => ["type _ =", ";"],
        Kind::Pattern => ["fn _ ( ) { match x {", "=> {} } }"],
        Kind::Generic => ["fn _ <", ">() {}"],
        Kind::Predicate => ["fn _ ( ) where", "{}"],
    }
}

fn depth(atoms: &[Atom<'_>]) -> usize {
    let depths = atoms.iter().scan(0, |depth: &mut usize, atom| {
        *depth = *depth + usize::from(atom.is_opening()) - usize::from(atom.is_closing());
        Some(*depth)
    });
    depths.max().unwrap_or(0)
}

/// Warns if rustfmt, were it installed, would find settings for `folder`.
fn warn_of_unread_settings(folder: &Path) {
    let folder = folder.canonicalize().unwrap_or_default();
    let mut files = folder.ancestors().flat_map(|above| ["rustfmt.toml", ".rustfmt.toml"].map(|name| above.join(name)));
    if let Some(file) = files.find(|file| file.is_file()) {
        render::warning(&format!("rustfmt is not installed, so {} is not followed", file.display()));
    }
}

/// What rustfmt prints for `input`, or else why it prints nothing. As for `cargo fmt`, `RUSTFMT` may name the program.
fn run(folder: &Path, arguments: &[&str], input: &str) -> Result<String, String> {
    let mut command = Command::new(std::env::var_os("RUSTFMT").unwrap_or_else(|| "rustfmt".into()));
    command.args(arguments).current_dir(folder).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let finish = |mut child: Child| -> io::Result<Output> {
        // It reads all of its input before it writes much. If it stops early, it prints no result.
        _ = child.stdin.take().map(|mut pipe| pipe.write_all(input.as_bytes()));
        child.wait_with_output()
    };
    let Output { stdout, stderr, .. } = command.spawn().and_then(finish).map_err(|error| error.to_string())?;
    match String::from_utf8(stdout) {
        Ok(text) if !text.is_empty() => Ok(text),
        _ => Err(String::from_utf8_lossy(&stderr).trim_end().into()),
    }
}
