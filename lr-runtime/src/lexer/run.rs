//! Skips a *run*, the bytes that keep the DFA in one state, many at a time.
//!
//! A range `low..=high` is 16 copies of `0x80 - low`, then 16 of `high - low - 0x80`. A byte is outside the range
//! when, added to the first with wrapping, it is greater than the second as a signed number.

use super::tables::RANGE_BYTES;

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
pub(super) use skip_by_words as skip;

/// The offset of the first byte from `at` on that is in none of `ranges`; or `at`, if the whole input is tiny.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[inline(always)]
pub(super) fn skip(ranges: &[[u8; RANGE_BYTES]], input: &[u8], at: usize) -> usize {
    use core::arch::x86_64::{
        __m128i, _mm_add_epi8, _mm_and_si128, _mm_cmpgt_epi8, _mm_loadu_si128, _mm_movemask_epi8, _mm_set1_epi8,
    };
    skip_blocks::<16, 1>(input, at, |block| {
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
    })
}

/// Skips a run with no vector instructions. It is compiled for every target, so that every target tests it.
#[inline(always)]
pub fn skip_by_words(ranges: &[[u8; RANGE_BYTES]], input: &[u8], at: usize) -> usize {
    const HIGH: u64 = 0x8080_8080_8080_8080;
    skip_blocks::<8, 8>(input, at, |block| {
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
    })
}

/// Finds the first byte that `outside` marks. It gives `BITS` bits to each of the `SIZE` bytes of a block.
#[inline(always)]
fn skip_blocks<const SIZE: usize, const BITS: usize>(
    input: &[u8],
    mut at: usize,
    outside: impl Fn(&[u8; SIZE]) -> u64,
) -> usize {
    while let Some(block) = input.get(at..).and_then(<[u8]>::first_chunk) {
        let marks: u64 = outside(block);
        if marks != 0 {
            return at + marks.trailing_zeros() as usize / BITS;
        }
        at += SIZE;
    }
    // The last block overlaps bytes that are already behind us.
    let (Some(block), true) = (input.last_chunk(), at < input.len()) else { return at };
    let marks: u64 = outside(block) >> ((at + SIZE - input.len()) * BITS);
    if marks == 0 { input.len() } else { at + marks.trailing_zeros() as usize / BITS }
}
