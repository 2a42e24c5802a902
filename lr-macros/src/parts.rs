//! Brings the tokens of a part to the grammars that use it, which a macro cannot look up.
//!
//! A part expands to a `macro_rules!` that holds its tokens and those of the parts that it uses. A `grammar!` with `use`s
//! calls the first, which calls `grammar!` again with `@{ [the other paths] parts }` in front, until no path is left.

use crate::cfg;
use crate::spell::identifier;
use lr_core::__private::Diagnostic;
use lr_core::__private::syntax::rust::{Code, Header, Part, Written};
use proc_macro2::{Delimiter, Group, Ident, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};
use std::hash::{DefaultHasher, Hash, Hasher};

/// A `grammar!` whose predicates are decided, and whose parts have all come.
pub struct Gathered {
    pub written: Written,
    /// What reading it found.
    pub diagnostics: Vec<Diagnostic>,
    /// If it is a part, its `macro_rules!` and its name.
    pub part: Option<TokenStream>,
}

/// Reads `input`, or fails with the call that brings what is still missing. An editor knows no files or lines.
pub fn gather(input: TokenStream, for_editor: bool) -> Result<Gathered, TokenStream> {
    let (progress, rest): (Option<TokenStream>, TokenStream) = cfg::prefix(input, Delimiter::Brace);
    let mut progress = progress.into_iter().flatten().map(inside);
    let [macros, paths]: [TokenStream; 2] = [(); 2].map(|()| progress.next().unwrap_or_default());
    let mut parts: Vec<Part> = Vec::new();
    for part in progress.filter_map(decode) {
        if parts.iter().all(|known| known.id != part.id) {
            parts.push(part);
        }
    }
    if !paths.is_empty() {
        return Err(fetch(&macros, paths.into_iter().map(inside), &parts, &rest));
    }
    let (answers, tokens): (Vec<bool>, TokenStream) = cfg::answers(rest.clone());
    let here: Span = tokens.clone().into_iter().next().map_or_else(Span::call_site, |first| first.span());
    let adopted: Vec<Part> =
        parts.iter().map(|part| Part { tokens: adopt(part.tokens.clone(), here), ..part.clone() }).collect();
    let mut diagnostics: Vec<Diagnostic> = Vec::new();
    let file = |span: Span| -> String { if for_editor { String::new() } else { span.unwrap().file() } };
    let own_file: String = if parts.is_empty() { String::new() } else { file(here) };
    let mut written = Written::read(tokens.clone(), &own_file, &adopted, &mut diagnostics);
    if answers.len() < written.ast.cfgs.len() {
        return Err(cfg::ask(&written.ast, &answers, &tokens));
    }
    written.configure(&answers);
    if parts.is_empty() && !written.ast.uses.is_empty() {
        return Err(fetch(&cfg::macros(&written.ast), written.ast.uses.iter().map(Code::stream), &[], &rest));
    }
    let part: Option<TokenStream> = written.ast.header.as_ref().filter(|header| header.is_part).map(|header| {
        let uses: Vec<String> = parts.iter().map(|part| part.id.clone()).collect();
        let (home, file): (String, String) = (home(), file(header.name.span));
        let line: usize = if for_editor { 0 } else { header.name.span.unwrap().line() };
        define(
            header,
            &parts,
            &Part { id: id(header, (&home, &file, line), &tokens), home, file, uses, answers, tokens },
        )
    });
    Ok(Gathered { written, diagnostics, part })
}

