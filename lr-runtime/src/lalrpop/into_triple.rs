//! The forms that LALRPOP takes tokens in, for the parsers that `lr import` writes.

/// A token `T` between two locations `L`, with or without a `Result` around it. Where `L` is `()`, also a token alone.
pub trait IntoTriple<L, T, E> {
    /// The token with its start and end, or the lexer's error.
    fn into_triple(self) -> Result<(L, T, L), E>;
}

impl<L, T, E> IntoTriple<L, T, E> for (L, T, L) {
    #[inline(always)]
    fn into_triple(self) -> Result<(L, T, L), E> {
        Ok(self)
    }
}

impl<L, T, E> IntoTriple<L, T, E> for Result<(L, T, L), E> {
    #[inline(always)]
    fn into_triple(self) -> Self {
        self
    }
}

impl<T, E> IntoTriple<(), T, E> for T {
    #[inline(always)]
    fn into_triple(self) -> Result<((), T, ()), E> {
        Ok(((), self, ()))
    }
}

impl<T, E> IntoTriple<(), T, E> for Result<T, E> {
    #[inline(always)]
    fn into_triple(self) -> Result<((), T, ()), E> {
        self.map(|token| ((), token, ()))
    }
}
