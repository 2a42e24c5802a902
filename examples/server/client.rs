//! Drives the server as an editor does: over standard input and output, through the client of the async-lsp crate.

use async_lsp::router::Router;
use async_lsp::{ErrorCode, LanguageServer, MainLoop, ServerSocket};
use blocking::Unblock;
use futures::executor::block_on;
use lsp_types::notification::{LogMessage, PublishDiagnostics};
use lsp_types::request::{
    Completion, DocumentSymbolRequest, FoldingRangeRequest, HoverRequest, Request, SelectionRangeRequest,
    SemanticTokensFullRequest,
};
use lsp_types::*;
use serde_json::{Value, from_value, json};
use std::ops::ControlFlow::Continue;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

const URI: &str = "file:///main.tf";

/// A server that takes this long will never answer.
const HANG: Duration = Duration::from_secs(120);

/// An editor with one file open.
struct Editor {
    process: Child,
    server: ServerSocket,
    capabilities: ServerCapabilities,
    published: Receiver<PublishDiagnosticsParams>,
    logged: Receiver<String>,
    version: i32,
    cursor: Position,
    diagnostics: Vec<Diagnostic>,
}

impl Editor {
    fn open(text: &str) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_hcl-server"));
        let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let ((publish, published), (log, logged)) = (channel(), channel());
        let (main_loop, mut server) = MainLoop::new_client(|_| {
            let mut router = Router::new(());
            router.notification::<PublishDiagnostics>(move |_, params| {
                publish.send(params).unwrap();
                Continue(())
            });
            router.notification::<LogMessage>(move |_, params| {
                log.send(params.message).unwrap();
                Continue(())
            });
            router
        });
        let (input, output) =
            (Unblock::new(process.stdout.take().unwrap()), Unblock::new(process.stdin.take().unwrap()));
        std::thread::spawn(move || block_on(main_loop.run_buffered(input, output)));
        let capabilities = block_on(server.initialize(InitializeParams::default())).unwrap().capabilities;
        server.initialized(InitializedParams {}).unwrap();
        let text_document = TextDocumentItem::new(URI.parse().unwrap(), "hcl".into(), 0, text.into());
        server.did_open(DidOpenTextDocumentParams { text_document }).unwrap();
        let diagnostics = published.recv_timeout(HANG).unwrap().diagnostics;
        Self { process, server, capabilities, published, logged, version: 0, cursor: Position::default(), diagnostics }
    }

    fn replace(&mut self, edits: &[(Option<Range>, &str)]) {
        self.version += 1;
        let changes: Vec<Value> = edits.iter().map(|(range, text)| json!({ "range": range, "text": text })).collect();
        let params = json!({ "textDocument": { "uri": URI, "version": self.version }, "contentChanges": changes });
        self.server.did_change(from_value(params).unwrap()).unwrap();
        let published = self.published.recv_timeout(HANG).unwrap();
        assert_eq!(published.version, Some(self.version));
        self.diagnostics = published.diagnostics;
    }

    /// Types `text` letter by letter. After each, it makes every request, and the blocks that were there are in the outline.
    fn type_in(&mut self, text: &str) {
        for letter in text.chars() {
            self.replace(&[(Some(Range::new(self.cursor, self.cursor)), &letter.to_string())]);
            let Position { line, character } = self.cursor;
            let next = Position::new(line, character + letter.len_utf16() as u32);
            self.cursor = if letter == '\n' { Position::new(line + 1, 0) } else { next };
            assert!(self.outline().starts_with("variable \"région\"(default) variable \"zone\""), "{}", self.outline());
            assert!(self.diagnostics.iter().all(|it| it.range.start.line >= 4), "{:?}", self.diagnostics);
            assert!(self.completions().iter().all(|label| !label.is_empty()));
            assert!(self.highlights().iter().all(|(range, _)| range.start < range.end));
            assert!(
                self.selections().windows(2).all(|pair| pair[1].start <= pair[0].start && pair[0].end <= pair[1].end)
            );
            assert_eq!(self.folds().first(), Some(&(0, 1)));
        }
    }

    fn try_ask<R: Request>(&self, uri: &str) -> async_lsp::Result<R::Result> {
        let params = json!({ "textDocument": { "uri": uri }, "position": self.cursor, "positions": [self.cursor] });
        block_on(self.server.request::<R>(from_value(params).unwrap()))
    }

    fn ask<R: Request<Result = Option<T>>, T>(&self) -> T {
        self.try_ask::<R>(URI).unwrap().unwrap()
    }

    /// Each diagnostic as `line:start-end message`.
    fn problems(&self) -> Vec<String> {
        let show = |Diagnostic { range: Range { start, end }, message, .. }: &Diagnostic| {
            format!("{}:{}-{} {message}", start.line, start.character, end.character)
        };
        self.diagnostics.iter().map(show).collect()
    }

    /// On one line, with children in parentheses.
    fn outline(&self) -> String {
        fn show(symbols: &[DocumentSymbol]) -> String {
            let one = |DocumentSymbol { name, children, range, selection_range, .. }: &DocumentSymbol| {
                assert!(range.start <= selection_range.start && selection_range.end <= range.end);
                match children.as_deref() {
                    Some(children @ [_, ..]) => format!("{name}({})", show(children)),
                    _ => name.clone(),
                }
            };
            symbols.iter().map(one).collect::<Vec<_>>().join(" ")
        }
        match self.ask::<DocumentSymbolRequest, _>() {
            DocumentSymbolResponse::Nested(symbols) => show(&symbols),
            DocumentSymbolResponse::Flat(symbols) => symbols.into_iter().map(|symbol| symbol.name).collect(),
        }
    }

    fn completions(&self) -> Vec<String> {
        let CompletionResponse::Array(items) = self.ask::<Completion, _>() else { panic!("it is no array") };
        items.into_iter().map(|item| item.label).collect()
    }

    fn folds(&self) -> Vec<(u32, u32)> {
        self.ask::<FoldingRangeRequest, _>().into_iter().map(|fold| (fold.start_line, fold.end_line)).collect()
    }

    /// From the cursor outwards.
    fn selections(&self) -> Vec<Range> {
        let all = self.ask::<SelectionRangeRequest, _>();
        std::iter::successors(all.first(), |inner| inner.parent.as_deref()).map(|it| it.range).collect()
    }

    fn highlights(&self) -> Vec<(Range, String)> {
        let Some(SemanticTokensServerCapabilities::SemanticTokensOptions(options)) =
            &self.capabilities.semantic_tokens_provider
        else {
            panic!("it has no legend")
        };
        let SemanticTokensResult::Tokens(tokens) = self.ask::<SemanticTokensFullRequest, _>() else {
            panic!("it is partial")
        };
        let mut at = Position::default();
        let decode = |token: SemanticToken| {
            at = Position::new(
                at.line + token.delta_line,
                token.delta_start + if token.delta_line == 0 { at.character } else { 0 },
            );
            let name = options.legend.token_types[token.token_type as usize].as_str();
            (range(at.line, at.character, at.character + token.length), name.into())
        };
        tokens.data.into_iter().map(decode).collect()
    }

    fn quit(mut self) {
        block_on(self.server.shutdown(())).unwrap();
        self.server.exit(()).unwrap();
        assert!(self.process.wait().unwrap().success());
    }
}

