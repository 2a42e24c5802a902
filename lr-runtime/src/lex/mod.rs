//! The built-in lexer: longest match over a packed DFA, with modes, soft tokens, look-ahead, delimiters and layout.
//!
//! Where a lexer stands is a [`Cursor`], a small value that can be copied, compared and gone back to. What it has learnt of
//! the text is in its [`Memory`], and stays true wherever it goes. Text is assumed to be UTF-8; if it is not, tokens may be
//! wrong, but nothing panics.

mod blocks;
mod captures;
mod cursor;
mod delimit;
mod dfa;
mod doubt;
mod follow;
mod input;
mod lines;
mod longest;
mod look;
mod memory;
mod nest;
mod peek;
mod probe;
mod quotes;
mod run;
mod space;
mod spacing;
mod trails;
mod waits;
mod window;

pub use cursor::{Accepts, Context, Cursor, Fault, Origin, Peek, Peeked};
pub use dfa::{Match, follow};
pub use input::Input;
pub use look::Skips;
pub use memory::Memory;
pub use nest::{Mark, Nest};
pub use quotes::opening_quote;
pub use run::{expect, skip, skip_by_words};
pub use waits::Waits;
pub use window::{Suspended, Window, Windowed};

use crate::hint::rarely;
use crate::span::Span;
use captures::Captures;
use core::cell::Cell;
use lr_tables::delimiters::Opening;
use lr_tables::lexer::{ACTION, Choice, DETOUR, Switch, TAKE};
use lr_tables::{Layout, LexerTables, TerminalIdx, corrupt};
use memory::OpenMode;

/// No token matches. The span is the text that failed, at least one character. It is the least of the faults, which are
/// all above any terminal.
pub const INVALID: TerminalIdx = TerminalIdx(0xFFFA);
/// Text after the window could change the token that starts at the span.
const UNFINISHED: TerminalIdx = TerminalIdx(0xFFFB);
/// The opening in the span captures text past the limit.
const TOO_LONG: TerminalIdx = TerminalIdx(0xFFFC);
/// No end was found for a token, and the span is its opening; or the input ended inside the token that the span covers.
pub const UNTERMINATED: TerminalIdx = TerminalIdx(0xFFFD);
/// The token in the span would enter one mode or block too many.
pub const TOO_DEEP: TerminalIdx = TerminalIdx(0xFFFE);
/// The span is the leading space of a line, and matches no open block.
const MISALIGNED: TerminalIdx = TerminalIdx(0xFFFF);

/// The tokens of a grammar, as a value. For a compiled grammar it has no size, and its tables are a constant.
pub trait Patterns: Copy {
    /// `str` or `[u8]`.
    type Input: Input + ?Sized;

    /// False if it is known to have no `layout` block, which spares compiling the code for one.
    const MAY_HAVE_LAYOUT: bool;

    /// Whether its input is a window on a stream.
    const IS_WINDOW: bool = false;

    /// Whether that stream ends as soon as the parser takes nothing else.
    const STOPS: bool = false;

    /// Its DFA.
    fn lexer<'a>(self) -> &'a LexerTables<'a>
    where
        Self: 'a;

    /// Calls scanner `which` on an opening, and returns how many bytes of the rest belong to the token.
    fn scan(self, which: usize, opening: &Self::Input, rest: &Self::Input) -> Option<usize>;

    /// Runs the DFA as code, from the first state of `mode` until it stops. `None` if the lexer is only tables.
    ///
    /// It is not called on a byte that is a whole plain token, since one look-up finds those with fewer branches.
    fn run_code(self, input: &[u8], start: usize, mode: usize) -> Option<Match>;

    /// That window.
    fn window<'a>(self) -> &'a Window<'a>
    where
        Self: 'a,
    {
        corrupt()
    }
}

/// A token, a skip, the end of input or a fault.
#[derive(Clone, Copy, Debug)]
pub struct Piece {
    /// That of a skip is the end of input.
    pub terminal: TerminalIdx,
    /// Its text.
    pub span: Span,
    /// The action that matched, if it is one of the choices.
    choice: Option<usize>,
    /// Whether it might be something else for a parser that accepts other tokens.
    is_contested: bool,
    /// Whether it might be something else if the input went on. [`Memory::doubt`] then says what.
    is_in_doubt: bool,
    /// Whether it is a layout token, which has no text.
    is_layout: bool,
}

impl Piece {
    /// A piece of the text that changes no mode.
    #[inline(always)]
    fn plain(terminal: TerminalIdx, start: usize, end: usize) -> Self {
        let span = Span { start, end };
        Self { terminal, span, choice: None, is_contested: false, is_in_doubt: false, is_layout: false }
    }
}

/// Reads one input. Its memory holds `N` open modes and `N` blocks inline, and is apart so that the rest can be in registers.
pub struct Lexer<'input, 'm, L: Patterns, const N: usize> {
    patterns: L,
    /// All of the text.
    pub input: &'input L::Input,
    /// Where the last token ends.
    pub offset: usize,
    /// Whether other cursors may be gone back to, so that the modes and blocks which they have open must not be overwritten.
    pub keeps_cursors: bool,
    /// All else that it knows.
    pub memory: &'m mut Memory<N>,
}

