//! The ways to run a parser that need no allocator. `Parser` is a thin face on these.

use super::driver::Driver;
use super::dry::Dry;
use super::hooks::{Failed, Forks, Hooks, Language};
use super::source::{Source, Text};
use super::stepper::Stepper;
use crate::error::{ErrorKind, Expected};
use crate::lex::{Lexer, Memory, Origin, Patterns};
use crate::machine::Shortcuts;
use crate::stack::Stack;
use crate::terminal::Names;
use lr_tables::{State, TerminalIdx};

/// A parse that is yet to start. It keeps `N` stack entries inline.
pub struct Job<H, const N: usize> {
    /// The start state of its entry point.
    pub start: State,
    /// How many stack entries it may have, and how many open modes and blocks.
    pub max_depth: usize,
    /// What it runs.
    pub hooks: H,
}

impl<'g, H: Hooks<'g>, const N: usize> Job<H, N> {
    /// Parses all of `source`.
    ///
    /// # Errors
    /// The first error ends the parse.
    #[inline(always)]
    pub fn parse(&mut self, mut source: impl Source<'g, H>) -> Result<H::Value, Failed<'g, H>> {
        let mut stack: Stack<H::Value, H::SpanSlot, N> = Stack::new(self.max_depth);
        let mut shortcuts: Option<Shortcuts> = source.asks().then(|| Shortcuts::new(N));
        let (source, forks, shortcuts) = (&mut source, &mut Forks::<H>::default(), shortcuts.as_mut());
        Driver { hooks: &mut self.hooks, source, stack: stack.open(), state: self.start, forks, shortcuts }.parse()
    }

    /// The tokens that can come after all of `source`; none if it has an error.
    pub fn expected_after<'h>(&'h self, source: impl Source<'g, Dry<'h, H>>) -> Expected<Names<'g>> {
        let indent: Option<TerminalIdx> = source.lexer().and_then(|lexer| lexer.layout.indent);
        let (names, end) = (self.hooks.language().names(), self.hooks.language().tables().end());
        let mut expected = Expected::new(names, &|_| false);
        _ = self.dry().read(source, &mut |_, next, accepts| {
            // More space may yet be typed, which would keep the last line in a block that the end of input closes.
            let opens_block: bool = next.found.is_ok_and(|it| Some(names.twins.plain(it)) == indent && accepts(it));
            if next.found == Ok(end) || next.origin == Origin::End && !opens_block {
                expected = Expected::new(names, &|terminal| {
                    expected.has(terminal) || names.twins.guard(terminal) <= next.guard && accepts(terminal)
                });
            }
        });
        expected
    }

    fn dry(&self) -> Stepper<'g, Dry<'_, H>, Forks<'g, H>, N> {
        Stepper::new(self.start, self.max_depth, Dry(&self.hooks))
    }
}

/// What the lexer of the hooks `H` reads.
pub type Input<'g, H> = <<H as Hooks<'g>>::Language as Patterns>::Input;

impl<'input, 'g, H, const N: usize> Job<H, N>
where
    H: Hooks<'g, Token = Text<'input, Input<'g, H>>, Language: Patterns<Input: 'input>>,
{
    /// Parses all of `input`.
    ///
    /// # Errors
    /// The first error ends the parse.
    #[inline(always)]
    pub fn parse_text(&mut self, input: &'input Input<'g, H>) -> Result<H::Value, Failed<'g, H>> {
        let mut memory: Memory<N> = Memory::new(self.max_depth);
        self.parse(Lexer::new(self.hooks.language(), input, &mut memory))
    }

    /// Parses the start of `input`, and gives its length too.
    ///
    /// Whether a layout token belongs to the prefix depends on the token after it. So a first parse, with no actions, finds
    /// the last token that is taken, and a second parses the text up to there.
    ///
    /// # Errors
    /// If that text cannot end the input, the error is that of the first parse.
    pub fn parse_prefix(&mut self, input: &'input Input<'g, H>) -> Result<(H::Value, usize), Failed<'g, H>> {
        let mut memory: Memory<N> = Memory::new(self.max_depth);
        let mut length: usize = 0;
        let lexer: Lexer<'input, '_, H::Language, N> = Lexer::new(self.hooks.language(), input, &mut memory);
        let refusal: Option<Failed<'g, H>> =
            self.dry().read(lexer, &mut |at, _, _| length = length.max(at.offset)).err();
        if refusal.as_ref().is_some_and(|error| error.kind() == ErrorKind::TooDeep) {
            length = input.as_ref().len();
        }
        self.parse_text(&input[0..length]).map(|value| (value, length)).map_err(|error| match error.kind() {
            ErrorKind::Action | ErrorKind::Ambiguous | ErrorKind::TooDeep => error,
            _ => refusal.unwrap_or(error),
        })
    }

    /// The tokens that can come after `prefix`; none if it has an error.
    pub fn expected_after_text(&self, prefix: &'input Input<'g, H>) -> Expected<Names<'g>> {
        let language: H::Language = self.hooks.language();
        // With layout, the end of a prefix ends no line and closes no block, unless the input does end there.
        let mut memory: Memory<N> = Memory::new(self.max_depth);
        memory.is_open_ended = true;
        let more: Expected<Names<'g>> = self.expected_after(Lexer::new(language, prefix, &mut memory));
        if !language.lexer().layout.is_used() {
            return more;
        }
        memory = Memory::new(self.max_depth);
        let may_end: bool = self.dry().read(Lexer::new(language, prefix, &mut memory), &mut |_, _, _| {}).is_ok();
        let end: TerminalIdx = language.tables().end();
        Expected::new(language.names(), &|terminal| if terminal == end { may_end } else { more.has(terminal) })
    }
}