fn range(line: u32, start: u32, end: u32) -> Range {
    Range::new(Position::new(line, start), Position::new(line, end))
}

#[test]
fn a_block_is_typed_letter_by_letter() {
    let before = "variable \"région\"(default) variable \"zone\"";
    let mut editor =
        Editor::open("variable \"région\" {\n  default = upper(local.x) # 🌍\n}\nvariable \"zone\" {}\n\n");
    assert_eq!((editor.problems(), editor.outline()), (vec![], before.into()));
    editor.cursor = Position::new(4, 0);

    editor.type_in("res");
    assert_eq!(editor.completions(), ["default", "variable"]);
    editor.type_in("ource \"🦀\" 𝔴eb {\n  ");
    assert_eq!(editor.outline(), format!("{before} resource \"🦀\" 𝔴eb"));
    let [unclosed] = &editor.diagnostics[..] else { panic!("{:?}", editor.problems()) };
    assert_eq!(unclosed.related_information.as_ref().unwrap()[0].location.range, range(4, 19, 20));

    editor.type_in("name = ");
    assert_eq!(editor.outline(), format!("{before} resource \"🦀\" 𝔴eb(name)"));
    assert!(editor.problems()[0].starts_with("5:8-8 expected an expression"), "{:?}", editor.problems());
    assert_eq!(editor.completions(), ["false", "local", "null", "true", "upper"]);
    editor.type_in("\"😀😀");
    assert_eq!(editor.completions(), [""; 0]);
    editor.type_in("${var.");
    assert_eq!(editor.completions(), ["région", "zone"]);
    editor.type_in("zo");
    assert_eq!(editor.completions(), ["région", "zone"]);
    editor.type_in("ne}\" # 🎉 ");
    assert_eq!(editor.completions(), [""; 0]);

    editor.type_in("\n  𝔵 = [");
    assert!(editor.completions().contains(&"for".into()));
    editor.type_in("for 𝔦 i");
    assert_eq!(editor.completions(), ["in"]);
    editor.type_in("n local.");
    assert_eq!(editor.completions(), ["x"]);
    editor.type_in("x : 𝔦");
    assert_eq!(editor.completions(), ["false", "local", "null", "true", "upper", "var", "𝔦"]);
    editor.type_in(" + 1]\n}");
    assert_eq!(editor.problems(), [""; 0]);
    assert_eq!(editor.outline(), format!("{before} resource \"🦀\" 𝔴eb(name 𝔵)"));
    assert_eq!(editor.folds(), [(0, 1), (4, 6)]);

    editor.cursor = Position::new(6, 30);
    assert_eq!(editor.selections()[..4], [range(6, 28, 30), range(6, 28, 34), range(6, 7, 35), range(6, 2, 35)]);
    let line: Vec<(Range, String)> = editor.highlights().into_iter().filter(|(it, _)| it.start.line == 5).collect();
    let expected = [
        (2, 6, "property"),
        (9, 14, "string"),
        (16, 19, "variable"),
        (20, 24, "property"),
        (25, 26, "string"),
        (27, 32, "comment"),
    ];
    assert_eq!(line, expected.map(|(start, end, name)| (range(5, start, end), name.into())));

    editor.replace(&[(Some(range(5, 2, 6)), "𝔵"), (Some(range(5, 24, 24)), " ^")]);
    assert!(editor.problems()[0].starts_with("5:25-26 "), "{:?}", editor.problems());
    assert_eq!(editor.problems()[1..], ["6:2-4 `𝔵` is set twice"]);
    editor.quit();
}

