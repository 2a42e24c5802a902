//! The user's Rust: a function for the actions of each rule, and one for those of the tokens.
//!
//! After a keystroke, rust-analyzer infers the types of only that one function.

use super::shared::is_own;
use crate::context::Context;
use crate::parameters::reborrowed;
use crate::spell::identifier;
use lr_core::__private::Place;
use lr_core::__private::lower::{Outline, TypeId};
use lr_core::__private::syntax::rust::{Alternative, Code, Declaration, Rule, Token};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// Writes the functions of one `impl`.
pub struct Functions<'a> {
    context: &'a Context<'a>,
    outline: &'a Outline,
    /// The grammar's parameters, as those of a function.
    parameters: TokenStream,
    /// Statements that make them what an action sees.
    lent: TokenStream,
    /// The type of what a mistake hid.
    unknown: TokenStream,
    pub list: Vec<TokenStream>,
}

impl<'a> Functions<'a> {
    pub fn new(context: &'a Context<'a>, outline: &'a Outline) -> Self {
        let mut parameters = TokenStream::new();
        let mut lent = TokenStream::new();
        for parameter in context.header.parameters.iter().filter(|parameter| &*parameter.name.text != "_") {
            let name: Ident = identifier(&parameter.name);
            let ty: TokenStream =
                if parameter.is_reference() { reborrowed(&parameter.ty) } else { parameter.ty.stream() };
            parameters.extend(quote!(#name: #ty,));
            if !parameter.is_reference() && !parameter.is_mut {
                lent.extend(quote!(let #name = __Lent(&mut #name).__get();));
            }
        }
        Self { context, outline, parameters, lent, unknown: quote!(__Unknown), list: Vec::new() }
    }

    /// Adds a function in which the grammar's parameters are in scope.
    ///
    /// Its statements cannot be reached, so their types are checked and their borrows are not.
    pub fn add(&mut self, result: &TokenStream, statements: Vec<TokenStream>) {
        let name: Ident = format_ident!("__part{}", self.list.len());
        let Self { parameters, lent, .. } = self;
        self.list.push(if statements.is_empty() {
            quote!(fn #name() -> #result;)
        } else {
            let statements = TokenStream::from_iter(statements);
            quote!(fn #name(#parameters) -> #result { loop {} #lent #statements })
        });
    }

    pub fn add_tokens(&mut self) {
        let declarations = self.context.ast.tokens.declarations.iter();
        let is_own = |it: &&Declaration| it.place().is_none_or(|place| is_own(self.context.ast, place));
        self.add(&quote!(()), declarations.filter(is_own).map(|declaration| self.token(declaration)).collect());
    }

    pub fn add_rule(&mut self, rule: &Rule) {
        let ty: TokenStream = match &rule.ty {
            Some(written) if rule.parameters.is_empty() => written.stream(),
            _ => self.type_at(rule.name.place).clone(),
        };
        let own = rule.alternatives.iter().filter(|alternative| is_own(self.context.ast, alternative.place));
        let actions: Vec<TokenStream> = own.filter_map(|it| self.action(it, &ty)).collect();
        self.add(&ty, actions);
    }

    fn type_at(&self, place: Place) -> &TokenStream {
        self.outline.type_at(place).map_or(&self.unknown, |ty| self.context.ty(ty))
    }

    fn action(&self, alternative: &Alternative, ty: &TokenStream) -> Option<TokenStream> {
        let action: &Code = alternative.action.as_ref()?;
        let mut bindings: Vec<TokenStream> = Vec::new();
        if let Some(span) = &alternative.span {
            bindings.push(binding(span, self.context.ty(TypeId::SPAN)));
        }
        for (pattern, symbol) in &alternative.symbols {
            if let Some(pattern) = pattern {
                bindings.push(binding(pattern, self.type_at(symbol.place)));
            }
        }
        let bindings = TokenStream::from_iter(bindings);
        let body: TokenStream = body(action);
        Some(if action.may_fail() { self.fallible(&bindings, ty, &body) } else { quote!({ #bindings return (#body) }) })
    }

    /// A statement for an action that may leave with an error.
    fn fallible(&self, bindings: &TokenStream, ty: &TokenStream, body: &TokenStream) -> TokenStream {
        let error: &TokenStream = &self.context.error;
        quote!(|| -> __lr::Result<#ty, #error> { #bindings __lr::Ok((#body)) };)
    }

    fn token(&self, declaration: &Declaration) -> TokenStream {
        let Declaration { ty, pattern, scan, missing, .. } = declaration;
        let action: Option<&Code> = declaration.action.as_ref().or(declaration.salvaged.as_ref());
        let mut body: TokenStream = body(action.unwrap_or(&Code::default()));
        if let (Some((pattern, guard)), Some(external)) = (pattern, &self.context.ast.tokens.external) {
            let (pattern, external): (TokenStream, TokenStream) = (pattern.stream(), external.stream());
            let guard = guard.iter().map(Code::stream);
            let token: TokenStream = quote!(::core::convert::identity::<#external>(loop {}));
            body = quote!(match #token { #pattern #(if (#guard))* => (#body), _ => loop {} });
        } else if action.is_none() && ty.is_none() && scan.is_none() && missing.is_none() {
            return TokenStream::new();
        }
        let text: &TokenStream = self.context.ty(TypeId::TEXT);
        let text: TokenStream = if declaration.binds_span { quote!((#text, __lr::Span)) } else { text.clone() };
        let bindings: TokenStream = declaration.binding.as_ref().map_or_else(TokenStream::new, |it| binding(it, &text));
        let [scan, missing]: [Option<TokenStream>; 2] = [scan, missing].map(|code| code.as_ref().map(Code::stream));
        let ty: TokenStream = ty.as_ref().map_or_else(|| quote!(()), Code::stream);
        let action: TokenStream = self.fallible(&bindings, &ty, &body);
        quote!((#scan); (#missing); #action)
    }
}

/// It leaves out any `mut`, which renaming would delete along with the old name.
fn binding(pattern: &Code, ty: &TokenStream) -> TokenStream {
    match &*pattern.0 {
        [first, Token { tree: name, .. }] if first.is_word("mut") => quote!(let #name: #ty;),
        _ => {
            let pattern: TokenStream = pattern.stream();
            quote!(let #pattern: #ty;)
        }
    }
}

/// An action as an expression. One that is yet to be typed, or stops after a `::`, fits any type.
fn body(action: &Code) -> TokenStream {
    let mut body: TokenStream = action.stream();
    match action.0.last() {
        None => body.extend(quote!(loop {})),
        Some(last) if last.is_mark(':') => body.extend(quote!(__Unknown::__Unknown)),
        Some(_) => {}
    }
    body
}
