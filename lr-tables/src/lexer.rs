//! The packed DFA of a lexer.
//!
//! A *cell* says what a character does in a state: it is the next state, [`TAKE`] or [`STOP`] plus an action, [`DECODE`]
//! or [`FAIL`]. An *action* says what matched. Below the end of input it is a terminal that needs nothing more, the end of
//! input itself stands for a plain skip, and above that it counts into [`LexerTables::choices`].

use crate::delimiters::{Delimiters, Opening};
use crate::ids::TerminalIdx;
use crate::layout::Layout;
use crate::numbers::{NONE, number, optional};
use crate::record::{Bytes, record};
use crate::step;

/// The token ends with this character.
pub const TAKE: usize = 0x8000;
/// The token ends before this character.
pub const STOP: usize = 0xC000;
/// The character is not ASCII, and which one it is matters.
pub const DECODE: usize = 0xFFFE;
/// The character leads nowhere, and the state matches nothing.
pub const FAIL: usize = NONE;
/// A token with an anchor or `\k` may start with the character. Only [`LexerTables::first`] has this cell.
pub const DETOUR: usize = 0xFFFD;
/// The bits of a cell that hold its action. As an action, it is no match.
pub const ACTION: usize = 0x3FFF;

record! {
    /// A lexer as data. Numbers in the byte strings are little-endian, and 16 bits wide unless said otherwise.
    pub struct LexerTables<'a> {
        /// The input is UTF-8.
        pub text: bool,
        /// Some token enters a mode.
        pub has_modes: bool,
        /// Some token is soft.
        pub has_soft: bool,
        /// Some token has a scanner.
        pub has_scanners: bool,
        /// Some entry of `first` is `DETOUR`.
        pub has_detours: bool,
        /// The DFA can read text that then turns out to be no token.
        pub backs_up: bool,
        /// The DFA can run on without bound after a match, and then back up to it.
        pub rescans: bool,
        /// The terminal for the end of input.
        pub end: TerminalIdx,
        /// The number of rows in `cells`.
        pub states: usize,
        /// The number of cells in a row. The last is for the end of input.
        pub width: usize,
        /// The number of ranges in each run.
        pub run_ranges: usize,
        /// The column of each byte, in one byte. In text, all that are not ASCII share one.
        pub columns: Bytes<'a>,
        /// For each mode, its first state.
        pub starts: Bytes<'a>,
        /// For each mode, its first state at the start of a line. Empty if that is never another.
        pub line_starts: Bytes<'a>,
        /// For each mode and byte, the cell of the mode's first state with its `TAKE` bit flipped. For a token of one
        /// byte, that is its terminal.
        pub first: Bytes<'a>,
        /// For each state, a row of cells.
        pub cells: Bytes<'a>,
        /// Sorted ranges of non-ASCII characters: the first of each, in 32 bits, and its column. Empty if none matters.
        pub wide: Bytes<'a>,
        /// For each of the first few states, the [`range`]s of bytes that lead back to it.
        pub runs: Bytes<'a>,
        /// Lists of the [`Choice`]s that match one text, best first.
        pub choices: Bytes<'a>,
        /// For each of the `choices`, the number of its rule, and the first states of its `#[before]` and its
        /// `#[not_before]`, or `FAIL`. Empty if no rule looks ahead.
        pub lookaheads: Bytes<'a>,
        /// A terminal, then the first and last of a range of states from which more text can match it.
        pub futures: Bytes<'a>,
        /// For each token that changes the mode: the mode that it is read in, its terminal, and its [`Switch`].
        pub switches: Bytes<'a>,
        /// The modes other than the first that have no token but skips, in one byte each.
        pub skipping_modes: Bytes<'a>,
        /// What tokens that remember need.
        pub delimiters: Delimiters<'a>,
        /// The tokens that line ends make.
        pub layout: Layout<'a>,
    }
}

/// A range of bytes, in a form that 16 bytes can be tested against at once.
pub type Range = [u8; 32];

/// The range `low..=high`: 16 copies of `0x80 - low`, then 16 of `high - low - 0x80`.
///
/// A byte is outside it when, added to the first with wrapping, it is greater than the second as a signed number.
#[must_use]
pub const fn range(low: u8, high: u8) -> Range {
    let mut bytes: Range = [0x80_u8.wrapping_sub(low); 32];
    bytes.split_at_mut(16).1.copy_from_slice(&[(high - low) ^ 0x80; 16]);
    bytes
}

/// What a token does to the lexer's modes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Switch {
    /// Nothing.
    Stay,
    /// It enters this mode.
    Enter(usize),
    /// It goes back to the mode before.
    Leave,
    /// It leaves the top mode and enters this one.
    Replace(usize),
}

impl Switch {
    /// The number that stands for it.
    #[must_use]
    pub fn number(self) -> usize {
        match self {
            Self::Stay => 0,
            Self::Leave => 1,
            Self::Enter(mode) => 2 + 2 * mode,
            Self::Replace(mode) => 3 + 2 * mode,
        }
    }

