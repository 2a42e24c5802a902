//! `lr test`.

use crate::{Ran, command, finish};
use std::fs;
use tempfile::TempDir;

const LIST: &str = r##"grammar! { grammar G;
    tokens { skip r"[ \r\n]+", skip Comment = r"#[^\n]*", Word = r"\w+", Text = r"'[^']*'", #[scan(f)] Long = "<" }
    pub list { "[" items:sep<(Word | Text | Long | list), ","> "]" } }"##;

/// A folder with the grammar `g.rs`, and these files in `in`.
pub struct Project(pub TempDir);

impl Project {
    pub fn new(grammar: &str, files: &[(&str, &str)]) -> Self {
        let project = Self(tempfile::tempdir().unwrap());
        fs::write(project.0.path().join("g.rs"), grammar).unwrap();
        fs::create_dir(project.0.path().join("in")).unwrap();
        files.iter().for_each(|(name, text)| project.write(name, text));
        project
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.0.path().join("in").join(name), content).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join("in").join(name)).unwrap()
    }

    pub fn run(&self, args: &[&str]) -> Ran {
        finish(command(self.0.path()).args(args))
    }

    #[track_caller]
    fn test(&self, flags: &[&str], code: i32, piece: &str) -> Ran {
        let ran = self.run(&[&["test", "g.rs", "in"], flags].concat());
        assert!(ran.code == code && (ran.stdout.contains(piece) || ran.stderr.contains(piece)), "{ran:#?}");
        ran
    }
}

/// Users have such files, so only a better message or repair may change this text.
#[test]
fn version_1_of_the_format() {
    let grammar = r##"grammar! { grammar G; #[bytes]
        tokens { skip r"[ \n]+", skip Comment = r"#.*", skip "~", Text = r"'[^']*'", layout { newline End; } }
        pub file { (lines:line End)* }
        line { text:Text, "go" "\"" inner:line } }"##;
    let project = Project::new(grammar, &[]);
    project.write("a", b"'\"\\\t\r\n\x1b\xff \xc3\xa9\xe2\x80\xae\xc2\xa0' ~ # b \ngo ''\n'' ?\ngo");
    project.test(&["--update"], 0, "1 snapshot written");
    let wanted = r##"lr snapshot 1
file
  lines: line
    text: Text "'\"\\\t\r\n\u{1b}\xff é\u{202e}\u{a0}'"
  End
  (skipped) "~"
  (skipped) Comment "# b"
  lines: line
    "go"
    (missing) "\""
    inner: line
      (error) UnexpectedToken: expected `"`, found Text; inserted `"`
      text: Text "''"
  End
  lines: line
    text: Text "''"
  End
  (error) InvalidToken: expected the end of the line, found an invalid token; deleted the invalid token
  (damaged) "?"
  (damaged) "go"
(error) UnexpectedEnd: expected `"`, found end of input; abandoned the unfinished part before it
"##;
    assert_eq!(project.read("a.tree"), wanted);
}

#[test]
fn a_small_edit_gives_a_small_difference() {
    let items = "a,\n".repeat(50);
    let project = Project::new(LIST, &[("a", &format!("[{items}b c]")), ("b", "[]"), (".hidden", "?")]);
    project.test(&[], 1, "a.tree is missing; `--update` writes it");
    project.test(&["--update"], 0, "2 snapshots written, 0 unchanged");
    project.test(&[], 0, "2 passed, 0 failed");
    project.write("a", format!("\n\n  [longer, {items}b c]"));
    let ran = project.test(&[], 1, "1 passed, 1 failed");
    let changes: Vec<&str> = ran.stdout.lines().skip(2).filter(|line| line.starts_with(['+', '-'])).collect();
    assert_eq!(changes, ["+  items: Word \"longer\"", "+  \",\""]);
    project.test(&["--update"], 0, "1 snapshot written, 1 unchanged");
    project.test(&[], 0, "2 passed");
}

