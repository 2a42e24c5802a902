//! The types of values. Two that are spelled alike are one, and share a variant of the stack's enum.

use crate::read::rust::{Code, Token};
use crate::support::{Diagnostic, Map};
use proc_macro2::Delimiter;
use std::rc::Rc;

/// An index into `Types`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TypeId(pub usize);

impl TypeId {
    /// `()`, for which the stack holds nothing.
    pub const UNIT: Self = Self(0);
    /// `&'static str`
    pub const LITERAL: Self = Self(1);
    /// `&'input str` or `&'input [u8]`
    pub const TEXT: Self = Self(2);
    /// `Span`
    pub const SPAN: Self = Self(3);
}

/// A type.
#[derive(Clone, Debug)]
pub enum Type {
    /// `&'static str`
    Literal,
    /// A piece of the input.
    Text,
    /// `Span`
    Span,
    /// `usize`
    Position,
    /// `ErrorInfo`, of the grammar's tokens.
    ErrorInfo,
    /// `Option<T>`
    Option(TypeId),
    /// `Vec<T>`
    Vec(TypeId),
    /// A tuple, or `()`.
    Tuple(Vec<TypeId>),
    /// What the user wrote, and the type that each of the rule's parameters stands for in it.
    Written(Code, Vec<(Rc<str>, TypeId)>),
    /// Lost to the mistake that the diagnostic reports.
    Unknown(Diagnostic),
}

/// Every type of a grammar.
#[derive(Clone, Debug)]
pub struct Types {
    list: Vec<Type>,
    /// The spelling of each type in `list`, and about how many tokens it has when written out.
    sizes: Map<String, usize>,
}

impl Types {
    pub(super) fn new(bytes: bool) -> Self {
        let text: &str = if bytes { "& ' input Bracket(u8)" } else { "& ' input str" };
        let keys: [&str; 4] = ["Parenthesis()", "& ' static str", text, "#Span"];
        let list: Vec<Type> = vec![Type::Tuple(Vec::new()), Type::Literal, Type::Text, Type::Span];
        Self { list, sizes: keys.into_iter().map(|key| (key.to_owned(), 1)).collect() }
    }

    /// All of them, indexed by [`TypeId`].
    pub fn list(&self) -> &[Type] {
        &self.list
    }

    /// The number of a type that the macro makes up.
    pub(super) fn made(&mut self, ty: Type) -> TypeId {
        match &ty {
            Type::Tuple(fields) if fields.is_empty() => TypeId::UNIT,
            _ => self.intern(format!("#{ty:?}"), ty),
        }
    }

    /// The type of something that a mistake hid, if one has been reported.
    pub(super) fn lost(&mut self, mistake: Option<&Diagnostic>) -> Option<TypeId> {
        mistake.map(|mistake| self.made(Type::Unknown(mistake.clone())))
    }

    /// The number of a type that the user wrote, in a rule with these arguments.
    pub(super) fn written(&mut self, code: &Code, arguments: &[(Rc<str>, TypeId)]) -> TypeId {
        let argument =
            |name: &str| -> Option<TypeId> { arguments.iter().find(|(other, _)| &**other == name).map(|&(_, id)| id) };
        if let Some(id) = code.word().and_then(argument) {
            return id;
        } else if let Some(problem) = elided_lifetime(code) {
            return self.made(Type::Unknown(problem));
        }
        let key: String = code.key(&|name| argument(name).map(|id| format!("#{}", id.0)));
        self.intern(key, Type::Written(code.clone(), arguments.to_vec()))
    }

    /// About how many tokens the type has when written out.
    pub(super) fn size(&self, id: TypeId) -> usize {
        self.sizes[id.0]
    }

    fn measure(&self, ty: &Type) -> usize {
        let mut size: usize = 1;
        match ty {
            Type::Option(inner) | Type::Vec(inner) => size += self.size(*inner),
            Type::Tuple(fields) => size = fields.iter().fold(size, |sum, &field| sum.saturating_add(self.size(field))),
            Type::Written(code, arguments) => {
                _ = code.any(&mut |tokens| {
                    let argument: Option<&(Rc<str>, TypeId)> =
                        arguments.iter().find(|(name, _)| tokens[0].is_word(name));
                    size = size.saturating_add(argument.map_or(1, |&(_, id)| self.size(id)));
                    false
                })
            }
            _ => {}
        }
        size.min(usize::MAX / 2)
    }

    fn intern(&mut self, key: String, ty: Type) -> TypeId {
        TypeId(self.sizes.get_index_of(&key).unwrap_or_else(|| {
            let size: usize = self.measure(&ty);
            self.list.push(ty);
            self.sizes.insert_full(key, size).0
        }))
    }
}

/// The mistake that is blamed for whatever is missing later.
pub(super) fn first_error(diagnostics: &[Diagnostic]) -> Option<&Diagnostic> {
    diagnostics.iter().find(|found| found.is_error())
}

/// The error for a reference without a lifetime, which the compiler would report in several confusing places.
pub(super) fn elided_lifetime(code: &Code) -> Option<Diagnostic> {
    let is_function = |tokens: &[Token]| -> bool {
        matches!(tokens, [name, arguments, ..] if matches!(name.word(), Some("fn" | "Fn" | "FnMut" | "FnOnce")) && arguments.group(Delimiter::Parenthesis).is_some())
    };
    let is_elided = |tokens: &[Token]| -> bool {
        matches!(tokens, [first, second, ..] if first.is_mark('&') && !second.is_mark('\'') || first.is_mark('\'') && second.is_word("_"))
    };
    (code.any(&mut |tokens| is_elided(tokens)) && !code.any(&mut |tokens| is_function(tokens))).then(|| {
        Diagnostic::error(code.place(), "this type must name its lifetimes")
            .help("what borrows from the input has `'input`, as in `&'input str`; a literal's value is `&'static str`")
    })
}
