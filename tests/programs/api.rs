//! The public items of the libraries, read from the code headers of rustdoc's pages, are those listed in tests/api/.
//!
//! What a compiler may add is left out: blanket impls, the methods of traits, and unstable marker traits.

#[path = "../api/listing.rs"]
mod listing;

use crate::{ROOT, SCRATCH, run};
use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const LIBRARIES: [&str; 3] = ["lr-core", "lr-macros", "lr-runtime"];
const AUTO_TRAITS: [&str; 5] = ["Send", "Sync", "Unpin", "UnwindSafe", "RefUnwindSafe"];

/// What stands between each `open` and the `close` after it.
fn between<'a>(text: &'a str, open: &'a str, close: &'a str) -> impl Iterator<Item = &'a str> {
    text.split(open).skip(1).map(move |rest| rest.split_once(close).map_or(rest, |(inside, _)| inside))
}

/// The code in `html`, on one line however rustdoc broke it.
fn code(html: &str) -> String {
    let html = html.replace("<div", " <div").replace("</div>", " ");
    let text: String = html.split('<').map(|piece| piece.split_once('>').map_or(piece, |(_, text)| text)).collect();
    let entities = [("&lt;", "<"), ("&gt;", ">"), ("&#39;", "'"), ("&nbsp;", " "), ("&amp;", "&"), ("ⓘ", "")];
    let text = entities.iter().fold(text, |text, (from, to)| text.replace(from, to));
    let line = text.split_whitespace().collect::<Vec<_>>().join(" ");
    line.replace("( ", "(").replace(", )", ")").replace(", }", " }").trim_end_matches(',').into()
}

/// A page's declaration, then its impls and their members. Each variant of an enum has a line, so that more can come.
fn items(page: &str) -> Vec<String> {
    let page = page.split("id=\"blanket-implementations\"").next().unwrap();
    let (written, automatic) = page.split_once("id=\"synthetic-implementations\"").unwrap_or((page, ""));
    let declaration = code(between(page, "item-decl\">", "</pre>").next().expect("rustdoc's markup has changed"));
    let mut lines = vec![match declaration.split_once(" {") {
        Some((head, _)) if head.contains("pub enum") && head.contains("non_exhaustive") => head.into(),
        _ => declaration,
    }];
    let headers = |html| between(html, "class=\"code-header\">", "</h").map(code);
    let mut owner = String::new();
    for header in headers(written) {
        if header.starts_with("impl") {
            lines.extend((header.contains(" for ") && !header.contains("Structural")).then(|| header.clone()));
            owner = header;
        } else if owner.is_empty() {
            lines.push(format!("variant {header}"));
        } else if header.starts_with("pub ") || header.starts_with("type ") {
            // For a type from another crate, rustdoc writes its name where the source has `Self`.
            let name = owner.trim_start_matches("impl ");
            let header = header.replace(&format!("[{name}]"), "[Self]").replace(&format!("<{name}>"), "<Self>");
            lines.push(format!("{owner} {{ {header} }}"));
        }
    }
    let has = |name: &&&str| headers(automatic).any(|header| header.contains(&format!(" {name} for ")));
    lines.extend(AUTO_TRAITS.iter().filter(has).map(|name| format!("auto {name}")));
    lines
}

/// Documents the libraries with `flags`, and gives the items of each.
fn document(flags: &[&str]) -> [BTreeSet<String>; 3] {
    let target: PathBuf = Path::new(SCRATCH).join("api");
    // Cargo would not write the pages again for other features.
    fs::remove_dir_all(target.join("doc")).ok();
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(ROOT).args(["doc", "--offline", "--no-deps", "--target-dir"]).arg(&target).args(flags);
    let ran = run(cargo.args(LIBRARIES.map(|library| format!("--package={library}"))));
    assert_eq!(ran.status, Some(0), "{}", ran.stderr);
    LIBRARIES.map(|library| {
        let read =
            |page: &str| fs::read_to_string(target.join("doc").join(library.replace('-', "_")).join(page)).unwrap();
        let mut found = BTreeSet::new();
        for link in between(&read("all.html"), "class=\"all-items\">", "</ul>")
            .flat_map(|list| between(list, "href=\"", "</a>"))
        {
            let (page, name) = link.split_once("\">").unwrap();
            found.extend(items(&read(page)).iter().map(|item| format!("{name}: {item}")));
        }
        found
    })
}

/// Each feature, with the others that it turns on. The crates that it brings in (`dep:`) are not promised.
fn features(library: &str) -> Vec<String> {
    let manifest = fs::read_to_string(Path::new(ROOT).join(library).join("Cargo.toml")).unwrap();
    let lines = between(&manifest, "[features]", "\n[").flat_map(str::lines);
    let feature = |line: &str| {
        let (name, list) = line.split_once(" = ").expect("a feature is on one line");
        let others = list.trim_matches(['[', ']']).split(", ").filter(|other| !other.starts_with("\"dep:"));
        format!("feature {name} = [{}]", others.collect::<Vec<_>>().join(", "))
    };
    lines.filter(|line| !line.is_empty() && !line.starts_with('#')).map(feature).collect()
}

#[test]
fn the_listings_have_every_public_item() {
    let (bare, full) = (document(&["--no-default-features"]), document(&["--all-features"]));
    for ((library, bare), full) in LIBRARIES.iter().zip(bare).zip(full) {
        let optional = full.difference(&bare).map(|item| format!("{item} // with a feature"));
        let found = optional.chain(full.intersection(&bare).cloned()).chain(features(library)).collect();
        listing::compare(&Path::new(ROOT).join(format!("tests/api/{library}.txt")), &found);
    }
}
