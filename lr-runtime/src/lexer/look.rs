//! Finds the next token in a grammar that has layout, or that wants to hear of its skips.

use super::lines::Lines;
use super::tables::Choice;
use super::{Lexeme, Lexicon, MISALIGNED, Memory, Piece, TOO_DEEP, is_skipping, piece};
use crate::span::Span;
use crate::terminal::has_bit;

/// What comes after the token that ends at `at`. The skips before it are taken, but it is not.
///
/// `on_skip` hears once of each marked skip, with its number. If it fails, so does this.
#[inline(always)]
pub fn look<L: Lexicon, X, const N: usize>(
    source: &L::Input,
    at: usize,
    memory: &mut Memory<N>,
    lines: Option<&mut Lines<N>>,
    accepts: &impl Fn(usize) -> bool,
    mut on_skip: impl FnMut(usize, Span) -> Result<(), X>,
) -> Result<Piece, X> {
    let input: &[u8] = source.as_ref();
    let mut lines: Option<&mut Lines<N>> = lines.filter(|_| L::layout().is_used());
    let (mut offset, held): (usize, Option<Piece>) = lines.as_deref().and_then(Lines::progress).unwrap_or((at, None));
    // No layout token comes before this offset.
    let mut foreseen: usize = 0;
    let next: Piece = match held {
        Some(next) => next,
        None => loop {
            let next: Piece = piece::<L, N>(source, offset, memory, accepts);
            let Lexeme { start, end, .. } = next.lexeme;
            if !next.is_skip::<L>() {
                match lines.as_deref_mut() {
                    Some(lines) if !lines.is_plain::<L>(input, at, next.lexeme) => {
                        lines.pass::<L>(input, at, start, start);
                        lines.hold(next);
                        break next;
                    }
                    _ => return Ok(next),
                }
            }
            if let Some(lines) = lines.as_deref_mut() {
                if next.is_contested && start >= foreseen && lines.is_undecided() {
                    match look_past::<L, N>(source, at, next, memory, lines, accepts) {
                        first if first.is_layout || first.lexeme.terminal == MISALIGNED => return Ok(first),
                        other => foreseen = other.lexeme.start,
                    }
                }
                if joins::<L>(next) {
                    lines.pass::<L>(input, at, start, end);
                }
            }
            if next.take::<L, N>(memory).terminal == TOO_DEEP {
                return Ok(Piece::plain(TOO_DEEP, start, end));
            }
            if let Some(which) = next.mark::<L>().or(L::TELLS_EVERY_SKIP.then_some(usize::MAX)) {
                on_skip(which, next.lexeme.span())?;
            }
            offset = end;
        },
    };
    let is_in_comment: bool = next.lexeme.terminal == L::tables().end && is_skipping::<L, N>(memory);
    Ok(match lines {
        Some(lines) if !is_in_comment => lines.decide::<L>(input, at, next, accepts),
        _ => next,
    })
}

#[inline(always)]
fn joins<L: Lexicon>(skip: Piece) -> bool {
    !L::joins().is_empty() && skip.mark::<L>().is_some_and(|which| has_bit(L::joins(), which))
}

/// What would come next if `skip` were taken, or the first skip from there on that changes the mode.
///
/// The skip won only because a soft token was refused. That may be accepted after a layout token, so nothing is taken yet.
#[cold]
#[inline(never)]
fn look_past<L: Lexicon, const N: usize>(
    source: &L::Input,
    at: usize,
    skip: Piece,
    memory: &mut Memory<N>,
    lines: &mut Lines<N>,
    accepts: &dyn Fn(usize) -> bool,
) -> Piece {
    let input: &[u8] = source.as_ref();
    lines.pass::<L>(input, at, skip.lexeme.start, skip.lexeme.start);
    lines.foresee(|lines| {
        let mut next: Piece = skip;
        while next.is_skip::<L>() {
            let choice: Option<Choice> = next.choice.map(|action| L::tables().choice(action));
            if choice.is_some_and(|choice| choice.leaves || choice.enters.is_some()) {
                return next;
            }
            if joins::<L>(next) {
                lines.pass::<L>(input, at, next.lexeme.start, next.lexeme.end);
            }
            next = piece::<L, N>(source, next.lexeme.end, memory, accepts);
        }
        lines.pass::<L>(input, at, next.lexeme.start, next.lexeme.start);
        lines.decide::<L>(input, at, next, &accepts)
    })
}
