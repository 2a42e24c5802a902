//! Each mention of a grammar symbol as an import of its function from `symbols`, which is the least text that Rust allows.
//!
//! Completion offers what is in the module that a mention is imported from.

use super::MARKER;
use super::shared::{self, Shared, is_listing, is_own, named};
use crate::context::Context;
use crate::spell::{can_be_function, identifier};
use lr_core::__private::Set;
use lr_core::__private::lower::BUILT_IN;
use lr_core::__private::syntax::rust::{Alternative, Ast, Flag, Name, Rule, SymbolKind, Token, TokenName};
use proc_macro2::{Ident, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::quote;

/// The names that a grammar mentions, by where they are looked up.
#[derive(Default)]
pub struct Mentions<'a> {
    pub precedence: Vec<&'a Name>,
    pub tokens: Vec<&'a Name>,
    pub flags: Vec<&'a Name>,
    /// The rules after `extend` and `replace`.
    pub amended: Vec<&'a Name>,
    /// Each rule, with the symbols of its alternatives.
    pub rules: Vec<(&'a Rule, Vec<&'a Name>)>,
}

impl<'a> Mentions<'a> {
    /// Those in the alternatives whose start is a guess, or else all the others.
    pub fn new(ast: &'a Ast, guessed: bool) -> Self {
        let mut mentions = Self::default();
        if !guessed {
            mentions.add_declarations(ast);
            for names in [&mut mentions.precedence, &mut mentions.tokens, &mut mentions.amended] {
                names.retain(|name| is_own(ast, name.place));
            }
        }
        for rule in &ast.rules {
            let mut symbols: Vec<&Name> = Vec::new();
            for alternative in &rule.alternatives {
                if alternative.is_guess == guessed && is_own(ast, alternative.place) {
                    mentions.add_alternative(alternative, &mut symbols);
                }
            }
            mentions.rules.push((rule, symbols));
        }
        mentions
    }

    fn add_declarations(&mut self, Ast { tokens, levels, amended, .. }: &'a Ast) {
        self.amended.extend(amended.iter().filter(|name| can_be_function(name)));
        for level in levels {
            add(&mut self.precedence, &level.names);
            self.precedence.extend(level.anchor.iter().filter_map(|(_, token)| named(token)));
        }
        for declaration in &tokens.declarations {
            if is_listing(declaration) {
                add(&mut self.tokens, declaration.name.as_slice());
            }
        }
        let Some(layout) = &tokens.layout else { return };
        for end in layout.newlines.iter().chain(&layout.implied) {
            add(&mut self.tokens, &end.after);
            add(&mut self.tokens, &end.before);
            self.tokens.extend(named(&end.token.name));
        }
        for pair in layout.brackets.iter().chain(&layout.braces) {
            add(&mut self.tokens, pair);
        }
    }

    fn add_alternative(&mut self, alternative: &'a Alternative, symbols: &mut Vec<&'a Name>) {
        add(&mut self.precedence, alternative.precedence.as_slice());
        for (preference, _) in &alternative.prefers {
            add(&mut self.tokens, &preference.tokens);
        }
        for (preference, _) in &alternative.forks {
            add(&mut self.tokens, preference.as_ref().map_or(&[], |preference| &preference.tokens));
        }
        for (tokens, _) in &alternative.not_first {
            add(&mut self.tokens, tokens);
        }
        symbols.extend(alternative.conditions.iter().filter_map(|condition| condition.parameter()));
        self.add_flags(alternative.flag_tests());
        for (_, symbol) in &alternative.symbols {
            symbol.walk(&mut |inner| {
                self.add_flags(&inner.flags);
                if let SymbolKind::Name(name, _) = &inner.kind
                    && can_be_function(name)
                {
                    symbols.push(name);
                }
            });
        }
    }

    fn add_flags(&mut self, flags: impl IntoIterator<Item = &'a Flag>) {
        self.flags.extend(flags.into_iter().map(|flag| &flag.name).filter(|name| can_be_function(name)));
    }

