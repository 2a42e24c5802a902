//! The values of names and numbers.

use crate::builder::Builder;
use crate::tree::{Expr, ExprKind};
use bumpalo::collections::String as ArenaString;
use lr_runtime::Span;
use unicode_normalization::UnicodeNormalization;

/// CPython refuses a decimal integer with more digits, as converting it takes quadratic time.
const MOST_DIGITS: usize = 4300;

/// The form NFKC of a name, in which `ﬁ` and `fi` are the same.
#[cold]
pub fn normalise<'a>(tree: &Builder<'a>, name: &str) -> &'a str {
    let mut normal: ArenaString<'a> = ArenaString::with_capacity_in(name.len(), tree.arena);
    normal.extend(name.nfkc());
    normal.into_bump_str()
}

/// The node for an integer token.
pub fn integer<'a>(tree: &Builder<'a>, text: &'a str, span: Span) -> Expr<'a> {
    let (radix, digits): (u32, &[u8]) = match text.as_bytes() {
        [b'0', b'b' | b'B', digits @ ..] => (2, digits),
        [b'0', b'o' | b'O', digits @ ..] => (8, digits),
        [b'0', b'x' | b'X', digits @ ..] => (16, digits),
        digits => (10, digits),
    };
    // Underscores are no digits, and so drop out.
    let digits = || digits.iter().filter_map(|&byte| char::from(byte).to_digit(16));
    let value: Option<u64> =
        digits().try_fold(0_u64, |sum, digit| sum.checked_mul(radix.into())?.checked_add(digit.into()));
    if value.is_none() && radix == 10 && digits().count() > MOST_DIGITS {
        tree.fault(tree.place(span), format!("a decimal integer can have at most {MOST_DIGITS} digits"));
    }
    tree.node(span, value.map_or(ExprKind::BigInt(text), ExprKind::Int))
}

/// The value of a float token, or of an imaginary one less its `j`.
pub fn float(text: &str) -> f64 {
    text.parse().or_else(|_| text.replace('_', "").parse()).expect("Rust reads every float that Python does")
}
