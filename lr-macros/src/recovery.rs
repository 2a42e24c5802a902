//! What errors need of a grammar: the source of an action's error, and the value of `error_info`.

use crate::context::Context;
use crate::spell::local;
use lr_core::__private::lower::{TokenInfo, TokenValue};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// `Grammar::ERROR_SOURCE`, if the grammar has a type of error.
pub fn error_source(context: &Context<'_>) -> Option<TokenStream> {
    let (ty, error): (&TokenStream, Ident) = (&context.error, local("error"));
    context.ast.error.as_ref()?;
    Some(quote! {
        const ERROR_SOURCE: __lr::SourceOf<#ty> = __lr::SourceOf(|#error| {
            use __lr::NoSource;
            _ = <__lr::Asked<'_, ()> as NoSource>::find_source;
            __lr::Asked(#error).find_source()
        });
    })
}

/// The items of `Grammar` for `error_info`, if the grammar has it.
pub fn items(context: &Context<'_>) -> Option<TokenStream> {
    let error: &TokenInfo = context.lowered.tokens.iter().find(|token| token.value == TokenValue::ErrorInfo)?;
    let [info, token]: [Ident; 2] = ["info", "token"].map(local);
    let Context { token: token_type, signature, .. } = context;
    let (unwrapped, copy): (TokenStream, Option<TokenStream>) = match &context.ast.tokens.external {
        None => (quote!(#token.get()), None),
        Some(own) => {
            let own: TokenStream = own.stream();
            let clone: TokenStream = quote!(__lr::copy_for_error_info::<#own>);
            (
                quote!(#token.0),
                Some(quote!(fn copy(#token: &#token_type) -> #token_type { __lr::Token(#clone(&#token.0)) })),
            )
        }
    };
    let stored: TokenStream = context.store(error.ty, &quote!(__lr::unwrap_tokens(#info, |#token| #unwrapped)));
    let value: &TokenStream = &signature.value;
    Some(quote! {
        const HAS_ERROR_INFO: ::core::primitive::bool = true;
        fn error_info(#info: __lr::ErrorInfo<#token_type>) -> #value { #stored }
        #copy
    })
}
