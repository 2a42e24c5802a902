//! What the user sees: the grammar's type, and a documented function for each `pub` rule.

use crate::context::Context;
use crate::signature::Signature;
use crate::spell::{can_be_function, identifier, number};
use crate::{parameters, syntax};
use lr_core::__private::lower::{TypeId, rules_named};
use lr_core::__private::syntax::rust::{Ast, Code, Header, Rule, join};
use lr_core::__private::{Map, Packed};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

pub fn definition(context: &Context<'_>) -> TokenStream {
    let Header { attributes, visibility, name, .. } = context.header;
    let Signature { declared, phantom, .. } = &context.signature;
    let summary: Option<TokenStream> =
        (!has_docs(attributes)).then(|| quote!(#[doc = "A grammar. Each of its functions makes a parser."]));
    let (attributes, visibility, name) = (attributes.iter().map(Code::stream), visibility.stream(), identifier(name));
    let fields: Option<TokenStream> = (!declared.is_empty()).then(|| quote!(<#declared>(#phantom)));
    quote! {
        #summary
        #(#attributes)*
        #[derive(::core::fmt::Debug, ::core::clone::Clone, ::core::marker::Copy)]
        #visibility struct #name #fields;
    }
}

fn has_docs(attributes: &[Code]) -> bool {
    attributes.iter().any(|attribute| attribute.mentions("doc"))
}

/// `packed` is empty after a mistake.
pub fn functions(context: &Context<'_>, packed: &Packed) -> TokenStream {
    let Context { ast, runtime, error, token, signature, .. } = context;
    let Signature { plain, grammar, value, elided, bounds, parameter_types, args_type, .. } = signature;
    let (parameters, held): (Vec<Ident>, Vec<TokenStream>) = parameters::of_entry(context.header);
    let mut listing: Listing<'_> = Listing::new(ast);
    let function = |(entry, &(index, ty)): (usize, &(usize, TypeId))| -> TokenStream {
        let rule: &Rule = &ast.rules[index];
        if !can_be_function(&rule.name) {
            return TokenStream::new();
        }
        let summary: String =
            if has_docs(&rule.attributes) { String::new() } else { format!(" A parser for `{}`.", rule.name.text) };
        let rules: String = listing.rules_of(index);
        let (attributes, visibility, name) =
            (rule.attributes.iter().map(Code::stream), rule.visibility.stream(), identifier(&rule.name));
        let (start, accessor, result): (Literal, Ident, &TokenStream) =
            (number(packed.starts.get(entry).map_or(0, |start| start.0)), context.accessor(ty), context.ty(ty));
        // A crate that forbids the lint cannot have it allowed, so that is done only for a name that draws it.
        let is_snake_case: bool = !rule.name.text.contains(char::is_uppercase) && !rule.name.text.contains("__");
        let allow: Option<TokenStream> = (!is_snake_case).then(|| quote!(#[allow(non_snake_case)]));
        let root: Option<TokenStream> = syntax::root(context, index);
        let finish: TokenStream =
            if ty == TypeId::UNIT { quote!(::core::mem::drop) } else { quote!(<#value>::#accessor) };
        quote! {
            #(#attributes)*
            #[doc = #summary]
            #[doc = ""]
            #[doc = #rules]
            #[inline]
            #allow
            #visibility fn #name<'input, #elided>(#(#parameters: #parameter_types),*) -> #runtime::Parser<'input, Self, #token, #result, #error, #args_type #root>
            where #bounds {
                __lr::parser(#start, #finish, (#(#held,)*))
            }
        }
    };
    let functions = context.lowered.entries.iter().enumerate().map(function);
    quote!(impl<#plain> #grammar { #(#functions)* })
}

/// Writes each rule once, under the first entry point that uses it.
struct Listing<'a> {
    ast: &'a Ast,
    indices: Map<&'a str, usize>,
    listed: Vec<bool>,
}

impl<'a> Listing<'a> {
    fn new(ast: &'a Ast) -> Self {
        let indices: Map<&str, usize> =
            ast.rules.iter().enumerate().map(|(index, rule)| (&*rule.name.text, index)).collect();
        Self { ast, indices, listed: ast.rules.iter().map(Rule::is_public).collect() }
    }

    fn rules_of(&mut self, entry: usize) -> String {
        let (mut order, mut text): (Vec<usize>, String) = (vec![entry], " ````text".into());
        let mut done: usize = 0;
        while let Some(&index) = order.get(done) {
            let rule: &Rule = &self.ast.rules[index];
            let parameters: String = if rule.parameters.is_empty() {
                String::new()
            } else {
                format!("<{}>", join(rule.parameters.iter().map(|name| &name.text), ", "))
            };
            text += &format!("\n {}{parameters} {{", rule.name.text);
            for alternative in &rule.alternatives {
                let symbols: String = join(alternative.symbols.iter().map(|(_, symbol)| symbol), " ");
                let bans =
                    alternative.not_first.iter().map(|(names, _)| format!("#[not_first({})] ", join(names, ", ")));
                let when: String =
                    alternative.conditions.iter().map(|it| format!("#[when({it})] ")).chain(bans).collect();
                text += &format!("\n     {when}{},", if symbols.is_empty() { "()" } else { &symbols });
            }
            text += "\n }";
            let named: Vec<usize> = rules_named(self.ast, index, &|name| self.indices.get(name).copied());
            order.extend(named.into_iter().filter(|&other| !std::mem::replace(&mut self.listed[other], true)));
            done += 1;
        }
        text + "\n ````"
    }
}
