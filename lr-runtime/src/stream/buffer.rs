//! Bytes that a stream keeps from one piece to the next.

/// They lie in the room `S` until they outgrow it, and then on the heap if there is one.
pub struct Buffer<S> {
    fixed: S,
    /// The room, once it has any length.
    #[cfg(feature = "alloc")]
    heap: alloc::vec::Vec<u8>,
    len: usize,
}

impl<S: AsRef<[u8]> + AsMut<[u8]>> Buffer<S> {
    #[inline]
    pub fn new(fixed: S) -> Self {
        Self {
            fixed,
            #[cfg(feature = "alloc")]
            heap: alloc::vec::Vec::new(),
            len: 0,
        }
    }

    #[inline]
    pub fn bytes(&self) -> &[u8] {
        #[cfg(feature = "alloc")]
        if !self.heap.is_empty() {
            return &self.heap[..self.len];
        }
        &self.fixed.as_ref()[..self.len]
    }

    #[inline]
    fn room(&mut self) -> &mut [u8] {
        #[cfg(feature = "alloc")]
        if !self.heap.is_empty() {
            return &mut self.heap;
        }
        self.fixed.as_mut()
    }

    /// Its bytes, cut or extended to `len`. There is no result if that needs more room than it has, and than `limit`.
    #[inline]
    #[cfg_attr(not(feature = "alloc"), expect(unused_variables))]
    pub fn resize(&mut self, len: usize, limit: usize) -> Option<&mut [u8]> {
        #[cfg(feature = "alloc")]
        if len > self.room().len() && len <= limit {
            if self.heap.is_empty() {
                self.heap.extend(self.fixed.as_ref());
            }
            self.heap.resize(len.saturating_mul(2).min(limit), 0);
        }
        self.len = (len <= self.room().len()).then_some(len)?;
        Some(&mut self.room()[..len])
    }

    /// Adds `more` at the end, within the room that [`Self::resize`] allows.
    #[inline]
    pub fn push(&mut self, more: &[u8], limit: usize) -> Option<()> {
        let old: usize = self.len;
        self.resize(old + more.len(), limit)?[old..].copy_from_slice(more);
        Some(())
    }

    /// Drops the first `count` bytes, or all if it has fewer.
    #[inline]
    pub fn drop_front(&mut self, count: usize) {
        let (len, count) = (self.len, count.min(self.len));
        self.room().copy_within(count..len, 0);
        self.len -= count;
    }
}
