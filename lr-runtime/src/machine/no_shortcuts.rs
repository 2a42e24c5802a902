//! Without an allocator the stack has a fixed size, which bounds every walk down it. So nothing is remembered.

#[derive(Default)]
pub struct Shortcuts(());

impl super::MaybeShortcuts for Shortcuts {}

pub struct Descent;

impl Descent {
    pub fn new(_: Option<&Shortcuts>, _terminal: Option<usize>) -> Self {
        Self
    }

    pub fn land(&mut self, entry: usize, column: usize) -> (usize, usize) {
        (entry, column)
    }

    pub fn finish(self) {}
}
