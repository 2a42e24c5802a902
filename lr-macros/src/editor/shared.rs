//! Which symbols are defined in the module of some part, and how a mention of one leads there.

use crate::context::Context;
use crate::spell::{can_be_function, identifier};
use lr_core::__private::syntax::rust::{Ast, Code, Declaration, Layout, Name, Role, TokenName};
use lr_core::__private::{Place, Set};
use proc_macro2::TokenStream;
use quote::quote;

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

/// The name of `token`, if a function can have it.
pub fn named(token: &TokenName) -> Option<&Name> {
    if let TokenName::Name(name) = token { can_be_function(name).then_some(name) } else { None }
}

/// Whether it only lists, for its mode, a token that is defined in another.
pub fn is_listing(declaration: &Declaration) -> bool {
    declaration.text.is_none() && declaration.pattern.is_none() && !declaration.broken
}
