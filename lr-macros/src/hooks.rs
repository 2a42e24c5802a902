//! The reduce hooks: each takes its production's values off the stack, runs its actions, and puts the result back.
//!
//! Hooks whose symbols and rule have the same types share a function, which chooses among their actions. That is less for
//! the compiler to check, and where actions differ only in a constant, as those of operators do, the optimiser makes the
//! choice a lookup and not a jump. A function has few hooks, so an unoptimised parser's frame does not grow with its grammar.

use crate::actions;
use crate::context::{Context, local, number};
use crate::report;
use crate::signature::Signature;
use lr_core::__private::lower::{Build, Recipe, TypeId};
use lr_core::__private::{Packed, Production, Symbol};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use std::collections::BTreeMap;

/// With more hooks than this, the driver calls one copy of them and does not inline them all twice.
const MOST_INLINED: usize = 200;

/// The most hooks that share a function.
const MOST_SHARED: usize = 32;

pub struct Hooks {
    /// Associated functions of the stack's enum.
    pub functions: TokenStream,
    /// `Grammar::reduce`.
    pub dispatch: TokenStream,
}

struct Hook<'a> {
    cell: usize,
    recipe: &'a Recipe,
    column: usize,
}

/// The types that the stack holds for a production's symbols, and for its rule.
type Shape = (Vec<TypeId>, TypeId);

impl Hooks {
    pub fn new(context: &Context<'_>, packed: Option<&Packed>) -> Self {
        let [hook, state, stack, args]: [Ident; 4] = ["hook", "state", "stack", "args"].map(local);
        let Context { error, place, signature: Signature { value, args_type, elided, .. }, lowered, .. } = context;
        let mut shapes: BTreeMap<Shape, Vec<Hook<'_>>> = BTreeMap::new();
        let mut others: TokenStream = quote!(__lr::corrupt());
        for (packed, grammar) in packed.into_iter().zip(&lowered.grammar) {
            for found in &packed.hooks {
                let production: &Production = grammar.production(found.production);
                if lowered.is_valueless(grammar, production) {
                    others = quote!(__lr::reduce_plain(__TABLES, #hook, #state, #stack, __Value::Nothing));
                    continue;
                }
                let stored = |symbol: Symbol| -> TypeId { lowered.stored_type(grammar, symbol) };
                let shape: Shape =
                    (production.rhs.iter().copied().map(stored).collect(), stored(Symbol::Nonterminal(production.lhs)));
                shapes.entry(shape).or_default().push(Hook {
                    cell: found.code.0 as usize,
                    recipe: &lowered.recipes[production.origin],
                    column: found.column,
                });
            }
        }
        let [inline_each, inline_all]: [TokenStream; 2] = match shapes.values().map(Vec::len).sum() {
            0..=MOST_INLINED => [0, 1].map(|_| quote!(#[cfg_attr(not(debug_assertions), inline(always))])),
            _ => [quote!(#[inline]), quote!(#[inline(never)])],
        };
        let head: TokenStream = quote! {
            (#hook: __lr::usize, #state: __lr::usize, #stack: &mut __lr::Cursor<'_, #value, #place>, #args: &mut #args_type)
                -> __lr::Result<__lr::usize, __lr::Stop<#error>>
        };
        let (mut functions, mut arms): (TokenStream, TokenStream) = Default::default();
        let groups =
            shapes.iter().flat_map(|(shape, hooks)| hooks.chunks(MOST_SHARED).map(move |group| (shape, group)));
        for (index, (shape, group)) in groups.enumerate() {
            let (name, body, cells) = (
                format_ident!("__hook{index}"),
                body(context, shape, group),
                group.iter().map(|hook| number(hook.cell)),
            );
            functions.extend(quote!(#inline_each fn #name<#elided> #head { #body }));
            arms.extend(quote!(#(#cells)|* => <#value>::#name(#hook, #state, #stack, #args),));
        }
        Self { functions, dispatch: quote!(#inline_all fn reduce #head {  match #hook { #arms _ => #others } }) }
    }
}

fn body(context: &Context<'_>, (types, result): &Shape, group: &[Hook<'_>]) -> TokenStream {
    let [hook, state, stack, symbols, value]: [Ident; 5] = ["hook", "state", "stack", "symbols", "value"].map(local);
    let length: Literal = number(types.len());
    let mut code: TokenStream = if types.is_empty() {
        quote!(let #symbols = #stack.reduce_empty(#state)?;)
    } else {
        quote!(let mut #symbols = #stack.reduce(#length);)
    };
    // Values that are not used are taken too, to be dropped.
    for (position, &ty) in types.iter().enumerate().filter(|&(_, &ty)| ty != TypeId::UNIT) {
        let (accessor, name, index): (Ident, Ident, Literal) =
            (context.accessor(ty), local(&format!("v{position}")), number(position));
        code.extend(quote!(let #name = Self::#accessor(#symbols.take(#index));));
    }
    let (cells, mut made) =
        (group.iter().map(|hook| number(hook.cell)), group.iter().map(|hook| made(context, types, hook.recipe)));
    let made: Option<TokenStream> = match group {
        [_] => made.next(),
        _ => {
            let (cells, last): (Vec<Literal>, Option<TokenStream>) =
                (cells.take(group.len() - 1).collect(), made.next_back());
            Some(quote!(match #hook { #(#cells => #made,)* _ => #last }))
        }
    };
    let column: Literal = number(group[0].column);
    let column: TokenStream = if group.iter().all(|hook| hook.column == group[0].column) {
        quote!(#column)
    } else {
        quote!(__TABLES.hook(#hook).1)
    };
    let (ty, stored): (&TokenStream, TokenStream) = (context.ty(*result), context.store(*result, &quote!(#value)));
    quote!(#code let #value: #ty = #made; __lr::Ok(__TABLES.goto(#symbols.finish(#stored), #column)))
}

/// A block that runs the actions of `recipe`, and yields its value. Its symbols have these `types`.
fn made(context: &Context<'_>, types: &[TypeId], recipe: &Recipe) -> TokenStream {
    let mut code: TokenStream = TokenStream::new();
    recipe.walk(&mut |build| {
        if let &Build::Symbol(position) = build
            && types[position] == TypeId::UNIT
        {
            let name: Ident = local(&format!("v{position}"));
            code.extend(quote!(let #name = ();));
        }
    });
    for (index, call) in recipe.calls.iter().enumerate() {
        let arguments: Vec<TokenStream> = call.arguments.iter().map(|argument| expression(context, argument)).collect();
        let (name, mut result): (Ident, TokenStream) =
            (local(&format!("r{index}")), actions::call(context, call.action, &arguments));
        if context.fallible[call.action] {
            let span: TokenStream = expression(context, &call.span);
            result = quote!(__lr::locate(#result, #span)?);
        }
        if index + 1 == recipe.calls.len() && recipe.value == Build::Call(index) {
            return quote!({ #code #result });
        }
        code.extend(quote!(let #name = #result;));
    }
    let value: Option<TokenStream> = (recipe.value != Build::UNIT).then(|| expression(context, &recipe.value));
    quote!({ #code #value })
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
