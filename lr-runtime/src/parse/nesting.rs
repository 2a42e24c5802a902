//! Follows the pairs that are open in an input, such as brackets, and notices where its indentation disagrees with them.
//!
//! A line is *suspect* if it is indented as if the innermost pair had ended. That proves nothing, as people indent in many
//! ways. So the pair is only *in doubt*, until a closing token lines up with it. If one does not line up, it probably belongs
//! to the pair around it, which takes the doubt over.
//!
//! ```text
//! a {
//!   b {
//!   c      suspect: the `{` after b is in doubt
//! }        closes that, but lines up with the `{` after a, which takes the doubt
//! ```

use crate::span::Span;
use lr_tables::Pairing;

/// How many open pairs are remembered. When there are more, the outer half is forgotten.
const MOST_OPEN: usize = 32;

/// How many spaces a tab counts as.
const TAB: usize = 8;

/// How far the token at `span` is indented, if it starts a line of `text`.
#[inline(always)]
pub fn indentation(text: &[u8], span: Span) -> Option<usize> {
    // Most tokens come after a visible character, or after one and a space.
    match *text.get(..span.start)? {
        [.., first, second] if u16::from_le_bytes([first, second]) > u16::from_le_bytes(*b"  ") => None,
        ref before => {
            let mut width: usize = 0;
            for &byte in before.iter().rev() {
                match byte {
                    b' ' => width += 1,
                    b'\t' => width += TAB,
                    b'\n' | b'\r' => break,
                    _ => return None,
                }
            }
            (!span.is_empty() && text.get(span.start).is_some_and(|&first| first > b' ')).then_some(width)
        }
    }
}

/// Why a pair is in doubt, from the least reason to the most.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Reason {
    #[default]
    None,
    /// Its lines are not indented.
    Flat,
    /// A pair in it was in doubt, and was closed in the middle of a line.
    Inner,
    /// Its lines were indented, and then one was not.
    Outdent,
    /// A pair in it was in doubt, and its closing token did not line up.
    Misaligned,
}

/// A suspect line that nothing has explained yet.
#[derive(Clone, Copy, Default)]
pub struct Doubt {
    /// Where its first token starts.
    pub line: usize,
    /// The opening that seems to have no end. It is empty if the line seems to close one pair too many.
    pub opening: Span,
    reason: Reason,
}

/// A pair that is open.
#[derive(Clone, Copy, Default)]
pub struct Open {
    pub pairing: Pairing,
    /// That of its opening token.
    pub span: Span,
    /// The indentation of the line on which it starts.
    pub indent: usize,
    /// How many symbols lie under that token on the parser's stack.
    pub depth: usize,
    /// Whether one of its own lines was suspect. Only the first counts.
    was_suspect: bool,
    doubt: Doubt,
}

impl Open {
    /// The opening to show if this pair is never closed.
    pub fn culprit(&self) -> Span {
        if self.doubt.opening.is_empty() { self.span } else { self.doubt.opening }
    }

    pub fn is_in_doubt(&self) -> bool {
        self.doubt.reason != Reason::None
    }
}

/// What is open at one place in an input. It needs no allocator.
#[derive(Clone, Default)]
pub struct Nesting {
    /// The first stands for the whole input, and `count` more are open.
    open: [Open; MOST_OPEN],
    count: usize,
    /// How many of them are in doubt.
    doubts: usize,
    /// Where the first token of the latest line starts.
    pub line: usize,
    /// The indentation of that line, or of an earlier one if the line has closed a pair which starts there.
    pub indent: usize,
    /// The indentation of the pair that the latest line closes with its first token.
    closed: Option<usize>,
    /// The latest token that has text.
    pub last: Span,
}

impl Nesting {
    /// How many pairs are open.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The innermost pair. If there is none, it opens nothing.
    #[inline(always)]
    pub fn top(&self) -> &Open {
        &self.open[self.count % MOST_OPEN]
    }

    #[inline(always)]
    fn top_mut(&mut self) -> &mut Open {
        &mut self.open[self.count % MOST_OPEN]
    }

    /// Whether a token of this `pairing` could close any of them.
    pub fn is_closed_by(&self, pairing: Pairing) -> bool {
        self.open[..=self.count].iter().any(|open| pairing.closes(open.pairing))
    }

    /// Whether any pair is in doubt.
    #[inline(always)]
    pub fn has_doubt(&self) -> bool {
        self.doubts > 0
    }

