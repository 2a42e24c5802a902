//! The symbols of a part, as a module with the part's name. Every mention of one leads there, from whatever file.

use super::shared::is_own;
use super::{links, symbols};
use crate::context::Context;
use crate::spell::identifier;
use lr_core::__private::lower::Outline;
use lr_core::__private::syntax::rust::{Code, Name, Role};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// The module of a part: what it defines itself, and all that it has from others.
pub fn module(context: &Context<'_>, outline: &Outline) -> TokenStream {
    let Context { ast, header, .. } = context;
    let spell = |name: &Name| -> Option<Ident> { is_own(ast, name.place).then(|| identifier(name)) };
    let is_replacement =
        |name: &Name| ast.rules.iter().any(|it| it.role == Role::Replaces && it.name.place == name.place);
    let own = symbols::all(context, outline).into_iter().filter(|(it, _)| is_own(ast, it.place) && !is_replacement(it));
    let mut imports = TokenStream::new();
    let symbols: TokenStream = own.map(|(name, it)| links::anchored(context, name, it, &mut imports)).collect();
    let flags: TokenStream = symbols::flags(ast, &spell).items();
    let (name, visibility, hidden) = (identifier(&header.name), header.visibility.stream(), super::hidden());
    let aliases: Vec<Ident> =
        (0..ast.uses.len()).map(|index| format_ident!("__{}{index}", *header.name.text)).collect();
    let paths = ast.uses.iter().map(Code::stream);
    let links: TokenStream = links::of_part(header, &aliases);
    quote! {
        #(#hidden #[allow(warnings)] pub use #paths as #aliases;)*
        #[allow(warnings, unused, nonstandard_style)]
        #visibility mod #name {
            pub mod symbols { #(pub use super::super::#aliases::symbols::*;)* #imports #symbols }
            pub mod flags { #(pub use super::super::#aliases::flags::*;)* #flags }
            #links
        }
    }
}
