//! The packed DFA, as lr-core's `lexer::pack` writes it. Every read is checked, so any tables are safe.
//!
//! A *cell* says what a character does in a state: it is the next state, `TAKE` or `STOP` plus an action, `DECODE` or
//! `FAIL`. An *action* says what matched: below `end` it is a terminal that needs nothing more, `end` itself is a plain
//! skip, and above that it counts into `choices`.

/// The token ends with this character.
pub(super) const TAKE: usize = 0x8000;
/// The token ends before this character.
pub(super) const STOP: usize = 0xC000;
/// The character is not ASCII, and which one it is matters.
pub(super) const DECODE: usize = 0xFFFE;
/// The character leads nowhere, and the state matches nothing.
pub(super) const FAIL: usize = 0xFFFF;
/// The bits of a cell that hold its action; as an action, no match.
pub(super) const ACTION: usize = 0x3FFF;
/// The size of one range of a run.
pub(super) const RANGE_BYTES: usize = 32;

/// A lexer as data. Numbers in the byte strings are little-endian, and 16 bits wide unless said otherwise.
#[derive(Clone, Copy, Debug)]
pub struct LexerTables {
    /// The input is UTF-8.
    pub text: bool,
    /// Some token enters a mode.
    pub has_modes: bool,
    /// Some token is soft.
    pub has_soft: bool,
    /// Some token has a scanner.
    pub has_scanners: bool,
    /// The DFA can read text that then turns out to be no token.
    pub backs_up: bool,
    /// The DFA can run on without bound after a match, and then back up to it.
    pub rescans: bool,
    /// The terminal that stands for the end of input.
    pub end: usize,
    /// The number of rows in `cells`.
    pub states: usize,
    /// The number of cells in a row. The last is for the end of input.
    pub width: usize,
    /// The number of ranges in each run.
    pub run_ranges: usize,
    /// The column of each byte. In text, all that are not ASCII share one.
    pub columns: &'static [u8; 256],
    /// For each mode, its first state.
    pub starts: &'static [u8],
    /// For each mode and byte, the cell of the mode's first state with its `TAKE` bit flipped. For a token of one byte, that
    /// is its terminal.
    pub first: &'static [u8],
    /// For each state, a row of cells.
    pub cells: &'static [u8],
    /// Sorted ranges of non-ASCII characters: the first of each, in 32 bits, and its column. Empty if none matters.
    pub wide: &'static [u8],
    /// For each of the first few states, ranges of bytes that lead back to it, in the form that `run` explains.
    pub runs: &'static [u8],
    /// Lists of the tokens that match one text, best first: terminal, a byte of flags, the low byte of a marked
    /// skip's number, scanner, a byte for the mode to enter, and the high byte of that number.
    pub choices: &'static [u8],
    /// For each of the `choices`, the number of its rule, and the first states of its `#[before]` and its `#[not_before]`,
    /// or `FAIL`. Empty if no rule looks ahead.
    pub lookaheads: &'static [u8],
    /// A terminal (`end` for a skip), then the first and last of a range of states from which more text can match it.
    pub futures: &'static [u8],
}

/// One entry of [`LexerTables::choices`].
#[derive(Clone, Copy)]
pub(super) struct Choice {
    pub(super) terminal: usize,
    pub(super) soft: bool,
    /// Its list goes on.
    pub(super) has_next: bool,
    pub(super) lookahead: Option<Lookahead>,
    pub(super) leaves: bool,
    pub(super) enters: Option<u8>,
    pub(super) scan: Option<usize>,
    /// Its number, if it is a *marked* skip: one that has an action or a name, or that joins lines.
    pub(super) skip: Option<usize>,
}

/// What a rule demands of the text after its longest match.
#[derive(Clone, Copy)]
pub(super) struct Lookahead {
    /// A number that only the choices of this rule have.
    pub(super) rule: usize,
    /// The first state of what must come next.
    pub(super) before: Option<usize>,
    /// The first state of what must not.
    pub(super) not_before: Option<usize>,
}

impl Choice {
    /// Whether the token may match here, whatever text comes next.
    #[inline(always)]
    pub(super) fn counts(self, tables: &LexerTables, accepts: &impl Fn(usize) -> bool) -> bool {
        self.lookahead.is_none() && self.is_accepted(tables, accepts)
    }

    /// Whether the parser lets the token match here.
    #[inline(always)]
    pub(super) fn is_accepted(self, tables: &LexerTables, accepts: &impl Fn(usize) -> bool) -> bool {
        !(tables.has_soft && self.soft) || accepts(self.terminal)
    }
}

/// The 16-bit number at `index`, or `FAIL`.
#[inline(always)]
fn number(bytes: &[u8], index: usize) -> usize {
    bytes.as_chunks::<2>().0.get(index).map_or(FAIL, |&pair| usize::from(u16::from_le_bytes(pair)))
}

impl LexerTables {
    #[inline(always)]
    pub(super) fn start(&self, mode: usize) -> usize {
        number(self.starts, mode)
    }