    /// Whether it takes a mode off the stack.
    #[inline(always)]
    #[must_use]
    pub fn leaves(self) -> bool {
        matches!(self, Self::Leave | Self::Replace(_))
    }

    /// The mode that it then puts on.
    #[inline(always)]
    #[must_use]
    pub fn entered(self) -> Option<usize> {
        if let Self::Enter(mode) | Self::Replace(mode) = self { Some(mode) } else { None }
    }

    #[inline(always)]
    fn of(number: usize) -> Self {
        match number {
            0 => Self::Stay,
            1 => Self::Leave,
            _ if number & 1 == 0 => Self::Enter(number / 2 - 1),
            _ => Self::Replace(number / 2 - 1),
        }
    }
}

/// A token or skip that is more than a plain match.
#[derive(Clone, Copy, Debug)]
pub struct Choice {
    /// That of a skip is the end of input.
    pub terminal: TerminalIdx,
    /// It counts only where the parser accepts it.
    pub is_soft: bool,
    /// Another choice matches the same text, and has the next action.
    pub has_next: bool,
    /// Its change of mode.
    pub switch: Switch,
    /// The number of its scanner.
    pub scan: Option<usize>,
    /// Its number, if it is a *marked* skip: one that has an action or a name, or that joins lines.
    pub skip: Option<usize>,
}

impl Choice {
    const HAS_NEXT: usize = 0x4000;
    const IS_SOFT: usize = 0x8000;

    /// The numbers that stand for it in [`LexerTables::choices`].
    #[must_use]
    pub fn numbers(self) -> [usize; 4] {
        let flags: usize =
            if self.has_next { Self::HAS_NEXT } else { 0 } | if self.is_soft { Self::IS_SOFT } else { 0 };
        [self.terminal.0 | flags, self.switch.number(), self.scan.unwrap_or(FAIL), self.skip.unwrap_or(FAIL)]
    }
}

/// What a rule demands of the text after its longest match.
#[derive(Clone, Copy, Debug)]
pub struct Condition {
    /// A number that only the choices of this rule have.
    pub rule: usize,
    /// The first state of what must come next.
    pub before: Option<usize>,
    /// The first state of what must not.
    pub not_before: Option<usize>,
}

/// Whether `at` is the start of `input` or follows a line break. A byte-order mark takes no room, and CR LF is one break.
#[inline]
#[must_use]
pub fn starts_line(input: &[u8], at: usize, is_text: bool) -> bool {
    match input.split_at_checked(at) {
        Some(([] | [0xEF, 0xBB, 0xBF] | [.., b'\n'], _)) => true,
        Some(([.., b'\r'], after)) => after.first() != Some(&b'\n'),
        // U+2028 and U+2029.
        Some(([.., 0xE2, 0x80, 0xA8 | 0xA9], _)) => is_text,
        _ => false,
    }
}

impl<'a> LexerTables<'a> {
    /// The first state of `mode`.
    #[inline(always)]
    pub fn start(&self, mode: usize) -> usize {
        number(self.starts, mode)
    }

    /// The first state of `mode` for the text at `at`.
    #[inline(always)]
    pub fn start_at(&self, mode: usize, input: &[u8], at: usize) -> usize {
        let is_line_start: bool = !self.line_starts.is_empty() && self.starts_line(input, at);
        number(if is_line_start { self.line_starts } else { self.starts }, mode)
    }

    /// Whether `#[line_start]` holds at `at`.
    #[inline]
    pub fn starts_line(&self, input: &[u8], at: usize) -> bool {
        starts_line(input, at, self.text)
    }

    /// The entry of [`first`](Self::first) for `byte` in `mode`.
    #[inline(always)]
    pub fn first(&self, mode: usize, byte: u8) -> usize {
        step();
        number(self.first, mode * 256 + byte as usize)
    }

    /// What a character of this `column` does in `state`.
    #[inline(always)]
    pub fn cell(&self, state: usize, column: usize) -> usize {
        step();
        number(self.cells, state.wrapping_mul(self.width).wrapping_add(column))
    }

    /// The column of a byte, or of the end of input.
    #[inline(always)]
    pub fn column_of(&self, byte: Option<&u8>) -> usize {
        match byte {
            Some(&byte) => self.columns[byte as usize] as usize,
            None => self.width.wrapping_sub(1),
        }
    }

    /// The column of the character at `at`, and the offset after it. Unless the lexer [`decodes`](Self::decodes), a byte
    /// stands in for its character.
    #[inline(always)]
    pub fn column(&self, input: &[u8], at: usize) -> Option<(usize, usize)> {
        let byte: u8 = *input.get(at)?;
        if byte.is_ascii() || !self.decodes() {
            return Some((self.column_of(Some(&byte)), at + 1));
        }
        let length: usize = (byte.leading_ones() as usize).min(4);
        let after: usize = input.len().min(at + length);
        let rest = input.get(at + 1..after)?.iter();
        let code: u32 = rest.fold(u32::from(byte & (0x7F >> length)), |code, byte| code << 6 | u32::from(byte & 0x3F));
        let ranges: &[[u8; 6]] = self.wide.as_chunks().0;
        let above: usize = ranges.partition_point(|&[a, b, c, d, ..]| u32::from_le_bytes([a, b, c, d]) <= code);
        Some((number(ranges.get(above.saturating_sub(1))?, 2), after))
    }

