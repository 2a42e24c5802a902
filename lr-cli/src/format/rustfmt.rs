//! Asks rustfmt for its settings, and for the spacing of pieces of Rust. Without it, they stay as they are.

use super::atoms::{Atom, atoms};
use super::code::{Code, Kind, respace};
use super::syntax::Syntax;
use lr_runtime::Tree;
use std::io::Write;
use std::path::Path;
use std::process::{Child, Command, Output, Stdio};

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
}

impl<'a> Rustfmt<'a> {
    /// Asks rustfmt for its settings in `folder`.
    pub fn new(folder: &'a Path) -> Self {
        let config: Option<String> = run(folder, &["--print-config", "current", "./file.rs"], "").ok();
        let get = |key: &str| config.as_ref()?.lines().find_map(|line| line.strip_prefix(key)?.strip_prefix(" = "));
        let number = |key: &str, default: usize| get(key).and_then(|value| value.parse().ok()).unwrap_or(default);
        let style = Style {
            width: number("max_width", 100),
            tab: number("tab_spaces", 4).clamp(1, 16),
            hard_tabs: get("hard_tabs") == Some("true"),
        };
        Self { folder: config.is_some().then_some(folder), style }
    }

    /// Gives each of `pieces` the gaps that rustfmt would. They go in one file, less those that it cannot parse.
    pub fn respace(&self, mut pieces: Vec<Piece<'_, '_>>) {
        pieces.retain(|(_, atoms)| atoms.len() > 1 && depth(atoms) <= DEEPEST);
        for _ in 0..MOST_RUNS {
            let Some(folder) = self.folder.filter(|_| !pieces.is_empty()) else { return };
            let items: Vec<String> = pieces.iter().map(|(code, atoms)| self.item(code, atoms)).collect();
            let blamed: Vec<usize> = match run(folder, &["--edition", "2024", "--config", OVERRIDES], &items.concat()) {
                Ok(formatted) => return self.copy_gaps(&formatted, &mut pieces).unwrap_or(()),
                Err(lines) if lines.is_empty() => return,
                Err(lines) => lines,
            };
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

/// What rustfmt prints for `input`, or else the lines that it blames. As for `cargo fmt`, `RUSTFMT` may name the program.
fn run(folder: &Path, arguments: &[&str], input: &str) -> Result<String, Vec<usize>> {
    let mut command = Command::new(std::env::var_os("RUSTFMT").unwrap_or_else(|| "rustfmt".into()));
    command.args(arguments).current_dir(folder).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child: Child = command.spawn().map_err(|_| Vec::new())?;
    // It reads all of its input before it writes much. If it stops early, it prints no result.
    _ = child.stdin.take().map(|mut pipe| pipe.write_all(input.as_bytes()));
    let Output { stdout, stderr, .. } = child.wait_with_output().map_err(|_| Vec::new())?;
    String::from_utf8(stdout).ok().filter(|text| !text.is_empty()).ok_or_else(|| {
        let messages = String::from_utf8_lossy(&stderr);
        messages.split("<stdin>:").skip(1).filter_map(|place| place.split(':').next()?.parse().ok()).collect()
    })
}
