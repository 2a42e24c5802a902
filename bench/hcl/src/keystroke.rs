//! The time from a keystroke to the server's diagnostics, beside one `tree` and tree-sitter's incremental parse.
//!
//! The server runs on a thread of its own. It gets and sends JSON values, so only their way through a pipe is left out.

use crate::edit::edit;
use crate::grammar::Hcl;
use crate::{median, seconds};
use hcl_server::{HclFile, serve};
use lr_runtime::Tree;
use lsp_server::{Connection, Message, Notification, Request};
use serde_json::{Value, json};
use std::hint::black_box;
use tree_sitter::{InputEdit, Parser};

const SIZE: usize = 100_000;
const URI: &str = "file:///main.tf";

/// How many places in the file are tried. Each gets the best of `ROUNDS`, and the median place counts.
const PLACES: usize = 21;
const ROUNDS: usize = 9;

/// Sends a notification, and waits for the diagnostics that it causes.
fn notify(server: &Connection, method: &str, params: Value) -> Message {
    server.sender.send(Notification::new(format!("textDocument/{method}"), params).into()).expect("the server runs");
    server.receiver.recv().expect("the server runs")
}

/// Puts `new` in place of `length` characters at this line and column.
fn change(server: &Connection, [line, column]: [usize; 2], length: usize, new: &str) -> Message {
    let [start, end]: [Value; 2] = [column, column + length].map(|at| json!({ "line": line, "character": at }));
    let change: Value = json!({ "range": { "start": start, "end": end }, "text": new });
    notify(server, "didChange", json!({ "textDocument": { "uri": URI, "version": 1 }, "contentChanges": [change] }))
}

/// A connection to a server that has `text` open.
fn start(text: &str) -> Connection {
    let (server, client) = Connection::memory();
    std::thread::spawn(move || drop(serve::<HclFile>(client)));
    let initialize = Request::new(0.into(), "initialize".into(), json!({ "capabilities": {} }));
    for message in [initialize.into(), Notification::new("initialized".into(), json!({})).into()] {
        server.sender.send(message).expect("the server runs");
    }
    server.receiver.recv().expect("the server runs");
    let opened: Value = json!({ "textDocument": { "uri": URI, "languageId": "hcl", "version": 0, "text": text } });
    let answer: Message = notify(&server, "didOpen", opened);
    assert!(
        matches!(answer, Message::Notification(it) if it.params["diagnostics"] == json!([])),
        "the text has errors"
    );
    server
}

/// The seconds that the server, `tree` and tree-sitter take when `typed` is put after a name in `text`.
fn time(parser: &mut Parser, text: &str, typed: &str) -> [f64; 3] {
    let (server, tree): (Connection, Tree<'_>) = (start(text), Hcl::file().tree(text));
    let old: tree_sitter::Tree = parser.parse(text, None).expect("the parser has a language");
    let names: Vec<usize> = tree.root().leaves().filter(|leaf| leaf.name() == "Name").map(|it| it.span().end).collect();
    let mut times: [Vec<f64>; 3] = Default::default();
    for offset in (0..PLACES).map(|place| names[(2 * place + 1) * names.len() / (2 * PLACES)]) {
        let (new, edit): (String, InputEdit) = ([&text[..offset], typed, &text[offset..]].concat(), edit(text, offset));
        let place: [usize; 2] =
            [edit.start_position.row, text[offset - edit.start_position.column..offset].encode_utf16().count()];
        let mut best: [f64; 3] = [f64::MAX; 3];
        for _ in 0..ROUNDS {
            best[0] = best[0].min(seconds(|| drop(change(&server, place, 0, typed))));
            change(&server, place, 1, "");
            best[1] = best[1].min(seconds(|| drop(black_box(Hcl::file().tree(&new)))));
            best[2] = best[2].min(seconds(|| {
                let mut edited: tree_sitter::Tree = old.clone();
                edited.edit(&edit);
                drop(black_box(parser.parse(&new, Some(&edited))));
            }));
        }
        times.iter_mut().zip(best).for_each(|(all, best)| all.push(best));
    }
    times.map(median)
}

pub fn compare(parser: &mut Parser, files: &[String]) {
    let mut text = String::new();
    for file in files {
        if text.len() + file.len() < SIZE {
            text.extend([file, "\n"]);
        }
    }
    println!(
        "{} bytes\n\n| Typed | To diagnostics, ms | `tree` | Ratio | tree-sitter |\n|---|--:|--:|--:|--:|",
        text.len()
    );
    for typed in ["q", "("] {
        let [server, tree, theirs] = time(parser, &text, typed).map(|time| time * 1e3);
        println!("| `{typed}` | {server:.2} | {tree:.2} | {:.2} | {theirs:.2} |", server / tree);
    }
}
