//! What every contestant shares: tokens, actions, the JSON lexer and the inputs.

pub mod fold;
pub mod input;
pub mod sentences;
pub mod tree;

/// A parser from input to checksum; `None` is a syntax error.
pub type Parse<I> = Option<fn(&I) -> Option<i64>>;

/// Converts an input to a parser's own type of token, and gives the function that parses the result.
pub type Prepare<T> = fn(&[T]) -> Prepared;

/// A parser that is bound to an input.
pub type Prepared = Box<dyn Fn() -> Option<i64>>;

/// One row of the race. A contestant leaves out the grammars it does not run.
pub struct Entry {
    /// The label of the row.
    pub name: &'static str,
    /// Arithmetic, from tokens.
    pub expr: Parse<[ExprTok]>,
    /// Statements and operators, from tokens.
    pub ladder: Parse<[LadderTok]>,
    /// The same, building a [`tree`].
    pub tree: Parse<[LadderTok]>,
    /// JSON, from text.
    pub json: Parse<str>,
}

impl Entry {
    /// A row that runs nothing, to fill in the fields left out.
    pub const NONE: Entry = Entry { name: "", expr: None, ladder: None, tree: None, json: None };
}

/// A token of `expr`. `repr(u32)` lets the C contestant read a token as `{ kind, payload }`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(u32)]
#[rustfmt::skip]
pub enum ExprTok { Num(u32), Plus, Minus, Star, LParen, RParen }

/// A token of `ladder`, laid out as [`ExprTok`] is.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(u32)]
#[rustfmt::skip]
pub enum LadderTok {
    Num(u32), Id(u32), OrOr, AndAnd, Pipe, Caret, Amp, EqEq, NotEq, Lt, Gt, Shl, Shr,
    Plus, Minus, Star, Slash, Bang, Assign, Dot, Comma, Semi,
    LParen, RParen, LBracket, RBracket, LBrace, RBrace, Let, Return, If, Else, While,
}

/// A token of a grammar of the corpus, as the C contestant reads it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C)]
pub struct Token {
    /// The number of its terminal.
    pub kind: u32,
    /// Its payload, if the terminal has one.
    pub value: u32,
}

/// A token of JSON. Strings and numbers are validated and carry their length in bytes.
#[derive(Clone, Copy, Debug, PartialEq, logos::Logos)]
#[logos(skip r"[ \t\r\n]+")]
#[rustfmt::skip]
pub enum JsonTok {
    #[regex(r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#, |l| l.span().len() as u32)]
    Str(u32),
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?", |l| l.span().len() as u32)]
    Num(u32),
    #[token("true")] True,
    #[token("false")] False,
    #[token("null")] Null,
    #[token("{")] LBrace,
    #[token("}")] RBrace,
    #[token("[")] LBracket,
    #[token("]")] RBracket,
    #[token(":")] Colon,
    #[token(",")] Comma,
    /// A lexical error; no grammar accepts it.
    Bad,
}

/// The tokens of `text`, from logos.
#[inline]
pub fn lex_json(text: &str) -> impl Iterator<Item = JsonTok> {
    <JsonTok as logos::Logos>::lexer(text).map(|t| t.unwrap_or(JsonTok::Bad))
}
