//! A language server for any grammar. It parses a whole document at each change, and answers from its tree.

mod document;
mod highlights;
mod language;
mod lines;
mod structure;

pub use language::{Highlight, Language, Symbol};

use document::Document;
use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{
    DidChangeTextDocument, DidCloseTextDocument, DidOpenTextDocument, LogMessage, Notification as _, PublishDiagnostics,
};
use lsp_types::request::{
    Completion, DocumentSymbolRequest, FoldingRangeRequest, SelectionRangeRequest, SemanticTokensFullRequest,
};
use lsp_types::{
    CompletionOptions, Diagnostic, DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
    LogMessageParams, MessageType, OneOf, PublishDiagnosticsParams, SemanticTokensFullOptions, SemanticTokensOptions,
    ServerCapabilities, TextDocumentSyncKind, Url,
};
use serde_json::{Value, from_value, to_value};
use std::collections::HashMap;
use std::error::Error;

type Documents<L> = HashMap<Url, Document<L>>;

/// Serves documents in the language `L` until the client shuts the server down.
///
/// # Errors
/// If the client goes away, or breaks the protocol's rules for starting and stopping.
pub fn serve<L: Language>(connection: Connection) -> Result<(), Box<dyn Error>> {
    connection.initialize(to_value(capabilities::<L>())?)?;
    let mut documents: Documents<L> = HashMap::new();
    for message in &connection.receiver {
        let reply: Message = match message {
            Message::Request(request) if connection.handle_shutdown(&request)? => return Ok(()),
            Message::Request(request) => answer(&documents, request).into(),
            Message::Notification(notification) => match update(&mut documents, notification) {
                Ok(Some(diagnostics)) => Notification::new(PublishDiagnostics::METHOD.into(), diagnostics).into(),
                Ok(None) => continue,
                Err(error) => {
                    let log = LogMessageParams { typ: MessageType::ERROR, message: error.to_string() };
                    Notification::new(LogMessage::METHOD.into(), log).into()
                }
            },
            Message::Response(_) => continue,
        };
        connection.sender.send(reply)?;
    }
    Err("the client left without shutting the server down".into())
}

fn capabilities<L: Language>() -> ServerCapabilities {
    let full = Some(SemanticTokensFullOptions::Bool(true));
    let highlights = SemanticTokensOptions { legend: highlights::legend(), full, ..Default::default() };
    let triggers: Vec<String> = L::TRIGGERS.iter().map(char::to_string).collect();
    ServerCapabilities {
        text_document_sync: Some(TextDocumentSyncKind::INCREMENTAL.into()),
        document_symbol_provider: Some(OneOf::Left(true)),
        folding_range_provider: Some(true.into()),
        selection_range_provider: Some(true.into()),
        semantic_tokens_provider: Some(highlights.into()),
        completion_provider: Some(CompletionOptions { trigger_characters: Some(triggers), ..Default::default() }),
        ..Default::default()
    }
}

/// Opens, changes or closes a document, and returns its diagnostics.
fn update<L: Language>(
    documents: &mut Documents<L>,
    Notification { method, params }: Notification,
) -> Result<Option<PublishDiagnosticsParams>, Box<dyn Error>> {
    let (uri, version): (Url, Option<i32>) = match &*method {
        DidOpenTextDocument::METHOD => {
            let DidOpenTextDocumentParams { text_document: opened } = from_value(params)?;
            documents.insert(opened.uri.clone(), Document::new(opened.text)?);
            (opened.uri, Some(opened.version))
        }
        DidChangeTextDocument::METHOD => {
            let DidChangeTextDocumentParams { text_document: changed, content_changes } = from_value(params)?;
            documents.get_mut(&changed.uri).ok_or_else(|| not_open(&changed.uri))?.change(content_changes)?;
            (changed.uri, Some(changed.version))
        }
        DidCloseTextDocument::METHOD => {
            let DidCloseTextDocumentParams { text_document: closed } = from_value(params)?;
            documents.remove(&closed.uri);
            (closed.uri, None)
        }
        _ => return Ok(None),
    };
    let diagnostics: Vec<Diagnostic> = documents.get(&uri).map(|it| it.diagnostics(&uri)).unwrap_or_default();
    Ok(Some(PublishDiagnosticsParams { uri, diagnostics, version }))
}

fn answer<L: Language>(documents: &Documents<L>, request: Request) -> Response {
    let asked = Asked { documents, request: &request };
    let result: Option<Result<Value, Box<dyn Error>>> = asked
        .on::<DocumentSymbolRequest>(|document, _| Some(structure::outline(document).into()))
        .or_else(|| asked.on::<FoldingRangeRequest>(|document, _| Some(structure::folds(document))))
        .or_else(|| asked.on::<SemanticTokensFullRequest>(|document, _| Some(highlights::all(document).into())))
        .or_else(|| {
            asked.on::<SelectionRangeRequest>(|document, params| {
                Some(params.positions.into_iter().map(|position| structure::selection(document, position)).collect())
            })
        })
        .or_else(|| {
            asked.on::<Completion>(|document, params| {
                Some(document.file.complete(document.lines.offset(params.text_document_position.position)).into())
            })
        });
    match result {
        Some(Ok(value)) => Response::new_ok(request.id, value),
        Some(Err(error)) => Response::new_err(request.id, ErrorCode::InvalidParams as i32, error.to_string()),
        None => {
            Response::new_err(request.id, ErrorCode::MethodNotFound as i32, format!("no method {}", request.method))
        }
    }
}

/// A request about one document.
struct Asked<'a, L> {
    documents: &'a Documents<L>,
    request: &'a Request,
}

impl<L> Asked<'_, L> {
    /// What `handle` answers, if the request is an `R`.
    fn on<R: lsp_types::request::Request>(
        &self,
        handle: fn(&Document<L>, R::Params) -> R::Result,
    ) -> Option<Result<Value, Box<dyn Error>>> {
        let Request { method, params, .. } = self.request;
        (method == R::METHOD).then(|| {
            let uri: Url = from_value(params["textDocument"]["uri"].clone())?;
            let document: &Document<L> = self.documents.get(&uri).ok_or_else(|| not_open(&uri))?;
            Ok(to_value(handle(document, from_value(params.clone())?))?)
        })
    }
}

fn not_open(uri: &Url) -> String {
    format!("{uri} is not open")
}
