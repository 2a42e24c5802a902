//! The lexer of a grammar that reads text: a minimal DFA over classes of characters.
//!
//! A *unit* is a character, or a byte if the grammar reads bytes. A *class* is a set of units that no rule tells apart.

mod alphabet;
mod check;
mod delimiters;
mod dfa;
#[cfg(feature = "load")]
pub mod draw;
mod flow;
mod fragments;
mod interpret;
mod layout;
mod literals;
mod minimise;
#[cfg(feature = "load")]
pub mod modes;
mod nfa;
mod pack;
mod parts;
mod pattern;
mod rescan;
mod swallowed;
mod witness;

pub use crate::grammar::lexer_spec::{Anchor, Closing, Fragment, Layout, Matcher, Reach, Rule, Spec, Switch};
pub use flow::{Jump, Node, Run};
pub use interpret::Outcome;

use crate::support::{Diagnostic, Place, Set, has_errors};
use alphabet::Alphabet;
use delimiters::Delimiters;
use dfa::Dfa;
use fragments::Fragments;
use nfa::Nfa;

/// The most modes of a lexer.
pub const MAX_MODES: usize = 256;
/// The most terminals of a lexer, and the most entries in its lists of tokens and skips that are more than a plain match.
pub const MAX_TOKENS: usize = 8000;
/// The most NFA states of a lexer.
pub const MAX_NFA_STATES: usize = 100_000;
/// The most DFA states of a lexer, before it is minimised.
pub const MAX_DFA_STATES: usize = 20_000;
/// The most steps that building the DFA may take.
pub const MAX_DFA_STEPS: usize = 20_000_000;

/// How many oversized patterns are found before giving up, since each costs a whole attempt.
const MAX_ATTEMPTS: usize = 4;

/// A lexer, ready to run or to pack.
#[derive(Clone, Debug)]
pub struct Lexer {
    spec: Spec,
    alphabet: Alphabet,
    dfa: Dfa,
    delimiters: Delimiters,
    /// The DFA can run on without bound after a match, and then back up to it.
    rescans: bool,
}

impl Lexer {
    /// What it was built from, with all its helpers.
    pub fn spec(&self) -> &Spec {
        &self.spec
    }
}

/// Builds the lexer, unless `spec` has errors. Adds every error and warning to `diagnostics`.
pub fn build(spec: &Spec, diagnostics: &mut Vec<Diagnostic>) -> Option<Lexer> {
    let known: usize = diagnostics.len();
    let lexer: Option<Lexer> = assemble(spec, diagnostics);
    // An entry that several modes have is checked in each.
    let mut seen: Set<(Place, String)> = Set::default();
    let found: Vec<Diagnostic> = diagnostics.split_off(known);
    diagnostics.extend(found.into_iter().filter(|found| seen.insert((found.place, found.message.clone()))));
    lexer.filter(|_| !has_errors(&diagnostics[known..]))
}

/// The lexer of what is sound in `spec`.
fn assemble(spec: &Spec, diagnostics: &mut Vec<Diagnostic>) -> Option<Lexer> {
    if spec.modes.len() > MAX_MODES {
        let place: Place = place_of(spec, |rule| rule.mode >= MAX_MODES);
        diagnostics.push(Diagnostic::error(place, format!("too many lexer modes: the limit is {MAX_MODES}")));
        return None;
    }
    let mut fragments = Fragments::new(spec, diagnostics);
    let (planned, delimiters) = delimiters::plan(spec, &mut fragments, diagnostics);
    let spec: &Spec = &planned;
    let mut nfa: Nfa = Nfa::new(spec, &mut fragments, diagnostics);
    let alphabet: Alphabet = Alphabet::new(&nfa.sets, spec.bytes);
    let dfa: Dfa = determinise(spec, &mut nfa, &alphabet, diagnostics)?;
    check::rivals(spec, &nfa, &alphabet, &dfa, diagnostics);
    literals::report(spec, diagnostics);
    swallowed::report(spec, &alphabet, &dfa, diagnostics);
    let dfa: Dfa = minimise::minimise(spec, &dfa);
    check::openings(spec, &alphabet, &dfa, diagnostics);
    check::line_breaks(spec, &nfa, &alphabet, &dfa, diagnostics);
    let rescans: bool = rescan::analyse(spec, &alphabet, &dfa, diagnostics);
    if spec.end.max(pack::count_choices(spec, &dfa, &delimiters)).max(delimiters.steps.len()) > MAX_TOKENS {
        let place: Place = place_of(spec, |rule| rule.terminal >= Some(MAX_TOKENS));
        diagnostics.push(Diagnostic::error(place, format!("too many tokens for one lexer: the limit is {MAX_TOKENS}")));
    }
    Some(Lexer { spec: planned, alphabet, dfa, delimiters, rescans })
}

/// Builds the DFA, reporting and leaving out each pattern that makes it too large.
fn determinise(spec: &Spec, nfa: &mut Nfa, alphabet: &Alphabet, diagnostics: &mut Vec<Diagnostic>) -> Option<Dfa> {
    for _ in 0..MAX_ATTEMPTS {
        match dfa::determinise(spec, nfa, alphabet) {
            Ok(dfa) => return Some(dfa),
            Err(overflow) => {
                diagnostics.push(overflow.error);
                nfa.starts[overflow.culprit?] = None;
            }
        }
    }
    None
}

/// The place of the first rule that `is_beyond` a limit, or else of the last rule.
fn place_of(spec: &Spec, is_beyond: impl Fn(&Rule) -> bool) -> Place {
    spec.rules.iter().find(|rule| is_beyond(rule)).or(spec.rules.last()).map_or(Place::default(), |rule| rule.place)
}
