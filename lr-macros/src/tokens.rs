//! From tokens to terminals and values: the user's patterns, or the built-in lexer.

use crate::context::Context;
use crate::signature::Signature;
use crate::spell::{local, number};
use crate::{actions, lexer, parameters};
use lr_core::__private::lower::{TokenInfo, TokenValue, TypeId, terminal_numbers};
use lr_core::__private::syntax::rust::Code;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

/// Each token's index in the lowered grammar, its terminal, and what is known of it.
fn numbered<'a>(context: &Context<'a>) -> Vec<(usize, Literal, &'a TokenInfo)> {
    let tokens: &[TokenInfo] = &context.lowered.tokens;
    let terminals: Vec<usize> = terminal_numbers(tokens.len(), context.lowered.grammar.as_ref());
    tokens.iter().enumerate().map(|(index, token)| (index, number(terminals[index]), token)).collect()
}

/// `Grammar::shift`, what repair needs, and for the user's tokens `Grammar::classify`.
pub fn methods(context: &Context<'_>) -> TokenStream {
    let [terminal, token, args]: [Ident; 3] = ["terminal", "token", "args"].map(local);
    let Context { error, token: token_type, signature: Signature { value, args_type, .. }, .. } = context;
    let valued = numbered(context).into_iter().filter(|(.., info)| info.value != TokenValue::Nothing).map(|it| it.1);
    let shift: TokenStream = shift(context);
    let missing: TokenStream = missing(context);
    let skip: Option<TokenStream> = skip(context, &quote!(skip), token_type);
    let skips: Option<TokenStream> = skip.as_ref().map(|_| {
        quote!(
            const SKIPS: __lr::Skips = __lr::Skips::Marked;
        )
    });
    let classify: Option<TokenStream> = context.ast.tokens.external.is_some().then(|| classify(context));
    quote! {
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn shift(#terminal: __lr::usize, #token: #token_type, #args: &mut #args_type) -> __lr::Result<#value, #error> {
            #shift
        }
        #[inline(always)]
        fn plain(#terminal: __lr::usize) -> __lr::Option<#value> {
            match #terminal { #(#valued => __lr::None,)* _ => __lr::Some(__Value::Nothing) }
        }
        #classify
        #skips
        #skip
        #missing
    }
}

