//! What becomes of each rival at a fork of a trace.

use super::readings::Readings;
use crate::grammar::{Grammar, Standing};
use crate::support::{StateId, TerminalId};
use crate::table::{Action, Table};

/// What becomes of the readings that start with one rival.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    /// The run takes it, and no other gets farther.
    Wins,
    /// They all fail at the token with this index, or before it.
    Fails(usize),
    /// They meet the winner, and a mark decides against them.
    Loses,
    /// They meet the winner, and no mark decides.
    Ties,
}

/// A fork that a run came to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parting {
    /// The index of the move that was made there.
    pub line: usize,
    /// Its rivals, in the order in which they are preferred.
    pub rivals: Vec<(Action, Fate)>,
}

impl Parting {
    /// Follows the rivals on top of `stack` until one is left. The lookahead is at `position` in `input`, which leaves out
    /// the end of input. It gives up if that takes more steps than are left of `budget`.
    pub(super) fn new(
        (grammar, table): (&Grammar, &Table),
        stack: &[StateId],
        (input, position): (&[TerminalId], usize),
        line: usize,
        budget: &mut usize,
    ) -> Option<Self> {
        let (&top, base): (&StateId, &[StateId]) = stack.split_last()?;
        let terminal = |at: usize| -> TerminalId { input.get(at).copied().unwrap_or(grammar.end()) };
        let actions: Vec<Action> = table.rivals(grammar, top, terminal(position));
        let mut rivals: Vec<(Action, Fate)> = actions.iter().map(|&action| (action, Fate::Wins)).collect();
        let start: Readings<'_> = Readings::over(grammar, table, base, top);
        let mut alive: Vec<(usize, Readings<'_>)> = (0..actions.len()).map(|rival| (rival, start.clone())).collect();
        for at in position..=input.len() {
            alive.retain_mut(|(rival, readings)| {
                let is_taken: bool = readings.feed_by(terminal(at), (at == position).then_some(actions[*rival]));
                *budget = budget.saturating_sub(std::mem::take(&mut readings.steps));
                if !is_taken {
                    rivals[*rival].1 = Fate::Fails(at);
                }
                is_taken
            });
            if *budget == 0 {
                return None;
            } else if alive.iter().skip(1).all(|(_, other)| other.has_met(&alive[0].1)) {
                break;
            }
        }
        let standing = |rival: usize| -> Standing {
            let Action::Reduce(production) = actions[rival] else { return Standing::Shifts };
            grammar.standing(production, terminal(position))
        };
        for &(other, _) in alive.iter().skip(1) {
            rivals[other].1 = if standing(alive[0].0).beats(standing(other)) { Fate::Loses } else { Fate::Ties };
        }
        Some(Self { line, rivals })
    }

    /// The action that the run takes: the winner, or else one that gets farthest. Of those a shift is sure to get on.
    /// There is none if no rival takes even the lookahead, which is at `position`.
    pub fn action(&self, position: usize) -> Option<Action> {
        let reach = |&&(action, fate): &&(Action, Fate)| -> (usize, bool) {
            let end: usize = match fate {
                Fate::Wins => usize::MAX,
                Fate::Fails(at) => at,
                Fate::Loses | Fate::Ties => 0,
            };
            (end, !matches!(action, Action::Reduce(_)))
        };
        self.rivals
            .iter()
            .rev()
            .max_by_key(reach)
            .filter(|(_, fate)| *fate != Fate::Fails(position))
            .map(|&(action, _)| action)
    }

    /// Whether the input can be read in two ways from here.
    pub fn is_ambiguous(&self) -> bool {
        self.rivals.iter().any(|&(_, fate)| fate == Fate::Ties)
    }
}