#[test]
fn git_may_change_the_line_ends_of_both_files() {
    let (lf, crlf) = ("[ # a\n'b\nc']\n", "[ # a\r\n'b\r\nc']\r\n");
    let project = Project::new(LIST, &[("lf", lf), ("crlf", crlf), ("mixed", "['a\r\nb\nc']")]);
    project.test(&["--update"], 0, "3 snapshots written");
    for (name, start, text) in
        [("lf", "1\n", r"'b\nc'"), ("crlf", "1 crlf\n", r"'b\r\nc'"), ("mixed", "1\n", r"'a\r\nb\nc'")]
    {
        let snapshot = project.read(&format!("{name}.tree"));
        assert!(snapshot.starts_with(&format!("lr snapshot {start}")) && snapshot.contains(text), "{snapshot}");
        project.write(&format!("{name}.tree"), format!("\u{feff}{}", snapshot.trim_end().replace('\n', " \r\n")));
    }
    project.write("lf", crlf);
    project.write("crlf", lf);
    project.test(&[], 0, "3 passed");
    project.test(&["--update"], 0, "0 snapshots written");
}

#[test]
fn what_is_no_snapshot_of_this_release_is_left_alone() {
    for (text, cause) in [("lr snapshot 2 more\nlist\n", "a later release"), ("(my, own);\n", "its first line is not")]
    {
        let project = Project::new(LIST, &[("a", "[]"), ("a.tree", text), ("b", "[]"), ("b.tree", "")]);
        project.test(&[], 2, cause);
        project.test(&["--update"], 2, cause);
        assert!(project.read("a.tree") == text && project.read("b.tree").starts_with("lr snapshot 1\n"));
    }
}

#[test]
fn a_mistake_is_named_and_the_other_files_go_on() {
    let project = Project::new(LIST, &[("gone.tree", "")]);
    project.test(&[], 2, "in has no input");
    project.write("a", b"[\n\xff]");
    project.write("b", "[<]");
    project.write("c", "[]");
    let ran = project.test(&["--update"], 2, "1 snapshot written");
    for piece in ["gone.tree is the snapshot of no input", "line 2 is not UTF-8", "`Long` has a `#[scan]` function"] {
        assert!(ran.stderr.contains(piece), "{ran:#?}");
    }
    project.test(&["none"], 2, "cannot read none");
    project.test(&["-"], 2, "standard input has no snapshot");
    assert_eq!(project.run(&["test", "g.rs", "in/c"]).stdout, "1 passed, 0 failed\n");
    project.write("c.tree", "lr snapshot 1\n\x1b[2J\n");
    assert!(!project.test(&[], 2, "-\\u{1b}[2J").stdout.contains('\x1b'));
}

#[test]
fn a_deep_tree_has_a_snapshot_of_linear_size() {
    let project = Project::new(LIST, &[("a", &("[".repeat(5000) + &"]".repeat(5000)))]);
    project.test(&["--update"], 0, "written");
    assert!(project.read("a.tree").len() < 1_000_000 && project.read("a.tree").contains("\n[+4960] items: list\n"));
    project.write("a", "[]");
    assert!(project.test(&[], 1, "more lines").stdout.lines().count() < 210);
}

#[cfg(unix)]
#[test]
fn an_update_that_is_cut_short_leaves_the_old_snapshot() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let project = Project::new(LIST, &[("a", "[]")]);
    project.test(&["--update"], 0, "written");
    let (old, path) = (project.read("a.tree"), project.0.path().join("in/a.tree"));
    project.write("a", format!("[{}b]", "a,".repeat(2000)));
    // Past the limit on the size of a file, a write fails if the signal is ignored, and otherwise ends the process.
    for (trap, code) in [("trap '' XFSZ;", 2), ("", -1)] {
        let script = format!("{trap} ulimit -c 0; ulimit -f 4; exec \"$0\" test --update g.rs in");
        let mut shell = std::process::Command::new("sh");
        let ran = finish(shell.current_dir(&project.0).args(["-c", &script, env!("CARGO_BIN_EXE_lr")]));
        assert_eq!((ran.code, &project.read("a.tree")), (code, &old), "{ran:#?}");
    }
    fs::set_permissions(&path, PermissionsExt::from_mode(0o444)).unwrap();
    project.test(&["--update"], 2, "it is read-only");
    fs::set_permissions(&path, PermissionsExt::from_mode(0o640)).unwrap();
    fs::rename(&path, project.0.path().join("kept")).unwrap();
    symlink("../kept", &path).unwrap();
    project.test(&["--update"], 0, "1 snapshot written");
    assert!(path.is_symlink() && fs::metadata(&path).unwrap().permissions().mode() & 0o777 == 0o640);
    project.test(&[], 0, "1 passed");
}
