//! Packs a lexer into byte strings. lr-runtime's `LexerTables` defines the format.
//!
//! A state with no moves gets no row: the cell that leads to it ends the token. States with a run come first.

use super::Lexer;
use super::dfa::{DEAD, Dfa, is_conditional, is_soft, reach};
use crate::grammar::lexer_spec::{Rule, Spec, Switch};
use crate::support::{Map, Set, sorted};
use std::cmp::Reverse;

/// In a cell: the token ends with this character.
const TAKE: u16 = 0x8000;
/// In a cell: the token ended before this character.
const STOP: u16 = 0xC000;
/// The cell of a byte that starts a character of several.
const DECODE: u16 = 0xFFFE;
/// The cell of a character that leads nowhere from a state that matches nothing.
const FAIL: u16 = 0xFFFF;
/// The bits of a `TAKE` or `STOP` cell that say which token it is.
pub(super) const ACTION: u16 = 0x3FFF;

/// The most ranges that a run tests. Its other bytes go through the table.
const MAX_RUN_RANGES: usize = 4;

/// The fields of lr-runtime's `LexerTables`, which says what each means.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[expect(missing_docs, reason = "documented once, in lr-runtime")]
pub struct Packed {
    pub text: bool,
    pub has_modes: bool,
    pub has_soft: bool,
    pub has_scanners: bool,
    pub backs_up: bool,
    pub rescans: bool,
    pub end: usize,
    pub states: usize,
    pub width: usize,
    pub run_ranges: usize,
    pub columns: Vec<u8>,
    pub starts: Vec<u8>,
    pub first: Vec<u8>,
    pub cells: Vec<u8>,
    pub wide: Vec<u8>,
    pub runs: Vec<u8>,
    pub choices: Vec<u8>,
    pub lookaheads: Vec<u8>,
    pub futures: Vec<u8>,
}

impl Lexer {
    /// The tables that lr-runtime runs.
    pub fn pack(&self) -> Packed {
        let Self { spec, dfa, .. } = self;
        let packer: Packer<'_> = Packer::new(self);
        let run_ranges: usize = packer.runs.iter().map(Vec::len).max().unwrap_or(0);
        let column = |class: &Option<usize>| -> u8 { class.map_or(0, |class| packer.column(class) as u8) };
        let is_partial = |&state: &usize| -> bool { state != DEAD && dfa.matches[state].is_empty() };
        let mut packed: Packed = Packed {
            text: !spec.bytes,
            has_modes: spec.rules.iter().any(|rule| matches!(rule.switch, Switch::Enter(_))),
            has_soft: spec.rules.iter().any(is_soft),
            has_scanners: spec.rules.iter().any(|rule| rule.scan.is_some()),
            backs_up: spec.rules.iter().any(|rule| is_soft(rule) || rule.scan.is_some() || rule.looks_ahead())
                || (0..dfa.len()).any(|state| dfa.row(state).iter().any(is_partial)),
            rescans: self.rescans,
            end: spec.end,
            states: packer.order.len(),
            width: packer.column(dfa.width) + 1,
            run_ranges,
            columns: packer.byte_classes.iter().map(column).collect(),
            wide: packer.wide(),
            futures: packer.futures(),
            ..Packed::default()
        };
        for &state in &packer.order {
            packer.row(state).into_iter().for_each(|cell| put(&mut packed.cells, cell));
            packed.runs.extend(packer.runs[state].iter().cycle().take(run_ranges).flat_map(|&bounds| range(bounds)));
        }
        for &start in &dfa.starts[..spec.modes.len()] {
            let row: Vec<u16> = packer.row(start);
            put(&mut packed.starts, packer.entries[start]);
            packed.columns.iter().for_each(|&column| put(&mut packed.first, row[usize::from(column)] ^ TAKE));
        }
        let first_state = |mode: Option<usize>| -> u16 { mode.map_or(FAIL, |mode| packer.entries[dfa.starts[mode]]) };
        let looks_ahead: bool = spec.rules.iter().any(Rule::looks_ahead);
        for &(index, has_next) in &packer.choices {
            let rule: &Rule = &spec.rules[index];
            put_choice(&mut packed.choices, rule, spec.end, has_next);
            if looks_ahead {
                let numbers: [u16; 3] = [index as u16, first_state(rule.before), first_state(rule.not_before)];
                numbers.into_iter().for_each(|number| put(&mut packed.lookaheads, number));
            }
        }
        packed
    }
}

