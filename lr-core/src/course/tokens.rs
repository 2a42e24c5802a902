//! From text to tokens through a grammar's own lexer, from a sentence back to text, and which tokens could come next.

use super::trace::{Follow, MAX_MOVES, Move, Run};
use crate::grammar::Grammar;
use crate::lexer::{Lexer, Matcher, Outcome, Rule, modes::Modes};
use crate::support::{Diagnostic, Place, TerminalId};
use crate::table::{Action, Interpreter, Table};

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
        let name: &str = grammar.token(self.terminal);
        self.text.as_ref().map_or_else(|| name.into(), |text| format!("{name} {text:?}"))
    }
}

/// A grammar's own lexer, with the parser that decides on its soft tokens.
#[derive(Debug)]
pub struct Tokenizer<'a> {
    lexer: &'a Lexer,
    start: Interpreter<'a>,
}

impl<'a> Tokenizer<'a> {
    /// A tokenizer for entry point number `entry`.
    pub fn new(lexer: &'a Lexer, grammar: &'a Grammar, table: &'a Table, entry: usize) -> Self {
        Self { lexer, start: Interpreter::new(grammar, table, entry).bounded(MAX_MOVES) }
    }

    /// The tokens of `text`. After a syntax error the parser accepts no soft token.
    pub fn tokens(&self, text: &str) -> Result<Vec<Token>, Box<Diagnostic>> {
        let input: &[u8] = text.as_bytes();
        let mut parser: Option<Interpreter<'_>> = Some(self.start.clone());
        let mut tokens: Vec<Token> = Vec::new();
        let mut modes = Modes::default();
        let mut at: usize = 0;
        loop {
            let accepts = |id: usize| parser.as_ref().is_some_and(|parser| parser.accepts(TerminalId::new(id)));
            let error = |end: usize, message: &str| Err(Box::new(Diagnostic::error(Place::new(at, end), message)));
            let (rule, end): (&Rule, usize) = match modes.next(self.lexer, input, at, &accepts) {
                Outcome::Match { rule, end } => (&self.lexer.spec().rules[rule], end),
                Outcome::End => return Ok(tokens),
                Outcome::Invalid { end } => return error(end, "no token matches this"),
                Outcome::Unterminated => return error(text.len(), "the input ends inside this token"),
            };
            if rule.scan.is_some() {
                let name: &str = &rule.name;
                return error(end, &format!("`{name}` has a `#[scan]` function, which only compiled code can run"));
            }
            if let Some(terminal) = rule.terminal.map(TerminalId::new) {
                let is_pattern: bool = matches!(rule.matcher, Matcher::Pattern(_));
                let text: Option<String> = is_pattern.then(|| String::from_utf8_lossy(&input[at..end]).into());
                tokens.push(Token { terminal, text });
                parser.take_if(|parser| !matches!(parser.feed(terminal), Some(Action::Shift(_))));
            }
            at = end;
        }
    }
}

/// Writes sentences as text for a grammar's own lexer.
#[derive(Debug)]
pub struct Speller<'a> {
    tokenizer: Tokenizer<'a>,
    /// For each terminal, a text that matches it, unless there is none or a scanner would have to finish it.
    examples: Vec<Option<String>>,
    /// What to try between two tokens, best first.
    separators: Vec<String>,
}

impl<'a> Speller<'a> {
    /// A speller whose texts `tokenizer` splits as they were meant.
    pub fn new(tokenizer: Tokenizer<'a>) -> Self {
        let lexer: &Lexer = tokenizer.lexer;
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
        Self {
            tokenizer,
            examples: (0..=lexer.spec().end).map(example).collect(),
            separators: [" ", "", "\t"].map(String::from).into_iter().chain(skipped).chain(characters).collect(),
        }
    }

    /// Whether there is a text for `terminal`.
    pub fn knows(&self, terminal: TerminalId) -> bool {
        self.examples[terminal.index()].is_some()
    }

    /// A text that lexes as `sentence`, if one is found.
    pub fn spell(&self, sentence: &[TerminalId]) -> Option<String> {
        let mut text = String::new();
        let mut modes = Modes::default();
        for (index, terminal) in sentence.iter().enumerate() {
            let word: &str = self.examples[terminal.index()].as_deref()?;
            let before: Modes = modes;
            modes = self.modes_after(&before, word, word.len(), Some(*terminal))?;
            text.push_str(word);
            let Some(next) = sentence.get(index + 1) else { break };
            let next: &str = self.examples[next.index()].as_deref()?;
            text.push_str(self.separators.iter().find(|gap| {
                let all: String = format!("{word}{gap}{next}");
                self.modes_after(&before, &all, word.len(), Some(*terminal)).is_some()
                    && (gap.is_empty() || self.modes_after(&modes, &all[word.len()..], gap.len(), None).is_some())
            })?);
        }
        let tokens: Vec<Token> = self.tokenizer.tokens(&text).ok()?;
        tokens.iter().map(|token| &token.terminal).eq(sentence).then_some(text)
    }

    /// The modes after the first `length` bytes of `text`, if just those lex as `terminal`; `None` asks for a skip.
    fn modes_after(&self, before: &Modes, text: &str, length: usize, terminal: Option<TerminalId>) -> Option<Modes> {
        let lexer: &Lexer = self.tokenizer.lexer;
        let wanted: Option<usize> = terminal.map(TerminalId::index);
        let mut modes: Modes = before.clone();
        let found: Outcome = modes.next(lexer, text.as_bytes(), 0, &|other| Some(other) == wanted);
        let Outcome::Match { rule, end } = found else { return None };
        (end == length && lexer.spec().rules[rule].terminal == wanted).then_some(modes)
    }
}

impl Run {
    /// The terminals that this run, which was rejected, could have taken instead.
    ///
    /// They are tried on the stack as it was before the reductions that the wrong token caused, unless one of those is
    /// the choice that sets this run apart.
    pub fn expected(&self, grammar: &Grammar, table: &Table, follow: Follow) -> Vec<TerminalId> {
        let is_kept =
            |step: &Move| matches!(step.action, Some(Action::Shift(_))) || step.conflict && follow == Follow::All;
        let line: usize = self.moves.iter().rposition(is_kept).map_or(0, |line| line + 1);
        let mut parser = Interpreter::new(grammar, table, self.moves[0].state.index()).bounded(MAX_MOVES);
        parser.stack.extend(self.stack(line).into_iter().map(|node| self.nodes[node].state));
        let others = (0..grammar.terminals.len()).map(TerminalId::new).filter(|&id| id != self.moves[line].terminal);
        others.filter(|&id| !grammar.terminals[id.index()].is_error && parser.accepts(id)).collect()
    }
}
