//! Finds the rules that can match nothing: those with no alternative left, and those that never finish.
//!
//! LALRPOP takes such a rule, and `grammar!` does not. Each gets an alternative with a token that never comes.

use super::ast::{Action, Alternative, Binding, Kind, Part, Rule, Symbol, Terminal, Text};
use super::guards::{Presence, guard};
use super::instances::{Instances, Production};
use lr_core::__private::Diagnostic;
use std::collections::HashMap;

/// The instances that need the alternative, each with when it can finish without.
pub fn find(instances: &Instances<'_>, warnings: &mut Vec<Diagnostic>) -> HashMap<usize, Presence> {
    let mut dead_ends: HashMap<usize, Presence> = HashMap::new();
    let mut finishes: Vec<bool> = vec![false; instances.all.len()];
    // Rules mostly use those after them, or else those before them, so the passes go both ways.
    let mut waiting: Vec<usize> = (0..finishes.len()).rev().collect();
    while !waiting.is_empty() {
        let count: usize = waiting.len();
        waiting.retain(|&index| {
            let (ways, definitions) = (ways(instances, index, &finishes), &instances.all[index].definitions);
            let is_covered = |rule: &&Rule| -> bool { ways.covers(&guard(&rule.attributes)) };
            finishes[index] = !ways.is_never() && definitions.iter().all(is_covered);
            !finishes[index]
        });
        if waiting.len() < count {
            waiting.reverse();
            continue;
        }
        // The others may only be waiting for these. If there are none, some rules lead to each other without end.
        let is_cause = |&index: &usize| -> bool {
            instances.all[index].productions.is_empty() || !ways(instances, index, &finishes).is_never()
        };
        let mut causes: Vec<usize> = waiting.iter().copied().filter(is_cause).collect();
        if causes.is_empty() {
            causes.push(in_a_cycle(instances, waiting[0], &finishes));
            let message: String = format!("`{}` can never finish", instances.name(causes[0]));
            warnings.push(Diagnostic::warning(instances.all[causes[0]].place, message));
        }
        for &index in &causes {
            dead_ends.insert(index, ways(instances, index, &finishes));
            if instances.all[index].is_inline && instances.all[index].productions.iter().all(|it| !it.guard.is_empty())
            {
                let message: String = format!("`{}` is inline, and may have no alternative", instances.name(index));
                let note: &str = "LALRPOP then drops what uses it, and so may find a syntax error at an earlier token";
                warnings.push(Diagnostic::warning(instances.all[index].place, message).note(note));
            }
        }
        causes.iter().for_each(|&index| finishes[index] = true);
        waiting.retain(|&index| !finishes[index]);
    }
    dead_ends
}

/// When the instance with this index has a production of symbols that all finish.
fn ways(instances: &Instances<'_>, index: usize, finishes: &[bool]) -> Presence {
    let mut ways = Presence::default();
    for Production { symbols, guard, .. } in &instances.all[index].productions {
        if symbols.iter().all(|&symbol| finishes[symbol]) {
            ways.add(guard);
        }
    }
    ways
}

/// An instance of a rule that leads back to itself, found from number `start`. Each that is left needs another such.
fn in_a_cycle(instances: &Instances<'_>, start: usize, finishes: &[bool]) -> usize {
    let needed = |&index: &usize| instances.all[index].productions[0].symbols.iter().copied().find(|&it| !finishes[it]);
    let mut path = std::iter::successors(Some(start), needed).skip(finishes.len());
    path.find(|&index| !instances.all[index].definitions.is_empty()).unwrap_or(start)
}

/// Adds the alternative to `rule`, for where none of its own `ways` is there. Returns the token that never comes.
pub fn close(rule: &mut Rule, ways: &Presence) -> Terminal {
    // No name in a file has a backtick. Each rule has its own token, so that two of them do not conflict.
    let terminal = Terminal::Bare(format!("`no {}`", rule.name.text));
    let place = rule.name.place;
    if !ways.covers(&guard(&rule.attributes)) {
        rule.alternatives.push(Alternative {
            place,
            attributes: Vec::from_iter(ways.cfg_not()),
            parts: vec![Part {
                binding: Binding::None,
                symbol: Symbol { kind: Kind::Terminal(terminal.clone()), place },
            }],
            conditions: Vec::new(),
            action: Some(Action { code: Text { text: "unreachable!()".into(), place }, is_fallible: false }),
        });
    }
    terminal
}
