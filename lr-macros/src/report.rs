//! Renders diagnostics as compile errors and warnings, on stable Rust.

use lr_core::__private::{Diagnostic, Place};
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};

/// The spans of the first and last token of `place`.
pub fn ends(place: Place, spans: &[Span]) -> (Span, Span) {
    let at = |index: usize| -> Span { spans.get(index).copied().unwrap_or_else(Span::call_site) };
    (at(place.start), at(place.end.saturating_sub(1).max(place.start)))
}

/// The line on which `place` starts, if the compiler knows.
pub fn line(place: Place, spans: &[Span]) -> usize {
    ends(place, spans).0.unwrap().line()
}

/// All of `diagnostics`, in source order.
pub fn all(diagnostics: &[Diagnostic], spans: &[Span]) -> TokenStream {
    let mut sorted: Vec<&Diagnostic> = diagnostics.iter().collect();
    sorted.sort_by_cached_key(|diagnostic| diagnostic.place.start);
    let render = |diagnostic: &Diagnostic| -> TokenStream {
        if diagnostic.is_error() { error(diagnostic, spans) } else { warning(diagnostic, spans) }
    };
    sorted.into_iter().map(render).collect()
}

/// A `compile_error!`. The compiler underlines from its first token to its last, and shows equal errors once.
///
/// Its tokens count as the user's, and in a crate of edition 2015 `::core` would not resolve.
pub fn error(diagnostic: &Diagnostic, spans: &[Span]) -> TokenStream {
    let (first, last): (Span, Span) = ends(diagnostic.place, spans);
    let text: String = text(diagnostic, spans);
    let (head, tail): (TokenStream, TokenStream) =
        (quote_spanned!(first=> compile_error!), quote_spanned!(last=> { #text }));
    quote!(#head #tail)
}

/// A use of a deprecated item, which is the only warning whose first line a macro can write.
fn warning(diagnostic: &Diagnostic, spans: &[Span]) -> TokenStream {
    let text: String = text(diagnostic, spans);
    let (first, last): (Span, Span) = ends(diagnostic.place, spans);
    let head: TokenStream = quote_spanned!(first=> grammar::);
    let tail: TokenStream = quote_spanned!(last=> warning! {});
    quote! {
        const _: () = {
            mod grammar {
                #[deprecated(note = #text)]
                macro_rules! warning { () => {} }
                #[allow(deprecated)]
                pub(crate) use warning;
            }
            #head #tail
        };
    }
}

fn text(diagnostic: &Diagnostic, spans: &[Span]) -> String {
    let file = |place: Place| -> String { ends(place, spans).0.unwrap().file() };
    let labels = diagnostic.labels.iter().map(|&(place, ref label)| {
        let elsewhere: String =
            if file(place) == file(diagnostic.place) { String::new() } else { format!(" of {}", file(place)) };
        format!("{label} on line {}{elsewhere}", line(place, spans))
    });
    let helps = diagnostic.helps.iter().map(|help| format!("help: {help}"));
    let lines =
        [diagnostic.message.clone()].into_iter().chain(labels).chain(diagnostic.notes.iter().cloned()).chain(helps);
    lines.collect::<Vec<String>>().join("\n")
}
