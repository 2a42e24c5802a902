//! The tree of a program. It lives in an arena, and every node has a span.

mod jsx;
mod typescript;

pub use jsx::*;
pub use typescript::*;

use lr_runtime::Span;
use std::fmt;

/// Any part of a program, with its place.
pub struct Node<Kind> {
    pub kind: Kind,
    pub span: Span,
}

/// It leaves out the span, so that two spellings of one program print alike.
impl<Kind: fmt::Debug> fmt::Debug for Node<Kind> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.kind.fmt(f)
    }
}

/// An identifier, with its escapes decoded.
pub type Name<'a> = &'a Node<&'a str>;
pub type Expr<'a> = &'a Node<ExprKind<'a>>;
pub type Pattern<'a> = &'a Node<PatternKind<'a>>;
pub type Key<'a> = &'a Node<KeyKind<'a>>;
pub type Stmt<'a> = &'a Node<StmtKind<'a>>;
pub type Block<'a> = &'a [Stmt<'a>];
pub type Nodes<'a, Kind> = &'a [&'a Node<Kind>];

#[derive(Clone, Copy, Debug)]
pub enum Literal<'a> {
    Null,
    Boolean(bool),
    Number(f64),
    /// Its digits as they are written, without the `n`.
    BigInt(&'a str),
    /// With its escapes decoded. Half a surrogate pair becomes U+FFFD.
    String(&'a str),
    RegExp {
        pattern: &'a str,
        flags: &'a str,
    },
}

/// An operator is held as its spelling.
pub type Operator = &'static str;

#[derive(Debug)]
pub enum ExprKind<'a> {
    Name(&'a str),
    /// The left of `#name in object`.
    Private(&'a str),
    This,
    Super,
    NewTarget,
    ImportMeta,
    Literal(Literal<'a>),
    Template(Template<'a, Expr<'a>>),
    /// A hole is `None`.
    Array(&'a [Option<Expr<'a>>]),
    Object(Nodes<'a, Property<'a>>),
    Function(Option<Name<'a>>, &'a Function<'a>),
    Arrow(&'a Arrow<'a>),
    Class(&'a Class<'a>),
    Parenthesized(Expr<'a>),
    Member {
        object: Expr<'a>,
        key: Key<'a>,
        is_optional: bool,
    },
    Call {
        callee: Expr<'a>,
        arguments: &'a Arguments<'a>,
        is_optional: bool,
    },
    Tagged {
        tag: Expr<'a>,
        types: &'a [Type<'a>],
        template: &'a Template<'a, Expr<'a>>,
    },
    New(Expr<'a>, &'a Arguments<'a>),
    Import(&'a [Expr<'a>]),
    /// An element of an array, or an argument.
    Spread(Expr<'a>),
    Unary(Operator, Expr<'a>),
    Postfix(Expr<'a>, Operator),
    /// The comma and the logical operators too.
    Binary(Expr<'a>, Operator, Expr<'a>),
    Conditional {
        test: Expr<'a>,
        then: Expr<'a>,
        otherwise: Expr<'a>,
    },
    Assign(Pattern<'a>, Operator, Expr<'a>),
    Await(Expr<'a>),
    Yield(Option<Expr<'a>>),
    YieldAll(Expr<'a>),
    Jsx(&'a Element<'a>),
    /// `value as T`, `value satisfies T`, or with the operator `<>`, `<T>value`.
    Cast(Expr<'a>, Operator, Type<'a>),
    NonNull(Expr<'a>),
    Decorated(Modifiers<'a>, &'a Class<'a>),
    /// `f<T>`, with no call.
    Instantiation(Expr<'a>, &'a [Type<'a>]),
}

#[derive(Debug, Default)]
pub struct Arguments<'a> {
    pub types: &'a [Type<'a>],
    pub values: &'a [Expr<'a>],
}

/// Text with holes. There is one more piece of text than there are holes.
#[derive(Debug)]
pub struct Template<'a, Hole> {
    pub texts: Nodes<'a, TemplateText<'a>>,
    pub holes: &'a [Hole],
}

#[derive(Debug)]
pub struct TemplateText<'a> {
    /// With each line break as `\n`.
    pub raw: &'a str,
    /// `None` if it has a bad escape, which only a tagged template may.
    pub cooked: Option<&'a str>,
}

#[derive(Debug)]
pub enum KeyKind<'a> {
    Name(&'a str),
    Private(&'a str),
    Literal(Literal<'a>),
    Computed(Expr<'a>),
}

#[derive(Debug)]
pub enum Property<'a> {
    Value(Key<'a>, Expr<'a>),
    /// It has a default only if it turns out to be in a pattern.
    Shorthand(Name<'a>, Option<Expr<'a>>),
    Method(Method<'a>),
    Spread(Expr<'a>),
}

/// What is bound, or assigned to.
#[derive(Debug)]
pub enum PatternKind<'a> {
    Name(&'a str),
    /// A member, or in TypeScript a cast. Only an assignment has one.
    Target(Expr<'a>),
    /// A hole is `None`.
    Array(&'a [Option<Pattern<'a>>]),
    /// Each is a `Property`, or last a `Rest`.
    Object(&'a [Pattern<'a>]),
    Property(Key<'a>, Pattern<'a>),
    Default(Pattern<'a>, Expr<'a>),
    Rest(Pattern<'a>),
    /// `a: T`, `a?` or `a!: T`.
    Typed(Pattern<'a>, Option<Operator>, Option<Type<'a>>),
    /// A parameter such as `private a`.
    Modified(Modifiers<'a>, Pattern<'a>),
}

#[derive(Debug, Default)]
pub struct Signature<'a> {
    pub generics: Nodes<'a, Generic<'a>>,
    pub parameters: &'a [Pattern<'a>],
    pub returns: Option<Type<'a>>,
}

#[derive(Debug)]
pub struct Function<'a> {
    pub is_async: bool,
    pub is_generator: bool,
    pub signature: Signature<'a>,
    /// Only TypeScript can leave it out.
    pub body: Option<Block<'a>>,
}

#[derive(Debug)]
pub struct Arrow<'a> {
    pub is_async: bool,
    pub signature: Signature<'a>,
    pub body: ArrowBody<'a>,
}

#[derive(Debug)]
pub enum ArrowBody<'a> {
    Block(Block<'a>),
    Value(Expr<'a>),
}

#[derive(Debug)]
pub struct Method<'a> {
    /// `get` or `set`.
    pub accessor: Option<Operator>,
    pub name: MemberName<'a>,
    pub function: &'a Function<'a>,
}

/// A key, and in TypeScript any `?` or `!` after it.
pub type MemberName<'a> = (Key<'a>, Option<Operator>);

pub type Modifiers<'a> = Nodes<'a, Modifier<'a>>;

#[derive(Debug)]
pub enum Modifier<'a> {
    /// Such as `static`.
    Word(&'static str),
    Decorator(Expr<'a>),
}

#[derive(Debug)]
pub struct Class<'a> {
    pub name: Option<Name<'a>>,
    pub heritage: Heritage<'a>,
    pub members: Nodes<'a, ClassMember<'a>>,
}

/// What stands between a class's name and its body.
#[derive(Debug, Default)]
pub struct Heritage<'a> {
    pub generics: Nodes<'a, Generic<'a>>,
    pub extends: Option<(Expr<'a>, &'a [Type<'a>])>,
    pub implements: &'a [Type<'a>],
}

#[derive(Debug)]
pub enum ClassMember<'a> {
    Method(Modifiers<'a>, Method<'a>),
    Field { modifiers: Modifiers<'a>, name: MemberName<'a>, ty: Option<Type<'a>>, value: Option<Expr<'a>> },
    Static(Block<'a>),
    Index(Modifiers<'a>, IndexSignature<'a>),
}

#[derive(Debug)]
pub enum StmtKind<'a> {
    Empty,
    Debugger,
    Block(Block<'a>),
    Expr(Expr<'a>),
    Variables(Variables<'a>),
    /// Only a default export has no name.
    Function(Option<Name<'a>>, &'a Function<'a>),
    Class(&'a Class<'a>),
    If {
        test: Expr<'a>,
        then: Stmt<'a>,
        otherwise: Option<Stmt<'a>>,
    },
    While(Expr<'a>, Stmt<'a>),
    DoWhile(Stmt<'a>, Expr<'a>),
    For {
        start: Option<Stmt<'a>>,
        test: Option<Expr<'a>>,
        step: Option<Expr<'a>>,
        body: Stmt<'a>,
    },
    /// `word` is `in`, `of` or `await`.
    ForEach {
        word: Operator,
        target: &'a ForTarget<'a>,
        all: Expr<'a>,
        body: Stmt<'a>,
    },
    Continue(Option<Name<'a>>),
    Break(Option<Name<'a>>),
    Return(Option<Expr<'a>>),
    Throw(Expr<'a>),
    With(Expr<'a>, Stmt<'a>),
    Switch(Expr<'a>, Nodes<'a, Case<'a>>),
    Labelled(Name<'a>, Stmt<'a>),
    Try {
        body: Block<'a>,
        catch: Option<&'a Node<Catch<'a>>>,
        finally: Option<Block<'a>>,
    },
    Import {
        is_type: bool,
        names: Nodes<'a, Imported<'a>>,
        source: &'a Node<Source<'a>>,
    },
    ExportNames {
        is_type: bool,
        names: Nodes<'a, Exported<'a>>,
        source: Option<&'a Node<Source<'a>>>,
    },
    Export(Stmt<'a>),
    /// A declaration, or an expression.
    ExportDefault(Stmt<'a>),
    TypeScript(&'a Declaration<'a>),
}

#[derive(Debug)]
pub struct Variables<'a> {
    /// `var`, `let`, `const`, `using` or `await using`.
    pub keyword: &'static str,
    /// One with a value is a `Default`.
    pub bindings: &'a [Pattern<'a>],
}

#[derive(Debug)]
pub enum ForTarget<'a> {
    Declared(Variables<'a>),
    Assigned(Pattern<'a>),
}

#[derive(Debug)]
pub struct Case<'a> {
    /// `None` for `default`.
    pub test: Option<Expr<'a>>,
    pub body: Block<'a>,
}

#[derive(Debug)]
pub struct Catch<'a> {
    pub parameter: Option<Pattern<'a>>,
    pub body: Block<'a>,
}

/// The name of a module, and the attributes after it.
#[derive(Debug)]
pub struct Source<'a> {
    pub module: Name<'a>,
    pub attributes: &'a [(Name<'a>, Name<'a>)],
}

#[derive(Debug)]
pub enum Imported<'a> {
    Default(Name<'a>),
    All(Name<'a>),
    Named { name: Name<'a>, local: Name<'a>, is_type: bool },
}

#[derive(Debug)]
pub enum Exported<'a> {
    All(Option<Name<'a>>),
    Named { local: Name<'a>, name: Name<'a>, is_type: bool },
}
