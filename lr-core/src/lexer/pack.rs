//! Packs a lexer into the bytes of its [`LexerTables`].
//!
//! A state with no moves gets no row: the cell that leads to it ends the token. States with a run come first.

use super::dfa::{DEAD, Dfa, is_conditional, is_soft, reach};
use super::{Lexer, layout};
use crate::grammar::lexer_spec::{self, Rule, Spec, Switch};
use crate::support::{Map, Set, sorted, written};
use lr_tables::lexer::{Choice, DECODE, FAIL, STOP, TAKE, range};
use lr_tables::{Layout, LexerTables, TerminalIdx};
use std::cmp::Reverse;

/// The most ranges that a run tests. Its other bytes go through the table.
const MAX_RUN_RANGES: usize = 4;

impl Lexer {
    /// The bytes of its [`LexerTables`].
    pub fn pack(&self) -> Vec<u8> {
        let Self { spec, dfa, .. } = self;
        let packer: Packer<'_> = Packer::new(self);
        let run_ranges: usize = packer.runs.iter().map(Vec::len).max().unwrap_or(0);
        let column = |class: &Option<usize>| -> u8 { class.map_or(0, |class| packer.column(class) as u8) };
        let columns: Vec<u8> = packer.byte_classes.iter().map(column).collect();
        let [mut cells, mut runs, mut starts, mut first, mut switches]: [Vec<u8>; 5] = Default::default();
        for &state in &packer.order {
            put(&mut cells, &packer.row(state));
            runs.extend(packer.runs[state].iter().cycle().take(run_ranges).flat_map(|&(low, high)| range(low, high)));
        }
        for &start in &dfa.starts[..spec.modes.len()] {
            let row: Vec<usize> = packer.row(start);
            put(&mut starts, &[packer.entries[start]]);
            columns.iter().for_each(|&column| put(&mut first, &[row[usize::from(column)] ^ TAKE]));
        }
        for rule in spec.rules.iter().filter(|rule| rule.switch != Switch::Stay) {
            put(&mut switches, &[rule.mode, rule.terminal.unwrap_or(spec.end), rule.switch.number()]);
        }
        let [choices, lookaheads] = packer.choices();
        let is_partial = |&state: &usize| -> bool { state != DEAD && dfa.matches[state].is_empty() };
        let lexer_spec::Layout { newline, soft_newline, implied, indent, .. } = spec.layout.clone().unwrap_or_default();
        let tables = LexerTables {
            text: !spec.bytes,
            has_modes: spec.rules.iter().any(|rule| matches!(rule.switch, Switch::Enter(_))),
            has_soft: spec.rules.iter().any(is_soft),
            has_scanners: spec.rules.iter().any(|rule| rule.scan.is_some()),
            backs_up: spec.rules.iter().any(|rule| is_soft(rule) || rule.scan.is_some() || rule.looks_ahead())
                || (0..dfa.len()).any(|state| dfa.row(state).iter().any(is_partial)),
            rescans: self.rescans,
            end: TerminalIdx(spec.end),
            states: packer.order.len(),
            width: packer.column(dfa.width) + 1,
            run_ranges,
            columns: &columns,
            starts: &starts,
            first: &first,
            cells: &cells,
            wide: &packer.wide(),
            runs: &runs,
            choices: &choices,
            lookaheads: &lookaheads,
            futures: &packer.futures(),
            switches: &switches,
            skipping_modes: &spec.skipping_modes,
            layout: Layout {
                roles: &layout::roles(spec),
                newline: newline.map(TerminalIdx),
                soft_newline,
                implied: implied.map(TerminalIdx),
                indent: indent.map(|[indent, _]| TerminalIdx(indent)),
                dedent: indent.map(|[_, dedent]| TerminalIdx(dedent)),
                joins: &layout::joins(spec),
            },
        };
        written(|sink| tables.write(sink))
    }
}

/// The number of entries in [`LexerTables::choices`].
pub(super) fn count_choices(spec: &Spec, dfa: &Dfa) -> usize {
    let lists: Set<&Vec<usize>> = dfa.matches.iter().filter(|matches| !is_plain(spec, matches)).collect();
    lists.into_iter().map(Vec::len).sum()
}

