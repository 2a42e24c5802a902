//! Splits text into the tokens that a compiled parser would read.

use crate::scans::Scans;
use lr_core::__private::lexer::{Lexer, Matcher, Rule, Spec};
use lr_core::__private::load::terminals;
use lr_core::__private::trace::Readings;
use lr_core::__private::{Built, Compiled, Definition, Diagnostic, Grammar, Place, TerminalId};
use lr_runtime::__private::{self as runtime, Cursor, Fault, Loaded, Memory, Origin, Peeked, Skips, TerminalIdx};

/// A token of an input.
#[derive(Clone, Debug)]
pub struct Token {
    /// What the parser sees.
    pub terminal: TerminalId,
    /// What the lexer matched, if it ran and the token has a pattern.
    pub text: Option<String>,
    /// Whether `layout` made it.
    pub is_layout: bool,
}

impl Token {
    /// Its terminal, and then any text in quotes, or a sign that it has none.
    pub fn label(&self, grammar: &Grammar) -> String {
        let name: &str = grammar.token(self.terminal);
        match &self.text {
            Some(text) => format!("{name} {text:?}"),
            None if self.is_layout => format!("{name} (layout)"),
            None => name.into(),
        }
    }
}

/// A grammar's own lexer, with the parser that decides on its soft and implied tokens.
#[derive(Debug)]
pub struct Tokenizer<'a> {
    /// The lexer as lr-core built it.
    lexer: &'a Lexer,
    /// The parser before its first token.
    start: Readings<'a>,
    /// Its lexer is packed, and its table too if readings of a fork may lex differently.
    compiled: Compiled,
    entry: usize,
}

impl<'a> Tokenizer<'a> {
    /// A tokenizer for entry point number `entry` of a grammar whose lexer this is.
    pub fn new(definition: Definition<'a>, lexer: &'a Lexer, built: &'a Built, entry: usize) -> Self {
        let has_forks: bool = !built.table.forks.is_empty() && built.table.find_loop(definition.grammar).is_none();
        let compiled =
            if has_forks { definition.pack(built) } else { Compiled { lexer: lexer.pack(), ..Compiled::default() } };
        Self { lexer, start: Readings::new(definition.grammar, &built.table, entry), compiled, entry }
    }

    /// The tokens of `text`. After a syntax error the parser accepts no soft or implied token.
    pub fn tokens(&self, text: &str) -> Result<Vec<Token>, Box<Diagnostic>> {
        let spec: &Spec = self.lexer.spec();
        let scans = Scans::default();
        let scan = scans.scanner();
        let loaded = Loaded::read(self.compiled.parts(), &scan);
        // The plain parser has all its readings on one stream, so that must be the stream of the one that wins.
        let start = self.compiled.table.starts.get(self.entry).filter(|_| loaded.lexer.asks());
        let winner: Vec<TerminalIdx> = start.map_or_else(Vec::new, |&start| terminals(&loaded, start, text.as_bytes()));
        let mut memory = Memory::<0>::new(usize::MAX);
        let mut lexer = runtime::Lexer::new(&loaded, text.as_bytes(), &mut memory);
        let mut parser: Readings<'_> = self.start.clone();
        let mut tokens: Vec<Token> = Vec::new();
        let mut at = Cursor::default();
        loop {
            let known: Option<&TerminalIdx> = winner.get(tokens.len());
            let accepts =
                |it: TerminalIdx| known.map_or_else(|| parser.accepts(TerminalId::new(it.0)), |&known| known == it);
            let Peeked { found, span, origin, after, .. } = lexer.peek(at, Skips::Silent, &accepts);
            let error = |message: &str| Box::new(Diagnostic::error(Place::new(span.start, span.end), message));
            let terminal: usize = match found {
                Ok(TerminalIdx(terminal)) if terminal == spec.end => return Ok(tokens),
                Ok(TerminalIdx(terminal)) => terminal,
                Err(Fault::Misaligned) => return Err(error("this indentation matches no open block")),
                Err(Fault::Unterminated) if span.start == span.end => {
                    lexer.go_to(at);
                    lexer.next_of_text(accepts);
                    return Err(error(&format!("the input ends inside the mode `{}`", spec.modes[lexer.mode()])));
                }
                Err(Fault::Unterminated) => {
                    return Err(scans
                        .take_error(spec, text.len())
                        .map_or_else(|| error("the input ends inside this token"), Box::new));
                }
                Err(Fault::TooLong) => return Err(error("this opening is too long to remember")),
                Err(_) => return Err(error("no token matches this")),
            };
            let TerminalIdx(plain) = loaded.lexer.layout.twins.plain(TerminalIdx(terminal));
            let is_pattern = |rule: &Rule| {
                rule.terminal == Some(plain) && (rule.is_opening() || matches!(rule.matcher, Matcher::Pattern(_)))
            };
            let is_layout: bool = origin != Origin::Input;
            let has_text: bool = !is_layout && spec.rules.iter().any(is_pattern);
            let text: Option<String> = has_text.then(|| String::from_utf8_lossy(&text.as_bytes()[span]).into());
            let terminal = TerminalId::new(terminal);
            tokens.push(Token { terminal, text, is_layout });
            parser.feed(terminal);
            at = after;
        }
    }
}
