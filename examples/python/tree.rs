//! The syntax tree of Python 3.11. It follows the module `ast`, but keeps arguments, parameters, `elif`s and the
//! pieces of a string in the order in which they were written.
//!
//! Nodes live in an arena and borrow their text from the source. None owns another, so however deep a tree is,
//! dropping it takes no recursion.

use lr_runtime::Span;
use std::cell::Cell;

/// A piece of syntax, and where it is in the source. Parentheses that only group are not part of it.
#[derive(Debug)]
pub struct Node<Kind> {
    pub kind: Kind,
    pub span: Span,
}

/// An identifier, in Unicode's form NFKC.
pub type Name<'a> = &'a Node<&'a str>;
pub type Stmt<'a> = &'a Node<StmtKind<'a>>;
pub type Expr<'a> = &'a Node<ExprKind<'a>>;
pub type Pattern<'a> = &'a Node<PatternKind<'a>>;
pub type Parameter<'a> = &'a Node<ParameterKind<'a>>;
pub type Str<'a> = &'a Node<StrKind<'a>>;
/// Statements. A block that is left out, such as a missing `else`, is empty.
pub type Block<'a> = &'a [Stmt<'a>];

/// A statement.
#[derive(Debug)]
pub enum StmtKind<'a> {
    Expr(Expr<'a>),
    Assign {
        targets: &'a [Expr<'a>],
        value: Expr<'a>,
    },
    AugAssign {
        target: Expr<'a>,
        op: BinOp,
        value: Expr<'a>,
    },
    /// It `is_simple` if the target is a name with no parentheses.
    AnnAssign {
        target: Expr<'a>,
        is_simple: bool,
        annotation: Expr<'a>,
        value: Option<Expr<'a>>,
    },
    Return(Option<Expr<'a>>),
    Raise {
        exception: Option<Expr<'a>>,
        cause: Option<Expr<'a>>,
    },
    Assert {
        test: Expr<'a>,
        message: Option<Expr<'a>>,
    },
    Delete(&'a [Expr<'a>]),
    Global(&'a [Name<'a>]),
    Nonlocal(&'a [Name<'a>]),
    Pass,
    Break,
    Continue,
    Import(&'a [&'a Node<Alias<'a>>]),
    ImportFrom(&'a ImportFrom<'a>),
    If {
        branches: &'a [&'a Node<Branch<'a>>],
        otherwise: Block<'a>,
    },
    While {
        branch: &'a Node<Branch<'a>>,
        otherwise: Block<'a>,
    },
    For(&'a For<'a>),
    With {
        is_async: bool,
        items: &'a [&'a Node<WithItem<'a>>],
        body: Block<'a>,
    },
    Try(&'a Try<'a>),
    Match {
        subject: Expr<'a>,
        cases: &'a [&'a Node<Case<'a>>],
    },
    Function {
        decorators: &'a [Expr<'a>],
        function: &'a Function<'a>,
    },
    Class {
        decorators: &'a [Expr<'a>],
        class: &'a Class<'a>,
    },
}

/// `a.b as c`, in an import.
#[derive(Debug)]
pub struct Alias<'a> {
    pub path: &'a [Name<'a>],
    pub rename: Option<Name<'a>>,
}

/// `from ..a.b import c`. The `level` counts the first dots, and `*` has no `names`.
#[derive(Debug)]
pub struct ImportFrom<'a> {
    pub level: usize,
    pub module: &'a [Name<'a>],
    pub names: &'a [&'a Node<Alias<'a>>],
}

/// What follows `if`, `elif` or `while`.
#[derive(Debug)]
pub struct Branch<'a> {
    pub test: Expr<'a>,
    pub body: Block<'a>,
}

/// A `for` statement.
#[derive(Debug)]
pub struct For<'a> {
    pub is_async: bool,
    pub target: Expr<'a>,
    pub iterable: Expr<'a>,
    pub body: Block<'a>,
    pub otherwise: Block<'a>,
}

/// `manager as target`, in a `with` statement.
#[derive(Debug)]
pub struct WithItem<'a> {
    pub manager: Expr<'a>,
    pub target: Option<Expr<'a>>,
}

/// A `try` statement.
#[derive(Debug)]
pub struct Try<'a> {
    pub body: Block<'a>,
    pub handlers: &'a [&'a Node<Handler<'a>>],
    pub otherwise: Block<'a>,
    pub finally: Block<'a>,
}

/// An `except` or `except*` clause.
#[derive(Debug)]
pub struct Handler<'a> {
    pub is_star: bool,
    pub class: Option<Expr<'a>>,
    pub name: Option<Name<'a>>,
    pub body: Block<'a>,
}

/// A `case` of a `match` statement.
#[derive(Debug)]
pub struct Case<'a> {
    pub pattern: Pattern<'a>,
    pub guard: Option<Expr<'a>>,
    pub body: Block<'a>,
}

/// A `def`.
#[derive(Debug)]
pub struct Function<'a> {
    pub is_async: bool,
    pub name: Name<'a>,
    pub parameters: &'a [Parameter<'a>],
    pub returns: Option<Expr<'a>>,
    pub body: Block<'a>,
}

/// A `class`.
#[derive(Debug)]
pub struct Class<'a> {
    pub name: Name<'a>,
    pub arguments: &'a [Argument<'a>],
    pub body: Block<'a>,
}

