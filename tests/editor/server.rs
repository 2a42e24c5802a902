//! Just enough of an editor to drive rust-analyzer over the Language Server Protocol. `bench/editor` uses it too.

use serde_json::{Value, json};
use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::{env, fs, thread, time::Duration};

/// Long enough for Cargo to build the macro on a busy machine.
const PATIENCE: Duration = Duration::from_secs(300);

/// The errors that ask for a request to be made again.
const RETRY: [i64; 2] = [-32801, -32802];

pub struct Server {
    process: Child,
    messages: Receiver<Value>,
    /// Numbers both requests and versions of files.
    count: u64,
    open: HashMap<String, String>,
}

impl Server {
    /// Starts the program that `$RUST_ANALYZER` names, or the one from `.ci/rust-analyzer`, and waits until it is ready.
    pub fn start(root: &Path, mut settings: Value) -> Self {
        // These are what the other tests build, so Cargo seldom has anything to do.
        let build: [&str; 5] = [env!("CARGO"), "build", "--offline", "--examples", "--message-format=json"];
        settings["cargo"] = json!({ "buildScripts": { "overrideCommand": build } });
        settings["check"] = json!({ "overrideCommand": build });
        settings["cachePriming"] = json!({ "enable": false });
        let program = env::var_os("RUST_ANALYZER").unwrap_or(root.join("target/rust-analyzer/run").into());
        let started = Command::new(&program).current_dir(root).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
        let mut process: Child = started.unwrap_or_else(|error| panic!("{program:?}: {error}; run .ci/rust-analyzer"));
        let mut output = BufReader::new(process.stdout.take().unwrap());
        let (sender, messages) = channel();
        thread::spawn(move || while read(&mut output).is_some_and(|message| sender.send(message).is_ok()) {});

        let mut server = Self { process, messages, count: 0, open: HashMap::new() };
        let capabilities: Value = json!({
            "general": { "positionEncodings": ["utf-8"] },
            "textDocument": { "diagnostic": {}, "hover": { "contentFormat": ["markdown"] } },
            "experimental": { "serverStatusNotification": true },
        });
        let start = json!({ "rootUri": uri(root), "capabilities": capabilities, "initializationOptions": settings });
        server.request("initialize", &start);
        server.notify("initialized", json!({}));
        let status: Value = server.wait(|message| message["params"]["quiescent"] == true);
        assert_eq!(status["params"]["health"], "ok", "{status}");
        server
    }

    fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        let text: String = message.to_string();
        let framed: String = format!("Content-Length: {}\r\n\r\n{text}", text.len());
        self.process.stdin.as_mut().unwrap().write_all(framed.as_bytes()).unwrap();
    }

    pub fn notify(&mut self, method: &str, parameters: Value) {
        self.send(json!({ "method": method, "params": parameters }));
    }

    /// The next message that `is_wanted`.
    pub fn wait(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            let message: Value = self.messages.recv_timeout(PATIENCE).expect("the server has stopped answering");
            if message["method"].is_string() && !message["id"].is_null() {
                self.send(json!({ "id": message["id"], "result": null }));
            } else if is_wanted(&message) {
                return message;
            }
        }
    }

    pub fn request(&mut self, method: &str, parameters: &Value) -> Value {
        loop {
            self.count += 1;
            let id: u64 = self.count;
            self.send(json!({ "id": id, "method": method, "params": parameters }));
            let mut answer: Value = self.wait(|message| message["id"] == id);
            match answer["error"]["code"].as_i64() {
                None => return answer["result"].take(),
                Some(code) => assert!(RETRY.contains(&code), "{method}: {answer}"),
            }
        }
    }

    /// Shows `file` with its first `old` replaced by `new`, unsaved. Returns its text and the position of any `$` in `new`.
    pub fn edit(&mut self, file: &Path, old: &str, new: &str) -> (String, Value) {
        let saved: String = fs::read_to_string(file).unwrap();
        let start: usize = saved.find(old).unwrap_or_else(|| panic!("{} has no `{old}`", file.display()));
        let text: String = saved.replacen(old, &new.replace('$', ""), 1);
        let before: &str = &text[..start + new.find('$').unwrap_or(0)];
        let position =
            json!({ "line": before.matches('\n').count(), "character": before.rsplit('\n').next().unwrap().len() });
        self.show(file, &text);
        (text, json!({ "textDocument": { "uri": uri(file) }, "position": position }))
    }

    /// Gives `file` this text, unsaved.
    pub fn show(&mut self, file: &Path, text: &str) {
        self.count += 1;
        let document = json!({ "uri": uri(file), "version": self.count, "languageId": "rust", "text": text });
        match self.open.insert(uri(file), text.into()) {
            None => self.notify("textDocument/didOpen", json!({ "textDocument": document })),
            Some(old) if old == text => {}
            Some(_) => self.notify(
                "textDocument/didChange",
                json!({ "textDocument": { "uri": uri(file), "version": self.count }, "contentChanges": [{ "text": text }] }),
            ),
        }
    }

    /// The words that are offered at the `$` of such an edit.
    pub fn complete(&mut self, file: &Path, old: &str, new: &str) -> Vec<String> {
        let (_, at): (String, Value) = self.edit(file, old, new);
        let answer: Value = self.request("textDocument/completion", &at);
        let word =
            |item: &Value| -> String { item["label"].as_str().unwrap().split(['(', ' ']).next().unwrap().into() };
        answer["items"].as_array().into_iter().flatten().map(word).collect()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}

pub fn uri(file: &Path) -> String {
    format!("file://{}", file.display().to_string().replace(' ', "%20"))
}

fn read(output: &mut BufReader<ChildStdout>) -> Option<Value> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        output.read_line(&mut header).ok().filter(|&length| length > 0)?;
    }
    let mut body: Vec<u8> = vec![0; header.split_whitespace().nth(1)?.parse().ok()?];
    output.read_exact(&mut body).ok()?;
    serde_json::from_slice(&body).ok()
}
