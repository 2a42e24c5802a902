//! Packs a lexer into the bytes of its [`LexerTables`].
//!
//! A state with no moves gets no row: the cell that leads to it ends the token. States with a run come first.

use super::delimiters::Delimiters;
use super::dfa::{DEAD, Dfa, is_conditional, is_soft, reach};
use super::witness::Paths;
use super::{Lexer, layout};
use crate::grammar::lexer_spec::{self, Rule, Spec, Switch};
use crate::support::{Map, Set, sorted, written};
use lr_tables::delimiters::{self, Recaller, Step};
use lr_tables::lexer::{Choice, DECODE, DETOUR, FAIL, STOP, TAKE, range};
use lr_tables::{Layout, LexerTables, TerminalIdx, Twins};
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
        let [mut cells, mut runs, mut starts, mut line_starts, mut first, mut switches]: [Vec<u8>; 6] =
            Default::default();
        for &state in &packer.order {
            put(&mut cells, &packer.row(state));
            runs.extend(packer.runs[state].iter().cycle().take(run_ranges).flat_map(|&(low, high)| range(low, high)));
        }
        for mode in 0..spec.modes.len() {
            put(&mut starts, &[packer.entries[dfa.starts[mode]]]);
            put(&mut first, &packer.first(mode, &columns));
        }
        dfa.starts[spec.all_modes()..].iter().for_each(|&start| put(&mut line_starts, &[packer.entries[start]]));
        for rule in spec.rules.iter().filter(|rule| rule.switch != Switch::Stay) {
            put(&mut switches, &[rule.mode, rule.terminal.unwrap_or(spec.end), rule.switch.number()]);
        }
        let [choices, lookaheads] = packer.choices();
        let [steps, openings, recallers] = packer.delimiters();
        let is_partial = |&state: &usize| -> bool { state != DEAD && dfa.matches[state].is_empty() };
        let block @ lexer_spec::Layout { implied, indent, .. } = &spec.layout.clone().unwrap_or_default();
        let tables = LexerTables {
            text: !spec.bytes,
            has_modes: spec.rules.iter().any(|rule| rule.switch.entered().is_some()),
            has_soft: spec.rules.iter().any(is_soft),
            has_scanners: spec.rules.iter().any(|rule| rule.scan.is_some()),
            has_detours: spec.rules.iter().any(|rule| rule.needs_line_start() || rule.recalls),
            backs_up: spec.rules.iter().any(|rule| is_conditional(rule) || rule.is_opening() || rule.recalls)
                || (0..dfa.len()).any(|state| dfa.row(state).iter().any(is_partial)),
            rescans: self.rescans,
            end: TerminalIdx(spec.end),
            states: packer.order.len(),
            width: packer.column(dfa.width) + 1,
            run_ranges,
            columns: &columns,
            starts: &starts,
            line_starts: &line_starts,
            first: &first,
            cells: &cells,
            wide: &packer.wide(),
            runs: &runs,
            choices: &choices,
            lookaheads: &lookaheads,
            futures: &packer.futures(),
            switches: &switches,
            skipping_modes: &spec.skipping_modes,
            delimiters: delimiters::Delimiters { steps: &steps, openings: &openings, recallers: &recallers },
            layout: Layout {
                roles: &layout::roles(spec),
                newlines: &layout::newlines(block),
                implied: implied.map(TerminalIdx),
                indent: indent.map(|[indent, _]| TerminalIdx(indent)),
                dedent: indent.map(|[_, dedent]| TerminalIdx(dedent)),
                has_braces: !block.braces.opening.is_empty(),
                joins: &layout::joins(spec),
                twins: Twins { table: &spec.twins },
            },
        };
        written(|sink| tables.write(sink))
    }
}

/// The number of entries in [`LexerTables::choices`].
pub(super) fn count_choices(spec: &Spec, dfa: &Dfa, delimiters: &Delimiters) -> usize {
    let lists: Set<&Vec<usize>> = dfa.matches.iter().filter(|matches| !is_plain(spec, matches)).collect();
    lists.into_iter().map(Vec::len).sum::<usize>() + delimiters.recallers.len()
}

/// Whether a state with these `matches` needs no entry in the choices.
fn is_plain(spec: &Spec, matches: &[usize]) -> bool {
    let mut rules = matches.iter().map(|&rule| &spec.rules[rule]);
    rules.all(|rule| !is_conditional(rule) && !rule.is_opening() && rule.mark.is_none() && rule.switch == Switch::Stay)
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
        let (exits, mut choices): (Vec<usize>, Choices) = exits(spec, dfa);
        choices.extend(lexer.delimiters.recallers.iter().map(|recaller| (recaller.action, false)));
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
        // The first few runs get code of their own, which those of helpers need least.
        let helping: Set<usize> = match &dfa.starts[spec.modes.len()..spec.all_modes()] {
            [] => Set::default(),
            starts => Paths::new(dfa, &lexer.alphabet, starts).order.into_iter().collect(),
        };
        packer.order.sort_by_cached_key(|&state| (packer.runs[state].is_empty(), helping.contains(&state)));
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

    /// The entries of [`LexerTables::first`] for `mode`, given the column of each byte.
    fn first(&self, mode: usize, columns: &[u8]) -> Vec<usize> {
        let Lexer { spec, dfa, delimiters, .. } = self.lexer;
        let [row, at_line_start] = [mode, spec.line_start_of(mode)].map(|mode| self.row(dfa.starts[mode]));
        // For each entry that is apart from the DFA, the row of its first step. Without one, it can start with anything.
        let first_row = |recaller: &Recaller| -> Option<Vec<usize>> {
            let Step::Pattern(helper) = delimiters.steps[recaller.pattern] else { return None };
            dfa.matches[dfa.starts[helper]].is_empty().then(|| self.row(dfa.starts[helper]))
        };
        let apart: Vec<Option<Vec<usize>>> =
            delimiters.recallers.iter().filter(|it| it.mode == mode).map(first_row).collect();
        let differs: bool = dfa.starts[mode] != dfa.starts[spec.line_start_of(mode)];
        let entry = |&column: &u8| -> usize {
            let [cell, other] = [&row, &at_line_start].map(|row| row[usize::from(column)]);
            let recalls: bool = apart.iter().any(|row| row.as_ref().is_none_or(|row| row[usize::from(column)] != FAIL));
            TAKE ^ if recalls || cell != other || differs && cell == DECODE { DETOUR } else { cell }
        };
        columns.iter().map(entry).collect()
    }

    /// The fields of [`delimiters::Delimiters`].
    fn delimiters(&self) -> [Vec<u8>; 3] {
        let Lexer { spec, dfa, delimiters: planned, .. } = self.lexer;
        let [mut steps, mut openings, mut recallers]: [Vec<u8>; 3] = Default::default();
        planned.steps.iter().for_each(|step| put(&mut steps, &step.numbers(|mode| self.entries[dfa.starts[mode]])));
        for (rule, _) in self.choices.iter().filter(|_| !planned.openings.is_empty()) {
            put(&mut openings, &planned.openings.get(rule).copied().unwrap_or_default().numbers());
        }
        // Their choices are the last.
        for (action, &recaller) in
            (spec.end + 1 + self.choices.len() - planned.recallers.len()..).zip(&planned.recallers)
        {
            put(&mut recallers, &Recaller { action, ..recaller }.numbers());
        }
        [steps, openings, recallers]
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
        ranges.sort_by_cached_key(|&(low, high)| Reverse((high - low, matches!(low, b' ' | b'_'))));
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
            let rules = matches.iter().map(|&rule| &spec.rules[rule]).filter(|rule| !spec.is_helper(rule));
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
