//! Finds the tokens of an `extern` that could run a destructor of the user's.
//!
//! LALRPOP keeps a whole token until the action of its alternative has run. Here that costs the token a name and a binding,
//! so it is done only for these.

use super::ast::{Conversion, File, Terminal};
use super::package::Package;
use super::payloads::{Payloads, conversions};
use super::rust::{has_word, is_plain, leaves, words};
use proc_macro2::TokenTree;
use std::collections::HashSet;
use syn::spanned::Spanned;
use syn::visit::Visit;
use syn::{Attribute, Field, Ident, ItemEnum, ItemImpl, ItemStruct, Type};

/// The terminals of `file` whose value is such a token.
pub fn dropping(file: &File, payloads: &Payloads, package: &Package) -> HashSet<Terminal> {
    let Some((ty, _)) = file.external_tokens().filter(|(ty, _)| !ty.starts_with('&') && !is_plain(ty, |_| false))
    else {
        return HashSet::new();
    };
    let path: &str = ty.split('<').next().unwrap_or(ty);
    let sources: Vec<String> = package.sources();
    let mut seen = Definition { name: words(path).last().map_or("", |(_, name)| name), ..Definition::default() };
    let signs: [String; 3] = [format!("enum {}", seen.name), format!("struct {}", seen.name), "Drop for".into()];
    for text in &sources {
        if signs.iter().any(|sign| text.contains(sign))
            && let Ok(parsed) = syn::parse_file(text)
        {
            seen.text = text;
            seen.visit_file(&parsed);
        }
    }
    // Of a type from another crate nothing is known. Outside a crate, the patterns are all that there is to go by.
    let is_foreign: bool = !seen.is_found && !sources.is_empty();
    let drops = |Conversion { terminal, pattern, .. }: &&Conversion| -> bool {
        let hides: bool = has_wildcard(&pattern.text) && (seen.has_dropping_field || !seen.is_found);
        !payloads.contains_key(terminal) && (seen.implements_drop || is_foreign || hides)
    };
    conversions(file).filter(drops).map(|conversion| conversion.terminal.clone()).collect()
}

fn has_wildcard(pattern: &str) -> bool {
    leaves(pattern).into_iter().flatten().any(|leaf| match leaf {
        TokenTree::Ident(word) => word == "_",
        TokenTree::Punct(mark) => mark.as_char() == '.',
        _ => false,
    })
}

/// What the crate says of the types that have this `name`.
#[derive(Default)]
struct Definition<'a> {
    name: &'a str,
    /// The file that is being read.
    text: &'a str,
    is_found: bool,
    implements_drop: bool,
    has_dropping_field: bool,
}

impl Definition<'_> {
    fn written(&self, syntax: &impl Spanned) -> &str {
        self.text.get(syntax.span().byte_range()).unwrap_or(self.text)
    }

    fn define<'f>(&mut self, name: &Ident, attributes: &[Attribute], mut fields: impl Iterator<Item = &'f Field>) {
        if name == self.name {
            let is_copy: bool =
                attributes.iter().any(|it| it.path().is_ident("derive") && has_word(self.written(it), "Copy"));
            let drops =
                |Field { ty, .. }: &Field| !matches!(ty, Type::Reference(_)) && !is_plain(self.written(ty), |_| false);
            self.has_dropping_field |= !is_copy && fields.any(drops);
            self.is_found = true;
        }
    }
}

impl Visit<'_> for Definition<'_> {
    fn visit_item_enum(&mut self, item: &ItemEnum) {
        self.define(&item.ident, &item.attrs, item.variants.iter().flat_map(|variant| &variant.fields));
    }

    fn visit_item_struct(&mut self, item: &ItemStruct) {
        self.define(&item.ident, &item.attrs, item.fields.iter());
    }

    fn visit_item_impl(&mut self, item: &ItemImpl) {
        let is_drop: bool = item.trait_.as_ref().is_some_and(|(path, _)| has_word(self.written(path), "Drop"));
        self.implements_drop |= is_drop && has_word(self.written(&item.self_ty), self.name);
    }
}
