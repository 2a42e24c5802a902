//! The reduce hooks: each takes its production's values off the stack, runs its actions, and puts the result back.
//!
//! A hook is a function of its own, so that an unoptimised parser's frame does not grow with its grammar.

use crate::actions;
use crate::context::{Context, local, number};
use crate::report;
use lr_core::__private::lower::{Build, Recipe, TypeId};
use lr_core::__private::{Grammar, Packed, Production, Symbol};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use std::collections::BTreeSet;

/// With more hooks than this, the driver calls one copy of them and does not inline them all twice.
const MOST_INLINED: usize = 200;

pub struct Hooks {
    /// Associated functions of the stack's enum.
    pub functions: TokenStream,
    /// `Grammar::reduce`.
    pub dispatch: TokenStream,
}

impl Hooks {
    pub fn new(context: &Context<'_>, packed: Option<&Packed>) -> Self {
        let [hook, state, stack, args]: [Ident; 4] = ["hook", "state", "stack", "args"].map(local);
        let Context { error, place, signature, .. } = context;
        let (value, args_type): (&TokenStream, &TokenStream) = (&signature.value, &signature.args_type);
        let returns: TokenStream = quote!(__lr::Result<__lr::usize, __lr::Stop<#error>>);
        let elided: &TokenStream = &signature.elided;
        let (mut functions, mut arms, mut count): (TokenStream, TokenStream, usize) = Default::default();
        let mut others: TokenStream = quote!(__lr::corrupt());
        let found = packed.zip(context.lowered.grammar.as_ref());
        let is_small: bool = packed.is_none_or(|packed| packed.hooks.len() <= MOST_INLINED);
        let inline: TokenStream =
            if is_small { quote!(#[cfg_attr(not(debug_assertions), inline(always))]) } else { quote!(#[inline]) };
        for (grammar, &(cell, id, column)) in
            found.iter().flat_map(|&(packed, grammar)| packed.hooks.iter().map(move |hook| (grammar, hook)))
        {
            let production: &Production = grammar.production(id);
            if context.lowered.is_valueless(grammar, production) {
                others = quote!(__lr::reduce_plain(__TABLES, #hook, #state, #stack, __Value::Nothing));
                continue;
            }
            let (name, cell, body) =
                (format_ident!("__hook{count}"), number(cell), body(context, grammar, production, column));
            functions.extend(quote! {
                #inline
                fn #name<#elided>(#state: __lr::usize, #stack: &mut __lr::Cursor<'_, Self, #place>, #args: &mut #args_type) -> #returns { #body }
            });
            arms.extend(quote!(#cell => <#value>::#name(#state, #stack, #args),));
            count += 1;
        }
        let inline: TokenStream = if count <= MOST_INLINED {
            quote!(#[cfg_attr(not(debug_assertions), inline(always))])
        } else {
            quote!(#[inline(never)])
        };
        let dispatch: TokenStream = quote! {
            #inline
            fn reduce(#hook: __lr::usize, #state: __lr::usize, #stack: &mut __lr::Cursor<'_, #value, #place>, #args: &mut #args_type) -> #returns {
                match #hook { #arms _ => #others }
            }
        };
        Self { functions, dispatch }
    }
}

fn body(context: &Context<'_>, grammar: &Grammar, production: &Production, column: usize) -> TokenStream {
    let [state, stack, symbols]: [Ident; 3] = ["state", "stack", "symbols"].map(local);
    let recipe: &Recipe = &context.lowered.recipes[production.origin];
    let length: Literal = number(production.rhs.len());
    let mut code: TokenStream = if production.rhs.is_empty() {
        quote!(let #symbols = #stack.reduce_empty(#state)?;)
    } else {
        quote!(let mut #symbols = #stack.reduce(#length);)
    };
    let mut used: BTreeSet<usize> = BTreeSet::new();
    recipe.walk(&mut |build| {
        if let Build::Symbol(position) | Build::Field(position, _) = build {
            used.insert(*position);
        }
    });
    // Values that are not used are taken too, to be dropped.
    for (position, &symbol) in production.rhs.iter().enumerate() {
        let (ty, name, index) =
            (context.lowered.stored_type(grammar, symbol), local(&format!("v{position}")), number(position));
        if ty != TypeId::UNIT {
            let accessor: Ident = context.accessor(ty);
            code.extend(quote!(let #name = Self::#accessor(#symbols.take(#index));));
        } else if used.contains(&position) {
            code.extend(quote!(let #name = ();));
        }
    }
    for (index, call) in recipe.calls.iter().enumerate() {
        let arguments: Vec<TokenStream> = call.arguments.iter().map(|argument| expression(context, argument)).collect();
        let (name, mut result): (Ident, TokenStream) =
            (local(&format!("r{index}")), actions::call(context, call.action, &arguments));
        if context.fallible[call.action] {
            let span: TokenStream = expression(context, &call.span);
            result = quote!(__lr::locate(#result, #span)?);
        }
        code.extend(quote!(let #name = #result;));
    }
    let ty: TypeId = context.lowered.stored_type(grammar, Symbol::Nonterminal(production.lhs));
    let (name, column): (Ident, Literal) = (local("value"), number(column));
    let value: TokenStream = context.store(ty, &expression(context, &recipe.value));
    quote!(#code let #name = #value; __lr::Ok(__TABLES.goto(#symbols.finish(#name), #column)))
}

fn expression(context: &Context<'_>, build: &Build) -> TokenStream {
    let all = |parts: &[Build]| -> Vec<TokenStream> { parts.iter().map(|part| expression(context, part)).collect() };
    let variable = |prefix: &str, index: usize| -> TokenStream {
        let name: Ident = local(&format!("{prefix}{index}"));
        quote!(#name)
    };
    match build {
        Build::Symbol(position) => variable("v", *position),
        Build::Call(index) => variable("r", *index),
        Build::Field(position, field) => {
            let (tuple, field): (TokenStream, Literal) = (variable("v", *position), number(*field));
            quote!(#tuple.#field)
        }
        Build::Literal(text) => quote!(#text),
        Build::Span(start, end) => {
            let (symbols, start, end): (Ident, Literal, Literal) = (local("symbols"), number(*start), number(*end));
            quote!(#symbols.span(#start, #end))
        }
        Build::Tuple(fields) => {
            let fields: Vec<TokenStream> = all(fields);
            quote!((#(#fields,)*))
        }
        Build::Option(parts) => {
            all(parts).first().map_or_else(|| quote!(__lr::None), |inner| quote!(__lr::Some(#inner)))
        }
        Build::Vec(parts) => all(parts)
            .first()
            .map_or_else(|| quote!(__lr::Vec::new()), |item| quote!(__lr::pushed(__lr::Vec::new(), #item))),
        Build::Push(parts) => {
            let parts: Vec<TokenStream> = all(parts);
            quote!(__lr::pushed(#(#parts),*))
        }
        Build::Check(ty, place, parts) => {
            // The compiler underlines an expression from its first token to its last, which here are the alternative's.
            let (first, last): (Span, Span) = report::ends(*place, &context.source.spans);
            let (ty, inner, name): (&TokenStream, Vec<TokenStream>, Ident) =
                (context.ty(*ty), all(parts), local("value"));
            let (head, tail): (Ident, TokenStream) = (Ident::new("__symbols", first), quote_spanned!(last=> .0));
            quote!({ let #head = (#(#inner,)*); let #name: #ty = #head #tail; #name })
        }
    }
}
