//! From what a user types to a grammar's symbols, and from a sentence back to text.
//!
//! A `grammar!` with its own lexer takes real text. Any other grammar takes the names of its terminals.

use crate::document::Document;
use crate::input::Input;
use crate::outcome::Failure;
use crate::render::Places;
use lr_core::__private::lexer::{Lexer, Matcher, Outcome, Rule, Switch};
use lr_core::__private::syntax::textbook::{split_input, split_sentence};
use lr_core::__private::trace::MAX_MOVES;
use lr_core::__private::{Action, Built, Diagnostic, Grammar, Interpreter, Place, Symbol, TerminalId};

/// A token of an input.
#[derive(Clone, Debug)]
pub struct Token {
    /// What the parser sees.
    pub terminal: TerminalId,
    /// What the lexer matched, if it ran and the token is not a literal.
    pub text: Option<String>,
}

impl Token {
    /// Its terminal, and then any text in quotes.
    pub fn label(&self, grammar: &Grammar) -> String {
        let name: &str = grammar.name(Symbol::Terminal(self.terminal));
        self.text.as_ref().map_or_else(|| name.into(), |text| format!("{name} {text:?}"))
    }
}

/// The grammar's own lexer, if it has one.
pub fn lexer(document: &Document) -> Option<&Lexer> {
    document.source.as_ref()?.lexer.as_ref()
}

/// Whether `terminal` marks a recovery point, and so is in no input.
pub fn is_error(document: &Document, terminal: TerminalId) -> bool {
    document.grammar.terminals[terminal.index()].is_error
}

/// The tokens of `text`: through the grammar's lexer if it has one, and else by name.
pub fn tokens(document: &Document, built: &Built, entry: usize, text: &str) -> Result<Vec<Token>, Failure> {
    let Some(lexer) = lexer(document) else { return named(document, text) };
    lex(lexer, Interpreter::new(&document.grammar, &built.table, entry).bounded(MAX_MOVES), text)
        .map_err(|error| refuse(text, *error))
}

/// The terminals that `text` names.
pub fn named(document: &Document, text: &str) -> Result<Vec<Token>, Failure> {
    let terminals: Vec<TerminalId> = split_sentence(&document.grammar, text).map_err(|error| refuse(text, error))?;
    Ok(terminals.into_iter().map(|terminal| Token { terminal, text: None }).collect())
}

/// The terminals and nonterminals that `text` names.
pub fn symbols(grammar: &Grammar, text: &str) -> Result<Vec<Symbol>, Failure> {
    split_input(grammar, text).map_err(|error| refuse(text, error))
}

/// Shows `error`, whose place is in `text`.
fn refuse(text: &str, error: Diagnostic) -> Failure {
    Places { input: &Input::verbatim("<input>".into(), text.into()), spans: None }.report(&[error]);
    Failure::Reported
}

/// Lexes in step with `parser`, which decides on soft tokens. After a syntax error it accepts none of them.
fn lex(lexer: &Lexer, parser: Interpreter<'_>, text: &str) -> Result<Vec<Token>, Box<Diagnostic>> {
    let mut parser: Option<Interpreter<'_>> = Some(parser);
    let (mut tokens, mut modes, mut at): (Vec<Token>, Modes, usize) = (Vec::new(), Modes::default(), 0);
    loop {
        let accepts = |terminal: usize| parser.as_ref().is_some_and(|parser| parser.accepts(TerminalId::new(terminal)));
        let error = |end: usize, message: &str| -> Diagnostic {
            Diagnostic::error(Place::new(at, end), message).help("with `--tokens`, the input is the names of tokens")
        };
        let (rule, end): (&Rule, usize) = match lexer.next(text.as_bytes(), at, modes.current(), &accepts) {
            Outcome::Match { rule, end } => (&lexer.spec().rules[rule], end),
            Outcome::End => return Ok(tokens),
            Outcome::Invalid { end } => return Err(error(end, "no token matches this").into()),
            Outcome::Unterminated => return Err(error(text.len(), "the input ends inside this token").into()),
        };
        if rule.scan.is_some() {
            let message: String = format!("`{}` has a `#[scan]` function, which only compiled code can run", rule.name);
            return Err(error(end, &message).into());
        }
        if let Some(terminal) = rule.terminal.map(TerminalId::new) {
            let is_pattern: bool = matches!(rule.matcher, Matcher::Pattern(_));
            let text: Option<String> = is_pattern.then(|| String::from_utf8_lossy(&text.as_bytes()[at..end]).into());
            tokens.push(Token { terminal, text });
            parser.take_if(|parser| !matches!(parser.feed(terminal), Some(Action::Shift(_))));
        }
        modes.switch(rule.switch);
        at = end;
    }
}

