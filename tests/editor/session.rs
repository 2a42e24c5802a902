//! The one server that the tests share, with the repository and a package for `generic.rs` and `parts.rs` open in it.

use crate::server::{Server, uri};
use serde_json::{Value, json};
use std::path::{Path, PathBuf};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};
use std::{fs, ops::Range};

pub static ROOT: LazyLock<PathBuf> = LazyLock::new(|| Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap().into());
const PACKAGE: &str = concat!(env!("CARGO_TARGET_TMPDIR"), "/editor");

pub const CALC: &str = "examples/calc.rs";
pub const HCL: &str = "examples/hcl/grammar.rs";
pub const UNUSED: &str = "examples/hcl/unused.rs";
pub const LUA: &str = "examples/lua/grammar.rs";
pub const PYTHON: &str = "examples/python/grammar/statements.rs";
pub const GENERIC: &str = concat!(env!("CARGO_TARGET_TMPDIR"), "/editor/examples/generic.rs");
pub const USER_OF_PARTS: &str = concat!(env!("CARGO_TARGET_TMPDIR"), "/editor/examples/parts/main.rs");
pub const PART_IN_MODULE: &str = concat!(env!("CARGO_TARGET_TMPDIR"), "/editor/examples/parts/round.rs");
pub const PART_IN_CRATE: &str = concat!(env!("CARGO_TARGET_TMPDIR"), "/editor/src/lib.rs");

static SERVER: LazyLock<Mutex<Server>> = LazyLock::new(|| {
    let (root, package) = (ROOT.display(), Path::new(PACKAGE));
    let target = package.ancestors().nth(2).unwrap().display();
    let manifest = format!(
        "workspace = {{}}
        package = {{ name = 'editor', edition = '2024' }}
        profile.dev = {{ debug = 'line-tables-only' }}
        dependencies.lr-macros = {{ path = '{root}/lr-macros' }}
        dependencies.lr-runtime = {{ path = '{root}/lr-runtime' }}"
    );
    let files = [
        ("Cargo.toml", manifest),
        ("Cargo.lock", fs::read_to_string(ROOT.join("Cargo.lock")).unwrap()),
        (".cargo/config.toml", format!("build.target-dir = '{target}'\nnet.offline = true")),
        (GENERIC, include_str!("generic.rs").into()),
    ];
    for (file, text) in files.into_iter().chain(crate::parts::FILES.map(|(file, text)| (file, text.into()))) {
        fs::create_dir_all(package.join(file).parent().unwrap()).unwrap();
        fs::write(package.join(file), text).unwrap();
    }
    let settings = json!({
        "linkedProjects": [package.join("Cargo.toml"), ROOT.join("Cargo.toml")],
        "diagnostics": { "experimental": { "enable": true } },
    });
    Mutex::new(Server::start(&ROOT, settings))
});

/// A file in the editor, with a cursor. No other test uses the server while this lives.
pub struct Buffer {
    server: MutexGuard<'static, Server>,
    file: PathBuf,
    pub text: String,
    cursor: Value,
}

/// `file` with `new` typed in place of `old`, and the cursor at its `$`.
pub fn typed(file: &str, old: &str, new: &str) -> Buffer {
    let mut server = SERVER.lock().unwrap_or_else(PoisonError::into_inner);
    let file = ROOT.join(file);
    let (text, cursor) = server.edit(&file, old, new);
    Buffer { server, file, text, cursor }
}

/// `file` as it is saved, with the cursor at the `$` of `place`.
pub fn at(file: &str, place: &str) -> Buffer {
    typed(file, &place.replace('$', ""), place)
}

/// What is offered at the `$` after that edit. It is never anything of the macro's own.
pub fn offered(file: &str, old: &str, new: &str) -> Vec<String> {
    let words = typed(file, old, new).server.complete(&ROOT.join(file), old, new);
    assert!(!words.iter().any(|word| word.contains("__")), "at `{new}`: {words:?}");
    words
}

impl Buffer {
    fn ask(&mut self, method: &str, more: Value) -> Value {
        let mut parameters = self.cursor.clone();
        parameters.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
        self.server.request(&format!("textDocument/{method}"), &parameters)
    }

