//! The fuzz target of docs/testing.md, with random bytes in place of libFuzzer's.

#[path = "calculator/src/lib.rs"]
mod calculator;

mod libfuzzer_sys {
    macro_rules! fuzz_target {
        ($body:expr) => {
            const TARGET: fn(&[u8]) = $body;
        };
    }
    pub(super) use fuzz_target;
}

include!("calculator/fuzz/fuzz_targets/run.rs");

#[test]
fn the_target_of_the_manual_gets_past_the_parser_and_finds_a_fault() {
    let page = include_str!("../../../docs/testing.md");
    assert!(page.contains(include_str!("calculator/fuzz/fuzz_targets/run.rs")));
    let mut rng = fastrand::Rng::with_seed(33);
    let inputs = (0..50).map(|length| (0..length).map(|_| rng.u8(..)).collect::<Vec<u8>>());
    let faults: Vec<_> = inputs.filter_map(|bytes| std::panic::catch_unwind(|| TARGET(&bytes)).err()).collect();
    assert!((1..50).contains(&faults.len()));
    assert!(faults.iter().all(|fault| fault.downcast_ref() == Some(&"attempt to divide by zero")));
}
