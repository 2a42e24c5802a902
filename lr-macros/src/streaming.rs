//! What lets a grammar take its text in pieces: the actions of its tokens for text of any lifetime, or the name of a token
//! that rules this out.

use crate::context::Context;
use crate::signature::Signature;
use crate::spell::{can_be_function, identifier, local};
use crate::tokens;
use lr_core::__private::lower::TokenValue;
use lr_core::__private::syntax::rust::{Declaration, Name, TokenName};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};

/// The `Streaming` of a grammar that reads text.
pub fn items(context: &Context<'_>) -> Option<TokenStream> {
    if context.ast.tokens.external.is_some() {
        return None;
    }
    let Context { error, input, signature: Signature { grammar, value, bounds, with_args, args_type, .. }, .. } =
        context;
    let head: TokenStream =
        quote!(impl<#with_args> __lr::Streaming<'input, #error, #args_type> for #grammar where #bounds);
    if let Some(declaration) = borrower(context) {
        let token: Option<&Name> = if let Some(TokenName::Name(name)) = &declaration.name { Some(name) } else { None };
        let named: Option<&Name> = token.or(declaration.skip_name.as_ref()).filter(|name| can_be_function(name));
        let mut name: Ident = named.map_or_else(|| format_ident!("skip"), identifier);
        // The compiler shows this type in its message. It is not the user's to lint.
        name.set_span(Span::call_site());
        return Some(quote! {
            mod __tokens { pub struct #name; }
            #[automatically_derived]
            #head { type Borrower = __tokens::#name; }
        });
    }
    let [terminal, token, args]: [Ident; 3] = ["terminal", "token", "args"].map(local);
    let text: TokenStream = quote!(__lr::Text<'_, #input>);
    let (shift, skip) = (tokens::shift(context), tokens::skip(context, &quote!(skip_text), &text));
    Some(quote! {
        #[automatically_derived]
        #head {
            type Borrower = ();
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn shift_text(#terminal: __lr::usize, #token: #text, #args: &mut #args_type) -> __lr::Result<#value, #error> {
                #shift
            }
            #skip
        }
    })
}

/// The first token or skip whose text may outlive its action: in its value, in a parameter or in an error.
fn borrower<'a>(context: &Context<'a>) -> Option<&'a Declaration> {
    let Context { ast, lowered, error, signature, .. } = context;
    let can_store: bool = [error, &signature.args_type, &signature.bounds].into_iter().any(has_input);
    let valued = lowered.tokens.iter().filter(|token| matches!(token.value, TokenValue::Text | TokenValue::Action));
    let tokens = valued.filter_map(|token| Some((*token.declarations.first()?, has_input(context.ty(token.ty)))));
    let mut all = tokens.chain(lowered.skips.iter().map(|&skip| (skip, false)));
    let borrows =
        |&(index, is_kept): &(usize, bool)| is_kept || can_store && ast.tokens.declarations[index].binding.is_some();
    all.find(borrows).map(|(index, _)| &ast.tokens.declarations[index])
}

/// Whether `code` has the lifetime `'input`.
fn has_input(code: &TokenStream) -> bool {
    let trees: Vec<TokenTree> = code.clone().into_iter().collect();
    (0..trees.len()).any(|at| match &trees[at..] {
        [TokenTree::Punct(tick), TokenTree::Ident(name), ..] => tick.as_char() == '\'' && name == "input",
        [TokenTree::Group(group), ..] => has_input(&group.stream()),
        _ => false,
    })
}
