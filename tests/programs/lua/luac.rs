//! The grammar against `luac5.4 -p`.

use super::grammar::Lua;
use super::save;
use super::syntax::{BAD, GOOD};
use crate::{loaded, run};
use bumpalo::Bump;
use std::{collections::BTreeSet, fs, process::Command};

/// Complaints of luac that are not about syntax.
const NOT_SYNTAX: [&str; 7] = [
    "multiple to-be-closed",
    "assign to const",
    "no visible label",
    "already defined",
    "jumps into the scope",
    "break outside",
    "outside a vararg function",
];

/// How many files both accepted, both refused, and luac gave up on for another reason than syntax.
#[derive(Debug, Default)]
struct Tally {
    good: usize,
    bad: usize,
    aside: usize,
}

impl Tally {
    #[track_caller]
    fn check(&mut self, name: &str, file: &[u8]) {
        let luac = Command::new("luac5.4").arg("-p").arg(save(file)).output().expect("cannot run luac5.4");
        let complaint = String::from_utf8_lossy(&luac.stderr);
        if NOT_SYNTAX.iter().any(|words| complaint.contains(words)) {
            self.aside += 1;
            return;
        }
        let error = Lua::chunk(&Bump::new()).parse(file).err();
        assert_eq!(error.is_none(), luac.status.success(), "{name}\nluac: {complaint}\nexample: {error:?}");
        *(if error.is_none() { &mut self.good } else { &mut self.bad }) += 1;
    }
}

#[test]
#[ignore = "needs luac5.4"]
fn agrees_on_the_listed_cases() {
    let mut tally = Tally::default();
    [GOOD, BAD].concat().iter().for_each(|file| tally.check(&file.escape_ascii().to_string(), file));
    assert_eq!((tally.good, tally.bad), (GOOD.len(), BAD.len()));
}

#[test]
#[ignore = "needs luac5.4 and Debian's lua-penlight, luarocks and nmap-common"]
fn agrees_on_real_files_whole_and_less_a_line() {
    let mut random = fastrand::Rng::with_seed(54);
    let (mut whole, mut cut) = (Tally::default(), Tally::default());
    for package in ["lua-penlight", "luarocks", "nmap-common"] {
        let listed = run(Command::new("dpkg").args(["--listfiles", package]));
        let paths = listed.stdout.lines().filter(|path| [".lua", ".nse", ".luadoc"].iter().any(|e| path.ends_with(e)));
        // Links make one file appear under each version of Lua, and a slim system leaves documentation out.
        let paths: BTreeSet<_> = paths.filter_map(|path| fs::canonicalize(path).ok()).collect();
        assert!(paths.len() > 30, "{package} has {} Lua files: {}", paths.len(), listed.stderr);
        for path in paths {
            let file = fs::read(&path).unwrap();
            whole.check(&path.display().to_string(), &file);
            let mut lines: Vec<&[u8]> = file.split(|&byte| byte == b'\n').collect();
            let index = random.usize(..lines.len());
            lines.remove(index);
            cut.check(&format!("{} less line {}", path.display(), index + 1), &lines.join(&b'\n'));
        }
    }
    println!("whole: {whole:?}, less a line: {cut:?}");
    assert!(whole.aside == 0 && cut.bad > 100 && cut.aside < 20, "{whole:?} {cut:?}");
}

#[test]
#[ignore = "needs luac5.4"]
fn agrees_on_random_scraps() {
    let mut random = fastrand::Rng::with_seed(54);
    for (before, pieces, after) in [
        ("x = ", "0|1|0x|.|e|E|p|f|+|-|x|_| | y=1", ""),
        ("x = '", "\\|\\|\\u{|\\x|\\z|\\2|5|6|7FFFFFF|}|\n|\r| |'|\"|n", "'"),
        ("x = a", "--|[|[[|[=[|]|]]|]=]|=|\n|\r|a", ""),
        ("", "a |a |()|(a)|.a |:a |=|,|;|{}|''|[a]|-|local |return |<const> |function |end |do ", ""),
    ] {
        let (pieces, mut tally) = (pieces.split('|').collect::<Vec<_>>(), Tally::default());
        for _ in 0..1000 {
            let middle: String = (0..random.usize(1..7)).map(|_| pieces[random.usize(..pieces.len())]).collect();
            let file = [before, &middle, after].concat();
            tally.check(&format!("{file:?}"), file.as_bytes());
        }
        assert!(tally.good > 30 && tally.bad > 30, "{pieces:?}: {tally:?}");
    }
}

#[test]
#[ignore = "needs luac5.4"]
fn agrees_on_samples_of_the_grammar() {
    let mut tally = Tally::default();
    for text in loaded::samples(&loaded::lua(), 300) {
        tally.check(&format!("{text:?}"), text.as_bytes());
    }
    println!("{tally:?}");
    assert!(tally.good > 200, "{tally:?}");
}
