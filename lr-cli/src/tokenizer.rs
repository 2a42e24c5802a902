//! Splits text into the tokens that a compiled parser would read.

use crate::loaded::{LexerConstants, Loaded, Scan};
use lr_core::__private::lexer::{Lexer, Matcher, Rule, Spec};
use lr_core::__private::syntax::rust::Tokens;
use lr_core::__private::trace::Readings;
use lr_core::__private::{Diagnostic, Grammar, Place, Table, TerminalId};
use lr_runtime::__private::lexer::{INVALID, Lexeme, Lexicon, Lines, MISALIGNED, Memory, Piece, look};
use std::convert::Infallible;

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
    pub lexer: &'a Lexer,
    /// The parser before its first token.
    pub start: Readings<'a>,
    constants: &'static LexerConstants,
}

impl<'a> Tokenizer<'a> {
    /// A tokenizer for entry point number `entry`. `lexer` was built from the block `written`.
    pub fn new(lexer: &'a Lexer, written: &Tokens, grammar: &'a Grammar, table: &'a Table, entry: usize) -> Self {
        let start = Readings::new(grammar, table, entry);
        Self { lexer, start, constants: LexerConstants::leak(lexer, written) }
    }

    /// The tokens of `text`. After a syntax error the parser accepts no soft or implied token.
    pub fn tokens(&self, text: &str) -> Result<Vec<Token>, Box<Diagnostic>> {
        self.constants.load();
        let spec: &Spec = self.lexer.spec();
        let mut memory = Memory::<0>::new(usize::MAX);
        let mut lines: Option<Lines<0>> = Lines::new::<Loaded>(usize::MAX);
        let mut parser: Readings<'_> = self.start.clone();
        let mut tokens: Vec<Token> = Vec::new();
        let mut at: usize = 0;
        loop {
            let accepts = |id: usize| parser.accepts(TerminalId::new(id));
            let Ok(mut next): Result<Piece, Infallible> =
                look::<Loaded, _, 0>(text.as_bytes(), at, &mut memory, lines.as_mut(), &accepts, |_, _| Ok(()));
            next.lexeme = lines.as_mut().map_or(next.lexeme, |lines| lines.take::<Loaded>(next));
            let Lexeme { terminal, start, end } = next.take::<Loaded, 0>(&mut memory);
            let error = |message: &str| Err(Box::new(Diagnostic::error(Place::new(start, end), message)));
            match terminal {
                _ if terminal < spec.end => {}
                _ if terminal == spec.end && <Loaded>::skipping_modes().contains(&(memory.mode() as u8)) => {
                    return error(&format!("the input ends inside the mode `{}`", spec.modes[memory.mode()]));
                }
                _ if terminal == spec.end => return Ok(tokens),
                INVALID => return error("no token matches this"),
                MISALIGNED => return error("this indentation matches no open block"),
                _ => match Scan::error(spec, text.len()) {
                    Some(error) => return Err(Box::new(error)),
                    None => return error("the input ends inside this token"),
                },
            }
            let is_pattern =
                |rule: &Rule| rule.terminal == Some(terminal) && matches!(rule.matcher, Matcher::Pattern(_));
            let has_text: bool = !next.is_layout && spec.rules.iter().any(is_pattern);
            let text: Option<String> = has_text.then(|| String::from_utf8_lossy(&text.as_bytes()[start..end]).into());
            let terminal = TerminalId::new(terminal);
            tokens.push(Token { terminal, text, is_layout: next.is_layout });
            parser.feed(terminal);
            at = end;
        }
    }

    /// Whether `text` is a sentence of at most `length` tokens.
    pub fn accepts(&self, text: &str, length: usize) -> bool {
        let Ok(tokens) = self.tokens(text) else { return false };
        let terminals: Vec<TerminalId> = tokens.iter().map(|token| token.terminal).collect();
        terminals.len() <= length && self.start.clone().run(&terminals)
    }
}
