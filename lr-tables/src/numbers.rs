//! Reads the numbers of 16 bits that a lexer's tables are made of.

/// The number that stands for none.
pub const NONE: usize = 0xFFFF;

/// The 16-bit number at `index`, or `NONE`.
#[inline(always)]
pub fn number(bytes: &[u8], index: usize) -> usize {
    match bytes.as_chunks::<2>().0.get(index) {
        Some(&pair) => u16::from_le_bytes(pair) as usize,
        None => NONE,
    }
}

/// The 16-bit number at `index`, unless it is `NONE`.
#[inline(always)]
pub fn optional(bytes: &[u8], index: usize) -> Option<usize> {
    match number(bytes, index) {
        NONE => None,
        number => Some(number),
    }
}
