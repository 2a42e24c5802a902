//! Trees of the example grammars, for real files, whole and damaged, and for random bytes.

#[path = "../../examples/lua"]
#[allow(dead_code)]
mod lua {
    pub mod grammar;
    mod text;
    mod tree;
}

use crate::{assert_same_errors, assert_sound};
use bumpalo::Bump;
use fastrand::Rng;
use lr_python::{Builder, Python};
use lua::grammar::Lua;
use std::process::Command;

/// Returns whether `file` is valid.
fn check_lua(file: &[u8]) -> bool {
    let arena = Bump::new();
    let tree = Lua::chunk(&arena).tree(file);
    assert_sound(&tree, file);
    assert_same_errors(tree.errors(), &Lua::chunk(&arena).recover(file).errors);
    tree.errors().is_empty()
}

/// The same. What is not UTF-8 is replaced.
fn check_python(file: &[u8]) -> bool {
    let (arena, file) = (Bump::new(), &*String::from_utf8_lossy(file));
    let builder = Builder::new(&arena, 0);
    let tree = Python::file(&builder).tree(file);
    assert_sound(&tree, file);
    assert_same_errors(tree.errors(), &Python::file(&builder).recover(file).errors);
    tree.errors().is_empty()
}

/// `file` with a few stretches cut out, repeated or overwritten.
fn damaged(random: &mut Rng, file: &[u8]) -> Vec<u8> {
    let mut file = file.to_vec();
    for _ in 0..random.usize(1..4) {
        let start = random.usize(..=file.len());
        let range = start..file.len().min(start + random.usize(1..30));
        let new = match random.u8(..3) {
            0 => Vec::new(),
            1 => file[range.clone()].repeat(2),
            _ => vec![random.u8(b' '..=b'~')],
        };
        file.splice(range, new);
    }
    file
}

/// Checks each file that `command` lists and that has one of these extensions, whole and damaged. It takes one in `sparsity`,
/// unless `LR_TREES=all`.
fn check_files(command: &[&str], extensions: &[&str], sparsity: usize, check: fn(&[u8]) -> bool) {
    let listed = String::from_utf8(Command::new(command[0]).args(&command[1..]).output().unwrap().stdout).unwrap();
    let paths = listed.lines().filter(|path| extensions.iter().any(|extension| path.ends_with(extension)));
    let step = if std::env::var_os("LR_TREES").is_some_and(|value| value == "all") { 1 } else { sparsity };
    let mut random = Rng::with_seed(18);
    let (mut files, mut valid, mut broken) = (0, 0, 0);
    for file in paths.step_by(step).filter_map(|path| std::fs::read(path).ok()) {
        files += 1;
        valid += usize::from(check(&file));
        broken += usize::from(!check(&damaged(&mut random, &file)));
    }
    println!("{files} files, of which {valid} are valid; {broken} are not once they are damaged");
    assert!(files > 100 && valid * 100 > files * 95 && broken * 4 > files);
}

#[test]
fn random_bytes() {
    let mut random = Rng::with_seed(18);
    for round in 0..30 {
        let highest = if round % 2 == 0 { u8::MAX } else { b'~' };
        let bytes: Vec<u8> = (0..random.usize(..40)).map(|_| random.u8(..=highest)).collect();
        check_lua(&bytes);
        check_python(&bytes);
    }
}

#[test]
#[ignore = "needs the Lua files of Debian's lua-penlight, luarocks and nmap-common"]
fn lua_files() {
    let list = ["dpkg-query", "--listfiles", "lua-penlight", "luarocks", "nmap-common"];
    check_files(&list, &[".lua", ".nse"], 1, check_lua);
}

#[test]
#[ignore = "needs python3.11"]
fn python_files() {
    let list = "import pathlib, sysconfig
for path in sorted(pathlib.Path(sysconfig.get_path('stdlib')).rglob('*.py')):
    if 'site-packages' not in path.parts: print(path)";
    check_files(&["python3.11", "-c", list], &[".py"], 16, check_python);
}
