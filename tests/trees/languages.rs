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

/// Checks each file of these Debian packages that has this extension, whole and damaged.
fn check_files(packages: &[&str], extension: &str, check: fn(&[u8]) -> bool) {
    let listed = Command::new("dpkg-query").arg("--listfiles").args(packages).output().unwrap();
    let listed = String::from_utf8(listed.stdout).unwrap();
    let mut random = Rng::with_seed(18);
    let (mut files, mut valid, mut broken) = (0, 0, 0);
    for file in listed.lines().filter(|path| path.ends_with(extension)).filter_map(|path| std::fs::read(path).ok()) {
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
    }
}

#[test]
#[ignore = "needs the Lua files of Debian's lua-penlight, luarocks and nmap-common"]
fn lua_files() {
    check_files(&["lua-penlight", "luarocks", "nmap-common"], ".lua", check_lua);
}
