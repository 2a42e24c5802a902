//! Completion in a text that has errors.

use super::Recovery;
use crate::error::Expected;
use crate::lex::{Lexer, Memory, Patterns};
use crate::parse::{Dry, Hooks, Input, Job, Text};
use crate::terminal::Names;
use alloc::vec::Vec;
use lr_tables::State;

impl<'input, 'g, H, const N: usize> Job<H, N>
where
    H: Hooks<'g, Token = Text<'input, Input<'g, H>>, Language: Patterns<Input: 'input>>,
{
    /// The tokens that can come after `prefix`, once its errors are repaired.
    pub fn expected_after_errors(&self, prefix: &'input Input<'g, H>) -> Expected<Names<'g>> {
        let mut memory: Memory<N> = Memory::new(self.max_depth);
        memory.is_open_ended = true;
        let mut lexer: Lexer<'input, '_, H::Language, N> = Lexer::new(self.hooks.language(), prefix, &mut memory);
        lexer.keeps_cursors = true;
        let job: Job<Dry<'_, H>, N> = Job { start: self.start, max_depth: self.max_depth, hooks: Dry(&self.hooks) };
        let mut recovery: Recovery<'g, _, _, N> = Recovery::new(job, lexer);
        recovery.is_prefix = true;
        recovery.send = Some(|scout, hooks, lexer| scout.run::<H, N>(hooks.0, lexer));
        if recovery.run(|_| Ok(false)).is_err() {
            return Expected::none(recovery.names);
        }
        let (base, at) = (recovery.stepper.base(None), recovery.notes.at);
        let states: Vec<State> = (1..=base.height()).map(|number| base.state(number)).collect();
        drop(recovery);
        self.expected_from(&states, at, prefix, &mut memory)
    }
}
