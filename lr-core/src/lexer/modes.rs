//! Longest match from one token to the next, with the stack of modes that they enter and leave.

use super::{Lexer, Outcome, Switch};

/// The modes that have been entered and not left. With none, the lexer is in its first mode.
#[derive(Clone, Debug, Default)]
pub struct Modes(Vec<usize>);

impl Modes {
    /// What [`Lexer::next`] finds in the current mode. The rule that matches then changes the mode.
    pub fn next(&mut self, lexer: &Lexer, input: &[u8], at: usize, accepts: &dyn Fn(usize) -> bool) -> Outcome {
        let outcome: Outcome = lexer.next(input, at, self.0.last().copied().unwrap_or(0), accepts);
        if let Outcome::Match { rule, .. } = outcome {
            match lexer.spec().rules[rule].switch {
                Switch::Stay => {}
                Switch::Enter(mode) => self.0.push(mode),
                Switch::Leave => _ = self.0.pop(),
            }
        }
        outcome
    }
}
