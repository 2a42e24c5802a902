//! The tree of a `str` by a parser that takes bytes, as that of a loaded grammar does.

use super::build::Builder;
use super::{Body, Tree};
use crate::error::Error;
use crate::lex::Patterns;
use crate::parse::Language;
use crate::span::Span;
use crate::terminal::Names;
use lr_tables::State;

impl<'input, 'g> Tree<'input, str, Names<'g>> {
    /// [`Self::parse`] on the bytes of `input`. Under `#[bytes]` a leaf can start inside a character, and then has no text
    /// to give, so the input is refused. It is not promised.
    #[doc(hidden)]
    pub fn parse_as_bytes<L, const N: usize>(language: L, start: State, max_depth: usize, input: &'input str) -> Self
    where
        L: Language<'g> + Patterns<Input = [u8]>,
    {
        let Tree { body, .. } = Tree::<[u8], _>::parse::<L, N>(language, start, max_depth, input.as_bytes());
        let Some(cut) =
            body.store.leaves.iter().map(|leaf| leaf.start as usize).find(|&at| !input.is_char_boundary(at))
        else {
            return Self { input, body };
        };
        let at: usize = (0..cut).rfind(|&at| input.is_char_boundary(at)).unwrap_or(0);
        let reason: &str = "this grammar reads bytes and cuts this character in two, so call `tree_of_bytes`";
        let error = Error::past_limit(language.names(), Span { start: at, end: at }, reason);
        let refused = || (Builder::new(input.len()), false, alloc::vec![error]);
        Self { input, body: Body::new(language, start, input.len(), refused) }
    }
}