    /// The likeliest doubt about a line from the offset `from` on. `is_at_end` of the input, where many pairs may lack their
    /// end, it is the first of those with the best reason. Otherwise it is the innermost.
    pub fn doubt(&self, from: usize, is_at_end: bool) -> Option<Doubt> {
        let open = self.open[..=self.count].iter().rev().filter(|open| open.is_in_doubt() && open.doubt.line >= from);
        let mut doubts = open.map(|open| open.doubt);
        if is_at_end { doubts.max_by_key(|doubt| doubt.reason) } else { doubts.next() }
    }

    /// Whether a line is suspect that has this `indent`, and starts with a token of this `pairing`.
    #[inline(always)]
    pub fn suspects(&self, indent: usize, pairing: Pairing) -> bool {
        let top: &Open = self.top();
        let is_odd: bool = if indent > top.indent {
            pairing.closes(top.pairing) && self.closed == Some(indent)
        } else {
            indent < top.indent || !(pairing.has(Pairing::CONTINUES) || pairing.closes(top.pairing))
        };
        is_odd && self.count > 0 && !top.was_suspect && !top.pairing.has(Pairing::OPENS_TEXT)
    }

    /// Hears of a line that has this `indent`, and whose first token has this `pairing` and `start`.
    #[inline(always)]
    pub fn start_line(&mut self, indent: usize, pairing: Pairing, start: usize) {
        if self.suspects(indent, pairing) {
            let reason: Reason = if self.indent > self.top().indent { Reason::Outdent } else { Reason::Flat };
            let top: &mut Open = self.top_mut();
            top.was_suspect = true;
            let opening: Span = if indent > top.indent { Span::default() } else { top.span };
            self.suspect(Doubt { line: start, opening, reason });
        }
        (self.line, self.indent, self.closed) = (start, indent, None);
    }

    /// Hears of a token that is shifted over `depth` symbols. One that is not in the input has an empty `span`.
    #[inline(always)]
    pub fn take(&mut self, pairing: Pairing, span: Span, depth: usize) {
        self.last = span;
        if !pairing.has(Pairing::EITHER) {
            return;
        }
        self.keep(depth);
        if pairing.closes(self.top().pairing) {
            self.close(span.start == self.line);
        } else if pairing.has(Pairing::OPENS) {
            if self.count + 1 == MOST_OPEN {
                self.forget_outer_half();
            }
            self.count += 1;
            *self.top_mut() = Open { pairing, span, indent: self.indent, depth, ..Open::default() };
        }
    }

    /// Forgets the pairs whose openings are not among the lowest `depth` symbols.
    #[inline(always)]
    pub fn keep(&mut self, depth: usize) {
        while self.top().depth >= depth && self.count > 0 {
            self.doubts -= usize::from(self.top().is_in_doubt());
            self.count -= 1;
        }
    }

    #[inline(always)]
    fn close(&mut self, starts_line: bool) {
        let (indent, is_in_doubt) = (self.top().indent, self.top().is_in_doubt());
        self.count -= 1;
        if is_in_doubt {
            self.pass_doubt_on(starts_line);
        }
        if starts_line {
            self.closed = Some(indent);
        }
        self.indent = self.indent.min(indent);
    }

    /// Settles the doubt of the pair that has just been closed, by a token that `starts_line` or does not.
    #[cold]
    fn pass_doubt_on(&mut self, starts_line: bool) {
        let Open { indent, doubt, was_suspect, .. } = self.open[self.count + 1];
        self.doubts -= 1;
        let reason: Reason = match (starts_line, indent == self.indent) {
            (true, false) => Reason::Misaligned,
            (false, _) => Reason::Inner,
            // If the pair around it does not indent its lines, the token lines up with both.
            (true, true) if was_suspect && doubt.reason >= Reason::Outdent && self.top().was_suspect => doubt.reason,
            (true, true) => return,
        };
        // Once nothing is open, no closing token can be missing. One may still be left over.
        if self.count > 0 || doubt.opening.is_empty() {
            self.suspect(Doubt { reason, ..doubt });
        }
    }

    /// Puts the innermost pair in `doubt`, unless it has as good a reason already.
    #[cold]
    fn suspect(&mut self, doubt: Doubt) {
        self.doubts += usize::from(!self.top().is_in_doubt());
        if doubt.reason > self.top().doubt.reason {
            self.top_mut().doubt = doubt;
        }
    }

    #[cold]
    fn forget_outer_half(&mut self) {
        self.open.copy_within(MOST_OPEN / 2.., 1);
        self.count = MOST_OPEN / 2;
        self.doubts = self.open[..=self.count].iter().filter(|open| open.is_in_doubt()).count();
    }
}
