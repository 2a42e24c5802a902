//! Small functions that generated code puts around the user's actions, most of them for the sake of a compile error.

use crate::span::Span;

/// A value of the user's, about to be checked. The bounds are on `()` and not on `T`, so that they can also infer `T`.
pub struct Checked<T>(pub T);

impl<T> Checked<T> {
    /// Takes it as the operand of a `return`.
    #[inline(always)]
    pub fn returned<R>(self) -> R
    where
        (): Returns<T, R>,
    {
        <()>::same(self.0)
    }

    /// Takes it as the value of an action whose rule or token has no type.
    #[inline(always)]
    pub fn untyped(self)
    where
        (): Untyped<T>,
    {
    }
}

/// What `return` takes in an action.
#[diagnostic::on_unimplemented(
    message = "`return` in an action takes a `Result` of the action's value",
    label = "write `return Ok(…)` to yield a value, or `return Err(…)` to fail"
)]
pub trait Returns<T, R> {
    /// The operand, unchanged.
    fn same(operand: T) -> R;
}

#[diagnostic::do_not_recommend]
impl<T, E> Returns<Result<T, E>, Result<T, E>> for () {
    #[inline(always)]
    fn same(operand: Result<T, E>) -> Result<T, E> {
        operand
    }
}

/// What an action yields if its rule or token has no type.
#[diagnostic::on_unimplemented(
    message = "this action yields `{T}`, but what it belongs to has no type",
    label = "write `: Type` after the name of its rule or token, or drop the value with `;`"
)]
pub trait Untyped<T> {}

#[diagnostic::do_not_recommend]
impl Untyped<()> for () {}

/// Clones a token. The compiler shows this name to whoever has a token that is not `Clone`.
pub fn copy_for_error_info<T: Clone>(token: &T) -> T {
    token.clone()
}

/// Calls a closure once.
#[inline(always)]
pub fn call<R>(closure: impl FnOnce() -> R) -> R {
    closure()
}

/// A `mut` parameter of the grammar. It is away only while an action runs.
#[inline(always)]
pub fn present<T>(parameter: Option<T>) -> T {
    parameter.unwrap_or_else(|| lr_tables::corrupt())
}

/// Gives the error of an action the span of its alternative.
#[inline(always)]
pub fn locate<T, E>(result: Result<T, E>, span: Span) -> Result<T, (E, Span)> {
    match result {
        Ok(value) => Ok(value),
        Err(error) => Err((error, span)),
    }
}

/// Stops a parser that found a value of the wrong type, with no code to drop it.
#[inline(always)]
pub fn mismatch<V>(value: V) -> ! {
    core::mem::forget(value);
    lr_tables::corrupt()
}

/// `list` with `item` at its end.
#[cfg(feature = "alloc")]
#[inline]
pub fn pushed<T>(mut list: alloc::vec::Vec<T>, item: T) -> alloc::vec::Vec<T> {
    list.push(item);
    list
}
