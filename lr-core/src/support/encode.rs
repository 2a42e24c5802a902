//! Holds the bytes that a record of lr-tables borrows while it is written.

use lr_tables::{Array, Strings};

/// The bytes that `write` gives its sink.
pub fn written(write: impl FnOnce(&mut dyn FnMut(&[u8]))) -> Vec<u8> {
    let mut bytes: Vec<u8> = Vec::new();
    write(&mut |piece| bytes.extend_from_slice(piece));
    bytes
}

/// `numbers`, little-endian, in `width` bytes each.
pub fn little_endian(numbers: &[u32], width: usize) -> Vec<u8> {
    let mut bytes: Vec<u8> = vec![0; numbers.len() * width];
    let out: &mut [u8] = &mut bytes;
    let mut index: usize = out.len();
    while index > 0 {
        index -= 1;
        out[index] = (numbers[index / width] >> (index % width * 8)) as u8;
    }
    bytes
}

/// Numbers in the narrowest width that fits them all.
pub struct Numbers(Vec<u8>, usize);

impl Numbers {
    /// Encodes `numbers`.
    pub fn new(numbers: &[u32]) -> Self {
        let width: usize = match numbers.iter().fold(0, |bits, number| bits | number) {
            ..0x100 => 1,
            0x100..0x1_0000 => 2,
            _ => 4,
        };
        Self(little_endian(numbers, width), width)
    }

    /// The view that a record has of them.
    pub fn array(&self) -> Array<'_> {
        Array { bytes: &self.0, width: self.1 }
    }
}

/// Strings, end to end.
#[derive(Default)]
pub struct Joined(String, Vec<u8>);

impl Joined {
    /// Joins `list`.
    pub fn new(list: &mut dyn Iterator<Item = &str>) -> Self {
        let mut joined = Self::default();
        for entry in list {
            joined.0 += entry;
            joined.1.extend((joined.0.len() as u32).to_le_bytes());
        }
        joined
    }

    /// The view that a record has of them.
    pub fn strings(&self) -> Strings<'_> {
        Strings { text: &self.0, ends: &self.1 }
    }
}
