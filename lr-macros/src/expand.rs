//! Puts the expansion together: the grammar's type, and all else in an unnamed constant.
//!
//! After a mistake the tables are empty and the hooks are missing, but the type, its entry functions and the actions are
//! all there. So one mistake is one error. rust-analyzer gets another expansion, from `editor`.

use crate::context::Context;
use crate::hooks::Hooks;
use crate::parts::{self, Gathered};
use crate::signature::Signature;
use crate::{actions, entries, recovery, report, streaming, support, syntax, tables, tokens};
use lr_core::__private::{Compiled, Place, Source, compile};
use proc_macro2::TokenStream;
use quote::quote;

pub fn expand(input: TokenStream) -> TokenStream {
    let Gathered { written, mut diagnostics, part } = match parts::gather(input, false) {
        Ok(gathered) => gathered,
        Err(call) => return call,
    };
    if let Some(part) = part {
        let messages: TokenStream = report::all(&diagnostics, &written.spans);
        return quote!(#messages #part);
    }
    let source = Source::new(written, &mut diagnostics);
    let line = |place: Place| -> usize { report::line(place, &source.spans) };
    let compiled: Compiled = compile(&source, &line, &mut diagnostics).unwrap_or_default();
    let messages: TokenStream = report::all(&diagnostics, &source.spans);
    let Some(header) = &source.ast.header else { return messages };
    let context: Context<'_> = Context::new(&source, header, false);
    let definition: TokenStream = entries::definition(&context);
    let types: Option<TokenStream> = syntax::module(&context, &compiled);
    let parser: TokenStream = parser(&context, &compiled);
    let entries: TokenStream = entries::functions(&context, &compiled.table);
    let lints = header.attributes.iter().filter(|attribute| !attribute.mentions("doc")).map(|lint| lint.stream());
    let runtime: &TokenStream = &context.runtime;
    let version: &str = env!("CARGO_PKG_VERSION");
    quote! {
        #messages
        #definition
        #types
        // The rules decide the signature of an action's function, so the user cannot follow advice about it.
        #[allow(clippy::too_many_arguments, clippy::boxed_local, clippy::unnecessary_box_returns)]
        #[allow(clippy::type_complexity, clippy::diverging_sub_expression, clippy::self_named_constructors)]
        #(#lints)*
        const _: () = {
            use #runtime::__private as __lr;
            const _: () = __lr::require_version(#version);
            #parser
            #entries
        };
    }
}

/// `compiled` is empty after a mistake.
pub fn parser(context: &Context<'_>, compiled: &Compiled) -> TokenStream {
    let Context { error, token, place, conversion, signature, .. } = context;
    let Signature { grammar, value, bounds, with_input, with_args, args_type, .. } = signature;
    let Hooks { functions, dispatch } = Hooks::new(context, &compiled.table);
    let tables: TokenStream = tables::items(context, compiled);
    let support: TokenStream = support::items(context);
    let values: TokenStream = context.value_enum();
    let accessors: TokenStream = context.accessors();
    let actions: TokenStream = actions::of_rules(context);
    let token_actions: TokenStream = actions::of_tokens(context);
    let token_methods: TokenStream = tokens::methods(context);
    let recovery: Option<TokenStream> = recovery::items(context);
    let error_source: Option<TokenStream> = recovery::error_source(context);
    let lexicon: TokenStream = tokens::lexicon(context, !compiled.lexer.is_empty());
    let streaming: Option<TokenStream> = streaming::items(context);
    let looks_ahead: Option<TokenStream> = context.ast.always_looks_ahead.then(|| {
        quote!(
            const ALWAYS_LOOKS_AHEAD: ::core::primitive::bool = true;
        )
    });
    quote! {
        #tables
        #support
        #values
        impl<#with_input> #value where #bounds {
            #accessors
            #token_actions
            #actions
            #functions
        }
        #[automatically_derived]
        impl<#with_args> __lr::Grammar<'input, #token, #error, #args_type> for #grammar where #bounds {
            type Value = #value;
            type SpanSlot = #place;
            type Conversion = #conversion;
            #looks_ahead
            #token_methods
            #error_source
            #recovery
            #dispatch
        }
        #lexicon
        #streaming
    }
}

#[cfg(test)]
mod tests {
    /// The length of the expansion of ten layers of operators, of which the first `public` are entry points.
    fn size(public: usize) -> usize {
        let layer = |n: usize| {
            let (visibility, next) = (if n < public { "pub" } else { "" }, n + 1);
            format!(
                r#"{visibility} e{n}: i64 {{ a:e{n} "+{n}" b:e{next} => a + b, a:e{n} "-{n}" b:e{next} => a - b, e{next} }}"#
            )
        };
        let text =
            format!(r#"grammar G; {} e10: i64 {{ "1" => 1, "(" e0 ")" }}"#, (0..10).map(layer).collect::<String>());
        let expansion = super::expand(text.parse().unwrap()).to_string();
        assert_eq!(expansion.matches("const __TABLES").count(), 1);
        assert_eq!(expansion.matches("__lr :: parser").count(), public);
        // A byte of a table counts as one, however it is escaped.
        expansion.replace(r"\0", "_").len() - 3 * expansion.matches(r"\x").count()
    }

    #[test]
    fn entry_points_share_one_table() {
        let (one, ten) = (size(1), size(10));
        assert!(ten * 10 < one * 13, "{one} {ten}");
    }
}
