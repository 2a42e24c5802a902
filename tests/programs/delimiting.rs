//! The macro's reader does not parse Rust, but must find where an action or a type ends. It agrees with `syn`.

use crate::ROOT;
use lr_core::__private::syntax::rust::{Ast, read};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use syn::parse::{Parse, ParseStream, Parser};
use syn::visit::{self, Visit};
use syn::{Expr, Type};

/// Forms in which a comma, an angle bracket, a bar or a block could mislead.
const EXPRESSIONS: &[&str] = &[
    "a < b",
    "a << 2 > b",
    "a as usize <= b",
    "a as Wide<u8, u16>",
    "a as *const Pair<u8, u16>",
    "HashMap::<K, Vec<V>>::new()",
    "<A as Convert<B, C>>::convert(a)",
    "x.collect::<Result<Vec<_>, Box<dyn Fn(u8) -> u8>>>()?",
    "a? < b",
    "a | b || c",
    "move |a, b: Pair<u8, u8>| a < b",
    "|| -> Result<u8, E> { Ok(1) }",
    "if a < b { 1 } else if let Some(c) = d { c } else { 3 }",
    "match a { 1 => 2, _ => 3 }.max(4)",
    "'outer: for Point { x, y } in points { break 'outer }",
    "Point { x: 1, y: 2 }",
    "return <Pair<A, B>>::new()",
    "..=b",
    "#[inline] #[cold] |a, b| a",
    "#[allow(unused)] <Pair<A, B>>::new()",
];
const TYPES: &[&str] = &[
    "Box<dyn for<'a> Fn(&'a str, u8) -> Pair<u8, u8> + Send + 'static>",
    "for<'a> unsafe fn(&'a u8) -> Option<&'a u8>",
    "<A as Convert<B, C>>::Output",
    "&'input mut dyn Iterator<Item = u8>",
    "*const [u8; 1 << 4]",
    "Array<u8, { 1 + 2 }, 3>",
];

/// The text of every expression and type in some files.
#[derive(Default)]
struct Samples {
    expressions: BTreeSet<String>,
    types: BTreeSet<String>,
}

impl Visit<'_> for Samples {
    fn visit_expr(&mut self, expression: &Expr) {
        self.expressions.insert(expression.to_token_stream().to_string());
        visit::visit_expr(self, expression);
    }

    fn visit_type(&mut self, ty: &Type) {
        self.types.insert(ty.to_token_stream().to_string());
        visit::visit_type(self, ty);
    }
}

impl Samples {
    fn add(&mut self, path: &Path) {
        if path.is_dir() {
            fs::read_dir(path).unwrap().for_each(|entry| self.add(&entry.unwrap().path()));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            self.visit_file(&syn::parse_file(&fs::read_to_string(path).unwrap()).unwrap());
        }
    }
}

/// How many tokens `syn` takes for the `T` that `stream` starts with.
fn length<T: Parse>(stream: &TokenStream) -> usize {
    let rest = |input: ParseStream| input.parse::<T>().and_then(|_| input.parse::<TokenStream>());
    stream.clone().into_iter().count() - rest.parse2(stream.clone()).unwrap().into_iter().count()
}

fn grammar(rule: TokenStream) -> Ast {
    let mut diagnostics = Vec::new();
    let (ast, _) = read(quote!(grammar G; #rule), &mut diagnostics);
    assert!(diagnostics.is_empty(), "{rule}: {diagnostics:?}");
    ast
}

#[test]
fn actions_and_types_end_where_syn_ends_them() {
    let mut samples = Samples::default();
    for folder in ["examples", "lr-macros/src", "lr-runtime/src"] {
        samples.add(&Path::new(ROOT).join(folder));
    }
    assert!(samples.expressions.len() > 1000 && samples.types.len() > 100);
    for text in EXPRESSIONS.iter().copied().chain(samples.expressions.iter().map(String::as_str)) {
        let rest: TokenStream = format!("{text}, b:list<x> => b | 1").parse().unwrap();
        let ast = grammar(quote!(rule { a => #rest }));
        assert_eq!(ast.rules[0].alternatives[0].action.as_ref().unwrap().0.len(), length::<Expr>(&rest), "{text}");
    }
    for text in TYPES.iter().copied().chain(samples.types.iter().map(String::as_str)) {
        let rest: TokenStream = format!("{text} {{ a }} next: u8 {{ b }}").parse().unwrap();
        let ast = grammar(quote!(rule: #rest));
        assert_eq!(ast.rules[0].ty.as_ref().unwrap().0.len(), length::<Type>(&rest), "{text}");
    }
}
