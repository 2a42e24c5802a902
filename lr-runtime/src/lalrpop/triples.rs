//! An adapter for lexers that put each token between its start and its end.

use core::ops::Range;

/// Turns a lexer whose items are `Result<(start, token, end), E>` into one that [`Parser::parse`](crate::Parser) takes.
///
/// An `Err` has no place of its own, so it gets the empty span at the end of the token before it.
///
/// ```
/// enum Token { Digit(u32) }
///
/// lr_macros::grammar! {
///     grammar Number;
///     type Error = String;
///     tokens for Token { Digit: u32 = Token::Digit(digit) => digit }
///     pub digits: Vec<u32> { Digit+ }
/// }
///
/// let lexer = "42!".char_indices().map(|(at, letter)| match letter.to_digit(10) {
///     Some(digit) => Ok((at, Token::Digit(digit), at + 1)),
///     None => Err(format!("`{letter}` is no digit")),
/// });
/// let error = Number::digits().parse(lr_runtime::triples(lexer)).unwrap_err();
/// assert_eq!((error.to_string(), error.span().start), ("`!` is no digit".to_owned(), 2));
/// ```
#[inline]
pub fn triples<Tok, E>(
    lexer: impl IntoIterator<Item = Result<(usize, Tok, usize), E>>,
) -> impl Iterator<Item = (Result<Tok, E>, Range<usize>)> {
    let mut last_end: usize = 0;
    lexer.into_iter().map(move |item| match item {
        Ok((start, token, end)) => {
            last_end = end;
            (Ok(token), start..end)
        }
        Err(error) => (Err(error), last_end..last_end),
    })
}
