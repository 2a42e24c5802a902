//! Who runs on tokens and on JSON.

use common::{Entry, lex_json};
use std::hint::black_box;

/// Add a contestant here. The first gives the right checksum.
pub const CONTESTANTS: &[&[Entry]] = &[
    hand::ENTRIES,
    ours::ENTRIES,
    peer_lalrpop::ENTRIES,
    #[cfg(feature = "all-peers")]
    peer_winnow::ENTRIES,
    #[cfg(feature = "all-peers")]
    peer_pomelo::ENTRIES,
    #[cfg(feature = "all-peers")]
    peer_rusty_lr::ENTRIES,
    #[cfg(feature = "all-peers")]
    peer_gazelle::ENTRIES,
    #[cfg(feature = "all-peers")]
    peer_lrpar::ENTRIES,
    #[cfg(feature = "all-peers")]
    peer_bison::ENTRIES,
    REFERENCES,
];

/// Timed for scale only; they compute no checksum.
const REFERENCES: &[Entry] = &[
    Entry { name: "ref: logos alone", json: Some(|s| Some(lex_json(s).map(black_box).count() as i64)), ..Entry::NONE },
    Entry {
        name: "ref: serde_json IgnoredAny",
        json: Some(|s| serde_json::from_str::<serde::de::IgnoredAny>(s).ok().map(|_| 0)),
        ..Entry::NONE
    },
];