/// The modes that have been entered and not left.
#[derive(Default)]
struct Modes(Vec<usize>);

impl Modes {
    fn current(&self) -> usize {
        self.0.last().copied().unwrap_or(0)
    }

    fn switch(&mut self, switch: Switch) {
        match switch {
            Switch::Stay => {}
            Switch::Enter(mode) => self.0.push(mode),
            Switch::Leave => _ = self.0.pop(),
        }
    }
}

/// Writes sentences as text for a grammar's own lexer.
#[derive(Debug)]
pub struct Speller<'a> {
    lexer: &'a Lexer,
    start: Interpreter<'a>,
    /// For each terminal, a text that matches it, unless there is none or a scanner would have to finish it.
    examples: Vec<Option<String>>,
    /// What to try between two tokens, best first.
    separators: Vec<String>,
}

impl<'a> Speller<'a> {
    /// A speller for entry point number `entry`, if the grammar has a lexer.
    pub fn new(document: &'a Document, built: &'a Built, entry: usize) -> Option<Self> {
        let lexer: &Lexer = lexer(document)?;
        let rules: &[Rule] = &lexer.spec().rules;
        let example = |terminal: usize| -> Option<String> {
            let is_scanned: bool = rules.iter().any(|rule| rule.terminal == Some(terminal) && rule.scan.is_some());
            lexer.example(terminal).filter(|_| !is_scanned)
        };
        let skipped = rules.iter().filter_map(|rule| match &rule.matcher {
            Matcher::Literal(text) if rule.terminal.is_none() => Some(text.clone()),
            _ => None,
        });
        let characters = ('!'..='~').chain(['\n']).map(String::from);
        Some(Self {
            lexer,
            start: Interpreter::new(&document.grammar, &built.table, entry).bounded(MAX_MOVES),
            examples: (0..document.grammar.terminals.len()).map(example).collect(),
            separators: [" ", "", "\t"].map(String::from).into_iter().chain(skipped).chain(characters).collect(),
        })
    }

    /// Whether there is a text for `terminal`.
    pub fn knows(&self, terminal: TerminalId) -> bool {
        self.examples[terminal.index()].is_some()
    }

    /// A text that lexes as `sentence`, if one is found.
    pub fn spell(&self, sentence: &[TerminalId]) -> Option<String> {
        let (mut text, mut modes): (String, Modes) = (String::new(), Modes::default());
        for (index, terminal) in sentence.iter().enumerate() {
            let word: &str = self.examples[terminal.index()].as_deref()?;
            let before: usize = modes.current();
            modes.switch(self.rule(word, word.len(), before, Some(terminal.index()))?.switch);
            text.push_str(word);
            let Some(next) = sentence.get(index + 1) else { break };
            let next: &str = self.examples[next.index()].as_deref()?;
            text.push_str(self.separators.iter().find(|gap| {
                let all: String = format!("{word}{gap}{next}");
                self.rule(&all, word.len(), before, Some(terminal.index())).is_some()
                    && (gap.is_empty() || self.rule(&all[word.len()..], gap.len(), modes.current(), None).is_some())
            })?);
        }
        let tokens: Vec<Token> = lex(self.lexer, self.start.clone(), &text).ok()?;
        tokens.iter().map(|token| &token.terminal).eq(sentence).then_some(text)
    }

    /// The rule that takes just `length` bytes of `text`, if it yields `terminal`; `None` asks for a skip.
    fn rule(&self, text: &str, length: usize, mode: usize, terminal: Option<usize>) -> Option<&'a Rule> {
        let found: Outcome = self.lexer.next(text.as_bytes(), 0, mode, &|other| Some(other) == terminal);
        let Outcome::Match { rule, end } = found else { return None };
        Some(&self.lexer.spec().rules[rule]).filter(|rule| end == length && rule.terminal == terminal)
    }
}
