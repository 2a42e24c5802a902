//! Which LALRPOP a file is written for. That decides how its patterns match, and a few details of its errors.

use std::path::{Path, PathBuf};

/// The 22 of 0.22.1, as the nearest manifest or lock file around the file at `path` has it.
pub fn minor_version(path: &str) -> Option<u32> {
    let path: PathBuf = Path::new(path).canonicalize().ok()?;
    let files = path.ancestors().skip(1).flat_map(|folder| ["Cargo.toml", "Cargo.lock"].map(|name| folder.join(name)));
    files.filter_map(|file| std::fs::read_to_string(file).ok()).find_map(|text| in_toml(&text))
}

/// Finds the version on the line that names lalrpop-util, or in the table that such a line starts.
fn in_toml(text: &str) -> Option<u32> {
    let mut is_in_table: bool = false;
    for line in text.lines().map(|line| line.replace(' ', "")) {
        if line.starts_with('[') || line.starts_with("name=") {
            is_in_table = line.ends_with(".lalrpop-util]") || line == "name=\"lalrpop-util\"";
        } else if (line.starts_with("lalrpop-util") || is_in_table && line.starts_with("version"))
            && let Some(rest) =
                line.split(['"', '\'']).find_map(|it| it.trim_start_matches(['^', '~', '=']).strip_prefix("0."))
        {
            return rest.split(|letter: char| !letter.is_ascii_digit()).next()?.parse().ok();
        }
    }
    None
}