/// An entry in a list of parameters.
#[derive(Debug)]
pub enum ParameterKind<'a> {
    Plain {
        name: Name<'a>,
        annotation: Option<Expr<'a>>,
        default: Option<Expr<'a>>,
    },
    /// `*args`, with its annotation.
    Rest(Name<'a>, Option<Expr<'a>>),
    /// `**kwargs`, with its annotation.
    Keywords(Name<'a>, Option<Expr<'a>>),
    /// `/`: those before it are positional only.
    Slash,
    /// `*`: those after it are keyword only.
    Star,
}

/// An expression.
#[derive(Debug)]
pub enum ExprKind<'a> {
    Name(&'a str, Cell<Context>),
    Attribute(Expr<'a>, Name<'a>, Cell<Context>),
    Subscript(Expr<'a>, Expr<'a>, Cell<Context>),
    Starred(Expr<'a>, Cell<Context>),
    List(&'a [Expr<'a>], Cell<Context>),
    Tuple(&'a [Expr<'a>], Cell<Context>),
    Set(&'a [Expr<'a>]),
    /// Keys and values. `**value` has no key.
    Dict(&'a [(Option<Expr<'a>>, Expr<'a>)]),
    ListComp(Expr<'a>, &'a [&'a Node<Clause<'a>>]),
    SetComp(Expr<'a>, &'a [&'a Node<Clause<'a>>]),
    DictComp(&'a (Expr<'a>, Expr<'a>), &'a [&'a Node<Clause<'a>>]),
    Generator(Expr<'a>, &'a [&'a Node<Clause<'a>>]),
    Constant(Constant),
    Int(u64),
    /// An integer of more than 64 bits, as it was written.
    BigInt(&'a str),
    Float(f64),
    Imaginary(f64),
    /// String literals that stand side by side.
    Strings(&'a [Str<'a>]),
    Call(Expr<'a>, &'a [Argument<'a>]),
    Slice {
        lower: Option<Expr<'a>>,
        upper: Option<Expr<'a>>,
        step: Option<Expr<'a>>,
    },
    Await(Expr<'a>),
    Unary(UnaryOp, Expr<'a>),
    Binary(Expr<'a>, BinOp, Expr<'a>),
    Compare(Expr<'a>, &'a [(CompareOp, Expr<'a>)]),
    And(&'a [Expr<'a>]),
    Or(&'a [Expr<'a>]),
    Conditional {
        then: Expr<'a>,
        test: Expr<'a>,
        otherwise: Expr<'a>,
    },
    Lambda(&'a [Parameter<'a>], Expr<'a>),
    /// `name := value`.
    Named(Name<'a>, Expr<'a>),
    Yield(Option<Expr<'a>>),
    YieldFrom(Expr<'a>),
}

/// What is done with an expression that can be a target.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Context {
    Load,
    Store,
    Delete,
}

/// A constant that is a keyword, or `...`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Constant {
    None,
    True,
    False,
    Ellipsis,
}

/// An argument of a call or a class.
#[derive(Clone, Copy, Debug)]
pub enum Argument<'a> {
    /// It may be starred.
    Positional(Expr<'a>),
    /// `name=value`, or `**value` if there is no name.
    Keyword(&'a Node<(Option<Name<'a>>, Expr<'a>)>),
}

/// A `for` of a comprehension, with the `if`s after it.
#[derive(Debug)]
pub struct Clause<'a> {
    pub is_async: bool,
    pub target: Expr<'a>,
    pub iterable: Expr<'a>,
    pub conditions: &'a [Expr<'a>],
}

/// One string literal.
#[derive(Debug)]
pub struct StrKind<'a> {
    /// The one or three quotes at each end.
    pub quotes: &'a str,
    pub value: StrValue<'a>,
}

/// What a string literal stands for, with its escapes decoded.
///
/// Text is UTF-8, except that it may hold surrogates such as `\ud800`, which a Rust `str` cannot.
#[derive(Debug)]
pub enum StrValue<'a> {
    Text { text: &'a [u8], has_u_prefix: bool },
    Bytes(&'a [u8]),
    Formatted(&'a [Node<Part<'a>>]),
}

/// A stretch of an f-string, or of a format in one.
#[derive(Debug)]
pub enum Part<'a> {
    Text(&'a [u8]),
    /// `{value=!conversion:format}`. With the `=`, `echo` is the source up to the conversion, which is shown too.
    Field {
        value: Expr<'a>,
        echo: Option<&'a str>,
        conversion: Option<char>,
        format: Option<&'a [Node<Part<'a>>]>,
    },
}

/// A pattern of a `case`.
#[derive(Debug)]
pub enum PatternKind<'a> {
    /// A literal or a dotted name.
    Value(Expr<'a>),
    Capture(&'a str),
    Wildcard,
    /// `*name` in a sequence. `*_` has no name.
    Star(Option<Name<'a>>),
    Sequence(&'a [Pattern<'a>]),
    Mapping {
        items: &'a [(Expr<'a>, Pattern<'a>)],
        rest: Option<Name<'a>>,
    },
    /// A class, and its arguments with their keywords.
    Class(Expr<'a>, &'a [(Option<Name<'a>>, Pattern<'a>)]),
    As(Pattern<'a>, Name<'a>),
    Or(&'a [Pattern<'a>]),
}

/// An operator before one operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    Not,
    Plus,
    Minus,
    Invert,
}

/// An arithmetic or bitwise operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinOp {
    Add,
    Sub,
    Mul,
    MatMul,
    Div,
    FloorDiv,
    Mod,
    Pow,
    Shl,
    Shr,
    BitOr,
    BitXor,
    BitAnd,
}

/// An operator of a comparison.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompareOp {
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
    Is,
    IsNot,
    In,
    NotIn,
}