/// The number of entries in [`Packed::choices`].
pub(super) fn count_choices(spec: &Spec, dfa: &Dfa) -> usize {
    let lists: Set<&Vec<usize>> = dfa.matches.iter().filter(|matches| !is_plain(spec, matches)).collect();
    lists.into_iter().map(Vec::len).sum()
}

/// Whether a state with these `matches` needs no entry in the choices.
fn is_plain(spec: &Spec, matches: &[usize]) -> bool {
    let mut rules = matches.iter().map(|&rule| &spec.rules[rule]);
    rules.all(|rule| !is_conditional(rule) && rule.scan.is_none() && rule.mark.is_none() && rule.switch == Switch::Stay)
}

/// One range of a run, in the form that lr-runtime tests 16 bytes against at once.
pub(super) fn range((low, high): (u8, u8)) -> [u8; 32] {
    let mut bytes: [u8; 32] = [0x80_u8.wrapping_sub(low); 32];
    bytes[16..].fill((high - low) ^ 0x80);
    bytes
}

fn put(bytes: &mut Vec<u8>, number: u16) {
    bytes.push(number as u8);
    bytes.push((number >> 8) as u8);
}

/// Inclusive ranges of bytes, in order.
pub type Ranges = Vec<(u8, u8)>;

/// Adds a byte that is greater than all those in `ranges`.
pub(super) fn add_byte(ranges: &mut Ranges, byte: u8) {
    match ranges.last_mut() {
        Some((_, high)) if *high + 1 == byte => *high = byte,
        _ => ranges.push((byte, byte)),
    }
}

pub(super) struct Packer<'a> {
    lexer: &'a Lexer,
    /// The class of each byte that is a whole unit.
    pub(super) byte_classes: Vec<Option<usize>>,
    /// The classes that have a character of several bytes.
    pub(super) wide_classes: Vec<usize>,
    /// The states that get a row.
    order: Vec<usize>,
    /// For each state, the ranges of its run.
    runs: Vec<Vec<(u8, u8)>>,
    /// For each state, the cell that leads to it.
    pub(super) entries: Vec<u16>,
    /// For each state, the cell of a character that leads nowhere.
    pub(super) exits: Vec<u16>,
    choices: Choices,
}

/// Lists of rules, one after another: each rule's index, and whether its list goes on.
type Choices = Vec<(usize, bool)>;

impl<'a> Packer<'a> {
    pub(super) fn new(lexer: &'a Lexer) -> Self {
        let Lexer { spec, dfa, .. } = lexer;
        let wide = lexer.alphabet.intervals.iter().filter(|&&(first, _)| !spec.bytes && first >= 0x80);
        let (exits, choices): (Vec<u16>, Choices) = exits(spec, dfa);
        let has_row = |state: &usize| dfa.has_moves(*state) || dfa.starts.contains(state);
        let mut packer: Self = Self {
            lexer,
            byte_classes: (0..0x100)
                .map(|unit| (spec.bytes || unit < 0x80).then(|| lexer.alphabet.class(unit)))
                .collect(),
            wide_classes: sorted(wide.map(|&(_, class)| class)),
            order: (0..dfa.len()).filter(has_row).collect(),
            runs: Vec::new(),
            entries: exits.iter().map(|exit| exit & !STOP | TAKE).collect(),
            exits,
            choices,
        };
        packer.runs = (0..dfa.len()).map(|state| packer.run(state)).collect();
        packer.order.sort_by_cached_key(|&state| usize::from(packer.runs[state].is_empty()));
        for (number, &state) in packer.order.iter().enumerate() {
            packer.entries[state] = number as u16;
        }
        packer
    }

    /// In text, column 0 is for all the bytes that are not ASCII.
    fn column(&self, class: usize) -> usize {
        class + usize::from(!self.lexer.spec.bytes)
    }

    /// Whether any non-ASCII character leads anywhere from `state`.
    fn decodes(&self, state: usize) -> bool {
        let row: &[usize] = self.lexer.dfa.row(state);
        self.wide_classes.iter().any(|&class| row[class] != DEAD)
    }

    fn row(&self, state: usize) -> Vec<u16> {
        let exit: u16 = self.exits[state];
        let mut cells: Vec<u16> = Vec::with_capacity(self.lexer.dfa.width + 2);
        if !self.lexer.spec.bytes {
            cells.push(if self.decodes(state) { DECODE } else { exit });
        }
        for &target in self.lexer.dfa.row(state) {
            cells.push(if target == DEAD { exit } else { self.entries[target] });
        }
        cells.push(exit);
        cells
    }

