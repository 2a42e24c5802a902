//! Looks up the names of modes, and gives each mode the entries of the one that it is based on.

use crate::grammar::lexer_spec::Rule;
use crate::read::rust::{Name, Tokens};
use crate::support::{Diagnostic, Set};

/// The number of the mode with this `name`, or `None` after reporting that there is none.
pub fn number(block: &Tokens, name: &Name, diagnostics: &mut Vec<Diagnostic>) -> Option<usize> {
    block.mode_names().position(|mode| *mode == *name.text).or_else(|| {
        let problem: Diagnostic = Diagnostic::error(name.place, format!("there is no mode `{}`", name.text));
        diagnostics.push(problem.suggest(&name.text, block.mode_names()));
        None
    })
}

/// Adds to `rules` those that each mode has from its bases. A nearer mode's listing of a token or skip hides the others.
pub fn inherit(block: &Tokens, rules: &mut Vec<Rule>, diagnostics: &mut Vec<Diagnostic>) {
    let mut bases: Vec<Option<usize>> = vec![None; block.modes.len() + 1];
    for (mode, name) in &block.bases {
        let base: Option<usize> = number(block, name, diagnostics);
        if std::iter::successors(base, |&base| bases[base]).any(|base| base == *mode) {
            let problem =
                Diagnostic::error(name.place, format!("`{}` leads back to the mode that is based on it", name.text));
            diagnostics.push(problem.help("put what the modes share in a third, and base both on that"));
        } else {
            bases[*mode] = base;
        }
    }
    let key = |rule: &Rule| -> Result<usize, String> { rule.terminal.ok_or_else(|| rule.name.clone()) };
    let mut more: Vec<Rule> = Vec::new();
    for mode in (0..bases.len()).filter(|&mode| bases[mode].is_some()) {
        let mut hidden: Set<Result<usize, String>> = Set::default();
        for (inherited, from) in std::iter::successors(Some(mode), |&mode| bases[mode]).enumerate() {
            let listed = || rules.iter().filter(|rule| rule.mode == from);
            let handed_down = listed().filter(|rule| inherited > 0 && !hidden.contains(&key(rule)));
            more.extend(handed_down.map(|rule| Rule { mode, inherited, ..rule.clone() }));
            hidden.extend(listed().map(key));
        }
    }
    rules.append(&mut more);
}

/// The modes in which the input may not end, since they have only skips and the rules would not notice.
pub fn skipping(block: &Tokens, rules: &[Rule]) -> Vec<u8> {
    let has_token = |mode: usize| rules.iter().any(|rule| rule.mode == mode && rule.terminal.is_some());
    let modes = (1..=block.modes.len()).filter(|mode| !has_token(*mode) && !block.ending_with_input.contains(mode));
    modes.map(|mode| mode as u8).collect()
}