/// Calls the part at the first of `paths`. `rest` is the `grammar!` that uses it.
fn fetch(
    macros: &TokenStream,
    mut paths: impl Iterator<Item = TokenStream>,
    parts: &[Part],
    rest: &TokenStream,
) -> TokenStream {
    let first: Option<TokenStream> = paths.next();
    let parts = parts.iter().map(encode);
    quote!(#first! { $ [#macros] [[#macros] [#([#paths])*] #(#parts)*] #rest })
}

/// The items that make `own` known by its name.
fn define(header: &Header, used: &[Part], own: &Part) -> TokenStream {
    let parts: TokenStream = escape(used.iter().chain([own]).map(encode).collect());
    let (hidden, name): (Ident, Ident) = (format_ident!("__lr_{}", own.id), identifier(&header.name));
    let visibility: TokenStream = header.visibility.stream();
    let export: Option<TokenStream> = header.visibility.word().map(|_| quote!(#[macro_export]));
    let docs = header.attributes.iter().filter(|attribute| attribute.mentions("doc")).map(Code::stream);
    quote! {
        #[doc(hidden)]
        #export
        macro_rules! #hidden {
            ($dollar:tt [$($macros:tt)*] [$($progress:tt)*] $($rest:tt)*) => {
                $($macros)*::grammar! { @{ $($progress)* #parts } $($rest)* }
            };
        }
        #(#docs)*
        #[doc(inline)]
        #visibility use #hidden as #name;
    }
}

/// A name for a part that no other has, from its crate, file and line, since an exported macro is in the root of its crate.
fn id(header: &Header, place: (&str, &str, usize), tokens: &TokenStream) -> String {
    let mut hasher = DefaultHasher::new();
    (place, tokens.to_string()).hash(&mut hasher);
    format!("{}_{:016x}", header.name.text, hasher.finish())
}

/// What tells the crate that is being compiled from others.
fn home() -> String {
    let names = ["CARGO_PKG_NAME", "CARGO_PKG_VERSION", "CARGO_CRATE_NAME", "CARGO_BIN_NAME"];
    names.map(|name| std::env::var(name).unwrap_or_default()).join(" ")
}

fn encode(Part { id, home, file, uses, answers, tokens }: &Part) -> TokenStream {
    // Bytes need no escapes, so they are plain to read back.
    let (home, file): (&[u8], &[u8]) = (home.as_bytes(), file.as_bytes());
    let ids = [id].into_iter().chain(uses).map(|id| format_ident!("_{id}"));
    quote!({ [#(#ids)*] [#(#home)*] [#(#file)*] [#(#answers)*] { #tokens } })
}

fn decode(encoded: TokenStream) -> Option<Part> {
    let fields: Vec<TokenStream> = encoded.into_iter().map(inside).collect();
    let [ids, home, file, answers, tokens]: [TokenStream; 5] = fields.try_into().ok()?;
    let words = |list: TokenStream| list.into_iter().map(|word| word.to_string());
    let text = |list: TokenStream| -> Option<String> {
        String::from_utf8(words(list).filter_map(|byte| byte.strip_suffix("u8")?.parse().ok()).collect()).ok()
    };
    let mut ids = words(ids).filter_map(|id| Some(id.strip_prefix('_')?.to_owned()));
    let answers: Vec<bool> = words(answers).map(|answer| answer == "true").collect();
    Some(Part { id: ids.next()?, home: text(home)?, file: text(file)?, uses: ids.collect(), answers, tokens })
}

fn inside(tree: TokenTree) -> TokenStream {
    if let TokenTree::Group(group) = tree { group.stream() } else { TokenStream::new() }
}

/// `tokens` for the body of a `macro_rules!`: with a variable for each `$`, and `$crate::` for `crate::`.
fn escape(tokens: TokenStream) -> TokenStream {
    let mut escaped: Vec<TokenTree> = Vec::new();
    let mut trees = tokens.into_iter().peekable();
    while let Some(tree) = trees.next() {
        let is_path_mark = |mark: &Punct| -> bool { mark.as_char() == ':' && mark.spacing() == Spacing::Joint };
        let before_path: bool = matches!(trees.peek(), Some(TokenTree::Punct(mark)) if is_path_mark(mark));
        match &tree {
            TokenTree::Punct(mark) if mark.as_char() == '$' => escaped.extend(quote!($dollar)),
            TokenTree::Ident(word) if before_path && word == "crate" => {
                let mut dollar = Punct::new('$', Spacing::Alone);
                dollar.set_span(word.span());
                escaped.extend([dollar.into(), tree]);
            }
            TokenTree::Group(group) => escaped.push(regroup(group, escape(group.stream()), group.span())),
            _ => escaped.push(tree),
        }
    }
    escaped.into_iter().collect()
}

/// `tokens` as if no macro had brought them to the grammar, which is `here`. Otherwise the compiler would move a message
/// about another crate's part to the `use`, and an editor would find no definition in it.
fn adopt(tokens: TokenStream, here: Span) -> TokenStream {
    let adopted = |mut tree: TokenTree| -> TokenTree {
        let span: Span = tree.span().resolved_at(here);
        match &tree {
            TokenTree::Group(group) => return regroup(group, adopt(group.stream(), here), span),
            // It knows its crate by the macro that it came from.
            TokenTree::Ident(word) if word == "$crate" => {}
            _ => tree.set_span(span),
        }
        tree
    };
    tokens.into_iter().map(adopted).collect()
}

fn regroup(old: &Group, inside: TokenStream, span: Span) -> TokenTree {
    let mut group = Group::new(old.delimiter(), inside);
    group.set_span(span);
    group.into()
}
