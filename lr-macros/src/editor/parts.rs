//! The symbols of a part, as a module with the part's name. Every mention of one leads there, from whatever file.

use super::shared::is_own;
use super::symbols::{self, Module};
use crate::context::Context;
use crate::spell::{can_be_function, identifier};
use lr_core::__private::lower::Outline;
use lr_core::__private::syntax::rust::{Code, Name, Role};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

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
