//! The parse tables. An array is a byte string: one token, however large.

use crate::context::number;
use lr_core::__private::Packed;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

/// `__TABLES`. `packed` is `None` after a mistake.
pub fn constant(packed: Option<&Packed>) -> TokenStream {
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
    quote! {
        #[allow(clippy::needless_update)]
        const __TABLES: &__lr::Tables<'static> = &__lr::Tables { #fields ..__lr::Tables::EMPTY };
    }
}
