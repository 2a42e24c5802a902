use lr_core::{Language, Sampler};
use std::sync::LazyLock;

static SAMPLER: LazyLock<Sampler> =
    LazyLock::new(|| Language::new(include_str!("../../src/lib.rs")).unwrap().sampler().max_tokens(200));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Some(program) = SAMPLER.sample_from(bytes) {
        calculator::run(&program);
    }
});