    #[inline(always)]
    pub(super) fn first(&self, mode: usize, byte: u8) -> usize {
        number(self.first, mode * 256 + usize::from(byte))
    }

    #[inline(always)]
    pub(super) fn cell(&self, state: usize, column: usize) -> usize {
        number(self.cells, state.wrapping_mul(self.width).wrapping_add(column))
    }

    /// What the text that leads to `state` matches.
    #[inline(always)]
    pub(super) fn action(&self, state: usize) -> usize {
        self.cell(state, self.end_column()) & ACTION
    }

    #[inline(always)]
    pub(super) fn end_column(&self) -> usize {
        self.width.wrapping_sub(1)
    }

    /// How many states have a run.
    #[inline(always)]
    pub(super) fn run_count(&self) -> usize {
        (self.runs.len() / RANGE_BYTES).checked_div(self.run_ranges).unwrap_or(0)
    }

    #[inline(always)]
    pub(super) fn run(&self, state: usize) -> Option<&'static [[u8; RANGE_BYTES]]> {
        let ranges: &[[u8; RANGE_BYTES]] = self.runs.as_chunks().0;
        if state >= self.run_count() {
            return None;
        }
        ranges.get(state * self.run_ranges..(state + 1) * self.run_ranges)
    }

    /// The entry for an action above `end`.
    #[inline(always)]
    pub(super) fn choice(&self, action: usize) -> Choice {
        let index: usize = action.wrapping_sub(self.end).wrapping_sub(1);
        let entry: &[u8; 8] = self.choices.as_chunks().0.get(index).unwrap_or(&[0; 8]);
        let flag = |bit: u8| -> bool { entry[2] >> bit & 1 != 0 };
        Choice {
            terminal: number(entry, 0),
            soft: flag(0),
            has_next: flag(1),
            lookahead: self.lookahead(index),
            leaves: flag(2),
            enters: flag(3).then_some(entry[6]),
            scan: flag(4).then_some(number(entry, 2)),
            skip: flag(5).then_some(usize::from(u16::from_le_bytes([entry[3], entry[7]]))),
        }
    }

    /// Whether any rule has a look-ahead.
    #[inline(always)]
    pub(super) fn looks_ahead(&self) -> bool {
        !self.lookaheads.is_empty()
    }

    #[inline(always)]
    fn lookahead(&self, index: usize) -> Option<Lookahead> {
        let entry: &[u8; 6] = self.lookaheads.as_chunks().0.get(index)?;
        let state = |at: usize| -> Option<usize> { Some(number(entry, at)).filter(|&state| state != FAIL) };
        state(1).or(state(2)).map(|_| Lookahead { rule: number(entry, 0), before: state(1), not_before: state(2) })
    }

    /// What the text matches whose last character `cell` took.
    #[inline(always)]
    pub(super) fn action_after(&self, cell: usize) -> usize {
        if cell < self.states { self.action(cell) } else { cell & ACTION }
    }

    /// The terminal of every soft token, perhaps more than once.
    #[inline(always)]
    pub(super) fn soft_terminals(&self) -> impl Iterator<Item = usize> {
        let choices = (1..=self.choices.len() / 8).map(|index| self.choice(self.end.wrapping_add(index)));
        choices.filter(|choice| choice.soft).map(|choice| choice.terminal)
    }

    /// The terminals that more text can match from `state`.
    #[inline(always)]
    pub(super) fn future(&self, state: usize) -> impl Iterator<Item = usize> {
        let entries = self.futures.as_chunks::<6>().0.iter();
        entries
            .filter(move |entry| (number(*entry, 1)..=number(*entry, 2)).contains(&state))
            .map(|entry| number(entry, 0))
    }

    /// Whether any token has a non-ASCII character.
    #[inline(always)]
    pub(super) fn decodes(&self) -> bool {
        !self.wide.is_empty()
    }

    /// The column of the character at `at`, and the offset after it. Unless the lexer `decodes`, a byte stands in for
    /// its character.
    #[inline(always)]
    pub(super) fn column(&self, input: &[u8], at: usize) -> Option<(usize, usize)> {
        let byte: u8 = *input.get(at)?;
        if byte.is_ascii() || !self.decodes() {
            return Some((usize::from(self.columns[usize::from(byte)]), at + 1));
        }
        let length: usize = (byte.leading_ones() as usize).min(4);
        let after: usize = input.len().min(at + length);
        let rest = input.get(at + 1..after)?.iter();
        let code: u32 = rest.fold(u32::from(byte & (0x7F >> length)), |code, byte| code << 6 | u32::from(byte & 0x3F));
        let ranges: &[[u8; 6]] = self.wide.as_chunks().0;
        let above: usize = ranges.partition_point(|&[a, b, c, d, ..]| u32::from_le_bytes([a, b, c, d]) <= code);
        Some((number(ranges.get(above.saturating_sub(1))?, 2), after))
    }

    /// Whether a token may end at `at`.
    #[inline(always)]
    pub(super) fn is_boundary(&self, input: &[u8], at: usize) -> bool {
        input.get(at).map_or(at == input.len(), |&byte| !self.text || byte & 0xC0 != 0x80)
    }
}
