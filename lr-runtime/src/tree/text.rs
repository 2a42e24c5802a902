//! Trees by a parser that takes bytes whether or not its grammar does, as a loaded one. None of this is promised.

use super::build::Builder;
use super::{Body, Tree};
use crate::error::{Error, ErrorKind};
use crate::lex::Patterns;
use crate::parse::Language;
use crate::span::Span;
use crate::terminal::Names;
use lr_tables::State;

#[doc(hidden)]
impl<'input, 'g, S: AsRef<[u8]> + ?Sized> Tree<'input, S, Names<'g>> {
    /// The tree of an `input` that cannot be read for this `reason`, which shows at the offset `at`.
    pub fn unreadable(
        language: impl Language<'g>,
        start: State,
        input: &'input S,
        at: usize,
        reason: &'static str,
    ) -> Self {
        let length: usize = input.as_ref().len();
        let error = Error::because(language.names(), ErrorKind::InvalidToken, Span { start: at, end: at }, reason);
        Self { input, body: Body::new(language, start, length, || (Builder::new(length), false, alloc::vec![error])) }
    }
}

#[doc(hidden)]
impl<'input, 'g> Tree<'input, str, Names<'g>> {
    /// [`Self::parse`] on the bytes of `input`. Under `#[bytes]` a leaf can start inside a character, and then has no text
    /// to give, so the error is where that character starts.
    pub fn parse_as_bytes<L, const N: usize>(
        language: L,
        start: State,
        max_depth: usize,
        input: &'input str,
    ) -> Result<Self, usize>
    where
        L: Language<'g> + Patterns<Input = [u8]>,
    {
        let Tree { body, .. } = Tree::<[u8], _>::parse::<L, N>(language, start, max_depth, input.as_bytes());
        match body.store.leaves.iter().map(|leaf| leaf.start as usize).find(|&at| !input.is_char_boundary(at)) {
            Some(cut) => Err((0..cut).rfind(|&at| input.is_char_boundary(at)).unwrap_or(0)),
            None => Ok(Self { input, body }),
        }
    }
}
