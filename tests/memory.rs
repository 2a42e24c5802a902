//! A `Language` frees all that it took. It is read on another thread, so the count is global, hence a binary of its own.

use lr_core::Language;
use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

static BYTES: AtomicUsize = AtomicUsize::new(0);

struct Counting;

// SAFETY: every request goes unchanged to the system allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        BYTES.fetch_add(layout.size(), SeqCst);
        // SAFETY: the caller keeps the same contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        BYTES.fetch_sub(layout.size(), SeqCst);
        // SAFETY: `pointer` came from `System.alloc` with this layout.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[test]
fn loading_and_dropping_holds_memory_level() {
    let round = |number: u64| {
        let source = format!(r#"grammar G; tokens {{ Word = r"[a-z]+" }} pub s{number} {{ "[" sep<Word, ","> "]" }}"#);
        let language = Language::new(&source).unwrap();
        assert_eq!(language.tree("[a,,b]").errors().len(), 1);
        if number.is_multiple_of(10) {
            assert!(language.sampler().sample(number).is_some());
            assert!(Language::new(&source.replace("Word =", "Other =")).is_err());
        }
    };
    (0..10).for_each(round);
    let before = BYTES.load(SeqCst);
    (0..1000).for_each(round);
    // The test harness may allocate meanwhile, but a leak would be of more than a byte a round.
    assert!(BYTES.load(SeqCst) < before + 1000, "from {before} to {BYTES:?} bytes");
}
