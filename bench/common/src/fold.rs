//! The semantic actions. None allocates; `mix` depends on order and on tree shape.

/// A payload as a value.
#[inline(always)]
pub fn num(n: u32) -> i64 {
    n as i64
}

/// Wrapping addition.
#[inline(always)]
pub fn add(a: i64, b: i64) -> i64 {
    a.wrapping_add(b)
}

/// Wrapping subtraction.
#[inline(always)]
pub fn sub(a: i64, b: i64) -> i64 {
    a.wrapping_sub(b)
}

/// Wrapping multiplication.
#[inline(always)]
pub fn mul(a: i64, b: i64) -> i64 {
    a.wrapping_mul(b)
}

/// Wrapping negation.
#[inline(always)]
pub fn neg(a: i64) -> i64 {
    a.wrapping_neg()
}

/// The checksum of a token of kind `tag`.
#[inline(always)]
pub fn leaf(tag: i64, n: u32) -> i64 {
    n as i64 * 8 + tag
}

/// The checksum of a node of kind `tag` with two children.
#[inline(always)]
pub fn mix(tag: i64, a: i64, b: i64) -> i64 {
    (a.rotate_left(7) ^ b).wrapping_mul(5).wrapping_add(tag)
}
