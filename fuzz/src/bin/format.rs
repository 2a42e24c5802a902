//! `lr fmt`, without rustfmt. The length of the input picks the settings.

#![no_main]

use lr_cli::format::blocks::{Block, settle};
use lr_cli::format::rustfmt::{Rustfmt, Style};
use lr_cli::format::syntax::Syntax;
use lr_core::__private::syntax::rust::read;
use lr_core::__private::{Diagnostic, has_errors};
use proc_macro2::{TokenStream, TokenTree};

const STYLES: [Style; 3] = [
    Style { width: 100, tab: 4, hard_tabs: false },
    Style { width: 30, tab: 2, hard_tabs: false },
    Style { width: 60, tab: 4, hard_tabs: true },
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    check(&String::from_utf8_lossy(bytes).replace("\r\n", "\n"));
    lr_fuzz::forget_spans();
});

fn check(text: &str) {
    let Some(before) = tokens(text) else { return };
    let rustfmt = Rustfmt { style: STYLES[text.len() % STYLES.len()], ..Rustfmt::ABSENT };
    let indent: usize = text.len() % 2 * rustfmt.style.tab;
    let format = |text: &str| -> String { settle(&[Block { text: text.into(), indent }], rustfmt).remove(0).text };
    let once: String = format(text);
    assert_eq!(tokens(&once).as_ref(), Some(&before), "{once}");
    assert!(visible(&once).eq(visible(text)), "{once}");
    assert_eq!(format(&once), once);
}

/// The tokens of `text` as Rust reads them, if `lr fmt` would take it.
fn tokens(text: &str) -> Option<Vec<String>> {
    // Unlike rustc, proc-macro2 reads `(/*ERROR*/)` as a literal.
    let mut file = format!("{{{text}}}").replace("/*ERROR*/", "/*error*/").parse::<TokenStream>().ok()?.into_iter();
    let (Some(TokenTree::Group(body)), None) = (file.next(), file.next()) else { return None };
    let mut errors: Vec<Diagnostic> = Vec::new();
    read(body.stream(), &mut errors);
    let tokens: Vec<String> = flatten(body.stream());
    // It also finds a literal in `'c"…"`, where rustc finds a lifetime and a string.
    let is_misread: bool = tokens.windows(2).any(|pair| pair[0] == "'" && pair[1].contains(['"', '\'']));
    (!is_misread && !has_errors(&errors) && Syntax::file().parse(text).is_ok()).then_some(tokens)
}

fn flatten(stream: TokenStream) -> Vec<String> {
    let texts = |tree: TokenTree| -> Vec<String> {
        let TokenTree::Group(group) = tree else { return vec![tree.to_string()] };
        [vec![format!("{:?}", group.delimiter())], flatten(group.stream()), vec![String::new()]].concat()
    };
    stream.into_iter().flat_map(texts).collect()
}

/// All but white space, so comments too.
fn visible(text: &str) -> impl Iterator<Item = char> {
    text.chars().filter(|&it| !it.is_whitespace() && !matches!(it, '\u{200e}' | '\u{200f}'))
}
