//! A grammar read from a file in any notation: what every command works on.

mod args;

pub use args::FileArgs;

use crate::input::Input;
use crate::invocations;
use crate::lalrpop;
use crate::outcome::Failure;
use crate::progress;
use crate::render::{self, Places};
use lr_core::__private::conflict::Notation;
use lr_core::__private::syntax::{textbook, yacc};
use lr_core::__private::{Algorithm, Built, Definition, Diagnostic, Grammar, Place, Settings, Source, has_errors};
use std::path::Path;

/// The extensions of other tools' files, whose text could pass for textbook notation.
const FOREIGN: [(&str, &str); 11] = [
    ("abnf", "an ABNF parser"),
    ("g4", "ANTLR"),
    ("jj", "JavaCC"),
    ("js", "tree-sitter"),
    ("lark", "Lark"),
    ("ne", "nearley"),
    ("ohm", "Ohm"),
    ("peg", "a PEG parser"),
    ("peggy", "Peggy"),
    ("pegjs", "PEG.js"),
    ("pest", "pest"),
];

/// The extension decides, or else the text.
fn notation_of(input: &Input) -> Result<Notation, Failure> {
    let extension: Option<String> =
        Path::new(&input.path).extension().map(|extension| extension.to_string_lossy().to_lowercase());
    if let Some((_, tool)) = FOREIGN.iter().find(|(foreign, _)| extension.as_deref() == Some(foreign)) {
        return Err(Failure::Message(format!(
            "{} looks like a file for {tool}, whose notation is not read; \
             write its rules in a `.y` file as for Yacc, or in a `.bnf` file in textbook notation",
            input.path
        )));
    }
    Ok(match extension.as_deref() {
        _ if lalrpop::is_lalrpop(input) => Notation::Lalrpop,
        Some("rs") => Notation::Rust,
        Some("y" | "yy") => Notation::Yacc,
        _ if yacc::is_yacc(&input.text) => Notation::Yacc,
        _ if invocations::has_grammar(&input.text) => Notation::Rust,
        _ => Notation::Textbook,
    })
}

/// A grammar in which its reader found no error.
#[derive(Debug)]
pub struct Document {
    /// Its path and text.
    pub input: Input,
    /// How it is written.
    pub notation: Notation,
    /// As BNF.
    pub grammar: Grammar,
    /// What it says about its table.
    pub settings: Settings,
    /// For a `grammar!`, its tree, its lowering and its lexer.
    pub source: Option<Source>,
    /// For textbook notation, a bare sign of EBNF in a text that quotes its terminals. It has been read as a terminal.
    pub ebnf: Option<Place>,
}

impl Document {
    /// Reads the grammar that `args` name. Its warnings and errors go to standard error.
    pub fn open(args: &FileArgs) -> Result<Self, Failure> {
        Self::of(Input::read(&args.file)?, args)
    }

