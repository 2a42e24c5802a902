//! A parse that fits the inline stack allocates nothing. The allocator is global, hence a binary of its own.

use lr_macros::grammar;
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::io::Write;

thread_local! {
    // Counted by thread, since the test harness allocates on its own.
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
    /// How many bytes are in use, and the most that have been.
    static BYTES: Cell<(isize, isize)> = const { Cell::new((0, 0)) };
}

fn add_bytes(more: isize) {
    let (bytes, most) = BYTES.get();
    BYTES.set((bytes + more, most.max(bytes + more)));
}

struct Counting;

// SAFETY: every request goes unchanged to the system allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        add_bytes(layout.size().cast_signed());
        // SAFETY: the caller keeps the same contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        add_bytes(-layout.size().cast_signed());
        // SAFETY: `pointer` came from `System.alloc` with this layout.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn allocations(run: impl FnOnce()) -> usize {
    let before = ALLOCATIONS.get();
    run();
    ALLOCATIONS.get() - before
}

grammar! {
    grammar Text;
    type Error = std::num::ParseIntError;
    tokens { skip " ", Num: u32 = text @ r"[0-9]+" => text.parse()? }
    pub sum: u32 { a:sum "+" b:atom => a + b, atom }
    atom: u32 { Num, "(" sum ")" }
}

grammar! {
    grammar Marks;
    tokens for char { "!" = '!' }
    pub count: u32 { => 0, n:count "!" => n + 1 }
}

#[test]
fn a_million_tiny_parses_allocate_nothing() {
    let inputs = [("7", 7), ("1+2", 3)].into_iter().cycle().take(1_000_000);
    assert_eq!(allocations(|| inputs.for_each(|(input, sum)| assert_eq!(Text::sum().parse(input).unwrap(), sum))), 0);
}

#[test]
fn a_long_flat_input_allocates_nothing() {
    let tokens = std::iter::repeat_n('!', 10_000);
    assert_eq!(allocations(|| assert_eq!(Marks::count().parse(tokens).unwrap(), 10_000)), 0);
}

#[test]
fn an_error_and_its_display_allocate_nothing() {
    for input in ["1 +", "1 2", "1 ? 2", "99999999999"] {
        let mut buffer = [0; 512];
        let show = || write!(&mut buffer[..], "{}", Text::sum().parse(input).unwrap_err().display(input)).unwrap();
        assert_eq!(allocations(show), 0, "on {input}");
        assert!(buffer.contains(&b'^'));
    }
}

#[test]
fn only_a_parse_deeper_than_the_inline_stack_allocates() {
    let [shallow, deep] = [60, 100].map(|depth| format!("{}1{}", "(".repeat(depth), ")".repeat(depth)));
    assert_eq!(allocations(|| assert_eq!(Text::sum().parse(&shallow).unwrap(), 1)), 0);
    assert_ne!(allocations(|| assert_eq!(Text::sum().parse(&deep).unwrap(), 1)), 0);
    assert_eq!(allocations(|| assert_eq!(Text::sum().stack::<128>().parse(&deep).unwrap(), 1)), 0);
}

grammar! {
    grammar Forked;
    pub count: u32 { => 0, n:count statement => n + 1 }
    statement { "(" value ")" ";", "(" name ")" ">", "(" name "=" value ")" ">" }
    value { "x", "x" "=" value, "(" value ")", "(" name ")" ">" }
    name { #[fork] "x" }
}

#[test]
fn only_the_first_forks_of_a_parse_allocate() {
    let [few, many] = [1, 1_000].map(|count| {
        let text = "(x);(x)>(x=(x)>);(x=(x))>".repeat(count);
        allocations(|| assert_eq!(Forked::count().parse(&text), Ok(4 * count as u32)))
    });
    assert_eq!(few, many);
}

#[test]
fn to_ask_about_soft_tokens_allocates_nothing() {
    grammar! {
        grammar Units;
        tokens { skip " ", soft Unit = r"kg|m", Name = r"[a-z]+" }
        pub amount { list Unit }
        list { Name list, () }
    }
    let text = "a ".repeat(50) + "kg";
    assert_eq!(allocations(|| assert_eq!(Units::amount().parse(&text), Ok(()))), 0);
}

#[test]
fn a_long_fork_takes_little_memory() {
    grammar! {
        #[fork]
        grammar Patterns;
        tokens { Name = r"[a-z]+" }
        pub value { Name, "[" (value ",")* value? "]", pattern "=" value }
        pattern { Name, "[" (pattern ",")* pattern? "]" }
    }
    let text = format!("[{}]", "[a,b],".repeat(10_000));
    BYTES.set((0, 0));
    assert_eq!(Patterns::value().parse(&text), Ok(()));
    assert!(BYTES.get().1 < 64 * text.len().cast_signed(), "{:?}", BYTES.get());
}

grammar! {
    grammar Remembering;
    tokens {
        skip r"\s+",
        #[nested("*/")] skip "/*",
        #[until(r"\]\k<level>\]")] Long = r"\[(?<level>=*)\[",
        #[enter(Doc)] Open = r"<<(?<tag>\w+)\n",
        #[leave] "}",
        mode Code: Main { #[switch(Main)] "!" }
        mode Doc { #[line_start] #[leave] Close = r"\k<tag>", #[enter(Code)] "{", Chars = r"[^{}\n]+|\n" }
        layout {
            newline End;
            brackets "(" ")";
            blocks "do" "end";
        }
    }
    pub all { (item End)* }
    item { Long{1,2}, Open (Chars | "{" "!"? item "}")* Close, "(" no_space item ")", "do" same_line item End "end" }
}

#[test]
fn delimiters_and_guards_allocate_nothing() {
    let input =
        "/* a /* long enough to leave a trail */ */ (do <<A\nb{! <<B\nA\nB}\nA\nend\n)\n[=[ and so is this one ]=]\n"
            .repeat(100);
    assert_eq!(allocations(|| Remembering::all().parse(&input).unwrap()), 0);
}

#[test]
fn a_stream_with_a_buffer_allocates_nothing() {
    let sum = "(12 + 345) + ".repeat(1000) + "1";
    let remembered = "/* a /* b */ */ (do <<A\nb{! <<B\nA\nB}\nA\nend\n)\n[=[ c ]=]\n".repeat(100);
    for size in [1, 3, 100] {
        let count = allocations(|| {
            let mut buffer = [0; 32];
            for (end, wanted) in [("", Ok(357_001)), (" 2", Err(Some((1, 13_003))))] {
                let mut stream = Text::sum().stream_in(&mut buffer);
                let fed = sum.as_bytes().chunks(size).chain([end.as_bytes()]).try_for_each(|piece| stream.feed(piece));
                assert_eq!(fed.and_then(|()| stream.finish()).map_err(|error| error.position()), wanted);
            }
            let mut stream = Remembering::all().stream_in(&mut buffer);
            remembered.as_bytes().chunks(size).try_for_each(|piece| stream.feed(piece)).unwrap();
            stream.finish().unwrap();
        });
        assert_eq!(count, 0);
    }
}

#[test]
fn a_long_stream_takes_constant_memory() {
    let mut stream = Text::sum().stream();
    BYTES.set((0, 0));
    (0..100_000).try_for_each(|_| stream.feed(b"0 + (0 + 0) + 0")).unwrap();
    assert!(BYTES.get().1 < 8192, "{:?}", BYTES.get());
}