#[test]
fn what_a_client_gets_wrong_ends_nothing() {
    let mut editor = Editor::open("a = \"😀\"\r\n/* b\r\n\r\nc */");
    assert_eq!(editor.highlights()[2..], [range(1, 0, 4), range(3, 0, 4)].map(|it| (it, "comment".into())));
    // Inside a character, past a line, backwards, and past the text.
    editor.replace(&[(Some(range(0, 6, 6)), "x"), (Some(range(0, 99, 0)), " + 1"), (Some(range(99, 0, 0)), "\nd = 2")]);
    assert_eq!((editor.problems(), editor.outline()), (vec![], "a d".into()));
    assert_eq!(editor.highlights()[1..3], [(range(0, 4, 9), "string".into()), (range(0, 10, 11), "operator".into())]);

    let code = |error| if let async_lsp::Error::Response(error) = error { error.code } else { panic!("{error}") };
    assert_eq!(code(editor.try_ask::<HoverRequest>(URI).unwrap_err()), ErrorCode::METHOD_NOT_FOUND);
    assert_eq!(code(editor.try_ask::<Completion>("file:///other.tf").unwrap_err()), ErrorCode::INVALID_PARAMS);
    let params = json!({ "textDocument": { "uri": "file:///other.tf", "version": 1 }, "contentChanges": [] });
    editor.server.did_change(from_value(params).unwrap()).unwrap();
    assert_eq!(editor.logged.recv_timeout(HANG).unwrap(), "file:///other.tf is not open");

    editor.replace(&[(None, "")]);
    assert_eq!(
        (editor.outline(), editor.completions(), editor.selections()),
        (String::new(), vec![], vec![range(0, 0, 0)])
    );
    editor.replace(&[(None, &("a {\n".repeat(20_000) + &"}\n".repeat(20_000)))]);
    editor.cursor = Position::new(19_999, 0);
    assert_eq!((editor.outline().matches('a').count(), editor.selections().len()), (50, 50));

    editor.replace(&[(None, "=")]);
    assert_eq!(editor.problems().len(), 1);
    editor.server.did_close(from_value(json!({ "textDocument": { "uri": URI } })).unwrap()).unwrap();
    assert_eq!(editor.published.recv_timeout(HANG).unwrap().diagnostics, []);
    editor.quit();
}
