//! Items that the actions of some grammars need beside them.

use crate::context::Context;
use proc_macro2::TokenStream;
use quote::quote;

pub fn items(context: &Context<'_>) -> TokenStream {
    let by_value: bool = context.header.parameters.iter().any(|parameter| !parameter.is_reference());
    let mut token_actions = context.ast.tokens.declarations.iter().filter_map(|token| token.action.as_ref());
    let may_fail: bool = context.fallible.contains(&true) || token_actions.any(|action| action.may_fail());
    by_value
        .then(|| lent(&TokenStream::new()))
        .into_iter()
        .chain((may_fail && context.ast.error.is_none()).then(no_error))
        .collect()
}

/// An action sees a parameter that was passed by value as a copy if it is `Copy`, and else through a reference.
///
/// The compiler prefers an inherent method to a trait's, but only where its bounds hold.
pub fn lent(attributes: &TokenStream) -> TokenStream {
    quote! {
        #attributes struct __Lent<R>(R);
        impl<T: ::core::marker::Copy> __Lent<&T> { #[inline] fn __get(self) -> T { *self.0 } }
        impl<T: ::core::marker::Copy> __Lent<&mut T> { #[inline] fn __get(self) -> T { *self.0 } }
        #attributes trait __NotCopy<R> { fn __get(self) -> R; }
        impl<R> __NotCopy<R> for __Lent<R> { #[inline] fn __get(self) -> R { self.0 } }
    }
}

/// The error type of actions in a grammar with no `type Error`. It makes the compiler say what is missing.
///
/// The macro cannot say so itself, since a `?` may belong to a closure.
fn no_error() -> TokenStream {
    quote! {
        enum NoErrorTypeDeclared {}
        impl NoErrorTypeDeclared { fn widen(self) -> __lr::Infallible { match self {} } }
        #[diagnostic::on_unimplemented(
            message = "this action can fail, but the grammar has no `type Error`",
            label = "declare `type Error = {Self};` in the grammar",
        )]
        trait __NeverFails { fn never(self) -> NoErrorTypeDeclared; }
        #[diagnostic::do_not_recommend]
        impl __NeverFails for __lr::Infallible { fn never(self) -> NoErrorTypeDeclared { match self {} } }
        impl<E: __NeverFails> ::core::convert::From<E> for NoErrorTypeDeclared {
            fn from(__error: E) -> Self { __error.never() }
        }
    }
}
