//! The nodes that TypeScript adds.

use super::{Block, Expr, Key, Literal, MemberName, Modifiers, Name, Node, Nodes, Operator, Signature, Stmt, Template};

pub type Type<'a> = &'a Node<TypeKind<'a>>;

/// The words of `a.b.c`.
pub type Path<'a> = &'a [Name<'a>];

#[derive(Debug)]
pub enum TypeKind<'a> {
    /// Words such as `string`, `void` and `this` are references too.
    Reference(Path<'a>, &'a [Type<'a>]),
    Imported {
        module: &'a [Type<'a>],
        path: Path<'a>,
        arguments: &'a [Type<'a>],
    },
    Constant(Literal<'a>),
    Text(Template<'a, Type<'a>>),
    Members(Nodes<'a, TypeMember<'a>>),
    Tuple(&'a [Type<'a>]),
    /// An element of a tuple, such as `a: T` or `a?: T`.
    Labelled {
        label: Name<'a>,
        is_optional: bool,
        ty: Type<'a>,
    },
    /// `keyof`, `unique`, `readonly`, `typeof`, `-`, `...` or `()` before it; or `[]` or `?` after it.
    Operated(Operator, Type<'a>),
    Indexed(Type<'a>, Type<'a>),
    Union(&'a [Type<'a>]),
    Intersection(&'a [Type<'a>]),
    Infer(Name<'a>, Option<Type<'a>>),
    /// Its prefix is `new`, `abstract new` or empty.
    Callable(&'static str, &'a Signature<'a>),
    Chosen {
        checked: Type<'a>,
        extends: Type<'a>,
        then: Type<'a>,
        otherwise: Type<'a>,
    },
    Predicate {
        asserts: bool,
        name: Name<'a>,
        ty: Option<Type<'a>>,
    },
}

/// A type parameter.
#[derive(Debug)]
pub struct Generic<'a> {
    /// `in`, `out` and `const`.
    pub modifiers: &'a [&'static str],
    pub name: Name<'a>,
    pub extends: Option<Type<'a>>,
    pub default: Option<Type<'a>>,
}

#[derive(Debug)]
pub enum TypeMember<'a> {
    Property {
        is_readonly: bool,
        name: MemberName<'a>,
        ty: Option<Type<'a>>,
    },
    /// A call signature has no name, and a construct signature has the name `new`.
    Method {
        accessor: Option<Operator>,
        name: Option<MemberName<'a>>,
        signature: Signature<'a>,
    },
    Index {
        is_readonly: bool,
        signature: IndexSignature<'a>,
    },
    Mapped(&'a Mapped<'a>),
}

/// `[name: key]: value`
#[derive(Debug)]
pub struct IndexSignature<'a> {
    pub name: Name<'a>,
    pub key: Type<'a>,
    pub value: Option<Type<'a>>,
}

/// `readonly [name in keys as rename]?: value`
#[derive(Debug)]
pub struct Mapped<'a> {
    /// Whether `readonly` is added or removed, if either.
    pub readonly: Option<bool>,
    pub name: Name<'a>,
    pub keys: Type<'a>,
    pub rename: Option<Type<'a>>,
    /// Whether `?` is added or removed, if either.
    pub optional: Option<bool>,
    pub value: Option<Type<'a>>,
}

#[derive(Debug)]
pub enum Declaration<'a> {
    Alias {
        name: Name<'a>,
        generics: Nodes<'a, Generic<'a>>,
        ty: Type<'a>,
    },
    Interface {
        name: Name<'a>,
        generics: Nodes<'a, Generic<'a>>,
        extends: &'a [Type<'a>],
        members: Nodes<'a, TypeMember<'a>>,
    },
    Enum {
        is_const: bool,
        name: Name<'a>,
        members: &'a [(Key<'a>, Option<Expr<'a>>)],
    },
    /// `global` is one with no name.
    Namespace(Path<'a>, Block<'a>),
    Module(Name<'a>, Option<Block<'a>>),
    /// A declaration after `declare`, `abstract` or decorators.
    Modified(Modifiers<'a>, Stmt<'a>),
    /// `import name = a.b`
    ImportPath {
        is_type: bool,
        name: Name<'a>,
        path: Path<'a>,
    },
    /// `import name = require("a")`
    ImportModule {
        is_type: bool,
        name: Name<'a>,
        module: Name<'a>,
    },
    ExportEquals(Expr<'a>),
    ExportAsNamespace(Name<'a>),
}