/// The body of a function that makes the value of a token.
pub fn shift(context: &Context<'_>) -> TokenStream {
    let [terminal, token]: [Ident; 2] = ["terminal", "token"].map(local);
    let arm = |(_, number, info): (usize, Literal, &TokenInfo)| -> Option<TokenStream> {
        let made: TokenStream = match info.value {
            TokenValue::Nothing | TokenValue::ErrorInfo => return None,
            TokenValue::Text => quote!(#token.get()),
            TokenValue::Action => actions::token_call(context, *info.declarations.first()?)?,
        };
        let stored: TokenStream = context.store(info.ty, &made);
        Some(quote!(#number => #stored,))
    };
    let arms = numbered(context).into_iter().filter_map(arm);
    let recognise: Option<TokenStream> = recognise(context);
    quote!(#recognise __lr::Ok(match #terminal { #(#arms)* _ => __Value::Nothing }))
}

/// Finds the terminal of a token with a value once more, from the token. The optimiser then knows that the two agree, and
/// gives tokens whose values lie alike one path, with no jump between them. A guard runs only once, so it rules this out.
fn recognise(context: &Context<'_>) -> Option<TokenStream> {
    let [terminal, token]: [Ident; 2] = ["terminal", "token"].map(local);
    let mut numbers: Vec<Literal> = Vec::new();
    let mut arms = TokenStream::new();
    for (_, number, info) in numbered(context).into_iter().filter(|(.., info)| info.value == TokenValue::Action) {
        let (pattern, None) = context.ast.tokens.declarations[*info.declarations.first()?].pattern.as_ref()? else {
            return None;
        };
        arms.extend(test(pattern, None, &quote!(break 'found #number)));
        numbers.push(number);
    }
    let allow: Option<TokenStream> = allow_tests(context);
    (numbers.len() > 1).then(|| {
        quote! {
            #allow
            let #terminal: __lr::usize = 'found: {
                let (#(#numbers)|*) = #terminal else { return __lr::Ok(__Value::Nothing) };
                match #token.0 { #arms _ => {} }
                __lr::corrupt()
            };
        }
    })
}

/// A function with this `name` that runs the action of a skip, if any has one.
pub fn skip(context: &Context<'_>, name: &TokenStream, token_type: &TokenStream) -> Option<TokenStream> {
    let [which, token, args]: [Ident; 3] = ["which", "token", "args"].map(local);
    let Context { error, signature: Signature { args_type, .. }, .. } = context;
    let arm = |(mark, &declaration): (usize, &usize)| -> Option<TokenStream> {
        let call: TokenStream = actions::token_call(context, declaration)?;
        let mark: Literal = number(mark);
        Some(quote!(#mark => #call,))
    };
    let arms: Vec<TokenStream> = context.lowered.skips.iter().enumerate().filter_map(arm).collect();
    (!arms.is_empty()).then(|| {
        quote! {
            #[inline]
            fn #name(#which: __lr::usize, #token: #token_type, #args: &mut #args_type) -> __lr::Result<(), #error> {
                match #which { #(#arms)* _ => {} }
                __lr::Ok(())
            }
        }
    })
}

/// The values of the tokens that a repair may insert.
fn missing(context: &Context<'_>) -> TokenStream {
    let [terminal, args, made]: [Ident; 3] = ["terminal", "args", "value"].map(local);
    let Signature { value, args_type, .. } = &context.signature;
    let arm = |(index, number, info): (usize, Literal, &TokenInfo)| -> Option<TokenStream> {
        let ty: &TokenStream = context.ty(info.ty);
        let expression: TokenStream = actions::missing_call(context, index)?;
        let stored: TokenStream = if info.stored() == TypeId::UNIT {
            quote!(__Value::Nothing)
        } else {
            context.store(info.ty, &quote!(#made))
        };
        Some(quote!(#number => { let #made: #ty = #expression; #stored }))
    };
    let arms = numbered(context).into_iter().filter_map(arm);
    quote! {
        #[inline]
        fn missing(#terminal: __lr::usize, #args: &mut #args_type) -> #value {
            match #terminal { #(#arms)* _ => __Value::Nothing }
        }
    }
}

/// An arm that takes the `exit` if a token matches. Its body is never reached, so the token may be borrowed even if
/// `pattern` moves a value out. The `true &&` keeps the compiler from warning of that.
fn test(pattern: &Code, guard: Option<&Code>, exit: &TokenStream) -> TokenStream {
    let (pattern, guard) = (pattern.stream(), guard.map(Code::stream).into_iter());
    quote!(#pattern if #((#guard) &&)* true && { #exit } => {})
}

/// Quiets what the compiler would say of a `mut` in a [`test()`]. That the impl is `automatically_derived` quiets it on
/// the variables that go unused.
fn allow_tests(context: &Context<'_>) -> Option<TokenStream> {
    let mut patterns = context.ast.tokens.declarations.iter().filter_map(|token| token.pattern.as_ref());
    patterns.any(|(pattern, _)| pattern.mentions("mut")).then(|| quote!(#[allow(unused_mut)]))
}

/// `Grammar::classify`.
fn classify(context: &Context<'_>) -> TokenStream {
    let [token, args]: [Ident; 2] = ["token", "args"].map(local);
    let Context { token: token_type, signature: Signature { args_type, .. }, .. } = context;
    let mut arms: TokenStream = TokenStream::new();
    for (_, number, info) in numbered(context) {
        let declaration = info.declarations.first().map(|&index| &context.ast.tokens.declarations[index]);
        let Some((pattern, guard)) = declaration.and_then(|declaration| declaration.pattern.as_ref()) else { continue };
        arms.extend(test(pattern, guard.as_ref(), &quote!(return #number)));
    }
    let parameters: TokenStream = parameters::for_guards(context.header);
    let allow: Option<TokenStream> = allow_tests(context);
    quote! {
        #[inline(always)]
        #allow
        fn classify(#token: &#token_type, #args: &#args_type) -> __lr::usize {
            #parameters
            match #token.0 { #arms _ => {} }
            __lr::usize::MAX
        }
    }
}

/// The `Lexicon` of a grammar that reads text. Unless the grammar `is_sound`, it has no code to match.
pub fn lexicon(context: &Context<'_>, is_sound: bool) -> TokenStream {
    if context.ast.tokens.external.is_some() {
        return TokenStream::new();
    }
    let modes = context.source.lexer.as_ref().filter(|_| is_sound).and_then(|lexer| lexer.flow());
    let run_code: Option<TokenStream> = modes.map(|modes| lexer::run_code(&modes));
    let [which, opening, rest, scanner]: [Ident; 4] = ["which", "opening", "rest", "scanner"].map(local);
    let Context { input, signature: Signature { plain, grammar, .. }, .. } = context;
    let (numbers, functions) =
        ((0..context.lowered.scanners.len()).map(number), context.lowered.scanners.iter().map(Code::stream));
    quote! {
        impl<#plain> __lr::Lexicon for #grammar {
            type Input = #input;
            const LEXER: &'static __lr::LexerTables<'static> = __LEXER;
            #run_code
            #[inline]
            fn scan(#which: __lr::usize, #opening: &#input, #rest: &#input) -> __lr::Option<__lr::usize> {
                match #which {
                    #(#numbers => {
                        let #scanner: fn(&#input, &#input) -> __lr::Option<__lr::usize> = #functions;
                        #scanner(#opening, #rest)
                    })*
                    _ => __lr::None,
                }
            }
        }
    }
}
