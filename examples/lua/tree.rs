//! The syntax tree of Lua 5.4.
//!
//! Nodes live in an arena and borrow their text from the source. None owns another, so however deep a tree is,
//! dropping it takes no recursion.

// The fields are for whoever walks the tree, and a program that only checks syntax reads few of them.
#![allow(dead_code)]

use bumpalo::Bump;
use lr_runtime::Span;

/// A piece of syntax, and where it is in the source.
#[derive(Debug)]
pub struct Node<Kind> {
    pub kind: Kind,
    pub span: Span,
}

/// Puts a node in the arena.
#[inline(always)]
pub fn node<Kind>(arena: &Bump, span: Span, kind: Kind) -> &Node<Kind> {
    arena.alloc(Node { kind, span })
}

pub type Name<'a> = &'a Node<&'a [u8]>;
pub type Stat<'a> = &'a Node<StatKind<'a>>;
pub type Exp<'a> = &'a Node<ExpKind<'a>>;
/// Statements, of which only the last can be a `return`.
pub type Block<'a> = &'a [Stat<'a>];

#[derive(Debug)]
pub enum StatKind<'a> {
    Empty,
    Assign { targets: &'a [Exp<'a>], values: &'a [Exp<'a>] },
    Call(Exp<'a>),
    Label(Name<'a>),
    Break,
    Goto(Name<'a>),
    Do(Block<'a>),
    While { condition: Exp<'a>, body: Block<'a> },
    Repeat { body: Block<'a>, until: Exp<'a> },
    If { branches: &'a [Branch<'a>], otherwise: Option<Block<'a>> },
    NumericFor { name: Name<'a>, start: Exp<'a>, limit: Exp<'a>, step: Option<Exp<'a>>, body: Block<'a> },
    GenericFor { names: &'a [Name<'a>], values: &'a [Exp<'a>], body: Block<'a> },
    Function { path: &'a [Name<'a>], method: Option<Name<'a>>, function: &'a Function<'a> },
    LocalFunction { name: Name<'a>, function: &'a Function<'a> },
    Local { names: &'a [(Name<'a>, Option<Attrib>)], values: &'a [Exp<'a>] },
    Return(&'a [Exp<'a>]),
}

/// The condition and the block of an `if` or an `elseif`.
pub type Branch<'a> = (Exp<'a>, Block<'a>);

#[derive(Clone, Copy, Debug)]
pub enum Attrib {
    Const,
    Close,
}

#[derive(Debug)]
pub enum ExpKind<'a> {
    Nil,
    Bool(bool),
    /// As it was written.
    Numeral(&'a [u8]),
    /// The value, with no quotes or escapes.
    String(&'a [u8]),
    Vararg,
    Function(&'a Function<'a>),
    Table(&'a [Field<'a>]),
    Name(&'a [u8]),
    Index(Exp<'a>, Exp<'a>),
    Member(Exp<'a>, Name<'a>),
    Call {
        callee: Exp<'a>,
        method: Option<Name<'a>>,
        args: &'a [Exp<'a>],
    },
    /// Parentheses have a meaning: they cut a call or `...` to one value.
    Paren(Exp<'a>),
    Binary(Exp<'a>, BinOp, Exp<'a>),
    Unary(UnOp, Exp<'a>),
}

#[derive(Debug)]
pub struct Function<'a> {
    pub parameters: &'a [Name<'a>],
    pub is_vararg: bool,
    pub body: Block<'a>,
}

#[derive(Clone, Copy, Debug)]
pub enum Field<'a> {
    Keyed(Exp<'a>, Exp<'a>),
    Named(Name<'a>, Exp<'a>),
    Positional(Exp<'a>),
}

#[derive(Clone, Copy, Debug)]
pub enum BinOp {
    Add,
    Sub,
    Mul,
    Div,
    FloorDiv,
    Pow,
    Mod,
    BitAnd,
    BitXor,
    BitOr,
    Shr,
    Shl,
    Concat,
    Lt,
    Le,
    Gt,
    Ge,
    Eq,
    Ne,
    And,
    Or,
}

#[derive(Clone, Copy, Debug)]
pub enum UnOp {
    Neg,
    Not,
    Len,
    BitNot,
}
