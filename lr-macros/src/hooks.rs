//! The reduce hooks: each takes its production's values off the stack, runs its actions, and puts the result back.
//!
//! Hooks whose symbols and rule have the same types share a function, which chooses among their actions. That is less for
//! the compiler to check, and where actions differ only in a constant, as those of operators do, the optimiser makes the
//! choice a lookup and not a jump. A function has few hooks, so an unoptimised parser's frame does not grow with its grammar.

use crate::actions;
use crate::context::Context;
use crate::report;
use crate::signature::Signature;
use crate::spell::{local, number};
use lr_core::__private::lower::{Build, Lowered, Recipe, TypeId};
use lr_core::__private::{LEAVES, Map, Packed, PackedHook, Production};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

/// The most hooks that share a function.
const MOST_SHARED: usize = 64;

pub struct Hooks {
    /// Associated functions of the stack's enum.
    pub functions: TokenStream,
    /// `Grammar::reduce`.
    pub dispatch: TokenStream,
}

struct Hook<'a> {
    cell: usize,
    recipe: &'a Recipe,
    packed: &'a PackedHook,
}

/// What the hooks of one function have in common.
#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Shape {
    /// The types that the stack holds for the production's symbols.
    types: Vec<TypeId>,
    /// The type that it holds for the rule.
    result: TypeId,
    is_hot: bool,
    runs_at_once: bool,
    runs_on_lookahead: bool,
}

/// All the hooks of one shape.
type Alike<'a> = (Shape, Vec<Hook<'a>>);