    fn range(&self, located: &Value) -> Range<usize> {
        let [start, end] = ["start", "end"].map(|side| {
            let [line, column] =
                ["line", "character"].map(|key| located["range"][side][key].as_u64().unwrap() as usize);
            self.text.split_inclusive('\n').take(line).map(str::len).sum::<usize>() + column
        });
        start..end
    }

    /// The text from the one definition to the end of its line.
    pub fn definition(&mut self) -> String {
        let answer = self.ask("definition", json!({}));
        let [only] = &answer.as_array().unwrap()[..] else { panic!("{answer}") };
        assert_eq!(only["uri"], uri(&self.file));
        self.text[self.range(only).start..].lines().next().unwrap().into()
    }

    /// The text from the one definition, which is in the saved `file`, to the end of its line.
    pub fn definition_in(&mut self, file: &str) -> String {
        (self.file, self.text) = (ROOT.join(file), fs::read_to_string(ROOT.join(file)).unwrap());
        self.definition()
    }

    /// The file of the one definition, as a URI.
    pub fn definition_file(&mut self) -> String {
        let answer = self.ask("definition", json!({}));
        let [only] = &answer.as_array().unwrap()[..] else { panic!("{answer}") };
        only["uri"].as_str().unwrap().into()
    }

    /// The text of each reference in this file, the definition included.
    pub fn references(&mut self) -> Vec<String> {
        let answer = self.ask("references", json!({ "context": { "includeDeclaration": true } }));
        let here = answer.as_array().unwrap().iter().filter(|found| found["uri"] == uri(&self.file));
        here.map(|found| self.text[self.range(found)].into()).collect()
    }

    pub fn hover(&mut self) -> String {
        self.ask("hover", json!({}))["contents"]["value"].as_str().unwrap_or_default().into()
    }

    /// What renaming would change in each file.
    pub fn edits(&mut self, name: &str) -> Vec<Value> {
        self.ask("rename", json!({ "newName": name }))["documentChanges"].as_array().unwrap().clone()
    }

    /// Renames what is at the cursor, and returns how many other files that would change.
    pub fn rename(&mut self, name: &str) -> usize {
        let files = self.edits(name);
        let here = files.iter().find(|file| file["textDocument"]["uri"] == uri(&self.file)).unwrap();
        let mut edits: Vec<_> = here["edits"].as_array().unwrap().iter().map(|edit| (self.range(edit), edit)).collect();
        edits.sort_by_key(|(range, _)| range.start);
        for (range, edit) in edits.into_iter().rev() {
            self.text.replace_range(range, edit["newText"].as_str().unwrap());
        }
        self.server.show(&self.file, &self.text);
        files.len() - 1
    }

    /// Each of the server's own diagnostics, as the text that it underlines and its message.
    pub fn diagnostics(&mut self) -> Vec<String> {
        let answer = self.ask("diagnostic", json!({}));
        // Code under a `#[cfg]` that is off is greyed out by way of a diagnostic.
        let found = answer["items"].as_array().unwrap().iter().filter(|found| found["code"] != "inactive-code");
        found
            .map(|found| format!("{}: {}", &self.text[self.range(found)], found["message"].as_str().unwrap()))
            .collect()
    }

    /// Saves the file, and returns the first message from the compiler that has `word`.
    pub fn save_and_wait_for(&mut self, word: &str) -> String {
        let saved = fs::read(&self.file).unwrap();
        fs::write(&self.file, &self.text).unwrap();
        self.server.notify("textDocument/didSave", json!({ "textDocument": { "uri": uri(&self.file) } }));
        let find = |message: &Value| -> Option<String> {
            let all = message["params"]["diagnostics"].as_array()?.iter().filter(|found| found["source"] == "rustc");
            all.filter_map(|found| found["message"].as_str()).find(|text| text.contains(word)).map(String::from)
        };
        let message = self.server.wait(|message| find(message).is_some());
        fs::write(&self.file, saved).unwrap();
        find(&message).unwrap()
    }

    /// What the grammar expands to.
    pub fn expansion(&mut self) -> String {
        let (line, text) = self.text.lines().enumerate().find(|(_, text)| text.ends_with("grammar! {")).unwrap();
        let position = json!({ "line": line, "character": text.len() - "ar! {".len() });
        let at = json!({ "textDocument": self.cursor["textDocument"], "position": position });
        self.server.request("rust-analyzer/expandMacro", &at)["expansion"].as_str().unwrap().into()
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        self.server.edit(&self.file, "", "");
    }
}
