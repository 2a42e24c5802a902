//! Completion in a text that has errors.

use super::Recovery;
use crate::error::{Expected, is_break};
use crate::lex::{Cursor, Lexer, Memory, Origin, Patterns};
use crate::parse::{Dry, Hooks, Input, Job, Language, Text};
use crate::terminal::Names;
use alloc::vec::Vec;
use lr_tables::{Layout, Role, State};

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
        let mut expected: Expected<Names<'g>> = self.expected_from(&states, at, prefix, &mut memory);
        if self.hooks.language().lexer().layout.implied.is_some() {
            self.add_after_implied(&states, at, prefix, &mut memory, &mut expected);
        }
        expected
    }

    /// Adds the tokens that the parser takes only after an implied one, such as a statement on the line after another.
    fn add_after_implied(
        &self,
        states: &[State],
        at: Cursor,
        prefix: &'input Input<'g, H>,
        memory: &mut Memory<N>,
        expected: &mut Expected<Names<'g>>,
    ) {
        let mut lexer = Lexer::new(self.hooks.language(), prefix, memory);
        lexer.keeps_cursors = true;
        let layout @ Layout { implied, twins, .. } = lexer.tables().layout;
        // The end of input makes that token wherever any other would.
        let mut after: Vec<Cursor> = Vec::new();
        _ = self.dry(states).read(lexer, at, &mut |at, next, takers| {
            if after.contains(&at) {
                let has_break: bool = prefix.as_ref()[at.offset..].iter().any(is_break);
                expected.add(&|terminal, found| {
                    let may_imply: bool = has_break || layout.role(terminal).has(Role::IMPLIED_BEFORE);
                    if may_imply
                        && twins.guard(terminal) <= next.guard
                        && terminal.0 + 1 < self.hooks.language().names().count
                    {
                        takers(terminal, found);
                    }
                });
            } else if next.origin == Origin::End && next.found.ok().map(|it| twins.plain(it)) == implied {
                after.push(next.after);
            }
        });
    }
}
