//! Chooses the seeds of a random test, and counts what they cover.

use std::collections::BTreeMap;

/// How often each kind of grammar and each check came up.
#[derive(Debug, Default)]
pub struct Tally(pub BTreeMap<&'static str, usize>);

impl Tally {
    pub fn count(&mut self, what: &'static str, happened: bool) {
        *self.0.entry(what).or_default() += usize::from(happened);
    }
}

pub fn setting(name: &str) -> Option<u64> {
    std::env::var(name).ok().map(|text| text.parse().unwrap_or_else(|_| panic!("{name} must be a number")))
}

/// Runs `check` on `count` seeds from `first` on, unless `LR_SEED` and `LR_GRAMMARS` choose others. On those that they do
/// not choose, all that it counts must come up.
pub fn check_seeds(first: u64, count: u64, check: impl FnOnce(&[u64], &mut Tally)) {
    let (seed, grammars) = (setting("LR_SEED"), setting("LR_GRAMMARS"));
    let seeds: Vec<u64> = (seed.unwrap_or(first)..).take(grammars.unwrap_or(count) as usize).collect();
    let mut tally = Tally::default();
    check(&seeds, &mut tally);
    println!("{tally:#?}");
    if seed.is_none() && grammars.is_none() {
        assert!(tally.0.values().all(|&times| times > 0), "the default seeds no longer cover everything");
    }
}