    /// The widest ranges of bytes that lead from `state` back to it.
    fn run(&self, state: usize) -> Vec<(u8, u8)> {
        let row: &[usize] = self.lexer.dfa.row(state);
        let mut ranges: Vec<(u8, u8)> = Vec::new();
        if !row.contains(&state) {
            return ranges;
        }
        // A run must not stop inside a character, so it takes all the wide ones or none.
        let takes_wide: bool = self.wide_classes.iter().all(|&class| row[class] == state);
        for (byte, class) in (0..=u8::MAX).zip(&self.byte_classes) {
            if class.map_or(takes_wide, |class| row[class] == state) {
                add_byte(&mut ranges, byte);
            }
        }
        ranges.sort_by_cached_key(|&(low, high)| Reverse((high - low, low == b' ')));
        ranges.truncate(MAX_RUN_RANGES);
        ranges
    }

    fn wide(&self) -> Vec<u8> {
        let mut bytes: Vec<u8> = Vec::new();
        if self.order.iter().any(|&state| self.decodes(state)) {
            for &(first, class) in self.lexer.alphabet.intervals.iter().filter(|&&(first, _)| first >= 0x80) {
                bytes.extend(first.to_le_bytes());
                put(&mut bytes, self.column(class) as u16);
            }
        }
        bytes
    }

    fn futures(&self) -> Vec<u8> {
        let Lexer { spec, dfa, .. } = self.lexer;
        let mut goals: Vec<Vec<usize>> = vec![Vec::new(); spec.end + 1];
        for (state, matches) in dfa.matches.iter().enumerate() {
            let rules = matches.iter().map(|&rule| &spec.rules[rule]).filter(|rule| !spec.is_lookahead(rule));
            rules.for_each(|rule| goals[rule.terminal.unwrap_or(spec.end)].push(state));
        }
        let predecessors: Vec<Vec<usize>> = dfa.predecessors();
        let mut bytes: Vec<u8> = Vec::new();
        for (terminal, goals) in goals.into_iter().enumerate() {
            let mut states: Vec<u16> =
                reach(&predecessors, goals).into_iter().map(|state| self.entries[state]).collect();
            states.sort_unstable();
            for range in states.chunk_by(|&left, &right| left + 1 == right) {
                [terminal as u16, range[0], range[range.len() - 1]]
                    .into_iter()
                    .for_each(|number| put(&mut bytes, number));
            }
        }
        bytes
    }
}

/// For each state, the cell of a character that leads nowhere; and the choices that those cells refer to.
fn exits(spec: &Spec, dfa: &Dfa) -> (Vec<u16>, Choices) {
    let mut choices: Choices = Vec::new();
    let mut actions: Map<&[usize], usize> = Map::default();
    let exits = dfa.matches.iter().map(|matches| {
        let Some(&best) = matches.first() else { return FAIL };
        if is_plain(spec, matches) {
            return STOP | spec.rules[best].terminal.unwrap_or(spec.end) as u16;
        }
        let action: &usize = actions.entry(matches).or_insert_with(|| {
            let action: usize = spec.end + 1 + choices.len();
            for (index, &rule) in matches.iter().enumerate() {
                choices.push((rule, index + 1 < matches.len()));
            }
            action
        });
        STOP | *action as u16
    });
    (exits.collect(), choices)
}

fn put_choice(bytes: &mut Vec<u8>, rule: &Rule, end: usize, has_next: bool) {
    let enters: Option<usize> = if let Switch::Enter(mode) = rule.switch { Some(mode) } else { None };
    let flags: [bool; 6] = [
        is_soft(rule),
        has_next,
        rule.switch == Switch::Leave,
        enters.is_some(),
        rule.scan.is_some(),
        rule.mark.is_some(),
    ];
    let [mark_low, mark_high]: [u8; 2] = (rule.mark.unwrap_or(0) as u16).to_le_bytes();
    put(bytes, rule.terminal.unwrap_or(end) as u16);
    bytes.extend([flags.iter().rev().fold(0, |bits, &flag| bits << 1 | u8::from(flag)), mark_low]);
    put(bytes, rule.scan.unwrap_or(0) as u16);
    bytes.extend([enters.unwrap_or(0) as u8, mark_high]);
}
