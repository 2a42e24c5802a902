//! Skips a *run*, the bytes that keep the DFA in one state, many at a time.

use crate::hint::rarely;
use lr_tables::lexer::Range;

/// A way to test `SIZE` bytes at once.
trait Block<const SIZE: usize> {
    /// How many bits of the marks belong to each byte.
    const BITS: usize;
    /// The mark of every byte.
    const ALL: u64;

    /// Marks the bytes that are in none of `ranges`.
    fn outside(ranges: &[Range], block: &[u8; SIZE]) -> u64;
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
struct Native;
#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
use Word as Native;

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
impl Block<16> for Native {
    const BITS: usize = 1;
    const ALL: u64 = 0xFFFF;

    #[inline(always)]
    fn outside(ranges: &[Range], block: &[u8; 16]) -> u64 {
        use core::arch::x86_64::{
            __m128i, _mm_add_epi8, _mm_and_si128, _mm_cmpgt_epi8, _mm_loadu_si128, _mm_movemask_epi8, _mm_set1_epi8,
        };
        // SAFETY: the target has SSE2. Each unaligned load reads 16 bytes: all of `block`, or one half of `range`.
        unsafe {
            let bytes: __m128i = _mm_loadu_si128(block.as_ptr().cast());
            let mut outside: __m128i = _mm_set1_epi8(-1);
            for range in ranges {
                let bias: __m128i = _mm_loadu_si128(range.as_ptr().cast());
                let limit: __m128i = _mm_loadu_si128(range.as_ptr().add(16).cast());
                outside = _mm_and_si128(outside, _mm_cmpgt_epi8(_mm_add_epi8(bytes, bias), limit));
            }
            u64::from(_mm_movemask_epi8(outside).cast_unsigned())
        }
    }
}

struct Word;

impl Block<8> for Word {
    const BITS: usize = 8;
    const ALL: u64 = 0x8080_8080_8080_8080;

    #[inline(always)]
    fn outside(ranges: &[Range], block: &[u8; 8]) -> u64 {
        const HIGH: u64 = Word::ALL;
        let bytes: u64 = u64::from_le_bytes(*block);
        let mut outside: u64 = HIGH;
        for range in ranges {
            let words: &[[u8; 8]] = range.as_chunks().0;
            let bias: u64 = u64::from_le_bytes(words[0]) ^ HIGH;
            let spare: u64 = !(u64::from_le_bytes(words[2]) ^ HIGH);
            // In each byte, `offset` is `byte - low`, and adding `255 - (high - low)` to it carries if it is outside.
            let offset: u64 = ((bytes & !HIGH) + (bias & !HIGH)) ^ ((bytes ^ bias) & HIGH);
            let partial: u64 = (offset & !HIGH) + (spare & !HIGH);
            outside &= (offset & spare) | ((offset | spare) & partial);
        }
        outside
    }
}

/// The offset of the first byte from `at` on that is in none of `ranges`, or in one of them if they are `inverted`.
#[cfg_attr(not(debug_assertions), inline(always))]
#[cfg_attr(debug_assertions, inline)]
pub fn skip(ranges: &[Range], inverted: bool, input: &[u8], at: usize) -> usize {
    skip_blocks(Native, ranges, inverted, input, at)
}

/// Skips a run with no vector instructions. It is compiled for every target, so that every target tests it.
#[inline]
pub fn skip_by_words(ranges: &[Range], inverted: bool, input: &[u8], at: usize) -> usize {
    skip_blocks(Word, ranges, inverted, input, at)
}

#[inline(always)]
fn skip_blocks<B: Block<SIZE>, const SIZE: usize>(
    _: B,
    ranges: &[Range],
    inverted: bool,
    input: &[u8],
    mut at: usize,
) -> usize {
    let flip: u64 = if inverted { B::ALL } else { 0 };
    while at < input.len().saturating_sub(SIZE - 1) {
        // SAFETY: `at + SIZE <= input.len()`, and an array of bytes needs no alignment.
        let block: &[u8; SIZE] = unsafe { &*input.as_ptr().add(at).cast() };
        let marks: u64 = B::outside(ranges, block) ^ flip;
        if marks != 0 {
            return at + marks.trailing_zeros() as usize / B::BITS;
        }
        // Most runs end in their first block, so this loop should not take registers from the parser's.
        rarely();
        lr_tables::step();
        at += SIZE;
    }
    rarely();
    // The last block overlaps bytes that are already behind us.
    let (Some(block), true) = (input.last_chunk(), at < input.len()) else {
        while continues(ranges, inverted, input, at) {
            at += 1;
        }
        return at;
    };
    let marks: u64 = (B::outside(ranges, block) ^ flip) >> ((at + SIZE - input.len()) * B::BITS);
    if marks == 0 { input.len() } else { at + marks.trailing_zeros() as usize / B::BITS }
}

/// Whether there is a byte at `at`, and it belongs to the run.
#[inline(always)]
fn continues(ranges: &[Range], inverted: bool, input: &[u8], at: usize) -> bool {
    let Some(&byte) = input.get(at) else { return false };
    let mut inside: bool = false;
    for range in ranges {
        inside |= byte.wrapping_add(range[0]).cast_signed() <= range[16].cast_signed();
    }
    inside != inverted
}

/// Whether `text` is at `at`.
#[inline(always)]
pub fn expect(input: &[u8], at: usize, text: &[u8]) -> bool {
    input.get(at..at.wrapping_add(text.len())) == Some(text)
}
