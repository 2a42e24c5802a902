//! One function for each action, with the user's own tokens as its body, and the calls to those functions.

use crate::context::{Context, local, number};
use crate::signature::identifier;
use lr_core::__private::lower::{Action, TokenInfo, TokenValue, TypeId};
use lr_core::__private::syntax::rust::{Code, Declaration, Kind, Name, Token};
use proc_macro2::{Delimiter, Group, Ident, Literal, TokenStream, TokenTree};
use quote::{format_ident, quote};

/// One of the grammar's parameters: its position, name and type.
type Parameter<'a> = (usize, &'a Name, &'a Code);

/// The grammar's parameters that `body` may use and `bound` does not hide.
fn parameters_used<'a>(context: &Context<'a>, body: &Code, bound: &[&Code]) -> Vec<Parameter<'a>> {
    let all = context.header.parameters.iter().enumerate().map(|(index, (name, ty))| (index, name, ty));
    all.filter(|(_, name, _)| body.mentions(&name.text) && !bound.iter().any(|pattern| pattern.mentions(&name.text)))
        .collect()
}

/// Those parameters as the start of a call's arguments. Each is lent, and a reference is lent again.
fn pass(used: &[Parameter<'_>]) -> TokenStream {
    let args: Ident = local("args");
    let argument = |&(index, _, ty): &Parameter<'_>| -> TokenStream {
        let index: Literal = number(index);
        if ty.0[0].is_mark('&') { quote!(#args.#index,) } else { quote!(&mut #args.#index,) }
    };
    used.iter().map(argument).collect()
}

/// A parameter's type as an action has it. A `&'a mut` is lent for one call, or no later action could have it.
fn reborrowed(ty: &Code) -> TokenStream {
    match &*ty.0 {
        [and, tick, _, rest @ ..]
            if and.is_mark('&') && tick.is_mark('\'') && rest.first().is_some_and(|word| word.is_word("mut")) =>
        {
            Code([and].into_iter().chain(rest).cloned().collect()).stream()
        }
        _ => ty.stream(),
    }
}

fn function(
    context: &Context<'_>,
    name: &Ident,
    used: &[Parameter<'_>],
    own: &TokenStream,
    result: TypeId,
    body: &TokenStream,
    fallible: bool,
) -> TokenStream {
    let (mut parameters, mut copies): (TokenStream, TokenStream) = Default::default();
    for (_, name, ty) in used {
        let (name, is_reference, ty): (Ident, bool, TokenStream) =
            (identifier(name), ty.0[0].is_mark('&'), reborrowed(ty));
        if is_reference {
            parameters.extend(quote!(#[allow(unused_variables)] #name: #ty,));
        } else {
            parameters.extend(quote!(#name: &mut #ty,));
            copies.extend(quote!(#[allow(unused_variables)] let #name = __Lent(#name).__get();));
        }
    }
    parameters.extend(own.clone());
    let (ty, value): (&TokenStream, Ident) = (context.ty(result), local("value"));
    let error: TokenStream =
        if context.ast.error.is_some() { context.error.clone() } else { quote!(NoErrorTypeDeclared) };
    if !fallible {
        return quote!(fn #name(#parameters) -> #ty { #copies #body });
    }
    quote! {
        fn #name(#parameters) -> __lr::Result<#ty, #error> {
            #copies
            #[allow(clippy::diverging_sub_expression)]
            let #value: #ty = #body;
            #[allow(unreachable_code)]
            __lr::Ok(#value)
        }
    }
}

fn used_by<'a>(context: &Context<'a>, action: &Action) -> Vec<Parameter<'a>> {
    parameters_used(
        context,
        &action.body,
        &action.parameters.iter().map(|(pattern, _)| pattern).collect::<Vec<&Code>>(),
    )
}

/// `token`, in parentheses if it is a `macro_rules!` fragment with an operator: the compiler forgets that it was one.
fn grouped(token: &Token, is_alone: bool) -> TokenTree {
    let Some(inside) = token.group(Delimiter::None).filter(|_| !is_alone) else { return token.tree.clone() };
    let count = |mark: char| -> usize { inside.iter().filter(|part| part.is_mark(mark)).count() };
    let has_operator: bool = "+-*/%^&|=".chars().any(|mark| count(mark) > 0)
        || count('<') != count('>')
        || inside.iter().any(|part| part.is_word("as"))
        || inside[0].is_mark('!');
    if has_operator {
        Group::new(Delimiter::Parenthesis, Code(inside.into()).stream()).into()
    } else {
        token.tree.clone()
    }
}

/// An action as the `match` arm that it looks like. As a function's body, a block would be a statement or draw a lint.
fn body(code: &Code) -> TokenStream {
    let body: TokenStream = code.0.iter().map(|token| grouped(token, code.0.len() == 1)).collect();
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

pub fn of_rules(context: &Context<'_>) -> TokenStream {
    let emit = |(index, action): (usize, &Action)| -> TokenStream {
        let patterns = action.parameters.iter().map(|(pattern, _)| pattern.stream());
        let types = action.parameters.iter().map(|&(_, ty)| context.ty(ty));
        let (name, own): (Ident, TokenStream) = (format_ident!("__action{index}"), quote!(#(#patterns: #types),*));
        let lints = context.ast.rules[action.rule]
            .attributes
            .iter()
            .filter(|attribute| !attribute.mentions("doc"))
            .map(Code::stream);
        let function: TokenStream = function(
            context,
            &name,
            &used_by(context, action),
            &own,
            action.result,
            &body(&action.body),
            context.fallible[index],
        );
        quote!(#(#lints)* #[inline] #function)
    };
    context.lowered.actions.iter().enumerate().map(emit).collect()
}

/// A call of the action with this index. It yields a `Result` if the action is fallible.
pub fn call(context: &Context<'_>, index: usize, arguments: &[TokenStream]) -> TokenStream {
    let (name, passed): (Ident, TokenStream) =
        (format_ident!("__action{index}"), pass(&used_by(context, &context.lowered.actions[index])));
    let convert: Option<TokenStream> = into_declared(context, context.fallible[index]);
    quote!(Self::#name(#passed #(#arguments),*) #convert)
}

/// What turns the result of an action into one with the grammar's error type.
fn into_declared(context: &Context<'_>, fallible: bool) -> Option<TokenStream> {
    (fallible && context.ast.error.is_none()).then(|| quote!(.map_err(NoErrorTypeDeclared::widen)))
}

/// The declaration of a token that has an action, that action, and the parameters that it uses.
fn token_action<'a>(
    context: &Context<'a>,
    token: &TokenInfo,
) -> Option<(&'a Declaration, &'a Code, Vec<Parameter<'a>>)> {
    let declaration: &Declaration = &context.ast.tokens.declarations[*token.declarations.first()?];
    let action: &Code = declaration.action.as_ref().filter(|_| token.value == TokenValue::Action)?;
    let guard = declaration.pattern.iter().flat_map(|(_, guard)| guard).flat_map(|guard| guard.0.iter());
    let seen: Code = Code(action.0.iter().chain(guard).cloned().collect());
    Some((declaration, action, parameters_used(context, &seen, &declaration.binding.iter().collect::<Vec<&Code>>())))
}

pub fn of_tokens(context: &Context<'_>) -> TokenStream {
    let emit = |(index, token): (usize, &TokenInfo)| -> Option<TokenStream> {
        let (declaration, action, used) = token_action(context, token)?;
        let (taken, text): (Ident, &TokenStream) = (local("token"), context.ty(TypeId::TEXT));
        let (own, body): (TokenStream, TokenStream) = match (&declaration.pattern, &context.ast.tokens.external) {
            (Some((pattern, guard)), Some(external)) => {
                let (pattern, external, action) = (pattern.stream(), external.stream(), body(action));
                // The guard chose this token already. It stays so that what it uses counts as used.
                let guard = guard.iter().map(Code::stream);
                let arms: TokenStream = quote!(#pattern #(if true || { #guard })* => #action, #[allow(unreachable_patterns)] _ => __lr::corrupt());
                (quote!(#taken: #external), quote!(match #taken { #arms }))
            }
            _ => {
                (declaration.binding.iter().map(Code::stream).map(|name| quote!(#name: #text)).collect(), body(action))
            }
        };
        let name: Ident = format_ident!("__token{index}");
        let function: TokenStream = function(context, &name, &used, &own, token.ty, &body, action.may_fail());
        // The driver shifts in several places, and an action that can fail, such as one that parses a number, is seldom small.
        Some(if action.may_fail() { quote!(#[inline(never)] #function) } else { quote!(#[inline] #function) })
    };
    context.lowered.tokens.iter().enumerate().filter_map(emit).collect()
}

/// The value of the token with this index, if it has an action. It may use `?`.
pub fn token_call(context: &Context<'_>, index: usize) -> Option<TokenStream> {
    let (declaration, action, used) = token_action(context, &context.lowered.tokens[index])?;
    let (name, passed, token): (Ident, TokenStream, Ident) =
        (format_ident!("__token{index}"), pass(&used), local("token"));
    let own: Option<TokenStream> = if declaration.pattern.is_some() {
        Some(quote!(#token.0))
    } else {
        declaration.binding.as_ref().map(|_| quote!(#token.get()))
    };
    let (value, propagate): (&TokenStream, Option<TokenStream>) =
        (&context.signature.value, action.may_fail().then(|| quote!(?)));
    let convert: Option<TokenStream> = into_declared(context, action.may_fail());
    Some(quote!(<#value>::#name(#passed #own) #convert #propagate))
}

/// `code` in a block that has the grammar's parameters in scope.
pub fn with_parameters(context: &Context<'_>, code: &Code) -> TokenStream {
    let used: Vec<Parameter<'_>> = parameters_used(context, code, &[]);
    let (names, types) = (used.iter().map(|(_, name, _)| identifier(name)), used.iter().map(|(.., ty)| ty.stream()));
    let (passed, code): (TokenStream, TokenStream) = (pass(&used), code.stream());
    quote!({ let (#(#names,)*): (#(#types,)*) = (#passed); #code })
}