    /// Reads the grammar in `input`, as [`Self::open`] does that of the file.
    pub fn of(mut input: Input, args: &FileArgs) -> Result<Self, Failure> {
        progress::doing("working");
        let notation: Notation = notation_of(&input)?;
        if args.grammar.is_some() && notation != Notation::Rust {
            let message: String = format!("`--grammar` picks a `grammar!`, but {} is not a Rust file", input.path);
            return Err(Failure::Message(message));
        }
        if args.symbols.is_some() && notation != Notation::Textbook {
            let message: String = format!("`--symbols` is for textbook notation, which {} is not in", input.path);
            return Err(Failure::Message(message));
        }
        let mut diagnostics: Vec<Diagnostic> = Vec::new();
        let mut source: Option<Source> = None;
        let mut ebnf: Option<Place> = None;
        let read: Option<(Grammar, Settings)> = match notation {
            Notation::Rust | Notation::Lalrpop => {
                let body = match notation {
                    Notation::Lalrpop => lalrpop::body(&mut input)?,
                    _ => invocations::find(&input, args.grammar.as_deref())?,
                };
                let read = args.read(&mut input, body, &mut diagnostics)?;
                let source: &Source = source.insert(Source { notation, ..read });
                source.lowered.grammar.clone().map(|grammar| (grammar, source.settings))
            }
            Notation::Yacc => yacc::read(&input.text, &mut diagnostics),
            Notation::Textbook => {
                let reading: textbook::Reading = textbook::read(&input.text, args.symbols);
                reading.notes.iter().for_each(|note| show_guess(&input, note));
                (diagnostics, ebnf) = (reading.diagnostics, reading.ebnf);
                reading.grammar
            }
        };
        if input.is_lossy
            && let Some((grammar, _)) = &read
        {
            diagnostics.extend(undecoded(grammar, source.as_ref()));
        }
        Places { input: &input, spans: source.as_ref().map(|source| &*source.spans) }.report(&diagnostics);
        if has_errors(&diagnostics) {
            if input.path.to_lowercase().ends_with(".jison") {
                render::note("a file for Jison is read only if Bison would accept it");
            }
            return Err(Failure::Reported);
        }
        let (grammar, settings): (Grammar, Settings) = read.ok_or(Failure::Reported)?;
        Ok(Self { input, notation, grammar, settings, source, ebnf })
    }

    /// Turns its places into byte ranges, lines and rendered diagnostics.
    pub fn places(&self) -> Places<'_> {
        Places { input: &self.input, spans: self.source.as_ref().map(|source| &*source.spans) }
    }

    /// It, as the stages after reading take it.
    pub fn definition(&self) -> Definition<'_> {
        let Self { notation, grammar, settings, source, .. } = self;
        Definition { notation: *notation, grammar, settings: *settings, source: source.as_ref() }
    }

    /// Its automaton and table.
    pub fn build(&self) -> Result<Built, Failure> {
        self.build_as(self.settings.algorithm)
    }

    /// Its automaton and table under another algorithm.
    pub fn build_as(&self, algorithm: Algorithm) -> Result<Built, Failure> {
        progress::doing(format!("building the {algorithm} table"));
        let built = Built::new(&self.grammar, algorithm).map_err(|too_large| self.refuse(*too_large))?;
        progress::doing("working");
        Ok(built)
    }

    /// Shows `error`, and gives the failure to end with.
    pub fn refuse(&self, error: Diagnostic) -> Failure {
        self.places().report(&[error]);
        Failure::Reported
    }
}

/// Shows a guess of the textbook reader on a line of standard error.
fn show_guess(input: &Input, textbook::Note { place, message, remedy }: &textbook::Note) {
    let remedy: &str = match remedy {
        Some(textbook::Symbols::Words) => "; `--symbols words` splits only at spaces, and `%token` keeps a name whole",
        Some(textbook::Symbols::Letters) => "; `--symbols letters` splits it",
        None => "",
    };
    render::to_stderr(&format!("note: {}:{}: {message}{remedy}", input.path, input.line(place.start)));
}

/// Errors for the symbols and patterns that hold bytes which could not be decoded. In a comment they do no harm.
fn undecoded(grammar: &Grammar, source: Option<&Source>) -> Vec<Diagnostic> {
    let terminals = grammar.terminals.iter().map(|terminal| (&terminal.name, terminal.place));
    let nonterminals = grammar.nonterminals.iter().map(|nonterminal| (&nonterminal.name, nonterminal.place));
    let declarations = source.iter().flat_map(|source| &source.ast.tokens.declarations);
    let fragments = source.iter().flat_map(|source| &source.ast.tokens.fragments).map(|(_, pattern)| pattern);
    let texts = declarations
        .flat_map(|it| [&it.text, &it.before, &it.not_before])
        .chain(fragments)
        .flatten()
        .map(|text| (&text.value, text.place));
    let damaged = terminals.chain(nonterminals).chain(texts).filter(|(text, _)| text.contains('\u{fffd}'));
    damaged.map(|(_, place)| Diagnostic::error(place, "this is not UTF-8").help("save the file as UTF-8")).collect()
}