/// Whether a state with these `matches` needs no entry in the choices.
fn is_plain(spec: &Spec, matches: &[usize]) -> bool {
    let mut rules = matches.iter().map(|&rule| &spec.rules[rule]);
    rules.all(|rule| !is_conditional(rule) && rule.scan.is_none() && rule.mark.is_none() && rule.switch == Switch::Stay)
}

/// Adds `numbers`, in 16 bits each.
fn put(bytes: &mut Vec<u8>, numbers: &[usize]) {
    for &number in numbers {
        bytes.push(number as u8);
        bytes.push((number >> 8) as u8);
    }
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
    pub(super) entries: Vec<usize>,
    /// For each state, the cell of a character that leads nowhere.
    pub(super) exits: Vec<usize>,
    choices: Choices,
}

/// Lists of rules, one after another: each rule's index, and whether its list goes on.
type Choices = Vec<(usize, bool)>;

impl<'a> Packer<'a> {
    pub(super) fn new(lexer: &'a Lexer) -> Self {
        let Lexer { spec, dfa, .. } = lexer;
        let wide = lexer.alphabet.intervals.iter().filter(|&&(first, _)| !spec.bytes && first >= 0x80);
        let (exits, choices): (Vec<usize>, Choices) = exits(spec, dfa);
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
            packer.entries[state] = number;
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

    fn row(&self, state: usize) -> Vec<usize> {
        let exit: usize = self.exits[state];
        let mut cells: Vec<usize> = Vec::with_capacity(self.lexer.dfa.width + 2);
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

    /// [`LexerTables::choices`] and [`LexerTables::lookaheads`].
    fn choices(&self) -> [Vec<u8>; 2] {
        let Lexer { spec, dfa, .. } = self.lexer;
        let first_state = |mode: Option<usize>| -> usize { mode.map_or(FAIL, |mode| self.entries[dfa.starts[mode]]) };
        let looks_ahead: bool = spec.rules.iter().any(Rule::looks_ahead);
        let [mut choices, mut lookaheads]: [Vec<u8>; 2] = Default::default();
        for &(index, has_next) in &self.choices {
            let rule @ &Rule { switch, scan, mark: skip, .. } = &spec.rules[index];
            let terminal = TerminalIdx(rule.terminal.unwrap_or(spec.end));
            put(&mut choices, &Choice { terminal, is_soft: is_soft(rule), has_next, switch, scan, skip }.numbers());
            if looks_ahead {
                put(&mut lookaheads, &[index, first_state(rule.before), first_state(rule.not_before)]);
            }
        }
        [choices, lookaheads]
    }

    fn wide(&self) -> Vec<u8> {
        let mut bytes: Vec<u8> = Vec::new();
        if self.order.iter().any(|&state| self.decodes(state)) {
            for &(first, class) in self.lexer.alphabet.intervals.iter().filter(|&&(first, _)| first >= 0x80) {
                bytes.extend(first.to_le_bytes());
                put(&mut bytes, &[self.column(class)]);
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
            let mut states: Vec<usize> =
                reach(&predecessors, goals).into_iter().map(|state| self.entries[state]).collect();
            states.sort_unstable();
            for range in states.chunk_by(|&left, &right| left + 1 == right) {
                put(&mut bytes, &[terminal, range[0], range[range.len() - 1]]);
            }
        }
        bytes
    }
}

/// For each state, the cell of a character that leads nowhere; and the choices that those cells refer to.
fn exits(spec: &Spec, dfa: &Dfa) -> (Vec<usize>, Choices) {
    let mut choices: Choices = Vec::new();
    let mut actions: Map<&[usize], usize> = Map::default();
    let exits = dfa.matches.iter().map(|matches| {
        let Some(&best) = matches.first() else { return FAIL };
        if is_plain(spec, matches) {
            return STOP | spec.rules[best].terminal.unwrap_or(spec.end);
        }
        let action: &usize = actions.entry(matches).or_insert_with(|| {
            let action: usize = spec.end + 1 + choices.len();
            for (index, &rule) in matches.iter().enumerate() {
                choices.push((rule, index + 1 < matches.len()));
            }
            action
        });
        STOP | *action
    });
    (exits.collect(), choices)
}
