//! Where something half typed ends, so that it does not take the next alternative or rule with it.
//!
//! An editor gives a macro no line numbers, so this goes by the tokens alone.

use super::code::type_length;
use super::token::{Kind, Token, starts_with};
use proc_macro2::Delimiter;

/// Whether `tokens` start with a `:` that is not half of `::`.
fn at_colon(tokens: &[Token]) -> bool {
    starts_with(tokens, ":") && !starts_with(tokens, "::")
}

/// Whether `tokens` start as only an item does: with an attribute, `pub`, `name:` or `name<parameters>:`.
pub fn at_typed_item(tokens: &[Token]) -> bool {
    let [first, rest @ ..] = tokens else { return false };
    let parameters: usize = if starts_with(rest, "<") { 2 + type_length(&rest[1..], &|_| false) } else { 0 };
    starts_with(tokens, "#") || first.is_word("pub") || first.is_name() && rest.get(parameters..).is_some_and(at_colon)
}

/// Whether a whole item comes next, with its braces. In Yacc's notation a literal or a mark would come before them.
pub fn at_item(tokens: &[Token]) -> bool {
    let Some(block) = tokens.iter().position(Token::is_block) else { return false };
    let is_foreign = |token: &Token| -> bool { token.is_literal() || "=|;".chars().any(|mark| token.is_mark(mark)) };
    let has_head: bool = at_typed_item(tokens) || tokens[0].is_name() && (block == 1 || tokens[1].is_word("for"));
    has_head && !tokens[..block].iter().any(is_foreign) && !tokens.get(block + 1).is_some_and(is_foreign)
}

/// Where the next alternative or token starts in `action`, if a forgotten comma has let that run on.
///
/// No valid expression has such a place.
pub fn next_alternative(action: &[Token]) -> Option<usize> {
    let mut in_closure_head: bool = false;
    let mut after_let: bool = false;
    let mut last = Last::Operator;
    for at in 0..action.len() {
        let (token, rest): (&Token, &[Token]) = (&action[at], &action[at + 1..]);
        let is_bound: bool = at_colon(rest) || starts_with(rest, "@") && !after_let;
        let ends_operand: bool = matches!(last, Last::Operand | Last::Joiner);
        let mut starts: bool = false;
        last = match &token.kind {
            Kind::Word(_) if matches!(last, Last::Tick) => Last::Operator,
            Kind::Word(word) if !is_bound && is_keyword(word) => {
                after_let |= matches!(&**word, "let" | "for");
                Last::Operator
            }
            Kind::Word(_) => {
                starts = is_bound || matches!(last, Last::Operand);
                Last::Operand
            }
            Kind::Literal(text) => {
                starts = ends_operand && text.starts_with('"');
                Last::Operand
            }
            Kind::Group(delimiter, _) => {
                starts = is_bound && *delimiter == Delimiter::Parenthesis;
                // After an attribute's brackets, or a fragment of `macro_rules!`, anything may come.
                let is_open: bool = *delimiter == Delimiter::None || matches!(last, Last::Hash);
                if is_open { Last::Operator } else { Last::Operand }
            }
            Kind::Mark('#', _) => {
                starts = ends_operand;
                Last::Hash
            }
            Kind::Mark('|', _) => {
                in_closure_head = !in_closure_head && !matches!(last, Last::Operand);
                Last::Operator
            }
            Kind::Mark('?', _) => Last::Operand,
            Kind::Mark('\'', _) => Last::Tick,
            Kind::Mark('.', _) if at > 0 && action[at - 1].is_mark('.') => Last::Operator,
            Kind::Mark('.' | ':', _) => Last::Joiner,
            Kind::Mark(..) => Last::Operator,
        };
        if starts && !in_closure_head {
            return Some(at - usize::from(is_bound && at > 0 && action[at - 1].is_word("mut")));
        }
    }
    None
}

/// What the last token of an expression was.
enum Last {
    /// The end of an operand.
    Operand,
    /// A `.` or `::`, which a name must follow.
    Joiner,
    /// The start of a lifetime or a label.
    Tick,
    /// The start of an attribute.
    Hash,
    /// Anything else that an operand may follow.
    Operator,
}

/// Whether `word` may stand next to another word in an expression.
#[rustfmt::skip]
fn is_keyword(word: &str) -> bool {
    matches!(word, "as" | "async" | "break" | "const" | "continue" | "dyn" | "else" | "extern" | "fn" | "for" | "if" | "impl"
        | "in" | "let" | "loop" | "match" | "move" | "mut" | "raw" | "ref" | "return" | "static" | "unsafe" | "while")
}
