//! Runs lr-runtime's lexer on tables that were built a moment ago, so that text gives the tokens of a compiled parser.

use lr_core::__private::lexer::{self, Lexer, Matcher, Packed, Rule, Spec};
use lr_core::__private::syntax::rust::Tokens;
use lr_core::__private::trace::MAX_MOVES;
use lr_core::__private::{Action, Diagnostic, Grammar, Interpreter, Outcome, Place, Table, TerminalId};
use lr_runtime::__private::lexer::{
    INVALID, Layout, Lexeme, LexerTables, Lexicon, Lines, MISALIGNED, Memory, Piece, look,
};
use std::cell::Cell;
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
    pub start: Interpreter<'a>,
    skipping_modes: Vec<u8>,
    constants: &'static Constants,
}

impl<'a> Tokenizer<'a> {
    /// A tokenizer for entry point number `entry`. `lexer` was built from the block `written`.
    pub fn new(lexer: &'a Lexer, written: &Tokens, grammar: &'a Grammar, table: &'a Table, entry: usize) -> Self {
        let start: Interpreter<'_> = Interpreter::new(grammar, table, entry).bounded(MAX_MOVES);
        Self { lexer, start, skipping_modes: written.skipping_modes(), constants: Constants::leak(lexer) }
    }

    /// The tokens of `text`. After a syntax error the parser accepts no soft or implied token.
    pub fn tokens(&self, text: &str) -> Result<Vec<Token>, Box<Diagnostic>> {
        LOADED.set(Some(self.constants));
        let spec: &Spec = self.lexer.spec();
        let mut memory = Memory::<0>::new(usize::MAX);
        let mut lines: Option<Lines<0>> = Lines::new::<Loaded>(usize::MAX);
        let mut parser: Option<Interpreter<'_>> = Some(self.start.clone());
        let mut tokens: Vec<Token> = Vec::new();
        let mut at: usize = 0;
        loop {
            let accepts = |id: usize| parser.as_ref().is_some_and(|parser| parser.accepts(TerminalId::new(id)));
            let Ok(mut next): Result<Piece, Infallible> =
                look::<Loaded, _, 0>(text.as_bytes(), at, &mut memory, lines.as_mut(), &accepts, |_, _| Ok(()));
            next.lexeme = lines.as_mut().map_or(next.lexeme, |lines| lines.take::<Loaded>(next));
            let Lexeme { terminal, start, end } = next.take::<Loaded, 0>(&mut memory);
            let error = |message: &str| Err(Box::new(Diagnostic::error(Place::new(start, end), message)));
            match terminal {
                _ if terminal < spec.end => {}
                _ if terminal == spec.end && self.skipping_modes.contains(&(memory.mode() as u8)) => {
                    return error(&format!("the input ends inside the mode `{}`", spec.modes[memory.mode()]));
                }
                _ if terminal == spec.end => return Ok(tokens),
                INVALID => return error("no token matches this"),
                MISALIGNED => return error("this indentation matches no open block"),
                // A match is unterminated only because its scanner did not run.
                _ => match self.lexer.next(text.as_bytes(), start, memory.mode(), &accepts) {
                    lexer::Outcome::Match { rule, .. } => {
                        let name: &str = &spec.rules[rule].name;
                        return error(&format!("`{name}` has a `#[scan]` function, which only compiled code can run"));
                    }
                    _ => return error("the input ends inside this token"),
                },
            }
            let is_pattern =
                |rule: &Rule| rule.terminal == Some(terminal) && matches!(rule.matcher, Matcher::Pattern(_));
            let has_text: bool = !next.is_layout && spec.rules.iter().any(is_pattern);
            let text: Option<String> = has_text.then(|| String::from_utf8_lossy(&text.as_bytes()[start..end]).into());
            let terminal = TerminalId::new(terminal);
            tokens.push(Token { terminal, text, is_layout: next.is_layout });
            parser.take_if(|parser| !matches!(parser.feed(terminal), Some(Action::Shift(_))));
            at = end;
        }
    }

    /// Whether `text` is a sentence of at most `length` tokens.
    pub fn accepts(&self, text: &str, length: usize) -> bool {
        let Ok(tokens) = self.tokens(text) else { return false };
        let terminals: Vec<TerminalId> = tokens.iter().map(|token| token.terminal).collect();
        terminals.len() <= length && self.start.clone().run(&terminals) == Outcome::Accepted
    }
}

/// What the macro would write as constants.
#[derive(Debug)]
struct Constants {
    tables: LexerTables,
    layout: Layout,
    joins: Vec<u8>,
}

impl Constants {
    /// The runtime borrows its tables for ever. A command makes them once, so they are never freed.
    fn leak(lexer: &Lexer) -> &'static Self {
        let spec: &Spec = lexer.spec();
        let packed: &'static Packed = Box::leak(Box::new(lexer.pack()));
        let tables = LexerTables {
            text: packed.text,
            has_modes: packed.has_modes,
            has_soft: packed.has_soft,
            has_scanners: packed.has_scanners,
            rescans: packed.rescans,
            end: packed.end,
            states: packed.states,
            width: packed.width,
            run_ranges: packed.run_ranges,
            columns: packed.columns.first_chunk().expect("each byte has a column"),
            starts: &packed.starts,
            first: &packed.first,
            cells: &packed.cells,
            wide: &packed.wide,
            runs: &packed.runs,
            choices: &packed.choices,
            lookaheads: &packed.lookaheads,
            futures: &packed.futures,
        };
        let lexer::Layout { newline, soft_newline, implied, indent, .. } = spec.layout.clone().unwrap_or_default();
        let layout =
            Layout { roles: spec.roles().leak(), newline, soft_newline, implied, indent: indent.map(Into::into) };
        Box::leak(Box::new(Self { tables, layout, joins: spec.joins() }))
    }

    fn loaded() -> &'static Self {
        LOADED.get().expect("a tokenizer loads its constants before it reads")
    }
}

thread_local! {
    /// A [`Lexicon`] is a type and not a value, so its functions find the tables here.
    static LOADED: Cell<Option<&'static Constants>> = const { Cell::new(None) };
}

/// The lexer of the tokenizer that is running.
struct Loaded;

impl Lexicon for Loaded {
    type Input = [u8];

    fn tables() -> &'static LexerTables {
        &Constants::loaded().tables
    }

    fn layout() -> Layout {
        Constants::loaded().layout
    }

    fn joins() -> &'static [u8] {
        &Constants::loaded().joins
    }
}