    /// Whether any token has a non-ASCII character.
    #[inline(always)]
    pub fn decodes(&self) -> bool {
        !self.wide.is_empty()
    }

    /// Whether a token may end at `at`.
    #[inline(always)]
    pub fn is_boundary(&self, input: &[u8], at: usize) -> bool {
        input.get(at).map_or(at == input.len(), |&byte| !self.text || byte & 0xC0 != 0x80)
    }

    /// The action of the text whose last character `cell` took.
    #[inline(always)]
    pub fn action_after(&self, cell: usize) -> usize {
        ACTION & if cell < self.states { self.cell(cell, self.column_of(None)) } else { cell }
    }

    /// How many states have a run.
    #[inline(always)]
    pub fn run_count(&self) -> usize {
        (self.runs.len() / size_of::<Range>()).checked_div(self.run_ranges).unwrap_or(0)
    }

    /// The bytes that lead from `state` back to it, if it has a run.
    #[inline(always)]
    pub fn run(&self, state: usize) -> Option<&'a [Range]> {
        if state >= self.run_count() {
            return None;
        }
        self.runs.as_chunks().0.get(state * self.run_ranges..(state + 1) * self.run_ranges)
    }

    /// The choice that an action above the end of input stands for.
    #[inline(always)]
    pub fn choice(&self, action: usize) -> Choice {
        let entry: &[u8; 8] = self.choices.as_chunks().0.get(self.choice_index(action)).unwrap_or(&[0; 8]);
        Choice {
            terminal: TerminalIdx(number(entry, 0) & ACTION),
            is_soft: self.has_soft && number(entry, 0) & Choice::IS_SOFT != 0,
            has_next: number(entry, 0) & Choice::HAS_NEXT != 0,
            switch: if self.has_modes { Switch::of(number(entry, 1)) } else { Switch::Stay },
            scan: if self.has_scanners { optional(entry, 2) } else { None },
            skip: optional(entry, 3),
        }
    }

    /// What that choice demands of the text after it.
    #[inline(always)]
    pub fn condition(&self, action: usize) -> Option<Condition> {
        let entry: &[u8; 6] = self.lookaheads.as_chunks().0.get(self.choice_index(action))?;
        let (before, not_before) = (optional(entry, 1), optional(entry, 2));
        before.or(not_before).map(|_| Condition { rule: number(entry, 0), before, not_before })
    }

    /// What that choice captures, and how it is closed.
    #[inline(always)]
    pub fn opening(&self, action: usize) -> Opening {
        self.delimiters.opening(self.choice_index(action))
    }

    #[inline(always)]
    fn choice_index(&self, action: usize) -> usize {
        action.wrapping_sub(self.end.0).wrapping_sub(1)
    }

    /// Whether any rule has a condition.
    #[inline(always)]
    pub fn looks_ahead(&self) -> bool {
        !self.lookaheads.is_empty()
    }

    /// The terminal of every soft token, perhaps more than once.
    #[inline(always)]
    pub fn soft_terminals(&self) -> impl Iterator<Item = TerminalIdx> {
        let choices = (1..=self.choices.len() / 8).map(|index| self.choice(self.end.0.wrapping_add(index)));
        choices.filter(|choice| choice.is_soft).map(|choice| choice.terminal)
    }

    /// The terminals that more text can match from `state`. The end of input stands for a skip.
    #[inline]
    pub fn future(&self, state: usize) -> impl Iterator<Item = TerminalIdx> {
        let entries = self.futures.as_chunks::<6>().0.iter();
        let entries = entries.filter(move |entry| (number(*entry, 1)..=number(*entry, 2)).contains(&state));
        entries.map(|entry| TerminalIdx(number(entry, 0)))
    }

    /// The change of mode that `terminal` makes when it is read in `mode`.
    #[inline]
    pub fn switch(&self, mode: usize, terminal: TerminalIdx) -> Switch {
        let mut entries = self.switches.as_chunks::<6>().0.iter();
        let found = entries.find(|entry| [number(*entry, 0), number(*entry, 1)] == [mode, terminal.0]);
        found.map_or(Switch::Stay, |entry| Switch::of(number(entry, 2)))
    }

    /// Whether a token may depend on what the parser accepts.
    #[inline(always)]
    pub fn asks(&self) -> bool {
        let layout: &Layout<'_> = &self.layout;
        self.has_soft
            || layout.newlines().any(|(_, is_soft)| is_soft)
            || layout.implied.is_some()
            || layout.twins.exist()
    }
}
