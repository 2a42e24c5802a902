//! What the runtime needs to build lossless trees. lr-runtime's `Shapes` documents the format.

use crate::context::Context;
use crate::signature::Signature;
use lr_core::__private::{Shapes, Strings};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// The `Shaped` of a grammar that reads text. `shapes` is `None` after a mistake.
pub fn implementation(context: &Context<'_>, shapes: Option<&Shapes>) -> Option<TokenStream> {
    let Signature { plain, grammar, .. } = &context.signature;
    context.ast.tokens.external.is_none().then(|| {
        let value: TokenStream = shapes.map_or_else(|| quote!(__lr::Shapes::EMPTY), constant);
        quote!(impl<#plain> __lr::Shaped for #grammar { const SHAPES: &'static __lr::Shapes = &#value; })
    })
}

fn constant(shapes: &Shapes) -> TokenStream {
    let Shapes { names, roles, terminals, skips, entries, hooks, forms, first_runs, runs } = shapes;
    let [names, roles]: [TokenStream; 2] = [names, roles].map(strings);
    let [terminals, skips, entries, hooks, forms, first_runs, runs]: [Literal; 7] =
        [terminals, skips, entries, hooks, forms, first_runs, runs].map(|bytes| Literal::byte_string(bytes));
    quote!(__lr::Shapes {
        names: #names, roles: #roles, terminals: #terminals, skips: #skips, entries: #entries,
        hooks: #hooks, forms: #forms, first_runs: #first_runs, runs: #runs,
    })
}

fn strings(Strings { text, bounds }: &Strings) -> TokenStream {
    let bounds = Literal::byte_string(bounds);
    quote!(__lr::Strings { text: #text, bounds: #bounds })
}
