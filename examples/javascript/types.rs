//! Makes the nodes of TypeScript that take more than a line.

use crate::builder::Builder;
use crate::tree::*;
use lr_runtime::Span;

impl<'a> Builder<'a> {
    /// A union or an intersection of `all`, unless there is only one.
    #[inline]
    pub fn several(&self, span: Span, all: &'a [Type<'a>], kind: fn(&'a [Type<'a>]) -> TypeKind<'a>) -> Type<'a> {
        if let [only] = all { only } else { self.node(span, kind(all)) }
    }

    /// An element of a tuple whose `label` has been read as a type, since only the `:` tells them apart.
    pub fn labelled(&self, span: Span, label: Type<'a>, is_optional: bool, ty: Type<'a>) -> Type<'a> {
        let TypeKind::Reference(&[label], []) = label.kind else {
            self.fault(label.span, "a label is a name");
            return ty;
        };
        self.node(span, TypeKind::Labelled { label, is_optional, ty })
    }

    pub fn modified(&self, span: Span, modifiers: Modifiers<'a>, inner: Stmt<'a>) -> Stmt<'a> {
        self.node(span, StmtKind::TypeScript(self.keep(Declaration::Modified(modifiers, inner))))
    }
}
