//! A set of terminals that fits in an error.

/// The most terminals, the end of input aside, that need no allocation.
pub const INLINE_TERMINALS: usize = 640;

/// One bit for each terminal.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum TerminalSet {
    Inline([u8; INLINE_TERMINALS / 8 + 1]),
    #[cfg(feature = "alloc")]
    Boxed(alloc::boxed::Box<[u8]>),
}

impl TerminalSet {
    /// Those of the first `count` terminals for which `member` holds.
    pub(crate) fn new(count: usize, member: &dyn Fn(usize) -> bool) -> Self {
        let fill = |bytes: &mut [u8]| {
            for (index, byte) in (0..count).step_by(8).zip(bytes) {
                (index..count.min(index + 8))
                    .for_each(|terminal| *byte |= u8::from(member(terminal)) << (terminal % 8));
            }
        };
        #[cfg(feature = "alloc")]
        if count > INLINE_TERMINALS + 1 {
            let mut bytes: alloc::boxed::Box<[u8]> = alloc::vec![0; count.div_ceil(8)].into();
            fill(&mut bytes);
            return Self::Boxed(bytes);
        }
        let mut bytes: [u8; INLINE_TERMINALS / 8 + 1] = [0; INLINE_TERMINALS / 8 + 1];
        fill(&mut bytes);
        Self::Inline(bytes)
    }

    pub(crate) fn contains(&self, terminal: usize) -> bool {
        let bytes: &[u8] = match self {
            Self::Inline(bytes) => bytes,
            #[cfg(feature = "alloc")]
            Self::Boxed(bytes) => bytes,
        };
        bytes.get(terminal / 8).is_some_and(|byte| byte >> (terminal % 8) & 1 == 1)
    }
}
