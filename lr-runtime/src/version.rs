//! Generated code and this crate share a private format, so they must be of one version.

/// Fails to compile, when called in a constant, unless `macros` is the version of this crate.
pub const fn require_version(macros: &str) {
    let (theirs, ours): (&[u8], &[u8]) = (macros.as_bytes(), env!("CARGO_PKG_VERSION").as_bytes());
    let mut same: usize = 0;
    while same < theirs.len() && same < ours.len() && theirs[same] == ours[same] {
        same += 1;
    }
    assert!(
        same == theirs.len() && same == ours.len(),
        concat!(
            "lr-runtime is version ",
            env!("CARGO_PKG_VERSION"),
            ", but lr-macros is another: use one version of both"
        )
    );
}