impl Hooks {
    /// The hot hooks are inlined into the driver, and the others share one call, which bounds the size of its function.
    pub fn new(context: &Context<'_>, packed: &Packed) -> Self {
        let [hook, entries, setting, state, stack, args, when, arm]: [Ident; 8] =
            ["hook", "entries", "setting", "state", "stack", "args", "when", "arm"].map(local);
        let Context { error, place, signature: Signature { value, args_type, elided, .. }, .. } = context;
        let head: TokenStream = quote! {
            (
                #hook: __lr::Hook, #entries: __lr::Entries<'__r, #value, #place>,
                #setting: __lr::Setting<'__r, #place>, #args: &mut #args_type,
            ) -> __lr::Result<__lr::Done<'__r>, (#error, __lr::Span)>
        };
        let always: TokenStream = quote!(#[cfg_attr(not(debug_assertions), inline(always))]);
        let mut functions = TokenStream::new();
        let mut arms = TokenStream::new();
        let mut cold_arms = TokenStream::new();
        let (shapes, has_valueless): (Vec<Alike<'_>>, bool) = sort(context, packed);
        for (shape, group) in
            shapes.iter().flat_map(|(shape, all)| all.chunks(MOST_SHARED).map(move |group| (shape, group)))
        {
            let name: Ident = format_ident!("__hook{}", group[0].cell);
            let inline: TokenStream = if shape.is_hot { always.clone() } else { quote!(#[inline(never)]) };
            let body: TokenStream = body(context, shape, group);
            let cells = group.iter().map(|hook| number(hook.cell));
            functions.extend(quote!(#inline fn #name<'__r, #elided> #head { #body }));
            if !shape.is_hot {
                cold_arms.extend(quote!(#(#cells)|* => Self::#name(#hook, #entries, #setting, #args),));
                continue;
            }
            let reduce: TokenStream = reduce(shape, group);
            let check: Option<TokenStream> = match (shape.runs_at_once, shape.runs_on_lookahead) {
                (false, _) => Some(quote!(if let __lr::When::AtOnce = #when { __lr::corrupt() })),
                (_, false) => Some(quote!(if let __lr::When::OnLookahead = #when { __lr::corrupt() })),
                _ => None,
            };
            let run: TokenStream = quote!(#reduce.run(__TABLES, <#value>::#name, #hook, #state, #stack, #args));
            arms.extend(quote!(#(#cells)|* => { #check #run }));
        }
        let first_cold: Option<&PackedHook> = packed.hooks.iter().find(|hook| !hook.is_hot);
        if let Some(first_cold) = first_cold.filter(|_| !cold_arms.is_empty()) {
            let first_cold: Literal = number(first_cold.hook.0);
            functions.extend(quote! {
                #[inline(never)]
                fn __cold<'__r, #elided> #head {
                    match #hook.0 { #cold_arms _ => __lr::Ok(#entries.symbols(#setting).finish(Self::Nothing)) }
                }
            });
            arms.extend(quote! {
                #first_cold.. => __lr::Reduce::of(__TABLES, #hook).run(__TABLES, <#value>::__cold, #hook, #state, #stack, #args),
            });
        }
        let others: TokenStream = if has_valueless {
            quote!(__lr::reduce_plain(__TABLES, #hook, #state, #stack, || __Value::Nothing))
        } else {
            quote!(__lr::corrupt())
        };
        let parameters: TokenStream = quote! {
            #hook: __lr::Hook, #state: __lr::State, #stack: &mut __lr::StackMut<'_, #value, #place>, #args: &mut #args_type
        };
        let result: TokenStream = quote!(__lr::Result<__lr::Move, __lr::Stop<#error>>);
        let leaf_runs: [usize; LEAVES] = leaf_runs(&shapes, packed);
        let dispatch: TokenStream = quote! {
            const LEAF_RUNS: [__lr::usize; #LEAVES] = [#(#leaf_runs),*];
            #always
            fn reduce(#when: __lr::When, #parameters) -> #result {
                let #arm = if let __lr::When::Leaf(#arm) = #when { #arm } else { #hook };
                match #arm.0 { #arms _ => #others }
            }
        };
        Self { functions, dispatch }
    }
}

/// `Grammar::LEAF_RUNS`. The leaves are the first hooks, so those of one shape are in its first function.
fn leaf_runs(shapes: &[Alike<'_>], packed: &Packed) -> [usize; LEAVES] {
    let leaves: &[PackedHook] = &packed.hooks[..packed.tables().leaves.iter().flatten().count()];
    let shape = |leaf: &PackedHook| -> Option<usize> {
        shapes.iter().position(|(_, hooks)| hooks.iter().any(|hook| hook.packed.hook == leaf.hook))
    };
    let mut runs: [usize; LEAVES] = [0; LEAVES];
    let mut first: usize = 0;
    for run in leaves.chunk_by(|one, next| shape(one) == shape(next)) {
        runs[first] = run.len();
        first += run.len();
    }
    runs
}

/// What the hooks of `group` do to the states, with as much of it constant as they have in common.
fn reduce(shape: &Shape, group: &[Hook<'_>]) -> TokenStream {
    let hook: Ident = local("hook");
    let length: Literal = number(shape.types.len());
    let &PackedHook { column, goto, .. } = group[0].packed;
    if group.iter().any(|other| other.packed.column != column) {
        return quote!(__lr::Reduce { length: #length, column: __TABLES.reduction(#hook).column, goto: __lr::None });
    }
    let goto: TokenStream =
        goto.map(|goto| goto.0).map_or_else(|| quote!(__lr::None), |goto| quote!(__lr::Some(__lr::Move(#goto))));
    quote!(__lr::Reduce { length: #length, column: #column, goto: #goto })
}

/// The hooks that have values, by their shape; and whether there are others.
fn sort<'a>(context: &Context<'a>, packed: &'a Packed) -> (Vec<Alike<'a>>, bool) {
    let lowered: &'a Lowered = context.lowered;
    let mut shapes: Map<Shape, Vec<Hook<'a>>> = Map::default();
    let mut has_valueless: bool = false;
    if let Some(grammar) = &lowered.grammar {
        for found in &packed.hooks {
            let production: &Production = grammar.production(found.production);
            if lowered.is_valueless(grammar, production) {
                has_valueless = true;
                continue;
            }
            let (types, result): (Vec<TypeId>, TypeId) = lowered.stored_types(grammar, production);
            let hook = Hook { cell: found.hook.0, recipe: &lowered.recipes[production.origin], packed: found };
            // Cold hooks are all called from one place.
            let is_hot: bool = found.is_hot;
            let (runs_at_once, runs_on_lookahead) = (found.runs_at_once || !is_hot, found.runs_on_lookahead || !is_hot);
            shapes.entry(Shape { types, result, is_hot, runs_at_once, runs_on_lookahead }).or_default().push(hook);
        }
    }
    shapes.sort_unstable_keys();
    (shapes.into_iter().collect(), has_valueless)
}

fn body(context: &Context<'_>, Shape { types, result, .. }: &Shape, group: &[Hook<'_>]) -> TokenStream {
    let [hook, entries, setting, symbols, value]: [Ident; 5] =
        ["hook", "entries", "setting", "symbols", "value"].map(local);
    let length: Literal = number(types.len());
    let mut code: TokenStream = quote!(let mut #symbols = #entries.exactly(#length, #setting););
    // Values that are not used are taken too, to be dropped.
    for (position, &ty) in types.iter().enumerate().filter(|&(_, &ty)| ty != TypeId::UNIT) {
        let [view, name]: [Ident; 2] = [context.view(ty), local(&format!("v{position}"))];
        let index: Literal = number(position);
        code.extend(quote!(let #name = #symbols.take(#index, Self::#view);));
    }
    let (cells, mut made) =
        (group.iter().map(|hook| number(hook.cell)), group.iter().map(|hook| made(context, types, hook.recipe)));
    let made: Option<TokenStream> = match group {
        [_] => made.next(),
        _ => {
            let (cells, last): (Vec<Literal>, Option<TokenStream>) =
                (cells.take(group.len() - 1).collect(), made.next_back());
            Some(quote!(match #hook.0 { #(#cells => #made,)* _ => #last }))
        }
    };
    let (ty, stored): (&TokenStream, TokenStream) = (context.ty(*result), context.store(*result, &quote!(#value)));
    quote!(#code let #value: #ty = #made; __lr::Ok(#symbols.finish(#stored)))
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
        Build::NextStart(position) | Build::LastEnd(position) => {
            let method: TokenStream =
                if matches!(build, Build::NextStart(_)) { quote!(next_start) } else { quote!(last_end) };
            let (symbols, position): (Ident, Literal) = (local("symbols"), number(*position));
            quote!(#symbols.#method(#position))
        }
        Build::Tuple(fields) => {
            let fields: Vec<TokenStream> = all(fields);
            quote!((#(#fields,)*))
        }
        Build::Option(parts) => {
            all(parts).first().map_or_else(|| quote!(__lr::None), |inner| quote!(__lr::Some(#inner)))
        }
        Build::Vec(parts) => {
            all(parts).iter().fold(quote!(__lr::Vec::new()), |list, item| quote!(__lr::pushed(#list, #item)))
        }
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
