//! Every `$ lr …` in a console block of the README or docs/*.md prints what the page shows.
//!
//! A code block is a file if the paragraph before it ends in its name and a colon, as "this `calc.y`:" does.
//! Standard output is shown before standard error. A line that is just `…` stands for any number of lines.

use crate::markdown::fences;
use crate::{Ran, command, finish};
use std::fs;
use std::path::Path;
use std::process::Command;

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

fn matches(shown: &[&str], printed: &[&str]) -> bool {
    match shown {
        [] => printed.is_empty(),
        ["…", rest @ ..] => (0..=printed.len()).any(|skipped| matches(rest, &printed[skipped..])),
        [line, rest @ ..] => printed.first() == Some(line) && matches(rest, &printed[1..]),
    }
}

fn lines(text: &str) -> Vec<&str> {
    text.trim_end().lines().map(str::trim_end).collect()
}

/// Runs one command, and gives what the page shows for it and what came of it.
///
/// A command may send its output to a file, or name a file of the repository.
fn replay(folder: &Path, root: &Path, example: &str) -> (String, Ran) {
    let (line, shown) = example.split_once('\n').unwrap_or((example, ""));
    let (arguments, target) = line.rsplit_once(" > ").filter(|(_, to)| !to.contains(['\'', '"'])).unwrap_or((line, ""));
    let words = shlex::split(arguments).unwrap();
    for word in words.iter().filter(|word| Path::new(word).is_relative() && root.join(word).is_file()) {
        fs::create_dir_all(folder.join(word).parent().unwrap()).unwrap();
        fs::copy(root.join(word), folder.join(word)).unwrap();
    }
    let mut ran = finish(command(folder).args(&words[1..]));
    if !target.is_empty() {
        fs::write(folder.join(target), std::mem::take(&mut ran.stdout)).unwrap();
    }
    (shown.into(), ran)
}

/// Replays each command in the manual at `root`, and asserts that it `passes`.
fn check_manual(root: &Path, passes: fn(&str, &Ran) -> bool) {
    let pages = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = pages.chain([root.join("README.md")]);
    let mut count = 0;
    for page in pages.filter(|path| path.extension().is_some_and(|extension| extension == "md")) {
        let folder = tempfile::tempdir().unwrap();
        let text = fs::read_to_string(page).unwrap().replace("\r\n", "\n");
        for (before, language, body) in fences(&text) {
            if language == "console" {
                for example in format!("\n{body}").split("\n$ ").filter(|example| example.starts_with("lr ")) {
                    let (shown, ran) = replay(folder.path(), root, example);
                    assert!(passes(&shown, &ran), "$ {example}\n--- printed\n{}{}", ran.stdout, ran.stderr);
                    count += 1;
                }
            } else if let Some((_, name)) = before.trim_end().strip_suffix("`:").and_then(|it| it.rsplit_once('`'))
                && name.contains('.')
                && !name.trim_start_matches("tests/").contains([' ', '/'])
            {
                fs::create_dir_all(folder.path().join(name).parent().unwrap()).unwrap();
                fs::write(folder.path().join(name), body).unwrap();
            }
        }
    }
    assert!(count > 0);
}

#[test]
fn console_blocks_are_true() {
    check_manual(Path::new(ROOT), |shown, ran| matches(&lines(shown), &lines(&(ran.stdout.clone() + &ran.stderr))));
}

/// The wording of messages may change, so only a refusal counts.
#[test]
#[ignore = "needs git and the repository's history"]
fn the_commands_of_each_release_still_run() {
    for release in ["9e1c76e", "1c093e0"] {
        let folder = tempfile::tempdir().unwrap();
        let archive = folder.path().join("release.tar");
        assert_eq!(
            finish(Command::new("git").current_dir(ROOT).args(["archive", release, "-o"]).arg(&archive)).code,
            0
        );
        assert_eq!(finish(Command::new("tar").current_dir(&folder).arg("-xf").arg(&archive)).code, 0);
        check_manual(folder.path(), |shown, ran| matches!(ran.code, 0 | 1) || ran.code == 2 && shown.contains("error"));
    }
}
