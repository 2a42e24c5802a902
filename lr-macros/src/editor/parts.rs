//! The symbols of a part, as a module with the part's name. Every mention of one leads there, from whatever file.

use super::mentions::{is_listing, named};
use super::symbols::{self, Module};
use crate::context::Context;
use crate::spell::{can_be_function, identifier};
use lr_core::__private::lower::Outline;
use lr_core::__private::syntax::rust::{Ast, Code, Layout, Name, Role};
use lr_core::__private::{Place, Set};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// The names that some part's module defines.
#[derive(Default)]
pub struct Shared<'a> {
    /// Rules, tokens and names of levels.
    pub symbols: Set<&'a str>,
    pub flags: Set<&'a str>,
}

impl<'a> Shared<'a> {
    pub fn new(ast: &'a Ast) -> Self {
        if ast.parts.is_empty() && !ast.is_part() {
            return Self::default();
        }
        let is_shared = |name: &&Name| -> bool { ast.is_part() || !is_own(ast, name.place) };
        let rules = ast.rules.iter().filter(|rule| rule.role == Role::Defines).map(|rule| &rule.name);
        let declared = ast.tokens.declarations.iter().filter(|it| !is_listing(it)).flat_map(|it| &it.name);
        let made = ast.tokens.layout.iter().flat_map(Layout::made).map(|(token, _)| &token.name);
        let tokens: Vec<&Name> = declared.chain(made).filter_map(named).collect();
        let levels = ast.levels.iter().flat_map(|level| &level.names).filter_map(named);
        let levels = levels.filter(|name| tokens.iter().all(|token| token.text != name.text));
        let replaced = ast.rules.iter().filter(|rule| rule.role == Role::Replaces).map(|rule| &rule.name);
        let replaced = replaced.filter(|name| ast.amended.iter().any(|amended| amended.place == name.place));
        let symbols = rules.chain(tokens.iter().copied()).chain(levels).filter(is_shared).chain(replaced);
        let flags = ast.flags.iter().filter(is_shared);
        Self { symbols: symbols.map(|name| &*name.text).collect(), flags: flags.map(|name| &*name.text).collect() }
    }
}

/// Whether `place` is in the `grammar!` itself, and not in a part that it uses.
pub fn is_own(ast: &Ast, place: Place) -> bool {
    ast.parts.last().is_none_or(|(_, last)| last.end <= place.start)
}

/// Statements that mention `names`, which are in this `module` of some part.
pub fn mentions(context: &Context<'_>, module: &TokenStream, names: &[&Name]) -> Option<TokenStream> {
    let own: Option<TokenStream> =
        context.header.is_part.then(|| identifier(&context.header.name)).map(|it| quote!(#it));
    let paths = own.clone().into_iter().chain(context.ast.uses.iter().filter(|_| own.is_none()).map(Code::stream));
    let mentions = names.iter().map(|name| identifier(name));
    (!names.is_empty()).then(|| quote!({ #(use #paths::#module::*;)* #(#mentions;)* }))
}

/// The module of a part: what it defines itself, and all that it has from others.
pub fn module(context: &Context<'_>, outline: &Outline) -> TokenStream {
    let Context { ast, header, .. } = context;
    let spell = |name: &Name| -> Option<Ident> { is_own(ast, name.place).then(|| identifier(name)) };
    let mut symbols: Module<'_> = symbols::tokens(context, outline, &spell);
    symbols.add_levels(ast, &symbols.names.clone(), &spell);
    for rule in ast.rules.iter().filter(|rule| rule.role == Role::Defines && can_be_function(&rule.name)) {
        symbols.add(&rule.attributes, &rule.name.text, spell(&rule.name), &symbols::signature(rule));
    }
    let [symbols, flags]: [TokenStream; 2] = [symbols, symbols::flags(ast, &spell)].map(Module::items);
    let (name, visibility, hidden) = (identifier(&header.name), header.visibility.stream(), super::hidden());
    let aliases: Vec<Ident> =
        (0..ast.uses.len()).map(|index| format_ident!("__{}{index}", *header.name.text)).collect();
    let paths = ast.uses.iter().map(Code::stream);
    quote! {
        #(#hidden #[allow(warnings)] pub use #paths as #aliases;)*
        #[allow(warnings, unused, nonstandard_style)]
        #visibility mod #name {
            pub mod symbols { #(pub use super::super::#aliases::symbols::*;)* #symbols }
            pub mod flags { #(pub use super::super::#aliases::flags::*;)* #flags }
        }
    }
}
