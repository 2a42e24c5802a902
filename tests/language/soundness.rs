//! Safe code that tries to break lr-runtime's `unsafe`: panics at every point, scanners that lie, and hand-made tables.
//!
//! Values own memory, so that valgrind sees what the assertions cannot.

use crate::outcome;
use fastrand::Rng;
use lr_macros::grammar;
use lr_runtime::__private::{
    self as runtime, Full, Grammar, Hook, Move, Names, Packed, Shapes, Stack, StackMut, State,
};
use lr_runtime::__private::{Stop, Tables, Token, When, parser};
use lr_runtime::{ErrorKind, Span};
use lr_tables::{Array, LEAVES, Rows};
use std::cell::{Cell, RefCell};
use std::convert::Infallible;
use std::panic::{self, AssertUnwindSafe};

/// Counts the drops of each value, and panics at one chosen call of user code.
#[derive(Default)]
struct Ledger {
    drops: RefCell<Vec<u8>>,
    calls: Cell<usize>,
    fatal_call: usize,
    drop_panicked: Cell<bool>,
}

struct Value<'l>(&'l Ledger, Box<usize>);

impl Ledger {
    fn call(&self) {
        self.calls.set(self.calls.get() + 1);
        if self.calls.get() == self.fatal_call {
            panic::resume_unwind(Box::new(()));
        }
    }

    fn value(&self) -> Value<'_> {
        self.call();
        self.drops.borrow_mut().push(0);
        Value(self, Box::new(self.drops.borrow().len() - 1))
    }

    #[track_caller]
    fn check(&self, may_leak: bool) {
        let drops = self.drops.borrow();
        assert!(drops.iter().all(|&n| n == 1 || n == 0 && may_leak), "call {}: {drops:?}", self.fatal_call);
    }
}

impl Drop for Value<'_> {
    fn drop(&mut self) {
        self.0.drops.borrow_mut()[*self.1] += 1;
        self.0.drop_panicked.set(self.0.drop_panicked.get() || self.0.calls.get() + 1 == self.0.fatal_call);
        self.0.call();
    }
}

fn caught<T>(work: impl FnOnce() -> T) -> Option<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).ok()
}

/// Runs `work` once for each call of user code in it, with a panic at that call. Only a panic in a `Drop` may leak.
fn panic_at_every_call(work: impl Fn(&Ledger)) {
    let calm = Ledger::default();
    work(&calm);
    calm.check(false);
    for fatal_call in 1..=calm.calls.get() {
        let ledger = Ledger { fatal_call, ..Ledger::default() };
        if let Err(payload) = panic::catch_unwind(AssertUnwindSafe(|| work(&ledger))) {
            assert!(payload.is::<()>(), "the panic at call {fatal_call} led to another");
        }
        ledger.check(ledger.drop_panicked.get());
    }
}

struct Item<'l>(char, Value<'l>);

impl Item<'_> {
    fn is(&self, mark: char) -> bool {
        self.1.0.call();
        self.0 == mark
    }
}

grammar! {
    grammar Nest(ledger: &'input Ledger);

    tokens for Item<'input> {
        Open: Value<'input> = Item('(', value) => value,
        #[missing(ledger.value())] Leaf: Value<'input> = Item('x', _) => ledger.value(),
        ")" = item if item.is(')'),
        "[" = Item('[', _),
        "]" = Item(']', _),
    }

    pub nest: Value<'input> {
        Open fresh _all:nest* ")" => ledger.value(),
        "[" nest nest "]" => ledger.value(),
        "[" error "]" => ledger.value(),
        Leaf,
    }

    fresh: Value<'input> { => ledger.value() }
}

const INPUTS: [&str; 7] = ["(x[x(x)])", "((x", "(x]x)", "([(x(x]x)", "[x]", "?(()))x", ""];

fn items<'l>(ledger: &'l Ledger, input: &'static str) -> impl Iterator<Item = Item<'l>> {
    input.chars().map(|mark| Item(mark, ledger.value()))
}

#[test]
fn parse_recover_and_expected_after_survive_a_panic_at_any_point() {
    for (input, depth) in INPUTS.into_iter().flat_map(|input| [(input, 4), (input, 100)]) {
        panic_at_every_call(|ledger| {
            let parser = || Nest::nest(ledger).stack::<2>().max_depth(depth);
            drop(parser().parse(items(ledger, input)));
            drop(parser().recover(items(ledger, input)));
            parser().expected_after(items(ledger, input));
        });
    }
}

