//! Each compile error, with its underline. `TRYBUILD=overwrite cargo test --test ui` rewrites the expected text.

#[test]
fn mistakes_are_reported_on_their_own_tokens() {
    trybuild::TestCases::new().compile_fail("ui/*.rs");
}