impl<'input, 'm, L: Patterns + 'm, const N: usize> Lexer<'input, 'm, L, N> {
    /// Starts at the start, with a new `memory`.
    #[inline(always)]
    pub fn new(patterns: L, input: &'input L::Input, memory: &'m mut Memory<N>) -> Self {
        Self { patterns, input, offset: 0, keeps_cursors: false, memory }
    }

    /// A copy to hand to a function that is not inlined, which would otherwise force this one out of its registers.
    #[inline(always)]
    pub fn apart(&mut self) -> Lexer<'input, '_, L, N> {
        Lexer { memory: self.memory, ..*self }
    }

    /// Its DFA.
    #[inline(always)]
    pub fn tables(&self) -> &'m LexerTables<'m> {
        self.patterns.lexer()
    }

    #[inline(always)]
    fn layout(&self) -> &'m Layout<'m> {
        &self.tables().layout
    }

    #[inline(always)]
    fn has_layout(&self) -> bool {
        L::MAY_HAVE_LAYOUT && self.layout().is_used()
    }

    #[inline(always)]
    fn has_twins(&self) -> bool {
        L::MAY_HAVE_LAYOUT && self.layout().twins.exist()
    }

    #[inline(always)]
    fn bytes(&self) -> &'input [u8] {
        self.input.as_ref()
    }

    /// The current mode.
    #[inline(always)]
    pub fn mode(&self) -> usize {
        if self.tables().has_modes { self.memory.context.mode as usize } else { 0 }
    }

    /// The mode in which the last token was read, given its `start`.
    #[inline(always)]
    pub fn mode_at(&self, start: usize) -> usize {
        if self.tables().has_modes && self.memory.switched.0 == start {
            self.memory.switched.1.into()
        } else {
            self.mode()
        }
    }

    /// Whether it is in a mode that only skips, as for a comment, so that the parser would not notice if that stayed open.
    #[inline(always)]
    fn is_in_comment(&self) -> bool {
        let modes: &[u8] = self.tables().skipping_modes;
        !modes.is_empty() && modes.contains(&self.memory.context.mode)
    }

    /// Takes the next token, passing over skips and making no layout token.
    ///
    /// `accepts` is asked about soft tokens. If it refuses every match, the longest is returned anyway.
    #[inline(always)]
    pub fn next_of_text(&mut self, accepts: impl Fn(TerminalIdx) -> bool + Copy) -> Piece {
        let next: Piece = self.read(self.offset, Skips::Silent, false, accepts);
        self.offset = next.span.end;
        next
    }

    /// The first token at or after `start`. If it is to `stop` at one piece, it changes no mode, and also returns any skip
    /// that is more than a plain match, or that `skips` asks for.
    ///
    /// Most tokens end where the DFA stops, so this loop remembers nothing as it goes. When that guess is wrong, `longest`
    /// reads the token again.
    #[inline(always)]
    fn read(
        &mut self,
        mut start: usize,
        skips: Skips,
        stop: bool,
        accepts: impl Fn(TerminalIdx) -> bool + Copy,
    ) -> Piece {
        let tables: &LexerTables<'_> = self.tables();
        let input: &[u8] = self.bytes();
        loop {
            let Some(&byte) = input.get(start) else {
                rarely();
                let mut terminal: TerminalIdx = tables.end;
                if L::IS_WINDOW && self.goes_on() {
                    terminal = TerminalIdx(self.apart().unfinished(start, Waits::ANY_TEXT).action);
                }
                return Piece::plain(terminal, input.len(), input.len());
            };
            let mut found = Match { action: ACTION, end: start };
            if !(tables.rescans && self.memory.failed.is_some()) {
                let first: usize = tables.first(self.mode(), byte);
                if first < tables.end.0 {
                    return Piece::plain(TerminalIdx(first), start, start + 1);
                }
                let is_detour: bool = tables.has_detours && first ^ TAKE == DETOUR;
                found = match if is_detour { None } else { self.patterns.run_code(input, start, self.mode()) } {
                    Some(found) => found,
                    None => dfa::run(self.patterns, input, start, self.mode(), first ^ TAKE),
                };
                if self.is_cut_at(found.end) {
                    rarely();
                } else if found.action < tables.end.0 + usize::from(matches!(skips, Skips::All)) {
                    return Piece::plain(TerminalIdx(found.action), start, found.end);
                } else if found.action == tables.end.0 {
                    start = found.end;
                    continue;
                }
            }
            if stop && tables.has_soft {
                let asked = Cell::new(false);
                let piece: Piece = self.settle(start, found, |terminal: TerminalIdx| -> bool {
                    asked.set(true);
                    accepts(terminal)
                });
                return Piece { is_contested: asked.get(), ..piece };
            }
            let piece: Piece = self.settle(start, found, accepts);
            if stop {
                return piece;
            }
            let terminal: TerminalIdx = self.change_mode(piece);
            if terminal != tables.end {
                return Piece::plain(terminal, start, piece.span.end);
            }
            start = piece.span.end;
        }
    }

    /// What was `found` where the DFA stopped, if that is a match that counts, and else the best match at `start`.
    #[inline(always)]
    fn settle(&mut self, start: usize, mut found: Match, accepts: impl Fn(TerminalIdx) -> bool + Copy) -> Piece {
        let tables: &LexerTables<'_> = self.tables();
        if tables.has_detours && found.action == DETOUR & ACTION {
            rarely();
            found = self.apart().detour(start);
        }
        if self.is_cut_at(found.end) {
            found.action = ACTION;
        }
        let (Match { action, end }, is_in_doubt) = match self.choose(start, found, accepts) {
            Some(found) => (found, false),
            None => self.apart().reread(start, &{ accepts }),
        };
        let piece = Piece { is_in_doubt, ..Piece::plain(TerminalIdx(action), start, end) };
        if tables.choices.is_empty() || piece.terminal <= tables.end || piece.terminal >= INVALID {
            return piece;
        }
        let choice: Choice = tables.choice(action);
        let piece = Piece { terminal: choice.terminal, choice: Some(action), ..piece };
        let opening: Opening = tables.opening(action);
        let mut closed: Result<usize, TerminalIdx> = Ok(end);
        if opening != Opening::default() {
            rarely();
            closed = self.apart().close(opening, piece.span);
        }
        if let (Some(which), Ok(_)) = (choice.scan, closed) {
            closed = self.scan(which, piece.span);
        }
        match closed {
            Ok(end) => Piece { span: Span { start, end }, ..piece },
            Err(UNTERMINATED) => {
                self.apart().doubt_unclosed(piece.span, choice.terminal, &{ accepts });
                Piece { is_in_doubt: true, ..Piece::plain(UNTERMINATED, start, end) }
            }
            Err(UNFINISHED) if L::IS_WINDOW => Piece::plain(UNFINISHED, start, start),
            Err(fault) => Piece::plain(fault, start, end),
        }
    }

    /// Where scanner `which` says that the token with this `opening` ends, or the fault.
    #[inline(always)]
    fn scan(&mut self, which: usize, Span { start, end }: Span) -> Result<usize, TerminalIdx> {
        let more: Option<usize> =
            self.patterns.scan(which, &self.input[start..end], &self.input[end..self.bytes().len()]);
        if L::IS_WINDOW && self.is_cut_at(more.map_or(self.bytes().len(), |more| end.saturating_add(more))) {
            return Err(TerminalIdx(self.apart().unfinished(start, Waits::ANY_TEXT).action));
        }
        let end: Option<usize> = end.checked_add(more.ok_or(UNTERMINATED)?);
        end.filter(|&end| self.tables().is_boundary(self.bytes(), end)).ok_or(INVALID)
    }

    /// Makes the change of mode of `piece`. Returns its terminal, or the fault if there is no room for that.
    #[inline(always)]
    fn change_mode(&mut self, piece: Piece) -> TerminalIdx {
        let (true, Some(action)) = (self.tables().has_modes, piece.choice) else { return piece.terminal };
        self.memory.switched = (piece.span.start, self.memory.context.mode);
        let captures: Captures = self.captures(action, piece.span).unwrap_or_default().moved(self.base());
        if self.switch(self.tables().choice(action).switch, captures) { piece.terminal } else { TOO_DEEP }
    }

    /// Changes the mode, and says whether there was room. One that is entered remembers the `captures`.
    #[inline(always)]
    fn switch(&mut self, switch: Switch, captures: Captures) -> bool {
        let Memory { context, modes, max_depth, .. } = self.memory;
        if switch.leaves() {
            context.modes = modes.pop(context.modes);
            context.mode = modes.top(context.modes).map_or(0, |open| open.mode);
        }
        let Some(mode) = switch.entered().map(|mode| mode as u8) else { return true };
        let Some(mark) = modes.push(context.modes, OpenMode { mode, captures }, *max_depth, self.keeps_cursors) else {
            return false;
        };
        (context.modes, context.mode) = (mark, mode);
        true
    }

    /// The terminal of a `piece` that has just been read, or why it has none.
    #[inline(always)]
    pub fn classify<E>(&mut self, piece: Piece) -> Result<TerminalIdx, Fault<E>> {
        match piece.terminal {
            terminal if terminal == self.tables().end && self.is_in_comment() => {
                self.memory.could_continue = true;
                Err(Fault::Unterminated)
            }
            terminal if terminal < INVALID => Ok(terminal),
            UNTERMINATED if self.tables().backs_up && self.apart().awaits_closing(piece.span.start) => {
                Err(Fault::Unterminated)
            }
            MISALIGNED if self.has_layout() => Err(Fault::Misaligned),
            UNFINISHED if L::IS_WINDOW => Err(Fault::Unfinished),
            TOO_DEEP => Err(Fault::TooDeep),
            TOO_LONG if !self.tables().delimiters.openings.is_empty() => Err(Fault::TooLong),
            _ => Err(Fault::Invalid),
        }
    }
}
