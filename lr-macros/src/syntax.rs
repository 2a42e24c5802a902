//! The module of `#[syntax]`: for each type, a view of a node, whose methods look for children by the numbers of their roles.
//!
//! The name of a type or a method has the span of what it comes from, so an editor leads from the one to the other.

use crate::context::Context;
use crate::spell::{identifier, number};
use lr_core::__private::lower::{Accessor, Count, NodeType, Syntax, Variant, Written};
use lr_core::__private::syntax::rust::{Code, Name, join};
use lr_core::__private::{Compiled, Map, Place};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;
use std::sync::Arc;

/// The module, if the grammar has one. `compiled` is empty after a mistake, and for an editor.
pub fn module(context: &Context<'_>, compiled: &Compiled) -> Option<TokenStream> {
    let syntax: &Syntax = &context.lowered.syntax;
    let name: Ident = identifier(context.ast.syntax.as_ref().filter(|_| !syntax.types.is_empty())?);
    let mut roles: Map<&str, Vec<Literal>> = Map::default();
    for (role, names) in compiled.roles.iter().enumerate() {
        names.split(',').for_each(|name| roles.entry(name).or_default().push(number(role)));
    }
    let mut imports: TokenStream = runtime_import(context);
    // A hover shows a type as it is spelled, so each is imported unless the grammar has one of that name.
    let mut short = |module: TokenStream, name: &str| -> TokenStream {
        let (is_taken, name) = (syntax.types.contains_key(name), Ident::new(name, Span::call_site()));
        imports.extend((!is_taken).then(|| quote!(use #module::#name;)));
        if is_taken { quote!(#module::#name) } else { quote!(#name) }
    };
    let node: TokenStream = short(quote!(__runtime), "Node");
    let (input, node): (TokenStream, TokenStream) = if context.ast.tokens.bytes {
        let byte: TokenStream = short(quote!(::core::primitive), "u8");
        (quote!([#byte]), quote!(#node<'t, 't, [#byte]>))
    } else {
        (short(quote!(::core::primitive), "str"), quote!(#node<'t, 't>))
    };
    let (span, option) = (short(quote!(__runtime), "Span"), short(quote!(::core::option), "Option"));
    let (iterator, clone) = (short(quote!(::core::iter), "Iterator"), short(quote!(::core::clone), "Clone"));
    let writer = Writer { context, syntax, compiled, roles, input, node, span, option, iterator, clone };
    let types = syntax.types.values().enumerate().map(|(index, ty)| writer.items(index, ty));
    let table = syntax.types.values().map(|ty| writer.description(ty));
    let visibility: TokenStream = context.header.visibility.stream();
    let summary: String = format!(" The types of the trees of `{}`.", context.header.name.text);
    let lints = context.header.attributes.iter().filter(|attribute| !attribute.mentions("doc")).map(Code::stream);
    Some(quote! {
        #[doc = #summary]
        #(#lints)*
        // Nobody needs every field, and the grammar decides what the variants and methods are called.
        #[allow(dead_code, unused_imports, clippy::all, clippy::pedantic)]
        #visibility mod #name {
            #imports
            use __runtime::__private as __lr;
            #(#types)*
            static __TYPES: &[__lr::Type] = &[#(#table),*];
        }
    })
}

/// The last parameters of the `Parser` of the rule with this index, if it has a type.
pub fn root(context: &Context<'_>, rule: usize) -> Option<TokenStream> {
    let Syntax { types, roots, .. } = &context.lowered.syntax;
    let name = Ident::new(&types[*roots.get(&rule)?].name, Span::call_site());
    let module: Ident = identifier(context.ast.syntax.as_ref()?);
    Some(quote!(, 64, #module::#name<'static>))
}

/// Brings lr-runtime into the module as `__runtime`. The path of `#[runtime]` starts outside the module.
fn runtime_import(Context { ast, runtime, .. }: &Context<'_>) -> TokenStream {
    match ast.runtime.as_ref().and_then(|path| path.0[0].word()) {
        Some("self") => {
            let rest = TokenStream::from_iter(runtime.clone().into_iter().skip(1));
            quote!(use super #rest as __runtime;)
        }
        Some("super") => quote!(use super::#runtime as __runtime;),
        Some(_) => quote!(use super::*; use #runtime as __runtime;),
        None => quote!(use #runtime as __runtime;),
    }
}

struct Writer<'a> {
    context: &'a Context<'a>,
    syntax: &'a Syntax,
    compiled: &'a Compiled,
    /// By the name of each field, the roles that have it.
    roles: Map<&'a str, Vec<Literal>>,
    /// How the module spells the type of the input, and the other types and traits of its signatures.
    input: TokenStream,
    node: TokenStream,
    span: TokenStream,
    option: TokenStream,
    iterator: TokenStream,
    clone: TokenStream,
}

impl Writer<'_> {
    /// The type with this index, and all its impls.
    fn items(&self, index: usize, ty: &NodeType) -> TokenStream {
        let Self { input, node, span, option, .. } = self;
        let (declared, name) = (self.name_at(&ty.name, ty.place), self.type_name(index));
        let docs: TokenStream = docs(ty.written.values());
        // Only a mistake leaves an enum with no variants.
        let [definition, own_node, cast] =
            if ty.variants.is_empty() { self.of_struct(ty, &declared) } else { self.of_enum(ty, &declared) };
        let accessors = ty.accessors.iter().map(|(field, accessor)| self.accessor(field, accessor));
        let root: Option<TokenStream> = self.syntax.roots.values().any(|&root| root == index).then(|| {
            quote! {
                #[diagnostic::do_not_recommend]
                impl __lr::Root<#input> for #name<'_> {
                    type At<'t> = #name<'t>;
                    #[inline]
                    fn of<'t>(__node: #node) -> __lr::Option<#name<'t>> { #name::cast(__node) }
                }
            }
        });
        quote! {
            #docs
            #[derive(::core::clone::Clone, ::core::marker::Copy)]
            #definition
            impl<'t> #name<'t> {
                #(#accessors)*
                /// The node that this is a view of.
                #[inline]
                pub fn node(self) -> #node { #own_node }
                /// Where it is in the input.
                #[inline]
                pub fn span(self) -> #span { self.node().span() }
                /// The input at its span.
                #[inline]
                pub fn text(self) -> &'t #input { self.node().text() }
                /// A view of `node`, if that has this type.
                #[inline]
                pub fn cast(node: #node) -> #option<Self> { #cast }
            }
            impl ::core::fmt::Debug for #name<'_> {
                #[inline]
                fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    __lr::debug(f, __TYPES, #index, self.node())
                }
            }
            #root
        }
    }

    /// The definition of a struct, and the bodies of its `node` and `cast`.
    fn of_struct(&self, ty: &NodeType, name: &Ident) -> [TokenStream; 3] {
        let node: &TokenStream = &self.node;
        let numbers: Vec<Literal> = self.numbers(ty.node());
        [
            quote!(pub struct #name<'t> { node: #node }),
            quote!(self.node),
            quote!(match __lr::rule_number(node) { #(#numbers => __lr::Some(Self { node }),)* _ => __lr::None }),
        ]
    }

    /// The definition of an enum, and the bodies of its `node` and `cast`.
    fn of_enum(&self, ty: &NodeType, name: &Ident) -> [TokenStream; 3] {
        let [mut variants, mut nodes, mut casts]: [TokenStream; 3] = Default::default();
        for Variant { name, place, ty, written, nodes: held } in ty.variants.values() {
            let (declared, inner, docs) = (self.name_at(name, *place), self.type_name(*ty), docs([written]));
            let (name, numbers) = (Ident::new(name, Span::call_site()), self.numbers(held));
            variants.extend(quote!(#docs #declared(#inner<'t>),));
            nodes.extend(quote!(Self::#name(it) => it.node(),));
            if !numbers.is_empty() {
                casts.extend(quote!(#(#numbers)|* => __lr::Some(Self::#name(#inner::cast(node)?)),));
            }
        }
        [
            quote!(pub enum #name<'t> { #variants }),
            quote!(match self { #nodes }),
            quote!(match __lr::rule_number(node) { #casts _ => __lr::None }),
        ]
    }

    fn accessor(&self, field: &str, &Accessor { place, ty, count }: &Accessor) -> TokenStream {
        let Self { option, iterator, clone, .. } = self;
        let (name, roles) = (self.name_at(field, place), self.roles(field));
        let ty: Option<Ident> = ty.map(|ty| self.type_name(ty));
        let item: TokenStream = ty.as_ref().map_or_else(|| self.node.clone(), |ty| quote!(#ty<'t>));
        let child: TokenStream = quote!(__lr::child(self.node, #roles));
        let (first, cast): (TokenStream, Option<TokenStream>) = match ty {
            Some(ty) => (quote!(#child.and_then(#ty::cast)), Some(quote!(.filter_map(#ty::cast)))),
            None => (child, None),
        };
        let (summary, result, body): (String, TokenStream, TokenStream) = match count {
            Count::One => (format!(" Its `{field}:`, which every input has."), item, quote!(__lr::required(#first))),
            Count::Optional => (format!(" Its `{field}:`, if it has one."), quote!(#option<#item>), first),
            Count::Many => (
                format!(" Each of its `{field}:`, in order."),
                quote!(impl #iterator<Item = #item> + #clone + use<'t>),
                quote!(__lr::Bound::new(self.node, #roles) #cast),
            ),
        };
        quote! {
            #[doc = #summary]
            #[inline]
            pub fn #name(self) -> #result { #body }
        }
    }

    /// What `Debug` needs to know of a type.
    fn description(&self, NodeType { name, variants, accessors, .. }: &NodeType) -> TokenStream {
        let variant = |Variant { name, ty, nodes, .. }: &Variant| -> TokenStream {
            let numbers: Vec<Literal> = self.numbers(nodes);
            quote!(__lr::Variant(#name, &[#(#numbers),*], #ty))
        };
        let field = |(name, Accessor { ty, count, .. }): (&Arc<str>, &Accessor)| -> TokenStream {
            let (name, roles, count) =
                (&**name, self.roles(name), Ident::new(&format!("{count:?}"), Span::call_site()));
            let ty: TokenStream = ty.map_or_else(|| quote!(__lr::None), |ty| quote!(__lr::Some(#ty)));
            quote!(__lr::Field(#name, #roles, __lr::Count::#count, #ty))
        };
        if variants.is_empty() {
            let fields = accessors.iter().map(field);
            quote!(__lr::Type::Struct(#name, &[#(#fields),*]))
        } else {
            let variants = variants.values().map(variant);
            quote!(__lr::Type::Enum(&[#(#variants),*]))
        }
    }

    /// The numbers of those `nodes` that a tree can have.
    fn numbers<'n>(&self, nodes: impl IntoIterator<Item = &'n Arc<str>>) -> Vec<Literal> {
        nodes.into_iter().filter_map(|node| self.compiled.nodes.get_index_of(&**node)).map(number).collect()
    }

    /// A slice of the roles that have this `field`.
    fn roles(&self, field: &str) -> TokenStream {
        let roles = self.roles.get(field).into_iter().flatten();
        quote!(&[#(#roles),*])
    }

    fn type_name(&self, index: usize) -> Ident {
        Ident::new(&self.syntax.types[index].name, Span::call_site())
    }

    /// An identifier that leads to `place`.
    fn name_at(&self, text: &str, place: Place) -> Ident {
        let span: Span = self.context.source.spans.get(place.start).copied().unwrap_or_else(Span::call_site);
        identifier(&Name { text: text.into(), place, span })
    }
}

/// The doc comments of some rules or alternatives, and then those themselves.
fn docs<'w>(written: impl IntoIterator<Item = &'w Written> + Clone) -> TokenStream {
    let comments = written.clone().into_iter().flat_map(|written| &written.attributes);
    let comments: Vec<TokenStream> = comments.filter(|it| it.mentions("doc")).map(Code::stream).collect();
    let text: String = join(written.into_iter().map(|written| &written.text), "\n");
    // rustdoc takes the first paragraph for a summary, and a block of code is none.
    let listing: String = if text.contains('\n') {
        let summary: &str = if comments.is_empty() { " A node of one of several alternatives.\n\n" } else { "" };
        format!("{summary} ````text\n {}\n ````", text.replace('\n', "\n "))
    } else {
        format!(" ``` {text} ```")
    };
    quote!(#(#comments)* #[doc = ""] #[doc = #listing])
}
