//! The releases of LALRPOP that a file may be written for, and the changes between them that the import follows.

use lr_core::__private::{Diagnostic, Place};
use semver::{Version, VersionReq};

/// The oldest release whose language is read.
pub const OLDEST: Version = Version::new(0, 19, 0);
/// `UnrecognizedEOF` becomes `UnrecognizedEof`.
pub const RENAMED_END: Version = Version::new(0, 20, 0);
/// The lexer takes the longest match of each pattern, and no longer the one that Perl prefers.
pub const LONGEST_MATCH: Version = Version::new(0, 20, 1);
/// An error lists what it expected in the order of the terminals' numbers, and no longer of their names.
pub const UNSORTED: Version = Version::new(0, 21, 0);
/// `#[cfg]` removes what it is on, and no longer just the parser of a `pub` rule.
pub const CFG_REMOVES: Version = Version::new(0, 22, 0);
/// The method of `__ToTriple` takes `self`, and no longer `value: Self`.
pub const SELF_TO_TRIPLE: Version = Version::new(0, 22, 0);
/// Several `<>` in an action take one value each, and no longer each the whole list.
pub const VALUE_EACH: Version = Version::new(0, 23, 0);
/// The newest release whose language is read.
const NEWEST: Version = Version::new(0, 23, 99);

/// The oldest and the newest release that a crate may be built with. The import follows the newest, as Cargo would.
#[derive(Clone, Debug)]
pub struct Versions {
    oldest: Version,
    newest: Version,
}

impl Default for Versions {
    fn default() -> Self {
        Self { oldest: OLDEST, newest: NEWEST }
    }
}

impl Versions {
    /// Those of the `locked` releases that meet `wanted`, or if there are none, all that do.
    pub fn new(wanted: Option<VersionReq>, mut locked: Vec<Version>) -> Self {
        locked.retain(|version| wanted.as_ref().is_none_or(|wanted| wanted.matches(version)));
        if let Some(wanted) = wanted.filter(|_| locked.is_empty()) {
            let all = (0..=NEWEST.minor).flat_map(|minor| (0..=NEWEST.patch).map(move |it| Version::new(0, minor, it)));
            locked.extend(all.filter(|version| wanted.matches(version)));
        }
        match (locked.iter().min(), locked.iter().max()) {
            (Some(oldest), Some(newest)) => Self { oldest: oldest.clone(), newest: newest.clone() },
            _ => Self::default(),
        }
    }

    /// Whether the release to follow has the `change`.
    pub fn has(&self, change: &Version) -> bool {
        self.newest >= *change
    }

    /// Whether all of them have the `change`.
    pub fn surely_has(&self, change: &Version) -> bool {
        self.oldest >= *change
    }

    /// A warning at `place`, if only some of them have the `change`. Those without it do as `before` says.
    pub fn doubt(&self, change: &Version, place: Place, before: &str) -> Option<Diagnostic> {
        (self.has(change) && !self.surely_has(change)).then(|| {
            Diagnostic::warning(place, format!("this is read as in LALRPOP {change} and later"))
                .note(format!("before that, {before}"))
                .help("import the file inside its crate, where `Cargo.lock` tells the version")
        })
    }
}
