//! The heat on Lua files: the example of this project, `full_moon` and `luac`.

use crate::Fallible;
use crate::contestants::{Choice, OURS};
use crate::heat::{Heat, Program, Row, execute};
use std::path::PathBuf;
use std::process::Command;
use std::rc::Rc;
use std::{env, fs};
use tempfile::NamedTempFile;
use walkdir::{DirEntry, WalkDir};

/// Lua's compiler, told to write nothing.
pub const LUAC: &str = "luac5.4 -p";
/// The row of the crate.
pub const FULL_MOON: &str = "full_moon";

/// Where Debian's lua-penlight, luarocks and nmap-common put their files.
const FOLDERS: [&str; 2] = ["/usr/share/lua", "/usr/share/nmap"];

/// The heat on the files in the folders of `LR_LUA`, or else of [`FOLDERS`], if there are any. `full_moon` is
/// slow, so it checks our answers only if it was chosen.
pub fn heat(choice: &Choice) -> Fallible<Option<Heat>> {
    let mut files: Vec<String> = Vec::new();
    for path in paths() {
        match String::from_utf8(fs::read(&path)?) {
            Ok(code) if !choice.has(FULL_MOON) || peer_full_moon::statements(&code).is_some() => files.push(code),
            _ => eprintln!("note: {} is left out, since full_moon cannot read it", path.display()),
        }
    }
    if files.is_empty() {
        eprintln!("note: no Lua files; install lua-penlight, luarocks and nmap-common, or set LR_LUA to a folder");
        return Ok(None);
    }
    let files: Rc<[String]> = files.into();
    let mut rows: Vec<Row> = vec![
        Row::new(OURS, &files, |code| Some(ours_lua::statements(code)? as i64)),
        Row::new(FULL_MOON, &files, |code| Some(peer_full_moon::statements(code)? as i64)),
    ];
    rows.retain(|row| choice.has(row.name));
    Ok(Some(Heat { unit: "byte", size: files.iter().map(String::len).sum(), rows, program: luac(&files)? }))
}

fn paths() -> Vec<PathBuf> {
    let folders: Vec<PathBuf> =
        env::var_os("LR_LUA").map_or(FOLDERS.map(PathBuf::from).into(), |list| env::split_paths(&list).collect());
    folders
        .iter()
        .flat_map(|folder| WalkDir::new(folder).sort_by_file_name())
        .flatten()
        .filter(|entry| entry.file_type().is_file())
        .map(DirEntry::into_path)
        .filter(|path| path.extension().is_some_and(|extension| extension == "lua" || extension == "nse"))
        .collect()
}

/// `luac` 5.4.4 crashes when given many files, so it gets one in which each is a function, as a chunk is.
fn luac(files: &[String]) -> Fallible<Option<Program>> {
    if let Err(error) = execute(Command::new("luac5.4").arg("-v")) {
        eprintln!("note: {error}");
        return Ok(None);
    }
    let program: Program = Program { name: LUAC, input: NamedTempFile::new()?, empty: NamedTempFile::new()? };
    fs::write(&program.input, files.iter().map(|code| format!("_=function(...){code}\nend\n")).collect::<String>())?;
    Ok(Some(program))
}
