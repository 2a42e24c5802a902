//! One function for each action, with the user's own tokens as its body, and the calls to those functions.

use crate::context::Context;
use crate::parameters::Used;
use crate::returns;
use crate::spell::local;
use lr_core::__private::lower::{Action, TokenInfo, TokenValue, TypeId};
use lr_core::__private::sorted;
use lr_core::__private::syntax::rust::{Code, Declaration, Kind};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

fn function(
    context: &Context<'_>,
    name: &Ident,
    used: &Used<'_>,
    own: &TokenStream,
    result: TypeId,
    body: &TokenStream,
    fallible: bool,
) -> TokenStream {
    let parameters: TokenStream = used.declarations();
    let mut ty: TokenStream = context.ty(result).clone();
    let mut body: TokenStream = body.clone();
    if fallible {
        let value: Ident = local("value");
        let error: TokenStream =
            if context.ast.error.is_some() { context.error.clone() } else { quote!(NoErrorTypeDeclared) };
        let made: TokenStream = may_diverge(&body);
        body = quote!(let #value: #ty = #made; __lr::Ok(#value));
        ty = quote!(__lr::Result<#ty, #error>);
    }
    let body: TokenStream = used.around(&body, &ty);
    quote!(fn #name(#parameters #own) -> #ty { #body })
}

/// `body`, in a form after which the compiler calls no code unreachable. Generated code cannot `allow` its lints, since that
/// is an error in a crate that forbids it.
fn may_diverge(body: &TokenStream) -> TokenStream {
    quote!(if true { #body } else { __lr::present(__lr::None) })
}

/// The lint levels that apply to `code`.
fn lints(context: &Context<'_>, code: &Code) -> TokenStream {
    context.ast.lints.at(code.place()).into_iter().map(Code::stream).collect()
}

fn used_by<'a>(context: &Context<'a>, action: &Action) -> Used<'a> {
    let bound: Vec<&Code> = action.parameters.iter().map(|(pattern, _)| pattern).collect();
    Used::by(context.ast, &action.body, &bound)
}

/// An action as the `match` arm that it looks like. As a function's body, a block would be a statement or draw a lint.
fn body(code: &Code) -> TokenStream {
    let code: &Code = &returns::checked(code);
    let body: TokenStream = code.stream();
    if let Some(last) = code.0.last().filter(|last| matches!(last.kind, Kind::Mark(mark, _) if mark != '?')) {
        // It may be half typed. The compiler then blames the closing brace, so that stands at the action's end.
        let mut arms: Group = Group::new(Delimiter::Brace, quote!(() => #body));
        arms.set_span(last.tree.span());
        quote!(match () #arms)
    } else if code.0.iter().any(|token| token.group(Delimiter::Brace).is_some()) {
        quote!(match () { () => #body })
    } else {
        body
    }
}

/// The action of something that has no type. If it has a value, the compiler says that a type is missing.
fn untyped_body(code: &Code) -> TokenStream {
    let body: TokenStream = may_diverge(&body(code));
    let name: Ident = local("value");
    let [first, last]: [Span; 2] = [&code.0[0], &code.0[code.0.len() - 1]].map(|token| token.tree.span());
    // The compiler underlines an expression from its first token to its last, which here are the action's.
    let head: TokenStream = quote_spanned!(first=> (#name,));
    let tail: TokenStream = quote_spanned!(last=> .0);
    let check: TokenStream = quote_spanned!(first=> __lr::Checked(#head #tail).untyped());
    quote!({ let #name = #body; #check; })
}

pub fn of_rules(context: &Context<'_>) -> TokenStream {
    let emit = |(index, action): (usize, &Action)| -> TokenStream {
        let patterns = action.parameters.iter().map(|(pattern, _)| pattern.stream());
        let types = action.parameters.iter().map(|&(_, ty)| context.ty(ty));
        let (name, own): (Ident, TokenStream) = (format_ident!("__action{index}"), quote!(#(#patterns: #types),*));
        let lints: TokenStream = lints(context, &action.body);
        let is_typed: bool = context.ast.rules[action.rule].ty.is_some();
        let function: TokenStream = function(
            context,
            &name,
            &used_by(context, action),
            &own,
            action.result,
            &if is_typed { body(&action.body) } else { untyped_body(&action.body) },
            context.fallible[index],
        );
        quote!(#lints #[inline] #function)
    };
    context.lowered.actions.iter().enumerate().map(emit).collect()
}

/// A call of the action with this index. It yields a `Result` if the action is fallible.
pub fn call(context: &Context<'_>, index: usize, arguments: &[TokenStream]) -> TokenStream {
    let (name, passed): (Ident, TokenStream) =
        (format_ident!("__action{index}"), used_by(context, &context.lowered.actions[index]).arguments());
    let convert: Option<TokenStream> = into_declared(context, context.fallible[index]);
    quote!(Self::#name(#passed #(#arguments),*) #convert)
}

/// What turns the result of an action into one with the grammar's error type.
fn into_declared(context: &Context<'_>, fallible: bool) -> Option<TokenStream> {
    (fallible && context.ast.error.is_none()).then(|| quote!(.map_err(NoErrorTypeDeclared::widen)))
}

/// The declaration with this index if it has an action, that action, and the parameters that it uses.
fn token_action<'a>(context: &Context<'a>, index: usize) -> Option<(&'a Declaration, &'a Code, Used<'a>)> {
    let declaration: &Declaration = &context.ast.tokens.declarations[index];
    let action: &Code = declaration.action.as_ref()?;
    let guard = declaration.pattern.iter().flat_map(|(_, guard)| guard).flat_map(|guard| guard.0.iter());
    let seen: Code = Code(action.0.iter().chain(guard).cloned().collect());
    Some((declaration, action, Used::by(context.ast, &seen, &declaration.binding.iter().collect::<Vec<&Code>>())))
}

pub fn of_tokens(context: &Context<'_>) -> TokenStream {
    let emit = |(index, ty): (usize, TypeId)| -> Option<TokenStream> {
        let (declaration, action, used) = token_action(context, index)?;
        let action_body: TokenStream = if declaration.ty.is_some() { body(action) } else { untyped_body(action) };
        let taken: Ident = local("token");
        let text: &TokenStream = context.ty(TypeId::TEXT);
        let text: TokenStream = if declaration.binds_span { quote!((#text, __lr::Span)) } else { text.clone() };
        let (own, body): (TokenStream, TokenStream) = match (&declaration.pattern, &context.ast.tokens.external) {
            (Some((pattern, guard)), Some(external)) => {
                let pattern: TokenStream = pattern.stream();
                let external: TokenStream = external.stream();
                // The guard chose this token already. It stays so that what it uses counts as used.
                let guard = guard.iter().map(Code::stream);
                let arms: TokenStream = quote!(#pattern #(if true || (#guard))* => #action_body, _ => __lr::corrupt());
                (quote!(#taken: #external), quote!(match #taken { #arms }))
            }
            _ => (declaration.binding.iter().map(Code::stream).map(|name| quote!(#name: #text)).collect(), action_body),
        };
        let name: Ident = format_ident!("__token{index}");
        let function: TokenStream = function(context, &name, &used, &own, ty, &body, action.may_fail());
        // The driver shifts in several places, and an action that can fail, such as one that parses a number, is seldom small.
        let inline: TokenStream = if action.may_fail() { quote!(#[inline(never)]) } else { quote!(#[inline]) };
        let lints: TokenStream = lints(context, action);
        Some(quote!(#lints #inline #function))
    };
    let missing = |(index, token): (usize, &TokenInfo)| -> Option<TokenStream> {
        let code: &Code = written_missing(context, token)?;
        let used = Used::by(context.ast, code, &[]);
        Some(function(context, &format_ident!("__missing{index}"), &used, &quote!(), token.ty, &body(code), false))
    };
    let tokens = context.lowered.tokens.iter();
    let valued = tokens.clone().filter(|token| token.value == TokenValue::Action);
    let skips = context.lowered.skips.iter().map(|&index| (index, TypeId::UNIT));
    let all: Vec<(usize, TypeId)> = sorted(valued.map(|token| (token.declarations[0], token.ty)).chain(skips));
    all.into_iter().filter_map(emit).chain(tokens.enumerate().filter_map(missing)).collect()
}

/// A call of the action of the declaration with this index, if it has one. It may use `?`.
pub fn token_call(context: &Context<'_>, index: usize) -> Option<TokenStream> {
    let (declaration, action, used) = token_action(context, index)?;
    let (name, passed, token): (Ident, TokenStream, Ident) =
        (format_ident!("__token{index}"), used.arguments(), local("token"));
    let own: Option<TokenStream> = if declaration.pattern.is_some() {
        Some(quote!(#token.0))
    } else if declaration.binds_span {
        Some(quote!((#token.get(), #token.span())))
    } else {
        declaration.binding.as_ref().map(|_| quote!(#token.get()))
    };
    let (value, propagate): (&TokenStream, Option<TokenStream>) =
        (&context.signature.any_value, action.may_fail().then(|| quote!(?)));
    let convert: Option<TokenStream> = into_declared(context, action.may_fail());
    Some(quote!(<#value>::#name(#passed #own) #convert #propagate))
}

/// What the `#[missing]` of `token` says.
fn written_missing<'a>(context: &Context<'a>, token: &TokenInfo) -> Option<&'a Code> {
    token.declarations.iter().find_map(|&index| context.ast.tokens.declarations[index].missing.as_ref())
}

/// The value that a repair gives the token with this index, if it has `#[missing]`.
pub fn missing_call(context: &Context<'_>, index: usize) -> Option<TokenStream> {
    let code: &Code = written_missing(context, &context.lowered.tokens[index])?;
    let arguments: TokenStream = Used::by(context.ast, code, &[]).arguments();
    let name: Ident = format_ident!("__missing{index}");
    let value: &TokenStream = &context.signature.value;
    Some(quote!(<#value>::#name(#arguments)))
}