#[test]
fn a_push_parser_can_be_used_after_a_panic() {
    for input in INPUTS {
        panic_at_every_call(|ledger| {
            let mut push = Nest::nest(ledger).stack::<2>().push();
            for item in items(ledger, input) {
                let before = format!("{push:?}");
                if caught(|| push.feed(item)).is_none() {
                    assert!(push.expected().next().is_none() || format!("{push:?}") == before);
                }
            }
            drop(push.finish());
        });
    }
}

#[test]
fn a_scanner_that_lies_makes_an_invalid_token() {
    thread_local!(static ANSWER: Cell<usize> = const { Cell::new(0) });
    grammar! {
        grammar Scanned;
        tokens { #[scan(|_, _| Some(ANSWER.get()))] Text = r"<", Rest = r"[^<]+" }
        pub text: &'input str { text:Text Rest? => text }
    }
    ANSWER.set(2);
    assert_eq!(outcome(Scanned::text().parse("<éa")), r#""<é""#);
    for answer in [1, 4, 1 << 20, usize::MAX - 1, usize::MAX] {
        ANSWER.set(answer);
        assert_eq!(outcome(Scanned::text().parse("<éa")), "InvalidToken at 0..1");
        assert_eq!(Scanned::text().recover("<éa").errors[0].kind(), ErrorKind::InvalidToken);
        assert_eq!(Scanned::text().expected_after("<éa").count(), 0);
    }
}

/// `recover` reads some text twice, and may panic if the tokens differ.
#[test]
fn a_scanner_that_changes_its_answer_never_splits_a_character() {
    grammar! {
        grammar Fickle;
        tokens { #[scan(|_, _| fastrand::usize(..6).checked_sub(1))] Text = r"<", Rest = r"é" }
        pub list: Vec<&'input str> { sep<(Text | Rest), ","> }
    }
    let mut texts = Vec::new();
    for seed in 0..100 {
        fastrand::seed(seed);
        texts.extend(caught(|| Fickle::list().recover("<é,,<<é<,é,<,<").value).flatten().unwrap_or_default());
    }
    assert!(!texts.is_empty() && texts.iter().all(|text| str::from_utf8(text.as_bytes()).is_ok()));
}

#[test]
fn a_run_stays_within_its_input_from_any_offset() {
    for length in 0..70 {
        let input = vec![b'a'; length].into_boxed_slice();
        for at in (0..length + 20).chain(usize::MAX - 20..=usize::MAX) {
            // Every byte is in this range, and in no range of an empty list.
            for skip in [runtime::skip, runtime::skip_by_words] {
                assert_eq!(skip(&[[0x7F; 32]], false, &input, at), at.max(length));
                assert_eq!(skip(&[], true, &input, at), at.max(length));
            }
        }
    }
}

/// One call on a stack, with arguments that are often out of range.
fn misuse<V>(rng: &mut Rng, cursor: &mut StackMut<'_, V, Span>, value: impl Fn() -> V) {
    let reduction = match rng.u8(..10) {
        0..5 => return cursor.push_with(State(7), Span::from(1..2), || Ok::<V, Full>(value())).unwrap_or_default(),
        5 => return cursor.mark(State(7)),
        6 => cursor.reduce([0, 1, 1, 2, 3, 90, usize::MAX / 8, usize::MAX][rng.usize(..8)]),
        7 if rng.bool() => {
            cursor.discard([0, 1, 2, 90, usize::MAX][rng.usize(..5)]);
            return;
        }
        7 => cursor.reduce(1),
        _ => match cursor.reduce_empty(State(7)) {
            Ok(reduction) => reduction,
            Err(_) => return,
        },
    };
    let _ = reduction.run(|entries, setting| {
        let mut symbols =
            if rng.u8(..8) > 0 { entries.symbols(setting) } else { entries.exactly(rng.usize(..3), setting) };
        while rng.u8(..4) == 0 {
            drop(symbols.take(rng.usize(..3), |whole| whole));
            symbols.span(rng.usize(..3), rng.usize(..3));
        }
        if rng.u8(..8) > 0 { Ok(symbols.finish(value())) } else { Err(()) }
    });
}

#[test]
fn a_view_cannot_take_what_the_stack_only_borrows() {
    let mut owned = String::from("mine");
    let mut stack = Stack::<&mut String, (), 1>::new(1);
    let mut cursor = stack.open();
    cursor.push_with(State(7), Span::default(), || Ok::<_, Full>(&mut owned)).unwrap();
    let take = || {
        cursor.reduce(1).run(|entries, setting| Err(entries.symbols(setting).take::<String>(0, |borrowed| borrowed)))
    };
    assert_eq!(caught(take), None);
}

fn misuse_stack<V, const N: usize>(rng: &mut Rng, value: impl Fn() -> V) {
    let mut stack = Stack::<V, Span, N>::new([0, 3, 70, usize::MAX][rng.usize(..4)]);
    for _ in 0..4 {
        let mut cursor = stack.open();
        for _ in 0..60 {
            caught(|| misuse(rng, &mut cursor, &value));
            assert!((0..cursor.marked().1.depth()).all(|index| cursor.marked().1.below(index) == State(7)));
        }
        assert_eq!(caught(|| cursor.marked().1.below(cursor.marked().1.depth())), None);
        if rng.bool() {
            cursor.park();
        }
        assert!((0..stack.states().depth()).all(|index| stack.states().below(index) == State(7)));
    }
    caught(|| drop(stack));
}

#[test]
fn no_sequence_of_calls_breaks_the_stack() {
    for seed in 0..20 {
        let rng = &mut Rng::with_seed(seed);
        let ledger = Ledger { fatal_call: rng.usize(..300), ..Ledger::default() };
        misuse_stack::<_, 0>(rng, || ledger.value());
        misuse_stack::<_, 5>(rng, || ledger.value());
        misuse_stack::<_, 5>(rng, || 0_u128);
        misuse_stack::<_, 1>(rng, || ());
        ledger.check(true);
    }
}

/// A grammar of two tokens, whose hooks do not reduce what its table says, and go to any cell.
struct Forged;

type Forgery<'l> = (&'l Ledger, Rng);

impl Packed for Forged {
    type Forking = runtime::NoForks;
    const TABLES: &'static Tables<'static> = &Tables {
        terminals: 3,
        first_fused: 4,
        first_state: 6,
        scale: 1,
        actions: Rows {
            cells: Array { bytes: &[0, 0, 0, 0, 0, 0, 6, 9, 2, 4, 3, 1, 5, 0, 200], width: 1 },
            ..Rows::read(&[])
        },
        gotos: Rows { defaults: Array { bytes: &[9], width: 1 }, ..Rows::read(&[]) },
        lengths: Array { bytes: &[2, 3], width: 1 },
        columns: Array { bytes: &[0, 0], width: 1 },
        ..Tables::read(&[])
    };
    const NAMES: Names<'static> = Pair::NAMES;
    const SHAPES: &'static Shapes<'static> = Pair::SHAPES;
}

impl<'l> Grammar<'l, Token<usize>, Infallible, Forgery<'l>> for Forged {
    type Value = Value<'l>;
    type SpanSlot = Span;
    type Conversion = ();
    const LEAF_RUNS: [usize; LEAVES] = [1; LEAVES];

    fn plain(_: usize) -> Option<Value<'l>> {
        None
    }

    fn missing(_: usize, (ledger, _): &mut Forgery<'l>) -> Value<'l> {
        ledger.value()
    }

    fn classify(token: &Token<usize>, _: &Forgery<'l>) -> usize {
        token.0
    }

    fn shift(_: usize, _: Token<usize>, (ledger, _): &mut Forgery<'l>) -> Result<Value<'l>, Infallible> {
        Ok(ledger.value())
    }

    fn reduce(
        _: When,
        _: Hook,
        _: State,
        cursor: &mut StackMut<'_, Value<'l>, Span>,
        (ledger, rng): &mut Forgery<'l>,
    ) -> Result<Move, Stop<Infallible>> {
        misuse(rng, cursor, || ledger.value());
        Ok(Move([0, 1, 2, 4, 6, 6, 9, 9, 12, 99][rng.usize(..10)]))
    }
}

grammar! {
    grammar Pair;
    tokens for usize { "a" = 0, "b" = 1 }
    pub pair { "a" "b" }
}

#[test]
fn a_hand_made_grammar_drops_no_value_twice() {
    for seed in 0..200 {
        let (ledger, mut rng) = (Ledger::default(), Rng::with_seed(seed));
        let tokens: Vec<usize> = (0..rng.usize(..12)).map(|_| rng.usize(..2)).collect();
        let forged = || parser::<Forged, _, _, _, _, ()>(6, drop, (&ledger, rng.clone())).stack::<2>();
        caught(|| forged().parse(tokens.clone()));
        let mut push = forged().push();
        for &token in &tokens {
            caught(|| push.feed(token));
        }
        caught(|| push.finish());
        ledger.check(true);
    }
}
