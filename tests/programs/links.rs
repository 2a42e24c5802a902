//! The links between the pages of the manual lead somewhere, and the README lists every page.

use crate::ROOT;
use pulldown_cmark::{Event, Options, Parser, Tag};
use std::fs;
use std::path::{Path, PathBuf};

fn manual() -> Vec<PathBuf> {
    let files = fs::read_dir(Path::new(ROOT).join("docs")).unwrap().map(|entry| entry.unwrap().path());
    files.filter(|file| file.extension().is_some_and(|extension| extension == "md")).collect()
}

/// Where the links of `page` lead, and the anchors of its headings.
fn outline(page: &Path) -> (Vec<String>, Vec<String>) {
    let text = fs::read_to_string(page).unwrap();
    let (mut links, mut anchors) = (Vec::new(), Vec::new());
    for (event, range) in Parser::new_ext(&text, Options::ENABLE_TABLES).into_offset_iter() {
        match event {
            Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => links.push(dest_url.to_string()),
            Event::Start(Tag::Heading { .. }) => anchors.push(anchor(&text[range])),
            _ => {}
        }
    }
    (links, anchors)
}

/// The anchor that a heading gets.
fn anchor(heading: &str) -> String {
    let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
    words.chars().filter(|&c| c.is_alphanumeric() || c == '-' || c == '_').collect()
}

#[test]
fn every_link_resolves() {
    let mut count = 0;
    for page in manual()
        .into_iter()
        .chain(["CHANGELOG.md", "README.md", "tests/api/README.md"].map(|page| Path::new(ROOT).join(page)))
    {
        for link in outline(&page).0.iter().filter(|link| !link.contains("://")) {
            let (file, fragment) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let has_heading = || outline(&target).1.iter().any(|anchor| anchor == fragment);
            assert!(target.exists() && (fragment.is_empty() || has_heading()), "{}: {link}", page.display());
            count += 1;
        }
    }
    assert!(count > 0);
}

#[test]
fn the_readme_lists_every_page() {
    let readme = fs::read_to_string(Path::new(ROOT).join("README.md")).unwrap();
    for page in manual() {
        let row = format!("\n| [docs/{}]", page.file_name().unwrap().display());
        assert!(readme.contains(&row), "the README's table has no row for {}", page.display());
    }
}
