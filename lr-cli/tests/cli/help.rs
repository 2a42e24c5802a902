//! `--help` and `lr completions`.

use crate::{check, command, finish};
use std::path::Path;

#[test]
fn every_command_has_an_example_and_is_completed() {
    let help = |args: &[&str]| finish(command(Path::new(".")).args(args).arg("--help")).stdout;
    let overview = help(&[]);
    let listed = overview.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names: Vec<_> =
        listed.map_while(|line| line.split_whitespace().next()).filter(|&name| name != "help").collect();
    assert!(names.contains(&"trace"), "{overview}");
    for name in &names {
        assert!(help(&[name]).contains(&format!("\n  lr {name} ")), "no example for {name}");
    }
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        check(&["completions", shell], "", 0, &names, &[]);
    }
}
