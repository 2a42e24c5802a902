//! Packed tables, run by lr-runtime's driver, against the plain table.

use crate::random::Random;
use lr_core::__private::*;
use lr_runtime::__private::{
    self as runtime, Held, Hook, Hooks, Job, Loaded, Move, Span, StackMut, Stop, TerminalIdx, Token,
};
use lr_runtime::__private::{Vocabulary, When, token_source};
use lr_tables::Strings;

/// A grammar with the table `packed`, whose terminals are literals with their numbers for text.
pub fn load(packed: &Packed) -> &'static Loaded<'static> {
    let loaded = Loaded::read([packed.bytes.clone().leak(), &[], &[], &[]], &|_, _, _| None);
    let count = loaded.tables.terminals;
    let text = (1..count).map(|number| format!("{:04}", number - 1)).collect::<String>().leak();
    let ends = (1..count as u32).flat_map(|number| (4 * number).to_le_bytes()).collect::<Vec<_>>().leak();
    let literals = (0..count.div_ceil(8)).map(|byte| (0xff_u16 << (count - 1 - 8 * byte).min(8) >> 8) as u8);
    let (terminals, literals) = (Strings { text, ends }, literals.collect::<Vec<_>>().leak());
    let names = Vocabulary { count, terminals, literals, error: TerminalIdx(count), ..Vocabulary::default() };
    Box::leak(Box::new(Loaded { names, ..loaded }))
}

/// Hooks whose tokens are numbers of terminals, and which only record the productions that they reduce by.
pub struct Logging<'a> {
    loaded: &'static Loaded<'static>,
    packed: &'a Packed,
    pub log: Vec<ProductionId>,
}

pub fn job<'a>(loaded: &'static Loaded<'static>, packed: &'a Packed) -> Job<Logging<'a>, 64> {
    Job { start: packed.starts[0], max_depth: runtime::MAX_DEPTH, hooks: Logging { loaded, packed, log: Vec::new() } }
}

/// The tokens of `input`, as a lexer's items.
pub fn tokens(input: &[TerminalId]) -> impl Iterator<Item = u32> {
    input.iter().map(|terminal| terminal.0)
}

impl Hooks<'static> for Logging<'_> {
    type Language = &'static Loaded<'static>;
    type Token = Token<u32>;
    type Value = ();
    type Error = ();
    type SpanSlot = Span;

    fn language(&self) -> Self::Language {
        self.loaded
    }

    fn classify(&self, token: &Token<u32>) -> TerminalIdx {
        TerminalIdx(token.0 as usize)
    }

    fn shift(&mut self, _: TerminalIdx, _: Token<u32>) -> Result<(), ()> {
        Ok(())
    }

    fn reduce(
        &mut self,
        _: When,
        hook: Hook,
        state: runtime::State,
        stack: &mut StackMut<'_, (), Span>,
    ) -> Result<Move, Stop<()>> {
        self.log.push(self.packed.hooks[hook.index()].production);
        runtime::reduce_plain(&self.loaded.tables, hook, state, stack, || ())
    }
}

/// Parses `input` with the loaded tables. Before each token, they must expect the terminals that `plain` does.
fn run(
    loaded: &'static Loaded<'static>,
    packed: &Packed,
    mut plain: Interpreter<'_>,
    input: &[TerminalId],
) -> (Outcome, Vec<ProductionId>) {
    let number = |terminal: lr_runtime::Terminal| {
        terminal.literal().map_or(loaded.tables.terminals - 1, |text| text.parse().unwrap())
    };
    let accepted = |plain: &Interpreter<'_>| -> Vec<usize> {
        (0..loaded.tables.terminals).filter(|&terminal| plain.accepts(TerminalId::new(terminal))).collect()
    };
    let mut job = job(loaded, packed);
    let parsed = job.parse(token_source::<_, u32, _, (), _, _>(tokens(input), &mut Held::default(), ()));
    let taken = parsed.as_ref().map_or_else(|error| error.span().start, |()| input.len());
    for length in 0..=taken {
        let expected =
            job.expected_after(token_source::<_, u32, _, (), _, _>(tokens(&input[..length]), &mut Held::default(), ()));
        let expected: Vec<_> = expected.map(number).collect();
        assert_eq!(expected, accepted(&plain));
        if let Some(&next) = input[..taken].get(length) {
            plain.feed(next);
        }
    }
    let outcome = parsed.map_or_else(
        |error| {
            assert_eq!(error.expected().map(number).collect::<Vec<_>>(), accepted(&plain));
            Outcome::Rejected(taken)
        },
        |()| Outcome::Accepted,
    );
    (outcome, job.hooks.log)
}

#[test]
fn packed_tables_act_as_the_plain_table() {
    let mut random = Random(1);
    let (mut accepted, mut rejected, mut layouts, mut removed) = (0, 0, [0; 3], 0);
    for round in 0..1500 {
        let mut grammar = random.grammar(6, round % 2 == 0);

        if round % 5 == 0 || round % 50 == 2 {
            // Enough unused terminals make a compact table too large for dense rows, and give a fast one many pages.
            let end = grammar.terminals.len() - 1;
            grammar.terminals.splice(end..end, vec![Terminal::default(); 400]);
        }
        let built = Built::new(&grammar, Algorithm::ALL[round / 10 % 5]).unwrap();
        let table = built.table.clone();
        if table.find_loop(&grammar).is_some() {
            continue;
        }
        let passes = |production: &Production| production.rhs.len() == 1 && !production.origin.is_multiple_of(4);
        let effect = |(index, production)| if passes(production) { Effect::Pass } else { Effect::Code(index) };
        let effects: Vec<_> = grammar.productions.iter().enumerate().map(effect).collect();
        let [dense_cells, added_rows, actions] = [2000, 3, 20].map(|some| [0, some, 1 << 30][random.below(3)]);
        let packed = match round % 5 {
            0 | 1 => pack_compact(&grammar, &built, &effects),
            _ => pack_within(&grammar, &built, &effects, Allowance { dense_cells, added_rows, actions }),
        };
        let loaded = load(&packed);
        layouts[if loaded.tables.scale == 0 { 0 } else { 1 + usize::from(loaded.tables.pages.bytes.is_empty()) }] += 1;
        for _ in 0..if loaded.tables.terminals > 400 { 2 } else { 10 } {
            let input = random.input(&grammar, &table);
            let mut plain = Interpreter::new(&grammar, &table, 0);
            let (outcome, reductions) = run(loaded, &packed, plain.clone(), &input);
            assert_eq!(outcome, plain.run(&input), "{grammar:?} {input:?}");
            let actions = |all: &[ProductionId]| -> Vec<_> {
                all.iter().copied().filter(|&id| !passes(grammar.production(id))).collect()
            };
            if outcome == Outcome::Accepted {
                assert_eq!(actions(&reductions), actions(&plain.reductions), "{grammar:?} {input:?}");
                accepted += 1;
                removed += plain.reductions.len() - reductions.len();
            } else {
                rejected += 1;
            }
        }
    }
    assert!(
        accepted > 1000 && rejected > 1000 && layouts.iter().all(|&count| count > 40) && removed > 1000,
        "{accepted} {rejected} {layouts:?} {removed}"
    );
}
