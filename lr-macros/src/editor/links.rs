//! Links the names in a part to the grammar that uses it, so that renaming reaches what no `use` leads to: the callers of a
//! part's `pub` rule, and a mention of a name that some other block defines.
//!
//! The grammar's type gets a second function for each symbol, and each name of that symbol mentions it too. A part learns the
//! type from an `impl` in the grammar's expansion. With several grammars, or one in another crate, it finds none.

use super::mentions::{Mentions, is_parameter};
use super::shared::is_own;
use super::{MARKER, hidden, symbols};
use crate::context::Context;
use crate::spell::identifier;
use lr_core::__private::lower::{BUILT_IN, Outline};
use lr_core::__private::syntax::rust::{Code, Generic, GenericKind, Header, Name};
use lr_core::__private::{Map, Set};
use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};

/// The items of a part's module: a trait for its grammars to implement, and those of the parts with these `aliases`.
///
/// The constant has its default unless there is just one `impl`, and then no `impl` gives the type. rust-analyzer says
/// nothing of the names in a type that is missing, as it would in one that is ambiguous.
pub fn of_part(header: &Header, aliases: &[Ident]) -> TokenStream {
    let (user, definition): (Ident, TokenStream) = user_trait(header);
    quote! {
        pub mod users { #(pub use super::super::#aliases::users::*;)* #definition }
        const HAS_ONE_USER: bool = <() as users::#user<true>>::IS_ALONE;
        pub type User = <() as users::#user<HAS_ONE_USER>>::Grammar;
    }
}

/// The name and the definition of the trait of `part`. Other crates cannot see it, since they may not implement it.
fn user_trait(part: &Header) -> (Ident, TokenStream) {
    let name: Ident = format_ident!("UserOf{}", *part.name.text);
    let items: TokenStream = quote!(
        const IS_ALONE: bool = false;
        type Grammar;
    );
    (name.clone(), quote!(pub(crate) trait #name<const FOUND: bool> { #items }))
}

/// The items of a grammar that has parts. A `pub` rule has its function already.
pub fn of_grammar(context: &Context<'_>, outline: &Outline) -> Option<TokenStream> {
    let Context { ast, signature, .. } = context;
    if ast.parts.is_empty() {
        return None;
    }
    let public: Set<&str> = ast.rules.iter().filter(|rule| rule.is_public()).map(|rule| &*rule.name.text).collect();
    let (plain, grammar, hidden) = (&signature.plain, &signature.grammar, hidden());
    let functions = symbols::all(context, outline).into_iter().filter(|(name, _)| !public.contains(&*name.text));
    let mut imports = TokenStream::new();
    let functions: TokenStream =
        functions.map(|(name, function)| anchored(context, name, quote!(#hidden #function), &mut imports)).collect();
    let (paths, user) = (ast.uses.iter().map(Code::stream), any_instance(context));
    // Each trait is defined here too, to take the `impl` if the imports do not hide it with the real one.
    let (traits, stand_ins): (Vec<Ident>, Vec<TokenStream>) =
        ast.parts.iter().map(|(part, _)| user_trait(part)).unzip();
    Some(quote! {
        #imports
        impl<#plain> #grammar { #functions }
        #(#stand_ins)*
        const _: () = {
            #(use #paths::users::*;)*
            #(impl #traits<true> for () { const IS_ALONE: bool = true; type Grammar = #user; })*
        };
    })
}

/// A statement for each name of a symbol that stands in this block.
pub fn statements(context: &Context<'_>, outline: &Outline, mentions: [&Mentions<'_>; 2]) -> Option<TokenStream> {
    let Context { ast, header, .. } = context;
    if !header.is_part && ast.parts.is_empty() {
        return None;
    }
    let defined: Map<&str, &Name> =
        symbols::all(context, outline).into_iter().map(|(name, _)| (&*name.text, name)).collect();
    // A name that a part lacks is some other block's. One that a grammar lacks has its error already.
    let is_symbol = |name: &&Name| -> bool {
        let is_built_in: bool = *name.text == *"error" || BUILT_IN.iter().any(|&(word, _)| *name.text == *word);
        defined.contains_key(&*name.text) || header.is_part && !is_built_in && !name.text.contains(MARKER)
    };
    let mut names: Vec<&Name> = defined.values().copied().filter(|name| is_own(ast, name.place)).collect();
    for Mentions { precedence, tokens, amended, rules, .. } in mentions {
        let symbols = rules.iter().flat_map(|(rule, all)| all.iter().filter(|name| !is_parameter(rule, &name.text)));
        names.extend(symbols.chain(precedence).chain(tokens).chain(amended).copied().filter(is_symbol));
    }
    let part: Ident = identifier(&header.name);
    let user: TokenStream = if header.is_part { quote!(#part::User) } else { any_instance(context) };
    let names = names.into_iter().map(identifier);
    Some(quote!(type __User = #user; #(__User::#names;)*))
}

/// The `function` of the symbol `name`. If that is a part's, all its other tokens are moved to the word `part`.
///
/// Go to definition leads into a part only if the whole item is there, and takes two items for one if they have one extent.
/// A `$crate` cannot be moved, so it gets another name in `imports`.
pub fn anchored(context: &Context<'_>, name: &Name, function: TokenStream, imports: &mut TokenStream) -> TokenStream {
    let Context { ast, header, source, .. } = context;
    let holder = ast.parts.iter().find(|(_, place)| name.place.start < place.end).map_or(*header, |(part, _)| part);
    if !holder.is_part {
        return function;
    }
    let anchor: Span = source.spans[holder.name.place.start - 1];
    let alias: Ident = format_ident!("crate_of_{}", *name.text, span = anchor);
    let mut home: Option<TokenTree> = None;
    let mut is_name: bool = false;
    let place = |tree: TokenTree| -> TokenTree {
        let is_keyword: bool = matches!(&tree, TokenTree::Ident(word) if word == "fn");
        if std::mem::replace(&mut is_name, is_keyword) && matches!(tree, TokenTree::Ident(_)) {
            tree
        } else {
            moved(tree, &alias, &mut home)
        }
    };
    let function: TokenStream = function.into_iter().map(place).collect();
    imports.extend(home.map(|home| quote!(use #home as #alias;)));
    function
}

/// `tree` at the place of `alias`, which also stands for any `$crate` in it. `home` gets that `$crate`.
fn moved(mut tree: TokenTree, alias: &Ident, home: &mut Option<TokenTree>) -> TokenTree {
    match &tree {
        TokenTree::Group(group) => {
            let inside: TokenStream = group.stream().into_iter().map(|it| moved(it, alias, home)).collect();
            tree = Group::new(group.delimiter(), inside).into();
        }
        TokenTree::Ident(word) if word == "$crate" => *home = Some(std::mem::replace(&mut tree, alias.clone().into())),
        _ => {}
    }
    tree.set_span(alias.span());
    tree
}

/// The grammar's type, with arguments that only fill their places.
fn any_instance(context: &Context<'_>) -> TokenStream {
    let argument = |generic: &Generic| match generic.kind {
        GenericKind::Lifetime if &*generic.name.text == "input" => None,
        GenericKind::Lifetime => Some(quote!('static)),
        GenericKind::Type => Some(quote!(())),
        GenericKind::Constant => Some(quote!(0)),
    };
    let (name, arguments) = (identifier(&context.header.name), context.header.generics.iter().filter_map(argument));
    quote!(#name<#(#arguments),*>)
}
