//! The parse tables and the names of the terminals. An array is a byte string: one token, however large.

use crate::context::{Context, number};
use lr_core::__private::lower::TokenInfo;
use lr_core::__private::{Packed, Terminal};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

/// `__TABLES` and `__VOCABULARY`. `packed` is `None` after a mistake.
pub fn constants(context: &Context<'_>, packed: Option<&Packed>) -> TokenStream {
    let mut fields: TokenStream = TokenStream::new();
    if let Some(Packed { dense, numbers, arrays, .. }) = packed {
        fields.extend(quote!(dense: #dense,));
        for (name, value) in numbers {
            let (name, value): (Ident, Literal) = (format_ident!("{name}"), number(*value));
            fields.extend(quote!(#name: #value,));
        }
        for (name, array) in arrays {
            let (name, bytes, width): (Ident, Literal, Literal) =
                (format_ident!("{name}"), Literal::byte_string(&array.bytes), number(array.width));
            fields.extend(quote!(#name: __lr::Array { bytes: #bytes, width: #width },));
        }
    }
    let terminals: &[Terminal] = context.lowered.grammar.as_ref().map_or(&[], |grammar| &grammar.terminals);
    let (names, count): (String, Literal) =
        (terminals.iter().filter_map(|terminal| entry(context, terminal)).collect(), number(terminals.len()));
    let error: Literal =
        number(terminals.iter().position(|terminal| terminal.name == "error").unwrap_or(terminals.len()));
    quote! {
        #[allow(clippy::needless_update)]
        const __TABLES: &__lr::Tables<'static> = &__lr::Tables { #fields ..__lr::Tables::EMPTY };
        static __VOCABULARY: __lr::Vocabulary = __lr::Vocabulary::new(#names, #count, #error);
    }
}

/// What the vocabulary says of a terminal other than the end of input.
fn entry(context: &Context<'_>, terminal: &Terminal) -> Option<String> {
    let token: &TokenInfo = context.lowered.tokens.get(terminal.origin)?;
    let (mark, text): (char, &str) = token.literal.as_ref().map_or((':', &terminal.name), |text| ('"', text));
    Some(format!("{mark}{}\u{ffff}", text.replace('\u{ffff}', "\u{fffd}")))
}
