//! Grammar symbols as Rust's: a function for each rule, token, precedence name, flag and parameter of a rule.
//!
//! It has the span of the user's word, as do its `mentions`, so definition, references, hover and renaming follow. A hover
//! shows its type as it is spelled, so that need not resolve here.

use super::hidden;
use super::mentions::{Mentions, detached, is_parameter};
use super::shared::{Shared, is_listing, named};
use crate::context::Context;
use crate::spell::{can_be_function, identifier};
use lr_core::__private::Set;
use lr_core::__private::lower::{BUILT_IN, Outline, TypeId};
use lr_core::__private::syntax::rust::{Ast, Code, Name, Role, Rule};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

/// Gives the identifier for a definition, or `None` to leave it out.
type Spell<'s> = &'s dyn Fn(&Name) -> Option<Ident>;

/// The functions of one module.
#[derive(Default)]
pub struct Module<'a> {
    names: Set<&'a str>,
    /// Each with the definition that it stands for, if the user wrote one.
    functions: Vec<(Option<&'a Name>, TokenStream)>,
}

impl<'a> Module<'a> {
    /// Adds the function of `name`, unless it has one. `rest` follows the name.
    fn add(&mut self, attributes: &[Code], name: &'a Name, spelled: Option<Ident>, rest: &TokenStream) {
        if let (true, Some(spelled)) = (self.names.insert(&name.text), spelled) {
            let attributes = attributes.iter().map(Code::stream);
            self.functions.push((Some(name), quote!(#(#attributes)* pub fn #spelled #rest;)));
        }
    }

    /// Adds the names in `precedence` that are not among `tokens`.
    fn add_levels(&mut self, ast: &'a Ast, tokens: &Set<&str>, spell: Spell<'_>) {
        for name in ast.levels.iter().flat_map(|level| &level.names).filter_map(named) {
            if !tokens.contains(&*name.text) {
                self.add(&[], name, spell(name), &quote!(()));
            }
        }
    }

    pub fn items(self) -> TokenStream {
        self.functions.into_iter().map(|(_, function)| function).collect()
    }
}

/// A symbol that is `shared` is defined in its part's module, so its function here is only there to be offered.
pub fn modules(
    context: &Context<'_>,
    outline: &Outline,
    shared: &Shared<'_>,
    mentions: &[Mentions<'_>],
    has_errors: bool,
) -> TokenStream {
    let ast: &Ast = context.ast;
    let unless_in = |shared: &Set<&str>, name: &Name| -> Option<Ident> {
        Some(if shared.contains(&*name.text) { detached(name) } else { identifier(name) })
    };
    let spell = |name: &Name| unless_in(&shared.symbols, name);
    let mut tokens: Module<'_> = tokens(context, outline, &spell);
    let mut precedence = Module::default();
    precedence.add_levels(ast, &tokens.names, &spell);
    let mut rules = Module::default();
    let mut parameters = TokenStream::new();
    for rule in ast.rules.iter().filter(|rule| can_be_function(&rule.name)) {
        // The function of a `pub` rule is only there to be offered, since its mentions lead to its entry function.
        let name: Option<Ident> = if rule.is_public() { Some(detached(&rule.name)) } else { spell(&rule.name) };
        rules.add(&rule.attributes, &rule.name, name, &signature(rule));
        if !rule.parameters.is_empty() {
            let module: Ident = detached(&rule.name);
            let names = rule.parameters.iter().filter(|name| can_be_function(name)).map(identifier);
            parameters.extend(quote!(pub mod #module { pub use super::super::rules::*; #(pub fn #names();)* }));
        }
    }
    for &(name, _) in BUILT_IN.iter().chain(&[("error", 0)]) {
        if !tokens.names.contains(name) && rules.names.insert(name) {
            let name = Ident::new(name, Span::call_site());
            rules.functions.push((None, quote!(pub fn #name();)));
        }
    }

    // A name that is unknown has its error already, and must not get another as an import.
    let hidden: TokenStream = hidden();
    let mut define = |name: &Name, is_known: bool| {
        if !is_known && !tokens.names.contains(&*name.text) {
            let name: Ident = detached(name);
            tokens.functions.push((None, quote!(#hidden pub fn #name();)));
        }
    };
    for mentions in mentions {
        mentions.tokens.iter().for_each(|name| define(name, false));
        mentions.precedence.iter().for_each(|name| define(name, precedence.names.contains(&*name.text)));
        for (rule, symbols) in if has_errors { &*mentions.rules } else { &[] } {
            for name in symbols {
                define(name, rules.names.contains(&*name.text) || is_parameter(rule, &name.text));
            }
        }
    }
    let mut flags: Module<'_> = flags(ast, &|name| unless_in(&shared.flags, name));
    for name in mentions.iter().flat_map(|mentions| &mentions.flags) {
        if flags.names.insert(&name.text) {
            let name: Ident = detached(name);
            flags.functions.push((None, quote!(#hidden pub fn #name();)));
        }
    }
    let [tokens, precedence, rules, flags]: [TokenStream; 4] = [tokens, precedence, rules, flags].map(Module::items);
    quote! {
        #hidden mod __grammar {
            pub mod tokens { #tokens }
            pub mod precedence { pub use super::tokens::*; #precedence }
            pub mod rules { pub use super::tokens::*; #rules }
            pub mod flags { #flags }
            pub mod parameters { #parameters }
        }
    }
}

/// Each token, name of a level and rule that is defined, with its function.
pub fn all<'a>(context: &Context<'a>, outline: &Outline) -> Vec<(&'a Name, TokenStream)> {
    let spell = |name: &Name| -> Option<Ident> { Some(identifier(name)) };
    let mut module: Module<'a> = tokens(context, outline, &spell);
    module.add_levels(context.ast, &module.names.clone(), &spell);
    for rule in context.ast.rules.iter().filter(|rule| rule.role != Role::Extends && can_be_function(&rule.name)) {
        module.add(&rule.attributes, &rule.name, spell(&rule.name), &signature(rule));
    }
    module.functions.into_iter().filter_map(|(name, function)| Some((name?, function))).collect()
}

pub fn flags<'a>(ast: &'a Ast, spell: Spell<'_>) -> Module<'a> {
    let mut module = Module::default();
    for name in ast.flags.iter().filter(|name| can_be_function(name)) {
        module.add(&[], name, spell(name), &quote!(()));
    }
    module
}

fn tokens<'a>(context: &Context<'a>, outline: &Outline, spell: Spell<'_>) -> Module<'a> {
    let mut module = Module::default();
    for declaration in context.ast.tokens.declarations.iter().filter(|declaration| !is_listing(declaration)) {
        let Some(name) = declaration.name.as_ref().and_then(named) else { continue };
        let result: TokenStream = match (&declaration.ty, outline.type_at(name.place)) {
            (Some(written), _) => written.stream(),
            (None, Some(TypeId::TEXT)) if context.ast.tokens.bytes => quote!(&'input [u8]),
            (None, Some(TypeId::TEXT)) => quote!(&'input str),
            (None, Some(TypeId::LITERAL)) => quote!(&'static str),
            (None, _) => quote!(()),
        };
        module.add(&declaration.attributes, name, spell(name), &quote!(() -> #result));
    }
    if let Some(layout) = &context.ast.tokens.layout {
        for (token, _) in layout.made() {
            let Some(name) = named(&token.name) else { continue };
            module.add(&[], name, spell(name), &quote!(()));
        }
    }
    module
}

/// What follows the name in the function of `rule`.
fn signature(rule: &Rule) -> TokenStream {
    let ty: TokenStream = rule.ty.as_ref().map_or_else(|| quote!(()), Code::stream);
    if rule.parameters.is_empty() {
        return quote!(() -> #ty);
    }
    // Parsed again, the type loses its spans, so that a parameter in it does not lead to these generics.
    let ty: TokenStream = ty.to_string().parse().unwrap_or_default();
    let parameters = rule.parameters.iter().filter(|name| can_be_function(name)).map(detached);
    quote!(<#(#parameters),*>() -> #ty)
}
