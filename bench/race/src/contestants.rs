//! Who runs on tokens and on JSON, and which of them the user chose.

use common::{Entry, lex_json};
use std::hint::black_box;

/// The name of our row.
pub const OURS: &str = "lr";
/// Our small `ladder`, in the heat of a padded one.
pub const UNPADDED: &str = "lr, unpadded";
/// Ends the name of a row that reads JSON without logos.
pub const OWN_LEXER: &str = ", own lexer";

/// The rivals to measure: those with this in their name, or none.
pub struct Choice(pub Option<String>);

impl Choice {
    /// Whether the row of this name is measured, as ours always are.
    pub fn has(&self, name: &str) -> bool {
        is_ours(name) || self.0.as_ref().is_some_and(|part| name.contains(part))
    }
}

/// Whether the row of this name runs a parser of this project.
pub fn is_ours(name: &str) -> bool {
    name.split(',').next() == Some(OURS)
}

/// Add a contestant here. The first gives the right checksum.
pub const CONTESTANTS: &[&[Entry]] = &[
    hand::ENTRIES,
    ours::ENTRIES,
    ours_tree::ENTRIES,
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
    peer_bison::ENTRIES,
    REFERENCES,
];

/// Timed for scale only; they compute no checksum.
const REFERENCES: &[Entry] = &[
    Entry { name: "ref: logos alone", json: Some(|s| Some(lex_json(s).map(black_box).count() as i64)), ..Entry::NONE },
    Entry {
        name: "ref: serde_json IgnoredAny, own lexer",
        json: Some(|s| serde_json::from_str::<serde::de::IgnoredAny>(s).ok().map(|_| 0)),
        ..Entry::NONE
    },
];
