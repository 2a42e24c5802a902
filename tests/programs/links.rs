//! The links between the pages of the manual lead somewhere, and the README lists every page.

use crate::ROOT;
use std::fs;
use std::path::{Path, PathBuf};

fn manual() -> Vec<PathBuf> {
    let files = fs::read_dir(Path::new(ROOT).join("docs")).unwrap().map(|entry| entry.unwrap().path());
    files.filter(|file| file.extension().is_some_and(|extension| extension == "md")).collect()
}

/// The text of `page` outside its code blocks.
fn prose(page: &Path) -> String {
    fs::read_to_string(page).unwrap().split("\n```").step_by(2).collect()
}

/// The anchor that a heading gets.
fn anchor(heading: &str) -> String {
    let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
    words.chars().filter(|&c| c.is_alphanumeric() || c == '-' || c == '_').collect()
}

#[test]
fn every_link_resolves() {
    let mut count = 0;
    for page in manual().into_iter().chain(["README.md", "tests/api/README.md"].map(|page| Path::new(ROOT).join(page)))
    {
        let text: String = prose(&page).split('`').step_by(2).collect();
        let links = text.split("](").skip(1).map(|rest| rest.split(')').next().unwrap());
        for link in links.filter(|link| !link.contains("://")) {
            let (file, fragment) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let has_heading = || prose(&target).lines().any(|line| line.starts_with('#') && anchor(line) == fragment);
            assert!(target.exists() && (fragment.is_empty() || has_heading()), "{}: {link}", page.display());
            count += 1;
        }
    }
    assert!(count > 0);
}

#[test]
fn the_readme_lists_every_page() {
    let readme = prose(&Path::new(ROOT).join("README.md"));
    for page in manual() {
        let row = format!("\n| [docs/{}]", page.file_name().unwrap().display());
        assert!(readme.contains(&row), "the README's table has no row for {}", page.display());
    }
}
