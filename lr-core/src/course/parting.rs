//! What becomes of each rival at a fork of a trace.

use super::readings::{Made, Readings};
use crate::grammar::{Grammar, Precedence, Standing};
use crate::support::{Map, NonterminalId, StateId, TerminalId};
use crate::table::{Action, Table};
use std::cmp::Ordering;

/// What becomes of the readings that start with one rival.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    /// The run takes it, and no other gets farther.
    Wins,
    /// They all fail at the token with this index, or before it.
    Fails(usize),
    /// They meet the winner, and precedence or a mark decides against them.
    Loses,
    /// They meet the winner, and nothing decides.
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
        // For two rivals, the ways in which the first makes the first symbol that both make.
        let mut meetings: Map<[usize; 2], Vec<Made>> = Map::default();
        for at in position..=input.len() {
            alive.retain_mut(|(rival, readings)| {
                let is_taken: bool = readings.feed_by(terminal(at), (at == position).then_some(actions[*rival]));
                *budget = budget.saturating_sub(std::mem::take(&mut readings.steps));
                if !is_taken {
                    rivals[*rival].1 = Fate::Fails(at);
                }
                is_taken
            });
            for ((own, one), (rival, other)) in alive.iter().flat_map(|one| alive.iter().map(move |other| (one, other)))
            {
                let symbol = |made: &Made| (made.node, grammar.production(made.production).lhs);
                let is_common = |made: &(usize, NonterminalId)| other.made.iter().any(|it| symbol(it) == *made);
                if own != rival
                    && let Some(common) = one.made.iter().rev().map(symbol).find(is_common)
                {
                    let tops = one.made.iter().filter(|made| symbol(made) == common).copied();
                    meetings.entry([*own, *rival]).or_insert_with(|| tops.collect());
                }
            }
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
        let operators: Vec<Option<&Precedence>> = if alive.len() > 1 { grammar.operators() } else { Vec::new() };
        let by_precedence = |own: usize, rival: usize| -> Option<bool> {
            let wins = |one: &[Made], other: &[Made]| -> bool {
                one.iter().any(|&way| other.iter().all(|&other| is_outside(&operators, way, other) == Some(true)))
            };
            let (one, other) = (meetings.get(&[own, rival])?, meetings.get(&[rival, own])?);
            (wins(one, other) || wins(other, one)).then(|| wins(one, other))
        };
        let left = || alive.iter().map(|&(rival, _)| rival);
        if let Some(best) =
            left().reduce(|best, other| if by_precedence(best, other) == Some(false) { other } else { best })
        {
            for other in left().filter(|&other| other != best) {
                let loses: bool = by_precedence(best, other).unwrap_or(standing(best).beats(standing(other)));
                rivals[other].1 = if loses { Fate::Loses } else { Fate::Ties };
            }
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

/// Whether precedence puts the `first` of two ways to make a symbol outside the `second`, if it says.
fn is_outside(operators: &[Option<&Precedence>], first: Made, second: Made) -> Option<bool> {
    let (own, other) = (operators[first.production.index()]?, operators[second.production.index()]?);
    match first.split.cmp(&second.split) {
        Ordering::Equal => None,
        _ if own.level != other.level => Some(own.level < other.level),
        Ordering::Greater => other.binds_before(own),
        Ordering::Less => own.binds_before(other).map(|binds| !binds),
    }
}