    /// The body of a function that has them all. One of a `pub` rule leads to its entry function, and one of
    /// a part's symbol to that part's module.
    pub fn statements(&self, context: &Context<'_>, shared: &Shared<'_>) -> TokenStream {
        // Completion ranks what a list imports last, and the built-in rules should come no sooner than the user's.
        let built_in = BUILT_IN.iter().map(|&(name, _)| Ident::new(name, Span::call_site()));
        let built_in: TokenStream = quote!(error, #(#built_in),*);
        let mut plain: Vec<TokenTree> = Vec::new();
        let mut templates = TokenStream::new();
        let mut entries: Vec<Ident> = Vec::new();
        let public: Vec<&Rule> = context.ast.rules.iter().filter(|rule| rule.is_public()).collect();
        let mut of_parts: Vec<&Name> =
            self.amended.iter().copied().filter(|it| shared.symbols.contains(&*it.text)).collect();
        for (rule, symbols) in &self.rules {
            let mut own: Vec<TokenTree> = Vec::new();
            for name in symbols {
                let is_global: bool = !is_parameter(rule, &name.text);
                let is_shared: bool = is_global && shared.symbols.contains(&*name.text);
                let is_entry: bool = is_global && !is_shared && public.iter().any(|it| it.name.text == name.text);
                of_parts.extend(is_shared.then_some(name));
                entries.extend(is_entry.then(|| identifier(name)));
                let is_apart: bool = is_entry || is_shared || is_global && is_linked(context, name);
                push(&mut own, if is_apart { detached(name) } else { identifier(name) }.into());
            }
            if rule.parameters.is_empty() {
                plain.append(&mut own);
            } else if can_be_function(&rule.name) {
                add_parameters_in_type(rule, &mut own);
                let module: Ident = detached(&rule.name);
                let own = TokenStream::from_iter(own);
                templates.extend(quote!(use __grammar::parameters::#module::{#own #built_in};));
            }
        }
        let [precedence, tokens]: [TokenStream; 2] =
            [&self.precedence, &self.tokens].map(|names| imports(context, names, &shared.symbols, &mut of_parts));
        let mut flags_of_parts: Vec<&Name> = Vec::new();
        let flags: TokenStream = imports(context, &self.flags, &shared.flags, &mut flags_of_parts);
        let of_parts = [(quote!(symbols), of_parts), (quote!(flags), flags_of_parts)]
            .map(|(module, names)| shared::mentions(context, &module, &names));
        let plain = TokenStream::from_iter(plain);
        let grammar: &TokenStream = &context.signature.grammar;
        quote! {
            use __grammar::precedence::{#precedence};
            use __grammar::tokens::{#tokens};
            { use __grammar::flags::{#flags}; }
            use __grammar::rules::{#plain #built_in};
            #templates
            #(<#grammar>::#entries;)*
            #(#of_parts)*
        }
    }
}

fn add<'a>(names: &mut Vec<&'a Name>, tokens: &'a [TokenName]) {
    names.extend(tokens.iter().filter_map(named));
}

/// The list that imports `names`. Those that are `shared` are only stand-ins there, and are added to `of_parts`.
fn imports<'a>(
    context: &Context<'_>,
    names: &[&'a Name],
    shared: &Set<&str>,
    of_parts: &mut Vec<&'a Name>,
) -> TokenStream {
    let mut list: Vec<TokenTree> = Vec::new();
    for name in names {
        let is_shared: bool = shared.contains(&*name.text);
        of_parts.extend(is_shared.then_some(name));
        push(&mut list, if is_shared || is_linked(context, name) { detached(name) } else { identifier(name) }.into());
    }
    TokenStream::from_iter(list)
}

/// Whether a mention of `name` leads somewhere only through `links`, even if no part here defines it.
fn is_linked(context: &Context<'_>, name: &Name) -> bool {
    context.header.is_part && !name.text.contains(MARKER)
}

fn push(list: &mut Vec<TokenTree>, name: TokenTree) {
    list.push(name);
    list.push(Punct::new(',', Spacing::Alone).into());
}

pub fn is_parameter(rule: &Rule, word: &str) -> bool {
    rule.parameters.iter().any(|parameter| *parameter.text == *word)
}

fn add_parameters_in_type(rule: &Rule, list: &mut Vec<TokenTree>) {
    let Some(ty) = &rule.ty else { return };
    let mut after_colon: bool = false;
    ty.any(&mut |tokens| {
        let token: &Token = &tokens[0];
        if !after_colon && token.word().is_some_and(|word| is_parameter(rule, word)) {
            push(list, token.tree.clone());
        }
        after_colon = token.is_mark(':');
        false
    });
}

/// `name` without the user's span. Nothing leads to it, and renaming leaves it out.
pub fn detached(name: &Name) -> Ident {
    identifier(&Name { span: Span::call_site(), ..name.clone() })
}
