//! Counts the lines and columns of text that goes by, as `Lines` does for text that stays.

use crate::error::{Position, is_break};

/// A place in a stream.
#[derive(Clone, Copy, Default)]
pub struct Counter {
    pub offset: usize,
    /// How many lines have ended, and how many characters have come since.
    lines: usize,
    characters: usize,
    /// The last byte, if it is a break that may be the first of a pair. It is not counted yet.
    half: Option<u8>,
}

/// How many bytes of `text` are `wanted`. A sum in one byte is made 16 or more at a time.
#[inline(always)]
fn count(text: &[u8], wanted: impl Fn(u8) -> bool) -> usize {
    let in_block = |block: &[u8]| -> usize { block.iter().map(|&byte| u8::from(wanted(byte))).sum::<u8>().into() };
    let (blocks, rest) = text.as_chunks::<224>();
    blocks.iter().map(|block| in_block(block)).sum::<usize>() + in_block(rest)
}

fn starts_character(byte: u8) -> bool {
    byte & 0xc0 != 0x80
}

impl Counter {
    /// Moves over `text`.
    pub fn pass(&mut self, text: &[u8]) {
        self.offset += text.len();
        let (head, rest) = text.split_at(text.iter().take_while(|byte| is_break(byte)).count());
        let (middle, tail) = rest.split_at(rest.iter().rposition(|byte| !is_break(byte)).map_or(0, |last| last + 1));
        let (ends, returns) = (count(middle, |byte| byte == b'\n'), count(middle, |byte| byte == b'\r'));
        // Each line end there has one LF, unless some CR is not before one.
        let is_lone = |found: bool, (&byte, &next): (&u8, &u8)| -> bool { found | (byte == b'\r') & (next != b'\n') };
        if middle.is_empty() || returns > 0 && middle.iter().zip(&middle[1..]).fold(false, is_lone) {
            return self.step(text);
        }
        self.step(head);
        self.step(&middle[..1]);
        let mut line: &[u8] = &middle[1..];
        if ends > 0 {
            (self.lines, self.characters) = (self.lines + ends, 0);
            line = line.rsplit(|&byte| byte == b'\n').next().unwrap_or_default();
        }
        self.characters += count(line, starts_character);
        self.step(tail);
    }

    /// Moves over `text`, a byte at a time.
    fn step(&mut self, text: &[u8]) {
        for byte in text {
            let is_second_half: bool = self.pairs_with(byte);
            if self.half.take().is_some() {
                (self.lines, self.characters) = (self.lines + 1, 0);
            }
            if !is_break(byte) {
                self.characters += usize::from(starts_character(*byte));
            } else if !is_second_half {
                self.half = Some(*byte);
            }
        }
    }

    fn pairs_with(&self, next: &u8) -> bool {
        is_break(next) && self.half.is_some_and(|half| half != *next)
    }

    /// The line and the column here, given the `next` byte.
    pub fn position(&self, next: Option<&u8>) -> Position {
        match self.half {
            None => Position::new(self.lines, self.characters),
            Some(_) if next.is_some_and(|next| self.pairs_with(next)) => Position::new(self.lines, self.characters + 1),
            Some(_) => Position::new(self.lines + 1, 0),
        }
    }
}
