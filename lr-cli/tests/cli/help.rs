//! `--help`, beside the listing in tests/api/ and the reference; and `lr completions`.

#[path = "../../../tests/api/listing.rs"]
mod listing;

use crate::{check, command, finish};
use regex::Regex;
use std::collections::BTreeSet;
use std::path::Path;

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

fn help(args: &[&str]) -> String {
    finish(command(Path::new(".")).args(args)).stdout
}

fn commands() -> Vec<String> {
    let overview = help(&["--help"]);
    let listed = overview.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names = listed.map_while(|line| line.split_whitespace().next()).filter(|&name| name != "help");
    let names: Vec<String> = names.map(String::from).collect();
    assert!(names.contains(&"trace".into()), "{overview}");
    names
}

/// The usage line of a command, each argument and flag, each value that one may have, and each default of one word.
fn interface(words: &[&str]) -> Vec<String> {
    let text = help(&[words, &["-h"]].concat());
    let name = [&["lr"], words].concat().join(" ");
    let entry = Regex::new(r"(?m)^ +([-<\[]\S*(?: \S+)*)  +(.*)").unwrap();
    let values = Regex::new(r"\[possible values: (.*?)\]").unwrap();
    let default = Regex::new(r"\[default: (\w+)\]").unwrap();
    let usage = text.lines().find_map(|line| line.strip_prefix("Usage: ")).unwrap();
    let mut lines = vec![usage.replace("lr.exe", "lr")];
    for (_, [flag, about]) in entry.captures_iter(&text).map(|found| found.extract()) {
        lines.push(format!("{name}: {flag}"));
        lines.extend(default.captures(about).map(|found| format!("{name}: {flag} is {} by default", &found[1])));
        if let Some(found) = values.captures(about) {
            lines.extend(found[1].split(", ").map(|value| format!("{name}: {flag} may be {value}")));
        }
    }
    lines
}

#[test]
fn every_command_has_an_example_and_is_completed() {
    let names = commands();
    let names: Vec<&str> = names.iter().map(String::as_str).collect();
    for name in &names {
        assert!(help(&[name, "--help"]).contains(&format!("\n  lr {name} ")), "no example for {name}");
    }
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        check(&["completions", shell], "", 0, &names, &[]);
    }
}

#[test]
fn the_listing_has_every_command_and_flag() {
    let found = commands().iter().flat_map(|name| interface(&[name])).chain(interface(&[])).collect();
    listing::compare(&Path::new(ROOT).join("tests/api/lr.txt"), &found);
}

/// A flag is described in its command's section, or before all of those.
#[test]
fn the_reference_has_the_flags_of_each_command_and_no_others() {
    let page = std::fs::read_to_string(Path::new(ROOT).join("docs/cli.md")).unwrap();
    let flag = Regex::new(r"[ `](--[a-z][a-z0-9-]*)").unwrap();
    let flags = |text: &str| -> BTreeSet<String> { flag.captures_iter(text).map(|found| found[1].into()).collect() };
    let sections: Vec<&str> = page.split("\n## `lr ").collect();
    let names = commands();
    assert_eq!(sections.len() - 1, names.len());
    for name in names {
        let section = sections.iter().find(|section| section.starts_with(&format!("{name}`"))).expect(&name);
        let (real, described) = (flags(&interface(&[&name]).join("\n")), flags(section));
        let missing: Vec<_> = (&(&real - &described) - &flags(sections[0])).into_iter().collect();
        assert!(missing.is_empty(), "docs/cli.md lacks {missing:?} of `lr {name}`");
        assert!(described.is_subset(&real), "`lr {name}` has no {:?}", &described - &real);
    }
}
