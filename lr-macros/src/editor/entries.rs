//! The entry functions, with signatures to be read. A hover shows a type as it is spelled, so the runtime's are imported.

use super::links::anchored;
use crate::context::Context;
use crate::signature::Signature;
use crate::spell::{can_be_function, identifier};
use crate::{parameters, syntax};
use lr_core::__private::syntax::rust::{Code, Rule};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

pub fn functions(context: &Context<'_>) -> TokenStream {
    let Context { ast, header, runtime, signature, .. } = context;
    let Signature { plain, grammar, elided, bounds, parameter_types, .. } = signature;
    let rules = context.lowered.entries.iter().map(|&(index, _)| (index, &ast.rules[index]));
    let rules: Vec<(usize, &Rule)> = rules.filter(|(_, rule)| can_be_function(&rule.name)).collect();
    let written: Vec<&Code> = (rules.iter().flat_map(|(_, rule)| &rule.ty))
        .chain(header.parameters.iter().map(|parameter| &parameter.ty))
        .chain(header.generics.iter().flat_map(|generic| &generic.bounds))
        .chain(ast.error.iter().chain(&ast.tokens.external).chain(&header.predicates))
        .collect();
    let mut imports = TokenStream::new();
    // An import must not hide a type of the user's.
    let mut short = |module: TokenStream, name: &str| -> TokenStream {
        let is_taken: bool = *header.name.text == *name || written.iter().any(|code| code.mentions(name));
        let name: Ident = format_ident!("{name}");
        imports.extend((!is_taken).then(|| quote!(use #module::#name;)));
        if is_taken { quote!(#module::#name) } else { quote!(#name) }
    };
    let private: TokenStream = quote!(#runtime::__private);
    let parser: TokenStream = short(runtime.clone(), "Parser");
    let error: TokenStream =
        ast.error.as_ref().map_or_else(|| short(quote!(::core::convert), "Infallible"), Code::stream);
    let kind: TokenStream = short(private, if ast.tokens.external.is_some() { "Token" } else { "Text" });
    let token: TokenStream = match ast.tokens.external.as_ref().map(Code::stream) {
        Some(external) => quote!(#kind<#external>),
        None if ast.tokens.bytes => quote!(#kind<'input, [u8]>),
        None => quote!(#kind<'input, str>),
    };
    let option: TokenStream = short(quote!(::core::option), "Option");
    let mut held = TokenStream::new();
    for (parameter, ty) in header.parameters.iter().zip(parameter_types) {
        held.extend(if parameter.is_mut { quote!(#option<#ty>,) } else { quote!(#ty,) });
    }
    let (names, _): (Vec<Ident>, Vec<TokenStream>) = parameters::of_entry(header);
    let functions = rules.iter().map(|&(index, rule)| {
        let root: Option<TokenStream> = syntax::root(context, index);
        let docs = rule.attributes.iter().map(Code::stream);
        let (visibility, name): (TokenStream, Ident) = (rule.visibility.stream(), identifier(&rule.name));
        let untyped = || -> TokenStream { if rule.broken { quote!(__Unknown) } else { quote!(()) } };
        let result: TokenStream = rule.ty.as_ref().map_or_else(untyped, Code::stream);
        let function: TokenStream = quote! {
            #(#docs)*
            #visibility fn #name<'input, #elided>(#(#names: #parameter_types),*)
                -> #parser<'input, Self, #token, #result, #error, (#held) #root>
            where #bounds { loop {} }
        };
        anchored(context, &rule.name, function, &mut imports)
    });
    let functions: TokenStream = functions.collect();
    quote!(const _: () = { #imports impl<#plain> #grammar { #functions } };)
}
