//! The tokens that can come after a prefix. No action runs.

use crate::error::Expected;
use crate::grammar::Grammar;
use crate::lexer::{Lexicon, Lines, Memory};
use crate::source::{Lookahead, Source, Text, TextSource};
use crate::stepper::{Dry, Stepper};

/// What can come after all of `source`; nothing if it has an error.
pub fn after<'input, G: Grammar<'input, K, E, A>, K, E, A, const N: usize>(
    stepper: &mut Stepper<'input, Dry<G>, K, E, A, N>,
    mut source: impl Source<K, E, A>,
) -> Expected {
    while let Ok(Lookahead { terminal, span, .. }) = source.next_dry(&stepper.args, |next| stepper.accepts(next)) {
        if terminal == G::tables().end() {
            return Expected::new(G::vocabulary(), &|next| stepper.accepts(next));
        } else if !stepper.accepts(terminal) || stepper.pass(terminal, span).is_err() {
            break;
        }
    }
    Expected::new(G::vocabulary(), &|_| false)
}

/// What can come after `prefix` in a grammar with layout, where the end of a prefix ends no line and closes no block.
/// Whether the input `may_end` there is known already.
pub fn after_lines<'input, G, S, E, A, const N: usize>(
    stepper: &mut Stepper<'input, Dry<G>, Text<'input, S>, E, A, N>,
    prefix: &'input S,
    max_depth: usize,
    may_end: bool,
) -> Expected
where
    G: Grammar<'input, Text<'input, S>, E, A> + Lexicon<Input = S>,
    S: AsRef<[u8]> + ?Sized,
{
    let end: usize = <G as Lexicon>::tables().end;
    let mut memory: Memory<N> = Memory::new(max_depth);
    let mut lines: Option<Lines<N>> = Lines::new::<G>(max_depth);
    lines.iter_mut().for_each(|lines| lines.is_open_ended = true);
    let mut source: TextSource<'input, '_, G, N> = TextSource::new(prefix, &mut memory, lines.as_mut());
    let mut found: Expected = Expected::new(G::vocabulary(), &|next| next == end && may_end);
    while let Ok(Lookahead { terminal, span, .. }) = source.next_dry(&stepper.args, |next| stepper.accepts(next)) {
        let is_taken: bool = terminal != end && stepper.accepts(terminal);
        let is_from_end: bool = span.start == span.end && source.lines.as_ref().is_some_and(|lines| lines.is_from_end);
        let opens: bool = is_taken && G::LAYOUT.indent.is_some_and(|(opening, _)| opening == terminal);
        // More space may yet be typed, which would keep the last line in a block that it now closes.
        if terminal == end || is_from_end && !opens {
            found = Expected::new(G::vocabulary(), &|next| found.has(next) || next != end && stepper.accepts(next));
        }
        if !is_taken || stepper.pass(terminal, span).is_err() {
            break;
        }
    }
    found
}
