//! What `recover` needs for `error_info`.

use crate::context::Context;
use crate::spell::local;
use lr_core::__private::lower::{TokenInfo, TokenValue};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// The items of `Grammar` for it, if the grammar has it.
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
