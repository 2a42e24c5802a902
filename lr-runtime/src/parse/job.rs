//! The ways to run a parser that need no allocator. `Parser` is a thin face on these.

use super::driver::Driver;
use super::dry::Dry;
use super::hooks::{Failed, Forks, Hooks, Language};
use super::nesting::Nesting;
use super::scout::Scout;
use super::source::{Source, Text};
use super::stepper::Stepper;
use super::unclosed::blame;
use crate::error::{ErrorKind, Expected, is_taken};
use crate::heap;
use crate::lex::{Cursor, Lexer, Memory, Origin, Patterns};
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
    // Unoptimised, its frame is large, and must be gone before anything reads the input again.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn parse(&mut self, mut source: impl Source<'g, H>) -> Result<H::Value, Failed<'g, H>> {
        let mut stack: Stack<H::Value, H::SpanSlot, N> = Stack::new(self.max_depth);
        let mut shortcuts: Option<Shortcuts> = source.asks().then(|| Shortcuts::new(N));
        let (source, forks, shortcuts) = (&mut source, &mut Forks::<H>::default(), shortcuts.as_mut());
        Driver {
            hooks: &mut self.hooks,
            source,
            stack: stack.open(),
            state: self.start,
            forks,
            shortcuts,
            watch: &mut (),
        }
        .parse()
        .map_err(|error| error.with_source(H::ERROR_SOURCE))
    }

    /// The tokens that can come after all of `source`; none if it has an error.
    pub fn expected_after<'h>(&'h self, source: impl Source<'g, Dry<'h, H>>) -> Expected<Names<'g>> {
        self.expected_in(&[self.start], Cursor::default(), source)
    }

    /// The tokens that can come after the rest of `source`, for a parser that has these `states` `at` some place in it.
    fn expected_in<'h>(
        &'h self,
        states: &[State],
        at: Cursor,
        source: impl Source<'g, Dry<'h, H>>,
    ) -> Expected<Names<'g>> {
        let indent: Option<TerminalIdx> = source.lexer().and_then(|lexer| lexer.layout.indent);
        let (names, end) = (self.hooks.language().names(), self.hooks.language().tables().end());
        let mut expected = Expected::none(names);
        _ = self.dry(states).read(source, at, &mut |_, next, takers| {
            // More space may yet be typed, which would keep the last line in a block that the end of input closes.
            let opens_block: bool =
                next.found.is_ok_and(|it| Some(names.twins.plain(it)) == indent && is_taken(takers, it));
            if next.found == Ok(end) || next.origin == Origin::End && !opens_block {
                expected.add(&|terminal, found| {
                    if names.twins.guard(terminal) <= next.guard {
                        takers(terminal, found);
                    }
                });
            }
        });
        expected
    }

    /// A parser with these `states` that runs no action.
    pub(crate) fn dry(&self, states: &[State]) -> Stepper<'g, Dry<'_, H>, Forks<'g, H>, N> {
        Stepper::with_states(states, self.max_depth, Dry(&self.hooks))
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
        let mut parsed = self.parse(Lexer::new(self.hooks.language(), input, &mut memory));
        if let Err(error) = &mut parsed {
            self.find_opening(input, error);
        }
        parsed
    }

    /// Parses `input` again, to find the opening that its `error` leaves unclosed. So a parse that succeeds need not keep them.
    #[cold]
    #[inline(never)]
    fn find_opening(&self, input: &'input Input<'g, H>, error: &mut Failed<'g, H>) {
        if !heap::EXISTS || error.expected().next().is_none() {
            return;
        }
        let mut memory: Memory<N> = Memory::new(self.max_depth);
        let mut lexer: Lexer<'input, '_, H::Language, N> = Lexer::new(self.hooks.language(), input, &mut memory);
        let (next, cursor, nesting) = (self.start.enter(), Cursor::default(), Nesting::default());
        let mut scout = Scout { states: &[], next, cursor, max_depth: self.max_depth, nesting, stops_from: usize::MAX };
        scout.run::<H, N>(&self.hooks, &mut lexer);
        blame(error, &Dry(&self.hooks), &mut lexer, scout.nesting, scout.cursor);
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
        let refusal: Option<Failed<'g, H>> = self
            .dry(&[self.start])
            .read(lexer, Cursor::default(), &mut |at, _, _| length = length.max(at.offset))
            .err();
        if refusal.as_ref().is_some_and(|error| error.kind() == ErrorKind::TooDeep) {
            length = input.as_ref().len();
        }
        let (prefix, mut memory) = (&input[0..length], Memory::<N>::new(self.max_depth));
        let parsed = self.parse(Lexer::new(self.hooks.language(), prefix, &mut memory));
        parsed.map(|value| (value, length)).map_err(|error| {
            let (mut error, text) = match (error.kind(), refusal) {
                (ErrorKind::Action | ErrorKind::Ambiguous | ErrorKind::TooDeep, _) | (_, None) => (error, prefix),
                (_, Some(refusal)) => (refusal, input),
            };
            self.find_opening(text, &mut error);
            error
        })
    }

    /// The tokens that can come after `prefix`; none if it has an error.
    pub fn expected_after_text(&self, prefix: &'input Input<'g, H>) -> Expected<Names<'g>> {
        let mut memory: Memory<N> = Memory::new(self.max_depth);
        self.expected_from(&[self.start], Cursor::default(), prefix, &mut memory)
    }

    /// The tokens that can come after `prefix`, for a parser that has these `states` `at` some place in it.
    pub fn expected_from(
        &self,
        states: &[State],
        at: Cursor,
        prefix: &'input Input<'g, H>,
        memory: &mut Memory<N>,
    ) -> Expected<Names<'g>> {
        let mut lexer = Lexer::new(self.hooks.language(), prefix, memory);
        // The text after `at` is read twice. Only a cursor that recovery gave has anything to keep.
        lexer.keeps_cursors = at != Cursor::default();
        // With layout, the end of a prefix ends no line and closes no block, unless the input does end there.
        lexer.memory.is_open_ended = true;
        let mut expected: Expected<Names<'g>> = self.expected_in(states, at, lexer.apart());
        if lexer.tables().layout.is_used() {
            lexer.memory.is_open_ended = false;
            expected.set_end(self.dry(states).read(lexer, at, &mut |_, _, _| {}).is_ok());
        }
        expected
    }
}
